import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/expression/evaluate.js';
import { Ring } from '../../src/expression/ring.js';
import { parseExpression } from '../../src/model/parse.js';
import { SignProver } from '../../src/prove/signs/sign-prover.js';
import { ANY, NEGATIVE, NON_NEGATIVE, NOUGHT, POSITIVE, signsOfNumber } from '../../src/prove/signs/signs.js';
import { seededRandom } from '../../src/support/random.js';

/** u and v are real, w is non-negative, and every other name is positive. */
function signsOf(goal, conditions = []) {
  const ring = new Ring(['u', 'v', 'w'], { keepsWhole: true, isPositive: (name) => !['u', 'v', 'w'].includes(name) });
  const fraction = (text) => ring.fraction(parseExpression(text));
  const universe = { ring, signsOf: (variable) => [ANY, ANY, NON_NEGATIVE][variable] ?? POSITIVE };
  return new SignProver(
    universe,
    conditions.map(([text, signs]) => ({ value: fraction(text), signs })),
  ).find(fraction(goal)).signs;
}

describe('the sign prover', () => {
  it.each([
    ['a + w*u^2', [], POSITIVE],
    ['w*a', [], NON_NEGATIVE],
    ['a - b', [], ANY],
    [
      'a - c',
      [
        ['a - b', POSITIVE],
        ['b - c', POSITIVE],
      ],
      POSITIVE,
    ],
    ['1 + h - h*c', [['1 - c', POSITIVE]], POSITIVE],
    ['r - 2*r*x/k - h', [['r*(1 - x/k) + y/x - h', NOUGHT]], NEGATIVE],
    ['u^2 - u*v + v^2 + 1', [], POSITIVE],
    ['a^2 - 2*a*b + b^2 + w', [], NON_NEGATIVE],
    ['a^2 - 3*a*b + b^2', [], ANY],
    ['1 - exp(-a*x)', [], POSITIVE],
    ['log(b/(b - d))', [['b - d', POSITIVE]], POSITIVE],
  ])('decides %s', (goal, conditions, expected) => expect(signsOf(goal, conditions)).toBe(expected));

  it('never rules out a sign that occurs', () => {
    const random = seededRandom(3);
    const pick = (list) => list[Math.floor(random() * list.length)];
    const term = () =>
      `${pick(['+', '-', '+2*', '-2*'])}${pick(['a', 'b', 'u', 'w', '1'])}*${pick(['a', 'b', 'c', 'u', 'w', '1'])}`;
    const polynomial = (length) => `(0${Array.from({ length }, term).join('')})`;
    let checked = 0;
    for (let round = 0; round < 600; round++) {
      // Small whole values meet equations and boundaries exactly.
      const values = new Map([
        ['a', pick([1, 2, 3])],
        ['b', pick([1, 2])],
        ['c', pick([1, 3])],
        ['u', pick([-2, -1, 0, 1])],
        ['w', pick([0, 1, 2])],
      ]);
      const signAt = (text) => signsOfNumber(evaluate(parseExpression(text), values));
      const texts = [polynomial(2), polynomial(3), `${polynomial(2)}*${polynomial(2)}`].filter(() => random() < 0.8);
      const conditions = texts.map((text) => [text, signAt(text) | pick([0, 0, 0, NOUGHT, POSITIVE])]);
      for (const goal of [polynomial(2), polynomial(3), `${texts[0] ?? 1} + ${polynomial(1)}`]) {
        const proved = signsOf(goal, conditions);
        expect(proved & signAt(goal), JSON.stringify([goal, conditions, [...values]])).not.toBe(0);
        if (proved !== ANY) checked++;
      }
    }
    expect(checked).toBeGreaterThan(300);
  });
});
