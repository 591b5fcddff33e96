import type { Expression } from '../../expression/tree.js';
import { isStrict } from '../../prove/signs/signs.js';
import type { Neighbourhood } from './neighbourhood.js';
import { type Order, type OrderBound, UNBOUNDED, productOfBounds } from './orders.js';

/** A function near the place, as a smooth formula plus a rest. */
export interface Germ {
  /** False where the function is known to have no value at the place. Otherwise its value is that of `smooth`. */
  readonly isDefined: boolean;
  readonly smooth: Expression;
  readonly rest: OrderBound;
  /** Bounds the derivatives of the rest, up to terms that tend to 0. A rest that does not tend to 0 has no such bound. */
  readonly slopes: OrderBound;
  /** For a function that is all rest: its order from above and from below, if that is known. */
  readonly order?: Order;
  /** Whether it is known to have no derivative. */
  readonly isSharp: boolean;
}

export const isExact = ({ rest }: Germ): boolean => rest.length === 0;

export const smoothGerm = (smooth: Expression): Germ => ({ isDefined: true, smooth, rest: [], slopes: [], isSharp: false });

export const jumping = (smooth: Expression, rest: OrderBound): Germ => ({
  ...smoothGerm(smooth),
  rest,
  slopes: rest.length > 0 ? UNBOUNDED : [],
});

/** Nothing is known but the value. */
export const wild = (smooth: Expression): Germ => jumping(smooth, UNBOUNDED);

/** A function whose rest is no larger than those of its parts together, as a sum's is. */
export function dependent(smooth: Expression, parts: readonly Germ[]): Germ {
  const rough = parts.filter((part) => !isExact(part));
  return {
    isDefined: true,
    smooth,
    rest: rough.flatMap(({ rest }) => rest),
    slopes: rough.flatMap(({ slopes }) => slopes),
    // Two rough parts may cancel.
    isSharp: rough.length === 1 && rough[0].isSharp,
  };
}

/** Factors that vanish tame a rough one, as in x*abs(x) and x*sqrt(x). */
export function productOfGerms(smooth: Expression, factors: readonly Germ[], near: Neighbourhood): Germ {
  if (factors.every(isExact)) return smoothGerm(smooth);
  const sizes = factors.map((factor): OrderBound => [...near.size(factor.smooth), ...factor.rest]);
  const byProductRule = (part: 'rest' | 'slopes'): OrderBound =>
    factors.flatMap((factor, i) => productOfBounds(sizes.with(i, factor[part])));
  return {
    isDefined: true,
    smooth,
    rest: byProductRule('rest'),
    slopes: byProductRule('slopes'),
    isSharp: dependent(smooth, factors).isSharp && factors.filter(isExact).every((factor) => isStrict(near.signs(factor.smooth))),
  };
}
