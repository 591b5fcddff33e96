import type { Rational } from '../../algebra/rational.js';
import type { Complex } from '../../algebra/real/complex-roots.js';
import type { HalfPlanes } from '../../algebra/real/location.js';
import type { Expression } from '../../expression/tree.js';

/** What the eigenvalues say. A `saddle` has real parts of both signs; `unstable` has some positive and the others zero. */
export type EquilibriumType =
  | 'stable node'
  | 'stable spiral'
  | 'unstable node'
  | 'unstable spiral'
  | 'saddle'
  | 'center'
  | 'unstable'
  | 'non-hyperbolic'
  | 'no linearisation';

/** How many eigenvalues lie where. From a search, `axis`, `zero` and `real` include those too close to tell. */
export interface EigenvalueCounts extends HalfPlanes {
  readonly zero: number;
  readonly real: number;
}

export interface Stability {
  /** By rising real part; null where there is no Jacobian. */
  readonly eigenvalues: readonly Complex[] | null;
  readonly counts: EigenvalueCounts | null;
  readonly type: EquilibriumType;
  /** null where the linearisation cannot tell. */
  readonly stable: boolean | null;
}

/**
 * Exact answers at an equilibrium, for expressions in states, parameters and definitions. They are undefined where the
 * expression has no value there, is not algebraic, or takes too much work.
 */
export interface ExactPoint {
  sign(expression: Expression): -1 | 0 | 1 | undefined;
  /** Bounds that agree in `bits` binary digits (100 by default). They are equal where the value is known to be rational. */
  enclose(expression: Expression, bits?: number): readonly [Rational, Rational] | undefined;
}

export interface NumericEquilibrium extends Stability {
  readonly point: Readonly<Record<string, number>>;
  /** Stability against disturbances that keep the conserved quantities, where some were given. */
  readonly withinConserved?: Stability;
  /** Present exactly where the list is certified. */
  readonly exact?: ExactPoint;
}

/** Infinitely many equilibria. */
export interface Continuum {
  readonly example: NumericEquilibrium;
  /** Unknown from a search. */
  readonly dimension?: number;
  /** States in terms of those that are left out. From a search, only the zeros. */
  readonly formulas: Readonly<Record<string, Expression>>;
  /** Expressions in the states left out that vanish on it. */
  readonly equations: readonly Expression[];
  /** Whether every point of the domain that satisfies the formulas and equations is an equilibrium. */
  readonly described: boolean;
}

export interface EquilibriumList {
  /** Whether it is proved that there are no others, and every type is decided exactly. */
  readonly certified: boolean;
  /** Why the list is not certified. */
  readonly reason?: string;
  /** Present where a divisor is zero at every point. */
  readonly dividesByZero?: true;
  /** Those that belong to no continuum, by rising coordinates. */
  readonly equilibria: readonly NumericEquilibrium[];
  readonly continua: readonly Continuum[];
}

export interface NumericResult extends EquilibriumList {
  readonly scenario: string;
  readonly states: readonly string[];
  /** Where conserved quantities and initial values are given: the equilibria that share their values. */
  readonly levelSet?: EquilibriumList & { readonly levels: readonly { readonly quantity: Expression; readonly value: number }[] };
}

const NO_LINEARISATION: Stability = { eigenvalues: null, counts: null, type: 'no linearisation', stable: null };

function typeOf({ left, axis, right, zero, real }: EigenvalueCounts): EquilibriumType {
  if (left > 0 && right > 0) return 'saddle';
  if (axis === 0) return `${right > 0 ? 'unstable' : 'stable'} ${real === left + right ? 'node' : 'spiral'}`;
  return (
    right > 0 ? 'unstable'
    : left === 0 && zero === 0 ? 'center'
    : 'non-hyperbolic'
  );
}

/** The verdict on eigenvalues whose parts are 0 exactly where they count as zero. */
export function stabilityOf(eigenvalues: readonly Complex[]): Stability {
  const count = (test: (z: Complex) => boolean): number => eigenvalues.filter(test).length;
  const counts = {
    left: count(([re]) => re < 0),
    axis: count(([re]) => re === 0),
    right: count(([re]) => re > 0),
    zero: count(([re, im]) => re === 0 && im === 0),
    real: count(([, im]) => im === 0),
  };
  return {
    eigenvalues,
    counts,
    type: typeOf(counts),
    stable:
      counts.right > 0 ? false
      : counts.axis > 0 ? null
      : true,
  };
}

/** An equilibrium with its verdicts. Each conserved quantity accounts for one of the eigenvalues nearest to zero. */
export function describeEquilibrium(
  { states, conserved }: { readonly states: readonly string[]; readonly conserved: number },
  coordinates: readonly number[],
  eigenvalues: readonly Complex[] | undefined,
): NumericEquilibrium {
  const point = Object.fromEntries(states.map((state, i) => [state, coordinates[i] + 0]));
  const judged = (dropped: number): Stability => {
    if (!eigenvalues) return NO_LINEARISATION;
    const bySize = [...eigenvalues.keys()].sort((i, j) => Math.hypot(...eigenvalues[i]) - Math.hypot(...eigenvalues[j]));
    return stabilityOf(eigenvalues.filter((_, i) => bySize.indexOf(i) >= dropped));
  };
  return { point, ...judged(0), ...(conserved > 0 && { withinConserved: judged(conserved) }) };
}
