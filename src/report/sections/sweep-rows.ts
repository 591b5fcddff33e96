// A sweep as CSV. The rows of any stretch of the grid can be made apart, and joined later.
import type { EquilibriaAt, RunAt, SweepData } from '../../parameters/sweep/result.js';
import { csvHeader } from './varied.js';

/** A varied initial value is `x(0)`, and the extremes are `min(x)` and `max(x)`: no name of a model has brackets. */
export function sweepHeader({ kind, axes, states }: SweepData): string {
  const names = [...axes.map(({ name }) => name), ...states];
  if (kind === 'equilibria') return csvHeader(names, ['type', 'max_real', 'stable', 'certified']);
  return csvHeader(names, [...states.flatMap((state) => [`min(${state})`, `max(${state})`]), 'outcome']);
}

function equilibriumRows({ values, certified, equilibria }: EquilibriaAt, size: number): string {
  const start = values.join(',');
  if (equilibria.length === 0) return `${start}${','.repeat(size)},none,,,${certified}\n`;
  return equilibria
    .map(
      ({ point, type, maxReal, stable }) => `${start},${point.join(',')},${type},${maxReal ?? ''},${stable ?? ''},${certified}\n`,
    )
    .join('');
}

function runRow({ values, final, least, greatest, outcome }: RunAt, size: number): string {
  if (outcome !== 'finished') return `${values.join(',')}${','.repeat(3 * size)},${outcome}\n`;
  let row = `${values.join(',')},${final.join(',')}`;
  for (let j = 0; j < size; j++) row += `,${least[j]},${greatest[j]}`;
  return `${row},finished\n`;
}

export function sweepRows(result: SweepData): string {
  const size = result.states.length;
  return (
    result.kind === 'runs' ?
      result.points.map((run) => runRow(run, size))
    : result.points.map((list) => equilibriumRows(list, size))).join('');
}

/** How many points have a failed run, or a list that is not certified. */
export const countFlawed = (result: SweepData): number =>
  result.kind === 'runs' ?
    result.points.filter(({ outcome }) => outcome !== 'finished').length
  : result.points.filter(({ certified }) => !certified).length;

export function flawSentence(kind: SweepData['kind'], flawed: number, total: number): string {
  const some = flawed === total ? 'every point' : `${flawed} of the ${total} points`;
  if (kind === 'runs') return `the run did not finish at ${some}`;
  return `at ${some} the equilibria come from a numerical search, which may have missed some`;
}
