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
  /** How many positive roots there may be, counted with multiplicity. */
  readonly count:
    | { readonly kind: 'same'; readonly counts: readonly number[] }
    /** For each pattern of the signs of `unfixed` that was not ruled out. */
    | { readonly kind: 'cases'; readonly unfixed: readonly Expression[]; readonly cases: readonly DescartesCase[] }
    /** The patterns are too many, so only `most` is known. */
    | { readonly kind: 'bounded' };
  readonly most: number;
  /** Whether all signs are fixed, and leave exactly one positive root. */
  readonly isAlwaysUnique: boolean;
}

export interface DescartesCase {
  readonly signs: readonly (1 | -1)[];
  readonly counts: readonly number[];
}

/** When a family has points in the domain, and how many. */
export interface Existence {
  /** What is needed besides that the roots exist and have their signs. */
  readonly conditions: readonly Inequality[];
  /** The coordinates whose equations may have no root, or several. */
  readonly openRoots: readonly string[];
  /** Whether it always has exactly one point. */
  readonly isCertain: boolean;
  /** Whether it never has more than one. */
  readonly isSingle: boolean;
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

/** Whether the non-negative orthant is forward invariant, by Nagumo's theorem. */
export interface Invariance {
  readonly verdict: 'invariant' | 'not invariant' | 'undecided';
  /** The theorem's hypothesis: whether the right-hand sides are plainly locally Lipschitz wherever they are defined. */
  readonly isLipschitz: boolean;
  /** One per state that is meant to be non-negative, or none where a limit was reached. */
  readonly flows: readonly BoundaryFlow[];
  /** Those that keep the orthant from being called invariant. */
  readonly obstacles: readonly BoundaryFlow[];
}

/** The rate of a state where it is 0 and the others are non-negative. */
export interface BoundaryFlow {
  readonly state: string;
  /** Absent where the equation is undefined there. */
  readonly rate?: Expression;
  readonly flow: 'zero' | 'inward' | 'outward' | 'unknown';
}
