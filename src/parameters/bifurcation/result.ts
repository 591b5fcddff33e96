import type { Expression } from '../../expression/tree.js';
import type { Warning } from '../../support/errors.js';
import type { Level } from '../sweep/variation.js';

export type StateValues = Readonly<Record<string, number>>;

type Criticality = 'supercritical' | 'subcritical' | 'degenerate';

/** What happens at a point. */
export type EventKind =
  | { readonly type: 'fold' | 'pitchfork' }
  /** `backward`: the branch that enters the domain here is unstable, and lies on the side where the other is stable. */
  | { readonly type: 'transcritical'; readonly direction?: 'forward' | 'backward' }
  /** `frequency` is angular. `lyapunov` is the first Lyapunov coefficient for an eigenvector of length 1, where it exists. */
  | { readonly type: 'hopf'; readonly frequency: number; readonly criticality: Criticality; readonly lyapunov: number | null };

export interface Located {
  /** Of the parameter. */
  readonly value: number;
  readonly point: StateValues;
}

/** `formula` gives `value` in terms of the other parameters. */
export type BifurcationEvent<Formula = Expression> = EventKind & Located & { readonly formula?: Formula };

/** A point where something changes, but in none of the four ways that have a name here. */
export interface SpecialPoint extends Located {
  readonly reason: string;
}

export interface BranchPoint extends Located {
  /** null at an event, and where the linearisation cannot tell. */
  readonly stable: boolean | null;
}

export interface Branch {
  /** The states that are 0 all along it. */
  readonly zero: readonly string[];
  /** Whether it is a loop: an isola. */
  readonly closed: boolean;
  /** In their order along it. */
  readonly points: readonly BranchPoint[];
}

/** A stable periodic orbit. */
export interface Cycle {
  readonly value: number;
  readonly period: number;
  readonly least: StateValues;
  readonly greatest: StateValues;
}

export interface Bifurcations<Formula = Expression> {
  readonly parameter: string;
  readonly from: number;
  readonly to: number;
  readonly logarithmic: boolean;
  readonly scenario: string;
  readonly states: readonly string[];
  /** Whether exact arithmetic has proved that the range holds no further event. */
  readonly certified: boolean;
  /** Why it has not. */
  readonly reason?: string;
  /** By rising value. */
  readonly events: readonly BifurcationEvent<Formula>[];
  readonly special: readonly SpecialPoint[];
  readonly branches: readonly Branch[];
  /** Families of stable cycles, each by rising value. They come from simulation, and are never certified. */
  readonly cycles: readonly (readonly Cycle[])[];
  /** Conserved quantities, which are held at the level of the initial values. */
  readonly levels: readonly Record<keyof Level, Formula>[];
  readonly warnings: readonly Warning[];
}
