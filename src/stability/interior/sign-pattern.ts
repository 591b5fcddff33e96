// Stability from the signs of the Jacobian's entries alone.
import { polynomials } from '../../algebra/arithmetic.js';
import { characteristicPolynomial } from '../../algebra/charpoly.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { POSITIVE, evidentSigns } from '../../prove/signs/signs.js';
import { type Criterion, monicOver } from '../criteria/criterion.js';
import type { EntrySign } from './findings.js';

/** Whether each of the criterion's tests is a sum of positive products of entries. The entries that are not listed are 0. */
export function isStableBySigns(criterion: Criterion, order: number, entries: readonly EntrySign[]): boolean {
  const matrix = Array.from({ length: order }, () => Array.from({ length: order }, () => Polynomial.ZERO));
  entries.forEach(({ row, column, sign }, k) => (matrix[row][column] = Polynomial.variable(k).scale(BigInt(sign))));
  const monic = monicOver(criterion, polynomials(), characteristicPolynomial(polynomials(), matrix));
  return criterion.tests(order).every((test) => evidentSigns(test.of(monic), () => POSITIVE) === POSITIVE);
}
