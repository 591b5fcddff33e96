// Lines of a terminal: measured, wrapped and coloured.
import { neutralised } from '../characters.js';
import type { Line, Tone } from '../document.js';
import { formulaToPlain } from '../formula.js';
import type { Numbering } from '../numbering.js';

/** Text that stays on one line, and the cost of a break before it. */
export interface TextPiece {
  readonly text: string;
  readonly cost: number;
  readonly tone?: Tone;
}

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/gu;
// oxlint-disable-next-line no-control-regex -- colour codes take no room
const UNSEEN = /\u001b\[\d+m|[\p{M}\p{Cf}]/gu;

export const columnsOf = (text: string): number =>
  /^[ -~]*$/.test(text) ? text.length : [...text.replaceAll(UNSEEN, '').replaceAll(WIDE, '  ')].length;

export const padded = (text: string, columns: number): string => text + ' '.repeat(Math.max(0, columns - columnsOf(text)));

const COST = { word: 0, relation: 1, term: 2, bracket: 3, factor: 8, glued: 1000 };

function formulaPieces(text: string): TextPiece[] {
  let depth = 0;
  return text.split(/(?<= )(?=[-+±=≈<>!a-z]+ )|(?<=, )|(?=[*/])/).map((piece) => {
    const kind =
      /^[*/]/.test(piece) ? 'factor'
      : /^[-+±] /.test(piece) ? 'term'
      : 'relation';
    const cost = COST[kind] + depth * COST.bracket;
    depth += piece.split(/[([]/).length - piece.split(/[)\]]/).length;
    return { text: piece, cost };
  });
}

export function piecesOf(line: Line, numbering: Numbering): TextPiece[] {
  const words = (text: string, tone?: Tone): TextPiece[] =>
    neutralised(text)
      .split(/(?<= )(?! )/)
      .map((word) => ({ text: word, cost: COST.word, tone }));
  const pieces: TextPiece[] = [];
  for (const inline of line) {
    let next: TextPiece[];
    if (typeof inline === 'string') next = words(inline);
    else if (inline.kind === 'styled') next = words(inline.text, inline.tone);
    else if (inline.kind === 'reference') next = words(numbering.of(inline.name).text);
    else next = formulaPieces(neutralised(formulaToPlain(inline)));
    next[0] = { ...next[0], cost: pieces.at(-1)?.text.endsWith(' ') ? COST.word : COST.glued };
    for (const piece of next) if (piece.text) pieces.push(piece);
  }
  return pieces;
}

const COLOURS: Record<Tone, number> = { strong: 1, faint: 2, code: 36, good: 32, bad: 31, unsure: 33 };

function painted(pieces: readonly TextPiece[], colour: boolean): string {
  let text = '';
  pieces.forEach((piece, i) => {
    const body = i === pieces.length - 1 ? piece.text.trimEnd() : piece.text;
    if (colour && piece.tone && pieces[i - 1]?.tone !== piece.tone) text += `\u001b[${COLOURS[piece.tone]}m`;
    text += body;
    if (colour && piece.tone && pieces[i + 1]?.tone !== piece.tone) text += '\u001b[0m';
  });
  return text;
}

/** Each line ends at the cheapest break in its last two thirds, and the lines after the first are indented by `hang`. */
export function wrap(pieces: readonly TextPiece[], columns: number, hang: number, colour: boolean): string[] {
  const lines: string[] = [];
  for (let start = 0; start < pieces.length;) {
    const indent = start === 0 ? 0 : hang;
    let [used, end, best] = [indent, start, Infinity];
    for (let i = start; i < pieces.length; i++) {
      if (i > start && used + columnsOf(pieces[i].text.trimEnd()) > columns) break;
      used += columnsOf(pieces[i].text);
      const cost = i + 1 === pieces.length ? -1 : pieces[i + 1].cost + (used < columns / 3 ? COST.glued / 2 : 0);
      if (cost <= best) [end, best] = [i + 1, cost];
    }
    lines.push(' '.repeat(indent) + painted(pieces.slice(start, end), colour));
    start = end;
  }
  return lines.length > 0 ? lines : [''];
}
