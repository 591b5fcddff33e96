// Solves exactly for the equilibria at which the Jacobian is singular, or has two eigenvalues that add up to 0.
import type { Arithmetic } from '../../algebra/arithmetic.js';
import { characteristicPolynomial, diagonalBlocks } from '../../algebra/charpoly.js';
import { Fraction } from '../../algebra/fraction.js';
import { submatrix } from '../../algebra/matrix.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { DivisionByZero, type Rational } from '../../algebra/rational.js';
import { solveSystem } from '../../algebra/solve/solve.js';
import { obstacleToAlgebra, polynomialSystem } from '../../equilibria/numeric/polynomial-system.js';
import type { Problem, StateRange } from '../../equilibria/numeric/problem.js';
import { ONE, ZERO, add, divide, isZero, multiply, rebuild, substitute, subtract, symbol } from '../../expression/build.js';
import { derivative } from '../../expression/derivative.js';
import type { Expression } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import { hurwitzDeterminants } from '../../stability/hurwitz.js';
import { type Budget, unlessLimited } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import type { Span } from '../sweep/axes.js';
import type { Vector } from './dense.js';
import type { Candidate } from './flow.js';

const MOST_STATES = 8;
const MOST_CONTINUA = 3;

const EXPRESSIONS: Arithmetic<Expression> = { zero: ZERO, one: ONE, add, subtract, multiply, isZero };

type Solved = Omit<Candidate, 'test'>;

export interface CriticalPoints {
  readonly candidates: Candidate[];
  /** Equilibria where a branch crosses the edge of the domain. */
  readonly crossings: Vector[];
  /** Why the candidates may not be all. */
  readonly reason?: string;
}

/** The equations and the Jacobian of the equilibria at which just these states are 0. */
export function onFace(rates: readonly Expression[], states: readonly string[], zero: readonly string[]) {
  const putZeros = (expression: Expression, names = zero): Expression =>
    substitute(expression, new Map(names.map((name) => [name, ZERO])), rebuild);
  const jacobian = rates.map((rate, i) =>
    states.map((state, j) => {
      // Where the rate is x*g and x is not 0, the term g of the diagonal entry vanishes.
      const hasFactor = i === j && !zero.includes(state) && isZero(putZeros(rate, [state]));
      return putZeros(hasFactor ? subtract(derivative(rate, state), divide(rate, symbol(state))) : derivative(rate, state));
    }),
  );
  return {
    rates: rates.map((rate) => putZeros(rate)),
    blocks: diagonalBlocks(jacobian, isZero).map((block) => submatrix(jacobian, block)),
  };
}

/** The determinant up to its sign, or the last but one Hurwitz determinant: by Orlando's formula, the product of all sums of two eigenvalues. */
export function testFunction(block: readonly (readonly Expression[])[], test: Candidate['test']): Expression {
  const coefficients = characteristicPolynomial(EXPRESSIONS, block);
  if (test === 'zero') return coefficients[block.length];
  return block.length > 1 ? hurwitzDeterminants(EXPRESSIONS, coefficients)(block.length - 1) : ONE;
}

/** The solutions within the span, with one example of each continuum at a single value. Undefined where they fill a stretch of it. */
function solveWithin(problem: Problem, { from, to }: Span, budget: Budget): Solved[] | undefined {
  const last = problem.states.length - 1;
  const beyond = (value: Rational): Polynomial => Fraction.variable(last).subtract(Fraction.of(value)).numerator;
  let system;
  try {
    system = polynomialSystem(problem, budget);
  } catch (error) {
    if (error instanceof DivisionByZero) return [];
    throw error;
  }
  const [places, nonZero] = [[] as Solved[], [...system.nonZero]];
  const nonNegative = [...system.nonNegative, [beyond(from)], [beyond(to).negate()]];
  for (let round = 0; round <= MOST_CONTINUA; round++) {
    const solutions = solveSystem({ ...system, nonZero, nonNegative }, budget);
    const continuum = solutions.find(({ family }) => family);
    for (const { point } of continuum ? [continuum] : solutions) {
      places.push({ place: problem.states.map((_, j) => point[j].toNumber(budget)), isContinuum: continuum !== undefined });
    }
    if (!continuum) return places;
    if (!continuum.point[last].rational) return undefined;
    nonZero.push(beyond(continuum.point[last].rational));
  }
  return undefined;
}

/** Goes through the patterns of zeros, in each of which the Jacobian falls into smaller blocks. The model's first parameter varies. */
export function criticalPoints(model: Model, span: Span, budget: Budget): CriticalPoints {
  const { states, equations, real } = model;
  const [candidates, crossings]: [Candidate[], Vector[]] = [[], []];
  const inexact = new Map(model.parameters.slice(1).map((name) => [name, NaN]));
  const whole = {
    states: [...states, span.name],
    rates: equations,
    inexact,
    conserved: 0,
    initial: [],
    specialise: (f: Expression) => f,
  };
  let reason =
    states.length > MOST_STATES ?
      `the model has more than ${MOST_STATES} states`
    : obstacleToAlgebra({ ...whole, constraints: [], ranges: [] });
  if (reason) return { candidates, crossings, reason };
  const ownRange: StateRange = span.from.sign < 0 || real.has(span.name) ? 'real' : 'positive';
  for (let pattern = 2 ** states.length - 1; pattern >= 0; pattern--) {
    const zero = states.filter((_, j) => (pattern >> j) & 1);
    const ranges = [
      ...states.map((state): StateRange =>
        zero.includes(state) ? 'zero'
        : real.has(state) ? 'non-zero'
        : 'positive',
      ),
      ownRange,
    ];
    const attempt = (...constraints: Expression[]): Solved[] | string =>
      obstacleToAlgebra({ ...whole, constraints, ranges }) ? 'the equations have kinks' : (
        (unlessLimited(
          () =>
            solveWithin({ ...whole, constraints, ranges }, span, budget.part(WORK.parameters.criticalTest)) ??
            'along a whole branch an eigenvalue, or a sum of two, is 0',
        ) ?? 'the equations are too large to solve exactly')
      );
    const { rates, blocks } = onFace(equations, states, zero);
    const isInvariant = zero.every((state) => isZero(rates[states.indexOf(state)]));
    const isolated = isInvariant ? undefined : attempt();
    if (Array.isArray(isolated)) crossings.push(...isolated.map(({ place }) => place));
    if (isolated?.length === 0) continue;
    for (const test of ['zero', 'pair'] as const) {
      for (const block of blocks) {
        const found = test === 'pair' && block.length === 1 ? [] : attempt(testFunction(block, test));
        if (typeof found === 'string') reason ??= found;
        else candidates.push(...found.map((solved) => ({ test, ...solved })));
      }
    }
  }
  return { candidates, crossings, reason };
}
