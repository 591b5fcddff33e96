import type { Polynomial } from '../../algebra/polynomial.js';
import { DivisionByZero } from '../../algebra/rational.js';
import { obstacleToAlgebra, polynomialSystem } from '../../equilibria/numeric/polynomial-system.js';
import type { Problem } from '../../equilibria/numeric/problem.js';
import { Ring } from '../../expression/ring.js';
import type { Model } from '../../model/model.js';
import { Enclosure } from '../../numerics/enclosure.js';
import { compileEnclosures } from '../../numerics/program/enclose.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import { decompose } from './chains.js';
import { enclosedRoots } from './enclosed-roots.js';

/** Each coordinate must be known to this share of itself. */
const ACCURACY = 1e-9;

/** Enclosures of all equilibria at these values of the varied names, each listed once; undefined where that is in doubt. */
export type Encloser = (varied: readonly Enclosure[]) => Enclosure[][] | undefined;

const isNonZero = ({ sign }: Enclosure): boolean => sign !== 0;

/** With the varied names, which are the first parameters of the model, as further unknowns. */
export function problemOf({ states, parameters, equations, real }: Model, varied: readonly string[]): Problem {
  return {
    states: [...states, ...varied],
    rates: equations,
    constraints: [],
    ranges: [...states.map((state) => (real.has(state) ? 'real' : 'non-negative')), ...varied.map(() => 'real' as const)],
    inexact: new Map(parameters.slice(varied.length).map((name) => [name, NaN])),
    conserved: 0,
    initial: [],
    specialise: (expression) => expression,
  };
}

/** `signed` says for each varied name whether it is never negative. Undefined where the equations cannot be solved once for all. */
export function encloserOf(problem: Problem, signed: readonly boolean[]): Encloser | undefined {
  if (obstacleToAlgebra(problem)) return undefined;
  const [size, budget] = [problem.states.length - signed.length, new Budget(WORK.parameters.chains)];
  let system;
  try {
    system = unlessLimited(() => polynomialSystem(problem, budget));
  } catch (error) {
    if (!(error instanceof DivisionByZero)) throw error;
  }
  if (!system) return undefined;
  const { nonZero, nonNegative } = system;
  const isVariable = ([p, ...more]: readonly Polynomial[]): boolean =>
    more.length === 0 && p.length === 1 && p.leadingCoefficient > 0n && p.degrees.reduce((a, b) => a + b, 0) === 1;
  const parameters = signed.map((_, k) => size + k);
  const positive = new Set([
    ...nonNegative.filter(isVariable).map(([p]) => p.variables[0]),
    ...parameters.filter((_, k) => signed[k]),
  ]);
  const found = unlessLimited(() => decompose(system, new Set(parameters), positive, budget));
  if (!found) return undefined;

  const names = system.variables.map((v) => `v${v}`);
  const ring = new Ring(names);
  const compiled = (some: readonly Polynomial[]) =>
    compileEnclosures(
      some.map((p) => ring.expression(p)),
      names,
    );
  const [guards, divisors] = [found.guards, nonZero].map(compiled);
  const inequalities = nonNegative
    .filter((factors) => !isVariable(factors) || parameters.includes(factors[0].variables[0]))
    .map(compiled);
  const chains = found.chains.map(({ links, support }) =>
    links.map(({ variable, polynomial }) => ({
      variable,
      isZero: !support.has(variable),
      coefficients: compiled(polynomial.coefficientsIn(variable)),
    })),
  );
  const values = system.variables.map(() => Enclosure.ZERO);

  /** Adds the point in `values`, unless an inequality rules it out. False where that is in doubt. */
  const accept = (points: Enclosure[][]): boolean => {
    const products = inequalities.map((factors) => factors(values).reduce((a, b) => a.multiply(b)));
    if (products.some(({ sign }) => sign < 0)) return true;
    const point = values.slice(0, size);
    const isNew = (other: readonly Enclosure[]): boolean => other.some((x, j) => x.subtract(point[j]).sign !== 0);
    const isClear = products.every(({ sign, isZero }) => sign > 0 || isZero) && divisors(values).every(isNonZero);
    if (!isClear || !point.every(({ value, radius }) => radius <= ACCURACY * Math.abs(value)) || !points.every(isNew))
      return false;
    points.push(point);
    return true;
  };
  const lift = (links: (typeof chains)[number], depth: number, points: Enclosure[][]): boolean => {
    if (depth === links.length) return accept(points);
    const { variable, isZero, coefficients } = links[depth];
    const roots = isZero ? [Enclosure.ZERO] : enclosedRoots(coefficients(values), positive.has(variable));
    return (
      roots !== undefined &&
      roots.every((root) => {
        values[variable] = root;
        return lift(links, depth + 1, points);
      })
    );
  };
  return (varied) => {
    varied.forEach((value, k) => (values[size + k] = value));
    const points: Enclosure[][] = [];
    return guards(values).every(isNonZero) && chains.every((links) => lift(links, 0, points)) ? points : undefined;
  };
}
