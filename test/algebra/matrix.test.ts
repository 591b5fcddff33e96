import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RATIONALS, convolve, polynomials } from '../../src/algebra/arithmetic.js';
import { characteristicPolynomial, diagonalBlocks } from '../../src/algebra/charpoly.js';
import { Fraction } from '../../src/algebra/fraction.js';
import { leadingMinors, nullSpace, rowReduce } from '../../src/algebra/matrix.js';
import { Rational } from '../../src/algebra/rational.js';
import {
  between,
  dense,
  determinant,
  holds,
  horner,
  listOf,
  point,
  polynomial,
  range,
  rational,
  rationals,
  small,
  times,
} from './definitions.js';

const square = (entry, least, most) => between(least, most).chain((n) => listOf(listOf(entry, n), n));
const sparse = fc.oneof(fc.constant(Rational.ZERO), rational());
const valuesOf = (matrix) => matrix.map((row) => row.map((entry) => entry.evaluate(point)));

it('convolves as polynomials multiply', () => {
  holds(50, dense(0, 5), dense(0, 5), (f, g) => {
    expect(convolve(RATIONALS, rationals(f), rationals(g))).toEqual(rationals(times(f, g)));
  });
});

it("has the leading minors of Gauss's elimination", () => {
  holds(60, square(sparse, 1, 7), (matrix) => {
    const orders = range(matrix.length + 1);
    expect(orders.map(leadingMinors(RATIONALS, matrix))).toEqual(
      orders.map((k) => determinant(matrix.slice(0, k).map((row) => row.slice(0, k)))),
    );
  });
  holds(30, square(polynomial(3, 2), 1, 4), (matrix) => {
    expect(leadingMinors(polynomials(), matrix)(matrix.length).evaluate(point)).toEqual(determinant(valuesOf(matrix)));
  });
});

it('has a characteristic polynomial whose values are determinants, by minors and by Berkowitz', () => {
  holds(40, fc.oneof(square(sparse, 1, 8), square(sparse, 9, 10)), (matrix) => {
    const pencil = matrix.map((row, i) => row.map((entry, j) => (i === j ? point[0] : Rational.ZERO).subtract(entry)));
    expect(horner(characteristicPolynomial(RATIONALS, matrix).reverse(), point[0])).toEqual(determinant(pencil));
  });
});

it("has the diagonal blocks of Warshall's transitive closure", () => {
  holds(100, square(fc.constantFrom(false, false, false, true), 1, 7), (matrix) => {
    const all = range(matrix.length);
    const reach = matrix.map((row, i) => row.with(i, true));
    for (const k of all) for (const i of all) for (const j of all) reach[i][j] ||= reach[i][k] && reach[k][j];
    const blocks = new Set(all.map((i) => `${all.filter((j) => reach[i][j] && reach[j][i])}`));
    expect(diagonalBlocks(matrix, (entry) => !entry).map(String)).toEqual([...blocks]);
  });
});

it('recovers the echelon form that the rows were mixed from, and its null space', () => {
  const WIDTH = 5;
  const entry = fc.oneof(sparse, polynomial(2, 2, small, 1)).map(Fraction.of);
  const dot = (a, b) => Fraction.sum(a.map((c, k) => c.multiply(b[k])));
  const keys = (matrix) => matrix.map((row) => row.map(({ key }) => key));
  holds(
    40,
    fc.subarray(range(WIDTH), { maxLength: 3 }),
    listOf(listOf(entry, WIDTH), 3),
    listOf(listOf(entry, 3), 4),
    (pivots, free, weights) => {
      const echelon = pivots.map((pivot, i) =>
        free[i].map((c, j) =>
          j === pivot ? Fraction.ONE
          : j < pivot || pivots.includes(j) ? Fraction.ZERO
          : c,
        ),
      );
      const mixing = weights.map((row) => row.slice(0, pivots.length));
      fc.pre(!determinant(valuesOf(mixing.slice(4 - pivots.length))).isZero);
      const matrix = mixing.map((row) =>
        range(WIDTH).map((j) =>
          dot(
            row,
            echelon.map((each) => each[j]),
          ),
        ),
      );
      const found = rowReduce(matrix);
      expect([found.pivots, keys(found.rows)]).toEqual([pivots, keys(echelon)]);
      const basis = nullSpace(matrix, WIDTH);
      expect(basis).toHaveLength(WIDTH - pivots.length);
      expect(basis.every((vector) => matrix.every((row) => dot(row, vector).isZero))).toBe(true);
      expect(determinant(valuesOf(basis.map((vector) => vector.filter((_, j) => !pivots.includes(j))))).isZero).toBe(false);
    },
  );
});
