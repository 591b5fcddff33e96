// What all the formulas of one text share: which names they use, and what none of them may contain.
import { ONLY_ODES } from './alphabet.js';
import { withArgumentsAtNames } from './arguments.js';
import type { TypedText } from './context.js';
import type { Scope } from './cursor.js';
import { splitWords } from './letters.js';
import { END_GROUP, GROUP, type Token, closes, isSign, isWhole, opens, spanOf, touch } from './token.js';

export function scopeOf(formulas: readonly (readonly Token[])[], context: TypedText): Scope {
  const used = new Set<string>();
  let isEulerFree = !context.known.has('e');
  for (const tokens of formulas.map((formula) => withArgumentsAtNames(formula, context))) {
    for (const [at, { kind, text, style }] of tokens.entries()) {
      if (kind !== 'name') continue;
      if (!isSign(tokens[at + 1], '(', '[')) used.add(text);
      if (text === 'e' && style !== 'upright' && !isSign(tokens[at + 1], '^')) isEulerFree = false;
    }
  }
  return { used, isEulerFree };
}

/** The name under a `d` that begins at this position: `dt`, or `d` and `t`. */
export function differentialAt(tokens: readonly Token[], at: number): string | undefined {
  const [token, next] = [tokens[at], tokens[at + 1]];
  if (token?.kind !== 'name' || token.text[0] !== 'd') return undefined;
  if (token.text !== 'd') return token.style ? undefined : token.text.slice(1);
  return next?.kind === 'name' && (touch(token, next) || token.style) ? next.text : undefined;
}

/** Whether a Wiener process enters here: `dW`, `dW_t`, `dB(t)` or a dotted W. */
export function isNoiseAt(tokens: readonly Token[], at: number, context: TypedText): boolean {
  const { text, derivative } = tokens[at];
  const name = derivative?.of ?? differentialAt(tokens, at);
  if (name === undefined || context.known.has(name) || (context.known.has(text) && text !== 'd')) return false;
  if (derivative && !derivative.dotted) return /^[WB]\d*$/.test(name) && tokens[at + 2]?.text === context.time;
  return (
    /^W(?:\d*|_\w+)$|^B\d*_t$/.test(name) ||
    (/^B\d*$/.test(name) && tokens.slice(at + 1, at + 4).some((next) => next.text === context.time))
  );
}

function refuseDerivatives(tokens: readonly Token[], context: TypedText): void {
  for (const [at, token] of tokens.entries()) {
    if (token.kind !== 'name' && !isSign(token, '\\dv')) continue;
    if (isNoiseAt(tokens, at, context)) {
      throw context.error(
        token,
        'noise (a stochastic differential equation) is not supported',
        `${ONLY_ODES} For a product, write d*W.`,
      );
    }
    if (token.text === 'd' && /∂|partial/.test(context.quote(token))) {
      throw context.error(token, 'partial differential equations are not supported', ONLY_ODES);
    }
    const isBelow =
      isSign(tokens[at - 1], '/') ||
      (opens(tokens[at - 1]) &&
        (isSign(tokens[at - 2], '/') || (isSign(tokens[at - 1], GROUP) && isSign(tokens[at - 2], END_GROUP))));
    const isQuotient =
      isBelow && differentialAt(tokens, at) === context.time && (token.text === 'd' || !context.known.has(token.text));
    const isOperator =
      token.text === '\\dv' || (/^[dD]iff$/.test(token.text) && isSign(tokens[at + 1], '(') && !context.known.has(token.text));
    const isMarked =
      token.derivative && !context.known.has(token.text) && (token.derivative.dotted || context.states.has(token.derivative.of));
    if (isQuotient || isOperator || isMarked) {
      throw context.error(
        token,
        'a derivative on the right-hand side is not supported',
        'Replace it with the right-hand side of its own equation.',
      );
    }
    const next = tokens[at + 1];
    const differentiated = /^(\w+?)_(?:xx|yy|zz|x|y)$/.exec(token.text)?.[1] ?? '';
    const isUnknown = context.states.has(differentiated) && !context.known.has(token.text);
    if (isUnknown && (/_(.)\1$/.test(token.text) || /∂|\\partial/.test(context.source.text))) {
      throw context.error(token, 'partial differential equations are not supported', ONLY_ODES);
    }
    if (
      token.text === 'Delta' &&
      next &&
      context.states.has(next.text) &&
      !context.known.has('Delta') &&
      /∂|\\partial/.test(context.source.text)
    ) {
      throw context.error(spanOf([token, next]), 'partial differential equations are not supported', ONLY_ODES);
    }
  }
}

const SUPERSCRIPT_LABEL = /^(?:0|max|min|in|out|on|off|eff|tot|crit|opt)$/;

/** A chemostat's `S^0` is no power, and a PDF's `10−3` and `e−kx` have lost theirs. */
function checkPowers(tokens: readonly Token[], context: TypedText): void {
  const isBareMinus = (at: number): boolean =>
    context.source.text[tokens[at]?.start] === '−' && touch(tokens[at - 1], tokens[at]) && touch(tokens[at], tokens[at + 1]);
  for (const [at, token] of tokens.entries()) {
    if (token.kind === 'name' && isSign(tokens[at + 1], '^') && tokens[at + 2] && token.text !== 'e') {
      const isBraced = opens(tokens[at + 2]);
      const close = isBraced ? tokens.slice(at + 2, at + 8).findIndex(closes) + at + 2 : at + 2;
      const script = isBraced ? tokens.slice(at + 3, close) : [tokens[close]];
      const label = script.map(({ text }) => text).join('');
      if (!SUPERSCRIPT_LABEL.test(label) || context.known.has(label)) continue;
      const span = spanOf([token, tokens[close]]);
      const cure = `If it is a name, write it with a subscript, as ${token.text}_${label}.`;
      if (context.dialect === 'latex' && context.states.size > 0) throw context.ambiguous(span, 'a power', 'one name', cure);
      context.warn(span, `${context.quote(span)} is read as a power. ${cure}`);
    } else if (token.text === '10' && isSign(tokens[at - 1], '*') && isBareMinus(at + 1) && isWhole(tokens[at + 2])) {
      throw context.ambiguous(spanOf(tokens.slice(at, at + 3)), `10^-${tokens[at + 2].text}`, `10 - ${tokens[at + 2].text}`);
    } else if (token.text === 'e' && !context.known.has('e') && isBareMinus(at + 1) && context.source.text.includes(' = ')) {
      context.warn(token, 'e is read as a parameter; if a power was lowered in copying, write exp(...)');
    }
  }
}

/** The tokens of a formula, ready for the parser. */
export function prepared(tokens: readonly Token[], scope: Scope, context: TypedText): Token[] {
  refuseDerivatives(tokens, context);
  checkPowers(tokens, context);
  return splitWords(withArgumentsAtNames(tokens, context), scope.used, context);
}
