import type { Model } from '../model/model.js';
import { InputError } from '../support/errors.js';
import type { Batch, BatchResult } from './batch.js';
import { Doubts } from './doubts.js';
import { Integrator } from './integrator.js';
import { Lanes } from './lanes.js';
import { type SolverOptions, fixedStep } from './options.js';
import type { RunOutcome } from './outcome.js';
import { STEP_SLACK } from './rk4.js';
import { Walls } from './walls.js';

export interface EnsembleOptions extends SolverOptions {
  readonly until: number;
  /** The share of the run, at its end, over which the least and greatest values are taken. A quarter by default. */
  readonly tail?: number;
  /** False keeps to generated JavaScript. The results are the same. */
  readonly webAssembly?: boolean;
}

const partOf = (values: Float64Array, point: number, length: number): Float64Array =>
  values.subarray(point * length, (point + 1) * length);

/** Many runs of one model, compiled once. A point's result does not depend on the batch that it is in. */
export class Ensemble {
  private readonly integrator: Integrator;
  private readonly lanes: Lanes | undefined;
  private readonly size: number;
  private readonly walls: Walls;
  private readonly doubts: Doubts;
  /** Room for one point's result. */
  private readonly final: Float64Array;
  private readonly least: Float64Array;
  private readonly greatest: Float64Array;
  private readonly until: number;
  private readonly tailStart: number;

  constructor(model: Model, options: EnsembleOptions) {
    const { until, tail = 0.25 } = options;
    if (!(tail >= 0 && tail <= 1)) throw new InputError(`the last part of a run must be a share from 0 to 1, not ${tail}`);
    this.size = model.states.length;
    this.walls = new Walls(model, options.method);
    this.integrator = new Integrator(this.walls.model, options);
    this.doubts = new Doubts(model, this.integrator);
    [this.final, this.least, this.greatest] = [0, 1, 2].map(() => new Float64Array(this.integrator.system.size));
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
    const size = this.integrator.system.size;
    if (size === this.size) return this.runExtended(batch);
    const { count, parameters } = batch;
    const [width, initial] = [this.integrator.parameters.length, new Float64Array(count * size)];
    const extend = (point: number): number[] =>
      this.walls.extend(partOf(parameters, point, width), partOf(batch.initial, point, this.size));
    for (let point = 0; point < count; point++) initial.set(extend(point), point * size);
    const result = this.runExtended({ count, parameters, initial });
    const [final, least, greatest] = [0, 1, 2].map(() => new Float64Array(count * this.size));
    for (let point = 0; point < count; point++) {
      const start = extend(point);
      for (const [from, to] of [
        [result.final, final],
        [result.least, least],
        [result.greatest, greatest],
      ]) {
        const values = partOf(from, point, size).subarray(0, this.size);
        this.walls.confine(start, values);
        to.set(values, point * this.size);
      }
    }
    return { ...result, final, least, greatest };
  }

  /** With the states that the walls have added. */
  private runExtended(batch: Batch): BatchResult {
    const [final, least, greatest] = [0, 1, 2].map(() => new Float64Array(batch.count * this.integrator.system.size));
    const result = { final, least, greatest, failures: new Map<number, RunOutcome>(), doubts: new Map<number, string>() };
    const left =
      this.lanes?.run(batch, result, (point) => this.finish(point, result)) ??
      Array.from({ length: batch.count }, (_, point) => point);
    for (const point of left) this.runAlone(batch, point, result);
    return result;
  }

  /** Records the end of the integrator's run, whose extremes are already in the result, and any doubt about it. */
  private finish(point: number, result: BatchResult): void {
    const { integrator, doubts, least, greatest, final } = this;
    const { track, barriers, solver } = integrator;
    const [{ t, y }, first] = [track, point * final.length];
    for (let i = 0; i < final.length; i++) {
      final[i] = y[i];
      least[i] = result.least[first + i];
      greatest[i] = result.greatest[first + i];
    }
    let doubt = doubts.onSmallStates() ?? doubts.onRounding(0, integrator.initial) ?? doubts.onRounding(t, y) ?? doubts.onRest();
    if (solver.method !== 'rk4') for (const values of [final, least, greatest]) barriers.confine(t, y, values);
    // A second run for every point would cost more than the sweep.
    else if (barriers.isBeyond(t, least) || barriers.isBeyond(t, greatest)) doubt ??= doubts.onFixedStep(least, greatest);
    if (doubt) result.doubts.set(point, doubt);
    for (let i = 0; i < final.length; i++) {
      result.final[first + i] = final[i];
      result.least[first + i] = least[i];
      result.greatest[first + i] = greatest[i];
    }
  }

  private runAlone(batch: Batch, point: number, result: BatchResult): void {
    const { integrator, until, tailStart } = this;
    const { track, model } = integrator;
    const part = (values: Float64Array, length = model.states.length): Float64Array => partOf(values, point, length);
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
    if (!integrator.failure) return this.finish(point, result);
    result.failures.set(point, integrator.failure);
    for (const values of [final, least, greatest]) values.fill(NaN);
  }
}
