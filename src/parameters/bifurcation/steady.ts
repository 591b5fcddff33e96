// Tells the bifurcations at a zero eigenvalue apart, by the Lyapunov-Schmidt reduction to one equation.
import { type Vector, determinant, dot, scaled, solve, transposed } from '../../numerics/linear.js';
import { axisCountAt, degeneracyOf } from './axis.js';
import type { Flow } from './flow.js';
import { type Probe, measure } from './probe.js';
import type { EventKind } from './result.js';
import type { SpecialName } from './special.js';

type Pivot = readonly [row: number, column: number];

const minorOf = (matrix: number[][], [i, k]: Pivot): number[][] => matrix.toSpliced(i, 1).map((row) => row.toSpliced(k, 1));

/** A row and a column without which the Jacobian is regular. The principal minors come first: they do not depend on the units. */
function pivotAt(flow: Flow, place: Vector, jacobian: number[][]): Pivot | undefined {
  const size = (pivot: Pivot): number => Math.abs(determinant(minorOf(jacobian, pivot)));
  const best = (pivots: Pivot[]): Pivot => pivots.reduce((a, b) => (size(b) > size(a) ? b : a));
  const isRegular = (pivot: Pivot): boolean =>
    measure(flow, place, (probe) => ({ minor: determinant(minorOf(probe.jacobian, pivot)) })).minor !== 0;
  const principal = best(jacobian.map((_, k) => [k, k]));
  return isRegular(principal) ? principal : (
      [best(jacobian.flatMap((row, i) => row.map((_, k): Pivot => [i, k])))].find(isRegular)
    );
}

/** The reduced equation's coefficients, for the right and left null vectors v and w that are 1 at the pivot. */
function reduce({ jacobian, drift, along }: Probe, [row, column]: Pivot) {
  const minor = minorOf(jacobian, [row, column]);
  const cancelling = (right: Vector, own: number): number[] =>
    solve(minor, scaled(right.toSpliced(row, 1), -1)).toSpliced(column, 0, own);
  const v = cancelling(
    jacobian.map((entries) => entries[column]),
    1,
  );
  const w = solve(transposed(minor), scaled(jacobian[row].toSpliced(column, 1), -1)).toSpliced(row, 0, 1);
  // Rows that take no part may have no second derivative.
  const project = (values: Vector): number =>
    dot(
      w,
      values.map((value, i) => (w[i] === 0 ? 0 : value)),
    );
  const withParameter = [...cancelling(drift, 0), 1];
  const [square, mixed, parametric] = [along(v, v), along(v, withParameter), along(withParameter, withParameter)].map(project);
  return {
    push: project(drift),
    square,
    discriminant: mixed ** 2 - square * parametric,
    cube: project(along(v, v, v)) + 3 * project(along(v, cancelling(along(v, v), 0))),
    overlap: dot(w, v),
  };
}

/** The event at a place where the Jacobian is singular, or the name of what is there instead. */
export function steadyEvent(flow: Flow, place: Vector): EventKind | SpecialName {
  const jacobian = flow.trueJacobian(place)?.map((row) => row.slice(0, -1));
  if (!jacobian) return 'no-derivative';
  const pivot = pivotAt(flow, place, jacobian);
  if (!pivot) return 'multiple-zero';
  const { push, square, discriminant, cube, overlap } = measure(flow, place, (probe) => reduce(probe, pivot));
  const isAtEdge = place[pivot[1]] === 0 && !flow.anySign[pivot[1]];
  const [hasCube, hasSquare] = [cube !== 0, square !== 0];
  if (push !== 0 && !Number.isFinite(square)) return 'no-second-derivative';
  if (push !== 0 && hasSquare) return { type: 'fold' };
  if (push !== 0) return hasCube ? 'cusp' : 'flat';
  if (!Number.isFinite(discriminant)) return isAtEdge ? { type: 'transcritical' } : 'no-second-derivative';
  if (discriminant <= 0) return discriminant < 0 ? 'isola-centre' : 'tangency';
  if (!hasSquare) return hasCube ? { type: 'pitchfork' } : 'flat';
  // Castillo-Chavez and Song's criterion, which needs all other eigenvalues to be stable.
  const count = axisCountAt(flow, place);
  if (!isAtEdge || overlap === 0 || !count || count.growing > 0 || degeneracyOf(count)) return { type: 'transcritical' };
  return { type: 'transcritical', direction: square * overlap > 0 ? 'backward' : 'forward' };
}
