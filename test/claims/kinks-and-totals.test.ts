import { expect, it } from 'vitest';
import { analyze, check } from '../../src/index.js';

const verdictOf = async (equations, claim) =>
  (await check(`equations: ${equations}\nclaims: [{id: it, ${claim}}]`, { z3: false })).claims[0];

it('does not hold a Jacobian to its value on a kink', async () => {
  expect(await verdictOf("x' = max(0, x - 1) - x", "jacobian: [['heaviside(x - 1) - 1']]")).toMatchObject({ verdict: 'holds' });
  const { verdict, witnesses } = await verdictOf("x' = max(0, x - 1) - x", "jacobian: [['-1']]");
  expect([verdict, witnesses[0].point.x === '1']).toEqual(['fails', false]);
});

it.each([
  ['{S: N/R0, I: N*(1 - 1/R0)}', 'holds'],
  ['{S: N/R0}', 'holds'],
  ['{S: N/R0, I: N*(R0 - 1)}', 'fails'],
])('takes N for the total of a closed population in %s', async (point, verdict) => {
  const sis = "S' = -b*S*I/N + g*I; I' = b*S*I/N - g*I";
  expect(await verdictOf(sis, `equilibrium: ${point}`)).toMatchObject({ verdict });
});

it('puts no point into a family that the assumptions on states exclude', () => {
  const { numeric } = analyze("equations: x' = (x - 1)*(3 - x)*(1 + exp(x))\nassume: [x > 2]");
  expect(numeric.equilibria.map(({ point, family }) => [Math.round(point.x), family])).toEqual([
    [1, undefined],
    [3, 'E0'],
  ]);
});

it.each([
  ['exists-if: [q < r, q*K*(1 - q/r) < h]', 'holds'],
  ['exists-if: [q < r]', 'fails'],
  ["exists-iff: [q < r, 'q*K*(1 - q/r) <= h']", 'undecided'],
])('takes a point on one side of a switch under the conditions of %s', async (claim, verdict) => {
  expect(await verdictOf("x' = r*x*(1 - x/K) - min(h, q*x)", `at: {x: K*(1 - q/r)}, ${claim}`)).toMatchObject({ verdict });
});

it('does not refute the bifurcation at which an interior point meets the boundary', async () => {
  const claim = 'at: {x: m/c, y: r/a*(1 - m/(c*K))}, bifurcation: {type: transcritical, parameter: K, value: m/c}';
  expect((await verdictOf("x' = r*x*(1 - x/K) - a*x*y; y' = c*x*y - m*y", claim)).verdict).not.toBe('fails');
});

it('meets `given` at the exact critical value', async () => {
  const sir = "S' = L - b*S*I - u*S; I' = b*S*I - (u + g)*I\nparameters: {L: 1, b: 0.5, u: 0.1, g: 0.2}";
  const claim =
    'at: {I: 0}, bifurcation: {type: backward, parameter: b, value: u*(u + g)/L}, given: [R0 <= 1], scenario: default';
  expect(await verdictOf(sir, claim)).toMatchObject({ verdict: 'fails' });
});
