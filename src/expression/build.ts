// Constructors that drop zeros and ones, fold plain numbers and move signs outwards, but never reorder or expand.
import { Rational } from '../algebra/rational.js';
import { type Expression, type FunctionName, childrenOf, folding, withChildren } from './tree.js';

const LARGEST_FOLDED_EXPONENT = 64n;
const LARGEST_FOLDED_BASE = 10n ** 30n;

/** A negative value becomes the negation of a number, and a double its shortest decimal. */
export function number(value: Rational | number | bigint): Expression {
  const exact =
    value instanceof Rational ? value
    : typeof value === 'bigint' ? Rational.of(value)
    : Rational.fromNumber(value);
  const node: Expression =
    typeof value === 'number' && !exact.isInteger ?
      { kind: 'number', value: exact.abs(), text: String(Math.abs(value)) }
    : { kind: 'number', value: exact.abs() };
  return exact.sign < 0 ? { kind: 'negation', operand: node } : node;
}

export const ZERO = number(0);
export const ONE = number(1);
export const TWO = number(2);

export const symbol = (name: string): Expression => ({ kind: 'symbol', name });

export const call = (name: FunctionName, ...args: Expression[]): Expression => ({ kind: 'call', name, args });

/** The value of a number or of a negated one. */
export function numberValue(node: Expression): Rational | undefined {
  if (node.kind === 'negation') return numberValue(node.operand)?.negate();
  return node.kind === 'number' ? node.value : undefined;
}

export const isZero = (node: Expression): boolean => numberValue(node)?.isZero === true;

export const isOne = (node: Expression): boolean => numberValue(node)?.isOne === true;

export function negate(node: Expression): Expression {
  if (node.kind === 'negation') return node.operand;
  return isZero(node) ? ZERO : { kind: 'negation', operand: node };
}

/** Numbers become one; a lone figure stays as it was typed, and a result of decimals stays a decimal. */
function foldNumbers(numbers: readonly Expression[], value: Rational): Expression {
  if (numbers.length === 1) return numbers[0];
  const anyDecimal = numbers.some((node) =>
    [node, ...childrenOf(node)].some((n) => n.kind === 'number' && n.text && !n.value.isInteger),
  );
  const double = value.toNumber();
  return number(anyDecimal && Number.isFinite(double) && Rational.fromNumber(double).equals(value) ? double : value);
}

export function sum(parts: readonly Expression[]): Expression {
  const terms: Expression[] = [];
  const numbers: Expression[] = [];
  let [constant, place] = [Rational.ZERO, 0];
  for (const term of parts.flatMap((part) => (part.kind === 'sum' ? part.terms : [part]))) {
    const value = numberValue(term);
    if (!value) terms.push(term);
    else if (!value.isZero) {
      if (numbers.push(term) === 1) place = terms.length;
      constant = constant.add(value);
    }
  }
  if (!constant.isZero) terms.splice(place, 0, foldNumbers(numbers, constant));
  return terms.length > 1 ? { kind: 'sum', terms } : (terms[0] ?? ZERO);
}

export const add = (...terms: Expression[]): Expression => sum(terms);

export const subtract = (a: Expression, b: Expression): Expression => sum([a, negate(b)]);

/** Quotients among the factors join into one: `a*(b/c)` gives `a*b/c`. */
export function product(parts: readonly Expression[]): Expression {
  const [factors, numbers, divisors]: Expression[][] = [[], [], []];
  let [coefficient, negative] = [Rational.ONE, false];
  const take = (part: Expression): void => {
    if (part.kind === 'negation') {
      negative = !negative;
      take(part.operand);
    } else if (part.kind === 'product') part.factors.forEach(take);
    else if (part.kind === 'quotient') {
      take(part.numerator);
      divisors.push(part.denominator);
    } else if (part.kind !== 'number') factors.push(part);
    else if (!part.value.isOne) {
      numbers.push(part);
      coefficient = coefficient.multiply(part.value);
    }
  };
  parts.forEach(take);
  if (coefficient.isZero) return ZERO;
  let leading = foldNumbers(numbers, coefficient);
  if (leading.kind === 'number' && !leading.text && !coefficient.isInteger && factors.length + divisors.length > 0) {
    divisors.unshift(number(coefficient.denominator));
    leading = number(coefficient.numerator);
  }
  if (!isOne(leading)) factors.unshift(leading);
  const top: Expression = factors.length > 1 ? { kind: 'product', factors } : (factors[0] ?? ONE);
  const whole = divisors.length > 0 ? divide(top, product(divisors)) : top;
  return negative ? negate(whole) : whole;
}

export const multiply = (...factors: Expression[]): Expression => product(factors);

export function divide(numerator: Expression, denominator: Expression): Expression {
  if (isZero(denominator)) return { kind: 'quotient', numerator, denominator };
  if (isZero(numerator) || isOne(denominator)) return numerator;
  if (numerator.kind === 'negation') return negate(divide(numerator.operand, denominator));
  if (denominator.kind === 'negation') return negate(divide(numerator, denominator.operand));
  if (numerator.kind === 'quotient') return divide(numerator.numerator, multiply(numerator.denominator, denominator));
  if (numerator.kind === 'number' && denominator.kind === 'number') return number(numerator.value.divide(denominator.value));
  return { kind: 'quotient', numerator, denominator };
}

export function power(base: Expression, exponent: Expression): Expression {
  if (isZero(exponent) || isOne(base)) return ONE;
  if (isOne(exponent)) return base;
  const [b, e] = [numberValue(base), numberValue(exponent)];
  if (b?.isZero && e) return e.sign > 0 ? ZERO : { kind: 'power', base, exponent };
  if (b?.isInteger && e?.isInteger && e.abs().numerator <= LARGEST_FOLDED_EXPONENT && b.abs().numerator < LARGEST_FOLDED_BASE) {
    return number(b.power(Number(e.numerator)));
  }
  return { kind: 'power', base, exponent };
}

/** The same node with other children, through the constructors above. */
export function rebuild(node: Expression, children: readonly Expression[]): Expression {
  switch (node.kind) {
    case 'sum':
      return sum(children);
    case 'product':
      return product(children);
    case 'negation':
      return negate(children[0]);
    case 'quotient':
      return divide(children[0], children[1]);
    case 'power':
      return power(children[0], children[1]);
    default:
      return withChildren(node, children);
  }
}

/**
 * Replaces names, all at once. By default nothing is simplified, so a pole stays a pole: `0/(0 + 0)` is not 0.
 * Pass `rebuild` to tidy what changed.
 */
export function substitute(root: Expression, values: ReadonlyMap<string, Expression>, join = withChildren): Expression {
  return folding<Expression>((node, children) => {
    if (node.kind === 'symbol') return values.get(node.name) ?? node;
    return childrenOf(node).every((child, i) => child === children[i]) ? node : join(node, children);
  })(root);
}
