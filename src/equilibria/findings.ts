// What is found about the equilibria, as data.
import type { Expression, Inequality } from '../expression/tree.js';

export interface Root {
  readonly variable: string;
  /** It vanishes at the coordinate. */
  readonly polynomial: Expression;
  /** Absent where the equation is transcendental, or is one of several that were left unsolved. */
  readonly degree?: number;
  readonly isPositive: boolean;
  /** Formulas that are verified to be roots. */
  readonly closedForms: readonly Expression[];
  readonly descartes?: Descartes;
  /** For a quadratic whose signs do not show it: when its roots are real. */
  readonly realIff?: Inequality;
}

/** Descartes' rule of signs, where the family's conditions on the parameters hold. */
export interface Descartes {
  /** From the highest power down, without the zero ones. `sign` is absent where it is not fixed. */
  readonly coefficients: readonly { readonly value: Expression; readonly sign?: 1 | -1 }[];
  /** For each pattern of the unfixed signs that was not ruled out, the possible numbers of positive roots. Empty if too many. */
  readonly cases: readonly { readonly signs: readonly (1 | -1)[]; readonly counts: readonly number[] }[];
  readonly most: number;
}

/** A pattern of zero and positive states with no equilibrium, for parameters in general position. */
export interface Exclusion {
  readonly zero: readonly string[];
  readonly positive: readonly string[];
  /** Whether the pattern does have families, and this is about further equilibria. */
  readonly isPartial?: boolean;
  readonly why:
    | { readonly kind: 'sign'; readonly state: string; readonly sign: 1 | -1 }
    | { readonly kind: 'undefined'; readonly state: string }
    | { readonly kind: 'outside'; readonly state?: string; readonly value?: Expression }
    /** There may be equilibria for special parameter values: where one of `unless` vanishes, if it lists any. */
    | { readonly kind: 'special'; readonly unless: readonly Expression[] }
    | { readonly kind: 'inconsistent' };
}

/** The rate of a state where it is 0 and the others are non-negative. */
export interface BoundaryFlow {
  readonly state: string;
  /** Absent where the equation is undefined there. */
  readonly rate?: Expression;
  readonly flow: 'zero' | 'inward' | 'outward' | 'unknown';
}
