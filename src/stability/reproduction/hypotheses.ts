// The hypotheses of the next-generation theorem, as conditions on the signs of fractions at a disease-free family.
import { fractions } from '../../algebra/arithmetic.js';
import { characteristicPolynomial, diagonalBlocks } from '../../algebra/charpoly.js';
import type { Fraction } from '../../algebra/fraction.js';
import { type Matrix, leadingMinors, submatrix } from '../../algebra/matrix.js';
import type { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import { attempt } from '../../expression/attempt.js';
import type { Ring } from '../../expression/ring.js';
import { type Constraint, constraintsOf, simplified } from '../../prove/constraints.js';
import { type Condition, NON_NEGATIVE, NON_POSITIVE, POSITIVE, within } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import { compositeOf } from '../criteria/criterion.js';
import { CRITERIA } from '../criteria/table.js';

/** `open`: it holds iff `provided` do, where those were found. */
export type Standing =
  { readonly kind: 'proved' | 'never' } | { readonly kind: 'open'; readonly provided?: readonly Constraint[] };

const blocksOf = (matrix: Matrix<Fraction>): Fraction[][][] =>
  diagonalBlocks(matrix, (entry) => entry.isZero).map((block) => submatrix(matrix, block));

export const nonNegative = (F: Matrix<Fraction>): Condition[] => F.flat().map((value) => ({ value, signs: NON_NEGATIVE }));

/** No entry off the diagonal is positive, and the leading minors of each diagonal block are. */
export function nonSingularM(ring: Ring, V: Matrix<Fraction>): Condition[] {
  return [
    ...V.flatMap((row, i) => row.filter((_, j) => j !== i).map((value) => ({ value, signs: NON_POSITIVE }))),
    ...blocksOf(V).flatMap((block) => {
      const minor = leadingMinors(fractions(ring.budget), block);
      return block.map((_, k) => ({ value: minor(k + 1), signs: POSITIVE }));
    }),
  ];
}

/** All eigenvalues decay, but for at most `neutral` that are 0, as one is for each direction along a continuum. */
export function decaying(ring: Ring, matrix: Matrix<Fraction>, neutral: number): Condition[] {
  const [arithmetic, criterion] = [fractions(ring.budget), CRITERIA.ode];
  let spare = neutral;
  return blocksOf(matrix).flatMap((block) => {
    const isCompartmental = block.every((row, i) => row.every((f, j) => i === j || f.isZero || ring.isPositive(f)));
    if (isCompartmental && neutral === 0)
      return nonSingularM(
        ring,
        block.map((row) => row.map((f) => f.negate())),
      );
    const [, ...coefficients] = characteristicPolynomial(arithmetic, block);
    for (; spare > 0 && coefficients.at(-1)?.isZero; spare--) coefficients.pop();
    return (coefficients.length > 0 ? criterion.tests(coefficients.length) : []).map((test) => ({
      value: compositeOf(criterion, test, coefficients).combine(arithmetic, coefficients),
      signs: POSITIVE,
    }));
  });
}

/** Whether the conditions hold wherever the family exists. */
export function standingOf(ring: Ring, site: FamilyProver, conditions: () => readonly Condition[]): Standing {
  const judged = attempt(ring, WORK.reproduction.hypothesis, (): Standing => {
    const open = conditions().filter(({ value, signs }) => !within(site.signs(value), signs));
    const provided =
      open.length === 0 ?
        []
      : simplified(
          site,
          open.flatMap((condition) => constraintsOf(ring, condition)),
        );
    if (!provided) return { kind: 'never' };
    return provided.length === 0 ? { kind: 'proved' } : { kind: 'open', provided };
  });
  return judged ?? { kind: 'open' };
}
