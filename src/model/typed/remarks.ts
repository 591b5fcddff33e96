// Labels and words around an equation, which would otherwise pass for factors.
import { findCallable } from '../calls.js';
import { GREEK_NAMES } from './alphabet.js';
import type { TypedText } from './context.js';
import { type Token, closes, isEquals, isSign, opens, spanOf, touch } from './token.js';

/** These count as the number of an equation only where they stand well apart. */
export const OTHER_NUMBER = /^(?:\((?:i{1,3}|iv|I{2,3}|IV)\)|\[\d+(?:\.\d+)*\])$/;
export const WIDE_GAP = /\s\s|\t|(?:\\[;: ]\s*){3}|~~|\\(?:hspace|hfill|hskip|kern)/;
const ITEM = /^\(?(?:[a-h]|i{1,3}|iv|vi{0,3})\)$/;
const PROSE = /^(?:is|are|the|The|per|of|denotes|represents)$/;

const isWord = (token: Token | undefined, context: TypedText): boolean =>
  token?.kind === 'name' &&
  /^[A-Za-z][a-z]{3,}$/.test(token.text) &&
  !GREEK_NAMES.has(token.text) &&
  !context.known.has(token.text) &&
  !findCallable(token.text);

const remarkAt = (tokens: readonly Token[], context: TypedText): Error =>
  context.ambiguous(spanOf(tokens), 'a factor', 'a remark', 'Write * beside a factor, and # before a remark.');

function refuseProse(tokens: readonly Token[], context: TypedText): void {
  for (const [at, token] of tokens.entries()) {
    const next = tokens[at + 1];
    const isSentence = PROSE.test(token.text) && !context.known.has(token.text) && next?.kind === 'name' && next.text.length > 1;
    const isDash = isSign(token, '-') && isSign(next, '-') && touch(token, next) && isWord(tokens[at + 2], context);
    if (isSentence || isDash) throw remarkAt(tokens.slice(at, at + 3), context);
  }
  const [first, second] = tokens;
  const leads = isWord(first, context) || (first.kind === 'number' && first.text === '1');
  if (leads && second?.kind === 'name' && !touch(first, second) && tokens.findIndex(isEquals) > 2)
    throw remarkAt([first], context);
}

function withoutTail(tokens: Token[], context: TypedText): Token[] {
  const isBracketed = closes(tokens.at(-1));
  const from = isBracketed ? tokens.findLastIndex(opens) : tokens.length - 1;
  const [before, tail] = [tokens[from - 1], tokens.slice(from)];
  if (from < 1 || (before.kind === 'sign' ? !closes(before) : before.text.length > 1 && findCallable(before.text))) return tokens;
  const gap = context.source.text.slice(before.end, tail[0].start);
  if (WIDE_GAP.test(gap) && OTHER_NUMBER.test(context.quote(spanOf(tail)))) return tokens.slice(0, from);
  const words = isBracketed ? tail.slice(1, -1) : tail;
  const standsApart = isBracketed ? gap !== '' : WIDE_GAP.test(gap);
  if (standsApart && isWord(words[0], context) && words.every(({ kind }) => kind === 'name')) throw remarkAt(tail, context);
  return tokens;
}

/** Drops the `(a)` or `(ii)` of a list from an equation. Words, as in `b*x*y (prey)`, are refused. */
export function withoutRemarks(tokens: Token[], context: TypedText): Token[] {
  const close = tokens.slice(0, 5).findIndex(closes);
  const isItem =
    close > 0 && ITEM.test(context.quote(spanOf(tokens.slice(0, close + 1)))) && !isSign(tokens[close + 1], '*', '=');
  const rest = isItem && close + 1 < tokens.length ? tokens.slice(close + 1) : tokens;
  if (context.dialect !== 'plain') return rest;
  refuseProse(rest, context);
  return withoutTail(rest, context);
}
