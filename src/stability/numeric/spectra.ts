// Adds eigenvalues and types to the points that equilibria/numeric finds.
import { characteristicPolynomial, diagonalBlocks } from '../../algebra/charpoly.js';
import { submatrix } from '../../algebra/matrix.js';
import { compareComplex, complexRoots } from '../../algebra/real/complex-roots.js';
import { reals } from '../../algebra/solve/system.js';
import { certifiedPoints } from '../../equilibria/numeric/certified.js';
import type { CertifiedPoint, FoundPoints, SearchedPoint } from '../../equilibria/numeric/points.js';
import type { Problem } from '../../equilibria/numeric/problem.js';
import { searchedPoints } from '../../equilibria/numeric/searched.js';
import { interpretJacobian, trustedEigenvalues } from '../../equilibria/numeric/trusted-eigenvalues.js';
import { type Expression, nodesOf } from '../../expression/tree.js';
import type { Budget } from '../../support/budget.js';
import { type LocalField, certainJacobian, linearisationAt } from '../linearisation.js';
import { signsOfSign } from '../smoothness/neighbourhood.js';
import { type EquilibriumList, type NumericEquilibrium, describeEquilibrium } from './result.js';

function fieldAt({ rates, states, nonNegative }: Problem, signOf: (expression: Expression) => number | undefined): LocalField {
  return linearisationAt(rates, states, {
    signs: (expression) => signsOfSign(signOf(expression)),
    isNonNegative: (state) => nonNegative?.has(state) ?? false,
  });
}

function judgeExactly(problem: Problem, { coordinates, valueOf, exact }: CertifiedPoint, budget: Budget): NumericEquilibrium {
  const ring = reals(budget);
  budget.spend(problem.states.length * nodesOf(problem.rates).size * 10);
  const formulas = certainJacobian(fieldAt(problem, (expression) => valueOf(expression)?.sign(budget)));
  const jacobian = formulas?.map((row) => row.map((entry) => valueOf(entry)!));
  const eigenvalues =
    jacobian &&
    diagonalBlocks(jacobian, ring.isZero).flatMap((block) =>
      complexRoots(characteristicPolynomial(ring, submatrix(jacobian, block)).reverse(), budget),
    );
  return { ...describeEquilibrium(problem, coordinates, eigenvalues?.sort(compareComplex)), exact };
}

/** Undefined where the point is a pole, within rounding. */
export function judgeInFloats(
  problem: Problem,
  { coordinates, root, signOf, looseSignOf }: Omit<SearchedPoint, 'mayTouchContinuum'>,
): NumericEquilibrium | undefined {
  const { states, inexact } = problem;
  const field = fieldAt(problem, signOf);
  if (!(looseSignOf ? fieldAt(problem, looseSignOf) : field).isDefined) return undefined;
  const formulas = certainJacobian(field)?.map((row) => [...row]);
  const eigenvalues = formulas && trustedEigenvalues(interpretJacobian(formulas, states, inexact), root);
  return describeEquilibrium(problem, coordinates, eigenvalues?.sort(compareComplex));
}

/** Leaves out the points that are only the edge of a continuum. */
function judgeAll<Point extends CertifiedPoint | SearchedPoint>(
  { constraints }: Problem,
  { points, continua }: FoundPoints<Point>,
  judge: (point: Point) => NumericEquilibrium | undefined,
): Pick<EquilibriumList, 'equilibria' | 'continua'> {
  return {
    equilibria: points.flatMap((point) => {
      const judged = judge(point);
      const isRegular = (constraints.length > 0 ? judged?.withinConserved : judged)?.counts?.zero === 0;
      return judged && (isRegular || !point.mayTouchContinuum()) ? [judged] : [];
    }),
    continua: continua.flatMap((continuum) => {
      const example = judge(continuum.example);
      return example ? [{ ...continuum, example }] : [];
    }),
  };
}

/** All equilibria of an algebraic problem, with every decision made exactly. Throws LimitError. */
export function certifiedEquilibria(problem: Problem, budget: Budget): EquilibriumList {
  const { dividesByZero, ...found } = certifiedPoints(problem, budget);
  return {
    certified: true,
    ...(dividesByZero && { dividesByZero }),
    ...judgeAll(problem, found, (point) => judgeExactly(problem, point, budget)),
  };
}

/** The equilibria that a search in floating point finds. `reason` says why no proof was possible. */
export function searchedEquilibria(problem: Problem, reason: string, budget: Budget): EquilibriumList {
  const { limit, ...found } = searchedPoints(problem, budget);
  return {
    certified: false,
    reason: limit ? `${reason}, and ${limit}` : reason,
    ...judgeAll(problem, found, (point) => judgeInFloats(problem, point)),
  };
}
