// What the symbolic analysis finds. Formulas may mention states, which then stand for the equilibrium's coordinates,
// the model's definitions, and the names in a `where` list.
import type { BoundaryFlow, Exclusion, Root } from '../equilibria/findings.js';
import type { Definition, Expression, Inequality } from '../expression/tree.js';
import type { Linearisation, Reproduction } from '../stability/findings.js';

export interface SymbolicAnalysis {
  readonly families: readonly Family[];
  readonly excluded: readonly Exclusion[];
  /** Linear combinations of the states that never change. */
  readonly conserved: readonly Expression[];
  /** One entry per state that is meant to be non-negative. */
  readonly boundary: readonly BoundaryFlow[];
  readonly reproduction?: Reproduction;
  /** What a limit cut short, in words. */
  readonly incomplete: readonly string[];
}

/** The equilibria that one set of formulas gives, for parameters in general position. */
export interface Family {
  readonly name: string;
  /** One formula per state. A root or a free coordinate stands as its state's name. */
  readonly point: readonly Expression[];
  /** The states that take any admissible value along a continuum. */
  readonly free: readonly string[];
  readonly roots: readonly Root[];
  /** A conjunction that holds exactly where the point is in the domain. */
  readonly exists: readonly Inequality[];
  readonly where: readonly Definition[];
  /** Absent where there is no Jacobian or a limit was reached; a note then says so. */
  readonly linearisation?: Linearisation;
  readonly complete: boolean;
  readonly notes: readonly string[];
}
