// To the prover a kernel such as exp(x) is one more variable. These facts tie it to its argument.
import { Fraction } from '../../algebra/fraction.js';
import type { Ring } from '../../expression/ring.js';
import { ANY, type Condition, NON_NEGATIVE, NOUGHT, POSITIVE, type Signs, isStrict, within } from './signs.js';

const KEEP_SIGN = ['atan', 'asin', 'sinh', 'tanh', 'asinh', 'atanh', 'sign'];
const NEVER_NEGATIVE = ['abs', 'heav', 'less', 'equal', 'acos', 'acosh', 'factorial'];

export function kernelSigns(ring: Ring, variable: number, signsOf: (f: Fraction) => Signs): Signs {
  const kernel = ring.meaning(variable);
  if (kernel.kind === 'symbol') return ANY;
  if (kernel.kind !== 'call') {
    const base = signsOf(kernel.args[0]);
    // A root is defined for a non-negative radicand only, but x^n at a whole n for any x.
    return (
      base === POSITIVE ? POSITIVE
      : kernel.kind === 'root' || base === NON_NEGATIVE ? NON_NEGATIVE
      : ANY
    );
  }
  if (kernel.name === 'exp' || kernel.name === 'cosh') return POSITIVE;
  if (kernel.name === 'log') return signsOf(kernel.args[0].subtract(Fraction.ONE));
  if (kernel.name === 'min' || kernel.name === 'max') {
    const [first, second] = kernel.args.map(signsOf);
    const isWithin = (signs: Signs): boolean =>
      kernel.name === 'min' ? within(first | second, signs) : within(first, signs) || within(second, signs);
    return [POSITIVE, NON_NEGATIVE].find(isWithin) ?? ANY;
  }
  return (
    KEEP_SIGN.includes(kernel.name) ? signsOf(kernel.args[0])
    : NEVER_NEGATIVE.includes(kernel.name) ? NON_NEGATIVE
    : ANY
  );
}

export function kernelConditions(ring: Ring, variable: number, signsOf: (f: Fraction) => Signs): Condition[] {
  const [kernel, self] = [ring.meaning(variable), Fraction.variable(variable)];
  if (kernel.kind === 'root') return [{ value: self.power(kernel.order).subtract(kernel.args[0]), signs: NOUGHT }];
  if (kernel.kind !== 'call') return [];
  const [argument] = kernel.args;
  if (kernel.name === 'tanh')
    return [Fraction.ONE.subtract(self), Fraction.ONE.add(self)].map((value) => ({ value, signs: POSITIVE }));
  // exp(u) > 1 + u for u other than 0, and exp(u) - 1 has the sign of u.
  const signs = kernel.name === 'exp' ? signsOf(argument) : ANY;
  if (signs === POSITIVE) return [{ value: self.subtract(Fraction.ONE).subtract(argument), signs }];
  return isStrict(signs) || signs === NON_NEGATIVE ? [{ value: self.subtract(Fraction.ONE), signs }] : [];
}
