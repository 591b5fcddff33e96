import { type Vector, dot, largest, scaled, shifted, solve, transposed } from '../../numerics/linear.js';
import { newton } from '../../numerics/newton.js';
import type { Flow } from './flow.js';

const STEPS = 6;

/**
 * Where two branches cross, the curve itself is only known to half the digits. Moore's system for the place, a left null
 * vector w and an unfolding m is regular there: f + m*w = 0, w*[J, df/dp] = 0, w*w = 1.
 */
export function crossingNear(flow: Flow, free: readonly number[], start: Vector): Vector {
  const moving = [...free, flow.size];
  const slopesAt = (place: Vector): number[][] =>
    flow
      .jacobian(place)
      .filter((_, i) => free.includes(i))
      .map((row) => moving.map((j) => row[j]));
  const square = transposed(slopesAt(start))
    .slice(0, -1)
    .map((row, i) => row.with(i, row[i] + 1e-13 * (largest(row) || 1)));
  const guess = solve(
    square,
    free.map((j) => Math.sqrt(j + 2)),
  );
  const axes = moving.map((j) => start.map((_, k) => Number(k === j)));
  const first = { place: start, w: scaled(guess, 1 / Math.hypot(...guess)), unfolding: 0 };
  const polished = newton<typeof first, Vector, Vector[]>(first, {
    mostSteps: STEPS,
    residual: ({ place, w, unfolding }) => {
      const rates = flow.rates(place);
      return [
        ...free.map((i, k) => rates[i] + unfolding * w[k]),
        ...transposed(slopesAt(place)).map((column) => dot(column, w)),
        (dot(w, w) - 1) / 2,
      ];
    },
    jacobian: ({ place, w, unfolding }) => {
      const slopes = slopesAt(place);
      const curvature = (a: Vector, b: Vector): number =>
        dot(
          w,
          flow.along(place, a, b).filter((_, i) => free.includes(i)),
        );
      return [
        ...slopes.map((row, i) => [...row, ...w.map((_, k) => (k === i ? unfolding : 0)), w[i]]),
        ...transposed(slopes).map((column, k) => [...axes.map((axis) => curvature(axes[k], axis)), ...column, 0]),
        [...moving.map(() => 0), ...w, 0],
      ];
    },
    solve,
    move: ({ place, w, unfolding }, correction) => ({
      x: {
        place: axes.reduce<Vector>((moved, axis, k) => shifted(moved, axis, -correction[k]), place),
        w: shifted(w, correction.slice(moving.length), -1),
        unfolding: unfolding - correction.at(-1)!,
      },
      status: 'going',
    }),
  }).x.place;
  return polished.map((value) => (Math.abs(value) < 1e-20 * largest(polished) ? 0 : value));
}
