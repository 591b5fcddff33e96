import { fractions, polynomials } from '../../algebra/arithmetic.js';
import { Fraction } from '../../algebra/fraction.js';
import type { Matrix } from '../../algebra/matrix.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { multiply, number, power, product, sum, symbol } from '../../expression/build.js';
import { type Expression, sizeOf } from '../../expression/tree.js';
import { type Budget, unlessLimited } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import { hurwitzDeterminants, hurwitzMatrix } from '../hurwitz.js';
import { type Scalars, plusFirst } from './scalars.js';
import { type Entry, type RouthRow, costOfNumber } from './table.js';

/** A determinant with more terms than this is left as a determinant. */
const MOST_TERMS = 3000;
/** Above this degree, a determinant in named coefficients has hundreds of terms. */
const HIGHEST_NAMED_DEGREE = 8;

/** All leading minors of a matrix of numbers. Taking the topmost pivot in each column changes none of them. */
function minorsByElimination(matrix: Matrix<Fraction>, scalars: Scalars, budget: Budget): Fraction[] {
  let rows = matrix.map((entries, index) => ({ index, entries }));
  let [running, lowest] = [Fraction.ONE, 0];
  return matrix.map((_, column) => {
    const at = running.isZero ? -1 : rows.findIndex(({ entries }) => !entries[column].isZero);
    if (at < 0) return (running = Fraction.ZERO);
    const [{ index, entries: pivot }] = rows.splice(at, 1);
    running = scalars.normal(running.multiply(at % 2 === 0 ? pivot[column] : pivot[column].negate(), budget));
    lowest = Math.max(lowest, index);
    rows = rows.map((row) => {
      if (row.entries[column].isZero) return row;
      const ratio = row.entries[column].divide(pivot[column], budget);
      const reduced = (entry: Fraction, j: number): Fraction => {
        budget.spend(costOfNumber(ratio));
        return scalars.normal(entry.subtract(ratio.multiply(pivot[j], budget), budget));
      };
      return { ...row, entries: row.entries.map((entry, j) => (pivot[j].isZero ? entry : reduced(entry, j))) };
    });
    return lowest === column ? running : Fraction.ZERO;
  });
}

/** The determinants' values, with undefined for those that take too much work. */
function valuesOf(
  coefficients: readonly Fraction[],
  rows: readonly RouthRow[],
  scalars: Scalars,
  budget: Budget,
): (Fraction | undefined)[] {
  const isNumeric = rows[0].sign !== undefined;
  if (isNumeric && rows.some(({ special }) => special))
    return minorsByElimination(hurwitzMatrix(coefficients, Fraction.ZERO), scalars, budget);
  const allowance = isNumeric ? budget : budget.part(WORK.routh.symbolicDeterminants);
  const expanded = isNumeric ? undefined : unlessLimited(() => hurwitzDeterminants(fractions(allowance), coefficients));
  let running: Fraction | undefined = Fraction.ONE;
  return rows.slice(1).map(({ special, entries: [{ value }] }, i) => {
    // Up to its first special case, the table's first column holds the quotients of successive determinants.
    running = unlessLimited(() =>
      expanded ? expanded(i + 1)
      : special ? undefined
      : value && running?.multiply(value, allowance),
    );
    return running && running.length <= MOST_TERMS ? scalars.normal(running) : undefined;
  });
}

/** A function from k to the k-th determinant in the coefficients as they are shown, if the degree is low enough. */
function formulasOf(coefficients: readonly Entry[]): ((order: number) => Expression) | undefined {
  if (coefficients.length > HIGHEST_NAMED_DEGREE + 1) return undefined;
  const generic = hurwitzDeterminants(
    polynomials(),
    coefficients.map((_, i) => Polynomial.variable(i)),
  );
  const written = ({ coefficient, powers }: Polynomial['terms'][number]): Expression =>
    multiply(number(coefficient), product(powers.map(([i, exponent]) => power(coefficients[i].short, number(exponent)))));
  return (order) => sum(generic(order).terms.map(written).sort(plusFirst));
}

export interface Determinant extends Omit<Entry, 'short'> {
  readonly name: string;
  /** Missing where it is too long to write down. */
  readonly short?: Expression;
}

/** The Hurwitz determinants, from the first to the last. */
export function determinantsOf(
  coefficients: readonly Entry[],
  rows: readonly RouthRow[],
  scalars: Scalars,
  budget: Budget,
): Determinant[] {
  const degree = coefficients.length - 1;
  const values = valuesOf(
    coefficients.map(({ value }) => value!),
    rows,
    scalars,
    budget,
  );
  const formulaAt = coefficients.some(({ short, full }) => short !== full) ? formulasOf(coefficients) : undefined;
  const isGeneric = coefficients.every(({ value }) => value!.length <= 1);
  const stem = scalars.stem(['Delta', 'H', 'D']);
  const found: Determinant[] = [];
  for (let order = 1; order <= degree; order++) {
    const value = values[order - 1];
    const full = value && scalars.expression(value, isGeneric);
    const isLast = order === degree && degree > 1;
    const formula = isLast ? multiply(coefficients[degree].short, symbol(`${stem}${order - 1}`)) : formulaAt?.(order);
    const short = formula && (!full || sizeOf(formula) + 10 < sizeOf(full)) ? formula : full;
    found.push({ name: `${stem}${order}`, value, full, short });
  }
  return found;
}
