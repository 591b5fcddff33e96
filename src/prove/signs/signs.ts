import type { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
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

export function signsOfTerm(p: Polynomial, term: number, doubtful: readonly number[], signsOf: VariableSigns): Signs {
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
  let total = p.isZero ? NOUGHT : signsOfTerm(p, 0, doubtful, signsOf);
  for (let i = 1; i < p.length && total !== ANY; i++) total = plusSigns(total, signsOfTerm(p, i, doubtful, signsOf));
  return total;
}
