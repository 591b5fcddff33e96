// The derivatives of the rates at a place where their compiled formulas fail: on a kink, where they are 0/0, or where they overflow.
import { floatingSigns } from '../../equilibria/numeric/floating-signs.js';
import { ZERO, symbol } from '../../expression/build.js';
import { chainRule, derivative } from '../../expression/derivative.js';
import { evaluate } from '../../expression/evaluate.js';
import { type Expression, folding, withChildren } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import type { Vector } from '../../numerics/linear.js';
import { rescaler } from '../../numerics/saturation.js';
import { type LocalField, linearisationAt } from '../../stability/linearisation.js';
import { type SignOracle, signsOfSign } from '../../stability/smoothness/neighbourhood.js';

/** Relative to the largest, a component of an eigenvector this small is a 0 that iteration has not quite reached. */
const STRAY = 1e-20;
/** A switch between 0 and 1 is off below this. */
const OFF = 1e-30;

/** A function that differentiates along the direction that has these components for these names. */
export const differentiatorAlong = (
  names: readonly string[],
  direction: readonly Expression[],
): ((root: Expression) => Expression) =>
  folding<Expression>((node, slopes) =>
    node.kind === 'symbol' ? (direction[names.indexOf(node.name)] ?? ZERO) : chainRule(node, slopes),
  );

export class RoughPlace {
  /** The states, and then the varied parameter. */
  private readonly inputs: readonly string[];
  private readonly values: Map<string, number>;
  private readonly oracle: SignOracle;

  /** `numbers` are the values of the states, and then of the parameters, of which the first varies. */
  constructor(
    private readonly model: Model,
    numbers: readonly number[],
  ) {
    const { states, parameters, real } = model;
    this.inputs = [...states, parameters[0]];
    this.values = new Map([...states, ...parameters].map((name, j) => [name, numbers[j]]));
    const signOf = floatingSigns(this.values);
    this.oracle = {
      signs: (expression) => signsOfSign(signOf(expression)),
      isNonNegative: (name) => states.includes(name) && !real.has(name),
    };
  }

  /** A rate's derivatives by the states and the parameter, if it has them. */
  gradient(row: number): number[] | undefined {
    const rate = this.fieldIn(row, this.model.states)?.rates?.[0];
    const slopes = rate && this.inputs.map((name) => evaluate(derivative(rate, name), this.values));
    return slopes?.every(Number.isFinite) ? slopes : undefined;
  }

  /**
   * A higher derivative needs the rate to be smooth, but only in the states that the directions move. So z*sqrt(z) is no
   * obstacle within the face z = 0. A single direction that moves states needs only the Jacobian. NaN otherwise.
   */
  along(row: number, directions: readonly ArrayLike<number>[]): number {
    const { states } = this.model;
    const components = directions.map((direction) => {
      const all = this.inputs.map((_, j) => direction[j] ?? 0);
      const largest = Math.max(...all.map(Math.abs));
      return all.map((component) => (Math.abs(component) < STRAY * largest ? 0 : component));
    });
    const field = this.fieldIn(
      row,
      states.filter((_, j) => components.some((direction) => direction[j] !== 0)),
    );
    const order = components.filter((direction) => states.some((_, j) => direction[j] !== 0)).length;
    if (!field?.rates || (order > 1 && field.smoothness !== 'smooth')) return NaN;
    const value = this.derivativeOf(field.rates[0], components);
    return Number.isFinite(value) ? value : this.derivativeOf(this.withoutOverflow(field.rates[0]), components);
  }

  private derivativeOf(rate: Expression, directions: readonly Vector[]): number {
    const values = new Map(this.values);
    const form = directions.reduce((formula, direction, k) => {
      const names = this.inputs.map((name) => `${name}'${k}`);
      names.forEach((name, j) => values.set(name, direction[j]));
      return differentiatorAlong(
        this.inputs,
        names.map((name, j) => (direction[j] === 0 ? ZERO : symbol(name))),
      )(formula);
    }, rate);
    return evaluate(form, values);
  }

  /** Rescaled, a steep switch is a negative power of a sum. Where it is off, so are its derivatives. */
  private withoutOverflow(rate: Expression): Expression {
    return folding<Expression>((node, children) => {
      const isSwitch = node.kind === 'power' && node.base.kind === 'sum' && evaluate(node.exponent, this.values) < 0;
      if (isSwitch && Math.abs(evaluate(node, this.values)) < OFF) return ZERO;
      return children.length > 0 ? withChildren(node, children) : node;
    })(rescaler()(rate));
  }

  private fieldIn(row: number, states: readonly string[]): LocalField | undefined {
    const field = linearisationAt([this.model.equations[row]], states, this.oracle);
    return field.isDefined ? field : undefined;
  }
}
