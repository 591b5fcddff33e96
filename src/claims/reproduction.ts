// What R0 stands for in a claim.
import { FreshNames } from '../equilibria/symbolic/names.js';
import { multiply, negate, substitute, subtract, sum, symbol } from '../expression/build.js';
import type { Expression } from '../expression/tree.js';
import { infectionOf } from '../model/infection.js';
import type { Model } from '../model/model.js';
import { conservedSetOf } from '../stability/conserved-set.js';
import { reproductionNumberOf } from '../stability/reproduction-number.js';
import type { Budget } from '../support/budget.js';

/**
 * In a closed population the disease-free states form a continuum, and R0 depends on the conserved sums. Pulling one
 * uninfected state for each sum towards a named level isolates one of them, and changes no infected state's equation.
 */
function inConservedSums(model: Model, budget: Budget): Expression | undefined {
  const { infected } = infectionOf(model);
  const set =
    infected.length > 0 ?
      conservedSetOf(
        model,
        infected.map((i) => model.states[i]),
        budget,
      )
    : undefined;
  const pinned = [...model.states.keys()].filter((i) => set && !set.free.includes(i));
  if (!set || pinned.length === 0 || pinned.some((i) => infected.includes(i))) return undefined;
  const names = new FreshNames(model);
  const levels = new Map(pinned.map((i) => [i, names.single(`total${i + 1}`)]));
  const sumOf = (i: number): Expression =>
    sum([symbol(model.states[i]), ...set.free.map((j, k) => multiply(negate(set.tangents[k][i]), symbol(model.states[j])))]);
  const equations = model.equations.map((rate, i) => {
    const level = levels.get(i);
    return level === undefined ? rate : sum([rate, subtract(symbol(level), sumOf(i))]);
  });
  const isolated = {
    ...model,
    equations,
    parameters: [...model.parameters, ...levels.values()],
    infected: infected.map((i) => model.states[i]),
  };
  const value = reproductionNumberOf(isolated, budget)?.value;
  return value && substitute(value, new Map([...levels].map(([i, level]) => [level, sumOf(i)])));
}

/** In the parameters and the conserved sums. Undefined where the model has no disease, or no formula was found. */
export const derivedR0 = (model: Model, budget: Budget): Expression | undefined =>
  reproductionNumberOf(model, budget)?.value ?? inConservedSums(model, budget);
