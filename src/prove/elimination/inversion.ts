// The move that undoes a function: slope*f(u) + offset = 0 becomes an equation for u.
import { Fraction } from '../../algebra/fraction.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { type Kernel, applyFunction, applyPower } from '../../expression/kernels.js';
import { Ring } from '../../expression/ring.js';
import type { FunctionName } from '../../expression/tree.js';
import { type Condition, NON_NEGATIVE, NON_ZERO, POSITIVE } from '../signs/signs.js';
import { type Pivot, solutionOf } from './moves.js';

const INVERSES: Partial<Record<FunctionName, FunctionName>> = { exp: 'log', log: 'exp', tanh: 'atanh', atan: 'tan' };

/** Where the slope is not 0, the equation says kernel = value. That holds where `needs` do and `equation` vanishes. */
export interface Inversion extends Pick<Pivot, 'slope' | 'offset'> {
  readonly kernel: number;
  readonly value: Fraction;
  readonly equation: Fraction;
  readonly needs: readonly Condition[];
  /** The function that was applied, unless it was a power. */
  readonly inverse?: FunctionName;
  /** Whether it holds only there. A power of a base that may be negative, say, has further solutions. */
  readonly isLossless: boolean;
}

type Undone = Pick<Inversion, 'needs' | 'inverse'> & { readonly argument: Fraction; readonly isLossless?: boolean };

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

/** The argument at which the kernel, to the power `degree`, is `ratio`. */
function undone(ring: Ring, variable: number, kernel: Kernel, ratio: Fraction, degree: Fraction): Undone | undefined {
  const positive = { value: ratio, signs: POSITIVE };
  if (kernel.kind === 'root') {
    const argument = applyPower(ring, ratio, degree.inverse()).power(kernel.order, ring.budget);
    return { argument, needs: [ring.isPositiveVariable(variable) ? positive : { value: ratio, signs: NON_NEGATIVE }] };
  }
  if (ratio.isZero && kernel.kind === 'call' && kernel.name === 'exp') return undefined;
  if (kernel.kind === 'power') {
    const exponent = kernel.args[1];
    if (ratio.isZero) return { argument: ratio, needs: [{ value: exponent, signs: POSITIVE }] };
    return {
      argument: applyPower(ring, ratio, exponent.multiply(degree).inverse()),
      needs: [...(ring.isPositive(exponent) ? [] : [{ value: exponent, signs: NON_ZERO }]), positive],
      isLossless: kernel.args.every((arg) => ring.isPositive(arg)),
    };
  }
  const inverse = INVERSES[kernel.name];
  if (!inverse) return undefined;
  const argument = applyFunction(ring, inverse, [ratio]).divide(degree);
  if (kernel.name === 'exp' || kernel.name === 'log')
    return { argument, inverse, needs: kernel.name === 'exp' ? [positive] : [] };
  const reach = kernel.name === 'tanh' ? Fraction.ONE : applyFunction(ring, 'atan', [Fraction.ONE]).multiply(Fraction.of(2n));
  return { argument, inverse, needs: [reach.subtract(ratio), reach.add(ratio)].map((value) => ({ value, signs: POSITIVE })) };
}

/** For each kernel that the equation has in one term only, and that holds an unknown which occurs nowhere else in it. */
export function inversionsOf(ring: Ring, equation: Polynomial, unknowns: readonly number[]): Inversion[] {
  return equation.variables.flatMap((variable): Inversion[] => {
    const kernel = ring.meaning(variable);
    if (kernel.kind === 'symbol' || (kernel.kind === 'power' && unknowns.some((v) => ring.mentions(kernel.args[1], v))))
      return [];
    const [offset, ...higher] = inRootAlone(ring, equation, variable);
    const slope = higher[higher.length - 1];
    const isAlone = unknowns.some((v) => ring.dependsOn(variable, v) && !ring.mentions(offset, v) && !ring.mentions(slope, v));
    const isPositive = ring.isPositiveVariable(variable) && (kernel.kind !== 'call' || kernel.name === 'exp');
    if (!isAlone || higher.slice(0, -1).some((c) => !c.isZero) || (higher.length > 1 && !isPositive)) return [];
    const [ratio, degree] = [solutionOf(ring, { slope, offset }), Fraction.of(BigInt(higher.length))];
    const found = undone(ring, variable, kernel, ratio, degree);
    if (!found) return [];
    const { argument, needs, inverse, isLossless = true } = found;
    const value = applyPower(ring, ratio, degree.inverse());
    return [
      {
        kernel: variable,
        slope,
        offset,
        value,
        needs,
        inverse,
        isLossless,
        equation: kernel.args[0].subtract(argument, ring.budget),
      },
    ];
  });
}
