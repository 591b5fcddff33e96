// The moves from which every elimination is made, with `inversion.ts` and `switches.ts`. A move says what it divides by and
// what is left where that vanishes. Which move to take, and whether to follow every case, is the caller's policy:
//
//   tactics/elimination.ts       every case, in search of a contradiction
//   search/parametrisation.ts    one case, for points to sample
//   equilibria: triangular.ts    every case for parameters in general position, in the order that reads best
//   equilibria: reduction.ts     one case down to one equation, noting whether any other was lost
//   parameters: chains.ts        every case, with guards on the parameters, for a whole sweep
//   parameters: threshold.ts     the case in which a given event lies
//
// algebra/solve uses none of this, so that it can check the rest.
import type { Arithmetic } from '../../algebra/arithmetic.js';
import { factor } from '../../algebra/factor.js';
import { Fraction } from '../../algebra/fraction.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { leadingIn, pseudoRemainder, resultant } from '../../algebra/resultant.js';
import { Ring } from '../../expression/ring.js';
import type { Expression } from '../../expression/tree.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import { replacer } from '../atoms.js';
import { NOUGHT, type Signs } from '../signs/signs.js';

/** The equation is slope*variable + offset = 0. */
export interface Pivot {
  readonly variable: number;
  readonly slope: Polynomial;
  readonly offset: Polynomial;
}

/** Whether the variable occurs in none of the polynomial's kernels. */
export const standsAlone = (ring: Ring, p: Polynomial, variable: number): boolean =>
  p.variables.every((other) => other === variable || !ring.dependsOn(other, variable));

/** For a polynomial of degree 1 in the variable. */
export function pivotAt(p: Polynomial, variable: number): Pivot {
  const [offset, slope] = p.coefficientsIn(variable);
  return { variable, slope, offset };
}

/** The names for which the equation can be solved. */
export const pivotsOf = (ring: Ring, p: Polynomial): Pivot[] =>
  p.variables
    .filter((v) => ring.meaning(v).kind === 'symbol' && p.degree(v) === 1 && standsAlone(ring, p, v))
    .map((v) => pivotAt(p, v));

export const solutionOf = (ring: Ring, { slope, offset }: Pick<Pivot, 'slope' | 'offset'>): Fraction =>
  Fraction.of(offset.negate()).divide(Fraction.of(slope), ring.budget);

/** The equation p = 0 with a value put in and its denominator cleared. Throws DivisionByZero where a kernel loses its value. */
export const substituted = (ring: Ring, p: Polynomial, variable: number, value: Fraction): Polynomial =>
  ring.isRational(p) && ring.isRational(value) ?
    p.substitute(variable, value.numerator, value.denominator(ring.budget), ring.budget)
  : ring.substitute(Fraction.of(p), variable, value).numerator;

/** The irreducible factors into which the equation p = 0 splits, less those that cannot vanish. */
export const vanishingFactors = (p: Polynomial, mayVanish: (factor: Polynomial) => boolean, budget: Budget): Polynomial[] =>
  factor(p, budget)
    .factors.map(({ base }) => base)
    .filter(mayVanish);

/** The same by the signs that are known, for a policy that can do with an equation that was too hard to factor. */
export function factorsBySigns(ring: Ring, { numerator }: Fraction, signsOf: (f: Fraction) => Signs): Polynomial[] {
  const mayVanish = (p: Polynomial): boolean => (signsOf(Fraction.of(p)) & NOUGHT) !== 0;
  const all = unlessLimited(() => vanishingFactors(numerator, () => true, ring.budget.part(WORK.proving.factorEquation)));
  return (all ?? [numerator]).filter(mayVanish);
}

/** The two equations that p = 0 becomes where its leading coefficient in the variable vanishes. */
export const degenerateCase = (p: Polynomial, variable: number): [lead: Polynomial, tail: Polynomial] => [
  leadingIn(p, variable),
  p.filter((term) => p.exponent(term, variable) < p.degree(variable)),
];

/** q with its degree brought below p's by pseudo-division. Where p is 0 and its leading coefficient is not, q keeps its zeros. */
export const lowered = (q: Polynomial, p: Polynomial, variable: number, budget: Budget): Polynomial =>
  q.degree(variable) >= p.degree(variable) ? pseudoRemainder(q, p, variable, budget) : q;

/** q without the variable. It vanishes wherever p and q both do, and maybe elsewhere. */
export const projected = (q: Polynomial, p: Polynomial, variable: number, budget: Budget): Polynomial =>
  q.degree(variable) > 0 ? resultant(p, q, variable, budget) : q;

/** The roots of c + b*x + a*x^2 are (centre ± sqrt(discriminant))/divisor. In trees, nothing is expanded. */
export function quadraticFormula<T>(
  { zero, add, subtract, multiply }: Arithmetic<T>,
  [c, b, a]: readonly T[],
): Record<'centre' | 'discriminant' | 'divisor', T> {
  const divisor = add(a, a);
  return { centre: subtract(zero, b), discriminant: subtract(multiply(b, b), multiply(divisor, add(c, c))), divisor };
}

/** Formulas that each mention only names that were solved for later, with those put in. */
export function backSubstituted(steps: ReadonlyMap<string, Expression>): Map<string, Expression> {
  const solved = new Map<string, Expression>();
  for (const [name, value] of [...steps].reverse()) solved.set(name, replacer(solved)(value));
  return new Map([...solved].reverse());
}
