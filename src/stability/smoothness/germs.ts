// Splits each formula, near the place, into a smooth part and a rough rest whose order of vanishing is bounded.
import { ONE, ZERO, divide, multiply, negate, number, numberValue, rebuild, subtract } from '../../expression/build.js';
import { FUNCTIONS } from '../../expression/functions.js';
import { type Expression, childrenOf } from '../../expression/tree.js';
import { valueOf } from '../../model/value.js';
import { NEGATIVE, NON_ZERO, NOUGHT, POSITIVE, type Signs, isStrict, within } from '../../prove/signs/signs.js';
import { type Germ, dependent, isExact, jumping, productOfGerms, smoothGerm, wild } from './germ.js';
import { type Neighbourhood, isOneSided } from './neighbourhood.js';
import {
  BOUNDED,
  type Order,
  UNBOUNDED,
  degreeOf,
  distance,
  marginsOf,
  productOfBounds,
  raised,
  slopesOfOrder,
} from './orders.js';
import type { Provisos } from './provisos.js';

type Call = Extract<Expression, { kind: 'call' }>;

const HALF = number(0.5);

const belowOne = ([u]: readonly Expression[]): Expression => subtract(ONE, multiply(u, u));

/** For functions whose domain ends: what is positive inside it, and whether they have a value at the end. */
const DOMAINS: Partial<Record<Call['name'], { inside: typeof belowOne; isClosed: boolean }>> = {
  log: { inside: ([u]) => u, isClosed: false },
  atanh: { inside: belowOne, isClosed: false },
  asin: { inside: belowOne, isClosed: true },
  acos: { inside: belowOne, isClosed: true },
  acosh: { inside: ([u]) => subtract(u, ONE), isClosed: true },
};

export class Germs {
  private readonly known = new Map<Expression, Germ>();

  constructor(
    private readonly near: Neighbourhood,
    private readonly provisos: Provisos,
  ) {}

  of(node: Expression): Germ {
    if (!this.known.has(node))
      this.known.set(node, node.kind === 'call' && node.name === 'ifelse' ? this.ofChoice(node) : this.ofStrict(node));
    return this.known.get(node)!;
  }

  /** For a node that needs the values of all its children. */
  private ofStrict(node: Expression): Germ {
    const children = childrenOf(node);
    const parts = children.map((child) => this.of(child));
    const smooths = parts.map(({ smooth }) => smooth);
    const germ = this.combine(node, smooths.every((part, i) => part === children[i]) ? node : rebuild(node, smooths), parts);
    return parts.every(({ isDefined }) => isDefined) ? germ : { ...germ, isDefined: false };
  }

  /** `smooth` is the node with its children's smooth parts. */
  private combine(node: Expression, smooth: Expression, parts: readonly Germ[]): Germ {
    const [first, second] = parts;
    switch (node.kind) {
      case 'product':
        return productOfGerms(smooth, parts, this.near);
      case 'quotient': {
        const reciprocal = this.ofPower(divide(ONE, second.smooth), second, smoothGerm(negate(ONE)));
        const germ = productOfGerms(reciprocal.isDefined ? smooth : ZERO, [first, reciprocal], this.near);
        return { ...germ, isDefined: reciprocal.isDefined };
      }
      case 'power':
        return this.ofPower(smooth, first, second);
      case 'call':
        return node.name === 'sqrt' ? this.ofPower(smooth, first, smoothGerm(HALF)) : this.ofCall(node, smooth, parts);
      default:
        return dependent(smooth, parts);
    }
  }

  /** For a function that is smooth at its arguments' values. */
  private composed(smooth: Expression, parts: readonly Germ[]): Germ {
    return this.areContinuous(parts) ? { ...dependent(smooth, parts), isSharp: false } : wild(smooth);
  }

  private ofPower(smooth: Expression, base: Germ, exponent: Germ): Germ {
    const whole = (numberValue(exponent.smooth) ?? valueOf(exponent.smooth, new Map()).exact)?.isInteger && isExact(exponent);
    if (whole && isExact(base) && this.near.signs(exponent.smooth) !== NEGATIVE) return smoothGerm(smooth);
    if (this.near.vanishes(base.smooth)) return this.ofPowerAtZero(smooth, base, exponent);
    // A divisor needs no proviso: where it is 0 the field has no value, and so no equilibrium.
    if (whole || this.isConstant(base)) return this.composed(smooth, [base, exponent]);
    const side = this.provisos.suppose(base.smooth, NON_ZERO, 'singularity');
    const isComplex = side === NEGATIVE && (numberValue(exponent.smooth) !== undefined || this.near.signs(smooth) === 0);
    return side === 0 || isComplex ? { ...wild(smooth), isDefined: !isComplex } : this.composed(smooth, [base, exponent]);
  }

  private ofPowerAtZero(smooth: Expression, base: Germ, exponent: Germ): Germ {
    const power = exponent.smooth;
    const signs = this.near.signs(power);
    if (signs === NEGATIVE) {
      const order = this.isConstant(exponent) ? this.exactOrder(base) : undefined;
      return { ...wild(ZERO), rest: order ? [raised(order, power)] : UNBOUNDED, isDefined: false };
    }
    if (!this.isConstant(exponent) || !this.areContinuous([base])) return wild(smooth);
    if (signs === NOUGHT) return smoothGerm(ONE);
    if (this.near.vanishes(subtract(power, ONE))) return base;
    return this.provisos.suppose(power, POSITIVE, 'exponent') ? this.magnitude(base, power) : wild(smooth);
  }

  /** |base|^power, for a continuous base that vanishes and a positive power. */
  private magnitude(base: Germ, power: Expression): Germ {
    const { near } = this;
    const ofBase = this.exactOrder(base);
    if (ofBase) {
      const order = raised(ofBase, power);
      const excess = near.signs(subtract(degreeOf(order), ONE));
      const isSharp =
        excess === NEGATIVE || (excess === NOUGHT && order.every(({ states }) => states.every((x) => near.isInside(x))));
      return { ...smoothGerm(ZERO), rest: [order], slopes: slopesOfOrder(order), order, isSharp };
    }
    const rest = [...near.size(base.smooth), ...base.rest].map((order) => raised(order, power));
    // Without a bound from below, the base counts as one more coordinate, which may vanish when no other does.
    const lowered = distance([`base ${this.known.size}`], subtract(power, ONE));
    return {
      ...smoothGerm(ZERO),
      rest,
      slopes: rest.length > 0 ? productOfBounds([[lowered], [...BOUNDED, ...base.slopes]]) : [],
      isSharp: isExact(base) && !(near.signs(subtract(power, ONE)) & POSITIVE) && near.crossesZero(base.smooth),
    };
  }

  private ofCall({ name }: Call, smooth: Expression, parts: readonly Germ[]): Germ {
    const args = parts.map((part) => part.smooth);
    const domain = DOMAINS[name];
    if (domain) {
      const signs = this.near.signs(domain.inside(args));
      if (signs & POSITIVE && !domain.isClosed) return this.composed(smooth, parts);
      if (!(signs & POSITIVE) && !(domain.isClosed && signs & NOUGHT)) return { ...wild(smooth), isDefined: false };
    }
    if (parts.every((part) => this.isConstant(part))) return smoothGerm(smooth);
    if (FUNCTIONS[name].breaks) return this.ofSwitch(name, smooth, parts);
    // The angle jumps on the half of the axis that is not positive.
    const gap = name === 'atan2' && this.near.signs(args[1]) !== POSITIVE ? args[0] : domain?.inside(args);
    return gap && !this.provisos.suppose(gap, NON_ZERO, 'singularity') ? wild(smooth) : this.composed(smooth, parts);
  }

  /** A function with a kink or a jump. */
  private ofSwitch(name: Call['name'], smooth: Expression, parts: readonly Germ[]): Germ {
    if (!this.areContinuous(parts)) return wild(smooth);
    const [{ near }, [u, v]] = [this, parts];
    const isKink = name === 'abs' || name === 'min' || name === 'max';
    const isStaircase = name === 'floor' || name === 'ceil' || name === 'factorial';
    const stepOn = (side: Signs): number =>
      FUNCTIONS[name].evaluate(
        side === NOUGHT ? 0
        : side === POSITIVE ? 1
        : -1,
        0,
      );
    const onSide = (side: Signs): Germ =>
      name === 'abs' ? dependent(side === NEGATIVE ? negate(u.smooth) : u.smooth, [u])
      : isKink ? parts[(side === NEGATIVE) === (name === 'min') ? 0 : 1]
      : smoothGerm(isStaircase ? smooth : number(stepOn(side)));
    const gap = dependent(FUNCTIONS[name].breaks!(parts.map((part) => part.smooth)), parts);
    if (!near.vanishes(gap.smooth)) {
      const side = this.provisos.suppose(gap.smooth, NON_ZERO, isKink ? 'kink' : 'singularity');
      if (side === NON_ZERO) return isKink ? this.composed(smooth, parts) : smoothGerm(smooth);
      return side === 0 ? wild(smooth) : onSide(side);
    }
    if (isStaircase) return jumping(smooth, BOUNDED);
    const nearby = isExact(gap) ? near.signsNearby(gap.smooth) : NON_ZERO;
    const side = nearby & NON_ZERO;
    if (isOneSided(nearby) && (isKink || stepOn(side || NOUGHT) === stepOn(NOUGHT))) return onSide(side || NOUGHT);
    if (!isKink) return { ...jumping(number(stepOn(NOUGHT)), BOUNDED), isSharp: isExact(gap) && near.crossesZero(gap.smooth) };
    // min and max differ from either argument by no more than the gap.
    const corner = this.magnitude(name === 'abs' ? u : gap, ONE);
    return name === 'abs' ? corner : dependent(v.smooth, [v, corner]);
  }

  /** A branch that is not taken near the place does not count. */
  private ofChoice(node: Call): Germ {
    const test = this.of(node.args[0]);
    const signs = this.near.signs(test.smooth);
    if (!test.isDefined || signs === 0) return { ...wild(node), isDefined: test.isDefined };
    const [taken, other] = signs === NOUGHT ? [node.args[2], node.args[1]] : [node.args[1], node.args[2]];
    const isKnown = signs === NOUGHT || within(signs, NON_ZERO);
    const isSettled = isStrict(signs) ? this.areContinuous([test]) : isExact(test) && this.near.isFlat(test.smooth);
    const a = this.of(taken);
    if (isKnown && isSettled) return a;
    const b = this.of(other);
    if (isKnown) {
      const rest = [...a.rest, ...b.rest, ...this.near.size(subtract(b.smooth, a.smooth))];
      return { ...jumping(a.smooth, rest), isDefined: a.isDefined };
    }
    const either = rebuild(node, [test.smooth, a.smooth, b.smooth]);
    return isSettled ? { ...dependent(either, [a, b]), isSharp: false } : wild(either);
  }

  private isConstant(germ: Germ): boolean {
    return isExact(germ) && this.near.statesIn(germ.smooth).length === 0;
  }

  private areContinuous(germs: readonly Germ[]): boolean {
    return this.provisos.supposeAll(germs.flatMap(({ rest }) => marginsOf(rest, ZERO)));
  }

  private exactOrder(germ: Germ): Order | undefined {
    return isExact(germ) ? this.near.exactOrder(germ.smooth) : germ.order;
  }
}
