import { describe, expect, it } from 'vitest';
import { analyze } from '../../src/api/analyze.js';
import { sweep } from '../../src/api/sweep.js';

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
