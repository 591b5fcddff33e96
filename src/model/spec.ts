// A spec: equations with their values, assumptions and claims, in YAML.
import { type Inequality, symbolsOf } from '../expression/tree.js';
import { InputError, type Warning } from '../support/errors.js';
import { suggestName } from '../support/nearest.js';
import { LIMITS, pastLimit } from './limits.js';
import type { Model, Scenario, SpecNode } from './model.js';
import { parseEquations, parseInequalities, parseName } from './parse.js';
import { withNewInfections } from './spec-infections.js';
import { asText, entriesOf, fieldsOf, itemsOf, labelledEntries } from './spec-node.js';
import { VALUE_KEYS, type ValueFields, ValueReader } from './spec-values.js';
import type { TypedSystem } from './typed/equations.js';
import { readYaml } from './yaml.js';

export const SPEC_KEYS = [
  'version',
  'title',
  'source',
  'equations',
  'real',
  'assume',
  ...VALUE_KEYS,
  'scenarios',
  'infected',
  'new-infections',
  'claims',
  'report',
] as const;

/** The model of equations that come without a spec. */
export function modelOf(
  { initial, values, ...system }: TypedSystem,
  file: string | undefined,
  warnings: readonly Warning[],
): Model {
  const scenarios = new Map([['default', { parameters: values, initial }]]);
  return { file, ...system, real: new Set(), assume: [], scenarios, claims: [], warnings };
}

/** `[x, y]`, or the same without brackets. */
function namesIn(node: SpecNode | undefined, what: string, known: readonly string[] = []): Map<string, SpecNode> {
  const items = (node ? itemsOf(node, what) : []).map((item) => asText(item, `a name under ${what}`));
  const typed = items.flatMap((item) => item.text.split(/[,;](?![^{]*\})/).map((text) => ({ text: text.trim(), item })));
  return new Map(typed.filter(({ text }) => text !== '').map(({ text, item }) => [parseName(text, item.place, known), item]));
}

function checkNames(
  names: ReadonlyMap<string, SpecNode>,
  isValid: (name: string) => boolean,
  choice: readonly string[],
  kind: string,
): void {
  for (const [name, { place }] of names) {
    if (!isValid(name))
      throw new InputError(`the model has no ${kind} ${name}`, { place, cure: suggestName(name, choice, `${kind}s`) });
  }
}

function* textsIn(node: SpecNode | undefined): Generator<string> {
  if (node?.kind === 'text') yield node.text;
  else if (node)
    for (const child of node.kind === 'list' ? node.items : node.entries.map(({ value }) => value)) yield* textsIn(child);
}

function checkVersion(node: SpecNode | undefined): void {
  if (!node || /^1(?:\.0)?$/.test(asText(node, '`version`').text.trim())) return;
  throw new InputError('this release reads version 1 of the spec format only', {
    place: node.place,
    cure: 'Use a later release of hurwitz.',
  });
}

function scenariosOf(
  top: ValueFields,
  others: ReadonlyMap<string, ValueFields>,
  system: TypedSystem,
  reader: ValueReader,
): Map<string, Scenario> {
  let base = reader.scenario(top, { parameters: system.values, initial: system.initial }, true);
  const own = others.get('default');
  if (own) base = reader.scenario(own, base, false);
  const scenarios = new Map([['default', base]]);
  for (const [name, fields] of others) if (fields !== own) scenarios.set(name, reader.scenario(fields, base, false));
  return scenarios;
}

function assumptionsOf(
  node: SpecNode | undefined,
  system: TypedSystem,
  declared: ReadonlySet<string>,
  warnings: Warning[],
): Inequality[] {
  const known = new Set([
    ...declared,
    ...system.states,
    ...system.parameters,
    ...system.definitions.map(({ name }) => name),
    'pi',
  ]);
  return (node ? itemsOf(node, '`assume`') : []).flatMap((item) => {
    const inequalities = parseInequalities(item, { model: system, names: declared, warnings });
    const stranger = [...symbolsOf(inequalities.flatMap(({ left, right }) => [left, right]))].find((name) => !known.has(name));
    if (stranger === undefined) return inequalities;
    throw new InputError(`this assumption mentions ${stranger}, which the model does not have`, {
      place: item.place,
      cure: suggestName(stranger, known, 'names'),
    });
  });
}

export function readSpec(text: string, file: string | undefined): Model {
  const root = readYaml(text, file);
  const spec = fieldsOf(root, SPEC_KEYS, 'the spec');
  checkVersion(spec.version);
  if (!spec.equations) {
    throw new InputError('the spec has no `equations`', {
      place: root.place,
      cure: 'Add `equations: |`, and below it one indented line for each state.',
    });
  }
  const named = spec.scenarios ? labelledEntries(spec.scenarios, '`scenarios`') : [];
  const others = new Map([...named].map(([name, { value }]) => [name, fieldsOf(value, VALUE_KEYS, `the scenario ${name}`)]));
  const isAllReal = spec.real?.kind === 'text' && /^all$/i.test(spec.real.text.trim());
  const keys = [spec, ...others.values()].flatMap(({ parameters }) => (parameters ? entriesOf(parameters, '`parameters`') : []));
  const declared = new Set([
    ...keys.map(({ key, place }) => parseName(key, place)),
    ...(isAllReal ? [] : namesIn(spec.real, '`real`').keys()),
  ]);

  const warnings: Warning[] = [];
  const system = parseEquations(spec.equations, { names: declared, warnings });
  const symbols = [...system.states, ...system.parameters];
  if (others.size * symbols.length > LIMITS.values)
    throw pastLimit('the scenarios hold too many values', LIMITS.values, spec.scenarios?.place);
  const mentioned = new Set(
    [spec.claims, spec.assume].flatMap((node) => [...textsIn(node)].flatMap((words) => words.match(/\w+/g) ?? [])),
  );
  const scenarios = scenariosOf(spec, others, system, new ValueReader(system, (name) => mentioned.has(name), warnings));

  const [real, infected] = [
    isAllReal ? undefined : namesIn(spec.real, '`real`', symbols),
    namesIn(spec.infected, '`infected`', symbols),
  ];
  const [states, free] = [new Set(system.states), new Set([...symbols, ...system.definitions.map(({ name }) => name)])];
  if (real) checkNames(real, (name) => free.has(name) || mentioned.has(name), symbols, 'symbol');
  checkNames(infected, (name) => states.has(name), system.states, 'state');
  const prose = (key: 'title' | 'source'): string | undefined =>
    (spec[key] && asText(spec[key], `\`${key}\``).text.trim()) || undefined;
  const model: Model = {
    ...modelOf(system, file, warnings),
    title: prose('title'),
    source: prose('source'),
    real: new Set(real?.keys() ?? symbols),
    assume: assumptionsOf(spec.assume, system, new Set([...declared, ...(real?.keys() ?? [])]), warnings),
    infected: spec.infected && [...infected.keys()],
    scenarios,
    claims: spec.claims ? itemsOf(spec.claims, '`claims`') : [],
    report: spec.report,
  };
  return spec['new-infections'] ? withNewInfections(model, spec['new-infections'], warnings) : model;
}
