// The first phase of the simplex method, in exact arithmetic. Bland's rule keeps it from cycling.
import { Budget } from '../support/budget.js';
import { Rational } from './rational.js';

/** The sum of row[k]*x[k], and the value that it is compared with, which is not negative. */
export interface LinearCondition {
  readonly row: readonly Rational[];
  readonly value: Rational;
}

/** A vertex of the set where x >= 0, the equations hold and no sum in `bounds` exceeds its value. Undefined where it is empty. */
export function feasiblePoint(
  equations: readonly LinearCondition[],
  bounds: readonly LinearCondition[],
  budget?: Budget,
): Rational[] | undefined {
  const size = [...equations, ...bounds][0].row.length;
  const width = size + bounds.length;
  const rows = [...bounds, ...equations].map(({ row, value }, i) => [
    ...row,
    ...bounds.map((_, k) => (k === i ? Rational.ONE : Rational.ZERO)),
    value,
  ]);
  // Each row starts with a variable of its own: a bound's slack, or an artificial one, which has no column and never returns.
  const basis = rows.map((_, i) => size + i);
  let shortfall = rows
    .slice(bounds.length)
    .reduce((total, row) => total.map((c, k) => c.add(row[k])), Array<Rational>(width + 1).fill(Rational.ZERO));
  while (!shortfall[width].isZero) {
    const column = shortfall.findIndex((c, k) => k < width && c.sign > 0);
    if (column < 0) return undefined;
    const reach = (i: number): Rational => rows[i][width].divide(rows[i][column]);
    const [leaving] = [...rows.keys()]
      .filter((i) => rows[i][column].sign > 0)
      .sort((a, b) => reach(a).compare(reach(b)) || basis[a] - basis[b]);
    const pivot = rows[leaving].map((c) => c.divide(rows[leaving][column]));
    const cleared = (row: Rational[]): Rational[] => {
      budget?.spend(row[column].isZero ? 1 : width);
      return row[column].isZero ? row : row.map((c, k) => (pivot[k].isZero ? c : c.subtract(row[column].multiply(pivot[k]))));
    };
    rows.forEach((row, i) => (rows[i] = i === leaving ? pivot : cleared(row)));
    [shortfall, basis[leaving]] = [cleared(shortfall), column];
  }
  return Array.from({ length: size }, (_, k) => rows[basis.indexOf(k)]?.[width] ?? Rational.ZERO);
}
