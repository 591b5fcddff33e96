// Horizontal bars from zero, one for each name, with their values at their ends.
import { axisFor, shareOf } from './axes.js';
import type { PlotLabel } from './data.js';
import { TICK_SIZE, WIDTH, svgFile } from './frame.js';
import { COLOURS } from './marks.js';
import { rounded, spanWidth, spansOf, svgText } from './text.js';

/** In pixels. */
const [ROW, BAR, GAP, TICK] = [19, 12, 5, 4];
const MARGIN = { top: 10, left: 16, right: 18, bottom: 44 };
/** The share of the bars' extent that is left beside them for their values. */
const ROOM = 0.17;
const DIGITS = 3;

export function drawBars(bars: readonly { readonly name: string; readonly value: number }[], title: PlotLabel): string {
  const values = bars.map(({ value }) => value);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const room = ROOM * (high - low);
  const axis = axisFor([], [low < 0 ? low - room : 0, high + room]);
  const labels = bars.map(({ name }) => spansOf([{ name }]));
  const left = Math.ceil(Math.max(...labels.map((label) => spanWidth(label)))) + MARGIN.left;
  const [width, bottom] = [WIDTH - left - MARGIN.right, MARGIN.top + bars.length * ROW + 2 * GAP];
  const place = (value: number): number => rounded(left + shareOf(axis, value) * width);
  const rule = (x: number, from: number, to: number): string =>
    `<path d="M${x},${from}V${to}" stroke="black" stroke-width="0.8"/>`;
  const rows = values.flatMap((value, i) => {
    const [y, start, end] = [MARGIN.top + GAP + (i + 0.5) * ROW, place(Math.min(0, value)), place(Math.max(0, value))];
    const text = String(Number(value.toPrecision(DIGITS))).replaceAll('-', '−');
    const fill = value < 0 ? COLOURS.blue : COLOURS.red;
    return [
      `<rect x="${start}" y="${y - BAR / 2}" width="${rounded(end - start)}" height="${BAR}" fill="${fill}"/>`,
      svgText(labels[i], left - GAP, y, { anchor: 'end' }),
      svgText([{ text }], value < 0 ? start - GAP : end + GAP, y, { anchor: value < 0 ? 'end' : 'start', size: TICK_SIZE }),
    ];
  });
  const ticks = axis.ticks.flatMap((tick) => [
    rule(place(tick), bottom, bottom + TICK),
    svgText([{ text: axis.format(tick) }], place(tick), bottom + TICK + TICK_SIZE - 3, { size: TICK_SIZE }),
  ]);
  const body = [
    ...rows,
    rule(place(0), MARGIN.top, bottom),
    `<rect x="${left}" y="${MARGIN.top}" width="${width}" height="${bottom - MARGIN.top}" fill="none" stroke="black" stroke-width="0.8"/>`,
    ...ticks,
    svgText([...spansOf(title), ...axis.title], left + width / 2, bottom + 31, { size: 15 }),
  ];
  return svgFile(body.join('\n'), bottom + MARGIN.bottom, []);
}
