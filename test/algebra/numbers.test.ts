import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bitLength, gcdInteger, integerRoot, lcmInteger } from '../../src/algebra/integer.js';
import { Interval } from '../../src/algebra/interval.js';
import { DivisionByZero, Rational } from '../../src/algebra/rational.js';
import { between, digits, euclid, holds, listOf, rational, small } from './definitions.js';

const integer = fc.oneof(small, digits(16), digits(31), digits(120));
const natural = integer.map((n) => (n < 0n ? -n : n));
const positive = natural.map((n) => n + 1n);
const twoTo = (exponent) => Rational.of(2).power(exponent);

describe('integers', () => {
  it('have the gcd and lcm of Euclid, whatever their two lengths', () => {
    holds(300, integer, integer, positive, (a, b, c) => {
      const common = euclid(a * c, b * c);
      expect(gcdInteger(a * c, b * c)).toBe(common);
      if (a * b > 0n) expect(lcmInteger(a * c, b * c) * common).toBe(a * b * c * c);
    });
  });

  it('give back the gcd that a continued fraction was built on, with quotients of any size', () => {
    holds(100, listOf(fc.oneof(fc.constant(1n), positive), 1, 40), positive, (quotients, common) => {
      const [a, b] = quotients.reduce(([p, q], quotient) => [quotient * p + q, p], [common, 0n]);
      expect(gcdInteger(a, b)).toBe(common);
    });
  });

  it('have as many bits as binary digits', () => {
    holds(200, positive, (n) => {
      expect([bitLength(n), bitLength(-n), bitLength(0n)]).toEqual([n.toString(2).length, n.toString(2).length, 0]);
    });
  });

  it('have roots that step up exactly at the powers', () => {
    holds(200, positive, between(1, 9), (root, k) => {
      const [power, next] = [root ** BigInt(k), (root + 1n) ** BigInt(k)];
      expect([power - 1n, power, next - 1n].map((n) => integerRoot(n, k))).toEqual([root - 1n, root, root]);
    });
  });
});

describe('rationals', () => {
  const expectRatio = ({ numerator, denominator }, top, bottom) =>
    expect([numerator * bottom, euclid(numerator, denominator), denominator > 0n]).toEqual([top * denominator, 1n, true]);

  it('follow the rules for fractions, in lowest terms', () => {
    holds(200, integer, positive, integer, positive, (a, b, c, d) => {
      const [p, q] = [Rational.of(a, b), Rational.of(-c, -d)];
      expectRatio(p.add(q), a * d + c * b, b * d);
      expectRatio(p.subtract(q), a * d - c * b, b * d);
      expectRatio(p.multiply(q), a * c, b * d);
      if (c === 0n) expect(() => p.divide(q)).toThrow(DivisionByZero);
      else expectRatio(p.divide(q.power(-3)), a * c ** 3n, b * d ** 3n);
      expect(p.compare(q)).toBe(Math.sign(Number(a * d - c * b)));
      expect(p.floor() * b <= a && a < (p.floor() + 1n) * b).toBe(true);
    });
  });

  it('have a root only if they are a power', () => {
    holds(100, rational(positive, positive), between(2, 5), (r, k) => {
      const power = r.power(k);
      expect([power, power.add(power), power.negate()].map((value) => value.root(k))).toEqual([r, undefined, undefined]);
    });
  });

  it('read decimals exactly, and round them as JavaScript reads them', () => {
    holds(500, digits(20), fc.nat(999), fc.oneof(between(-400, 320), between(-335, -322)), (whole, decimals, exponent) => {
      const text = `${whole}.${`${decimals}`.padStart(3, '0')}e${exponent}`;
      const thousandths = whole * 1000n + BigInt(whole < 0n ? -decimals : decimals);
      const [up, down] = [exponent, 3 - exponent].map((k) => 10n ** BigInt(Math.max(k, 0)));
      if (exponent <= 0) expectRatio(Rational.parse(text), thousandths, down);
      else expectRatio(Rational.parse(text), thousandths * up, 1000n);
      expect(Rational.parse(text).toNumber()).toBe(Number(text));
    });
  });

  it('round once where the double is subnormal', () => {
    holds(100, fc.bigInt(0n, 2n ** 53n - 1n), fc.boolean(), (units, above) => {
      const value = Rational.of(2n * units + 1n, 2n).add(Rational.of(above ? 1n : -1n, 3n ** 80n));
      expect(value.multiply(twoTo(-1074)).toNumber()).toBe(Number(units + (above ? 1n : 0n)) * Number.MIN_VALUE);
    });
  });

  it('round to the nearer double from just beside a tie', () => {
    holds(200, fc.bigInt(2n ** 52n, 2n ** 53n - 1n), between(-900, 900), fc.boolean(), (mantissa, exponent, above) => {
      const value = Rational.of(2n * mantissa + 1n, 2n).add(Rational.of(above ? 1n : -1n, 3n ** 80n));
      expect(value.multiply(twoTo(exponent)).toNumber()).toBe(Number(mantissa + (above ? 1n : 0n)) * 2 ** exponent);
    });
  });
});

describe('exact intervals', () => {
  const interval = fc
    .tuple(integer, fc.oneof(natural, fc.bigInt(0n, 3n)), between(-80, 80))
    .map(([low, width, exponent]) => new Interval(low, low + width, exponent));
  const ends = ({ low, high, exponent }) => [low, high].map((n) => Rational.of(n).multiply(twoTo(exponent)));

  /** It holds the values, and exceeds their range by no more than rounding explains. */
  function expectHull(result, values, bits) {
    const sorted = values.toSorted((a, b) => a.compare(b));
    const [least, most] = [sorted[0], sorted.at(-1)];
    const slack = least
      .abs()
      .add(most.abs())
      .multiply(twoTo(2 - bits));
    const [low, high] = result.bounds();
    for (const gap of [least.subtract(low), high.subtract(most)]) expect(gap.sign >= 0 && gap.compare(slack) <= 0).toBe(true);
  }

  it('are the range of the results at the ends, rounded outwards', () => {
    holds(300, interval, interval, between(4, 100), (a, b, bits) => {
      for (const operation of ['add', 'multiply']) {
        const corners = ends(a).flatMap((p) => ends(b).map((q) => p[operation](q)));
        expectHull(a[operation](b, bits), corners, bits);
      }
      const reciprocals = a.sign !== 0 && ends(a).map((p) => p.inverse());
      if (reciprocals) expectHull(a.inverse(bits), reciprocals, bits);
    });
  });

  it('enclose a rational to the digits asked for', () => {
    holds(200, rational(integer, positive), between(4, 100), (r, bits) => expectHull(Interval.around(r, bits), [r], bits - 1));
  });

  it('know their sign, size, tightness and middle', () => {
    holds(300, interval, between(0, 60), (a, bits) => {
      const [low, high] = ends(a);
      expect(a.sign).toBe(low.sign === high.sign ? low.sign : 0);
      expect([low, high].every((end) => end.abs().compare(twoTo(a.magnitude)) < 0)).toBe(true);
      if (!a.isTight(bits)) return;
      expect(a.sign !== 0 && high.subtract(low).multiply(twoTo(bits)).compare(low.abs()) <= 0).toBe(true);
      expect(a.toNumber() / low.add(high).toNumber()).toBeCloseTo(0.5, 15);
    });
  });
});
