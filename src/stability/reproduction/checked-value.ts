// R0 at given values, checked against the eigenvalues that it stands for.
import { meets } from '../../expression/evaluate.js';
import type { Expression, Inequality } from '../../expression/tree.js';
import { eigenvalues } from '../../numerics/eigenvalues.js';
import { largest } from '../../numerics/linear.js';
import type { Reproduction } from '../findings.js';

/** Nearer than this to 1, R0 may lie on either side by rounding. */
const THRESHOLD_TOLERANCE = 1e-6;
/** A real part below this share of the largest entry may have either sign by rounding. */
const EIGENVALUE_TOLERANCE = 1e-12;

/**
 * `absent`: the disease-free family, which `exists` as given, has no point here. `contradicted`: the formula is negative,
 * or on the other side of 1 than the stability of the infected states demands.
 */
export function checkedValue(
  { value, F, V }: Reproduction,
  exists: readonly Inequality[],
  at: (formula: Expression) => number,
): number | 'absent' | 'contradicted' | undefined {
  const isBroken = ({ left, relation, right }: Inequality): boolean =>
    [at(left) - at(right)].some((gap) => !Number.isNaN(gap) && !meets(relation, gap));
  if (value && exists.some(isBroken)) return 'absent';
  const number = value ? at(value) : NaN;
  if (!Number.isFinite(number)) return undefined;
  const matrix = F.map((row, i) => row.map((entry, j) => at(entry) - at(V[i][j])));
  if (number < 0) return 'contradicted';
  if (Math.abs(number - 1) < THRESHOLD_TOLERANCE || !matrix.flat().every(Number.isFinite)) return number;
  const growth = Math.max(...eigenvalues(matrix).map(([re]) => re));
  const isClear = Math.abs(growth) > EIGENVALUE_TOLERANCE * largest(matrix.flat());
  return isClear && growth > 0 !== number > 1 ? 'contradicted' : number;
}
