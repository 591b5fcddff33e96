// Each method is forced through equal steps on a problem with a known solution, and the step is halved.
import { expect, test } from 'vitest';
import { signatureOf } from '../../src/compile/signature.js';
import { simulate } from '../../src/index.js';
import { readModel } from '../../src/model/read.js';
import { dop853 } from '../../src/simulate/dop853.js';
import { dopri5 } from '../../src/simulate/dopri5.js';
import { resolveSolver } from '../../src/simulate/options.js';
import { rk4 } from '../../src/simulate/rk4.js';
import { rosenbrock } from '../../src/simulate/rosenbrock.js';
import { CompiledSystem } from '../../src/simulate/system.js';
import { Track } from '../../src/simulate/track.js';

// Nonlinear, coupled and explicit in time.
const EQUATIONS = "x' = 2*t*x*log(y)\ny' = -2*t*y*log(x)";
const exact = (t) => [Math.exp(Math.sin(t * t)), Math.exp(Math.cos(t * t))];
const distance = (y, t) => Math.hypot(...exact(t).map((value, i) => value - y[i]));

function march(method, looped, from, to, steps) {
  const model = readModel(EQUATIONS);
  const system = new CompiledSystem(model.equations, signatureOf(model));
  system.setParameters([]);
  const h = (to - from) / steps;
  const track = Object.assign(new Track(2), {
    t: from,
    h,
    stop: to,
    until: to,
    watch: to,
    steps: method === rk4 ? Math.round(from / h) : 0,
  });
  track.y.set(exact(from));
  track.tolerances.fill(1e9);
  system.rhs.evaluate(track.y, track.rate, from);
  method({ system, instead: looped ? system.rhs.evaluate : undefined }, track, resolveSolver({ step: h }), false)();
  return track;
}

const METHODS = [
  ['rk4', 4, 3, rk4],
  ['dopri5', 5, 4, dopri5],
  ['dop853', 8, 7, dop853],
  ['rosenbrock', 5, 4, rosenbrock],
];

test.each(METHODS)('%s has order %d', (_name, order, _dense, method) => {
  for (const looped of [false, true]) {
    const [coarse, fine] = (order === 8 ? [20, 40] : [100, 200]).map((steps) =>
      distance(march(method, looped, 0, 2, steps).y, 2),
    );
    expect(Math.log2(coarse / fine)).toBeGreaterThan(order - 0.35);
    expect(Math.log2(coarse / fine)).toBeLessThan(order + 0.75);
  }
});

test.each(METHODS)('%s, of order %d, interpolates with order %d', (_name, _order, order, method) => {
  const [coarse, fine] = (order === 7 ? [1 / 16, 1 / 32] : [1 / 64, 1 / 128]).map((h) => {
    const time = 1 + 0.3 * h;
    return distance(march(method, false, 1, 1 + h, 1).stateAt(time, new Float64Array(2)), time);
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(order + 1 - 0.35);
});

test('odex, whose order varies, gains digits faster than a method of order 8', () => {
  const [loose, tight] = [1e-6, 1e-12].map((rtol) => {
    const { rows, steps } = simulate(EQUATIONS, { initial: { x: 1, y: 'exp(1)' }, times: [4], method: 'odex', rtol, atol: rtol });
    return { steps, error: distance(rows[0].slice(1), 4) };
  });
  expect(tight.error).toBeLessThan(1e-9);
  expect(Math.log(loose.error / tight.error) / Math.log(tight.steps / loose.steps)).toBeGreaterThan(8);
});
