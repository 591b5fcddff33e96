// A matrix as people have it: rows of plain text, a literal of MATLAB, Maple or Mathematica, or LaTeX.
import { InputError } from '../support/errors.js';
import { LIMITS, pastLimit, tooLarge } from './limits.js';
import type { SpecNode } from './model.js';
import { type TextSpan, cleanText, locator } from './source.js';

const ENVIRONMENT = /\\begin\s*\{((?:[pbBvV]|small)?matrix\*?|array)\}(?:\s*\[[a-z]\])?/;
const LATEX_ROW = /\\\\(?:\s*\[[-\d.\s]+[a-z]{2}\])?|\\cr\b/y;
/** In order of trust. The last is MATLAB's rule, by which `a -b` is two entries and `a - b` one. */
const CELL_SEPARATORS = [/&/y, /\t+/y, /;/y, /,(?=\s)/y, /,/y, /(?<=\S) {2,}/y, /(?<=[^-+*/^\s])\s+(?=[^-+*/^\s]|[-+]\S)/y];

/** Comments, the fence of a code block, and what a spreadsheet adds: quotes, `sep=;`, and empty rows. */
const DECORATION = /(?<!\\)[%#].*|^```\w*$|^sep=.$|^[,;]+$|"/gm;

const blank = (text: string): string => text.replaceAll(/[^\n]/g, ' ');

/** Works on spans of one text, so that every entry keeps its place. */
class Cutter {
  constructor(readonly text: string) {}

  of({ start, end }: TextSpan): string {
    return this.text.slice(start, end);
  }

  trim(span: TextSpan): TextSpan {
    const text = this.of(span);
    const start = span.start + text.length - text.trimStart().length;
    return { start, end: Math.max(start, span.start + text.trimEnd().length) };
  }

  /** At separators outside all brackets. */
  split({ start, end }: TextSpan, separator: RegExp, brackets = '([{'): TextSpan[] {
    const closers = brackets.length === 1 ? '}' : ')]}';
    const pieces: TextSpan[] = [];
    let [from, depth] = [start, 0];
    for (let at = start; at < end; at++) {
      separator.lastIndex = at;
      if (depth === 0 && separator.test(this.text)) {
        pieces.push(this.trim({ start: from, end: at }));
        from = Math.min(separator.lastIndex, end);
        at = from - 1;
      } else if (this.text[at] === '\\') at++;
      else if (brackets.includes(this.text[at])) depth++;
      else if (closers.includes(this.text[at])) depth--;
    }
    return [...pieces, this.trim({ start: from, end })];
  }

  /** What lies within one pair of brackets that spans it all, perhaps after a word such as `Matrix`. */
  inside(span: TextSpan, opener: RegExp): TextSpan | undefined {
    const length = opener.exec(this.of(span))?.[0].length;
    if (length === undefined) return undefined;
    const inner = { start: span.start + length, end: span.end };
    const [content, after, third] = this.split(inner, /[)\]}]/y);
    return after && !third && after.start === after.end && /[)\]}]/.test(this.text[span.end - 1]) ? content : undefined;
  }
}

const isFilled = ({ start, end }: TextSpan): boolean => end > start;

function plainRows(cutter: Cutter): TextSpan[][] {
  const { text } = cutter;
  const label = /^\s*[^=\n[{;&]{1,40}:?=/.exec(text)?.[0].length ?? 0;
  let body = cutter.trim({ start: label, end: text.trimEnd().replace(/[;:.]$/, '').length });
  const wrappers = [/^(?:\w+\.)?(?:[Mm]atrix|array)\(/, /^[[(](?=■)/, /^■\(/];
  for (const wrapper of wrappers) body = cutter.inside(body, wrapper) ?? body;
  const rowsAsLists = (span: TextSpan): (TextSpan | undefined)[] =>
    cutter
      .split(span, /[,;\n]/y)
      .filter(isFilled)
      .map((row) => cutter.inside(row, /^[[{]/));
  if (rowsAsLists(body).length === 1) body = cutter.inside(body, /^[[{]/) ?? body;
  const lists = rowsAsLists(body);
  const lines = cutter
    .split(body, /[\n@]/y)
    .filter(isFilled)
    .map((line) => (/[;,]/.test(text[line.end - 1]) ? { ...line, end: line.end - 1 } : line));
  // Over several lines, semicolons are the spreadsheet's separator of cells if they make the matrix square.
  const isSquare = lines.length > 1 && lines.every((line) => cutter.split(line, /;/y).length === lines.length);
  const rows =
    !lists.includes(undefined) ? (lists as TextSpan[])
    : isSquare ? lines
    : lines.flatMap((line) => cutter.split(line, /;/y));
  return rows.map((row) => {
    const ways = CELL_SEPARATORS.map((separator) => cutter.split(row, separator));
    const marked = ways.slice(0, -2).filter(({ length }) => length > 1);
    const fits = (cells: TextSpan[]): boolean => cells.length === rows.length;
    return (
      marked.find(fits) ??
      (/,\s|[&\t;]/.test(cutter.of(row)) ? marked[0] : undefined) ??
      ways.find(fits) ??
      ways.find(({ length }) => length > 1) ?? [row]
    );
  });
}

/** The matrix in a text as a list of rows, in the form that a claim's `jacobian` has. Its entries are not yet parsed. */
export function readMatrix(saved: string, { file }: { file?: string } = {}): SpecNode {
  if (saved.length > LIMITS.fileBytes) throw tooLarge(file);
  const original = cleanText(saved);
  const locate = locator(original, file);
  const text = original.replaceAll(DECORATION, blank).replaceAll(/\.\.\.[ \t]*\n/g, (dots) => ' '.repeat(dots.length));
  const cutter = new Cutter(text);
  const begin = ENVIRONMENT.exec(text);
  const isLatex = begin !== null || text.includes('\\\\');
  let rows: TextSpan[][];
  if (isLatex) {
    const before = text.slice(0, begin?.index ?? 0).replace(/^[^]*(?:=|\$|\\\[|\\begin\s*\{[a-z*]+\})/, '');
    const columns =
      begin?.[1] === 'array' ?
        (/^\s*\{(?:[^{}]|\{[^{}]*\})*\}/.exec(text.slice(begin.index + begin[0].length))?.[0].length ?? 0)
      : 0;
    const start = begin ? begin.index + begin[0].length + columns : 0;
    const end = begin ? text.indexOf(`\\end{${begin[1]}}`, start) : text.length;
    if (end < 0) throw new InputError(`\\end{${begin?.[1]}} is missing`, { place: locate(begin?.index ?? 0, start) });
    if (
      /[\w-]/.test(before.replaceAll(/\\(?:label\s*\{[^}]*\}|left|[bB]igg?l?|displaystyle|small|q?quad)/g, '')) ||
      ENVIRONMENT.test(text.slice(end))
    ) {
      throw new InputError('one matrix is needed here, with no factor before it', { place: locate(begin?.index ?? 0, start) });
    }
    rows = cutter
      .split({ start, end }, LATEX_ROW, '{')
      .filter(isFilled)
      .map((row) => cutter.split(row, /&/y, '{'));
  } else rows = plainRows(cutter);
  if (rows.length === 0)
    throw new InputError('there is no matrix here', {
      place: locate(0),
      cure: 'Write one row a line, with commas between its entries.',
    });
  if (rows.length > LIMITS.states) throw pastLimit('the matrix has too many rows', LIMITS.states, locate(0));
  const items = rows.map((cells): SpecNode => {
    const place = locate(cells[0].start, cells[cells.length - 1].end);
    if (cells.length !== rows[0].length) {
      throw new InputError(`this row has ${cells.length} entries, but the first has ${rows[0].length}`, {
        place,
        cure: 'Put commas between the entries.',
      });
    }
    const entry = (cell: TextSpan): SpecNode => ({
      kind: 'text',
      text: cutter.of(cell),
      isLatex,
      place: locate(cell.start, cell.end),
      origin: { text: original, start: cell.start, file },
    });
    return { kind: 'list', items: cells.map(entry), place };
  });
  return { kind: 'list', items, place: items[0].place };
}
