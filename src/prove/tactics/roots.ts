// Inequalities such as R0 < 1, where R0 has a root in it, as polynomial ones. To the sign prover a root is one more
// variable with an equation, which makes it slow or blind. Where a quantity is the sum of two parts, each a multiple of
// some roots, and one part has a known sign, their powers are compared instead.
import { Fraction } from '../../algebra/fraction.js';
import { Polynomial, type Term } from '../../algebra/polynomial.js';
import { exactQuotient } from '../../algebra/resultant.js';
import { WORK } from '../../support/tuning.js';
import { ofParts } from '../certificate.js';
import { Region } from '../region.js';
import {
  type Condition,
  NEGATIVE,
  NON_NEGATIVE,
  NON_POSITIVE,
  NOUGHT,
  POSITIVE,
  type Signs,
  flipped,
  isStrict,
  within,
} from '../signs/signs.js';
import { type Tactic, proveEach } from './tactic.js';

const HIGHEST_POWER = 12;

/** Alternatives, each a conjunction. Where the condition has a value, it holds exactly if one of them does. */
type Alternatives = readonly (readonly Condition[])[];

function raised(region: Region, { value: f, signs }: Condition): Alternatives | undefined {
  const { ring } = region;
  const roots = new Map(
    f.numerator.variables.flatMap((variable) => {
      const kernel = ring.meaning(variable);
      return kernel.kind === 'root' ? [[variable, kernel] as const] : [];
    }),
  );
  // A root that the region has too is better left to cancel.
  const own = [
    ...region.conditions().map(({ value }) => value),
    ...[...region.fixed.values()].flatMap((v) => region.fraction(v) ?? []),
  ];
  if (roots.size === 0 || own.some(({ variables }) => variables.some((variable) => roots.has(variable)))) return undefined;
  const orders = [...roots.values()].map(({ order }) => order);
  const exponent = Array.from({ length: HIGHEST_POWER }, (_, k) => k + 1).find((k) => orders.every((order) => k % order === 0));
  const signsOf = (p: Polynomial): Signs => region.prover([]).plainSigns(Fraction.of(p));
  const rootsIn = ({ powers }: Term) => powers.filter(([variable]) => roots.has(variable));
  const groups = [...new Map(f.numerator.terms.map((term) => [`${rootsIn(term)}`, rootsIn(term)]))];
  const below = signsOf(f.denominator());
  if (!exponent || groups.length !== 2 || !isStrict(below)) return undefined;
  const parts = groups
    .map(([key, powers]) => {
      const whole = Polynomial.fromTerms(f.numerator.terms.filter((term) => `${rootsIn(term)}` === key));
      return { whole, powers, signs: signsOf(whole) };
    })
    .sort((p, q) => q.powers.length - p.powers.length);
  const known = parts.find((part) => within(part.signs, NON_NEGATIVE) || within(part.signs, NON_POSITIVE));
  const other = parts.find((part) => part !== known);
  if (!known || !other) return undefined;
  const powerOf = (p: Polynomial, powers: Term['powers']): Fraction =>
    powers.reduce(
      (total, [variable, k]) => {
        const { args, order } = roots.get(variable)!;
        return total.multiply(args[0].power((k * exponent) / order, ring.budget), ring.budget);
      },
      Fraction.of(exactQuotient(p, Polynomial.fromTerms([{ coefficient: 1n, powers }]))).power(exponent, ring.budget),
    );
  // From here on, the quantity is first - second, and the first is not negative.
  const isMirrored = !within(known.signs, NON_NEGATIVE);
  const [first, second] = isMirrored ? [known.whole.negate(), other.whole] : [known.whole, other.whole.negate()];
  const wanted = isMirrored === (below === NEGATIVE) ? signs : flipped(signs);
  const excess = { value: powerOf(first, known.powers).subtract(powerOf(second, other.powers), ring.budget), signs: wanted };
  if (within(isMirrored ? other.signs : flipped(other.signs), NON_NEGATIVE)) return [[excess]];
  const value = Fraction.of(second);
  return [[{ value, signs: NON_NEGATIVE }, excess], ...(wanted & POSITIVE ? [[{ value, signs: NEGATIVE }]] : [])];
}

/** Undefined where the condition has no roots, or stays as it is. */
export function withoutRoots(region: Region, condition: Condition): Alternatives | undefined {
  if (region.ring.isRational(condition.value)) return undefined;
  return region.remember(`raised ${condition.signs} ${condition.value.key}`, () =>
    region.within(WORK.proving.raiseRoots, () => raised(region, condition)),
  );
}

/** Where that takes no cases. The others are left to `byCases`. */
export const byRaisingRoots: Tactic = {
  weight: 'light',
  prove({ region, premises, goal }, ask) {
    const plain = (condition: Condition): readonly Condition[] => {
      const alternatives = withoutRoots(region, condition);
      return alternatives?.length === 1 ? alternatives[0] : [condition];
    };
    if (goal.signs === NOUGHT || [goal, ...premises].every((condition) => plain(condition)[0] === condition)) return undefined;
    const [given, goals] = [premises.flatMap(plain), plain(goal)];
    const parts = proveEach(goals, (part, i) => ask([...given, ...goals.slice(0, i)], part, true));
    return parts && { by: 'cases', cases: [{ where: [], certificate: ofParts(parts) }] };
  },
};
