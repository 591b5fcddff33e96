import { hasOneTolerance } from './job.js';
import type { Listing } from './listing.js';

export const FAILURE = 'the solution blows up or has no value';

/** The constants at the top of a program: the name, the value, and what it is. */
export function settingsOf(listing: Listing, countsSteps = false): [string, string, string][] {
  const { until, every, method, step, rtol, atol, atols, maxSteps } = listing.job;
  const adaptive = method !== 'rk4';
  const settings: [string, number | readonly number[] | undefined, string][] = [
    ['UNTIL', until, 'the end time'],
    ['EVERY', every, adaptive ? 'the time between two rows' : 'the time between two rows, a multiple of the step'],
    [adaptive ? 'MAX_STEP' : 'STEP', step, adaptive ? 'the longest step' : 'the step size'],
    ['RTOL', adaptive ? rtol : undefined, 'the relative tolerance'],
    hasOneTolerance(listing.job) ?
      ['ATOL', adaptive ? atol : undefined, 'the absolute tolerance']
    : ['ATOL', adaptive ? atols : undefined, 'the absolute tolerances, fitted to troughs and jumps'],
    ['MAX_STEPS', adaptive && countsSteps ? maxSteps : undefined, 'the most steps between two rows'],
  ];
  return settings.flatMap(([name, value, note]) =>
    value === undefined ? [] : [[name, typeof value === 'number' ? listing.number(value) : listing.list(value), note]],
  );
}

/** What every program uses for itself, where a model's name could hide it. */
export const PROGRAM_NAMES = `state par rate jac values mended
  PARAMETERS INITIAL UNTIL EVERY STEP MAX_STEP MAX_STEPS RTOL ATOL N_STATES N_COLUMNS`;

/** The usual names of the functions in formulas. */
export const FUNCTION_NAMES = `exp log sqrt sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh
  abs sign min max floor ceil factorial ifelse`;
