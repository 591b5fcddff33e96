import { ZERO, symbol } from '../../expression/build.js';
import type { EquilibriaAt, RunAt, SweepData } from '../../parameters/sweep/result.js';
import { InputError } from '../../support/errors.js';
import { type Block, type Inline, type Line, formula } from '../document.js';
import { listed, nameFormula } from '../wording/phrases.js';
import { mapOf } from './stability-map.js';
import { countFlawed, flawSentence } from './sweep-rows.js';
import { MOST_PANELS, decimal, levelBlocks } from './varied.js';

/** Of the points in a table for a person. */
export const MOST_TABULATED = 2000;

const cell = (value: number | null | undefined, digits?: number): Line =>
  typeof value === 'number' ? [formula(decimal(value, digits))] : [];

function axisFormula({ name }: { name: string }): Inline {
  return name.endsWith('(0)') ? formula({ kind: 'applied', name: name.slice(0, -3), args: [ZERO] }) : nameFormula(name);
}

function equilibriumRows({ values, equilibria, certified }: EquilibriaAt, size: number, marksSearches: boolean): Line[][] {
  const lead = (k: number): Line[] => values.map((value) => (k === 0 ? cell(value, 12) : []));
  const mark = marksSearches && !certified ? [' *'] : [];
  if (equilibria.length === 0)
    return [[...lead(0), ...Array.from({ length: size }, () => []), [certified ? 'no equilibrium' : 'none found', ...mark], []]];
  return equilibria.map(({ point, type, stable, maxReal }, k) => [
    ...lead(k),
    ...point.map((value) => cell(value)),
    [
      {
        kind: 'styled',
        text: type,
        tone:
          stable === null ? 'unsure'
          : stable ? 'good'
          : 'bad',
      },
      ...mark,
    ],
    cell(maxReal, 4),
  ]);
}

const runRow = ({ values, final, least, greatest, outcome }: RunAt, states: readonly string[], withOutcome: boolean): Line[] => [
  ...values.map((value) => cell(value, 12)),
  ...states.map((_, j) => cell(final[j])),
  ...states.flatMap((_, j) => [cell(least[j]), cell(greatest[j])]),
  ...(withOutcome ? [[outcome]] : []),
];

/** The sweep as a table, with what is proved about it. A caption makes it a numbered table. The caller adds any heading. */
export function sweepBlocks(result: SweepData, table: { name?: string; caption?: Line } = {}): Block[] {
  const { kind, axes, states, points } = result;
  const flawed = countFlawed(result);
  const names = [...axes.map((axis) => [axisFormula(axis)]), ...states.map((state) => [nameFormula(state)])];
  const flaw = flawSentence(kind, flawed, points.length).replace(/^./, (letter) => letter.toUpperCase());
  if (result.kind === 'runs') {
    const extremes = states.flatMap((state) => [
      ['min ', nameFormula(state)],
      ['max ', nameFormula(state)],
    ]);
    const header = [...names, ...extremes, ...(flawed > 0 ? [['outcome']] : [])];
    const text = [
      'Each row has the state at time ',
      ...cell(result.until, 12),
      ', and its extremes over the last part of the run.',
      ...(flawed > 0 ? [` ${flaw}.`] : []),
    ];
    return [
      { kind: 'table', ...table, header, rows: result.points.map((run) => runRow(run, states, flawed > 0)) },
      { kind: 'paragraph', text },
    ];
  }
  const isMixed = flawed > 0 && flawed < points.length;
  const rows = result.points.flatMap((list) => equilibriumRows(list, states.length, isMixed));
  const text = [
    flawed === 0 ?
      'At every point the list of equilibria is proved complete, and their types are proved.'
    : `${flaw}${isMixed ? '; those are marked *' : ''}.`,
  ];
  return [
    ...levelBlocks(result.levels),
    { kind: 'table', ...table, header: [...names, ['type'], ['max Re']], rows },
    { kind: 'paragraph', text: [...text, ' Max Re is the largest real part of an eigenvalue.'] },
  ];
}

/** Throws unless a figure can be drawn for a sweep with these axes. */
export function requireDrawable({ axes }: Pick<SweepData, 'axes'>): void {
  const varying = axes.filter(({ count }) => count > 1);
  if (varying.length === 1 || (varying.length === 2 && varying.every(({ spacing }) => spacing !== 'list'))) return;
  throw new InputError('a figure needs one varied name, or two that both have a range FROM:TO:COUNT', {
    cure: 'Fix any others with --set.',
  });
}

/** As SVG: the first four states against one varied name, or the stability map over two. It needs the whole grid. */
export async function sweepFigure(result: SweepData): Promise<string> {
  requireDrawable(result);
  const [first, second] = [...result.axes.keys()].filter((k) => result.axes[k].count > 1);
  if (second !== undefined) return (await import('../figures/stability-map.js')).drawStabilityMap(mapOf(result, first, second));
  const { name, spacing } = result.axes[first];
  const common = { parameter: name, states: result.states.slice(0, MOST_PANELS), logarithmic: spacing === 'logarithmic' };
  const { drawSweep } = await import('../figures/bifurcation.js');
  if (result.kind === 'runs') {
    const padded = (some: readonly number[]): number[] => common.states.map((_, j) => some[j] ?? NaN);
    const runs = result.points.map(({ values, least, greatest }) => ({
      value: values[first],
      least: padded(least),
      greatest: padded(greatest),
    }));
    return drawSweep({ ...common, runs: runs.sort((a, b) => a.value - b.value) });
  }
  const equilibria = result.points.flatMap(({ values, equilibria: list }) =>
    list.map(({ point, stable }) => ({ value: values[first], point, stable })),
  );
  return drawSweep({ ...common, equilibria });
}

export function sweepCaption({ kind, axes, states }: SweepData): Line {
  const varied = listed(axes.filter(({ count }) => count > 1).map(axisFormula));
  const shown = listed(states.slice(0, MOST_PANELS).map((state) => formula(symbol(state))));
  if (varied.length > 1)
    return [kind === 'runs' ? 'How the solution ends, over ' : 'The stable equilibria over ', ...varied, '.'];
  return [
    kind === 'runs' ? 'The least and greatest late values of ' : 'The equilibrium values of ',
    ...shown,
    ' against ',
    ...varied,
    '.',
  ];
}
