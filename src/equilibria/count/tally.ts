// Counts the roots of a family's one equation that give points in the domain.
//
// The conditions of existence leave an interval for the root. A fractional linear substitution maps it onto (0, ∞), where the
// first and the last coefficient are the equation's values at the ends. Their signs give the parity of the count, and
// Descartes' rule a bound. Where that leaves room for two or more, the prover is asked what holds at any point of the
// family: a fixed sign at an end rules a case out, and a fixed sign of the slope leaves at most one root. For a quadratic,
// the discriminant tells none from two. All of it is for parameters in general position, so no root is multiple or at an end.
import { convolve, fractions } from '../../algebra/arithmetic.js';
import { Fraction } from '../../algebra/fraction.js';
import { unlessUndefined } from '../../algebra/rational.js';
import type { Ring } from '../../expression/ring.js';
import type { Constraint } from '../../prove/constraints.js';
import { quadraticFormula } from '../../prove/elimination/moves.js';
import { switchesAmong } from '../../prove/elimination/switches.js';
import { type Condition, NEGATIVE, POSITIVE, flipped } from '../../prove/signs/signs.js';
import type { StrictSign } from '../findings.js';
import type { ExactFamily } from '../symbolic/exact-family.js';
import type { FamilyProver } from '../symbolic/family-prover.js';
import { rootCoefficients } from '../symbolic/roots.js';
import { type SignPatterns, countsUpTo, signPatterns } from './descartes.js';
import { type RootInterval, intervalOf } from './interval.js';
import { type PointSign, Premises } from './premises.js';
import { changesSign, isSmooth } from './transcendental.js';

/** Conditions on the parameters. With `needsRealRoots`, also that the quadratic's discriminant is positive. */
export interface TallyCondition {
  readonly constraints: readonly Constraint[];
  readonly needsRealRoots?: boolean;
}

export interface TallyCase extends TallyCondition {
  readonly counts: readonly number[];
}

/** A `RootCount` before it is written. */
export interface Tally {
  readonly locus: ExactFamily;
  readonly interval: RootInterval;
  readonly given: readonly Constraint[];
  readonly lemmas: readonly PointSign[];
  /** For a polynomial: its coefficients after the substitution, from the constant term up, and the signs of those that are not 0. */
  readonly moved?: { readonly values: readonly Fraction[]; readonly patterns: SignPatterns };
  readonly slope?: PointSign;
  /** For a transcendental equation that is proved to change sign: its value at the lower end. */
  readonly start?: Fraction;
  readonly cases: readonly TallyCase[];
  readonly isCovered?: boolean;
  readonly most: number;
  readonly occurs?: TallyCondition;
}

/** The signs at the two ends, and the counts that they allow. */
interface EndCase extends TallyCase {
  readonly low: StrictSign;
  readonly high: StrictSign;
}

const SIGNS: readonly StrictSign[] = [1, -1];

const signed = (value: Fraction, sign: number): Condition => ({ value, signs: sign > 0 ? POSITIVE : NEGATIVE });

/** The left side of a family's one equation, as it is printed. */
export function equationOf(locus: ExactFamily): Fraction {
  const [link] = locus.roots;
  if (!link.isAlgebraic) return Fraction.of(link.polynomial);
  const x = Fraction.variable(link.variable);
  return Fraction.sum(
    rootCoefficients(locus, link).map((c, k) => c.multiply(x.power(k))),
    locus.system.ring.budget,
  );
}

export const slopeOf = (locus: ExactFamily): Fraction => locus.system.ring.derivative(equationOf(locus), locus.roots[0].variable);

export const discriminantOf = (ring: Ring, values: readonly Fraction[]): Fraction =>
  quadraticFormula(fractions(ring.budget), values).discriminant;

/** The coefficients of (1 + u)^n*q((low + high*u)/(1 + u)), or of q(low + u) on a half-line. */
function movedOnto(ring: Ring, values: readonly Fraction[], { low = Fraction.ZERO, high }: RootInterval): Fraction[] {
  const arithmetic = fractions(ring.budget);
  const [top, bottom] = [
    [low, high ?? Fraction.ONE],
    [Fraction.ONE, high ? Fraction.ONE : Fraction.ZERO],
  ];
  let [total, scale] = [values.slice(-1), [Fraction.ONE]];
  for (const value of values.slice(0, -1).reverse()) {
    scale = convolve(arithmetic, scale, bottom);
    total = convolve(arithmetic, total, top).map((c, k) => c.add(value.multiply(scale[k], ring.budget), ring.budget));
  }
  return total;
}

function endCases(premises: Premises, values: readonly Fraction[], { fixed, cases, most }: SignPatterns): EndCase[] {
  const pairs = SIGNS.flatMap((high) => SIGNS.map((low) => ({ low, high })));
  return pairs.flatMap(({ low, high }) => {
    if ((fixed[0] ?? high) !== high || (fixed.at(-1) ?? low) !== low) return [];
    const fitting = cases.filter(({ signs }) => (fixed[0] ?? signs[0]) === high && (fixed.at(-1) ?? signs.at(-1)) === low);
    if (cases.length > 0 && fitting.length === 0) return [];
    const bound =
      cases.length > 0 ? Math.max(...fitting.flatMap(({ counts }) => counts)) : most - ((most + Number(low !== high)) % 2);
    const constraints = premises.beyond([signed(values[0], low), signed(values[values.length - 1], high)]);
    return constraints ? [{ low, high, constraints, counts: countsUpTo(bound) }] : [];
  });
}

/** A quadratic whose ends have one sign has two roots iff its middle coefficient has the other, and the roots are real. */
function withTwoRoots(premises: Premises, each: EndCase, values: readonly Fraction[], discriminant: Fraction): EndCase[] {
  if (each.counts.join() !== '0,2') return [each];
  const signs = values.map((value, k) => signed(value, k === 1 ? -each.low : each.low));
  const constraints = premises.beyond(signs);
  const real = constraints && premises.beyond([...signs, signed(discriminant, 1)]);
  if (!constraints || !real) return [];
  const needsRealRoots = !premises.implies(signs, signed(discriminant, 1));
  return [{ ...each, constraints, needsRealRoots, counts: [2] }];
}

/** One conjunction that says that there is a point, where the cases come to that. `all` includes those without a point. */
function occurrence(
  premises: Premises,
  all: readonly EndCase[],
  cases: readonly EndCase[],
  values: readonly Fraction[],
  fixed: SignPatterns['fixed'],
): TallyCondition | undefined {
  const joined = (constraints?: readonly Constraint[], needsRealRoots?: boolean): TallyCondition | undefined => {
    const whole = constraints && premises.with(constraints);
    return whole && { constraints: whole, needsRealRoots };
  };
  if (cases.length === 0 || cases.some(({ counts }) => counts.includes(0))) return undefined;
  if (cases.length === 1) return joined(cases[0].constraints, cases[0].needsRealRoots);
  if (cases.every(({ low, high }) => low !== high))
    return joined(premises.beyond([signed(values[0].multiply(values[values.length - 1]), -1)]));
  // Where the middle coefficient of a quadratic opposes an end, one of any two real roots is positive.
  const isOpposed = values.length === 3 && fixed.length === 3 && [fixed[0], fixed[2]].some((sign) => sign && -sign === fixed[1]);
  return isOpposed && all.length === cases.length ?
      joined(
        [],
        cases.some(({ needsRealRoots }) => needsRealRoots),
      )
    : undefined;
}

function polynomialTally(locus: ExactFamily, premises: Premises, interval: RootInterval): Tally | undefined {
  const { ring } = locus.system;
  const own = rootCoefficients(locus, locus.roots[0]);
  const values = movedOnto(ring, own, interval);
  const ends = [values[0], values[values.length - 1]];
  if (ends.some(({ isZero }) => isZero)) return undefined;
  const present = values.filter(({ isZero }) => !isZero).reverse();
  let patterns = signPatterns(premises.prover, present);
  if (patterns.most > 1) {
    const known = premises.lemmas.length;
    for (const end of ends) premises.signOf(end);
    if (premises.lemmas.length > known) patterns = signPatterns(premises.prover, present);
  }
  const given = premises.with([]);
  if (!given) return undefined;
  const common = { locus, interval, given, lemmas: premises.lemmas, moved: { values, patterns } };
  if (!interval.isExact) return { ...common, cases: [], most: patterns.most };
  const byEnds = endCases(premises, values, patterns);
  const slope = patterns.most > 1 ? premises.atPoints(slopeOf(locus)) : undefined;
  const refined =
    slope ?
      byEnds
        .filter(({ low, high }) => low !== high && high > 0 === (slope.signs === POSITIVE))
        .map((each) => ({ ...each, counts: [1] }))
    : own.length === 3 ? byEnds.flatMap((each) => withTwoRoots(premises, each, values, discriminantOf(ring, own)))
    : byEnds;
  const cases = refined.filter(({ counts }) => counts.some((count) => count > 0));
  const most = Math.max(0, ...cases.flatMap(({ counts }) => counts));
  const isCovered = cases.length === byEnds.length && cases.every(({ counts }) => counts.join() !== '2');
  return { ...common, slope, cases, isCovered, most, occurs: occurrence(premises, byEnds, cases, values, patterns.fixed) };
}

/** An equation whose slope has one sign at its roots has at most one, and starts out with the other sign if it has one. */
function transcendentalTally(locus: ExactFamily, premises: Premises, interval: RootInterval): Tally | undefined {
  const [{ ring }, [{ variable }], equation] = [locus.system, locus.roots, equationOf(locus)];
  const slope = interval.isExact && isSmooth(ring, equation, variable) ? premises.atPoints(slopeOf(locus)) : undefined;
  const given = slope && premises.with([]);
  if (!slope || !given) return undefined;
  const common = { locus, interval, given, lemmas: premises.lemmas, slope, most: 1 };
  const start = unlessUndefined(() => ring.substitute(equation, variable, interval.low ?? Fraction.ZERO));
  const isTelling = start !== undefined && !start.isZero && switchesAmong(ring, start.variables).length === 0;
  const constraints = isTelling ? premises.beyond([{ value: start, signs: flipped(slope.signs) }]) : undefined;
  const whole = constraints && premises.with(constraints);
  if (!constraints || !whole || !changesSign(locus, whole))
    return { ...common, cases: [{ constraints: [], counts: [0, 1] }], isCovered: true };
  return { ...common, start, cases: [{ constraints, counts: [1] }], occurs: { constraints: whole } };
}

/** For a family with one positive root and nothing free. `site` proves signs at its points. */
export function tallyOf(locus: ExactFamily, site: FamilyProver): Tally | undefined {
  const premises = new Premises(locus, site);
  return (locus.roots[0].isAlgebraic ? polynomialTally : transcendentalTally)(locus, premises, intervalOf(locus, premises));
}
