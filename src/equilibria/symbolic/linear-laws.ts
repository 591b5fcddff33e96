import { expandFactors, joinFactors } from '../../algebra/factor.js';
import { Fraction } from '../../algebra/fraction.js';
import { nullSpace } from '../../algebra/matrix.js';
import { Polynomial, type Term } from '../../algebra/polynomial.js';
import { Rational, unlessUndefined } from '../../algebra/rational.js';
import { seededRandom } from '../../support/random.js';
import type { SymbolicSystem } from './system.js';

function exactRelations(system: SymbolicSystem, columns: readonly Fraction[]): Fraction[][] {
  const { budget } = system.ring;
  const poles = columns
    .map((f) => f.poles.filter(({ base }) => system.hasStates(base)))
    .reduce((a, b) => joinFactors(a, b, Math.max), []);
  const common = Fraction.of(expandFactors(poles, budget));
  const varying = new Set(
    [...columns, common].flatMap((f) => f.variables).filter((v) => system.hasStates(Polynomial.variable(v))),
  );
  const rows = new Map<string, Term[][]>();
  const cleared = columns.map((f) => f.multiply(common, budget));
  cleared.forEach(({ numerator }, j) => {
    budget.spend(20 * numerator.length);
    for (const { coefficient, powers } of numerator.terms) {
      const key = powers.filter(([v]) => varying.has(v)).join(' ');
      const row = rows.get(key) ?? columns.map((): Term[] => []);
      row[j].push({ coefficient, powers: powers.filter(([v]) => !varying.has(v)) });
      rows.set(key, row);
    }
  });
  const over = cleared.map((f) => Fraction.of(f.denominator(budget)).inverse(budget));
  const matrix = [...rows.values()].map((row) =>
    row.map((terms, j) => Fraction.of(Polynomial.fromTerms(terms)).multiply(over[j], budget)),
  );
  return nullSpace(matrix, columns.length, budget);
}

/**
 * The combinations of these fractions, with coefficients free of the states, that vanish identically. Their values at
 * random points show first which fractions take part at all, since a common denominator of all may be huge.
 */
function relations(system: SymbolicSystem, columns: readonly Fraction[]): Fraction[][] {
  const { ring } = system;
  const random = seededRandom(columns.length);
  const draw = (): Rational => Rational.of(1000 + Math.floor(1e6 * random()));
  const fixed = Array.from({ length: ring.size }, (_, v) => (system.hasStates(Polynomial.variable(v)) ? undefined : draw()));
  const row = (): Fraction[] => {
    const point = fixed.map((value) => value ?? draw());
    ring.budget.spend(columns.reduce((total, f) => total + 20 * f.length + 200 * columns.length, 0));
    return columns.map((f) => Fraction.of(f.evaluate(point)));
  };
  const sampled = unlessUndefined(() => nullSpace(Array.from({ length: columns.length + 1 }, row), columns.length, ring.budget));
  const used = [...columns.keys()].filter((j) => sampled?.some((weights) => !weights[j].isZero) ?? true);
  const found =
    used.length > 0 ?
      exactRelations(
        system,
        used.map((j) => columns[j]),
      )
    : [];
  return found.map((weights) => columns.map((_, j) => weights[used.indexOf(j)] ?? Fraction.ZERO));
}

/** Totals read better than differences: A - B and A + C become B + C and A + C. */
function asTotals({ ring }: SymbolicSystem, laws: Fraction[][]): Fraction[][] {
  const isTotal = (law: readonly Fraction[]): boolean =>
    [law, law.map((w) => w.negate())].some((list) => list.every((w) => w.isZero || ring.isPositive(w)));
  laws.forEach((law, k) => {
    const combinations = (other: readonly Fraction[]): Fraction[][] =>
      [...law.keys()]
        .filter((i) => !law[i].isZero && !other[i].isZero)
        .map((i) => law.map((w, j) => w.subtract(other[j].multiply(law[i].divide(other[i]), ring.budget))));
    if (!isTotal(law))
      laws[k] =
        laws
          .filter((other) => other !== law)
          .flatMap(combinations)
          .find(isTotal) ?? law;
  });
  return laws;
}

/** A basis of the weights w for which the sum of w[i]*state[i] is constant along every solution. */
export function conservationLaws(system: SymbolicSystem): Fraction[][] {
  return asTotals(system, relations(system, system.fractions)).map((weights) => {
    const poles = weights.map((w) => w.poles).reduce((a, b) => joinFactors(a, b, Math.max));
    const scale = weights.reduce((total, w) => total * w.multiply(Fraction.of(total)).scale, 1n);
    const whole = weights.map((w) => w.multiply(Fraction.of(expandFactors(poles).scale(scale))));
    return whole.find((w) => !w.isZero)?.numerator.leadingCoefficient === -1n ? whole.map((w) => w.negate()) : whole;
  });
}

/**
 * The same equations, with some replaced by combinations in which all non-linear terms cancel, as when an epidemic
 * model's equations are added up. Undefined where there is no such combination.
 */
export function withLinearCombinations(
  system: SymbolicSystem,
  rhs: readonly Fraction[],
  unknowns: readonly number[],
): Fraction[] | undefined {
  const isLinear = (f: Fraction): boolean =>
    system.ring.isRational(f) &&
    f.poles.every(({ base }) => !system.hasStates(base)) &&
    f.numerator.terms.every(({ powers }) => powers.reduce((degree, [v, k]) => (system.isState(v) ? degree + k : degree), 0) <= 1);
  const bent = rhs.filter((f) => !isLinear(f));
  const basis = [Fraction.ONE, ...unknowns.map((state) => Fraction.variable(state))];
  const result = new Map(bent.map((f) => [f, f]));
  for (const weights of relations(system, [...basis, ...bent])) {
    // The last weight that is not zero is 1, so that equation follows from the combination and the earlier ones.
    if (!weights.every((w) => w.poles.every(({ base }) => system.ring.isPositive(base)))) continue;
    const replaced = bent[weights.findLastIndex((w) => !w.isZero) - basis.length];
    result.set(replaced, Fraction.sum(basis.map((b, j) => b.multiply(weights[j]))));
  }
  return bent.some((f) => result.get(f) !== f) ? [...rhs.filter(isLinear), ...result.values()] : undefined;
}
