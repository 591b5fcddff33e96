// To the sign prover, exp(a*x) and exp(a*K) are unrelated variables. A tie says that two quantities have the same sign,
// such as their difference and x - K; it is used by going through the three cases.
import { Fraction } from '../../algebra/fraction.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { type Kernel, applyFunction } from '../../expression/kernels.js';
import type { Ring } from '../../expression/ring.js';
import { logarithmGroups } from '../logarithms.js';
import { Region } from '../region.js';
import { type Condition, NEGATIVE, NON_NEGATIVE, NOUGHT, POSITIVE } from '../signs/signs.js';

const INCREASING = ['exp', 'log', 'atan', 'tanh', 'sinh', 'asinh'];
const MOST_TIES = 8;
/** In terms. Each becomes an exponential of its own. */
const LONGEST_EXPONENT = 4;

type Tie = readonly [Fraction, Fraction];

function isSameIncreasingFunction(ring: Ring, a: Kernel, b: Kernel): boolean {
  if (a.kind === 'call') return b.kind === 'call' && a.name === b.name && INCREASING.includes(a.name);
  if (a.kind === 'root') return b.kind === 'root' && a.order === b.order;
  return (
    b.kind === 'power' &&
    a.args[1].equals(b.args[1]) &&
    ring.isPositive(a.args[1]) &&
    [a, b].every(({ args }) => ring.isPositive(args[0]))
  );
}

/**
 * Where logarithms occur as one whole combination, that has the sign of the product of their arguments, less 1. With its
 * other terms, p is a multiple of log(product*exp(rest)), and so takes its sign from that product too.
 */
function logarithmTies(ring: Ring, p: Polynomial): Tie[] {
  const [group, ...others] = logarithmGroups(ring, Fraction.of(p), true);
  if (!group) return [];
  const { slope, logarithm, product } = group;
  const isWhole = others.length === 0 && [slope, slope.negate()].some((f) => ring.isPositive(f));
  const whole = isWhole ? Fraction.of(p).divide(slope, ring.budget) : logarithm;
  const rest = whole.subtract(logarithm, ring.budget);
  const own: Tie = [logarithm, product.subtract(Fraction.ONE)];
  if (rest.isZero || rest.length > LONGEST_EXPONENT) return [own];
  return [[whole, product.multiply(applyFunction(ring, 'exp', [rest]), ring.budget).subtract(Fraction.ONE)], own];
}

/** A quotient of two terms in exponentials exceeds 1 where the sum of their arguments is positive. */
function exponentialTies(ring: Ring, p: Polynomial): Tie[] {
  const isExponential = (kernel: ReturnType<Ring['meaning']>): kernel is Kernel =>
    kernel.kind === 'call' && kernel.name === 'exp';
  const parts = new Map(
    p.terms.map(({ powers }) => {
      const own = powers.filter(([variable]) => isExponential(ring.meaning(variable)));
      const exponent = Fraction.sum(
        own.map(([v, k]) => (ring.meaning(v) as Kernel).args[0].multiply(Fraction.of(BigInt(k)))),
        ring.budget,
      );
      return [exponent.key, { exponent, value: Fraction.of(Polynomial.fromTerms([{ coefficient: 1n, powers: own }])) }];
    }),
  );
  const [a, b, third] = parts.values();
  return b && !third ? [[a.value.subtract(b.value), a.exponent.subtract(b.exponent)]] : [];
}

/** Likewise for two terms in powers with one positive exponent, and the products of their bases. */
function powerTies(ring: Ring, p: Polynomial): Tie[] {
  const kernels = p.variables.map((variable) => ring.meaning(variable)).filter((kernel) => kernel.kind === 'power');
  const isFit = kernels.every(({ args }) => args.every((arg) => ring.isPositive(arg)) && args[1].equals(kernels[0].args[1]));
  const parts = new Map(
    p.terms.map(({ powers }) => {
      const own = powers.filter(([variable]) => ring.meaning(variable).kind === 'power');
      const base = own.reduce(
        (total, [v, k]) => total.multiply((ring.meaning(v) as Kernel).args[0].power(k), ring.budget),
        Fraction.ONE,
      );
      return [`${own}`, { base, value: Fraction.of(Polynomial.fromTerms([{ coefficient: 1n, powers: own }])) }];
    }),
  );
  const [a, b, third] = parts.values();
  return isFit && b && !third ? [[a.value.subtract(b.value), a.base.subtract(b.base)]] : [];
}

/** An exponential or a logarithm lies on one side of its tangents. */
function tangentBounds(ring: Ring, conditions: readonly Condition[]): Condition[] {
  return [...new Set(conditions.flatMap(({ value }) => value.variables))].flatMap((variable) => {
    const [kernel, self] = [ring.meaning(variable), Fraction.variable(variable)];
    if (kernel.kind !== 'call' || (kernel.name !== 'exp' && kernel.name !== 'log')) return [];
    const [power, exponent] = kernel.name === 'exp' ? [self, kernel.args[0]] : [kernel.args[0], self];
    const signs = kernel.name === 'exp' && ring.isPositive(exponent) ? POSITIVE : NON_NEGATIVE;
    const excess = power.subtract(Fraction.ONE);
    return [excess.subtract(exponent), power.multiply(exponent).subtract(excess)].map((value) => ({ value, signs }));
  });
}

function tiesOf(ring: Ring, conditions: readonly Condition[]): Tie[] {
  const variables = [...new Set(conditions.flatMap(({ value }) => value.variables))];
  const kernels = variables.flatMap((variable) => {
    const kernel = ring.meaning(variable);
    return kernel.kind === 'symbol' ? [] : [{ kernel, value: Fraction.variable(variable) }];
  });
  const pairs = kernels.flatMap((a, i) =>
    kernels
      .slice(0, i)
      .filter((b) => isSameIncreasingFunction(ring, a.kernel, b.kernel))
      .map((b): Tie => [a.value.subtract(b.value), a.kernel.args[0].subtract(b.kernel.args[0])]),
  );
  const within = conditions.flatMap(({ value }) =>
    [logarithmTies, exponentialTies, powerTies].flatMap((find) => find(ring, value.numerator)),
  );
  return [...new Map([...within, ...pairs].map((tie) => [tie[0].numerator.primitive().key, tie])).values()].slice(0, MOST_TIES);
}

/** Whether the conditions exclude each other once it is known which functions increase. */
export function contradictsWithTies(region: Region, conditions: readonly Condition[]): boolean {
  let known = conditions;
  // A case that is ruled out narrows the signs for the ties that follow.
  for (const tie of tiesOf(region.ring, conditions)) {
    const assuming = (signs: number): Condition[] => [...known, ...tie.map((value) => ({ value, signs }))];
    const possible = [NEGATIVE, NOUGHT, POSITIVE].filter((signs) => !region.prover(assuming(signs)).isContradictory());
    if (possible.length === 0) return true;
    if (possible.length < 3) known = assuming(possible.reduce((a, b) => a | b));
  }
  return tangentBounds(region.ring, conditions)
    .slice(0, MOST_TIES)
    .some((bound) => region.prover([...known, bound]).isContradictory());
}
