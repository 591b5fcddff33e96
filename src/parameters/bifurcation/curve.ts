// Pseudo-arclength continuation (Keller). Lengths are relative to the size of each coordinate, so units do not matter.
import { type Vector, dot, largest, scaled, shifted, shortestSolution, solve } from '../../numerics/linear.js';
import { newton } from '../../numerics/newton.js';
import type { Budget } from '../../support/budget.js';
import type { Flow } from './flow.js';

const [LONGEST_STEP, SHORTEST_STEP] = [0.08, 1e-9];
const LEAST_COSINE = 0.995;
const MOST_STEPS = 20_000;
const [CORRECTOR_STEPS, APPROACH_STEPS] = [12, 40];
/** A branch that has moved the parameter by less than this share over this length runs into an edge, or off to infinity. */
const STALL = { share: 1e-9, length: 2.5 };

export interface Window {
  readonly low: number;
  readonly high: number;
  /** By state: a size below which a state of either sign counts as small. */
  readonly floors: Vector;
}

/** `edge`: some states tend to 0. `stuck`: at a kink or a pole. */
export type Ending = 'range' | 'edge' | 'unbounded' | 'stuck' | 'loop';

export interface Curve {
  readonly face: Face;
  readonly places: readonly Vector[];
  readonly endings: readonly [Ending, Ending];
}

/** The equilibria at which the states outside `free` are 0. */
export class Face {
  /** The free states and the parameter. */
  private readonly moving: readonly number[];
  private readonly held: readonly number[];

  constructor(
    readonly flow: Flow,
    readonly free: readonly number[],
    readonly window: Window,
  ) {
    this.moving = [...free, flow.size];
    this.held = [...flow.anySign.keys()].filter((j) => !free.includes(j));
  }

  /** The difference of two places, in the units at the first. */
  gap(from: Vector, to: Vector): number[] {
    return this.moving.map((j) => (to[j] - from[j]) / this.unit(from, j));
  }

  /** Newton's method within the plane through `start` that has this normal. */
  correct(start: Vector, normal: Vector): Vector | undefined {
    const units = this.units(start);
    let previous = Infinity;
    const { x, status } = newton<Vector, Vector, Vector[]>(start, {
      mostSteps: CORRECTOR_STEPS,
      residual: (place) => [...this.freeRates(place), 0],
      isSolved: (residual) => largest(residual) === 0,
      jacobian: (place) => [...this.slopes(place, units), normal],
      solve,
      move: (place, correction) => {
        const size = largest(correction);
        if (!(size < 0.7 * previous && size < 0.5))
          return { x: place, status: previous < 1e-6 && this.flow.rests(place, this.free) ? 'converged' : 'failed' };
        previous = size;
        return { x: this.moved(place, scaled(correction, -1), units), status: size < 1e-11 ? 'converged' : 'going' };
      },
    });
    return status === 'converged' ? x : undefined;
  }

  /** The equilibrium beside the chord from a to b, this share of the way along it. */
  between(a: Vector, b: Vector, share: number): Vector | undefined {
    return this.correct(shifted(scaled(a, 1 - share), b, share), this.gap(a, b));
  }

  /** Where the curve from a to b has this value of the parameter. */
  landing(a: Vector, b: Vector, value: number): Vector {
    const last = this.flow.size;
    const start = shifted(a, shifted(b, a, -1), (value - a[last]) / (b[last] - a[last])).with(last, value);
    return (
      this.correct(
        start,
        this.moving.map((j) => Number(j === last)),
      )?.with(last, value) ?? start
    );
  }

  /** How far along the curve from a to b this place lies, if it does. */
  shareOf(place: Vector, a: Vector, b: Vector): number | undefined {
    if (this.moving.some((j) => Math.abs(place[j] - a[j]) > 2 * LONGEST_STEP * this.unit(a, j))) return undefined;
    const [chord, offset] = [this.gap(a, b), this.gap(a, place)];
    const share = dot(chord, offset) / dot(chord, chord);
    if (!(share >= -1e-6 && share <= 1 + 1e-6) || largest(shifted(offset, chord, -share)) > 0.1 * largest(chord) + 1e-9)
      return undefined;
    const found = this.between(a, b, share);
    return !found || largest(this.gap(found, place)) < 1e-7 + 1e-3 * largest(chord) ? share : undefined;
  }

  /** Gauss-Newton steps of least length, with the parameter free. They also reach an isola that lies between all sampled values. */
  approach(start: Vector): Vector | undefined {
    const { flow, free, window } = this;
    const { x, status } = newton<Vector, Vector, Vector[]>(start, {
      mostSteps: APPROACH_STEPS,
      residual: (place) => this.freeRates(place),
      jacobian: (place, rates) => {
        const rows = this.slopes(place, this.units(place));
        // Solving rate/state = 0 instead keeps away from the edges.
        free.forEach((j, k) => (rows[k][k] -= flow.anySign[j] ? 0 : rates[k]));
        return rows;
      },
      solve: shortestSolution,
      move: (place, correction) => {
        const size = largest(correction);
        if (!(size < Infinity)) return { x: place, status: 'failed' };
        const step = scaled(correction, -Math.min(1, 0.7 / size));
        return { x: this.moved(place, step, this.units(place)), status: size < 1e-12 ? 'converged' : 'going' };
      },
    });
    return status === 'converged' && x[flow.size] >= window.low && x[flow.size] <= window.high ? x : undefined;
  }

  /** The whole curve through a regular equilibrium. It ends one step beyond the range. */
  trace(seed: Vector, budget: Budget): Curve | undefined {
    const tangent = this.tangent(
      seed,
      this.moving.map((_, k) => Math.sqrt(k + 2)),
    );
    if (!tangent.every(Number.isFinite)) return undefined;
    const heading = tangent.at(-1)! < 0 ? scaled(tangent, -1) : tangent;
    const [ahead, end] = this.follow(seed, heading, budget);
    if (end === 'loop') return { face: this, places: ahead, endings: [end, end] };
    const [behind, start] = this.follow(seed, scaled(heading, -1), budget);
    const places = [...behind.slice(1).reverse(), ...ahead];
    return places.length > 1 ? { face: this, places, endings: [start, end] } : undefined;
  }

  private follow(seed: Vector, heading: Vector, budget: Budget): [Vector[], Ending] {
    const { flow, window } = this;
    const places = [seed];
    let [place, tangent, length] = [seed, heading, LONGEST_STEP / 16];
    let stall = { at: seed, length: 0 };
    while (length > SHORTEST_STEP && places.length < MOST_STEPS) {
      budget.spend(this.moving.length ** 3);
      const guess = this.moved(place, scaled(tangent, length), this.units(place));
      const next = this.correct(guess, tangent);
      const turned =
        next && largest(this.gap(guess, next)) < 0.1 * length && flow.rests(next, this.held) && this.tangent(next, tangent);
      if (!next || !turned || !(dot(turned, tangent) > LEAST_COSINE)) {
        length /= 2;
        continue;
      }
      if (places.length > 5 && this.shareOf(seed, place, next) !== undefined) return [[...places, seed], 'loop'];
      places.push(next);
      if (next[flow.size] < window.low || next[flow.size] > window.high) return [places, 'range'];
      const hasMoved = Math.abs(this.gap(stall.at, next).at(-1)!) > STALL.share;
      stall = hasMoved ? { at: next, length: 0 } : { at: stall.at, length: stall.length + length };
      if (stall.length > STALL.length)
        return [places, this.free.some((j) => Math.abs(next[j]) > 1.1 * Math.abs(stall.at[j])) ? 'unbounded' : 'edge'];
      [place, tangent, length] = [next, turned, Math.min(LONGEST_STEP, 1.4 * length)];
    }
    return [places, 'stuck'];
  }

  private tangent(place: Vector, previous: Vector): number[] {
    const direction = solve([...this.slopes(place, this.units(place)), previous], [...this.free.map(() => 0), 1]);
    return scaled(direction, 1 / Math.hypot(...direction));
  }

  private unit(place: Vector, j: number): number {
    const {
      flow,
      window: { low, high, floors },
    } = this;
    if (j < flow.size) return Math.abs(place[j]) + (flow.anySign[j] ? floors[j] : 0);
    return Math.min((high - low) / 8, low > 0 || high < 0 ? Math.abs(place[j]) : Infinity);
  }

  private units(place: Vector): number[] {
    return this.moving.map((j) => this.unit(place, j));
  }

  private freeRates(place: Vector): number[] {
    const rates = this.flow.rates(place);
    return this.free.map((i) => rates[i]);
  }

  private slopes(place: Vector, units: Vector): number[][] {
    const jacobian = this.flow.jacobian(place);
    return this.free.map((i) => this.moving.map((j, k) => jacobian[i][j] * units[k]));
  }

  private moved(place: Vector, step: Vector, units: Vector): number[] {
    const result = [...place];
    this.moving.forEach((j, k) => (result[j] += step[k] * units[k]));
    return result;
  }
}
