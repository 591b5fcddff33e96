import { compareComplex } from '../../algebra/real/complex-roots.js';
import { ZERO } from '../../expression/build.js';
import { evaluate } from '../../expression/evaluate.js';
import { type Expression, childrenOf, nodesOf } from '../../expression/tree.js';
import { compileField } from '../../numerics/field.js';
import { magnitudes } from '../../numerics/magnitudes.js';
import type { FloatingRoot } from '../../numerics/newton.js';
import type { Budget } from '../../support/budget.js';
import { localJacobian } from './local-jacobian.js';
import { type Problem, mayBeNegative } from './problem.js';
import { type EquilibriumList, type NumericEquilibrium, describeEquilibrium } from './result.js';
import { searchRoots } from './root-search.js';
import { interpretJacobian, trustedEigenvalues } from './trusted-eigenvalues.js';

const MOST_LISTED = 1024;
/** For periodic equations, whose equilibria may repeat for ever. */
const MOST_LISTED_IF_PERIODIC = 50;
/** Relative to what cancels in it, a value this small counts as zero: the point is on a kink, say. */
const NEGLIGIBLE = 1e-12;
/** Beside a pole rounding errors swell, until a point that they leave loose can pass for a root. */
const BESIDE_A_POLE = 1e-4;

/** Undefined where the point is a pole, within rounding. */
function judge(problem: Problem, root: FloatingRoot): NumericEquilibrium | undefined {
  const { states, rates, inexact } = problem;
  const values = new Map([...inexact, ...states.map((state, j) => [state, root.x[j]] as const)]);
  const magnitudeOf = magnitudes();
  const signAt = (expression: Expression, negligible = NEGLIGIBLE): number => {
    const value = evaluate(expression, values);
    return Math.abs(value) <= negligible * evaluate(magnitudeOf(expression), values) ? 0 : Math.sign(value);
  };
  if (rates.some((rate) => hasPole(rate, (part) => signAt(part, root.singular ? BESIDE_A_POLE : NEGLIGIBLE)))) return undefined;
  const formulas = localJacobian(rates, states, signAt);
  const eigenvalues = formulas && trustedEigenvalues(interpretJacobian(formulas, states, inexact), root);
  return describeEquilibrium(problem, [...root.x], eigenvalues?.sort(compareComplex));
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

/** The equilibria that a search in floating point finds. `reason` says why no proof was possible. */
export function searchedEquilibria(problem: Problem, reason: string, budget: Budget): EquilibriumList {
  const { states, rates, constraints, ranges, inexact, initial } = problem;
  const field = compileField([...rates, ...constraints], states, [...inexact.keys()]);
  field.setParameters([...inexact.values()]);
  const constants = [...nodesOf(rates)].flatMap((node) => (node.kind === 'number' ? [node.value.toNumber()] : []));
  const guess = initial.map((value = 1, j) => (mayBeNegative(ranges[j]) ? value : Math.abs(value)));
  const scales = [...new Set([...constants, ...inexact.values(), ...guess].map(Math.abs))].filter((size) => size > 0);
  const { roots, continua, cutShort } = searchRoots(field, { ranges, guesses: [guess], scales }, budget);

  const isRim = (root: FloatingRoot, found: NumericEquilibrium): boolean =>
    (constraints.length > 0 ? found.withinConserved : found)?.counts?.zero !== 0 &&
    continua.some(({ x }) => x.every((value, j) => value !== 0 || root.x[j] === 0));
  const isPeriodic = [...nodesOf(rates)].some((node) => node.kind === 'call' && ['sin', 'cos', 'tan'].includes(node.name));
  const most = isPeriodic ? MOST_LISTED_IF_PERIODIC : MOST_LISTED;
  const nearest = roots.toSorted((a, b) => Math.hypot(...a.x) - Math.hypot(...b.x)).slice(0, most);
  const limit = roots.length > most ? `only ${most} near the origin are listed` : cutShort && 'the search ended at its limit';
  return {
    certified: false,
    reason: limit ? `${reason}, and ${limit}` : reason,
    equilibria: nearest.flatMap((root) => {
      const found = judge(problem, root);
      return found && !isRim(root, found) ? [found] : [];
    }),
    continua: continua.flatMap((root) => {
      const example = judge(problem, root);
      const formulas = Object.fromEntries(states.filter((_, j) => root.x[j] === 0).map((state) => [state, ZERO]));
      return example ? [{ example, formulas, equations: [], described: false }] : [];
    }),
  };
}
