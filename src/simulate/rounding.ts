// How much of a computed rate is rounding: Wilkinson's running error bound, to first order, compiled like the rates.
import { signatureOf } from '../compile/signature.js';
import { ZERO, call, sum } from '../expression/build.js';
import { chainRule } from '../expression/derivative.js';
import { type Expression, childrenOf, folding } from '../expression/tree.js';
import { type Model, rightHandSides } from '../model/model.js';
import { compileExpressions } from '../numerics/program/compile.js';
import type { Routine } from '../numerics/program/javascript.js';
import type { Numbers } from '../numerics/program/program.js';
import { motionIn, usedNodes } from './jumps.js';
import type { CompiledSystem } from './system.js';

/** A rate has cancelled if its error is this share of all that the states contribute to it: ten of sixteen digits are gone. */
const CANCELLED = 1e-6;

const magnitude = (node: Expression): Expression => call('abs', node);

/** In units of the machine's precision. What depends on parameters alone counts as exact, since its error never varies. */
export function errorBounds(model: Model): Expression[] {
  const moves = motionIn(model);
  const bound = folding<Expression>((node, errors) => {
    if (!moves(node)) return ZERO;
    if (node.kind === 'negation') return errors[0];
    if (node.kind === 'sum') return sum([...errors, ...childrenOf(node).map(magnitude)]);
    const only = (k: number): Expression[] => errors.map((error, j) => (j === k ? error : ZERO));
    return sum([magnitude(node), ...errors.flatMap((error, k) => (error === ZERO ? [] : [magnitude(chainRule(node, only(k)))]))]);
  });
  return rightHandSides(model).map(bound);
}

/** Whether there is a function or a root, as in `1 - exp(-x)`. Sums of rational terms seldom cancel by more than the states' own error. */
export const mayCancel = (model: Model): boolean =>
  [...usedNodes(model)].some(
    (node) =>
      node.kind === 'call' || (node.kind === 'power' && !(node.exponent.kind === 'number' && node.exponent.value.isInteger)),
  );

export class Rounding {
  private routine: Routine | undefined;
  private readonly errors: Float64Array;
  private readonly contributions: Float64Array;

  /** `parameters` is read at each call. */
  constructor(
    private readonly model: Model,
    private readonly system: CompiledSystem,
    private readonly parameters: Numbers,
  ) {
    this.errors = new Float64Array(system.size);
    this.contributions = new Float64Array(system.size);
  }

  /** The error of each rate; 0 where the bound has no value. The next call overwrites it. */
  errorsAt(time: number, y: Numbers): Float64Array {
    const { errors, model } = this;
    this.routine ??= compileExpressions(errorBounds(model), signatureOf(model));
    this.routine.setParameters(this.parameters);
    this.routine.evaluate(y, errors, time);
    for (let i = 0; i < errors.length; i++) errors[i] = errors[i] < Infinity ? Number.EPSILON * errors[i] : 0;
    return errors;
  }

  /** A state whose rate is lost to cancellation, with an error above `harmless(i)`; or -1. */
  cancelledAt(time: number, y: Numbers, harmless: (i: number) => number): number {
    const { system, contributions } = this;
    const errors = this.errorsAt(time, y);
    if (!errors.some((error, i) => error > harmless(i))) return -1;
    system.rhs.evaluate(y, contributions, time);
    for (let i = 0; i < contributions.length; i++) contributions[i] = Math.abs(contributions[i]);
    const slopes = system.slopesAt(time, y);
    system.jacobian.entries.forEach(({ row, column }, k) => (contributions[row] += Math.abs(slopes[k] * (y[column] ?? time))));
    return errors.findIndex((error, i) => error > harmless(i) && error > CANCELLED * contributions[i]);
  }
}
