import { parseXml } from '@rgrove/parse-xml';
import { describe, expect, test } from 'vitest';
import { readModel } from '../../src/model/read.js';
import { resolveSetting } from '../../src/model/setting.js';
import { axisFor, rangeFor } from '../../src/report/figures/axes.js';
import { drawBifurcationDiagram, drawSweep } from '../../src/report/figures/bifurcation.js';
import { phasePlaneFigure, portraitFigure, timeSeriesFigure } from '../../src/report/figures/model.js';
import { zeroCurves } from '../../src/report/figures/nullclines.js';
import { Sampler } from '../../src/report/figures/sampling.js';
import { drawStabilityMap } from '../../src/report/figures/stability-map.js';
import { drawTimeSeries } from '../../src/report/figures/time-series.js';
import { corpus } from '../corpus.js';
import { AWKWARD } from './samples.js';
import * as gallery from './gallery.js';

const descendants = (node) => (node.children ?? []).flatMap((child) => (child.name ? [child, ...descendants(child)] : []));

/** Checks that the file is well formed, and gives its texts and the points of the first line in a colour. */
function inspect(svg) {
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  const all = descendants(parseXml(svg));
  const path = (colour) =>
    all.find(({ attributes }) => attributes.stroke === colour).children.find(({ name }) => name === 'path').attributes.d;
  const points = (colour) => [...path(colour).matchAll(/[ML]([-\d.]+),([-\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
  return {
    texts: all.filter(({ name }) => name === 'text').map(({ text }) => text),
    points,
    panels: all.filter(({ name }) => name === 'clipPath').length,
  };
}

function figureOf(draw, text, options) {
  const model = readModel(text);
  return draw(model, resolveSetting(model, options));
}

describe('axes', () => {
  const labels = (axis) => axis.ticks.map(axis.format);

  test('have round ticks with equal decimals, and share extreme powers of ten', () => {
    expect(labels(axisFor(['x'], [-0.52, 1.03], { count: 3 }))).toEqual(['−0.5', '0.0', '0.5', '1.0']);
    const small = axisFor(['x'], [0, 3e-7], { count: 3 });
    expect(labels(small)).toEqual(['0', '1', '2', '3']);
    expect(small.title.map(({ text }) => text).join('')).toBe('x (×10−7)');
  });

  test('do not magnify rounding noise, and reach to zero where that is near', () => {
    expect(rangeFor([[10, 10 + 1e-11]], 0)[0]).toBeCloseTo(9);
    expect(rangeFor([[0.1, 5, NaN, Infinity]], 0)).toEqual([0, 5]);
  });
});

describe('nullclines', () => {
  test('a circle is one closed curve', () => {
    const curves = zeroCurves(
      (x, y) => x * x + y * y - 1,
      [
        [-2, 2],
        [-2, 2],
      ],
    );
    expect(curves).toHaveLength(1);
    expect(curves[0].at(-1)).toEqual(curves[0][0]);
    for (const point of curves[0]) expect(Math.hypot(...point)).toBeCloseTo(1, 6);
  });

  test('poles and jumps are none', () => {
    expect(
      zeroCurves(
        (x, y) => 1 / (x - y - 0.3),
        [
          [0, 2],
          [0, 2],
        ],
      ),
    ).toEqual([]);
    expect(
      zeroCurves(
        (x) => (x < 0.7 ? -1 : 1),
        [
          [0, 2],
          [0, 2],
        ],
      ),
    ).toEqual([]);
  });

  test('an invariant axis is one', () => {
    expect(
      zeroCurves(
        (x, y) => Math.sqrt(x) * (1 + y),
        [
          [0, 2],
          [0, 3],
        ],
      ),
    ).toEqual([
      [
        [0, 0],
        [0, 3],
      ],
    ]);
  });
});

test('a bifurcation diagram is dashed just between the folds, which are labelled', () => {
  const { texts, points } = inspect(gallery.hysteresis());
  expect(texts).toEqual(expect.arrayContaining(['SN', 'μ1', 'stable', 'unstable']));
  const [stable, unstable] = [points('#0072b2'), points('#d55e00')];
  const folds = [unstable[0], unstable.at(-1)];
  expect(stable).toEqual(expect.arrayContaining(folds));
  // The folds lie at mu = ±2/3, in a range of 3 that takes about 410 pixels.
  expect((folds[0][0] - folds[1][0]) / (4 / 9)).toBeGreaterThan(400);
  expect((folds[0][0] - folds[1][0]) / (4 / 9)).toBeLessThan(420);
});

test('a map of 200 by 200 cells is a small file with a legend', () => {
  const svg = gallery.brusselatorMap();
  expect(svg.length).toBeLessThan(40_000);
  expect(inspect(svg).texts).toEqual(expect.arrayContaining(['IV', 'II: E1 stable spiral']));
});

test('sweeps and cycles have a panel for each state', () => {
  expect([gallery.hopf, gallery.sweepOfRuns, gallery.sweepOfEquilibria].map((draw) => inspect(draw()).panels)).toEqual([2, 2, 1]);
});

test('empty, lone and awkward data still give a valid file', () => {
  const one = { name: AWKWARD, values: [1] };
  const figures = [
    drawTimeSeries({ time: { name: 't', values: [] }, series: [] }),
    drawTimeSeries({ time: one, series: [one, { name: 'x', values: [NaN] }] }),
    drawBifurcationDiagram({ parameter: 'a', states: ['x'], branches: [], events: [] }),
    drawSweep({ parameter: 'a', states: ['x'], runs: [{ value: 1, least: [NaN], greatest: [Infinity] }] }),
    drawStabilityMap({ x: one, y: one, regions: [[AWKWARD]], cells: [0] }),
    drawStabilityMap({ x: one, y: { name: 'b', values: [2, 1] }, regions: [], cells: [-1, NaN] }),
  ];
  for (const svg of figures) expect(inspect(svg).panels).toBe(1);
});

describe('figures of models', () => {
  test('a fast oscillation keeps every peak', () => {
    const { svg } = figureOf(timeSeriesFigure, "x' = cos(t)", { initial: { x: 0 }, until: 2000 * Math.PI });
    const heights = inspect(svg)
      .points('#0072b2')
      .map(([, y]) => y);
    const top = Math.min(...heights);
    expect(heights.filter((y, i) => y < top + 3 && !(heights[i - 1] < top + 3))).toHaveLength(1000);
  });

  test('states of very different sizes get panels of their own', () => {
    const { svg } = figureOf(timeSeriesFigure, "x' = -x\ny' = -y\nz' = -z", { initial: { x: 1e6, y: 2, z: 1 }, until: 1 });
    expect(inspect(svg).panels).toBe(2);
  });

  test('a blow-up is drawn as far as it goes, and named', () => {
    const { svg, warnings } = figureOf(timeSeriesFigure, "x' = x^2", { initial: { x: 1 }, until: 5 });
    expect(warnings[0].message).toContain('blows up near t = 1');
    expect(inspect(svg).texts).toContain('40');
  });

  test('a phase plane needs no initial values, and a forced one has no nullclines', () => {
    expect(inspect(figureOf(phasePlaneFigure, "x' = y - x\ny' = 0.5 - x", {}).svg).texts).toContain('x-nullcline');
    const forced = figureOf(phasePlaneFigure, "x' = y\ny' = cos(t) - x", { initial: { x: 1, y: 0 }, until: 9 });
    expect(inspect(forced.svg).texts).not.toContain('x-nullcline');
  });

  test('a pendulum is framed round its trajectory, not round all its equilibria', () => {
    const pendulum = "equations: |\n  x' = y\n  y' = -sin(x) - y/5\nreal: all";
    const { svg, caption } = figureOf(phasePlaneFigure, pendulum, { initial: { x: -3, y: 2.5 }, until: 40 });
    const { texts } = inspect(svg);
    expect(texts).toEqual(expect.arrayContaining(['saddle', 'stable spiral']));
    expect(Math.max(...texts.map(Number).filter(Number.isFinite))).toBeLessThan(12);
    expect(caption.at(-1)).toContain('Not all equilibria');
  });

  test.each(
    corpus.flatMap(({ name, text, answers }) => {
      const scenario = Object.entries(answers.scenarios ?? {}).find(([, each]) => each.final)?.[0];
      return scenario ? [[name, text, scenario]] : [];
    }),
  )('%s has a small portrait that names its first state', (_, text, scenario) => {
    const { svg, warnings } = figureOf(portraitFigure, text, { scenario });
    expect(warnings).toEqual([]);
    expect(svg.length).toBeLessThan(150_000);
    expect(inspect(svg).texts.some((label) => label.startsWith(readModel(text).states[0][0]))).toBe(true);
  });
});

test('a figure follows a share that comes within 1e-21 of 1 and returns', () => {
  // log(x/(1 - x)) = 50 - (t - 10)^2/2.
  const rows = [...new Sampler(readModel("x' = (10 - t)*x*(1 - x)"), {}).rows([], [0.5], 20)];
  expect(rows.at(-1)).toEqual([20, expect.closeTo(0.5, 5)]);
  expect(rows.filter(([, x]) => x > 1)).toEqual([]);
});
