// A document as LaTeX: a fragment to paste, or a whole file for pdflatex.
import { fileStem } from './characters.js';
import type { Block, BlockOf, Document, Line } from './document.js';
import { escapeLatex } from './latex/escape.js';
import { alignedBody, isOneLine, oneLine } from './latex/math.js';
import { looseCaption, tableToLatex } from './latex/table.js';
import { type LatexContext, RAGGED, runsToLatex } from './latex/text.js';
import { type Display, type Passage, layOutDisplays, layOutItem, layOutLine, layOutParagraph } from './layout/flow.js';
import { textWidth } from './layout/measure.js';
import { labelWidth, layOutTable, tableAsLists } from './layout/tables.js';
import { type FigurePath, Numbering, allBlocks, figuresOf } from './numbering.js';

/** In em. The standard classes give at least 32.5 at every font size, and the whole document has 41.5. */
const ROOM = { fragment: 32, whole: 41 };
const END_MARK = '\\hspace*{\\fill}\\rule{1ex}{1ex}';
/** Starts a new page only where a figure or table still waits for one. */
const PLACE_FLOATS = '\\makeatletter\\ifx\\@deferlist\\@empty\\else\\clearpage\\fi\\makeatother';
const KEEP_WITH_TITLE = ' \\csname @beginparpenalty\\endcsname=10000';
const LIST_INDENT = 2.6;
const HEADINGS = ['section', 'subsection', 'subsubsection'];
/** How much wider than running text a heading's letters are. */
const HEADING_SCALES = [1.9, 1.5, 1.3];

const environment = (name: string, body: string, options = ''): string => `\\begin{${name}}${options}\n${body}\n\\end{${name}}`;

const displaysToLatex = (displays: readonly Display[]): string =>
  displays
    .map((display) => (isOneLine(display) ? `\\[\n${oneLine(display[0])}\n\\]` : environment('align*', alignedBody(display))))
    .join('\n');

class LatexWriter implements LatexContext {
  readonly numbering: Numbering;
  private readonly room: number;

  constructor(
    document: Document,
    readonly whole: boolean,
    private readonly figurePath: FigurePath,
  ) {
    this.numbering = new Numbering(document);
    this.room = whole ? ROOM.whole : ROOM.fragment;
  }

  blocks(blocks: readonly Block[]): string {
    // A blank line before a display would add space above it, and let the page break there.
    const gap = (block: Block, i: number): string =>
      i === 0 ? ''
      : block.kind === 'formulas' && ['paragraph', 'formulas'].includes(blocks[i - 1].kind) ? '\n'
      : '\n\n';
    const continues = (block: Block, i: number): boolean =>
      block.kind === 'paragraph' &&
      blocks[i - 1]?.kind === 'formulas' &&
      (block.continues === true || (typeof block.text[0] === 'string' && /^[a-z]/.test(block.text[0])));
    return blocks.map((block, i) => (continues(block, i) ? '\n' : gap(block, i)) + this.block(block)).join('');
  }

  private line(line: Line, room = this.room, spacious = false): string {
    return runsToLatex(layOutLine(line, room), this, spacious);
  }

  private passages(passages: readonly Passage[]): string {
    return passages
      .map((part) => ('runs' in part ? runsToLatex(part.runs, this).trim() : displaysToLatex(part.displays)))
      .join('\n');
  }

  private label(block: BlockOf<'table' | 'theorem' | 'figure'>): string {
    return block.name === undefined ? '' : `\\label{${this.numbering.of(block).id}}`;
  }

  private facts(block: BlockOf<'facts'>): string {
    const width = labelWidth(block, this.room);
    const items = block.rows.map(({ label, lines }) => {
      const body = lines.map((line) => this.line(line, this.room - width - 2, true)).join('\\par\n');
      if (textWidth(label) > width) return `\\item[] \\hspace*{-${(width + 1).toFixed(1)}em}${escapeLatex(label)}\\par\n${body}`;
      return `\\item[{${escapeLatex(label)}\\hfill}] ${body || '\\mbox{}'}`;
    });
    const lengths = `\\labelwidth=${width.toFixed(1)}em \\labelsep=1em \\leftmargin=${(width + 2).toFixed(1)}em \\itemsep=0pt \\parsep=3pt`;
    const body = [RAGGED, ...items].join('\n');
    const title =
      block.title ? [`\\medskip\\noindent{\\bfseries ${this.line(block.title, this.room, true)}\\par}\\nopagebreak`] : [];
    return [
      ...title,
      ...(items.length > 0 ? [environment('list', body, `{}{${lengths}${block.title ? KEEP_WITH_TITLE : ''}}`)] : []),
    ].join('\n');
  }

  private table(block: BlockOf<'table'>): string {
    const caption = block.caption && this.line(block.caption, this.room - 5);
    const label = block.caption ? this.label(block) : '';
    const grids = layOutTable(block, this.room);
    if (grids) return tableToLatex(grids, this, caption, label);
    return [...(caption === undefined ? [] : [looseCaption(caption, label)]), this.blocks(tableAsLists(block))].join('\n');
  }

  private theorem(block: BlockOf<'theorem'>): string {
    const title = block.title && this.line(block.title, this.room - 8);
    const [statement, proof] = [block.statement, block.proof].map((blocks) => this.blocks(blocks));
    if (!this.whole) {
      const name = `\\textbf{${this.numbering.of(block).text}}${title ? ` (${title})` : ''}\\textbf{.}`;
      const head = `\\medskip\\noindent${name}`;
      return `${head}\n${statement}${proof && `\n\n\\smallskip\\noindent\\emph{Proof.}\n${proof}\n${END_MARK}\\par\\medskip`}`;
    }
    // A list at the very start would swallow the heading.
    const start = (blocks: readonly Block[]): string => (blocks[0]?.kind === 'paragraph' ? '' : '\\leavevmode\n');
    const theorem = environment(
      'theorem',
      start(block.statement) + statement,
      `${title ? `[{${title}}]` : ''}${this.label(block)}`,
    );
    return proof ? `${theorem}\n\n${environment('proof', start(block.proof) + proof)}` : theorem;
  }

  private block(block: Block): string {
    switch (block.kind) {
      case 'heading': {
        const [name, text] = [HEADINGS[block.level - 1], this.line(block.text, this.room / HEADING_SCALES[block.level - 1])];
        return block.isBackMatter ? `${PLACE_FLOATS}\n\\${name}*{${text}}` : `\\${name}{${text}}`;
      }
      case 'paragraph':
        return this.passages(layOutParagraph(block.text, this.room));
      case 'formulas':
        return displaysToLatex(layOutDisplays(block.rows, this.room, block.mark));
      case 'facts':
        return this.facts(block);
      case 'list': {
        const items = block.items.map((item) => `\\item ${this.passages(layOutItem(item, this.room - LIST_INDENT))}`);
        return items.length > 0 ? environment('itemize', ['\\raggedright', ...items].join('\n')) : '';
      }
      case 'table':
        return this.table(block);
      case 'theorem':
        return this.theorem(block);
      case 'figure': {
        const picture = `\\includegraphics[width=0.66\\linewidth]{${this.figurePath(block)}}`;
        return environment(
          'figure',
          `\\centering\n${picture}\n\\caption{${this.line(block.caption, this.room - 5)}}${this.label(block)}`,
          '[!htbp]',
        );
      }
    }
  }
}

/** To paste into the body of any document that loads amsmath. */
export function renderLatex(document: Document): string {
  const packages = figuresOf(document).length > 0 ? 'amsmath,graphicx' : 'amsmath';
  return [
    ...(document.title ? [`% ${escapeLatex(document.title).replaceAll('\\allowbreak{}', '')}`] : []),
    `% Needs \\usepackage{${packages}} in the preamble.`,
    '\\begingroup\\sloppy\\allowdisplaybreaks\n',
    new LatexWriter(document, false, ({ name }) => fileStem(name)).blocks(document.blocks),
    '\n\\par\\endgroup\n',
  ].join('\n');
}

/** A whole file for plain pdflatex. */
export function renderLatexDocument(document: Document, figurePath: FigurePath): string {
  const hasTheorems = allBlocks(document.blocks).some(({ kind }) => kind === 'theorem');
  return [
    '\\documentclass[11pt,a4paper]{article}',
    '\\usepackage[margin=25mm]{geometry}',
    '\\usepackage{amsmath,amsthm,booktabs,longtable,graphicx}',
    ...(hasTheorems ? ['\\newtheorem{theorem}{Theorem}'] : []),
    '\\allowdisplaybreaks',
    '\\sloppy',
    '\\renewcommand{\\floatpagefraction}{0.8}',
    '\\setlength{\\belowcaptionskip}{4pt}',
    ...(document.title ? [`\\title{${escapeLatex(document.title)}}`, '\\author{}', '\\date{\\vspace{-6ex}}'] : []),
    '\n\\begin{document}',
    ...(document.title ? ['\\maketitle\n'] : []),
    new LatexWriter(document, true, figurePath).blocks(document.blocks),
    '\n\\end{document}\n',
  ].join('\n');
}
