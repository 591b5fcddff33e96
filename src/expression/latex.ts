import { type Box, type BoxRow, type Fence, isOperator, isTall, roleOf, rowOf } from './notation.js';
import type { Expression } from './tree.js';

const DELIMITERS: Record<Fence, readonly [string, string]> = {
  '()': ['(', ')'],
  '[]': ['[', ']'],
  '||': ['|', '|'],
  '⌊⌋': ['\\lfloor ', '\\rfloor'],
  '⌈⌉': ['\\lceil ', '\\rceil'],
};

function matrixToLatex(rows: readonly (readonly BoxRow[])[]): string {
  // A matrix sets its entries in text style, where fractions are too small to read.
  const cell = (entry: BoxRow): string => `${isTall(entry) ? '\\displaystyle ' : ''}${rowToLatex(entry)}`;
  const gap = rows.some((entries) => entries.some(isTall)) ? '[2.5ex]' : '';
  return `\\begin{pmatrix} ${rows.map((entries) => entries.map(cell).join(' & ')).join(` \\\\${gap} `)} \\end{pmatrix}`;
}

function boxToLatex(box: Box): string {
  switch (box.kind) {
    case 'glyph':
      return box.latex;
    case 'scripts':
      return `${boxToLatex(box.base)}${box.sub ? `_{${rowToLatex(box.sub)}}` : ''}${box.sup ? `^{${rowToLatex(box.sup)}}` : ''}`;
    case 'accent':
      return `\\${box.accent}{${boxToLatex(box.base)}}`;
    case 'fraction':
      return `\\frac{${rowToLatex(box.top)}}{${rowToLatex(box.bottom)}}`;
    case 'root':
      return `\\sqrt{${rowToLatex(box.body)}}`;
    case 'fenced': {
      const [open, close] = DELIMITERS[box.fence];
      const grows = box.fence === '||' || isTall(box.body);
      return grows ? `\\left${open}${rowToLatex(box.body)}\\right${close}` : `${open}${rowToLatex(box.body)}${close}`;
    }
    case 'bracket':
      return `\\${box.tall ? 'bigg' : 'big'}${'lr'[box.side]}${DELIMITERS[box.fence][box.side]}`;
    case 'matrix':
      return matrixToLatex(box.rows);
  }
}

const isWord = (box: Box): boolean => ('base' in box ? isWord(box.base) : roleOf(box) === 'word');

/** Whether a thin space must keep two factors apart, because one is a name of several letters. */
export const needsThinSpace = (before: Box, after: Box): boolean =>
  (isWord(before) || isWord(after)) && !isOperator(before) && !isOperator(after);

function separator(before: Box, after: Box): string {
  if (needsThinSpace(before, after)) return ' \\, ';
  const isTight = roleOf(after) === 'comma' || roleOf(before) === 'function' || roleOf(before) === 'sign';
  return isTight ? '' : ' ';
}

export const rowToLatex = (row: BoxRow): string =>
  row.map((box, i) => (i > 0 ? separator(row[i - 1], box) : '') + boxToLatex(box)).join('');

/** LaTeX for math mode, on one line. It needs amsmath at most, and a spec accepts it again. */
export const toLatex = (node: Expression): string => rowToLatex(rowOf(node));
