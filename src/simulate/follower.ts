// A run that has proved to need it keeps the relative accuracy of its states however small they get. Every few steps each
// absolute tolerance is set as low as the rounding of that state's rate allows.
import type { Evaluator } from '../numerics/program/program.js';
import { WORK } from '../support/tuning.js';
import { CONTROL } from './control.js';
import type { Growth } from './growth.js';
import type { SolverSettings } from './options.js';
import type { Rounding } from './rounding.js';
import { type Track, allFinite } from './track.js';

const LEAST_TOLERANCE = 1e-295;
/** A state that falls below `last` is put to zero, and so are those below `along`, which would only feed it again. */
export const UNDERFLOW = { last: 1e-280, along: 1e-250, folds: 600 };
/** The share of `atol` for a state that is still rising from zero, where no step has any relative accuracy. */
const RISING = 1e-24;
/** Tolerances are this many times the rounding in a step. */
const ABOVE_ROUNDING = 10;
/** The tolerances hold for so many steps, and for at most this share of the run. */
const VALIDITY = { steps: 8, share: 1 / 64 };
/** A relative error per run, from rounding, that is worth a warning. */
export const HARMFUL = 1e-4;

interface Incident {
  readonly state: number;
  readonly time: number;
}

export class Follower {
  /** A state that fell below the range of numbers, and has since had the chance to come back. */
  lost: Incident | undefined;
  /** A state whose rate has lost its digits. */
  cancelled: Incident | undefined;
  private readonly rising: boolean[];
  /** When each state was put to zero; NaN for the others. */
  private readonly zeroed: Float64Array;
  private readonly saved: Float64Array;
  private readonly moved = { time: 0, steps: 0 };

  constructor(
    private readonly track: Track,
    private readonly solver: SolverSettings,
    private readonly rounding: Rounding,
    private readonly growth: Growth,
    private readonly mayCancel: boolean,
  ) {
    this.rising = Array.from(track.y, (value) => value === 0);
    this.zeroed = new Float64Array(track.y.length).fill(NaN);
    this.saved = new Float64Array(track.y.length);
    track.small = -Infinity;
  }

  /** Whether the clock has stood still for too long. */
  get isStuck(): boolean {
    return this.track.steps - this.moved.steps > WORK.simulation.standstill;
  }

  /** Sets the tolerances, and has the stepper hand back before they are stale. */
  prepare(rhs: Evaluator): void {
    const { track, solver, rising, moved } = this;
    const { y, rate, sides, tolerances, t, until } = track;
    if (t > moved.time * (1 + CONTROL.shortest * WORK.simulation.standstill)) [moved.time, moved.steps] = [t, track.steps];
    this.dropUnderflow(rhs);
    this.lost ??= this.findLost();
    // A state at zero asks for no short step, but its chance to grow must not be passed over.
    if (!this.lost && this.zeroed.some((time) => time >= 0)) track.h = Math.min(track.h, VALIDITY.share * until);
    if (this.mayCancel && !this.cancelled) {
      const harmless = (i: number): number => (sides[i] * y[i] > 0 && !rising[i] ? (HARMFUL * Math.abs(y[i])) / until : Infinity);
      const state = this.rounding.cancelledAt(t, y, harmless);
      if (state >= 0) this.cancelled = { state, time: t };
    }
    const errors = this.rounding.errorsAt(t, y);
    for (let i = 0; i < y.length; i++) {
      if (sides[i] * rate[i] < 0) rising[i] = false;
      const least = Math.max(rising[i] ? RISING * solver.atol : LEAST_TOLERANCE, ABOVE_ROUNDING * track.h * errors[i]);
      tolerances[i] = Number.isNaN(sides[i]) ? solver.atol : Math.min(solver.atol, least);
    }
    // The steps of odex are long, and it counts evaluations in their place.
    const isOdex = solver.method === 'odex';
    track.allowance = isOdex ? solver.maxSteps : Math.min(solver.maxSteps, track.steps + VALIDITY.steps);
    track.watch = Math.min(track.watch, isOdex ? t : t + VALIDITY.share * until);
  }

  private dropUnderflow(rhs: Evaluator): void {
    const { saved, zeroed, rising } = this;
    const { y, rate, sides, t } = this.track;
    const isBelow = (level: number, i: number): boolean => y[i] !== 0 && !rising[i] && sides[i] * y[i] < level;
    if (!y.some((value, i) => isBelow(UNDERFLOW.last, i) && Math.abs(value) < UNDERFLOW.last)) return;
    saved.set(y);
    for (let i = 0; i < y.length; i++) {
      if (!isBelow(UNDERFLOW.along, i) || Math.abs(y[i]) >= UNDERFLOW.along) continue;
      y[i] = 0;
      if (Number.isNaN(zeroed[i])) zeroed[i] = t;
    }
    rhs(y, rate, t);
    if (allFinite(rate)) return;
    // A ratio of two such states has no value at zero.
    for (let i = 0; i < y.length; i++) if (y[i] !== saved[i]) y[i] = sides[i] * Math.max(Math.abs(saved[i]), UNDERFLOW.last);
    rhs(y, rate, t);
  }

  private findLost(): Incident | undefined {
    const { zeroed } = this;
    const { y, t, until } = this.track;
    const small = (i: number): boolean => Math.abs(y[i]) < UNDERFLOW.along;
    let since = Infinity;
    for (let i = 0; i < y.length; i++) {
      if (!small(i)) zeroed[i] = NaN;
      if (zeroed[i] < since) since = zeroed[i];
    }
    if (!(since < until)) return undefined;
    const state = this.growth.find(t, y, UNDERFLOW.folds / (until - since), small, (i) => zeroed[i] >= 0);
    return state < 0 ? undefined : { state, time: since };
  }
}
