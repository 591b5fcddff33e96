import { describe, expect, it } from 'vitest';
import { RATIONALS, convolve } from '../../src/algebra/arithmetic.js';
import { characteristicPolynomial, diagonalBlocks } from '../../src/algebra/charpoly.js';
import { Rational } from '../../src/algebra/rational.js';
import { hurwitzDeterminants } from '../../src/stability/hurwitz.js';
import { seededRandom } from '../../src/support/random.js';

const random = seededRandom(5);
const small = () => Rational.of(Math.floor(9 * random()) - 4);
const withRoots = (roots) => roots.reduce((p, root) => convolve(RATIONALS, p, [Rational.ONE, root.negate()]), [Rational.ONE]);

describe('characteristic polynomials', () => {
  it.each([1, 2, 3, 5, 8, 9, 12])('of order %i have the diagonal of a similar triangular matrix as roots', (order) => {
    const roots = Array.from({ length: order }, small);
    const matrix = roots.map((root, i) =>
      roots.map((_, j) =>
        i === j ? root
        : i < j ? small()
        : Rational.ZERO,
      ),
    );
    for (let i = 1; i < order; i++) {
      const multiple = small();
      matrix[i] = matrix[i].map((entry, j) => entry.add(multiple.multiply(matrix[i - 1][j])));
      for (const row of matrix) row[i - 1] = row[i - 1].subtract(multiple.multiply(row[i]));
    }
    expect(characteristicPolynomial(RATIONALS, matrix)).toEqual(withRoots(roots));
  });

  it('split by cycles of non-zero entries', () => {
    expect(
      diagonalBlocks(
        [
          [1, 1, 0, 1],
          [0, 1, 0, 0],
          [1, 0, 0, 0],
          [0, 0, 1, 1],
        ],
        (entry) => entry === 0,
      ),
    ).toEqual([[0, 2, 3], [1]]);
  });
});

describe('Hurwitz determinants', () => {
  it.each([2, 3, 4, 7])("of degree %i obey Orlando's formula", (degree) => {
    const roots = Array.from({ length: degree }, (_, k) => small().add(Rational.of(1, k + 3)));
    const expected = roots.flatMap((a, i) => roots.slice(0, i).map((b) => a.add(b).negate())).reduce((a, b) => a.multiply(b));
    expect(hurwitzDeterminants(RATIONALS, withRoots(roots))(degree - 1)).toEqual(expected);
  });
});
