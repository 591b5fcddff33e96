import { signatureOf } from '../compile/signature.js';
import type { Model } from '../model/model.js';
import { compileExpressions } from '../numerics/program/compile.js';
import { Routine } from '../numerics/program/javascript.js';
import type { Evaluator, Numbers } from '../numerics/program/program.js';
import { sparseJacobian } from '../numerics/program/sparse-jacobian.js';
import type { Jump } from './jumps.js';
import type { CompiledSystem } from './system.js';

/** Two jumps lie on one surface if they ask for the same mixture of its two sides, within this. */
const SAME_MIXTURE = 1e-6;

/**
 * The values at which a run holds the model's jumps. Where the equations on both sides of a threshold lead back to it,
 * the solution slides along it, with the mixture of the two that keeps it there (Filippov).
 */
export class Switches {
  /** The jumps that the solution is sliding on. */
  sliding: number[] = [];
  /** The jump that changed last. */
  latest: Jump;
  readonly followStates: boolean;
  private readonly values: Float64Array;
  private readonly held: Float64Array;
  private readonly actual: Float64Array;
  private readonly calls: Routine;
  /** The right-hand side beyond the threshold; the system holds the one before it. */
  private readonly beyond: Routine;
  private readonly normals: Routine;
  private readonly normalEntries: { column: number; index: number }[][];
  private readonly normal: Float64Array;
  private readonly sides: Float64Array[];

  constructor(
    model: Model,
    private readonly jumps: readonly Jump[],
    private readonly system: CompiledSystem,
  ) {
    const signature = signatureOf(model);
    this.latest = jumps[0];
    this.followStates = jumps.some((jump) => jump.withStates);
    this.values = new Float64Array(model.parameters.length + jumps.length);
    this.held = this.values.subarray(model.parameters.length);
    this.actual = new Float64Array(jumps.length);
    this.calls = compileExpressions(
      jumps.map((jump) => jump.call),
      signature,
    );
    this.beyond = new Routine(system.rhs.program, system.rhs.outputs);
    const { entries, definitions } = sparseJacobian(
      jumps.map((jump) => jump.surface),
      [...model.states, model.time],
      model.definitions,
    );
    this.normals = compileExpressions(
      entries.map(({ value }) => value),
      { ...signature, definitions: [...model.definitions, ...definitions] },
    );
    this.normalEntries = jumps.map(() => []);
    entries.forEach(({ row, column }, index) => this.normalEntries[row].push({ column, index }));
    this.normal = new Float64Array(entries.length);
    this.sides = [new Float64Array(system.size), new Float64Array(system.size)];
  }

  setParameters(parameters: Numbers): void {
    this.values.set(parameters);
    this.calls.setParameters(parameters);
    this.normals.setParameters(parameters);
  }

  /** Whether the held values no longer describe this point. */
  areStale(time: number, y: Numbers): boolean {
    return (
      this.changedAt(time, y).some((jump) => !this.sliding.includes(jump)) || (this.sliding.length > 0 && !this.attracts(time, y))
    );
  }

  /** Holds the values of this point. `crossing` says that the solution has just met a threshold in the states. */
  update(time: number, y: Numbers, crossing: boolean): void {
    const changed = this.changedAt(time, y);
    const before = changed.map((jump) => this.held[jump]);
    const maySlide = crossing && changed.length > 0 && this.sliding.length === 0;
    this.latest = this.jumps[changed[0]] ?? this.latest;
    this.held.set(this.actual);
    if (maySlide) {
      this.beyond.setParameters(this.values);
      changed.forEach((jump, i) => (this.held[jump] = before[i]));
      this.system.setParameters(this.values);
      this.sliding = changed;
      if (this.attracts(time, y)) return;
      this.held.set(this.actual);
    }
    this.sliding = [];
    this.system.setParameters(this.values);
  }

  readonly slide: Evaluator = (y, out, time = 0) => {
    const [near, far] = this.sides;
    this.evaluateSides(time, y);
    const share = this.shareBeyond(this.sliding[0]);
    for (let i = 0; i < near.length; i++) out[i] = near[i] + share * (far[i] - near[i]);
  };

  private changedAt(time: number, y: Numbers): number[] {
    this.calls.evaluate(y, this.actual, time);
    const changed: number[] = [];
    this.jumps.forEach((jump, i) => jump.withStates && !Object.is(this.actual[i] + 0, this.held[i] + 0) && changed.push(i));
    return changed;
  }

  private evaluateSides(time: number, y: Numbers): void {
    this.system.rhs.evaluate(y, this.sides[0], time);
    this.beyond.evaluate(y, this.sides[1], time);
    this.normals.evaluate(y, this.normal, time);
  }

  /** The share of the far side in the mixture that stays on a jump's surface; NaN where neither side moves off it. */
  private shareBeyond(jump: number): number {
    const [near, far] = this.sides.map((rate) =>
      this.normalEntries[jump].reduce((speed, { column, index }) => speed + this.normal[index] * (rate[column] ?? 1), 0),
    );
    return near / (near - far);
  }

  private attracts(time: number, y: Numbers): boolean {
    this.evaluateSides(time, y);
    const [share, ...others] = this.sliding.map((jump) => this.shareBeyond(jump));
    return share > 0 && share < 1 && !others.some((other) => Math.abs(other - share) > SAME_MIXTURE);
  }
}
