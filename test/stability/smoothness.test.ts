import { describe, expect, it } from 'vitest';
import { analyze } from '../../src/api/analyze.js';
import { sweep } from '../../src/api/sweep.js';
import { on } from '../claims/helpers.js';

const spec = (equations, rest = '') => `equations: |\n  ${equations.replaceAll('; ', '\n  ')}\n${rest}`;
const INCIDENCE = "S' = L - beta*S*I^p - mu*S\nI' = beta*S*I^p - (mu + g)*I";

describe('analyze', () => {
  const first = (equations, rest) => analyze(spec(equations, rest)).equilibria[0];

  it('gives no verdict at a norm', () => {
    expect(first("x' = -x + 2*sqrt(x^2 + y^2); y' = -y", 'real: all')).toMatchObject({ charpoly: null, stable: null });
  });

  it('supposes no exponent that the assumptions exclude', () => {
    expect(first(INCIDENCE.replace('\n', '; '), 'assume: [p < 1]')).toMatchObject({ stable: null, provided: [] });
    expect(first("x' = x^p - x; y' = y^q - y", 'assume: [p + q < 2]')).toMatchObject({ stable: null, provided: [] });
    expect(first("x' = -x^r*y - 2*x; y' = x^r*y - y", 'assume: [r < 1]')).toMatchObject({
      eigenvalues: ['-2', '-1'],
      provided: [],
    });
  });

  it('needs no proviso for the theta-logistic origin', () => {
    expect(first("x' = r*x*(1 - (x/K)^theta) - h*x")).toMatchObject({ eigenvalues: ['r - h'], provided: [] });
  });

  it('leaves out a proviso that follows from another', () => {
    expect(first("x' = x^n/2 - x^(2*n) - x").provided).toEqual(['n > 1']);
  });

  it('gives the same Jacobian in formulas and in numbers', () => {
    const { equilibria, numeric } = analyze("x' = -2*x - sqrt(x)*y\ny' = y*(sqrt(x) - 1)");
    expect(equilibria[0].eigenvalues).toEqual(['-2', '-1']);
    expect(numeric.equilibria[0].eigenvalues.map(([re]) => re)).toEqual([-2, -1]);
  });

  it('does not take 0/0 for 0', () => {
    const text = spec("a = 0.02*(V + 50)/(1 - exp(-(V + 50)/8)); n' = a*(1 - n) - 0.1*n", 'parameters: {V: -50}\nreal: [V]');
    expect(analyze(text).numeric.equilibria).toEqual([]);
  });
});

describe('sweep', () => {
  it('has the Jacobian of x^n at 0 just where n is at least 1', () => {
    const { points } = sweep("x' = x^n/2 - x", { vary: ['n=0.5:1.5:3'] });
    expect(points.map(({ equilibria }) => equilibria[0].maxReal)).toEqual([null, -0.5, -1]);
  });
});

describe('check', () => {
  const NORM = "x' = -y + x*(1 - sqrt(x^2 + y^2))\ny' = x + y*(1 - sqrt(x^2 + y^2))";
  const HILL = "x' = b*x^n - x";

  it.each([
    ['on a kink', "x' = y - x\ny' = a - y + c*abs(y - x)", '', 'at: interior, type: stable'],
    ['on a jump', "x' = a + heav(x - 2) - x", 'parameters: {a: 1}', 'scenario: default, at: interior, type: stable'],
    ['at a norm', NORM, 'real: [x, y]', 'at: interior, type: saddle'],
    ['at an infinite slope', HILL, 'assume: [n < 1]', 'at: {x: 0}, eigenvalues: [-1]'],
    ['for half of the exponents', HILL, '', 'at: {x: 0}, type: stable'],
    ['under a condition that allows small exponents', INCIDENCE, '', 'at: {S: L/mu, I: 0}, stable-if: ["p != 1"]'],
    ['under a condition that asks for them', INCIDENCE, '', 'at: {I: 0}, stable-if: ["p < 1"]'],
  ])('confirms no false claim %s', async (_, equations, rest, claim) => {
    const { verdict, reason } = await on(equations, rest)(claim);
    expect(['fails', 'undecided']).toContain(verdict);
    expect(reason).not.toMatch(/fault/);
  });

  it.each([
    ['holds', NORM, 'real: [x, y]', 'at: {x: 0, y: 0}, type: unstable spiral'],
    ['holds', HILL, 'assume: [n > 2]', 'at: {x: 0}, eigenvalues: [-1]'],
    ['holds', INCIDENCE, '', 'at: {S: L/mu, I: 0}, stable-if: ["p > 1"]'],
    ['holds', "x' = r*x*(1 - (x/K)^theta) - h*x", '', 'at: {x: 0}, stable-iff: ["r < h"]'],
    ['holds', "x' = a - x*abs(x) - x", 'real: [x, a]', 'at: interior, type: stable'],
    ['fails', HILL, '', 'at: {x: 0}, eigenvalues: [-2]'],
  ])('finds that a claim %s for %s', async (verdict, equations, rest, claim) => {
    expect((await on(equations, rest)(claim)).verdict).toBe(verdict);
  });
});
