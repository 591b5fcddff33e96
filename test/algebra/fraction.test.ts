import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Fraction } from '../../src/algebra/fraction.js';
import { DivisionByZero, Rational } from '../../src/algebra/rational.js';
import {
  along,
  between,
  constant,
  euclid,
  holds,
  listOf,
  monicGcd,
  multiplyAll,
  point,
  polynomial,
  range,
  small,
  x,
  y,
} from './definitions.js';

// Few distinct factors, so that they often cancel.
const shared = fc.constantFrom(x, y, x.add(y), x.subtract(y), x.multiply(y).add(constant(1)), constant(-2), constant(3));
const product = listOf(fc.oneof(shared, shared, polynomial(2, 2, small, 1)), 0, 3).map(multiplyAll);
const quotient = fc.tuple(product, product).map(([top, bottom]) => ({
  top,
  bottom,
  fraction: Fraction.of(top).divide(Fraction.of(bottom)),
  value: top.evaluate(point).divide(bottom.evaluate(point)),
}));

function expectLowestTerms(fraction, value) {
  const [top, bottom] = [fraction.numerator, fraction.denominator()];
  expect([fraction.evaluate(point), top.evaluate(point).divide(bottom.evaluate(point))]).toEqual([value, value]);
  expect([euclid(top.content(), bottom.content()), bottom.leadingCoefficient > 0n]).toEqual([1n, true]);
  if (!top.isZero) for (const v of range(2)) expect(monicGcd(along(top, v), along(bottom, v))).toHaveLength(1);
}

it('calculates as the values do, in lowest terms', () => {
  holds(30, quotient, quotient, between(-2, 2), (a, b, k) => {
    for (const operation of ['add', 'multiply', 'divide'])
      expectLowestTerms(a.fraction[operation](b.fraction), a.value[operation](b.value));
    expectLowestTerms(Fraction.sum([a.fraction, b.fraction, a.fraction.negate()]), b.value);
    expectLowestTerms(a.fraction.power(k), a.value.power(k));
  });
});

it('differentiates by the quotient rule', () => {
  holds(50, quotient, quotient, between(0, 1), (a, b, v) => {
    const slope = ({ top, bottom, value }) =>
      top
        .derivative(v)
        .evaluate(point)
        .subtract(value.multiply(bottom.derivative(v).evaluate(point)))
        .divide(bottom.evaluate(point));
    expectLowestTerms(a.fraction.add(b.fraction).derivative(v), slope(a).add(slope(b)));
  });
});

it('substitutes as the values do, and refuses a pole', () => {
  holds(70, quotient, quotient, ({ fraction }, b) => {
    const there = point.with(0, b.value);
    if (fraction.denominator().evaluate(there).isZero) expect(() => fraction.substitute(0, b.fraction)).toThrow(DivisionByZero);
    else expectLowestTerms(fraction.substitute(0, b.fraction), fraction.evaluate(there));
  });
});

it('is the product of its factors', () => {
  holds(50, quotient, ({ fraction, value }) => {
    const { constant: lead, factors } = fraction.factored();
    const rest = factors.reduce((total, { base, power }) => total.multiply(base.evaluate(point).power(power)), Rational.ONE);
    expect(lead.multiply(rest)).toEqual(value);
  });
});
