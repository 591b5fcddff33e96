// Bounds on the number of equilibria of one kind. Unlike the counts of `analyze`, they hold for special parameters too.
import { parameterSpace } from '../../equilibria/locus.js';
import { Crossing, requirementsOf } from '../../equilibria/one-equation/crossing.js';
import { type Reduction, quadraticRoots } from '../../equilibria/one-equation/reduction.js';
import { ZERO, number, symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import { type Atom, TREES, minus, plus, positive, replacer, times } from '../../prove/atoms.js';
import { implies, isEmpty } from '../../prove/decide.js';
import { quadraticFormula, standsAlone } from '../../prove/elimination/moves.js';
import { WitnessSearch } from '../../prove/search/witness-search.js';
import { NEGATIVE, NON_ZERO, NOUGHT, POSITIVE } from '../../prove/signs/signs.js';
import type { ClaimLocus } from '../claim.js';

const OTHER_ROOT = '#root';

/** The coefficients of the equation that is left, from the constant term up, if it is a polynomial. */
function coefficientsOf({ ring }: ClaimLocus, { residual }: Reduction): Expression[] | undefined {
  const variable = residual && ring.variable(residual.state);
  if (!residual || variable === undefined || !standsAlone(ring, residual.equation, variable)) return undefined;
  return residual.equation.coefficientsIn(variable).map((part) => ring.expression(part));
}

const horner = (coefficients: readonly Expression[], x: Expression): Expression =>
  coefficients.reduceRight((total, c) => plus(times(total, x), c), ZERO);

/** Whether a reduction proves that there are never more equilibria than this, which is at least 1. */
export function hasAtMost(locus: ClaimLocus, reduction: Reduction, most: number): boolean {
  const { coordinates, residual, isComplete, needs } = reduction;
  const { subject: claim, unknowns, model } = locus;
  if (!isComplete || !unknowns.every((state) => coordinates.has(state) || state === residual?.state)) return false;
  if (!residual) return true;
  const coefficients = coefficientsOf(locus, reduction);
  if (!coefficients) return false;
  const space = parameterSpace(claim);
  const x = symbol(residual.state);
  const samples = new WitnessSearch(space, [], { others: [x] }).samples();
  const always = (atom: Atom): boolean => samples.every((point) => point.meets(atom)) && implies(space, [], atom);
  const hasOneSign = (value: Expression): boolean => [POSITIVE, NEGATIVE].some((signs) => always({ value, signs }));
  if (coefficients.length - 1 <= most && coefficients.some((value) => always({ value, signs: NON_ZERO }))) return true;

  // Descartes' rule for one change of sign, in a form that leaves the sign of the k-th coefficient free: q/x^k is monotone.
  const slopeOver = (k: number): Expression =>
    horner(
      coefficients.map((c, j) => times(number(j - k), c)),
      x,
    );
  if (!model.real.has(residual.state) && coefficients.some((_, k) => hasOneSign(slopeOver(k)))) return true;

  // Two roots in the domain would also be roots of the divided difference.
  const y = symbol(OTHER_ROOT);
  const placed = replacer(coordinates);
  const atRoot = [
    { value: horner(coefficients, x), signs: NOUGHT },
    ...requirementsOf(claim, coordinates, needs).map(({ value, signs }) => ({ value: placed(value), signs })),
  ];
  const moved = replacer(new Map([[residual.state, y]]));
  const difference = horner(
    coefficients.slice(1).map((_, k) => horner(coefficients.slice(k + 1), y)),
    x,
  );
  const atOther = atRoot.slice(1).map(({ value, signs }) => ({ value: moved(value), signs }));
  return isEmpty(space, [...atRoot, ...atOther, positive(minus(y, x)), { value: difference, signs: NOUGHT }]);
}

/** Whether the equation that is left is a quadratic whose two roots differ, and both always give equilibria. */
export function hasTwo(locus: ClaimLocus, reduction: Reduction): boolean {
  const [roots, coefficients] = [quadraticRoots(locus, reduction), coefficientsOf(locus, reduction)];
  if (roots.length < 2 || !coefficients) return false;
  const space = parameterSpace(locus.subject);
  return (
    implies(space, [], positive(quadraticFormula(TREES, coefficients).discriminant)) &&
    roots.every((root) => new Crossing(locus, root).isProved([]))
  );
}
