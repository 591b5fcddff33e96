import type { GridRow, TableLayout } from '../layout/tables.js';
import { type LatexContext, RAGGED, runsToLatex } from './text.js';

/** In lines of text: what surely fits on a page, below a caption. */
const HIGHEST_TABULAR = 26;

const heightOf = (rows: readonly GridRow[]): number => rows.reduce((sum, { height }) => sum + height + (height > 1 ? 0.5 : 0), 0);

function pages(rows: readonly GridRow[]): GridRow[][] {
  const parts: GridRow[][] = [[]];
  for (const row of rows) {
    if (heightOf([...parts.at(-1)!, row]) > HIGHEST_TABULAR) parts.push([]);
    parts.at(-1)!.push(row);
  }
  return parts;
}

/** A fragment cannot count on longtable, so there a long table is cut into pieces that fit a page. */
function gridToLatex({ columns, header, rows }: TableLayout, context: LatexContext, title?: string): string[] {
  const [top, middle, bottom] = context.whole ? ['\\toprule', '\\midrule', '\\bottomrule'] : ['\\hline', '\\hline', '\\hline'];
  const isAiry = rows.some(({ height }) => height > 1);
  const line = ({ cells }: GridRow): string => {
    const texts = cells.map((runs, j) => {
      const text = runsToLatex(runs, context, true);
      return columns[j].wraps ? `\\parbox[t]{${columns[j].width.toFixed(1)}em}{${RAGGED} ${text}\\strut}` : text;
    });
    return `${texts.join(' & ')} \\\\`;
  };
  const head = header ? [top, line(header), middle] : [top];
  const space = isAiry ? ['\\noalign{\\vskip 4pt}'] : [];
  const table = (name: string, part: readonly GridRow[]): string =>
    [
      `\\begin{${name}}{${'l'.repeat(columns.length)}}`,
      ...(name === 'longtable' && title !== undefined ? [`${title} \\\\`, ...head, '\\endfirsthead'] : []),
      ...head,
      ...(name === 'longtable' ? ['\\endhead'] : []),
      ...space,
      ...part.map((row) => [line(row), ...space].join(' ')),
      bottom,
      `\\end{${name}}`,
    ].join('\n');
  const parts = pages(rows);
  return context.whole && parts.length > 1 ? [table('longtable', rows)] : parts.map((part) => table('tabular', part));
}

/** A numbered caption outside a float. */
export const looseCaption = (caption: string, label: string): string =>
  `\\par\\bigskip{\\centering\\refstepcounter{table}${label}\\tablename~\\thetable: ${caption}\\par}\\nopagebreak`;

export function tableToLatex(grids: readonly TableLayout[], context: LatexContext, caption?: string, label = ''): string {
  const pieces = grids.flatMap((grid) => gridToLatex(grid, context));
  const isLong = (piece: string): boolean => piece.startsWith('\\begin{longtable}');
  if (caption !== undefined && heightOf(grids.flatMap(({ rows }) => rows)) + 3 * (grids.length - 1) <= HIGHEST_TABULAR) {
    const body = pieces.join('\n\\par\\medskip\n');
    return `\\begin{table}[!htbp]\n\\centering\n\\caption{${caption}}${label}\n\\smallskip\n${body}\n\\end{table}`;
  }
  if (caption !== undefined && pieces.length === 1 && isLong(pieces[0])) {
    return gridToLatex(grids[0], context, `\\caption{${caption}}${label}`)[0];
  }
  // A longtable steps the counter of tables, with or without a caption.
  const placed = pieces.map((piece) =>
    isLong(piece) ? `${piece}\n\\addtocounter{table}{-1}` : `\\begin{center}\n${piece}\n\\end{center}`,
  );
  return [...(caption === undefined ? [] : [looseCaption(caption, label)]), ...placed].join('\n');
}
