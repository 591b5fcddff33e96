import type { Rational } from '../algebra/rational.js';

/** An expression in the structure that its author gave it. Nodes are immutable, and subtrees may be shared. */
export type Expression =
  /** `text` is the figure as it was typed, without a sign: `0.50` remembers its two decimals. */
  | { readonly kind: 'number'; readonly value: Rational; readonly text?: string }
  | { readonly kind: 'symbol'; readonly name: string }
  /** A difference is a sum with a negated term. */
  | { readonly kind: 'sum'; readonly terms: readonly Expression[] }
  | { readonly kind: 'product'; readonly factors: readonly Expression[] }
  | { readonly kind: 'negation'; readonly operand: Expression }
  | { readonly kind: 'quotient'; readonly numerator: Expression; readonly denominator: Expression }
  | { readonly kind: 'power'; readonly base: Expression; readonly exponent: Expression }
  | { readonly kind: 'call'; readonly name: FunctionName; readonly args: readonly Expression[] };

export type Relation = '<' | '<=' | '>' | '>=' | '!=';

export interface Inequality {
  readonly left: Expression;
  readonly relation: Relation;
  readonly right: Expression;
}

/** A name that stands for an expression. In a list of them, each may use those before it. */
export interface Definition {
  readonly name: string;
  readonly value: Expression;
}

export const isExpression = (value: object): value is Expression =>
  'kind' in value &&
  ['number', 'symbol', 'sum', 'product', 'negation', 'quotient', 'power', 'call'].includes(value.kind as string);

export function childrenOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case 'number':
    case 'symbol':
      return [];
    case 'sum':
      return node.terms;
    case 'product':
      return node.factors;
    case 'negation':
      return [node.operand];
    case 'quotient':
      return [node.numerator, node.denominator];
    case 'power':
      return [node.base, node.exponent];
    case 'call':
      return node.args;
  }
}

/** The same node with other children, and no simplification. */
export function withChildren(node: Expression, children: readonly Expression[]): Expression {
  switch (node.kind) {
    case 'number':
    case 'symbol':
      return node;
    case 'sum':
      return { kind: 'sum', terms: children };
    case 'product':
      return { kind: 'product', factors: children };
    case 'negation':
      return { kind: 'negation', operand: children[0] };
    case 'quotient':
      return { kind: 'quotient', numerator: children[0], denominator: children[1] };
    case 'power':
      return { kind: 'power', base: children[0], exponent: children[1] };
    case 'call':
      return { kind: 'call', name: node.name, args: children };
  }
}

/** A bottom-up computation that visits a shared subtree once, also across calls of the returned function. */
export function folding<T>(combine: (node: Expression, children: T[]) => T): (root: Expression) => T {
  const done = new Map<Expression, T>();
  const visit = (node: Expression): T => {
    if (done.has(node)) return done.get(node) as T;
    const children: T[] = [];
    for (const child of childrenOf(node)) children.push(visit(child));
    const result = combine(node, children);
    done.set(node, result);
    return result;
  };
  return visit;
}

/** Every distinct node, parents first, from left to right. */
export function nodesOf(roots: readonly Expression[]): Set<Expression> {
  const seen = new Set<Expression>();
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (seen.has(node)) continue;
    seen.add(node);
    const children = childrenOf(node);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
  return seen;
}

/** The names that occur, in the order of their first appearance. */
export function symbolsOf(roots: Expression | readonly Expression[]): Set<string> {
  const names = new Set<string>();
  for (const node of nodesOf('kind' in roots ? [roots] : roots)) if (node.kind === 'symbol') names.add(node.name);
  return names;
}

function ownSize(node: Expression, children: readonly Expression[]): number {
  if (node.kind === 'number') return node.value.isInteger || node.text ? 1 : 3;
  if (node.kind !== 'sum') return Math.max(1, children.length - 1);
  // A minus sign takes the place of a plus sign, and a sum usually needs a pair of brackets.
  let size = 1;
  for (let k = 1; k < children.length; k++) if (children[k].kind !== 'negation') size++;
  return size;
}

/** The size, or some number above `limit` as soon as it is clear that the size is. */
export function sizeUpTo(node: Expression, limit: number): number {
  const children = childrenOf(node);
  let size = ownSize(node, children);
  for (let k = 0; k < children.length && size <= limit; k++) size += sizeUpTo(children[k], limit - size);
  return size;
}

const LARGEST_WALKED = 200_000;

/** About the number of names, numbers and operators in the printed form. */
export function sizeOf(root: Expression): number {
  const size = sizeUpTo(root, LARGEST_WALKED);
  // Shared subtrees can make the printed form exponentially long, so they are counted once and remembered.
  return size <= LARGEST_WALKED ? size : (
      folding<number>((node, sizes) => sizes.reduce((a, b) => a + b, ownSize(node, childrenOf(node))))(root)
    );
}

export function sameExpression(a: Expression, b: Expression): boolean {
  if (a === b) return true;
  if (a.kind === 'number') return b.kind === 'number' && a.value.equals(b.value);
  if (a.kind !== b.kind || ('name' in a && 'name' in b && a.name !== b.name)) return false;
  const [left, right] = [childrenOf(a), childrenOf(b)];
  return left.length === right.length && left.every((child, i) => sameExpression(child, right[i]));
}

export type FunctionName =
  | 'exp'
  | 'log'
  | 'sqrt'
  | 'sin'
  | 'cos'
  | 'tan'
  | 'asin'
  | 'acos'
  | 'atan'
  | 'atan2'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  | 'asinh'
  | 'acosh'
  | 'atanh'
  | 'abs'
  | 'sign'
  | 'min'
  | 'max'
  | 'floor'
  | 'ceil'
  | 'heav'
  | 'factorial'
  | 'less'
  | 'equal'
  | 'ifelse';
