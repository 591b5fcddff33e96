// What is found about the equilibria, as data.
import type { Definition, Expression, Inequality } from '../expression/tree.js';
import type { Reason } from '../prove/reason.js';

export type StrictSign = 1 | -1;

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
  readonly coefficients: readonly { readonly value: Expression; readonly sign?: StrictSign }[];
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
  readonly signs: readonly StrictSign[];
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

/** How many points a family has in the domain, for parameters in general position. */
export interface Count {
  readonly most: number;
  /** In the parameters alone: there is at least one point iff all of these hold. Absent where that is not decided. */
  readonly occurs?: readonly Inequality[];
  /** Absent where the count is plain from the family's formulas. */
  readonly argument?: RootCount;
}

/** Each point of the family has its own root of one equation in an interval, and those roots are counted. */
export interface RootCount {
  readonly variable: string;
  /** It vanishes at the coordinate. */
  readonly equation: Expression;
  /** Absent where the equation is transcendental. */
  readonly degree?: number;
  /** Where the family's own equation is for another variable: the other coordinates in terms of this one. */
  readonly coordinates?: readonly Definition[];
  /** Without them, the interval goes down to 0, or up to infinity. */
  readonly low?: Expression;
  readonly high?: Expression;
  /** Whether every root in the interval gives a point. If not, there are no `cases`, and only the bound is known. */
  readonly isExact: boolean;
  /** There is no point unless all of these hold. The rest of the argument takes them for granted. */
  readonly given: readonly Inequality[];
  /** Signs at any point of the family, which were needed for `given`. */
  readonly lemmas: readonly CountLemma[];
  /** The equation's values at the ends, with its leading coefficient for infinity. */
  readonly ends?: readonly [low: SignedValue, high: SignedValue];
  /** For a transcendental equation that is proved to change sign in its case: its value at the lower end. */
  readonly start?: Expression;
  readonly bound: RootBound;
  /** They exclude each other. Where none applies, there is no point. */
  readonly cases: readonly CountCase[];
  /** Whether one of the cases is known to apply wherever `given` holds. */
  readonly isCovered: boolean;
  /** Those of the family's names that the argument brought in. */
  readonly names: readonly string[];
}

export interface SignedValue {
  readonly value: Expression;
  /** Absent where it is not fixed. */
  readonly sign?: StrictSign;
}

export interface CountLemma {
  readonly proved: Inequality;
  readonly reason: Reason;
}

export type RootBound =
  | { readonly by: 'degree' }
  /** With `moved`, the rule is for a polynomial in another variable, whose positive values fill the interval. */
  | { readonly by: 'descartes'; readonly rule: Descartes; readonly moved?: MovedPolynomial }
  /** The equation's derivative has one sign at all roots in the interval. */
  | ({ readonly by: 'slope' } & CountLemma);

export interface MovedPolynomial {
  readonly variable: string;
  /** The old variable in terms of the new one. */
  readonly substitution: Expression;
  readonly polynomial: Expression;
}

export interface CountCase {
  /** Besides `given`. */
  readonly conditions: readonly Inequality[];
  /** The numbers of points that are possible there. */
  readonly counts: readonly number[];
}

/** A pattern of zero and positive states with no equilibrium, for parameters in general position. */
export interface Exclusion {
  readonly zero: readonly string[];
  readonly positive: readonly string[];
  /** Whether the pattern does have families, and this is about further equilibria. */
  readonly isPartial?: boolean;
  readonly why:
    | { readonly kind: 'sign'; readonly state: string; readonly sign: StrictSign }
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
