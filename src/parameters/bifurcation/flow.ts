import { ZERO, symbol } from '../../expression/build.js';
import { chainRule } from '../../expression/derivative.js';
import { type Expression, folding } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import type { Vector } from '../../numerics/linear.js';
import { magnitudes } from '../../numerics/magnitudes.js';
import { compileExpressions, compileJacobian } from '../../numerics/program/compile.js';
import type { Routine } from '../../numerics/program/javascript.js';

/** The rates and their exact derivatives in floating point. A place is a vector of the states, and then the varied parameter. */
export class Flow {
  readonly size: number;
  /** By state. */
  readonly anySign: readonly boolean[];
  private readonly inputs: readonly string[];
  private readonly values: Routine;
  private readonly sizes: Routine;
  private readonly slopes: Routine;
  private readonly forms: Routine[] = [];

  /** The model's first parameter varies, and `constants` are the values of the others. */
  constructor(
    readonly model: Model,
    readonly constants: Vector,
  ) {
    this.size = model.states.length;
    this.anySign = model.states.map((state) => model.real.has(state));
    this.inputs = [...model.states, model.parameters[0]];
    this.values = this.compile(model.equations);
    this.sizes = this.compile(model.equations.map(magnitudes()));
    this.slopes = this.compile(model.equations, this.inputs, compileJacobian);
  }

  rates(place: Vector): number[] {
    return this.run(this.values, place);
  }

  /** Whether the rates of these states vanish, up to rounding. */
  rests(place: Vector, rows: readonly number[]): boolean {
    const [rates, sizes] = [this.rates(place), this.run(this.sizes, place)];
    return rows.every((i) => rates[i] === 0 || Math.abs(rates[i]) <= 1e-9 * sizes[i]);
  }

  /** With a last column for the parameter. */
  jacobian(place: Vector): number[][] {
    const [entries, width] = [this.run(this.slopes, place), this.size + 1];
    return this.anySign.map((_, i) => {
      const row = entries.slice(i * width, (i + 1) * width);
      // The derivative of x^n by n is 0 at x = 0, although its formula has log(x) in it.
      if (Number.isNaN(row[this.size])) row[this.size] = 0;
      return row;
    });
  }

  /** The derivative of the rates along each of these directions in turn. A direction may leave the parameter out. */
  along(place: Vector, ...directions: Vector[]): number[] {
    const form = (this.forms[directions.length] ??= this.compileForm(directions.length));
    return this.run(form, [...place, ...directions.flatMap((direction) => this.inputs.map((_, j) => direction[j] ?? 0))]);
  }

  private compileForm(order: number): Routine {
    const names = Array.from({ length: order }, (_, k) => this.inputs.map((name) => `${name}'${k}`));
    const differentiated = names.reduce((expressions, direction) => {
      const slopeOf = (name: string): Expression =>
        this.inputs.includes(name) ? symbol(direction[this.inputs.indexOf(name)]) : ZERO;
      return expressions.map(
        folding<Expression>((node, slopes) => (node.kind === 'symbol' ? slopeOf(node.name) : chainRule(node, slopes))),
      );
    }, this.model.equations);
    return this.compile(differentiated, [...this.inputs, ...names.flat()]);
  }

  private compile(expressions: readonly Expression[], inputs = this.inputs, compiler = compileExpressions): Routine {
    const routine = compiler(expressions, { inputs, parameters: this.model.parameters.slice(1) });
    routine.setParameters(this.constants);
    return routine;
  }

  private run(routine: Routine, inputs: Vector): number[] {
    const out: number[] = [];
    routine.evaluate(inputs, out);
    return out;
  }
}

/** A place where the Jacobian may have an eigenvalue 0, or a pair of eigenvalues whose sum is 0. */
export interface Candidate {
  readonly test: 'zero' | 'pair';
  readonly place: Vector;
  /** Whether it stands for a whole continuum at one value of the parameter. */
  readonly isContinuum?: boolean;
}
