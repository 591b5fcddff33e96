// Step size control.
import type { Numbers } from '../numerics/program/program.js';
import type { StepperCode } from './kernel.js';
import type { SolverSettings } from './options.js';
import { STATUS } from './track.js';

export const CONTROL = {
  safety: 0.9,
  leastFactor: 0.2,
  greatestFactor: 8,
  leastMemory: 0.5,
  /** A step may be stretched this much to land on the stop. */
  stretch: 1.01,
  /** A step shorter than this, relative to the time, no longer moves the clock reliably. */
  shortest: 8 * Number.EPSILON,
  tiny: 1e-300,
  /** A state within this factor of overflow counts as not finite, since interpolating it would overflow. */
  headroom: 1e12,
} as const;

/** A hundredth of the time in which the state would change by its own size, measured in tolerances. */
export function firstStep(y: Numbers, rate: Numbers, until: number, { rtol, atol, step = Infinity }: SolverSettings): number {
  let [size, speed] = [0, 0];
  for (let i = 0; i < y.length; i++) {
    const scale = atol + rtol * Math.abs(y[i]);
    size = Math.max(size, Math.abs(y[i]) / scale);
    speed = Math.max(speed, Math.abs(rate[i]) / scale);
  }
  return Math.min(Math.max((0.01 * Math.max(size, 1)) / speed, 1e-100), 1e-3 * until, step);
}

/** Source that sets `dt`, `end` and `last` for the next attempt. */
export const BEGIN_STEP = `
  if (steps >= allowance) { status = ${STATUS.exhausted}; break; }
  if (!(h > shortest * t + ${CONTROL.tiny})) { status = ${STATUS.stalled}; break; }
  steps++;
  const last = t + ${CONTROL.stretch} * h >= stop;
  const dt = last ? stop - t : h;
  const end = last ? stop : t + dt;
  let error = 0;`;

/** Source that adds to `total` the squares of `estimate`, measured in tolerances. */
export const measureError = (kernel: StepperCode, estimate: string, { rtol }: SolverSettings, total = 'error'): string =>
  kernel.each(`
    const size = Math.abs(y[i]) + Math.abs(next[i]), e = (${estimate}) / (tolerance[i] + ${rtol / 2} * size);
    ${total} += e * e + 0 * (${CONTROL.headroom} * size);`);

export const REFUSE_NAN = `{ h = dt * ${CONTROL.leastFactor}; status = ${STATUS.notFinite}; break; }`;

/**
 * Source that chooses the next step from `error`, and goes round again if this one is rejected. It is a PI controller
 * with the exponents 3/16 and 1/16, or half of those for order 8. Square roots give them exactly, are quicker than a
 * power, and exist in WebAssembly, so the ensembles take the very same steps.
 */
export const judgeStep = (kernel: StepperCode, solver: SolverSettings, order: 5 | 8 = 5, nextRate?: string): string => `
  error *= ${1 / Math.max(kernel.size, 1)};
  if (error !== error) ${REFUSE_NAN}
  const root = Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(${order === 8 ? 'Math.sqrt(error)' : 'error'})))));
  let factor = ${CONTROL.safety} * memory / (root * root * root);
  if (factor < ${CONTROL.leastFactor}) factor = ${CONTROL.leastFactor};
  if (error > 1) { h = dt * factor; continue; }
  ${kernel.handBackIfSuspect(nextRate)}
  if (factor > ${CONTROL.greatestFactor}) factor = ${CONTROL.greatestFactor};
  memory = root < ${CONTROL.leastMemory} ? ${CONTROL.leastMemory} : root;
  if (!last) h = dt * factor;
  if (h > ${solver.step ?? Infinity}) h = ${solver.step ?? Infinity};`;
