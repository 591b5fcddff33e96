// Eliminating one variable from nonlinear equations. Resultants with the equation of least degree give conditions on the
// other variables that are necessary but not sufficient, so lifting keeps only the values that are common roots.
import type { Budget } from '../../support/budget.js';
import { Interval } from '../interval.js';
import { Polynomial } from '../polynomial.js';
import { type RealPolynomial, differentiateReal, evaluateReal, trimReal } from '../real/polynomial.js';
import type { Real } from '../real/real.js';
import { realRoots } from '../real/roots.js';
import { exactQuotient, leadingIn, pseudoRemainder } from '../resultant.js';
import { type RealPoint, specialise } from './system.js';

const BITS = 256;

/** A variable eliminated by resultants. */
export interface Projection {
  readonly variable: number;
  /** Equations without the variable that every solution satisfies. */
  readonly equations: readonly Polynomial[];
  /** The variable's values over a solution of `equations`, or undefined where any value will do. */
  lift(point: RealPoint, nonNegative: boolean): Real[] | undefined;
}

/** Whether two roots of f are one. They are where f is monotonic between them, which spares exact arithmetic. */
function sameRoot(f: RealPolynomial, a: Real, b: Real, budget: Budget): boolean {
  const gap = b.subtract(a);
  const hull = a.enclose(BITS, budget).add(gap.enclose(BITS, budget).multiply(new Interval(0n, 1n, 0), BITS), BITS);
  const slopes = differentiateReal(f).map((c) => c.enclose(BITS, budget));
  return slopes.reduceRight((sum, c) => sum.multiply(hull, BITS).add(c, BITS)).sign !== 0 || gap.sign(budget) === 0;
}

/**
 * The end of the subresultant sequence of coprime f and g, with f of no higher degree (Brown). `resultant` vanishes wherever
 * they have a common root. `divisor` comes just before it, and is their gcd there if neither it nor f loses its degree.
 */
function endOfSequence(
  f: Polynomial,
  g: Polynomial,
  variable: number,
  budget: Budget,
): Record<'divisor' | 'resultant', Polynomial> {
  let [previous, divisor, lead, principal] = [g, f, Polynomial.ONE, Polynomial.ONE];
  for (;;) {
    const drop = previous.degree(variable) - divisor.degree(variable);
    const known = lead.multiply(principal.power(drop, budget), budget);
    const next = exactQuotient(pseudoRemainder(previous, divisor, variable, budget), known, budget);
    lead = leadingIn(divisor, variable);
    principal = exactQuotient(lead.power(drop, budget).multiply(principal, budget), principal.power(drop, budget), budget);
    if (next.degree(variable) === 0) {
      const degree = divisor.degree(variable);
      return { divisor, resultant: exactQuotient(next.power(degree, budget), principal.power(degree - 1, budget), budget) };
    }
    [previous, divisor] = [divisor, next];
  }
}

/** Eliminates the variable that costs least from distinct irreducible equations. */
export function eliminate(equations: readonly Polynomial[], budget: Budget): Projection {
  const containing = (v: number) =>
    equations.filter((p) => p.degree(v) > 0).sort((p, q) => p.degree(v) - q.degree(v) || p.length - q.length);
  const cost = (v: number): number => {
    const [pivot, ...others] = containing(v);
    return others.reduce((total, p) => total + p.degree(v) * pivot.degree(v) * Math.log2(p.length * pivot.length), 0);
  };
  const variable = [...new Set(equations.flatMap((p) => p.variables))].reduce((best, v) => (cost(v) < cost(best) ? v : best));
  const [pivot, ...others] = containing(variable);
  const chains = others.map((p) => endOfSequence(pivot, p, variable, budget));

  const lift: Projection['lift'] = (point, nonNegative) => {
    const over = (p: Polynomial) => trimReal(specialise(p, variable, point), budget);
    const [f, divisors] = [over(pivot), chains.map(({ divisor }) => over(divisor))];
    const keepDegrees =
      f.length > pivot.degree(variable) && chains.every(({ divisor }, i) => divisors[i].length > divisor.degree(variable));
    if (chains.length > 0 && keepDegrees) {
      const [roots, ...rest] = divisors.map((divisor) => realRoots(divisor, budget, nonNegative));
      return roots.filter((root) => rest.every((some) => some.some((other) => sameRoot(f, root, other, budget))));
    }
    const required = [f, ...others.map(over)].filter((g) => g.length > 0);
    if (required.length === 0) return undefined;
    const simplest = [...required, ...divisors].reduce((best, g) => (g.length > 0 && g.length < best.length ? g : best));
    const isCommon = (root: Real) => required.every((g) => g === simplest || evaluateReal(g, root).sign(budget) === 0);
    return realRoots(simplest, budget, nonNegative).filter(isCommon);
  };
  return {
    variable,
    equations: [...equations.filter((p) => p.degree(variable) === 0), ...chains.map(({ resultant }) => resultant)],
    lift,
  };
}
