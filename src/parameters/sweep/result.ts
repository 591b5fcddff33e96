import type { Expression } from '../../expression/tree.js';
import type { RunOutcome } from '../../simulate/outcome.js';
import type { EquilibriumType } from '../../stability/eigenvalue-types.js';
import type { Warning } from '../../support/errors.js';
import type { Axis } from './axes.js';

/** `point` is in the order of the states. */
export interface SweptEquilibrium {
  readonly point: readonly number[];
  /** For a `continuum`, the point is one example of infinitely many. */
  readonly type: EquilibriumType | 'continuum';
  /** null where the linearisation cannot tell. */
  readonly stable: boolean | null;
  /** The largest real part of an eigenvalue; null where there is no Jacobian. */
  readonly maxReal: number | null;
}

export interface EquilibriaAt {
  /** In the order of the axes. */
  readonly values: readonly number[];
  /** Whether it is proved that there are no others, and that their types are as given. */
  readonly certified: boolean;
  /** By rising coordinates. */
  readonly equilibria: readonly SweptEquilibrium[];
}

/** The lists are in the order of the states, and are empty where the run failed. */
export interface RunAt {
  readonly values: readonly number[];
  readonly final: readonly number[];
  /** Over the last part of the run. */
  readonly least: readonly number[];
  readonly greatest: readonly number[];
  readonly outcome: RunOutcome['kind'];
  readonly message?: string;
  /** Why a run that finished may be wrong. */
  readonly warning?: string;
}

/** All of a sweep but its points. */
interface SweepHead<Formula> {
  readonly scenario: string;
  readonly axes: readonly Pick<Axis, 'name' | 'spacing' | 'count'>[];
  readonly states: readonly string[];
  /** Conserved quantities, which are held at the level of the initial values. */
  readonly levels: readonly Readonly<Record<'quantity' | 'level', Formula>>[];
  readonly warnings: readonly Warning[];
}

/** The points are in the order of the grid, with the last axis changing fastest. */
export type SweepData<Formula = Expression> =
  | (SweepHead<Formula> & { readonly kind: 'equilibria'; readonly points: readonly EquilibriaAt[] })
  | (SweepHead<Formula> & { readonly kind: 'runs'; readonly until: number; readonly points: readonly RunAt[] });
