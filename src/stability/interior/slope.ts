// The Jacobian's determinant as a multiple of the slope of a family's equation q(x) = 0.
//
// The formulas for the coordinates give a curve c(x), along which the rates are f(c(x)) = v(x)*q(x). At a root, the chain
// rule gives J*c' = v*q', and so by Cramer's rule det(J)*c'_i = q'*det(J with v in place of column i). The last determinant
// is, up to its sign, the product of what the elimination divided by.
import { fractions } from '../../algebra/arithmetic.js';
import { characteristicPolynomial } from '../../algebra/charpoly.js';
import { Fraction } from '../../algebra/fraction.js';
import type { Matrix } from '../../algebra/matrix.js';
import { equationOf } from '../../equilibria/count/tally.js';
import type { ExactFamily } from '../../equilibria/symbolic/exact-family.js';

/** The v above, for these states. Undefined where a rate is not seen to be a multiple of the equation. */
function multiplesOfEquation(locus: ExactFamily, states: readonly number[]): Fraction[] | undefined {
  const { system, zeros } = locus;
  const { ring } = system;
  const equation = equationOf(locus);
  const whole = system.withoutRatios(equation);
  const multiples = states.map((state) => {
    const rate = system.rate(state, zeros);
    const along = rate && locus.resolve(rate);
    const plain = along && system.withoutRatios(along);
    if (!plain || plain.isZero) return plain;
    const multiple = plain.divide(whole, ring.budget);
    // A factor of the equation that is left below the line would make the multiple infinite at a root.
    const isOld = (base: Fraction['numerator']): boolean => plain.poles.some((pole) => pole.base.equals(base));
    return multiple.poles.every(({ base }) => isOld(base) || base.length === 1 || !system.hasStates(base)) ? multiple : undefined;
  });
  return multiples.every((multiple) => multiple !== undefined) ? multiples : undefined;
}

/** f with the other coordinates' names in place of their formulas, wherever that shortens it. */
function inCoordinates(locus: ExactFamily, f: Fraction, states: readonly number[]): Fraction {
  const { budget } = locus.system.ring;
  const weight = (g: Fraction): number => g.length + g.variables.length;
  return states.reduce((shortest, state) => {
    const value = locus.chained(state) && locus.resolve(Fraction.variable(state));
    if (!value || locus.system.isReal(state)) return shortest;
    const unit = Fraction.variable(state).divide(value, budget);
    return [shortest.multiply(unit, budget), shortest.divide(unit, budget)].reduce(
      (best, g) => (weight(g) < weight(best) ? g : best),
      shortest,
    );
  }, f);
}

/** M with det(-J) = M*q' at every point of the family. `jacobian` has the rows and columns of `states`, which are those that are not 0. */
export function slopeFactor(locus: ExactFamily, states: readonly number[], jacobian: Matrix<Fraction>): Fraction | undefined {
  const { ring } = locus.system;
  const column = states.indexOf(locus.roots[0].variable);
  const multiples = column < 0 ? undefined : multiplesOfEquation(locus, states);
  if (!multiples) return undefined;
  const replaced = jacobian.map((row, i) => row.with(column, multiples[i]));
  const factor = characteristicPolynomial(fractions(ring.budget), replaced)[states.length];
  const forms = [factor, locus.resolve(factor)].flatMap((f) => (f && !f.isZero ? [inCoordinates(locus, f, states)] : []));
  return forms.sort((a, b) => a.length - b.length)[0];
}
