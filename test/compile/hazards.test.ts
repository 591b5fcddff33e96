// Where a language's arithmetic, or its solver, differs from ours. The end states are worked out by hand.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { generate } from '../../src/index.js';
import { testWith } from '../tools.js';
import { RUNNERS } from './runners.js';

const root = mkdtempSync(join(tmpdir(), 'hurwitz-'));
afterAll(() => rmSync(root, { recursive: true }));

const { exp, log, sqrt, cos, sin, PI } = Math;

const ODD_ARITHMETIC = `
equations: |
  a' = sqrt(K^2 + 1)/K + sqrt(10^20)/1e10 + 2^-1
  b' = 1/(1 + 1/off) + 1/(1 + 10^400) + 1/(1 + n^2000) + 1/factorial(K) + 1/(1 + 1/heav(t - 1))
  c' = (-2)^n + ifelse(less(0, off/off), 5, 1) + ifelse(less(low, 0), 0, low^0.5)
real: [low, c]
parameters: {K: 1e10, off: 0, n: 3, low: -4}`;

const REPLICATOR = "m = x*(-3*x - y) + y*(-2*x - 2*y); x' = x*(-3*x - y - m); u' = 1; y' = y*(-2*x - 2*y - m)";
const LOGARITHM = "x' = -x; y' = x*log(x)";

/** The equations, the initial states, the end time, and the first states then. */
const HAZARDS = {
  'large whole numbers, overflow, division by zero and negative bases': [ODD_ARITHMETIC, { a: 0, b: 0, c: 0 }, 2, [5, 0.5, -14]],
  'a steep switch whose slope overflows': [
    "x' = 1e4*(8/(1 + exp(-200*(x - 5))) + 0.5 - x); y' = x",
    { x: 0, y: 0 },
    100,
    [0.5, 50 - 0.5e-4],
  ],
  'a norm of states that change their sign': [
    "x' = -y - x*sqrt(x^2 + y^2)/10; y' = x - y*sqrt(x^2 + y^2)/10",
    { x: 1, y: 0 },
    10,
    [cos(10) / 2, sin(10) / 2],
  ],
  'a narrow smooth pulse': ["x' = 100*exp(-((t - 70)/0.01)^2)", { x: 0 }, 100, [sqrt(PI)]],
  'short doses in a stiff model': ["x' = 50*less(mod(t, 5), 0.01); y' = 1e5*(x - y)", { x: 0, y: 0 }, 18, [2, 2]],
  'a late jump in the rate of a state that is still zero': ["x' = 0.001; y' = 100*heav(x - 1)", { x: 0, y: 0 }, 2000, [2, 1e5]],
  'such a jump in a stiff model': ["x' = 0.001; y' = 100*heav(x - 1); z' = 1e4*(x - z)", { x: 0, y: 0, z: 0 }, 2000, [2, 1e5]],
  'a window between two thresholds': [
    "x' = 1 - x/100; y' = heav(x - 30)*heav(31 - x)",
    { x: 0, y: 0 },
    100,
    [100 - 100 / exp(1), 100 * log(70 / 69)],
  ],
  'a root of a difference that reaches zero': ["x' = sqrt(1 - x)", { x: 0 }, 4, [1]],
  'a root of a difference that tends to zero': ["x' = 1 - x; y' = sqrt(1 - x)", { x: 0, y: 0 }, 100, [1, 2]],
  'the logarithm of a state that dies out': [LOGARITHM, { x: 1, y: 0 }, 60, [0, -1]],
  // S + 2*B is conserved.
  'a substrate that runs out beside a pole': ["S' = -12*B*S/(1e-7 + S); B' = 6*B*S/(1e-7 + S)", { S: 100, B: 1 }, 10, [0, 51]],
  // x + y and x - y grow at the rates u and u - 2.
  'a trough of two states that feed each other': [
    "x' = (u - 1)*x + y; y' = x + (u - 1)*y; u' = 1",
    { x: 1, y: 0, u: -12 },
    24,
    [0.5, 0.5],
  ],
  // The share of x tends to that of the mixed equilibrium.
  'a simplex that repels': [REPLICATOR, { x: 0.1, u: 0, y: 0.9 }, 60, [0.5, 60, 0.5]],
  // log(x/(1 - x)) = 50 - u^2/2.
  'a share that comes within 1e-21 of 1': ["x' = -u*x*(1 - x); u' = 1", { x: 0.5, u: -10 }, 20, [0.5, 10]],
  // As K vanishes, F/(K + F) tends to S/300.
  'a quadratic formula that cancels': [
    "w = S - 1e-14 - 300; F = (w + sqrt(w^2 + 4e-14*S))/2; S' = -300*F/(1e-14 + F)",
    { S: 120 },
    2,
    [120 * exp(-2)],
  ],
  // log(x) = u^2/2 - 200.
  'a deep trough': ["x' = u*x; u' = 1; y' = 0", { x: 1, u: -20, y: 0 }, 40, [1, 20]],
};

describe.each(Object.entries(RUNNERS).filter(([target]) => target !== 'ts'))('%s', (target, runner) => {
  for (const [name, [text, initial, until, expected]] of Object.entries(HAZARDS)) {
    if (target === 'xpp' && text === LOGARITHM) continue;
    testWith(`the tool for ${target}`, runner.found)(`copes with ${name}`, () => {
      const folder = mkdtempSync(join(root, target));
      writeFileSync(join(folder, runner.file), generate(text, { target, initial, until, every: until / 2 }).code);
      const { status, stdout, stderr } = runner.run(folder, ['t', ...Object.keys(initial)]);
      expect(status, stderr).toBe(0);
      const last = stdout.trim().split('\n').at(-1).split(',').map(Number);
      [until, ...expected].forEach((value, i) =>
        expect(Math.abs(last[i] - value), `${last}`).toBeLessThan(1e-7 + 2e-5 * Math.abs(value)),
      );
    });
  }
});

test('a program finds the pulses again when a parameter is changed in it', () => {
  const folder = mkdtempSync(join(root, 'js'));
  const options = { target: 'js', set: { start: 3 }, initial: { x: 0 }, until: 1e4, every: 1e4 };
  const { code } = generate("x' = 500*heav(t - start)*heav(start + 0.01 - t)", options);
  expect(code).toContain('start: 3,');
  writeFileSync(join(folder, 'model.mjs'), code.replace('start: 3,', 'start: 7000,'));
  expect(Number(RUNNERS.js.run(folder).stdout.split(',').at(-1))).toBeCloseTo(5, 6);
});

test('generate warns that XPPAUT cannot give one state a tolerance of its own', () => {
  const { warnings } = generate(LOGARITHM, { target: 'xpp', initial: { x: 1, y: 0 }, until: 60 });
  expect(warnings[0].message).toMatch(/needed for x, but XPPAUT has one for all states/);
});

test('generate warns where a plain solver parts from simulate, and only there', () => {
  const lorenz = "equations: x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8*z/3\nreal: all\ninitial: {x: 1, y: 1, z: 1}";
  expect(generate(lorenz, { target: 'c', until: 5 }).warnings).toEqual([]);
  expect(generate(lorenz, { target: 'c', until: 100 }).warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/a second run with other steps/),
    expect.stringMatching(/where simulate gives .*numerical error/),
  ]);
});

test("a program keeps the author's equations where they do no harm, and says where it departs from them", () => {
  const ordinary = "x' = x*(1 - x)*(1 - y); y' = y*(1 - exp(-x) - 0.3)";
  expect(generate(ordinary, { target: 'js', initial: { x: 0.5, y: 0.5 }, until: 5 }).code).not.toMatch(/_gap|leak|tanh/);
  const { code, warnings } = generate(REPLICATOR, { target: 'js', initial: { x: 0.1, u: 0, y: 0.9 }, until: 60 });
  expect(warnings).toEqual([]);
  expect(code).toMatch(/dx\/dt = x\*\(-3\*x - y - m\)\n[^]*The equations keep x \+ y = 1/);
});
