// Errors are planted in a right analysis, and the audit has to take each one away.
import { describe, expect, it } from 'vitest';
import { analyzeModel } from '../../src/analysis/analyze.js';
import { audited } from '../../src/analysis/audit/audit.js';
import { analysisData } from '../../src/api/analyze.js';
import { multiply, number } from '../../src/expression/build.js';
import { readModel } from '../../src/index.js';
import { parseExpression, parseInequalities } from '../../src/model/parse.js';
import { resolveSetting } from '../../src/model/setting.js';
import { identityTest } from '../../src/numerics/identity.js';

function analysed(text) {
  const model = readModel(text);
  return analyzeModel(model, resolveSetting(model, {}));
}

const predation = analysed("x' = r*x*(1 - x/K) - a*x*y/(h + x)\ny' = e*a*x*y/(h + x) - m*y");
const epidemic = analysed("S' = L - b*S*I - m*S\nE' = b*S*I - (k + m)*E\nI' = k*E - (g + m)*I");
const harvest = analysed("x' = r*x*(1 - x/K) - h");
const switched = analysed("x' = a - x - b*x*exp(x)");
const closed = analysed("x' = -a*x + b*y\ny' = a*x - b*y");

const slightly = (formula) => multiply(number(1.05), formula);
const inFamily = (k, change) => (analysis) => ({
  families: analysis.families.with(k, { ...analysis.families[k], ...change(analysis.families[k]) }),
});
const inStability = (k, change) =>
  inFamily(k, ({ linearisation }) => ({ linearisation: { ...linearisation, ...change(linearisation) } }));
const conditions = (text) => parseInequalities(text, { names: ['e'] });

describe('the audit', () => {
  it.each(Object.entries({ predation, epidemic, harvest, switched, closed }))(
    'leaves the right analysis of %s alone',
    (_, analysis) => {
      expect(analysis.incomplete).toEqual([]);
      expect(audited(analysis.model, analysis)).toBe(analysis);
    },
  );

  it.each([
    ['a coordinate', predation, inFamily(2, ({ point }) => ({ point: point.with(1, slightly(point[1])) })), 'point'],
    ['too weak a condition of existence', predation, inFamily(2, () => ({ exists: [] })), 'point'],
    ['too strong a condition of existence', predation, inFamily(1, () => ({ exists: conditions('K > 100*h') })), 'list'],
    ['a lost family', epidemic, ({ families }) => ({ families: families.slice(0, 1) }), 'list'],
    [
      'a polynomial',
      harvest,
      inFamily(0, ({ roots }) => ({ roots: [{ ...roots[0], polynomial: parseExpression('r*x^2 - K*r*x + h') }] })),
      'point',
    ],
    [
      'a transcendental equation',
      switched,
      inFamily(0, ({ roots }) => ({ roots: [{ ...roots[0], polynomial: parseExpression('a - x - x*exp(x)') }] })),
      'list',
    ],
    [
      'an entry of the Jacobian',
      predation,
      inStability(1, ({ jacobian }) => ({ jacobian: jacobian.with(0, jacobian[0].map(slightly)) })),
      'stability',
    ],
    [
      'an eigenvalue',
      predation,
      inStability(1, ({ factors }) => ({
        factors: factors.with(0, { ...factors[0], eigenvalue: slightly(factors[0].eigenvalue) }),
      })),
      'stability',
    ],
    [
      'a coefficient',
      epidemic,
      inStability(1, ({ factors: [first] }) => ({
        factors: [{ ...first, coefficients: first.coefficients.with(2, slightly(first.coefficients[2])) }],
      })),
      'stability',
    ],
    ['a condition of stability', predation, inStability(1, () => ({ conditions: conditions('m < K*a*e/(K + h)') })), 'stability'],
    ['a condition that was dropped', predation, inStability(1, () => ({ conditions: [] })), 'stability'],
    ['a verdict', epidemic, inStability(1, () => ({ verdict: 'saddle' })), 'stability'],
    [
      'R0',
      epidemic,
      ({ reproduction }) => ({ reproduction: { ...reproduction, value: slightly(reproduction.value) } }),
      'reproduction',
    ],
    ['a conservation law', closed, () => ({ conserved: [parseExpression('a*x + y')] }), 'conservation'],
  ])('catches %s', (_, analysis, plant, about) => {
    const { incomplete } = audited(analysis.model, { ...analysis, ...plant(analysis) });
    expect(incomplete).toContainEqual(expect.objectContaining({ kind: 'fault', about }));
  });

  it.each(["x' = r*x*(1 - x/K) - q*E*x", "S' = -b*S*I + g*I; I' = b*S*I - g*I", "I' = b*I*(N - I) - g*I"])(
    'leaves the threshold of %s alone, where the whole Jacobian is 0',
    (text) => expect(analysed(text).incomplete).toEqual([]),
  );

  it('withholds what is wrong, keeps the rest, and takes the blame', () => {
    const planted = { ...predation, ...inStability(1, () => ({ conditions: [] }))(predation) };
    const { equilibria, incomplete } = analysisData({ ...planted, ...audited(planted.model, planted) });
    expect(equilibria[1]).toMatchObject({ point: { x: 'K' }, stable: null, complete: false });
    expect(equilibria[0].verdict).toBe('saddle');
    expect(incomplete).toEqual([expect.stringMatching(/stability of E1 are withheld.* at .*K = \d.*fault in hurwitz/)]);
  });
});

describe('the test of a rewritten formula', () => {
  const isSame = (a, b) =>
    identityTest((name) => (name === 'D' ? parseExpression('m + mu + g + m') : undefined))(
      parseExpression(a),
      parseExpression(b),
    );

  it('passes identities, with names and under roots', () => {
    expect([isSame('D - m', 'mu + g + m'), isSame('sqrt(a - b)^3', '(a - b)*sqrt(a - b)')]).toEqual([true, true]);
  });

  it('fails a term too many, however small', () => {
    expect([isSame('D', 'mu + g + m'), isSame('(a + b)^6', '(a + b)^6 + a/10^6')]).toEqual([false, false]);
  });
});
