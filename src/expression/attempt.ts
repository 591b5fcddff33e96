import { unlessLimited } from '../support/budget.js';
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
