// Cylindrical algebraic decomposition with Lazard's projection (McCallum, Parusiński and Paunescu, 2019).
// Projection drops one variable at a time, keeping the polynomials at whose roots those above can meet, appear or escape.
// Lifting then cuts the line over each sample point at the roots, so every given polynomial has one sign on each cell.
import type { Budget } from '../../support/budget.js';
import { factor } from '../factor.js';
import type { Polynomial } from '../polynomial.js';
import { Rational } from '../rational.js';
import { Real } from '../real/real.js';
import { realRoots } from '../real/roots.js';
import { resultant } from '../resultant.js';
import { type PolynomialSystem, type RealPoint, signAt, signOfProduct, specialise, withValue } from './system.js';

export interface Cell {
  readonly point: RealPoint;
  readonly dimension: number;
}

/** For each variable, the irreducible polynomials in it and those before it whose roots bound the cells. */
function project(polynomials: readonly Polynomial[], variables: readonly number[], budget: Budget): Polynomial[][] {
  const levels = variables.map(() => new Map<string, Polynomial>());
  const add = (p: Polynomial): void => {
    for (const { base } of factor(p, budget).factors)
      levels[variables.findLastIndex((v) => base.degree(v) > 0)].set(base.key, base);
  };
  polynomials.forEach(add);
  for (let level = variables.length - 1; level > 0; level--) {
    const [variable, present] = [variables[level], [...levels[level].values()]];
    present.forEach((p, i) => {
      const coefficients = p.coefficientsIn(variable);
      [coefficients[0], coefficients[p.degree(variable)]].forEach(add);
      if (p.degree(variable) > 1) add(resultant(p, p.derivative(variable), variable, budget));
      for (const other of present.slice(0, i)) add(resultant(p, other, variable, budget));
    });
  }
  return levels.map((level) => [...level.values()]);
}

/** Lazard's evaluation: where p vanishes identically over the point, the first derivative that does not. */
function lazardDerivative(p: Polynomial, assigned: readonly number[], point: RealPoint, budget: Budget): Polynomial {
  const vanishes = (q: Polynomial, fixed: readonly number[]): boolean => {
    const free = q.variables.find((v) => !fixed.includes(v));
    return free === undefined ? signAt(q, point, budget) === 0 : q.coefficientsIn(free).every((c) => vanishes(c, fixed));
  };
  if (!vanishes(p, assigned)) return p;
  let rest = p;
  assigned.forEach((variable, i) => {
    while (vanishes(rest, assigned.slice(0, i + 1))) rest = rest.derivative(variable);
  });
  return rest;
}

/** A simple rational between two numbers; a missing one is infinite. */
function rationalBetween(low: Real | undefined, high: Real | undefined, budget: Budget): Real {
  if (!low) return high ? rationalBetween(high.negate(), undefined, budget).negate() : Real.ONE;
  for (let bits = 0; ; bits = 2 * bits + 1) {
    const scale = Rational.of(1n << BigInt(bits));
    const above = low.rational ?? low.approximate(bits + 64, budget).bounds()[1];
    const candidate = Real.of(Rational.of(above.multiply(scale).floor() + 1n).divide(scale));
    if (!high || high.subtract(candidate).sign(budget) > 0) return candidate;
  }
}

/** The distinct numbers in rising order, and a rational from each gap: before the first, between two, and after the last. */
export function partition(cuts: readonly Real[], budget: Budget): { roots: Real[]; gaps: Real[] } {
  const compare = (a: Real, b: Real): number => a.subtract(b).sign(budget);
  const roots = cuts
    .toSorted((a, b) => compare(a, b) || a.generators.length - b.generators.length)
    .filter((root, i, sorted) => i === 0 || compare(root, sorted[i - 1]) !== 0);
  return { roots, gaps: [...roots, undefined].map((root, i) => rationalBetween(roots[i - 1], root, budget)) };
}

/** One point from each of finitely many cells that together are the system's solutions. */
export function solutionCells(system: PolynomialSystem, budget: Budget): Cell[] {
  const { equations, nonZero, nonNegative } = system;
  const all = [...equations, ...nonZero, ...nonNegative.flat()];
  const weight = (v: number): number => all.reduce((total, p) => total + p.degree(v), 0);
  const variables = system.variables.toSorted((a, b) => weight(b) - weight(a));
  const levels = project(all, variables, budget);
  const lift = (level: number, cell: Cell): Cell[] => {
    budget.spend(50 + all.length * 10);
    const { point, dimension } = cell;
    const becomesKnown = (...some: Polynomial[]): boolean =>
      variables.findLastIndex((v) => some.some((p) => p.degree(v) > 0)) === level - 1;
    if (nonNegative.some((factors) => becomesKnown(...factors) && signOfProduct(factors, point, budget) < 0)) return [];
    if (equations.some((p) => becomesKnown(p) && signAt(p, point, budget) !== 0)) return [];
    if (nonZero.some((p) => becomesKnown(p) && signAt(p, point, budget) === 0)) return [];
    if (level === variables.length) return [cell];
    const [variable, assigned] = [variables[level], variables.slice(0, level)];
    const cuts = levels[level].flatMap((p) =>
      realRoots(specialise(lazardDerivative(p, assigned, point, budget), variable, point), budget),
    );
    const { roots, gaps } = partition(cuts, budget);
    return [
      ...gaps.flatMap((value) => lift(level + 1, { point: withValue(point, variable, value), dimension: dimension + 1 })),
      ...roots.flatMap((value) => lift(level + 1, { point: withValue(point, variable, value), dimension })),
    ];
  };
  return lift(0, { point: [], dimension: 0 });
}
