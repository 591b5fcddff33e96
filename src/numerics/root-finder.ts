// The zeros of a field from starts that may be far away, in any units. Residuals are measured against what cancels in them,
// steps keep populations positive, and a coordinate that dwindles is set to 0 and the smaller system solved instead.
import type { Budget } from '../support/budget.js';
import type { Field } from './field.js';
import { LinearSolver } from './linear.js';
import { type FloatingRoot, newton } from './newton.js';

/** Residuals relative to what cancels in them. */
const [CONVERGED, ACCEPTED] = [2 * Number.EPSILON, 64 * Number.EPSILON];
const FAR = 1e-6;
const LARGEST = 1e30;
/** A coordinate that shrinks by this factor is on its way to zero, and is put there. */
const COLLAPSED = 1e-40;
/** Only a coordinate below this is brought back from there. */
const TINY = 1e-20;
const [MAX_STEPS, MOST_REVIVALS] = [100, 3];
/** The relative error assumed for a root whose Jacobian has no inverse. */
const SINGULAR_ERROR = 1e-7;

/**
 * `plain` is Newton's method. `per-capita` solves rate/state = 0, which keeps away from the faces of the domain, with
 * short steps in the logarithms. `relaxing` takes ever longer implicit Euler steps, and so finds what attracts.
 */
export type Strategy = 'plain' | 'per-capita' | 'relaxing';

/** Newton's method in the `free` coordinates, the others being held. Those not marked in `anySign` stay positive. */
export class RootFinder {
  private readonly values: Float64Array;
  private readonly slopes: Float64Array;
  private readonly right: Float64Array;
  private readonly step: Float64Array;
  private readonly solver: LinearSolver;
  private readonly cost: number;

  constructor(
    private readonly field: Field,
    private readonly free: readonly number[],
    private readonly anySign: readonly boolean[],
    private readonly budget: Budget,
  ) {
    this.values = new Float64Array(2 * field.rows);
    this.slopes = new Float64Array(field.rows * field.size);
    this.right = new Float64Array(field.rows);
    this.step = new Float64Array(free.length);
    this.solver = new LinearSolver(field.rows, free.length, 'complete');
    this.cost = 1 + field.rows / 2 + (field.rows * free.length ** 2) / 100;
  }

  solve(start: ArrayLike<number>, strategy: Strategy = 'plain', revivals = MOST_REVIVALS): FloatingRoot | undefined {
    const { field, free, right, step } = this;
    const [first, previous] = [Float64Array.from(start), Float64Array.from(start)];
    let [misfit, drag] = [this.misfit(first), strategy === 'relaxing' ? this.fastestRate(first) : 0];
    let [steps, gain, remaining] = [0, 0, free];
    const last = newton(first, {
      mostSteps: free.length === 0 || Number.isNaN(misfit) ? 0 : MAX_STEPS,
      // Measuring the misfit has left the values at this point behind.
      residual: () => {
        for (let i = 0; i < field.rows; i++) right[i] = this.values[i] / this.scale(i);
        return right;
      },
      isSolved: () => misfit <= CONVERGED,
      jacobian: (x) => {
        this.budget.spend(this.cost);
        return this.linearise(x, misfit > FAR && strategy === 'per-capita', drag);
      },
      solve: (solver, residual) => solver.solve(residual, step),
      move: (x) => {
        const isFar = misfit > FAR;
        previous.set(x);
        // At a double root each step goes only half the way, so a doubled one gains digits that rounding would hide later.
        if (misfit < 1e-10 && Math.abs(gain - 4) < 0.1) {
          this.advance(previous, x, 2, false);
          if (this.misfit(x) <= ACCEPTED) return { x, status: 'converged' };
        }
        let next = NaN;
        for (let length = 1; Number.isNaN(next) && length > 1e-3; length /= 4) {
          this.advance(previous, x, length, isFar && strategy !== 'plain');
          next = this.misfit(x);
        }
        if (misfit <= ACCEPTED && !(next < misfit)) return { x: previous, status: 'converged' };
        if (!free.every((j) => Math.abs(x[j]) < LARGEST)) return { x, status: 'failed' };
        if (!(next <= ACCEPTED)) remaining = free.filter((j) => Math.abs(x[j]) > COLLAPSED * Math.abs(start[j]));
        [gain, misfit] = [misfit / next, next];
        drag = isFar && steps < 0.7 * MAX_STEPS ? drag / 1.6 : 0;
        steps++;
        return { x, status: remaining.length < free.length || Number.isNaN(next) ? 'failed' : 'going' };
      },
    });
    if (remaining.length < free.length) {
      const x = last.x.map((value, j) => (remaining.includes(j) ? value : 0));
      if (revivals > 0) this.revive(x);
      const alive = free.filter((j) => x[j] !== 0);
      return new RootFinder(field, alive, this.anySign, this.budget).solve(x, 'plain', revivals - 1);
    }
    return last.status === 'converged' || (last.status === 'going' && misfit <= ACCEPTED) ? this.assess(last.x) : undefined;
  }

  /** Behind a switch that is off, a coordinate is tiny but not 0: it is where its inflow balances its loss. */
  private revive(x: Float64Array): void {
    const { field, free, values, slopes } = this;
    for (let isChanged = true; isChanged;) {
      field.residuals(x, values);
      const fed = free.filter((j) => x[j] === 0 && Math.abs(values[j]) > 0);
      if (fed.length > 0) field.jacobian(x, slopes);
      isChanged = false;
      for (const j of fed) {
        const balance = -values[j] / slopes[j * field.size + j];
        if (!(Math.abs(balance) < TINY && (this.anySign[j] ? balance !== 0 : balance > 0))) continue;
        [x[j], isChanged] = [balance, true];
      }
    }
  }

  private scale(row: number): number {
    return this.values[this.field.rows + row] || 1;
  }

  /** The largest relative residual; NaN where the equations have no value. */
  private misfit(x: Float64Array): number {
    this.field.residuals(x, this.values);
    let worst = 0;
    for (let i = 0; i < this.field.rows; i++) {
      if (this.values[i] !== 0)
        worst = Math.max(worst, this.scale(i) < Infinity ? Math.abs(this.values[i]) / this.scale(i) : NaN);
    }
    return worst < Infinity ? worst : NaN;
  }

  private fastestRate(x: Float64Array): number {
    return this.free.reduce((most, j) => Math.max(most, Math.abs(this.values[j] / x[j])), 0);
  }

  private linearise(x: Float64Array, perCapita: boolean, drag: number): LinearSolver {
    const { field, free, slopes, solver } = this;
    field.jacobian(x, slopes);
    for (const j of free) slopes[j * field.size + j] -= drag + (perCapita && !this.anySign[j] ? this.values[j] / x[j] : 0);
    for (let i = 0; i < field.rows; i++) {
      for (let k = 0, scale = this.scale(i); k < free.length; k++) {
        const slope = slopes[i * field.size + free[k]] / scale;
        solver.matrix[i * free.length + k] = Number.isFinite(slope) ? slope : 0;
      }
    }
    return solver.factor();
  }

  private advance(from: Float64Array, to: Float64Array, length: number, short: boolean): void {
    const { free, step, anySign } = this;
    const reach = free.reduce((most, j, k) => Math.max(most, Math.abs(step[k]) / (Math.abs(from[j]) + (anySign[j] ? 1 : 0))), 0);
    const share = short ? length * Math.min(1, 2 / reach) : length;
    free.forEach((j, k) => {
      const change = -share * step[k];
      if (anySign[j]) to[j] = from[j] + change;
      else if (short && change < -0.5 * from[j]) to[j] = 0.5 * from[j] * Math.exp(change / from[j] + 0.5);
      else to[j] = Math.min(Math.max(from[j] + change, 0.02 * from[j]), 100 * from[j]);
    });
  }

  /** Whether an equation is met only because its terms have levelled off, as those of 1 - tanh(x) do. */
  private levelsOff(x: Float64Array, row: number): boolean {
    const { field, free, slopes } = this;
    if (field.piecewise[row] || free.length === 0) return false;
    if (free.some((j) => !(Math.abs(slopes[row * field.size + j] * x[j]) < 1e-9 * this.scale(row)))) return false;
    const far = new Float64Array(2 * field.rows);
    const isMet = (distance: number): boolean => {
      field.residuals(
        x.map((value, j) => value * (1.5 + Math.sqrt(j + 2) / 10) ** distance),
        far,
      );
      return Math.abs(far[row]) <= ACCEPTED * far[field.rows + row];
    };
    // An equation that holds far away too holds identically.
    return [1, -1].some(isMet) && ![20, -20, 70, -70].every(isMet);
  }

  private assess(x: Float64Array): FloatingRoot | undefined {
    const { field, free, solver, right, step } = this;
    this.misfit(x);
    this.linearise(x, false, 0);
    const error = new Float64Array(field.size);
    for (let i = 0; i < field.rows; i++) {
      if (!this.values[field.rows + i]) continue;
      // A coordinate that decays against an inflow below the least double is 0 to the last digit.
      const hasUnderflown = x[i] === 0 && this.values[i] === 0 && this.slopes[i * field.size + i] < 0;
      if (!hasUnderflown && this.levelsOff(x, i)) return undefined;
      right.fill(0)[i] = Math.max(2 * CONVERGED, Math.abs(this.values[i]) / this.scale(i));
      solver.solve(right, step);
      free.forEach((j, k) => (error[j] += Math.abs(step[k])));
    }
    if (solver.rank < free.length) for (const j of free) error[j] = Math.max(error[j], SINGULAR_ERROR * Math.abs(x[j]));
    return { x, error, singular: free.some((j) => error[j] > 1e-9 * Math.abs(x[j])) };
  }
}
