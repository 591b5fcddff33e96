// The key `new-infections` of a spec: for some infected states, the terms of their equations that count as new infections.
import { isZero, sum } from '../expression/build.js';
import { toPlain } from '../expression/plain.js';
import { additiveTerms } from '../expression/terms.js';
import { type Expression, symbolsOf } from '../expression/tree.js';
import { InputError, type Place, type Warning } from '../support/errors.js';
import { listNames, suggestName } from '../support/nearest.js';
import { type FlowTerm, Flows, isEqual } from './flows.js';
import { infectionOf } from './infection.js';
import type { Model, SpecNode } from './model.js';
import { parseExpression } from './parse.js';
import { itemsOf, namedEntries } from './spec-node.js';

const EXAMPLE = 'Write new-infections: {E: beta*S*I}, with the terms as they stand in the equation of E.';

function checkNames(formula: Expression, model: Model, place: Place): void {
  const known = [...model.states, ...model.parameters, ...model.definitions.map(({ name }) => name)];
  const stranger = [...symbolsOf(formula)].find((name) => !known.includes(name));
  if (stranger === undefined) return;
  throw new InputError(`these new infections mention ${stranger}, which the equations do not have`, {
    place,
    cure: suggestName(stranger, known, 'names'),
  });
}

/** Each term of the equation may be used once. */
function checkTerms(formula: Expression, row: number, flows: Flows, place: Place): void {
  const { states, equations } = flows.model;
  const unused = flows.plainTermsIn(equations[row], row);
  const take = (term: FlowTerm): boolean => {
    const found = unused.findIndex((other) => other.isGain === term.isGain && isEqual(term, other));
    return found >= 0 && unused.splice(found, 1).length > 0;
  };
  const stranger = additiveTerms(formula, () => false).find((term) => !flows.plainTermsIn(term, row).every(take));
  if (!stranger) return;
  throw new InputError(`${toPlain(stranger)} is not a term in the equation of ${states[row]}`, {
    place,
    cure: `Choose among the terms of ${toPlain(equations[row])}, with their signs. Brackets may be multiplied out.`,
  });
}

function checkInfection(model: Model, state: string, formula: Expression, place: Place): void {
  const { flows, infected } = infectionOf(model);
  const row = model.states.indexOf(state);
  const names = listNames(infected.map((each) => model.states[each]));
  if (!infected.includes(row)) {
    const list = infected.length > 0 ? `The infected states are ${names}. ` : '';
    throw new InputError(`${state} is not an infected state, so it has no new infections`, {
      place,
      cure: `${list}If ${state} is one, list them all under \`infected\`.`,
    });
  }
  const isHealthy = (each: number): boolean => !infected.includes(each) && flows.hasInflow(each);
  if (flows.termsIn(formula, row).some(({ isGain, drivers }) => isGain && drivers.every(isHealthy))) {
    throw new InputError(`the new infections of ${state} do not vanish where nobody is infected`, {
      place,
      cure: 'Leave out the terms that have no infected state as a factor.',
    });
  }
}

/** The model with the new infections that `node` chooses. */
export function withNewInfections(model: Model, node: SpecNode, warnings: Warning[]): Model {
  const entries = namedEntries(node, '`new-infections`', model.states);
  if (entries.size === 0) throw new InputError('`new-infections` is empty', { place: node.place, cure: EXAMPLE });
  const flows = new Flows(model);
  const chosen = [...entries].map(([state, { value, place }]) => {
    if (!model.states.includes(state))
      throw new InputError(`the model has no state ${state}`, { place, cure: suggestName(state, model.states, 'states') });
    const items = itemsOf(value, `the new infections of ${state}`);
    if (items.length === 0) throw new InputError(`the new infections of ${state} are missing`, { place, cure: EXAMPLE });
    const formula = sum(items.map((item) => parseExpression(item, { model, warnings })));
    checkNames(formula, model, value.place);
    checkTerms(formula, model.states.indexOf(state), flows, value.place);
    return { state, formula, place };
  });
  const counted = chosen.filter(({ formula }) => !isZero(formula));
  if (counted.length === 0) throw new InputError('all the new infections are 0', { place: node.place, cure: EXAMPLE });
  const result = { ...model, newInfections: new Map(counted.map(({ state, formula }) => [state, formula])) };
  for (const { state, formula, place } of counted) checkInfection(result, state, formula, place);
  return result;
}
