import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DivisionByZero, Rational } from '../../../src/algebra/rational.js';
import { numberField } from '../../../src/algebra/real/extension.js';
import { Real } from '../../../src/algebra/real/real.js';
import { radical } from '../../../src/algebra/real/roots.js';
import { Budget } from '../../../src/support/budget.js';
import { between, dense, holds, range, rational, rationals, remainder, times } from '../definitions.js';

const budget = new Budget();
const sqrt = (value) => radical(value, 2, budget);

// A number of Q(sqrt(2), sqrt(3)) as its coordinates on 1, sqrt(2), sqrt(3), sqrt(6). Bits of the index name the roots.
const SQUARES = [1, 2, 3, 6];
const exact = {
  add: (a, b) => a.map((c, k) => c.add(b[k])),
  subtract: (a, b) => a.map((c, k) => c.subtract(b[k])),
  multiply: (a, b) =>
    range(4).map((k) =>
      a.reduce((sum, c, i) => sum.add(c.multiply(b[i ^ k]).multiply(Rational.of(SQUARES[i & ~k]))), Rational.ZERO),
    ),
  divide(a, b) {
    const conjugates = [1, 2, 3]
      .map((flip) => b.map((c, k) => ([1, 2].includes(k & flip) ? c.negate() : c)))
      .reduce(exact.multiply);
    const [norm] = exact.multiply(b, conjugates);
    return exact.multiply(a, conjugates).map((c) => c.divide(norm));
  },
};

/** Ways to reach the same numbers: by independent roots, by roots that depend on each other, and through a tower. */
function leaves() {
  const [two, three, six] = [2, 3, 6].map((n) => sqrt(Real.of(n)));
  const coordinates = (...list) => list.map((c) => Rational.of(c));
  return [
    [two, coordinates(0, 1, 0, 0)],
    [three, coordinates(0, 0, 1, 0)],
    [six, coordinates(0, 0, 0, 1)],
    [sqrt(Real.of(5).add(six).add(six)), coordinates(0, 1, 1, 0)],
    [sqrt(Real.of(3).add(two).add(two)), coordinates(1, 1, 0, 0)],
    [Real.of(-2), coordinates(-2, 0, 0, 0)],
  ];
}

const formula = (depth) =>
  depth === 0 ?
    between(0, 5)
  : fc.tuple(fc.constantFrom(...Object.keys(exact)), formula(depth - 1), fc.oneof(formula(0), formula(depth - 1)));

describe('real algebraic numbers', () => {
  it('equal the value worked out in coordinates, and differ from it by 1e-200 when that is added', () => {
    holds(12, formula(2), fc.constantFrom(-1, 1), (tree, side) => {
      const known = leaves();
      const both = (node) => {
        if (!Array.isArray(node)) return known[node];
        const [[a, p], [b, q]] = node.slice(1).map(both);
        fc.pre(node[0] !== 'divide' || q.some((c) => !c.isZero));
        return [a[node[0]](b), exact[node[0]](p, q)];
      };
      const [value, coordinates] = both(tree);
      const basis = [Real.ONE, known[0][0], known[1][0], known[0][0].multiply(known[1][0])];
      const gap = () => coordinates.reduce((rest, c, k) => rest.subtract(basis[k].multiply(Real.of(c))), value);
      expect(
        gap()
          .add(Real.of(Rational.parse(`${side}e-200`)))
          .sign(budget),
      ).toBe(side);
      expect(gap().sign(budget)).toBe(0);
      expect(() => gap().inverse().sign(budget)).toThrow(DivisionByZero);
      expect(value.toNumber(budget)).toBeCloseTo(
        coordinates.reduce((sum, c, k) => sum + c.toNumber() * Math.sqrt(SQUARES[k]), 0),
        9,
      );
    });
  });

  it("divide by a number that shares a factor with a root's reducible polynomial", () => {
    holds(15, between(1, 9), between(1, 9), between(1, 5), (a, b, k) => {
      const plain = Real.of(a).add(Real.of(b).multiply(sqrt(Real.of(2))));
      const nested = sqrt(plain.power(2));
      const share = plain.multiply(Real.of(k)).divide(nested.add(plain));
      const gap = (shift) =>
        share
          .add(nested)
          .subtract(plain)
          .subtract(Real.of(Rational.of(k, 2).add(Rational.parse(shift))));
      expect([gap('0').sign(budget), gap('1e-200').sign(budget)]).toEqual([0, -1]);
    });
  });

  it('are enclosed as tightly as is asked, by bounds whose powers lie on either side', () => {
    holds(
      60,
      rational(fc.bigInt(1n, 10n ** 12n), fc.bigInt(1n, 10n ** 12n)),
      between(2, 5),
      fc.boolean(),
      between(1, 600),
      (r, k, nested, bits) => {
        const root = radical(nested ? sqrt(Real.of(r)) : Real.of(r), k, budget);
        const order = nested ? 2 * k : k;
        const [low, high] = root.approximate(bits, budget).bounds();
        expect(low.power(order).compare(r) <= 0 && high.power(order).compare(r) >= 0).toBe(true);
        expect(high.subtract(low).multiply(Rational.of(2).power(bits)).compare(low)).toBeLessThanOrEqual(0);
        expect(root.power(-order).subtract(Real.of(r.inverse())).sign(budget)).toBe(0);
      },
    );
  });
});

it('multiplies and inverts in a number field as remainders do', () => {
  // Irreducible by Eisenstein's criterion at 2.
  const minimal = dense(4, 4).map((f) => f.map((c, i) => (i === 0 ? 4n * c + 2n : 2n * c + BigInt(i === 4))));
  const element = fc.record({ top: dense(0, 3), bottom: fc.bigInt(1n, 9n) });
  const over = (top, bottom) => top.map((c) => Rational.of(c, bottom));
  holds(100, minimal, element, element, (f, a, b) => {
    const field = numberField(f);
    const product = (p, q) => remainder(over(times(p.top, q.top), p.bottom * q.bottom), rationals(f));
    const { top, bottom } = field.multiply(a, b, budget);
    expect(over(top, bottom)).toEqual(product(a, b));
    expect(product(a, field.inverse(a, budget))).toEqual([Rational.ONE]);
  });
});
