import type { Matrix } from '../../algebra/matrix.js';
import { symbol } from '../../expression/build.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import type { Amount, Point } from '../../prove/point.js';
import type { Claim } from '../claim.js';
import type { Witness } from '../result.js';

export interface Comparison {
  readonly part: string;
  readonly claimed: Expression;
  readonly actual: Expression;
  /** `actual` in terms of the Jacobian's entries, for where it is long. */
  readonly outline?: Expression;
}

export interface WitnessOptions extends Pick<Witness, 'shows' | 'remark'> {
  /** `none` leaves the states out. */
  readonly point?: 'equilibrium' | 'any' | 'none';
  readonly jacobian?: Matrix<Expression>;
  readonly compared?: readonly Comparison[];
  /** The names to show, where they are not the model's. */
  readonly names?: { readonly states: readonly string[]; readonly parameters: readonly string[] };
}

const MOST_VALUES_SHOWN = 6;

/** A scenario's parameter values are left out: the spec has them. */
export function witnessAt(claim: Claim, at: Point, options: WitnessOptions = {}): Witness {
  const { model, strangers, setting } = claim;
  const { shows, remark, point = 'equilibrium', jacobian, compared = [] } = options;
  const { states, parameters } = options.names ?? {
    states: model.states,
    parameters: [...(setting ? [] : model.parameters), ...strangers, model.time],
  };
  // Away from an equilibrium, only the names in the formulas compared matter.
  const used = symbolsOf(compared.slice(0, MOST_VALUES_SHOWN).flatMap(({ claimed, actual }) => [claimed, actual]));
  const matters = (name: string): boolean =>
    at.rangeOfName(name) !== undefined && (point !== 'any' || compared.length === 0 || used.has(name));
  const amounts = (names: readonly string[]): Map<string, Amount> =>
    new Map(names.filter(matters).map((name) => [name, at.amount(symbol(name))]));
  const eigenvalues = jacobian && at.eigenvalues(jacobian);
  const values = compared
    .slice(0, MOST_VALUES_SHOWN)
    .map(({ part, claimed, actual }) => ({ part, claimed: at.amount(claimed), actual: at.amount(actual) }));
  return {
    ...(shows && { shows }),
    parameters: amounts(parameters.toSorted((a, b) => a.localeCompare(b, 'en'))),
    point: amounts(point === 'none' ? [] : states),
    isEquilibrium: point === 'equilibrium',
    ...(eigenvalues && { eigenvalues }),
    ...(values.length > 0 && { values }),
    ...(remark && { remark }),
  };
}
