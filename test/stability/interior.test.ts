// The Jacobians and their determinants below are worked out by hand.
import { describe, expect, it } from 'vitest';
import { analyzeModel } from '../../src/analysis/analyze.js';
import { audited } from '../../src/analysis/audit/audit.js';
import { multiply, number } from '../../src/expression/build.js';
import { evaluate } from '../../src/expression/evaluate.js';
import { inequalityToPlain } from '../../src/expression/plain.js';
import { readModel } from '../../src/index.js';
import { parseInequalities } from '../../src/model/parse.js';
import { resolveSetting } from '../../src/model/setting.js';
import { ROUTH_HURWITZ } from '../../src/stability/criteria/routh-hurwitz.js';
import { isStableBySigns } from '../../src/stability/interior/sign-pattern.js';

function analysed(text) {
  const model = readModel(text);
  return analyzeModel(model, resolveSetting(model, {}));
}

const allelopathy = analysed("x' = b*x*(1 - x - c*y)\ny' = y*(1/(1 + k*x) - y - a*x - m*x*y)");
const allee = analysed("x' = x*(1 - x) - x*y/(b + x)\ny' = a*x*y/(b + x)*y/(d + y) - m*y");
const fear = analysed("x' = x*(r/(1 + k*y) - d - c*x - b*y/(1 + q*x))\ny' = s*y*(1 - y/(a + n*x))");
const harvest = analysed("x' = r*x*(1 - x/K) - h - x*y\ny' = x - y");

const insightOf = ({ families }) => families.at(-1).insight;
const entriesOf = (rows) => rows.flatMap((signs, row) => signs.flatMap((sign, column) => (sign ? [{ row, column, sign }] : [])));

describe('the determinant as a slope', () => {
  it('equals the determinant at an equilibrium', () => {
    const [x, y, b, k, m] = [0.5, 0.25, 3, 2, 0.4];
    const [c, a] = [(1 - x) / y, (1 / (1 + k * x) - y - m * x * y) / x];
    const determinant = b * x * y * (1 + m * x) - b * c * x * y * (k / (1 + k * x) ** 2 + a + m * y);
    const { where, insight } = allelopathy.families.at(-1);
    const values = new Map(Object.entries({ x, y, a, b, c, k, m }));
    for (const { name, value } of where) values.set(name, evaluate(value, values));
    expect(evaluate(insight.slope.factor.proved.left, values) * evaluate(insight.slope.derivative, values)).toBeCloseTo(
      determinant,
      12,
    );
  });

  it('tells which of two points is the saddle', () => {
    // Below the lower stock, a harvested population collapses. With an Allee effect, the point with few predators is the saddle.
    expect(insightOf(harvest).slope.outermost).toEqual({ at: 'greatest', sign: 1 });
    expect(insightOf(allee).slope.outermost).toEqual({ at: 'greatest', sign: -1 });
    // Either competitor may have the stable point on its side.
    expect(insightOf(allelopathy).slope).toMatchObject({ alternates: true, outermost: undefined });
  });
});

describe('the signs of the entries', () => {
  it('are given where they are fixed, and suffice where the prey limits itself', () => {
    expect(insightOf(fear).entries).toEqual(
      entriesOf([
        [0, -1],
        [1, -1],
      ]),
    );
    // J11 = x*(b*q*y/(1 + q*x)^2 - c).
    expect(insightOf(fear).sufficient.conditions.map(inequalityToPlain)).toEqual(['c*(1 + q*x)^2 > b*q*y']);
    expect(insightOf(allee).sufficient).toBeUndefined();
  });

  it.each([
    [
      'a predator and its prey',
      [
        [-1, -1],
        [1, 0],
      ],
      true,
    ],
    [
      'two competitors',
      [
        [-1, -1],
        [-1, -1],
      ],
      false,
    ],
    [
      'a center',
      [
        [0, -1],
        [1, 0],
      ],
      false,
    ],
    [
      'a food chain',
      [
        [-1, -1, 0],
        [1, 0, -1],
        [0, 1, 0],
      ],
      true,
    ],
    [
      'a loop of three',
      [
        [-1, 0, -1],
        [1, -1, 0],
        [0, 1, -1],
      ],
      false,
    ],
  ])('decide for %s: %j is %s', (_, rows, isStable) => {
    expect(isStableBySigns(ROUTH_HURWITZ, rows.length, entriesOf(rows))).toBe(isStable);
  });
});

describe('the audit', () => {
  it.each([allelopathy, allee, fear, harvest])('leaves a right analysis alone', ({ incomplete }) => {
    expect(incomplete).toEqual([]);
  });

  it.each([
    ['a wrong determinant', fear, ({ slope }) => ({ slope: { ...slope, derivative: multiply(number(1.05), slope.derivative) } })],
    ['a wrong sign', fear, ({ entries }) => ({ entries: entries.with(0, { ...entries[0], sign: 1 }) })],
    ['the wrong saddle', harvest, ({ slope }) => ({ slope: { ...slope, outermost: { at: 'greatest', sign: -1 } } })],
    [
      'too weak a condition',
      harvest,
      () => ({ sufficient: { conditions: parseInequalities('x > 0', { names: [] }), entries: [] } }),
    ],
  ])('withholds %s', (_, analysis, change) => {
    const family = analysis.families.at(-1);
    const families = analysis.families.with(-1, { ...family, insight: { ...family.insight, ...change(family.insight) } });
    const result = audited(analysis.model, { ...analysis, families });
    expect(insightOf(result)).toBeUndefined();
    expect(result.incomplete).toMatchObject([{ kind: 'fault', family: family.name }]);
  });
});
