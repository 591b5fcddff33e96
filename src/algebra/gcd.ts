// Gcds in several variables, cheapest way first. A variable that only one side has, or that an image modulo a prime shows
// the gcd to lack, reduces the problem to coefficients. Otherwise a guess is accepted if it divides both sides and reaches
// the images' bounds on the degrees. Subresultants are the last resort.
import type { Budget } from '../support/budget.js';
import { absolute, gcdInteger } from './integer.js';
import { Polynomial, type Term } from './polynomial.js';
import { exactQuotient, subresultants } from './resultant.js';
import { gcdUnivariate } from './univariate/gcd.js';

/** The largest prime whose square is exact in a double. */
const PRIME = 94_906_249;
const BIG_PRIME = BigInt(PRIME);
const MOST_HEURISTIC_DIGITS = 3000;

export const monomial = (powers: Term['powers']): Polynomial => Polynomial.fromTerms([{ coefficient: 1n, powers }]);

export function withoutMonomial(p: Polynomial): Polynomial {
  const powers = p.monomialContent();
  return powers.length === 0 ? p : exactQuotient(p, monomial(powers));
}

/** Modulo the prime, with fixed scattered values for all variables but one. */
function imageModuloPrime(p: Polynomial, kept: number): number[] {
  const result = Array.from({ length: p.degree(kept) + 1 }, () => 0);
  for (let i = 0; i < p.length; i++) {
    let value = Number(p.coefficients[i] % BIG_PRIME);
    for (const variable of p.variables) {
      if (variable === kept) continue;
      const point = (Math.imul(((variable + 1) ** 3) ^ 0x5bd1e995, 0x9e3779b1) >>> 0) % PRIME;
      for (let k = p.exponent(i, variable); k > 0; k--) value = (value * point) % PRIME;
    }
    const exponent = p.exponent(i, kept);
    result[exponent] = (result[exponent] + value + PRIME) % PRIME;
  }
  return result;
}

/** A proven upper bound on the gcd's degree in one variable, which is nearly always its degree. */
function degreeBound(first: Polynomial, second: Polynomial, variable: number): number {
  let [a, b] = [imageModuloPrime(first, variable), imageModuloPrime(second, variable)];
  if (a.at(-1) === 0 || b.at(-1) === 0) return Math.min(a.length, b.length) - 1;
  while (b.length > 0) {
    while (a.length >= b.length) {
      const [top, lead, offset] = [a[a.length - 1], b[b.length - 1], a.length - b.length];
      for (let k = 0; k < a.length; k++)
        a[k] = (((a[k] * lead) % PRIME) + PRIME - (k < offset ? 0 : (b[k - offset] * top) % PRIME)) % PRIME;
      while (a.at(-1) === 0) a.pop();
    }
    [a, b] = [b, a];
  }
  return a.length - 1;
}

/** Char, Geddes and Gonnet's GCDHEU: the gcd at a huge value of one variable, read as digits. Not yet verified. */
function heuristicGcd(a: Polynomial, b: Polynomial, variable: number, budget?: Budget): Polynomial {
  const largest = [...a.coefficients, ...b.coefficients].reduce((most, c) => (absolute(c) > most ? absolute(c) : most), 0n);
  const base = 2000n * largest + 1009n;
  const [left, right] = [a, b].map((p) => p.substitute(variable, Polynomial.constant(base)));
  const [x, y] = [absolute(left.content()), absolute(right.content())];
  const digits: Term[] = [];
  for (const { coefficient, powers } of gcd(left, right, budget).scale(gcdInteger(x, y)).terms) {
    for (let rest = coefficient, k = 0; rest !== 0n; k++) {
      const digit = ((((rest + base / 2n) % base) + base) % base) - base / 2n;
      digits.push({ coefficient: digit, powers: [...powers, [variable, k]] });
      rest = (rest - digit) / base;
    }
  }
  return Polynomial.fromTerms(digits).primitive();
}

/** For primitive polynomials with no monomial factor. */
function gcdOfReduced(a: Polynomial, b: Polynomial, budget?: Budget): Polynomial {
  if (a.length === 1 || b.length === 1) return Polynomial.ONE;
  if (a.equals(b)) return a;
  budget?.spend(4 * (a.length + b.length));
  const gcdOfCoefficients = (variable: number): Polynomial =>
    gcdOfAll([...a.coefficientsIn(variable), ...b.coefficientsIn(variable)], budget);
  const unshared = a.variables.find((v) => b.degree(v) === 0) ?? b.variables.find((v) => a.degree(v) === 0);
  if (unshared !== undefined) return gcdOfCoefficients(unshared);
  const { variables } = a;
  if (variables.length === 1) return Polynomial.fromCoefficients(variables[0], gcdUnivariate(dense(a), dense(b)));
  const bounds: number[] = [];
  for (const variable of variables) {
    bounds.push(degreeBound(a, b, variable));
    if (bounds.at(-1) === 0) return gcdOfCoefficients(variable);
  }
  const isGcd = (p: Polynomial): boolean =>
    variables.every((v, k) => p.degree(v) === bounds[k]) &&
    a.divide(p, budget) !== undefined &&
    b.divide(p, budget) !== undefined;
  const known = [a, b].find(isGcd);
  if (known) return known;
  const span = (v: number): number => Math.max(a.degree(v), b.degree(v));
  const main = variables.reduce((best, v) => (span(v) < span(best) ? v : best));
  if (variables.reduce((size, v) => size * (span(v) + 1), 1) <= MOST_HEURISTIC_DIGITS) {
    const guess = heuristicGcd(a, b, main, budget);
    if (isGcd(guess)) return guess;
  }
  const [left, right] = [contentIn(a, main, budget), contentIn(b, main, budget)];
  const { last } = subresultants(exactQuotient(a, left, budget), exactQuotient(b, right, budget), main, budget);
  return exactQuotient(last.primitive(), contentIn(last, main, budget), budget).multiply(gcd(left, right, budget), budget);
}

/** The coefficients of a polynomial in at most one variable, from the constant term up. */
export const dense = (p: Polynomial): bigint[] => p.coefficientsIn(p.variables[0] ?? 0).map((c) => c.leadingCoefficient);

/** The greatest common divisor over the rationals: primitive, with a positive leading coefficient. */
export function gcd(a: Polynomial, b: Polynomial, budget?: Budget): Polynomial {
  if (a.isZero || b.isZero) return a.add(b).primitive();
  const inOther = new Map(b.monomialContent());
  const shared = a.monomialContent().map(([v, exponent]) => [v, Math.min(exponent, inOther.get(v) ?? 0)] as const);
  if (a.length === 1 || b.length === 1) return monomial(shared);
  const rest = gcdOfReduced(withoutMonomial(a).primitive(), withoutMonomial(b).primitive(), budget);
  return shared.length === 0 ? rest : rest.multiply(monomial(shared));
}

function gcdOfAll(list: readonly Polynomial[], budget?: Budget): Polynomial {
  let common = Polynomial.ZERO;
  for (const p of list.toSorted((a, b) => a.length - b.length)) {
    if (common.isOne) break;
    if (common.isZero || !p.divide(common, budget)) common = gcd(common, p, budget);
  }
  return common;
}

/** The factor that is free of `variable`, as a primitive polynomial. */
export function contentIn(p: Polynomial, variable: number, budget?: Budget): Polynomial {
  const counts = new Int32Array(p.degree(variable) + 1);
  for (let i = 0; i < p.length; i++) counts[p.exponent(i, variable)]++;
  // A coefficient that is a single term leaves room for a monomial only.
  if (!counts.includes(1)) return gcdOfAll(p.coefficientsIn(variable), budget);
  const powers = p.monomialContent().filter((power) => power[0] !== variable);
  return powers.length === 0 ? Polynomial.ONE : monomial(powers);
}
