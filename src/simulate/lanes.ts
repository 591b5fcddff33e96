import { Assembler, type MemoryCell } from '../compile/wasm.js';
import type { Batch, BatchResult } from './batch.js';
import { firstStep } from './control.js';
import type { Integrator } from './integrator.js';
import { type LaneCells, dopri5Lanes, rk4Lanes } from './lane-steppers.js';
import { fixedStep } from './options.js';
import { allFinite } from './track.js';

/** Two vectors are interleaved up to these sizes of a model, in operations. More than that only spills registers. */
const LARGEST_INTERLEAVED = { fixed: 1000, adaptive: 60 };
const LARGEST_MODEL = 4000;
const OPERATIONS_PER_STATE = 10;
/** A mask that is set. */
const EVERY_BIT = -1n;

/** The WebAssembly path of an ensemble: several runs side by side, two to a vector. */
export class Lanes {
  private readonly width: number;
  private readonly cells: LaneCells;
  private readonly memory: Float64Array;
  private readonly masks: BigInt64Array;
  private readonly toTail: (() => void) | undefined;
  private readonly toEnd: (() => void) | undefined;
  private readonly fixedStep: number | undefined;
  /** By lane: whether the barriers have refused a step. */
  private readonly refused: boolean[] = [];

  /** Undefined where WebAssembly SIMD is missing or does not cover the job. */
  static for(integrator: Integrator, tailStart: number, until: number): Lanes | undefined {
    const { solver, system, isPlain } = integrator;
    const size = system.rhs.body.length + OPERATIONS_PER_STATE * system.size;
    const covered = isPlain && size > 0 && size <= LARGEST_MODEL && ['rk4', 'dopri5', 'auto'].includes(solver.method);
    if (typeof WebAssembly === 'undefined' || !covered) return undefined;
    const groups = size <= LARGEST_INTERLEAVED[solver.method === 'rk4' ? 'fixed' : 'adaptive'] ? 2 : 1;
    try {
      return new Lanes(integrator, groups, tailStart, until);
    } catch (error) {
      if (error instanceof WebAssembly.CompileError) return undefined;
      throw error;
    }
  }

  private constructor(
    private readonly integrator: Integrator,
    groups: number,
    tailStart: number,
    private readonly until: number,
  ) {
    const {
      solver,
      system: { rhs, size, divisors },
    } = integrator;
    const code = new Assembler(groups);
    const vector = (length: number) => Array.from({ length }, () => code.cell());
    const [t, h, steps, memory, stiffness, trouble, suspect, quiet, cleared, trialTime] = vector(10);
    const [y, rate, least, greatest, constants] = [size, size, size, size, rhs.constants.length].map(vector);
    const [trial, sides, divisorSides] = [size, size, divisors.outputs.length].map(vector);
    const barriers = { suspect, quiet, cleared, trialTime, trial, sides, divisorSides };
    this.cells = { t, h, steps, memory, stiffness, trouble, y, rate, least, greatest, constants, ...barriers };
    const job = { code, cells: this.cells, rhs, divisors: divisors.outputs, solver, until };
    const stepper = solver.method === 'rk4' ? rk4Lanes : dopri5Lanes;
    code.define(() => stepper(job, tailStart, false));
    code.define(() => stepper(job, until, true));
    const { functions, memory: doubles } = code.instantiate();
    this.toTail = tailStart > 0 ? functions[0] : undefined;
    this.toEnd = until > tailStart ? functions[1] : undefined;
    this.memory = doubles;
    this.masks = new BigInt64Array(doubles.buffer);
    this.width = 2 * groups;
    this.fixedStep = solver.method === 'rk4' ? fixedStep(solver, until) : undefined;
  }

  /**
   * Fills in the extremes of these points, and calls `finish` with the integrator at the end of each run. Gives the points
   * that are left: those to be run `alone`, which are stiff or fail, and those that the barriers say need more `care`.
   */
  run(
    batch: Batch,
    points: readonly number[],
    result: BatchResult,
    finish: (point: number) => void,
  ): Record<'alone' | 'care', number[]> {
    const { cells, memory, width, integrator } = this;
    const size = cells.y.length;
    const left = { alone: [] as number[], care: [] as number[] };
    for (let first = 0; first < points.length; first += width) {
      const pointOf = (lane: number): number => points[Math.min(first + lane, points.length - 1)];
      for (let lane = 0; lane < width; lane++) this.load(batch, pointOf(lane), lane);
      do this.toTail?.();
      while (this.review(batch, pointOf));
      memory.copyWithin(cells.least[0].index, cells.y[0].index, cells.y[0].index + size * width);
      memory.copyWithin(cells.greatest[0].index, cells.y[0].index, cells.y[0].index + size * width);
      do this.toEnd?.();
      while (this.review(batch, pointOf));
      for (let lane = 0; lane < width && first + lane < points.length; lane++) {
        const point = pointOf(lane);
        this.enter(batch, point, lane);
        if (memory[cells.trouble.index + lane] !== 0 || integrator.simplices.haveDrifted(integrator.track.y)) {
          left[this.refused[lane] ? 'care' : 'alone'].push(point);
          continue;
        }
        for (let i = 0; i < size; i++) {
          result.least[point * size + i] = memory[cells.least[i].index + lane];
          result.greatest[point * size + i] = memory[cells.greatest[i].index + lane];
        }
        finish(point);
      }
    }
    return left;
  }

  /** Has the barriers judge the steps that wait for them. False if there are none. */
  private review(batch: Batch, pointOf: (lane: number) => number): boolean {
    const { cells, memory, integrator } = this;
    let any = false;
    for (let lane = 0; lane < this.width; lane++) {
      if (memory[cells.suspect.index + lane] === 0) continue;
      any = true;
      memory[cells.suspect.index + lane] = 0;
      this.enter(batch, pointOf(lane), lane);
      this.read(cells.trial, lane, integrator.track.trial);
      integrator.track.trialTime = memory[cells.trialTime.index + lane];
      if (integrator.barriers.review() === 'clear') this.saveBarriers(lane);
      else [this.masks[cells.trouble.index + lane], this.refused[lane]] = [EVERY_BIT, true];
    }
    return any;
  }

  private load(batch: Batch, point: number, lane: number): void {
    const { cells, memory, integrator } = this;
    const { y, rate } = integrator.track;
    this.choose(batch, point);
    integrator.system.rhs.evaluate(y, rate, 0);
    integrator.barriers.start();
    this.write(cells.constants, lane, integrator.system.rhs.constants);
    this.write(cells.y, lane, y);
    this.write(cells.rate, lane, rate);
    this.saveBarriers(lane);
    memory[cells.t.index + lane] = memory[cells.steps.index + lane] = memory[cells.stiffness.index + lane] = 0;
    memory[cells.memory.index + lane] = 1;
    this.refused[lane] = false;
    memory[cells.h.index + lane] = this.fixedStep ?? firstStep(y, rate, this.until, integrator.solver);
    if (allFinite(rate)) memory[cells.trouble.index + lane] = 0;
    else this.masks[cells.trouble.index + lane] = EVERY_BIT;
  }

  private choose({ parameters, initial }: Batch, point: number): void {
    this.integrator.choose(parameters, initial, this.until, point);
  }

  /** Puts the integrator where a lane is. */
  private enter(batch: Batch, point: number, lane: number): void {
    const { cells, memory } = this;
    const { track } = this.integrator;
    this.choose(batch, point);
    this.read(cells.y, lane, track.y);
    this.read(cells.rate, lane, track.rate);
    this.read(cells.sides, lane, track.sides);
    this.read(cells.divisorSides, lane, track.divisorSides);
    track.t = memory[cells.t.index + lane];
    track.quiet = memory[cells.quiet.index + lane];
    track.cleared = memory[cells.cleared.index + lane];
  }

  private saveBarriers(lane: number): void {
    const { cells, memory } = this;
    const { track } = this.integrator;
    this.write(cells.sides, lane, track.sides);
    this.write(cells.divisorSides, lane, track.divisorSides);
    memory[cells.quiet.index + lane] = track.quiet;
    memory[cells.cleared.index + lane] = track.cleared;
  }

  // A vector's cells are neighbours.
  private read(from: readonly MemoryCell[], lane: number, to: Float64Array): void {
    const { memory, width } = this;
    for (let i = 0, at = (from[0]?.index ?? 0) + lane; i < to.length; i++, at += width) to[i] = memory[at];
  }

  private write(to: readonly MemoryCell[], lane: number, from: Float64Array): void {
    const { memory, width } = this;
    for (let i = 0, at = (to[0]?.index ?? 0) + lane; i < from.length; i++, at += width) memory[at] = from[i];
  }
}
