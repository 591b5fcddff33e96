import { differentiator } from '../../expression/derivative.js';
import type { Expression } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import type { Enclosure } from '../../numerics/enclosure.js';
import { type EnclosingEvaluator, compileEnclosures } from '../../numerics/program/enclose.js';
import { ANY, type Signs, signsOfNumber } from '../../prove/signs/signs.js';
import { breaksOf, certainJacobian, linearisationAt } from '../../stability/linearisation.js';

/** Encloses the Jacobian of a model without definitions. */
export class EnclosedJacobian {
  private readonly names: readonly string[];
  private readonly general: EnclosingEvaluator;
  private readonly breaks?: EnclosingEvaluator;
  private readonly evaluators = new WeakMap<Expression, EnclosingEvaluator>();

  constructor(private readonly model: Model) {
    const { states, parameters, equations } = model;
    const columns = states.map(differentiator);
    this.names = [...states, ...parameters];
    this.general = compileEnclosures(
      equations.flatMap((rate) => columns.map((slopeOf) => slopeOf(rate))),
      this.names,
    );
    const gaps = breaksOf(equations);
    if (gaps.length > 0) this.breaks = compileEnclosures(gaps, this.names);
  }

  /** At the states' values, and then the parameters'. null where there is no Jacobian, and undefined where that is in doubt. */
  at(values: readonly Enclosure[]): Enclosure[][] | null | undefined {
    const { states } = this.model;
    const plain = this.breaks?.(values).some(({ sign }) => sign === 0) ? undefined : this.general(values);
    const entries = plain?.every(({ isBounded }) => isBounded) ? plain : this.local(values);
    return entries && states.map((_, i) => entries.slice(i * states.length, (i + 1) * states.length));
  }

  private local(values: readonly Enclosure[]): Enclosure[] | null | undefined {
    const { equations, states, real } = this.model;
    let isInDoubt = false;
    const signs = (expression: Expression): Signs => {
      if (!this.evaluators.has(expression)) this.evaluators.set(expression, compileEnclosures([expression], this.names));
      const [{ sign, isZero }] = this.evaluators.get(expression)!(values);
      if (sign !== 0 || isZero) return signsOfNumber(sign);
      isInDoubt = true;
      return ANY;
    };
    const formulas = certainJacobian(linearisationAt(equations, states, { signs, isNonNegative: (state) => !real.has(state) }));
    return (
      formulas ? compileEnclosures(formulas.flat(), this.names)(values)
      : isInDoubt ? undefined
      : null
    );
  }
}
