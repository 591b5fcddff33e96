import { describe, expect, it } from 'vitest';
import { near, run } from './run.js';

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
      { type: 'hopf', value: near(0), frequency: near(1), criticality: 'degenerate', lyapunov: null, obstacle: 'not-smooth' },
    ]);
  });

  it('are not certified where a branch has no Jacobian', () => {
    const { certified, branches, warnings } = run("x' = sqrt(x) - m*x", 'm=1:2');
    expect(certified).toBe(false);
    expect(warnings).toMatchObject([{ message: expect.stringContaining('no derivative') }]);
    expect(new Set(branches.find(({ zero }) => zero.length > 0).points.map(({ stable }) => stable))).toEqual(new Set([null]));
  });

  it('take the one-sided slope at the edge of the domain', () => {
    expect(run("x' = m*max(x, 0) - x - x^2", 'm=0.5:3').events).toMatchObject([{ type: 'transcritical', value: near(1) }]);
  });
});

describe('branches that meet a kink', () => {
  it('have no fold at a corner', () => {
    // The branch m = x^2 - |x| turns back at x = ±1/2.
    const fold = { type: 'fold', value: near(-0.25) };
    expect(run("x' = m*x + x*abs(x) - x^3", 'm=-1:1', 'real: all')).toMatchObject({
      events: [fold, fold],
      special: [{ value: 0 }],
    });
  });

  it('do not jump onto each other', () => {
    // Stommel's boxes. The fold is mpmath's; from it a saddle leads back to the kink, and a stable point on from there.
    const { events, special, branches } = run("q = 4*abs(R*x - y); x' = 0.2*(1 - x) - q*x; y' = 1 - y - q*y", 'R=0.5:40');
    expect([events, special]).toMatchObject([
      [{ type: 'fold', value: near(1.90390180255) }],
      [{ name: 'corner-fold', value: near(1) }],
    ]);
    expect(branches).toHaveLength(1);
    const stabilities = branches[0].points.map(({ stable }) => stable);
    expect(stabilities.filter((stable, i) => stable !== stabilities[i - 1])).toEqual([true, null, false, null, true]);
  });

  it.each([
    ["x' = m - 1 - abs(x - 2)", 'corner-fold', [1]],
    ["x' = x*(1 - x) - min(m/10, 0.9*x)", 'corner-fold', [0.9]],
    ["x' = y - x + 1.5*max(x - 1, 0); y' = m - x", 'corner-change', [1]],
    ["x' = y; y' = m - x - y + 2*y*heav(x - 1)", 'corner-change', [1]],
    ["x' = m - x - 5*max(x - 1, 0)", 'corner', [1]],
    ["x' = m - x + heav(x - 2)", 'switch', [1, 2]],
  ])('are named for what happens there: %s', (equations, name, values) => {
    expect(run(equations, 'm=0.5:2.3', equations.includes("y'") ? 'real: [y]' : '')).toMatchObject({
      events: [],
      special: values.map((value) => ({ name, value: near(value) })),
    });
  });

  it('end once at the edge of the domain', () => {
    expect(run("x' = m - 1 - abs(x - 1)", 'm=0.5:2.3').special.map(({ name }) => name)).toEqual(['corner-fold', 'edge']);
  });

  it('do not double back where two of them touch', () => {
    // They are m = x ± (x - 1)^2 for x >= 1.
    const { events, branches } = run("x' = sqrt(abs(x - m)) - x + 1", 'm=0.1:3');
    expect(events).toMatchObject([{ type: 'fold', value: near(1.25) }]);
    expect(branches.flatMap(({ points }) => points.map(({ value }) => value))).toEqual(expect.arrayContaining([0.1, 3]));
  });
});

describe('bifurcations with exponentials', () => {
  // The folds are mpmath's, by Newton's method on the rate and its slope.
  it.each([
    ['1/(1 + exp(-200*(x - 5)))', 4.53904966132],
    ['exp(300*(x - 5))/(1 + exp(300*(x - 5)))', 4.52737729493],
    ['(1 + tanh(400*(x - 5)))/2', 4.51148870221],
    ['x^400/(5^400 + x^400)', 4.58682619404],
  ])('keep all three branches of the steep switch %s', (term, value) => {
    const { events, special, branches } = run(`x' = 0.5 + s*${term} - x`, 's=1:10');
    expect([events, special]).toMatchObject([[{ type: 'fold', value: near(value) }], []]);
    const last = branches.flatMap(({ points }) => points.filter((point) => point.value === 10));
    expect(last.sort((a, b) => a.point.x - b.point.x).map(({ stable }) => stable)).toEqual([true, false, true]);
  });

  it('have their types beside a switch that overflows', () => {
    const off = '1/(1 + exp(-200*(x - 5)))';
    expect(run(`x' = m*x - y - x^3 + ${off}; y' = x + m*y`, 'm=-0.1:0.2', 'real: all').events).toMatchObject([
      { type: 'hopf', value: near(0), criticality: 'supercritical' },
    ]);
    expect(run(`x' = m - 1 - (x - 1)^2 + ${off}`, 'm=0.5:1.5').events).toMatchObject([{ type: 'fold', value: near(1) }]);
  });

  it.each([
    [14, 3],
    [22, 4],
  ])('are those of a reactor with the heat %i and the cooling %i', (B, k) => {
    // Along T = B*c/k, the determinant vanishes where B*c*(1 - c) = k, and the trace where (B*c - k)*(1 - c) = 1.
    const at = (c) => near((c / (1 - c)) * Math.exp((-B * c) / k));
    const root = Math.sqrt(1 - (4 * k) / B);
    expect(run(`r = D*(1 - c)*exp(T); c' = r - c; T' = ${B}*r - ${k}*T`, 'D=0.01:0.3').events).toMatchObject([
      { type: 'fold', value: at((1 + root) / 2) },
      { type: 'fold', value: at((1 - root) / 2) },
      { type: 'hopf', value: at((B + k + Math.sqrt((B - k) ** 2 - 4 * B)) / (2 * B)) },
    ]);
  });
});
