import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/expression/evaluate.js';
import { jacobian, readModel, scale } from '../../src/index.js';
import { parseExpression } from '../../src/model/parse.js';
import { corpus, spec } from '../corpus.js';

const at = (text, values) => evaluate(parseExpression(text, { names: ['e'] }), new Map(Object.entries(values)));

/** Maps a point through the substitutions, and compares the two sets of rates by the chain rule. */
function expectSameDynamics(text) {
  const [old, result] = [jacobian(text), scale(text)];
  const [model, scaled] = [readModel(result.equations), jacobian(result.equations)];
  const parameters = Object.fromEntries(old.parameters.map((name, k) => [name, 0.6 + 0.13 * k]));
  const point = Object.fromEntries(model.states.map((name, k) => [name, 0.3 + 0.2 * k]));
  const groups = Object.fromEntries(Object.entries(result.parameters).map(([name, value]) => [name, at(value, parameters)]));
  const states = Object.fromEntries(old.states.map((name) => [name, at(result.states[name], { ...parameters, ...point })]));
  const timeUnit = at(result.time, { ...parameters, [model.time]: 1 });
  old.states.forEach((name, i) => {
    const unit = states[name] / point[model.states[i]];
    expect((at(scaled.rhs[i], { ...groups, ...point }) * unit) / timeUnit).toBeCloseTo(
      at(old.rhs[i], { ...parameters, ...states }),
      9,
    );
  });
}

describe('scale', () => {
  it.each(corpus)('keeps the dynamics of $name', ({ text }) => expectSameDynamics(text));

  // Buckingham's theorem: parameters minus independent units.
  it.each([
    [spec('fear-cooperation-dimensional').text, 7],
    [spec('rosenzweig-macarthur').text, 3],
    [spec('lotka-volterra').text, 1],
    ["x' = r*x*(1 - x/K)", 0],
    ["x' = a*x^n/(K + x^n) - b*x", 2],
    ["x' = r*x*log(K/x) - h*sqrt(x)", 1],
    ["x' = a - b*x^2", 0],
  ])('reaches the fewest parameters (%#)', (text, count) => {
    expect(Object.keys(scale(text).parameters)).toHaveLength(count);
    expectSameDynamics(text);
  });

  it('takes no unit whose sign is unknown', () => {
    expect(scale("equations: x' = r*x\nreal: [r]").parameters).toEqual({ r: 'r' });
  });
});
