import { NEGLIGIBLE } from '../../equilibria/numeric/floating-signs.js';
import { symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import { type Field, compileField } from '../../numerics/field.js';
import type { Vector } from '../../numerics/linear.js';
import { magnitudes } from '../../numerics/magnitudes.js';
import { compileExpressions } from '../../numerics/program/compile.js';
import type { Routine } from '../../numerics/program/javascript.js';
import type { Evaluator } from '../../numerics/program/program.js';
import { breaksOf } from '../../stability/linearisation.js';
import { RoughPlace, differentiatorAlong } from './rough-place.js';

/** The rates and their exact derivatives in floating point. A place is a vector of the states, and then the varied parameter. */
export class Flow {
  readonly size: number;
  /** By state. */
  readonly anySign: readonly boolean[];
  private readonly inputs: readonly string[];
  private readonly field: Field;
  private readonly forms: Evaluator[] = [];
  private readonly routines: Routine[] = [];
  /** What vanishes at the kinks and jumps, and the sizes of what cancels in it. */
  private readonly breaks?: readonly [Evaluator, Evaluator];

  /** The model's first parameter varies, and `constants` are the values of the others. */
  constructor(
    readonly model: Model,
    public constants: Vector,
  ) {
    this.size = model.states.length;
    this.anySign = model.states.map((state) => model.real.has(state));
    this.inputs = [...model.states, model.parameters[0]];
    this.field = compileField(model.equations, this.inputs, model.parameters.slice(1));
    this.field.setParameters(constants);
    const gaps = breaksOf(model.equations);
    if (gaps.length > 0) this.breaks = [this.compile(gaps), this.compile(gaps.map(magnitudes()))];
  }

  /** The result of a step for which the other parameters have these values. */
  withConstants<T>(constants: Vector, step: () => T): T {
    const given = this.constants;
    this.setConstants(constants);
    try {
      return step();
    } finally {
      this.setConstants(given);
    }
  }

  /** For each kink or jump, what vanishes on it. */
  gaps(place: Vector): number[] {
    return this.breaks ? this.run(this.breaks[0], place) : [];
  }

  /** The signs of those, with 0 for what is lost in rounding. */
  sides(place: Vector): number[] {
    const sizes = this.breaks ? this.run(this.breaks[1], place) : [];
    return this.gaps(place).map((gap, k) => (Math.abs(gap) > NEGLIGIBLE * sizes[k] ? Math.sign(gap) : 0));
  }

  rates(place: Vector): number[] {
    return this.run(this.field.residuals, place).slice(0, this.size);
  }

  /** Whether the rates of these states vanish, up to rounding. */
  rests(place: Vector, rows: readonly number[]): boolean {
    const values = this.run(this.field.residuals, place);
    return rows.every((i) => values[i] === 0 || Math.abs(values[i]) <= 1e-9 * values[this.size + i]);
  }

  /** With a last column for the parameter. Where a rate has no derivative, its row is only a guide for following a curve. */
  jacobian(place: Vector): number[][] {
    return this.linearise(place).rows;
  }

  /** The same, but undefined unless every rate has a derivative. */
  trueJacobian(place: Vector): number[][] | undefined {
    const { rows, exists } = this.linearise(place);
    return exists ? rows : undefined;
  }

  /** The derivative of each rate along these directions in turn, or NaN. A direction may leave the parameter out. */
  along(place: Vector, ...directions: Vector[]): number[] {
    const form = (this.forms[directions.length] ??= this.compileForm(directions.length));
    const values = this.run(form, [...place, ...directions.flatMap((direction) => this.inputs.map((_, j) => direction[j] ?? 0))]);
    const isOnBreak = this.isOnBreak(place);
    return values.map((value, i) => (!isOnBreak && Number.isFinite(value) ? value : this.roughPlace(place).along(i, directions)));
  }

  private linearise(place: Vector): { rows: number[][]; exists: boolean } {
    const [entries, width, isOnBreak] = [this.run(this.field.jacobian, place), this.size + 1, this.isOnBreak(place)];
    let exists = true;
    const rows = this.anySign.map((_, i) => {
      const row = entries.slice(i * width, (i + 1) * width);
      const gradient = !isOnBreak && row.every(Number.isFinite) ? row : this.roughPlace(place).gradient(i);
      exists &&= gradient !== undefined;
      // The derivative of x^n by n is 0 at x = 0, although its formula has log(x) in it.
      return gradient ?? row.with(this.size, row[this.size] || 0);
    });
    return { rows, exists };
  }

  private isOnBreak(place: Vector): boolean {
    return this.sides(place).includes(0);
  }

  private setConstants(constants: Vector): void {
    this.constants = constants;
    for (const routine of [this.field, ...this.routines]) routine.setParameters(constants);
  }

  private roughPlace(place: Vector): RoughPlace {
    return new RoughPlace(this.model, [...place, ...this.constants]);
  }

  private compileForm(order: number): Evaluator {
    const names = Array.from({ length: order }, (_, k) => this.inputs.map((name) => `${name}'${k}`));
    const differentiated = names.reduce(
      (expressions, direction) => expressions.map(differentiatorAlong(this.inputs, direction.map(symbol))),
      this.model.equations,
    );
    return this.compile(differentiated, [...this.inputs, ...names.flat()]);
  }

  private compile(expressions: readonly Expression[], inputs = this.inputs): Evaluator {
    const routine = compileExpressions(expressions, { inputs, parameters: this.model.parameters.slice(1) });
    routine.setParameters(this.constants);
    this.routines.push(routine);
    return routine.evaluate;
  }

  private run(evaluate: Evaluator, inputs: Vector): number[] {
    const out: number[] = [];
    evaluate(inputs, out);
    return out;
  }
}

/** What may vanish: an eigenvalue, or the sum of two. */
export type CriticalTest = 'zero' | 'pair';

/** A place where a test vanishes, where the determinant only touches 0, or where eigenvalues jump across the axis. */
export interface Candidate {
  readonly test: CriticalTest | 'touch' | 'jump';
  readonly place: Vector;
  /** Whether it stands for a whole continuum at one value of the parameter. */
  readonly isContinuum?: boolean;
  /** Whether exact arithmetic found it. */
  readonly isExact?: boolean;
}
