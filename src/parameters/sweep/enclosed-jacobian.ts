import { localJacobian } from '../../equilibria/numeric/local-jacobian.js';
import { differentiator } from '../../expression/derivative.js';
import { FUNCTIONS } from '../../expression/functions.js';
import { type Expression, nodesOf } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import type { Enclosure } from '../../numerics/enclosure.js';
import { type EnclosingEvaluator, compileEnclosures } from '../../numerics/program/enclose.js';

/** Encloses the Jacobian of a model without definitions. */
export class EnclosedJacobian {
  private readonly names: readonly string[];
  private readonly general: EnclosingEvaluator;
  private readonly hasKinks: boolean;
  private readonly evaluators = new WeakMap<Expression, EnclosingEvaluator>();

  constructor(private readonly model: Model) {
    const { states, parameters, equations } = model;
    const columns = states.map(differentiator);
    this.names = [...states, ...parameters];
    this.general = compileEnclosures(
      equations.flatMap((rate) => columns.map((slopeOf) => slopeOf(rate))),
      this.names,
    );
    this.hasKinks = [...nodesOf(equations)].some(
      (node) => node.kind === 'call' && (node.name === 'ifelse' || FUNCTIONS[node.name].breaks),
    );
  }

  /** At the states' values, and then the parameters'. null where there is no Jacobian, and undefined where that is in doubt. */
  at(values: readonly Enclosure[]): Enclosure[][] | null | undefined {
    const { states } = this.model;
    const plain = this.hasKinks ? undefined : this.general(values);
    const entries = plain?.every(({ isBounded }) => isBounded) ? plain : this.local(values);
    return entries && states.map((_, i) => entries.slice(i * states.length, (i + 1) * states.length));
  }

  private local(values: readonly Enclosure[]): Enclosure[] | null | undefined {
    let isInDoubt = false;
    const formulas = localJacobian(this.model.equations, this.model.states, (expression) => {
      if (!this.evaluators.has(expression)) this.evaluators.set(expression, compileEnclosures([expression], this.names));
      const [{ sign, isZero }] = this.evaluators.get(expression)!(values);
      isInDoubt ||= sign === 0 && !isZero;
      return sign;
    });
    return (
      isInDoubt ? undefined
      : formulas ? compileEnclosures(formulas.flat(), this.names)(values)
      : null
    );
  }
}
