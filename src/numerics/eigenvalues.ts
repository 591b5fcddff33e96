// The QR algorithm is written out here because that of ml-matrix has no limit on its iterations, and never returns
// for matrices as plain as [[0, 0, -1], [0, 0, 1], [1, -1, 0]].
import { diagonalBlocks } from '../algebra/charpoly.js';
import { type Matrix, submatrix } from '../algebra/matrix.js';
import { type Complex, compareComplex } from '../algebra/real/complex-roots.js';
import { LimitError } from '../support/errors.js';
import { largest } from './linear.js';

const MAX_STEPS_PER_EIGENVALUE = 300;
/** Of the largest power of two that a double holds. */
const MOST_BITS = 1023;

/** A diagonal similarity, by powers of two, that gives each row and its column about the same size (Parlett and Reinsch). */
function balance(a: number[][]): void {
  for (let changed = true; changed;) {
    changed = false;
    a.forEach((row, i) => {
      const across = row.reduce((total, entry, j) => (j === i ? total : total + Math.abs(entry)), 0);
      const down = a.reduce((total, other, j) => (j === i ? total : total + Math.abs(other[i])), 0);
      const scale = 2 ** Math.round(Math.log2(across / down) / 2);
      if (!(down * scale + across / scale < 0.95 * (down + across))) return;
      changed = true;
      for (let j = 0; j < a.length; j++) if (j !== i) [row[j], a[j][i]] = [row[j] / scale, a[j][i] * scale];
    });
  }
}

class ComplexMatrix {
  readonly im: number[][];

  constructor(readonly re: number[][]) {
    this.im = re.map((row) => row.map(() => 0));
  }

  at(i: number, j: number): Complex {
    return [this.re[i][j], this.im[i][j]];
  }

  size(i: number, j: number): number {
    return Math.abs(this.re[i][j]) + Math.abs(this.im[i][j]);
  }

  /** The similarity, in rows and columns p and q of the part from..to, by the rotation that turns (x, y) into (r, 0). */
  rotate(p: number, q: number, x: Complex, y: Complex, from: number, to: number): void {
    const norm = Math.hypot(x[0], x[1], y[0], y[1]);
    if (norm === 0) return;
    const [cr, ci, sr, si, { re, im }] = [x[0] / norm, x[1] / norm, y[0] / norm, y[1] / norm, this];
    for (let k = from; k <= to; k++) {
      const [ar, ai, br, bi] = [re[p][k], im[p][k], re[q][k], im[q][k]];
      re[p][k] = cr * ar + ci * ai + sr * br + si * bi;
      im[p][k] = cr * ai - ci * ar + sr * bi - si * br;
      re[q][k] = cr * br - ci * bi - sr * ar + si * ai;
      im[q][k] = cr * bi + ci * br - sr * ai - si * ar;
    }
    for (let k = from; k <= to; k++) {
      const [ar, ai, br, bi] = [re[k][p], im[k][p], re[k][q], im[k][q]];
      re[k][p] = cr * ar - ci * ai + sr * br - si * bi;
      im[k][p] = cr * ai + ci * ar + sr * bi + si * br;
      re[k][q] = cr * br + ci * bi - sr * ar - si * ai;
      im[k][q] = cr * bi - ci * br - sr * ai + si * ar;
    }
  }

  /** Rotates entry (i, j) into the subdiagonal. Its rounding error is cleared too, or that would keep a cluster from splitting. */
  annihilate(i: number, j: number, from: number, to: number): void {
    this.rotate(j + 1, i, this.at(j + 1, j), this.at(i, j), from, to);
    this.re[i][j] = this.im[i][j] = 0;
  }

  /** Wilkinson's shift: the eigenvalue of the 2 by 2 block that ends at row n which is nearer to its last entry. */
  shift(n: number): Complex {
    const [a, b, c, d] = [this.at(n - 1, n - 1), this.at(n - 1, n), this.at(n, n - 1), this.at(n, n)];
    const [hr, hi] = [(a[0] - d[0]) / 2, (a[1] - d[1]) / 2];
    const [zr, zi] = [hr * hr - hi * hi + b[0] * c[0] - b[1] * c[1], 2 * hr * hi + b[0] * c[1] + b[1] * c[0]];
    const [radius, angle] = [Math.sqrt(Math.hypot(zr, zi)), Math.atan2(zi, zr) / 2];
    const [rr, ri] = [radius * Math.cos(angle), radius * Math.sin(angle)];
    const side = rr * hr + ri * hi > 0 ? -1 : 1;
    return [d[0] + hr + side * rr, d[1] + hi + side * ri];
  }
}

/** Reduction to Hessenberg form, then implicit single-shift QR steps (Golub and Van Loan, section 7.5). */
function byQr(a: number[][]): Complex[] {
  const [h, last] = [new ComplexMatrix(a), a.length - 1];
  const norm = a.reduce((most, row) => Math.max(most, ...row.map(Math.abs)), 0);
  for (let j = 0; j < last; j++) {
    for (let i = j + 2; i <= last; i++) if (a[i][j] !== 0) h.annihilate(i, j, 0, last);
  }
  for (let end = last, steps = 0; end > 0; steps++) {
    const isNegligible = (i: number) =>
      h.size(i, i - 1) <= Number.EPSILON * (h.size(i, i) + h.size(i - 1, i - 1) + (steps > 30 ? norm : 0));
    let start = end;
    while (start > 0 && !isNegligible(start)) start--;
    if (start === end) {
      [end, steps] = [end - 1, 0];
      continue;
    }
    if (steps > MAX_STEPS_PER_EIGENVALUE) throw new LimitError('the eigenvalues did not converge');
    // An occasional odd shift breaks cycles.
    const [shift, kick] = [h.shift(end), steps % 10 === 9 ? h.size(end, end - 1) : 0];
    const first: Complex = [
      a[start][start] - shift[0] + kick * Math.cos(steps),
      h.im[start][start] - shift[1] + kick * Math.sin(steps),
    ];
    h.rotate(start, start + 1, first, h.at(start + 1, start), start, end);
    for (let i = start + 1; i < end; i++) h.annihilate(i + 1, i - 1, start, end);
  }
  return a.map((_, i) => h.at(i, i));
}

/** Makes each eigenvalue of a real matrix exactly real, or exactly the conjugate of another. */
function paired(values: readonly Complex[]): Complex[] {
  const [rest, result] = [values.toSorted((a, b) => Math.abs(a[1]) - Math.abs(b[1])), [] as Complex[]];
  for (let z = rest.pop(); z; z = rest.pop()) {
    const [re, im] = z;
    const gaps = rest.map((w) => Math.hypot(w[0] - re, w[1] + im));
    const nearest = Math.min(...gaps);
    if (nearest >= Math.abs(im)) result.push([re, 0]);
    else {
      const [w] = rest.splice(gaps.indexOf(nearest), 1);
      result.push([(re + w[0]) / 2, (im - w[1]) / 2], [(re + w[0]) / 2, (w[1] - im) / 2]);
    }
  }
  return result;
}

/** The eigenvalues of a matrix of finite numbers, by rising real part. Each diagonal block is balanced and solved apart. */
export function eigenvalues(matrix: Matrix<number>): Complex[] {
  const ofBlock = (indices: number[]): Complex[] => {
    const block = submatrix(matrix, indices);
    balance(block);
    // The shifts square the entries, which must neither overflow nor underflow.
    const unit = 2 ** Math.min(MOST_BITS, Math.round(Math.log2(largest(block.flat()) || 1)));
    return paired(byQr(block.map((row) => row.map((entry) => entry / unit)))).map(([re, im]) => [re * unit, im * unit]);
  };
  return diagonalBlocks(matrix, (entry) => entry === 0)
    .flatMap(ofBlock)
    .sort(compareComplex);
}
