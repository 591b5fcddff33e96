import { convolve } from '../algebra/arithmetic.js';
import { Fraction } from '../algebra/fraction.js';
import { unlessStuck } from '../expression/attempt.js';
import { ONE, ZERO, negate } from '../expression/build.js';
import { Ring } from '../expression/ring.js';
import { type Expression, folding } from '../expression/tree.js';
import type { Budget } from '../support/budget.js';
import { TREES, constantValue, over, plus } from './atoms.js';

const HIGHEST_DEGREE = 200;

function byStructure(root: Expression, variable: string): Expression[] | undefined {
  const multiply = (a: Expression[], b: Expression[]): Expression[] => convolve(TREES, a, b);
  return folding<Expression[] | undefined>((node, parts) => {
    if (node.kind === 'symbol' && node.name === variable) return [ZERO, ONE];
    if (!parts.every((part) => part !== undefined)) return undefined;
    if (parts.every(({ length }) => length === 1)) return [node];
    if (node.kind === 'sum')
      return parts.reduce((a, b) => (a.length > b.length ? a : b).map((_, k) => plus(a[k] ?? ZERO, b[k] ?? ZERO)));
    if (node.kind === 'product') return parts.reduce(multiply);
    if (node.kind === 'negation') return parts[0].map(negate);
    if (node.kind === 'quotient' && parts[1].length === 1)
      return parts[0].map((c) => (c === ZERO ? c : over(c, node.denominator)));
    const exponent = node.kind === 'power' ? constantValue(node.exponent)?.toNumber() : undefined;
    if (exponent === undefined || !Number.isInteger(exponent) || exponent < 0 || exponent * parts[0].length > 2 * HIGHEST_DEGREE)
      return undefined;
    return Array.from({ length: exponent }, () => parts[0]).reduce(multiply, [ONE]);
  })(root);
}

/**
 * From the constant term up, made of the expression's own nodes where possible. Undefined where it is no polynomial in
 * the variable.
 */
export function coefficientsOf(root: Expression, variable: string, budget: Budget): Expression[] | undefined {
  return (
    byStructure(root, variable) ??
    unlessStuck(() => {
      const ring = new Ring([variable], { budget });
      const f = ring.fraction(root);
      const isPolynomial =
        f.poles.every(({ base }) => base.degree(0) === 0) && f.variables.every((v) => v === 0 || !ring.dependsOn(v, 0));
      return isPolynomial ?
          f.numerator.coefficientsIn(0).map((c) => ring.expression(Fraction.of(c).divide(Fraction.of(f.denominator()))))
        : undefined;
    })
  );
}
