import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readModel } from '../../src/model/read.js';
import { compileField } from '../../src/numerics/field.js';
import { largest, shifted, solve } from '../../src/numerics/linear.js';
import { newton } from '../../src/numerics/newton.js';
import { RootFinder } from '../../src/numerics/root-finder.js';
import { Budget } from '../../src/support/budget.js';

const RUNS = { seed: 1, numRuns: 200 };

const squareRoot = (square, policy) => ({
  mostSteps: 3,
  residual: (x) => x * x - square,
  jacobian: (x) => 2 * x,
  solve: (slope, value) => value / slope,
  move: (x, correction) => ({ x: x - correction, status: 'going' }),
  ...policy,
});

describe("Newton's method", () => {
  it("takes Heron's steps towards the root of 2, and says that they ran out", () => {
    expect(newton(1, squareRoot(2, {}))).toEqual({ x: expect.closeTo(577 / 408, 14), status: 'going' });
  });

  it('needs no Jacobian at a solution', () => {
    const policy = { isSolved: (value) => value === 0, jacobian: () => expect.unreachable() };
    expect(newton(3, squareRoot(9, policy))).toEqual({ x: 3, status: 'converged' });
  });

  it('stops where the policy gives up', () => {
    const move = (x, correction) =>
      Number.isFinite(correction) ? { x: x - correction, status: 'going' } : { x, status: 'failed' };
    expect(newton(1, squareRoot(-1, { move }))).toEqual({ x: 0, status: 'failed' });
  });

  it('finds two numbers from their sum and product', () => {
    const property = fc.property(fc.integer({ min: 1, max: 50 }), fc.integer({ min: -50, max: 0 }), (a, b) => {
      const found = newton([100, -100], {
        mostSteps: 20,
        residual: ([x, y]) => [x + y - a - b, x * y - a * b],
        jacobian: ([x, y]) => [
          [1, 1],
          [y, x],
        ],
        solve,
        move: (x, correction) => ({ x: shifted(x, correction, -1), status: largest(correction) < 1e-9 ? 'converged' : 'going' }),
      });
      expect(found).toEqual({ x: [expect.closeTo(a, 10), expect.closeTo(b, 10)], status: 'converged' });
    });
    fc.assert(property, RUNS);
  });
});

describe('the zeros of a field', () => {
  function finderFor(text) {
    const { equations, states } = readModel(text);
    const anySign = states.map(() => false);
    const field = compileField(equations, states, []);
    field.setParameters([]);
    return new RootFinder(field, [...states.keys()], anySign, new Budget(1e9));
  }

  it.each(['plain', 'per-capita', 'relaxing'])('are found by %s steps in any units, within the stated error', (strategy) => {
    const property = fc.property(fc.integer({ min: -12, max: 12 }), fc.integer({ min: 7, max: 30 }), (exponent, tenths) => {
      const size = Number(`1e${exponent}`);
      const finder = finderFor(`x' = x*(1 - x/1e${exponent})\ny' = x^2 - y`);
      const { x, error, singular } = finder.solve([(size * tenths) / 10, size ** 2], strategy);
      expect(singular).toBe(false);
      expect(Math.abs(x[0] - size)).toBeLessThanOrEqual(error[0]);
      expect(x[1] / size ** 2).toBeCloseTo(1, 12);
    });
    fc.assert(property, { ...RUNS, numRuns: 30 });
  });

  it('include one on an edge, with an exact 0', () => {
    expect([...finderFor("x' = -x\ny' = 2 - y - x").solve([1, 1]).x]).toEqual([0, 2]);
  });

  it('are called singular if they are double', () => {
    expect(finderFor("x' = x^2 - 2*x + 1").solve([3]).singular).toBe(true);
  });

  it('are not invented', () => {
    expect(finderFor("x' = 1 + x^2").solve([3])).toBeUndefined();
  });
});
