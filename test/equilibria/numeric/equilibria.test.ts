import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Rational } from '../../../src/algebra/rational.js';
import { parseExpression } from '../../../src/model/parse.js';
import { numericBlocks } from '../../../src/report/sections/numeric.js';
import { renderText } from '../../../src/report/text.js';
import { numericJson } from '../../../src/stability/numeric/json.js';
import { Budget } from '../../../src/support/budget.js';
import { expectEquilibria, solve } from './helpers.js';

const summary = ({ equilibria }) =>
  equilibria.map(({ point, type }) => [...Object.values(point).map((x) => Number(x.toPrecision(8))), type]);
const near = (x) => Number(x.toPrecision(8));
const ones = (n) => [Array(n).fill(Rational.ONE)];

// Each answer is worked out by hand.
const ALGEBRAIC = [
  ['a pole that cancels', "x' = (x^2 - 1)/(x - 1) - 2", []],
  ['a pole inside a divisor', "x' = 1/(1 + 1/x) - x/2", [[1, 'stable node']]],
  ['a Hill function at 0', "x' = x^2/(1 + x^2) - x", [[0, 'stable node']]],
  [
    'a square root at 0',
    "x' = sqrt(x) - x",
    [
      [0, 'no linearisation'],
      [1, 'stable node'],
    ],
  ],
  [
    'a root that a factor tames',
    "x' = x*(1 - (x/4)^0.5)",
    [
      [0, 'unstable node'],
      [4, 'stable node'],
    ],
  ],
  [
    'a power above 1 at 0',
    "x' = x^2.5 - x",
    [
      [0, 'stable node'],
      [1, 'unstable node'],
    ],
  ],
  ['a false root of a squared equation', "x' = sqrt(x) + 2 - x", [[4, 'stable node']]],
  ['a kink', "x' = -abs(x - 1)", [[1, 'no linearisation']]],
  [
    'a kink that a factor tames',
    "x' = x*abs(x) - x",
    [
      [0, 'stable node'],
      [1, 'unstable node'],
    ],
  ],
  [
    'a minimum',
    "x' = min(2*x, 1) - x",
    [
      [0, 'unstable node'],
      [1, 'stable node'],
    ],
  ],
  ['a sum of squares', "x' = (x - 1)^2 + (y - 2)^2; y' = 0", [[1, 2, 'non-hyperbolic']]],
  ['a continuum outside the domain', "x' = (x + y + 1)*(x - 2); y' = (x + y + 1)*(y - 3)", [[2, 3, 'unstable node']]],
  [
    'a continuum that only touches the domain',
    "x' = (x + y)*(x - 2); y' = (x + y)*(y - 3)",
    [
      [0, 0, 'non-hyperbolic'],
      [2, 3, 'unstable node'],
    ],
  ],
  [
    'no variable that is linear',
    "x' = x^2 + y^2 - 4; y' = x^2 - y^2 - 1",
    [[near(Math.sqrt(2.5)), near(Math.sqrt(1.5)), 'saddle']],
  ],
  [
    'a centre with an irrational coordinate',
    "x' = x*(2 - y^2); y' = y*(x^2 - 3)",
    [
      [0, 0, 'saddle'],
      [near(Math.sqrt(3)), near(Math.SQRT2), 'center'],
    ],
  ],
  ['a repeated eigenvalue', "x' = 2 - 3*x + y; y' = 2 - x - y", [[1, 1, 'stable node']]],
  ['a zero beside a positive eigenvalue', "x' = x; y' = -y^2", [[0, 0, 'unstable']]],
];

describe.each(['auto', 'search'])('traps, by the method %s', (method) => {
  it.each(ALGEBRAIC)('%s', (_, equations, expected) => {
    const result = solve(equations, { method });
    expect(summary(result)).toEqual(expected);
    expect(result).toMatchObject({ certified: method === 'auto', continua: [] });
  });

  it('has a Jacobian where a root in a divisor is tamed, as in the Hassell-Varley response', () => {
    const { equilibria } = solve("x' = x*(1 - x) - x*y/(sqrt(y) + x); y' = x*y/(sqrt(y) + x) - y/4", { method });
    expect(equilibria.at(-1)).toMatchObject({
      point: { y: 0 },
      eigenvalues: [
        [expect.closeTo(-1), 0],
        [expect.closeTo(0.75), 0],
      ],
    });
  });

  it('keeps an isolated point beside a continuum', () => {
    const result = solve("x' = (x^2 + y^2 - 1)*(x - 2); y' = (x^2 + y^2 - 1)*(y - 3)", { method });
    expect(summary(result)).toEqual([[2, 3, 'unstable node']]);
    expect(result.continua.map(({ example: { point } }) => near(Math.hypot(point.x, point.y)))).toEqual([1]);
  });

  it('switches off a term whose parameter is 0, with its pole', () => {
    const result = solve("x' = x*(1 - x) - a*x*y/(x + y); y' = -y", { set: { a: 0 }, method });
    expect(summary(result)).toEqual([
      [0, 0, 'saddle'],
      [1, 0, 'stable node'],
    ]);
  });

  it('judges a closed epidemic on its level set', () => {
    const { continua, levelSet } = solve("S' = I - S*I/2; I' = S*I/2 - I", {
      initial: { S: 9, I: 1 },
      conserved: ones(2),
      method,
    });
    expect(continua.length).toBe(2);
    expect(
      levelSet.equilibria.map(({ point, stable, withinConserved }) => [near(point.S), stable, withinConserved.stable]),
    ).toEqual([
      [2, null, true],
      [10, false, false],
    ]);
    expect(levelSet.equilibria[0].withinConserved.eigenvalues[0][0]).toBeCloseTo(-4, 10);
  });

  it('lists real solutions outside the domain, or one zero pattern', () => {
    const equations = "x' = x*(4 - x^2); y' = y*(x - y)";
    const points = (options) => summary(solve(equations, { method, ...options })).map(([x, y]) => `${x},${y}`);
    expect(points({ domain: 'real' })).toEqual(['-2,-2', '-2,0', '0,0', '2,0', '2,2']);
    expect(
      points({
        pattern: new Map([
          ['x', 'non-zero'],
          ['y', 'zero'],
        ]),
      }),
    ).toEqual(['2,0']);
  });
});

describe('certified results', () => {
  it('decide stability beyond floating point', () => {
    const pattern = new Map([['y', 'non-zero']]);
    const verdict = (e) => solve("x' = x*(2 - y^2) + e*(x^2 - 3); y' = y*(x^2 - 3)", { set: { e }, pattern }).equilibria[0].type;
    expect(['1e-60', '0', '-1e-60'].map(verdict)).toEqual(['unstable spiral', 'center', 'stable spiral']);
  });

  it('tell two roots 1e-20 apart', () => {
    expect(solve("x' = (x - 1)^2 - 2e-40").equilibria.map(({ stable }) => stable)).toEqual([true, false]);
  });

  it('have accurate eigenvalues at scales 1e17 apart', () => {
    const [fast, slow] = solve("x' = 1e8*(y - x) + 1; y' = 1e8*(x - y) - 1e-9*y").equilibria[0].eigenvalues;
    expect([fast[0] / -2e8, slow[0] / -5e-10]).toEqual([expect.closeTo(1, 13), expect.closeTo(1, 13)]);
  });

  it('describe a continuum', () => {
    const { continuum, continua } = numericJson(solve("x' = x*(3 - x - y); y' = y*(3 - x - y)"));
    expect(continuum).toBe(true);
    expect(continua).toMatchObject([{ dimension: 1, formulas: { x: '3 - y' }, described: true }]);
  });

  it('answer exact questions', () => {
    const [{ exact }] = solve("x' = k - x^2; y' = F - y^2; F = x + 1", { set: { k: 2 } }).equilibria;
    const sign = (text) => exact.sign(parseExpression(text));
    expect(['(y^2 - 1)^2 - k', 'y - sqrt(F)', 'x - 1.41421356237309504880168872', '1/(x^2 - 2)', 'exp(x)'].map(sign)).toEqual([
      0,
      0,
      1,
      undefined,
      undefined,
    ]);
    const [low, high] = exact.enclose(parseExpression('x'));
    expect([low, high].map((end) => end.power(2).compare(Rational.of(2)))).toEqual([-1, 1]);
    expect(high.subtract(low).toNumber()).toBeLessThan(1e-29);
  });

  it('give way to intervals at high degrees, and to a search that says so when work runs out', () => {
    const result = solve("x' = 1/(1 + x^5000) - 2*x", { budget: new Budget(1e6) });
    expect(result).toMatchObject({ certified: true, enclosed: true });
    expect(summary(result)).toEqual([[0.5, 'stable node']]);
    const coupled = solve("x' = 1/(1 + x^5000 + y^4000) - 2*x; y' = 1/(1 + x^3000 + y^5000) - 4*y", { budget: new Budget(1e6) });
    expect(coupled).toMatchObject({ certified: false, reason: expect.stringContaining('too large') });
    expect(summary(coupled)).toEqual([[0.5, 0.25, 'stable node']]);
  });

  it('agree with the search on random food webs', () => {
    const value = fc.integer({ min: 11, max: 499 }).map((n) => (n + 0.37) / 100);
    const equations =
      "x' = x*(1 - x/K)/(1 + f*y) - a*x*y/(1 + x + b*y); y' = c*x*y/(1 + x + b*y) - y/10 - y*z/(h + y^2); z' = z*(y/(h + y^2) - d/20 - z/10)";
    fc.assert(
      fc.property(fc.record({ K: value, f: value, a: value, b: value, c: value, h: value, d: value }), (set) => {
        const proved = solve(equations, { set });
        expect(proved.certified).toBe(true);
        expectEquilibria(solve(equations, { set, method: 'search' }).equilibria, proved.equilibria);
      }),
      { seed: 1, numRuns: 12 },
    );
  });
});

describe('transcendental models', () => {
  it('solves an Ivlev response', () => {
    const result = solve("x' = x*(1 - x/3) - y*(1 - exp(-x)); y' = y*(1/2 - exp(-x))");
    expect(result).toMatchObject({ certified: true });
    expect(summary(result).map(([x, y]) => [x, y])).toEqual([
      [0, 0],
      [near(Math.LN2), near(2 * Math.LN2 * (1 - Math.LN2 / 3))],
      [3, 0],
    ]);
  });

  it('cannot tell at a threshold, and finds the point once', () => {
    expect(summary(solve("x' = x*(1 - x/log(2)) - y*(1 - exp(-x)); y' = y*(1/2 - exp(-x))"))).toEqual([
      [0, 0, 'saddle'],
      [near(Math.LN2), 0, 'non-hyperbolic'],
    ]);
  });

  it.each(["x' = exp(-x)", "x' = 1 - tanh(x)"])('takes no asymptote for a root: %s', (equation) => {
    expect(solve(equation)).toMatchObject({ equilibria: [], continua: [] });
  });

  it('is certified again where a parameter of 0 removes the function', () => {
    expect(solve("x' = exp(-a*x) - x", { set: { a: 0 } }).certified).toBe(true);
  });
});

it('refuses a model that depends on time', () => {
  expect(() => solve("x' = sin(t) - x")).toThrow(/depend on the time/);
});

it('tells a person what is proved and what is not', () => {
  const text = (equations) => renderText({ blocks: numericBlocks(solve(equations)) }, { columns: 400, colour: false });
  expect(text("x' = x*(1 - y); y' = y*(x - 1)")).toMatch(/center[^]*list is complete[^]*linearisation cannot tell/);
  expect(text("x' = exp(-x) - x")).toContain('complete, and the type is decided in interval arithmetic');
  expect(text("x' = exp(x - 1) - x")).toContain('not certified, because the equations contain the function exp');
  expect(text("S' = -S*I; I' = S*I - I")).toMatch(/A curve of equilibria\s+wherever\s+I = 0/);
});
