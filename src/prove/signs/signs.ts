import type { Fraction } from '../../algebra/fraction.js';
import type { Polynomial, Term } from '../../algebra/polynomial.js';
import { Rational } from '../../algebra/rational.js';
import type { Relation } from '../../expression/tree.js';

/** The signs that a quantity may take, as a set of bits. The empty set means that no case arises at all. */
export type Signs = number;

export const [NEGATIVE, NOUGHT, POSITIVE] = [1, 2, 4];
export const [NON_POSITIVE, NON_ZERO, NON_NEGATIVE, ANY] = [NEGATIVE | NOUGHT, NEGATIVE | POSITIVE, NOUGHT | POSITIVE, 7];

/** `value` is defined, and has one of these signs. */
export interface Condition {
  readonly value: Fraction;
  readonly signs: Signs;
}

export const SIGNS_OF_RELATION: Readonly<Record<Relation, Signs>> = {
  '<': NEGATIVE,
  '<=': NON_POSITIVE,
  '>': POSITIVE,
  '>=': NON_NEGATIVE,
  '!=': NON_ZERO,
};

export const signsOfNumber = (value: number | bigint): Signs =>
  value > 0 ? POSITIVE
  : value < 0 ? NEGATIVE
  : NOUGHT;

export const within = (signs: Signs, allowed: Signs): boolean => (signs & ~allowed) === 0;

export const isStrict = (signs: Signs): boolean => signs === POSITIVE || signs === NEGATIVE;

export const flipped = (signs: Signs): Signs =>
  (signs & NOUGHT) | (signs & POSITIVE ? NEGATIVE : 0) | (signs & NEGATIVE ? POSITIVE : 0);

export function timesSigns(a: Signs, b: Signs): Signs {
  return (a & POSITIVE ? b : 0) | (a & NEGATIVE ? flipped(b) : 0) | (a & NOUGHT && b ? NOUGHT : 0);
}

/** A negative power is taken where it is defined, so its base is not 0. */
export function powerSigns(base: Signs, exponent: number): Signs {
  const signs = exponent < 0 ? base & NON_ZERO : base;
  return exponent % 2 === 0 ? (signs & NOUGHT) | (signs & NON_ZERO ? POSITIVE : 0) : signs;
}

function plusSigns(a: Signs, b: Signs): Signs {
  const reach = (a | b) & NON_ZERO;
  return reach === NON_ZERO ? ANY : reach | (a & b & NOUGHT);
}

export type VariableSigns = (variable: number) => Signs;

function termSigns(p: Polynomial, term: number, doubtful: readonly number[], signsOf: VariableSigns): Signs {
  let signs = signsOfNumber(p.coefficients[term]);
  for (const variable of doubtful) {
    const exponent = p.exponent(term, variable);
    if (exponent > 0) signs = timesSigns(signs, powerSigns(signsOf(variable), exponent));
  }
  return signs;
}

/** What the signs of the terms show. */
export function evidentSigns(p: Polynomial, signsOf: VariableSigns): Signs {
  const doubtful = p.variables.filter((variable) => signsOf(variable) !== POSITIVE);
  let total = p.isZero ? NOUGHT : termSigns(p, 0, doubtful, signsOf);
  for (let i = 1; i < p.length && total !== ANY; i++) total = plusSigns(total, termSigns(p, i, doubtful, signsOf));
  return total;
}

const MOST_TERMS_PAIRED = 400;

/** Covers each doubtful term m by two non-negative ones whose product is a multiple of m^2 (the inequality of means). */
function boundedBelow(p: Polynomial, signsOf: VariableSigns): Signs {
  const signs = p.terms.map((_, i) => termSigns(p, i, p.variables, signsOf));
  // Linear in the exponents, so that the mirror image of one term in another is found by lookup.
  const hashes = p.terms.map(({ powers }) =>
    powers.reduce((total, [v, exponent]) => total + exponent * (Math.imul((v + 1) ** 3, 0x9e3779b1) >>> 2), 0),
  );
  const good = new Map([...signs.keys()].filter((i) => within(signs[i], NON_NEGATIVE)).map((i) => [hashes[i], i]));
  const users = p.terms.map(() => 0);
  const share = (term: Term, count: number): Rational => Rational.of(term.coefficient, count).abs();
  const strength = ([a, b]: readonly number[], extra: number): Rational =>
    share(p.terms[a], users[a] + extra).multiply(share(p.terms[b], users[b] + extra));
  const covers: { term: number; pair: number[] }[] = [];
  for (const term of [...signs.keys()].filter((i) => !within(signs[i], NON_NEGATIVE))) {
    const isMean = ([a, b]: readonly number[]): boolean =>
      a < b && p.variables.every((v) => p.exponent(a, v) + p.exponent(b, v) === 2 * p.exponent(term, v));
    const pairs = [...good.values()].map((a) => [a, good.get(2 * hashes[term] - hashes[a]) ?? -1]).filter(isMean);
    if (pairs.length === 0) return ANY;
    const pair = pairs.reduce((best, next) => (strength(next, 1).compare(strength(best, 1)) > 0 ? next : best));
    for (const i of pair) users[i]++;
    covers.push({ term, pair });
  }
  const margins = covers.map(({ term, pair }) => strength(pair, 0).compare(Rational.of(p.coefficients[term] ** 2n, 4n)));
  if (margins.includes(-1)) return ANY;
  const hasSurplus = covers.some(({ pair }, k) => margins[k] > 0 && pair.some((i) => signs[i] === POSITIVE));
  return hasSurplus || signs.some((own, i) => own === POSITIVE && users[i] === 0) ? POSITIVE : NON_NEGATIVE;
}

/** Finds signs such as that of x^2 - x*y + y^2. */
export function signsByMeans(p: Polynomial, signsOf: VariableSigns): Signs {
  if (p.length < 3 || p.length > MOST_TERMS_PAIRED || p.variables.every((variable) => p.degree(variable) < 2)) return ANY;
  // The first and the last term are vertices of the Newton polytope, so no pair can cover them.
  const ends = termSigns(p, 0, p.variables, signsOf) | termSigns(p, p.length - 1, p.variables, signsOf);
  return (
    within(ends, NON_NEGATIVE) ? boundedBelow(p, signsOf)
    : within(ends, NON_POSITIVE) ? flipped(boundedBelow(p.negate(), signsOf))
    : ANY
  );
}
