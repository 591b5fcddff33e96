// Figures of states against one parameter.
import * as Plot from '@observablehq/plot';
import { type PlotAxis, axisFor, extentOf, rangeFor } from './axes.js';
import type { AgainstParameter, BifurcationDiagram, PlotPoint, PlottedSweep } from './data.js';
import { type Area, type Panel, panelFigure } from './frame.js';
import { COLOURS, type Dot, type Key, type Stroke, dots, lines } from './marks.js';
import { rounded, spanWidth, svgText } from './text.js';

type Stability = boolean | null;

const STYLES: readonly { stable: Stability; word: string; branch: Stroke; cycle: Stroke; dot: Dot }[] = [
  {
    stable: false,
    word: 'unstable',
    branch: { stroke: COLOURS.red, strokeWidth: 1.4, strokeDasharray: '6 3.5' },
    cycle: { stroke: COLOURS.purple, strokeWidth: 1.2, strokeDasharray: '7 2 1.5 2' },
    dot: { r: 2.1, fill: 'white', stroke: COLOURS.red, strokeWidth: 0.9 },
  },
  {
    stable: null,
    word: 'undecided',
    branch: { stroke: COLOURS.grey, strokeWidth: 1.6, strokeDasharray: '1.5 2.5' },
    cycle: { stroke: COLOURS.grey, strokeWidth: 1, strokeDasharray: '3 2' },
    dot: { r: 2.4, symbol: 'times', stroke: '#555555', strokeWidth: 0.9 },
  },
  {
    stable: true,
    word: 'stable',
    branch: { stroke: COLOURS.blue, strokeWidth: 2.3 },
    cycle: { stroke: COLOURS.green, strokeWidth: 1.1 },
    dot: { r: 2.3, fill: COLOURS.blue },
  },
];
const EVENT: Dot = { r: 3.4, fill: COLOURS.black, stroke: 'white', strokeWidth: 0.8 };
const EVENT_NAMES = new Map([
  ['fold', 'SN'],
  ['transcritical', 'TC'],
  ['pitchfork', 'PF'],
  ['hopf', 'H'],
  ['bogdanov-takens', 'BT'],
  ['multiple-zero', 'MZ'],
  ['zero-hopf', 'ZH'],
  ['double-hopf', 'HH'],
  ['border', 'BC'],
]);
const EVENT_WORDS = new Map([
  ['fold', 'saddle-node'],
  ['hopf', 'Hopf'],
  ['bogdanov-takens', 'Bogdanov-Takens'],
  ['multiple-zero', 'multiple zero'],
  ['zero-hopf', 'zero-Hopf'],
  ['double-hopf', 'double Hopf'],
  ['border', 'border collision'],
]);
const BAND = '#cfe4f2';

/** The stretches of a branch with this stability. Between two points that differ, the style changes halfway. */
function stretches(points: readonly PlotPoint[], stabilities: readonly Stability[], wanted: Stability): PlotPoint[][] {
  const curves: PlotPoint[][] = [];
  const extend = (from: PlotPoint, to: PlotPoint): unknown =>
    curves.at(-1)?.at(-1) === from ? curves.at(-1)!.push(to) : curves.push([from, to]);
  for (let i = 1; i < points.length; i++) {
    const [a, b] = [points[i - 1], points[i]];
    const [first, second] = [stabilities[i - 1] ?? stabilities[i], stabilities[i] ?? stabilities[i - 1]];
    const middle: PlotPoint = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    if (first === wanted) extend(a, first === second ? b : middle);
    else if (second === wanted) extend(middle, b);
  }
  return curves;
}

/** Each label takes the corner beside its point that is furthest from the curves and from the labels before it. */
function eventLabels(
  events: readonly { text: string; at: PlotPoint }[],
  curves: readonly (readonly PlotPoint[])[],
  area: Area,
): string {
  const obstacles = curves.flatMap((curve) =>
    curve.slice(1).flatMap(([x, y], i) => {
      const steps = Math.min(100, Math.ceil(Math.hypot(x - curve[i][0], y - curve[i][1]) / 4)) || 1;
      return Array.from({ length: steps }, (_, k): PlotPoint => [
        x + ((curve[i][0] - x) * k) / steps,
        y + ((curve[i][1] - y) * k) / steps,
      ]);
    }),
  );
  return events
    .filter(
      ({ text, at }, i) =>
        !events.slice(0, i).some((other) => other.text === text && Math.hypot(other.at[0] - at[0], other.at[1] - at[1]) < 3),
    )
    .map(({ text, at }) => {
      const half = spanWidth([{ text }], 13) / 2;
      const room = ([x, y]: PlotPoint): number => {
        if (x - half < area.left || x + half > area.left + area.width || y - 7 < area.top || y + 7 > area.top + area.height)
          return -Infinity;
        return obstacles.reduce(
          (least, [u, v]) => Math.min(least, Math.max(Math.abs(u - x) - half, Math.abs(v - y) - 5) || 0),
          4,
        );
      };
      const spots = [
        [0, -13],
        [-1, -11],
        [1, -11],
        [0, 14],
        [-1, 12],
        [1, 12],
        [-1.3, 0],
        [1.3, 0],
        [0, -26],
      ];
      const [x, y] = spots
        .map(([side, rise]): PlotPoint => [at[0] + side * (half + 4), at[1] + rise])
        .reduce((a, b) => (room(b) > room(a) ? b : a));
      obstacles.push([x - half, y], [x, y], [x + half, y]);
      return svgText([{ text }], x, y, { size: 13, halo: true });
    })
    .join('');
}

function parameterAxis({ parameter, range, logarithmic }: AgainstParameter, points: readonly { value: number }[]): PlotAxis {
  return axisFor([parameter], range ?? extentOf([points.map(({ value }) => value)]) ?? [0, 1], { logarithmic });
}

const stateAxis = (states: readonly string[], i: number, points: readonly (readonly number[])[]): PlotAxis =>
  axisFor([states[i]], rangeFor([points.map((point) => point[i])], 0.06), { count: states.length > 1 ? 4 : 6 });

export function drawBifurcationDiagram(diagram: BifurcationDiagram): string {
  const { states, branches, cycles = [] } = diagram;
  const envelopes = cycles.flatMap((cycle) =>
    (['least', 'greatest'] as const).map((end) => cycle.map((each) => ({ ...each, point: each[end] }))),
  );
  const x = parameterAxis(diagram, [...branches.flat(), ...envelopes.flat()]);
  const isInside = ({ value }: { value: number }): boolean => value >= x.range[0] && value <= x.range[1];
  const events = diagram.events.filter(isInside);
  const shown = [...branches.flat(), ...envelopes.flat(), ...events].filter(isInside).map(({ point }) => point);
  const families = [
    { kind: 'branch', curves: branches, noun: '' },
    { kind: 'cycle', curves: envelopes, noun: ' cycle (extremes)' },
  ] as const;
  const drawn = (
    curves: (typeof families)[number]['curves'],
    stable: Stability,
    place: (value: number, point: readonly number[]) => PlotPoint,
  ): PlotPoint[][] =>
    curves.flatMap((curve) =>
      stretches(
        curve.map(({ value, point }) => place(value, point)),
        curve.map((each) => each.stable),
        stable,
      ),
    );

  const panels = states.map((_, i): Panel => ({
    y: stateAxis(states, i, shown),
    draw(place, area) {
      const groups = families.flatMap(({ kind, curves }) =>
        STYLES.map((style) => ({
          stroke: style[kind],
          curves: drawn(curves, style.stable, (value, point) => place([value, point[i]])),
        })),
      );
      const spots = events.map(({ type, value, point }) => ({
        text: EVENT_NAMES.get(type) ?? type,
        at: place([value, point[i]]),
      }));
      return {
        clipped: groups.map(({ curves, stroke }) => lines(curves, stroke)),
        marks: [
          dots(
            spots.map(({ at }) => at),
            EVENT,
          ),
        ],
        over: eventLabels(
          spots,
          groups.flatMap(({ curves }) => curves),
          area,
        ),
      };
    },
  }));
  const keys: Key[] = families.flatMap(({ kind, curves, noun }) =>
    STYLES.toReversed()
      .filter(({ stable }) => drawn(curves, stable, () => [0, 0]).length > 0)
      .map((style) => ({ label: [style.word + noun], stroke: style[kind] })),
  );
  for (const [type, short] of EVENT_NAMES) {
    if (events.some((event) => event.type === type))
      keys.push({ label: [`${short}: ${EVENT_WORDS.get(type) ?? type}`], dot: EVENT });
  }
  return panelFigure(x, panels, keys);
}

export function drawSweep(sweep: PlottedSweep): string {
  const { states, equilibria = [], runs = [] } = sweep;
  const points = [...equilibria.map(({ point }) => point), ...runs.flatMap(({ least, greatest }) => [least, greatest])];
  const edge = { stroke: COLOURS.blue };
  const panels = states.map((_, i): Panel => ({
    y: stateAxis(states, i, points),
    draw(place) {
      const [least, greatest] = (['least', 'greatest'] as const).map((end) => runs.map((run) => place([run.value, run[end][i]])));
      const column = (curve: PlotPoint[], k: number): number[] => curve.map((point) => rounded(point[k]));
      const band = Plot.areaY(runs, { x: column(least, 0), y1: column(least, 1), y2: column(greatest, 1), fill: BAND });
      const withStability = (wanted: Stability): PlotPoint[] =>
        equilibria.filter(({ stable }) => stable === wanted).map(({ value, point }) => place([value, point[i]]));
      return {
        clipped: [band, lines([least, greatest], edge)],
        marks: STYLES.map(({ stable, dot }) => dots(withStability(stable), dot)),
      };
    },
  }));
  const keys: Key[] = STYLES.toReversed()
    .filter(({ stable }) => equilibria.some((each) => each.stable === stable))
    .map(({ word, dot }) => ({ label: [word], dot }));
  if (runs.length > 0) keys.push({ label: ['least and greatest value late in the run'], stroke: edge });
  return panelFigure(parameterAxis(sweep, [...equilibria, ...runs]), panels, keys);
}
