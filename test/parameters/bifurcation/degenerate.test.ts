// The expected points are those of normal forms, whose eigenvalues can be read off.
import { describe, expect, it } from 'vitest';
import { readModel } from '../../../src/model/read.js';
import { findBifurcations } from '../../../src/parameters/bifurcation/bifurcations.js';
import { bifurcationBlocks } from '../../../src/report/sections/bifurcation.js';
import { near, run, specOf } from './run.js';

const REAL = 'real: all';
const PAIR = "x' = y; y' = (m - x^2)*y - x + k*(u - x); u' = v; v' = (m - u^2)*v - u + k*(x - u)";

describe.each(['auto', 'search'])('degenerate points, by the method %s', (method) => {
  const around = (equations) => run(equations, 'm=-1:1.3', REAL, { method });

  it.each([
    ["x' = y; y' = m + x^2 + x*y", 'fold'],
    ["x' = y; y' = m + exp(x) - 1 - x + tanh(x)*y", 'fold'],
    ["x' = y; y' = m*x - x^2 + x*y", 'transcritical'],
  ])('include the double zero of %s', (equations, type) => {
    expect(around(equations)).toMatchObject({
      events: [{ type, value: near(0), degeneracy: 'bogdanov-takens' }],
      special: [{ name: 'bogdanov-takens', value: near(0) }],
    });
  });

  it('leave a plain fold plain, however slow another eigenvalue is', () => {
    const { events, special } = around("x' = y; y' = m + x^2 - y/1000000");
    expect([events.map(({ type, degeneracy }) => [type, degeneracy]), special]).toEqual([[['fold', undefined]], []]);
  });

  it('include a zero eigenvalue beside a pair', () => {
    expect(
      around("x' = m*x - x^2; y' = m*y - 2*z; z' = 2*y + m*z").events.toSorted((a, b) => a.type.localeCompare(b.type)),
    ).toMatchObject([
      { type: 'hopf', frequency: near(2), degeneracy: 'zero-hopf', lyapunov: null, obstacle: 'resonance' },
      { type: 'transcritical', degeneracy: 'zero-hopf' },
    ]);
  });

  it('have an event for each of two pairs', () => {
    // In phase the frequency is 1, and in antiphase sqrt(1 + 2*k).
    expect(around(PAIR.replaceAll('k*', '')).events).toMatchObject(
      [1, Math.sqrt(3)].map((w) => ({
        value: near(0),
        frequency: near(w),
        degeneracy: 'double-hopf',
        criticality: 'supercritical',
      })),
    );
  });

  it('have no criticality where two pairs coincide', () => {
    expect(around(PAIR.replaceAll('k*', '0*')).events).toMatchObject([{ degeneracy: 'double-hopf', obstacle: 'resonance' }]);
  });

  it.each(["x' = m - x^3", "x' = m - x + tanh(x)", "x' = m - (x - 2) + tanh(x - 2)"])('include the cusp of %s', (equations) => {
    expect(around(equations)).toMatchObject({ events: [], special: [{ name: 'cusp', value: near(0) }] });
  });

  it('include two eigenvalues that pass 0 together', () => {
    // On a ring of three cells, the two modes without symmetry grow at the rate m.
    const cell = (x, y, z) => `${x}' = (m + 1)*${x} - ${x}^3 + ${y} + ${z}`;
    const { special } = run([cell(...'xyz'), cell(...'yzx'), cell(...'zxy')].join('; '), 'm=-0.5:0.6', REAL, { method });
    expect(special).toMatchObject([{ name: 'multiple-zero', value: near(0) }]);
  });
});

describe('the words for an event', () => {
  const words = (equations, vary, rest = REAL) =>
    JSON.stringify(
      bifurcationBlocks(findBifurcations(readModel(specOf(equations, rest)), { vary, cycles: false, timeout: 100 })),
    );

  it('name a Bogdanov-Takens point once, and not as a plain fold', () => {
    const text = words("x' = y; y' = m + x^2 + x*y", 'm=-1:1');
    expect(text.match(/Bogdanov-Takens/g)).toHaveLength(1);
    expect(text).not.toContain('Fold');
  });

  it('say that the criticality is not determined at a rough place', () => {
    const text = words("x' = y; y' = -x + m*y - y*abs(y) + y^3", 'm=-0.5:0.5');
    expect(text).toContain('not determined: the equations are not smooth enough');
    expect(text).not.toContain('degenerate');
  });

  it('call a cycle stable only where the other eigenvalues are', () => {
    // The third eigenvalue is 1 at z = 0, and -1 at z = 1.
    const equations = "x' = x*(1 - x/K) - x*y/(1 + x); y' = x*y/(1 + x) - y/2; z' = z*(1 - z)";
    const { events } = run(equations, 'K=2:4');
    expect(events.map(({ point, growing }) => [point.z, growing]).sort()).toEqual([
      [0, 1],
      [1, 0],
    ]);
    expect(
      words(equations, 'K=2:4', '')
        .match(/a small stable cycle|it is unstable/g)!
        .sort(),
    ).toEqual(['a small stable cycle', 'it is unstable']);
  });

  it('do not deny a border collision', () => {
    expect(words("x' = m - abs(x)", 'm=-1:1')).toContain('no bifurcation of equilibria, apart from');
  });
});
