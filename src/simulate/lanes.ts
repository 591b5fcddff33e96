import { Assembler } from '../compile/wasm.js';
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

/** The WebAssembly path of an ensemble: several runs side by side, two to a vector. */
export class Lanes {
  private readonly width: number;
  private readonly cells: LaneCells;
  private readonly memory: Float64Array;
  private readonly masks: BigInt64Array;
  private readonly toTail: (() => void) | undefined;
  private readonly toEnd: (() => void) | undefined;
  private readonly parameters: Float64Array;
  private readonly y: Float64Array;
  private readonly rate: Float64Array;
  private readonly fixedStep: number | undefined;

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
      model,
      system: { rhs, size },
    } = integrator;
    const code = new Assembler(groups);
    const vector = (length: number) => Array.from({ length }, () => code.cell());
    const [t, h, steps, memory, stiffness, trouble] = vector(6);
    const [y, rate, least, greatest, constants] = [size, size, size, size, rhs.constants.length].map(vector);
    this.cells = { t, h, steps, memory, stiffness, trouble, y, rate, least, greatest, constants };
    const job = { code, cells: this.cells, rhs, solver, until };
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
    [this.parameters, this.y, this.rate] = [model.parameters.length, size, size].map((length) => new Float64Array(length));
  }

  /** Fills in the results, and gives the points that have to be run alone: stiff ones, and those that fail. */
  run(batch: Batch, result: BatchResult): number[] {
    const { cells, memory, width } = this;
    const size = cells.y.length;
    const left: number[] = [];
    for (let first = 0; first < batch.count; first += width) {
      for (let lane = 0; lane < width; lane++) this.load(batch, Math.min(first + lane, batch.count - 1), lane);
      this.toTail?.();
      memory.copyWithin(cells.least[0].index, cells.y[0].index, cells.y[0].index + size * width);
      memory.copyWithin(cells.greatest[0].index, cells.y[0].index, cells.y[0].index + size * width);
      this.toEnd?.();
      for (let lane = 0, point = first; lane < width && point < batch.count; lane++, point++) {
        if (memory[cells.trouble.index + lane] !== 0) left.push(point);
        for (let i = 0; i < size; i++) {
          result.final[point * size + i] = memory[cells.y[i].index + lane];
          result.least[point * size + i] = memory[cells.least[i].index + lane];
          result.greatest[point * size + i] = memory[cells.greatest[i].index + lane];
        }
      }
    }
    return left;
  }

  private load(batch: Batch, point: number, lane: number): void {
    const { cells, memory, parameters, y, rate } = this;
    const {
      solver,
      system: { rhs },
    } = this.integrator;
    for (let i = 0; i < parameters.length; i++) parameters[i] = batch.parameters[point * parameters.length + i];
    for (let i = 0; i < y.length; i++) y[i] = batch.initial[point * y.length + i];
    rhs.setParameters(parameters);
    rhs.evaluate(y, rate, 0);
    for (let i = 0; i < rhs.constants.length; i++) memory[cells.constants[i].index + lane] = rhs.constants[i];
    for (let i = 0; i < y.length; i++) {
      memory[cells.y[i].index + lane] = y[i];
      memory[cells.rate[i].index + lane] = rate[i];
    }
    memory[cells.t.index + lane] = memory[cells.steps.index + lane] = memory[cells.stiffness.index + lane] = 0;
    memory[cells.memory.index + lane] = 1;
    memory[cells.h.index + lane] = this.fixedStep ?? firstStep(y, rate, this.until, solver);
    // As a mask, every bit is set.
    this.masks[cells.trouble.index + lane] = allFinite(rate) ? 0n : -1n;
  }
}
