// A root as a generator of real numbers. Its interval shrinks on demand. To decide whether a number is zero, write it as
// a polynomial in the root: it is zero if the minimal polynomial divides that or, where no minimal one is known, if its
// gcd with the root's polynomial changes sign across the interval.
import type { Budget } from '../../support/budget.js';
import { bitLength } from '../integer.js';
import { Interval } from '../interval.js';
import type { Dense } from '../univariate/dense.js';
import { expander, numberField, towerField } from './extension.js';
import { type RealPolynomial, evaluateReal, gcdReal } from './polynomial.js';
import { type Generator, Real } from './real.js';

/** The one root of a square-free polynomial in an interval. Neither the root nor the value at an end is zero. */
export class IsolatedRoot implements Generator {
  readonly depth: number;
  private readonly ends: readonly Real[];
  private readonly inNumberField;
  private readonly inTower;
  private bitsPerStep = 2;

  /** `minimal` is the same polynomial, where it is irreducible over the integers. */
  constructor(
    private readonly polynomial: RealPolynomial,
    private interval: Interval,
    minimal?: Dense,
  ) {
    this.depth = 1 + Math.max(0, ...polynomial.flatMap((c) => c.generators.map(({ depth }) => depth)));
    this.ends = interval.bounds().map(Real.of);
    this.inNumberField = minimal && expander(this, numberField(minimal));
    this.inTower = expander(this, towerField(polynomial));
  }

  vanishes(value: Real, budget: Budget): boolean {
    if (this.inNumberField && value.generators.length === 1) return this.inNumberField(value, budget).top.length === 0;
    const common = gcdReal(this.polynomial, this.inTower(value, budget), budget);
    const [low, high] = this.ends.map((end) => evaluateReal(common, end).sign(budget));
    return low !== high;
  }

  enclose(bits: number, budget: Budget): Interval {
    while (!this.interval.isTight(bits)) this.refine(bits, budget);
    return this.interval;
  }

  /** The polynomial's value at n * 2^exponent with `correct` correct binary digits, or undefined where it is zero. */
  private valueAt(n: bigint, exponent: number, correct: number, budget: Budget): Interval | undefined {
    const x = new Interval(n, n, exponent);
    for (let bits = 2 ** Math.ceil(Math.log2(bitLength(n) + correct + 64)); ; bits *= 2) {
      budget.spend(this.polynomial.length * (15 + (bits / 400) ** 1.6));
      const value = this.polynomial
        .map((c) => c.enclose(bits, budget))
        .reduceRight((sum, c) => sum.multiply(x, bits).add(c, bits));
      if (value.isTight(correct)) return value;
      const mayBeRoot = value.sign === 0 && !this.inNumberField;
      if (mayBeRoot && evaluateReal(this.polynomial, Real.of(x.bounds()[0])).sign(budget) === 0) return undefined;
    }
  }

  /** One step of Abbott's quadratic interval refinement: the secant picks one of 2^stride parts. */
  private refine(wanted: number, budget: Budget): void {
    const { low, high, exponent } = this.interval;
    const width = high - low;
    const stride = Math.max(1, Math.min(this.bitsPerStep, wanted + 2 + bitLength(width) - bitLength(low)));
    const [atLow, atHigh] = [low, high].map((end) => this.valueAt(end, exponent, stride + 2, budget)!);
    const share = atLow.multiply(atLow.add(atHigh.negate(), stride + 8).inverse(stride + 8), stride + 8);
    const parts = 1n << BigInt(stride);
    const guess = ((share.low << BigInt(share.exponent + stride + 1)) + 1n) >> 1n;
    let [from, to] = [low * parts, high * parts];
    let probe =
      from +
      width *
        (guess < 1n ? 1n
        : guess >= parts ? parts - 1n
        : guess);
    for (let tries = 0; tries < 2 && to - from > width; tries++) {
      const sign = this.valueAt(probe, exponent - stride, 0, budget)?.sign;
      if (sign === undefined) from = to = probe;
      else if (sign === atLow.sign) [from, probe] = [probe, probe + width];
      else [to, probe] = [probe, probe - width];
    }
    this.bitsPerStep = to - from <= width ? Math.max(this.bitsPerStep, 2 * stride) : Math.ceil(stride / 2);
    this.interval = new Interval(from, to, exponent - stride);
  }
}
