// Factoring in several variables, by splitting off one factor at a time, cheapest first: monomials, factors that lack a
// variable, repeated factors, and only then Hensel lifting. Most polynomials of a model are linear or quadratic in some
// variable, which shows them irreducible without any lifting.
import type { Budget } from '../support/budget.js';
import { contentIn, dense, gcd, withoutMonomial } from './gcd.js';
import { splitByLifting } from './hensel.js';
import { integerRoot } from './integer.js';
import { Polynomial } from './polynomial.js';
import { exactQuotient } from './resultant.js';
import { factorUnivariate } from './univariate/factor.js';

const LONGEST_KEPT = 500;

/** A power of an irreducible polynomial that is primitive and has a positive leading coefficient. */
export interface Factor {
  readonly base: Polynomial;
  readonly power: number;
}

/** Whether a quadratic in `main` has a discriminant that is no square at some integer point, which proves it irreducible. */
function hasIrrationalRoots(p: Polynomial, main: number): boolean {
  const sums = [0n, 0n, 0n];
  for (const { coefficient, powers } of p.terms) {
    const value = powers.reduce(
      (total, [v, exponent]) => (v === main ? total : total * BigInt(((v * 37) % 89) + 11) ** BigInt(exponent)),
      coefficient,
    );
    sums[powers.find(([v]) => v === main)?.[1] ?? 0] += value;
  }
  const discriminant = sums[1] ** 2n - 4n * sums[0] * sums[2];
  return discriminant < 0n || integerRoot(discriminant, 2) ** 2n !== discriminant;
}

/** A proper factor that lacks some variable, or with `fully` any proper factor. p is primitive and has no monomial factor. */
function properFactor(p: Polynomial, fully: boolean, budget?: Budget): Polynomial | undefined {
  const main = p.variables.reduce((best, v) => (p.degree(v) < p.degree(best) ? v : best));
  const content = contentIn(p, main, budget);
  if (!content.isOne) return content;
  if (p.degree(main) === 1 || (p.degree(main) === 2 && hasIrrationalRoots(p, main))) return undefined;
  for (const variable of p.variables) {
    const other = variable === main ? content : contentIn(p, variable, budget);
    if (!other.isOne) return other;
  }
  if (!fully) return undefined;
  const repeated = gcd(p, p.derivative(main), budget);
  return repeated.isOne ? splitByLifting(p, budget) : repeated;
}

function irreducibles(p: Polynomial, fully: boolean, budget?: Budget): Factor[] {
  if (p.isConstant) return [];
  budget?.spend(10 * p.length + 50);
  const [variable] = p.variables;
  if (p.variables.length === 1 && p.degree(variable) > 1 && fully) {
    return factorUnivariate(dense(p), budget).map(({ factor: f, power }) => ({
      base: Polynomial.fromCoefficients(variable, f),
      power,
    }));
  }
  const part = p.variables.length > 1 ? properFactor(p, fully, budget) : undefined;
  if (!part) return [{ base: p, power: 1 }];
  return joinFactors(irreducibles(part, fully, budget), irreducibles(exactQuotient(p, part, budget), fully, budget));
}

/** The factors of a product, given those of its two parts; `join` may instead give those of the lcm. */
export function joinFactors(
  a: readonly Factor[],
  b: readonly Factor[],
  join = (m: number, n: number): number => m + n,
): Factor[] {
  const joined = [...a];
  for (const entry of b) {
    const place = a.findIndex(({ base }) => base.equals(entry.base));
    if (place < 0) joined.push(entry);
    else joined[place] = { base: entry.base, power: join(a[place].power, entry.power) };
  }
  return joined;
}

function factorsOf(p: Polynomial, fully: boolean, budget?: Budget): Factor[] {
  const simple = p.monomialContent().map(([variable, power]) => ({ base: Polynomial.variable(variable), power }));
  if (p.length <= 1) return simple;
  const rest = withoutMonomial(p.primitive());
  const split = (): Factor[] => irreducibles(rest, fully, budget);
  // An analysis meets the same polynomial again and again, in conditions, charts and forms.
  const isWorthKeeping = budget && fully && rest.variables.length > 1 && rest.length <= LONGEST_KEPT;
  return [...simple, ...(isWorthKeeping ? budget.once(`factors ${rest.key}`, split) : split())];
}

/** The complete factorisation over the integers: p is `constant` times the factors. */
export function factor(p: Polynomial, budget?: Budget): { constant: bigint; factors: Factor[] } {
  if (!p.knownFactors) {
    p.knownFactors = factorsOf(p, true, budget);
    for (const { base } of p.knownFactors) base.knownFactors ??= [{ base, power: 1 }];
  }
  return { constant: p.content(), factors: [...p.knownFactors] };
}

/** Only the factors that lack some variable, which are quick to find. The bases need not be irreducible. */
export const roughFactors = (p: Polynomial, budget?: Budget): readonly Factor[] => p.knownFactors ?? factorsOf(p, false, budget);

export const expandFactors = (factors: readonly Factor[], budget?: Budget): Polynomial =>
  factors.reduce((total, { base, power }) => total.multiply(base.power(power, budget), budget), Polynomial.ONE);
