// Statements about signs, on expressions as they were written. Nothing here simplifies, so a pole stays a pole and a
// printed figure stays the node that was typed.
import type { Arithmetic } from '../algebra/arithmetic.js';
import { Rational } from '../algebra/rational.js';
import { unlessStuck } from '../expression/attempt.js';
import { ONE, ZERO, isZero, negate, numberValue } from '../expression/build.js';
import { exactEvaluator } from '../expression/exact-value.js';
import { type Expression, type Inequality, childrenOf, folding, nodesOf, symbolsOf, withChildren } from '../expression/tree.js';
import { Budget } from '../support/budget.js';
import { WORK } from '../support/tuning.js';
import { ANY, NON_NEGATIVE, NON_ZERO, NOUGHT, POSITIVE, SIGNS_OF_RELATION, type Signs } from './signs/signs.js';

/** `value` is defined, and has one of these signs. */
export interface Atom {
  readonly value: Expression;
  readonly signs: Signs;
}

export const plus = (a: Expression, b: Expression): Expression =>
  a === ZERO ? b
  : b === ZERO ? a
  : { kind: 'sum', terms: [a, b] };

export const minus = (a: Expression, b: Expression): Expression => (isZero(b) ? a : plus(a, negate(b)));

export function times(a: Expression, b: Expression): Expression {
  if (a === ZERO || b === ZERO) return ZERO;
  return (
    a === ONE ? b
    : b === ONE ? a
    : { kind: 'product', factors: [a, b] }
  );
}

export const over = (a: Expression, b: Expression): Expression =>
  b === ONE ? a : { kind: 'quotient', numerator: a, denominator: b };

export const TREES: Arithmetic<Expression> = { zero: ZERO, one: ONE, add: plus, subtract: minus, multiply: times, isZero };

export const positive = (value: Expression): Atom => ({ value, signs: POSITIVE });

export const vanishing = (value: Expression): Atom => ({ value, signs: NOUGHT });

export const denied = <T extends { readonly signs: Signs }>(atom: T): T => ({ ...atom, signs: ANY & ~atom.signs });

export const atomOf = ({ left, relation, right }: Inequality): Atom => ({
  value: minus(left, right),
  signs: SIGNS_OF_RELATION[relation],
});

export const mentionsAny = (value: Expression, names: readonly string[]): boolean =>
  [...symbolsOf(value)].some((name) => names.includes(name));

/** A function that replaces names all at once. What its arguments share, its results share. */
export function replacer(values: ReadonlyMap<string, Expression>): (root: Expression) => Expression {
  return folding<Expression>((node, children) => {
    if (node.kind === 'symbol') return values.get(node.name) ?? node;
    return childrenOf(node).every((child, i) => child === children[i]) ? node : withChildren(node, children);
  });
}

/** Inner parts come first, so that each statement makes sense once those before it hold. */
function innermostFirst(roots: readonly Expression[], ...atomsOf: ((node: Expression) => Atom | false)[]): Atom[] {
  const atoms: Atom[] = [];
  const visit = folding<void>((node) => {
    atoms.push(...atomsOf.flatMap((atomFor) => atomFor(node) || []));
  });
  for (const root of roots) visit(root);
  return atoms;
}

export const constantValue = (node: Expression): Rational | undefined =>
  numberValue(node) ?? unlessStuck(() => exactEvaluator(new Map(), new Budget(WORK.proving.exactSign))(node)?.rational);

function domainAtom(node: Expression): Atom | false {
  if (node.kind === 'power') return !constantValue(node.exponent)?.isInteger && { value: node.base, signs: NON_NEGATIVE };
  if (node.kind !== 'call') return false;
  return node.name === 'sqrt' ? { value: node.args[0], signs: NON_NEGATIVE } : node.name === 'log' && positive(node.args[0]);
}

/** These have no value where the base is 0 and the exponent negative. A fraction forgets that, since 0*0^n is 0 there. */
export const symbolicPowers = (roots: readonly Expression[]): Extract<Expression, { kind: 'power' }>[] =>
  [...nodesOf(roots)].flatMap((node) => (node.kind === 'power' && !constantValue(node.exponent) ? [node] : []));

function poleAtom(node: Expression): Atom | false {
  if (node.kind === 'quotient') return { value: node.denominator, signs: NON_ZERO };
  return node.kind === 'power' && constantValue(node.exponent)?.sign === -1 && { value: node.base, signs: NON_ZERO };
}

/** What keeps the roots and logarithms real. */
export const domainOf = (roots: readonly Expression[]): Atom[] => innermostFirst(roots, domainAtom);

/** The same, and that nothing is divided by zero. */
export const definednessOf = (roots: readonly Expression[]): Atom[] => innermostFirst(roots, domainAtom, poleAtom);

export const hasCall = (roots: readonly Expression[], test: (call: Extract<Expression, { kind: 'call' }>) => unknown): boolean =>
  [...nodesOf(roots)].some((node) => node.kind === 'call' && test(node));
