// From a model and its values to figures with captions.
import { signatureOf } from '../../compile/signature.js';
import { ZERO, symbol } from '../../expression/build.js';
import { symbolsOf } from '../../expression/tree.js';
import { type Model, type Setting, rightHandSides } from '../../model/model.js';
import { requireValues } from '../../model/setting.js';
import { compileExpressions } from '../../numerics/program/compile.js';
import type { SolverOptions } from '../../simulate/options.js';
import { steadied } from '../../simulate/steady.js';
import { Simulation, vectorsOf } from '../../simulate/trajectory.js';
import { numericEquilibria } from '../../stability/numeric/equilibria.js';
import type { Continuum } from '../../stability/numeric/result.js';
import { unlessLimited } from '../../support/budget.js';
import { InputError, type Warning } from '../../support/errors.js';
import { type Formula, type Line, formula } from '../document.js';
import { extentOf, rangeFor } from './axes.js';
import { continuumCurves } from './continua.js';
import type { MarkedPoint, PlotPoint, PlotRange, Series, TimeSeries } from './data.js';
import { drawPhasePlane } from './phase-plane.js';
import { flowOf } from './plane-flow.js';
import { Sampler } from './sampling.js';
import { drawSpaceCurve } from './space-curve.js';
import { drawTimeSeries } from './time-series.js';

/** `{ kind: 'figure', name, ...figure }` is a block of a document. */
export interface Figure {
  readonly svg: string;
  readonly caption: Line;
  readonly warnings: readonly Warning[];
}

export interface FigureOptions extends SolverOptions {
  /** The equilibria to mark, each with a name such as `E1` if it has one. By default they are computed. */
  readonly equilibria?: readonly {
    readonly point: Readonly<Record<string, number>>;
    readonly type: string;
    readonly name?: string;
  }[];
  /** The continua that go with those equilibria. A phase plane draws them. */
  readonly continua?: readonly Continuum[];
  /** The model's names to draw. A time series takes definitions and parameters too, and a space curve three states. */
  readonly columns?: readonly string[];
}

/** Near a blow-up the values would flatten all that came before. */
const KEPT_BEFORE_BLOW_UP = 0.98;
/** An equilibrium that lies this many times further out than the trajectory is left out of a phase plane. */
const FARTHEST = 12;
const MOST_FRAMED = 10;

function solve(
  model: Model,
  setting: Setting,
  options: FigureOptions,
  names: readonly string[],
): TimeSeries & Omit<Figure, 'svg'> {
  requireValues(model, setting, { initial: true, until: true });
  const { parameters, initial } = vectorsOf(model, setting);
  const sampler = new Sampler(model, options);
  const all = [...sampler.rows(parameters, initial, setting.until!)];
  const { failure } = sampler;
  const rows = failure?.kind === 'blow-up' ? all.filter(([time]) => time <= KEPT_BEFORE_BLOW_UP * failure.time) : all;
  const recorded = compileExpressions(names.map(symbol), {
    ...signatureOf(steadied(model)),
    parameters: [...setting.parameters.keys()],
  });
  recorded.setParameters([...setting.parameters.values()].map((value) => value.number));
  const series = names.map((name) => ({ name, values: new Float64Array(rows.length) }));
  const [y, cells] = [new Float64Array(initial.length), new Float64Array(names.length)];
  rows.forEach(([time, ...state], k) => {
    y.set(state);
    recorded.evaluate(y, cells, time);
    series.forEach(({ values }, i) => (values[k] = cells[i]));
  });
  const early = failure?.message && `ends early: ${failure.message}`;
  return {
    time: { name: model.time, values: rows.map(([time]) => time) },
    series,
    caption: [...startOf(model, initial), early ? `. It ${early}.` : '.'],
    warnings: early ? [{ message: `the trajectory in the figure ${early}` }] : [],
  };
}

function startOf({ states }: Model, initial: readonly number[]): Line {
  if (states.length === 0 || states.length > 6) return ['from the given initial values'];
  const value = (name: string, re: number): Formula =>
    formula({ kind: 'applied', name, args: [ZERO] }, '=', { kind: 'decimal', re });
  return states.flatMap((name, i) => [i > 0 ? ', ' : 'from ', value(name, initial[i])]);
}

const dependsOnTime = (model: Model): boolean => symbolsOf(rightHandSides(model)).has(model.time);

function marked(model: Model, setting: Setting, options: FigureOptions, states: readonly string[]) {
  const isGiven = options.equilibria !== undefined || dependsOnTime(model);
  const { equilibria = [], continua = [] }: FigureOptions =
    (isGiven ? options : unlessLimited(() => numericEquilibria(model, setting))) ?? {};
  const points = equilibria.map(({ point, type, name }): MarkedPoint => ({
    at: states.map((state) => point[state]),
    type,
    name,
  }));
  return { equilibria: points, continua };
}

const UNMARKED = ' A continuum of equilibria is not marked.';

/** The names as the model spells them, where a user may have typed β for beta. */
const namesToDraw = (model: Model, setting: Setting, { columns }: FigureOptions): string[] =>
  new Simulation(model, setting, { columns }).columns.slice(1);

export function timeSeriesFigure(model: Model, setting: Setting, options: FigureOptions = {}): Figure {
  const run = solve(model, setting, options, namesToDraw(model, setting, options));
  return { svg: drawTimeSeries(run), caption: ['The solution ', ...run.caption], warnings: run.warnings };
}

/** The equilibria that a phase plane makes room for: the nearest few, since a pendulum has them without end. */
function framed(equilibria: readonly MarkedPoint[], visited: readonly Series[]): MarkedPoint[] {
  const reach = visited.map(({ values }) => Math.max(...(extentOf([values]) ?? [0]).map(Math.abs)));
  const remoteness = ({ at }: MarkedPoint): number =>
    Math.max(0, ...reach.map((size, i) => (size > 0 ? Math.abs(at[i]) / size : 0)));
  const near = equilibria.filter((point) => remoteness(point) <= FARTHEST);
  if (near.length <= MOST_FRAMED) return near;
  return near
    .sort((a, b) => remoteness(a) - remoteness(b) || Math.hypot(...a.at) - Math.hypot(...b.at))
    .slice(0, MOST_FRAMED / 2);
}

/** A non-negative state is shown from 0, unless all that happens would then be squeezed into a strip. */
function stateRange(visited: Series['values'], equilibria: readonly number[], isReal: boolean): PlotRange {
  const [low, high] = extentOf([visited, equilibria]) ?? [0, 0];
  if (low === 0 && high === 0) return isReal ? [-1, 1] : [0, 1];
  if (!isReal && low >= 0 && (low < 0.6 * high || low === high))
    return [0, (visited.length > 0 && low < high ? 1.15 : 1.5) * high];
  return low === high ? [low - Math.abs(low), high + Math.abs(high)] : rangeFor([[low, high]], visited.length > 0 ? 0.15 : 0.5);
}

/** For two states. Without initial values or an end time, there is no trajectory that stands out. */
export function phasePlaneFigure(model: Model, setting: Setting, options: FigureOptions = {}): Figure {
  if (model.states.length !== 2)
    throw new InputError(`a phase plane needs two states, and this model has ${model.states.length}`);
  const isForced = dependsOnTime(model);
  requireValues(model, setting, { initial: isForced, until: isForced });
  const states = model.states as [string, string];
  const hasRun = setting.until !== undefined && states.every((state) => setting.initial.has(state));
  const run = hasRun ? solve(model, setting, options, states) : undefined;
  const trajectory = run && Array.from(run.series[0].values, (x, k): PlotPoint => [x, run.series[1].values[k]]);
  const { equilibria, continua } = marked(model, setting, options, states);
  const near = framed(equilibria, run?.series ?? []);
  const domain = states.map((state, i) =>
    stateRange(
      run?.series[i].values ?? [],
      near.map(({ at }) => at[i]),
      model.real.has(state),
    ),
  ) as [PlotRange, PlotRange];
  const ranges = domain.map(([low, high]): PlotRange => [low === 0 ? -0.025 * high : low, high]) as [PlotRange, PlotRange];
  const flow = isForced ? { field: [], nullclines: [], others: [] } : flowOf(model, setting, domain, trajectory ?? []);
  const anyHidden = equilibria.some(({ at }) => ranges.some(([low, high], i) => at[i] < low || at[i] > high));
  const plane = 'The phase plane, with the direction field, the nullclines and some orbits.';
  const contents =
    isForced ? 'The trajectory '
    : run ? `${plane} The black one starts `
    : plane;
  const curves = continua.map((continuum) => continuumCurves(continuum, setting, states, domain));
  const omitted = [
    anyHidden ? ' Not all equilibria lie within the frame.' : '',
    curves.some(({ length }) => length === 0) ? UNMARKED : '',
  ];
  return {
    svg: drawPhasePlane({ states, ranges, trajectory, equilibria, continua: curves.flat(), ...flow }),
    caption: [contents, ...(run?.caption ?? []), ...omitted.filter(Boolean)],
    warnings: run?.warnings ?? [],
  };
}

/** For three states or more. Of more, the first three are shown unless `columns` names others. */
function spaceCurveFigure(model: Model, setting: Setting, options: FigureOptions = {}): Figure {
  const states = namesToDraw(model, setting, options).slice(0, 3);
  if (states.length < 3) throw new InputError(`a figure in three dimensions needs three states, not ${states.length}`);
  const run = solve(model, setting, options, states);
  const { equilibria, continua } = marked(model, setting, options, states);
  const space = formula({ kind: 'tuple', items: states.map(symbol) });
  return {
    svg: drawSpaceCurve({ series: run.series as [Series, Series, Series], equilibria }),
    caption: [
      ...(model.states.length > 3 ? ['The projection onto ', space, ' of the trajectory '] : ['The trajectory ']),
      ...run.caption,
      ...(continua.length > 0 ? [UNMARKED] : []),
    ],
    warnings: run.warnings,
  };
}

/** The picture of the state space that suits the number of states. One state has only its time series. */
export function portraitFigure(model: Model, setting: Setting, options: FigureOptions = {}): Figure {
  return ([timeSeriesFigure, timeSeriesFigure, phasePlaneFigure][model.states.length] ?? spaceCurveFigure)(
    model,
    setting,
    options,
  );
}
