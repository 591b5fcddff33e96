import type { TextSpan } from '../source.js';

/** A word, number or sign. The text is the same however it was typed: `−` gives `-`, and `\beta` and `β` give `beta`. */
export interface Token extends TextSpan {
  /** An `accent` stands before its letter, as `\hat` does, and a `mark` after it. A `break` may end an equation. */
  readonly kind: 'number' | 'name' | 'function' | 'sign' | 'accent' | 'mark' | 'break';
  readonly text: string;
  /** How a name was typed. A `letter` is one of LaTeX or of mathematical italics, and so a name of its own. */
  readonly style?: 'letter' | 'upright' | 'command' | 'glyph';
  /** For `\varphi` and its kin: the name that it gets where `\phi` is used too. */
  readonly variant?: string;
  /** For a name with primes or dots: the name without them, and their number. */
  readonly derivative?: { readonly of: string; readonly order: number; readonly dotted: boolean };
}

/** The braces of LaTeX, which are not printed. */
export const [GROUP, END_GROUP] = ['⟦', '⟧'];
export const [CASES, END_CASES] = ['\\begin{cases}', '\\end{cases}'];

export const CLOSERS: ReadonlyMap<string, string> = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
  ['⌊', '⌋'],
  ['⌈', '⌉'],
  ['\\lvert', '\\rvert'],
  [GROUP, END_GROUP],
  [CASES, END_CASES],
]);
const CLOSING = new Set(CLOSERS.values());

export const RELATIONS: ReadonlySet<string> = new Set(['<', '<=', '>', '>=', '!=']);

export const isSign = (token: Token | undefined, ...texts: string[]): boolean =>
  token?.kind === 'sign' && texts.includes(token.text);
export const opens = (token: Token | undefined): boolean => token?.kind === 'sign' && CLOSERS.has(token.text);
export const closes = (token: Token | undefined): boolean => token?.kind === 'sign' && CLOSING.has(token.text);
export const isEquals = (token: Token | undefined): boolean => isSign(token, '=', '==', ':=');
export const touch = (a: Token | undefined, b: Token | undefined): boolean => a !== undefined && a.end === b?.start;
export const isWhole = (token: Token | undefined): boolean => token?.kind === 'number' && /^\d+$/.test(token.text);

export const spanOf = (tokens: readonly Token[]): TextSpan => ({ start: tokens[0].start, end: tokens[tokens.length - 1].end });

export const hasRelation = (tokens: readonly Token[]): boolean =>
  splitOutside(tokens, (at) => isSign(tokens[at], '∈', ...RELATIONS)).length > 1;

/** The position of the bracket that closes the one at `open`, or -1. */
export function closerOf(tokens: readonly Token[], open: number): number {
  for (let [at, depth] = [open, 0]; at < tokens.length; at++) {
    if (opens(tokens[at])) depth++;
    else if (closes(tokens[at]) && --depth === 0) return at;
  }
  return -1;
}

/** Whether the comma at this position stands tight between digits, as a decimal comma does. */
export function isTightComma(tokens: readonly Token[], at: number): boolean {
  const [before, comma, after] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  return isSign(comma, ',') && isWhole(before) && after?.kind === 'number' && touch(before, comma) && touch(comma, after);
}

/** The pieces between separators that lie outside all brackets. */
export function splitOutside(tokens: readonly Token[], separates: (at: number) => boolean): Token[][] {
  const pieces: Token[][] = [[]];
  let depth = 0;
  for (const [at, token] of tokens.entries()) {
    depth +=
      opens(token) ? 1
      : closes(token) ? -1
      : 0;
    if (depth <= 0 && separates(at)) pieces.push([]);
    else pieces[pieces.length - 1].push(token);
  }
  return pieces;
}
