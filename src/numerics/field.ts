import { FUNCTIONS } from '../expression/functions.js';
import { type Expression, nodesOf } from '../expression/tree.js';
import { magnitudes } from './magnitudes.js';
import { compileExpressions, compileJacobian } from './program/compile.js';
import type { Evaluator } from './program/program.js';

/** Equations in floating point. The first `size` are the rates of the unknowns; any others are constraints. */
export interface Field {
  readonly size: number;
  readonly rows: number;
  /** Writes the residuals, and after them the size of what cancels in each, which is the scale of its rounding error. */
  readonly residuals: Evaluator;
  /** By row: whether it has kinks or jumps, and so may be constant on a whole region. */
  readonly piecewise: readonly boolean[];
  /** Row by row. */
  readonly jacobian: Evaluator;
  /** Call it before anything else. Nothing is compiled again. */
  setParameters(values: readonly number[]): void;
}

/** Compiles expressions that mention only the unknowns and the parameters. */
export function compileField(
  expressions: readonly Expression[],
  unknowns: readonly string[],
  parameters: readonly string[],
): Field {
  const signature = { inputs: unknowns, parameters };
  const residuals = compileExpressions([...expressions, ...expressions.map(magnitudes())], signature);
  const jacobian = compileJacobian(expressions, signature);
  return {
    size: unknowns.length,
    rows: expressions.length,
    piecewise: expressions.map((row) => [...nodesOf([row])].some((node) => node.kind === 'call' && FUNCTIONS[node.name].breaks)),
    residuals: residuals.evaluate,
    jacobian: jacobian.evaluate,
    setParameters: (values) => [residuals, jacobian].forEach((routine) => routine.setParameters(values)),
  };
}
