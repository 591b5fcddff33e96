import { characteristicPolynomial, diagonalBlocks } from '../algebra/charpoly.js';
import { type Matrix, submatrix } from '../algebra/matrix.js';
import { type Complex, compareComplex } from '../algebra/real/complex-roots.js';
import { eigenvalues } from './eigenvalues.js';
import { ENCLOSURES, Enclosure, encloseCall } from './enclosure.js';

/** The real part of each eigenvalue must be known to this share of itself. */
const ACCURACY = 1e-3;

function quadratic(matrix: Matrix<Enclosure>, i: number, j: number): Enclosure[] {
  const trace = matrix[i][i].add(matrix[j][j]);
  return [Enclosure.ONE, trace.negate(), matrix[i][i].multiply(matrix[j][j]).subtract(matrix[i][j].multiply(matrix[j][i]))];
}

/** Without cancellation, and much quicker than the QR algorithm. */
function quadraticRoots(linear: number, constant: number): Complex[] {
  const [centre, square] = [-linear / 2, (linear * linear) / 4 - constant];
  if (square < 0)
    return [
      [centre, -Math.sqrt(-square)],
      [centre, Math.sqrt(-square)],
    ];
  const outer = centre + (centre < 0 ? -1 : 1) * Math.sqrt(square);
  return [
    [outer, 0],
    [constant / outer, 0],
  ];
}

/** A bound on |p(z)|, for coefficients from the highest power down. */
function sizeAt(p: readonly Enclosure[], [x, y]: Complex): number {
  const modulus = Math.sqrt(x * x + y * y);
  let [re, im, error] = [0, 0, 0];
  for (const { value, radius } of p) {
    const real = re * x - im * y + value;
    im = re * y + im * x;
    re = real;
    error = error * modulus + radius + 4 * p.length * Number.EPSILON * Math.abs(value);
  }
  return Math.abs(re) + Math.abs(im) + error;
}

/** Each of Weierstrass's discs holds one root where they are disjoint, and a disc about a real point then holds a real one. */
function isClear(p: readonly Enclosure[], roots: readonly Complex[], i: number): boolean {
  const z = roots[i];
  let radius = roots.length * sizeAt(p, z);
  let nearest = Infinity;
  for (let j = 0; j < roots.length; j++) {
    if (j === i) continue;
    const gap = Math.sqrt((z[0] - roots[j][0]) ** 2 + (z[1] - roots[j][1]) ** 2);
    radius /= gap;
    nearest = Math.min(nearest, gap);
  }
  return radius < ACCURACY * Math.abs(z[0]) && radius < 0.4 * nearest;
}

/** Where the entries off the diagonal agree in sign, both eigenvalues are real, however close together. */
function realPair([[a, b], [c, d]]: Matrix<Enclosure>): Complex[] | undefined {
  const two = Enclosure.exactly(2);
  const offset = encloseCall('sqrt', [a.subtract(d).divide(two).raise(two).add(b.multiply(c))]);
  const roots = [offset.negate(), offset].map((part) => a.add(d).divide(two).add(part));
  return roots.every(({ value, radius }) => radius < ACCURACY * Math.abs(value)) ?
      roots.map(({ value }) => [value, 0])
    : undefined;
}

function ofBlock(matrix: Matrix<Enclosure>, block: readonly number[]): Complex[] | undefined {
  if (block.length === 1) {
    const { isZero, value, radius } = matrix[block[0]][block[0]];
    return isZero || radius < ACCURACY * Math.abs(value) ? [[value, 0]] : undefined;
  }
  const large = block.length > 2 ? submatrix(matrix, block) : undefined;
  const p = large ? characteristicPolynomial(ENCLOSURES, large) : quadratic(matrix, block[0], block[1]);
  const roots = large ? eigenvalues(large.map((row) => row.map(({ value }) => value))) : quadraticRoots(p[1].value, p[2].value);
  return (
    roots.every((_, i) => isClear(p, roots, i)) ? roots
    : large ? undefined
    : realPair(submatrix(matrix, block))
  );
}

/** Gives eigenvalues of which it is proved that they are real, and that they are left or right of the axis, as they appear. */
export class EnclosedSpectrum {
  private readonly blocks = new Map<string, number[][]>();

  /** Undefined where that is in doubt. */
  of(matrix: Matrix<Enclosure>): Complex[] | undefined {
    let pattern = '';
    for (const row of matrix) {
      for (const entry of row) {
        if (!entry.isBounded) return undefined;
        pattern += entry.isZero ? '0' : '1';
      }
    }
    let blocks = this.blocks.get(pattern);
    if (!blocks) this.blocks.set(pattern, (blocks = diagonalBlocks(matrix, ENCLOSURES.isZero)));
    const all: Complex[] = [];
    for (const block of blocks) {
      const some = ofBlock(matrix, block);
      if (!some) return undefined;
      all.push(...some);
    }
    return all.sort(compareComplex);
  }
}
