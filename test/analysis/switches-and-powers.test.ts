// Equilibria that general position must not hide. The answers follow by substitution.
import { describe, expect, it } from 'vitest';
import { analyze, check, report } from '../../src/index.js';
import { existingPoints, holds, isSame } from './formulas.js';

/** The points that the families give at these values, in order. */
function pointsAt(text, values) {
  const { equilibria, states, incomplete } = analyze(text);
  expect(incomplete).toEqual([]);
  const points = equilibria.flatMap((family) => existingPoints(family, values));
  return points.map((point) => states.map((state) => Number(point.get(state).toFixed(6)))).sort();
}

describe('a switch in the parameters alone', () => {
  it.each([
    ["x' = k*max(0, s - T - x) - d*x", { k: 1, d: 1, s: 1, T: 2 }, [[0]]],
    ["x' = k*max(0, s - T - x) - d*x", { k: 1, d: 1, s: 3, T: 2 }, [[0.5]]],
    ["u' = -u + max(w*u - v + I - T, 0); v' = c*u - v", { w: 1, c: 1, I: 1, T: 2 }, [[0, 0]]],
    ["x' = a*(1 - x) - b*x*heav(s - T); y' = c*(1 - x) - y", { a: 1, b: 1, c: 1, s: 1, T: 2 }, [[1, 0]]],
  ])('keeps the equilibria of %s at %j', (text, values, expected) => expect(pointsAt(text, values)).toEqual(expected));

  it("keeps Descartes' rule from a coefficient that is 0 on one side", async () => {
    const files = await report("S' = L - b*S*I - m*S; I' = b*S*I - (m + g)*I + max(0, p - q)", { format: 'md' });
    expect(JSON.stringify(files)).toMatch(/positive root/);
    expect(JSON.stringify(files)).not.toMatch(/exactly one positive root|odd number/);
  });
});

it.each([
  ["x' = 2 - x^2; y' = min(x^2, 2) - y", 1],
  ["x' = 1 - x - exp(x)*min(x, y); y' = x - y", 1],
  ["x' = x*(1 - x) - min(x, y)*y; y' = y*(1 - y) - min(x, y)*x", 4],
])('lists the point on the switch of %s once', (text, count) => {
  const { equilibria, numeric } = analyze(text);
  expect([equilibria.length, numeric.equilibria.length]).toEqual([count, count]);
});

describe('a power at 0', () => {
  it('has a value only for a positive exponent', () => {
    const [origin] = analyze("x' = r*x*(1 - (x/K)^(p - 1))").equilibria;
    const existsAt = (p) => origin.exists.every((condition) => holds(condition, new Map([['p', p]]), origin.where));
    expect([origin.point.x, existsAt(2), existsAt(0.5)]).toEqual(['0', true, false]);
  });

  it('leaves the predator-free point of Hassell and Varley', () => {
    const text = "equations: |\n  x' = r*x*(1 - x/K) - a*x*y^(1 - q)\n  y' = c*x*y^(1 - q) - m*y\nassume: [q < 1]";
    expect(analyze(text).equilibria).toContainEqual(expect.objectContaining({ point: { x: 'K', y: '0' }, exists: [] }));
  });

  it.each([
    ["x' = r*x*(1 - (x/K)^n)", 'real: [n]', 'fails'],
    ["x' = a*x^(1 - q) - x", 'assume: []', 'fails'],
    ["x' = a*x^(1 - q) - x", 'assume: [q < 1]', 'holds'],
  ])('decides the claim that 0 is an equilibrium of %s with %s', async (equations, more, verdict) => {
    const { claims } = await check(`equations: ${equations}\n${more}\nclaims: [{id: origin, equilibrium: {x: 0}}]`);
    expect(claims[0].verdict).toBe(verdict);
  });

  it('vanishes where its base does', () => {
    expect(analyze("x' = r*x*(1 - x/K)^n").equilibria[1]).toMatchObject({
      point: { x: 'K' },
      provided: ['n > 1'],
      eigenvalues: ['0'],
    });
  });

  it('is no sign where a logarithm has no value', async () => {
    expect(JSON.stringify(await report("x' = (K - x)*log(x - A)", { format: 'md' }))).toMatch(/is undefined/);
  });
});

describe('formulas', () => {
  it('name a group with each of its terms once', () => {
    const text = `S1' = L - b1*S1*I1 - mu*S1; I1' = b1*S1*I1 - (mu + g)*I1 + m*(I2 - I1)
      S2' = L - b2*S2*I2 - mu*S2; I2' = b2*S2*I2 - (mu + g)*I2 + m*(I1 - I2)`;
    // By Newton's method in mpmath.
    expect(pointsAt(text, { L: 1, b1: 3, b2: 1, mu: 1, g: 0.5, m: 0.3 })).toContainEqual([
      0.565915, 0.255683, 0.919838, 0.087149,
    ]);
  });

  it('keep the points at which the divisor of an inversion vanishes', () => {
    const { equilibria } = analyze("equations: |\n  x' = exp(y)*tanh(x) - x\n  y' = a - y^2 - x^2\nreal: [x, y]");
    const onAxis = equilibria.filter(
      ({ roots, point }) => point.x === '0' || roots.some(({ polynomial }) => /^(tanh\(x\)|x)$/.test(polynomial)),
    );
    expect(onAxis.some(({ roots, where }) => roots.some(({ polynomial }) => isSame(polynomial, 'y^2 - a', where)))).toBe(true);
  });
});

describe('the domain', () => {
  it('is not called invariant where a step drops on an edge', () => {
    expect(analyze("equations: |\n  N' = -u*N\n  P' = g*sign(N) - m\nassume: [g > m]").invariant).not.toBe(true);
  });

  it.each([
    ["x' = x - x^3; y' = -x - y", /under .{1,2}real/],
    ["S' = L - b*S*I - m*S; I' = b*S*I - (m + d)*I; D' = d*I", /only accumulates/],
  ])('of %s comes with advice', async (text, advice) => {
    expect(JSON.stringify(await report(text, { format: 'md' }))).toMatch(advice);
  });
});

it('check knows what analyze derives of an endemic state with eight compartments', async () => {
  const { claims } = await check(`equations: |
  S' = L - f*S - mu*S
  E' = f*S - k1*E
  Q' = q*E - k2*Q
  P' = s*E - k3*P
  A' = a*P - k4*A
  I' = b*P - k5*I
  H' = h*I + k*Q - k6*H
  R' = g1*A + g2*I + g3*H + r*Q - mu*R
  f = beta*(I + c1*A + c2*H + c3*Q + c4*P + c5*E)
  k1 = mu + s + q; k2 = mu + k + r; k3 = mu + a + b; k4 = mu + g1; k5 = mu + g2 + h + d1; k6 = mu + g3 + d2
  R0 = beta*L/(mu*k1)*(c5 + c3*q/k2 + c4*s/k3 + c1*s*a/(k3*k4) + s*b/(k3*k5) + c2*(h*s*b/(k3*k5) + k*q/k2)/k6)
claims: [{id: endemic, at: interior, exists-iff: [R0 > 1]}]`);
  expect(claims[0].verdict).toBe('holds');
});

it('takes the pitchfork of two like patches for no saddle-node', () => {
  // The two lopsided points meet on the symmetric one, at x1 = x2.
  const meeting = 'x1*x2*y/(x1 + x2)';
  const patch = (own, other) => `${own}' = p*${own}*(1 - ${own}/k) + ${other} - b*${meeting}`;
  const { thresholds, incomplete } = analyze(`${patch('x1', 'x2')}; ${patch('x2', 'x1')}; y' = c*b*${meeting} - m*y`);
  expect([JSON.stringify(thresholds).includes('saddle-node'), incomplete]).toEqual([false, []]);
});
