// A document as a Word file with native equations. Import this on need only: it loads the docx package.
import {
  Document as WordDocument,
  Footer,
  type IParagraphOptions,
  type IRunOptions,
  Packer,
  PageNumber,
  Paragraph,
  type ParagraphChild,
  Table,
  TableBorders,
  TableCell,
  TableRow,
  TextRun,
} from 'docx';
import type { ReadAsset } from './assets.js';
import { neutralised } from './characters.js';
import type { Block, BlockOf, Document, Line, Tone } from './document.js';
import { type Picture, toPng } from './figures/png.js';
import {
  type Display,
  type Passage,
  type Run,
  layOutDisplays,
  layOutItem,
  layOutLine,
  layOutParagraph,
  lineWidth,
} from './layout/flow.js';
import { widthOf } from './layout/measure.js';
import { GUTTER, type GridRow, type TableLayout, labelWidth, layOutTable, tableAsLists } from './layout/tables.js';
import { Numbering, figuresOf } from './numbering.js';
import { displayedEquation, inlineEquation } from './word/equations.js';
import { NumberedPicture } from './word/picture.js';
import { EM, PAGE, STYLES } from './word/styles.js';

type Part = Paragraph | Table;

/** The page has 41 em, but Cambria Math and LibreOffice set formulas wider than TeX does. */
const [ROOM, PAGE_ROOM] = [37, 41];
const FIGURE_PIXELS = 470;
const RULE = { style: 'single', size: 6, color: '000000' } as const;
const TONES: Record<Tone, IRunOptions> = {
  strong: { bold: true },
  faint: { italics: true },
  code: { font: 'Courier New' },
  good: {},
  bad: { bold: true },
  unsure: { italics: true },
};

const text = (words: string, options: IRunOptions = {}): TextRun => new TextRun({ ...options, text: neutralised(words) });
const twips = (em: number): number => Math.round(em * EM);
const spacer = (): Paragraph => new Paragraph({ spacing: { after: 0, line: 120, lineRule: 'exact' } });

/** A lone line is centred. Several stand flush left, each an equation of its own, so that pages can break between them. */
function displays(list: readonly Display[]): Paragraph[] {
  return list.flatMap((display) => {
    const rows = display.flatMap(({ lead, lines }) =>
      lines.map((row, i) => (i === 0 ? { row: [...lead, ...row], hang: 0 } : { row, hang: widthOf(lead) + 1 })),
    );
    return rows.map(
      ({ row, hang }) =>
        new Paragraph({
          style: 'Equation',
          ...(rows.length > 1 ? { indent: { left: twips(2 + hang) } } : { alignment: 'center' }),
          children: [displayedEquation(row, rows.length > 1 ? 'left' : 'center')],
        }),
    );
  });
}

class WordWriter {
  private drawings = 0;

  constructor(
    private readonly numbering: Numbering,
    private readonly pictures: ReadonlyMap<Block, Picture>,
  ) {}

  /** `lead` opens the first paragraph. */
  blocks(blocks: readonly Block[], lead: ParagraphChild[] = []): Part[] {
    const [first] = blocks;
    if (lead.length === 0) return blocks.flatMap((block) => this.block(block));
    if (first?.kind === 'paragraph')
      return [
        ...this.passages(layOutParagraph(first.text, ROOM), { spacing: { before: 120 } }, lead),
        ...this.blocks(blocks.slice(1)),
      ];
    return [new Paragraph({ children: lead, keepNext: true }), ...this.blocks(blocks)];
  }

  private runs(runs: readonly Run[], options: IRunOptions = {}): ParagraphChild[] {
    // Word centres an equation that has no text beside it.
    const isBare = runs.every((run) => typeof run !== 'string' && run.kind === 'math');
    return (isBare ? [...runs, ' '] : runs).flatMap((run): ParagraphChild[] => {
      if (typeof run === 'string') return [text(run, options)];
      if (run.kind === 'styled') return [text(run.text, TONES[run.tone])];
      if (run.kind === 'reference') return [text(this.numbering.of(run.name).text, options)];
      return run.lines.flatMap((row, i) => [...(i > 0 ? [new TextRun({ break: 1, text: '\u2003' })] : []), inlineEquation(row)]);
    });
  }

  private line(line: Line, options?: IRunOptions): ParagraphChild[] {
    return this.runs(layOutLine(line, ROOM), options);
  }

  private passages(passages: Passage[], options: IParagraphOptions = {}, lead: ParagraphChild[] = []): Paragraph[] {
    if (lead.length > 0 && !(passages[0] && 'runs' in passages[0])) passages.unshift({ runs: [] });
    return passages.flatMap((part, i) => {
      if ('displays' in part) return displays(part.displays);
      const later = options.bullet ? { indent: { left: 720 } } : {};
      return new Paragraph({ ...(i === 0 ? options : later), children: [...(i === 0 ? lead : []), ...this.runs(part.runs)] });
    });
  }

  private cell(runs: readonly Run[], keepNext = false): Paragraph[] {
    const [only] = runs;
    if (runs.length !== 1 || typeof only === 'string' || only.kind !== 'math')
      return [new Paragraph({ style: 'Cell', keepNext, children: this.runs(runs) })];
    return only.lines.map(
      (row, i) =>
        new Paragraph({ style: 'Cell', keepNext, indent: { left: i > 0 ? EM : 0 }, children: [displayedEquation(row, 'left')] }),
    );
  }

  private caption(block: Block, caption: Line, keepNext: boolean): Paragraph {
    return new Paragraph({
      style: 'Caption',
      keepNext,
      children: [text(`${this.numbering.of(block).text}. `, TONES.strong), ...this.line(caption)],
    });
  }

  private facts(block: BlockOf<'facts'>): Part[] {
    const width = labelWidth(block, ROOM) + GUTTER;
    // With a row for each line, a label stands level with the fraction bars of its first line.
    const rows = block.rows.flatMap(({ label, lines }) => {
      const values = (lines.length > 0 ? lines : [[]]).flatMap((line) => this.cell(layOutLine(line, ROOM - width - 2)));
      const verticalAlign = lineWidth(lines[0] ?? []) < ROOM - width || lines[0].length === 1 ? 'center' : 'top';
      const cells = (value: Paragraph, i: number): Paragraph[][] => [this.cell(i === 0 ? [label] : []), [value]];
      const toCell = (children: Paragraph[]): TableCell => new TableCell({ children, verticalAlign });
      return values.map((value, i) => new TableRow({ children: cells(value, i).map(toCell) }));
    });
    const columnWidths = [width, PAGE_ROOM - width - 1].map(twips);
    const layout = {
      columnWidths,
      layout: 'fixed',
      indent: { size: EM, type: 'dxa' },
      width: { size: twips(PAGE_ROOM - 1), type: 'dxa' },
    } as const;
    return [
      ...(block.title ?
        [new Paragraph({ keepNext: true, spacing: { before: 120, after: 40 }, children: this.line(block.title, TONES.strong) })]
      : []),
      ...(rows.length > 0 ? [new Table({ rows, borders: TableBorders.NONE, ...layout }), spacer()] : []),
    ];
  }

  private grid({ columns, header, rows }: TableLayout): Part[] {
    const columnWidths = columns.map(({ width }) => twips(((width + GUTTER) * PAGE_ROOM) / ROOM));
    const row = (each: GridRow): TableRow => {
      const keepNext = each === header || (rows.length <= 15 && each !== rows.at(-1));
      const borders = each === header ? { bottom: RULE } : {};
      const children = each.cells.map(
        (runs) => new TableCell({ children: this.cell(runs, keepNext), borders, verticalAlign: 'center' }),
      );
      return new TableRow({ children, cantSplit: true, tableHeader: each === header || undefined });
    };
    const width = { size: columnWidths.reduce((a, b) => a + b, 0), type: 'dxa' } as const;
    const borders = { ...TableBorders.NONE, top: RULE, bottom: RULE };
    const margins = { left: twips(GUTTER / 2), right: twips(GUTTER / 2) };
    const all = (header ? [header, ...rows] : rows).map(row);
    return [new Table({ rows: all, columnWidths, width, borders, margins, layout: 'fixed', alignment: 'center' }), spacer()];
  }

  private figure(block: BlockOf<'figure'>): Part[] {
    const { png, width, height } = this.pictures.get(block)!;
    const { text: name } = this.numbering.of(block);
    const transformation = { width: FIGURE_PIXELS, height: Math.round((FIGURE_PIXELS * height) / width) };
    const picture = new NumberedPicture(++this.drawings, {
      type: 'png',
      data: png,
      transformation,
      altText: { name, title: name, description: name },
    });
    return [
      new Paragraph({ alignment: 'center', keepNext: true, spacing: { before: 160, after: 0 }, children: [picture] }),
      this.caption(block, block.caption, false),
    ];
  }

  private block(block: Block): Part[] {
    switch (block.kind) {
      case 'heading':
        return [new Paragraph({ heading: `Heading${block.level}`, children: this.line(block.text) })];
      case 'paragraph':
        return this.passages(layOutParagraph(block.text, ROOM));
      case 'formulas':
        return displays(layOutDisplays(block.rows, ROOM, block.mark));
      case 'facts':
        return this.facts(block);
      case 'list':
        return block.items.flatMap((item) => this.passages(layOutItem(item, ROOM - 3), { bullet: { level: 0 } }));
      case 'table': {
        const parts = layOutTable(block, ROOM)?.flatMap((grid) => this.grid(grid)) ?? this.blocks(tableAsLists(block));
        return [...(block.caption ? [this.caption(block, block.caption, true)] : []), ...parts];
      }
      case 'theorem': {
        const head = [
          text(this.numbering.of(block).text, TONES.strong),
          ...this.line([...(block.title ? [' (', ...block.title, ')'] : []), '. ']),
        ];
        const end = new Paragraph({ alignment: 'right', children: [text('□')] });
        const proof = block.proof.length > 0 ? [...this.blocks(block.proof, [text('Proof. ', TONES.faint)]), end] : [];
        return [...this.blocks(block.statement, head), ...proof];
      }
      case 'figure':
        return this.figure(block);
    }
  }
}

export async function renderWord(document: Document, read: ReadAsset): Promise<Uint8Array> {
  const pictures = new Map<Block, Picture>();
  for (const figure of figuresOf(document)) pictures.set(figure, await toPng(figure.svg, read));
  const title = document.title && neutralised(document.title);
  const children = [
    ...(title ? [new Paragraph({ heading: 'Title', children: [text(title)] })] : []),
    ...new WordWriter(new Numbering(document), pictures).blocks(document.blocks),
  ];
  const footer = new Footer({
    children: [new Paragraph({ alignment: 'center', children: [new TextRun({ children: [PageNumber.CURRENT] })] })],
  });
  const sections = [{ properties: { page: PAGE }, footers: { default: footer }, children }];
  const file = new WordDocument({ title, creator: 'hurwitz', lastModifiedBy: 'hurwitz', styles: STYLES, sections });
  return new Uint8Array(await Packer.toArrayBuffer(file));
}
