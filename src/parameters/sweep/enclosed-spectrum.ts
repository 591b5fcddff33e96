import { characteristicPolynomial, diagonalBlocks } from '../../algebra/charpoly.js';
import { type Matrix, submatrix } from '../../algebra/matrix.js';
import { type Complex, compareComplex } from '../../algebra/real/complex-roots.js';
import { eigenvalues } from '../../numerics/eigenvalues.js';
import { ENCLOSURES, Enclosure } from '../../numerics/enclosure.js';

/** The real part of each eigenvalue must be known to this share of itself. */
const ACCURACY = 1e-3;

const quadratic = ([[a, b], [c, d]]: Matrix<Enclosure>): Enclosure[] => [
  Enclosure.ONE,
  a.add(d).negate(),
  a.multiply(d).subtract(b.multiply(c)),
];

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
function ofBlock(block: Matrix<Enclosure>): Complex[] | undefined {
  if (block.length === 1)
    return block[0][0].isZero || block[0][0].radius < ACCURACY * Math.abs(block[0][0].value) ?
        [[block[0][0].value, 0]]
      : undefined;
  const p = block.length === 2 ? quadratic(block) : characteristicPolynomial(ENCLOSURES, block);
  const roots =
    block.length === 2 ? quadraticRoots(p[1].value, p[2].value) : eigenvalues(block.map((row) => row.map(({ value }) => value)));
  const isClear = roots.every((z, i) => {
    const gaps = roots.filter((_, j) => j !== i).map((w) => Math.sqrt((z[0] - w[0]) ** 2 + (z[1] - w[1]) ** 2));
    const radius = (block.length * sizeAt(p, z)) / gaps.reduce((a, b) => a * b);
    return radius < ACCURACY * Math.abs(z[0]) && radius < 0.4 * Math.min(...gaps);
  });
  return isClear ? roots : undefined;
}

/** Gives eigenvalues of which it is proved that they are real, and that they are left or right of the axis, as they appear. */
export class EnclosedSpectrum {
  private readonly blocks = new Map<string, number[][]>();

  /** Undefined where that is in doubt. */
  of(matrix: Matrix<Enclosure>): Complex[] | undefined {
    let pattern = '';
    for (const row of matrix) {
      for (const entry of row)
        pattern +=
          entry.isZero ? '0'
          : entry.isBounded ? '1'
          : '?';
    }
    if (pattern.includes('?')) return undefined;
    if (!this.blocks.has(pattern)) this.blocks.set(pattern, diagonalBlocks(matrix, ENCLOSURES.isZero));
    const all: Complex[] = [];
    for (const block of this.blocks.get(pattern)!) {
      const some = ofBlock(submatrix(matrix, block));
      if (!some) return undefined;
      all.push(...some);
    }
    return all.sort(compareComplex);
  }
}
