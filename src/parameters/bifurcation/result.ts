import type { Expression } from '../../expression/tree.js';
import type { Warning } from '../../support/errors.js';
import type { Level } from '../sweep/variation.js';
import type { Degeneracy, SpecialName } from './special.js';

export type StateValues = Readonly<Record<string, number>>;

type Criticality = 'supercritical' | 'subcritical' | 'degenerate';

/** Why a Hopf point has no first Lyapunov coefficient: a rate has no third derivative, or other eigenvalues interfere. */
export type HopfObstacle = 'not-smooth' | 'resonance';

export interface HopfKind {
  readonly type: 'hopf';
  /** Angular. */
  readonly frequency: number;
  /** `degenerate` means that it is not determined. */
  readonly criticality: Criticality;
  /** The first Lyapunov coefficient for an eigenvector of length 1, where it exists. */
  readonly lyapunov: number | null;
  readonly obstacle?: HopfObstacle;
  /** How many of the other eigenvalues have a positive real part. */
  readonly growing: number;
}

/** What happens at a point. */
export type EventKind = (
  | { readonly type: 'fold' | 'pitchfork' }
  /** `backward`: the branch that enters the domain here is unstable, and lies on the side where the other is stable. */
  | { readonly type: 'transcritical'; readonly direction?: 'forward' | 'backward' }
  | HopfKind
) & { readonly degeneracy?: Degeneracy };

export interface Located {
  /** Of the parameter. */
  readonly value: number;
  readonly point: StateValues;
}

/** `formula` gives `value` in terms of the other parameters. */
export type BifurcationEvent<Formula = Expression> = EventKind & Located & { readonly formula?: Formula };

/** A point where something changes in none of the four ways of an event, or where an event is degenerate. */
export interface SpecialPoint extends Located {
  readonly name: SpecialName;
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
