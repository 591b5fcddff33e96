// What a search in floating point has to know of steep terms. Away from its threshold such a term is flat, so Newton's method
// cannot find the threshold; and it is 0 or 1 to the last digit, so equations seem to hold that only nearly do.
import { call, multiply, number } from '../../expression/build.js';
import { evaluate } from '../../expression/evaluate.js';
import { type Expression, folding, nodesOf, sameExpression, symbolsOf, withChildren } from '../../expression/tree.js';
import { type Field, compileField } from '../../numerics/field.js';
import { balancesOf, rescaler } from '../../numerics/saturation.js';
import { remembered } from '../../support/remembered.js';

/** Arguments of exp and tanh: one beyond which other terms begin to drown, and one at which none does. */
const [SATURATED, MILD] = [15, 3];

/** The places where the rates switch, each as an expression that vanishes there. */
export class Thresholds {
  readonly gaps: readonly Expression[];
  private readonly fields = new Map<string, Field>();
  private values: readonly number[] = [];

  constructor(
    rates: readonly Expression[],
    private readonly states: readonly string[],
    private readonly parameters: readonly string[],
  ) {
    const all = [...nodesOf(rates)]
      .flatMap((node) => (node.kind === 'call' && (node.name === 'tanh' || node.name === 'atan') ? node.args : balancesOf(node)))
      .filter((gap) => states.some((state) => symbolsOf(gap).has(state)));
    this.gaps = all.filter((gap, i) => all.findIndex((other) => sameExpression(other, gap)) === i);
  }

  setParameters(values: readonly number[]): void {
    this.values = values;
  }

  /** The equations that put a point on these thresholds. */
  field(chosen: readonly number[]): Field {
    const field = remembered(this.fields, `${chosen}`, () =>
      compileField(
        chosen.map((k) => this.gaps[k]),
        this.states,
        this.parameters,
      ),
    );
    field.setParameters(this.values);
    return field;
  }
}

/** The equations with each term that is saturated at these values made mild there. Undefined where there is none. */
export function softened(equations: readonly Expression[], values: ReadonlyMap<string, number>): Expression[] | undefined {
  let isChanged = false;
  const soften = folding<Expression>((node, children) => {
    const size =
      node.kind === 'call' && (node.name === 'exp' || node.name === 'tanh') ? Math.abs(evaluate(node.args[0], values)) : 0;
    if (node.kind !== 'call' || !(size > SATURATED && size < Infinity))
      return children.length > 0 ? withChildren(node, children) : node;
    isChanged = true;
    return call(node.name, multiply(number(2 ** -Math.round(Math.log2(size / MILD))), children[0]));
  });
  const mild = equations.map(rescaler()).map(soften);
  return isChanged ? mild : undefined;
}
