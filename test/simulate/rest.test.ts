import { expect, test } from 'vitest';
import { simulate } from '../../src/api/simulate.js';
import { sweep } from '../../src/api/sweep.js';
import { readModel } from '../../src/model/read.js';

// The pair of eigenvalues at x = y = 1 has the real part m, which creeps from -1 to its end value.
const SLOW_HOPF = `x' = m*(x - 1) - (y - 1) - (x - 1)^3
y' = (x - 1) + m*(y - 1) - (y - 1)^3
m' = (end - m)/200`;
const warningsAt = (end) =>
  simulate(SLOW_HOPF, { set: { end }, initial: { x: 2, y: 1, m: -1 }, until: 20_000, method: 'rosenbrock' })
    .warnings.map(({ message }) => message)
    .join();

test('a run that long steps hold on an unstable equilibrium says so', () => {
  expect(warningsAt(0.01)).toMatch(/unstable equilibrium/);
  expect(warningsAt(-0.01)).not.toMatch(/unstable equilibrium/);
});

test('a sweep names the points that rest on an unstable equilibrium', () => {
  const options = { vary: 'end=-0.01,0.01', simulate: true, initial: { x: 2, y: 1, m: -1 }, until: 20_000, method: 'rosenbrock' };
  const { points, warnings } = sweep(SLOW_HOPF, options);
  expect(points.map(({ warning }) => warning)).toEqual([undefined, expect.stringContaining('unstable equilibrium')]);
  expect(warnings.at(-1).message).toMatch(/^for end = 0.01: .*unstable equilibrium/);
});

test('the rows of an XPPAUT file are dt*nout apart', () => {
  const model = readModel("x'=1\n@ total=1, dt=0.1, nout=5\ndone");
  expect(simulate(model).rows.map(([time]) => time)).toEqual([0, 0.5, 1]);
});
