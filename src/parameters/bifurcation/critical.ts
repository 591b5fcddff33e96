// Solves exactly for the equilibria at which the Jacobian is singular, or has two eigenvalues that add up to 0.
import type { Arithmetic } from '../../algebra/arithmetic.js';
import { characteristicPolynomial, diagonalBlocks } from '../../algebra/charpoly.js';
import { Fraction } from '../../algebra/fraction.js';
import { submatrix } from '../../algebra/matrix.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { type Rational, unlessUndefined } from '../../algebra/rational.js';
import { solveSystem } from '../../algebra/solve/solve.js';
import { obstacleToAlgebra, polynomialSystem } from '../../equilibria/numeric/polynomial-system.js';
import type { Problem, StateRange } from '../../equilibria/numeric/problem.js';
import { ONE, ZERO, add, divide, isZero, multiply, rebuild, substitute, subtract, symbol } from '../../expression/build.js';
import { Ring } from '../../expression/ring.js';
import type { Expression } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import type { Vector } from '../../numerics/linear.js';
import { ANY, NEGATIVE, NOUGHT, POSITIVE } from '../../prove/signs/signs.js';
import { hurwitzDeterminants } from '../../stability/hurwitz.js';
import { linearisationAt } from '../../stability/linearisation.js';
import type { SignOracle } from '../../stability/smoothness/neighbourhood.js';
import { type Budget, unlessLimited } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import type { Span } from '../sweep/axes.js';
import type { Candidate, CriticalTest } from './flow.js';

const MOST_STATES = 8;
const MOST_CONTINUA = 3;
const ROUGH = 'the equations have kinks or infinite slopes';

const EXPRESSIONS: Arithmetic<Expression> = { zero: ZERO, one: ONE, add, subtract, multiply, isZero };

type Solved = Omit<Candidate, 'test'>;

export interface CriticalPoints {
  readonly candidates: Candidate[];
  /** Equilibria where a branch crosses the edge of the domain. */
  readonly crossings: Vector[];
  /** Why the candidates may not be all. */
  readonly reason?: string;
}

const putZeros = (expression: Expression, names: readonly string[]): Expression =>
  substitute(expression, new Map(names.map((name) => [name, ZERO])), rebuild);

/** The most of these states that stay 0 together, whatever the other states and the parameters are. */
export function invariantPart(
  rates: readonly Expression[],
  states: readonly string[],
  zero: readonly string[],
): readonly string[] {
  const kept = zero.filter((state) => unlessUndefined(() => isZero(putZeros(rates[states.indexOf(state)], zero))));
  return kept.length < zero.length ? invariantPart(rates, states, kept) : zero;
}

/** The signs that are evident from the terms, where just these states are 0. */
function signsOnFace(states: readonly string[], zero: readonly string[], isPositive: (name: string) => boolean): SignOracle {
  const ring = new Ring(states, { isPositive });
  return {
    signs: (expression) => {
      const f = unlessUndefined(() => ring.fraction(putZeros(expression, zero)));
      return (
        !f ? 0
        : f.isZero ? NOUGHT
        : ring.isPositive(f) ? POSITIVE
        : ring.isPositive(f.negate()) ? NEGATIVE
        : ANY
      );
    },
    vanishes: (expression) => isZero(putZeros(expression, zero)),
    isNonNegative: isPositive,
  };
}

/** The equations and the Jacobian's blocks, if it has one, at the equilibria where just these states are 0. */
export function onFace(
  rates: readonly Expression[],
  states: readonly string[],
  zero: readonly string[],
  isPositive = (_name: string): boolean => false,
) {
  const field = linearisationAt(rates, states, signsOnFace(states, zero, isPositive));
  const jacobian = (field.jacobian ?? []).map((row, i) => {
    const [rate, state] = [field.rates![i], states[i]];
    // Where the rate is x*g and x is not 0, the term g of the diagonal entry vanishes.
    const hasFactor = !zero.includes(state) && isZero(putZeros(rate, [state]));
    return (hasFactor ? row.with(i, subtract(row[i], divide(rate, symbol(state)))) : row).map((entry) => putZeros(entry, zero));
  });
  return {
    field,
    rates: rates.map((rate) => putZeros(rate, zero)),
    blocks: diagonalBlocks(jacobian, isZero).map((block) => submatrix(jacobian, block)),
  };
}

/** The determinant up to its sign, or the last but one Hurwitz determinant: by Orlando's formula, the product of all sums of two eigenvalues. */
export function testFunction(block: readonly (readonly Expression[])[], test: CriticalTest): Expression {
  const coefficients = characteristicPolynomial(EXPRESSIONS, block);
  if (test === 'zero') return coefficients[block.length];
  return block.length > 1 ? hurwitzDeterminants(EXPRESSIONS, coefficients)(block.length - 1) : ONE;
}

/** The solutions within the span, with one example of each continuum at a single value. Otherwise, why they cannot be listed. */
function solveWithin(problem: Problem, { from, to }: Span, budget: Budget): Solved[] | string {
  const last = problem.states.length - 1;
  const beyond = (value: Rational): Polynomial => Fraction.variable(last).subtract(Fraction.of(value)).numerator;
  const system = unlessUndefined(() => polynomialSystem(problem, budget));
  if (!system) {
    // Rates without a value have no equilibria. A test without a value rules nothing out.
    const hasRates = unlessUndefined(() => polynomialSystem({ ...problem, constraints: [] }, budget));
    return hasRates ? ROUGH : [];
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
    if (!continuum.point[last].rational) break;
    nonZero.push(beyond(continuum.point[last].rational));
  }
  return 'along a whole branch an eigenvalue, or a sum of two, is 0';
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
  const isPositive = (name: string): boolean => (name === span.name ? ownRange === 'positive' : !real.has(name));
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
        (unlessLimited(() => solveWithin({ ...whole, constraints, ranges }, span, budget.part(WORK.parameters.criticalTest))) ??
        'the equations are too large to solve exactly')
      );
    const { field, rates, blocks } = onFace(equations, states, zero, isPositive);
    if (!field.isDefined) continue;
    const isInvariant = zero.every((state) => isZero(rates[states.indexOf(state)]));
    const isolated = isInvariant ? undefined : attempt();
    if (Array.isArray(isolated)) crossings.push(...isolated.map(({ place }) => place));
    if (isolated?.length === 0) continue;
    // Where a test has no value, an event cannot be ruled out.
    const rough = field.jacobian ? field.provisos.map(({ value }) => attempt(value)) : [isolated ?? attempt()];
    if (rough.some((found) => found.length > 0)) reason ??= ROUGH;
    for (const test of ['zero', 'pair'] as const) {
      for (const block of blocks) {
        const found = test === 'pair' && block.length === 1 ? [] : attempt(testFunction(block, test));
        if (typeof found === 'string') reason ??= found;
        else candidates.push(...found.map((solved) => ({ test, isExact: true, ...solved })));
      }
    }
  }
  return { candidates, crossings, reason };
}
