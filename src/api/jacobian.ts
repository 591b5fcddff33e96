import { ZERO } from '../expression/build.js';
import { toPlain } from '../expression/plain.js';
import type { Expression } from '../expression/tree.js';
import type { Model } from '../model/model.js';
import { expander, jacobianOf } from '../stability/jacobian.js';
import { type ModelInput, toModel } from './model.js';

/** Expressions are in plain syntax, and mention states, parameters and time only. */
export interface JacobianResult {
  readonly states: string[];
  readonly parameters: string[];
  readonly rhs: string[];
  /** Row i, column j is the derivative of `rhs[i]` by `states[j]`. */
  readonly jacobian: string[][];
}

export function jacobianData(model: Model, matrix: readonly (readonly Expression[])[]): JacobianResult {
  const expand = expander(model);
  const written = (expression: Expression): string => (expression === ZERO ? '0' : toPlain(expand(expression)));
  return {
    states: [...model.states],
    parameters: [...model.parameters],
    rhs: model.equations.map(written),
    jacobian: matrix.map((row) => row.map(written)),
  };
}

/** The Jacobian matrix, in the structure in which the equations were written. */
export function jacobian(input: ModelInput): JacobianResult {
  const model = toModel(input);
  return jacobianData(model, jacobianOf(model));
}
