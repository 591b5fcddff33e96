// Characteristic polynomials and Routh-Hurwitz criteria in named entries and named coefficients.
import { polynomials } from '../../algebra/arithmetic.js';
import { characteristicPolynomial } from '../../algebra/charpoly.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { balanced } from '../../equilibria/symbolic/writer.js';
import { attempt } from '../../expression/attempt.js';
import { ZERO, isZero, negate, symbol } from '../../expression/build.js';
import { Compactor } from '../../expression/compact.js';
import { Ring } from '../../expression/ring.js';
import type { Definition, Expression, Inequality } from '../../expression/tree.js';
import { POSITIVE } from '../../prove/signs/signs.js';
import type { Budget } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import { hurwitzDeterminants, lienardChipart } from '../hurwitz.js';
import { entryName } from '../jacobian.js';

const HIGHEST_UNNAMED_ORDER = 3;

/** Drawing out common factors shortens a long polynomial, but hides the pattern of a short one. */
function written(ring: Ring, p: Polynomial): Expression {
  const compactor = new Compactor(ring);
  if (p.coefficients.every((c) => c < 0n) && !p.isZero) return negate(written(ring, p.negate()));
  return (p.length > 3 && attempt(ring, WORK.writing.coefficient, () => compactor.expression(p))) || compactor.expanded(p);
}

/** [a1, ..., an] for a diagonal block, in the names of the entries that are not 0: J11, J12, ... */
export function coefficientsInEntries(
  matrix: readonly (readonly Expression[])[],
  block: readonly number[],
  stem: string,
  budget: Budget,
): Expression[] {
  const ring = new Ring([], { budget });
  const named = (i: number, j: number): Polynomial =>
    isZero(matrix[i][j]) ? Polynomial.ZERO : Polynomial.variable(ring.variable(entryName(i, j, matrix.length, stem)));
  const coefficients = characteristicPolynomial(
    polynomials(budget),
    block.map((i) => block.map((j) => named(i, j))),
  );
  return coefficients.slice(1).map((p) => written(ring, p));
}

/** Delta_A4 for the fourth Hurwitz determinant of A1, A2, ... */
export const determinantName = (firstCoefficient: string, order: number): string =>
  `Delta_${firstCoefficient.slice(0, -1)}${order}`;

export interface NamedTest {
  readonly kind: 'coefficient' | 'determinant';
  readonly index: number;
  readonly inequality: Inequality;
  /** For a determinant that is too long to stand in its inequality. */
  readonly definition?: Definition;
}

/** The Liénard-Chipart conditions on lambda^n + A1*lambda^(n - 1) + ... + An, given the coefficients' names. */
export function namedCriteria(names: readonly string[], budget: Budget): NamedTest[] {
  const ring = new Ring(names, { budget });
  const { coefficients, determinants } = lienardChipart(names.length);
  const determinant = hurwitzDeterminants(polynomials(budget), [Polynomial.ONE, ...names.map((_, k) => Polynomial.variable(k))]);
  return [
    ...coefficients.map((index): NamedTest => ({
      kind: 'coefficient',
      index,
      inequality: { left: symbol(names[index - 1]), relation: '>', right: ZERO },
    })),
    ...determinants.map((index): NamedTest => {
      const [value, name] = [determinant(index), determinantName(names[0], index)];
      if (index <= HIGHEST_UNNAMED_ORDER)
        return { kind: 'determinant', index, inequality: balanced(written(ring, value), POSITIVE, false) };
      return {
        kind: 'determinant',
        index,
        inequality: { left: symbol(name), relation: '>', right: ZERO },
        definition: { name, value: written(ring, value) },
      };
    }),
  ];
}
