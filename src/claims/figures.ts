// Under a scenario, the numbers in a claim are printed figures: each stands for an interval.
import { Rational } from '../algebra/rational.js';
import { isZero, number } from '../expression/build.js';
import { type Expression, childrenOf, nodesOf } from '../expression/tree.js';
import { type Range, around, holdsZero, ranger } from '../numerics/interval.js';
import { minus, plus } from '../prove/atoms.js';
import type { Point } from '../prove/point.js';

type Figure = Extract<Expression, { kind: 'number' }>;

/** The unit of a decimal's last digit; undefined for a whole number. */
function lastDigit({ text = '' }: Figure): Rational | undefined {
  const [, decimals = '', exponent = '0'] = /^\d*(?:[.,](\d*))?(?:e([-+]?\d+))?$/i.exec(text) ?? [];
  const place = Number(exponent) - decimals.length;
  return decimals !== '' || place < 0 ? Rational.of(10).power(place) : undefined;
}

const unsigned = (node: Expression): Expression => (node.kind === 'negation' ? unsigned(node.operand) : node);

export class Figures {
  /** Each figure with the unit of its last digit, if it is a decimal. */
  private readonly units = new Map<Expression, Rational | undefined>();
  private finest: Rational | undefined;

  constructor(readonly tolerance?: Rational) {}

  /** Whether everything in the claim is exact. */
  get isExact(): boolean {
    return !this.finest && !this.tolerance;
  }

  /** Takes note of the figures in a formula as it was typed. Exponents, a leading 1 and a bare 0 are none. */
  learn(node: Expression): void {
    if (node.kind === 'number') {
      const unit = lastDigit(node);
      if (unit && (!this.finest || unit.compare(this.finest) < 0)) this.finest = unit;
      if (node.text !== undefined && (unit || !node.value.isZero)) this.units.set(node, unit);
      return;
    }
    const isLeadingOne = (child: Expression, i: number): boolean =>
      i === 0 && node.kind === 'product' && child.kind === 'number' && child.value.isOne;
    for (const child of node.kind === 'power' ? [node.base] : childrenOf(node).filter((part, i) => !isLeadingOne(part, i)))
      this.learn(child);
  }

  /** How far the truth may lie from a lone figure, or under a tolerance from any formula. Undefined where it must be equal. */
  allowance(claimed: Expression): Rational | undefined {
    const node = unsigned(claimed);
    if (this.units.has(node)) return this.tolerance ?? this.units.get(node) ?? this.finest;
    return isZero(node) ? undefined : this.tolerance;
  }

  isPrinted(claimed: Expression): boolean {
    return (
      this.allowance(claimed) !== undefined ||
      [...nodesOf([claimed])].some((node) => this.units.has(node) && this.allowance(node))
    );
  }

  /** The values that a formula can take as each figure in it runs through its interval. */
  spread(point: Point, claimed: Expression): Range {
    return ranger((node) => {
      if (node.kind === 'symbol') return point.rangeOfName(node.name);
      const unit = node.kind === 'number' && this.units.has(node) && this.allowance(node);
      return unit ? [around(node.value.subtract(unit).toNumber())[0], around(node.value.add(unit).toNumber())[1]] : undefined;
    })(claimed);
  }

  /** The values that would confirm a formula. */
  reach(point: Point, claimed: Expression): Range {
    const allowance = this.tolerance && this.allowance(claimed)?.toNumber();
    if (allowance === undefined) return this.spread(point, claimed);
    const [low, high] = point.range(claimed);
    return [low - allowance, high + allowance];
  }

  agree(point: Point, claimed: Expression, actual: Expression): boolean {
    const gap = minus(claimed, actual);
    const allowance = this.tolerance || !this.isPrinted(actual) ? this.allowance(claimed) : undefined;
    if (allowance)
      return (point.sign(minus(gap, number(allowance))) ?? 1) <= 0 && (point.sign(plus(gap, number(allowance))) ?? -1) >= 0;
    return !this.tolerance && this.isPrinted(gap) ? holdsZero(this.spread(point, gap)) : point.sign(gap) === 0;
  }
}
