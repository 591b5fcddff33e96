// The inequality u - 1 - log(u) >= 0, for a goal that is linear in its logarithms. Multiples of it are taken away from the
// goal until no logarithm is left, and the rest has to be positive. The values of u are either the arguments, with like
// logarithms gathered into one, or the goal's own monomials, as in the derivative of a Volterra function.
import { Fraction } from '../../algebra/fraction.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { Ring } from '../../expression/ring.js';
import { type LogarithmGroup, logarithmGroups, logarithmsIn } from '../logarithms.js';
import { NON_NEGATIVE, NON_POSITIVE, NOUGHT, POSITIVE, type Signs, flipped, within } from '../signs/signs.js';
import { type Tactic, proveEach } from './tactic.js';

/** multiple*(u - 1 - log(u)), where the multiple is not negative. */
interface Excess {
  readonly multiple: Fraction;
  readonly u: Fraction;
  readonly logarithm: Fraction;
}

const gapOf = ({ u, logarithm }: Excess): Fraction => u.subtract(Fraction.ONE).subtract(logarithm);

/** log(u) <= u - 1 where the slope is negative, and the same for 1/u where it is positive. */
function atArguments(groups: readonly LogarithmGroup[], signsOf: (f: Fraction) => Signs): Excess[] | undefined {
  return proveEach(groups, ({ slope, product, logarithm }) => {
    const signs = signsOf(slope);
    if (within(signs, NON_POSITIVE)) return { multiple: slope.negate(), u: product, logarithm };
    return within(signs, NON_NEGATIVE) ? { multiple: slope, u: product.inverse(), logarithm: logarithm.negate() } : undefined;
  });
}

/** Each monomial in the logarithms' arguments, which must be variables, takes its own logarithm away. */
function atMonomials(ring: Ring, f: Fraction, signsOf: (f: Fraction) => Signs): Excess[] | undefined {
  const logarithms = logarithmsIn(ring, f.numerator);
  const moving = logarithms.map(({ argument }) => argument.variables[0]);
  if (!logarithms.every(({ argument }, k) => moving[k] !== undefined && argument.equals(Fraction.variable(moving[k]))))
    return undefined;
  const below = moving.map((v) => f.poles.find(({ base }) => base.equals(Polynomial.variable(v)))?.power ?? 0);
  const free = f.numerator.filter((i) => logarithms.every(({ variable }) => f.numerator.exponent(i, variable) === 0));
  const powersOf = (i: number): number[] => moving.map((v, k) => free.exponent(i, v) - below[k]);
  const monomials = new Map(free.terms.map((_, i) => [`${powersOf(i)}`, powersOf(i)]));
  return [...monomials].flatMap(([key, powers]) => {
    const u = powers.reduce((total, power, k) => total.multiply(Fraction.variable(moving[k]).power(power)), Fraction.ONE);
    const logarithm = Fraction.sum(
      powers.map((power, k) => Fraction.variable(logarithms[k].variable).multiply(Fraction.of(BigInt(power)))),
    );
    const part = Fraction.of(free.filter((i) => `${powersOf(i)}` === key)).divide(Fraction.of(f.denominator()), ring.budget);
    const multiple = part.divide(u, ring.budget);
    return !u.constant && within(signsOf(multiple), NON_NEGATIVE) ? [{ multiple, u, logarithm }] : [];
  });
}

export const byTangents: Tactic = {
  weight: 'heavy',
  prove({ region, premises, goal }, ask) {
    const { ring } = region;
    const isUpward = within(goal.signs, NON_NEGATIVE);
    if (goal.signs === NOUGHT || !(isUpward || within(goal.signs, NON_POSITIVE))) return undefined;
    const [f, wanted] = isUpward ? [goal.value, goal.signs] : [goal.value.negate(), flipped(goal.signs)];
    if (logarithmsIn(ring, f.numerator).length === 0) return undefined;
    const signsOf = (g: Fraction): Signs => region.prover(premises).find(g).signs;
    const ways = [
      () => atArguments(logarithmGroups(ring, f, true), signsOf),
      () => atArguments(logarithmGroups(ring, f, false), signsOf),
      () => atMonomials(ring, f, signsOf),
    ];
    for (const way of ways) {
      const excesses = way();
      if (!excesses?.length) continue;
      const rest = excesses.reduce((g, each) => g.subtract(each.multiple.multiply(gapOf(each), ring.budget), ring.budget), f);
      const isPositive = ({ multiple, u }: Excess): boolean =>
        signsOf(multiple) === POSITIVE && !(signsOf(u.subtract(Fraction.ONE)) & NOUGHT);
      const follows = (signs: Signs): boolean => ask(premises, { value: rest, signs }, !ring.isRational(rest)) !== undefined;
      if (follows(wanted) || (excesses.some(isPositive) && follows(NON_NEGATIVE)))
        return { by: 'functions', facts: excesses.map((each) => ({ value: gapOf(each), signs: NON_NEGATIVE })) };
    }
    return undefined;
  },
};
