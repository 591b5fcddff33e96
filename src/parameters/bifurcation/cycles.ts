// Stable cycles, by simulation. A run counts once it repeats itself, and returns to the same orbit after a push.
import { type Vector, largest, shifted } from '../../numerics/linear.js';
import { Integrator } from '../../simulate/integrator.js';
import { firstTime } from '../../simulate/track.js';
import type { Budget } from '../../support/budget.js';
import { named } from './branches.js';
import type { Curve } from './curve.js';
import { spectrumAt } from './detect.js';
import type { Flow } from './flow.js';
import type { Cycle } from './result.js';

const STEPS_PER_RUN = 40_000;
const MOST_PEAKS_PER_PERIOD = 8;
/** Relative to the amplitude. */
const [REPEATS, SAME_ORBIT, PUSH] = [1e-6, 2e-3, 0.03];
const LEAST_AMPLITUDE = 1e-5;
const RESOLUTION = 1e-60;
const ENDLESS = 1e12;

/** From one peak of the leading state to the next. */
interface Lap {
  time: number;
  end: Vector;
  readonly least: number[];
  readonly greatest: number[];
}

interface Orbit extends Omit<Lap, 'time'> {
  readonly period: number;
}

const widthsOf = ({ least, greatest }: Pick<Lap, 'least' | 'greatest'>): number[] => shifted(greatest, least, -1);

/** The largest difference, by the orbit's width in each state. A state that dies out has none to speak of. */
function mismatch(orbit: Orbit, a: Vector, b: Vector): number {
  const widths = widthsOf(orbit);
  return largest(widths.map((width, j) => (a[j] - b[j]) / Math.max(width, 1e-4 * Math.abs(a[j]), 1e-9 * largest(widths))));
}

const isSameOrbit = (a: Orbit, b: Orbit): boolean =>
  Math.max(mismatch(a, a.least, b.least), mismatch(a, a.greatest, b.greatest)) < SAME_ORBIT;

/** The last few laps as one orbit, if they end where they began. */
function closedOrbit(laps: readonly Lap[]): Orbit | undefined {
  const { time, end } = laps.at(-1)!;
  let { least, greatest } = laps.at(-1)!;
  for (let count = 1; count <= MOST_PEAKS_PER_PERIOD && count < laps.length; count++) {
    const before = laps.at(-1 - count)!;
    const orbit = { period: time - before.time, end, least, greatest };
    const gaps = [1, count].map((back) => mismatch(orbit, end, laps.at(-1 - back)!.end));
    // An orbit that is approached from alternate sides closes sooner after two turns than after one.
    if (gaps[1] < REPEATS) return count === 1 || gaps[0] > 1000 * REPEATS ? orbit : undefined;
    [least, greatest] = [
      least.map((value, j) => Math.min(value, before.least[j])),
      greatest.map((value, j) => Math.max(value, before.greatest[j])),
    ];
  }
  return undefined;
}

class CycleFinder {
  private readonly integrator: Integrator;

  constructor(
    private readonly flow: Flow,
    private readonly budget: Budget,
  ) {
    this.integrator = new Integrator(flow.model, { rtol: 1e-9, atol: RESOLUTION, maxSteps: STEPS_PER_RUN });
  }

  /** The stable cycle that attracts this start, if one does. */
  from(start: Vector, value: number): Orbit | undefined {
    const orbit = this.settle(start, value);
    // A solution that nears a heteroclinic loop seems to repeat itself, once a state sinks below what the solver resolves.
    const isLost = (least: number, j: number): boolean =>
      !this.flow.anySign[j] && least < 1e8 * RESOLUTION && orbit!.greatest[j] > 1e20 * RESOLUTION;
    if (!orbit || orbit.least.some(isLost)) return undefined;
    const middle = orbit.least.map((least, j) => (least + orbit.greatest[j]) / 2);
    const again = this.settle(shifted(orbit.end, shifted(middle, orbit.end, -1), PUSH), value);
    return again && isSameOrbit(orbit, again) ? again : undefined;
  }

  private settle(start: Vector, value: number): Orbit | undefined {
    const { integrator, flow } = this;
    const { track } = integrator;
    integrator.start([value, ...flow.constants], start, ENDLESS);
    const [laps, rates] = [[] as Lap[], Float64Array.from(track.rate)];
    const newLap = (): Lap => ({ time: 0, end: [], least: [...track.y], greatest: [...track.y] });
    let [lap, leader, turns] = [newLap(), -1, start.map(() => 0)];
    const stateAt = (time: number): number[] => start.map((_, j) => track.valueAt(j, time));
    while (track.t < ENDLESS && integrator.reach(track.t * (1 + Number.EPSILON) + Number.MIN_VALUE)) {
      this.budget.spend(1);
      for (let j = 0; j < rates.length; j++) {
        const [before, after] = [rates[j], track.rate[j]];
        rates[j] = after;
        if (!(before * after < 0)) continue;
        const hasTurned = (time: number): boolean => flow.rates([...stateAt(time), value])[j] * before <= 0;
        const time =
          j === leader && before > 0 ?
            firstTime(track.from, track.t, hasTurned)
          : track.from + (before / (before - after)) * (track.t - track.from);
        const turn = track.valueAt(j, time);
        [lap.least[j], lap.greatest[j]] = [Math.min(lap.least[j], turn), Math.max(lap.greatest[j], turn)];
        if (leader < 0 && ++turns[j] > 5) leader = j;
        else if (j === leader && before > 0) {
          laps.push({ ...lap, time, end: stateAt(time) });
          if (
            widthsOf(lap).every(
              (width, k) => width <= LEAST_AMPLITUDE * (Math.abs(lap.greatest[k]) + 1e-6 * largest(lap.greatest)),
            )
          )
            return undefined;
          const orbit = closedOrbit(laps);
          if (orbit) return orbit;
          // A leader that dies out hands over to the state with the widest swing.
          const widths = widthsOf(lap);
          if (widths[j] < 1e-9 * largest(widths)) [leader, laps.length] = [widths.indexOf(largest(widths)), 0];
          lap = newLap();
        }
      }
    }
    return undefined;
  }
}

/** Beside each equilibrium at this value that spirals outwards, and inside the domain. */
function startsAt(curves: readonly Curve[], value: number): Vector[] {
  return curves.flatMap(({ face, places }) =>
    places.slice(1).flatMap((b, i) => {
      if ((places[i].at(-1)! - value) * (b.at(-1)! - value) > 0) return [];
      const place = face.landing(places[i], b, value);
      const growing = spectrumAt(face.flow, place).filter(([re]) => re > 0);
      return growing.length < 2 ?
          []
        : [place.slice(0, -1).map((x, j, all) => (x === 0 ? 1e-3 * (largest(all) || 1) : x * (j === face.free[0] ? 1.05 : 1)))];
    }),
  );
}

/** Families of stable cycles over these rising values. Each is followed both ways, so also into a stretch where an equilibrium is stable too. */
export function stableCycles(
  flow: Flow,
  curves: readonly Curve[],
  values: readonly number[],
  initial: Vector | undefined,
  budget: Budget,
): Cycle[][] {
  const finder = new CycleFinder(flow, budget);
  const families: Map<number, Orbit>[] = [];
  const isKnown = (orbit: Orbit, k: number): boolean =>
    families.some((family) => family.has(k) && isSameOrbit(family.get(k)!, orbit));
  values.forEach((value, first) => {
    for (const start of [...startsAt(curves, value), ...(initial ? [initial] : [])]) {
      const found = finder.from(start, value);
      if (!found || isKnown(found, first)) continue;
      const family = new Map([[first, found]]);
      for (const way of [1, -1]) {
        for (let k = first + way; k in values; k += way) {
          const next = finder.from(family.get(k - way)!.end, values[k]);
          if (!next || isKnown(next, k)) break;
          family.set(k, next);
        }
      }
      families.push(family);
    }
  });
  const { states } = flow.model;
  return families.map((family) =>
    [...family]
      .sort(([a], [b]) => a - b)
      .map(([k, { period, least, greatest }]) => ({
        value: values[k],
        period,
        least: named(states, least),
        greatest: named(states, greatest),
      })),
  );
}
