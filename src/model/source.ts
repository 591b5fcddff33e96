import { InputError, type Place } from '../support/errors.js';

/** Text to be read. One that was cut out of a file, as a YAML scalar is, remembers where it began. */
export interface Source {
  readonly text: string;
  readonly file?: string;
  /** Set for a piece of LaTeX that may not show it by itself, such as the entry `ax` of a matrix. */
  readonly isLatex?: boolean;
  readonly origin?: { readonly text: string; readonly start: number; readonly file?: string };
}

export interface TextSpan {
  readonly start: number;
  readonly end: number;
}

const LONGEST_COUNTED_LINE = 1000;

/** Turns offsets in a text into places. */
export function locator(text: string, file?: string): (start: number, end?: number) => Place {
  const starts = [0];
  let scanned = 0;
  return (start, end = start + 1) => {
    while (scanned <= start && scanned < text.length) {
      scanned = text.indexOf('\n', scanned) + 1 || Infinity;
      starts.push(scanned);
    }
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= start) low = middle;
      else high = middle - 1;
    }
    const line = text.slice(starts[low], (starts[low + 1] ?? Infinity) - 1);
    const [from, to] = [start - starts[low], Math.min(end - starts[low], line.length)];
    // A letter in mathematical italics takes two code units, but one column.
    const hasWide = line.length <= LONGEST_COUNTED_LINE && line.includes('\ud835');
    const width = (a: number, b: number): number => (hasWide ? Array.from(line.slice(a, b)).length : b - a);
    return { file, line: low + 1, column: width(0, from) + 1, length: Math.max(1, width(from, to)), text: line };
  };
}

/** YAML drops indentation, quotes and escapes, so a scalar's characters are found again in the file one by one. */
function offsetInFile(scalar: string, offset: number, { text, start }: NonNullable<Source['origin']>): number {
  let position = start;
  for (let i = 0; i <= offset && i < scalar.length; i++) {
    if (/\s/.test(scalar[i])) continue;
    const found = text.indexOf(scalar[i], position);
    if (found < 0 || /[^\s\\'"]/.test(text.slice(position, found))) break;
    if (i === offset) return found;
    position = found + 1;
  }
  return position;
}

export function placeIn({ text, file, origin }: Source, { start, end }: TextSpan): Place {
  if (!origin) return locator(text, file)(start, end);
  const offset = offsetInFile(text, start, origin);
  return locator(origin.text, origin.file)(offset, offset + end - start);
}

/** Another text in the place of a source's, line for line. Messages show the new text, under the old line numbers. */
export function rewritten(source: Source, text: string): Source {
  if (!source.origin) return { ...source, text };
  const { file, line = 1 } = placeIn(source, { start: 0, end: 0 });
  return { text: '\n'.repeat(line - 1) + text, file };
}

export function errorAt(source: Source, span: TextSpan, message: string, cure?: string): InputError {
  return new InputError(message, { place: placeIn(source, span), cure });
}

/** Without a byte-order mark, and with every kind of line end as `\n`. */
export const cleanText = (text: string): string => text.replace(/^\uFEFF+/, '').replaceAll(/\r+\n?|[\u0085\u2028\u2029]/g, '\n');
