import fc from 'fast-check';
import { expect, it } from 'vitest';
import { liftFactors } from '../../../src/algebra/univariate/hensel.js';
import { PrimeField, primesFrom, symmetricResidue } from '../../../src/algebra/univariate/modular.js';
import { Budget } from '../../../src/support/budget.js';
import { between, dense, digits, holds, listOf, productOf, range, times } from '../definitions.js';

const budget = new Budget();
const LARGEST_PRIME = 2 ** 26 - 5;
const big = (f) => f.map(BigInt);
const plus = (f, g) => range(Math.max(f.length, g.length)).map((k) => (f[k] ?? 0n) + (g[k] ?? 0n));

function modulo(f, m) {
  const residues = f.map((c) => ((c % BigInt(m)) + BigInt(m)) % BigInt(m));
  return residues.slice(0, residues.findLastIndex((c) => c !== 0n) + 1);
}

/** The monic irreducible polynomials up to a degree: what a sieve of all products leaves. */
function irreducibles(p, degree) {
  const monics = (n) => range(p ** n).map((k) => big([...range(n).map((i) => Math.floor(k / p ** i) % p), 1]));
  const all = range(degree).flatMap((n) => monics(n + 1));
  const products = all.flatMap((f) => all.filter((g) => f.length + g.length - 2 <= degree).map((g) => modulo(times(f, g), p)));
  const composite = new Set(products.map(String));
  return all.filter((f) => !composite.has(`${f}`));
}

const distinctFactors = (least) =>
  fc.oneof(
    ...[
      [3, 4],
      [5, 3],
      [11, 2],
    ].map(([p, degree]) =>
      fc.tuple(fc.constant(p), fc.shuffledSubarray(irreducibles(p, degree), { minLength: least, maxLength: 5 })),
    ),
  );

it('lists the primes that trial division leaves', () => {
  holds(30, between(3, 3000), (start) => {
    const primes = primesFrom(start);
    const wanted = range(50)
      .map((k) => start + k)
      .filter((n) => range(n).every((d) => d < 2 || n % d !== 0));
    expect(wanted.map(() => primes.next().value)).toEqual(wanted);
  });
});

it('has the residue that is nearest to zero', () => {
  holds(200, digits(6), fc.bigInt(1n, 50n), (n, m) => {
    const rest = symmetricResidue(n, m);
    expect([(n - rest) % m, 4n * rest * rest <= m * m]).toEqual([0n, true]);
  });
});

it('calculates modulo a prime as the integers do, up to the largest prime allowed', () => {
  holds(200, fc.constantFrom(3, 11, LARGEST_PRIME), dense(0, 7, digits(12)), dense(0, 4, digits(12)), (p, f, g) => {
    const field = new PrimeField(p);
    const [a, b] = [field.reduce(f), field.reduce(g)];
    expect(big(field.multiply(a, b))).toEqual(modulo(times(f, g), p));
    expect(modulo(plus(big(field.subtract(a, b)), g), p)).toEqual(modulo(f, p));
    if (b.length === 0) return;
    const { quotient, remainder } = field.divide(a, b);
    expect([modulo(plus(times(big(quotient), g), big(remainder)), p), remainder.length < b.length]).toEqual([modulo(f, p), true]);
  });
});

it("has the gcd of planted factors, and Bezout's identity for coprime ones", () => {
  holds(100, distinctFactors(3), ([p, [first, second, ...rest]]) => {
    const field = new PrimeField(p);
    const [f, g, common] = [times(first, [2n]), second, productOf(rest)];
    expect(big(field.gcd(field.reduce(times(f, common)), field.reduce(times(g, common))))).toEqual(modulo(common, p));
    const [s, t] = field.bezout(field.reduce(f), field.reduce(common));
    expect(modulo(plus(times(big(s), f), times(big(t), common)), p)).toEqual([1n]);
  });
});

it('splits a product into the irreducible polynomials of the sieve', () => {
  holds(100, distinctFactors(1), ([p, factors]) => {
    const field = new PrimeField(p);
    const found = field
      .distinctDegrees(field.reduce(productOf(factors)), budget)
      .flatMap(({ product, degree }) => field.equalDegrees(product, degree, budget));
    expect(found.map(String).sort()).toEqual(factors.map(String).sort());
  });
});

it('lifts the factors modulo p to those that were planted modulo its power, which are unique', () => {
  holds(100, distinctFactors(1), listOf(digits(15), 8), between(1, 20), (drawn, noise, exponent) => {
    const [p, factors] = drawn;
    const planted = factors.map((f, i) => f.map((c, k) => (k < f.length - 1 ? c + BigInt(p) * noise[i + k] : c)));
    const residues = factors.map((f) => f.map(Number));
    const lifted = liftFactors(times(productOf(planted), [14n]), residues, new PrimeField(p), exponent, budget);
    const reduced = (f) => modulo(f, BigInt(p) ** BigInt(exponent));
    expect(lifted.map(reduced)).toEqual(planted.map(reduced));
  });
});
