// A simple zero eigenvalue: its null vectors w and v, and the coefficients of the flow on the centre manifold,
// (v.w) u' = a*u^2/2 + b*(p - p*)*u, with a = v.D2f(w, w) and b = v.(dJ/dp).w.
//
// Both vectors are 1 at one state, and solve all their equations but that state's. So they have formulas off the threshold
// too, and the equation that was left out, s = v.J.w = 0, is the threshold. Since J.w and v.J vanish at every other state,
// the derivatives of the vectors drop out of ds/dp, which is therefore b.
import { diagonalBlocks } from '../../algebra/charpoly.js';
import { Fraction } from '../../algebra/fraction.js';
import { type Matrix, rowReduce, submatrix } from '../../algebra/matrix.js';
import { differentiator } from '../../expression/derivative.js';
import { onKnownSides } from '../../prove/elimination/switches.js';
import type { SmoothFamily } from './site.js';

export const transposed = <T>(matrix: Matrix<T>): T[][] => matrix.map((_, j) => matrix.map((row) => row[j]));

/** The states whose rows lead to this one through non-zero entries. */
export function feeding(matrix: Matrix<Fraction>, state: number): number[] {
  const found = new Set([state]);
  for (const j of found) matrix.forEach((row, i) => row[j].isZero || found.add(i));
  return [...found].sort((a, b) => a - b);
}

/** The state of the block whose removal breaks most cycles, which keeps the vectors' formulas free of differences. */
export function unitState({ jacobian }: SmoothFamily, block: readonly number[]): number {
  const pieces = (state: number): number =>
    diagonalBlocks(
      submatrix(
        jacobian,
        block.filter((other) => other !== state),
      ),
      (entry) => entry.isZero,
    ).length;
  return block.reduce((best, state) => (pieces(state) >= pieces(best) ? state : best));
}

/** The one vector that is 1 at `unit`, is 0 outside `support`, and that these rows annul. */
function annulled(
  family: SmoothFamily,
  rows: Matrix<Fraction>,
  unit: number,
  support: readonly number[],
): Fraction[] | undefined {
  const unknowns = support.filter((state) => state !== unit);
  const { rows: solved, pivots } = rowReduce(
    rows.map((row) => [...unknowns.map((j) => row[j]), row[unit].negate()]),
    family.ring.budget,
  );
  if (pivots.length !== unknowns.length || pivots.includes(unknowns.length)) return undefined;
  return family.system.states.map((state) =>
    state === unit ? Fraction.ONE : (solved[unknowns.indexOf(state)]?.[unknowns.length] ?? Fraction.ZERO),
  );
}

function nullVector(
  family: SmoothFamily,
  matrix: Matrix<Fraction>,
  unit: number,
  support: readonly number[],
): Fraction[] | undefined {
  const rows = support.filter((state) => state !== unit).map((state) => matrix[state]);
  return annulled(family, rows, unit, support);
}

export function leftVector(family: SmoothFamily, unit: number): Fraction[] | undefined {
  const matrix = transposed(family.jacobian);
  return nullVector(family, matrix, unit, feeding(matrix, unit));
}

/** Only the entries at `wanted`, and those that they depend on, are worked out. With conserved sums, it keeps them. */
export function rightVector(family: SmoothFamily, unit: number, wanted: readonly number[]): Fraction[] | undefined {
  const { jacobian, system, context, locus } = family;
  if (context.laws.length === 0) {
    const needed = wanted.flatMap((state) => feeding(transposed(jacobian), state));
    const support = feeding(jacobian, unit).filter((state) => needed.includes(state));
    return nullVector(family, jacobian, unit, support);
  }
  // Each law makes one row redundant on the threshold, and takes its place.
  const order = [...system.states.filter((state) => !locus.zeros.includes(state)), ...locus.zeros];
  const { pivots } = rowReduce(context.laws.map((law) => order.map((state) => law[state])));
  const redundant = pivots.map((k) => order[k]);
  if (redundant.some((state) => locus.zeros.includes(state))) return undefined;
  const rows = jacobian.filter((_, state) => state !== unit && !redundant.includes(state));
  return annulled(family, [...rows, ...context.laws], unit, system.states);
}

/** The entry of v.J at the unit state: it vanishes just where 0 is an eigenvalue. */
export const residual = ({ jacobian, ring }: SmoothFamily, left: readonly Fraction[], unit: number): Fraction =>
  Fraction.sum(
    left.map((v, i) => v.multiply(jacobian[i][unit], ring.budget)),
    ring.budget,
  );

/** The second derivative of rate `row` in the states i <= j. */
export interface SecondDerivative {
  readonly row: number;
  readonly i: number;
  readonly j: number;
  readonly value: Fraction;
}

/** Those of these rates that are not 0. Undefined where a formula has no value at the family. */
export function secondDerivatives(family: SmoothFamily, rows: readonly number[]): SecondDerivative[] | undefined {
  const { system, locus, prover, ring } = family;
  const slopesIn = system.model.states.map(differentiator);
  const found: SecondDerivative[] = [];
  for (const row of rows) {
    const present = system.states.filter((state) => system.occurs(state, row));
    for (const i of present) {
      const slope = slopesIn[i](system.rhs[row]);
      for (const j of present.filter((state) => state >= i)) {
        const general = system.fraction(slopesIn[j](slope), locus.zeros);
        if (!general) return undefined;
        const value = system.withoutRatios(locus.lightened(onKnownSides(ring, general, (gap) => prover.signs(gap))));
        if (!value.isZero) found.push({ row, i, j, value });
      }
    }
  }
  return found;
}

/** a = v.D2f(w, w). */
export function quadraticCoefficient(
  { ring: { budget } }: SmoothFamily,
  derivatives: readonly SecondDerivative[],
  left: readonly Fraction[],
  right: readonly Fraction[],
): Fraction {
  const terms = derivatives.map(({ row, i, j, value }) =>
    [left[row], right[i], right[j]].reduce((f, g) => f.multiply(g, budget), value.multiply(Fraction.of(i === j ? 1n : 2n))),
  );
  return Fraction.sum(terms, budget);
}
