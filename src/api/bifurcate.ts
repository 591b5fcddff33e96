import { toPlain } from '../expression/plain.js';
import { type BifurcationOptions, findBifurcations } from '../parameters/bifurcation/bifurcations.js';
import type { Bifurcations } from '../parameters/bifurcation/result.js';
import { plainLevel } from '../parameters/sweep/variation.js';
import { type ModelInput, toModel } from './model.js';

export type BifurcateOptions = BifurcationOptions;

/** Formulas are in plain syntax. */
export type BifurcateResult = Bifurcations<string>;

export const bifurcationData = (result: Bifurcations): BifurcateResult => ({
  ...result,
  events: result.events.map(({ formula, ...event }) => ({ ...event, ...(formula && { formula: toPlain(formula) }) })),
  levels: result.levels.map(plainLevel),
});

/**
 * Follows every branch of equilibria over a range of one parameter, and locates the folds, transcritical, pitchfork and
 * Hopf points on them. `certified` says whether the list of events is proved complete.
 *
 * @example bifurcate("x' = x*(1 - x) - h", { vary: 'h=0.1:1' }).events // one fold, at h = 0.25
 */
export function bifurcate(input: ModelInput, options: BifurcateOptions): BifurcateResult {
  const model = toModel(input);
  const result = bifurcationData(findBifurcations(model, options));
  return { ...result, warnings: [...model.warnings, ...result.warnings] };
}
