// Orders of vanishing, as in O(|x|^n * |(x, y)|), where |...| is the distance from the point in some of the states.
import { ONE, multiply, negate, numberValue, subtract, sum } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';

const MOST_ORDERS = 4096;
const MOST_DIVISORS = 8;

interface Distance {
  readonly states: readonly string[];
  /** It does not depend on the states. */
  readonly power: Expression;
}

/** A product of powers of distances. */
export type Order = readonly Distance[];

/** Some constant times the sum of these. The empty sum bounds only 0. */
export type OrderBound = readonly Order[];

export const distance = (states: readonly string[], power = ONE): Order => [{ states, power }];

export const BOUNDED: OrderBound = [[]];

/** One over a distance that no factor can make up for. */
export const UNBOUNDED: OrderBound = [distance(['?'], negate(ONE))];

export const raised = (order: Order, exponent: Expression): Order =>
  order.map(({ states, power }) => ({ states, power: multiply(power, exponent) }));

export const degreeOf = (order: Order): Expression => sum(order.map(({ power }) => power));

export function productOfBounds(bounds: readonly OrderBound[]): OrderBound {
  if (bounds.reduce((count, bound) => count * bound.length, 1) > MOST_ORDERS) return UNBOUNDED;
  return bounds.reduce((total, bound) => total.flatMap((a) => bound.map((b) => [...a, ...b])), BOUNDED);
}

/** What differentiation makes of a product of powers: each in turn is lowered by 1. */
export const slopesOfOrder = (order: Order): OrderBound =>
  order.map(({ states }) => [...order, ...distance(states, negate(ONE))]);

/** That `value` is positive, or with `mayBeZero` not negative. */
export interface Margin {
  readonly value: Expression;
  readonly mayBeZero: boolean;
}

/**
 * What it takes for a bound to be o(r^degree), with r the distance in all states. The powers must add up to more than the
 * degree. And since any set of states may approach much faster than the others, the powers of the distances within that
 * set must not add up to less than 0. Only unions of divisors can break that rule.
 */
export function marginsOf(bound: OrderBound, degree: Expression): Margin[] {
  return bound.flatMap((order): Margin[] => {
    const divisors = order.filter(({ power }) => numberValue(power)?.sign !== 1);
    if (divisors.length > MOST_DIVISORS) return marginsOf(UNBOUNDED, degree);
    const unions = divisors.reduce<string[][]>((sets, { states }) => [...sets, ...sets.map((set) => [...set, ...states])], [[]]);
    const within = (set: readonly string[]): Order => order.filter(({ states }) => states.every((state) => set.includes(state)));
    return [
      { value: subtract(degreeOf(order), degree), mayBeZero: false },
      ...unions.slice(1).map((set) => ({ value: degreeOf(within(set)), mayBeZero: true })),
    ];
  });
}
