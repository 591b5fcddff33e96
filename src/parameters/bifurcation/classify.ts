// Names what happens at each candidate, at the corners of the curves, and at their ends.
import { type Vector, largest, shifted } from '../../numerics/linear.js';
import { axisCountAt, degeneracyOf } from './axis.js';
import { edgePlace } from './branches.js';
import { cornersOn } from './corners.js';
import type { Curve, Window } from './curve.js';
import type { Candidate, Flow } from './flow.js';
import { hopfEvents } from './hopf.js';
import type { EventKind } from './result.js';
import type { SpecialName } from './special.js';
import { steadyEvent } from './steady.js';

/** To which the corners and the ends of curves are known. */
const ROUGH_DIGITS = 7;
/** Relative: where a curve is at a loss, places this near to each other are one. */
const BLUR = 1e-3;

export type ParameterRange = Pick<Window, 'low' | 'high'>;

export interface Happening {
  readonly place: Vector;
  readonly kind: EventKind | SpecialName;
}

export const parameterAt = (place: Vector): number => place.at(-1)!;

export function isSamePlace(a: Vector, b: Vector, { low, high }: ParameterRange, flow: Flow): boolean {
  const slack = (j: number): number => (flow.anySign[j] ? 1e-7 * (largest(a) || 1) : 0);
  const isSameValue =
    Math.abs(parameterAt(a) - parameterAt(b)) <= 1e-9 * (Math.abs(parameterAt(a)) + (low < 0 ? 1e-3 * (high - low) : 0));
  return isSameValue && flow.anySign.every((_, j) => Math.abs(a[j] - b[j]) <= 1e-6 * Math.abs(a[j]) + slack(j));
}

const rounded = (place: Vector): Vector => place.map((value) => Number(value.toPrecision(ROUGH_DIGITS)));

export const endsOf = ({ places }: Curve): Vector[] => [places[0], places.at(-1)!];

/** Beside a singular place, the states are known to about the square root of the parameter's error. */
const isBeside = (a: Vector, b: Vector, { low, high }: ParameterRange): boolean =>
  Math.abs(parameterAt(a) - parameterAt(b)) <= BLUR ** 2 * (low > 0 ? parameterAt(a) : high - low) &&
  largest(shifted(a, b, -1)) <= BLUR * Math.max(largest(a), low > 0 ? 0 : 1);

/** A degenerate event keeps its type, and is a special point as well. */
function kindsAt(flow: Flow, { test, place, isContinuum }: Candidate): Happening['kind'][] {
  if (test === 'touch') return ['cusp'];
  if (test === 'jump') return ['corner-change'];
  const kinds = test === 'pair' ? hopfEvents(flow, place) : [isContinuum ? 'continuum' : steadyEvent(flow, place)];
  const count = isContinuum || kinds.length === 0 || kinds.includes('multiple-zero') ? undefined : axisCountAt(flow, place);
  const degeneracy = count && degeneracyOf(count);
  if (!degeneracy) return kinds;
  const events = kinds.flatMap((kind) => (typeof kind === 'string' ? [] : [{ ...kind, degeneracy }]));
  return [...events, degeneracy];
}

/** Where curves end for a reason other than an event. */
function looseEnds(curves: readonly Curve[], named: readonly Vector[], range: ParameterRange): Happening[] {
  const known = [...named];
  return curves.flatMap((curve) =>
    ([0, 1] as const).flatMap((end) => {
      const kind = curve.endings[end];
      if (kind === 'range' || kind === 'loop') return [];
      const place = kind === 'edge' ? edgePlace(curve, end, known) : endsOf(curve)[end];
      const isBlurred = kind === 'stuck' || kind === 'switch';
      const isNear = (other: Vector): boolean => largest(curve.face.gap(place, other)) < BLUR || isBeside(place, other, range);
      if (known.includes(place) || (isBlurred && known.some(isNear))) return [];
      if (isBlurred) known.push(place);
      return [{ kind, place: rounded(place) }];
    }),
  );
}

/** `marked` has the places that the branches are to pass through. */
export function classify(
  candidates: readonly Candidate[],
  curves: readonly Curve[],
  flow: Flow,
  range: ParameterRange,
): { happenings: Happening[]; marked: Vector[] } {
  const isWithin = ({ place }: Happening): boolean => parameterAt(place) >= range.low && parameterAt(place) <= range.high;
  const corners = curves.flatMap(cornersOn).filter(isWithin);
  const found: Happening[] = [];
  const isAt = (place: Vector) => (other: Happening) => isSamePlace(other.place, place, range, flow);
  const add = ({ place, kind }: Happening): void => {
    if (typeof kind !== 'string' || !found.filter(isAt(place)).some((other) => other.kind === kind)) found.push({ place, kind });
  };
  for (const { place, kind } of corners) add({ place: rounded(place), kind });
  const cornerCount = found.length;
  const named = candidates.map((candidate) => ({ ...candidate, kinds: kindsAt(flow, candidate) }));
  const knots = named.filter(({ kinds }) => kinds.includes('multiple-zero'));
  for (const { place, test, isExact, kinds } of named) {
    if (corners.some(isAt(place))) continue;
    // Where many branches meet, the corrector slips from one to another.
    const knot = knots.find((other) => isBeside(place, other.place, range));
    if (knot && knot.place !== place && !isExact) continue;
    // The determinant also touches 0 on a branch that another one crosses.
    if (test === 'touch' && candidates.some((other) => other.test === 'zero' && isBeside(place, other.place, range))) continue;
    for (const kind of kinds) add({ place, kind });
  }
  const places = [...new Set(found.map(({ place }) => place))];
  return {
    happenings: [...found, ...looseEnds(curves, places, range).filter(isWithin)].sort(
      (a, b) => parameterAt(a.place) - parameterAt(b.place),
    ),
    marked: places.slice(cornerCount),
  };
}
