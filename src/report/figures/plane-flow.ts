// The direction field, nullclines and orbits of an autonomous model with two states.
import { signatureOf } from '../../compile/signature.js';
import type { Model, Setting } from '../../model/model.js';
import { compileExpressions } from '../../numerics/program/compile.js';
import type { PhasePlane, PlotPoint, PlotRange } from './data.js';
import { zeroCurves } from './nullclines.js';
import { Sampler } from './sampling.js';

const ARROWS = 17;
const CELLS = 150;
const SEEDS = 9;
/** In cells. */
const [SHORTEST_ORBIT, LONGEST_ORBIT, OWN_TAIL] = [25, 900, 12];

/**
 * Further orbits of a plane system that fill the ranges. Each starts as far as can be from those before it, and ends
 * where it leaves the ranges or meets an earlier one.
 */
function fillingOrbits(
  solve: (start: PlotPoint) => Iterable<number[]>,
  ranges: readonly [PlotRange, PlotRange],
  first: readonly PlotPoint[],
): PlotPoint[][] {
  const toCells = (point: PlotPoint): number[] => ranges.map(([low, high], i) => ((point[i] - low) / (high - low)) * CELLS);
  const isInside = (cell: readonly number[]): boolean => cell.every((k) => k >= -1 && k <= CELLS + 1);
  const taken = new Map<number, number[]>();
  const keyOf = ([i, j]: readonly number[]): number => Math.round(i + 1) * 2 * CELLS + Math.round(j + 1);
  for (const cell of first.map(toCells).filter(isInside)) taken.set(keyOf(cell), cell);
  const shares = [0.06, 0.28, 0.5, 0.72, 0.94];
  const seeds = shares.flatMap((u) =>
    shares.map((v) => [u, v].map((share, i) => ranges[i][0] + share * (ranges[i][1] - ranges[i][0])) as [number, number]),
  );
  const distance = (seed: PlotPoint): number => {
    const [i, j] = toCells(seed);
    return [...taken.values()].reduce((least, [u, v]) => Math.min(least, Math.hypot(u - i, v - j)), Infinity);
  };
  const orbits: PlotPoint[][] = [];
  for (let count = 0; count < SEEDS; count++) {
    const distances = seeds.map(distance);
    const [seed] = seeds.splice(distances.indexOf(Math.max(...distances)), 1);
    const orbit: PlotPoint[] = [];
    const visited = new Map<number, { cell: number[]; length: number }>();
    let [length, last] = [0, toCells(seed)];
    for (const [, x, y] of solve(seed)) {
      const cell = toCells([x, y]);
      orbit.push([x, y]);
      length += Math.hypot(cell[0] - last[0], cell[1] - last[1]);
      last = cell;
      const own = visited.get(keyOf(cell));
      if (!isInside(cell) || taken.has(keyOf(cell)) || length > LONGEST_ORBIT || (own && length - own.length > OWN_TAIL)) break;
      if (!own) visited.set(keyOf(cell), { cell, length });
    }
    if (!(length >= SHORTEST_ORBIT)) continue;
    for (const [key, { cell }] of visited) taken.set(key, cell);
    orbits.push(orbit);
  }
  return orbits;
}

export function flowOf(
  model: Model,
  setting: Setting,
  domain: [PlotRange, PlotRange],
  trajectory: readonly PlotPoint[],
): Pick<PhasePlane, 'field' | 'nullclines' | 'others'> {
  const parameters = model.parameters.map((name) => setting.parameters.get(name)!.number);
  const rates = compileExpressions(model.equations, signatureOf(model));
  rates.setParameters(parameters);
  const [input, output] = [new Float64Array(2), new Float64Array(2)];
  const rateAt = (x: number, y: number): PlotPoint => {
    [input[0], input[1]] = [x, y];
    rates.evaluate(input, output, 0);
    return [output[0], output[1]];
  };
  const spans = domain.map(([low, high]) => high - low);
  const field = Array.from({ length: ARROWS * ARROWS }, (_, k) => {
    const at = [k % ARROWS, Math.floor(k / ARROWS)].map((step, i) => domain[i][0] + (spans[i] * (step + 0.5)) / ARROWS) as [
      number,
      number,
    ];
    return { at, rate: rateAt(...at) };
  });
  // Long enough for the slower parts of the flow to cross the frame many times.
  const speeds = field
    .map(({ rate }) => Math.min(...rate.map((part, i) => Math.abs(part) / spans[i] || Infinity)))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const horizon = Math.min(30 / (speeds[speeds.length >> 2] ?? 1), 1e100);
  const sampler = new Sampler(model, { rtol: 1e-7, maxSteps: 5000 });
  const orbit = (start: PlotPoint): Iterable<number[]> => sampler.rows(parameters, start, horizon);
  return {
    field,
    nullclines: [0, 1].map((i) => zeroCurves((x, y) => rateAt(x, y)[i], domain)),
    others: fillingOrbits(orbit, domain, trajectory),
  };
}
