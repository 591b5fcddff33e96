// Conjunctions of sign conditions, and their reduction to the fewest and simplest ones that say the same.
import { Fraction } from '../algebra/fraction.js';
import { Polynomial } from '../algebra/polynomial.js';
import { attempt } from '../expression/attempt.js';
import type { Ring } from '../expression/ring.js';
import { WORK } from '../support/tuning.js';
import type { Prover } from './prover.js';
import {
  type Condition,
  NEGATIVE,
  NON_ZERO,
  NOUGHT,
  POSITIVE,
  type Signs,
  flipped,
  isStrict,
  signsOfNumber,
  timesSigns,
  within,
} from './signs/signs.js';

const MOST_FACTORS_SPLIT = 4;
/** A longer member is left as it is: a proof from it or of it costs much, and seldom succeeds. */
const MOST_TERMS_COMPARED = 80;

/** The product of the factors has one of these signs. `origin` tells the caller where it came from. */
export interface Constraint {
  readonly factors: readonly Polynomial[];
  readonly signs: Signs;
  readonly origin?: unknown;
  /** It will be printed in another form, so it may be dropped but not rewritten with the help of others. */
  readonly isFixed?: boolean;
}

/** What simplification asks of a prover. */
export interface Judge {
  given(conditions: readonly Condition[]): Judge;
  signs(f: Fraction): Signs;
  proves(condition: Condition): boolean;
  isContradictory(): boolean;
}

export const conditionOf = ({ factors, signs }: Constraint): Condition => ({
  value: Fraction.of(factors.reduce((total, p) => total.multiply(p), Polynomial.ONE)),
  signs,
});

/** log(u), and u^k - 1 for a positive k, have the sign of u - 1. */
function sameSigns(ring: Ring, p: Polynomial): Fraction | undefined {
  const meaning = p.variables.length === 1 ? ring.meaning(p.variables[0]) : undefined;
  if (!meaning || meaning.kind === 'symbol') return undefined;
  const isPower = meaning.kind === 'root' || (meaning.kind === 'power' && ring.isPositive(meaning.args[1]));
  const isAlike =
    isPower ?
      ring.isPositive(meaning.args[0]) && p.equals(Polynomial.variable(p.variables[0]).subtract(Polynomial.ONE))
    : meaning.kind === 'call' && meaning.name === 'log' && p.length === 1;
  return isAlike ? meaning.args[0].subtract(Fraction.ONE) : undefined;
}

/** Together, these say the same as the condition. */
export function constraintsOf(ring: Ring, { value, signs }: Condition, origin?: unknown): Constraint[] {
  const parts = attempt(ring, WORK.proving.factorCondition, () => value.factored(ring.budget));
  if (!parts)
    return [
      {
        factors: [value.numerator, ...value.poles.filter(({ power }) => power % 2 === 1).map(({ base }) => base)],
        signs,
        origin,
      },
    ];
  if (value.isZero) return signs & NOUGHT ? [] : [{ factors: [], signs: 0, origin }];
  for (const { base, power } of parts.factors) {
    const stand = sameSigns(ring, base);
    if (stand && !stand.isZero)
      return constraintsOf(ring, { value: value.multiply(stand.divide(Fraction.of(base)).power(power)), signs }, origin);
  }
  const isApart = (power: number): boolean => signs === NON_ZERO || (power % 2 === 0 && (power < 0 || !(signs & NOUGHT)));
  const nonZero = parts.factors.filter(({ power }) => isApart(power) || (power < 0 && signs & NOUGHT));
  const factors = parts.factors.flatMap(({ base, power }) =>
    isApart(power) ? []
    : power % 2 === 0 ? [base, base]
    : [base],
  );
  const main = { factors, signs: timesSigns(signs, signsOfNumber(parts.constant.sign)), origin };
  return [
    ...nonZero.map(({ base }) => ({ factors: [base], signs: NON_ZERO, origin })),
    ...(factors.length === 0 && main.signs & POSITIVE ? [] : [main]),
  ];
}

/** The constraint without the factors whose signs the judge knows: [] if it always holds, undefined if never. */
export function stripped(judge: Judge, constraint: Constraint): Constraint[] | undefined {
  let { signs } = constraint;
  const factors = constraint.factors.filter((p) => {
    const own = judge.signs(Fraction.of(p));
    if (own === NEGATIVE) signs = flipped(signs);
    return !isStrict(own);
  });
  if (factors.length === 0) return signs & POSITIVE ? [] : undefined;
  const rest = { ...constraint, factors, signs };
  const possible = judge.signs(conditionOf(rest).value);
  if ((possible & signs) === 0) return undefined;
  return within(possible, signs) || judge.proves(conditionOf(rest)) ? [] : [rest];
}

/** The constraint without the factors whose terms show their sign: [] if it always holds. */
export function withoutEvident(prover: Prover, constraint: Constraint): Constraint[] {
  const signsOf = (p: Polynomial): Signs => prover.termSigns(Fraction.of(p));
  const factors = constraint.factors.filter((p) => !isStrict(signsOf(p)));
  const signs = constraint.factors.map(signsOf).filter(isStrict).reduce(timesSigns, constraint.signs);
  return factors.length === 0 && signs & POSITIVE ? [] : [{ ...constraint, factors, signs }];
}

/** A*B > 0 becomes A > 0 and B > 0 where the other way round is impossible. */
function separated(judge: Judge, constraint: Constraint): Constraint[] | undefined {
  const { factors, signs } = constraint;
  if (factors.length < 2 || factors.length > MOST_FACTORS_SPLIT || !isStrict(signs)) return undefined;
  for (const p of factors.slice(0, factors.length === 2 ? 1 : undefined)) {
    const split = (own: Signs): Constraint[] => [
      { ...constraint, factors: [p], signs: own },
      { ...constraint, factors: factors.filter((other) => other !== p), signs: timesSigns(signs, own) },
    ];
    const impossible = [NEGATIVE, POSITIVE].find((own) => judge.given(split(own).map(conditionOf)).isContradictory());
    if (impossible) return split(flipped(impossible));
  }
  return undefined;
}

const sizeOf = ({ factors }: Constraint): number => factors.reduce((total, p) => total + p.length, 0);

const isLong = (constraint: Constraint): boolean => constraint.isFixed === true && sizeOf(constraint) > MOST_TERMS_COMPARED;

/** An equivalent conjunction, or undefined where it can never hold. Each step rewrites one member, given the others. */
export function simplified(judge: Judge, constraints: readonly Constraint[]): Constraint[] | undefined {
  const keyOf = ({ factors, signs }: Constraint): string =>
    `${signs} ${factors
      .map(({ key }) => key)
      .sort()
      .join(' ')}`;
  const distinct = (list: readonly Constraint[]): Constraint[] =>
    list.filter((c, i) => list.findIndex((other) => keyOf(other) === keyOf(c)) === i);
  const alone = distinct(constraints).map((constraint) => stripped(judge, constraint));
  if (alone.includes(undefined)) return undefined;
  let list = distinct((alone as Constraint[][]).flat());
  const queue = list.toSorted((a, b) => Number(b.signs === NON_ZERO) - Number(a.signs === NON_ZERO) || sizeOf(b) - sizeOf(a));
  for (let visits = 4 * queue.length; queue.length > 0 && visits > 0; visits--) {
    const current = queue.shift() as Constraint;
    if (!list.includes(current) || isLong(current)) continue;
    const others = judge.given(list.filter((other) => other !== current && !isLong(other)).map(conditionOf));
    const rest = list.length === 1 ? [current] : stripped(others, current);
    if (!rest) return undefined;
    if (current.isFixed && rest.length > 0) continue;
    const parts = (rest.length === 1 && separated(others, rest[0])) || rest;
    if (parts.length === 1 && parts[0].factors.length === current.factors.length) continue;
    list = distinct(list.flatMap((other) => (other === current ? parts : [other])));
    // A simpler member may make others redundant.
    if (parts.length > 0) queue.push(...list.filter((other) => !queue.includes(other)).sort((a, b) => sizeOf(b) - sizeOf(a)));
  }
  return list.length > 0 && judge.given(list.map(conditionOf)).isContradictory() ? undefined : list;
}
