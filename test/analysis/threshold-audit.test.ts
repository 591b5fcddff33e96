// Errors are planted in right theorems on thresholds, and the audit has to take each one away.
import { describe, expect, it } from 'vitest';
import { analyzeModel } from '../../src/analysis/analyze.js';
import { withThresholdsAudited } from '../../src/analysis/audit/threshold-checks.js';
import { multiply, negate, number } from '../../src/expression/build.js';
import { readModel } from '../../src/index.js';
import { resolveSetting } from '../../src/model/setting.js';

function analysed(text, parameter?) {
  const model = readModel(text);
  return analyzeModel(model, resolveSetting(model, {}), { withProofs: true, parameter });
}

const predation = analysed("x' = r*x*(1 - x/K) - a*x*y/(h + x)\ny' = e*a*x*y/(h + x) - m*y");
const cooperation = analysed("x' = r*x*(1 - x/K) - (a + c*y)*x*y\ny' = (a + c*y)*x*y - m*y");
const harvest = analysed("x' = r*x*(1 - x/K) - h", 'h');

const slightly = (formula) => multiply(number(1.05), formula);
const turned = (condition) => ({ ...condition, left: condition.right, right: condition.left });
const moved = ({ critical }) => ({ critical: slightly(critical) });

describe('the audit of thresholds', () => {
  it.each([
    ['a wrong direction', predation, 'transcritical', () => ({ direction: 'backward' })],
    ['a wrong condition', cooperation, 'transcritical', ({ backward }) => ({ backward: turned(backward) })],
    ['a wrong side', predation, 'transcritical', ({ unstable }) => ({ unstable: turned(unstable) })],
    ['a wrong a', predation, 'transcritical', ({ steps }) => ({ steps: { ...steps, a: { value: slightly(steps.a.value) } } })],
    ['a wrong b', predation, 'transcritical', ({ steps }) => ({ steps: { ...steps, b: { value: negate(steps.b.value) } } })],
    ['a wrong invasion', predation, 'transcritical', moved],
    ['a wrong Hopf point', predation, 'hopf', moved],
    ['a wrong frequency', predation, 'hopf', ({ frequencySquared }) => ({ frequencySquared: slightly(frequencySquared) })],
    ['a wrong fold', harvest, 'saddle-node', moved],
    ['a wrong double root', harvest, 'saddle-node', ({ root }) => ({ root: slightly(root) })],
  ])('withholds %s', (_, analysis, kind, change) => {
    expect(analysis.incomplete).toEqual([]);
    const theorem = analysis.thresholds.theorems.find((each) => each.kind === kind);
    const planted = { ...analysis, thresholds: { theorems: [{ ...theorem, ...change(theorem) }] } };
    const { thresholds, incomplete } = withThresholdsAudited(analysis.model, planted);
    expect(thresholds.theorems).toEqual([]);
    expect(incomplete).toMatchObject([{ kind: 'fault', about: 'threshold', family: theorem.at }]);
  });
});
