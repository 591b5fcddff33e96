import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Polynomial } from '../../src/algebra/polynomial.js';
import { Rational } from '../../src/algebra/rational.js';
import { pseudoRemainder, resultant, subresultants } from '../../src/algebra/resultant.js';
import {
  along,
  between,
  dense,
  determinant,
  holds,
  listOf,
  monic,
  monicGcd,
  polynomial,
  range,
  remainder,
  small,
} from './definitions.js';

const inX = dense(1, 5).map((f) => Polynomial.fromCoefficients(0, f));
// Few terms of high degree make the remainders' degrees drop by more than one.
const pairs = fc.oneof(listOf(polynomial(3, 4), 2), listOf(polynomial(2, 4, small, 6), 2), listOf(inX, 2));

it('has the pseudo-remainder of long division, times a power of the leading coefficient', () => {
  holds(150, pairs, between(0, 1), ([a, b], v) => {
    const [f, g] = [along(a, v), along(b, v)];
    const scale = g.at(-1).power(Math.max(0, f.length - g.length + 1));
    const wanted = remainder(f, g).map((c) => c.multiply(scale));
    expect(along(pseudoRemainder(a, b, v), v)).toEqual(wanted.length > 0 ? wanted : [Rational.ZERO]);
  });
});

it("has the resultant that is Sylvester's determinant", () => {
  holds(150, pairs, between(0, 1), ([a, b], v) => {
    const [f, g] = [along(a, v).reverse(), along(b, v).reverse()];
    const rows = (h, count) => range(count).map((i) => range(f.length + g.length - 2).map((j) => h[j - i] ?? Rational.ZERO));
    expect(along(resultant(a, b, v), v)).toEqual([determinant([...rows(f, g.length - 1), ...rows(g, f.length - 1)])]);
  });
});

it("ends the subresultant sequence with a multiple of Euclid's gcd", () => {
  holds(60, listOf(polynomial(2, 3, small, 3), 3), ([a, b, common]) => {
    const [p, q] = [a.multiply(common), b.multiply(common)];
    expect(monic(along(subresultants(p, q, 0).last, 0))).toEqual(monicGcd(along(p, 0), along(q, 0)));
  });
});
