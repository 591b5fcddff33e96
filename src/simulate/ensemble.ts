import type { Model } from '../model/model.js';
import { InputError } from '../support/errors.js';
import type { Batch, BatchResult } from './batch.js';
import { Integrator } from './integrator.js';
import { Lanes } from './lanes.js';
import { type SolverOptions, fixedStep } from './options.js';
import type { RunOutcome } from './outcome.js';
import { STEP_SLACK } from './rk4.js';

export interface EnsembleOptions extends SolverOptions {
  readonly until: number;
  /** The share of the run, at its end, over which the least and greatest values are taken. A quarter by default. */
  readonly tail?: number;
  /** False keeps to generated JavaScript. The results are the same. */
  readonly webAssembly?: boolean;
}

/** Many runs of one model, compiled once. A point's result does not depend on the batch that it is in. */
export class Ensemble {
  private readonly integrator: Integrator;
  private readonly lanes: Lanes | undefined;
  private readonly until: number;
  private readonly tailStart: number;

  constructor(model: Model, options: EnsembleOptions) {
    const { until, tail = 0.25 } = options;
    if (!(tail >= 0 && tail <= 1)) throw new InputError(`the last part of a run must be a share from 0 to 1, not ${tail}`);
    this.integrator = new Integrator(model, options);
    this.until = until;
    this.tailStart = until * (1 - tail);
    if (options.method === 'rk4') {
      const step = fixedStep(options, until);
      this.tailStart = Math.min(until, step * Math.max(0, Math.ceil(this.tailStart / step - STEP_SLACK)));
    }
    this.lanes = options.webAssembly === false ? undefined : Lanes.for(this.integrator, this.tailStart, until);
  }

  get usesWebAssembly(): boolean {
    return this.lanes !== undefined;
  }

  run(batch: Batch): BatchResult {
    const [final, least, greatest] = [0, 1, 2].map(() => new Float64Array(batch.count * this.integrator.system.size));
    const result = { final, least, greatest, failures: new Map<number, RunOutcome>() };
    const left = this.lanes?.run(batch, result) ?? Array.from({ length: batch.count }, (_, point) => point);
    for (const point of left) this.runAlone(batch, point, result);
    return result;
  }

  private runAlone(batch: Batch, point: number, result: BatchResult): void {
    const { integrator, until, tailStart } = this;
    const { track, model } = integrator;
    const part = (values: Float64Array, length = model.states.length): Float64Array =>
      values.subarray(point * length, (point + 1) * length);
    const [final, least, greatest] = [part(result.final), part(result.least), part(result.greatest)];
    const fixed = integrator.solver.method === 'rk4';
    integrator.start(part(batch.parameters, model.parameters.length), part(batch.initial), until);
    integrator.reach(tailStart, fixed ? until : tailStart);
    least.set(track.y);
    greatest.set(track.y);
    // Until the end, `final` holds the rates at the start of each step.
    final.set(track.rate);
    while (integrator.step()) {
      for (let i = 0; i < final.length; i++) {
        const [before, after] = [final[i], track.rate[i]];
        const turns = !fixed && before * after < 0;
        const turn = turns ? track.valueAt(i, track.from + (before / (before - after)) * (track.t - track.from)) : track.y[i];
        least[i] = Math.min(least[i], track.y[i], turn);
        greatest[i] = Math.max(greatest[i], track.y[i], turn);
        final[i] = after;
      }
    }
    final.set(track.y);
    if (!integrator.failure) return;
    result.failures.set(point, integrator.failure);
    for (const values of [final, least, greatest]) values.fill(NaN);
  }
}
