import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Rational } from '../../src/algebra/rational.js';
import { FUNCTIONS } from '../../src/expression/functions.js';
import { parseExpression } from '../../src/model/parse.js';
import { Enclosure, encloseCall } from '../../src/numerics/enclosure.js';
import { ranger } from '../../src/numerics/interval.js';
import { compileEnclosures } from '../../src/numerics/program/enclose.js';
import { projectPath } from '../corpus.js';

const RUNS = { seed: 1, numRuns: 2000 };
const answers = JSON.parse(readFileSync(projectPath('test/answers/enclosures.json'), 'utf8'));

/** A finite double as a fraction. */
function exact(x) {
  let [whole, shift] = [x, 0n];
  for (; !Number.isInteger(whole); shift += 32n) whole *= 2 ** 32;
  return Rational.of(BigInt(whole), 1n << shift);
}

const holds = ({ low, high }, value) =>
  (low === -Infinity || exact(low).compare(value) <= 0) && (high === Infinity || exact(high).compare(value) >= 0);

const finite = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.integer({ min: -700, max: 700 }).map((k) => k / 97),
  fc.integer({ min: -2, max: 2 }),
);
const reach = fc.oneof(fc.constantFrom(0, 0, 1e-9, 1, Infinity), finite.map(Math.abs));
/** A point, and an enclosure of it that may be thin, wide or unbounded. */
const members = fc.tuple(finite, reach, reach).map(([x, down, up]) => [x, new Enclosure(x - down, x, x + up)]);

const over = (text, range) => ranger((node) => (node.kind === 'symbol' ? range : undefined))(parseExpression(text));

describe('arithmetic on enclosures', () => {
  it.each(['add', 'subtract', 'multiply', 'divide'])('%s holds the exact result, through overflow and underflow', (operation) => {
    const property = fc.property(members, members, ([x, a], [y, b]) => {
      const result = a[operation](b);
      if (operation === 'divide' && b.low < 0 && b.high > 0) return Number.isNaN(result.low) && Number.isNaN(result.high);
      return (operation === 'divide' && y === 0) || holds(result, exact(x)[operation](exact(y)));
    });
    fc.assert(property, RUNS);
  });

  it('holds exact whole powers', () => {
    const property = fc.property(members, fc.integer({ min: -4, max: 5 }), ([x, a], k) => {
      fc.pre(k >= 0 || a.sign !== 0);
      const power = Array.from({ length: Math.abs(k) }).reduce((total) => total.multiply(exact(x)), Rational.ONE);
      return holds(a.raise(Enclosure.exactly(k)), k < 0 ? Rational.ONE.divide(power) : power);
    });
    fc.assert(property, RUNS);
  });

  it('carries the value that floating point gives', () => {
    expect(Enclosure.near(1).subtract(Enclosure.near(0.1)).value).toBe(0.9);
  });
});

describe('functions of enclosures', () => {
  it.each(Object.keys(answers))("%s holds mpmath's values, and little else", (name) => {
    for (const [args, below, above] of answers[name]) {
      const given = args.map(Enclosure.exactly);
      const { low, high } = name === 'power' ? given[0].raise(given[1]) : encloseCall(name, given);
      expect(low, `${args}`).toBeLessThanOrEqual(below);
      expect(high, `${args}`).toBeGreaterThanOrEqual(above);
      expect(high - low, `${args}`).toBeLessThanOrEqual(1e-13 * Math.abs(below) + 1e-320);
    }
  });

  it.each(Object.keys(FUNCTIONS))('%s holds its value at each point within', (name) => {
    const { arity, evaluate } = FUNCTIONS[name];
    let defined = 0;
    const property = fc.property(fc.array(members, { minLength: arity, maxLength: arity }), (args) => {
      const value = evaluate(...args.map(([x]) => x));
      const enclosures = args.map(([, a]) => a);
      const { low, high } = encloseCall(name, enclosures);
      if (Number.isNaN(low)) return Number.isNaN(high);
      defined++;
      return low <= value && value <= high;
    });
    fc.assert(property, { ...RUNS, numRuns: 500 });
    expect(defined).toBeGreaterThan(10);
  });
});

describe('the range of an expression', () => {
  it.each([
    ['1/x', [0, Infinity], [0, Infinity]],
    ['1/(-x)', [0, Infinity], [-Infinity, 0]],
    ['x^2', [-Infinity, Infinity], [0, Infinity]],
    ['exp(-x)', [0, Infinity], [0, 1]],
    ['1/(1 + x)', [0, Infinity], [0, 1]],
    ['atan(x)', [-Infinity, Infinity], [-Math.PI / 2, Math.PI / 2]],
    ['sin(x)', [0, Infinity], [-1, 1]],
    ['cos(x)', [-1, 1], [Math.cos(1), 1]],
    ['ifelse(x, 2, log(-x))', [1, 3], [2, 2]],
  ])('is sharp for %s on %s', (text, range, wanted) => {
    expect(over(text, range)).toEqual(wanted.map((end) => expect.closeTo(end, 13)));
  });

  it.each(['1/x', 'log(x)', '0*sqrt(x)', 'x^0.5', 'tan(2*x)', 'log(x)^0'])('is unknown where %s may have no value', (text) => {
    expect(over(text, [-1, 1])).toEqual([NaN, NaN]);
  });
});

describe('compiled enclosures', () => {
  const at = (text, x) => compileEnclosures([parseExpression(text)], ['x'])([x])[0];

  it('hold the exact value of a formula in which much cancels', () => {
    const formula = '(x^3 - 3*x^2 + 3*x - 1)/(x + 0.1)';
    const property = fc.property(fc.integer({ min: 1, max: 2000 }), (k) => {
      const [n, result] = [BigInt(k), at(formula, Enclosure.near(k / 1000))];
      return result.radius < 1e-13 && holds(result, Rational.of((n - 1000n) ** 3n, 1_000_000n * (n + 100n)));
    });
    fc.assert(property, { ...RUNS, numRuns: 200 });
  });

  it('keep exact zeros', () => expect(at('sin(x) + x^1.5 + x/(1 + x)', Enclosure.ZERO).isZero).toBe(true));

  it.each(['x*log(x)', 'x/x', 'x/abs(x + 0.3 - 0.1 - 0.2)'])('let no factor 0 hide the pole of %s', (text) => {
    expect(at(text, Enclosure.ZERO).low).toBeNaN();
  });
});
