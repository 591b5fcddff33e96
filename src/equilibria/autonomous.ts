import { symbolsOf } from '../expression/tree.js';
import { type Model, rightHandSides } from '../model/model.js';
import { InputError } from '../support/errors.js';
import { listNames } from '../support/nearest.js';

export function requireAutonomous(model: Model): void {
  if (model.states.length === 0) throw new InputError('the model has no differential equation to analyse');
  const timed = rightHandSides(model).flatMap((f, i) => (symbolsOf(f).has(model.time) ? [model.states[i]] : []));
  if (timed.length === 0) return;
  throw new InputError(
    `the rate of ${listNames(timed)} depends on the time ${model.time}. Equilibria and Routh-Hurwitz conditions need an autonomous model: ` +
      'with coefficients that vary, the eigenvalues of the Jacobian do not decide stability',
    { cure: 'Replace the time-dependent terms by constants, or use `simulate` and `jacobian`, which accept them.' },
  );
}
