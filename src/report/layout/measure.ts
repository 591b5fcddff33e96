// Sizes in em of mathematics and text in Computer Modern. They err on the large side, and so hold for Times and Cambria too.
import { type Box, type BoxRow, isTall } from '../../expression/notation.js';

const SCRIPT_SCALE = 0.82;
const AROUND = { binary: 1.23, relation: 1.34, sign: 0.78, comma: 0.45 };

function italicWidth(letter: string): number {
  if (/[MW]/.test(letter)) return 1.09;
  if (/[mHKNX]/.test(letter)) return 0.93;
  if (/[IJ]/.test(letter)) return 0.66;
  if (/[\p{Lu}]/u.test(letter)) return 0.83;
  if (/[wψω]/.test(letter)) return 0.75;
  return /[ceijlrstεζιξ]/.test(letter) ? 0.49 : 0.6;
}

function romanWidth(char: string): number {
  if (/[ .,:;!'()ijlftrI-]/.test(char)) return 0.37;
  if (/[mwMW%@]/.test(char)) return 1;
  if (/[a-z\d]/.test(char)) return 0.54;
  // Beyond the Latin and Greek letters, LaTeX may have to show a code point.
  return char < '\u0400' || /[\u2010-\u22ff]/.test(char) ? 0.8 : 5;
}

const total = <T>(items: Iterable<T>, size: (item: T) => number): number => [...items].reduce((sum, item) => sum + size(item), 0);

export const largest = (sizes: readonly number[]): number => sizes.reduce((a, b) => Math.max(a, b), 0);

export const textWidth = (text: string): number => total(text, romanWidth);

export function boxWidth(box: Box): number {
  switch (box.kind) {
    case 'glyph':
      if (box.role in AROUND) return AROUND[box.role as keyof typeof AROUND] + 0.5 * (box.text.length - 1);
      if (box.role === 'digits') return total(box.text, (char) => (char === '.' ? 0.28 : 0.5));
      if (box.role === 'letter') return italicWidth(box.text);
      return box.role === 'word' || box.role === 'fragment' ? total(box.text, italicWidth) + 0.34 : textWidth(box.text) + 0.34;
    case 'scripts':
      return boxWidth(box.base) + SCRIPT_SCALE * Math.max(widthOf(box.sub ?? []), widthOf(box.sup ?? [])) + 0.05;
    case 'accent':
      return boxWidth(box.base);
    case 'fraction':
      return Math.max(widthOf(box.top), widthOf(box.bottom)) + 0.24;
    case 'root':
      return widthOf(box.body) + 1.06;
    case 'fenced':
      return (
        widthOf(box.body) +
        (isTall(box.body) ? 2
        : box.fence === '()' ? 0.78
        : 0.9)
      );
    case 'bracket':
      return box.tall ? 1 : 0.5;
    case 'matrix':
      // amsmath sets ten columns at most.
      if ((box.rows[0]?.length ?? 0) > 10 || heightOf([box]) > 30) return Infinity;
      return total(box.rows[0]?.keys() ?? [], (j) => largest(box.rows.map((entries) => widthOf(entries[j]))) + 1) + 1.2;
  }
}

export const widthOf = (row: BoxRow): number => row.reduce((sum, box) => sum + boxWidth(box), 0);

/** In lines of text. */
export function heightOf(row: BoxRow): number {
  const height = (box: Box): number => {
    if (box.kind === 'fraction') return heightOf(box.top) + heightOf(box.bottom);
    if (box.kind === 'matrix') return total(box.rows, (entries) => heightOf(entries.flat()) * 1.2);
    if (box.kind === 'scripts') return height(box.base);
    return (
      'body' in box ? heightOf(box.body)
      : box.kind === 'bracket' && box.tall ? 2
      : 1
    );
  };
  return Math.max(1, largest(row.map(height)));
}
