import type { SweepData as Result } from '../parameters/sweep/result.js';
import { type SweepOptions, sweepModel } from '../parameters/sweep/sweep.js';
import { plainLevel } from '../parameters/sweep/variation.js';
import { type ModelInput, toModel } from './model.js';

export type { SweepOptions };

/** Formulas are in plain syntax. */
export type SweepResult = Result<string>;

export const sweepData = (result: Result): SweepResult => ({ ...result, levels: result.levels.map(plainLevel) });

/**
 * Lists the equilibria and their stability at each point of a grid, or with `simulate` the end of a run from each. It
 * works on the calling thread and returns up to 250,000 points; `shard` cuts a larger grid into parts.
 *
 * @example sweep("x' = x*(1 - x) - h", { vary: 'h=0:0.3:4' }).points
 */
export function sweep(input: ModelInput, options: SweepOptions): SweepResult {
  const model = toModel(input);
  const result = sweepData(sweepModel(model, options));
  return { ...result, warnings: [...model.warnings, ...result.warnings] };
}
