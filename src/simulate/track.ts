/** Why a stepper handed control back. */
export const STATUS = { moved: 0, notFinite: 1, stalled: 2, stiff: 3, exhausted: 4, suspect: 5 } as const;
export type Status = (typeof STATUS)[keyof typeof STATUS];

/** Takes steps on its track until one ends at `stop` or reaches `watch`, or something is the matter. */
export type Stepper = () => Status;

const HIGHEST_DEGREE = 7;

/** A run in progress: all that a stepper reads and writes. */
export class Track {
  t = 0;
  /** The size of the next step. */
  h = 0;
  /** No step goes beyond this time. */
  stop = 0;
  watch = 0;
  until = 0;
  /** Attempted steps, including the rejected ones. */
  steps = 0;
  /** A stepper hands back at this count. */
  allowance = Infinity;
  /** What the step size controller remembers of the last error. */
  memory = 1;
  /** The evidence for stiffness, in steps. */
  stiffness = 0;
  /** The start and the length of the last step. */
  from = 0;
  span = 0;
  /** A step this short, relative to the time, has stalled. */
  shortest = 0;
  /** The size below which a growing state is reviewed, the time before which it is not, and the end of a step that has been. */
  small = 0;
  quiet = 0;
  cleared = 0;
  /** Where and when a suspect step would have ended, and its length. */
  readonly trial: Float64Array;
  trialTime = 0;
  trialSpan = 0;
  /** The sign that each state has kept so far, or NaN; likewise for the divisors, or 0. */
  readonly sides: Float64Array;
  readonly divisorSides: Float64Array;
  /** The absolute tolerance of each state. */
  readonly tolerances: Float64Array;
  readonly y: Float64Array;
  /** The right-hand side at `y`. */
  readonly rate: Float64Array;
  /** The last step as a polynomial in s from 0 to 1: p0 + s*(p1 + (1 - s)*(p2 + s*(p3 + s*(p4 + ...)))). */
  readonly polynomial: readonly Float64Array[];
  degree = 4;
  /** Takes the polynomial's place for a method that has its own interpolation. */
  interpolant: ((i: number, time: number) => number) | undefined;

  constructor(size: number, divisors = 0) {
    [this.trial, this.sides, this.tolerances] = [0, 1, 2].map(() => new Float64Array(size));
    this.divisorSides = new Float64Array(divisors);
    this.y = new Float64Array(size);
    this.rate = new Float64Array(size);
    this.polynomial = Array.from({ length: HIGHEST_DEGREE + 1 }, () => new Float64Array(size));
  }

  /** State i at a time within the last step. */
  valueAt(i: number, time: number): number {
    if (time >= this.t) return this.y[i];
    if (this.interpolant) return this.interpolant(i, time);
    const [p, s] = [this.polynomial, (time - this.from) / this.span];
    let inner = p[this.degree][i];
    for (let k = this.degree - 1; k >= 2; k--) inner = p[k][i] + s * inner;
    return p[0][i] + s * (p[1][i] + (1 - s) * inner);
  }

  stateAt(time: number, out: Float64Array): Float64Array {
    for (let i = 0; i < out.length; i++) out[i] = this.valueAt(i, time);
    return out;
  }
}

export function allFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

/** The earliest time in (low, high] at which `holds` is true, given that it is true at `high` and changes once. */
export function firstTime(low: number, high: number, holds: (time: number) => boolean): number {
  // The count only matters next to 0, where doubles are far denser than any use of them.
  for (let round = 0; round < 100; round++) {
    const middle = low + (high - low) / 2;
    if (middle <= low || middle >= high) break;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}
