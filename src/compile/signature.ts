import type { Model } from '../model/model.js';
import type { Signature } from '../numerics/program/program.js';

/** A model's states are the inputs: `compileExpressions(model.equations, signatureOf(model))` is its right-hand side. */
export function signatureOf({ states, parameters, time, definitions }: Model): Required<Signature> {
  return { inputs: states, parameters, time, definitions };
}
