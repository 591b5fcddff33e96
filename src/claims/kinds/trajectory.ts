import { number, numberValue } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import type { Setting, SpecNode } from '../../model/model.js';
import { requireValues, resolveSetting } from '../../model/setting.js';
import { asText } from '../../model/spec-node.js';
import { type Table, readTable } from '../../model/table.js';
import type { SolverOptions } from '../../simulate/options.js';
import { type Trajectory, trajectory } from '../../simulate/trajectory.js';
import { InputError, type Place } from '../../support/errors.js';
import { suggestName } from '../../support/nearest.js';
import { WORK } from '../../support/tuning.js';
import type { Claim } from '../claim.js';
import { confirmed } from '../compare.js';
import { figureFor } from '../explain/forms.js';
import { type Judgement, fails, holds, inWords, undecided } from '../result.js';

/** The model is solved twice, by unrelated methods, and the difference bounds the error of the finer run. */
const [COARSE, FINE] = [
  { rtol: 1e-10, atol: 1e-14 },
  { rtol: 1e-12, atol: 1e-16 },
];
const ROUNDING = 1e-14;
const [PARTED, FLOOR] = [1e-3, 1e-10];

interface Cell {
  readonly name: string;
  readonly time: number;
  readonly figure: Expression;
  readonly place: Place;
}

function cellsOf({ model }: Claim, { columns, rows, place }: Table): Cell[] {
  const known = [...model.states, ...model.definitions.map(({ name }) => name)];
  const clock = columns.findIndex((name) => name === model.time || (name === 't' && !known.includes(name)));
  if (clock < 0)
    throw new InputError('the table has no column t', {
      place,
      cure: `Its first line must name the columns, as in t,${model.states.join(',')}.`,
    });
  const stranger = columns.find((name, k) => k !== clock && !known.includes(name));
  if (stranger !== undefined)
    throw new InputError(`the column ${stranger} is not a state`, { place, cure: suggestName(stranger, known, 'states') });
  const cells = rows.flatMap((row) => {
    const time = row.cells[clock] && numberValue(row.cells[clock])?.toNumber();
    if (time === undefined || !(time >= 0 && time < Infinity))
      throw new InputError('this row needs a time of 0 or later', { place: row.place });
    return row.cells.flatMap((figure, k) =>
      figure && k !== clock ? [{ name: columns[k], time, figure, place: row.place }] : [],
    );
  });
  if (cells.length === 0) throw new InputError('the table has no values', { place, cure: 'Give one row for each time.' });
  return cells.sort((a, b) => a.time - b.time);
}

/** Initial values that the scenario lacks come from the row for time 0. */
function settingFor(claim: Claim, cells: readonly Cell[]): Setting {
  const setting = claim.setting ?? resolveSetting(claim.model);
  const first = cells.filter(({ name, time }) => time === 0 && claim.model.states.includes(name) && !setting.initial.has(name));
  if (first.length > 0)
    claim.remarks.push(`The first row gives the initial ${inWords(first.map(({ name }) => name))}, taken as exact.`);
  const initial = new Map([
    ...setting.initial,
    ...first.map(({ name, figure }) => [name, { number: numberValue(figure)!.toNumber() }] as const),
  ]);
  requireValues(claim.model, { ...setting, initial }, { initial: true });
  return { ...setting, initial };
}

export function checkTrajectory(claim: Claim, body: SpecNode): Judgement {
  const { model, figures } = claim;
  const file = asText(body, '`trajectory`').text.trim();
  const { readFile } = claim.context.options;
  if (!readFile) return undecided(`${file} cannot be opened without the option readFile`);
  const cells = cellsOf(
    claim,
    readTable(readFile(file), { file, names: ['t', model.time, ...model.states, ...model.definitions.map(({ name }) => name)] }),
  );
  for (const { figure } of cells) figures.learn(figure);
  const [times, columns] = [
    [...new Set(cells.map(({ time }) => time))],
    [...new Set([...model.states, ...cells.map(({ name }) => name)])],
  ];
  const setting = settingFor(claim, cells);
  const solve = (options: SolverOptions): Trajectory => trajectory(model, setting, { ...options, times, columns });
  const fine = solve(FINE);
  const byOdex = solve({ ...COARSE, method: 'odex', maxSteps: WORK.simulation.secondRun });
  const isIndependent = byOdex.outcome.kind === 'finished';
  const coarse = isIndependent ? byOdex : solve(COARSE);
  if (!isIndependent && fine.outcome.kind === 'finished')
    claim.remarks.push('The package odex could not finish the second run, so our own solver made it, at another tolerance.');
  // Once the runs have parted, as in chaos, they may meet again by chance.
  const distance = (a: readonly number[], b: readonly number[] = []): number =>
    Math.hypot(...model.states.map((_, k) => a[k + 1] - (b[k + 1] ?? 0)));
  const parted = fine.rows.find((row, i) => distance(row, coarse.rows[i]) > PARTED * distance(row) + FLOOR)?.[0] ?? Infinity;
  const rowAt = new Map(times.map((time, i) => [time, i]));
  const compared = cells.map((cell) => {
    const [rough, actual] = [coarse, fine].map(
      ({ rows }) => rows[rowAt.get(cell.time)!]?.[1 + columns.indexOf(cell.name)] ?? NaN,
    );
    const excess =
      Math.abs(numberValue(cell.figure)!.toNumber() - actual) -
      (figures.allowance(cell.figure)?.toNumber() ?? 0) -
      ROUNDING * Math.abs(actual);
    return { ...cell, actual, excess, error: cell.time < parted ? Math.abs(rough - actual) : Infinity };
  });
  const wrong = compared.filter(
    ({ excess, error, time, actual }) => excess > 2 * error + (time > 0 ? FINE.rtol * Math.abs(actual) : 0),
  );
  if (wrong.length > 0) {
    const [first, worst] = [wrong[0], wrong.reduce((a, b) => (b.excess > a.excess ? b : a))];
    const rows = new Set(wrong.map(({ time }) => time)).size;
    if (worst.excess < 1e-4 * Math.abs(worst.actual))
      claim.remarks.push(
        'The differences are small. If they are the error of the solver that made the table, give a `tolerance`.',
      );
    if (isIndependent) claim.remarks.push('A second run, by the package odex, misses them too.');
    return fails(`the solution misses ${rows} of the ${times.length} rows, first at line ${first.place.line} of ${file}`, {
      wrong: [...new Set(wrong.map(({ name }) => name))],
      corrections: [...new Set([first, worst])].map(({ name, time, figure, actual }) => ({
        part: `${name} at ${model.time} = ${time}`,
        claimed: figure,
        correct: figureFor({ number: actual }, figure),
        difference: number(Number((numberValue(figure)!.toNumber() - actual).toPrecision(3))),
      })),
    });
  }
  if (fine.outcome.kind !== 'finished')
    return (fine.outcome.kind === 'blow-up' ? fails : undecided)(fine.outcome.message ?? 'the solver gave up');
  const unsure = compared.find(({ excess, error }) => !(excess + error / 10 <= 0));
  if (unsure)
    return undecided(
      `at ${model.time} = ${unsure.time}, the solution cannot be computed as accurately as ${unsure.name} is printed`,
    );
  return holds(`all ${times.length} rows ${confirmed(claim).reason}${isIndependent ? ', with a second run by odex' : ''}`);
}
