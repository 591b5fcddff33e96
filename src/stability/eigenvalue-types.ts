import type { Complex } from '../algebra/real/complex-roots.js';
import type { HalfPlanes } from '../algebra/real/location.js';
import type { Criterion } from './criteria/criterion.js';
import { CRITERIA } from './criteria/table.js';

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

export const NO_LINEARISATION: Stability = { eigenvalues: null, counts: null, type: 'no linearisation', stable: null };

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
export function stabilityOf(eigenvalues: readonly Complex[], criterion: Criterion = CRITERIA.ode): Stability {
  const count = (test: (z: Complex) => boolean): number => eigenvalues.filter(test).length;
  const counts = {
    left: count((z) => criterion.side(z) < 0),
    axis: count((z) => criterion.side(z) === 0),
    right: count((z) => criterion.side(z) > 0),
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
