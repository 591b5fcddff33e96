import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Polynomial } from '../../src/algebra/polynomial.js';
import { Rational } from '../../src/algebra/rational.js';
import {
  between,
  constant,
  digits,
  euclid,
  fromList,
  holds,
  listOf,
  point,
  polynomial,
  range,
  small,
  termLists,
} from './definitions.js';

const VARIABLES = 8;

/** The terms as text, with like ones joined, in decreasing lexicographic order. */
function collected(terms) {
  const sums = new Map();
  for (const { coefficient, exponents } of terms) {
    const key = `${range(VARIABLES).map((v) => `${exponents[v] ?? 0}`.padStart(3, '0'))}`;
    sums.set(key, (sums.get(key) ?? 0n) + coefficient);
  }
  return [...sums]
    .flatMap(([key, sum]) => (sum === 0n ? [] : `${key}: ${sum}`))
    .sort()
    .reverse();
}
const listed = (p) =>
  p.terms.map(({ coefficient, powers }) => ({ coefficient, exponents: range(VARIABLES).map((v) => new Map(powers).get(v)) }));
const expectTerms = (p, terms) =>
  expect(
    listed(p)
      .flatMap((term) => collected([term])[0])
      .join('\n'),
  ).toBe(collected(terms).join('\n'));
const products = (a, b) =>
  a.flatMap((s) =>
    b.map((t) => ({
      coefficient: s.coefficient * t.coefficient,
      exponents: range(VARIABLES).map((v) => (s.exponents[v] ?? 0) + (t.exponents[v] ?? 0)),
    })),
  );

// Terms that cancel, sums on both sides of what a double holds, and exponents too wide for one numeric key.
const lists = fc.oneof(
  termLists(2, 10, fc.bigInt(-1n, 1n), 3),
  termLists(2, 8, digits(8), 3),
  termLists(4, 8, digits(25)),
  termLists(VARIABLES, 7, small, 255),
  termLists(5, 7, small, 255),
);

describe('sparse polynomials', () => {
  it('have the terms of the schoolbook sum, difference and product, in order', () => {
    holds(200, lists, lists, (a, b) => {
      const [p, q] = [fromList(a), fromList(b)];
      expectTerms(p.add(q), [...a, ...b]);
      expectTerms(p.subtract(q), [...a, ...products(b, [{ coefficient: -1n, exponents: [] }])]);
      expectTerms(p.multiply(q), products(a, b));
      if (!q.isZero) expectTerms(fromList(products(a, b)).divide(q), a);
    });
  });

  it('refuse a division with a remainder, also where the degrees and the value at 1 allow it', () => {
    const single = termLists(4, 1).map(fromList);
    holds(200, polynomial(4), polynomial(4), single, between(0, 3), (a, b, term, v) => {
      // The divisors of a term times (v - 1) have at most two terms.
      const rest = term.multiply(Polynomial.variable(v).subtract(constant(1)));
      if (b.length > 2 && !rest.isZero) expect(a.multiply(b).add(rest).divide(b)).toBeUndefined();
      expect(a.primitive().multiply(b).divide(b.scale(2n))).toBeUndefined();
    });
  });

  it('have the value and derivative of the sum of their terms', () => {
    holds(100, termLists(5, 8), between(0, 4), (terms, v) => {
      const valueOf = ({ coefficient, exponents }) =>
        exponents.reduce((r, k, i) => r.multiply(point[i].power(k)), Rational.of(coefficient));
      expect(fromList(terms).evaluate(point)).toEqual(terms.map(valueOf).reduce((a, b) => a.add(b)));
      expectTerms(
        fromList(terms).derivative(v),
        terms.map(({ coefficient, exponents }) => ({
          coefficient: coefficient * BigInt(exponents[v]),
          exponents: exponents.with(v, exponents[v] - 1),
        })),
      );
    });
  });

  it('split into coefficients and contents', () => {
    holds(100, polynomial(), between(0, 4), (p, v) => {
      const [terms, parts] = [listed(p), p.coefficientsIn(v)];
      parts.forEach((part, k) => {
        const withPower = terms.filter(({ exponents }) => (exponents[v] ?? 0) === k);
        expectTerms(
          part,
          withPower.map((term) => ({ ...term, exponents: term.exponents.with(v, 0) })),
        );
      });
      expectTerms(Polynomial.fromCoefficients(v, parts), terms);
      expect(p.content()).toBe(p.coefficients.reduce(euclid, 0n) * (p.coefficients[0] < 0n ? -1n : 1n));
      const least = range(5).map((w) => [w, Math.min(...terms.map(({ exponents }) => exponents[w] ?? 0))]);
      expect(p.monomialContent()).toEqual(least.filter(([, k]) => k > 0));
    });
  });

  it('take a quotient for a variable, and powers, as their values do', () => {
    holds(100, listOf(polynomial(4, 4), 3), between(0, 3), ([p, top, bottom], v) => {
      const [above, below] = [top.evaluate(point), bottom.evaluate(point)];
      const wanted = p.evaluate(point.with(v, above.divide(below))).multiply(below.power(p.degree(v)));
      expect(p.substitute(v, top, bottom).evaluate(point)).toEqual(wanted);
      expect(top.power(v).evaluate(point)).toEqual(above.power(v));
    });
  });
});
