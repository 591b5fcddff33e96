import { expect, test } from 'vitest';
import { GrowthBound } from '../../src/simulate/growth-bound.js';

function isBelow(rows, rate) {
  const bound = new GrowthBound(rows.length);
  bound.matrix.set(rows.flat());
  return bound.isBelow(rate);
}

/** Block triangular, with the eigenvalues real +- i and -fast. */
const focus = (real, fast, coupling) => [
  [real, -100, coupling],
  [0.01, real, 0],
  [0, 0, -fast],
];

test('never bounds a focus that grows faster than the rate, however stiff or skew', () => {
  for (const real of [0.00101, 0.01, 1, 50])
    for (const fast of [0, 1, 1e6])
      for (const coupling of [0, 1e4]) expect(isBelow(focus(real, fast, coupling), 0.001)).toBe(false);
});

test('bounds a damped focus, and a conserved sum', () => {
  for (const fast of [0, 1, 1e6]) expect(isBelow(focus(-0.01, fast, 10), 0.001)).toBe(true);
});

test('bounds nothing that has no value', () => expect(isBelow([[NaN]], 1)).toBe(false));
