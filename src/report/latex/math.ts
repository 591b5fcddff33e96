// Laid-out formulas as LaTeX, for .tex, Markdown and HTML.
import { rowToLatex } from '../../expression/latex.js';
import { type BoxRow, isTall, roleOf } from '../../expression/notation.js';
import type { Display, Equation } from '../layout/flow.js';

/** The empty group keeps a leading + or - a binary operator. */
export const lineToLatex = (row: BoxRow): string => `${roleOf(row[0]) === 'binary' ? '{} ' : ''}${rowToLatex(row)}`;

function alignedLines({ lead, lines }: Equation): string[] {
  return lines.map((row, i) => (i === 0 ? `${rowToLatex(lead)} &${rowToLatex(row)}`.trimStart() : `&\\quad ${lineToLatex(row)}`));
}

export const isOneLine = (display: Display): boolean => display.length === 1 && display[0].lines.length === 1;

export const oneLine = ({ lead, lines }: Equation): string => rowToLatex([...lead, ...lines[0]]);

/** The body of an `align*` or `aligned` environment. */
export const alignedBody = (display: Display, separator = '\n'): string =>
  display.flatMap(alignedLines).join(` \\\\${separator}`);

/** For math mode, where no page may break. */
export const displayToLatex = (display: Display, separator = '\n'): string =>
  isOneLine(display) ?
    oneLine(display[0])
  : ['\\begin{aligned}', alignedBody(display, separator), '\\end{aligned}'].join(separator);

/** In cells and labelled lines fractions keep their full size. */
export const fullSize = (row: BoxRow): string => `${isTall(row) ? '\\displaystyle ' : ''}${lineToLatex(row)}`;
