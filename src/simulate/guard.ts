import { statesUnderRoots } from '../compile/roots.js';
import { signatureOf } from '../compile/signature.js';
import type { Model } from '../model/model.js';
import { compileExpressions } from '../numerics/program/compile.js';
import type { Routine } from '../numerics/program/javascript.js';
import type { Evaluator, Numbers } from '../numerics/program/program.js';
import type { CompiledSystem } from './system.js';
import { allFinite } from './track.js';

/**
 * A right-hand side for a run that has met a NaN. It differs from the model's only where that has no value: a state
 * under a root that has overshot zero counts as zero, and a branch that is held beyond its domain is let go.
 */
export class Guard {
  /** The states under roots, for the present parameters. */
  fragile: readonly number[] = [];
  private readonly findFragile: (parameters: Numbers) => number[];
  private readonly exact: Routine;
  private readonly floored: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    model: Model,
    private readonly system: CompiledSystem,
  ) {
    this.findFragile = statesUnderRoots(model);
    this.exact = compileExpressions(model.equations, signatureOf(model));
    this.floored = new Float64Array(system.size);
    this.scratch = new Float64Array(system.size);
  }

  setParameters(parameters: Numbers): void {
    this.fragile = this.findFragile(parameters);
    this.exact.setParameters(parameters);
  }

  readonly evaluate: Evaluator = (y, out, time) => {
    const { scratch, floored } = this;
    this.system.rhs.evaluate(y, scratch, time);
    if (!allFinite(scratch)) this.exact.evaluate(y, scratch, time);
    if (!allFinite(scratch)) {
      floored.set(y);
      this.floor(floored);
      this.system.rhs.evaluate(floored, scratch, time);
    }
    for (let i = 0; i < scratch.length; i++) out[i] = scratch[i];
  };

  hasOvershot(time: number, y: Numbers): boolean {
    if (!this.fragile.some((i) => y[i] < 0)) return false;
    this.exact.evaluate(y, this.scratch, time);
    return !allFinite(this.scratch);
  }

  /** Raises to zero the fragile states that are below it, and says which they were. */
  floor(y: Float64Array): number[] {
    const below = this.fragile.filter((i) => y[i] < 0);
    for (const i of below) y[i] = 0;
    return below;
  }
}
