import { substitute } from '../../expression/build.js';
import { type Model, rightHandSides } from '../../model/model.js';
import type { SettingOptions } from '../../model/setting.js';
import { InputError } from '../../support/errors.js';
import { readAxis } from './axes.js';
import { doubtedIn, warningsOn } from './doubted.js';
import { EquilibriumSweep } from './equilibria.js';
import { Grid } from './grid.js';
import type { SweepData } from './result.js';
import { type RunOptions, RunSweep } from './runs.js';
import { type Variation, dynamicsOf, idleNames, vary } from './variation.js';

/** Of the points that are worked out together. */
const CHUNK = { runs: 256, quick: 256, slow: 8 };
/** Of the points that are held in memory at once. */
export const MOST_KEPT = 250_000;

export interface SweepOptions extends SettingOptions, RunOptions {
  /** One or more of `K=1:5:21` (from, to, count), `K=0.01:100:21:log` and `K=1,2,5`. A state's name varies its initial value. */
  readonly vary: string | readonly string[];
  /** Runs one simulation at each point, instead of listing its equilibria. */
  readonly simulate?: boolean;
  /** `K/N` does only part K of N of the grid. */
  readonly shard?: string;
}

/** A sweep that is ready to run, in any order and on any thread. */
export interface Sweep {
  readonly first: number;
  readonly end: number;
  /** A good number of points to ask for at once. */
  readonly chunk: number;
  /** The result for the points from `first` up to, and without, `end`. */
  between(first: number, end: number): SweepData;
}

function headOf(variation: Variation, grid: Grid, idle: readonly string[], consequence: string) {
  return {
    scenario: variation.settings[0].scenario,
    axes: grid.axes.map(({ name, spacing, count }) => ({ name, spacing, count })),
    states: variation.model.states,
    levels: [],
    warnings: [...variation.warnings, ...idle.map((name) => ({ message: `${name} has no effect on ${consequence}` }))],
  };
}

function runsOver(variation: Variation, grid: Grid, options: RunOptions): Pick<Sweep, 'chunk' | 'between'> {
  const { model, formulaFor } = variation;
  const runs = new RunSweep(variation, grid, options);
  const formulas = new Map(model.parameters.map((name) => [name, formulaFor(name)]));
  const idle = idleNames(variation, [
    ...rightHandSides(model).map((rate) => substitute(rate, formulas)),
    ...model.states.map(formulaFor),
  ]);
  const head = headOf(variation, grid, idle, 'the solution');
  return {
    chunk: CHUNK.runs,
    between: (first, end) => ({ kind: 'runs', ...head, until: runs.until, points: runs.between(first, end) }),
  };
}

function equilibriaOver(variation: Variation, grid: Grid): Pick<Sweep, 'chunk' | 'between'> {
  const dynamics = dynamicsOf(variation);
  const lists = new EquilibriumSweep(variation, dynamics, grid);
  const idle = idleNames(variation, dynamics.model.equations);
  const head = {
    ...headOf(
      variation,
      grid,
      idle,
      `the equilibria${grid.axes.some(({ state }) => state) ? '; to follow solutions, add --simulate' : ''}`,
    ),
    levels: dynamics.levels,
  };
  return {
    chunk: lists.isQuick ? CHUNK.quick : CHUNK.slow,
    between: (first, end) => ({
      kind: 'equilibria',
      ...head,
      points: Array.from({ length: end - first }, (_, k) => lists.at(first + k)),
    }),
  };
}

/** Checks the options and compiles the model. */
export function prepareSweep(model: Model, options: SweepOptions): Sweep {
  const axes = [options.vary ?? []].flat().map((text) => readAxis(model, text));
  if (axes.length === 0) throw new InputError('a sweep needs something to vary', { cure: 'Write it as in K=1:5:21.' });
  const grid = new Grid(axes);
  const part = grid.shard(options.shard);
  const variation = vary(
    model,
    options,
    axes,
    axes.map(({ exact, count }) => [exact(0), exact(count - 1)]),
  );
  return { ...part, ...(options.simulate ? runsOver(variation, grid, options) : equilibriaOver(variation, grid)) };
}

/** A whole sweep, on this thread and in memory. */
export function sweepModel(model: Model, options: SweepOptions): SweepData {
  const { first, end, between } = prepareSweep(model, options);
  if (end - first <= MOST_KEPT) {
    const result = between(first, end);
    return { ...result, warnings: [...result.warnings, ...warningsOn(doubtedIn(result), result.axes)] };
  }
  throw new InputError(`${end - first} points are more than the ${MOST_KEPT} that are kept in memory`, {
    cure: 'Use fewer values, or shards.',
  });
}
