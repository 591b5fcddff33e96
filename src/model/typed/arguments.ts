// In `x^2(t)` and MathType's `{{x}_{1}}(t)` the bracket says what the name depends on, and is no factor.
import { findCallable } from '../calls.js';
import type { TypedText } from './context.js';
import { END_GROUP, GROUP, type Token, closerOf, isSign, opens, spanOf } from './token.js';

const isFunction = (token: Token | undefined): boolean =>
  token !== undefined && token.text.length > 1 && token.kind !== 'sign' && findCallable(token.text) !== undefined;

/** Past the power and the braces that belong to the name at `at` alone. */
function endOfName(tokens: readonly Token[], at: number, varies: (token: Token) => boolean): { end: number; braces: number } {
  let [end, braces, hasPower] = [at + 1, 0, false];
  for (;;) {
    const exponent = tokens[end + 1];
    if (isSign(tokens[end], END_GROUP) && isSign(tokens[at - braces - 1], GROUP)) [end, braces] = [end + 1, braces + 1];
    else if (hasPower || !isSign(tokens[end], '^') || !exponent || varies(exponent)) return { end, braces };
    else [end, hasPower] = [(opens(exponent) ? closerOf(tokens, end + 1) : end + (isSign(exponent, '-') ? 2 : 1)) + 1, true];
  }
}

/** Moves each such bracket next to its name, and refuses a `(t)` that follows anything else. */
export function withArgumentsAtNames(given: readonly Token[], context: TypedText): Token[] {
  const tokens = [...given];
  const dropped = new Set<Token>();
  const varies = ({ text }: Token): boolean => context.states.has(text) || context.definitions.has(text);
  const isTimeAt = (open: number): boolean => isSign(tokens[open], '(') && tokens[open + 1]?.text === context.time;
  const isBareTimeAt = (open: number): boolean => isTimeAt(open) && isSign(tokens[open + 2], ')');
  for (let at = 0; at < tokens.length; at++) {
    const name = tokens[at];
    if (isBareTimeAt(at) && isSign(tokens[at - 1], ')', END_GROUP)) {
      const before = tokens.slice(Math.max(0, at - 10), at);
      if (before.some((token, i) => isFunction(token) && isSign(before[i + 1], '^', '_'))) continue;
      const cure = `Write ${context.time} without brackets for a factor, and otherwise put (${context.time}) after each name.`;
      throw context.ambiguous(spanOf(tokens.slice(at, at + 3)), 'a factor', 'the time at which a value is taken', cure);
    }
    if (name.kind !== 'name' || name.text === context.time) continue;
    if (isSign(tokens[at - 1], '^') && varies(name) && isBareTimeAt(at + 1))
      for (const token of tokens.slice(at + 1, at + 4)) dropped.add(token);
    const { end, braces } = endOfName(tokens, at, varies);
    if (end <= at + 1 || !isSign(tokens[end], '(') || (!varies(name) && (name.text === 'e' || isFunction(name)))) continue;
    const close = closerOf(tokens, end);
    if (close < 0) continue;
    const isScript = isSign(tokens[at - braces - 1], '^', '_');
    const isOperand = isScript || isSign(tokens[at - braces - 1], '\\sqrt') || (braces > 0 && isDenominator(tokens, at - braces));
    const isOfStates =
      end === at + braces + 1 &&
      !isSign(tokens[close + 1], '^') &&
      tokens.slice(end + 1, close).every((token, i) => (i % 2 ? isSign(token, ',') : context.states.has(token.text)));
    const belongs =
      isBareTimeAt(end) ? varies(name) || !isOperand : !isOperand && (isOfStates || (isTimeAt(end) && varies(name)));
    if (!belongs) continue;
    const moved = [...tokens.slice(end, close + 1), ...tokens.slice(at + 1, end)];
    for (const [i, token] of moved.entries()) tokens[at + 1 + i] = token;
  }
  return dropped.size > 0 ? tokens.filter((token) => !dropped.has(token)) : tokens;
}

/** Whether the group that opens here is the second argument of a `\frac`. */
function isDenominator(tokens: readonly Token[], open: number): boolean {
  let at = open - 1;
  for (let depth = 0; at > 0; at--) {
    depth += Number(isSign(tokens[at], END_GROUP)) - Number(isSign(tokens[at], GROUP));
    if (depth <= 0) break;
  }
  return isSign(tokens[at - 1], '\\frac') && !isSign(tokens[open - 1], GROUP);
}
