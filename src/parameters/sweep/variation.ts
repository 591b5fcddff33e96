import { rowReduce } from '../../algebra/matrix.js';
import type { Rational } from '../../algebra/rational.js';
import { requireAutonomous } from '../../equilibria/autonomous.js';
import { specialiser } from '../../equilibria/numeric/problem.js';
import { conservationLaws } from '../../equilibria/symbolic/linear-laws.js';
import { SymbolicSystem } from '../../equilibria/symbolic/system.js';
import { ZERO, isZero, multiply, number, substitute, subtract, sum, symbol } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import { type Model, type Setting, type Value, rightHandSides } from '../../model/model.js';
import { parseExpression } from '../../model/parse.js';
import { type Overrides, type SettingOptions, findName, requireValues, resolveSetting } from '../../model/setting.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import { InputError, type Warning } from '../../support/errors.js';
import { WORK } from '../../support/tuning.js';
import { type Varied, initialName } from './axes.js';

/** A scenario in which some values vary. Values that are given as formulas in those vary with them. */
export interface Variation {
  readonly model: Model;
  readonly names: readonly string[];
  /** At the first and the last of the varied values. */
  readonly settings: readonly Setting[];
  /** The values that do not vary. */
  readonly fixed: ReadonlyMap<string, Value>;
  /** Those of them that are not rational, which `specialise` leaves as names. */
  readonly inexact: ReadonlyMap<string, number>;
  readonly warnings: readonly Warning[];
  /** A parameter, or a state's initial value, in varied and fixed names. */
  formulaFor(name: string): Expression;
  specialise(expression: Expression): Expression;
}

/** A conserved quantity, and the level at which the initial values put it. */
export interface Level {
  readonly quantity: Expression;
  readonly level: Expression;
}

export const plainLevel = ({ quantity, level }: Level) => ({ quantity: toPlain(quantity), level: toPlain(level) });

/** The equations whose equilibria are sought. Each level has turned an eigenvalue 0 into -1. */
export interface Dynamics {
  /** In the states, and in varied and fixed names. */
  readonly general: readonly Expression[];
  /** With the rational values put in. Its parameters are the varied names, and then the inexact ones. */
  readonly model: Model;
  readonly levels: readonly Level[];
}

const entriesOf = (overrides: Overrides = {}): [string, number | string][] =>
  overrides instanceof Map ? [...overrides] : Object.entries(overrides);

function givenFormulas(model: Model, options: SettingOptions): Map<string, Expression> {
  const { parameters, initial } = model.scenarios.get(options.scenario ?? 'default')!;
  const names = [...new Set([...model.parameters, ...parameters.keys()])];
  const formulas = new Map([...model.definitions.map(({ name, value }) => [name, value] as const), ...parameters, ...initial]);
  for (const [typed, value] of [...entriesOf(options.set), ...entriesOf(options.initial)]) {
    const all = [...names, ...model.states];
    const name = findName(typed, all) ?? all.find((each) => each.toLowerCase() === typed.toLowerCase())!;
    formulas.set(name, typeof value === 'string' ? parseExpression(value, { model, names }) : number(value));
  }
  return formulas;
}

/** `ends` holds the first and the last value of each of `varied`. */
export function vary(
  model: Model,
  options: SettingOptions,
  varied: readonly Varied[],
  ends: readonly (readonly Rational[])[],
): Variation {
  const names = varied.map(({ name }) => name);
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice) throw new InputError(`${twice} is varied twice`, { cure: 'Give each name one range or list.' });
  const settings = [0, 1].map((end) => {
    const [set, initial] = [new Map(entriesOf(options.set)), new Map(entriesOf(options.initial))];
    varied.forEach(({ name, state }, i) => (state ? initial : set).set(state ?? name, ends[i][end].toString()));
    const setting = resolveSetting(model, { ...options, set, initial });
    requireValues(model, setting);
    return setting;
  });
  const given = givenFormulas(model, options);
  const fixed = new Map<string, Value>([['pi', { number: Math.PI }], ...settings[0].parameters]);
  for (const [state, value] of settings[0].initial) fixed.set(initialName(state), value);
  for (const name of names) fixed.delete(name);
  const known = new Map([[model.time, ZERO]]);
  const formulaFor = (name: string): Expression => {
    const own = model.states.includes(name) ? initialName(name) : name;
    if (!known.has(name)) {
      const formula = names.includes(own) ? undefined : given.get(name);
      const written = formula && substitute(formula, new Map([...symbolsOf(formula)].map((used) => [used, formulaFor(used)])));
      known.set(name, written && (!fixed.has(own) || names.some((each) => symbolsOf(written).has(each))) ? written : symbol(own));
    }
    return known.get(name)!;
  };
  return {
    model,
    names,
    settings,
    fixed,
    inexact: new Map([...fixed].flatMap(([name, value]) => (value.exact ? [] : [[name, value.number]]))),
    warnings: [...new Map(settings.flatMap(({ warnings }) => warnings).map((warning) => [warning.message, warning])).values()],
    formulaFor,
    specialise: specialiser({ ...model, definitions: [] }, { ...settings[0], parameters: fixed }),
  };
}

/** Linear conservation laws, each with a state of its own that has the weight 1. Large states are preferred: they stay positive. */
function pinnedLaws({ model, settings: [{ initial }] }: Variation): { pin: number; weights: Expression[] }[] {
  const laws = unlessLimited(() => {
    const system = new SymbolicSystem(model, new Budget(WORK.parameters.laws));
    const size = (j: number): number => initial.get(model.states[j])?.number ?? 0;
    const order = [...model.states.keys()].sort((i, j) => size(j) - size(i));
    const { rows, pivots } = rowReduce(conservationLaws(system).map((law) => order.map((j) => law[j])));
    return rows.map((row, k) => ({
      pin: order[pivots[k]],
      weights: order.map((_, j) => system.ring.expression(row[order.indexOf(j)])),
    }));
  });
  return (laws ?? []).filter(({ weights }) => weights.every((weight, j) => isZero(weight) || initial.has(model.states[j])));
}

/**
 * With a conserved quantity no equilibrium is isolated. Pulling one state towards the level of the initial values
 * changes nothing on that level, and leaves no equilibrium off it.
 */
export function dynamicsOf(variation: Variation): Dynamics {
  const { model, names, formulaFor, specialise } = variation;
  requireAutonomous(model);
  const formulas = new Map(model.parameters.map((name) => [name, formulaFor(name)]));
  const general = rightHandSides(model).map((rate) => substitute(rate, formulas));
  const levels = pinnedLaws(variation).map(({ pin, weights }) => {
    const total = (part: (state: string) => Expression): Expression =>
      sum(weights.map((weight, j) => multiply(substitute(weight, formulas), part(model.states[j]))));
    const [quantity, level] = [total(symbol), specialise(total(formulaFor))];
    general[pin] = subtract(general[pin], subtract(quantity, level));
    return { quantity, level };
  });
  const equations = general.map(specialise);
  const used = symbolsOf(equations);
  const parameters = [...names, ...[...variation.inexact.keys()].filter((name) => used.has(name))];
  return { general, levels, model: { ...model, equations, parameters, definitions: [] } };
}

/** The setting of a `Dynamics`' model at these varied values. */
export function settingAt({ names, inexact, settings: [setting] }: Variation, values: readonly Rational[]): Setting {
  const parameters = new Map<string, Value>([...inexact].map(([name, value]) => [name, { number: value }]));
  names.forEach((name, i) => parameters.set(name, { number: values[i].toNumber(), exact: values[i] }));
  return { ...setting, parameters };
}

/** The varied names that these formulas do not mention. */
export const idleNames = ({ names }: Variation, formulas: readonly Expression[]): string[] =>
  names.filter((name) => !symbolsOf(formulas).has(name));
