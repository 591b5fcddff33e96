import { describe, expect, it } from 'vitest';
import { readModel } from '../../../src/model/read.js';
import { resolveSetting } from '../../../src/model/setting.js';
import { numericEquilibria } from '../../../src/stability/numeric/equilibria.js';
import { corpus } from '../../corpus.js';
import { expectEquilibria } from './helpers.js';

const cases = corpus.flatMap(({ name, text, answers }) =>
  Object.entries(answers.scenarios ?? {}).map(([scenario, { equilibria }]) => ({ name, scenario, text, equilibria })),
);

describe.each(['auto', 'search'])('the bundled models, by the method %s', (method) => {
  it.each(cases)('$name, $scenario', ({ text, scenario, equilibria }) => {
    const model = readModel(text);
    const result = numericEquilibria(model, resolveSetting(model, { scenario }), { method });
    expect(result.certified).toBe(method === 'auto');
    expect(result.continua.length > 0).toBe(equilibria === null);
    expectEquilibria(result.equilibria, equilibria ?? []);
  });
});
