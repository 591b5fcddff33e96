// What the readers of other programs' files share: putting a model together, and deciding the signs of its symbols.
import { substitute, symbol } from '../expression/build.js';
import { evaluate } from '../expression/evaluate.js';
import { type Expression, nodesOf, symbolsOf } from '../expression/tree.js';
import { InputError, type Place, type Warning } from '../support/errors.js';
import { listNames } from '../support/nearest.js';
import { seededRandom } from '../support/random.js';
import { WORK } from '../support/tuning.js';
import { LIMITS, SizeGuard, tooManyStates } from './limits.js';
import { type Model, type Scenario, type Setting, rightHandSides } from './model.js';
import { withPlainRoots } from './odd-roots.js';
import { inDependencyOrder, varyingNames } from './order.js';
import { resolveSetting } from './setting.js';
import { plainName } from './typed/alphabet.js';

/** A model as a file gives it, with its formulas in any order. */
export interface Import extends Pick<Model, 'file' | 'title' | 'time' | 'scenarios' | 'ignoresCase' | 'every'> {
  readonly rates: ReadonlyMap<string, Expression>;
  readonly definitions: ReadonlyMap<string, Expression>;
  /** States that are amounts of something, and so stay non-negative whatever their equations say. */
  readonly amounts?: ReadonlySet<string>;
  readonly placeOf: (name: string) => Place | undefined;
  readonly warnings: readonly Warning[];
}

const SAMPLES = 40;

/**
 * Of the states that start non-negative, those whose rate was never negative where they are zero, at random values of
 * the others. A membrane potential that starts at 0 is thus free to be negative, and a population is not.
 */
function stayingNonNegative(
  model: Model,
  setting: Setting,
  starting: ReadonlySet<string>,
  amounts: ReadonlySet<string>,
): Set<string> {
  const kept = new Set(starting);
  const pending = new Set([...starting].filter((state) => !amounts.has(state)));
  if (pending.size === 0) return kept;
  const rates = new Map(rightHandSides(model).map((rate, i) => [model.states[i], rate]));
  const values = new Map([...setting.parameters].map(([name, { number }]) => [name, number]));
  const dependents = new Map(model.states.map((state) => [state, new Set<string>()]));
  const random = seededRandom(1);
  const samples = Math.max(4, Math.min(SAMPLES, Math.floor(20_000 / pending.size)));
  let work = 0;
  const leaves = (state: string): boolean => {
    if (work > WORK.reading.signs) return true;
    const rate = rates.get(state) as Expression;
    work += samples * nodesOf([rate]).size;
    const others = [...symbolsOf(rate)].filter((name) => rates.has(name));
    for (const other of others) dependents.get(other)?.add(state);
    return (
      work > WORK.reading.signs ||
      Array.from({ length: samples }).some(() => {
        for (const other of others) values.set(other, (kept.has(other) || random() < 0.5 ? 1 : -1) * 10 ** (5 * random() - 3));
        return evaluate(rate, values.set(state, 0).set(model.time, 100 * random())) < 0;
      })
    );
  };
  // A set's iteration reaches what is added on the way.
  for (const state of pending) {
    pending.delete(state);
    if (!leaves(state)) continue;
    kept.delete(state);
    for (const dependent of dependents.get(state) ?? []) if (kept.has(dependent)) pending.add(dependent);
  }
  return kept;
}

function describeSigns(names: readonly string[], real: ReadonlySet<string>, plural: string, sign: string): string[] {
  const [free, signed] = [names.filter((name) => real.has(name)), names.filter((name) => !real.has(name))];
  if (names.length === 0) return [];
  if (free.length === 0) return [`all ${plural} are ${sign}`];
  if (signed.length === 0) return [`all ${plural} may take either sign`];
  return [
    free.length <= signed.length ?
      `the ${plural} are ${sign} except ${listNames(free)}`
    : `of the ${plural} only ${listNames(signed)} must be ${sign}`,
  ];
}

function withSigns(model: Model, amounts: ReadonlySet<string>): Model {
  const settings = [...model.scenarios.keys()].map((scenario) => resolveSetting(model, { scenario }));
  const starting = model.states.filter((name) =>
    settings.every(({ initial }) => (initial.get(name)?.number ?? (amounts.has(name) ? 0 : -1)) >= 0),
  );
  const nonNegative = stayingNonNegative(model, settings[0], new Set(starting), amounts);
  const real = new Set([
    ...model.states.filter((name) => !nonNegative.has(name)),
    ...model.parameters.filter((name) => !settings.every(({ parameters }) => (parameters.get(name)?.number ?? 0) > 0)),
  ]);
  const assumed = [
    ...describeSigns(model.states, real, 'states', 'non-negative'),
    ...describeSigns(model.parameters, real, 'parameters', 'positive'),
  ];
  const note = assumed.length > 0 ? [{ message: `assumed from the file's values: ${assumed.join('; ')}` }] : [];
  return { ...model, real, warnings: [...model.warnings, ...note] };
}

/** `k_1` and `k1` are one name in print and in a spec. Where a file has both, the first becomes `k_1_`. */
function withDistinctNames(given: Import): Import {
  const { rates, definitions, scenarios, amounts = [], placeOf } = given;
  const valued = [...scenarios.values()].flatMap(({ parameters }) => [...parameters.keys()]);
  const names = new Set([...rates.keys(), ...definitions.keys(), ...valued]);
  const taken = new Set([...names].filter((name) => plainName(name) === name));
  const renamed = new Map<string, string>();
  for (const name of names) {
    const added = plainName(name) === name ? 0 : freshName(plainName(name), taken).length - plainName(name).length;
    if (added > 0) renamed.set(name, name + '_'.repeat(added));
  }
  if (renamed.size === 0) return given;
  const symbols = new Map([...renamed].map(([name, to]) => [name, symbol(to)]));
  const originals = new Map([...renamed].map(([name, to]) => [to, name]));
  const rename = (formulas: ReadonlyMap<string, Expression>): Map<string, Expression> =>
    new Map([...formulas].map(([name, formula]) => [renamed.get(name) ?? name, substitute(formula, symbols)]));
  const changes = listNames([...renamed].map(([name, to]) => `${name} is called ${to}`));
  return {
    ...given,
    rates: rename(rates),
    definitions: rename(definitions),
    scenarios: new Map(
      [...scenarios].map(([name, each]) => [
        name,
        { ...each, parameters: rename(each.parameters), initial: rename(each.initial) },
      ]),
    ),
    amounts: new Set([...amounts].map((name) => renamed.get(name) ?? name)),
    placeOf: (name) => placeOf(originals.get(name) ?? name),
    warnings: [...given.warnings, { message: `to keep apart names that would be printed alike, ${changes}` }],
  };
}

export function importedModel(given: Import): Model {
  const { rates, definitions, amounts = new Set<string>(), placeOf, ...rest } = withDistinctNames(given);
  const states = [...rates.keys()];
  if (states.length > LIMITS.states) throw tooManyStates(placeOf(states[LIMITS.states]));
  const refuseCircle = (circle: string[]): never => {
    throw new InputError(`${circle[0]} is defined in terms of itself: ${circle.join(' -> ')}`, {
      place: placeOf(circle[0]),
      cure: 'Algebraic equations are not supported.',
    });
  };
  const ordered = inDependencyOrder(definitions, refuseCircle);
  const guard = new SizeGuard();
  for (const [name, value] of ordered) guard.check(value, () => placeOf(name), name);
  const { parameters: values, initial } = rest.scenarios.get('default') as Scenario;
  for (const [name, formula] of [...rates, ...values, ...initial]) guard.check(formula, () => placeOf(name));
  inDependencyOrder(new Map([...ordered, ...values, ...initial]), refuseCircle);
  const free = symbolsOf([...rates.values(), ...ordered.values()]);
  const model: Model = {
    ...rest,
    states,
    parameters: [...free].filter((name) => name !== rest.time && !rates.has(name) && !ordered.has(name)),
    equations: [...rates.values()],
    definitions: [...ordered].map(([name, value]) => ({ name, value })),
    real: new Set(),
    assume: [],
    claims: [],
  };
  try {
    // The signs of the parameters are only guessed from their values, so a root of those alone allows for either.
    const varying = varyingNames(states, ordered);
    return withPlainRoots(withSigns(model, amounts), (radicand) => ![...symbolsOf(radicand)].some((name) => varying.has(name)));
  } catch (error) {
    if (!(error instanceof InputError) || error.place) throw error;
    const name = /^the value of (\w+)/.exec(error.message)?.[1] ?? '';
    throw new InputError(error.message, { place: placeOf(name) ?? { file: rest.file, line: 1 }, cure: error.cure });
  }
}

/** `wanted`, or with underscores added until no other name is like it. It is then taken too. */
export function freshName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  while (taken.has(name)) name += '_';
  taken.add(name);
  return name;
}
