// The inequality of means. If a monomial m is the geometric mean of m1, ..., mk with the weights w1, ..., wk, then
// b1*m1 + ... + bk*mk >= |c*m| for non-negative terms as soon as (b1/w1)^w1 * ... * (bk/wk)^wk >= |c| (a circuit, in the
// words of Iliman and de Wolff, 2016). A polynomial is not negative where each doubtful term has such a cover, and the covers
// together take no more of any term than there is. Covers by two terms are found by lookup, and others by linear programming.
import { Fraction } from '../../algebra/fraction.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { Rational } from '../../algebra/rational.js';
import { feasiblePoint } from '../../algebra/simplex.js';
import { Budget } from '../../support/budget.js';
import {
  type Condition,
  NON_NEGATIVE,
  NON_POSITIVE,
  POSITIVE,
  type Signs,
  type VariableSigns,
  flipped,
  signsOfTerm,
  within,
} from './signs.js';

const MOST_TERMS_PAIRED = 400;
const MOST_UNKNOWN_WEIGHTS = 150;
/** The weights' common denominator is the exponent of the exact comparison. */
const LARGEST_DENOMINATOR = 1000n;
const HALF = Rational.of(1, 2);

/** The doubtful term is the geometric mean of the terms in `weights`, with those weights. */
interface Cover {
  readonly term: number;
  readonly weights: ReadonlyMap<number, Rational>;
}

/** A polynomial's terms, by their numbers: those that are not negative, and the rest. */
interface Terms {
  readonly p: Polynomial;
  readonly signs: readonly Signs[];
  readonly good: readonly number[];
  readonly doubtful: readonly number[];
}

export interface MeansProof {
  readonly signs: Signs;
  /** The instances of the inequality that it rests on. */
  readonly facts: () => Condition[];
}

const sizeOf = (p: Polynomial, term: number): Rational => Rational.of(p.coefficients[term]).abs();

function coversByPairs({ p, good, doubtful }: Terms): Cover[] | undefined {
  // Linear in the exponents, so that the mirror image of one term in another is found by lookup.
  const hashes = p.terms.map(({ powers }) =>
    powers.reduce((total, [v, exponent]) => total + exponent * (Math.imul((v + 1) ** 3, 0x9e3779b1) >>> 2), 0),
  );
  const byHash = new Map(good.map((i) => [hashes[i], i]));
  const users = p.terms.map(() => 0);
  const strength = (pair: readonly number[]): number =>
    pair.reduce((total, i) => (total * Number(p.coefficients[i])) / (users[i] + 1), 1);
  const covers: Cover[] = [];
  for (const term of doubtful) {
    const isMean = ([a, b]: readonly number[]): boolean =>
      a < b && p.variables.every((v) => p.exponent(a, v) + p.exponent(b, v) === 2 * p.exponent(term, v));
    const pairs = good.map((a) => [a, byHash.get(2 * hashes[term] - hashes[a]) ?? -1]).filter(isMean);
    if (pairs.length === 0) return undefined;
    const pair = pairs.reduce((best, next) => (Math.abs(strength(next)) > Math.abs(strength(best)) ? next : best));
    for (const i of pair) users[i]++;
    covers.push({ term, weights: new Map(pair.map((i) => [i, HALF])) });
  }
  return covers;
}

/** With `isRationed`, the covers must also fit into the coefficients where every variable is 1, as in Lyapunov derivatives. */
function coversByProgram(
  { p, good }: Terms,
  doubtful: readonly number[],
  isRationed: boolean,
  budget: Budget,
): Cover[] | undefined {
  const canHelp = (i: number, term: number): boolean =>
    p.variables.every((v) => ![0, p.degree(v)].includes(p.exponent(term, v)) || p.exponent(i, v) === p.exponent(term, v));
  const unknowns = doubtful.flatMap((term) => good.filter((i) => canHelp(i, term)).map((i) => ({ term, i })));
  if (unknowns.length > MOST_UNKNOWN_WEIGHTS || !doubtful.every((term) => unknowns.some((w) => w.term === term)))
    return undefined;
  const row = (entry: (w: (typeof unknowns)[number]) => number | Rational): Rational[] =>
    unknowns.map(entry).map((value) => (value instanceof Rational ? value : Rational.of(value)));
  const equations = doubtful.flatMap((term) => [
    { row: row((w) => Number(w.term === term)), value: Rational.ONE },
    ...p.variables.map((v) => ({
      row: row((w) => (w.term === term ? p.exponent(w.i, v) - p.exponent(term, v) : 0)),
      value: Rational.ZERO,
    })),
  ]);
  const rations = (isRationed ? good : []).map((i) => ({
    row: row((w) => (w.i === i ? sizeOf(p, w.term) : 0)),
    value: sizeOf(p, i),
  }));
  const found = feasiblePoint(equations, rations, budget);
  const weightsOf = (term: number, values: readonly Rational[]): Cover['weights'] =>
    new Map(unknowns.flatMap((w, k) => (w.term === term && !values[k].isZero ? [[w.i, values[k]]] : [])));
  return found && doubtful.map((term) => ({ term, weights: weightsOf(term, found) }));
}

/** Checks the covers exactly. A term that several use is shared out in proportion to `need`. */
function verified(
  { p, signs, good }: Terms,
  covers: readonly Cover[],
  need: (cover: Cover, i: number) => Rational,
): MeansProof | undefined {
  const users = (i: number): Cover[] => covers.filter(({ weights }) => weights.has(i));
  const share = (cover: Cover, i: number): Rational =>
    need(cover, i).divide(users(i).reduce((total, other) => total.add(need(other, i)), Rational.ZERO));
  const margins = covers.map((cover) => {
    const scale = [...cover.weights.values()].reduce((total, w) => total * w.multiply(Rational.of(total)).denominator, 1n);
    if (scale > LARGEST_DENOMINATOR) return -1;
    const reach = [...cover.weights].reduce(
      (total, [i, w]) =>
        total.multiply(
          sizeOf(p, i)
            .multiply(share(cover, i))
            .divide(w)
            .power(w.multiply(Rational.of(scale)).toNumber()),
        ),
      Rational.ONE,
    );
    return reach.compare(sizeOf(p, cover.term).power(Number(scale)));
  });
  if (margins.includes(-1)) return undefined;
  const isStrict = (k: number): boolean => margins[k] > 0 && [...covers[k].weights.keys()].some((i) => signs[i] === POSITIVE);
  const hasSurplus = covers.some((_, k) => isStrict(k)) || good.some((i) => signs[i] === POSITIVE && users(i).length === 0);
  const termOf = (i: number): Fraction => Fraction.of(p.filter((k) => k === i));
  const factOf = (cover: Cover, k: number): Condition => ({
    value: Fraction.sum([
      termOf(cover.term),
      ...[...cover.weights.keys()].map((i) => termOf(i).multiply(Fraction.of(share(cover, i)))),
    ]),
    signs: isStrict(k) ? POSITIVE : NON_NEGATIVE,
  });
  return { signs: hasSurplus ? POSITIVE : NON_NEGATIVE, facts: () => covers.map(factOf) };
}

function boundedBelow(p: Polynomial, signsOf: VariableSigns, budget?: Budget): MeansProof | undefined {
  const signs = p.terms.map((_, i) => signsOfTerm(p, i, p.variables, signsOf));
  const [good, doubtful] = [true, false].map((wanted) =>
    [...signs.keys()].filter((i) => within(signs[i], NON_NEGATIVE) === wanted),
  );
  const terms = { p, signs, good, doubtful };
  const check = (covers?: readonly Cover[]): MeansProof | undefined =>
    covers &&
    (verified(terms, covers, () => Rational.ONE) ??
      verified(terms, covers, ({ term, weights }, i) => sizeOf(p, term).multiply(weights.get(i)!)));
  const paired = check(coversByPairs(terms));
  if (paired || !budget) return paired;
  const oneByOne = doubtful.flatMap((term) => coversByProgram(terms, [term], false, budget) ?? []);
  return oneByOne.length < doubtful.length ?
      undefined
    : (check(coversByProgram(terms, doubtful, true, budget)) ?? check(oneByOne));
}

/** Finds signs such as that of x^2 - x*y + y^2; and given a budget, such as that of x^3 + y^3 + z^3 - 3*x*y*z. */
export function coveredByMeans(p: Polynomial, signsOf: VariableSigns, budget?: Budget): MeansProof | undefined {
  if (p.length < 3 || p.length > MOST_TERMS_PAIRED || p.variables.every((variable) => p.degree(variable) < 2)) return undefined;
  // The first and the last term are vertices of the Newton polytope, so nothing can cover them.
  const ends = signsOfTerm(p, 0, p.variables, signsOf) | signsOfTerm(p, p.length - 1, p.variables, signsOf);
  if (within(ends, NON_NEGATIVE)) return boundedBelow(p, signsOf, budget);
  const mirrored = within(ends, NON_POSITIVE) ? boundedBelow(p.negate(), signsOf, budget) : undefined;
  return mirrored && { ...mirrored, signs: flipped(mirrored.signs) };
}
