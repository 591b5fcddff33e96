// The invasion number of an absent strain: its next-generation number at an equilibrium where another strain is endemic.
import { fractions } from '../../algebra/arithmetic.js';
import { Fraction } from '../../algebra/fraction.js';
import { type Matrix, leadingMinors, submatrix } from '../../algebra/matrix.js';
import type { ExactFamily } from '../../equilibria/symbolic/exact-family.js';
import type { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import { radicalOf } from '../../equilibria/symbolic/roots.js';
import { ZERO } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import { infectionOf } from '../../model/infection.js';
import { newInfectionsAt } from './disease-free.js';
import { nonNegative, nonSingularM, standingOf } from './hypotheses.js';
import { strainRadii } from './spectral-radius.js';

/**
 * For a diagonal block F - V of the Jacobian. The number is given only where the hypotheses of the method are proved and
 * det(V - F) is det(V) times 1 less a power of it, so that it is below 1 iff the block's polynomial has a positive constant term.
 */
export function invasionNumber(
  locus: ExactFamily,
  site: FamilyProver,
  jacobian: Matrix<Fraction>,
  block: readonly number[],
  write: (f: Fraction) => Expression,
): Expression | undefined {
  const { system, zeros } = locus;
  const { ring } = system;
  const { infected } = infectionOf(system.model);
  const isAbsent = (state: number): boolean => zeros.includes(state);
  if (infected.every(isAbsent) || !block.every(isAbsent) || !block.some((state) => infected.includes(state))) return undefined;
  const { F } = newInfectionsAt(locus, site, block) ?? {};
  if (!F) return undefined;
  const losses = submatrix(jacobian, block).map((row) => row.map((entry) => entry.negate()));
  const V = losses.map((row, i) => row.map((entry, j) => entry.add(F[i][j], ring.budget)));
  const [radius, ...others] = strainRadii(F, V, () => ZERO, ring.budget);
  if (!radius?.value || others.length > 0) return undefined;
  const determinant = (matrix: Matrix<Fraction>): Fraction => leadingMinors(fractions(ring.budget), matrix)(block.length);
  if (!determinant(losses).equals(determinant(V).multiply(Fraction.ONE.subtract(radius.value), ring.budget))) return undefined;
  if (standingOf(ring, site, () => [...nonNegative(F), ...nonSingularM(ring, V)]).kind !== 'proved') return undefined;
  return radius.order === 1 ? write(radius.value) : radicalOf(write(radius.value), radius.order);
}
