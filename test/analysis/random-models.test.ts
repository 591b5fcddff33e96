// The symbolic conditions against the certified numeric analysis, which shares neither elimination nor sign prover with them.
import { describe, expect, it } from 'vitest';
import { analyze, readModel } from '../../src/index.js';
import { resolveSetting } from '../../src/model/setting.js';
import { numericEquilibria } from '../../src/stability/numeric/equilibria.js';
import { seededRandom } from '../../src/support/random.js';
import { existingPoints, holds } from './formulas.js';

const [FIRST, COUNT] = (process.env.HURWITZ_RANDOM_MODELS ?? '1:24').split(':').map(Number);

/** Each # becomes a parameter. */
const OWN = ['#*X*(1 - X/#)', '# - #*X', '-#*X', '-#*X - X^2', 'X*(1 - X)*(X - #)', '#*X', 'X*(# - X) - #'];
const MUTUAL = ['#*X*Y', '#*X*Y', 'X*Y/(# + X)', '#*X*Y/(1 + Y)', '#*Y', 'X*Y^2', '#*X^2*Y/(1 + X^2)', '#*X*Y/(X + Y)'];

function randomModel(random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const states = ['x', 'y', 'z'].slice(0, random() < 0.7 ? 2 : 3);
  let count = 0;
  const parameter = () => (count > 1 && random() < 0.2 ? `p${1 + Math.floor(random() * count)}` : `p${++count}`);
  const lines = states.map((state) => {
    const partners = states.filter((other) => other !== state && (states.length === 2 || random() < 0.6));
    const terms = partners.map(
      (other) => `${pick([' + ', ' - '])}${pick(MUTUAL.slice(0, states.length === 2 ? 8 : 5)).replaceAll('Y', other)}`,
    );
    return `  ${state}' = ${[pick(OWN), ...terms].join('').replaceAll('X', state).replaceAll('#', parameter)}`;
  });
  return `equations: |\n${lines.join('\n')}\nreal: [${random() < 0.15 ? pick([...states, 'p1']) : ''}]`;
}

describe('conditions of random models', () => {
  it.each(Array.from({ length: COUNT }, (_, k) => FIRST + k))('agree with the numeric analysis (seed %i)', (seed) => {
    const random = seededRandom(seed);
    const text = randomModel(random);
    const model = readModel(text);
    const { equilibria: families, incomplete } = analyze(model);
    expect(incomplete, text).toEqual([]);
    for (let trial = 0; trial < 8; trial++) {
      const draw = (name) =>
        (model.real.has(name) && random() < 0.5 ? -1 : 1) * Number(Math.exp(3.5 * random() - 1.75).toPrecision(5));
      const set = Object.fromEntries(model.parameters.map((name) => [name, draw(name)]));
      const numeric = numericEquilibria(model, resolveSetting(model, { set }));
      if (numeric.continua.length > 0) continue;
      const said = families.flatMap((family) => existingPoints(family, set).map((values) => ({ family, values })));
      const context = `${text}\n${JSON.stringify(set)}`;
      expect(said.length, context).toBe(numeric.equilibria.length);
      for (const { point, stable, type } of numeric.equilibria) {
        const found = said.find(({ values }) =>
          model.states.every((state) => Math.abs(values.get(state) - point[state]) <= 1e-4 * (1e-3 + Math.abs(point[state]))),
        );
        expect(found, context).toBeDefined();
        const { family, values } = found;
        expect(
          family.stable.every((condition) => holds(condition, values, family.where)),
          `${context} ${family.name}`,
        ).toBe(stable === true);
        if (family.verdict === 'saddle') expect(type, context).toBe('saddle');
        if (family.verdict === 'unstable') expect(stable, context).toBe(false);
      }
    }
  });
});
