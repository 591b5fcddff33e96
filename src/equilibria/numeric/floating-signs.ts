import { evaluate } from '../../expression/evaluate.js';
import type { Expression } from '../../expression/tree.js';
import { magnitudes } from '../../numerics/magnitudes.js';

/** Relative to what cancels in it, a value this small counts as zero: the point is on a kink, say. */
export const NEGLIGIBLE = 1e-12;

/** A function that gives signs at these values: 0 for what is lost in rounding, and NaN for what has no value. */
export function floatingSigns(values: ReadonlyMap<string, number>, negligible = NEGLIGIBLE): (expression: Expression) => number {
  const magnitudeOf = magnitudes();
  return (expression) => {
    const value = evaluate(expression, values);
    return Math.abs(value) <= negligible * evaluate(magnitudeOf(expression), values) ? 0 : Math.sign(value);
  };
}
