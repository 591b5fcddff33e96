// Divides a sweep over two names into regions, by what attracts in each.
import type { EquilibriaAt, RunAt, SweepData } from '../../parameters/sweep/result.js';
import type { PlotLabel, StabilityMap } from '../figures/data.js';

/** Of a state's largest late value in the whole sweep. */
const EXTINCT = 1e-4;
/** Of a state's own value. */
const SETTLED = 0.01;

/** Such as (x, 0): the states that are not 0 stand by name. */
const pattern = (states: readonly string[], isPresent: (j: number) => boolean): PlotLabel => [
  '(',
  ...states.flatMap((name, j) => [...(j > 0 ? [', '] : []), isPresent(j) ? { name } : '0']),
  ')',
];

/** Undefined on a threshold, which is a line and no region. */
function stableRegion({ equilibria }: EquilibriaAt, states: readonly string[]): PlotLabel | undefined {
  if (equilibria.some(({ stable, maxReal }) => stable === null && maxReal !== null)) return undefined;
  const stable = equilibria.filter((each) => each.stable).map(({ point }) => pattern(states, (j) => point[j] !== 0));
  stable.sort((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b), 'en'));
  if (stable.length > 0) return [...stable.flatMap((label, k) => (k > 0 ? [' and ', ...label] : label)), ' stable'];
  return [
    equilibria.length === 0 ? 'no equilibrium'
    : equilibria.some((each) => each.stable === null) ? 'none shown stable'
    : 'none stable',
  ];
}

function endRegion({ final, least, greatest, outcome }: RunAt, states: readonly string[], sizes: readonly number[]): PlotLabel {
  if (outcome !== 'finished') return [outcome];
  const isPresent = (j: number): boolean => Math.max(Math.abs(least[j]), Math.abs(greatest[j])) > EXTINCT * sizes[j];
  const isSettled = states.every((_, j) => !isPresent(j) || greatest[j] - least[j] <= SETTLED * Math.abs(final[j]));
  return isSettled ? ['settles at ', ...pattern(states, isPresent)] : [...pattern(states, isPresent), ' still moving'];
}

function labelsOf(result: SweepData): (PlotLabel | undefined)[] {
  const { states } = result;
  if (result.kind === 'equilibria') return result.points.map((list) => stableRegion(list, states));
  const sizes = states.map((_, j) => result.points.reduce((most, { final }) => Math.max(most, Math.abs(final[j] ?? 0)), 0));
  return result.points.map((run) => endRegion(run, states, sizes));
}

/** `across` and `up` are the two axes that have more than one value, in their order. */
export function mapOf(result: SweepData, across: number, up: number): StabilityMap {
  const [columns, rows] = [result.axes[across].count, result.axes[up].count];
  const labels = labelsOf(result);
  const regions = new Map<string, number>();
  const cells = new Int32Array(columns * rows);
  for (let i = 0; i < columns; i++) {
    for (let j = 0; j < rows; j++) {
      // A cell on a threshold takes the colour of a neighbour, so that the border runs along its side.
      const neighbours = [
        [i, j],
        [i - 1, j],
        [i, j - 1],
        [i + 1, j],
        [i, j + 1],
      ].filter(([a, b]) => a >= 0 && a < columns && b >= 0 && b < rows);
      const key = JSON.stringify(neighbours.map(([a, b]) => labels[a * rows + b]).find(Boolean) ?? ['undecided']);
      if (!regions.has(key)) regions.set(key, regions.size);
      cells[j * columns + i] = regions.get(key)!;
    }
  }
  const series = (axis: number, stride: number) => ({
    name: result.axes[axis].name,
    values: Array.from({ length: result.axes[axis].count }, (_, k) => result.points[k * stride].values[axis]),
    logarithmic: result.axes[axis].spacing === 'logarithmic',
  });
  return {
    x: series(across, rows),
    y: series(up, 1),
    regions: [...regions.keys()].map((key) => JSON.parse(key) as PlotLabel),
    cells,
  };
}
