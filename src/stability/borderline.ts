// What solutions do near an equilibrium whose largest real part is exactly 0, where a short exact argument tells.
//
// - On a straight line that solutions cannot leave, the first derivative of the rate that is not 0 says on which sides they
//   move away. With one free state that is the whole story. If the rate vanishes on it, it is a line of equilibria.
// - With a single zero eigenvalue and null vectors v and w, the flow on the centre manifold is u' = a*u^2/2 + ..., where
//   a = v·D²f(w, w)/(v·w) (Carr, Applications of Centre Manifold Theory, 1981). It leaves on the side where u has the sign of a.
// - A flow that keeps a volume attracts no open set (Liouville). In the plane it is Hamiltonian, so a linear center is a true one.
//
// Only the sides that lie in the domain count.
import { type Matrix, leadingMinors } from '../algebra/matrix.js';
import { unlessStuck } from '../expression/attempt.js';
import { ONE, ZERO, negate, symbol } from '../expression/build.js';
import { derivative, differentiator } from '../expression/derivative.js';
import { Ring } from '../expression/ring.js';
import type { Expression } from '../expression/tree.js';
import type { Model } from '../model/model.js';
import { TREES, minus, over, plus, replacer, times } from '../prove/atoms.js';
import type { Sign } from '../prove/point.js';
import type { Budget } from '../support/budget.js';
import { WORK } from '../support/tuning.js';
import { type ConservedSet, dotProduct, restricted } from './conserved-set.js';
import type { EigenvalueCounts } from './eigenvalue-types.js';

const HIGHEST_ORDER = 7;
/** Of the matrices whose null vectors are written as cofactors. */
const LARGEST_ORDER = 10;
const ALONG = '#u';
const SIDES = [1, -1] as const;

/** What is not known is left out. */
export interface Fate {
  /** Whether it is asymptotically stable within the domain. */
  readonly attracts?: boolean;
  /** Whether it is unstable in Lyapunov's sense. */
  readonly repels?: boolean;
  readonly by?: 'higher terms' | 'continuum' | 'closed orbits' | 'volume';
}

/** One equilibrium, or all of a family, around which the rates are smooth. */
export interface BorderlineSite {
  readonly model: Model;
  readonly rates: readonly Expression[];
  readonly jacobian: Matrix<Expression>;
  readonly set: ConservedSet;
  /** The names that have a formula there. */
  readonly values: ReadonlyMap<string, Expression>;
  /** Undefined where it is not known. */
  readonly sign: (expression: Expression) => Sign | undefined;
  readonly budget: Budget;
}

export const REPELS: Fate = { attracts: false, repels: true, by: 'higher terms' };
export const ATTRACTS: Fate = { attracts: true, repels: false, by: 'higher terms' };

const atStart = (expression: Expression): Expression => replacer(new Map([[ALONG, ZERO]]))(expression);

function isIdentity({ budget, values }: BorderlineSite, gap: Expression, given = values): boolean {
  return (
    unlessStuck(() => new Ring([], { budget: budget.part(WORK.claims.borderline) }).fraction(replacer(given)(gap)).isZero) ===
    true
  );
}

/** The free states' rates on the line with this direction in the free states, and the sides of it that are in the domain. */
function lineAlong({ model, rates, set, sign }: BorderlineSite, direction: readonly Expression[]) {
  const steps = model.states.map((_, i) =>
    dotProduct(
      set.tangents.map((tangent) => tangent[i]),
      direction,
    ),
  );
  const moved = replacer(new Map(model.states.map((state, i) => [state, plus(symbol(state), times(symbol(ALONG), steps[i]))])));
  const inwards = model.states.flatMap((state, i) => {
    const position = model.real.has(state) ? 1 : sign(symbol(state));
    return position === 1 ? [] : [position === 0 ? sign(steps[i]) : undefined];
  });
  return {
    rates: set.free.map((i) => moved(rates[i])),
    sides: inwards.includes(undefined) ? [] : SIDES.filter((side) => !inwards.includes(-side as Sign)),
  };
}

function onInvariantLine(site: BorderlineSite, direction: readonly Expression[]): Fate | undefined {
  const { rates, sides } = lineAlong(site, direction);
  const lead = direction.findIndex((step) => site.sign(step));
  const isParallel = (rate: Expression, j: number): boolean =>
    j === lead || isIdentity(site, minus(times(rate, direction[lead]), times(rates[lead], direction[j])));
  if (sides.length === 0 || !rates.every(isParallel)) return undefined;
  if (isIdentity(site, rates[lead])) return { attracts: false, by: 'continuum', ...(rates.length === 1 && { repels: false }) };
  const slopeOf = differentiator(ALONG);
  let term = rates[lead];
  for (let order = 1; order <= HIGHEST_ORDER; order++) {
    term = slopeOf(term);
    const sign = site.sign(times(atStart(term), direction[lead]));
    if (sign === undefined) return undefined;
    if (sign === 0) continue;
    if (sides.some((side) => sign * side ** (order + 1) > 0)) return REPELS;
    return rates.length === 1 ? ATTRACTS : undefined;
  }
  return undefined;
}

/** For a simple zero eigenvalue: a row and a column of the cofactors that are not 0. */
function nullVectors(site: BorderlineSite): { left: Expression[]; right: Expression[] } | undefined {
  const matrix = restricted(site.set, site.jacobian);
  if (matrix.length > LARGEST_ORDER) return undefined;
  const cofactor = (i: number, j: number): Expression => {
    const rest = matrix.toSpliced(i, 1).map((row) => row.toSpliced(j, 1));
    const minor = leadingMinors(TREES, rest)(rest.length);
    return (i + j) % 2 === 0 ? minor : negate(minor);
  };
  const k = matrix.findIndex((_, i) => site.sign(cofactor(i, i)));
  return k < 0 ? undefined : { left: matrix.map((_, i) => cofactor(i, k)), right: matrix.map((_, j) => cofactor(k, j)) };
}

function onCentreManifold(site: BorderlineSite): Fate | undefined {
  const vectors = nullVectors(site);
  if (!vectors) return undefined;
  const { left, right } = vectors;
  const { rates, sides } = lineAlong(site, right);
  const bend = atStart(derivative(derivative(dotProduct(left, rates), ALONG), ALONG));
  const leaving = site.sign(times(bend, dotProduct(left, right)));
  return sides.some((side) => side === leaving) ? REPELS : onInvariantLine(site, right);
}

/** Volume is measured in the states, or in their logarithms as for Lotka and Volterra's models. */
function keepsVolume(site: BorderlineSite): boolean {
  const { model, rates, jacobian, values, sign } = site;
  const parameters = new Map([...values].filter(([name]) => !model.states.includes(name)));
  const isInside = (state: string): boolean => sign(symbol(state)) === 1;
  const divergence = jacobian.map((row, i) => row[i]).reduce(plus);
  const inLogarithms = model.states.reduce((total, state, i) => minus(total, over(rates[i], symbol(state))), divergence);
  return (
    (model.states.every((state) => model.real.has(state) || isInside(state)) && isIdentity(site, divergence, parameters)) ||
    (model.states.every(isInside) && isIdentity(site, inLogarithms, parameters))
  );
}

/** `counts` are those of the eigenvalues within the conserved set. None of them grows. */
export function borderlineFate(site: BorderlineSite, { axis, zero }: Pick<EigenvalueCounts, 'axis' | 'zero'>): Fate {
  const { free } = site.set;
  const axes = zero > 0 ? free.map((j) => free.map((i) => (i === j ? ONE : ZERO))) : [];
  const fates = [
    ...(axis === 1 && free.length > 1 ? [onCentreManifold(site)] : []),
    ...axes.map((direction) => onInvariantLine(site, direction)),
  ];
  const known = fates.find((fate) => fate?.repels) ?? fates.find(Boolean);
  if (known || !keepsVolume(site)) return known ?? {};
  return free.length === 2 && zero === 0 ?
      { attracts: false, repels: false, by: 'closed orbits' }
    : { attracts: false, by: 'volume' };
}
