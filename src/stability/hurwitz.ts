import type { Arithmetic } from '../algebra/arithmetic.js';
import { leadingMinors } from '../algebra/matrix.js';
import { LimitError } from '../support/errors.js';

const HIGHEST_EXPANDED_DEGREE = 30;

/** The Hurwitz matrix of a0*s^n + a1*s^(n - 1) + ... + an, given [a0, ..., an]. Its first row is a1, a3, a5, ... */
export function hurwitzMatrix<T>(coefficients: readonly T[], zero: T): T[][] {
  const rest = coefficients.slice(1);
  return rest.map((_, i) => rest.map((_entry, j) => coefficients[2 * j - i + 1] ?? zero));
}

/** The same, unless its minors would be too long to expand. */
export function expandableHurwitzMatrix<T>(coefficients: readonly T[], zero: T): T[][] {
  if (coefficients.length > HIGHEST_EXPANDED_DEGREE + 1) {
    throw new LimitError(`Hurwitz determinants are expanded up to degree ${HIGHEST_EXPANDED_DEGREE}`);
  }
  return hurwitzMatrix(coefficients, zero);
}

/** A function from k to the k-th Hurwitz determinant. The determinants share their work. */
export const hurwitzDeterminants = <T>(ring: Arithmetic<T>, coefficients: readonly T[]): ((order: number) => T) =>
  leadingMinors(ring, expandableHurwitzMatrix(coefficients, ring.zero));

/**
 * The Liénard-Chipart criterion: for a0 > 0, all roots have negative real part iff these coefficients and these Hurwitz
 * determinants are positive (Gantmacher, The Theory of Matrices, XV.13). For degree 3: a1, a3 and the second determinant.
 */
export function lienardChipart(degree: number): { coefficients: number[]; determinants: number[] } {
  const everyOther = (from: number): number[] =>
    Array.from({ length: Math.max(0, from + 1) >> 1 }, (_, k) => from - 2 * k).reverse();
  const determinants = everyOther(degree - 1);
  // The first determinant is a1 itself.
  return determinants[0] === 1 ?
      { coefficients: [1, ...everyOther(degree)], determinants: determinants.slice(1) }
    : { coefficients: everyOther(degree), determinants };
}
