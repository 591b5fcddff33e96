import { signatureOf } from '../compile/signature.js';
import { symbol } from '../expression/build.js';
import type { Model, Setting } from '../model/model.js';
import { findName, requireValues } from '../model/setting.js';
import { compileExpressions } from '../numerics/program/compile.js';
import { InputError, LimitError, type Warning } from '../support/errors.js';
import { listNames, suggestName } from '../support/nearest.js';
import { Integrator } from './integrator.js';
import type { Method, SolverOptions } from './options.js';
import type { RunOutcome } from './outcome.js';
import { restsUnstably } from './rest.js';
import { evenTimes, intervalCount, outputInterval } from './times.js';

/** How to integrate, and what to record. */
export interface TrajectoryOptions extends SolverOptions {
  /** The time between two rows. */
  readonly every?: number;
  /** The times of the rows, in increasing order, instead of `every`. The run ends at the last. */
  readonly times?: readonly number[];
  /** States, definitions and parameters to record. The default is the states. */
  readonly columns?: readonly string[];
}

/** A solution as a table. A run that fails keeps its rows so far, and `outcome` says why it ended. */
export interface Trajectory {
  /** `t`, and then the recorded names. */
  readonly columns: string[];
  readonly rows: number[][];
  readonly outcome: RunOutcome;
  /** The method in use at the end: what `auto` chose. */
  readonly method: Exclude<Method, 'auto'>;
  readonly steps: number;
  readonly warnings: Warning[];
}

interface Vectors {
  readonly parameters: number[];
  readonly initial: number[];
}

const MOST_CELLS_IN_MEMORY = 2e7;
/** The time of a blow-up is only known to about this many tolerances. */
const BLOW_UP_UNCERTAINTY = 100;
/** The adaptive run that checks a fixed step: its allowance of steps, and the share of a state's size that is worth a warning. */
const SECOND_OPINION = { maxSteps: 100_000, difference: 1e-3 };

/** The values of a setting in the order of the model's names. Throws if one is missing. */
export function vectorsOf(model: Model, setting: Setting): Vectors {
  requireValues(model, setting, { initial: true });
  return {
    parameters: model.parameters.map((name) => setting.parameters.get(name)?.number as number),
    initial: model.states.map((name) => setting.initial.get(name)?.number as number),
  };
}

/** The model's own names for the columns after time. */
export function columnsOf(model: Model, setting: Setting, typed: readonly string[] | undefined): string[] {
  const defined = model.definitions.map(({ name }) => name);
  if (!typed) return model.states.length > 0 ? [...model.states] : defined;
  const known = [...new Set([...model.states, ...defined, ...setting.parameters.keys()])];
  return typed.flatMap((text) => {
    const name = findName(text, known);
    if (name !== undefined) return [name];
    if (findName(text, [model.time, 't'])) return [];
    throw new InputError(`the model has no state, definition or parameter ${text}`, { cure: suggestName(text, known, 'names') });
  });
}

function checkTimes(times: readonly number[]): void {
  const wrong = times.findIndex((time, i) => !(time >= (times[i - 1] ?? 0) && time < Infinity));
  if (wrong >= 0) throw new InputError(`the times must be finite and increase from 0, but ${times[wrong]} does not`);
}

/** One run, whose rows are made as they are drawn, so that any number of them needs no memory. */
export class Simulation {
  readonly columns: string[];
  readonly rowCount: number;
  private readonly integrator: Integrator;
  private readonly times: Iterable<number>;
  private readonly record: (time: number, y: Float64Array) => number[];
  private readonly notes: readonly Warning[];
  private readonly vectors: Vectors;
  private readonly withoutValue = new Set<string>();
  /** Each state's greatest magnitude in the rows so far. */
  private readonly sizes: Float64Array;

  constructor(model: Model, setting: Setting, options: TrajectoryOptions = {}) {
    requireValues(model, setting, { initial: true, until: !options.times });
    const { parameters, initial } = vectorsOf(model, setting);
    const until = options.times ? (options.times.at(-1) ?? 0) : (setting.until as number);
    const names = columnsOf(model, setting, options.columns);
    this.columns = [names.includes('t') ? model.time : 't', ...names];
    this.integrator = new Integrator(model, options);
    if (options.times) checkTimes(options.times);
    const every = options.times ? NaN : outputInterval(model, options, until);
    this.times = options.times ?? evenTimes(every, until);
    this.rowCount = options.times?.length ?? intervalCount(every, until) + 1;

    const recorded = compileExpressions(names.map(symbol), { ...signatureOf(model), parameters: [...setting.parameters.keys()] });
    recorded.setParameters([...setting.parameters.values()].map((value) => value.number));
    const cells = new Float64Array(names.length);
    this.record = (time, y) => {
      recorded.evaluate(y, cells, time);
      const row = [time];
      for (let i = 0; i < cells.length; i++) {
        row.push(cells[i]);
        if (!Number.isFinite(cells[i])) this.withoutValue.add(names[i]);
      }
      return row;
    };
    this.sizes = new Float64Array(initial.length);
    this.integrator.start(parameters, initial, until);
    this.notes = setting.warnings;
    this.vectors = { parameters, initial };
  }

  /** May be drawn once. */
  *rows(): Generator<number[]> {
    const { integrator } = this;
    const y = new Float64Array(integrator.system.size);
    // Each row waits for the next, since a row at the very time of a blow-up is a number where there is none.
    let waiting: number[] | undefined;
    for (const time of this.times) {
      if (!integrator.reach(time)) break;
      if (waiting) yield waiting;
      waiting = this.record(time, integrator.stateAt(time, y));
      for (let i = 0; i < y.length; i++) this.sizes[i] = Math.max(this.sizes[i], Math.abs(y[i]));
    }
    if (waiting && !this.isAtBlowUp(waiting[0])) yield waiting;
  }

  get failure(): RunOutcome | undefined {
    return this.integrator.failure;
  }

  /** All but the rows, once those have been drawn. */
  get summary(): Omit<Trajectory, 'columns' | 'rows'> {
    const { failure, model, track, solver, stiffFrom } = this.integrator;
    const warnings = [...this.notes];
    if (this.withoutValue.size > 0)
      warnings.push({ message: `some rows have no finite value for ${listNames([...this.withoutValue])}` });
    const tiny = model.states.filter((_, i) => this.sizes[i] > 0 && this.sizes[i] < 1e3 * solver.atol);
    if (solver.method === 'rk4') warnings.push(...this.doubtsOnFixedStep());
    else if (tiny.length > 0) {
      warnings.push({
        message: `atol = ${solver.atol} leaves few correct digits in the tiny values of ${listNames(tiny)}; give a smaller --atol`,
      });
    }
    const { parameters, initial } = this.vectors;
    if (!failure && solver.method !== 'rk4' && restsUnstably(model, parameters, initial, track)) {
      warnings.push({
        message:
          'the run ends at rest on an unstable equilibrium. The true solution may leave it, since long steps damp an ' +
          'oscillation that is smaller than the tolerance; compare with a run with a short --step',
      });
    }
    return {
      outcome: failure ?? { kind: 'finished', time: track.t },
      method:
        solver.method !== 'auto' ? solver.method
        : stiffFrom === undefined ? 'dopri5'
        : 'rosenbrock',
      steps: track.steps,
      warnings,
    };
  }

  /** RK4 has no measure of its own error, so its end state is held against an adaptive run. */
  private doubtsOnFixedStep(): Warning[] {
    const { model, track, failure } = this.integrator;
    if (failure || track.t < track.until) return [];
    const adaptive = new Integrator(model, { maxSteps: SECOND_OPINION.maxSteps });
    adaptive.start(this.vectors.parameters, this.vectors.initial, track.until);
    if (!adaptive.reach(track.until)) {
      const { kind, message } = adaptive.failure as RunOutcome;
      return kind === 'blow-up' || kind === 'undefined' ? [{ message: `rk4 has stepped over the point where ${message}` }] : [];
    }
    const exact = adaptive.track.y;
    const off = track.y.findIndex((value, i) => Math.abs(value - exact[i]) > SECOND_OPINION.difference * this.sizes[i] + 1e-9);
    if (off < 0) return [];
    const [got, better] = [track.y[off], exact[off]].map((value) => Number(value.toPrecision(5)));
    const cause = 'the step is too long for this model, or the solution is chaotic';
    return [{ message: `rk4 ends with ${model.states[off]} = ${got}, but --method auto with ${better}: ${cause}` }];
  }

  private isAtBlowUp(time: number): boolean {
    const { failure, solver } = this.integrator;
    if (failure?.kind !== 'blow-up' || time === 0) return false;
    return time >= failure.time * (1 - Math.min(BLOW_UP_UNCERTAINTY * solver.rtol, 0.01));
  }
}

/** Solves a model for a setting. It throws for bad input only: look at `outcome` to see whether the run finished. */
export function trajectory(model: Model, setting: Setting, options: TrajectoryOptions = {}): Trajectory {
  const simulation = new Simulation(model, setting, options);
  if (simulation.rowCount * simulation.columns.length > MOST_CELLS_IN_MEMORY) {
    throw new LimitError(
      `${simulation.rowCount} rows are too many to hold in memory`,
      'Choose a larger --every, or stream them as CSV.',
    );
  }
  return { columns: simulation.columns, rows: [...simulation.rows()], ...simulation.summary };
}
