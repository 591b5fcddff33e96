// Cuts a text's tokens into equations. Lines go on, end in punctuation, carry numbers and stand in lists.
import type { TypedText } from './context.js';
import { OTHER_NUMBER, WIDE_GAP, withoutRemarks } from './remarks.js';
import {
  END_GROUP,
  GROUP,
  type Token,
  closerOf,
  closes,
  hasRelation,
  isEquals,
  isSign,
  isTightComma,
  opens,
  spanOf,
  splitOutside,
} from './token.js';

/** How firmly a separator parts what stands on its two sides. */
const [SPACE, LINE, STOP] = [0, 1, 2];

interface Chunk {
  tokens: Token[];
  readonly separation: number;
  /** What ends it. */
  end?: Token;
  hasEquals: boolean;
  /** The brackets that it leaves open. */
  depth: number;
}

const EQUATION_NUMBER = /^\(\s*[A-Z]?\d+(?:[.-]\d+)*\.?[a-h]?\s*\)$/;
const HOUSEKEEPING = /^(?:restart|with|Clear|ClearAll|Remove|Quit|syms|clc|clear)$/;

const isOperator = (token: Token | undefined): boolean =>
  isSign(token, '+', '-', '*', '/', '^', '±', '\\over') || isEquals(token);

/** Takes equations out of the lists and calls of Maple and Mathematica: `sys = NDSolve[{first, second}, ...]`. */
function unwrapLists(tokens: readonly Token[], context: TypedText): readonly Token[] {
  const isEquation = (token: Token): boolean => isEquals(token) || (context.dialect === 'mathematica' && isSign(token, '->'));
  const result: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const last = result.at(-1);
    const isLabelled = tokens[at].kind === 'name' && isEquals(tokens[at + 1]);
    let open = isLabelled ? at + 2 : at;
    if (/^(?:N?DSolve(?:Value)?|ParametricNDSolve(?:Value)?|dsolve|DEplot)$/.test(tokens[open]?.text ?? '')) open++;
    const mayBegin = !last || last.kind === 'break' || isSign(last, ';', ',');
    const close = mayBegin && opens(tokens[open]) && !isSign(tokens[open], '\\begin{cases}') ? closerOf(tokens, open) : -1;
    const content = tokens.slice(open + 1, Math.max(close, 0));
    const holdsEquations = (list: readonly Token[]): boolean => splitOutside(list, (i) => isEquation(list[i])).length > 1;
    const isCall = close >= 0 && tokens[open - 1]?.kind === 'name';
    const lists =
      isCall ?
        splitOutside(content, (i) => isSign(content[i], ','))
          .map((item) => item.filter(({ kind }) => kind !== 'break'))
          .flatMap((item) =>
            isSign(item[0], '{', '[') ? [item.slice(1, -1)]
            : item.some((token) => isSign(token, '==')) ? [item]
            : [],
          )
      : [content];
    const found = lists
      .filter(holdsEquations)
      .filter((list) => !isCall || list.some((token) => /^(?:==|[dD]iff|D)$/.test(token.text) || token.text === '0'));
    if (found.length === 0) result.push(tokens[at]);
    else {
      for (const token of found.flatMap((list) => [...list, { ...tokens[close], kind: 'break', text: 'end' } as const]))
        result.push(token);
      at = close;
    }
  }
  return result;
}

function chunksOf(tokens: readonly Token[], linesAreSpaces: boolean): Chunk[] {
  const chunks: Chunk[] = [];
  let [current, separation, depth]: [Chunk | undefined, number, number] = [undefined, STOP, 0];
  for (const [at, token] of tokens.entries()) {
    const isPunctuation = depth <= 0 && isSign(token, ',', ';') && !isTightComma(tokens, at);
    if (token.kind === 'break' || isPunctuation) {
      if (current) [current.end, current, separation] = [token, undefined, SPACE];
      const isLine = /^(?:line|gap|column|row)$/.test(token.text) && !isPunctuation;
      separation = Math.max(
        separation,
        !isLine ? STOP
        : token.text === 'line' && linesAreSpaces ? SPACE
        : LINE,
      );
      continue;
    }
    // The large brace before a system has no partner.
    if (!current && depth <= 0 && isSign(token, '{') && closerOf(tokens, at) < 0) continue;
    if (!current) chunks.push((current = { tokens: [], separation, hasEquals: false, depth: 0 }));
    current.tokens.push(token);
    const step =
      opens(token) ? 1
      : closes(token) ? -1
      : 0;
    [current.depth, depth] = [current.depth + step, depth + step];
    if (current.depth <= 0 && isEquals(token)) [current.hasEquals, depth] = [true, 0];
  }
  return chunks;
}

/** Drops `(2.1)` from the end of a line where a wide gap sets it apart, and `(1)`, `1.` or `1)` from before an equation. */
function withoutNumbers(chunk: Chunk, context: TypedText): void {
  const { tokens } = chunk;
  const { text } = context.source;
  const isNumber = (part: readonly Token[]): boolean => EQUATION_NUMBER.test(context.quote(spanOf(part)));
  const open = tokens.findLastIndex((token) => isSign(token, '('));
  if (open > 0 && !isOperator(tokens[open - 1]) && isNumber(tokens.slice(open))) {
    const [gap, tag] = [text.slice(tokens[open - 1].end, tokens[open].start), spanOf(tokens.slice(open))];
    if (WIDE_GAP.test(gap)) chunk.tokens = tokens.slice(0, open);
    else if (gap !== '' && !/left/.test(gap) && tokens[open - 1].kind !== 'function') {
      throw context.ambiguous(tag, 'a factor', 'the number of the equation', 'Write * before a factor, and remove a number.');
    }
  }
  const close = tokens.findIndex((token) => isSign(token, ')'));
  if (!chunk.hasEquals || tokens.length < 3) return;
  if (close > 0 && (isNumber(tokens.slice(0, close + 1)) || (close === 1 && tokens[0].kind === 'number')))
    chunk.tokens.splice(0, close + 1);
  else if (/^\d+\.$/.test(tokens[0].text)) chunk.tokens.shift();
}

function continues(previous: Chunk, chunk: Chunk): boolean {
  const [last, first] = [previous.tokens.at(-1), chunk.tokens[0]];
  if (chunk.separation === STOP) return false;
  if (chunk.hasEquals && !isEquals(first)) return !previous.hasEquals && (chunk.separation === SPACE || isOperator(last));
  if (previous.depth > 0 || isOperator(last) || isOperator(first)) return true;
  return chunk.separation === SPACE && !hasRelation(chunk.tokens);
}

function append(previous: Chunk, chunk: Chunk, context: TypedText): void {
  const [last, first] = [previous.tokens[previous.tokens.length - 1], chunk.tokens[0]];
  // Some journals repeat the sign at which a line is broken.
  if (isSign(last, '-') && isSign(first, '-'))
    throw context.ambiguous(spanOf([last, first]), 'one minus, repeated on the next line', 'two');
  const isOperand = (token: Token): boolean => token.kind === 'name' || token.kind === 'number';
  const isStacked = (isOperand(last) || closes(last)) && (isOperand(first) || opens(first));
  if (isStacked && context.dialect === 'plain' && chunk.separation === LINE) {
    const cure = 'Write / for a fraction, with brackets around its two parts, or * for a product.';
    throw context.ambiguous(spanOf([last, first]), 'a fraction that was copied as two lines', 'a product', cure);
  }
  if (isOperator(last) && last.text === first.text) previous.tokens.pop();
  for (const token of chunk.tokens) previous.tokens.push(token);
  previous.depth += chunk.depth;
  previous.hasEquals ||= chunk.hasEquals;
  previous.end = chunk.end;
}

/** A PDF's dx/dt is copied as `dx` on one line and `dt = ...` on the next. */
function isSplitDerivative(above: Chunk, below: Chunk, context: TypedText): boolean {
  const equals = below.tokens.findIndex(isEquals);
  if (above.hasEquals || below.separation !== LINE || equals < 1 || context.dialect !== 'plain') return false;
  const [top, bottom] = [above.tokens, below.tokens.slice(0, equals)].map((part) =>
    context.quote(spanOf(part)).normalize('NFKC'),
  );
  return /^d ?\p{L}[\p{L}\d_]*(?: ?\([tτ]\))?$/u.test(top) && /^d ?[tτT]$/.test(bottom);
}

/** Says nothing about the model: a label, a command of a computer algebra system, or the `x` of `x, y > 0`. */
function isAside({ tokens, end }: Chunk, rest: readonly Chunk[], context: TypedText): boolean {
  if (HOUSEKEEPING.test(tokens[0].text)) return true;
  if (end?.text === 'colon' && context.dialect !== 'maple') return tokens.every((token) => !isOperator(token));
  const next = rest.find((chunk) => chunk.hasEquals || !isSign(chunk.end, ',') || hasRelation(chunk.tokens));
  return isSign(end, ',') && !tokens.some(isOperator) && next !== undefined && !next.hasEquals && hasRelation(next.tokens);
}

/** The equations of a text, each with an equals sign. `linesAreSpaces` holds where something else ends equations. */
export function statementsOf(all: readonly Token[], linesAreSpaces: boolean, context: TypedText): Token[][] {
  const merged: Chunk[] = [];
  for (const chunk of chunksOf(unwrapLists(all, context), linesAreSpaces)) {
    const previous = merged.at(-1);
    const isExpected = previous && (previous.depth > 0 || isOperator(previous.tokens.at(-1)));
    const typed = context.quote(spanOf(chunk.tokens));
    if (!isExpected && (EQUATION_NUMBER.test(typed) || OTHER_NUMBER.test(typed))) continue;
    withoutNumbers(chunk, context);
    if (chunk.hasEquals && chunk.tokens.length > 0) chunk.tokens = withoutRemarks(chunk.tokens, context);
    if (chunk.tokens.length === 0) continue;
    if (previous && isSplitDerivative(previous, chunk, context)) {
      const top = spanOf(previous.tokens);
      context.warn(
        top,
        'this looks copied from a PDF, which loses fraction bars and powers; compare the equations with the page',
      );
      previous.tokens.push({ kind: 'sign', text: '/', start: top.end, end: top.end + 1 });
      append(previous, chunk, context);
    } else if (previous && continues(previous, chunk)) append(previous, chunk, context);
    else merged.push(chunk);
  }
  return merged.flatMap((chunk, i) => {
    const { tokens } = chunk;
    if (chunk.hasEquals || (context.dialect === 'mathematica' && isSign(tokens[1], '->'))) return [tokens];
    const span = spanOf(tokens);
    if (hasRelation(tokens)) {
      if (!/\(\s*0\s*\)|^t\s*(?:>|≥|\\ge)/.test(context.quote(span))) {
        context.warn(span, `the condition ${context.quote(span)} is not used; to assume it, list it under \`assume\` in a spec`);
      }
    } else if (tokens.some(isEquals)) {
      const opener = tokens.find((token, at) => opens(token) && closerOf(tokens, at) < 0);
      throw context.error(
        opener ?? span,
        opener ? `the bracket ${context.quote(opener)} is never closed` : 'an equals sign stands inside brackets',
      );
    } else if (
      !isAside(chunk, merged.slice(i + 1, i + 50), context) &&
      !tokens.every((token) => isSign(token, GROUP, END_GROUP, '}'))
    ) {
      throw context.error(
        span,
        `${context.quote(span)} is no equation: it has no =`,
        'Write dx/dt = ... for a state and F = ... for a definition. A line that goes on begins with + or -, and a comment with #.',
      );
    }
    return [];
  });
}
