// A ring splits log(a/b) into log(a) - log(b). Bounds and comparisons need it whole again.
import { Fraction } from '../algebra/fraction.js';
import { Polynomial } from '../algebra/polynomial.js';
import { Ring } from '../expression/ring.js';

const LARGEST_EXPONENT = 12n;

/** The part slope*logarithm of a quantity, where `logarithm`, a sum of kernels, is log(product). */
export interface LogarithmGroup {
  readonly slope: Fraction;
  readonly logarithm: Fraction;
  readonly product: Fraction;
}

/** The logarithms in which p is linear. */
export const logarithmsIn = (ring: Ring, p: Polynomial): { variable: number; argument: Fraction; slope: Polynomial }[] =>
  p.variables.flatMap((variable) => {
    const kernel = ring.meaning(variable);
    const isLinear = kernel.kind === 'call' && kernel.name === 'log' && p.degree(variable) === 1;
    return isLinear ? [{ variable, argument: kernel.args[0], slope: p.coefficientsIn(variable)[1] }] : [];
  });

/** With `gathers`, logarithms whose slopes differ by a small number make one group. */
export function logarithmGroups(ring: Ring, f: Fraction, gathers: boolean): LogarithmGroup[] {
  const logarithms = logarithmsIn(ring, f.numerator);
  const keyOf = ({ variable, slope }: (typeof logarithms)[number]): string => (gathers ? slope.primitive().key : `${variable}`);
  return [...new Set(logarithms.map(keyOf))].flatMap((key) => {
    const alike = logarithms.filter((each) => keyOf(each) === key);
    const sum = Polynomial.sum(
      alike.map(({ variable, slope }) => Polynomial.variable(variable).scale(slope.content())),
    ).primitive();
    const powers = alike.map(({ variable }) => sum.coefficientsIn(variable)[1].leadingCoefficient);
    if (powers.some((k) => k > LARGEST_EXPONENT || k < -LARGEST_EXPONENT)) return [];
    return {
      slope: Fraction.of(alike[0].slope).divide(Fraction.of(f.denominator().scale(powers[0])), ring.budget),
      logarithm: Fraction.of(sum),
      product: alike.reduce(
        (total, { argument }, i) => total.multiply(argument.power(Number(powers[i])), ring.budget),
        Fraction.ONE,
      ),
    };
  });
}
