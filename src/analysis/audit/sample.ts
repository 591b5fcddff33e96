// Seeded parameter values, and the formulas of a finding as enclosures at them.
import { meets } from '../../expression/evaluate.js';
import type { Definition, Expression } from '../../expression/tree.js';
import { type Model, expandDefinitions } from '../../model/model.js';
import { rangerAt } from '../../numerics/identity.js';
import { type Range, around, signOfRange } from '../../numerics/interval.js';
import { mentionsAny, minus, replacer } from '../../prove/atoms.js';
import type { SignStatement } from '../../stability/findings.js';
import { seededRandom } from '../../support/random.js';

const SPREADS = [0.8, 1.6, 2.5];
/** Few enough to quote, and enough that no two values meet a special equation by chance. */
const DIGITS = 4;

export type Ranges = (formula: Expression) => Range;

/** Encloses formulas where these names have values. All others stand for their definitions. */
export function rangesAt(values: ReadonlyMap<string, Range>, definitions: readonly Definition[]): Ranges {
  return rangerAt(
    (name) => values.get(name),
    (name) => definitions.findLast((definition) => definition.name === name)?.value,
  );
}

export const exactly = (values: ReadonlyMap<string, number>): Map<string, Range> =>
  new Map([...values].map(([name, value]) => [name, around(value)]));

export const middleOf = ([low, high]: Range): number => (low + high) / 2;

/** Undefined where rounding leaves it open, or a side has no value. */
export function truthOf({ left, relation, right }: SignStatement, range: Ranges): boolean | undefined {
  const sign = signOfRange(range(minus(left, right)));
  return sign === 0 ? undefined : relation !== '=' && meets(relation, sign);
}

/** False as soon as one is, and otherwise true only if all are. */
export function truthOfAll(statements: readonly SignStatement[], range: Ranges): boolean | undefined {
  const outcomes = statements.map((statement) => truthOf(statement, range));
  return (
    outcomes.includes(false) ? false
    : outcomes.includes(undefined) ? undefined
    : true
  );
}

/** Up to `count` sets of values that meet the assumptions on the parameters. */
export function* parameterSamples(model: Model, count: number): Generator<Map<string, number>> {
  const random = seededRandom(model.parameters.length);
  const expanded = replacer(expandDefinitions(model.definitions));
  const assumed = model.assume.filter(({ left, right }) => !mentionsAny(expanded(minus(left, right)), model.states));
  for (let k = 0; k < (model.parameters.length > 0 ? count : 1); k++) {
    const draw = (name: string): number =>
      (model.real.has(name) && random() < 0.5 ? -1 : 1) *
      Number(Math.exp(SPREADS[k % SPREADS.length] * (2 * random() - 1)).toPrecision(DIGITS));
    const values = new Map(model.parameters.map((name) => [name, draw(name)]));
    if (
      new Set([...values.values()].map(Math.abs)).size === values.size &&
      truthOfAll(assumed, rangesAt(exactly(values), model.definitions))
    )
      yield values;
  }
}
