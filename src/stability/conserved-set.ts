// The set on which a model's conserved sums keep their values, in the coordinates of the states that stay free on it.
import { Fraction } from '../algebra/fraction.js';
import { type Matrix, rowReduce } from '../algebra/matrix.js';
import { conservationLaws } from '../equilibria/symbolic/linear-laws.js';
import { SymbolicSystem } from '../equilibria/symbolic/system.js';
import { unlessStuck } from '../expression/attempt.js';
import { ONE, ZERO, isZero, multiply, negate, sum, symbol } from '../expression/build.js';
import type { Expression } from '../expression/tree.js';
import type { Model } from '../model/model.js';
import { mentionsAny, plus, times } from '../prove/atoms.js';
import type { Budget } from '../support/budget.js';

export interface ConservedSet {
  readonly sums: readonly Expression[];
  /** The states that are coordinates on the set. Each sum fixes one of the others. */
  readonly free: readonly number[];
  /** For each free state, how all states move along the set when it rises by 1. */
  readonly tangents: Matrix<Expression>;
}

/** The set of a model that conserves nothing. */
export function wholeSpace({ states }: Model): ConservedSet {
  const free = [...states.keys()];
  return { sums: [], free, tangents: free.map((j) => free.map((i) => (i === j ? ONE : ZERO))) };
}

function solvedFor(system: SymbolicSystem, laws: Matrix<Fraction>, order: readonly number[]): ConservedSet | undefined {
  const { ring, model, states } = system;
  const reduced = rowReduce(
    laws.map((law) => order.map((j) => law[j])),
    ring.budget,
  );
  if (!reduced.rows.flat().every(({ poles }) => poles.every(({ base }) => ring.isPositive(base)))) return undefined;
  const written = (weight: Fraction): Expression => (weight.isZero ? ZERO : ring.expression(weight));
  const fixed = new Map(reduced.pivots.map((pivot, k) => [order[pivot], reduced.rows[k]]));
  const free = states.filter((j) => !fixed.has(j));
  const slope = (i: number, j: number): Expression => {
    const weight = fixed.get(i)?.[order.indexOf(j)];
    return (
      i === j ? ONE
      : !weight || weight.isZero ? ZERO
      : negate(written(weight))
    );
  };
  return {
    sums: laws.map((law) => sum(law.map((weight, j) => multiply(written(weight), symbol(model.states[j]))))),
    free,
    tangents: free.map((j) => states.map((i) => slope(i, j))),
  };
}

/**
 * The states in `kept` stay free if they can. Undefined where a limit was reached, or where every choice of coordinates
 * divides by something that may be 0.
 */
export function conservedSetOf(model: Model, kept: readonly string[], budget: Budget): ConservedSet | undefined {
  return unlessStuck(() => {
    const system = new SymbolicSystem(model, budget);
    const { ring, groups, states } = system;
    const inParameters = (weight: Fraction): Fraction =>
      groups.reduceRight((f, { variable, value }) => ring.substitute(f, variable, value), weight);
    const laws = conservationLaws(system)
      .map((law) => law.map(inParameters))
      .filter((law) => !law.some((weight) => mentionsAny(ring.expression(weight), [model.time])));
    if (laws.length === 0) return wholeSpace(model);
    const rank = (j: number): number => Number(kept.includes(model.states[j]));
    const order = states.toSorted((i, j) => rank(i) - rank(j));
    for (const first of order.keys()) {
      const set = solvedFor(system, laws, [...order.slice(first), ...order.slice(0, first)]);
      if (set) return set;
    }
    return undefined;
  });
}

export const dotProduct = (a: readonly Expression[], b: readonly Expression[]): Expression =>
  a.reduce((total, entry, k) => (isZero(entry) || isZero(b[k]) ? total : plus(total, times(entry, b[k]))), ZERO);

/** The Jacobian of the flow on the set. It has the same eigenvalues, but for one 0 for each sum. */
export const restricted = ({ sums, free, tangents }: ConservedSet, jacobian: Matrix<Expression>): Matrix<Expression> =>
  sums.length === 0 ? jacobian : free.map((i) => tangents.map((tangent) => dotProduct(jacobian[i], tangent)));
