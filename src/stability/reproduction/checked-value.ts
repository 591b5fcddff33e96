// R0 at given values, checked against the eigenvalues that it stands for.
import type { Matrix } from '../../algebra/matrix.js';
import { meets } from '../../expression/evaluate.js';
import type { Expression, Inequality } from '../../expression/tree.js';
import { eigenvalues } from '../../numerics/eigenvalues.js';
import { largest, solve, transposed } from '../../numerics/linear.js';
import { type Reproduction, isWithheld } from '../findings.js';

/** Nearer than this to 1, R0 may lie on either side by rounding. */
const THRESHOLD_TOLERANCE = 1e-6;
/** A real part below this share of the largest entry may have either sign by rounding. */
const EIGENVALUE_TOLERANCE = 1e-12;

function spectralRadius(F: Matrix<number>, V: Matrix<number>): number {
  const columns = transposed(F).map((column) => solve(V, column));
  return columns.flat().every(Number.isFinite) ? largest(eigenvalues(columns).map((z) => Math.hypot(...z))) : NaN;
}

/**
 * From the formula, or else from the matrices. `absent`: the disease-free family, which `exists` as given, has no point
 * here. `contradicted`: the number is negative, or on the other side of 1 than the stability of the infected states demands.
 */
export function checkedValue(
  reproduction: Reproduction,
  exists: readonly Inequality[],
  at: (formula: Expression) => number,
): number | 'absent' | 'contradicted' | undefined {
  if (isWithheld(reproduction)) return undefined;
  const isBroken = ({ left, relation, right }: Inequality): boolean =>
    [at(left) - at(right)].some((gap) => !Number.isNaN(gap) && !meets(relation, gap));
  if (exists.some(isBroken)) return 'absent';
  const [F, V] = [reproduction.F, reproduction.V].map((rows) => rows.map((row) => row.map((entry) => at(entry))));
  const matrix = F.map((row, i) => row.map((entry, j) => entry - V[i][j]));
  const isKnown = matrix.flat().every(Number.isFinite);
  const number =
    reproduction.value ? at(reproduction.value)
    : isKnown ? spectralRadius(F, V)
    : NaN;
  if (!Number.isFinite(number)) return undefined;
  if (number < 0) return 'contradicted';
  if (Math.abs(number - 1) < THRESHOLD_TOLERANCE || !isKnown) return number;
  const growth = Math.max(...eigenvalues(matrix).map(([re]) => re));
  const isClear = Math.abs(growth) > EIGENVALUE_TOLERANCE * largest(matrix.flat());
  return isClear && growth > 0 !== number > 1 ? 'contradicted' : number;
}
