import { expect, test } from 'vitest';
import { toPlain } from '../../src/expression/plain.js';
import { readModel, simulate } from '../../src/index.js';
import { parseExpression } from '../../src/model/parse.js';

test.each([
  "equations: x' = cbrt(1 - 9)",
  String.raw`equations: \dot x = \sqrt[5]{t - t - 32}`,
  "equations: x' = cbrt(a)\nparameters: {a: -8}",
  "equations: x' = cbrt(u); u = a - 9\nparameters: {a: 1}",
])('an odd root of a negative number is real: %j', (text) => {
  expect(simulate(text, { initial: { x: 0 }, until: 1 }).rows.at(-1)[1]).toBeCloseTo(-2, 9);
});

test('an odd root is a plain power where its argument cannot be negative, in the model and in formulas about it', () => {
  const model = readModel("equations: x' = cbrt(a*x + 1); y' = cbrt(y)\nreal: [y]");
  expect(model.equations.map((equation) => toPlain(equation))).toEqual(['(a*x + 1)^(1/3)', 'sign(y)*abs(y)^(1/3)']);
  expect(toPlain(parseExpression('cbrt(a)', { model }))).toBe('a^(1/3)');
});
