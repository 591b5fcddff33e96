import { describe, expect, test } from 'vitest';
import { simulate, sweep } from '../../src/index.js';
import { readModel } from '../../src/model/read.js';
import { Ensemble } from '../../src/simulate/ensemble.js';
import { DIFFERENCES, SHARES, STIFF, TROUGHS, UPTAKE } from './near-faces.js';

const ADAPTIVE = ['auto', 'dopri5', 'dop853', 'odex', 'rosenbrock'];
const MODELS = [...UPTAKE, ...TROUGHS, ...SHARES, ...DIFFERENCES];

const said = ({ warnings }) =>
  warnings
    .map(({ message }) => message)
    .filter((message) => !message.includes('under `real`'))
    .join('\n');

function expectEnd(got, end) {
  end.forEach((value, i) => expect(Math.abs(got[i] - value)).toBeLessThan(2e-4 * Math.abs(value) + 1e-10));
}

describe.each(ADAPTIVE)('%s', (method) => {
  const models = ['auto', 'rosenbrock'].includes(method) ? [...MODELS, ...STIFF] : MODELS;
  test.each(models)('keeps the signs and finds the end of $name', ({ equations, initial, until, end }) => {
    const result = simulate(equations, { initial, until, method });
    expect([result.outcome.kind, said(result)]).toEqual(['finished', '']);
    expectEnd(result.rows.at(-1).slice(1), end);
    const positive = Object.values(initial).flatMap((value, i) => (value >= 0 ? [i + 1] : []));
    expect(result.rows.filter((row) => positive.some((i) => row[i] < 0))).toEqual([]);
  });

  test('prints a trough with its digits', () => {
    const { rows } = simulate("x' = x*(t - 20)", { initial: { x: 1 }, until: 40, every: 5, method });
    for (const [t, x] of rows) expect(Math.log(x)).toBeCloseTo((t * t) / 2 - 20 * t, 4);
  });

  test('warns of a trough that no double can hold', () => {
    expect(said(simulate("x' = x*(t - 50)", { initial: { x: 1 }, until: 100, method }))).toMatch(/x falls below 1e-280/);
  });

  test('crosses zero and a removable singularity where the solution does', () => {
    const result = simulate("V' = 1\nm' = V/(1 - exp(-V)) - m", { initial: { V: -3.1, m: 0 }, until: 6, method });
    expect(said(result)).toBe('');
    expectEnd(result.rows.at(-1).slice(1), [2.9, 2.30008387]);
  });
});

test.each(['auto', 'dop853', 'rosenbrock'])('%s stops at a pole that the solution runs into, however weak', (method) => {
  const { outcome } = simulate("x' = 1\ny' = 1e-13/(x - 1.1)", { initial: { x: 0, y: 1 }, until: 3, method });
  expect(outcome).toMatchObject({ kind: 'undefined', time: expect.closeTo(1.1, 8) });
});

test('a Goldbeter-Koshland switch stays between its two poles', () => {
  // As the constants vanish, x is held at 1 until t = pi, and is (1 - cos(t))/2 from then on.
  const { rows } = simulate("x' = (1 + 0.5*sin(t))*(1 - x)/(1e-8 + 1 - x) - x/(1e-8 + x)", { initial: { x: 0.5 }, until: 8 });
  expect(rows.every(([, x]) => x >= 0 && x <= 1)).toBe(true);
  expect(rows.at(-1)[1]).toBeCloseTo((1 - Math.cos(8)) / 2, 4);
});

describe.each(['auto', 'rosenbrock'])('%s, on a stiff model,', (method) => {
  test('keeps the rest of a slope in which a steep sigmoid overflows', () => {
    const equations = "x' = 1e6*(8/(1 + exp(-200*(x - 5))) + 0.5 - x)\ny' = x";
    const { rows, outcome } = simulate(equations, { initial: { x: 0, y: 0 }, until: 100, method, maxSteps: 1000 });
    expect(outcome.kind).toBe('finished');
    expectEnd(rows.at(-1).slice(1), [0.5, 50]);
  });

  test.each(['x*sqrt(x)', 'x^1.5'])('is not held up by noise under the root in %s', (term) => {
    const equations = `x' = y - 1e4*x - ${term}\ny' = -y`;
    const { rows, outcome } = simulate(equations, { initial: { x: 0, y: 1 }, until: 100, method, maxSteps: 10_000 });
    expect(outcome.kind).toBe('finished');
    expectEnd(rows.at(-1).slice(1), [0, 0]);
  });
});

test('a sum that leaks only during a pulse is not put back', () => {
  const { rows } = simulate("x' = y - x - heav(t - 20)*heav(21 - t)/4\ny' = x - y", { initial: { x: 0.3, y: 0.7 }, until: 60 });
  expectEnd(rows.at(-1).slice(1), [0.375, 0.375]);
});

test('a cancellation that cannot be rewritten is named', () => {
  expect(said(simulate("x' = (cos(x) - 1)/x", { initial: { x: 1e-7 }, until: 3 }))).toMatch(/rate of x .* cancel/);
});

test('an end that depends on the steps is doubted', () => {
  const lorenz = (until) =>
    simulate("x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z", { initial: { x: 1, y: 1, z: 1 }, until });
  expect(said(lorenz(100))).toMatch(/amplifies numerical error/);
  expect(said(lorenz(10))).toBe('');
});

describe('rk4', () => {
  const [[monod], [replicator]] = [UPTAKE, SHARES];

  test('says that it has stepped across a face, also in a sweep', () => {
    const options = { initial: monod.initial, until: monod.until, method: 'rk4' };
    expect(said(simulate(monod.equations, options))).toMatch(/stepped across S = 0/);
    expect(said(sweep(monod.equations, { ...options, vary: 'B=1,2', simulate: true }))).toMatch(/B\(0\) = 2: .*across S = 0/);
  });

  test('blames rounding, and not the model, for leaving a simplex', () => {
    const { outcome } = simulate(replicator.equations, { initial: replicator.initial, until: 100, method: 'rk4' });
    expect(outcome).toMatchObject({ kind: 'stalled', message: expect.stringMatching(/x \+ y \+ z = 1.*rounding/) });
  });
});

describe('ensembles', () => {
  test.each([...MODELS, ...STIFF])(
    'find the end of $name, with the same bits on either path',
    ({ equations, initial, until, end }) => {
      const start = Object.values(initial);
      const batch = {
        count: 2,
        parameters: new Float64Array(),
        initial: Float64Array.from([...start, ...start.map((x) => x * 0.9)]),
      };
      const [lanes, alone] = [true, false].map((webAssembly) =>
        new Ensemble(readModel(equations), { until, webAssembly, maxSteps: 1e5 }).run(batch),
      );
      expect(lanes).toEqual(alone);
      expect(lanes.doubts.get(0)).toBeUndefined();
      expectEnd(lanes.final, end);
      start.forEach((value, i) => expect(value < 0 || lanes.least[i] >= 0).toBe(true));
    },
  );

  test('warn of the points whose trough no double can hold', () => {
    const { points } = sweep("x' = x*k*(t - 20)", { initial: { x: 1 }, until: 40, vary: 'k=1,2,9', simulate: true });
    expect(points.map(({ final, warning }) => warning ?? final[0])).toEqual([
      expect.closeTo(1, 4),
      expect.closeTo(1, 4),
      expect.stringContaining('falls below'),
    ]);
  });
});
