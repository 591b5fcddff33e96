import { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { DivisionByZero } from '../../algebra/rational.js';
import type { Real } from '../../algebra/real/real.js';
import { solveSystem } from '../../algebra/solve/solve.js';
import { type RealPoint, type SolutionFamily, liesOn } from '../../algebra/solve/system.js';
import { Compactor } from '../../expression/compact.js';
import { exactEvaluator } from '../../expression/exact-value.js';
import { Ring } from '../../expression/ring.js';
import type { Expression } from '../../expression/tree.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import type { CertifiedPoint, ContinuumShape, ExactPoint, FoundPoints } from './points.js';
import { polynomialSystem } from './polynomial-system.js';
import type { Problem } from './problem.js';

const evaluatorAt = ({ states }: Problem, point: RealPoint, budget: Budget) =>
  exactEvaluator(new Map(states.map((state, i) => [state, point[i]])), budget);

function exactPoint(problem: Problem, point: RealPoint): ExactPoint {
  const ask = <T>(expression: Expression, answer: (value: Real, budget: Budget) => T): T | undefined =>
    unlessLimited(() => {
      const budget = new Budget(WORK.atValues.question);
      const value = evaluatorAt(problem, point, budget)(problem.specialise(expression));
      return value && answer(value, budget);
    });
  return {
    sign: (expression) => ask(expression, (value, budget) => value.sign(budget)),
    enclose: (expression, bits = 100) =>
      ask(expression, (value, budget) =>
        value.rational ? [value.rational, value.rational] : value.approximate(bits, budget).bounds(),
      ),
  };
}

/** A function that writes a polynomial in the family's free variables. Throws DivisionByZero. */
function restriction({ substitutions }: SolutionFamily, budget: Budget): (p: Polynomial) => Fraction {
  return (p) =>
    substitutions.reduceRight(
      (f, { variable, top, bottom }) => f.substitute(variable, Fraction.of(top).divide(Fraction.of(bottom), budget), budget),
      Fraction.of(p),
    );
}

/** Whether the description of `outer` evidently covers all of `inner`. */
function covers(outer: SolutionFamily, inner: SolutionFamily, budget: Budget): boolean {
  const restrict = restriction(inner, budget);
  const vanishes = (p: Polynomial): boolean => {
    const { numerator } = restrict(p);
    return numerator.isZero || inner.equations.some((equation) => numerator.divide(equation, budget));
  };
  const follows = ({ variable, top, bottom }: SolutionFamily['substitutions'][number]): boolean =>
    !vanishes(bottom) && vanishes(bottom.multiply(Fraction.variable(variable).numerator, budget).subtract(top));
  return outer.substitutions.every(follows) && outer.equations.every(vanishes);
}

function describeFamily({ states }: Problem, family: SolutionFamily, budget: Budget): ContinuumShape {
  const [compactor, restrict] = [new Compactor(new Ring(states, { budget })), restriction(family, budget)];
  const inStates = ({ variables }: Fraction | Polynomial): boolean => variables.every((v) => v < states.length);
  const solved = family.substitutions
    .map(({ variable }) => variable)
    .filter((v) => v < states.length)
    .sort((a, b) => a - b);
  const formulas = solved
    .map((v) => [states[v], restrict(Fraction.variable(v).numerator)] as const)
    .filter(([, f]) => inStates(f));
  const equations = family.equations.filter(inStates);
  return {
    dimension: family.dimension,
    formulas: Object.fromEntries(formulas.map(([state, f]) => [state, compactor.expression(f)])),
    equations: equations.map((p) => compactor.expression(p)),
    described:
      solved.length === family.substitutions.length &&
      formulas.length === solved.length &&
      equations.length === family.equations.length,
  };
}

/** All equilibria of an algebraic problem, with every decision made exactly. Throws LimitError. */
export function certifiedPoints(problem: Problem, budget: Budget): FoundPoints<CertifiedPoint> & { dividesByZero?: true } {
  let system;
  try {
    system = polynomialSystem(problem, budget);
  } catch (error) {
    if (error instanceof DivisionByZero) return { dividesByZero: true, points: [], continua: [] };
    throw error;
  }
  const solutions = solveSystem(system, budget);
  const families: { family: SolutionFamily; point: RealPoint }[] = [];
  for (const { family, point } of solutions.toSorted((a, b) => (b.family?.dimension ?? 0) - (a.family?.dimension ?? 0))) {
    if (family && !families.some((outer) => covers(outer.family, family, budget))) families.push({ family, point });
  }
  const found = (point: RealPoint): CertifiedPoint => ({
    coordinates: problem.states.map((_, i) => point[i].toNumber(budget)),
    exact: exactPoint(problem, point),
    valueOf: evaluatorAt(problem, point, budget),
    mayTouchContinuum: () => families.some((outer) => liesOn(outer.family, point, budget)),
  });
  return {
    points: solutions.flatMap(({ point, family }) => (family ? [] : [found(point)])),
    continua: families.map(({ family, point }) => ({ ...describeFamily(problem, family, budget), example: found(point) })),
  };
}
