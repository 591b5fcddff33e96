// Closed forms for the spectral radius of a next-generation matrix.
import { fractions } from '../../algebra/arithmetic.js';
import { characteristicPolynomial, diagonalBlocks } from '../../algebra/charpoly.js';
import { Fraction } from '../../algebra/fraction.js';
import { gcdInteger } from '../../algebra/integer.js';
import { type Matrix, rowReduce, submatrix } from '../../algebra/matrix.js';
import { radicalOf } from '../../equilibria/symbolic/roots.js';
import { TWO, add, call, divide, multiply, number, power, subtract, sum } from '../../expression/build.js';
import { shortest } from '../../expression/compact.js';
import type { Expression } from '../../expression/tree.js';
import type { Budget } from '../../support/budget.js';

type Write = (f: Fraction) => Expression;

/** Where `value` is given, the radius is its root of this order. */
export interface Radius {
  readonly form: Expression;
  readonly value?: Fraction;
  readonly order: number;
}

/** The larger root of x^2 - total*x + product, or the smaller one. */
export function quadraticRoot(write: Write, total: Fraction, product: Fraction, isLarger: boolean): Expression {
  const root = call('sqrt', add(power(write(total), TWO), write(product.multiply(Fraction.of(-4n)))));
  return divide((isLarger ? add : subtract)(write(total), root), TWO);
}

/** For two types, in the form in which the radicand is plainly positive. */
function ofTwoTypes(write: Write, K: Matrix<Fraction>): Expression {
  const [a, d] = [write(K[0][0]), write(K[1][1])];
  const radicand = add(power(subtract(a, d), TWO), multiply(number(4), write(K[0][1].multiply(K[1][0]))));
  return divide(add(a, d, call('sqrt', radicand)), TWO);
}

/** Where all rows have one sum, or all columns, that is the radius. */
function commonSum(K: Matrix<Fraction>, budget: Budget): Fraction | undefined {
  const lists = [K, K.map((_, j) => K.map((row) => row[j]))].map((lines) => lines.map((line) => Fraction.sum(line, budget)));
  return lists.find((sums) => sums.every((total) => total.equals(sums[0])))?.[0];
}

/** Of an irreducible non-negative matrix, whose trace is the sum of `routes`. */
function radiusOf(K: Matrix<Fraction>, routes: readonly Fraction[], write: Write, budget: Budget): Radius | undefined {
  const coefficients = characteristicPolynomial(fractions(budget), K);
  // Where infection passes through several kinds of host in turn, the polynomial is one in a power of the eigenvalue.
  const used = [...coefficients.keys()].filter((k) => k > 0 && !coefficients[k].isZero);
  const order = Number(used.reduce((all, k) => gcdInteger(all, BigInt(k)), 0n));
  const rooted = (form: Expression): Expression => (order === 1 ? form : radicalOf(form, order));
  if (used.length === 1) {
    const value = coefficients[order].negate();
    const byRoutes = order === 1 && routes.length > 1 ? [sum(routes.map(write))] : [];
    return { form: rooted(shortest([write(value), ...byRoutes])), value, order };
  }
  const common = commonSum(K, budget);
  if (common) return { form: write(common), value: common, order: 1 };
  if (used.at(-1) !== 2 * order || order === 0) return undefined;
  const general = quadraticRoot(write, coefficients[order].negate(), coefficients[2 * order], true);
  return { form: rooted(K.length === 2 ? shortest([ofTwoTypes(write, K), general]) : general), order };
}

/**
 * The radii of the diagonal blocks of F*V^-1 that are not 0, one for each strain. Undefined stands for a radius without
 * a closed form. There are none where V is singular.
 */
export function strainRadii(F: Matrix<Fraction>, V: Matrix<Fraction>, write: Write, budget: Budget): (Radius | undefined)[] {
  const { rows, pivots } = rowReduce(
    V.map((row, i) => [...row, ...row.map((_, j) => (i === j ? Fraction.ONE : Fraction.ZERO))]),
    budget,
  );
  if (pivots.at(-1) !== V.length - 1) return [];
  const routes = (i: number, j: number): Fraction[] =>
    F[i].map((f, k) => f.multiply(rows[k][V.length + j], budget)).filter((f) => !f.isZero);
  const K = F.map((row, i) => row.map((_, j) => Fraction.sum(routes(i, j), budget)));
  return diagonalBlocks(K, (entry) => entry.isZero)
    .filter((block) => block.length > 1 || !K[block[0]][block[0]].isZero)
    .map((block) =>
      radiusOf(
        submatrix(K, block),
        block.flatMap((i) => routes(i, i)),
        write,
        budget,
      ),
    );
}
