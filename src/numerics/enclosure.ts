// Interval arithmetic in doubles, rounded outwards. Unlike the exact intervals of algebra/, it knows every function.
//
// Each rule finds where the operation is least and greatest, evaluates it there, and widens the result by more than the
// rounding. Three conventions keep signs sharp. An end that comes out as 0 is exact and is not widened, so an underflow is
// first replaced by the least double of its sign. An infinite end means "unbounded", and is never reached, so 0 times it is 0.
// And both ends are NaN where there may be no value.
import type { Arithmetic } from '../algebra/arithmetic.js';
import { FUNCTIONS } from '../expression/functions.js';
import type { FunctionName } from '../expression/tree.js';

/** Relative errors. A factorial has up to 170 roundings, each of half the first. */
const [OPERATION_ERROR, FACTORIAL_ERROR] = [Number.EPSILON, 100 * Number.EPSILON];
export const FUNCTION_ERROR = 4 * Number.EPSILON;

/** An overflow only says that a value is very large. */
function below(x: number, error: number): number {
  if (x === Infinity) return Number.MAX_VALUE * (1 - error);
  return x === 0 ? 0 : x - (Math.abs(x) * error + Number.MIN_VALUE);
}

const above = (x: number, error: number): number => 0 - below(-x, error);

const times = (x: number, y: number): number => x * y || Math.sign(x) * Math.sign(y) * Number.MIN_VALUE;

const leastProduct = (a: number, b: number, c: number, d: number): number =>
  Math.min(times(a, c), times(a, d), times(b, c), times(b, d));

/** The lower end of [a, b] times [c, d]. The rare cases stay out of line, so that the engine can inline the rest. */
export function lowOfProduct(a: number, b: number, c: number, d: number): number {
  const least = Math.min(a * c, a * d, b * c, b * d);
  if (least === 0 && ((a === 0 && b === 0) || (c === 0 && d === 0))) return 0;
  return below(least || leastProduct(a, b, c, d), OPERATION_ERROR);
}

const toThe = (x: number, y: number): number => (x !== 0 && x ** y === 0 ? Math.sign(x) ** y * Number.MIN_VALUE : x ** y);

/** 0 where the ends do not tell. */
export const signBetween = (low: number, high: number): -1 | 0 | 1 =>
  low > 0 ? 1
  : high < 0 ? -1
  : 0;

/** The numbers from `low` to `high`. Its `value` is what plain floating point gives, so that 1 - 0.1 prints as 0.9. */
export class Enclosure {
  static readonly ZERO = Enclosure.exactly(0);
  static readonly ONE = Enclosure.exactly(1);
  static readonly NO_VALUE = Enclosure.exactly(NaN);

  declare readonly low: number;
  declare readonly value: number;
  declare readonly high: number;

  constructor(low: number, value: number, high: number) {
    this.low = low;
    this.value = value;
    this.high = high;
  }

  static exactly(value: number): Enclosure {
    return new Enclosure(value, value, value);
  }

  /** A number of which this is the nearest double. */
  static near(value: number): Enclosure {
    return rounded(value, value, value);
  }

  static within(value: number, radius: number): Enclosure {
    return rounded(value - radius, value, value + radius);
  }

  static between(low: number, high: number): Enclosure {
    return hull([low, high], low, 0);
  }

  get isZero(): boolean {
    return this.low === 0 && this.high === 0;
  }

  /** False too where there may be no value. */
  get isBounded(): boolean {
    return this.high - this.low < Infinity;
  }

  /** 0 where it may be zero. */
  get sign(): -1 | 0 | 1 {
    return signBetween(this.low, this.high);
  }

  /** A bound on the distance from `value`. */
  get radius(): number {
    return above(Math.max(this.value - this.low, this.high - this.value), OPERATION_ERROR);
  }

  /** The least absolute value. */
  get least(): number {
    return Math.max(this.low, -this.high, 0);
  }

  /** The greatest absolute value. */
  get greatest(): number {
    return Math.max(-this.low, this.high);
  }

  negate(): Enclosure {
    return new Enclosure(-this.high, -this.value, -this.low);
  }

  add(other: Enclosure): Enclosure {
    return rounded(this.low + other.low, this.value + other.value, this.high + other.high);
  }

  subtract(other: Enclosure): Enclosure {
    return rounded(this.low - other.high, this.value - other.value, this.high - other.low);
  }

  multiply(other: Enclosure): Enclosure {
    const { low: a, high: b } = this;
    const { low: c, high: d } = other;
    return new Enclosure(lowOfProduct(a, b, c, d), this.value * other.value, 0 - lowOfProduct(a, b, -d, -c));
  }

  /** A divisor that ends at 0 is taken to stop short of it. */
  divide(other: Enclosure): Enclosure {
    const { low, high } = this.multiply(other.inverse());
    return new Enclosure(low, this.value / other.value, high);
  }

  private inverse(): Enclosure {
    const { low, value, high } = this;
    // Adding to 0 clears the sign of a zero end, which would pick the wrong infinity.
    const hasInverse = low >= 0 !== high <= 0;
    return rounded(hasInverse ? -1 / (0 - high) : NaN, 1 / value, hasInverse ? 1 / (low + 0) : NaN);
  }

  raise(exponent: Enclosure): Enclosure {
    const [k, value] = [exponent.low, this.value ** exponent.value];
    if (Number.isNaN(this.low)) return Enclosure.NO_VALUE;
    if (k !== exponent.high || !Number.isInteger(k))
      return this.low >= 0 ? hull(atCorners(toThe, this, exponent), value) : Enclosure.NO_VALUE;
    if (k < 0) return this.raise(exponent.negate()).inverse();
    const ends = k % 2 === 0 ? [this.least, this.greatest] : [this.low, this.high];
    return hull([toThe(ends[0], k), toThe(ends[1], k)], value);
  }
}

export const ENCLOSURES: Arithmetic<Enclosure> = {
  zero: Enclosure.ZERO,
  one: Enclosure.ONE,
  add: (a, b) => a.add(b),
  subtract: (a, b) => a.subtract(b),
  multiply: (a, b) => a.multiply(b),
  isZero: (a) => a.isZero,
};

function rounded(low: number, value: number, high: number): Enclosure {
  return new Enclosure(below(low, OPERATION_ERROR), value, above(high, OPERATION_ERROR));
}

function hull(extremes: readonly number[], value: number, error = FUNCTION_ERROR): Enclosure {
  const [low, high] = [Math.min(...extremes, Number.MAX_VALUE), Math.max(...extremes, -Number.MAX_VALUE)];
  return error === 0 ? new Enclosure(low, value, high) : new Enclosure(below(low, error), value, above(high, error));
}

const atCorners = (f: (x: number, y: number) => number, a: Enclosure, b: Enclosure): number[] => [
  f(a.low, b.low),
  f(a.low, b.high),
  f(a.high, b.low),
  f(a.high, b.high),
];

/** Of sine or cosine. Less than half a period holds at most one turn, which the slopes at the ends show. */
function wave(f: (x: number) => number, slope: (x: number) => number, { low, value, high }: Enclosure): Enclosure {
  if (!(high - low < 3)) return new Enclosure(-1, f(value), 1);
  const turns = slope(low) > 0 === slope(high) > 0 || slope(low) === 0 || slope(high) === 0 ? [] : [Math.sign(slope(low))];
  const wide = hull([f(low), f(high), ...turns], f(value));
  return new Enclosure(Math.max(wide.low, -1), wide.value, Math.min(wide.high, 1));
}

const sine = (a: Enclosure): Enclosure => wave(Math.sin, Math.cos, a);
const cosine = (a: Enclosure): Enclosure => wave(Math.cos, (x) => -Math.sin(x), a);
const angle = (y: number, x: number): number => Math.atan2(y, x) || Math.sign(y) * Number.MIN_VALUE;

type Rule = (args: readonly Enclosure[], value: number, evaluate: (...args: number[]) => number) => Enclosure;

/** For a function that moves the same way with all its arguments. */
const monotone =
  (error: number): Rule =>
  (args, value, f) =>
    hull([f(...args.map(({ low }) => low)), f(...args.map(({ high }) => high))], value, error);

const [inexact, exact] = [monotone(FUNCTION_ERROR), monotone(0)];

const RULES: Readonly<Record<FunctionName, Rule>> = {
  exp: ([a], value) => hull([Math.exp(a.low), Math.exp(a.high) || Number.MIN_VALUE], value),
  log: inexact,
  sqrt: inexact,
  sin: ([a]) => sine(a),
  cos: ([a]) => cosine(a),
  tan: ([a], value) => {
    const { low, high } = sine(a).divide(cosine(a));
    return new Enclosure(low, value, high);
  },
  asin: inexact,
  acos: inexact,
  atan: inexact,
  atan2: ([y, x], value) => hull(x.sign > 0 || y.sign !== 0 ? atCorners(angle, y, x) : [-Math.PI, Math.PI], value),
  sinh: inexact,
  cosh: ([a], value) => hull([Math.cosh(a.least), Math.cosh(a.greatest)], value),
  tanh: (args, value, f) => {
    const { low, high } = inexact(args, value, f);
    return new Enclosure(Math.max(low, -1), value, Math.min(high, 1));
  },
  asinh: inexact,
  acosh: inexact,
  atanh: inexact,
  abs: ([a], value) => new Enclosure(a.least, value, a.greatest),
  sign: exact,
  min: exact,
  max: exact,
  floor: exact,
  ceil: exact,
  heav: exact,
  factorial: monotone(FACTORIAL_ERROR),
  less: ([a, b], value) => new Enclosure(Number(a.high < b.low), value, Number(a.low < b.high)),
  equal: ([a, b], value) => new Enclosure(Number(a.subtract(b).isZero), value, Number(a.low <= b.high && b.low <= a.high)),
  ifelse: ([, yes, no], value) => hull([yes.low, yes.high, no.low, no.high], value, 0),
};

export function encloseCall(name: FunctionName, args: readonly Enclosure[]): Enclosure {
  // The branch that is not taken need have no value.
  if (name === 'ifelse' && (args[0].isZero || args[0].sign !== 0)) return args[args[0].isZero ? 2 : 1];
  if (args.some(({ low }) => Number.isNaN(low))) return Enclosure.NO_VALUE;
  const { evaluate } = FUNCTIONS[name];
  return RULES[name](args, evaluate(...args.map(({ value }) => value)), evaluate);
}
