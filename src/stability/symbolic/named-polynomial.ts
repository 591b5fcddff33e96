// Characteristic polynomials and a criterion's tests in named entries and named coefficients.
import { type Arithmetic, fractions, polynomials } from '../../algebra/arithmetic.js';
import { characteristicPolynomial } from '../../algebra/charpoly.js';
import { Fraction } from '../../algebra/fraction.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { Rational } from '../../algebra/rational.js';
import { balanced } from '../../equilibria/symbolic/writer.js';
import { attempt } from '../../expression/attempt.js';
import { ONE, ZERO, add, isZero, multiply, negate, number, subtract, symbol } from '../../expression/build.js';
import { Compactor } from '../../expression/compact.js';
import { Ring } from '../../expression/ring.js';
import type { Definition, Expression, Inequality } from '../../expression/tree.js';
import { POSITIVE } from '../../prove/signs/signs.js';
import type { Budget } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import { type Criterion, type TestQuantity, monicOver } from '../criteria/criterion.js';
import type { GeneralPolynomial, Minors } from '../findings.js';
import { entryName } from '../jacobian.js';

const HIGHEST_UNNAMED_ORDER = 3;

export const EXPRESSIONS: Arithmetic<Expression> = { zero: ZERO, one: ONE, add, subtract, multiply, isZero };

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

/** A quantity of a criterion, as the inequality which says that it is positive. */
export interface NamedTest {
  readonly quantity: TestQuantity;
  readonly inequality: Inequality;
  /** For a minor that is too long to stand in its inequality: Delta_A4 for the fourth one of A1, A2, ... */
  readonly definition?: Definition;
}

/** Writes quantities of lambda^n + A1*lambda^(n - 1) + ... + An, given the coefficients' names. */
export function inCoefficients(
  criterion: Criterion,
  names: readonly string[],
  budget: Budget,
): (quantity: TestQuantity) => NamedTest {
  const ring = new Ring(names, { budget });
  const polynomial = monicOver(criterion, polynomials(budget), [Polynomial.ONE, ...names.map((_, k) => Polynomial.variable(k))]);
  return (quantity) => {
    const [value, { minor = 0 }] = [written(ring, quantity.of(polynomial)), quantity];
    if (minor <= HIGHEST_UNNAMED_ORDER) return { quantity, inequality: balanced(value, POSITIVE, false) };
    const name = `Delta_${names[0].slice(0, -1)}${minor}`;
    return { quantity, inequality: { left: symbol(name), relation: '>', right: ZERO }, definition: { name, value } };
  };
}

/** Writes quantities of a linear factor as bounds on its root. */
export function inEigenvalue(criterion: Criterion, eigenvalue: Expression): (quantity: TestQuantity) => NamedTest {
  return (quantity) => {
    const [atZero, atOne] = [Fraction.ZERO, Fraction.ONE].map(
      (root) => quantity.of(monicOver(criterion, fractions(), [Fraction.ONE, root.negate()])).constant as Rational,
    );
    const fall = atZero.subtract(atOne);
    return {
      quantity,
      inequality: { left: eigenvalue, relation: fall.sign > 0 ? '<' : '>', right: number(atZero.divide(fall)) },
    };
  };
}

export function minorsOf(criterion: Criterion, names: readonly string[], tests: readonly NamedTest[]): Minors | undefined {
  const minors = tests.flatMap(({ quantity: { minor }, definition }) =>
    minor ? [{ order: minor, name: definition?.name }] : [],
  );
  const size = minors.at(-1)?.order;
  if (size === undefined) return undefined;
  const rows = criterion.matrix(EXPRESSIONS, [ONE, ...names.map(symbol)]).slice(0, size);
  return {
    matrix: rows.map((row) => row.slice(0, size)),
    orders: minors.map(({ order }) => order),
    named: minors.flatMap(({ order, name }) => (name ? [{ order, name }] : [])),
  };
}

/** `matrix` names the Jacobian's entries, and `stem` the coefficients. */
export function generalPolynomial(
  criterion: Criterion,
  jacobian: readonly (readonly Expression[])[],
  { matrix, stem }: { matrix: string; stem: string },
  budget: Budget,
): GeneralPolynomial {
  const values = coefficientsInEntries(jacobian, [...jacobian.keys()], matrix, budget.part(WORK.families.generalPolynomial));
  const names = values.map((_, k) => `${stem}${k + 1}`);
  const tests = criterion.tests(names.length).map(inCoefficients(criterion, names, budget));
  return {
    coefficients: values.map((value, k) => ({ name: names[k], value })),
    conditions: tests.map(({ inequality }) => inequality),
    minors: minorsOf(criterion, names, tests),
  };
}
