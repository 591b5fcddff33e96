import type { Budget } from '../support/budget.js';
import { type Factor, expandFactors, factor, joinFactors } from './factor.js';
import { absolute, gcdInteger, lcmInteger } from './integer.js';
import { Polynomial } from './polynomial.js';
import { DivisionByZero, Rational } from './rational.js';

const powerIn = (factors: readonly Factor[], base: Polynomial): number =>
  factors.find((entry) => entry.base.equals(base))?.power ?? 0;

/** Divides out of `top` whatever it shares with the factors that `mayCancel` allows. */
function cancel(
  top: Polynomial,
  factors: readonly Factor[],
  budget?: Budget,
  mayCancel?: (entry: Factor) => boolean,
): [Polynomial, Factor[]] {
  const left: Factor[] = [];
  let rest = top;
  for (const entry of factors) {
    let { power } = entry;
    while (power > 0 && mayCancel?.(entry) !== false) {
      const quotient = rest.divide(entry.base, budget);
      if (!quotient) break;
      rest = quotient;
      power--;
    }
    if (power > 0) left.push({ base: entry.base, power });
  }
  return [rest, left];
}

/**
 * An immutable quotient of polynomials in lowest terms: numerator/(scale * factors). The denominator stays
 * factored, so that cancelling takes trial divisions and no gcd.
 */
export class Fraction {
  #knownKey: string | undefined;

  static readonly ZERO = Fraction.of(0n);
  static readonly ONE = Fraction.of(1n);

  private constructor(
    readonly numerator: Polynomial,
    readonly scale: bigint,
    readonly poles: readonly Factor[],
  ) {}

  static of(value: Polynomial | Rational | bigint): Fraction {
    if (value instanceof Polynomial) return new Fraction(value, 1n, []);
    if (value instanceof Rational) return new Fraction(Polynomial.constant(value.numerator), value.denominator, []);
    return new Fraction(Polynomial.constant(value), 1n, []);
  }

  static variable(variable: number): Fraction {
    return Fraction.of(Polynomial.variable(variable));
  }

  /** Adds in pairs, so that a long sum costs n log n. */
  static sum(parts: readonly Fraction[], budget?: Budget): Fraction {
    if (parts.length <= 1) return parts[0] ?? Fraction.ZERO;
    const half = parts.length >> 1;
    return Fraction.sum(parts.slice(0, half), budget).add(Fraction.sum(parts.slice(half), budget), budget);
  }

  private static scaled(numerator: Polynomial, scale: bigint, poles: readonly Factor[]): Fraction {
    if (numerator.isZero) return Fraction.ZERO;
    const common = scale === 1n ? 1n : gcdInteger(numerator.content(), scale);
    return new Fraction(numerator.unscale(common), scale / common, poles);
  }

  get isZero(): boolean {
    return this.numerator.isZero;
  }

  /** The value, where no variable occurs. */
  get constant(): Rational | undefined {
    return this.poles.length === 0 && this.numerator.isConstant ?
        Rational.of(this.numerator.leadingCoefficient, this.scale)
      : undefined;
  }

  get variables(): number[] {
    return [...new Set([this.numerator, ...this.poles.map(({ base }) => base)].flatMap((p) => p.variables))].sort(
      (a, b) => a - b,
    );
  }

  /** The number of terms as stored: a measure of size. */
  get length(): number {
    return this.poles.reduce((total, { base }) => total + base.length, this.numerator.length);
  }

  /** The same for equal fractions only, for use in maps. */
  get key(): string {
    return (this.#knownKey ??= `${this.numerator.key}/${this.scale}/${this.poles
      .map(({ base, power }) => `${base.key}^${power}`)
      .sort()
      .join('/')}`);
  }

  denominator(budget?: Budget): Polynomial {
    return expandFactors(this.poles, budget).scale(this.scale);
  }

  mentions(variable: number): boolean {
    return this.numerator.degree(variable) > 0 || this.poles.some(({ base }) => base.degree(variable) > 0);
  }

  equals(other: Fraction): boolean {
    return this.numerator.equals(other.numerator) && this.key === other.key;
  }

  negate(): Fraction {
    return new Fraction(this.numerator.negate(), this.scale, this.poles);
  }

  add(other: Fraction, budget?: Budget): Fraction {
    if (this.isZero || other.isZero) return this.isZero ? other : this;
    const poles = joinFactors(this.poles, other.poles, Math.max);
    const scale = lcmInteger(this.scale, other.scale);
    const raised = (part: Fraction): Polynomial => {
      const missing = poles.map(({ base, power }) => ({ base, power: power - powerIn(part.poles, base) }));
      return part.numerator.multiply(
        expandFactors(
          missing.filter(({ power }) => power > 0),
          budget,
        ).scale(scale / part.scale),
        budget,
      );
    };
    // A factor can cancel only where both denominators have it to the same power.
    const hasEqualPowers = ({ base }: Factor): boolean => powerIn(this.poles, base) === powerIn(other.poles, base);
    budget?.spend(this.numerator.length + other.numerator.length);
    const [numerator, left] = cancel(raised(this).add(raised(other)), poles, budget, hasEqualPowers);
    return Fraction.scaled(numerator, scale, left);
  }

  subtract(other: Fraction, budget?: Budget): Fraction {
    return this.add(other.negate(), budget);
  }

  multiply(other: Fraction, budget?: Budget): Fraction {
    if (this.isZero || other.isZero) return Fraction.ZERO;
    const [a, otherPoles] = cancel(this.numerator, other.poles, budget);
    const [b, ownPoles] = cancel(other.numerator, this.poles, budget);
    return Fraction.scaled(a.multiply(b, budget), this.scale * other.scale, joinFactors(ownPoles, otherPoles));
  }

  inverse(budget?: Budget): Fraction {
    if (this.isZero) throw new DivisionByZero();
    const { constant, factors } = factor(this.numerator, budget);
    return new Fraction(
      constant < 0n ? this.denominator(budget).negate() : this.denominator(budget),
      absolute(constant),
      factors,
    );
  }

  divide(other: Fraction, budget?: Budget): Fraction {
    return this.multiply(other.inverse(budget), budget);
  }

  /** A whole power. */
  power(exponent: number, budget?: Budget): Fraction {
    if (exponent <= 0) return exponent === 0 ? Fraction.ONE : this.inverse(budget).power(-exponent, budget);
    const poles = this.poles.map(({ base, power }) => ({ base, power: power * exponent }));
    return new Fraction(this.numerator.power(exponent, budget), Rational.of(this.scale).power(exponent).numerator, poles);
  }

  derivative(variable: number, budget?: Budget): Fraction {
    const moving = this.poles.filter(({ base }) => base.degree(variable) > 0);
    // With P the product of the moving bases, (N/D)' = (N'*P - N*sum(power*base'*P/base))/(D*P).
    let [whole, slopes] = [Polynomial.ONE, Polynomial.ZERO];
    for (const { base, power } of moving) {
      slopes = slopes.multiply(base, budget).add(whole.multiply(base.derivative(variable).scale(BigInt(power)), budget));
      whole = whole.multiply(base, budget);
    }
    const top = this.numerator.derivative(variable).multiply(whole, budget).subtract(this.numerator.multiply(slopes, budget));
    const poles = this.poles.map((entry) => (moving.includes(entry) ? { base: entry.base, power: entry.power + 1 } : entry));
    const [numerator, left] = cancel(top, poles, budget, ({ base }) => base.degree(variable) === 0);
    return Fraction.scaled(numerator, this.scale, left);
  }

  /** Throws DivisionByZero where the value makes the denominator vanish. */
  substitute(variable: number, value: Fraction, budget?: Budget): Fraction {
    if (!this.mentions(variable)) return this;
    const bottom = value.denominator(budget);
    const cleared = (p: Polynomial): Fraction => Fraction.of(p.substitute(variable, value.numerator, bottom, budget));
    let surplus = -this.numerator.degree(variable);
    let multiplier = new Fraction(
      Polynomial.ONE,
      this.scale,
      this.poles.filter(({ base }) => base.degree(variable) === 0),
    );
    for (const { base, power } of this.poles) {
      surplus += power * base.degree(variable);
      if (base.degree(variable) > 0) multiplier = multiplier.multiply(cleared(base).power(-power, budget), budget);
    }
    const restored = surplus >= 0 ? Fraction.of(bottom) : new Fraction(Polynomial.ONE, value.scale, value.poles);
    return cleared(this.numerator).multiply(multiplier.multiply(restored.power(Math.abs(surplus), budget), budget), budget);
  }

  /** Numerator and denominator factored, the latter with negative powers. */
  factored(budget?: Budget): { constant: Rational; factors: Factor[] } {
    const { constant, factors } = factor(this.numerator, budget);
    const below = this.poles.map(({ base, power }) => ({ base, power: -power }));
    return { constant: Rational.of(constant, this.scale), factors: [...factors, ...below] };
  }

  /** The exact value, given a value for each variable. Throws DivisionByZero at a pole. */
  evaluate(values: readonly Rational[]): Rational {
    const bottom = this.poles.reduce(
      (total, { base, power }) => total.multiply(base.evaluate(values).power(power)),
      Rational.of(this.scale),
    );
    return this.numerator.evaluate(values).divide(bottom);
  }
}
