import { Real } from '../algebra/real/real.js';
import { radical } from '../algebra/real/roots.js';
import type { Budget } from '../support/budget.js';
import { FUNCTIONS } from './functions.js';
import { type Expression, folding } from './tree.js';

/** x^2.35 needs a root of order 20; beyond this, degrees grow too large. */
export const HIGHEST_ROOT = 20n;

/** A function that evaluates exactly. It gives undefined at a pole, and where a value is not real or not algebraic. */
export function exactEvaluator(values: ReadonlyMap<string, Real>, budget: Budget): (expression: Expression) => Real | undefined {
  const radicals = new Map<Real, Real[]>();
  const root = (base: Real, order: number): Real | undefined => {
    if (order === 1) return base;
    if (base.sign(budget) < 0) return undefined;
    if (!radicals.has(base)) radicals.set(base, []);
    return (radicals.get(base)![order] ??= radical(base, order, budget));
  };
  const power = (base: Real, { rational }: Real): Real | undefined => {
    if (!rational || rational.denominator > HIGHEST_ROOT || (rational.sign < 0 && base.sign(budget) === 0)) return undefined;
    return root(base, Number(rational.denominator))?.power(Number(rational.numerator));
  };
  const apply = (name: keyof typeof FUNCTIONS, [a, b]: Real[]): Real | undefined => {
    if (name === 'sqrt') return root(a, 2);
    const sign = (b ? a.subtract(b) : a).sign(budget);
    if (name === 'abs') return sign < 0 ? a.negate() : a;
    if (name === 'min' || name === 'max') return sign > 0 === (name === 'max') ? a : b;
    if (name === 'sign' || name === 'heav' || name === 'less' || name === 'equal')
      return Real.of(FUNCTIONS[name].evaluate(sign, 0));
    if (name === 'log') return a.subtract(Real.ONE).sign(budget) === 0 ? Real.ZERO : undefined;
    return name === 'exp' && sign === 0 ? Real.ONE : undefined;
  };
  return folding<Real | undefined>((node, parts) => {
    if (!parts.every((part) => part !== undefined)) return undefined;
    switch (node.kind) {
      case 'number':
        return Real.of(node.value);
      case 'symbol':
        return values.get(node.name);
      case 'sum':
        return parts.reduce((a, b) => a.add(b), Real.ZERO);
      case 'product':
        return parts.reduce((a, b) => a.multiply(b), Real.ONE);
      case 'negation':
        return parts[0].negate();
      case 'quotient':
        return parts[1].sign(budget) === 0 ? undefined : parts[0].divide(parts[1]);
      case 'power':
        return power(parts[0], parts[1]);
      case 'call':
        return apply(node.name, parts);
    }
  });
}
