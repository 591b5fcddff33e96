// The lines of an XPPAUT file, joined where they go on, and with arrays written out.
import { InputError, type Place } from '../../support/errors.js';
import { LIMITS, pastLimit } from '../limits.js';

export interface XppLine {
  readonly text: string;
  readonly place: Place;
}

const RANGE = /\[\s*(-?\d+)\s*\.\.\s*(-?\d+)\s*\]/;
const INDEX = /\[(?:j\s*(?:([-+*])\s*(\d+)\s*)?|\s*(\d+)\s*)\]/;
const MOST_CHARACTERS = 4 * LIMITS.tokens;

/** Up to `done`, without comments. */
function* joinedLines(text: string, file: string | undefined): Generator<XppLine> {
  let [joined, first]: [string, Place | undefined] = ['', undefined];
  for (let [from, line] = [0, 1]; from < text.length; line++) {
    const end = text.indexOf('\n', from) + 1 || text.length + 1;
    const typed = text.slice(from, end - 1);
    from = end;
    if (typed === '' && !first) continue;
    const place = (first ??= { file, line, text: typed });
    if (/^#include\s/.test(typed))
      throw new InputError('#include is not supported', { place, cure: 'Paste the included file here.' });
    const code = /^\s*"/.test(typed) ? '' : typed.replace(/#.*/, '').replaceAll(/[−–]/g, '-').replaceAll(/[’′]/g, "'").trim();
    joined += code.replace(/\\$/, '');
    if (code.endsWith('\\') && from < text.length) continue;
    if (/^(?:d(?:o(?:ne?)?)?$|done\s+\w)/i.test(joined)) return;
    if (joined !== '') yield { text: joined, place };
    [joined, first] = ['', undefined];
  }
}

/** XPPAUT knows only the forms of INDEX, and makes another number of anything else without a word: [2*j] is 2. */
function atIndex({ text, place }: XppLine, j: number): XppLine {
  const written = text.replace(RANGE, '[j]').replaceAll(/\[[^[\]]*\]/g, (typed, at: number, whole: string) => {
    const [known, sign = '+', operand = '0', fixed] = INDEX.exec(typed) ?? [];
    if (!known && !/^\[[-+*/\d\sj]*j[-+*/\d\sj]*\]$/i.test(typed)) return typed;
    if (!known) {
      throw new InputError(`XPPAUT does not work out the index ${typed.slice(0, 40)}`, {
        place,
        cure: 'It knows [j], [j+1], [j-1] and [j*2], with no space before the j. Do other arithmetic outside the brackets.',
      });
    }
    const index =
      fixed !== undefined ? Number(fixed)
      : sign === '*' ? j * Number(operand)
      : j + Number(sign + operand);
    // The number is pasted in as text, so [j-3]^2 may be -2^2. After a name that would make a difference of it.
    return index < 0 && /\w/.test(whole[at - 1] ?? '') ? `(${index})` : `${index}`;
  });
  return { text: written, place };
}

export function linesOf(text: string, file: string | undefined): XppLine[] {
  const lines: XppLine[] = [];
  let characters = 0;
  const add = (line: XppLine): void => {
    characters += line.text.length + 20;
    if (characters > MOST_CHARACTERS)
      throw pastLimit('with its arrays written out, the file has too many characters', MOST_CHARACTERS, line.place);
    lines.push(line);
  };
  const expand = (members: readonly XppLine[], range: RegExpExecArray, place: Place): void => {
    const [from, to] = [Number(range[1]), Number(range[2])];
    if (from > to) throw new InputError(`the range ${range[0]} is empty`, { place });
    if (to - from >= LIMITS.states) throw pastLimit('the array has too many members', LIMITS.states, place);
    for (let i = 0; i <= to - from; i++) for (const member of members) add(atIndex(member, from + i));
  };
  let block: { range: RegExpExecArray; place: Place; members: XppLine[] } | undefined;
  for (const line of joinedLines(text, file)) {
    const range = RANGE.exec(line.text);
    if (line.text[0] === '%') {
      if (block) expand(block.members, block.range, block.place);
      block = range ? { range, place: line.place, members: [] } : undefined;
    } else if (block) block.members.push(line);
    else if (range) expand([line], range, line.place);
    else add(line.text.includes('[') && !/\[[^[\]]*j/i.test(line.text) ? atIndex(line, 0) : line);
  }
  if (block)
    throw new InputError('this block is never closed', { place: block.place, cure: 'End it with a line that holds only %.' });
  return lines;
}
