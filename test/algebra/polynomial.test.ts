import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { expandFactors, factor } from '../../src/algebra/factor.js';
import { Fraction } from '../../src/algebra/fraction.js';
import { gcd } from '../../src/algebra/gcd.js';
import { gcdInteger } from '../../src/algebra/integer.js';
import { Polynomial } from '../../src/algebra/polynomial.js';
import { Rational } from '../../src/algebra/rational.js';
import { resultant } from '../../src/algebra/resultant.js';
import { Budget } from '../../src/support/budget.js';
import { LimitError } from '../../src/support/errors.js';
import { constant, holds, point, polynomial, x, y, z } from './definitions.js';

describe('polynomials', () => {
  it('add, multiply and substitute as their values do', () => {
    const any = fc.oneof(polynomial(5, 12), polynomial(2, 9, fc.bigInt(-(10n ** 20n), 10n ** 20n)));
    holds(200, any, any, (a, b) => {
      expect(a.multiply(b).evaluate(point)).toEqual(a.evaluate(point).multiply(b.evaluate(point)));
      expect(a.subtract(b).evaluate(point)).toEqual(a.evaluate(point).subtract(b.evaluate(point)));
      expect(a.substitute(1, b).evaluate(point)).toEqual(a.evaluate(point.with(1, b.evaluate(point))));
    });
  });

  it('divide exactly, or not at all', () => {
    holds(300, polynomial(), polynomial(), (a, b) => {
      expect(a.multiply(b).divide(b).equals(a)).toBe(true);
      if (!b.isConstant) expect(a.multiply(b).add(Polynomial.ONE).divide(b)).toBeUndefined();
    });
  });

  it('refuse degrees and work past their limits', () => {
    expect(() => x.power(300).multiply(x.power(300))).toThrow(LimitError);
    expect(() => x.add(y).add(z).power(60, new Budget(1000))).toThrow(LimitError);
  });

  it('have a gcd that holds every planted factor and leaves coprime parts', () => {
    const any = fc.oneof(polynomial(5, 4), polynomial(2, 5));
    holds(200, any, any, any, (a, b, common) => {
      const [left, right] = [a.multiply(common), b.multiply(common)];
      const found = gcd(left, right);
      expect(found.divide(common.primitive())).toBeDefined();
      expect(gcd(left.divide(found), right.divide(found)).isOne).toBe(true);
    });
  });

  it('factor into parts that multiply back, and a product into the factors of its parts', () => {
    const count = (p) => factor(p).factors.reduce((total, { power }) => total + power, 0);
    const any = fc.oneof(polynomial(4, 4), polynomial(2, 5));
    holds(150, any, any, (a, b) => {
      const { constant: k, factors } = factor(a.multiply(b));
      expect(expandFactors(factors).scale(k).equals(a.multiply(b))).toBe(true);
      expect(count(a.multiply(b))).toBe(count(a) + count(b));
    });
  });

  it('factor x^6 - y^6 into four and leave x^4 + y^4 whole', () => {
    expect(
      factor(x.power(6).subtract(y.power(6)))
        .factors.map(({ base }) => base.degree(0))
        .sort(),
    ).toEqual([1, 1, 2, 2]);
    expect(factor(x.power(4).add(y.power(4))).factors).toHaveLength(1);
  });

  it('have the resultant that is the product of the differences of their roots', () => {
    const roots = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 1, maxLength: 4 });
    holds(100, roots, roots, (first, second) => {
      const from = (list) => list.reduce((total, root) => total.multiply(x.subtract(root)), Polynomial.ONE);
      const [a, b] = [first.map((k) => y.scale(BigInt(k))), second.map((k) => z.add(constant(k)))];
      const expected = a.flatMap((r) => b.map((s) => r.subtract(s))).reduce((p, q) => p.multiply(q));
      expect(resultant(from(a), from(b), 0).equals(expected)).toBe(true);
    });
  });
});

describe('fractions', () => {
  const fraction = fc.tuple(polynomial(3, 3), polynomial(3, 3)).map(([a, b]) => Fraction.of(a).divide(Fraction.of(b)));

  it('are canonical', () => {
    holds(100, fraction, fraction, fraction, (a, b, c) => {
      expect(
        a
          .add(b)
          .multiply(c)
          .equals(c.multiply(b).add(a.multiply(c))),
      ).toBe(true);
      expect(a.add(b).subtract(b).equals(a)).toBe(true);
      expect(a.multiply(b).divide(b).equals(a)).toBe(true);
    });
  });

  it('obey the product rule, and substitute as their values do', () => {
    holds(100, fraction, fraction, (a, b) => {
      expect(
        a
          .multiply(b)
          .derivative(0)
          .equals(
            a
              .derivative(0)
              .multiply(b)
              .add(a.multiply(b.derivative(0))),
          ),
      ).toBe(true);
      const value = b.add(Fraction.of(1000n));
      expect(a.substitute(0, value).evaluate(point)).toEqual(a.evaluate(point.with(0, value.evaluate(point))));
    });
  });
});

describe('rationals', () => {
  it("have the gcd of Euclid's algorithm, however long they are", () => {
    const long = fc.bigInt(-(10n ** 150n), 10n ** 150n);
    const euclid = (a, b) =>
      b === 0n ?
        a < 0n ?
          -a
        : a
      : euclid(b, a % b);
    holds(300, long, long, long, (a, b, c) => {
      expect(gcdInteger(a * c, b * c)).toBe(euclid(a * c, b * c));
    });
  });

  it('convert to the nearest double', () => {
    holds(500, fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(Rational.fromNumber(value).toNumber()).toBe(value + 0);
    });
  });
});
