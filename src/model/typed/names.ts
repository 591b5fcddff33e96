// Joins a letter with its subscript, accents, primes and star into one ASCII name: `\hat{\beta}_1'` gives `beta1_hat_prime`.
import { ONLY_ODES, plainName } from './alphabet.js';
import type { TypedText } from './context.js';
import { END_GROUP, GROUP, type Token, closerOf, closes, isSign, isWhole, opens, spanOf, touch } from './token.js';

const MOST_DECORATIONS = 20;
const SIGN_WORDS = new Map([
  ['+', 'plus'],
  ['-', 'minus'],
  ['*', 'star'],
  [',', '_'],
  ['/', '_'],
  ['∞', 'inf'],
]);

/** The tokens of the script that begins at `at`, without its brackets, and the position after it. */
function scriptAt(tokens: readonly Token[], at: number): { script: readonly Token[]; next: number } {
  const close = opens(tokens[at]) ? closerOf(tokens, at) : -1;
  return close < 0 ?
      { script: tokens.slice(at, at + 1), next: at + 1 }
    : { script: tokens.slice(at + 1, close), next: close + 1 };
}

function subscriptText(script: readonly Token[], whole: readonly Token[], context: TypedText): string {
  const parts = script.filter((token) => !isSign(token, GROUP, END_GROUP, '_'));
  if (parts.length > 2 && parts[0].kind === 'name' && isSign(parts[1], '+', '-')) {
    const isDelay = parts[0].text === context.time && parts[1].text === '-';
    throw context.error(
      spanOf(whole),
      `${isDelay ? 'delays' : 'maps, difference equations and indexed families'} are not supported`,
      ONLY_ODES,
    );
  }
  const text = parts.map((token) => (token.kind === 'sign' ? (SIGN_WORDS.get(token.text) ?? '?') : token.text)).join('');
  if (/^\w+$/.test(text) && !parts.some(({ kind }) => kind === 'break' || kind === 'mark' || kind === 'accent')) return text;
  throw context.error(
    spanOf(whole),
    `the subscript in ${context.quote(spanOf(whole))} cannot be read`,
    'A subscript is made of letters and digits.',
  );
}

/** One name while its parts are gathered. */
class Name {
  subscript = '';
  label = '';
  readonly marks: string[] = [];
  /** A power that was written before the subscript, as in `x^2_1`, or together with a star, as in `x^{*2}`. */
  power: readonly Token[] = [];

  constructor(private readonly base: Token) {}

  mark(marks: string): void {
    this.marks.push(...marks.split(' '));
  }

  token(start: number, end: number, context: TypedText): Token {
    const { base, subscript, marks } = this;
    const isVerbatim = subscript === '' && context.known.has(base.text);
    const bare = isVerbatim ? base.text : plainName(subscript === '' ? base.text : joinSubscript(base.text, subscript));
    const stem = this.label ? `${bare}_${this.label}` : bare;
    const suffix = (kinds: string[]): string =>
      kinds
        .flatMap((kind) => marks.filter((mark) => mark === kind))
        .map((mark) => `_${mark}`)
        .join('');
    if (marks.length === 0) return stem === base.text && end === base.end ? base : { ...base, text: stem, start, end };
    const of = stem + suffix(['hat', 'bar', 'tilde', 'star']);
    const order = marks.filter((mark) => mark === 'prime' || mark === 'dot').length;
    const derivative = order > 0 ? { of, order, dotted: marks.includes('dot') } : undefined;
    return { ...base, text: stem + suffix(['hat', 'bar', 'tilde', 'dot', 'prime', 'star']), start, end, derivative };
  }
}

const joinSubscript = (base: string, subscript: string): string =>
  /_[A-Za-z]+$/.test(base) && /^\d+$/.test(subscript) ? base + subscript : `${base}_${subscript}`;

/** A superscript that is no power: the sign in `k^+`. The number in `a^{(2)}` may be either. */
function labelOf(script: readonly Token[], isBraced: boolean, after: Token | undefined, context: TypedText): string | undefined {
  if (context.dialect !== 'latex') return undefined;
  if (isBraced && script.length === 3 && isSign(script[0], '(') && isWhole(script[1])) {
    const cure = 'Write a power without the round brackets, and a label as a subscript.';
    throw context.ambiguous(spanOf(script), 'a power', 'a label that is part of the name', cure);
  }
  // Without braces, x^-1 is a slip for a power.
  const isPower = !isBraced && (after?.kind === 'number' || (touch(script[0], after) && after?.kind === 'name'));
  return script.length === 1 && isSign(script[0], '+', '-') && !isPower ? SIGN_WORDS.get(script[0].text) : undefined;
}

/** Takes the superscript at `at` where it belongs to the name. Returns the position after it, or undefined. */
function takeSuperscript(tokens: readonly Token[], at: number, name: Name, context: TypedText): number | undefined {
  // Outside LaTeX, the subscript in x^n₁ belongs to n.
  if (context.dialect !== 'latex' && tokens[at + 1]?.kind === 'name') return undefined;
  const { script, next } = scriptAt(tokens, at + 1);
  const label = labelOf(script, isSign(tokens[at + 1], GROUP), tokens[next], context);
  if (label) {
    name.label = label;
    return next;
  }
  const found = script.findIndex((token) => token.kind !== 'mark' && !isSign(token, '*'));
  const marks = found < 0 ? script : script.slice(0, found);
  if (script.length === 0 || (marks.length === 0 && !isSign(tokens[next], '_'))) return undefined;
  for (const mark of marks) name.mark(mark.kind === 'mark' ? mark.text : 'star');
  const rest = script.slice(marks.length + (isSign(script[marks.length], '^') ? 1 : 0));
  if (rest.length > 0)
    name.power = [tokens[at], { ...tokens[at], text: '(' }, ...rest, { ...tokens[next - 1], kind: 'sign', text: ')' }];
  return next;
}

/** Takes a subscript in any notation: `c_1`, `c_{1}`, `c1` after a lone letter, or `c[1]`. */
function takeSubscript(tokens: readonly Token[], at: number, from: number, name: Name, context: TypedText): number | undefined {
  const [before, token] = [tokens[at - 1], tokens[at]];
  if (isSign(token, '_')) {
    const { script, next } = scriptAt(tokens, at + 1);
    const text = subscriptText(script, tokens.slice(from, next), context);
    name.subscript = name.subscript === '' ? text : joinSubscript(`_${name.subscript}`, text).slice(1);
    return next;
  }
  if (name.subscript !== '' || !touch(before, token)) return undefined;
  if (isWhole(token) && before.kind === 'name' && !isSign(tokens[from - 1], '^', '\\frac')) {
    name.subscript = token.text;
    return at + 1;
  }
  const index = tokens[at + 1];
  if (context.dialect === 'latex' || !isSign(token, '[') || !isSign(tokens[at + 2], ']')) return undefined;
  const isIndex =
    context.dialect === 'maple' ? isWhole(index) || index.kind === 'name' : isWhole(index) && context.dialect === 'plain';
  if (isIndex) name.subscript = index.text;
  return isIndex ? at + 3 : undefined;
}

/** The name that begins at `from`, perhaps within braces and accents, and the position after it. */
function nameAt(tokens: readonly Token[], from: number, context: TypedText): { found: Token[]; next: number } | undefined {
  let at = from;
  while (at < from + MOST_DECORATIONS && (tokens[at]?.kind === 'accent' || isSign(tokens[at], GROUP))) at++;
  if (tokens[at]?.kind !== 'name') return undefined;
  const name = new Name(tokens[at]);
  const accents = tokens.slice(from, at).filter((token) => token.kind === 'accent');
  for (const accent of accents) name.mark(accent.text);
  let open = at - from - accents.length;
  const isBraced = open > 0 && tokens[from].kind !== 'accent';
  let [closedAt, steps] = [-1, 0];
  let argument: readonly Token[] = [];
  for (at++; at < tokens.length;) {
    const token = tokens[at];
    let next: number | undefined = at + 1;
    if (token.kind === 'mark') name.mark(token.text);
    else if (open > 0 && isSign(token, END_GROUP)) closedAt = --open === 0 ? next : -1;
    else if (open > 0 && accents.length > 0 && isSign(token, '(') && isSign(tokens[at + 2], ')'))
      [argument, next] = [tokens.slice(at, at + 3), at + 3];
    else next = isSign(token, '^') ? takeSuperscript(tokens, at, name, context) : takeSubscript(tokens, at, from, name, context);
    if (next === undefined) break;
    if (++steps > 2 * MOST_DECORATIONS) throw context.error(token, 'this name has too many subscripts, primes and accents');
    at = next;
  }
  // Braces that add nothing to the name are left for the parser: they may be the argument of a command.
  const isBase = isSign(tokens[at], '^') && name.power.length === 0 && tokens[from - 1]?.kind !== 'function';
  if (open > 0 || (isBraced && closedAt === at && !isBase)) return undefined;
  return { found: [name.token(tokens[from].start, tokens[at - 1].end, context), ...argument, ...name.power], next: at };
}

/** Mathematica's `Subscript[c, 1]` as `c_(1)`. */
function withoutSubscriptCalls(tokens: readonly Token[]): Token[] {
  const result: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const isCall = tokens[at].text === 'Subscript' && isSign(tokens[at + 1], '[') && isSign(tokens[at + 3], ',');
    if (isCall) result.push({ ...tokens[at + 2], start: tokens[at].start }, { ...tokens[at + 3], text: '_' }, tokens[at + 1]);
    else result.push(tokens[at]);
    if (isCall) at += 3;
  }
  return result;
}

export function assembleNames(pieces: readonly Token[], context: TypedText, nesting = 0): Token[] {
  const tokens = context.dialect === 'mathematica' ? withoutSubscriptCalls(pieces) : pieces;
  const result: Token[] = [];
  for (let at = 0; at < tokens.length;) {
    const token = tokens[at];
    const isLogarithm = token.text === 'log' && isSign(tokens[at + 1], '_');
    const mayBegin = token.kind === 'name' || token.kind === 'accent' || isSign(token, GROUP);
    const name = mayBegin && !isLogarithm ? nameAt(tokens, at, context) : undefined;
    if (!name && token.kind === 'accent') {
      const span = spanOf(tokens.slice(at, scriptAt(tokens, at + 1).next));
      throw context.error(span, `${context.quote(span)} cannot be read: an accent or a dot belongs on a single name`);
    }
    if (!name) result.push(token);
    else {
      const [first, ...rest] = name.found;
      if (nesting > MOST_DECORATIONS) throw context.error(token, 'too many superscripts lie within each other');
      result.push(first);
      if (closes(rest.at(-1))) for (const piece of assembleNames(rest, context, nesting + 1)) result.push(piece);
    }
    at = name?.next ?? at + 1;
  }
  return result;
}
