import { axisFor } from './axes.js';
import type { PhasePlane, PlotPoint } from './data.js';
import { type Panel, panelFigure } from './frame.js';
import {
  COLOURS,
  type Key,
  START,
  type Stroke,
  along,
  arrowheads,
  dots,
  equilibriumKeys,
  equilibriumMarks,
  lines,
} from './marks.js';

const NULLCLINES: readonly Stroke[] = [
  { stroke: COLOURS.blue, strokeDasharray: '7 3', strokeWidth: 1.7 },
  { stroke: COLOURS.red, strokeDasharray: '2 2.2', strokeWidth: 2 },
];
const MAIN: Stroke = { stroke: COLOURS.black, strokeWidth: 1.3 };
const CONTINUUM: Stroke = { stroke: COLOURS.orange, strokeWidth: 5 };
const OTHER = { stroke: '#6e6e6e', strokeWidth: 0.7 };
const FIELD = { stroke: '#bdbdbd', strokeWidth: 0.7 };
const HALF_ARROW = 5;
const HEIGHT = 340;

export function drawPhasePlane(plane: PhasePlane): string {
  const { states, ranges, field, nullclines, trajectory, others, equilibria, continua = [] } = plane;
  const visible = equilibria.filter(({ at }) => ranges.every(([low, high], i) => at[i] >= low && at[i] <= high));
  const draw: Panel['draw'] = (place, { width, height }) => {
    const arrows = field.flatMap(({ at, rate }) => {
      const slope = [(rate[0] * width) / (ranges[0][1] - ranges[0][0]), (-rate[1] * height) / (ranges[1][1] - ranges[1][0])];
      const [[x, y], [dx, dy]] = [place(at), slope.map((part) => (HALF_ARROW * part) / Math.hypot(...slope))];
      return Number.isFinite(dx + dy) ?
          [{ from: [x - dx, y - dy] as PlotPoint, at: [x + dx, y + dy] as PlotPoint, towards: [dx, dy] as PlotPoint }]
        : [];
    });
    const [main, ...rest] = [trajectory ?? [], ...others].map((curve) => curve.map(place));
    const { marks, names } = equilibriumMarks(visible, place);
    const clipped = [
      lines(
        arrows.map(({ from, at }) => [from, at]),
        FIELD,
      ),
      arrowheads(arrows, FIELD.stroke, 4.5),
      lines(
        continua.map((curve) => curve.map(place)),
        CONTINUUM,
      ),
      lines(rest, OTHER),
      arrowheads(
        rest.flatMap((curve) => along(curve, 45)),
        OTHER.stroke,
        7,
      ),
      ...nullclines.map((curves, i) =>
        lines(
          curves.map((curve) => curve.map(place)),
          NULLCLINES[i],
        ),
      ),
      lines([main], MAIN),
      arrowheads(
        [40, 220].flatMap((distance) => along(main, distance)),
        COLOURS.black,
        9,
      ),
      dots(main.slice(0, 1), START.dot),
    ];
    return { clipped, marks, over: names };
  };
  const keys: Key[] = [
    ...nullclines.flatMap((curves, i) =>
      curves.length > 0 ? [{ label: [{ name: states[i] }, '-nullcline'], stroke: NULLCLINES[i] }] : [],
    ),
    ...(trajectory ? [{ label: ['trajectory'], stroke: MAIN }, START] : []),
    ...(continua.length > 0 ? [{ label: ['equilibria'], stroke: CONTINUUM }] : []),
    ...equilibriumKeys(visible),
  ];
  return panelFigure(axisFor([states[0]], ranges[0]), [{ y: axisFor([states[1]], ranges[1]), draw }], keys, HEIGHT);
}
