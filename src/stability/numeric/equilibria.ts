import { Fraction } from '../../algebra/fraction.js';
import { rowReduce } from '../../algebra/matrix.js';
import { Rational } from '../../algebra/rational.js';
import { obstacleToAlgebra } from '../../equilibria/numeric/polynomial-system.js';
import { type Problem, type StateRange, mayBeNegative, specialiser } from '../../equilibria/numeric/problem.js';
import { multiply, number, numberValue, subtract, sum, symbol } from '../../expression/build.js';
import { nodesOf, symbolsOf } from '../../expression/tree.js';
import type { Model, Setting } from '../../model/model.js';
import { requireValues } from '../../model/setting.js';
import { logisticWriter } from '../../numerics/saturation.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import { InputError, LimitError } from '../../support/errors.js';
import { SECONDS, SHARE, WORK } from '../../support/tuning.js';
import { enclosedEquilibria } from './enclosed.js';
import type { EquilibriumList, NumericEquilibrium, NumericResult } from './result.js';
import { certifiedEquilibria, searchedEquilibria } from './spectra.js';

/** Beyond this degree, intervals are much the quicker proof. */
const HIGHEST_EXACT_FIRST = 100;
const MOST_STATES = 150;

export interface NumericOptions {
  /** `real` lists every real solution, also outside the domain. */
  readonly domain?: 'model' | 'real';
  /** Restricts the states that it names. `non-zero` means positive, for a state that may not be negative. */
  readonly pattern?: ReadonlyMap<string, 'zero' | 'non-zero'>;
  /** Linear conservation laws, each as the coefficients of the states. */
  readonly conserved?: readonly (readonly Rational[])[];
  /** `search` makes no attempt at a proof. */
  readonly method?: 'auto' | 'search';
  readonly budget?: Budget;
}

function rangeOf(model: Model, state: string, { domain, pattern }: NumericOptions): StateRange {
  const [asked, anySign] = [pattern?.get(state), domain === 'real' || model.real.has(state)];
  if (asked === 'zero') return 'zero';
  return (
    asked ?
      anySign ? 'non-zero'
      : 'positive'
    : anySign ? 'real'
    : 'non-negative'
  );
}

const hasHighPower = ({ rates }: Problem): boolean =>
  [...nodesOf(rates)].some(
    (node) => node.kind === 'power' && (numberValue(node.exponent)?.abs().numerator ?? 0) > HIGHEST_EXACT_FIRST,
  );

/** By exact arithmetic, by intervals, or by a search: the first that succeeds. `known` says why only the last can. */
function findEquilibria(model: Model, problem: Problem, budget: Budget, known?: string): EquilibriumList {
  const obstacle = known ?? obstacleToAlgebra(problem);
  const rewritten = { ...problem, rates: problem.rates.map(logisticWriter()) };
  const exactly = () =>
    certifiedEquilibria(
      problem,
      budget.part(WORK.atValues.exact, Math.min(SECONDS.listing, SHARE.certifying * budget.secondsLeft)),
    );
  const byIntervals = () =>
    enclosedEquilibria(model, rewritten, budget.part(WORK.atValues.census, SHARE.certifying * budget.secondsLeft));
  const proofs =
    known ? []
    : obstacle ? [byIntervals]
    : hasHighPower(problem) ? [byIntervals, exactly]
    : [exactly, byIntervals];
  let best: EquilibriumList | undefined;
  for (const proof of proofs) if (!best?.certified) best = unlessLimited(proof) ?? best;
  const reason =
    known ?? `${obstacle ?? 'the equations are too large to solve exactly'}, and intervals did not settle the matter`;
  return best ?? searchedEquilibria(rewritten, reason, budget.part(WORK.atValues.search, SECONDS.listing));
}

function listEquilibria(
  model: Model,
  problem: Problem,
  { method, budget = new Budget() }: NumericOptions,
  known?: string,
): EquilibriumList {
  const list = findEquilibria(model, problem, budget, method === 'search' ? 'only a search was asked for' : known);
  const byCoordinates = (a: NumericEquilibrium, b: NumericEquilibrium): number => {
    const first = problem.states.find((state) => Math.abs(a.point[state] - b.point[state]) > 1e-12 * Math.abs(a.point[state]));
    return first === undefined ? 0 : a.point[first] - b.point[first];
  };
  return { ...list, equilibria: list.equilibria.toSorted(byCoordinates) };
}

/** The equilibria at a setting's values, with their eigenvalues and stability. Every parameter needs a value. */
export function numericEquilibria(model: Model, setting: Setting, options: NumericOptions = {}): NumericResult {
  requireValues(model, setting);
  const { states } = model;
  if (states.length > MOST_STATES)
    throw new LimitError(`equilibria are sought for up to ${MOST_STATES} states, and the model has ${states.length}`);
  const specialise = specialiser(model, setting);
  const rates = model.equations.map(specialise);
  if (symbolsOf(rates).has(model.time)) {
    throw new InputError(`the equations depend on the time ${model.time}, so the model has no equilibria to analyse`, {
      cure: 'Replace the time-dependent terms by constants, or use `simulate`.',
    });
  }
  const { conserved: laws = [] } = options;
  const problem: Problem = {
    states,
    rates,
    specialise,
    constraints: [],
    ranges: states.map((state) => rangeOf(model, state, options)),
    nonNegative: new Set(states.filter((state) => !mayBeNegative(rangeOf(model, state, { domain: options.domain })))),
    inexact: new Map([...setting.parameters].flatMap(([name, value]) => (value.exact ? [] : [[name, value.number]]))),
    conserved: rowReduce(laws.map((law) => law.map((c) => Fraction.of(c)))).pivots.length,
    initial: states.map((state) => setting.initial.get(state)?.number),
  };
  const result = { scenario: setting.scenario, states, ...listEquilibria(model, problem, options) };
  if (laws.length === 0 || !laws.every((law) => law.every((c, j) => c.isZero || setting.initial.has(states[j])))) return result;

  const starts = states.map((state) => setting.initial.get(state) ?? { number: 0, exact: Rational.ZERO });
  const levels = laws.map((law) => ({
    quantity: sum(law.map((c, j) => multiply(number(c), symbol(states[j])))),
    level: law.reduce(
      (total, c, j) => total.add(c.multiply(starts[j].exact ?? Rational.fromNumber(starts[j].number))),
      Rational.ZERO,
    ),
  }));
  const constraints = levels.map(({ quantity, level }) => subtract(quantity, number(level)));
  const rounded = states.find((_, j) => !starts[j].exact && laws.some((law) => !law[j].isZero));
  const onLevel = listEquilibria(
    model,
    { ...problem, constraints },
    options,
    rounded && `the initial value of ${rounded} is not a rational number`,
  );
  return {
    ...result,
    levelSet: { ...onLevel, levels: levels.map(({ quantity, level }) => ({ quantity, value: level.toNumber() })) },
  };
}
