// Lines and points, in pixels. Colours are from Okabe and Ito's palette, and no meaning rests on colour alone.
import * as Plot from '@observablehq/plot';
import simplify from 'simplify-js';
import type { MarkedPoint, PlotLabel, PlotPoint } from './data.js';
import { rounded, spansOf, svgText } from './text.js';

export const COLOURS = {
  blue: '#0072b2',
  red: '#d55e00',
  green: '#009e73',
  purple: '#cc79a7',
  orange: '#e69f00',
  sky: '#56b4e9',
  black: '#000000',
  grey: '#9a9a9a',
} as const;

export type Stroke = Pick<Plot.LineOptions, 'stroke' | 'strokeWidth' | 'strokeDasharray'>;
export type Dot = Pick<Plot.DotOptions, 'symbol' | 'r' | 'fill' | 'stroke' | 'strokeWidth'>;

/** A line of the legend. */
export interface Key {
  readonly label: PlotLabel;
  readonly stroke?: Stroke;
  readonly dot?: Dot;
  readonly fill?: string;
}

/** In pixels. What lies further out is clipped anyway, and would upset renderers. */
const FAR = 2e4;
const TOLERANCE = 0.08;
const STRETCH = 1000;

/** The curves with only the points that can be seen to matter, and a gap between them. */
function thinned(curves: readonly (readonly PlotPoint[])[]): PlotPoint[] {
  const points: PlotPoint[] = [];
  let stretch: { x: number; y: number }[] = [];
  const flush = (): void => {
    for (const { x, y } of simplify(stretch, TOLERANCE, true)) points.push([rounded(x), rounded(y)]);
    stretch = [];
  };
  for (const [x, y] of curves.flatMap((curve) => [...curve, [NaN, NaN]])) {
    if (Math.abs(x) < FAR && Math.abs(y) < FAR) {
      if (stretch.push({ x, y }) === STRETCH) flush();
    } else if (stretch.length > 0 || !Number.isNaN(points.at(-1)?.[0] ?? NaN)) {
      flush();
      points.push([NaN, NaN]);
    }
  }
  return points;
}

export const lines = (curves: readonly (readonly PlotPoint[])[], stroke: Stroke): Plot.Markish =>
  Plot.line(thinned(curves), { strokeWidth: 1.5, strokeLinecap: 'butt', ...stroke });

export function dots(points: readonly PlotPoint[], dot: Dot): Plot.Markish {
  // Thousands of points may fall on the same pixel.
  const distinct = new Map(points.map(([x, y]) => [`${Math.round(x)} ${Math.round(y)}`, [rounded(x), rounded(y)]]));
  return Plot.dot([...distinct.values()], dot);
}

export function arrowheads(heads: readonly { at: PlotPoint; towards: PlotPoint }[], colour: string, size: number): Plot.Markish {
  const triangles = heads.flatMap(({ at: [x, y], towards }) => {
    const [dx, dy] = towards.map((part) => (size * part) / Math.hypot(...towards));
    const corners = [
      [x + 0.6 * dx, y + 0.6 * dy],
      [x - 0.4 * dx - 0.35 * dy, y - 0.4 * dy + 0.35 * dx],
      [x - 0.4 * dx + 0.35 * dy, y - 0.4 * dy - 0.35 * dx],
    ];
    return [...corners.map((corner) => corner.map(rounded)), [NaN, NaN]];
  });
  return Plot.line(triangles, { fill: colour, stroke: 'none' });
}

/** Where a curve has run so many pixels, and which way it points there. */
export function along(curve: readonly PlotPoint[], distance: number): { at: PlotPoint; towards: PlotPoint }[] {
  let left = distance;
  for (let i = 1; i < curve.length; i++) {
    const [[x, y], towards] = [curve[i - 1], [curve[i][0] - curve[i - 1][0], curve[i][1] - curve[i - 1][1]] as const];
    const length = Math.hypot(...towards);
    if (length > left) return [{ at: [x + (towards[0] * left) / length, y + (towards[1] * left) / length], towards }];
    left -= length;
  }
  return [];
}

export const START: Key & { dot: Dot } = { label: ['start'], dot: { symbol: 'square', r: 3, fill: COLOURS.black } };

/** Filled marks are stable and open ones are not. The shape tells the rest. */
function markOf(type: string): Dot {
  const shapes = { node: 'circle', spiral: 'diamond2', saddle: 'cross', center: 'hexagon' } as const;
  const symbol =
    Object.entries(shapes).find(([word]) => type.includes(word))?.[1] ?? (/^(un)?stable/.test(type) ? 'circle' : 'triangle');
  const fill =
    type.startsWith('stable') ? COLOURS.black
    : /^unstable|saddle/.test(type) ? 'white'
    : '#c8c8c8';
  return { symbol, r: 4.6, fill, stroke: COLOURS.black, strokeWidth: 1.2 };
}

export function equilibriumMarks(
  equilibria: readonly MarkedPoint[],
  place: (at: readonly number[]) => PlotPoint,
): { marks: Plot.Markish[]; names: string } {
  const names = equilibria.map(({ at, name }) => {
    const [x, y] = place(at);
    return name === undefined ? '' : svgText(spansOf([{ name }]), x + 7, y - 11, { anchor: 'start', halo: true });
  });
  return { marks: equilibria.map(({ at, type }) => dots([place(at)], markOf(type))), names: names.join('') };
}

export const equilibriumKeys = (equilibria: readonly MarkedPoint[]): Key[] =>
  [...new Set(equilibria.map(({ type }) => type))].sort().map((type) => ({ label: [type], dot: markOf(type) }));
