// The equilibria that are found at given values, before anything is asked about their stability.
import type { Rational } from '../../algebra/rational.js';
import type { Real } from '../../algebra/real/real.js';
import type { Expression } from '../../expression/tree.js';
import type { FloatingRoot } from '../../numerics/newton.js';

/**
 * Exact answers at an equilibrium, for expressions in states, parameters and definitions. They are undefined where the
 * expression has no value there, is not algebraic, or takes too much work.
 */
export interface ExactPoint {
  sign(expression: Expression): -1 | 0 | 1 | undefined;
  /** Bounds that agree in `bits` binary digits (100 by default). They are equal where the value is known to be rational. */
  enclose(expression: Expression, bits?: number): readonly [Rational, Rational] | undefined;
}

interface FoundPoint {
  readonly coordinates: readonly number[];
  /** Whether it may be the edge of a continuum. It is not if the Jacobian is regular there, which is cheaper to learn. */
  mayTouchContinuum(): boolean;
}

export interface CertifiedPoint extends FoundPoint {
  readonly exact: ExactPoint;
  /** For expressions in the states alone. It spends the budget under which the point was found. */
  readonly valueOf: (expression: Expression) => Real | undefined;
}

export interface SearchedPoint extends FoundPoint {
  readonly root: FloatingRoot;
  /** 0 for what is lost in rounding, and NaN for what has no value. */
  readonly signOf: (expression: Expression) => number;
  /** For a point that rounding leaves loose: the same, with 0 for all that may be a pole's divisor. */
  readonly looseSignOf?: (expression: Expression) => number;
}

export interface ContinuumShape {
  /** Unknown from a search. */
  readonly dimension?: number;
  /** States in terms of those that are left out. From a search, only the zeros. */
  readonly formulas: Readonly<Record<string, Expression>>;
  /** Expressions in the states left out that vanish on it. */
  readonly equations: readonly Expression[];
  /** Whether every point of the domain that satisfies the formulas and equations is an equilibrium. */
  readonly described: boolean;
}

export interface FoundPoints<Point> {
  readonly points: readonly Point[];
  readonly continua: readonly (ContinuumShape & { readonly example: Point })[];
}
