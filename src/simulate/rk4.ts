import { StepperCode } from './kernel.js';
import type { SystemAtValues } from './system.js';
import { STATUS, type Stepper, type Track } from './track.js';

/** A remainder below this share of a step is rounding, and joins the step before it. */
export const STEP_SLACK = 1e-6;
export const RUNAWAY = 1e3;

/** The classical Runge-Kutta method on the grid 0, h, 2h, ..., with cubic Hermite interpolation in between. */
export function rk4(field: SystemAtValues, track: Track): Stepper {
  const kernel = new StepperCode(field, track, 5);
  const body = `
    const last = (steps + ${1 + STEP_SLACK}) * h >= stop;
    const dt = last ? stop - t : h, end = last ? stop : (steps + 1) * h, half = 0.5 * dt, sixth = dt / 6;
    ${kernel.each('next[i] = y[i] + half * k0[i];')}
    ${kernel.rhs('t + half', 'next', 'k1')}
    ${kernel.each('next[i] = y[i] + half * k1[i];')}
    ${kernel.rhs('t + half', 'next', 'k2')}
    ${kernel.each('next[i] = y[i] + dt * k2[i];')}
    ${kernel.rhs('end', 'next', 'k3')}
    ${kernel.each('next[i] = y[i] + sixth * (k0[i] + 2 * (k1[i] + k2[i]) + k3[i]);')}
    ${kernel.rhs('end', 'next', 'k4')}
    let total = 0;
    ${kernel.each('total += next[i] + k4[i];')}
    if (total - total !== 0) { status = ${STATUS.notFinite}; break; }
    steps++;
    ${kernel.accept('P2[i] = dt * k0[i] - P1[i]; P3[i] = P1[i] - dt * k4[i] - P2[i]; P4[i] = 0;', 'k0', 'k4')}`;
  return kernel.finish(body, 'k0');
}

/**
 * Whether a fixed step has lost the solution: the next one would change the state by a thousand times its size.
 * A fixed step passes over a blow-up, and may take a few more steps to overflow.
 */
export function isRunaway(h: number, rate: number, size: number): boolean {
  return !(h * Math.abs(rate) <= RUNAWAY * (1 + size));
}
