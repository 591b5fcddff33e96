import { type PlotAxis, axisFor } from './axes.js';
import type { StabilityMap, Values } from './data.js';
import { type Panel, panelFigure } from './frame.js';
import { rounded, svgText } from './text.js';

/** Tints that differ in lightness too. Borders and numerals tell the regions apart whatever the colours become. */
const FILLS = ['#8fc3e6', '#fbe9a7', '#e58a4e', '#268a6e', '#e9c6db', '#e3e3e3', '#5d8fc0', '#b5a642'];
const HEIGHT = 340;
/** A numeral needs this many pixels to the nearest border. */
const LEAST_CLEARANCE = 8;
const UNITS = ['', 'I', 'II', 'III', 'IV', 'V', 'VI', 'VII', 'VIII', 'IX'];

const roman = (count: number): string => 'X'.repeat(Math.floor(count / 10)) + UNITS[count % 10];

/** Calls `visit` for each longest run of equal values among `at(0)` to `at(count - 1)`. */
function eachRun<T>(count: number, at: (k: number) => T, visit: (value: T, start: number, length: number) => void): void {
  for (let [start, k] = [0, 1]; k <= count; k++) {
    if (k < count && at(k) === at(start)) continue;
    visit(at(start), start, k - start);
    start = k;
  }
}

/** For each cell, how many cells away the nearest border is: a chessboard distance transform in two passes. */
function clearances(cells: Values, columns: number, rows: number): Float64Array {
  const distance = new Float64Array(columns * rows).fill(Infinity);
  for (const way of [1, -1]) {
    for (let step = 0; step < distance.length; step++) {
      const k = way > 0 ? step : distance.length - 1 - step;
      for (const [di, dj] of [
        [-1, 0],
        [-1, -1],
        [0, -1],
        [1, -1],
      ]) {
        const [i, j] = [(k % columns) + way * di, Math.floor(k / columns) + way * dj];
        const isSame = i >= 0 && i < columns && j >= 0 && j < rows && cells[j * columns + i] === cells[k];
        distance[k] = Math.min(distance[k], isSame ? distance[j * columns + i] + 1 : 0.5);
      }
    }
  }
  return distance;
}

const axisOf = ({ name, values, logarithmic }: StabilityMap['x']): PlotAxis =>
  axisFor([name], [values[0], values[values.length - 1]], { logarithmic });

export function drawStabilityMap({ x, y, regions, cells }: StabilityMap): string {
  const [columns, rows] = [x.values.length, y.values.length];
  const cell = (i: number, j: number): number => cells[j * columns + i];
  // One path for each region, in units of cells, with a rectangle for each run: that keeps the file small.
  const areas = regions.map(() => '');
  let borders = '';
  for (let j = 0; j < rows; j++) {
    eachRun(
      columns,
      (i) => cell(i, j),
      (region, i, length) => {
        if (region in areas) areas[region] += `M${i} ${j}h${length}v1h-${length}z`;
        if (i > 0 && (region in areas || cell(i - 1, j) in areas)) borders += `M${i} ${j}v1`;
      },
    );
    if (j === 0) continue;
    eachRun(
      columns,
      (i) => !Object.is(cell(i, j), cell(i, j - 1)),
      (differs, i, length) => {
        if (differs) borders += `M${i} ${j}h${length}`;
      },
    );
  }
  const distance = clearances(cells, columns, rows);
  const deepest = new Map<number, number>();
  distance.forEach((depth, k) => {
    if (cells[k] in areas && depth > (distance[deepest.get(cells[k]) ?? -1] ?? 0)) deepest.set(cells[k], k);
  });

  const present = [...deepest.keys()].sort((a, b) => a - b);
  const numeral = (region: number): string => roman(present.indexOf(region) + 1);
  const fillOf = (region: number): string =>
    FILLS[(regions.length > FILLS.length ? present.indexOf(region) : region) % FILLS.length];

  const draw: Panel['draw'] = (place, area) => {
    const [[x0, y0], [x1, y1]] = [place([x.values[0], y.values[0]]), place([x.values[columns - 1], y.values[rows - 1]])];
    const [dx, dy] = [columns > 1 ? (x1 - x0) / (columns - 1) : area.width, rows > 1 ? (y1 - y0) / (rows - 1) : area.height];
    const size = Math.min(Math.abs(dx), Math.abs(dy));
    const fills = areas.map(
      (path, region) => path && `<path fill="${fillOf(region)}" shape-rendering="crispEdges" d="${path}"/>`,
    );
    const thickness = (0.6 / Math.sqrt(Math.abs(dx * dy))).toPrecision(3);
    const outline =
      borders && `<path fill="none" stroke="#333" stroke-linecap="square" stroke-width="${thickness}" d="${borders}"/>`;
    const transform = `matrix(${dx.toPrecision(6)} 0 0 ${dy.toPrecision(6)} ${rounded(x0 - dx / 2)} ${rounded(y0 - dy / 2)})`;
    const within = (pixel: number, start: number, length: number): number =>
      Math.min(Math.max(pixel, start + 8), start + length - 8);
    const numerals = [...deepest]
      .filter(([, k]) => distance[k] * size >= LEAST_CLEARANCE)
      .map(([region, k]) =>
        svgText(
          [{ text: numeral(region) }],
          within(x0 + (k % columns) * dx, area.left, area.width),
          within(y0 + Math.floor(k / columns) * dy, area.top, area.height),
        ),
      );
    return { under: `<g transform="${transform}">${fills.join('')}${outline}</g>`, over: numerals.join('') };
  };
  const keys = present.map((region) => ({ label: [`${numeral(region)}: `, ...regions[region]], fill: fillOf(region) }));
  return panelFigure(axisOf(x), [{ y: axisOf(y), draw }], keys, HEIGHT);
}
