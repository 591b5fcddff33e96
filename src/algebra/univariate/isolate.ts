// Isolating real roots. Scale them into (0, 1), and map that onto the positive axis, where Descartes's rule bounds their
// number: no change of sign means no root, one means one, and more means that the interval is halved.
import type { Budget } from '../../support/budget.js';
import { bitLength, signOf } from '../integer.js';
import { Interval } from '../interval.js';
import { type Dense, degreeOf, leadingOf, reflectDense } from './dense.js';

/** How often a sequence of signs changes, zeros apart. */
export function signChanges(signs: readonly number[]): number {
  const strict = signs.filter((sign) => sign !== 0);
  return strict.filter((sign, i) => i > 0 && sign !== strict[i - 1]).length;
}

/** An exponent e >= 0 with every root smaller in size than 2^e, given the coefficients' binary sizes (Fujiwara). */
export function rootBoundExponent(sizes: readonly number[], leadingSize: number): number {
  return Math.max(0, ...sizes.map((size, i) => Math.ceil((size - leadingSize + 1) / (sizes.length - i)) + 1));
}

/** f(x + 1). */
function shiftByOne(f: Dense, budget: Budget): bigint[] {
  budget.spend((f.length ** 2 / 16) * (1 + bitLength(f[0]) / 2000));
  const g = [...f];
  for (let i = 0; i < degreeOf(g); i++) for (let j = degreeOf(g) - 1; j >= i; j--) g[j] += g[j + 1];
  return g;
}

/** Bisection by Descartes's rule of signs (Collins and Akritas). */
function positiveRoots(f: Dense, budget: Budget): Interval[] {
  if (signChanges(f.map(signOf)) === 0) return [];
  const bound = rootBoundExponent(f.slice(0, -1).map(bitLength), bitLength(leadingOf(f)));
  const found: Interval[] = [];
  // Each entry's polynomial has on (0, 1) the roots that f has on the entry's interval.
  const pending = [{ g: f.map((c, i) => c << BigInt(i * bound)), low: 0n, exponent: bound }];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const { g, low, exponent } = entry;
    const count = signChanges(shiftByOne(g.toReversed(), budget).map(signOf));
    if (count === 1) found.push(new Interval(low, low + 1n, exponent));
    if (count <= 1) continue;
    const left = g.map((c, i) => c << BigInt(degreeOf(g) - i));
    pending.push({ g: shiftByOne(left, budget), low: 2n * low + 1n, exponent: exponent - 1 });
    pending.push({ g: left, low: 2n * low, exponent: exponent - 1 });
  }
  return found;
}

/** In rising order, an open interval round each real root of a square-free polynomial that has no rational root. */
export function isolateRealRoots(f: Dense, budget: Budget, onlyPositive = false): Interval[] {
  const negative = onlyPositive ? [] : positiveRoots(reflectDense(f), budget);
  return [...negative.map((interval) => interval.negate()).reverse(), ...positiveRoots(f, budget)];
}
