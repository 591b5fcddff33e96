import { Fraction } from '../../algebra/fraction.js';
import { attempt } from '../../expression/attempt.js';
import { type Constraint, conditionOf, constraintsOf, simplified, withoutEvident } from '../../prove/constraints.js';
import type { Prover } from '../../prove/prover.js';
import {
  type Condition,
  NEGATIVE,
  NON_NEGATIVE,
  NON_ZERO,
  POSITIVE,
  evidentSigns,
  isStrict,
  timesSigns,
  within,
} from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import type { ExactFamily } from './exact-family.js';

const LONGEST_CONDITION = 400;

/** For x = q^(1/k) and coefficients of opposite signs, a + b*x has the sign of a where |a|^k > |b|^k*q. */
function withoutRadical(locus: ExactFamily, judge: Prover, constraint: Constraint): Constraint[] {
  const { ring } = locus.system;
  const [p] = constraint.factors;
  const root = locus.roots.find(
    ({ variable, radicand }) => radicand && p?.degree(variable) === 1 && !locus.system.isReal(variable),
  );
  if (!root?.radicand || constraint.factors.length > 1) return [constraint];
  const [offset, slope] = p.coefficientsIn(root.variable).map((c) => Fraction.of(c));
  const signs = judge.signs(offset);
  if (timesSigns(signs, judge.signs(slope)) !== NEGATIVE) return [constraint];
  const degree = root.polynomial.degree(root.variable);
  const value = offset.negate().divide(slope, ring.budget).power(degree, ring.budget).subtract(root.radicand, ring.budget);
  return constraintsOf(ring, { value, signs: timesSigns(constraint.signs, signs) });
}

/** Simplifies conditions on the roots and the parameters. Undefined where they can never hold. */
function settle(locus: ExactFamily, prover: Prover, constraints: readonly Constraint[]): Constraint[] | undefined {
  const { ring } = locus.system;
  const atRoots = prover.given(locus.rootEquations);
  const radicals = locus.roots.flatMap(({ variable, radicand }) => (radicand ? [{ variable, radicand }] : []));
  if (radicals.length === 0) return locus.isExplicit || !atRoots.isContradictory() ? simplified(atRoots, constraints) : undefined;
  // A radical is printed as a formula, so the conditions on parameters must not lean on its being real.
  const assuming = atRoots.given(constraints.map(conditionOf));
  const beingReal = radicals.flatMap(({ variable, radicand }) => {
    const signs = within(assuming.plainSigns(Fraction.variable(variable)), NON_ZERO) ? POSITIVE : NON_NEGATIVE;
    return constraintsOf(ring, { value: radicand, signs });
  });
  const first = simplified(prover, beingReal);
  const known = first && atRoots.given(first.map(conditionOf));
  const rest = known && simplified(known, constraints)?.flatMap((constraint) => withoutRadical(locus, known, constraint));
  if (!first || !rest) return undefined;
  const onRoots = rest.filter(({ factors }) =>
    factors.some((p) => locus.roots.some(({ variable }) => ring.mentions(p, variable))),
  );
  const onParameters = simplified(prover, [...first, ...rest.filter((constraint) => !onRoots.includes(constraint))]);
  return onParameters && [...onParameters, ...onRoots];
}

/** Works out when a family lies in the domain, and records it. Returns what stands in the way where it never does. */
export function decideExistence(locus: ExactFamily): { state?: number; value?: Fraction } | undefined {
  const { system } = locus;
  const prover = locus.prover();
  const [conditions, lengthy, signed]: [Condition[], Condition[], number[]] = [[], [], []];
  for (const state of [...system.states, ...system.forces].filter((s) => !system.isReal(s))) {
    const chained = locus.chained(state);
    // A formula with positive terms in states that are eliminated later is positive as soon as they are.
    if (!chained || prover.plainSigns(chained) === POSITIVE) continue;
    const value = locus.resolve(chained);
    if (!(prover.plainSigns(chained) & POSITIVE)) return { state, value: chained };
    if (value && !(prover.plainSigns(value) & POSITIVE)) return { state, value };
    if (value && value.length <= LONGEST_CONDITION) conditions.push({ value, signs: POSITIVE });
    else signed.push(state);
  }
  const onRatios: Constraint[] = [];
  // Explicit formulas give an equilibrium wherever they have a value, whatever was divided by on the way to them.
  const isClosed = locus.isExplicit && system.isRational && locus.free.length + locus.auxiliaries.length + signed.length === 0;
  const coordinates = isClosed ? system.states.map((state) => locus.resolve(Fraction.variable(state))) : [undefined];
  const pivots = new Map<Condition, Fraction>();
  for (const condition of locus.branch.conditions) {
    // A ratio is taken to be positive, so the condition that it is cannot lean on that.
    const isOnRatio =
      locus.auxiliaries.length > 0 &&
      condition.signs === POSITIVE &&
      !system.hasStates(condition.value) &&
      system.ratiosIn([condition.value]).length === 0;
    if (isOnRatio) onRatios.push(...constraintsOf(system.ring, condition));
    if (isOnRatio || within(prover.plainSigns(condition.value), condition.signs)) continue;
    const value = locus.resolve(condition.value);
    if (value && !value.isZero && condition.isPivot && !coordinates.includes(undefined)) pivots.set(condition, value);
    else if (value && value.length <= LONGEST_CONDITION) conditions.push({ ...condition, value });
    else lengthy.push(condition);
  }
  const poles =
    pivots.size > 0 ? coordinates.flatMap((f) => f?.poles ?? []).filter(({ base }) => !system.ring.isPositive(base)) : [];
  conditions.push(...poles.map(({ base }) => ({ value: Fraction.of(base), signs: NON_ZERO })));
  const { signsOf } = prover.universe;
  if (locus.roots.some(({ polynomial }) => system.ring.isRational(polynomial) && isStrict(evidentSigns(polynomial, signsOf))))
    return {};
  const constraints = conditions.flatMap((condition) => constraintsOf(system.ring, condition));
  const settled = attempt(system.ring, WORK.families.existence, () => ({ list: settle(locus, prover, constraints) }));
  const apart = simplified(system.prover(), onRatios);
  if (!apart || (settled && !settled.list)) return {};
  const radicands = locus.roots.flatMap(({ radicand, variable }) =>
    radicand ? constraintsOf(system.ring, { value: radicand, signs: system.isReal(variable) ? NON_NEGATIVE : POSITIVE }) : [],
  );
  const asTheyStand = (): Constraint[] =>
    [...radicands, ...constraints].flatMap((constraint) => withoutEvident(prover, constraint));
  Object.assign(locus, { constraints: [...apart, ...(settled?.list ?? asTheyStand())], lengthy, signed });
  const existing = prover.given([...conditions, ...locus.constraints.map(conditionOf)]);
  const mayVanish = (value?: Fraction): boolean =>
    value !== undefined && !attempt(system.ring, WORK.families.pivot, () => within(existing.plainSigns(value), NON_ZERO));
  locus.conditions = locus.conditions.filter((condition) => !mayVanish(pivots.get(condition)));
  return undefined;
}
