// Euclid's algorithm in one variable, with polynomials in the others as coefficients. Pseudo-division avoids fractions,
// and dividing each remainder by a factor that is known in advance keeps the coefficients small without any gcd.
import type { Budget } from '../support/budget.js';
import { Polynomial } from './polynomial.js';

/** The remainder in `variable` of a times the power 1 + deg a - deg b of b's leading coefficient. */
export function pseudoRemainder(a: Polynomial, b: Polynomial, variable: number, budget?: Budget): Polynomial {
  const divisor = b.coefficientsIn(variable);
  const lead = divisor.pop() as Polynomial;
  let rest = a.coefficientsIn(variable);
  while (rest.length > divisor.length) {
    const top = rest.pop() as Polynomial;
    const offset = rest.length - divisor.length;
    rest = rest.map((c, k) =>
      c.multiply(lead, budget).subtract(k < offset ? Polynomial.ZERO : top.multiply(divisor[k - offset], budget)),
    );
  }
  return Polynomial.fromCoefficients(variable, rest);
}

export const leadingIn = (p: Polynomial, variable: number): Polynomial => p.coefficientsIn(variable)[p.degree(variable)];

/** A quotient that theory says is exact. */
export function exactQuotient(a: Polynomial, b: Polynomial, budget?: Budget): Polynomial {
  const quotient = a.divide(b, budget);
  if (!quotient) throw new Error('an exact division left a remainder');
  return quotient;
}

/** The last non-zero member of the subresultant sequence, and the resultant (Collins; Cohen's algorithm 3.3.7). */
export function subresultants(
  first: Polynomial,
  second: Polynomial,
  variable: number,
  budget?: Budget,
): { last: Polynomial; resultant: Polynomial } {
  const bothOdd = (p: Polynomial, q: Polynomial): boolean => (p.degree(variable) & q.degree(variable) & 1) === 1;
  const swapped = first.degree(variable) < second.degree(variable);
  let [a, b] = swapped ? [second, first] : [first, second];
  let negative = swapped && bothOdd(a, b);
  let [g, h] = [Polynomial.ONE, Polynomial.ONE];
  const advance = (base: Polynomial, gap: number): Polynomial =>
    gap === 0 ? h : exactQuotient(base.power(gap, budget), h.power(gap - 1, budget), budget);
  while (b.degree(variable) > 0) {
    const gap = a.degree(variable) - b.degree(variable);
    if (bothOdd(a, b)) negative = !negative;
    [a, b] = [b, exactQuotient(pseudoRemainder(a, b, variable, budget), g.multiply(h.power(gap, budget), budget), budget)];
    g = leadingIn(a, variable);
    h = advance(g, gap);
  }
  if (b.isZero) return { last: a, resultant: b };
  const value = advance(b, a.degree(variable));
  return { last: b, resultant: negative ? value.negate() : value };
}

export const resultant = (a: Polynomial, b: Polynomial, variable: number, budget?: Budget): Polynomial =>
  subresultants(a, b, variable, budget).resultant;
