// How smooth formulas behave near the place: their signs there, and their orders of vanishing.
import { ONE, TWO, isZero, numberValue, subtract, symbol } from '../../expression/build.js';
import { derivative } from '../../expression/derivative.js';
import { type Expression, folding } from '../../expression/tree.js';
import {
  ANY,
  NON_NEGATIVE,
  NON_POSITIVE,
  NOUGHT,
  POSITIVE,
  type Signs,
  flipped,
  isStrict,
  powerSigns,
  signsOfNumber,
  timesSigns,
  within,
} from '../../prove/signs/signs.js';
import { BOUNDED, type Order, type OrderBound, distance, productOfBounds, raised } from './orders.js';

/** What is known at a place: an exact point, a floating one, a box, or a whole family of equilibria. */
export interface SignOracle {
  /** The signs that a formula may have there: all of them if nothing is known, and none if it has no value. */
  signs(expression: Expression): Signs;
  /** Whether a formula is known to be 0 throughout, for an oracle that can tell this sooner than the signs. */
  vanishes?(expression: Expression): boolean;
  /** Whether the domain ends where this state is 0, so that only one side counts. */
  isNonNegative(state: string): boolean;
}

export const signsOfSign = (sign: number | undefined): Signs =>
  sign === undefined || Number.isNaN(sign) ? 0 : signsOfNumber(sign);

export const isOneSided = (signs: Signs): boolean => within(signs, NON_NEGATIVE) || within(signs, NON_POSITIVE);

/** The exponent of a power that is a product of equal factors. */
function wholeExponent(node: Expression): number | undefined {
  const exponent = node.kind === 'power' ? numberValue(node.exponent) : undefined;
  return exponent?.isInteger && exponent.sign > 0 ? exponent.toNumber() : undefined;
}

/** Every formula that its methods are given must be smooth at the place. */
export class Neighbourhood {
  readonly statesIn: (root: Expression) => readonly string[];

  constructor(
    states: readonly string[],
    private readonly oracle: SignOracle,
  ) {
    const all = new Set(states);
    this.statesIn = folding<readonly string[]>((node, parts) =>
      node.kind === 'symbol' && all.has(node.name) ? [node.name] : [...new Set(parts.flat())],
    );
  }

  signs(formula: Expression): Signs {
    const value = numberValue(formula);
    return value ? signsOfNumber(value.sign) : this.oracle.signs(formula);
  }

  vanishes(formula: Expression): boolean {
    return numberValue(formula)?.isZero ?? this.oracle.vanishes?.(formula) ?? this.signs(formula) === NOUGHT;
  }

  /** Whether the state can move both ways from the place. */
  isInside(state: string): boolean {
    return !this.oracle.isNonNegative(state) || isStrict(this.signs(symbol(state)));
  }

  isFlat(formula: Expression): boolean {
    return this.statesIn(formula).every((state) => isZero(derivative(formula, state)));
  }

  /** Whether a formula that vanishes is known to take both signs nearby. */
  crossesZero(formula: Expression): boolean {
    return this.statesIn(formula).some((state) => this.isInside(state) && isStrict(this.slopeSigns(formula, state)));
  }

  /** The signs at the points of the domain that are near enough. */
  signsNearby(formula: Expression): Signs {
    const [signs, states] = [this.signs(formula) || ANY, this.statesIn(formula)];
    if (isStrict(signs) || states.length === 0) return signs;
    const isAtEdge = (state: string): boolean => this.oracle.isNonNegative(state) && this.vanishes(symbol(state));
    if (signs === NOUGHT && states.every(isAtEdge)) {
      const slopes = states.reduce((all, state) => all | (this.slopeSigns(formula, state) || ANY), 0);
      if (isStrict(slopes)) return slopes | NOUGHT;
    }
    const nearby = (part: Expression): Signs => this.signsNearby(part);
    switch (formula.kind) {
      case 'sum':
        return formula.terms.reduce((all, term) => all | nearby(term), NOUGHT);
      case 'product':
        return formula.factors.map(nearby).reduce(timesSigns, POSITIVE);
      case 'negation':
        return flipped(nearby(formula.operand));
      case 'quotient':
        return timesSigns(nearby(formula.numerator), nearby(formula.denominator));
      case 'power':
        return wholeExponent(formula) ? powerSigns(nearby(formula.base), wholeExponent(formula)!) : ANY;
      default:
        return ANY;
    }
  }

  /** A bound from above on the absolute value. */
  size(formula: Expression): OrderBound {
    if (!this.vanishes(formula)) return BOUNDED;
    const states = this.statesIn(formula);
    if (states.length === 0) return [];
    if (formula.kind === 'negation') return this.size(formula.operand);
    if (formula.kind === 'quotient') return this.size(formula.numerator);
    if (formula.kind === 'product') return productOfBounds(formula.factors.map((factor) => this.size(factor)));
    if (formula.kind === 'power' && wholeExponent(formula))
      return this.size(formula.base).map((order) => raised(order, formula.exponent));
    if (formula.kind === 'sum' && formula.terms.every((term) => this.vanishes(term)))
      return formula.terms.flatMap((term) => this.size(term));
    return [distance(states, states.every((state) => this.vanishes(derivative(formula, state))) ? TWO : ONE)];
  }

  /** An order that bounds the absolute value from above and from below, and whose slopes bound its slopes. */
  exactOrder(formula: Expression): Order | undefined {
    const signs = this.signs(formula);
    if (signs !== NOUGHT) return isStrict(signs) ? [] : undefined;
    const states = this.statesIn(formula);
    if (states.length === 1 && isStrict(this.slopeSigns(formula, states[0]))) return distance(states);
    switch (formula.kind) {
      case 'negation':
        return this.exactOrder(formula.operand);
      case 'quotient':
        return this.exactOrder(formula.numerator);
      case 'power': {
        const order = wholeExponent(formula) ? this.exactOrder(formula.base) : undefined;
        return order && raised(order, formula.exponent);
      }
      case 'product': {
        const orders = formula.factors.map((factor) => this.exactOrder(factor));
        return orders.every((order) => order !== undefined) ? orders.flat() : undefined;
      }
      case 'sum':
        return isOneSided(this.signsNearby(formula)) ? this.orderOfNorm(formula.terms) : undefined;
      default:
        return undefined;
    }
  }

  /** Terms of one sign and one degree, as in x^2 + y^2, make a power of the distance in all their states. */
  private orderOfNorm(terms: readonly Expression[]): Order | undefined {
    const orders = terms.map((term) => this.exactOrder(term));
    if (!orders.every((order): order is Order => order?.length === 1)) return undefined;
    const parts = orders.flat();
    const isEven = parts.every(({ power }) => this.vanishes(subtract(power, parts[0].power)));
    return isEven ? distance([...new Set(parts.flatMap(({ states }) => states))], parts[0].power) : undefined;
  }

  private slopeSigns(formula: Expression, state: string): Signs {
    return this.signs(derivative(formula, state));
  }
}
