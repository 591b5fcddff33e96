import { requireValues } from '../../model/setting.js';
import { compileExpressions } from '../../numerics/program/compile.js';
import type { Routine } from '../../numerics/program/javascript.js';
import { Ensemble, type EnsembleOptions } from '../../simulate/ensemble.js';
import { InputError } from '../../support/errors.js';
import type { Grid } from './grid.js';
import type { RunAt } from './result.js';
import type { Variation } from './variation.js';

export type RunOptions = Omit<EnsembleOptions, 'until'>;

/** One simulation for each point of a grid. */
export class RunSweep {
  readonly until: number;
  private readonly ensemble: Ensemble;
  /** From the varied values to all parameters, and then the initial values. */
  private readonly inputs: Routine;

  constructor(
    private readonly variation: Variation,
    private readonly grid: Grid,
    options: RunOptions,
  ) {
    const { model, names, settings, inexact, formulaFor, specialise } = variation;
    requireValues(model, settings[0], { initial: true, until: true });
    if (settings[0].until !== settings[1].until) {
      throw new InputError('the end time depends on what is varied', {
        cure: 'Give one end time for all points with --until T.',
      });
    }
    this.until = settings[0].until!;
    this.ensemble = new Ensemble(model, { ...options, until: this.until });
    const formulas = [...model.parameters, ...model.states].map((name) => specialise(formulaFor(name)));
    this.inputs = compileExpressions(formulas, { inputs: names, parameters: [...inexact.keys()] });
    this.inputs.setParameters([...inexact.values()]);
  }

  between(first: number, end: number): RunAt[] {
    const [count, width, size] = [end - first, this.variation.model.parameters.length, this.variation.model.states.length];
    const [parameters, initial, row] = [count * width, count * size, width + size].map((length) => new Float64Array(length));
    const varied: number[][] = [];
    for (let point = 0; point < count; point++) {
      this.inputs.evaluate((varied[point] = this.grid.values(first + point)), row);
      for (let k = 0; k < width; k++) parameters[point * width + k] = row[k];
      for (let j = 0; j < size; j++) initial[point * size + j] = row[width + j];
    }
    const { final, least, greatest, failures, doubts } = this.ensemble.run({ count, parameters, initial });
    const part = (all: Float64Array, point: number): number[] => {
      const some: number[] = [];
      for (let j = 0; j < size; j++) some.push(all[point * size + j]);
      return some;
    };
    return varied.map((values, point): RunAt => {
      const failure = failures.get(point);
      if (failure) return { values, final: [], least: [], greatest: [], outcome: failure.kind, message: failure.message };
      const run: RunAt = {
        values,
        final: part(final, point),
        least: part(least, point),
        greatest: part(greatest, point),
        outcome: 'finished',
      };
      return doubts.has(point) ? { ...run, warning: doubts.get(point) } : run;
    });
  }
}
