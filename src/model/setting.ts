import { number } from '../expression/build.js';
import { meets } from '../expression/evaluate.js';
import { inequalityToPlain, toPlain } from '../expression/plain.js';
import { type Expression, nodesOf, symbolsOf } from '../expression/tree.js';
import { InputError, type Warning } from '../support/errors.js';
import { listNames, suggestName } from '../support/nearest.js';
import { type Model, type Setting, type Value, rightHandSides } from './model.js';
import { inDependencyOrder } from './order.js';
import { parseExpression, parseName } from './parse.js';
import { valueOf } from './value.js';

/** Values by name: numbers, or text such as `8/3`. */
export type Overrides = Readonly<Record<string, number | string>> | ReadonlyMap<string, number | string>;

/** Which values of a model to work with. */
export interface SettingOptions {
  /** The name of one of the model's scenarios. */
  readonly scenario?: string;
  /** Parameter values that replace the scenario's. */
  readonly set?: Overrides;
  /** Initial values that replace the scenario's. */
  readonly initial?: Overrides;
  /** The end time. */
  readonly until?: number | string;
}

/** The model's own name for what a user typed: `β` finds `beta`, and an imported `k_1` finds itself. */
export function findName(typed: string, names: readonly string[]): string | undefined {
  if (names.includes(typed.trim())) return typed.trim();
  // An imported k_1 is called k_1_ where the file has a k1 too.
  if (/_\d/.test(typed) && names.includes(`${typed.trim()}_`)) return `${typed.trim()}_`;
  try {
    const name = parseName(typed);
    return names.includes(name) ? name : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function formulaOf(model: Model, what: string, value: number | string, valued: readonly string[]): Expression {
  if (typeof value !== 'string') {
    if (!Number.isFinite(value)) throw new InputError(`${what} must be a finite number, not ${value}`);
    return number(value);
  }
  try {
    const formula = parseExpression(value, { model, names: valued });
    const known = [...valued, ...model.states, ...model.definitions.map(({ name }) => name), 'pi'];
    const unknown = [...symbolsOf(formula)].find((name) => !known.includes(name));
    if (unknown === undefined) return formula;
    throw new InputError(`${unknown} is neither a number nor a parameter`, { cure: suggestName(unknown, valued, 'parameters') });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`cannot read "${value}" as ${what}: ${error.message}`, { cure: error.cure });
  }
}

function wrongName(model: Model, typed: string, names: readonly string[], kind: 'parameter' | 'state'): InputError {
  const cure =
    kind === 'parameter' && findName(typed, model.states) ? `It is a state: give its initial value with --initial ${typed}=VALUE.`
    : kind === 'state' && findName(typed, model.parameters) ? `It is a parameter: give its value with --set ${typed}=VALUE.`
    : (
      findName(
        typed,
        model.definitions.map(({ name }) => name),
      )
    ) ?
      'The equations define it, so change it there.'
    : suggestName(typed, names, `${kind}s`);
  return new InputError(`the model has no ${kind} ${typed}`, { cure });
}

/** Whether the equations use pi as they might use a rate of that name: outside of every angle. XPPAUT reserves the name. */
export function mayPiBeParameter(model: Model): boolean {
  if (!model.parameters.includes('pi') || model.ignoresCase) return false;
  const isAngle = (node: Expression): boolean => node.kind === 'call' && ['sin', 'cos', 'tan'].includes(node.name);
  return !symbolsOf([...nodesOf(rightHandSides(model))].filter(isAngle)).has('pi');
}

function warningsOn(model: Model, values: ReadonlyMap<string, Value>): Warning[] {
  const warnings: Warning[] = [];
  const negative = [...model.parameters, ...model.states].filter(
    (name) => !model.real.has(name) && (values.get(name)?.number ?? 0) < 0,
  );
  if (negative.length > 0) {
    const [verb, them] = negative.length > 1 ? ['are', 'them'] : ['is', 'it'];
    warnings.push({
      message: `${listNames(negative)} ${verb} negative, but general results assume otherwise; list ${them} under \`real\``,
    });
  }
  const states = new Set(model.states);
  for (const inequality of model.assume) {
    if ([...symbolsOf([inequality.left, inequality.right])].some((name) => states.has(name))) continue;
    const [left, right] = [valueOf(inequality.left, values), valueOf(inequality.right, values)];
    const gap = left.exact && right.exact ? left.exact.compare(right.exact) : left.number - right.number;
    if (Number.isNaN(gap) || meets(inequality.relation, gap)) continue;
    warnings.push({ message: `these values break the assumption ${inequalityToPlain(inequality)}` });
  }
  return warnings;
}

/** Works a scenario out to numbers. Values may be missing; `requireValues` insists on them. */
export function resolveSetting(model: Model, options: SettingOptions = {}): Setting {
  const scenario = options.scenario ?? 'default';
  const chosen = model.scenarios.get(scenario);
  if (!chosen) {
    throw new InputError(`the model has no scenario ${scenario}`, {
      cure: suggestName(scenario, model.scenarios.keys(), 'scenarios'),
    });
  }
  const valued = [...new Set([...model.parameters, ...chosen.parameters.keys()])];
  const given = new Map([...chosen.parameters, ...chosen.initial]);
  for (const [overrides, names, kind] of [
    [options.set, valued, 'parameter'],
    [options.initial, model.states, 'state'],
  ] as const) {
    for (const [typed, value] of overrides instanceof Map ? overrides : Object.entries(overrides ?? {})) {
      const alike = model.ignoresCase ? names.find((name) => name.toLowerCase() === typed.toLowerCase()) : undefined;
      const name = alike ?? findName(typed, names);
      if (name === undefined) throw wrongName(model, typed, names, kind);
      given.set(name, formulaOf(model, `the value of ${name}`, value, valued));
    }
  }

  const formulas = new Map([...model.definitions.map(({ name, value }) => [name, value] as const), ...given]);
  const values = new Map<string, Value>([[model.time, valueOf(number(0), new Map())]]);
  if (!formulas.has('pi') && !model.states.includes('pi')) values.set('pi', { number: Math.PI });
  const ordered = inDependencyOrder(formulas, (circle) => {
    throw new InputError(`the values depend on each other in a circle: ${circle.join(' -> ')}`, {
      cure: 'Give one of them a number.',
    });
  });
  for (const [name, formula] of ordered) {
    if (![...symbolsOf(formula)].every((used) => values.has(used))) continue;
    const value = valueOf(formula, values);
    if (given.has(name) && !Number.isFinite(value.number)) {
      throw new InputError(`the value of ${name}, ${toPlain(formula).slice(0, 80)}, is not a finite real number`);
    }
    values.set(name, value);
  }

  const end = options.until === undefined ? chosen.until : formulaOf(model, 'the end time', options.until, valued);
  const until = end && [...symbolsOf(end)].every((used) => values.has(used)) ? valueOf(end, values).number : undefined;
  if (until !== undefined && !(until >= 0 && until < Infinity)) {
    throw new InputError(`the end time must be a finite number and not negative, but it is ${until}`, {
      cure: 'Time runs from 0.',
    });
  }
  const pick = (names: readonly string[]): Map<string, Value> =>
    new Map(names.flatMap((name) => (values.has(name) ? [[name, values.get(name) as Value]] : [])));
  const warnings = warningsOn(model, values);
  if (!formulas.has('pi') && model.parameters.every((name) => values.has(name)) && mayPiBeParameter(model))
    warnings.push({ message: 'pi has been given no value, so it is 3.14159; if it is a parameter, give it one like any other' });
  return { scenario, parameters: pick(valued), initial: pick(model.states), until, warnings };
}

/** Throws unless every parameter has a value, and also every state and the end time where `needs` asks for them. */
export function requireValues(model: Model, setting: Setting, needs: { initial?: boolean; until?: boolean } = {}): void {
  const parameters = model.parameters.filter((name) => !setting.parameters.has(name));
  if (parameters.length > 0) {
    throw new InputError(`no value for the parameter${parameters.length > 1 ? 's' : ''} ${listNames(parameters)}`, {
      cure: `Give values under \`parameters\` in the spec, or add --set ${parameters[0]}=VALUE.`,
    });
  }
  const states = needs.initial ? model.states.filter((name) => !setting.initial.has(name)) : [];
  if (states.length > 0) {
    throw new InputError(`no initial value for ${listNames(states)}`, {
      cure: `Give values under \`initial\` in the spec, or add --initial ${states[0]}=VALUE.`,
    });
  }
  if (needs.until && setting.until === undefined) {
    throw new InputError('no end time', { cure: 'Give `until` in the spec, or add --until T.' });
  }
}
