import type { Model } from '../model/model.js';
import { InputError } from '../support/errors.js';
import { type Batch, type BatchResult, partOf } from './batch.js';
import { type SolverOptions, fixedStep, resolveSolver } from './options.js';
import type { RunOutcome } from './outcome.js';
import { Pass, type PassOptions } from './pass.js';
import { STEP_SLACK } from './rk4.js';
import { Walls } from './walls.js';

export interface EnsembleOptions extends SolverOptions {
  readonly until: number;
  /** The share of the run, at its end, over which the least and greatest values are taken. A quarter by default. */
  readonly tail?: number;
  /** False keeps to generated JavaScript. The results are the same. */
  readonly webAssembly?: boolean;
}

/** For most troughs a tiny absolute tolerance is enough, and keeps the run in a lane. Where it is not, steps get very short. */
const DEEP = { atol: 1e-100, maxSteps: 50_000 };

/**
 * Many runs of one model, compiled once. A point's result does not depend on the batch that it is in. A run that needs
 * more care than the user's tolerances give is made again with a deep one, and failing that with its small states followed.
 */
export class Ensemble {
  private readonly size: number;
  private readonly walls: Walls;
  private readonly options: PassOptions;
  private readonly first: Pass;
  private deep: Pass | undefined;

  constructor(
    private readonly model: Model,
    options: EnsembleOptions,
  ) {
    const { until, tail = 0.25 } = options;
    if (!(tail >= 0 && tail <= 1)) throw new InputError(`the last part of a run must be a share from 0 to 1, not ${tail}`);
    let tailStart = until * (1 - tail);
    if (options.method === 'rk4') {
      const step = fixedStep(resolveSolver(options), until);
      tailStart = Math.min(until, step * Math.max(0, Math.ceil(tailStart / step - STEP_SLACK)));
    }
    this.size = model.states.length;
    this.walls = new Walls(model, options.method);
    this.options = { ...options, tailStart };
    this.first = new Pass(model, this.walls.model, this.options);
  }

  get usesWebAssembly(): boolean {
    return this.first.lanes !== undefined;
  }

  run(batch: Batch): BatchResult {
    const size = this.first.integrator.system.size;
    if (size === this.size) return this.runExtended(batch);
    const { count, parameters } = batch;
    const [width, initial] = [this.first.integrator.parameters.length, new Float64Array(count * size)];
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
    const { first } = this;
    const { system, solver } = first.integrator;
    const [final, least, greatest] = [0, 1, 2].map(() => new Float64Array(batch.count * system.size));
    const result = { final, least, greatest, failures: new Map<number, RunOutcome>(), doubts: new Map<number, string>() };
    const again = first.run(
      batch,
      Array.from({ length: batch.count }, (_, point) => point),
      result,
    );
    if (again.length === 0) return result;
    const limits = { atol: Math.min(DEEP.atol, solver.atol), maxSteps: Math.min(DEEP.maxSteps, solver.maxSteps) };
    this.deep ??= new Pass(this.model, this.walls.model, { ...this.options, ...limits });
    const left = this.deep.run(batch, again, result);
    for (const point of [...left, ...again.filter((other) => result.failures.delete(other))])
      first.runAlone(batch, point, result, true);
    return result;
  }
}
