// Puts panels, axes and a legend together into one SVG file. Observable Plot draws the axes and the marks.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { type PlotAxis, shareOf } from './axes.js';
import type { PlotPoint } from './data.js';
import { type Key, dots, lines } from './marks.js';
import { FONT_FAMILY, FONT_SIZE, spanWidth, spansOf, svgText } from './text.js';

/** In CSS pixels: 127 mm, where the type has 10.5 points. */
export const WIDTH = 480;
export const TICK_SIZE = 12.5;
const MARGIN = { top: 10, right: 18, between: 14, bottom: 44 };
const LEGEND = { line: 19, sample: 24, gap: 16, size: 13 };

export interface Area {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Marks are in pixels. `clipped` ones end at the frame; `under` and `over` are SVG. */
export interface Drawing {
  readonly under?: string;
  readonly clipped?: readonly Plot.Markish[];
  readonly marks?: readonly Plot.Markish[];
  readonly over?: string;
}

export interface Panel {
  readonly y: PlotAxis;
  readonly draw: (place: (at: readonly number[]) => PlotPoint, area: Area) => Drawing;
}

/** The elements that Plot draws, without its outer element and style sheet. */
function plotted(options: Plot.PlotOptions): string {
  const { document } = parseHTML('<html></html>');
  const svg = Plot.plot({ document, width: WIDTH, height: WIDTH, ...options });
  return [...svg.children]
    .filter((child) => child.localName !== 'style')
    .map((child) => child.outerHTML)
    .join('\n');
}

export function layer(marks: readonly Plot.Markish[] = []): string {
  const pixels = { type: 'identity', axis: null } as const;
  return marks.length > 0 ? plotted({ x: pixels, y: pixels, marks: [...marks] }) : '';
}

function ticksOf(x: PlotAxis, y: PlotAxis, { left, top, width, height }: Area, labelsBelow: boolean): string {
  const scale = ({ range, logarithmic }: PlotAxis, pixels: number[]): Plot.ScaleOptions => ({
    type: logarithmic ? 'log' : 'linear',
    domain: range,
    range: pixels,
  });
  const style = { label: null, fontSize: TICK_SIZE, tickSize: 4, strokeWidth: 0.8, fontVariant: 'normal' };
  return plotted({
    x: scale(x, [left, left + width]),
    y: scale(y, [top + height, top]),
    height: top + height + MARGIN.bottom,
    marginLeft: left,
    marginBottom: MARGIN.bottom,
    marks: [
      Plot.axisX(x.ticks, { ...style, tickFormat: labelsBelow ? x.format : () => '' }),
      Plot.axisY(y.ticks, { ...style, tickFormat: y.format }),
    ],
  });
}

/** Centred rows below the drawing, where they hide nothing. */
function legend(keys: readonly Key[], top: number): { svg: string; height: number } {
  const sampleOf = (key: Key): number => (key.stroke ? LEGEND.sample : 12);
  const widthOf = (key: Key): number => sampleOf(key) + 5 + spanWidth(spansOf(key.label), LEGEND.size) + LEGEND.gap;
  const total = (row: readonly Key[]): number => row.reduce((sum, key) => sum + widthOf(key), -LEGEND.gap);
  const filled = (room: number): Key[][] => {
    const rows: Key[][] = [];
    for (const key of keys) {
      if (rows.length === 0 || total([...rows.at(-1)!, key]) > room) rows.push([]);
      rows.at(-1)!.push(key);
    }
    return rows;
  };
  // The narrowest arrangement that takes no further row is the most even one.
  const rows = [0.55, 0.65, 0.75, 0.85, 0.96]
    .map((share) => filled(share * WIDTH))
    .reduce((a, b) => (b.length < a.length ? b : a));
  const marks: Plot.Markish[] = [];
  let svg = '';
  rows.forEach((row, i) => {
    const y = top + (i + 0.5) * LEGEND.line;
    let x = Math.max(4, Math.min((WIDTH - total(row)) / 2 + 14, WIDTH - total(row) - 6));
    for (const key of row) {
      if (key.fill)
        marks.push(dots([[x + 6, y]], { symbol: 'square', r: 6.8, fill: key.fill, stroke: 'black', strokeWidth: 0.5 }));
      if (key.stroke)
        marks.push(
          lines(
            [
              [
                [x, y],
                [x + LEGEND.sample, y],
              ],
            ],
            key.stroke,
          ),
        );
      if (key.dot) marks.push(dots([[x + sampleOf(key) / 2, y]], key.dot));
      svg += svgText(spansOf(key.label), x + sampleOf(key) + 5, y, { anchor: 'start', size: LEGEND.size });
      x += widthOf(key);
    }
  });
  return { svg: svg + layer(marks), height: rows.length * LEGEND.line + (rows.length > 0 ? 4 : 0) };
}

export function svgFile(body: string, bodyHeight: number, keys: readonly Key[]): string {
  const below = legend(keys, bodyHeight);
  const height = Math.ceil(bodyHeight + below.height);
  const size = `width="${WIDTH}" height="${height}"`;
  const style = `font-family="${FONT_FAMILY}" font-size="${FONT_SIZE}" text-anchor="middle" color="black"`;
  const root = `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${WIDTH} ${height}" ${style}>`;
  return `${root}\n<rect ${size} fill="white"/>\n${body}\n${below.svg}\n</svg>\n`;
}

/** Panels one above the other, which share the horizontal axis. `height` is that of each. */
export function panelFigure(
  x: PlotAxis,
  panels: readonly Panel[],
  keys: readonly Key[],
  height = [270, 150, 115][panels.length - 1] ?? 95,
): string {
  const labels = panels.flatMap(({ y }) => y.ticks.map((tick) => spanWidth([{ text: y.format(tick) }], TICK_SIZE)));
  const left = Math.ceil(Math.max(12, ...labels)) + 36;
  const width = WIDTH - left - MARGIN.right;
  const upwards = panels.some(({ y }) => spanWidth(y.title) > 17);
  const body = panels.flatMap(({ y, draw }, i) => {
    const top = MARGIN.top + i * (height + MARGIN.between);
    const area = { left, top, width, height };
    const drawing = draw(([u, v]) => [left + shareOf(x, u) * width, top + (1 - shareOf(y, v)) * height], area);
    const box = `x="${left}" y="${top}" width="${width}" height="${height}"`;
    const id = `frame-${left}-${top}-${height}`;
    return [
      `<clipPath id="${id}"><rect ${box}/></clipPath>`,
      `<g clip-path="url(#${id})">${drawing.under ?? ''}${layer(drawing.clipped)}</g>`,
      `<rect ${box} fill="none" stroke="black" stroke-width="0.8"/>`,
      ticksOf(x, y, area, i === panels.length - 1),
      layer(drawing.marks),
      drawing.over ?? '',
      svgText(y.title, 13, top + height / 2, { upwards, size: 15 }),
    ];
  });
  const bottom = MARGIN.top + panels.length * (height + MARGIN.between) - MARGIN.between;
  return svgFile(
    [...body, svgText(x.title, left + width / 2, bottom + 31, { size: 15 })].filter(Boolean).join('\n'),
    bottom + MARGIN.bottom,
    keys,
  );
}
