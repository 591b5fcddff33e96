// Schoolbook definitions, which share no algorithm with the kernel, and the inputs that its tests draw.
import fc from 'fast-check';
import { Polynomial } from '../../src/algebra/polynomial.js';
import { Rational } from '../../src/algebra/rational.js';

/** HURWITZ_KERNEL_RUNS multiplies the number of cases, for a longer hunt. */
export const holds = (numRuns, ...args) =>
  fc.assert(fc.property(...args), { seed: 1, numRuns: numRuns * Number(process.env.HURWITZ_KERNEL_RUNS ?? 1) });

export const range = (length) => Array.from({ length }, (_, k) => k);
export const between = (min, max) => fc.integer({ min, max });
export const listOf = (item, minLength, maxLength = minLength) => fc.array(item, { minLength, maxLength });
export const digits = (count) => fc.bigInt(-(10n ** BigInt(count)), 10n ** BigInt(count));
export const small = fc.bigInt(-9n, 9n);
export const rational = (top = small, bottom = fc.bigInt(1n, 6n)) => fc.tuple(top, bottom).map(([p, q]) => Rational.of(p, q));

export const euclid = (a, b) => (b === 0n ? a * (a < 0n ? -1n : 1n) : euclid(b, a % b));

/** Of rationals, by Gauss's elimination. */
export function determinant(matrix) {
  if (matrix.length === 0) return Rational.ONE;
  const place = matrix.findIndex(([first]) => !first.isZero);
  if (place < 0) return Rational.ZERO;
  const [pivot, ...rest] = matrix[place];
  const cleared = matrix
    .toSpliced(place, 1)
    .map(([first, ...row]) => row.map((entry, j) => entry.subtract(rest[j].multiply(first).divide(pivot))));
  return determinant(cleared).multiply(place % 2 === 0 ? pivot : pivot.negate());
}

// In one variable: lists of coefficients, the constant term first.

export const dense = (least, most, coefficient = small) =>
  listOf(coefficient, least + 1, most + 1).filter((f) => f.at(-1) !== 0n);

export const times = (f, g) => range(f.length + g.length - 1).map((k) => f.reduce((sum, c, i) => sum + c * (g[k - i] ?? 0n), 0n));

export const productOf = (factors) => factors.reduce(times, [1n]);

export const rationals = (f) => f.map((c) => Rational.of(c));

export const horner = (f, x) => f.reduceRight((value, c) => value.multiply(x).add(c), Rational.ZERO);

/** Of polynomials over the rationals, by long division. */
export function remainder(f, g) {
  if (f.at(-1)?.isZero) return remainder(f.slice(0, -1), g);
  if (f.length < g.length) return f;
  const [digit, shift] = [f.at(-1).divide(g.at(-1)), f.length - g.length];
  return remainder(
    f.map((c, k) => (k < shift ? c : c.subtract(digit.multiply(g[k - shift])))),
    g,
  );
}

export const monic = (f) => f.map((c) => c.divide(f.at(-1)));

export const monicGcd = (f, g) => (g.length === 0 ? monic(f) : monicGcd(g, remainder(f, g)));

// In several variables: lists of terms, each with an exponent for every variable.

export const termLists = (variables, maxLength, coefficient = small, degree = 2) =>
  fc.array(fc.record({ coefficient, exponents: listOf(fc.nat(degree), variables) }), { minLength: 1, maxLength, size: 'max' });

export const fromList = (terms) =>
  Polynomial.fromTerms(terms.map(({ coefficient, exponents }) => ({ coefficient, powers: exponents.map((k, v) => [v, k]) })));

export const polynomial = (variables = 5, maxLength = 6, coefficient = small, degree = 2) =>
  termLists(variables, maxLength, coefficient, degree)
    .map(fromList)
    .filter((p) => !p.isZero);

export const [x, y, z] = range(3).map((v) => Polynomial.variable(v));
export const constant = (k) => Polynomial.constant(BigInt(k));
export const multiplyAll = (factors) => factors.reduce((a, b) => a.multiply(b), Polynomial.ONE);

/** A point that is special to none of the polynomials that are drawn. */
export const point = [3, -7, 11, 2, -5].map((k, i) => Rational.of(k * 1009 + i, 97 + i));

/** The coefficients in one variable, with the others at `point`. */
export const along = (p, variable) => p.coefficientsIn(variable).map((c) => c.evaluate(point));
