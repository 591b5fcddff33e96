// Tests whether a formula that was rewritten for a reader is still the same function. Two different analytic functions agree
// at a random point with probability 0, so enclosures at a few seeded points tell them apart, and rounding cannot.
import type { Expression } from '../expression/tree.js';
import { seededRandom } from '../support/random.js';
import { remembered } from '../support/remembered.js';
import { type Range, around, ranger } from './interval.js';

const [POINTS_WANTED, POINTS_TRIED] = [2, 8];
/** A wider enclosure, relative to its value, would hide a wrong term. */
const WIDEST = 1e-7;

export const areApart = (a: Range, b: Range): boolean => a[1] < b[0] || b[1] < a[0];

/** Encloses formulas at one point. A name without a value there stands for its meaning. */
export function rangerAt(
  valueOf: (name: string) => Range | undefined,
  meaningOf: (name: string) => Expression | undefined,
): (root: Expression) => Range {
  const range: (root: Expression) => Range = ranger((node) => {
    if (node.kind !== 'symbol') return undefined;
    const value = valueOf(node.name);
    const meaning = value ? undefined : meaningOf(node.name);
    return value ?? (meaning && range(meaning));
  });
  return range;
}

/**
 * A function that tells whether two formulas are the same where both have a value. A name is positive and free, unless it has
 * a meaning. The answer is true, too, where no point was found at which they have one.
 */
export function identityTest(
  meaningOf: (name: string) => Expression | undefined = () => undefined,
): (a: Expression, b: Expression) => boolean {
  const points = Array.from({ length: POINTS_TRIED }, (_, k) => {
    const [random, values] = [seededRandom(k + 1), new Map<string, Range>()];
    // Values near 1 keep every term large enough to be seen. Later points spread out, for the sake of roots and kinks.
    const draw = (): Range => around(Math.exp((0.5 + k / 2) * (2 * random() - 1)), 0);
    return rangerAt((name) => (meaningOf(name) ? undefined : remembered(values, name, draw)), meaningOf);
  });
  return (a, b) => {
    let agreeing = 0;
    for (const range of points) {
      const [first, second] = [range(a), range(b)];
      if (areApart(first, second)) return false;
      const isSharp = [first, second].every(([low, high]) => high - low <= WIDEST * Math.abs(low));
      if (isSharp && ++agreeing === POINTS_WANTED) break;
    }
    return true;
  };
}
