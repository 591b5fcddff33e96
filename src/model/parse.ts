// Single formulas, inequalities and names, typed in any notation: in a spec, on the command line or in a call.
import { ZERO } from '../expression/build.js';
import { type Expression, type Inequality, type Relation, symbolsOf } from '../expression/tree.js';
import { InputError, type Place, type Warning } from '../support/errors.js';
import { negation, productOf, quotient, sumOf } from './calls.js';
import { SizeGuard } from './limits.js';
import type { Model, SpecNode } from './model.js';
import { hasOddRoot, plainRoots } from './odd-roots.js';
import { type Source, type TextSpan, cleanText, placeIn } from './source.js';
import { TypedText } from './typed/context.js';
import type { Scope } from './typed/cursor.js';
import { type Dialect, detectDialect } from './typed/dialect.js';
import { type TypedSystem, readSystem } from './typed/equations.js';
import { prepared, scopeOf } from './typed/formula.js';
import { letterJoiner } from './typed/letters.js';
import { assembleNames } from './typed/names.js';
import { Parser } from './typed/parser.js';
import { scan } from './typed/scan.js';
import { RELATIONS, type Token, isEquals, isSign, isTightComma, splitOutside } from './typed/token.js';

/** Text on its own, or a piece of a spec or of a file, whose errors then point into that file. */
export type Typed = string | SpecNode | Source;

export interface ParseOptions {
  /** Its states, time, parameters and definitions are the known names. */
  readonly model?: Pick<Model, 'time' | 'states' | 'parameters' | 'definitions'> & Partial<Pick<Model, 'real' | 'scenarios'>>;
  /** Further known names. */
  readonly names?: Iterable<string>;
  /** Receives notes on how the text was read. */
  readonly warnings?: Warning[];
}

function sourceOf(input: Typed): Source {
  if (typeof input === 'string') return { text: cleanText(input) };
  if (!('kind' in input) || input.kind === 'text') return input;
  const cure = 'Put quotes around a formula that begins with [ or {.';
  throw new InputError(`a formula is needed here, not a ${input.kind === 'list' ? 'list' : 'set of pairs'}`, {
    place: input.place,
    cure,
  });
}

/** The tokens of one typed text, and the means to parse any run of them. */
class Reading {
  readonly context: TypedText;
  readonly tokens: Token[];
  readonly scope: Scope;
  readonly whole: TextSpan;
  private readonly model: ParseOptions['model'];

  constructor(input: Typed, { model, names = [], warnings }: ParseOptions) {
    const source = sourceOf(input);
    const context = new TypedText(source, detectDialect(source), names, warnings);
    context.time = model?.time ?? context.time;
    for (const state of model?.states ?? []) context.states.add(state);
    for (const { name } of model?.definitions ?? []) context.definitions.add(name);
    for (const name of [...context.states, ...context.definitions, ...(model?.parameters ?? [])]) context.known.add(name);
    const pieces = scan(source, context.dialect, context.known).filter(
      ({ kind, text }) => kind !== 'break' || /^(?:end|colon|and)$/.test(text),
    );
    while (pieces.at(-1)?.kind === 'break' || isSign(pieces.at(-1), ',', ';')) pieces.pop();
    this.tokens = assembleNames(letterJoiner(pieces, context, true)(pieces), context);
    this.context = context;
    this.model = model;
    this.scope = { ...scopeOf([this.tokens], context), starsAreStates: true };
    this.whole = { start: 0, end: source.text.length };
  }

  parse(tokens: readonly Token[], plusMinus?: Scope['plusMinus'], anchor = this.whole): Expression {
    const { context, scope } = this;
    const formula = new Parser(prepared(tokens, scope, context), context, { ...scope, plusMinus }, anchor).whole();
    new SizeGuard().check(formula, () => placeIn(context.source, this.whole));
    return this.model?.real && hasOddRoot([formula]) ? plainRoots(this.model)(formula) : formula;
  }
}

export function parseExpression(input: Typed, options: ParseOptions = {}): Expression {
  const reading = new Reading(input, options);
  return reading.parse(reading.tokens);
}

/** A polynomial or other expression that may also be written as an equation: `a = b` gives a - b, and `a = 0` gives a. */
export function parseVanishing(input: Typed, options: ParseOptions = {}): Expression {
  const reading = new Reading(input, options);
  const { tokens } = reading;
  const [left, right, third] = splitOutside(tokens, (at) => isEquals(tokens[at]));
  if (!right || third) return reading.parse(tokens);
  const [first, second] = [reading.parse(left), reading.parse(right)];
  return second.kind === 'number' && second.value.isZero ? first : sumOf([first, negation(second)]);
}

/** A chain such as `0 < a < 1` gives two inequalities, and so does `a > 0 and b > 0`. */
export function parseInequalities(input: Typed, options: ParseOptions = {}): Inequality[] {
  const reading = new Reading(input, options);
  const { tokens, context } = reading;
  const isAnd = (at: number): boolean => tokens[at].text === 'and' || (isSign(tokens[at], ',', ';') && !isTightComma(tokens, at));
  const chains = splitOutside(tokens, isAnd).filter((chain, i) => chain.length > 0 || i === 0);
  return chains.flatMap((chain) => {
    const relations: Token[] = [];
    const sides = splitOutside(chain, (at) => RELATIONS.has(chain[at].text) && relations.push(chain[at]) > 0);
    const stray = chain.find((token) => token.text === 'or') ?? (relations.length === 0 ? chain.find(isEquals) : undefined);
    if (stray?.text === 'or')
      throw context.error(stray, '"or" is not supported: all the inequalities of a list must hold together');
    if (relations.length === 0)
      throw context.error(stray ?? reading.whole, 'an inequality is needed here', 'Use <, <=, >, >= or !=.');
    const formulas = sides.map((side, i) => reading.parse(side, undefined, relations[Math.max(0, i - 1)]));
    return relations.map(({ text }, i) => ({ left: formulas[i], relation: text as Relation, right: formulas[i + 1] }));
  });
}

/** `real + imaginary*i`. Figures keep their text. */
export interface ComplexExpression {
  readonly real: Expression;
  readonly imaginary?: Expression;
}

const UNIT = '#i';

/** The terms without the imaginary unit, and the coefficients of those with it. Undefined where it occurs in another way. */
function splitComplex(node: Expression): [Expression[], Expression[]] | undefined {
  const hasUnit = (part: Expression): boolean => symbolsOf(part).has(UNIT);
  const each = (inner: Expression, wrap: (term: Expression) => Expression): ReturnType<typeof splitComplex> =>
    splitComplex(inner)?.map((terms) => (terms.length > 0 ? [wrap(sumOf(terms))] : [])) as ReturnType<typeof splitComplex>;
  if (!hasUnit(node)) return [[node], []];
  if (node.kind === 'symbol') return [[], [productOf([])]];
  if (node.kind === 'negation') return each(node.operand, negation);
  if (node.kind === 'quotient' && !hasUnit(node.denominator))
    return each(node.numerator, (top) => quotient(top, node.denominator));
  if (node.kind === 'product') {
    const [inner, second] = node.factors.filter(hasUnit);
    const others = node.factors.filter((factor) => factor !== inner);
    return second ? undefined : each(inner, (part) => productOf(inner.kind === 'symbol' ? others : [...others, part]));
  }
  const parts = node.kind === 'sum' ? node.terms.map(splitComplex) : [undefined];
  return parts.includes(undefined) ? undefined : (
      [parts.flatMap((part) => part?.[0] ?? []), parts.flatMap((part) => part?.[1] ?? [])]
    );
}

/**
 * One complex value, or with `±` two. The unit is `i`, `j` or `I` where the model has no such name,
 * and in any case an `i` or `j` that ends a decimal figure, as in `0.4i`.
 */
export function parseComplex(input: Typed, options: ParseOptions = {}): ComplexExpression[] {
  const reading = new Reading(input, options);
  const { context } = reading;
  const tokens = reading.tokens.map((token, at, all): Token => {
    const endsFigure =
      all[at - 1]?.kind === 'number' &&
      all[at - 1].end === token.start &&
      /\d[.,]\d+$/.test(context.source.text.slice(0, token.start));
    const isUnit =
      token.kind === 'name' &&
      /^[ijI]$/.test(token.text) &&
      (!context.known.has(token.text) || (endsFigure && token.text !== 'I'));
    return isUnit ? { ...token, text: UNIT } : token;
  });
  // In `i 0.4` and `i(2)` the unit is a factor.
  const spaced = tokens.flatMap((token, at) =>
    token.text === UNIT && (tokens[at + 1]?.kind === 'number' || isSign(tokens[at + 1], '(')) ?
      [token, { ...token, kind: 'sign', text: '*' } as const]
    : [token],
  );
  const signs = tokens.some((token) => isSign(token, '±', '∓')) ? (['+', '-'] as const) : (['+'] as const);
  return signs.map((sign) => {
    const parts = splitComplex(reading.parse(spaced, sign));
    if (!parts)
      throw context.error(reading.whole, 'the imaginary unit may only be a factor of a term', 'Write the value as a + b*i.');
    const [real, imaginary] = parts;
    return { real: real.length > 0 ? sumOf(real) : ZERO, ...(imaginary.length > 0 && { imaginary: sumOf(imaginary) }) };
  });
}

/** Equations given as a list, or as pairs `dx/dt: ...`, as one text in which each keeps its line and column. */
function blockOf(input: Typed): Source {
  if (typeof input === 'string' || !('kind' in input) || input.kind === 'text') return sourceOf(input);
  const pieces =
    input.kind === 'list' ?
      input.items.map((item) => ({ place: item.place, text: sourceOf(item).text }))
    : input.entries.map(({ key, place, value }) => ({ place, text: `${key}= ${sourceOf(value).text}` }));
  let [text, line] = ['', 1];
  for (const { place, text: equation } of pieces) {
    text += place.line > line ? '\n'.repeat(place.line - line) + ' '.repeat((place.column ?? 1) - 1) : ' ';
    text += `${equation.trim().replaceAll('\n', ' ')};`;
    line = Math.max(line, place.line);
  }
  return { text, file: input.place.file };
}

/** A block of equations on its own, such as those of a rescaled model. */
export function parseEquations(input: Typed, { names = [], warnings = [] }: Omit<ParseOptions, 'model'> = {}): TypedSystem {
  return readSystem(blockOf(input), names, warnings);
}

function nameIn(text: string, dialect: Dialect, known: Iterable<string>): string | undefined {
  try {
    const context = new TypedText({ text }, dialect, known);
    const tokens = assembleNames(
      scan({ text }, dialect, context.known).filter(({ kind }) => kind !== 'break'),
      context,
    );
    const isWord = dialect === 'plain' && tokens.length > 1 && tokens.every(({ style }) => style === 'letter');
    return isWord || (tokens.length === 1 && tokens[0].kind === 'name') ? tokens.map((token) => token.text).join('') : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The ASCII form of one name. `known` tells `\varphi` from `\phi` where a model has both. */
export function parseName(text: string, place?: Place, known: Iterable<string> = []): string {
  const name = /^[A-Za-z]+\d*$/.test(text) ? text : (nameIn(text, 'plain', known) ?? nameIn(text, 'latex', known));
  if (name !== undefined) return name;
  const cure =
    /[=:]/.test(text) ?
      'Write name: value, with a space after the colon.'
    : 'A name is a letter or a word, perhaps with a subscript: K, beta, c1, S_h.';
  throw new InputError(`"${text.slice(0, 60)}" is not a name`, { place, cure });
}
