// The normal form of powers, exponentials and logarithms. Every rule here is an identity wherever its left side is defined.
import type { Factor } from '../algebra/factor.js';
import { Fraction } from '../algebra/fraction.js';
import { Polynomial } from '../algebra/polynomial.js';
import { DivisionByZero, Rational } from '../algebra/rational.js';
import { Budget } from '../support/budget.js';
import { call, number, power } from './build.js';
import { FUNCTIONS } from './functions.js';
import type { Expression, FunctionName } from './tree.js';

/** A part that is no rational function. A root has its radicand as its argument, and a power its base and exponent. */
export type Kernel = { readonly args: readonly Fraction[] } & (
  | { readonly kind: 'call'; readonly name: FunctionName }
  | { readonly kind: 'root'; readonly order: number }
  | { readonly kind: 'power' }
);

/** What the rules need of the ring whose variables the kernels become. */
interface KernelRing {
  readonly budget: Budget;
  readonly keepsWhole: boolean;
  kernel(kernel: Kernel): Fraction;
  meaning(variable: number): Kernel | { readonly kind: 'symbol' };
  isPositive(f: Fraction | Polynomial): boolean;
  isRational(f: Fraction | Polynomial): boolean;
}

const HALF = Fraction.of(Rational.of(1, 2));
/** exp(3*x) is exp(x)^3, but exp(300*x) is a kernel of its own. */
const LARGEST_SPLIT_MULTIPLE = 12n;
const HIGHEST_ROOT = 100n;
const ZERO_AT_ZERO: readonly FunctionName[] = ['sin', 'tan', 'asin', 'atan', 'sinh', 'tanh', 'asinh', 'atanh'];

export function kernelExpression(kernel: Kernel, args: readonly Expression[]): Expression {
  if (kernel.kind === 'call') return call(kernel.name, ...args);
  if (kernel.kind === 'power') return power(args[0], args[1]);
  return kernel.order === 2 ? call('sqrt', args[0]) : power(args[0], number(Rational.of(1, kernel.order)));
}

const productOf = (ring: KernelRing, parts: readonly Fraction[]): Fraction =>
  parts.reduce((a, b) => a.multiply(b, ring.budget), Fraction.ONE);

/** f as a sum of small whole multiples of single terms over its denominator. */
function summands(f: Fraction): { unit: Fraction; multiple: number }[] {
  const over = Fraction.of(f.denominator()).inverse();
  return f.numerator.terms.map((term) => {
    const part = Fraction.of(Polynomial.fromTerms([term])).multiply(over);
    const whole = part.numerator.leadingCoefficient;
    const multiple =
      whole > LARGEST_SPLIT_MULTIPLE ? 1n
      : whole < -LARGEST_SPLIT_MULTIPLE ? -1n
      : whole;
    return { unit: part.divide(Fraction.of(multiple)), multiple: Number(multiple) };
  });
}

/** f as a product of whole powers: evidently positive bases, and at most one other. `order` is that of a root to be taken. */
function multiplicands(ring: KernelRing, f: Fraction, order?: number): { base: Fraction; power: number }[] {
  const { constant, factors } = f.factored(ring.budget);
  const isApart = ({ base, power: k }: Factor): boolean =>
    !ring.keepsWhole || (base.length === 1 && !ring.isRational(base)) || (order !== undefined && k % order === 0);
  const apart = factors.filter((entry) => ring.isPositive(entry.base) && isApart(entry));
  const positive = apart.map(({ base, power: k }) => ({ base: Fraction.of(base), power: k }));
  const { numerator, denominator } = ring.keepsWhole ? Rational.ONE : constant.abs();
  const parts = [{ base: Fraction.of(numerator), power: 1 }, { base: Fraction.of(denominator), power: -1 }, ...positive];
  const rest = productOf(ring, [f, ...parts.map(({ base, power: k }) => base.power(-k, ring.budget))]);
  return [...parts, { base: rest, power: 1 }].filter(({ base }) => !base.constant?.isOne);
}

/** The kernel that f is, if it is just one. */
function soleKernel(ring: KernelRing, f: Fraction): Kernel | undefined {
  const [variable] = f.variables;
  const meaning = variable !== undefined && f.equals(Fraction.variable(variable)) ? ring.meaning(variable) : undefined;
  return meaning?.kind === 'symbol' ? undefined : meaning;
}

function exponential(ring: KernelRing, f: Fraction): Fraction {
  const ofUnit = (unit: Fraction): Fraction => {
    for (const variable of unit.numerator.variables) {
      const meaning = ring.meaning(variable);
      if (meaning.kind !== 'call' || meaning.name !== 'log') continue;
      const multiplier = unit.divide(Fraction.variable(variable));
      if (!multiplier.mentions(variable)) return applyPower(ring, meaning.args[0], multiplier);
    }
    return ring.kernel({ kind: 'call', name: 'exp', args: [unit] });
  };
  return productOf(
    ring,
    summands(f).map(({ unit, multiple }) => ofUnit(unit).power(multiple, ring.budget)),
  );
}

function logarithm(ring: KernelRing, f: Fraction): Fraction {
  if (f.isZero) throw new DivisionByZero();
  const ofBase = (base: Fraction): Fraction => {
    const kernel = soleKernel(ring, base);
    if (kernel?.kind === 'call' && kernel.name === 'exp') return kernel.args[0];
    if (kernel?.kind === 'root') return logarithm(ring, kernel.args[0]).divide(Fraction.of(BigInt(kernel.order)));
    if (kernel?.kind === 'power' && ring.isPositive(kernel.args[0]))
      return logarithm(ring, kernel.args[0]).multiply(kernel.args[1]);
    return ring.kernel({ kind: 'call', name: 'log', args: [base] });
  };
  return Fraction.sum(multiplicands(ring, f).map(({ base, power: k }) => ofBase(base).multiply(Fraction.of(BigInt(k)))));
}

/** A power of a base that splits no further. */
function simplePower(ring: KernelRing, base: Fraction, exponent: Fraction): Fraction {
  const kernel = soleKernel(ring, base);
  if (kernel?.kind === 'call' && kernel.name === 'exp') return exponential(ring, kernel.args[0].multiply(exponent));
  if (kernel?.kind === 'root') return applyPower(ring, kernel.args[0], exponent.divide(Fraction.of(BigInt(kernel.order))));
  if (kernel?.kind === 'power' && ring.isPositive(kernel.args[0]))
    return applyPower(ring, kernel.args[0], kernel.args[1].multiply(exponent));
  const rational = (value: Rational): Fraction => {
    if (value.isInteger) return base.power(value.toNumber(), ring.budget);
    if (value.denominator > HIGHEST_ROOT) return ring.kernel({ kind: 'power', args: [base, Fraction.of(value)] });
    const order = Number(value.denominator);
    const exact = base.constant?.root(order);
    const root = exact ? Fraction.of(exact) : ring.kernel({ kind: 'root', order, args: [base] });
    const whole = value.floor();
    return base
      .power(Number(whole), ring.budget)
      .multiply(root.power(Number(value.numerator - whole * value.denominator)), ring.budget);
  };
  const ofSummand = ({ unit, multiple }: { unit: Fraction; multiple: number }): Fraction =>
    unit.constant ?
      rational(unit.constant.multiply(Rational.of(multiple)))
    : ring.kernel({ kind: 'power', args: [base, unit] }).power(multiple);
  return productOf(ring, summands(exponent).map(ofSummand));
}

export function applyPower(ring: KernelRing, base: Fraction, exponent: Fraction): Fraction {
  const value = exponent.constant;
  if (value?.isInteger) return base.power(value.toNumber(), ring.budget);
  if (base.isZero) {
    if (ring.isPositive(exponent.negate())) throw new DivisionByZero();
    return ring.isPositive(exponent) ? base : ring.kernel({ kind: 'power', args: [base, exponent] });
  }
  const ofPart = (part: { base: Fraction; power: number }): Fraction =>
    simplePower(ring, part.base, exponent.multiply(Fraction.of(BigInt(part.power))));
  return productOf(ring, multiplicands(ring, base, value && Number(value.denominator)).map(ofPart));
}

/** The value of a function with kinks or jumps, where the side that applies is evident. */
function piecewise(ring: KernelRing, name: FunctionName, args: readonly Fraction[]): Fraction | undefined {
  const [u, v] = args;
  if (name === 'ifelse') return u.constant && args[u.isZero ? 2 : 1];
  if (name === 'floor') return u.constant && Fraction.of(u.constant.floor());
  if (name === 'ceil') return u.constant && Fraction.of(-u.constant.negate().floor());
  const gap = args.length === 2 ? u.subtract(v, ring.budget) : u;
  const sign =
    gap.isZero ? 0
    : ring.isPositive(gap) ? 1
    : ring.isPositive(gap.negate()) ? -1
    : undefined;
  return sign === undefined ? undefined : onSide(name, args, sign);
}

/** The value of a function that switches, where its argument, or the difference of its two, has this sign. */
export function onSide(name: FunctionName, [u, v]: readonly Fraction[], sign: -1 | 0 | 1): Fraction | undefined {
  if (name === 'abs') return sign < 0 ? u.negate() : u;
  if (name === 'min' || name === 'max') return sign < 0 === (name === 'min') ? u : v;
  return ['sign', 'heav', 'less', 'equal'].includes(name) ? Fraction.of(BigInt(FUNCTIONS[name].evaluate(sign, 0))) : undefined;
}

export function applyFunction(ring: KernelRing, name: FunctionName, args: readonly Fraction[]): Fraction {
  if (name === 'exp') return exponential(ring, args[0]);
  if (name === 'log') return logarithm(ring, args[0]);
  if (name === 'sqrt') return applyPower(ring, args[0], HALF);
  if (args[0].isZero && ZERO_AT_ZERO.includes(name)) return Fraction.ZERO;
  if (args[0].isZero && (name === 'cos' || name === 'cosh')) return Fraction.ONE;
  return piecewise(ring, name, args) ?? ring.kernel({ kind: 'call', name, args });
}
