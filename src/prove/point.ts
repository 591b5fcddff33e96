// Values for all names, at which signs are decided rigorously. Every witness is one of these.
import { characteristicPolynomial } from '../algebra/charpoly.js';
import type { Matrix } from '../algebra/matrix.js';
import { Rational } from '../algebra/rational.js';
import { type Complex, complexRoots } from '../algebra/real/complex-roots.js';
import { Real } from '../algebra/real/real.js';
import { unlessStuck } from '../expression/attempt.js';
import { number, numberValue } from '../expression/build.js';
import { Compactor } from '../expression/compact.js';
import { exactEvaluator } from '../expression/exact-value.js';
import { Ring } from '../expression/ring.js';
import { type Expression, nodesOf, sizeOf } from '../expression/tree.js';
import { type Range, ranger, signOfRange } from '../numerics/interval.js';
import { Budget } from '../support/budget.js';
import type { Host } from '../support/host.js';
import { WORK } from '../support/tuning.js';
import { type Atom, TREES, replacer } from './atoms.js';
import { preciseEvaluator } from './packages/precise.js';
import { signsOfNumber } from './signs/signs.js';

const TIGHT = 1e-11;
const [MOST_DIGITS_SHOWN, LARGEST_FORM_SHOWN] = [16, 30];

export type Sign = -1 | 0 | 1;

export abstract class Point {
  /** Whether some value was taken for zero only because its digits were. */
  hasDoubts = false;

  /** Undefined where the expression has no value. */
  abstract sign(expression: Expression): Sign | undefined;
  abstract rangeOfName(name: string): Range | undefined;
  abstract eigenvalues(jacobian: Matrix<Expression>): readonly Complex[] | undefined;
  protected abstract closely(expression: Expression): Amount | undefined;

  readonly range = ranger((node) => (node.kind === 'symbol' ? this.rangeOfName(node.name) : undefined));

  meets({ value, signs }: Atom): boolean {
    const sign = this.sign(value);
    return sign !== undefined && (signsOfNumber(sign) & signs) !== 0;
  }

  /** Accurate unless nearly all digits cancel; NaN where there is no value. */
  number(expression: Expression): number {
    const [low, high] = this.range(expression);
    return (low + high) / 2;
  }

  amount(expression: Expression): Amount {
    return this.closely(expression) ?? { number: this.sign(expression) === 0 ? 0 : this.number(expression) };
  }

  /** The eigenvalues, unless it is in doubt on which side of the imaginary axis one lies. */
  decisiveEigenvalues(jacobian: Matrix<Expression>): readonly Complex[] | undefined {
    const eigenvalues = this.eigenvalues(jacobian);
    return this.hasDoubts && eigenvalues?.some(([re]) => re === 0) ? undefined : eigenvalues;
  }

  protected doubtfulZero(expression: Expression): 0 | undefined {
    this.hasDoubts = true;
    return Number.isFinite(this.number(expression)) ? 0 : undefined;
  }
}

export const amountOf = (value: Rational): Amount => ({
  number: value.toNumber(),
  ...(`${value}`.length <= MOST_DIGITS_SHOWN && { exact: number(value) }),
});

/** Whether exact arithmetic covers the formula, so that it finds no value only where there is none. */
const isPlain = (root: Expression): boolean =>
  [...nodesOf([root])].every((node) =>
    node.kind === 'call' ? node.name === 'sqrt' : node.kind !== 'power' || numberValue(node.exponent)?.isInteger,
  );

/** Every name has a value in closed form. */
export class ClosedPoint extends Point {
  private readonly constant: (root: Expression) => Expression;
  private readonly budget = new Budget(10 * WORK.proving.exactSign);
  private readonly algebraic = exactEvaluator(new Map(), this.budget);
  private readonly ring = new Ring([], { budget: new Budget(WORK.proving.exactSign) });
  private precise: ReturnType<typeof preciseEvaluator> | undefined;

  /** No value mentions a name. */
  constructor(
    readonly values: ReadonlyMap<string, Expression>,
    private readonly host?: Host,
  ) {
    super();
    this.constant = replacer(values);
  }

  rangeOfName(name: string): Range | undefined {
    const value = this.values.get(name);
    return value && this.range(value);
  }

  sign(expression: Expression): Sign | undefined {
    const evident = signOfRange(this.range(expression));
    if (evident !== 0) return evident;
    const constant = this.constant(expression);
    const exact = unlessStuck(() => ({ sign: this.algebraic(constant)?.sign(this.budget.part(WORK.proving.exactSign)) }));
    if (exact && (exact.sign !== undefined || isPlain(constant))) return exact.sign;
    if (Number.isFinite(this.number(expression)) && unlessStuck(() => this.ring.fraction(constant).isZero)) return 0;
    if (!this.host) return this.doubtfulZero(expression);
    const value = this.precisely(constant);
    this.hasDoubts ||= value === 0;
    return value === undefined ? undefined : (Math.sign(value) as Sign);
  }

  eigenvalues(jacobian: Matrix<Expression>): readonly Complex[] | undefined {
    if (jacobian.some((row) => row.some((entry) => this.sign(entry) === undefined))) return undefined;
    const rounded = (c: Expression): Real => Real.of(Rational.fromNumber(this.amount(c).number));
    const coefficients = characteristicPolynomial(TREES, jacobian).reverse();
    return unlessStuck(() =>
      complexRoots(
        coefficients.map((c) => this.exactly(c) ?? rounded(c)),
        this.budget,
      ),
    );
  }

  protected closely(expression: Expression): Amount | undefined {
    const [sign, real] = [this.sign(expression), this.exactly(expression)];
    if (!sign || real?.rational) return sign === undefined ? { number: NaN } : amountOf(real?.rational ?? Rational.ZERO);
    const constant = this.constant(expression);
    const exact = unlessStuck(() => new Compactor(this.ring).expression(this.ring.fraction(constant)));
    const [low, high] = this.range(expression);
    const isTight = high - low <= TIGHT * Math.abs(low);
    const value =
      unlessStuck(() => real?.toNumber(this.budget)) ?? (isTight ? undefined : this.precisely(constant)) ?? (low + high) / 2;
    return { number: value, ...(exact && sizeOf(exact) <= LARGEST_FORM_SHOWN && { exact }) };
  }

  private precisely(constant: Expression): number | undefined {
    return this.host && (this.precise ??= preciseEvaluator(this.host))(constant);
  }

  private exactly(expression: Expression): Real | undefined {
    return unlessStuck(() => this.algebraic(this.constant(expression)));
  }
}

/** A number, with its exact form where that is short. */
export interface Amount {
  readonly number: number;
  readonly exact?: Expression;
}
