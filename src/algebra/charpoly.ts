import { type Arithmetic, convolve } from './arithmetic.js';
import { type Matrix, leadingMinors } from './matrix.js';

/** Expansion by minors takes 2^n steps, but none of its terms cancel; above this order Berkowitz's n^4 wins. */
const LARGEST_EXPANDED_ORDER = 8;

function byMinors<T>(ring: Arithmetic<T>, matrix: Matrix<T>): T[] {
  const termwise =
    (join: (a: T, b: T) => T) =>
    (a: T[], b: T[]): T[] =>
      Array.from({ length: Math.max(a.length, b.length) }, (_, k) => (k < b.length ? join(a[k] ?? ring.zero, b[k]) : a[k]));
  const inLambda: Arithmetic<T[]> = {
    zero: [],
    one: [ring.one],
    add: termwise(ring.add),
    subtract: termwise(ring.subtract),
    multiply: (a, b) => (a.length === 0 ? a : convolve(ring, a, b)),
    isZero: (a) => a.every(ring.isZero),
  };
  const pencil = matrix.map((row, i) => row.map((entry, j) => [ring.subtract(ring.zero, entry), ...(i === j ? [ring.one] : [])]));
  return leadingMinors(inLambda, pencil)(matrix.length).toReversed();
}

/** Berkowitz (1984): each larger leading block multiplies the polynomial by a Toeplitz matrix. */
function berkowitz<T>(ring: Arithmetic<T>, matrix: Matrix<T>): T[] {
  const dot = (row: readonly T[], vector: readonly T[]): T =>
    vector.reduce(
      (total, x, j) => (ring.isZero(row[j]) || ring.isZero(x) ? total : ring.add(total, ring.multiply(row[j], x))),
      ring.zero,
    );
  let coefficients = [ring.one];
  matrix.forEach((row, k) => {
    const above = matrix.slice(0, k);
    const toeplitz = [ring.one, ring.subtract(ring.zero, row[k])];
    let vector = above.map((earlier) => earlier[k]);
    for (let power = 0; power < k; power++) {
      const previous = vector;
      if (power > 0) vector = above.map((earlier) => dot(earlier, previous));
      toeplitz.push(ring.subtract(ring.zero, dot(row, vector)));
    }
    const before = coefficients;
    coefficients = toeplitz.map((_, i) => dot(toeplitz.slice(0, i + 1).reverse(), before.slice(0, i + 1)));
  });
  return coefficients;
}

/** [1, a1, ..., an] with det(lambda*I - matrix) = lambda^n + a1*lambda^(n - 1) + ... + an, without any division. */
export function characteristicPolynomial<T>(ring: Arithmetic<T>, matrix: Matrix<T>): T[] {
  return matrix.length <= LARGEST_EXPANDED_ORDER ? byMinors(ring, matrix) : berkowitz(ring, matrix);
}

/**
 * The index sets of the diagonal blocks in the matrix's block triangular form: the strongly connected components of
 * its non-zero entries, by their first index. The characteristic polynomial is the product of theirs.
 */
export function diagonalBlocks<T>(matrix: Matrix<T>, isZero: (entry: T) => boolean): number[][] {
  const successors = matrix.map((row) => [...row.keys()].filter((j) => !isZero(row[j])));
  const reached = matrix.map((_, start) => {
    const seen = new Set([start]);
    for (const i of seen) for (const j of successors[i]) seen.add(j);
    return seen;
  });
  const components = reached.map((seen, i) => [...seen].filter((j) => reached[j].has(i)).sort((a, b) => a - b));
  return components.filter((component, i) => component[0] === i);
}
