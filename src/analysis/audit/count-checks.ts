// Holds what is said of the number of a family's points against the points that are found at sample values.
import { nodesOf } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import { seededRandom } from '../../support/random.js';
import { WORK } from '../../support/tuning.js';
import { expressionsIn } from '../abbreviate.js';
import type { Family } from '../findings.js';
import type { FamilyReader } from './family-points.js';
import { contradictsOrder } from './insight-checks.js';
import { exactly, parameterSamples, rangesAt, truthOfAll } from './sample.js';

const MOST_SAMPLES = 36;

type Values = ReadonlyMap<string, number>;

/** At least this many points were found. With `areAll`, there is no other. */
export interface PointsFound {
  readonly least: number;
  readonly areAll: boolean;
}

export function contradictsCount(
  model: Model,
  { count, where }: Family,
  values: Values,
  { least, areAll }: PointsFound,
): boolean {
  if (!count) return false;
  const range = rangesAt(exactly(values), [...model.definitions, ...where]);
  const occurs = count.occurs && truthOfAll(count.occurs, range);
  if (least > count.most || (least > 0 ? occurs === false : areAll && occurs === true)) return true;
  if (!count.argument) return false;
  const { given, cases, isExact } = count.argument;
  if (least > 0 && truthOfAll(given, range) === false) return true;
  const truths = cases.map(({ conditions }) => truthOfAll([...given, ...conditions], range));
  if (!isExact || truths.includes(undefined)) return false;
  const allowed = truths.includes(true) ? cases.filter((_, k) => truths[k]).map(({ counts }) => counts) : [[0]];
  return allowed.some((counts) => !counts.some((said) => (areAll ? said === least : said >= least)));
}

/** For each family whose count is wrong at some sample, the first such values. */
export function miscounts(model: Model, readers: readonly FamilyReader[]): { family: Family; values: Values }[] {
  // Without a root or a condition of its own, a count only repeats the conditions of existence.
  const isTelling = ({ count, roots, exists }: Family): boolean =>
    count !== undefined && roots.length + exists.length + (count.occurs?.length ?? 0) > 0;
  const counted = readers.filter(({ family, isSolvable }) => isSolvable && isTelling(family));
  const samples = counted.length > 0 ? [...parameterSamples(model, MOST_SAMPLES)] : [];
  return counted.flatMap((reader) => {
    const [{ family }, budget, random] = [reader, new Budget(WORK.audit.counts), seededRandom(1)];
    const { size } = nodesOf(expressionsIn([family.point, family.roots, family.exists, family.count?.occurs]));
    const isWrongAt = (values: Values): boolean => {
      budget.spend(size);
      const { points, areAll } = reader.pointsAt(values, random);
      const least = points.filter(({ exists }) => exists).length;
      const isSure = areAll && points.every(({ exists }) => exists !== undefined);
      return (
        contradictsCount(model, family, values, { least, areAll: isSure }) ||
        (isSure &&
          contradictsOrder(
            family,
            points.filter(({ exists }) => exists),
          ))
      );
    };
    const values = unlessLimited(() => samples.find(isWrongAt));
    return values ? [{ family, values }] : [];
  });
}
