// Complex roots in floating point, with exact signs. Repeated roots are split off exactly, so that the iteration meets
// simple ones only. Exact counts of the real roots and of those in each half plane then say which parts are zero, and
// which sign the others have.
import type { Budget } from '../../support/budget.js';
import { Interval } from '../interval.js';
import { degreeOf } from '../univariate/dense.js';
import { countHalfPlanes, countRealRoots } from './location.js';
import { type RealPolynomial, squareFreeLayers } from './polynomial.js';

export type Complex = readonly [re: number, im: number];

const COEFFICIENT_BITS = 200;
const MAX_SWEEPS = 400;

function divide([a, b]: Complex, [c, d]: Complex): Complex {
  const size = Math.hypot(c, d);
  return [(a * (c / size) + b * (d / size)) / size, (b * (c / size) - a * (d / size)) / size];
}

/** Circles whose radii come from the Newton polygon of the coefficients' sizes (Bini). */
function startingPoints(f: readonly Interval[]): Complex[] {
  const sizes = f.map((c) => (c.sign === 0 ? -Infinity : c.magnitude));
  const points: Complex[] = [];
  for (let from = 0; from < degreeOf(f); from = points.length) {
    const slopes = sizes.slice(from + 1).map((size, i) => (size - sizes[from]) / (i + 1));
    const count = slopes.lastIndexOf(Math.max(...slopes)) + 1;
    for (let k = 0; k < count; k++) {
      const [radius, angle] = [2 ** -slopes[count - 1], (2 * Math.PI * k) / count + from + 0.7];
      points.push([radius * Math.cos(angle), radius * Math.sin(angle)]);
    }
  }
  return points;
}

/** f(z)/f'(z) from exact integer arithmetic, so that close roots lose no digits. */
function newtonStep(f: readonly Interval[], z: Complex): Complex {
  const scale = Math.floor(Math.log2(Math.hypot(...z))) - 110;
  const [x, y] = z.map((part) => BigInt(Math.round(part * 2 ** (-scale - 110) * 2 ** 110)));
  const lowest = Math.min(...f.map((c, i) => c.exponent + i * scale));
  let [re, im, slopeRe, slopeIm] = [0n, 0n, 0n, 0n];
  for (let i = degreeOf(f); i >= 0; i--) {
    [slopeRe, slopeIm] = [slopeRe * x - slopeIm * y + re, slopeRe * y + slopeIm * x + im];
    [re, im] = [re * x - im * y + (f[i].low << BigInt(f[i].exponent + i * scale - lowest)), re * y + im * x];
  }
  const norm = slopeRe * slopeRe + slopeIm * slopeIm;
  if (norm === 0n) return [0, 0];
  const inverse = new Interval(norm, norm, -scale).inverse(64);
  const over = (n: bigint) => new Interval(n, n, 0).multiply(inverse, 64).toNumber();
  return [over(re * slopeRe + im * slopeIm), over(im * slopeRe - re * slopeIm)];
}

/** The Ehrlich-Aberth iteration, for simple non-zero roots. */
function aberthIteration(f: readonly Interval[], budget: Budget): Complex[] {
  const roots = startingPoints(f);
  const settled = roots.map(() => 0);
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    roots.forEach((z, i) => {
      // Steps after convergence sharpen a real or imaginary part that is far smaller than the other.
      if (settled[i] === 2 || !Number.isFinite(Math.log2(Math.hypot(...z)))) return;
      budget.spend(100 + f.length * (20 + f.length));
      const newton = newtonStep(f, z);
      const pulls = roots.filter((w) => w[0] !== z[0] || w[1] !== z[1]).map((w) => divide(newton, [z[0] - w[0], z[1] - w[1]]));
      const step = divide(
        newton,
        pulls.reduce(([a, b], [c, d]) => [a - c, b - d], [1, 0]),
      );
      if (Number.isFinite(step[0] + step[1])) roots[i] = [z[0] - step[0], z[1] - step[1]];
      if (Math.hypot(...step) <= 4 * Number.EPSILON * Math.hypot(...z)) settled[i]++;
    });
  }
  return roots;
}

/** Gives one part of the roots the signs that an exact count found: the `negative` lowest, then `zero` zeros, then positive. */
function withSigns(roots: readonly Complex[], part: 0 | 1, negative: number, zero: number): Complex[] {
  const share = (z: Complex): number => z[part] / Math.hypot(...z) || 0;
  return roots
    .toSorted((a, b) => share(a) - share(b) || Math.abs(a[1]) - Math.abs(b[1]))
    .map((z, i) => {
      const value =
        (i < negative ? -1
        : i < negative + zero ? 0
        : 1) * Math.max(Math.abs(z[part]), Number.MIN_VALUE) || 0;
      return part === 0 ? [value, z[1]] : [z[0], value];
    });
}

function simpleRoots(f: RealPolynomial, budget: Budget): Complex[] {
  if (f.length === 1) return [];
  if (f[0].sign(budget) === 0) return [[0, 0], ...simpleRoots(f.slice(1), budget)];
  if (f.length === 2) {
    const root = f[0].negate().divide(f[1]);
    return [[root.toNumber(budget) || root.sign(budget) * Number.MIN_VALUE, 0]];
  }
  const [real, { left, axis }] = [countRealRoots(f, budget), countHalfPlanes(f, budget)];
  const pairs = (degreeOf(f) - real) / 2;
  const upper = withSigns(
    aberthIteration(
      f.map((c) => c.approximate(COEFFICIENT_BITS, budget)),
      budget,
    ),
    1,
    pairs,
    real,
  ).slice(pairs);
  return withSigns([...upper, ...upper.slice(real).map(([re, im]): Complex => [re, -im])], 0, left, axis);
}

/** By real part, then by imaginary part. */
export const compareComplex = (a: Complex, b: Complex): number => a[0] - b[0] || a[1] - b[1];

/** All roots to the precision of a double, repeated ones too. The signs of their parts are exact, zeros included. */
export function complexRoots(f: RealPolynomial, budget: Budget): Complex[] {
  return squareFreeLayers(f, budget)
    .flatMap((layer) => simpleRoots(layer, budget))
    .sort(compareComplex);
}
