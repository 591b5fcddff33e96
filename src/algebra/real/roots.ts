// Real roots as exact numbers. Over the rationals the polynomial is factored, so that each root gets its minimal
// polynomial. Over other numbers nothing is factored: repeated roots are divided out, and Sturm's theorem separates the rest.
import type { Budget } from '../../support/budget.js';
import { Interval } from '../interval.js';
import { Rational } from '../rational.js';
import { type Dense, clearDenominators, degreeOf } from '../univariate/dense.js';
import { factorUnivariate } from '../univariate/factor.js';
import { isolateRealRoots, rootBoundExponent, signChanges } from '../univariate/isolate.js';
import { type RealPolynomial, differentiateReal, divideReal, evaluateReal, sturmSequence, trimReal } from './polynomial.js';
import { Real } from './real.js';
import { IsolatedRoot } from './root.js';

/** The real roots of an irreducible polynomial over the integers. */
function rootsOfIrreducible(f: Dense, budget: Budget, nonNegative: boolean): Real[] {
  if (f.length === 2) return nonNegative && f[0] * f[1] > 0n ? [] : [Real.of(Rational.of(-f[0], f[1]))];
  const polynomial = f.map(Real.of);
  return isolateRealRoots(f, budget, nonNegative).map((interval) => Real.root(new IsolatedRoot(polynomial, interval, f)));
}

/** Bisection by Sturm's theorem. */
function rootsBySturm(f: RealPolynomial, budget: Budget, nonNegative: boolean): Real[] {
  const without = (factor: RealPolynomial) => realRoots(divideReal(f, factor, budget).quotient, budget, nonNegative);
  if (f[0].sign(budget) === 0) return [Real.ZERO, ...without([Real.ZERO, Real.ONE]).filter((root) => root.sign(budget) !== 0)];
  const sequence = sturmSequence(f, differentiateReal(f), budget);
  if (sequence.at(-1)!.length > 1) return without(sequence.at(-1)!);
  const sizes = f.map((c) => (c.sign(budget) === 0 ? -Infinity : c.approximate(4, budget).magnitude));
  const bound = rootBoundExponent(sizes.slice(0, -1), sizes[degreeOf(f)] - 1);
  const pending = [new Interval(0n, 1n, bound), ...(nonNegative ? [] : [new Interval(-1n, 0n, bound)])];
  const found: Real[] = [];
  for (let interval = pending.pop(); interval; interval = pending.pop()) {
    const ends = interval.bounds().map(Real.of);
    const signs = ends.map((end) => sequence.map((g) => evaluateReal(g, end).sign(budget)));
    const hit = ends.find((_, i) => signs[i][0] === 0);
    if (hit) return [hit, ...without([hit.negate(), Real.ONE])];
    const count = signChanges(signs[0]) - signChanges(signs[1]);
    const { low, high, exponent } = interval;
    if (count === 1) found.push(Real.root(new IsolatedRoot(f, interval)));
    if (count > 1)
      pending.push(new Interval(low + high, 2n * high, exponent - 1), new Interval(2n * low, low + high, exponent - 1));
  }
  return found;
}

/** The distinct real roots of a non-zero polynomial, in no particular order. */
export function realRoots(polynomial: RealPolynomial, budget: Budget, nonNegative = false): Real[] {
  const f = trimReal(polynomial, budget);
  if (f.length <= 1) return [];
  if (f.length === 2) return [f[0].negate().divide(f[1])].filter((root) => !nonNegative || root.sign(budget) >= 0);
  if (!f.every((c) => c.rational)) return rootsBySturm(f, budget, nonNegative);
  const factors = factorUnivariate(clearDenominators(f.map((c) => c.rational!)), budget);
  return factors.flatMap(({ factor }) => rootsOfIrreducible(factor, budget, nonNegative));
}

/** The non-negative root of order k of a non-negative number. */
export function radical(value: Real, k: number, budget: Budget): Real {
  return realRoots([value.negate(), ...Array.from({ length: k - 1 }, () => Real.ZERO), Real.ONE], budget, true)[0];
}
