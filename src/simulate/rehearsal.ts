// Before a program is handed over, its JavaScript twin is run and held against `simulate`. That catches what the trial
// run has not foreseen, such as rounding errors that grow, although another language's solver may fare better or worse.
import { jsSolver } from '../compile/targets/javascript.js';
import type { GenerationJob } from '../compile/targets/job.js';
import type { Setting } from '../model/model.js';
import { instantiate } from '../numerics/program/javascript.js';
import type { Warning } from '../support/errors.js';
import { WORK } from '../support/tuning.js';
import { trajectory } from './trajectory.js';
import { TRIAL_STEPS } from './trial.js';

const ROWS = 16;
/** A difference is worth a warning from this share of a state's size, and from so many relative tolerances. */
const DIFFERENCE = { share: 1e-3, tolerances: 1e3 };

const rounded = (value: number): number => Number(value.toPrecision(5));

function twinRows(job: GenerationJob, every: number): number[][] {
  const rows: number[][] = [];
  try {
    for (const row of instantiate<() => Iterable<number[]>>(jsSolver({ ...job, every, maxSteps: TRIAL_STEPS }), {})())
      rows.push(row);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return rows;
}

function differenceFrom(expected: readonly number[][], job: GenerationJob): string | undefined {
  const { written: model, rtol, atol } = job;
  const rows = twinRows(job, expected[1][0]);
  const share = Math.max(DIFFERENCE.share, DIFFERENCE.tolerances * rtol);
  const allowed = model.states.map(
    (_, i) => share * Math.max(...expected.map((row) => Math.abs(row[i + 1]))) + DIFFERENCE.tolerances * atol,
  );
  for (const [k, [time, ...states]] of expected.entries()) {
    if (!rows[k]) return `stops before t = ${rounded(time)}, where simulate goes on`;
    const i = states.findIndex((value, j) => Math.abs(value - rows[k][j + 1]) > allowed[j]);
    if (i >= 0)
      return `gives ${model.states[i]} = ${rounded(rows[k][i + 1])} at t = ${rounded(time)}, where simulate gives ${rounded(states[i])}`;
  }
  return undefined;
}

/** What `simulate` says of the run, and where a solver like the program's parts from it. */
export function rehearse(job: GenerationJob, setting: Setting, hasTwin: boolean): Warning[] {
  const { written: model, until, rtol, atol } = job;
  const options = { rtol, atol, every: until / ROWS, maxSteps: TRIAL_STEPS };
  const { rows, outcome, steps, warnings } = trajectory(model, { ...setting, warnings: [] }, options);
  const messages = warnings.map(({ message }) => message);
  if (outcome.kind !== 'finished' && outcome.kind !== 'too-many-steps') messages.unshift(outcome.message as string);
  const isAffordable = steps * model.states.length ** 2 < WORK.simulation.rehearsal;
  const difference = hasTwin && outcome.kind === 'finished' && isAffordable && differenceFrom(rows, job);
  if (difference) {
    const cause = 'the solution is sensitive to numerical error, or has a brief event that a shorter --step would catch';
    messages.push(`a solver like the program's ${difference}: ${cause}`);
  }
  return messages.map((message) => ({ message: `with these values, ${message}` }));
}
