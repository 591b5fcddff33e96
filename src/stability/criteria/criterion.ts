// What a kind of model has to say about its eigenvalues. A root "decays" or "grows" if a small disturbance along it does.
import type { Arithmetic } from '../../algebra/arithmetic.js';
import { Fraction } from '../../algebra/fraction.js';
import { leadingMinors } from '../../algebra/matrix.js';
import type { Complex } from '../../algebra/real/complex-roots.js';
import type { Composite } from '../../prove/signs/sampling.js';
import type { Signs } from '../../prove/signs/signs.js';
import type { Citation } from '../../support/citation.js';

export interface Criterion {
  /** All roots of a monic polynomial of this degree decay iff these are all positive. */
  tests(degree: number): readonly TestQuantity[];
  /** Other sets of which the same is true, and which a paper may have used. */
  equivalents(degree: number): readonly (readonly TestQuantity[])[];
  /** All of these are positive where all roots decay, and none is negative unless some root grows. */
  necessary(degree: number): readonly TestQuantity[];
  /** Ways to show that some root grows, the plainest first. */
  growth(degree: number): readonly SignRule[];
  /** Ways to show that some root decays. */
  decay(degree: number): readonly SignRule[];
  /** The matrix whose leading minors some tests are, given [1, a1, ..., an]. */
  matrix<T>(ring: Arithmetic<T>, coefficients: readonly T[]): T[][];
  /** The monic polynomial whose roots grow where these decay, and decay where these grow. */
  mirrored<T>(ring: Arithmetic<T>, coefficients: readonly T[]): T[];
  /** Negative for an eigenvalue that decays, positive for one that grows, and 0 for one that does neither. */
  side(eigenvalue: Complex): number;
  readonly words: CriterionWords;
}

/** A polynomial in the coefficients of a monic polynomial. */
export interface TestQuantity {
  /** The same for equal quantities. */
  readonly key: string;
  /** Its order, if it is a leading minor of the criterion's matrix. Those are costly, and the long ones get names. */
  readonly minor?: number;
  of<T>(polynomial: MonicOver<T>): T;
}

export interface MonicOver<T> {
  readonly ring: Arithmetic<T>;
  /** [1, a1, ..., an] */
  readonly a: readonly T[];
  readonly minor: (order: number) => T;
}

/** It applies where each of the quantities has only such signs. */
export interface SignRule {
  readonly needs: readonly { readonly quantity: TestQuantity; readonly signs: Signs }[];
  /** A key of the criterion's `arguments`. Absent where a test is reversed, which needs no argument. */
  readonly argument?: string;
}

export interface CriterionWords {
  /** As in "the ... criterion". */
  readonly name: string;
  readonly sources: readonly Citation[];
  /** The shorter form that the tests take above some degree. */
  readonly shortForm?: { readonly authors: readonly string[]; readonly aboveDegree: number; readonly source: Citation };
  /** As in "the ... matrix" and "the ... determinant". */
  readonly matrix: string;
  /** What an eigenvalue "has". */
  readonly decaying: string;
  readonly growing: string;
  /** As in "an eigenvalue whose ...". */
  readonly notDecaying: string;
  /** What lies between the eigenvalues that decay and those that grow. */
  readonly border: string;
  /** Why the signs that a rule needs place a root, as a clause. */
  readonly arguments: Readonly<Record<string, string>>;
}

/** The quantities of one polynomial share the work on its minors. */
export function monicOver<T>(criterion: Criterion, ring: Arithmetic<T>, a: readonly T[]): MonicOver<T> {
  let minors: MonicOver<T>['minor'] | undefined;
  return { ring, a, minor: (order) => (minors ??= leadingMinors(ring, criterion.matrix(ring, a)))(order) };
}

/** The quantity at these coefficients, which lack the leading 1, left unexpanded for the sign prover. */
export const compositeOf = (criterion: Criterion, quantity: TestQuantity, parts: readonly Fraction[]): Composite => ({
  parts,
  combine: (ring, rest) => quantity.of(monicOver(criterion, ring, [ring.one, ...rest])),
});

/** The name with a plain hyphen, as a terminal shows it. */
export const typedName = ({ name }: CriterionWords): string => name.replaceAll('–', '-');

export const coefficientOf = (index: number): TestQuantity => ({ key: `a${index}`, of: ({ a }) => a[index] });

export const minorOf = (order: number): TestQuantity => ({
  key: `minor ${order}`,
  minor: order,
  of: ({ minor }) => minor(order),
});
