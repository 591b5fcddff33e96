// Each statement on a family's stability against the numerical Jacobian at one of its points. A check is true where it
// finds a plain contradiction; whatever rounding leaves open passes.
import { convolve } from '../../algebra/arithmetic.js';
import { characteristicPolynomial } from '../../algebra/charpoly.js';
import { submatrix } from '../../algebra/matrix.js';
import { ONE, negate, symbol } from '../../expression/build.js';
import type { Definition } from '../../expression/tree.js';
import { areApart } from '../../numerics/identity.js';
import type { Range } from '../../numerics/interval.js';
import { ESTIMATES, type Estimate } from '../../prove/signs/sampling.js';
import { type Stability, stabilityOf } from '../../stability/eigenvalue-types.js';
import type { Linearisation, Reproduction } from '../../stability/findings.js';
import { type LocalTruth, clearEigenvalues } from './field-at.js';
import { type Ranges, middleOf, truthOf, truthOfAll } from './sample.js';

/** Relative to the terms that cancel in a coefficient. */
const COEFFICIENT_ERROR = 1e-5;

interface Evidence {
  readonly said: Linearisation;
  readonly range: Ranges;
  readonly truth: LocalTruth;
  /** Of the eigenvalues that the verdict is about. Undefined where the iteration failed. */
  readonly stability: Stability | undefined;
}

export const estimateOf = (range: Range): Estimate => ({
  value: middleOf(range),
  bulk: Math.abs(middleOf(range)) + (range[1] - range[0]) / COEFFICIENT_ERROR,
});

export const differs = (a: Estimate, b: Estimate): boolean => Math.abs(a.value - b.value) > COEFFICIENT_ERROR * (a.bulk + b.bulk);

const hasWrongEntry = ({ said, range, truth }: Evidence): boolean =>
  said.jacobian.some((row, i) => row.some((entry, j) => areApart(range(entry), truth.jacobian[i][j])));

function hasWrongPolynomial({ said, range, truth }: Evidence): boolean {
  const factors = said.factors.map(({ coefficients, eigenvalue }) => (eigenvalue ? [ONE, negate(eigenvalue)] : coefficients));
  const product = factors.reduce(
    (total, factor) => convolve(ESTIMATES, total, factor.map(range).map(estimateOf)),
    [ESTIMATES.one],
  );
  const actual = characteristicPolynomial(
    ESTIMATES,
    truth.jacobian.map((row) => row.map(estimateOf)),
  );

  return product.length !== actual.length || actual.some((coefficient, k) => differs(coefficient, product[k]));
}

const hasWrongSign = ({ said, range }: Evidence): boolean =>
  said.factors.flatMap(({ tests }) => tests).some(({ proved }) => proved && truthOf(proved, range) === false);

function hasWrongConditions({ said, range, stability }: Evidence): boolean {
  const isStable = stability?.stable ?? undefined;
  const isSaidStable = said.conditions ? truthOfAll(said.conditions, range) : false;
  if (isStable === undefined) return false;
  return isSaidStable === !isStable || (isStable && said.unstableIf.some((condition) => truthOf(condition, range)));
}

function hasWrongVerdict({ said: { verdict }, stability }: Evidence): boolean {
  const counts = stability?.counts;
  if (!counts || counts.axis > 0) return false;
  return ((verdict === 'saddle' || verdict === 'unstable') && counts.right === 0) || (verdict === 'saddle' && counts.left === 0);
}

const CHECKS = [hasWrongEntry, hasWrongPolynomial, hasWrongSign, hasWrongConditions, hasWrongVerdict];

export function contradictsStability(said: Linearisation, range: Ranges, truth: LocalTruth): boolean {
  if (!truthOfAll(said.provided, range)) return false;
  const values = clearEigenvalues(truth.matrix, said.zeros);
  const evidence = { said, range, truth, stability: values && stabilityOf(values) };
  return CHECKS.some((isContradicted) => isContradicted(evidence));
}

/** R0 has to be the spectral radius of F*V^-1, and where the theorem applies, to say whether the infection grows. */
export function contradictsReproduction(
  said: Reproduction,
  states: readonly string[],
  range: Ranges,
  { matrix }: LocalTruth,
): boolean {
  const infected = said.infected.map((state) => states.indexOf(state));
  const [F, V] = [said.F, said.V].map((formulas) => formulas.map((row) => row.map((entry) => middleOf(range(entry)))));
  const block = submatrix(matrix, infected);
  const isOff = (i: number, j: number): boolean =>
    Math.abs(F[i][j] - V[i][j] - block[i][j]) >
    COEFFICIENT_ERROR * (Math.abs(F[i][j]) + Math.abs(V[i][j]) + Math.abs(block[i][j]));
  if (block.some((row, i) => row.some((_, j) => isOff(i, j)))) return true;
  // Of two roots, R0 belongs to the one that is stable without the disease.
  const isOtherRoot = ({ name, value }: Definition): boolean =>
    Math.abs(middleOf(range(value)) / middleOf(range(symbol(name))) - 1) > COEFFICIENT_ERROR;
  if (said.coordinates.some(isOtherRoot)) return false;
  const number = said.value ? middleOf(range(said.value)) : NaN;
  const isSigned = F.flat().every((f) => f >= 0) && V.every((row, i) => row.every((v, j) => i === j || v <= 0));
  const grows = (divisor: number): boolean | undefined => {
    const values = clearEigenvalues(F.map((row, i) => row.map((f, j) => f / divisor - V[i][j])));
    return [values && stabilityOf(values).stable].map((stable) => (typeof stable === 'boolean' ? !stable : undefined))[0];
  };
  if (!Number.isFinite(number) || !isSigned || grows(Infinity) !== false) return false;
  // Dividing F by a little more than the spectral radius makes F - V stable, and by a little less leaves it unstable.
  return number < 0 || (number > 0 && (grows(1.01 * number) === true || grows(0.99 * number) === false));
}
