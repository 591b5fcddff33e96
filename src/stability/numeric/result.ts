import type { Complex } from '../../algebra/real/complex-roots.js';
import type { ContinuumShape, ExactPoint } from '../../equilibria/numeric/points.js';
import type { Expression } from '../../expression/tree.js';
import type { Range } from '../../numerics/interval.js';
import { NO_LINEARISATION, type Stability, stabilityOf } from '../eigenvalue-types.js';

export interface NumericEquilibrium extends Stability {
  readonly point: Readonly<Record<string, number>>;
  /** Stability against disturbances that keep the conserved quantities, where some were given. */
  readonly withinConserved?: Stability;
  /** Present where the list was found in exact arithmetic. */
  readonly exact?: ExactPoint;
  /** Present where it was found with intervals: bounds on each state. */
  readonly bounds?: ReadonlyMap<string, Range>;
}

/** Infinitely many equilibria. */
export interface Continuum extends ContinuumShape {
  readonly example: NumericEquilibrium;
}

export interface EquilibriumList {
  /** Whether it is proved that there are no others, and that every type is right. */
  readonly certified: boolean;
  /** Present where intervals prove that there are no others, even if a type is left to floating point. */
  readonly enclosed?: true;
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
