// A proof of instability names the sign that it rests on. The polynomials are short enough to derive by hand.
import { describe, expect, test } from 'vitest';
import { analyze, report } from '../../../src/index.js';

const model = (equations, ...keys) =>
  ['equations: |', ...equations.split(';').map((line) => `  ${line.trim()}`), ...keys].join('\n');
const firstProof = async (text) =>
  (await report(text)).content
    .replaceAll(/\s+/g, ' ')
    .split('**Theorem')
    .find((part) => part.includes('Jacobian at'))
    .split('∎')[0];

describe('a cubic with zero trace', () => {
  const companion = (last, ...keys) => model(`x' = y; y' = z; z' = ${last}`, 'real: [x, y, z]', ...keys);

  // The roots add up to 0, so unless all are imaginary, they lie on both sides.
  test.each([
    ['lambda^3 + a*lambda + b', companion('-a*y - b*x')],
    ['lambda^3 + a*lambda - b', companion('-a*y + b*x')],
    ['lambda^3 - a*lambda + c - b', companion('a*y + (b - c)*x')],
    ['lambda^3 + a*lambda + c - b, with b != c', companion('-a*y + (b - c)*x', 'assume: [b != c]')],
  ])('is a saddle: %s', async (_, text) => {
    expect(analyze(text).equilibria[0].verdict).toBe('saddle');
    expect(await firstProof(text)).toMatch(/some eigenvalue has positive real part.*some eigenvalue has negative real part/);
  });

  test('is critical where its roots are 0 and an imaginary pair', () => {
    expect(analyze(companion('-a*y')).equilibria[0].verdict).toBe('critical');
  });
});

// At an equilibrium x^3 + x - a = 0, so the slope of y' in y is m.
test.each([
  ['an eigenvalue', "y' = y*(m + x^3 + x - a)", /\\lambda_\{\d\} > 0\$, because it becomes \$m > 0\$/],
  ['a coefficient', "y' = y*(m + x^3 + x - a) - z; z' = y", /A_\{1\} < 0\$, because it becomes \$-m < 0\$/],
])('what %s becomes has its sign', async (_, rest, sentence) => {
  const text = model(`x' = a - x^3 - x; ${rest}`, rest.includes('z') ? 'real: [y, z]' : '');
  expect(await firstProof(text)).toMatch(sentence);
});

test('where R0 > 1 is assumed, the proof gives the coefficient that this makes negative', async () => {
  const equations = `S' = L - beta*S*I - mu*S; E' = beta*S*I - (mu + k)*E; P' = k*E - (mu + h)*P; I' = h*P - (mu + g)*I;
    R0 = L*beta*k*h/(mu*(mu + k)*(mu + h)*(mu + g))`;
  const proof = await firstProof(model(equations, 'assume: [R0 > 1]'));
  expect(proof).toMatch(/saddle.*A_\{3\} &?=.*\$A_\{3\} < 0\$/);
});
