import { ZERO } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import { Routine } from './javascript.js';
import { Program, type Signature } from './program.js';
import { sparseJacobian } from './sparse-jacobian.js';

/** Call `setParameters(values)` first, even with none, and then `evaluate(inputs, out, time)` as often as needed. */
export function compileExpressions(expressions: readonly Expression[], signature: Signature): Routine {
  const program = new Program(signature);
  return new Routine(program, expressions.map(program.add));
}

/** Likewise for the derivatives by the inputs: that of expression i by input j goes to `out[i*inputs.length + j]`. */
export function compileJacobian(expressions: readonly Expression[], signature: Signature): Routine {
  const { inputs, definitions = [] } = signature;
  const jacobian = sparseJacobian(expressions, inputs, definitions);
  const dense = Array.from({ length: expressions.length * inputs.length }, () => ZERO);
  for (const { row, column, value } of jacobian.entries) dense[row * inputs.length + column] = value;
  return compileExpressions(dense, { ...signature, definitions: [...definitions, ...jacobian.definitions] });
}
