import { LimitError } from '../support/errors.js';
import { absolute, bitLength, gcdInteger, integerRoot, signOf } from './integer.js';

const MAX_POWER_BITS = 1_000_000;
const MAX_DECIMAL_EXPONENT = 5000;
/** Two binary places below the last that a double has, and the least normal double in that unit. */
const FINEST_SHIFT = 1076;
const LEAST_NORMAL = 1n << 54n;
const DECIMAL = /^([-+]?)(\d*)(?:\.(\d*))?(?:[eE]([-+]?\d+))?$/;

export class DivisionByZero extends RangeError {
  override readonly name = 'DivisionByZero';

  constructor() {
    super('division by zero');
  }
}

/** The result of `step`, or undefined where it divides by zero. */
export function unlessUndefined<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof DivisionByZero) return undefined;
    throw error;
  }
}

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  static readonly ZERO = new Rational(0n, 1n);
  static readonly ONE = new Rational(1n, 1n);

  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}

  static of(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
    const [top, bottom] = [BigInt(numerator), BigInt(denominator)];
    if (bottom === 1n) return new Rational(top, 1n);
    if (bottom === 0n) throw new DivisionByZero();
    const common = bottom < 0n ? -gcdInteger(top, bottom) : gcdInteger(top, bottom);
    return new Rational(top / common, bottom / common);
  }

  /** Reads `12`, `-0.50` or `1e-3` exactly; undefined for any other text. */
  static parse(text: string): Rational | undefined {
    const [, sign, whole = '', decimals = '', exponent = '0'] = DECIMAL.exec(text) ?? [];
    if (whole + decimals === '') return undefined;
    if (Math.abs(Number(exponent)) > MAX_DECIMAL_EXPONENT || text.length > MAX_DECIMAL_EXPONENT) {
      throw new LimitError(`a number has more than ${MAX_DECIMAL_EXPONENT} digits`);
    }
    const [digits, shift] = [BigInt(sign + whole + decimals), Number(exponent) - decimals.length];
    return shift >= 0 ? Rational.of(digits * 10n ** BigInt(shift)) : Rational.of(digits, 10n ** BigInt(-shift));
  }

  /** The shortest decimal that reads back as this finite double, so 0.1 gives 1/10. */
  static fromNumber(value: number): Rational {
    const parsed = Rational.parse(String(value));
    if (!parsed) throw new RangeError(`${value} is not a finite number`);
    return parsed;
  }

  get sign(): -1 | 0 | 1 {
    return signOf(this.numerator);
  }

  get isZero(): boolean {
    return this.numerator === 0n;
  }

  get isOne(): boolean {
    return this.numerator === 1n && this.denominator === 1n;
  }

  get isInteger(): boolean {
    return this.denominator === 1n;
  }

  add(other: Rational): Rational {
    if (this.denominator === other.denominator) return Rational.of(this.numerator + other.numerator, this.denominator);
    const top = this.numerator * other.denominator + other.numerator * this.denominator;
    return Rational.of(top, this.denominator * other.denominator);
  }

  subtract(other: Rational): Rational {
    return this.add(other.negate());
  }

  multiply(other: Rational): Rational {
    return Rational.of(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  divide(other: Rational): Rational {
    return Rational.of(this.numerator * other.denominator, this.denominator * other.numerator);
  }

  negate(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  abs(): Rational {
    return this.numerator < 0n ? this.negate() : this;
  }

  inverse(): Rational {
    return Rational.of(this.denominator, this.numerator);
  }

  /** A whole power. */
  power(exponent: number): Rational {
    if (exponent < 0) return this.inverse().power(-exponent);
    const bits = Math.max(bitLength(this.numerator), bitLength(this.denominator)) - 1;
    if (!Number.isSafeInteger(exponent) || bits * exponent > MAX_POWER_BITS) {
      throw new LimitError('a power is too large to compute exactly');
    }
    return new Rational(this.numerator ** BigInt(exponent), this.denominator ** BigInt(exponent));
  }

  /** The non-negative k-th root, where it is rational. */
  root(k: number): Rational | undefined {
    if (this.sign < 0) return undefined;
    const root = new Rational(integerRoot(this.numerator, k), integerRoot(this.denominator, k));
    return root.power(k).equals(this) ? root : undefined;
  }

  floor(): bigint {
    const quotient = this.numerator / this.denominator;
    return this.numerator < 0n && !this.isInteger ? quotient - 1n : quotient;
  }

  compare(other: Rational): -1 | 0 | 1 {
    return signOf(this.numerator * other.denominator - other.numerator * this.denominator);
  }

  equals(other: Rational): boolean {
    return this.numerator === other.numerator && this.denominator === other.denominator;
  }

  /** The nearest double, also where numerator and denominator themselves overflow. */
  toNumber(): number {
    const [top, bottom] = [Number(this.numerator), Number(this.denominator)];
    if (this.isInteger || (Number.isSafeInteger(top) && Number.isSafeInteger(bottom))) return top / bottom;
    const shift = Math.min(66 - bitLength(this.numerator) + bitLength(this.denominator), FINEST_SHIFT);
    const dividend = absolute(this.numerator) << BigInt(Math.max(shift, 0));
    const divisor = this.denominator << BigInt(Math.max(-shift, 0));
    // The lowest bit records a remainder, so that the one rounding below goes the right way.
    const quotient = (dividend / divisor) | (dividend % divisor === 0n ? 0n : 1n);
    // A subnormal number has fewer digits. Adding the least normal one puts the rounding in their last place.
    const padding = quotient < LEAST_NORMAL ? LEAST_NORMAL : 0n;
    const half = Math.trunc(shift / 2);
    return this.sign * (Number(quotient + padding) - Number(padding)) * 2 ** -half * 2 ** (half - shift);
  }

  toString(): string {
    return this.isInteger ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }
}
