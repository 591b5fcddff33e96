import { Fraction } from '../../algebra/fraction.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { applyFunction, applyPower } from '../../expression/kernels.js';
import type { Ring } from '../../expression/ring.js';
import { type Condition, NON_NEGATIVE, NON_ZERO, POSITIVE } from '../../prove/signs/signs.js';

/** An equation kernel = value, turned into one for the kernel's argument. */
export interface KernelInversion {
  readonly kernel: number;
  readonly value: Fraction;
  readonly equation: Polynomial;
  readonly conditions: readonly Condition[];
}

/** The coefficients in a kernel. Where that leaves two terms, x is written as a power of its root, so that x - a*x^(2/3) gives x^(1/3) - a. */
function inRootAlone(ring: Ring, equation: Polynomial, kernel: number): Polynomial[] {
  const meaning = ring.meaning(kernel);
  const [base] = meaning.kind === 'root' && ring.isPositiveVariable(kernel) ? meaning.args[0].variables : [];
  if (meaning.kind !== 'root' || base === undefined || !meaning.args[0].equals(Fraction.variable(base)))
    return equation.coefficientsIn(kernel);
  const coefficients = equation
    .substitute(base, Polynomial.variable(kernel, meaning.order), Polynomial.ONE, ring.budget)
    .coefficientsIn(kernel);
  const used = coefficients.slice(coefficients.findIndex((c) => !c.isZero));
  return used.filter((c) => !c.isZero).length === 2 ? used : equation.coefficientsIn(kernel);
}

/** Inverts an exponential, a logarithm or a power that the equation is linear in, and whose unknowns occur nowhere else in it. */
export function inversions(ring: Ring, equation: Polynomial, unknowns: readonly number[]): KernelInversion[] {
  return equation.variables.flatMap((kernel): KernelInversion[] => {
    const meaning = ring.meaning(kernel);
    if (meaning.kind === 'symbol') return [];
    const [offset, ...higher] = inRootAlone(ring, equation, kernel);
    const slope = higher[higher.length - 1];
    const inside = unknowns.filter((v) => ring.dependsOn(kernel, v));
    const isAlone = inside.some((v) => !ring.mentions(offset, v) && !ring.mentions(slope, v));
    if (!isAlone || higher.slice(0, -1).some((c) => !c.isZero) || (higher.length > 1 && !ring.isPositiveVariable(kernel)))
      return [];
    const ratio = Fraction.of(offset.negate()).divide(Fraction.of(slope), ring.budget);
    const degree = Fraction.of(BigInt(higher.length));
    const value = applyPower(ring, ratio, degree.inverse());
    const [argument, exponent] = meaning.args;
    const solved = (inverse: Fraction, ...conditions: Condition[]): KernelInversion[] => [
      {
        kernel,
        value,
        equation: argument.subtract(inverse, ring.budget).numerator,
        conditions: [{ value: Fraction.of(slope), signs: NON_ZERO }, ...conditions],
      },
    ];
    const positive = { value: ratio, signs: POSITIVE };
    if (meaning.kind === 'root') {
      return solved(
        value.power(meaning.order, ring.budget),
        ring.isPositiveVariable(kernel) ? positive : { value: ratio, signs: NON_NEGATIVE },
      );
    }
    if (ratio.isZero && meaning.kind === 'power') return [];
    if (meaning.kind === 'power') {
      if (!ring.isPositive(argument) || !ring.isPositive(exponent) || unknowns.some((v) => ring.mentions(exponent, v))) return [];
      return solved(applyPower(ring, ratio, exponent.multiply(degree).inverse()), positive);
    }
    if (meaning.name === 'exp' && !ratio.isZero) return solved(applyFunction(ring, 'log', [ratio]).divide(degree), positive);
    return meaning.name === 'log' ? solved(applyFunction(ring, 'exp', [value])) : [];
  });
}
