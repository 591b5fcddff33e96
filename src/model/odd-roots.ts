// An odd root is read as sign(u)*abs(u)^(1/3), which is real for every u. Where u cannot be negative it is the plain
// power u^(1/3) again, which has no kink for the analysis to worry about.
import { type Expression, childrenOf, folding, nodesOf, withChildren } from '../expression/tree.js';
import { raised } from './calls.js';
import type { Model } from './model.js';

type Names = Partial<Pick<Model, 'definitions' | 'real' | 'scenarios'>>;

/** The radicand and the exponent, if this is what `oddRoot` makes. */
function asOddRoot(node: Expression): [Expression, Expression] | undefined {
  if (node.kind !== 'product' || node.factors.length !== 2) return undefined;
  const [sign, power] = node.factors;
  if (sign.kind !== 'call' || sign.name !== 'sign' || power.kind !== 'power') return undefined;
  const { base, exponent } = power;
  return base.kind === 'call' && base.name === 'abs' && base.args[0] === sign.args[0] ? [base.args[0], exponent] : undefined;
}

/** A function that rewrites formulas in these names, but leaves the roots of what it is to `keep`. */
export function plainRoots(
  { definitions = [], real = new Set(), scenarios = new Map() }: Names,
  keep = (_radicand: Expression) => false,
): (node: Expression) => Expression {
  const signed = new Set(real);
  const mayBeNegative = folding<boolean>((node, parts) => {
    if (node.kind === 'symbol') return signed.has(node.name);
    if (node.kind === 'number') return node.value.sign < 0;
    if (node.kind === 'power') return parts[0];
    if (node.kind === 'call') return node.name === 'sign' ? parts[0] : !['exp', 'sqrt', 'abs'].includes(node.name);
    return node.kind === 'negation' || parts.includes(true);
  });
  const values = [...scenarios.values()].flatMap(({ parameters, initial }) => [...parameters, ...initial]);
  for (const [name, value] of values) if ([...nodesOf([value])].some(({ kind }) => kind === 'negation')) signed.add(name);
  for (const { name, value } of definitions) if (mayBeNegative(value)) signed.add(name);
  return folding<Expression>((node, children) => {
    const rewritten = childrenOf(node).every((child, i) => child === children[i]) ? node : withChildren(node, children);
    const root = asOddRoot(rewritten);
    return root && !mayBeNegative(root[0]) && !keep(root[0]) ? raised(...root) : rewritten;
  });
}

export const hasOddRoot = (formulas: readonly Expression[]): boolean => [...nodesOf(formulas)].some(asOddRoot);

export function withPlainRoots(model: Model, keep?: (radicand: Expression) => boolean): Model {
  if (!hasOddRoot([...model.equations, ...model.definitions.map(({ value }) => value)])) return model;
  const rewrite = plainRoots(model, keep);
  return {
    ...model,
    equations: model.equations.map((equation) => rewrite(equation)),
    definitions: model.definitions.map((definition) => ({ ...definition, value: rewrite(definition.value) })),
  };
}
