import { describe, expect, it } from 'vitest';
import { bifurcate } from '../../../src/api/bifurcate.js';

const near = (value) => expect.closeTo(value, 7);
const run = (equations, vary, rest = '', options = {}) =>
  bifurcate(`equations: |\n  ${equations.replaceAll('; ', '\n  ')}\n${rest}`, { vary, cycles: false, timeout: 100, ...options });

describe('bifurcations where a term is not smooth', () => {
  it('are those of the face z = 0 under z*sqrt(z)', () => {
    // On that face it is Rosenzweig and MacArthur's model, whose Hopf point is supercritical.
    const result = run("x' = x*(1 - x/K) - x*y/(1 + x); y' = x*y/(1 + x) - 0.5*y - z*y; z' = z*(y - 5) - z*sqrt(z)", 'K=0.5:6');
    expect(result.events).toMatchObject([
      { type: 'transcritical', value: near(1) },
      { type: 'hopf', value: near(3), frequency: near(6 ** -0.5), criticality: 'supercritical' },
    ]);
  });

  it.each(['auto', 'search'])('include the invasion under I/(1 + sqrt(I)), by the method %s', (method) => {
    const { events } = run("S' = 1 - S - b*S*I/(1 + sqrt(I)); I' = b*S*I/(1 + sqrt(I)) - 2*I", 'b=0.5:4', '', { method });
    expect(events).toMatchObject([{ type: 'transcritical', value: near(2) }]);
  });

  it.each([
    ['a norm', "x' = -y + x*(m - sqrt(x^2 + y^2)); y' = x + y*(m - sqrt(x^2 + y^2))"],
    ['a tamed kink', "x' = y; y' = -x + m*y - y*abs(y) + y^3"],
  ])('have a Hopf point but no Lyapunov coefficient at %s', (_, equations) => {
    const { events } = run(equations, 'm=-0.5:0.5', 'real: all');
    expect(events).toMatchObject([
      { type: 'hopf', value: near(0), frequency: near(1), criticality: 'degenerate', lyapunov: null },
    ]);
  });

  it('are not certified where a branch has no Jacobian', () => {
    const { certified, branches } = run("x' = sqrt(x) - m*x", 'm=1:2');
    expect(certified).toBe(false);
    expect(new Set(branches.find(({ zero }) => zero.length > 0).points.map(({ stable }) => stable))).toEqual(new Set([null]));
  });

  it('take the one-sided slope at the edge of the domain', () => {
    expect(run("x' = m*max(x, 0) - x - x^2", 'm=0.5:3').events).toMatchObject([{ type: 'transcritical', value: near(1) }]);
  });
});
