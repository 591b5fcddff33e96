// The body of a `rescaling` claim, with every parameter that has a formula replaced.
import { Locus } from '../equilibria/locus.js';
import { symbol } from '../expression/build.js';
import { derivative } from '../expression/derivative.js';
import { type Expression, symbolsOf } from '../expression/tree.js';
import { type SpecEntry, type SpecNode, expandDefinitions } from '../model/model.js';
import { parseEquations, parseExpression } from '../model/parse.js';
import { fieldsOf, namedEntries } from '../model/spec-node.js';
import { mentionsAny, replacer } from '../prove/atoms.js';
import { InputError } from '../support/errors.js';
import { suggestName } from '../support/nearest.js';
import { type Claim, separated } from './claim.js';
import { inWords } from './result.js';

const FIELDS = ['states', 'time', 'parameters', 'equations'] as const;

export interface ChangeOfVariables {
  /** The new states and time. A prime sets apart one that has the name of an old parameter. */
  readonly states: readonly string[];
  readonly time: string;
  /** The old states and time in terms of the new. */
  readonly old: ReadonlyMap<string, Expression>;
  /** The model's right-hand sides in the new states. */
  readonly oldRates: readonly Expression[];
  readonly newRates: readonly Expression[];
  /** The new right-hand sides as they were typed. */
  readonly written: readonly Expression[];
  /** What the new parameters stand for. */
  readonly groups: ReadonlyMap<string, Expression>;
  /** The parameters whose formulas vary along a solution, as they were typed. */
  readonly varying: ReadonlyMap<string, Expression>;
}

const entriesIn = (node: SpecNode | undefined, what: string): Map<string, SpecEntry> =>
  node ? namedEntries(node, what) : new Map();

/** A key that its own formula mentions, as in `a: a/r`, names a new parameter, and so is replaced in the new equations only. */
function substitutions(claim: Claim, formulas: ReadonlyMap<string, Expression>, body: SpecNode) {
  const reused = [...formulas].filter(([name, value]) => symbolsOf(value).has(name));
  const inOld = separated(new Map([...formulas].filter(([name, value]) => !symbolsOf(value).has(name))));
  if (!inOld) {
    const cure = 'Give the new parameters names that the model does not use.';
    throw new InputError('the `parameters` depend on each other in a circle', { place: body.place, cure });
  }
  if (reused.length > 0) {
    claim.remarks.push(
      `In the formula for ${inWords(reused.map(([name]) => name))}, the same name was read as the old parameter.`,
    );
  }
  return { inOld, inNew: new Map([...inOld, ...reused.map(([name, value]) => [name, replacer(inOld)(value)] as const)]) };
}

function requireOldStates(
  { model }: Claim,
  entries: ReadonlyMap<string, SpecEntry>,
  fresh: readonly string[],
  node: SpecNode,
): void {
  for (const [state, { place }] of entries) {
    if (model.states.includes(state)) continue;
    const reversed = `Give each old state in terms of the new, as in ${model.states[0]}: K*${state}.`;
    const cure = fresh.includes(state) ? reversed : suggestName(state, model.states, 'states');
    throw new InputError(`${state} is not a state of the model`, { place, cure });
  }
  const lost = model.states.find((state) => !entries.has(state) && !fresh.includes(state));
  if (lost === undefined) return;
  throw new InputError(`\`states\` does not say what ${lost} becomes`, {
    place: node.place,
    cure: `Add, say, ${lost}: K*${fresh[0]}.`,
  });
}

export function readChangeOfVariables(claim: Claim, body: SpecNode): ChangeOfVariables {
  const { model, context, reading } = claim;
  const fields = fieldsOf(body, FIELDS, '`rescaling`');
  if (!fields.equations) {
    throw new InputError('`rescaling` needs `equations`', { place: body.place, cure: 'Give the rescaled equations there.' });
  }
  const [stateEntries, parameterEntries] = [entriesIn(fields.states, '`states`'), entriesIn(fields.parameters, '`parameters`')];
  const known = [...model.parameters, ...claim.meanings.keys(), ...parameterEntries.keys()];
  const system = parseEquations(fields.equations, { names: known, warnings: reading.warnings });
  requireOldStates(claim, stateEntries, system.states, fields.states ?? body);

  const fresh = [...system.states, system.time];
  const renamed = fresh.map((name) => (model.parameters.includes(name) ? `${name}'` : name));
  const [states, time] = [renamed.slice(0, -1), renamed[system.states.length]];
  const rename = replacer(new Map(fresh.map((name, i) => [name, symbol(renamed[i])])));
  const read = (node: SpecNode): Expression =>
    parseExpression(node, { ...reading, names: [...known, ...fresh, ...system.parameters] });
  const abbreviations = new Map([...claim.meanings].filter(([name]) => !fresh.includes(name) && !parameterEntries.has(name)));
  const expand = replacer(abbreviations);
  const formulas = new Map([...parameterEntries].map(([name, { value }]) => [name, expand(read(value))]));
  const { inOld, inNew } = substitutions(claim, formulas, body);

  const replaced = replacer(inOld);
  const oldIn = (node: SpecNode | undefined, name: string): Expression =>
    replaced(expand(rename(node ? read(node) : symbol(name))));
  const old = new Map(model.states.map((state) => [state, oldIn(stateEntries.get(state)?.value, state)]));
  old.set(model.time, oldIn(fields.time, system.time));
  if (!mentionsAny(old.get(model.time) as Expression, [time])) {
    const cure = `Give the old time in terms of the new, as in time: ${system.time}/r.`;
    throw new InputError(`\`time\` does not mention the new time ${system.time}`, { place: fields.time?.place, cure });
  }
  const inNewStates = (root: Expression): Expression => replacer(old)(replaced(root));
  const shared = replacer(new Map([...inNew, ...[...abbreviations].map(([name, value]) => [name, inNewStates(value)] as const)]));
  const newRates = system.equations
    .map(replacer(expandDefinitions(system.definitions)))
    .map(rename)
    .map(shared);

  const defined = new Set([...renamed, ...model.parameters, ...symbolsOf([...old.values(), ...formulas.values()])]);
  for (const name of symbolsOf(newRates)) if (!defined.has(name)) claim.strangers.add(name);
  const [moving, locus] = [[...model.states, model.time, ...renamed], new Locus(claim)];
  const varies = (value: Expression): boolean => moving.some((name) => !locus.fraction(derivative(value, name))?.isZero);
  return {
    states,
    time,
    old,
    newRates,
    oldRates: context.rates.map(inNewStates),
    written: system.equations.map(rename),
    groups: new Map([...inOld].filter(([name]) => !model.parameters.includes(name))),
    varying: new Map([...formulas].filter(([name]) => varies(inNew.get(name) as Expression))),
  };
}
