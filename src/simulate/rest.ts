// An oscillation that falls below the tolerance is lost to the error control. Long steps then damp it, even where it
// should grow again, and the run ends on an equilibrium that the true solution leaves.
import { symbolsOf } from '../expression/tree.js';
import type { Model } from '../model/model.js';
import { GrowthBound } from './growth-bound.js';
import { Integrator } from './integrator.js';

/** Shares of a state's size: what is small beside the largest state, the nudge, and the distance that counts as moving. */
const [SMALL, NUDGE, GONE] = [1e-3, 1e-4, 2e-2];
/** Beside the largest state. */
const DIED_OUT = 1e-9;
const MOST_STEPS = 5000;
/** With more states, the linearisation costs more than the run that it might spare. */
const LARGEST_LINEARISED = 40;

export class Rest {
  private readonly canOscillate: boolean;
  private nudged: Integrator | undefined;
  private bound: GrowthBound | undefined;

  /** The integrator may have further states after the model's. */
  constructor(
    private readonly model: Model,
    private readonly integrator: Integrator,
  ) {
    const { states, equations, definitions, time } = model;
    this.canOscillate = states.length > 1 && !symbolsOf([...equations, ...definitions.map(({ value }) => value)]).has(time);
  }

  /** Whether a finished run has come to rest at a point that it would leave, if nudged, within as long a time again. */
  isUnstable(): boolean {
    if (!this.canOscillate) return false;
    const { track, parameters, initial } = this.integrator;
    const [{ y, rate, until }, count] = [track, this.model.states.length];
    let [size, hasMoved] = [0, false];
    for (let i = 0; i < count; i++) {
      size = Math.max(size, Math.abs(y[i]));
      hasMoved ||= Math.abs(y[i] - initial[i]) > GONE * Math.abs(y[i]);
    }
    const far = (i: number): number => GONE * (Math.abs(y[i]) + SMALL * size);
    for (let i = 0; i < count; i++) if (!(Math.abs(rate[i]) * until < far(i))) return false;
    if (!hasMoved || !this.mayGrow(DIED_OUT * size)) return false;
    const nudged = (this.nudged ??= new Integrator(this.model, { maxSteps: MOST_STEPS }));
    // A state that has died out stays so, and a sum that the equations keep is not for a nudge to change.
    const start = y.map((value, i) => (Math.abs(value) < DIED_OUT * size ? 0 : value * (1 + NUDGE * Math.cos(i))));
    this.integrator.simplices.project(start);
    nudged.start(parameters, start, until);
    nudged.reach(until);
    return nudged.track.y.some((value, i) => Math.abs(value - y[i]) > far(i));
  }

  /** False where the linearisation in the states above `least` shows that no nudge grows. It spares a sweep a run for each point. */
  private mayGrow(least: number): boolean {
    const { system, track, isPlain } = this.integrator;
    if (!isPlain || system.size > LARGEST_LINEARISED) return true;
    const [slopes, { entries }, { y, until }] = [system.slopesAt(track.t, track.y), system.jacobian, track];
    const bound = (this.bound ??= new GrowthBound(system.size));
    bound.matrix.fill(0);
    for (let k = 0; k < entries.length; k++) {
      const { row, column } = entries[k];
      if (Math.abs(y[row]) >= least && Math.abs(y[column]) >= least) bound.matrix[row * system.size + column] = slopes[k];
    }
    return !bound.isBelow(1 / until);
  }
}
