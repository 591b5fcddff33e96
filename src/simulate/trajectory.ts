import { signatureOf } from '../compile/signature.js';
import { symbol } from '../expression/build.js';
import type { Model, Setting } from '../model/model.js';
import { findName, requireValues } from '../model/setting.js';
import { compileExpressions } from '../numerics/program/compile.js';
import { InputError, LimitError, type Warning } from '../support/errors.js';
import { listNames, suggestName } from '../support/nearest.js';
import { WORK } from '../support/tuning.js';
import { Doubts, type RunEnd } from './doubts.js';
import { Integrator } from './integrator.js';
import type { Method, SolverOptions } from './options.js';
import type { RunOutcome } from './outcome.js';
import { steadied } from './steady.js';
import { evenTimes, intervalCount, outputInterval } from './times.js';
import { Walls } from './walls.js';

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
/** It lands on this share of the end time, and shortens its first step likewise. */
const PILOT_STOP = 0.0618;
/** The rates are tested for cancellation at about so many rows. */
const ROUNDING_TESTS = 64;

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
  private readonly states: readonly string[];
  private readonly walls: Walls;
  private readonly doubts: Doubts;
  private pilot: RunEnd | undefined;
  private onRounding: string | undefined;
  private readonly withoutValue = new Set<string>();
  /** Each state's extremes in the rows so far. */
  private readonly least: Float64Array;
  private readonly greatest: Float64Array;

  constructor(model: Model, setting: Setting, options: TrajectoryOptions = {}) {
    requireValues(model, setting, { initial: true, until: !options.times });
    const { parameters, initial } = vectorsOf(model, setting);
    const until = options.times ? (options.times.at(-1) ?? 0) : (setting.until as number);
    const names = columnsOf(model, setting, options.columns);
    this.columns = [names.includes('t') ? model.time : 't', ...names];
    this.walls = new Walls(model, options.method);
    this.integrator = new Integrator(this.walls.model, options);
    this.doubts = new Doubts(model, this.integrator);
    if (options.times) checkTimes(options.times);
    const every = options.times ? NaN : outputInterval(model, options, until);
    this.times = options.times ?? evenTimes(every, until);
    this.rowCount = options.times?.length ?? intervalCount(every, until) + 1;

    const recorded = compileExpressions(names.map(symbol), {
      ...signatureOf(steadied(model)),
      parameters: [...setting.parameters.keys()],
    });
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
    [this.least, this.greatest] = [Float64Array.from(initial), Float64Array.from(initial)];
    this.integrator.start(parameters, this.walls.extend(parameters, initial), until);
    this.notes = setting.warnings;
    this.states = model.states;
  }

  /** May be drawn once. */
  *rows(): Generator<number[]> {
    const { integrator, least, greatest } = this;
    const y = new Float64Array(integrator.system.size);
    const stride = Math.ceil(this.rowCount / ROUNDING_TESTS);
    let count = 0;
    this.runAhead();
    // Each row waits for the next, since a row at the very time of a blow-up is a number where there is none.
    let waiting: number[] | undefined;
    for (const time of this.times) {
      if (!integrator.reach(time)) break;
      if (waiting) yield waiting;
      this.walls.confine(integrator.initial, integrator.stateAt(time, y));
      waiting = this.record(time, y);
      if (count++ % stride === 0) this.onRounding ??= this.doubts.onRounding(time, y);
      for (let i = 0; i < least.length; i++) {
        least[i] = Math.min(least[i], y[i]);
        greatest[i] = Math.max(greatest[i], y[i]);
      }
    }
    if (waiting && !this.isAtBlowUp(waiting[0])) yield waiting;
  }

  get failure(): RunOutcome | undefined {
    return this.integrator.failure;
  }

  /** All but the rows, once those have been drawn. */
  get summary(): Omit<Trajectory, 'columns' | 'rows'> {
    const { failure, follower, track, solver, stiffFrom } = this.integrator;
    const warnings = [...this.notes];
    if (this.withoutValue.size > 0)
      warnings.push({ message: `some rows have no finite value for ${listNames([...this.withoutValue])}` });
    const { doubts, least, greatest } = this;
    const size = (i: number): number => Math.max(-least[i], greatest[i]);
    const tiny = follower ? [] : this.states.filter((_, i) => size(i) > 0 && size(i) < 1e3 * solver.atol);
    const onTiny = `atol = ${solver.atol} leaves few correct digits in the tiny values of ${listNames(tiny)}; give a smaller --atol`;
    const messages = [
      this.onRounding ?? doubts.onSmallStates() ?? doubts.onRounding(track.t, track.y),
      solver.method === 'rk4' ? doubts.onFixedStep(least, greatest) : tiny.length > 0 && onTiny,
      doubts.onRest(),
    ];
    if (this.pilot && !messages.some(Boolean)) messages.push(doubts.onRepeating(this.pilot, size));
    for (const message of messages) if (message) warnings.push({ message });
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

  /**
   * A run can begin to follow its small states at any time, but the rows before that would show their noise. So that is
   * found out by a run ahead. It takes other steps, and so also shows whether the end depends on them.
   */
  private runAhead(): void {
    const { integrator } = this;
    const { track, system, solver } = integrator;
    if (solver.method === 'rk4') return;
    const stops = [PILOT_STOP * track.until, track.until];
    const isAffordable = (): boolean => track.steps * system.size < WORK.simulation.pilot;
    track.h *= PILOT_STOP;
    for (const stop of stops) while (isAffordable() && integrator.step(stop));
    if (isAffordable())
      this.pilot = { time: track.t, y: [...track.y.subarray(0, this.states.length)], kind: integrator.failure?.kind };
    integrator.rewind(integrator.follower !== undefined);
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
