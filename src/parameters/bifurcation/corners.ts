// Border collisions (di Bernardo, Budd, Champneys and Kowalczyk, Piecewise-smooth Dynamical Systems, 2008, chapter 5).
import type { Vector } from '../../numerics/linear.js';
import type { Curve } from './curve.js';
import { growingCount, spectrumAt } from './detect.js';
import type { SpecialName } from './special.js';

/** The places where a curve crosses a kink at which the Jacobian jumps, by what differs between the two sides. */
export function cornersOn({ face: { flow }, places, kinks }: Curve): { place: Vector; kind: SpecialName }[] {
  return places.flatMap((place, i) => {
    if (!kinks.has(place) || i === 0 || i === places.length - 1) return [];
    // Where there is a derivative, a change comes with an eigenvalue on the axis, and is an event like any other.
    if (flow.trueJacobian(place)) return [];
    const sides = [places[i - 1], places[i + 1]];
    const [before, after] = sides.map((side) => growingCount(spectrumAt(flow, side)));
    const [back, ahead] = sides.map((side) => side.at(-1)! - place.at(-1)!);
    const kind =
      back * ahead > 0 ? 'corner-fold'
      : before === after ? 'corner'
      : 'corner-change';
    return [{ place, kind }];
  });
}
