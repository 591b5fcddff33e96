// Dense linear algebra in floating point. One Gaussian elimination factors a matrix in place, and serves every solution and
// determinant. Its callers differ only in how the pivots are chosen.
import type { Matrix } from '../algebra/matrix.js';

/** Relative to its column: under complete pivoting, what is smaller counts as 0. */
const SMALLEST_PIVOT = 1e-12;

export type Vector = readonly number[];

export const dot = (a: Vector, b: Vector): number => a.reduce((total, value, i) => total + value * b[i], 0);

export const scaled = (a: Vector, factor: number): number[] => a.map((value) => value * factor);

/** a + factor*b */
export const shifted = (a: Vector, b: Vector, factor = 1): number[] => a.map((value, i) => value + factor * b[i]);

export const largest = (a: Vector): number => a.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export const transposed = (matrix: Matrix<number>): number[][] => (matrix[0] ?? []).map((_, j) => matrix.map((row) => row[j]));

/**
 * `complete` takes a matrix of any shape, with rows of comparable size, and finds its rank. `partial` takes a square one,
 * weighs each entry against its row, and never guesses at a rank: near a bifurcation, tiny pivots carry the answer.
 */
type Pivoting = 'complete' | 'partial';

/** Its arrays are used again and again. */
export class LinearSolver {
  /** Row by row. Fill it, and then call `factor`. */
  readonly matrix: Float64Array;
  rank = 0;
  private swaps = 0;
  private readonly rowOrder: Int32Array;
  private readonly columnOrder: Int32Array;
  private readonly rowSizes: Float64Array;
  private readonly columnSizes: Float64Array;

  constructor(
    private readonly rows: number,
    private readonly columns: number,
    private readonly pivoting: Pivoting,
  ) {
    this.matrix = new Float64Array(rows * columns);
    this.rowOrder = new Int32Array(rows);
    this.columnOrder = new Int32Array(columns);
    this.rowSizes = new Float64Array(rows);
    this.columnSizes = new Float64Array(columns).fill(1);
  }

  /** Of a square matrix, once it is factored. */
  get determinant(): number {
    const { matrix, rows, rowOrder, columnOrder, columnSizes } = this;
    let product = this.swaps % 2 === 0 ? 1 : -1;
    for (let k = 0; k < rows; k++) product *= matrix[rowOrder[k] * rows + columnOrder[k]] * columnSizes[k];
    return this.rank < rows ? 0 : product;
  }

  factor(): this {
    const { matrix: a, rows, columns, rowOrder, columnOrder } = this;
    for (let i = 0; i < rows; i++) rowOrder[i] = i;
    for (let j = 0; j < columns; j++) columnOrder[j] = j;
    this.swaps = 0;
    if (this.pivoting === 'complete') this.scaleColumns();
    else this.weighRows();
    for (this.rank = 0; this.rank < Math.min(rows, columns); this.rank++) {
      const k = this.rank;
      if (this.pivoting === 'partial') this.pivotInColumn(k);
      else if (!this.pivotAnywhere(k)) break;
      const pivotRow = rowOrder[k] * columns;
      for (let i = k + 1; i < rows; i++) {
        const start = rowOrder[i] * columns;
        if (a[start + columnOrder[k]] === 0) continue;
        const multiplier = (a[start + columnOrder[k]] /= a[pivotRow + columnOrder[k]]);
        for (let j = k + 1; j < columns; j++) a[start + columnOrder[j]] -= multiplier * a[pivotRow + columnOrder[j]];
      }
    }
    return this;
  }

  /** Solves the independent rows, with 0 for the unknowns that they leave free. Overwrites `right`. */
  solve<Values extends Float64Array | number[]>(right: Values, solution: Values): Values {
    const { matrix: a, columns, rank, rowOrder, columnOrder } = this;
    solution.fill(0);
    for (let i = 1; i < rank; i++) {
      for (let k = 0; k < i; k++) {
        const multiplier = a[rowOrder[i] * columns + columnOrder[k]];
        if (multiplier !== 0) right[rowOrder[i]] -= multiplier * right[rowOrder[k]];
      }
    }
    for (let i = rank - 1; i >= 0; i--) {
      const start = rowOrder[i] * columns;
      let rest = right[rowOrder[i]];
      for (let j = i + 1; j < rank; j++) rest -= a[start + columnOrder[j]] * solution[columnOrder[j]];
      solution[columnOrder[i]] = rest / a[start + columnOrder[i]];
    }
    for (let j = 0; j < columns; j++) solution[j] /= this.columnSizes[j];
    return solution;
  }

  private scaleColumns(): void {
    const { matrix: a, rows, columns } = this;
    for (let j = 0; j < columns; j++) {
      let size = 1e-200;
      for (let i = 0; i < rows; i++) size = Math.max(size, Math.abs(a[i * columns + j]));
      for (let i = 0; i < rows; i++) a[i * columns + j] /= size;
      this.columnSizes[j] = size;
    }
  }

  private weighRows(): void {
    const { matrix: a, rows, columns } = this;
    for (let i = 0; i < rows; i++) {
      let size = 0;
      for (let j = 0; j < columns; j++) size = Math.max(size, Math.abs(a[i * columns + j]));
      this.rowSizes[i] = size || 1;
    }
  }

  private pivotInColumn(k: number): void {
    const { matrix: a, rows, columns, rowOrder, rowSizes } = this;
    const weight = (i: number): number => Math.abs(a[rowOrder[i] * columns + k]) / rowSizes[rowOrder[i]];
    let row = k;
    for (let i = k + 1; i < rows; i++) if (weight(i) > weight(row)) row = i;
    this.swap(rowOrder, k, row);
  }

  /** False where nothing but rounding is left. */
  private pivotAnywhere(k: number): boolean {
    const { matrix: a, rows, columns, rowOrder, columnOrder } = this;
    let best = SMALLEST_PIVOT;
    let [row, column] = [-1, -1];
    for (let i = k; i < rows; i++) {
      for (let j = k, start = rowOrder[i] * columns; j < columns; j++) {
        const size = Math.abs(a[start + columnOrder[j]]);
        if (!(size > best)) continue;
        best = size;
        row = i;
        column = j;
      }
    }
    if (row < 0) return false;
    this.swap(rowOrder, k, row);
    this.swap(columnOrder, k, column);
    return true;
  }

  private swap(order: Int32Array, i: number, j: number): void {
    const held = order[i];
    order[i] = order[j];
    order[j] = held;
    if (i !== j) this.swaps++;
  }
}

/** By size. To allocate one costs more than to factor a small matrix. */
const squareSolvers: LinearSolver[] = [];

function factored(matrix: Matrix<number>): LinearSolver {
  const size = matrix.length;
  const solver = (squareSolvers[size] ??= new LinearSolver(size, size, 'partial'));
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) solver.matrix[i * size + j] = matrix[i][j];
  return solver.factor();
}

export const determinant = (matrix: Matrix<number>): number => factored(matrix).determinant;

/** The solution of a square system. It is not finite where the matrix is singular. */
export const solve = (matrix: Matrix<number>, right: Vector): number[] => factored(matrix).solve([...right], [...right]);

/** The shortest solution of a system with independent rows and more unknowns than rows, by the normal equations. */
export function shortestSolution(matrix: Matrix<number>, right: Vector): number[] {
  const weights = solve(
    matrix.map((row) => matrix.map((other) => dot(row, other))),
    right,
  );
  return transposed(matrix).map((column) => dot(column, weights));
}
