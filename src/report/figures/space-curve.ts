// A trajectory of three states in parallel projection, with its shadow on the floor to give depth.
import { axisFor, rangeFor, shareOf } from './axes.js';
import type { PlotPoint, SpaceCurve } from './data.js';
import { TICK_SIZE, WIDTH, layer, svgFile } from './frame.js';
import { COLOURS, START, along, arrowheads, dots, equilibriumKeys, equilibriumMarks, lines } from './marks.js';
import { spanWidth, svgText } from './text.js';

/** In pixels: the nearest corner of the floor, and the three edges of the box. */
const NEAREST: PlotPoint = [WIDTH / 2 - 12, 352];
const EDGES: readonly PlotPoint[] = [
  [208, -58],
  [-158, -76],
  [0, -206],
];
const HEIGHT = 385;
const CURVE = { stroke: COLOURS.blue, strokeWidth: 1.1 };
const SHADOW = { stroke: '#c4c4c4', strokeWidth: 0.8 };
/** For each axis, a corner of the edge that carries its ticks, and the way in which they point. */
const TICKS = [
  { corner: [0, 0, 0], out: [0.75, 0.66], anchor: 'start' },
  { corner: [0, 0, 0], out: [-0.9, 0.42], anchor: 'end' },
  { corner: [0, 1, 0], out: [-1, 0], anchor: 'end' },
] as const;
/** The floor and the two far walls, each as the axis that is fixed on it and its share there. */
const WALLS = [
  [2, 0],
  [0, 1],
  [1, 1],
];

const project = (shares: readonly number[]): PlotPoint =>
  shares.reduce<PlotPoint>(([x, y], share, i) => [x + share * EDGES[i][0], y + share * EDGES[i][1]], NEAREST);

/** Lines across the walls, at these shares of each axis. */
const wallLines = (shares: readonly (readonly number[])[]): PlotPoint[][] =>
  WALLS.flatMap(([fixed, level]) =>
    [0, 1, 2]
      .filter((axis) => axis !== fixed)
      .flatMap((axis) =>
        shares[axis].map((share) => [0, 1].map((end) => project([end, end, end].with(fixed, level).with(axis, share)))),
      ),
  );

export function drawSpaceCurve({ series, equilibria }: SpaceCurve): string {
  // An equilibrium far from the trajectory would shrink it to a speck.
  const reach = series.map(({ values }) => rangeFor([values], 0.6));
  const visible = equilibria.filter(({ at }) => reach.every(([low, high], i) => at[i] >= low && at[i] <= high));
  const axes = series.map(({ name, values }, i) =>
    axisFor([name], rangeFor([values, visible.map(({ at }) => at[i])]), { count: 4 }),
  );
  const sharesOf = (at: readonly number[]): number[] => axes.map((axis, i) => shareOf(axis, at[i]));
  const path = Array.from(series[0].values, (_, k) => sharesOf(series.map(({ values }) => values[k])));
  const curve = path.map(project);

  const tickLines: PlotPoint[][] = [];
  const labels = axes.flatMap((axis, i) => {
    const { corner, out, anchor } = TICKS[i];
    const beside = (share: number, pixels: number): PlotPoint => {
      const [x, y] = project((corner as readonly number[]).with(i, share));
      return [x + pixels * out[0], y + pixels * out[1]];
    };
    tickLines.push(
      [beside(0, 0), beside(1, 0)],
      ...axis.ticks.map((tick) => [0, 4].map((pixels) => beside(shareOf(axis, tick), pixels))),
    );
    const texts = axis.ticks.map((tick) => [{ text: axis.format(tick) }]);
    const clearance = Math.max(...texts.map((text) => spanWidth(text, TICK_SIZE))) + (i === 2 ? 22 : 28);
    return [
      ...texts.map((text, k) =>
        svgText(text, ...beside(shareOf(axis, axis.ticks[k]), i === 2 ? 7 : 11), { anchor, size: TICK_SIZE }),
      ),
      svgText(
        axis.title,
        ...beside(0.5, clearance),
        i === 2 ? { upwards: spanWidth(axis.title) > 18, size: 15 } : { anchor, size: 15 },
      ),
    ];
  });

  const { marks, names } = equilibriumMarks(visible, (at) => project(sharesOf(at)));
  const drops = [...visible.map(({ at }) => sharesOf(at)), ...path.slice(0, 1)].map((shares) => [
    project(shares),
    project(shares.with(2, 0)),
  ]);
  const drawing = layer([
    lines(wallLines(axes.map((axis) => axis.ticks.map((tick) => shareOf(axis, tick)))), { stroke: '#e6e6e6', strokeWidth: 0.6 }),
    lines(wallLines(axes.map(() => [0, 1])), { stroke: COLOURS.grey, strokeWidth: 0.6 }),
    lines(tickLines, { stroke: COLOURS.black, strokeWidth: 0.8 }),
    lines([path.map((shares) => project(shares.with(2, 0)))], SHADOW),
    lines(drops, { stroke: COLOURS.grey, strokeWidth: 0.7, strokeDasharray: '2 2' }),
    lines([curve], CURVE),
    arrowheads(
      [40, 220].flatMap((distance) => along(curve, distance)),
      CURVE.stroke,
      9,
    ),
    dots(curve.slice(0, 1), START.dot),
    ...marks,
  ]);
  const keys = [
    { label: ['trajectory'], stroke: CURVE },
    { label: ['its projection'], stroke: SHADOW },
    START,
    ...equilibriumKeys(visible),
  ];
  return svgFile([drawing, ...labels, names].join('\n'), HEIGHT, keys);
}
