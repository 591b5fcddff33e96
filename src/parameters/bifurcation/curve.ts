// Pseudo-arclength continuation (Keller). Lengths are relative to the size of each coordinate, so units do not matter.
// No step crosses a kink, beyond which the corrector could land on another branch: the curve is led up to it, and starts
// anew from there along the tangent of the other side.
import { NEGLIGIBLE } from '../../equilibria/numeric/floating-signs.js';
import { type Vector, dot, largest, scaled, shifted, shortestSolution, solve } from '../../numerics/linear.js';
import { newton } from '../../numerics/newton.js';
import type { Budget } from '../../support/budget.js';
import type { Flow } from './flow.js';

const [LONGEST_STEP, SHORTEST_STEP] = [0.08, 1e-9];
const LEAST_COSINE = 0.995;
/** How far beyond a stalled curve a kink is looked for, and the first step away from one. */
const [PEEK, FIRST_STEP] = [1e-7, 1e-5];
/** A first step that gets less far from the kink than this share of the peek runs along it. */
const LEAST_DEPARTURE = 1e-3;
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

/** `edge`: some states tend to 0. `switch`: at a kink or a jump with nothing beyond it. `stuck`: as at a pole. */
export type Ending = 'range' | 'edge' | 'unbounded' | 'switch' | 'stuck' | 'loop';

export interface Curve {
  readonly face: Face;
  readonly places: readonly Vector[];
  readonly endings: readonly [Ending, Ending];
  /** Those of the places at which it meets a kink or a jump. */
  readonly kinks: ReadonlySet<Vector>;
}

interface Kink {
  readonly place: Vector;
  /** Just beyond it. */
  readonly beyond: Vector;
  /** Among the flow's gaps. */
  readonly index: number;
}

interface Step {
  readonly next: Vector;
  /** The tangent there. */
  readonly turned: Vector;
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
    const [tangent, kinks] = [this.tangent(seed), new Set<Vector>()];
    if (!tangent.every(Number.isFinite)) return undefined;
    const heading = tangent.at(-1)! < 0 ? scaled(tangent, -1) : tangent;
    const [ahead, end] = this.follow(seed, heading, kinks, budget);
    if (end === 'loop') return { face: this, places: ahead, endings: [end, end], kinks };
    const [behind, start] = this.follow(seed, scaled(heading, -1), kinks, budget);
    const places = [...behind.slice(1).reverse(), ...ahead];
    return places.length > 1 ? { face: this, places, endings: [start, end], kinks } : undefined;
  }

  private follow(seed: Vector, heading: Vector, kinks: Set<Vector>, budget: Budget): [Vector[], Ending] {
    const { flow, window } = this;
    const places = [seed];
    let [place, tangent, length] = [seed, heading, LONGEST_STEP / 16];
    let stall = { at: seed, length: 0 };
    while (places.length < MOST_STEPS) {
      budget.spend(this.moving.length ** 3);
      let step = length > SHORTEST_STEP ? this.stepFrom(place, tangent, length, flow.sides(place)) : undefined;
      if (length <= SHORTEST_STEP) {
        const kink = this.kinkAhead(place, tangent);
        if (!kink) break;
        places.push(kink.place);
        kinks.add(kink.place);
        [place, length, step] = [kink.place, FIRST_STEP, this.stepBeyond(kink)];
        if (!step) return [places, 'switch'];
      }
      if (!step) {
        length /= 2;
        continue;
      }
      const { next, turned } = step;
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

  /** A step that stays on these sides of the kinks, and bends little. */
  private stepFrom(place: Vector, tangent: Vector, length: number, sides: Vector): Step | undefined {
    const guess = this.moved(place, scaled(tangent, length), this.units(place));
    const next = this.correct(guess, tangent);
    if (!next || !(largest(this.gap(guess, next)) < 0.1 * length) || !this.flow.rests(next, this.held)) return undefined;
    if (this.flow.sides(next).some((side, k) => sides[k] !== 0 && side !== sides[k])) return undefined;
    const turned = this.tangent(next, tangent);
    return dot(turned, tangent) > LEAST_COSINE ? { next, turned } : undefined;
  }

  /** The kink that the tangent meets right ahead. */
  private kinkAhead(place: Vector, tangent: Vector): Kink | undefined {
    const { flow } = this;
    const beyond = this.moved(place, scaled(tangent, PEEK), this.units(place));
    const [own, other] = [flow.sides(place), flow.sides(beyond)];
    const k = own.findIndex((side, i) => side !== 0 && side !== other[i]);
    if (k < 0) return undefined;
    const [from, to] = [flow.gaps(place)[k], flow.gaps(beyond)[k]];
    const kink = shifted(place, shifted(beyond, place, -1), from / (from - to));
    return { place: kink.map((value, j) => (Math.abs(value) < NEGLIGIBLE * this.unit(place, j) ? 0 : value)), beyond, index: k };
  }

  /** The first step from a kink into its other side, if a curve leaves it that way. It may lead back in the parameter. */
  private stepBeyond({ place, beyond, index }: Kink): Step | undefined {
    const { flow } = this;
    const [tangent, sides] = [this.tangent(beyond), flow.sides(beyond)];
    const hasLeft = (step?: Step): boolean =>
      step !== undefined &&
      (sides[index] === 0 ?
        flow.sides(step.next)[index] === 0
      : flow.gaps(step.next)[index] / flow.gaps(beyond)[index] > LEAST_DEPARTURE);
    return [1, -1].map((way) => this.stepFrom(place, scaled(tangent, way), FIRST_STEP, sides)).find(hasLeft);
  }

  private tangent(place: Vector, previous: Vector = this.moving.map((_, k) => Math.sqrt(k + 2))): number[] {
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
