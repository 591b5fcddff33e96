// Small dense linear algebra. Nothing here guesses at a rank: near a bifurcation, tiny pivots carry the answer.
import type { Matrix } from '../../algebra/matrix.js';

export type Vector = readonly number[];

export const dot = (a: Vector, b: Vector): number => a.reduce((total, value, i) => total + value * b[i], 0);

export const scaled = (a: Vector, factor: number): number[] => a.map((value) => value * factor);

/** a + factor*b */
export const shifted = (a: Vector, b: Vector, factor = 1): number[] => a.map((value, i) => value + factor * b[i]);

export const largest = (a: Vector): number => a.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export const transposed = (matrix: Matrix<number>): number[][] => (matrix[0] ?? []).map((_, j) => matrix.map((row) => row[j]));

/** Gaussian elimination with scaled partial pivoting, in place. Gives the determinant of the square part. */
function triangulate(rows: number[][]): number {
  const sizes = rows.map((row) => largest(row.slice(0, rows.length)) || 1);
  let product = 1;
  for (let k = 0; k < rows.length; k++) {
    let best = k;
    for (let i = k + 1; i < rows.length; i++)
      if (Math.abs(rows[i][k]) / sizes[i] > Math.abs(rows[best][k]) / sizes[best]) best = i;
    const pivot = rows[best];
    rows[best] = rows[k];
    rows[k] = pivot;
    sizes[best] = sizes[k];
    product *= best === k ? pivot[k] : -pivot[k];
    for (let i = k + 1; i < rows.length; i++) {
      if (rows[i][k] === 0) continue;
      for (let j = k + 1, share = rows[i][k] / pivot[k]; j < pivot.length; j++) rows[i][j] -= share * pivot[j];
    }
  }
  return product;
}

export const determinant = (matrix: Matrix<number>): number => triangulate(matrix.map((row) => [...row]));

/** The solution of a square system. It is not finite where the matrix is singular. */
export function solve(matrix: Matrix<number>, right: Vector): number[] {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  triangulate(rows);
  const solution = rows.map((row) => row[rows.length]);
  for (let i = rows.length - 1; i >= 0; i--) {
    for (let j = i + 1; j < rows.length; j++) solution[i] -= rows[i][j] * solution[j];
    solution[i] /= rows[i][i];
  }
  return solution;
}
