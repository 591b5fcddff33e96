// A name before a bracket: a function, a state at a time, or a factor. Where that is open, it is refused.
import { ONE, call, symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import { nearestName } from '../../support/nearest.js';
import { type Callable, callableNames, describeArity, findCallable, logarithm, raised } from '../calls.js';
import { GREEK_NAMES, ONLY_ODES, UNSUPPORTED } from './alphabet.js';
import { Cursor } from './cursor.js';
import { END_GROUP, GROUP, type Token, closerOf, isSign, isTightComma, isWhole, spanOf, splitOutside, touch } from './token.js';

/** The rules of the grammar through which a call's arguments are read. */
interface Parser extends Cursor {
  condition(): Expression;
  factor(): Expression;
  exponent(from: number, isEuler: boolean): Expression;
  argument(oneDigit: boolean): Expression;
  deeper(cost: number, read: () => Expression): Expression;
}

/** These are never taken for parameters, unless they are declared as such. */
const CORE_FUNCTIONS = /^(?:exp|log|ln|log10|log2|sqrt|(?:a|arc)?(?:sin|cos|tan)h?|abs)$/;
const PERIODIC = /^(?:sin|cos|tan)$/;

/** The commas of the bracket at the cursor: whether they separate arguments, and whether one may be a decimal comma. */
function commasAt({ tokens, at: open }: Parser, callable: Callable): { separate: boolean; inDoubt: boolean } {
  const content = callable.most > 1 ? tokens.slice(open + 1, closerOf(tokens, open)) : [];
  const separate = callable.most > 1 && splitOutside(content, (at) => isSign(content[at], ';')).length === 1;
  return { separate, inDoubt: separate && splitOutside(content, (at) => isTightComma(content, at)).length > 1 };
}

function checkCount(parser: Parser, name: Token, callable: Callable, count: number, isInDoubt: boolean): void {
  const span = { start: name.start, end: parser.tokens[parser.at - 1].end };
  if (count > callable.least && isInDoubt) {
    throw parser.context.ambiguous(
      span,
      'a decimal comma',
      'a comma between arguments',
      'Write a decimal point, or a space after the comma.',
    );
  }
  if (count >= callable.least && count <= callable.most) return;
  const cure = name.text === 'log' ? 'For another base b, write log(x)/log(b).' : undefined;
  throw parser.context.error(span, `${name.text} takes ${describeArity(callable)}, not ${count}`, cure);
}

function argumentsOf(parser: Parser, name: Token, callable: Callable): Expression[] {
  const commas = commasAt(parser, callable);
  parser.enter(commas.separate);
  const args = [parser.condition()];
  while (parser.take(',', ';')) args.push(parser.condition());
  checkCount(parser, name, callable, parser.leave(args).length, commas.inDoubt);
  return args;
}

/** The argument in `\sin x` or `\cos 2\pi t`. Anything longer may or may not belong to it. */
function bareArgument(parser: Parser, from: number, name: Token): Expression {
  const { context } = parser;
  const first = parser.at;
  if (!parser.atFactor) throw context.error(name, `the function ${name.text} has no argument`, `Write ${name.text}(...).`);
  const continues = (): boolean =>
    parser.atFactor && parser.token?.kind !== 'function' && !CORE_FUNCTIONS.test(parser.token?.text ?? '');
  const factors = [parser.deeper(3, () => parser.factor())];
  const second = parser.at;
  while (continues()) factors.push(parser.deeper(3, () => parser.factor()));
  const last = factors[factors.length - 1];
  const isPhase = PERIODIC.test(name.text) && last.kind === 'symbol' && last.name === context.time;
  const isMultiple = factors.length === 2 && factors[0].kind === 'number' && last.kind === 'symbol' && PERIODIC.test(name.text);
  const isDivided = parser.take('/') !== undefined;
  if (!isDivided && (factors.length === 1 || isPhase || isMultiple))
    return factors.length > 1 ? { kind: 'product', factors } : last;
  if (isDivided) parser.factor();
  const [head, rest] = [parser.quote(first, second), parser.quote(second)];
  throw context.ambiguous(parser.since(from), `${name.text}(${parser.quote(first)})`, `${name.text}(${head}) ${rest}`);
}

/** Mathematica puts the base of a logarithm first, and x before y. */
const MATHEMATICA_CALLS = new Map<string, Callable>([
  ['Log', { least: 1, most: 2, apply: ([first, second]) => (second ? logarithm(second, first) : call('log', first)) }],
  ['ArcTan', { least: 1, most: 2, apply: ([first, second]) => (second ? call('atan2', second, first) : call('atan', first)) }],
]);

function builtInCall(parser: Parser, name: Token, callable: Callable): Expression {
  const { context, tokens } = parser;
  const from = parser.at - 1;
  const base = name.text === 'log' && parser.take('_') ? parser.argument(false) : undefined;
  const power = parser.take('^') && (isSign(parser.token, '-') ? parser.exponent(from, false) : parser.argument(false));
  if (power?.kind === 'negation')
    throw context.ambiguous(parser.since(from), `the inverse function of ${name.text}`, `1/${name.text}(...)`);
  if (power && name.text === 'exp' && !parser.atFactor)
    throw context.error(parser.since(from), 'exp takes no exponent', 'Write exp(...).');
  // \max{(a, b)}
  const isWrapped = isSign(parser.token, GROUP) && isSign(tokens[parser.at + 1], '(', '[', '{');
  const unwraps = isWrapped && isSign(tokens[closerOf(tokens, parser.at + 1) + 1], END_GROUP);
  let value: Expression;
  if (unwraps) parser.enter();
  if (isSign(parser.token, '(', '[', '{', GROUP)) value = callable.apply(argumentsOf(parser, name, callable));
  else if (callable.least === 1) value = callable.apply([bareArgument(parser, from, name)]);
  else throw context.error(name, `${name.text} takes ${describeArity(callable)} in brackets`);
  if (unwraps) parser.leave(value);
  if (base && value.kind === 'call') value = logarithm(value.args[0], base);
  return power ? raised(value, power) : value;
}

function findBuiltIn(parser: Parser, name: Token): Callable | undefined {
  const special = parser.context.dialect === 'mathematica' ? MATHEMATICA_CALLS.get(name.text) : undefined;
  const callable = special ?? (name.text.length > 1 ? findCallable(name.text) : undefined);
  if (!callable || name.kind === 'function') return callable;
  if (parser.context.known.has(name.text)) return isSign(parser.token, '(') && touch(name, parser.token) ? callable : undefined;
  const isApplied = parser.context.dialect === 'mathematica' ? isSign(parser.token, '[') : isSign(parser.token, '(', '[', '{');
  return isApplied || CORE_FUNCTIONS.test(name.text) ? callable : undefined;
}

function unknownFunction(parser: Parser, name: Token, content: readonly Token[]): never {
  const { context } = parser;
  const what = UNSUPPORTED.get(name.text);
  if (what) throw context.error(name, `${what} not supported`, ONLY_ODES);
  const nearest = name.text.length > 2 ? nearestName(name.text, callableNames()) : undefined;
  const inner = context.quote(spanOf(content));
  const cure =
    nearest ?
      `Did you mean ${nearest}? For a product, write ${name.text}*(${inner}).`
    : `Define it on a line of its own, ${name.text}(${inner}) = ..., or for a product write ${name.text}*(${inner}).`;
  throw context.error(name, `${name.text} is used as a function, but none is defined`, cure);
}

/** Whether the bracket after a name only says what it depends on, as in `x(t)`. Throws unless it is that or a factor. */
function isDependence(parser: Parser, name: Token, content: readonly Token[], bracket: Token): boolean {
  const { context, scope } = parser;
  const { text } = name;
  const isState = context.states.has(text);
  const varies = isState || context.definitions.has(text);
  const span = spanOf([name, parser.tokens[parser.at + content.length + 1]]);
  const isTime = (piece: readonly Token[]): boolean => piece.length === 1 && piece[0].text === context.time;
  if (isTime(content)) {
    if (varies) return true;
    throw context.error(
      span,
      `${text}(${context.time}) depends on time, but has no equation or definition`,
      `Add a line ${text} = ..., or write ${text} for a constant. Noise is not supported.`,
    );
  }
  const terms = splitOutside(content, (at) => isSign(content[at], '+', '-'));
  const hasTime = terms.length === 1 && splitOutside(content, (at) => content[at].text === context.time).length > 1;
  if (varies && (terms.some(isTime) || (hasTime && !content.some(({ kind }) => kind === 'function')))) {
    throw context.error(
      span,
      `${context.quote(span)} is a value at another time, and delays are not supported`,
      `${ONLY_ODES} For a product, write ${text}*(${context.quote(spanOf(content))}).`,
    );
  }
  const args = splitOutside(content, (at) => isSign(content[at], ',', ';') && !isTightComma(content, at));
  const areVariables = args.every(
    (arg) => arg.length > 0 && (arg.length === 1 || isTime(arg.slice(2, -1))) && (context.states.has(arg[0].text) || isTime(arg)),
  );
  if (context.definitions.has(text) && areVariables) return true;
  if (isState && args.length > 1 && args.some(isTime))
    throw context.error(span, 'partial differential equations are not supported', ONLY_ODES);
  const isTight = touch(name, bracket) || context.dialect === 'latex';
  const isForeign =
    context.dialect === 'mathematica' ? bracket.text === '[' : context.dialect === 'maple' && touch(name, bracket);
  const isStranger = !context.known.has(text) && !scope.used.has(text);
  if (isTight && content.length === 1 && isWhole(content[0])) {
    throw context.ambiguous(
      span,
      `${text} times ${content[0].text}`,
      `${text} at ${content[0].text}`,
      'Write * for a product, and x1 for an index.',
    );
  }
  if (isForeign || args.length > 1) unknownFunction(parser, name, content);
  if (!isStranger || !isTight) return false;
  const isWord = /^[A-Za-z]{3,}$/.test(text) && !GREEK_NAMES.has(text);
  if (areVariables || UNSUPPORTED.has(text) || (isWord && nearestName(text, callableNames())))
    unknownFunction(parser, name, content);
  if (isWord || text === 'Gamma' || text === 'tg')
    context.warn(name, `${text}(...) is read as the parameter ${text} times the bracket`);
  return false;
}

/** A state with a subscript that nothing declares may be a delayed value, or a power that was lowered in copying. */
function checkSubscript(parser: Parser, name: Token): void {
  const { context } = parser;
  const undelayed = name.text.replace(/_tau\d?$/, '');
  if (!context.known.has(name.text) && context.states.has(undelayed)) {
    throw context.ambiguous(
      name,
      `${undelayed} after a delay, which is not supported,`,
      'a parameter',
      'Give a parameter a value, or another name.',
    );
  }
  if (name.style !== 'letter' || !/^[A-Za-z][2-9]$/.test(name.text) || context.known.has(name.text)) return;
  if (!context.states.has(name.text[0]) || !/^.\d$/u.test(context.quote(name))) return;
  throw context.ambiguous(name, `the power ${name.text[0]}^${name.text[1]}`, `the name ${name.text[0]}_${name.text[1]}`);
}

/** Reads the name at the cursor, and where `withBracket` also the arguments that belong to it. */
export function readName(parser: Parser, withBracket: boolean): Expression {
  const { context, scope, tokens } = parser;
  let name = tokens[parser.at++];
  const bound = scope.bound?.get(name.text);
  const defined = bound ? undefined : scope.findFunction?.(name);
  const bracket = withBracket && isSign(parser.token, '(', '[') ? parser.token : undefined;
  if (defined && bracket && (bracket.text === '(' || context.dialect === 'mathematica')) {
    const args = argumentsOf(parser, name, defined);
    return defined.shorthand(args) ?? defined.apply(args);
  }
  if (defined && !context.definitions.has(name.text)) throw context.error(name, `the function ${name.text} needs its arguments`);
  const builtIn = bound ? undefined : findBuiltIn(parser, name);
  if (builtIn) return builtInCall(parser, name, builtIn);
  checkSubscript(parser, name);
  // x^* is the state x at an equilibrium, unless it has been given another meaning.
  const unstarred = name.text.replace(/_star$/, '');
  if (scope.starsAreStates && !context.known.has(name.text) && context.states.has(unstarred)) name = { ...name, text: unstarred };
  const close = bracket ? closerOf(tokens, parser.at) : -1;
  if (bracket && close > parser.at + 1 && isDependence(parser, name, tokens.slice(parser.at + 1, close), bracket))
    parser.at = close + 1;
  if (name.text === 'E' && context.dialect === 'mathematica' && !context.known.has('E') && !bound) return call('exp', ONE);
  return bound ?? symbol(name.text);
}
