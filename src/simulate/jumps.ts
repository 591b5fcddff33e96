import { symbol } from '../expression/build.js';
import { FUNCTIONS } from '../expression/functions.js';
import { type Expression, type FunctionName, childrenOf, folding, nodesOf, withChildren } from '../expression/tree.js';
import type { Model } from '../model/model.js';
import type { Signature } from '../numerics/program/program.js';

const STEP_FUNCTIONS: ReadonlySet<FunctionName> = new Set(['heav', 'sign', 'floor', 'ceil', 'factorial', 'less', 'equal']);

export const MOVES = { withTime: 1, withStates: 2 } as const;

export const isStepFunction = (node: Expression): boolean => node.kind === 'call' && STEP_FUNCTIONS.has(node.name);

/** A function that tells what an expression of the model moves with, as a sum of MOVES. */
export function motionIn(model: Model): (node: Expression) => number {
  const named = new Map<string, number>([
    [model.time, MOVES.withTime],
    ...model.states.map((name) => [name, MOVES.withStates] as const),
  ]);
  const motion = folding<number>((node, parts) =>
    node.kind === 'symbol' ? (named.get(node.name) ?? 0) : parts.reduce((a, b) => a | b, 0),
  );
  for (const { name, value } of model.definitions) named.set(name, motion(value));
  return motion;
}

/** The nodes of the equations and of the definitions that they use. */
export function usedNodes(model: Model): Set<Expression> {
  const definitions = new Map(model.definitions.map(({ name, value }) => [name, value]));
  const used = nodesOf(model.equations);
  for (const node of used) {
    const value = node.kind === 'symbol' ? definitions.get(node.name) : undefined;
    for (const inner of value ? [value] : childrenOf(node)) used.add(inner);
  }
  return used;
}

/** A call of a step function whose value can change during a run. */
export interface Jump {
  readonly call: Expression;
  /** It vanishes where the value jumps. */
  readonly surface: Expression;
  readonly withStates: boolean;
}

/** The model with each jump turned into a further parameter, so that between two switches it is smooth. */
interface HeldModel {
  /** Inner ones first. */
  readonly jumps: readonly Jump[];
  readonly equations: readonly Expression[];
  readonly signature: Required<Signature>;
}

export function holdJumps(model: Model): HeldModel {
  const [motion, used] = [motionIn(model), usedNodes(model)];
  const jumps: Jump[] = [];
  const nameOf = (index: number): string => `#${index}`;
  const hold = folding<Expression>((node, children) => {
    if (node.kind !== 'call' || !isStepFunction(node) || !motion(node) || !used.has(node)) {
      return childrenOf(node).every((child, i) => child === children[i]) ? node : withChildren(node, children);
    }
    const surface = FUNCTIONS[node.name].breaks?.(node.args) as Expression;
    jumps.push({ call: node, surface, withStates: motion(node) >= MOVES.withStates });
    return symbol(nameOf(jumps.length - 1));
  });
  const definitions = model.definitions.map(({ name, value }) => ({ name, value: hold(value) }));
  const equations = model.equations.map(hold);
  const parameters = [...model.parameters, ...jumps.map((_, index) => nameOf(index))];
  return { jumps, equations, signature: { inputs: model.states, parameters, time: model.time, definitions } };
}
