// What is found about the stability of a family, as data.
import type { Definition, Expression, Inequality, Relation } from '../expression/tree.js';
import type { Reason } from '../prove/reason.js';

export interface Linearisation {
  readonly jacobian: readonly (readonly Expression[])[];
  /** The characteristic polynomial is the product of these. */
  readonly factors: readonly CharacteristicFactor[];
  /** The name of the matrix, whose entries the coefficients may mention: J, as in J12. */
  readonly matrix: string;
  /** How many eigenvalues are always 0. */
  readonly zeros: number;
  /** How many of those are owed to conservation laws. The verdict leaves them out: it holds within the conserved set. */
  readonly conservedZeros: number;
  /** Conditions on exponents under which this is the Jacobian, such as n > 1 for x^n at 0. */
  readonly provided: readonly Inequality[];
  /** Whether the derivatives are known to be continuous. Otherwise the verdict is about the eigenvalues alone. */
  readonly isSmooth: boolean;
  readonly verdict: StabilityVerdict;
  readonly grounds: Grounds;
  /** Given existence, all eigenvalues but the zeros decay iff these hold. Absent where they never all do. */
  readonly conditions?: readonly Inequality[];
  /** What `conditions` decide: all eigenvalues, all that conservation leaves, or only those that are not 0. */
  readonly scope: 'all' | 'conserved set' | 'non-zero';
  /** Each of these makes the equilibrium unstable. Empty where it always is, or is not known to be smooth. */
  readonly unstableIf: readonly Inequality[];
  /** The invasion numbers that `conditions` mention. The family's `where` has their formulas. */
  readonly invasions: readonly Invasion[];
}

/** The next-generation number of a strain's states, at a family where they are absent and another strain is endemic. */
export interface Invasion {
  readonly name: string;
  readonly states: readonly string[];
}

/** The certificate of a verdict. All but the first kind rest on the outcomes of the factors' tests. */
export type Grounds =
  /** Any one of `growing` is enough. `decaying` makes it a saddle. */
  | { readonly kind: 'growing root'; readonly growing: readonly RootEvidence[]; readonly decaying?: RootEvidence }
  | { readonly kind: 'test on its boundary' | 'failed test' | 'incompatible tests' | 'tests' };

/** Signs that place some root of a factor, by one of the criterion's rules. */
export interface RootEvidence {
  /** Its place among the factors. */
  readonly factor: number;
  readonly signs: readonly ProvedSign[];
  /** That of the rule. */
  readonly argument?: string;
}

export interface ProvedSign {
  /** It holds throughout the family, and is strict wherever that was shown. */
  readonly proved: SignStatement;
  readonly reason: Reason;
}

export interface SignStatement {
  readonly left: Expression;
  readonly relation: Relation | '=';
  readonly right: Expression;
}

/**
 * `unstable`: some eigenvalue always has a positive real part. `critical`: some test is always exactly on its boundary, so
 * the linearisation cannot show stability. `never`: the tests are never all passed, for another reason.
 */
export type StabilityVerdict = 'stable' | 'conditional' | 'saddle' | 'unstable' | 'critical' | 'never';

export interface CharacteristicFactor {
  /** The diagonal block of the Jacobian that it comes from. */
  readonly states: readonly string[];
  /** [1, a1, ..., an] */
  readonly coefficients: readonly Expression[];
  /** For a linear factor. */
  readonly eigenvalue?: Expression;
  /** All its roots decay iff every test is passed. */
  readonly tests: readonly Test[];
  readonly minors?: Minors;
  /** Whether the next-generation theorem decides its roots, so that its tests and coefficients are not needed. */
  readonly isByThreshold: boolean;
}

/** The last tests of a polynomial, where they are leading minors of the criterion's matrix. */
export interface Minors {
  /** Up to the highest order. */
  readonly matrix: readonly (readonly Expression[])[];
  readonly orders: readonly number[];
  /** Those that are too long to stand in their tests. */
  readonly named: readonly { readonly order: number; readonly name: string }[];
}

/** One whose sign is fixed has that sign and its reason. */
export interface Test extends Partial<ProvedSign> {
  readonly criterion: Inequality;
  /** `implied`: by the conditions that remain. `zero`: its two sides are always equal, so it is never passed. */
  readonly outcome: 'always' | 'never' | 'zero' | 'implied' | 'open';
  /** For an open test: the same, in its simplest form. */
  readonly reduced?: readonly Inequality[];
}

export const isProved = (test: Test): test is Test & ProvedSign => test.proved !== undefined;

/** The characteristic polynomial at any equilibrium, in the Jacobian's entries. All its roots decay iff the conditions hold. */
export interface GeneralPolynomial {
  readonly coefficients: readonly Definition[];
  readonly conditions: readonly Inequality[];
  readonly minors?: Minors;
}

/** The next-generation method of van den Driessche and Watmough (2002). */
export interface Reproduction {
  readonly name: string;
  /** The disease-free family. */
  readonly at: string;
  readonly infected: readonly string[];
  /** Per infected state, the terms that count as new infections. All others are transitions. */
  readonly newInfections: readonly Expression[];
  readonly F: readonly (readonly Expression[])[];
  readonly V: readonly (readonly Expression[])[];
  /** Formulas for the coordinates that F and V mention, where the family gives them as roots. */
  readonly coordinates: readonly Definition[];
  /** The spectral radius of F*V^-1, where it has a closed form and no hypothesis always fails. */
  readonly value?: Expression;
  /** With independent strains, `value` is the largest of these. */
  readonly parts: readonly Definition[];
  /** Whether all hypotheses of the method are proved, wherever the family exists. */
  readonly isProved: boolean;
  readonly unproved: readonly Hypothesis[];
  /** Whether another disease-free family may be stable without the disease, and then has a number of its own. */
  readonly hasRivals: boolean;
  /** Where the model has an R0 of its own that is another formula. */
  readonly authors?: AuthorsNumber;
}

export const isWithheld = ({ unproved }: Reproduction): boolean => unproved.some(({ fails }) => fails);

/** That F is non-negative, that V is a non-singular M-matrix, or that the family is stable without the disease. */
export interface Hypothesis {
  readonly about: 'new infections' | 'transitions' | 'hosts';
  /** For all values of the parameters. */
  readonly fails: boolean;
  /** Where the family exists, it holds iff these do. */
  readonly provided?: readonly Inequality[];
}

export interface AuthorsNumber {
  readonly name: string;
  /** To the derived number. With any but `other`, the two are on the same side of 1. */
  readonly relation: 'square' | 'square root' | 'same threshold' | 'other';
}
