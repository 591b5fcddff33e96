// What the symbolic analysis finds. Formulas may mention states, which then stand for the equilibrium's coordinates,
// the model's definitions, and the names in a `where` list.
import type { Count, Exclusion, Existence, Invariance, Root } from '../equilibria/findings.js';
import type { Definition, Expression, Inequality } from '../expression/tree.js';
import type { Linearisation, Reproduction } from '../stability/findings.js';
import type { Insight } from '../stability/interior/findings.js';
import type { ThresholdFindings } from '../stability/thresholds/findings.js';

export interface SymbolicAnalysis {
  readonly families: readonly Family[];
  readonly excluded: readonly Exclusion[];
  /** Linear combinations of the states that never change. */
  readonly conserved: readonly Expression[];
  readonly invariance: Invariance;
  readonly reproduction?: Reproduction;
  readonly thresholds?: ThresholdFindings;
  /** The states on which no rate depends, where one of them alone rules out equilibria. */
  readonly counters: readonly string[];
  readonly incomplete: readonly Shortfall[];
}

/** What a limit cut short, or the audit took away. */
export type Shortfall =
  | { readonly kind: 'states'; readonly most: number }
  | { readonly kind: 'expansion' }
  /** `step` is as the progress shows it. */
  | { readonly kind: 'step'; readonly step: string }
  | { readonly kind: 'patterns'; readonly examined: number }
  | { readonly kind: 'families'; readonly names: readonly string[] }
  | { readonly kind: 'numbers'; readonly limit: string }
  | ({ readonly kind: 'fault' } & Fault);

/** A statement that the numerical analysis contradicted, and that is therefore withheld. */
export interface Fault {
  readonly about: 'point' | 'count' | 'insight' | 'stability' | 'list' | 'reproduction' | 'conservation' | 'threshold';
  readonly family?: string;
  /** The parameters at which it showed. */
  readonly values: ReadonlyMap<string, number>;
}

/** The equilibria that one set of formulas gives, for parameters in general position. */
export interface Family {
  readonly name: string;
  /** Absent where none of these fits, as for states that may be negative. */
  readonly role?: 'disease-free' | 'trivial' | 'endemic' | 'boundary' | 'interior' | 'positive';
  /** One formula per state. A root or a free coordinate stands as its state's name. */
  readonly point: readonly Expression[];
  /** The states that take any admissible value along a continuum. */
  readonly free: readonly string[];
  readonly roots: readonly Root[];
  /** A conjunction that holds exactly where the point is in the domain. */
  readonly exists: readonly Inequality[];
  readonly existence: Existence;
  /** Absent where no bound is known, as for a continuum. */
  readonly count?: Count;
  readonly where: readonly Definition[];
  /** Either this or `gap` is present. */
  readonly linearisation?: Linearisation;
  /** What is known beyond the criterion, where stability depends on the parameters. */
  readonly insight?: Insight;
  /** Why there is no linearisation. `unsolved`: only the family's equations are known, so it may be empty. */
  readonly gap?: 'no derivative' | 'limit' | 'unsolved' | 'withheld';
}

export const isComplete = ({ gap }: Family): boolean => gap === undefined || gap === 'no derivative';
