import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Rational } from '../../../src/algebra/rational.js';
import { complexRoots } from '../../../src/algebra/real/complex-roots.js';
import { countHalfPlanes, countRealRoots } from '../../../src/algebra/real/location.js';
import { squareFreeLayers } from '../../../src/algebra/real/polynomial.js';
import { Real } from '../../../src/algebra/real/real.js';
import { radical, realRoots } from '../../../src/algebra/real/roots.js';
import { Budget } from '../../../src/support/budget.js';
import { between, holds, listOf, productOf } from '../definitions.js';

const budget = new Budget();
const close = (wanted) => expect.toSatisfy((got) => Math.abs(got - wanted) <= 1e-13 * Math.abs(wanted));

/** The polynomial with these roots, their conjugates, and all of them times `unit`. */
function withRoots(parts, lead, unit) {
  const f = productOf([[lead], ...parts.map(([re, im]) => (im === 0n ? [-re, 1n] : [re * re + im * im, -2n * re, 1n]))]);
  return f.map((c, k) => Real.of(c).multiply(unit.power(f.length - 1 - k)));
}

// Few values, so that roots repeat, mirror each other and lie on the axes.
const crowded = (most) => listOf(fc.tuple(fc.bigInt(-2n, 2n), fc.constantFrom(0n, 0n, 1n, 2n)), 1, most);
const FAR = 10n ** 9n;
const scattered = listOf(fc.tuple(fc.constantFrom(0n, 1n, -1n, FAR, FAR + 1n, -FAR), fc.constantFrom(0n, 1n, FAR)), 1, 4);

describe.each([
  ['rational', 40, crowded(6), () => Real.of(Rational.of(1, 3)), 1 / 3],
  ['widely differing', 25, scattered, () => Real.ONE, 1],
  ['irrational', 20, crowded(3), () => radical(Real.of(2), 2, budget), Math.SQRT2],
])('with %s coefficients', (_, runs, drawn, unit, size) => {
  const forPlantedRoots = (check) =>
    holds(runs, drawn, fc.constantFrom(1n, -3n), (parts, lead) => {
      const roots = parts.flatMap(([re, im]) =>
        im === 0n ?
          [[re, im]]
        : [
            [re, im],
            [re, -im],
          ],
      );
      check(
        withRoots(parts, lead, unit()),
        roots.map((root) => root.map((part) => Number(part) * size)),
      );
    });

  it('counts the planted roots in each half plane and on the real line', () => {
    forPlantedRoots((f, roots) => {
      const [left, axis, right] = [-1, 0, 1].map((sign) => roots.filter(([re]) => Math.sign(re) === sign).length);
      expect(countHalfPlanes(f, budget)).toEqual({ left, axis, right });
      expect(countRealRoots(f, budget)).toBe(roots.filter(([, im]) => im === 0).length);
    });
  });

  it('finds each real root once', () => {
    forPlantedRoots((f, roots) => {
      for (const nonNegative of [false, true]) {
        const wanted = new Set(roots.filter(([re, im]) => im === 0 && (re >= 0 || !nonNegative)).map(([re]) => re));
        const found = realRoots(f, budget, nonNegative).map((root) => root.toNumber(budget));
        expect(found.sort((a, b) => a - b)).toEqual([...wanted].sort((a, b) => a - b).map(close));
      }
    });
  });

  it('finds every complex root as often as it was planted, with exact zeros', () => {
    forPlantedRoots((f, roots) => {
      const rounded = (list) => list.map((root) => `${root.map((part) => part.toPrecision(12))}`).sort();
      expect(rounded(complexRoots(f, budget))).toEqual(rounded(roots));
      const repeats = roots.map((root, i) => roots.slice(0, i).filter((other) => `${other}` === `${root}`).length);
      const degrees = [...new Set(repeats)].map((k) => repeats.filter((count) => count === k).length);
      expect(squareFreeLayers(f, budget).map((layer) => layer.length - 1)).toEqual(degrees);
    });
  });
});

it("finds rational roots among irrational coefficients, also where Sturm's bisection lands on them", () => {
  holds(30, fc.uniqueArray(between(-8, 8), { minLength: 1, maxLength: 3 }), (eighths) => {
    const root = radical(Real.of(2), 2, budget);
    const g = productOf(eighths.map((k) => [BigInt(-k), 8n])).map(Real.of);
    const f = [Real.ZERO, ...g].map((c, k) => c.subtract(root.multiply(g[k] ?? Real.ZERO)));
    const found = realRoots(f, budget).map((each) => each.toNumber(budget));
    expect(found.sort((a, b) => a - b)).toEqual([...eighths.map((k) => k / 8).sort((a, b) => a - b), Math.SQRT2].map(close));
  });
});
