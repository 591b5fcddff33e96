import { DivisionByZero } from '../algebra/rational.js';
import { Budget } from '../support/budget.js';
import { LimitError } from '../support/errors.js';
import { WORK } from '../support/tuning.js';
import { numberValue, power, product, sum, symbol } from './build.js';
import { Compactor } from './compact.js';
import { toPlain } from './plain.js';
import { Ring } from './ring.js';
import { type Expression, folding, nodesOf, sameExpression, sizeOf, sizeUpTo, withChildren } from './tree.js';

const LARGEST_TIDIED = 400;

/** Functions, general powers and typed decimals, which a tidy form should show just as they are. */
const isOpaque = (node: Expression): boolean =>
  node.kind === 'call' ||
  (node.kind === 'power' && !numberValue(node.exponent)?.isInteger) ||
  (node.kind === 'number' && node.text !== undefined && !node.value.isInteger);

/** x*x^(n - 1) as x^n. */
const withPowersJoined = (expression: Expression): Expression =>
  folding<Expression>((node, children) => {
    const factors = node.kind === 'product' ? children : [];
    for (const [k, factor] of factors.entries()) {
      if (
        factor.kind !== 'power' ||
        factor.exponent.kind !== 'sum' ||
        !numberValue(factor.exponent.terms.at(-1) as Expression)?.negate().isOne
      )
        continue;
      const lone = factors.findIndex((other) => sameExpression(other, factor.base));
      if (lone >= 0)
        return product(factors.with(k, power(factor.base, sum(factor.exponent.terms.slice(0, -1)))).toSpliced(lone, 1));
    }
    return withChildren(node, children);
  })(expression);

/**
 * A shorter form by rational algebra alone, or the expression itself. The author's own brackets reappear as written, and
 * x^(n - 1) never becomes x^n/x. Names in `last` follow the others in a product.
 */
export function tidy(expression: Expression, last: ReadonlySet<string> = new Set()): Expression {
  const size = sizeUpTo(expression, LARGEST_TIDIED);
  if (size <= 4 || size > LARGEST_TIDIED) return expression;
  const hidden = new Map<string, Expression>();
  const rational = folding<Expression>((node, children) => {
    if (!isOpaque(node)) return withChildren(node, children);
    hidden.set(toPlain(node), node);
    return symbol(toPlain(node));
  })(expression);
  const ring = new Ring([], { budget: new Budget(WORK.writing.tidy) });
  const nameOf = (variable: number): string => toPlain(ring.variableExpression(variable));
  const band = (name: string): number =>
    hidden.get(name)?.kind === 'number' ? -1
    : hidden.has(name) ? 2
    : last.has(name) ? 1
    : 0;
  const compactor = new Compactor(ring, {
    rank: (v) => v + band(nameOf(v)) * LARGEST_TIDIED,
    display: (v) => hidden.get(nameOf(v)),
  });
  const restored = folding<Expression>(
    (node, children) => (node.kind === 'symbol' && hidden.get(node.name)) || withChildren(node, children),
  );
  try {
    const whole = ring.fraction(rational);
    for (const node of nodesOf([rational])) {
      const f = node.kind === 'sum' && node !== rational ? ring.fraction(node) : undefined;
      if (f?.poles.length === 0 && f.scale === 1n) compactor.learn(f.numerator, restored(node));
    }
    const candidate = compactor.expression(whole);
    return withPowersJoined(sizeOf(candidate) <= size ? candidate : expression);
  } catch (error) {
    if (error instanceof LimitError || error instanceof DivisionByZero) return expression;
    throw error;
  }
}
