import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { factor, roughFactors } from '../../src/algebra/factor.js';
import { contentIn, gcd } from '../../src/algebra/gcd.js';
import { splitByLifting } from '../../src/algebra/hensel.js';
import { Polynomial } from '../../src/algebra/polynomial.js';
import { seededRandom } from '../../src/support/random.js';
import {
  along,
  between,
  constant,
  digits,
  holds,
  listOf,
  monic,
  monicGcd,
  multiplyAll,
  polynomial,
  range,
  small,
  x,
  y,
  z,
} from './definitions.js';

/** Irreducible by Eisenstein's criterion in x at the prime y - k, and since its two outer coefficients are coprime. */
const irreducible = (variables) =>
  fc
    .tuple(between(1, 3), between(-2, 2), fc.bigInt(0n, 2n), polynomial(variables, 2, small, 1), fc.bigInt(1n, 3n))
    .map(([n, k, slope, middle, last]) => {
      const prime = y.subtract(constant(k));
      const lead = prime.scale(slope).add(constant(1));
      const inner = n === 1 ? Polynomial.ZERO : middle.coefficientsIn(0)[0].multiply(x);
      return lead
        .multiply(x.power(n))
        .add(prime.multiply(inner.add(constant(last))))
        .primitive();
    });
const planted = fc.oneof(
  irreducible(2),
  irreducible(4),
  between(-2, 2).map((k) => z.add(constant(k))),
);
const keysOf = (factors) => factors.flatMap(({ base, power }) => Array(power).fill(base.key)).sort();

describe('gcds in several variables', () => {
  it("are Euclid's gcd along each variable, with the others fixed", () => {
    const triples = fc.oneof(listOf(polynomial(3, 4), 3), listOf(polynomial(2, 4, digits(12)), 3), listOf(polynomial(5, 3), 3));
    holds(50, triples, ([a, b, common]) => {
      const [p, q] = [a.multiply(common), b.multiply(common)];
      const found = gcd(p, q);
      expect(found.content()).toBe(1n);
      for (const v of range(5)) expect(monic(along(found, v))).toEqual(monicGcd(along(p, v), along(q, v)));
    });
  });

  it('are the planted factor where the variables are too many for the heuristic', () => {
    const all = multiplyAll(range(8).map((v) => Polynomial.variable(v)));
    holds(20, polynomial(8, 2, small, 1), polynomial(3, 2, small, 1), (lower, content) => {
      const common = all.add(x).add(constant(2)).multiply(content).primitive();
      // Neighbours are coprime.
      const next = all.scale(20n).add(lower);
      expect(gcd(common.multiply(next), common.multiply(next.add(constant(1)))).key).toBe(common.key);
    });
  });

  it('survive coefficients that vanish modulo the prime of the degree bound', () => {
    holds(30, irreducible(2), (p) => {
      const common = p.multiply(x).multiply(y).scale(94_906_249n).add(constant(1));
      expect(gcd(common.multiply(x.add(y)), common.multiply(x.subtract(y))).key).toBe(common.key);
    });
  });

  it('give the content that was planted', () => {
    holds(30, irreducible(4), polynomial(4, 3), (p, q) => {
      const content = q.coefficientsIn(0).at(-1);
      expect(contentIn(p.multiply(content), 0).key).toBe(content.primitive().key);
    });
  });
});

describe('factoring in several variables', () => {
  it('recovers irreducible factors with their powers', () => {
    holds(30, listOf(planted, 1, 3), fc.boolean(), (parts, repeated) => {
      const all = repeated ? [...parts, parts[0]] : parts;
      const product = multiplyAll(all).scale(-6n);
      expect(multiplyAll(roughFactors(product).map(({ base, power }) => base.power(power))).key).toBe(product.primitive().key);
      const found = factor(product);
      expect([found.constant, keysOf(found.factors)]).toEqual([-6n, all.map(({ key }) => key).sort()]);
    });
  });

  it('lifts one of two factors, and none from an irreducible polynomial', () => {
    holds(30, irreducible(2), irreducible(2), (p, q) => {
      expect(splitByLifting(p)).toBeUndefined();
      if (!p.equals(q)) expect([p.key, q.key]).toContain(splitByLifting(p.multiply(q)).key);
    });
  });

  it('joins the factors of an image that splits further than the polynomial', () => {
    // x^2 - k^2 - s(y) is irreducible, but splits at the roots of s. Those are put at the values that lifting tries:
    // a large one, seeded by the number of terms, and then small ones.
    holds(10, between(1, 4), between(5, 9), (a, b) => {
      const partsWith = (large) => {
        const s = multiplyAll([large, -1, 0, 1, 2].map((root) => y.subtract(constant(root))));
        return [a, b].map((k) =>
          x
            .power(2)
            .subtract(s)
            .subtract(constant(k * k)),
        );
      };
      const parts = partsWith(Math.round(500 * (2 * seededRandom(multiplyAll(partsWith(1000)).length)() - 1)));
      expect(parts.map(({ key }) => key)).toContain(splitByLifting(multiplyAll(parts))?.key);
    });
  });
});
