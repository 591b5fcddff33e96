import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LinearSolver, determinant, shortestSolution, solve } from '../../src/numerics/linear.js';

const RUNS = { seed: 1, numRuns: 300 };
const vectors = (length) => fc.array(fc.integer({ min: -5, max: 5 }), { minLength: length, maxLength: length });
const matrices = (rows, columns) => fc.array(vectors(columns), { minLength: rows, maxLength: rows });
const systems = fc.integer({ min: 1, max: 5 }).chain((size) => fc.tuple(matrices(size, size), vectors(size)));
const times = (matrix, x) => matrix.map((row) => row.reduce((total, entry, j) => total + entry * x[j], 0));
const near = (values) => values.map((value) => expect.closeTo(value, 8));

/** By cofactors, which is exact for small integers. */
const laplace = ([first, ...rest]) =>
  first?.reduce((total, entry, j) => total + (-1) ** j * entry * laplace(rest.map((row) => row.toSpliced(j, 1))), 0) ?? 1;

function completely(matrix) {
  const solver = new LinearSolver(matrix.length, matrix[0].length, 'complete');
  solver.matrix.set(matrix.flat());
  return solver.factor();
}

describe('Gaussian elimination', () => {
  it('gives the determinant of the expansion by cofactors, with either pivoting', () => {
    const property = fc.property(systems, ([matrix]) => {
      expect([determinant(matrix), completely(matrix).determinant]).toEqual(near([laplace(matrix), laplace(matrix)]));
    });
    fc.assert(property, RUNS);
  });

  it('recovers a solution, whatever the units of the rows', () => {
    const property = fc.property(systems, vectors(5), ([matrix, x], exponents) => {
      fc.pre(laplace(matrix) !== 0);
      const rescaled = matrix.map((row, i) => row.map((entry) => entry * 10 ** (20 * exponents[i])));
      expect(solve(rescaled, times(rescaled, x))).toEqual(near(x));
    });
    fc.assert(property, RUNS);
  });

  it('keeps a tiny pivot, and gives nothing finite for a singular matrix', () => {
    const withCorner = (corner) => [
      [1, 1],
      [1, corner],
    ];
    expect(solve(withCorner(1 + 2 ** -50), [0, 1])).toEqual([-(2 ** 50), 2 ** 50]);
    expect(solve(withCorner(1), [0, 1]).some(Number.isFinite)).toBe(false);
  });

  it('finds the rank of a product of thin matrices, and solves a consistent system with it', () => {
    const property = fc.property(matrices(5, 2), matrices(4, 2), vectors(4), (left, right, x) => {
      fc.pre(laplace(left.slice(0, 2)) !== 0 && laplace(right.slice(0, 2)) !== 0);
      const matrix = left.map((row) => times(right, row));
      const solver = completely(matrix);
      expect(solver.rank).toBe(2);
      expect(times(matrix, solver.solve(times(matrix, x), [0, 0, 0, 0]))).toEqual(near(times(matrix, x)));
    });
    fc.assert(property, RUNS);
  });

  it('takes the shortest solution from the span of the rows', () => {
    const property = fc.property(matrices(2, 4), vectors(2), (matrix, [a, b]) => {
      fc.pre(laplace(matrix.map((row) => row.slice(0, 2))) !== 0);
      const x = matrix[0].map((entry, j) => a * entry + b * matrix[1][j]);
      expect(shortestSolution(matrix, times(matrix, x))).toEqual(near(x));
    });
    fc.assert(property, RUNS);
  });
});
