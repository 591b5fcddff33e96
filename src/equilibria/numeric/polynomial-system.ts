import { Fraction } from '../../algebra/fraction.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { Rational } from '../../algebra/rational.js';
import type { PolynomialSystem } from '../../algebra/solve/system.js';
import { numberValue } from '../../expression/build.js';
import { HIGHEST_ROOT } from '../../expression/exact-value.js';
import { toPlain } from '../../expression/plain.js';
import { folding, nodesOf } from '../../expression/tree.js';
import type { Budget } from '../../support/budget.js';
import { type Problem, mayBeNegative, mayBeZero } from './problem.js';

const ALGEBRAIC_FUNCTIONS = new Set(['sqrt', 'abs', 'sign', 'min', 'max']);

/** Why the equilibria are not the solutions of a polynomial system, if they are not. */
export function obstacleToAlgebra({ rates, constraints, inexact }: Problem): string | undefined {
  for (const node of nodesOf([...rates, ...constraints])) {
    if (node.kind === 'symbol' && inexact.has(node.name)) return `the value of ${node.name} is not a rational number`;
    if (node.kind === 'call' && !ALGEBRAIC_FUNCTIONS.has(node.name)) return `the equations contain the function ${node.name}`;
    if (node.kind !== 'power') continue;
    const exponent = numberValue(node.exponent);
    if (!exponent) return `the equations contain a power with the exponent ${toPlain(node.exponent).slice(0, 40)}`;
    if (exponent.denominator > HIGHEST_ROOT) return `the equations contain a power with the exponent ${exponent.toNumber()}`;
  }
  return undefined;
}

/**
 * A system whose solutions are the equilibria, one to one. The states are the first variables; each root, abs, sign, min
 * and max adds another. Every divisor as written must be non-zero, even where it cancels. Throws DivisionByZero.
 */
export function polynomialSystem({ states, rates, constraints, ranges }: Problem, budget: Budget): PolynomialSystem {
  const [equations, nonZero, nonNegative] = [[] as Polynomial[], [] as Polynomial[], [] as Polynomial[][]];
  const helpers = new Map<string, Fraction>();
  const requireNonNegative = (f: Fraction): void => {
    nonNegative.push([f.numerator, ...f.poles.filter(({ power }) => power % 2 === 1).map(({ base }) => base)]);
  };
  const helper = (key: string, define: (w: Fraction) => { vanishes: Fraction; nonNegative: Fraction[] }): Fraction => {
    if (!helpers.has(key)) {
      const w = Fraction.variable(states.length + helpers.size);
      const definition = define(w);
      helpers.set(key, w);
      equations.push(definition.vanishes.numerator);
      definition.nonNegative.forEach(requireNonNegative);
    }
    return helpers.get(key)!;
  };
  const root = (base: Fraction, order: number): Fraction =>
    order === 1 ? base : (
      helper(`${order} ${base.key}`, (w) => ({ vanishes: w.power(order).subtract(base, budget), nonNegative: [w] }))
    );
  const power = (base: Fraction, exponent: Rational): Fraction => {
    if (exponent.sign < 0) nonZero.push(base.numerator);
    return root(base, Number(exponent.denominator)).power(Number(exponent.numerator), budget);
  };
  const larger = (a: Fraction, b: Fraction): Fraction =>
    helper(`max ${a.key} ${b.key}`, (w) => {
      const gaps = [w.subtract(a, budget), w.subtract(b, budget)];
      return { vanishes: gaps[0].multiply(gaps[1], budget), nonNegative: gaps };
    });
  // With w = 1/|u|, and 0 at 0. An odd root of a negative number is read as a sign times a root.
  const signOf = (u: Fraction): Fraction => {
    const inverseSize = helper(`sign ${u.key}`, (w) => {
      const gap = Fraction.ONE.subtract(u.multiply(w, budget).power(2, budget), budget);
      equations.push(gap.multiply(u, budget).numerator);
      return { vanishes: gap.multiply(w, budget), nonNegative: [w] };
    });
    return u.multiply(inverseSize, budget);
  };
  const convert = folding<Fraction>((node, parts) => {
    const [a, b] = parts;
    switch (node.kind) {
      case 'number':
        return Fraction.of(node.value);
      case 'symbol':
        return Fraction.variable(states.indexOf(node.name));
      case 'sum':
        return Fraction.sum(parts, budget);
      case 'product':
        return parts.reduce((product, part) => product.multiply(part, budget));
      case 'negation':
        return a.negate();
      case 'quotient':
        return a.multiply(power(b, Rational.of(-1)), budget);
      case 'power':
        return power(a, b.constant!);
      case 'call':
        if (node.name === 'sqrt') return root(a, 2);
        if (node.name === 'sign') return signOf(a);
        return node.name === 'min' ? larger(a.negate(), b.negate()).negate() : larger(a, b ?? a.negate());
    }
  });
  const numerators = [...rates, ...constraints].map((expression) => convert(expression).numerator);
  ranges.forEach((range, i) => {
    const state = Polynomial.variable(i);
    if (range === 'zero') equations.push(state);
    else if (!mayBeNegative(range)) nonNegative.push([state]);
    if (!mayBeZero(range)) nonZero.push(state);
  });
  const variables = Array.from({ length: states.length + helpers.size }, (_, i) => i);
  return { variables, equations: [...numerators, ...equations], nonZero, nonNegative };
}
