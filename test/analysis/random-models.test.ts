// The symbolic conditions against the certified numeric analysis, which shares neither elimination nor sign prover with them.
import { describe, expect, it } from 'vitest';
import { check } from '../../src/api/check.js';
import { evaluate } from '../../src/expression/evaluate.js';
import { toPlain } from '../../src/expression/plain.js';
import { analyze, readModel } from '../../src/index.js';
import { resolveSetting } from '../../src/model/setting.js';
import { numericEquilibria } from '../../src/stability/numeric/equilibria.js';
import { seededRandom } from '../../src/support/random.js';
import { existingPoints, holds, writtenOut } from './formulas.js';
import { RANDOM_MODELS } from './random-models.js';

const [FIRST, COUNT] = (process.env.HURWITZ_RANDOM_MODELS ?? '1:24').split(':').map(Number);

const seeds = (count) => Array.from({ length: count }, (_, k) => FIRST + k);
/** The other kinds take longer, and are many. */
const OF_ALL_KINDS = Object.keys(RANDOM_MODELS).flatMap((kind) => seeds(Math.ceil(COUNT / 12)).map((seed) => [kind, seed]));

function valuesFor(model, random) {
  const draw = (name) =>
    (model.real.has(name) && random() < 0.5 ? -1 : 1) * Number(Math.exp(3.5 * random() - 1.75).toPrecision(5));
  return Object.fromEntries(model.parameters.map((name) => [name, draw(name)]));
}

/** Whether the family has this point: its formulas give it, its equations change sign there, and its conditions hold. */
function hasPoint(family, values) {
  const at = (text, scope = values) => evaluate(writtenOut(text, family.where, [...scope.keys()]), scope);
  const crosses = ({ variable, polynomial }) => {
    const [below, above] = [-1, 1].map((side) =>
      at(polynomial, new Map([...values, [variable, at(variable) * (1 + side * 1e-5) + side * 1e-200]])),
    );
    return below * above <= 0 || Math.abs(at(polynomial)) < 1e-9;
  };
  return (
    Object.entries(family.point).every(
      ([state, formula]) =>
        Math.abs(at(formula) - values.get(state)) <= 1e-5 * Math.abs(values.get(state)) + (values.get(state) === 0 ? 0 : 1e-9),
    ) &&
    family.roots.every(crosses) &&
    family.exists.every((condition) => holds(condition, values, family.where))
  );
}

/** What `analyze` says of each family that has closed forms and a Jacobian, as claims under its conditions of existence. */
function asClaims({ equilibria, parameters }) {
  const isClosed = ({ point, stable, provided }) =>
    stable && provided.length === 0 && Object.entries(point).every(([state, formula]) => state !== formula);
  return equilibria.filter(isClosed).map(({ name, point, where, exists, stable, verdict }) => {
    const spelt = (text) => toPlain(writtenOut(text, { ...where, ...point }, parameters));
    const inequality = (text) =>
      text
        .split(/ ([<>]=?|!=) /)
        .map((part, k) => (k === 1 ? part : spelt(part)))
        .join(' ');
    const at = Object.fromEntries(Object.keys(point).map((state) => [state, spelt(state)]));
    const strictly =
      verdict === 'conditional' ? [{ 'stable-if': stable.map(inequality) }]
      : ['stable', 'saddle', 'unstable'].includes(verdict) ? [{ type: verdict }]
      : [];
    const claims = [{ equilibrium: at }, ...strictly.map((claim) => ({ at, ...claim }))].map((claim, k) => ({
      id: `${name}-${k}`,
      ...claim,
    }));
    return `assume: ${JSON.stringify(exists.map(inequality))}\nclaims: ${JSON.stringify(claims)}`;
  });
}

describe('random models of every kind', () => {
  it.each(OF_ALL_KINDS)('pass the audit, and have each equilibrium in one family (%s, seed %i)', (kind, seed) => {
    const random = seededRandom(seed);
    const text = RANDOM_MODELS[kind](random);
    const model = readModel(text);
    const { equilibria: families, incomplete } = analyze(model);
    expect(
      incomplete.filter((line) => line.includes('fault')),
      text,
    ).toEqual([]);
    for (let trial = 0; trial < 3 && incomplete.length === 0; trial++) {
      const set = valuesFor(model, random);
      for (const { point, stable, counts } of numericEquilibria(model, resolveSetting(model, { set })).equilibria) {
        const [values, context] = [new Map(Object.entries({ ...set, ...point })), `${text}\n${JSON.stringify([set, point])}`];
        // Doubles cannot evaluate the formulas at such extremes.
        if (Object.values(point).some((x) => x !== 0 && Math.abs(Math.log10(Math.abs(x))) > 4)) continue;
        const homes = families.filter((family) => hasPoint(family, values));
        expect(homes.length, context).toBe(1);
        const [{ stable: conditions, provided, where }] = homes;
        if (conditions && counts?.axis === 0 && provided.every((condition) => holds(condition, values, where)))
          expect(
            conditions.every((condition) => holds(condition, values, where)),
            context,
          ).toBe(stable);
      }
    }
  });

  it.each(OF_ALL_KINDS)('have nothing in their analysis that check refutes (%s, seed %i)', async (kind, seed) => {
    const text = RANDOM_MODELS[kind](seededRandom(seed));
    for (const claims of asClaims(analyze(text))) {
      const { claims: verdicts } = await check(`${text}\n${claims}`, { z3: false });
      expect(
        verdicts.filter(({ verdict, error }) => verdict === 'fails' || error),
        `${text}\n${claims}`,
      ).toEqual([]);
    }
  });
});

describe('conditions of random rational models', () => {
  it.each(seeds(COUNT))('agree with the numeric analysis (seed %i)', (seed) => {
    const random = seededRandom(seed);
    const text = RANDOM_MODELS.rational(random);
    const model = readModel(text);
    const { equilibria: families, incomplete } = analyze(model);
    expect(incomplete, text).toEqual([]);
    for (let trial = 0; trial < 8; trial++) {
      const set = valuesFor(model, random);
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
