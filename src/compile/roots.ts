import { evaluate } from '../expression/evaluate.js';
import { type Expression, childrenOf, nodesOf } from '../expression/tree.js';
import { type Model, rightHandSides } from '../model/model.js';
import type { Routine } from '../numerics/program/javascript.js';
import { type Instruction, VARIES } from '../numerics/program/program.js';

/** The names whose vanishing takes `node` to zero without a cancellation: x for `x/K`, both for `x + y`, none for `1 + x`. */
function vanishingWith(node: Expression, states: ReadonlySet<string>, known: Map<Expression, string[]>): string[] {
  const found = known.get(node);
  if (found) return found;
  const inner = (child: Expression): string[] => vanishingWith(child, states, known);
  let names: string[] = [];
  if (node.kind === 'symbol' && states.has(node.name)) names = [node.name];
  else if (node.kind === 'product') names = node.factors.flatMap(inner);
  else if (node.kind === 'sum' && node.terms.every((term) => inner(term).length > 0)) names = node.terms.flatMap(inner);
  else if (node.kind === 'quotient' || node.kind === 'power') names = inner(childrenOf(node)[0]);
  known.set(node, [...new Set(names)]);
  return known.get(node) as string[];
}

/**
 * The states that stand under a root or a fractional power, as in `x^2.5`, given the parameters' values. The exact
 * solution may approach zero or reach it, and an approximation that overshoots by a hair has no real value.
 */
export function statesUnderRoots(model: Model): (parameters: ArrayLike<number>) => number[] {
  const [states, known] = [new Set(model.states), new Map<Expression, string[]>()];
  const roots = [...nodesOf(rightHandSides(model))].flatMap((node) => {
    if (node.kind !== 'power' && !(node.kind === 'call' && node.name === 'sqrt')) return [];
    const [base, exponent] = childrenOf(node);
    return [{ names: vanishingWith(base, states, known), exponent }];
  });
  return (parameters) => {
    const values = new Map(model.parameters.map((name, i) => [name, parameters[i]]));
    const fractional = roots.filter(({ exponent }) => !exponent || !Number.isInteger(evaluate(exponent, values)));
    const names = new Set(fractional.flatMap((root) => root.names));
    return model.states.flatMap((name, i) => (names.has(name) ? [i] : []));
  };
}

/** A parameter may be a negative exponent too. That matters under a sum, since a state's own zero is watched anyway. */
const mayDivide = (base: Instruction, exponent: Instruction): boolean =>
  exponent.op === 'negate' || (exponent.op !== 'number' && (base.op === 'add' || base.op === 'subtract'));

/** The positions of the factors by which a routine divides, where they move with its inputs and may change their sign. */
export function divisorsOf({ program: { instructions }, body }: Routine): number[] {
  const isPositive = (position: number): boolean => {
    const { op, args } = instructions[position];
    if (op === 'add') return args.every(isPositive);
    return ['number', 'exp', 'cosh', 'sqrt', 'abs'].includes(op) || (op === 'multiply' && args[0] === args[1]);
  };
  const factors = new Set<number>();
  for (const { op, args } of body.map((position) => instructions[position])) {
    if (op === 'divide') factors.add(args[1]);
    else if (op === 'power' && mayDivide(instructions[args[0]], instructions[args[1]])) factors.add(args[0]);
  }
  const divisors: number[] = [];
  for (const position of factors) {
    const { op, args, varies } = instructions[position];
    if (op === 'multiply' || op === 'negate') for (const arg of args) factors.add(arg);
    else if (op === 'divide' || op === 'power') factors.add(args[0]);
    else if (varies === VARIES.withInputs && !isPositive(position)) divisors.push(position);
  }
  return divisors;
}
