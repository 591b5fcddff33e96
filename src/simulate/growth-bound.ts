// A bound on the real parts of a matrix's eigenvalues, at a small share of their cost. Euler's step M = 1 + h*A has an
// eigenvalue of size at least 1 + h*Re(lambda), and no eigenvalue of M^n exceeds its norm. So M is squared over and over.

/** The step times the norm of A. An oscillation that is damped by less than this in a radian gets no bound. */
const STEP = 2 ** -8;
const MOST_SQUARINGS = 48;

export class GrowthBound {
  /** A, row by row. `isBelow` overwrites it. */
  readonly matrix: Float64Array;
  private readonly square: Float64Array;

  constructor(private readonly size: number) {
    this.matrix = new Float64Array(size * size);
    this.square = new Float64Array(size * size);
  }

  /** True only if no solution of x' = A*x grows faster than `rate`, which is positive. */
  isBelow(rate: number): boolean {
    const { size } = this;
    let { matrix, square } = this;
    const h = STEP / (this.normOf(matrix) + rate);
    for (let k = 0; k < matrix.length; k++) matrix[k] *= h;
    for (let i = 0; i < size; i++) matrix[i * size + i] += 1;
    for (let count = 0, allowed = 1 + h * rate; count < MOST_SQUARINGS; count++, allowed *= allowed) {
      const norm = this.normOf(matrix);
      if (!(norm < Infinity)) return false;
      if (norm <= allowed) return true;
      for (let row = 0; row < matrix.length; row += size) {
        for (let j = 0; j < size; j++) {
          let total = 0;
          for (let k = 0; k < size; k++) total += matrix[row + k] * matrix[k * size + j];
          square[row + j] = total;
        }
      }
      const last = matrix;
      matrix = square;
      square = last;
    }
    return false;
  }

  /** The sum of the entries' sizes. */
  private normOf(matrix: Float64Array): number {
    let total = 0;
    for (let k = 0; k < matrix.length; k++) total += Math.abs(matrix[k]);
    return total;
  }
}
