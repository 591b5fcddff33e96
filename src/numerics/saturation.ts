// Quotients such as x^n/(h^n + x^n) and exp(u)/(1 + exp(u))^2 stay small while their parts overflow. Dividing the
// numerator into the sum below it, in logarithms, gives a form in which only harmless infinities arise.
import { Rational } from '../algebra/rational.js';
import {
  ONE,
  TWO,
  ZERO,
  add,
  call,
  divide,
  isZero,
  multiply,
  negate,
  number,
  numberValue,
  power,
  product,
  subtract,
  sum,
} from '../expression/build.js';
import { type Expression, folding, sameExpression, withChildren } from '../expression/tree.js';

/** A number beyond this, or below its inverse, is taken to be a power that was worked out. */
const EXTREME = 1e15;

interface Power {
  readonly base: Expression;
  readonly exponent: Expression;
}

interface Monomial {
  readonly isNegative: boolean;
  readonly powers: readonly Power[];
}

/** The product of `above`, over a whole power of a sum in which those bases occur. */
interface Saturation {
  readonly above: Power[];
  readonly below: Extract<Expression, { kind: 'sum' }>;
  readonly order: Expression;
}

function monomialOf(node: Expression): Monomial {
  if (node.kind === 'negation') {
    const { isNegative, powers } = monomialOf(node.operand);
    return { isNegative: !isNegative, powers };
  }
  if (node.kind !== 'product' && node.kind !== 'quotient')
    return { isNegative: false, powers: [node.kind === 'power' ? node : { base: node, exponent: ONE }] };
  const parts = (node.kind === 'product' ? node.factors : [node.numerator, node.denominator]).map(monomialOf);
  const inverted = ({ base, exponent }: Power): Power => ({ base, exponent: negate(exponent) });
  return {
    isNegative: parts.filter(({ isNegative }) => isNegative).length % 2 === 1,
    powers: parts.flatMap(({ powers }, i) => (node.kind === 'quotient' && i === 1 ? powers.map(inverted) : powers)),
  };
}

const isExtreme = (node: Expression): boolean =>
  node.kind === 'number' && Math.abs(Math.log(node.value.toNumber())) > Math.log(EXTREME);

const signed = (isNegative: boolean, value: Expression): Expression => (isNegative ? negate(value) : value);

const raised = ({ base, exponent }: Power): Expression =>
  numberValue(exponent)?.isOne ? base : { kind: 'power', base, exponent };

/** A product or quotient, with each saturation in it written by `write`. Undefined where it has none that is `wanted`. */
function regrouped(
  node: Expression,
  isWanted: (below: Expression) => boolean,
  write: (saturation: Saturation) => Expression,
  writeOther: (factor: Expression) => Expression,
): Expression | undefined {
  if (node.kind !== 'product' && node.kind !== 'quotient' && node.kind !== 'power') return undefined;
  const { isNegative, powers } = monomialOf(node);
  const saturations: Saturation[] = [];
  const others = powers.filter(({ base, exponent }) => {
    const order = numberValue(exponent)?.negate();
    const isDivisor = base.kind === 'sum' && order?.isInteger && order.sign > 0 && isWanted(base);
    if (isDivisor) saturations.push({ above: [], below: base, order: number(order) });
    return !isDivisor;
  });
  if (saturations.length === 0) return undefined;
  const outside = others.filter(({ base, exponent }) => {
    const holdsBase = ({ below }: Saturation): boolean =>
      below.terms.some((term) => monomialOf(term).powers.some((other) => sameExpression(other.base, base)));
    const home = isExtreme(base) ? saturations[0] : saturations.find(holdsBase);
    home?.above.push({ base, exponent });
    return !home;
  });
  const factors = [...outside.map((factor) => writeOther(raised(factor))), ...saturations.map(write)];
  return signed(isNegative, factors.length > 1 ? { kind: 'product', factors } : factors[0]);
}

/** The same product or quotient, with `replace` applied to each saturation whose divisor is wanted, and `other` to the rest. */
export const mapSaturations = (
  node: Expression,
  isWanted: (below: Expression) => boolean,
  replace: (saturation: Expression) => Expression,
  other: (factor: Expression) => Expression,
): Expression | undefined =>
  regrouped(node, isWanted, ({ above, below, order }) => replace(divide(product(above.map(raised)), power(below, order))), other);

/** Also of a number beyond the range of doubles. */
function logarithmOf(base: Expression): Expression {
  if (base.kind === 'call' && base.name === 'exp') return base.args[0];
  if (base.kind !== 'number' || base.value.isZero) return call('log', base);
  const bits = base.value.numerator.toString(2).length - base.value.denominator.toString(2).length;
  const mantissa = base.value.divide(Rational.of(2).power(bits));
  return add(call('log', number(mantissa)), multiply(number(bits), call('log', TWO)));
}

function inLogarithms({ above, below, order }: Saturation): Expression {
  const terms = below.terms.map(monomialOf).map(({ isNegative, powers }) => {
    const all = [...powers, ...above.map(({ base, exponent }) => ({ base, exponent: negate(divide(exponent, order)) }))];
    const bases = all.filter(({ base }, i) => all.findIndex((other) => sameExpression(other.base, base)) === i);
    const logarithms = bases.map(({ base }) => {
      const exponents = all.filter((other) => sameExpression(other.base, base)).map(({ exponent }) => exponent);
      const cancels = exponents.length === 2 && sameExpression(exponents[0], negate(exponents[1]));
      return cancels || isZero(sum(exponents)) ? ZERO : multiply(sum(exponents), logarithmOf(base));
    });
    return signed(isNegative, call('exp', sum(logarithms)));
  });
  return { kind: 'power', base: sum(terms), exponent: negate(order) };
}

const mayOverflow = (below: Expression): boolean =>
  below.kind === 'sum' &&
  below.terms.some((term) =>
    monomialOf(term).powers.some(({ base, exponent }) =>
      base.kind === 'call' ? base.name === 'exp' : !numberValue(exponent)?.abs().isOne,
    ),
  );

const known = new WeakMap<Expression, Expression | undefined>();

/** A form of this node that does not overflow, if it needs one. It has the node's value, or none where a base is negative. */
export function rescaled(node: Expression): Expression | undefined {
  if (node.kind !== 'product' && node.kind !== 'quotient') return undefined;
  if (!known.has(node)) {
    const form = regrouped(node, mayOverflow, inLogarithms, (factor) => factor);
    known.set(node, form);
    // Its own products are not to be rescaled again.
    if (form) known.set(form.kind === 'negation' ? form.operand : form, undefined);
  }
  return known.get(node);
}

/** A function that rescales throughout an expression. */
export const rescaler = (): ((root: Expression) => Expression) =>
  folding<Expression>((node, children) => {
    const inner = children.length > 0 ? withChildren(node, children) : node;
    return rescaled(inner) ?? inner;
  });

/** Where the node divides by a sum that may overflow: the logarithms of the ratios of its last term to the others. */
export function balancesOf(node: Expression): Expression[] {
  const logarithm = (term: Expression): Expression =>
    sum(monomialOf(term).powers.map(({ base, exponent }) => multiply(exponent, logarithmOf(base))));
  const divisor =
    node.kind === 'quotient' ? node.denominator : node.kind === 'power' && numberValue(node.exponent)?.sign === -1 && node.base;
  return (divisor ? monomialOf(divisor).powers : []).flatMap(({ base }) =>
    base.kind === 'sum' && mayOverflow(base) ?
      base.terms.slice(0, -1).map((term) => subtract(logarithm(base.terms.at(-1)!), logarithm(term)))
    : [],
  );
}

/** A function that writes 1 + tanh(u) as 2/(1 + exp(-2*u)), and its like, which keep their digits where they are tiny. */
export const logisticWriter = (): ((root: Expression) => Expression) =>
  folding<Expression>((node, children) => {
    if (node.kind !== 'sum') return children.length > 0 ? withChildren(node, children) : node;
    for (const [i, term] of children.entries()) {
      const { isNegative, powers } = monomialOf(term);
      const wave = powers.find(
        ({ base, exponent }) => base.kind === 'call' && base.name === 'tanh' && numberValue(exponent)?.isOne,
      );
      if (wave?.base.kind !== 'call') continue;
      const height = numberValue(
        product(powers.filter((other) => other !== wave).map(({ base, exponent }) => power(base, exponent))),
      );
      const level = children.findIndex((other) => height && numberValue(other)?.abs().equals(height));
      const value = children[level] && numberValue(children[level]);
      if (!value) continue;
      const argument = multiply(number(isNegative === value.sign < 0 ? -2 : 2), wave.base.args[0]);
      return sum(children.with(i, divide(multiply(TWO, number(value)), add(ONE, call('exp', argument)))).with(level, ZERO));
    }
    return withChildren(node, children);
  });
