// The numbers of points are derived by hand beside each model, or found from the isoclines by a plain scan.
import { describe, expect, it } from 'vitest';
import { analyzeModel } from '../../src/analysis/analyze.js';
import { audited } from '../../src/analysis/audit/audit.js';
import { analysisData } from '../../src/api/analyze.js';
import { evaluate, meets } from '../../src/expression/evaluate.js';
import { readModel } from '../../src/index.js';
import { parseInequalities } from '../../src/model/parse.js';
import { resolveSetting } from '../../src/model/setting.js';
import { countLines } from '../../src/report/wording/count.js';
import { seededRandom } from '../../src/support/random.js';

function analysed(text) {
  const model = readModel(text);
  return analyzeModel(model, resolveSetting(model, {}));
}

const last = (analysis) => analysisData(analysis).equilibria.at(-1);

function holds(conditions, family, parameters) {
  const values = new Map(Object.entries(parameters));
  for (let pass = 0; pass < 3; pass++) for (const { name, value } of family.where) values.set(name, valueOrNaN(value, values));
  return conditions.every(({ left, relation, right }) => meets(relation, evaluate(left, values) - evaluate(right, values)));
}

function valueOrNaN(formula, values) {
  try {
    return evaluate(formula, values);
  } catch {
    return NaN;
  }
}

/** The changes of sign of f between 0 and `high`. */
function crossings(f, high) {
  const grid = Array.from({ length: 4001 }, (_, k) => f((high * k) / 4000));
  return grid.filter((value, k) => k > 0 && value * grid[k - 1] < 0).length;
}

const allelopathy = analysed("x' = b*x*(1 - x - c*y)\ny' = y*(1/(1 + k*x) - y - a*x - m*x*y)");
const allee = analysed("x' = x*(1 - x) - x*y/(b + x)\ny' = a*x*y/(b + x)*y/(d + y) - m*y");
const bazykin = analysed("x' = x - x*y/(1 + a*x) - b*x^2\ny' = -g*y + x*y/(1 + a*x) - d*y^2");
const harvest = analysed("x' = r*x*(1 - x/K) - h");

describe('the number of points in the domain', () => {
  it.each([
    ['allelopathy', allelopathy, ({ a, c, k, m }) => crossings((x) => 1 / (1 + k * x) - a * x - ((1 + m * x) * (1 - x)) / c, 1)],
    ['an Allee effect', allee, ({ a, b, d, m }) => crossings((x) => a * x * (1 - x) - m * (d + (1 - x) * (b + x)), 1)],
    ['Bazykin', bazykin, ({ a, b, d, g }) => crossings((x) => x / (1 + a * x) - g - d * (1 - b * x) * (1 + a * x), 1 / b)],
    ['a harvest', harvest, ({ r, K, h }) => crossings((x) => r * x * (1 - x / K) - h, K)],
  ])('agrees with the isoclines of %s', (_, analysis, scan) => {
    const [family, random, seen] = [analysis.families.at(-1), seededRandom(3), new Set()];
    const { most, occurs, argument } = family.count;
    expect(analysis.incomplete).toEqual([]);
    for (let k = 0; k < 300; k++) {
      const parameters = Object.fromEntries(analysis.model.parameters.map((name) => [name, Math.exp(5 * random() - 2.5)]));
      const found = scan(parameters);
      const cases = argument.cases.filter(({ conditions }) => holds([...argument.given, ...conditions], family, parameters));
      expect(cases.length).toBeLessThan(2);
      expect(cases[0]?.counts ?? [0]).toContain(found);
      expect(found).toBeLessThanOrEqual(most);
      if (occurs) expect(holds(occurs, family, parameters)).toBe(found > 0);
      seen.add(found);
    }
    expect(seen.size).toBeGreaterThan(1);
  });

  it('counts points and not roots: the cubic has at most two below 1', () => {
    expect(last(allelopathy)).toMatchObject({ most: 2, occurs: null });
  });

  it('finds that the ends decide, although there may be three points', () => {
    expect(last(bazykin)).toMatchObject({ most: 3, occurs: ['g*(a + b) < 1'] });
  });

  it('gives an imperfect vaccine one endemic state iff R0 > 1', () => {
    // S and V both fall as I rises, so the infections per case fall strictly.
    const svi = analysed(`assume: [t1 < 1]
equations: |
  V' = g*S - (1 - t1)*b*V*I - (w + d)*V
  S' = L + w*V - b*S*I - (g + d)*S
  I' = b*S*I + (1 - t1)*b*V*I - (d + a)*I`);
    expect(last(svi)).toMatchObject({ most: 1, occurs: ['R0 > 1'] });
    expect(countLines(svi.families.at(-1))[0][0]).toBe('exactly one iff ');
  });

  it('bounds the solutions of a monotone transcendental equation, and of no other', () => {
    expect(last(analysed("x' = a - x - b*x*exp(x)"))).toMatchObject({ most: 1, occurs: [] });
    // The growth rate falls from r - d towards -d.
    expect(last(analysed("x' = x*(r*exp(-x) - d - c*x)"))).toMatchObject({ most: 1, occurs: ['r > d'] });
    // It falls from r + s + h - d, but only towards h - d, so a positive start is not enough.
    expect(last(analysed("x' = x*(r*exp(-x) + s/(1 + x) - d + h)")).occurs ?? []).not.toHaveLength(1);
    // x*exp(-x) = a has two solutions for a < 1/e.
    expect(last(analysed("x' = x*exp(-x) - a")).most).toBe(null);
  });

  it('counts formulas, radicals and continua', () => {
    expect(last(analysed("x' = x*(r - d - x)"))).toMatchObject({ most: 1, occurs: ['r > d'] });
    expect(last(analysed("real: [x]\nequations: x' = x*(r - d - x^2)")).most).toBe(2);
    expect(last(analysed("x' = -a*x + b*y\ny' = a*x - b*y"))).toMatchObject({ most: null, occurs: null });
  });
});

describe('the audit of a count', () => {
  const withCases =
    (change) =>
    ({ argument }) => ({ argument: { ...argument, cases: change(argument.cases) } });

  it.each([
    ['too low a bound', harvest, () => ({ most: 1 })],
    ['too weak a condition', bazykin, () => ({ occurs: [] })],
    ['too strong a condition', bazykin, () => ({ occurs: parseInequalities('g*(a + b) < 1/100', { names: [] }) })],
    ['a wrong number', allelopathy, withCases((cases) => cases.map((each) => ({ ...each, counts: [2] })))],
    ['a lost case', bazykin, withCases(() => [])],
  ])('withholds %s', (_, analysis, change) => {
    const family = analysis.families.at(-1);
    const families = analysis.families.with(-1, { ...family, count: { ...family.count, ...change(family.count) } });
    const result = audited(analysis.model, { ...analysis, families });
    expect(result.families.at(-1).count).toBeUndefined();
    expect(result.incomplete).toMatchObject([{ kind: 'fault', about: 'count', family: family.name }]);
  });
});
