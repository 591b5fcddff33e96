// Polynomials are multiplied out from chosen roots, so where their roots lie is known without any criterion.
import { describe, expect, it } from 'vitest';
import { convolve } from '../../src/algebra/arithmetic.js';
import { signsOfNumber, within } from '../../src/prove/signs/signs.js';
import { monicOver } from '../../src/stability/criteria/criterion.js';
import { CRITERIA } from '../../src/stability/criteria/table.js';

const INTEGERS = {
  zero: 0n,
  one: 1n,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  isZero: (a) => a === 0n,
};
const PARTS = [-2, -1, 0, 1, 2];
const ROOTS = PARTS.flatMap((re) => [0, 1, 2].map((im) => [re, im]));
const factorOf = ([re, im]) => (im === 0 ? [1, -re] : [1, -2 * re, re * re + im * im]).map(BigInt);
const choices = (count, from = 0) =>
  count === 0 ? [[]] : ROOTS.slice(from).flatMap((root, k) => choices(count - 1, from + k).map((rest) => [root, ...rest]));

describe.each(Object.entries(CRITERIA))('the criterion for %s', (_, criterion) => {
  const cases = [1, 2, 3]
    .flatMap((count) => choices(count))
    .map((roots) => {
      const a = roots.map(factorOf).reduce((p, q) => convolve(INTEGERS, p, q));
      const polynomial = monicOver(criterion, INTEGERS, a);
      const applies = ({ needs }) => needs.every(({ quantity, signs }) => within(signsOfNumber(quantity.of(polynomial)), signs));
      return { roots, degree: a.length - 1, polynomial, applies, sides: roots.map((root) => Math.sign(criterion.side(root))) };
    });

  it('has tests, in each of their forms, that are all passed exactly where all roots decay', () => {
    const wrong = cases.filter(({ degree, polynomial, sides }) =>
      [criterion.tests(degree), criterion.necessary(degree), ...criterion.equivalents(degree)].some(
        (tests) => tests.every((test) => test.of(polynomial) > 0n) !== sides.every((side) => side < 0),
      ),
    );
    expect(wrong.map(({ roots }) => roots)).toEqual([]);
  });

  it('has a mirror image that passes the tests exactly where all roots grow', () => {
    const wrong = cases.filter(({ degree, polynomial, sides }) => {
      const image = monicOver(criterion, INTEGERS, criterion.mirrored(INTEGERS, polynomial.a));
      return criterion.tests(degree).every((test) => test.of(image) > 0n) !== sides.every((side) => side > 0);
    });
    expect(wrong.map(({ roots }) => roots)).toEqual([]);
  });

  it.each([
    ['growth', 1],
    ['decay', -1],
  ])('shows %s only where there is some', (kind, side) => {
    const shown = cases.filter(({ degree, applies }) => criterion[kind](degree).some(applies));
    expect(shown.length).toBeGreaterThan(100);
    expect(shown.filter(({ sides }) => !sides.includes(side)).map(({ roots }) => roots)).toEqual([]);
  });
});
