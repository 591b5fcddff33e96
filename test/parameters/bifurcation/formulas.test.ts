import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/expression/evaluate.js';
import { rightHandSides } from '../../../src/model/model.js';
import { parseExpression } from '../../../src/model/parse.js';
import { readModel } from '../../../src/model/read.js';
import { ThresholdAudit } from '../../../src/parameters/bifurcation/audit.js';
import { Flow } from '../../../src/parameters/bifurcation/flow.js';
import { near, run, specOf } from './run.js';

const at = (formula, values) => evaluate(parseExpression(formula), new Map(Object.entries(values)));

describe('the formula of a threshold', () => {
  it('does not rely on a state that is 0 by accident', () => {
    // The trace vanishes at v = -sqrt(1 - eps*b), where w = 0 for the given values.
    const rest = 'real: [v, w, I]\nparameters: {a: 0.8, b: 0.6, eps: 0.6, I: 0}';
    const { events, warnings } = run("v' = v - v^3/3 - w + I; w' = eps*(v + a - b*w)", 'I=-2:1', rest);
    expect([events.map(({ formula }) => at(formula, { a: 0.8, b: 0.6, eps: 0.61 })), warnings]).toEqual([[near(0.6342336)], []]);
  });

  it('does not rely on a parameter that is 0', () => {
    const { events } = run("x' = m - a + b*x - x^2", 'm=0:3', 'real: [x]\nparameters: {a: 1, b: 0, m: 1}');
    expect(at(events[0].formula, { a: 2, b: 2 })).toBe(1);
  });

  it('tells two close folds apart', () => {
    // With u = x - 1 they are at u = ±sqrt(eps/3), m = 1 - 2*eps*u/3.
    const { events } = run("x' = m - 1 + eps*(x - 1) - (x - 1)^3", 'm=0.9:1.1', 'parameters: {m: 1, eps: 1e-6}');
    expect(events.map(({ point, formula }) => [point.x > 1, at(formula, { eps: 0.03 })])).toEqual([
      [true, near(0.998)],
      [false, near(1.002)],
    ]);
  });

  it('is left out where the event exists only at the given values', () => {
    const { events, warnings } = run("x' = e + m*x - k*x - x^2", 'm=0.5:3', 'parameters: {e: 0, k: 1.5, m: 1}');
    expect([events.map(({ value, formula }) => [value, formula]), warnings]).toEqual([[[near(1.5), undefined]], []]);
  });
});

describe('the audit of a threshold', () => {
  const PREY = "x' = x*(1 - x/p) - x*y/(a + x); y' = x*y/(a + x) - y/b";

  // At a = 1 and b = 2, each wrong formula has the right value.
  it.each([
    ['fold', "x' = a*x*(1 - x/b) - p", [1, 0.5], [], 'a*b/4', ['a/2', 'a*b/4 + (a - 1)^2/100']],
    ['transcritical', PREY, [1, 0, 1], [1], 'a/(b - 1)', ['a', 'a*(b - 1)']],
    ['hopf', PREY, [1, 4 / 3, 3], [], 'a*(b + 1)/(b - 1)', ['a*(b + 1)', '(a + b)/(b - 1)']],
    ['transcritical', "x' = (x - b)*(a*p - x)", [2, 2], [], 'b/a', ['a*b', '2']],
    ['pitchfork', "x' = (a*p - b)*(x - b) - (x - b)^3", [2, 2], [], 'b/a', ['b']],
  ])('catches planted errors at a %s point of %s', (type, equations, place, held, right, wrong) => {
    const model = readModel(specOf(equations));
    const flow = new Flow({ ...model, equations: rightHandSides(model), parameters: ['p', 'a', 'b'] }, [1, 2]);
    const audit = new ThresholdAudit(flow, { type, frequency: 6 ** -0.5 }, place, held);
    expect([right, ...wrong].map((formula) => audit.verdictOn(parseExpression(formula)))).toEqual([
      'agrees',
      ...wrong.map(() => 'disagrees'),
    ]);
  });
});
