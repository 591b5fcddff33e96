// A model read as flows between compartments. Each equation is multiplied out into gains and losses, and two terms are
// one flow where they depend on the states in the same way. That is told from their values at a few seeded points, so it
// does not matter how they are spelled. Only choices rest on this, such as what counts as a new infection, and no proof.
import { divide, negate, product, substitute } from '../expression/build.js';
import { termsOf } from '../expression/compact.js';
import { evaluate } from '../expression/evaluate.js';
import { additiveTerms } from '../expression/terms.js';
import { type Expression, folding, symbolsOf } from '../expression/tree.js';
import { seededRandom } from '../support/random.js';
import { type Model, expandDefinitions } from './model.js';

/** An expression that would give more terms stays in one piece. */
const MOST_TERMS = 400;
const POINTS = 3;
/** Values lie between these and three times these: so small that 1 - p - q and N - I - R are positive. */
const [LEAST_PARAMETER, LEAST_STATE] = [0.06, 0.001];
const TOLERANCE = 1e-11;

export type Compartments = Pick<Model, 'states' | 'parameters' | 'equations' | 'definitions'>;

/** One gain or loss. States are given by their places. */
export interface FlowTerm {
  /** The state in whose equation it stands. */
  readonly row: number;
  readonly isGain: boolean;
  /** At the seeded points, without the sign. */
  readonly sizes: readonly number[];
  /** It vanishes with any one of these. */
  readonly needs: readonly number[];
  /** Those, and the states of a total that it vanishes with, as 1 - exp(-I - A) does. */
  readonly drivers: readonly number[];
  readonly parameters: readonly string[];
  /**
   * A factor that is left of a total when these states, its own among them, are taken away. N - I - R is a count, and
   * 1 - I/K is none.
   */
  readonly remainder?: { readonly states: readonly number[]; readonly isCount: boolean };
}

export const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= TOLERANCE * Math.abs(a);

/** Whether they differ by a factor that is free of the states. */
export const isAlike = (a: FlowTerm, b: FlowTerm): boolean =>
  a.drivers.join() === b.drivers.join() && a.sizes.every((size, k) => isClose(size / a.sizes[0], b.sizes[k] / b.sizes[0]));

/** Whether they are equal but for the sign. */
export const isEqual = (a: FlowTerm, b: FlowTerm): boolean => isAlike(a, b) && isClose(a.sizes[0], b.sizes[0]);

/** Whether the rate of a gain is that of a loss which is alike to it, times further parameters. */
export const isShareOf = (gain: FlowTerm, loss: FlowTerm): boolean =>
  !loss.isGain && loss.parameters.length > 0 && loss.parameters.every((name) => gain.parameters.includes(name));

export const netOf = (terms: readonly FlowTerm[]): number =>
  terms.reduce((total, { isGain, sizes }) => total + (isGain ? sizes[0] : -sizes[0]), 0);

const termCount = folding<number>((node, counts) =>
  node.kind === 'sum' ? counts.reduce((a, b) => a + b)
  : node.kind === 'product' ? counts.reduce((a, b) => a * b)
  : node.kind === 'negation' || node.kind === 'quotient' ? counts[0]
  : 1,
);

/** As `additiveTerms`, with the numerators of quotients taken apart too. */
export function multipliedOut(expression: Expression, opens: (bracket: Expression) => boolean): Expression[] {
  const apart = (term: Expression): Expression[] => {
    if (term.kind === 'negation') return apart(term.operand).map(negate);
    if (term.kind !== 'quotient' || (term.numerator.kind === 'sum' && !opens(term.numerator))) return [term];
    return multipliedOut(term.numerator, opens).map((part) => divide(part, term.denominator));
  };
  if (termCount(expression) > MOST_TERMS) return [expression];
  return additiveTerms(expression, opens).flatMap((term) => {
    const joined = product([term]);
    const pieces = additiveTerms(joined, opens).flatMap(apart);
    return pieces.length > 1 ? pieces : [term];
  });
}

function factorsOf(term: Expression): readonly Expression[] {
  if (term.kind === 'negation') return factorsOf(term.operand);
  if (term.kind === 'quotient') return factorsOf(term.numerator);
  return term.kind === 'product' ? term.factors.flatMap(factorsOf) : [term];
}

export class Flows {
  /** The terms of each state's equation. */
  readonly rows: readonly (readonly FlowTerm[])[];
  private readonly points: readonly ReadonlyMap<string, number>[];
  private readonly definitions: ReadonlyMap<string, Expression>;

  constructor(readonly model: Compartments) {
    const random = seededRandom(1);
    const drawn = (names: readonly string[], least: number): [string, number][] =>
      names.map((name) => [name, least * (1 + 2 * random())]);
    const parameters = drawn(model.parameters, LEAST_PARAMETER);
    this.points = Array.from({ length: POINTS }, () => new Map([...parameters, ...drawn(model.states, LEAST_STATE)]));
    this.definitions = expandDefinitions(model.definitions);
    this.rows = model.equations.map((equation, row) => this.termsIn(equation, row));
  }

  /** The terms of a piece of an equation. */
  termsIn(piece: Expression, row: number): FlowTerm[] {
    const mayOpen = (bracket: Expression): boolean => !this.cancelsAtZero(bracket);
    return multipliedOut(this.writtenOut(piece), (bracket) => mayOpen(bracket) && !this.remainderOf(bracket, row))
      .flatMap((term) => (this.driving(term).length > 1 ? [term] : multipliedOut(term, mayOpen)))
      .flatMap((term) => this.described(term, row) ?? []);
  }

  /** The same, with remainders multiplied out too. */
  plainTermsIn(piece: Expression, row: number): FlowTerm[] {
    return multipliedOut(this.writtenOut(piece), (bracket) => !this.cancelsAtZero(bracket)).flatMap(
      (term) => this.described(term, row) ?? [],
    );
  }

  hasInflow(state: number): boolean {
    return this.rows[state].some(({ isGain, drivers }) => isGain && drivers.length === 0);
  }

  /** The terms of an equation that are alike to this one. */
  alike(term: FlowTerm, row: number): FlowTerm[] {
    return this.rows[row].filter((other) => isAlike(term, other));
  }

  /** The states that a gain is drawn from: it needs them, and they lose the like of it. */
  sourcesOf(gain: FlowTerm): number[] {
    return gain.needs.filter((state) => state !== gain.row && netOf(this.alike(gain, state)) < 0);
  }

  writtenOut(expression: Expression): Expression {
    return this.definitions.size > 0 ? substitute(expression, this.definitions) : expression;
  }

  /** With just those definitions written out that depend on the states. */
  withVaryingDefinitions(expression: Expression): Expression {
    return substitute(expression, new Map([...this.definitions].filter(([, value]) => this.statesIn(value).length > 0)));
  }

  statesIn(expression: Expression | readonly Expression[]): number[] {
    const names = symbolsOf(expression);
    return [...this.model.states.keys()].filter((state) => names.has(this.model.states[state]));
  }

  /** Whether the bracket is a total of states, or what is left of one, and has these among them. */
  isTotalOf(bracket: Expression, members: readonly number[]): boolean {
    const states = this.remainderOf(bracket, members[0])?.states;
    const isPlain = termsOf(bracket).every((term) => term.kind === 'symbol' && this.statesIn(term).length > 0);
    return members.every((state) => (states ?? (isPlain ? this.statesIn(bracket) : [])).includes(state));
  }

  private driving(term: Expression): Expression[] {
    return factorsOf(term).filter((factor) => this.statesIn(factor).length > 0);
  }

  private without(expression: Expression, zeros: readonly number[]): number {
    return evaluate(expression, new Map([...this.points[0], ...zeros.map((state) => [this.model.states[state], 0] as const)]));
  }

  /** The terms of 1 - exp(-I) mean nothing apart. */
  private cancelsAtZero(bracket: Expression): boolean {
    const states = this.statesIn(bracket);
    return this.without(bracket, states) === 0 && termsOf(bracket).some((term) => this.without(term, states) !== 0);
  }

  private remainderOf(bracket: Expression, row: number): FlowTerm['remainder'] {
    const states = this.statesIn(bracket);
    if (bracket.kind !== 'sum' || !states.includes(row)) return undefined;
    const total = this.without(bracket, states);
    const taken = this.points.map((point) => states.reduce((all, state) => all + point.get(this.model.states[state])!, 0));
    const weight = (total - this.without(bracket, [])) / taken[0];
    const isEven = this.points.every((point, k) => isClose(total, evaluate(bracket, point) + weight * taken[k]));
    const isOneTotal = bracket.terms.filter((term) => this.statesIn(term).length === 0).length === 1;
    if (!isOneTotal || !isEven || total <= 0 || weight <= 0) return undefined;
    return { states, isCount: isClose(total, this.without(bracket, []) + taken[0]) };
  }

  private described(term: Expression, row: number): FlowTerm | undefined {
    const values = this.points.map((point) => evaluate(term, point));
    if (!values.every((value) => Number.isFinite(value) && value !== 0)) return undefined;
    const factors = this.driving(term);
    const mentioned = this.statesIn(factors);
    const needs = mentioned.filter((state) => this.without(term, [state]) === 0);
    const others = mentioned.filter((state) => !needs.includes(state));
    const names = symbolsOf(term);
    return {
      row,
      isGain: values[0] > 0,
      sizes: values.map(Math.abs),
      needs,
      drivers: this.without(term, others) === 0 ? mentioned : needs,
      parameters: this.model.parameters.filter((name) => names.has(name)),
      remainder: factors.map((factor) => this.remainderOf(factor, row)).find(Boolean),
    };
  }
}
