// What is said of a family's determinant and of the signs in its Jacobian, against the numerical Jacobian at its points.
import { characteristicPolynomial } from '../../algebra/charpoly.js';
import { submatrix } from '../../algebra/matrix.js';
import { multiply, symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import { signOfRange } from '../../numerics/interval.js';
import { ESTIMATES } from '../../prove/signs/sampling.js';
import type { EntrySign, SlopeRule } from '../../stability/interior/findings.js';
import type { Family } from '../findings.js';
import type { FamilyPoint } from './family-points.js';
import { type LocalTruth, clearEigenvalues } from './field-at.js';
import { type Ranges, middleOf, truthOf, truthOfAll } from './sample.js';
import { differs, estimateOf } from './stability-checks.js';

const constantTerm = ({ factor, derivative }: SlopeRule): Expression => multiply(factor.proved.left, derivative);

function hasWrongSlope(slope: SlopeRule, states: readonly string[], range: Ranges, { jacobian }: LocalTruth): boolean {
  const block = submatrix(
    jacobian,
    slope.states.map((state) => states.indexOf(state)),
  );
  const actual = characteristicPolynomial(
    ESTIMATES,
    block.map((row) => row.map(estimateOf)),
  )[block.length];
  const isTurned = signOfRange(range(slope.factor.proved.left)) === -slope.sign;
  return isTurned || truthOf(slope.factor.proved, range) === false || differs(actual, estimateOf(range(constantTerm(slope))));
}

export function contradictsInsight({ insight }: Family, states: readonly string[], range: Ranges, truth: LocalTruth): boolean {
  if (!insight) return false;
  const { slope, entries, sufficient } = insight;
  const isOpposite = ({ row, column, sign }: EntrySign): boolean => signOfRange(truth.jacobian[row][column]) === -sign;
  if (entries.some(isOpposite) || (slope && hasWrongSlope(slope, states, range, truth))) return true;
  if (!sufficient || !truthOfAll(sufficient.conditions, range)) return false;
  return sufficient.entries.some(isOpposite) || clearEigenvalues(truth.matrix)?.some(([re]) => re > 0) === true;
}

/** `points` are all that the family has at some values. */
export function contradictsOrder({ insight }: Family, points: readonly FamilyPoint[]): boolean {
  const slope = insight?.slope;
  if (!slope?.alternates) return false;
  const place = ({ range }: FamilyPoint): number => middleOf(range(symbol(slope.variable)));
  const signs = points.toSorted((a, b) => place(a) - place(b)).map(({ range }) => signOfRange(range(constantTerm(slope))));
  const { outermost } = slope;
  const isMisplaced = outermost !== undefined && signs.at(outermost.at === 'least' ? 0 : -1) === -outermost.sign;
  return isMisplaced || signs.some((sign, k) => sign !== 0 && sign === signs[k + 1]);
}
