// In x' = x*(1 - x)*g the value 1 is as invariant as 0, but doubles cannot tell 1 - 1e-30 from 1. So the factor 1 - x
// becomes a state of its own, and is then kept on its side and followed like any other.
import { signatureOf } from '../compile/signature.js';
import { ZERO, divide, multiply, negate, substitute, symbol } from '../expression/build.js';
import { differentiator } from '../expression/derivative.js';
import { toPlain } from '../expression/plain.js';
import { type Expression, childrenOf, folding, sameExpression, symbolsOf, withChildren } from '../expression/tree.js';
import { type Model, rightHandSides } from '../model/model.js';
import { compileExpressions } from '../numerics/program/compile.js';
import type { Routine } from '../numerics/program/javascript.js';
import type { Numbers } from '../numerics/program/program.js';
import { motionIn } from './jumps.js';
import type { Method } from './options.js';

/** A factor of a state's rate that is linear in that state, and has no other. */
interface Wall {
  readonly state: number;
  readonly factor: Expression;
  readonly slope: Expression;
}

function factorsOf(node: Expression): Expression[] {
  if (node.kind === 'product' || node.kind === 'negation') return childrenOf(node).flatMap(factorsOf);
  return node.kind === 'quotient' ? factorsOf(node.numerator) : [node];
}

function wallsOf(model: Model, rates: readonly Expression[]): Wall[] {
  const moves = motionIn(model);
  return model.states.flatMap((name, state) =>
    factorsOf(rates[state]).flatMap((factor, k, all) => {
      if (factor.kind !== 'sum' || all.slice(0, k).some((other) => sameExpression(other, factor))) return [];
      const moving = [...symbolsOf(factor)].filter((other) => moves(symbol(other)));
      // A rate that is nothing but this factor only ever leads one way.
      if (moving.length !== 1 || moving[0] !== name || all.filter(moves).length === 1) return [];
      if (factor.terms.every(moves)) return [];
      const slope = differentiator(name)(factor);
      return moves(slope) || !isAffine(factor, moves) ? [] : [{ state, factor, slope }];
    }),
  );
}

/** A step function has a constant slope too. */
const isAffine = (node: Expression, moves: (node: Expression) => number): boolean =>
  !moves(node) || (node.kind !== 'call' && childrenOf(node).every((child) => isAffine(child, moves)));

export class Walls {
  /** With a further state for each wall, after the model's own. */
  readonly model: Model;
  private readonly walls: readonly Wall[];
  /** The factors, and then the values of the states at which they vanish. */
  private readonly routine: Routine | undefined;
  private readonly values: Float64Array;

  /** RK4 stays the textbook's loop. A further state is called by its formula, unless `nameOf` is given. */
  constructor(
    model: Model,
    method: Method | undefined,
    nameOf: (factor: Expression, state: string) => string = (factor) => toPlain(factor),
  ) {
    const rates = method === 'rk4' ? [] : rightHandSides(model);
    const walls = (this.walls = rates.length > 0 ? wallsOf(model, rates) : []);
    this.values = new Float64Array(2 * walls.length);
    this.model = model;
    if (walls.length === 0) return;
    const names = walls.map(({ factor, state }) => nameOf(factor, model.states[state]));
    const replace = folding<Expression>((node, children) => {
      const k = node.kind === 'sum' ? walls.findIndex(({ factor }) => sameExpression(factor, node)) : -1;
      return k >= 0 ? symbol(names[k]) : withChildren(node, children);
    });
    const own = rates.map(replace);
    const equations = [...own, ...walls.map(({ state, slope }) => multiply(slope, own[state]))];
    this.model = { ...model, states: [...model.states, ...names], equations };
    const roots = walls.map(({ state, factor, slope }) =>
      negate(divide(substitute(factor, new Map([[model.states[state], ZERO]])), slope)),
    );
    this.routine = compileExpressions([...walls.map(({ factor }) => factor), ...roots], signatureOf(model));
  }

  /** The initial values of `model`. */
  extend(parameters: Numbers, initial: Numbers): number[] {
    this.routine?.setParameters(parameters);
    this.routine?.evaluate(initial, this.values, 0);
    return [...Array.from(initial), ...this.values.subarray(0, this.walls.length)];
  }

  /** Puts back on its wall each value that rounding has taken across, in the run that was extended last. */
  confine(initial: Numbers, y: Float64Array): void {
    this.walls.forEach(({ state }, k) => {
      const root = this.values[this.walls.length + k];
      if ((y[state] - root) * (initial[state] - root) < 0) y[state] = root;
    });
  }
}
