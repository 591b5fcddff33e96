import { all, create } from 'mathjs';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/expression/evaluate.js';
import { toPlain } from '../../src/expression/plain.js';
import { symbolsOf } from '../../src/expression/tree.js';
import { parseExpression } from '../../src/model/parse.js';
import { ANY, NON_ZERO, POSITIVE } from '../../src/prove/signs/signs.js';
import { linearisationAt } from '../../src/stability/linearisation.js';
import { signsOfSign } from '../../src/stability/smoothness/neighbourhood.js';
import { seededRandom } from '../../src/support/random.js';

const STATES = ['x', 'y'];

/** Names without a value have the signs in `known`, or any. */
function at(text, values, { nonNegative = [], known = {}, ...options } = {}) {
  const point = new Map(Object.entries(values));
  const signs = (e) =>
    [...symbolsOf(e)].every((name) => point.has(name)) ? signsOfSign(evaluate(e, point)) : (known[toPlain(e)] ?? ANY);
  const oracle = { signs, isNonNegative: (state) => nonNegative.includes(state) };
  const field = linearisationAt([parseExpression(text)], STATES, oracle, options);
  return {
    ...field,
    gradient: field.jacobian?.[0].map((entry) => evaluate(entry, point) + 0),
    provisos: field.provisos.map(({ value, signs: wanted }) => [toPlain(value), wanted]),
  };
}

const ORIGIN = { x: 0, y: 0 };

describe('at the origin of the plane', () => {
  it.each([
    ['x*exp(y) - 2*y/(1 + x)', 'smooth', [1, -2]],
    ['min(x + 1, 3*y) + heav(x - 1)', 'smooth', [0, 3]],
    ['ifelse(x < 1, 2*x, 1/y)', 'smooth', [2, 0]],
    ['x*abs(x) - y', 'C1', [0, -1]],
    ['x*abs(y) + x', 'C1', [1, 0]],
    ['x*sqrt(x) + y', 'C1', [0, 1]],
    ['x*(1 - (x/4)^0.3)', 'C1', [1, 0]],
    ['x*(3 - sqrt(x^2 + y^2)) - y', 'C1', [3, -1]],
    ['x/(2 + sqrt(x))', 'C1', [0.5, 0]],
    ['abs(x - y)^1.5 + y', 'C1', [0, 1]],
    ['max(x, 0)^2 - x', 'C1', [-1, 0]],
    ['max(x^3, 0) + y', 'C1', [0, 1]],
    ['x - y*sqrt(x)', 'differentiable', [1, 0]],
    ['x^2*heav(y) + y', 'differentiable', [0, 1]],
    ['ifelse(x^2 + y^2 > 0, x^2*y^2/(x^2 + y^2), 0) - x', 'differentiable', [-1, 0]],
    ['ifelse(x^2 + y^2 > 0, x^2*y/(x^2 + y^2), 0)', 'not known', undefined],
    ['abs(x) - abs(y)', 'not known', undefined],
    ['x*heav(y)', 'not known', undefined],
    ['floor(x)', 'not known', undefined],
    ['asin(1 - x)', 'not known', undefined],
    ['atan2(y, x - 1)', 'not known', undefined],
    ['x^(1 + y)', 'not known', undefined],
    ['abs(x - y)', 'no derivative', undefined],
    ['(1 + y)*sqrt(x) - x', 'no derivative', undefined],
    ['sqrt(x^2 + y^2)', 'no derivative', undefined],
    ['min(x, y)', 'no derivative', undefined],
    ['heav(x)', 'no derivative', undefined],
  ])('%s is %s', (text, smoothness, gradient) => {
    expect(at(text, ORIGIN)).toMatchObject({ isDefined: true, smoothness, gradient, provisos: [] });
  });

  it.each(['x*y/(x + y)', '1/(1 + 1/x)', 'x*log(x)', 'x*y^-0.5', 'sqrt(x - 1)', 'sin(x)/x'])('%s has no value', (text) => {
    expect(at(text, ORIGIN).isDefined).toBe(false);
  });

  it('gives the derivative of a limit, and says that it is only a limit', () => {
    expect(at('x^2*y^2/(x^2 + y^2) + y', ORIGIN)).toMatchObject({ isDefined: false, gradient: [0, 1] });
  });
});

describe('at the edge of the domain', () => {
  it.each([
    ['abs(x)', [1, 0]],
    ['max(x - x^2, 0)', [1, 0]],
    ['min(x*y, 0) + abs(-x - 2*y)', [1, 2]],
    ['y*heav(x)', [0, 1]],
    ['min(x, y)', undefined],
    ['y*sign(x)', undefined],
    ['sqrt(x^2 + y^2)', undefined],
  ])('only one side of %s counts', (text, gradient) => {
    expect(at(text, ORIGIN, { nonNegative: STATES }).gradient).toEqual(gradient);
  });
});

describe('a sign that is not known', () => {
  const known = { n: POSITIVE };

  it('becomes a proviso on an exponent', () => {
    expect(at('x^n - x', ORIGIN, { known })).toMatchObject({ gradient: [-1, 0], provisos: [['n - 1', POSITIVE]] });
  });

  it('is not supposed against what is known', () => {
    expect(at('x^n - x', ORIGIN, { known, areExcluded: () => true })).toMatchObject({ gradient: undefined, provisos: [] });
  });

  it('is supposed only for the smoothness that is wanted', () => {
    expect(at('y*x^n', ORIGIN, { known })).toMatchObject({ smoothness: 'differentiable', provisos: [] });
    expect(at('y*x^n', ORIGIN, { known, wanted: 'C1' })).toMatchObject({ smoothness: 'C1', provisos: [['n - 1', POSITIVE]] });
  });

  it('keeps the place off a kink, unless a factor tames it', () => {
    expect(at('abs(x - y)', {})).toMatchObject({ smoothness: 'smooth', provisos: [['x - y', NON_ZERO]] });
    expect(at('x*abs(x)', {})).toMatchObject({ smoothness: 'C1', provisos: [] });
  });
});

describe('random formulas at the origin', () => {
  const { bignumber: big } = create(all, { precision: 220 });
  const [ZERO, ONE, NEAR, STEP] = ['0', '1', '1e-64', '1e-150'].map((text) => big(text));
  const LEAVES = [
    ['x', (x) => x],
    ['y', (_, y) => y],
    ['(x - y)', (x, y) => x.minus(y)],
    ['(x^2 + y^2)', (x, y) => x.times(x).plus(y.times(y))],
    ['(2 + x)', (x) => x.plus(2)],
  ];
  const RULES = [
    [(a, b) => `(${a} + ${b})`, (a, b) => a.plus(b)],
    [(a, b) => `(${a} - 3*${b})`, (a, b) => a.minus(b.times(3))],
    ...Array(4).fill([(a, b) => `(${a}*${b})`, (a, b) => a.times(b)]),
    [(a, b) => `(${a}/(5 + ${b}^2))`, (a, b) => a.div(b.times(b).plus(5))],
    [(a, b) => `min(${a}, ${b})`, (a, b) => (a.lt(b) ? a : b)],
    [(a, b) => `max(${a}, ${b})`, (a, b) => (a.gt(b) ? a : b)],
    [(a, b) => `ifelse(x > y, ${a}, ${b})`, (a, b, x, y) => (x.gt(y) ? a : b)],
    [(a) => `abs(${a})`, (a) => a.abs()],
    [(a) => `heav(${a})`, (a) => (a.lt(0) ? ZERO : ONE)],
    [(a) => `sqrt(abs(${a}))`, (a) => a.abs().sqrt()],
    [(a) => `(abs(${a})^1.5)`, (a) => a.abs().sqrt().pow(3)],
  ];

  it.each([
    ['in the plane', [], [-1, 1]],
    ['in the quadrant', STATES, [1]],
  ])('agree with difference quotients %s', (_, nonNegative, sides) => {
    const random = seededRandom(7);
    const pick = (list) => list[Math.floor(random() * list.length)];
    const formula = (depth) => {
      if (depth === 0 || random() < 0.15) return pick(LEAVES);
      const [[write, apply], [left, f], [right, g]] = [pick(RULES), formula(depth - 1), formula(depth - 1)];
      return [write(left, right), (x, y) => apply(f(x, y), apply.length > 1 && g(x, y), x, y)];
    };
    // Rays, and points that hug an axis or the diagonal, where derivatives grow fastest.
    const offsets = [
      ['1', '0.3'],
      ['0.4', '1'],
      ['1e-70', '1'],
      ['1', '1e-70'],
      ['1', `1.${'0'.repeat(69)}1`],
    ];
    const points = sides.flatMap((s) =>
      sides.flatMap((t) => offsets.map(([u, v]) => [NEAR.times(u).times(s), NEAR.times(v).times(t)])),
    );
    const seen = {};
    for (let round = 0; round < 250; round++) {
      const [text, f] = formula(3);
      const { smoothness, gradient } = at(text, ORIGIN, { nonNegative });
      seen[smoothness] = (seen[smoothness] ?? 0) + 1;
      if (smoothness === 'not known') continue;
      const centre = f(ZERO, ZERO);
      const quotient = (x, y) => f(x, y).minus(centre).div(NEAR).toNumber();
      const [a, b] = gradient ?? [quotient(NEAR, ZERO), quotient(ZERO, NEAR)];
      const misses = points.map(([x, y]) => Math.abs(quotient(x, y) - a * x.div(NEAR).toNumber() - b * y.div(NEAR).toNumber()));
      expect(Math.max(...misses) < 1e-4, text).toBe(smoothness !== 'no derivative');
      if (smoothness !== 'C1' && smoothness !== 'smooth') continue;
      for (const [x, y] of points) {
        const slopes = [f(x.plus(STEP), y), f(x, y.plus(STEP))].map((value) => value.minus(f(x, y)).div(STEP).toNumber());
        expect(Math.hypot(slopes[0] - a, slopes[1] - b), text).toBeLessThan(1e-4);
      }
    }
    expect(Object.values(seen).filter((count) => count >= 5)).toHaveLength(5);
  });
});
