import { ZERO } from '../../expression/build.js';
import { evaluate } from '../../expression/evaluate.js';
import { type Expression, childrenOf, nodesOf } from '../../expression/tree.js';
import { compileField } from '../../numerics/field.js';
import { magnitudes } from '../../numerics/magnitudes.js';
import type { FloatingRoot } from '../../numerics/newton.js';
import type { Budget } from '../../support/budget.js';
import type { FoundPoints, SearchedPoint } from './points.js';
import { type Problem, mayBeNegative } from './problem.js';
import { searchRoots } from './root-search.js';

const MOST_LISTED = 1024;
/** For periodic equations, whose equilibria may repeat for ever. */
const MOST_LISTED_IF_PERIODIC = 50;
/** Relative to what cancels in it, a value this small counts as zero: the point is on a kink, say. */
const NEGLIGIBLE = 1e-12;
/** Beside a pole rounding errors swell, until a point that they leave loose can pass for a root. */
const BESIDE_A_POLE = 1e-4;

function signsAt({ states, inexact }: Problem, { x }: FloatingRoot, negligible: number): SearchedPoint['signOf'] {
  const values = new Map([...inexact, ...states.map((state, j) => [state, x[j]] as const)]);
  const magnitudeOf = magnitudes();
  return (expression) => {
    const value = evaluate(expression, values);
    return Math.abs(value) <= negligible * evaluate(magnitudeOf(expression), values) ? 0 : Math.sign(value);
  };
}

/** A pole can hide in floating point, where 1/(1 + 1/0) is 0. A branch that is not taken does not count. */
function hasPole(rate: Expression, signAt: (expression: Expression) => number): boolean {
  const reached = new Set([rate]);
  for (const node of reached) {
    if (node.kind === 'quotient' && signAt(node.denominator) === 0) return true;
    if (node.kind === 'power' && signAt(node.exponent) < 0 && signAt(node.base) === 0) return true;
    const isChoice = node.kind === 'call' && node.name === 'ifelse';
    for (const child of isChoice ? [node.args[signAt(node.args[0]) === 0 ? 2 : 1]] : childrenOf(node)) reached.add(child);
  }
  return false;
}

/** The equilibria that a search in floating point finds. `limit` says what cut the list short. */
export function searchedPoints(problem: Problem, budget: Budget): FoundPoints<SearchedPoint> & { limit?: string } {
  const { states, rates, constraints, ranges, inexact, initial } = problem;
  const field = compileField([...rates, ...constraints], states, [...inexact.keys()]);
  field.setParameters([...inexact.values()]);
  const constants = [...nodesOf(rates)].flatMap((node) => (node.kind === 'number' ? [node.value.toNumber()] : []));
  const guess = initial.map((value = 1, j) => (mayBeNegative(ranges[j]) ? value : Math.abs(value)));
  const scales = [...new Set([...constants, ...inexact.values(), ...guess].map(Math.abs))].filter((size) => size > 0);
  const { roots, continua, cutShort } = searchRoots(field, { ranges, guesses: [guess], scales }, budget);

  const isPeriodic = [...nodesOf(rates)].some((node) => node.kind === 'call' && ['sin', 'cos', 'tan'].includes(node.name));
  const most = isPeriodic ? MOST_LISTED_IF_PERIODIC : MOST_LISTED;
  const nearest = roots.toSorted((a, b) => Math.hypot(...a.x) - Math.hypot(...b.x)).slice(0, most);
  const limit = roots.length > most ? `only ${most} near the origin are listed` : cutShort && 'the search ended at its limit';
  const isDefined = (root: FloatingRoot): boolean =>
    !rates.some((rate) => hasPole(rate, signsAt(problem, root, root.singular ? BESIDE_A_POLE : NEGLIGIBLE)));
  const found = (root: FloatingRoot): SearchedPoint => ({
    coordinates: [...root.x],
    root,
    signOf: signsAt(problem, root, NEGLIGIBLE),
    mayTouchContinuum: () => continua.some(({ x }) => x.every((value, j) => value !== 0 || root.x[j] === 0)),
  });
  return {
    ...(limit && { limit }),
    points: nearest.filter(isDefined).map(found),
    continua: continua.filter(isDefined).map((root) => ({
      example: found(root),
      formulas: Object.fromEntries(states.filter((_, j) => root.x[j] === 0).map((state) => [state, ZERO])),
      equations: [],
      described: false,
    })),
  };
}
