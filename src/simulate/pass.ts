import type { Model } from '../model/model.js';
import { type Batch, type BatchResult, partOf } from './batch.js';
import { Doubts } from './doubts.js';
import { Integrator, NEEDS_CARE } from './integrator.js';
import { Lanes } from './lanes.js';
import type { SolverOptions } from './options.js';

export interface PassOptions extends SolverOptions {
  readonly until: number;
  /** The least and greatest values are taken from this time on. */
  readonly tailStart: number;
  readonly webAssembly?: boolean;
}

/** The runs of an ensemble at one pair of tolerances. */
export class Pass {
  readonly integrator: Integrator;
  readonly lanes: Lanes | undefined;
  private readonly doubts: Doubts;
  /** Room for one point's result. */
  private readonly final: Float64Array;
  private readonly least: Float64Array;
  private readonly greatest: Float64Array;

  /** `extended` is the model with the states that its walls add. */
  constructor(
    model: Model,
    extended: Model,
    private readonly options: PassOptions,
  ) {
    this.integrator = new Integrator(extended, options);
    this.doubts = new Doubts(model, this.integrator);
    [this.final, this.least, this.greatest] = [0, 1, 2].map(() => new Float64Array(extended.states.length));
    this.lanes = options.webAssembly === false ? undefined : Lanes.for(this.integrator, options.tailStart, options.until);
  }

  /** Fills in the results of these points, but for those that it gives back, which need their small states followed. */
  run(batch: Batch, points: readonly number[], result: BatchResult): number[] {
    const { alone, care } = this.lanes?.run(batch, points, result, (point) => this.finish(point, result)) ?? {
      alone: points,
      care: [],
    };
    return [...care, ...alone.filter((point) => !this.runAlone(batch, point, result, false))];
  }

  /** False if the run needs its small states followed, and `follows` does not allow that. */
  runAlone(batch: Batch, point: number, result: BatchResult, follows: boolean): boolean {
    const [{ integrator }, { until, tailStart }] = [this, this.options];
    const { track, model } = integrator;
    const part = (values: Float64Array, length = model.states.length): Float64Array => partOf(values, point, length);
    const [final, least, greatest] = [part(result.final), part(result.least), part(result.greatest)];
    const fixed = integrator.solver.method === 'rk4';
    integrator.start(part(batch.parameters, model.parameters.length), part(batch.initial), until);
    integrator.mayFollow = follows;
    if (follows) integrator.rewind(true);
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
    const { failure } = integrator;
    if (!failure) this.finish(point, result);
    else if (failure !== NEEDS_CARE) {
      result.failures.set(point, failure);
      for (const values of [final, least, greatest]) values.fill(NaN);
    }
    return failure !== NEEDS_CARE;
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
    if (solver.method !== 'rk4') {
      barriers.confine(t, y, final);
      barriers.confine(t, y, least);
      barriers.confine(t, y, greatest);
    } else if (barriers.isBeyond(t, least) || barriers.isBeyond(t, greatest)) {
      // Only then, since a second run for every point would cost more than the sweep.
      doubt ??= doubts.onFixedStep(least, greatest);
    }
    if (doubt) result.doubts.set(point, doubt);
    for (let i = 0; i < final.length; i++) {
      result.final[first + i] = final[i];
      result.least[first + i] = least[i];
      result.greatest[first + i] = greatest[i];
    }
  }
}
