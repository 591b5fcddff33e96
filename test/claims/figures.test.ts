import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../src/expression/evaluate.js';
import { parseExpression } from '../../src/model/parse.js';
import { ranger } from '../../src/numerics/interval.js';
import { on } from './helpers.js';

// The interior equilibrium is (2/3, 1/3), with the polynomial lambda^2 + (2/3)*lambda + 2/3 and the roots (-1 ± sqrt(5)*i)/3.
const prey = on(
  "x' = x*(1 - x) - x*y\n y' = c*x*y - m*y",
  'parameters: {c: 3, m: 2}\nscenarios: {poor: {parameters: {m: 4}}, edge: {parameters: {m: 3}}}',
);

test.each([
  ['equilibrium: {x: 0.667, y: 0.333}', 'holds'],
  ['equilibrium: {x: 0.666, y: 0.334}', 'holds'],
  ['equilibrium: {x: 0.665, y: 0.333}', 'fails'],
  ['equilibrium: {x: 0.7, y: 0.30}', 'fails'],
  ['equilibrium: {x: 6.7e-1, y: 0.3}', 'holds'],
  ['equilibrium: {x: 0.66666666666666666667, y: 0.3}', 'holds'],
  ['equilibrium: {x: 0.66666666666666666669, y: 0.3}', 'fails'],
  ['equilibrium: {x: 2/3, y: 1/3}', 'holds'],
  ['equilibrium: {x: 1, y: 0.3}', 'fails'],
  ['tolerance: 0.05, equilibrium: {x: 0.700, y: 0.300}', 'holds'],
  ['tolerance: 0.01, equilibrium: {x: 0.7, y: 0.3}', 'fails'],
  ['at: {x: 0.67, y: 0.33}, type: stable spiral', 'holds'],
  ['at: {x: 0.77, y: 0.33}, type: stable spiral', 'fails'],
  ['at: interior, eigenvalues: [-0.333 ± 0.745i]', 'holds'],
  ['at: interior, eigenvalues: [-0.333 ± 0.747i]', 'fails'],
  ['at: interior, eigenvalues: [(-1 ± sqrt(-5))/3]', 'holds'],
  ['at: interior, charpoly: 3*lambda^2 + 2*lambda + 2', 'holds'],
  ['at: interior, charpoly: 1*lambda^2 + 0.67*lambda + 0.66', 'holds'],
  ['at: interior, charpoly: 1*lambda^2 + 0.68*lambda + 0.66', 'fails'],
  ['at: interior, jacobian: [[-0.67, -0.67], [1, 0]]', 'holds'],
  ['at: interior, polynomial: x^2 - 0.44', 'holds'],
  ['at: interior, polynomial: x^2 - 0.46', 'fails'],
  ['at: interior, exists-iff: [c > m]', 'holds'],
  ['at: interior, exists-iff: [c < m]', 'fails'],
])('under a scenario, %s %s', async (claim, verdict) => {
  expect(await prey(`scenario: default, ${claim}`)).toMatchObject({ verdict });
});

test('a whole number has the finest decimal of its claim, and a bare 0 is exact', async () => {
  const near = on("x' = 4.004 - x\n y' = 0.004 - y");
  expect(await near('scenario: default, equilibrium: {x: 4, y: 0.00}')).toMatchObject({ verdict: 'holds' });
  expect(await near('scenario: default, equilibrium: {x: 4, y: 0.004}')).toMatchObject({ verdict: 'fails', wrong: ['x'] });
  expect(await near('scenario: default, equilibrium: {x: 4.00, y: 0}')).toMatchObject({ verdict: 'fails' });
});

test('a scenario without such an equilibrium fails, and one at the threshold is decided exactly', async () => {
  expect((await prey('scenario: poor, at: interior, type: stable')).reason).toBe('the scenario poor has no interior equilibrium');
  expect(await prey('scenario: edge, at: {y: 0}, type: stable node')).toMatchObject({
    verdict: 'fails',
    reason: 'it is non-hyperbolic',
  });
  expect(await prey('scenario: edge, at: {y: 0}, type: stable')).toMatchObject({ verdict: 'undecided' });
});

test('a transcendental scenario has its equilibria counted, so that a claim on all of them is proved', async () => {
  // S*exp(-I) = 1 and S = 3 - I have one positive solution, and none with 1/2 in place of 3.
  const media = on(
    "S' = A - S - exp(-I)*S*I\n I' = exp(-I)*S*I - I",
    'parameters: {A: 3}\nscenarios: {low: {parameters: {A: 0.5}}}',
  );
  expect(await media('scenario: default, at: interior, type: stable')).toMatchObject({ verdict: 'holds' });
  expect(await media('scenario: low, at: interior, type: stable')).toMatchObject({ verdict: 'fails' });
});

describe('trajectory', () => {
  const decay = on("x' = -k*x", 'parameters: {k: 1}\ninitial: {x: 1}');
  const through = (table, more = '') => decay(`scenario: default, trajectory: table.csv${more}`, { readFile: () => table });

  test('cells are printed figures', async () => {
    expect(await through('t,x\n0,1\n1,0.3679\n2,0.1353')).toMatchObject({ verdict: 'holds' });
    const corrections = [{ part: 'x at t = 2', claimed: '0.1355', correct: '0.135335' }];
    expect(await through('t,x\n0,1\n1,0.3679\n2,0.1355')).toMatchObject({ verdict: 'fails', wrong: ['x'], corrections });
    expect(await through('t,x\n1,0.3679\n2,0.1355', ', tolerance: 0.001')).toMatchObject({ verdict: 'holds' });
  });

  test('a chaotic solution is not judged beyond the accuracy of the solver', async () => {
    const lorenz = on("x' = 10*(y - x)\n y' = x*(28 - z) - y\n z' = x*y - 8/3*z", 'real: all\ninitial: {x: 1, y: 1, z: 1}');
    expect(await lorenz('trajectory: table.csv', { readFile: () => 't,z\n100,25.0000' })).toMatchObject({ verdict: 'undecided' });
  });

  test('a bad table is reported at its line', async () => {
    expect((await through('t,x\n0,1\n1,abc')).error).toMatchObject({ file: 'table.csv', line: 3 });
    expect((await through('t,y\n0,1')).error?.message).toBe('the column y is not a state');
  });
});

test('a range holds the value at every point in it', () => {
  const formulas = [
    'x^2 - 3*x',
    'x^3/(1 + x^2)',
    'exp(-x)*sin(3*x)',
    'abs(x)^1.5 - cosh(x)',
    'max(x, 1)*atan(x)',
    'log(1 + x^2)^(-1)',
  ];
  const real = fc.double({ min: -20, max: 20, noNaN: true });
  const property = fc.property(
    fc.constantFrom(...formulas.map((text) => parseExpression(text))),
    fc.tuple(real, real, real),
    (formula, three) => {
      const [from, x, to] = three.toSorted((a, b) => a - b);
      const [low, high] = ranger((node) => (node.kind === 'symbol' ? [from, to] : undefined))(formula);
      const value = evaluate(formula, new Map([['x', x]]));
      return Number.isNaN(low) || !Number.isFinite(value) || (low <= value && value <= high);
    },
  );
  expect(fc.check(property, { seed: 1, numRuns: 1000 }).counterexample).toBeNull();
});

test('a dropped minus sign is named, though the true solution lies outside the domain', async () => {
  // The only solution without zeros is x = 2, y = 1 - 2 = -1.
  const model = on("x' = x*(1 - x - y)\ny' = y*(x - m)", 'parameters: {m: 2}');
  expect(await model('scenario: default, equilibrium: {x: 2.00, y: 1.00}')).toMatchObject({ verdict: 'fails', wrong: ['y'] });
});
