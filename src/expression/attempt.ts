import { DivisionByZero } from '../algebra/rational.js';
import { unlessLimited } from '../support/budget.js';
import { LimitError } from '../support/errors.js';
import type { Ring } from './ring.js';

/** Runs a step on a part of the ring's budget. Undefined where that runs out. */
export function attempt<T>(ring: Ring, work: number, step: () => T): T | undefined {
  const whole = ring.budget;
  ring.budget = whole.part(work);
  try {
    return unlessLimited(step);
  } finally {
    ring.budget = whole;
  }
}

/** The result of `step`, or undefined where it ran into a limit or divided by zero. */
export function unlessStuck<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof LimitError || error instanceof DivisionByZero) return undefined;
    throw error;
  }
}
