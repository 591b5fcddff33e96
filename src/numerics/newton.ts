// Newton's method: linearise, solve for a correction, move, and repeat. The equations, the linear solver and the policy
// (how far to move, and when to stop) belong to the caller, so a point may be a number, a vector or a record of several.

export interface Iterate<Point> {
  readonly x: Point;
  readonly status: 'going' | 'converged' | 'failed';
}

export interface NewtonProblem<Point, Values, Jacobian> {
  readonly mostSteps: number;
  residual(x: Point): Values;
  /** Ends the iteration before another Jacobian is worked out. */
  isSolved?(residual: Values): boolean;
  jacobian(x: Point, residual: Values): Jacobian;
  /** The correction c with jacobian*c = residual. */
  solve(jacobian: Jacobian, residual: Values): Values;
  /** A full step goes to x - correction. */
  move(x: Point, correction: Values, residual: Values): Iterate<Point>;
}

/** The last iterate, which is still `going` if the steps ran out. */
export function newton<Point, Values, Jacobian>(start: Point, problem: NewtonProblem<Point, Values, Jacobian>): Iterate<Point> {
  let x = start;
  for (let steps = 0; steps < problem.mostSteps; steps++) {
    const residual = problem.residual(x);
    if (problem.isSolved?.(residual)) return { x, status: 'converged' };
    const next = problem.move(x, problem.solve(problem.jacobian(x, residual), residual), residual);
    if (next.status !== 'going') return next;
    x = next.x;
  }
  return { x, status: 'going' };
}

export interface FloatingRoot {
  readonly x: Float64Array;
  /** By coordinate, how far rounding may have moved it. */
  readonly error: Float64Array;
  /** Whether the equations fail to pin it down: it may be a multiple root, or one of a continuum. */
  readonly singular: boolean;
}
