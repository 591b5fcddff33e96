// The ways to solve one polynomial equation, which the prover and the sampler both use.
import { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { applyFunction, applyPower } from '../../expression/kernels.js';
import type { Ring } from '../../expression/ring.js';
import { type Condition, NON_NEGATIVE, NON_ZERO, NOUGHT, POSITIVE, type Signs } from '../../prove/signs/signs.js';
import { unlessLimited } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';

/** The equation is slope*variable + offset = 0. */
export interface Pivot {
  readonly variable: number;
  readonly slope: Polynomial;
  readonly offset: Polynomial;
}

/** Whether the variable occurs in none of the polynomial's kernels. */
export const standsAlone = (ring: Ring, p: Polynomial, variable: number): boolean =>
  p.variables.every((other) => other === variable || !ring.dependsOn(other, variable));

const pivotAt = (p: Polynomial, variable: number): Pivot => {
  const [offset, slope] = p.coefficientsIn(variable);
  return { variable, slope, offset };
};

export const pivotsOf = (ring: Ring, p: Polynomial): Pivot[] =>
  p.variables
    .filter((v) => ring.meaning(v).kind === 'symbol' && p.degree(v) === 1 && standsAlone(ring, p, v))
    .map((v) => pivotAt(p, v));

export const solutionOf = (ring: Ring, { slope, offset }: Pivot): Fraction =>
  Fraction.of(offset.negate()).divide(Fraction.of(slope), ring.budget);

/** The factors of the numerator that can be zero. */
export function vanishingFactors(ring: Ring, f: Fraction, signsOf: (f: Fraction) => Signs): Polynomial[] {
  const whole = Fraction.of(f.numerator);
  const factors = unlessLimited(() =>
    whole.factored(ring.budget.part(WORK.proving.factorEquation)).factors.map(({ base }) => base),
  ) ?? [f.numerator];
  return factors.filter((base) => signsOf(Fraction.of(base)) & NOUGHT);
}

/** Where `needs` hold, `equation` = 0 is the original equation with one function undone. */
export interface Inversion {
  readonly equation: Fraction;
  readonly slope: Polynomial;
  readonly needs: readonly Condition[];
}

/** Undoes an exponential, logarithm, root or power that is the only part of p to mention the unknown. */
export function inversionOf(ring: Ring, p: Polynomial, unknown: number): Inversion | undefined {
  const [variable, second] = p.variables.filter((other) => ring.dependsOn(other, unknown));
  if (variable === undefined || second !== undefined || p.degree(variable) > 1) return undefined;
  const [kernel, pivot] = [ring.meaning(variable), pivotAt(p, variable)];
  if (kernel.kind === 'symbol' || pivot.offset.isZero) return undefined;
  const [value, [argument, exponent]] = [solutionOf(ring, pivot), kernel.args];
  const undone = (inverse: Fraction, ...needs: Condition[]): Inversion => ({
    equation: argument.subtract(inverse),
    slope: pivot.slope,
    needs,
  });
  if (kernel.kind === 'root') return undone(value.power(kernel.order, ring.budget), { value, signs: NON_NEGATIVE });
  if (kernel.kind === 'power') {
    if (ring.mentions(exponent, unknown)) return undefined;
    return undone(applyPower(ring, value, exponent.inverse()), { value: exponent, signs: NON_ZERO }, { value, signs: POSITIVE });
  }
  if (kernel.name === 'exp') return undone(applyFunction(ring, 'log', [value]), { value, signs: POSITIVE });
  return kernel.name === 'log' ? undone(applyFunction(ring, 'exp', [value])) : undefined;
}
