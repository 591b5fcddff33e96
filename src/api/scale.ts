import { evaluate } from '../expression/evaluate.js';
import { toPlain } from '../expression/plain.js';
import type { Definition } from '../expression/tree.js';
import type { Setting } from '../model/model.js';
import { type SettingOptions, resolveSetting } from '../model/setting.js';
import { type Scaling, scaleModel } from '../parameters/scaling/scale.js';
import { type ModelInput, toModel } from './model.js';

/** The first four keys are those of a `rescaling` claim. */
export interface ScaleResult {
  /** Each old state in the new one: `{N: 'K*n'}`. */
  readonly states: Record<string, string>;
  /** The old time in the new one. */
  readonly time: string;
  /** Each new parameter in the old ones. */
  readonly parameters: Record<string, string>;
  /** The new model, as text that `readModel` accepts. */
  readonly equations: string;
  /** The new parameters' values, where the old ones have some. */
  readonly values: Record<string, number>;
  readonly checked: 'exactly' | 'numerically';
}

export function scaleData(scaling: Scaling, setting: Setting): ScaleResult {
  const written = (list: readonly Definition[]): Record<string, string> =>
    Object.fromEntries(list.map(({ name, value }) => [name, toPlain(value)]));
  const old = new Map([...setting.parameters].map(([name, value]) => [name, value.number]));
  const values = scaling.parameters.map(({ name, value }) => [name, evaluate(value, old)] as const);
  return {
    states: written(scaling.oldStates),
    time: toPlain(scaling.oldTime.value),
    parameters: written(scaling.parameters),
    equations: scaling.states.map((state, i) => `d${state}/d${scaling.time} = ${toPlain(scaling.equations[i])}\n`).join(''),
    values: Object.fromEntries(values.filter(([, value]) => Number.isFinite(value))),
    checked: scaling.checked,
  };
}

/** A dimensionless form with as few parameters as scaling allows. */
export function scale(input: ModelInput, options: Pick<SettingOptions, 'scenario' | 'set'> = {}): ScaleResult {
  const model = toModel(input);
  return scaleData(scaleModel(model), resolveSetting(model, options));
}
