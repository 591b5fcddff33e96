const SMALLEST_PIVOT = 1e-12;

/** Gaussian elimination with complete pivoting, for systems of any shape and rank. Its arrays are used again and again. */
export class LinearSolver {
  /** Row by row. Fill it, with rows of comparable size, and then call `factor`. */
  readonly matrix: Float64Array;
  rank = 0;
  private readonly rowOrder: Int32Array;
  private readonly columnOrder: Int32Array;
  private readonly columnSizes: Float64Array;

  constructor(
    private readonly rows: number,
    private readonly columns: number,
  ) {
    this.matrix = new Float64Array(rows * columns);
    this.rowOrder = new Int32Array(rows);
    this.columnOrder = new Int32Array(columns);
    this.columnSizes = new Float64Array(columns);
  }

  factor(): void {
    const { matrix: a, rows, columns, rowOrder, columnOrder, columnSizes } = this;
    for (let i = 0; i < rows; i++) rowOrder[i] = i;
    for (let j = 0; j < columns; j++) {
      let size = 1e-200;
      for (let i = 0; i < rows; i++) size = Math.max(size, Math.abs(a[i * columns + j]));
      for (let i = 0; i < rows; i++) a[i * columns + j] /= size;
      columnOrder[j] = j;
      columnSizes[j] = size;
    }
    for (this.rank = 0; this.rank < Math.min(rows, columns); this.rank++) {
      const k = this.rank;
      let largest = SMALLEST_PIVOT;
      let [row, column] = [-1, -1];
      for (let i = k; i < rows; i++) {
        for (let j = k, start = rowOrder[i] * columns; j < columns; j++) {
          const size = Math.abs(a[start + columnOrder[j]]);
          if (!(size > largest)) continue;
          largest = size;
          row = i;
          column = j;
        }
      }
      if (row < 0) return;
      swap(rowOrder, k, row);
      swap(columnOrder, k, column);
      const pivotRow = rowOrder[k] * columns;
      for (let i = k + 1; i < rows; i++) {
        const start = rowOrder[i] * columns;
        const multiplier = (a[start + columnOrder[k]] /= a[pivotRow + columnOrder[k]]);
        if (multiplier !== 0)
          for (let j = k + 1; j < columns; j++) a[start + columnOrder[j]] -= multiplier * a[pivotRow + columnOrder[j]];
      }
    }
  }

  /** Solves the independent rows, with 0 for the unknowns that they leave free. Overwrites `right`. */
  solve(right: Float64Array, solution: Float64Array): void {
    const { matrix: a, columns, rank, rowOrder, columnOrder } = this;
    solution.fill(0);
    for (let i = 1; i < rank; i++) {
      for (let k = 0; k < i; k++) right[rowOrder[i]] -= a[rowOrder[i] * columns + columnOrder[k]] * right[rowOrder[k]];
    }
    for (let i = rank - 1; i >= 0; i--) {
      const start = rowOrder[i] * columns;
      let rest = right[rowOrder[i]];
      for (let j = i + 1; j < rank; j++) rest -= a[start + columnOrder[j]] * solution[columnOrder[j]];
      solution[columnOrder[i]] = rest / a[start + columnOrder[i]];
    }
    for (let j = 0; j < columns; j++) solution[j] /= this.columnSizes[j];
  }
}

function swap(order: Int32Array, i: number, j: number): void {
  const held = order[i];
  order[i] = order[j];
  order[j] = held;
}
