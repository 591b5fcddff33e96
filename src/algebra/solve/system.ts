import type { Budget } from '../../support/budget.js';
import type { Arithmetic } from '../arithmetic.js';
import type { Polynomial } from '../polynomial.js';
import { type RealPolynomial, evaluateReal } from '../real/polynomial.js';
import { Real } from '../real/real.js';

/** Values by variable. A variable without one leaves a gap. */
export type RealPoint = readonly Real[];

/** Equations and inequalities over the reals. */
export interface PolynomialSystem {
  readonly variables: readonly number[];
  readonly equations: readonly Polynomial[];
  readonly nonZero: readonly Polynomial[];
  /** Each entry lists the factors of a product that may not be negative. */
  readonly nonNegative: readonly (readonly Polynomial[])[];
}

/** variable = top/bottom. */
export interface Substitution {
  readonly variable: number;
  readonly top: Polynomial;
  readonly bottom: Polynomial;
}

/** Infinitely many solutions: wherever `equations` and the system's inequalities hold, and the rest follows by substitution. */
export interface SolutionFamily {
  readonly dimension: number;
  readonly equations: readonly Polynomial[];
  /** Each may mention the variables of those before it. */
  readonly substitutions: readonly Substitution[];
}

/** One solution; with a family, it is an example of its members. */
export interface Solution {
  readonly point: RealPoint;
  readonly family?: SolutionFamily;
}

/** `isZero` only spares work: it misses a zero whose sign was never asked for. */
export function reals(budget: Budget): Arithmetic<Real> {
  const charged = (result: Real): Real => {
    budget.spend(result.cost);
    return result;
  };
  return {
    zero: Real.ZERO,
    one: Real.ONE,
    add: (a, b) => charged(a.add(b)),
    subtract: (a, b) => charged(a.subtract(b)),
    multiply: (a, b) => charged(a.multiply(b)),
    isZero: (a) => a.rational?.isZero === true,
  };
}

export function withValue(point: RealPoint, variable: number, value: Real): RealPoint {
  const extended = point.slice();
  extended[variable] = value;
  return extended;
}

export function valueAt(p: Polynomial, point: RealPoint): Real {
  if (p.isConstant) return Real.of(p.leadingCoefficient);
  return evaluateReal(specialise(p, p.variables[0], point), point[p.variables[0]]);
}

/** The polynomial in one variable that remains when the others take their values. */
export const specialise = (p: Polynomial, variable: number, point: RealPoint): RealPolynomial =>
  p.coefficientsIn(variable).map((c) => valueAt(c, point));

export const signAt = (p: Polynomial, point: RealPoint, budget: Budget): number => valueAt(p, point).sign(budget);

export const signOfProduct = (factors: readonly Polynomial[], point: RealPoint, budget: Budget): number =>
  factors.reduce((sign, p) => sign * signAt(p, point, budget), 1);

/** Whether a solution of the system satisfies the family's description. */
export function liesOn({ equations, substitutions }: SolutionFamily, point: RealPoint, budget: Budget): boolean {
  const follows = ({ variable, top, bottom }: Substitution): boolean => {
    const divisor = valueAt(bottom, point);
    return divisor.sign(budget) !== 0 && divisor.multiply(point[variable]).subtract(valueAt(top, point)).sign(budget) === 0;
  };
  return substitutions.every(follows) && equations.every((p) => signAt(p, point, budget) === 0);
}
