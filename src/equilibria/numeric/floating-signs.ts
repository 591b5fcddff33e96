import { evaluate } from '../../expression/evaluate.js';
import { type Expression, childrenOf } from '../../expression/tree.js';
import { magnitudes } from '../../numerics/magnitudes.js';

/** Relative to what cancels in it, a value this small counts as zero: the point is on a kink, say. */
export const NEGLIGIBLE = 1e-12;

/** Whether its form shows a formula to be positive, though it may underflow. `isAbove` tells if a part is above 0, or at least at it. */
export function isPositiveByForm(node: Expression, isAbove: (part: Expression, orAt: boolean) => boolean): boolean {
  const isPositive = (part: Expression): boolean => isAbove(part, false) || isPositiveByForm(part, isAbove);
  switch (node.kind) {
    case 'number':
      return node.value.sign > 0;
    case 'call':
      return node.name === 'exp';
    case 'power':
      return isPositive(node.base);
    case 'sum':
      return node.terms.some(isPositive) && node.terms.every((term) => isAbove(term, true) || isPositive(term));
    default:
      return (node.kind === 'product' || node.kind === 'quotient') && childrenOf(node).every(isPositive);
  }
}

/** A function that gives signs at these values: 0 for what is lost in rounding, and NaN for what has no value. */
export function floatingSigns(values: ReadonlyMap<string, number>, negligible = NEGLIGIBLE): (expression: Expression) => number {
  const magnitudeOf = magnitudes();
  const plainSign = (expression: Expression): number => {
    const value = evaluate(expression, values);
    return Number.isFinite(value) && Math.abs(value) <= negligible * evaluate(magnitudeOf(expression), values) ?
        0
      : Math.sign(value);
  };
  const isAbove = (part: Expression, orAt: boolean): boolean => plainSign(part) > 0 || (orAt && evaluate(part, values) === 0);
  return (expression) => {
    const sign = plainSign(expression);
    return sign === 0 && isPositiveByForm(expression, isAbove) ? 1 : sign;
  };
}
