import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Rational } from '../../../src/algebra/rational.js';
import { clearDenominators, divideDense, multiplyDense, pseudoRemainder } from '../../../src/algebra/univariate/dense.js';
import { factorUnivariate } from '../../../src/algebra/univariate/factor.js';
import { gcdUnivariate, squareFreeFactors } from '../../../src/algebra/univariate/gcd.js';
import { isolateRealRoots } from '../../../src/algebra/univariate/isolate.js';
import { integerSturmSequence } from '../../../src/algebra/univariate/sturm.js';
import { Budget } from '../../../src/support/budget.js';
import {
  between,
  dense,
  digits,
  euclid,
  holds,
  listOf,
  monic,
  monicGcd,
  productOf,
  range,
  rational,
  rationals,
  remainder,
  small,
  times,
} from '../definitions.js';

const budget = new Budget();
const any = fc.oneof(dense(0, 5), dense(0, 4, digits(20)));
/** The same for positive multiples only. */
const direction = (f) => f.map((c) => c.divide(f.at(-1).abs()));

describe('dense polynomials', () => {
  it('multiply, divide and leave remainders as in long division', () => {
    holds(150, any, any, (f, g) => {
      expect(multiplyDense(f, g)).toEqual(times(f, g));
      expect(divideDense(times(f, g), g)).toEqual(f);
      const wanted = remainder(rationals(f), rationals(g));
      if (wanted.length > 0) expect(divideDense(f, g)).toBeUndefined();
      const { remainder: found, scale } = pseudoRemainder(f, g);
      expect([found.map((c) => Rational.of(c, scale)), scale > 0n]).toEqual([wanted, true]);
    });
  });

  it('clear denominators by a positive factor', () => {
    holds(
      100,
      listOf(rational(), 1, 5).filter((f) => !f.at(-1).isZero),
      (f) => {
        const found = clearDenominators(f);
        expect([direction(rationals(found)), found.reduce(euclid, 0n)]).toEqual([direction(f), 1n]);
      },
    );
  });
});

describe('the modular gcd', () => {
  // The first three primes that it tries. Modulo each, a multiple of it hides a difference or a leading coefficient.
  const unlucky = fc.subarray([16_777_259n, 16_777_289n, 16_777_291n]).map((primes) => primes.reduce((a, b) => a * b, 1n));

  it("is Euclid's over the rationals, whichever primes are unlucky", () => {
    holds(50, any, any, any, unlucky, unlucky, (a, b, common, gap, lead) => {
      const f = productOf([a, common, [1n, lead], [5n, 1n]]);
      const g = productOf([b, common, [1n, lead], [5n + gap, 1n]]);
      expect(monic(rationals(gcdUnivariate(f, g)))).toEqual(monicGcd(rationals(f), rationals(g)));
    });
  });

  it('groups planted factors by their powers', () => {
    holds(100, listOf(between(0, 4), 5), (powers) => {
      const bases = [
        [0n, 1n],
        [-3n, 2n],
        [1n, 0n, 1n],
        [-2n, 0n, 0n, 1n],
        [7n, 5n],
      ];
      const f = productOf([[-4n], ...bases.flatMap((base, i) => Array(powers[i]).fill(base))]);
      const wanted = [1, 2, 3, 4].map((power) => ({ factor: productOf(bases.filter((_, i) => powers[i] === power)), power }));
      expect(squareFreeFactors(f)).toEqual(wanted.filter(({ factor }) => factor.length > 1));
    });
  });
});

it('recombines the minimal polynomials of sums of two square roots, which split modulo every prime', () => {
  const pairs = [
    [2n, 3n],
    [2n, 5n],
    [3n, 7n],
    [5n, 11n],
    [-1n, 2n],
    [1009n, 9973n],
  ];
  holds(25, fc.subarray(pairs, { minLength: 1, maxLength: 3 }), (some) => {
    const parts = some.map(([a, b]) => [(a - b) ** 2n, 0n, -2n * (a + b), 0n, 1n]);
    expect(
      factorUnivariate(productOf(parts))
        .map(({ factor }) => `${factor}`)
        .sort(),
    ).toEqual(parts.map(String).sort());
  });
});

it("has a Sturm sequence of positive multiples of Euclid's negated remainders, also where degrees are skipped", () => {
  const gappy = fc.oneof(fc.constant(0n), small);
  holds(200, dense(5, 9, gappy), dense(0, 4, gappy), (f, g) => {
    const sequence = (a, b) =>
      b.length === 0 ?
        [a]
      : [
          a,
          ...sequence(
            b,
            remainder(a, b).map((c) => c.negate()),
          ),
        ];
    expect(integerSturmSequence(f, g, budget).map(rationals).map(direction)).toEqual(
      sequence(rationals(f), rationals(g)).map(direction),
    );
  });
});

it('isolates each planted root, in order', () => {
  // The roots of (d*x - c)^2 - k*2 are (c ± sqrt(2*k))/d, which for odd k are irrational or not real.
  const pair = fc.record({ c: between(-300, 300), d: fc.constantFrom(1, 7, 1000), k: fc.constantFrom(1, 3, 5, -1) });
  holds(
    150,
    fc.uniqueArray(pair, { minLength: 1, maxLength: 4, selector: ({ c, d, k }) => `${c},${d},${k}` }),
    fc.boolean(),
    (pairs, onlyPositive) => {
      const f = productOf(pairs.map(({ c, d, k }) => [c * c - 2 * k, -2 * c * d, d * d].map(BigInt)));
      const roots = pairs
        .flatMap(({ c, d, k }) => (k < 0 ? [] : [-1, 1].map((sign) => (c + sign * Math.sqrt(2 * k)) / d)))
        .filter((root) => root > 0 || !onlyPositive)
        .sort((a, b) => a - b);
      const held = isolateRealRoots(f, budget, onlyPositive).map((interval) => {
        const [low, high] = interval.bounds().map((end) => end.toNumber());
        return range(roots.length).filter((i) => low < roots[i] && roots[i] < high);
      });
      expect(held).toEqual(roots.map((_, i) => [i]));
    },
  );
});
