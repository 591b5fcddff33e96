import { ZERO } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import { nodesOf } from '../../expression/tree.js';
import { compileField } from '../../numerics/field.js';
import type { FloatingRoot } from '../../numerics/newton.js';
import type { Budget } from '../../support/budget.js';
import { remembered } from '../../support/remembered.js';
import { floatingSigns } from './floating-signs.js';
import type { FoundPoints, SearchedPoint } from './points.js';
import { type Problem, type StateRange, mayBeNegative } from './problem.js';
import { searchRoots } from './root-search.js';
import { Thresholds, softened } from './switches.js';

const MOST_LISTED = 1024;
/** For periodic equations, whose equilibria may repeat for ever. */
const MOST_LISTED_IF_PERIODIC = 50;
/** Beside a pole rounding errors swell, until a point that they leave loose can pass for a root. */
const BESIDE_A_POLE = 1e-4;

const STARTS_IF_SOFTENED = 20;

const valuesAt = ({ inexact, states }: Problem, { x }: FloatingRoot): Map<string, number> =>
  new Map([...inexact, ...states.map((state, j) => [state, x[j]] as const)]);

/** A true continuum is still there when the terms that have saturated are made mild, and one that is due to rounding is not. */
function continuumTest(problem: Problem, budget: Budget): (root: FloatingRoot) => boolean {
  const { states, rates, constraints, inexact } = problem;
  const verdicts = new Map<string, boolean>();
  return (root) => {
    const equations = softened([...rates, ...constraints], valuesAt(problem, root));
    if (!equations) return true;
    const ranges = problem.ranges.map((range, j): StateRange =>
      root.x[j] === 0 ? 'zero'
      : mayBeNegative(range) ? 'non-zero'
      : 'positive',
    );
    return remembered(verdicts, `${ranges} ${equations.map(toPlain)}`, () => {
      const field = compileField(equations, states, [...inexact.keys()]);
      field.setParameters([...inexact.values()]);
      const isGenuine = (other: FloatingRoot): boolean => !softened(equations, valuesAt(problem, other));
      return (
        searchRoots(field, { ranges, guesses: [[...root.x]], starts: STARTS_IF_SOFTENED, isGenuine }, budget).continua.length > 0
      );
    });
  };
}

/** The roots that a search in floating point finds. Some may be poles, since 1/(1 + 1/0) is 0 there. `limit` says what cut the list short. */
export function searchedPoints(problem: Problem, budget: Budget): FoundPoints<SearchedPoint> & { limit?: string } {
  const { states, rates, constraints, ranges, inexact, initial } = problem;
  const field = compileField([...rates, ...constraints], states, [...inexact.keys()]);
  field.setParameters([...inexact.values()]);
  const constants = [...nodesOf(rates)].flatMap((node) => (node.kind === 'number' ? [node.value.toNumber()] : []));
  const guess = initial.map((value = 1, j) => (mayBeNegative(ranges[j]) ? value : Math.abs(value)));
  const scales = [...new Set([...constants, ...inexact.values(), ...guess].map(Math.abs))].filter((size) => size > 0);
  const thresholds = new Thresholds(rates, states, [...inexact.keys()]);
  thresholds.setParameters([...inexact.values()]);
  const persists = continuumTest(problem, budget);
  let hasFalseContinuum = false;
  const isGenuine = (root: FloatingRoot): boolean => {
    const verdict = persists(root);
    hasFalseContinuum ||= !verdict;
    return verdict;
  };
  const { roots, continua, cutShort } = searchRoots(field, { ranges, guesses: [guess], scales, thresholds, isGenuine }, budget);

  const isPeriodic = [...nodesOf(rates)].some((node) => node.kind === 'call' && ['sin', 'cos', 'tan'].includes(node.name));
  const most = isPeriodic ? MOST_LISTED_IF_PERIODIC : MOST_LISTED;
  const nearest = roots.toSorted((a, b) => Math.hypot(...a.x) - Math.hypot(...b.x)).slice(0, most);
  const limit = roots.length > most ? `only ${most} near the origin are listed` : cutShort && 'the search ended at its limit';
  const found = (root: FloatingRoot): SearchedPoint => ({
    coordinates: [...root.x],
    root,
    signOf: floatingSigns(valuesAt(problem, root)),
    ...(root.singular && { looseSignOf: floatingSigns(valuesAt(problem, root), BESIDE_A_POLE) }),
    mayTouchContinuum: () =>
      (hasFalseContinuum && softened(rates, valuesAt(problem, root)) !== undefined) ||
      continua.some(({ x }) => x.every((value, j) => value !== 0 || root.x[j] === 0)),
  });
  return {
    ...(limit && { limit }),
    points: nearest.map(found),
    continua: continua.map((root) => ({
      example: found(root),
      formulas: Object.fromEntries(states.filter((_, j) => root.x[j] === 0).map((state) => [state, ZERO])),
      equations: [],
      described: false,
    })),
  };
}
