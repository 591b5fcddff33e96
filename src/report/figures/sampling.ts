// Solutions sampled for drawing: within each of the solver's steps, so that no spike falls between two samples.
import type { Model } from '../../model/model.js';
import { Integrator } from '../../simulate/integrator.js';
import type { SolverOptions } from '../../simulate/options.js';
import type { RunOutcome } from '../../simulate/outcome.js';
import { Walls } from '../../simulate/walls.js';

const LEAST_SAMPLES = 1500;
const SAMPLES_PER_STEP = 3;
/** After so many samples, further ones are spaced so that at most as many again follow. */
const MOST_SAMPLES = 100_000;

/** Solves what `simulate` solves, with the further states of its walls. */
export class Sampler {
  private readonly walls: Walls;
  private readonly integrator: Integrator;

  constructor(model: Model, options: SolverOptions) {
    this.walls = new Walls(model, options.method);
    this.integrator = new Integrator(this.walls.model, options);
  }

  /** Why the latest run ended early. */
  get failure(): RunOutcome | undefined {
    return this.integrator.failure;
  }

  /** Rows of time and the model's own states. */
  *rows(parameters: readonly number[], initial: readonly number[], until: number): Generator<number[]> {
    const { integrator, walls } = this;
    const { track } = integrator;
    const y = new Float64Array(integrator.system.size);
    const own = y.subarray(0, initial.length);
    integrator.start(parameters, walls.extend(parameters, initial), until);
    yield [0, ...initial];
    for (let [time, count] = [0, 0]; time < until;) {
      const gap = count < MOST_SAMPLES ? until * 1e-14 : (SAMPLES_PER_STEP * until) / MOST_SAMPLES;
      if (!integrator.reach(Math.min(until, time + gap))) return;
      const [from, to] = [Math.max(time, track.from), Math.min(until, track.t)];
      const parts = Math.max(SAMPLES_PER_STEP, Math.ceil(((to - from) / until) * LEAST_SAMPLES));
      for (let k = 1; k <= parts; k++, count++) {
        const at = k === parts ? to : from + ((to - from) * k) / parts;
        walls.confine(initial, integrator.stateAt(at, y));
        yield [at, ...own];
      }
      time = to;
    }
  }
}
