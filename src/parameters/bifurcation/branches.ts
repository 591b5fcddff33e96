// Turns curves into branches to print: cut to the range, with their events put in, and no more points than a figure needs.
import { type Vector, largest } from '../../numerics/linear.js';
import type { Curve, Window } from './curve.js';
import { stabilities } from './detect.js';
import type { Branch, Located, StateValues } from './result.js';

/** As a share of a figure's side. */
const FINEST_DETAIL = 1 / 400;

interface Stop {
  readonly place: Vector;
  readonly stable: boolean | null;
}

export const named = (states: readonly string[], values: ArrayLike<number>): StateValues =>
  Object.fromEntries(states.map((state, j) => [state, values[j] + 0]));

export const located = (states: readonly string[], place: Vector): Located => ({
  value: place[states.length] + 0,
  point: named(states, place),
});

/** Where a curve that ends at the edge of the domain meets it: at one of these places, if one is there. */
export function edgePlace({ places, face }: Curve, end: 0 | 1, known: readonly Vector[] = []): Vector {
  const inwards = end === 0 ? places : places.toReversed();
  const [last, earlier] = [inwards[0], inwards[Math.min(25, places.length - 1)]];
  const limit = last.map((value, j) => (j < face.flow.size && Math.abs(value) < 0.9 * Math.abs(earlier[j]) ? 0 : value));
  // A relative tolerance alone finds nothing at a parameter value of 0.
  const slack = (j: number): number =>
    j === face.flow.size && face.window.low <= 0 ? 1e-9 * (face.window.high - face.window.low) : 0;
  const isThere = (place: Vector): boolean =>
    place.every((value, j) => Math.abs(value - limit[j]) <= 1e-4 * Math.abs(value) + slack(j));
  return (
    known.filter(isThere).sort((a, b) => Math.abs(a.at(-1)! - last.at(-1)!) - Math.abs(b.at(-1)! - last.at(-1)!))[0] ?? limit
  );
}

function stopsOf(curve: Curve, events: readonly Vector[], { low, high }: Pick<Window, 'low' | 'high'>): Stop[] {
  const { face, places, endings } = curve;
  const stable = stabilities(curve);
  const own = events.filter((event) => face.flow.anySign.every((_, j) => face.free.includes(j) || event[j] === 0));
  const stops = places.flatMap((place, i): Stop[] => {
    const value = Math.min(high, Math.max(low, place.at(-1)!));
    const inner = i === 0 ? 1 : i - 1;
    const stop =
      value === place.at(-1) ?
        { place, stable: stable[i] }
      : { place: face.landing(places[inner], place, value), stable: stable[i] };
    const shares = i + 1 < places.length ? own.map((event) => face.shareOf(event, place, places[i + 1])) : [];
    const met = [...shares.keys()].filter((k) => shares[k] !== undefined).sort((a, b) => shares[a]! - shares[b]!);
    if (stop.place !== place) stop.stable = stabilities({ ...curve, places: [stop.place] })[0];
    const marks = met.map((k): Stop => ({ place: own[k], stable: null }));
    // Two events within one step have a stretch between them, with a stability of its own.
    const middles = met.slice(1).map((k, m) => face.between(place, places[i + 1], (shares[k]! + shares[met[m]]!) / 2));
    const filled = middles.map((middle) =>
      middle ? [{ place: middle, stable: stabilities({ ...curve, places: [middle] })[0] }] : [],
    );
    return [stop, ...marks.flatMap((mark, m) => [mark, ...(filled[m] ?? [])])];
  });
  const tip = (end: 0 | 1): Stop[] => (endings[end] === 'edge' ? [{ place: edgePlace(curve, end, events), stable: null }] : []);
  return [...tip(0), ...stops, ...tip(1)];
}

export function branchOf(
  curve: Curve,
  events: readonly Vector[],
  range: Pick<Window, 'low' | 'high'>,
  logarithmic: boolean,
): Branch {
  const { states } = curve.face.flow.model;
  const stops = stopsOf(curve, events, range);
  const across = (value: number): number =>
    logarithmic ? Math.log(value) / Math.log(range.high / range.low) : value / (range.high - range.low);
  // A branch that runs off to infinity is measured by its typical size, not by its last point.
  const sizes = states.map(
    (_, j) => stops.map(({ place }) => Math.abs(place[j])).sort((a, b) => a - b)[Math.floor(0.8 * stops.length)] || 1,
  );
  const distance = (a: Vector, b: Vector): number =>
    largest([
      across(a.at(-1)!) - across(b.at(-1)!),
      ...sizes.map((size, j) => (a[j] - b[j]) / Math.max(size, Math.abs(a[j])) / 4),
    ]);
  const kept: Stop[] = [];
  stops.forEach((stop, i) => {
    const isTurn = stop.stable !== stops[i - 1]?.stable || i === stops.length - 1;
    if (isTurn || distance(kept.at(-1)!.place, stop.place) > FINEST_DETAIL) kept.push(stop);
  });
  return {
    zero: states.filter((_, j) => curve.places.every((place) => place[j] === 0)),
    closed: curve.endings[0] === 'loop',
    points: kept.map(({ place, stable }) => ({ ...located(states, place), stable })),
  };
}
