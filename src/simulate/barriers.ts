// What the error estimate cannot see. A step may jump from S = 1 to S = -1 over the pole of S/(1e-7 + S), since the rate is
// the same on both sides; and a state below `atol` has no correct digits, which matters once it multiplies again.
//
// Each state and each divisor has a side: the sign with which it began. A stepper makes a few comparisons for each
// step, and hands back one that changes a sign, or in which a small state grows. `review` then looks at the equations.
// If they really lead across, that side is given up and the step is taken as it was. Otherwise the run needs more care.
import type { Numbers } from '../numerics/program/program.js';
import { Growth } from './growth.js';
import type { SolverSettings } from './options.js';
import type { Rounding } from './rounding.js';
import type { CompiledSystem } from './system.js';
import { type Track, firstTime } from './track.js';

/** So many absolute tolerances beyond zero are the noise of a state that has died out. */
export const NOISE = 100;
/** Small states that only seem to grow are looked at again after this share of the run, and at first after the other. */
const PATIENCE = { again: 1 / 32, first: 1 / 1024 };
/** Growth by less than this share in a whole run is none. */
const SLOWEST_GROWTH = 0.5;
/** Accuracy alone keeps a step times a rate of decay far below this. */
const STABILITY_LIMITED = 0.5;
/** The size of the side of a divisor whose zero has proved to be a pole. */
const KNOWN_POLE = 2;
/** A pole is approached in so many strides, each this much nearer than the last. */
const APPROACH = { strides: 16, ratio: 8 };

/** Below this a state is small: the absolute tolerance costs it three digits or more. */
export const smallness = ({ rtol, atol }: SolverSettings): number => atol * Math.min(1e5, Math.max(NOISE, 1e-3 / rtol));

/**
 * Source that sets `suspect` for state i, in a step from `y` to `next`. An implicit method may damp what should grow,
 * so for that the `rate` at the end counts too.
 */
export function suspectState(rate?: string): string {
  const damped = rate ? `|| (Math.abs(after) < tolerance[i] && (after > 0) === (side[i] * ${rate}[i] > 0))` : '';
  return `
    const before = side[i] * y[i], after = side[i] * next[i];
    if (after < ${-NOISE} * tolerance[i]) suspect = true;
    if (before < small && end !== cleared) {
      if (after >= small || (end >= quiet && (Math.abs(after) >= Math.abs(before) ${damped}))) suspect = true;
    }`;
}

/** `clear`: take the step. `face` and `pole`: it crosses what the solution cannot. `growth`: a small state multiplies. */
type Finding = 'clear' | 'face' | 'pole' | 'growth';

export class Barriers {
  readonly growth: Growth;
  private readonly point: Float64Array;
  private readonly rate: Float64Array;
  private readonly divisors: Float64Array;

  /** `initial` is read at each call. */
  constructor(
    private readonly system: CompiledSystem,
    private readonly track: Track,
    private readonly solver: SolverSettings,
    private readonly rounding: Rounding,
    private readonly initial: Numbers,
  ) {
    this.growth = new Growth(system);
    [this.point, this.rate] = [0, 1].map(() => new Float64Array(system.size));
    this.divisors = new Float64Array(track.divisorSides.length);
  }

  /** Takes the sides of the track's point. */
  start(): void {
    const { track } = this;
    for (let i = 0; i < track.y.length; i++) {
      track.sides[i] = track.y[i] < 0 ? -1 : 1;
      track.tolerances[i] = this.solver.atol;
    }
    track.small = smallness(this.solver);
    track.cleared = NaN;
    track.quiet = PATIENCE.first * track.until;
    this.takeDivisors();
  }

  /** Again wherever the equations jump, since a divisor may jump with them. */
  takeDivisors(): void {
    const { track, divisors } = this;
    this.system.divisors.evaluate(track.y, divisors, track.t);
    for (let j = 0; j < divisors.length; j++) track.divisorSides[j] = Math.sign(divisors[j]);
  }

  /** Judges the step from the track's point to its trial. After `clear`, the stepper will not hand that step back again. */
  review(): Finding {
    const { track, divisors } = this;
    const { y, sides, trial, trialTime, tolerances, divisorSides, until } = track;
    let hasCrossed = false;
    let hasLed = false;
    for (let i = 0; i < y.length; i++) {
      if (!(sides[i] * trial[i] < -NOISE * tolerances[i])) continue;
      hasCrossed = true;
      if (this.rateOnFace(i, trialTime, trial) < 0) [sides[i], hasLed] = [NaN, true];
    }
    // The others may have followed the state that led.
    if (hasCrossed) return hasLed ? 'clear' : 'face';
    this.system.divisors.evaluate(trial, divisors, trialTime);
    const crossed = this.crossedDivisor();
    if (crossed >= 0) {
      // It is remembered, since a step of a few units in the last place could no longer show it.
      const isPole = Math.abs(divisorSides[crossed]) === KNOWN_POLE || this.isPole(crossed);
      divisorSides[crossed] = isPole ? KNOWN_POLE * Math.sign(divisorSides[crossed]) : 0;
      return isPole ? 'pole' : 'clear';
    }
    const small = (i: number): boolean => sides[i] * y[i] < track.small;
    const seeded = (i: number): boolean => y[i] !== 0 || this.initial[i] !== 0;
    if (this.growth.find(trialTime, trial, SLOWEST_GROWTH / until, small, seeded) >= 0) return 'growth';
    track.quiet = trialTime < until ? Math.min(until, trialTime + PATIENCE.again * until) : Infinity;
    track.cleared = trialTime;
    return 'clear';
  }

  /** Puts back to zero each value that noise has taken across a face which holds at the point `y`. */
  confine(time: number, y: Numbers, values: Float64Array): void {
    const { sides } = this.track;
    for (let i = 0; i < values.length; i++) if (sides[i] * values[i] < 0 && this.rateOnFace(i, time, y) >= 0) values[i] = 0;
  }

  /** Whether a state that has died out at an invariant face decays so fast that it limits an explicit method's step. */
  isHeldByNoise(): boolean {
    const { system } = this;
    const { t, y, h, sides, tolerances } = this.track;
    const isNoise = (i: number): boolean =>
      y[i] !== 0 && sides[i] * y[i] < NOISE * tolerances[i] && this.rateOnFace(i, t, y) === 0;
    if (!y.some((_, i) => isNoise(i))) return false;
    const slopes = system.slopesAt(t, y);
    return system.jacobian.entries.some(
      ({ row, column }, k) => row === column && slopes[k] * h < -STABILITY_LIMITED && isNoise(row),
    );
  }

  /** Whether `y` lies beyond a face on which the rate vanishes, or where a divisor has changed its sign. */
  isBeyond(time: number, y: Numbers): boolean {
    const { track, divisors } = this;
    for (let i = 0; i < y.length; i++) if (track.sides[i] * y[i] < 0 && this.rateOnFace(i, time, y) === 0) return true;
    this.system.divisors.evaluate(y, divisors, time);
    return this.crossedDivisor() >= 0;
  }

  /** Among those that were evaluated last; or -1. */
  private crossedDivisor(): number {
    const { track, divisors } = this;
    for (let j = 0; j < divisors.length; j++) if (track.divisorSides[j] * divisors[j] < 0) return j;
    return -1;
  }

  /** The inward rate of state i, when it and all others that have crossed are put back to zero. */
  private rateOnFace(i: number, time: number, y: Numbers): number {
    const { point, rate } = this;
    const { sides } = this.track;
    for (let j = 0; j < point.length; j++) point[j] = j === i || sides[j] * y[j] < 0 ? 0 : y[j];
    this.system.rhs.evaluate(point, rate, time);
    return sides[i] * rate[i] || 0;
  }

  /** Whether the rates change ever faster towards the zero of divisor j. Those of x/(1 - exp(-x)) do not, but for rounding. */
  private isPole(j: number): boolean {
    const { track, system, point, rate, divisors } = this;
    const moveTo = (share: number): number => {
      for (let i = 0; i < point.length; i++) point[i] = track.y[i] + share * (track.trial[i] - track.y[i]);
      return track.t + share * (track.trialTime - track.t);
    };
    const zero = firstTime(0, 1, (share) => {
      system.divisors.evaluate(point, divisors, moveTo(share));
      return !(track.divisorSides[j] * divisors[j] > 0);
    });
    const [last, change] = [new Float64Array(rate.length).fill(NaN), new Float64Array(rate.length).fill(NaN)];
    let distance = zero > 0.5 ? -zero : 1 - zero;
    for (let stride = 0; stride < APPROACH.strides; stride++, distance /= APPROACH.ratio) {
      const time = moveTo(zero + distance);
      system.rhs.evaluate(point, rate, time);
      const errors = this.rounding.errorsAt(time, point);
      for (let i = 0; i < rate.length; i++) {
        const now = Math.abs(rate[i] - last[i]);
        if (stride > 2 && now < Infinity && now > 2 * change[i] + 2 * errors[i]) return true;
        [last[i], change[i]] = [rate[i], now];
      }
    }
    return false;
  }
}
