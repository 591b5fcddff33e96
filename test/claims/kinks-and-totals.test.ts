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
