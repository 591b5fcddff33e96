import { Rational } from '../../algebra/rational.js';
import { substitute } from '../../expression/build.js';
import { derivative } from '../../expression/derivative.js';
import type { Expression } from '../../expression/tree.js';
import { type Model, type Setting, expandDefinitions } from '../../model/model.js';
import { valueOf } from '../../model/value.js';

/** Each law's weights at these values, where they are all rational. */
export function conservedWeights(model: Model, setting: Setting, laws: readonly Expression[]): Rational[][] {
  const definitions = expandDefinitions(model.definitions);
  const weights = laws.map((law) =>
    model.states.map((state) => valueOf(derivative(substitute(law, definitions), state), setting.parameters).exact),
  );
  return weights.filter(
    (row): row is Rational[] => row.every((weight) => weight !== undefined) && row.some((weight) => !weight?.isZero),
  );
}
