import { Rational } from '../algebra/rational.js';
import { add, call, divide, multiply, number, numberValue, power, product, sum } from '../expression/build.js';
import { FUNCTIONS } from '../expression/functions.js';
import { type Expression, folding } from '../expression/tree.js';

/** Keeps an exponential that underflows from passing for an exact zero. */
const UNDERFLOW = number(1e-290);

const size = (node: Expression): Expression => call('abs', node);

/** A function that bounds an expression's rounding error, in units of the machine's precision. */
export function magnitudes(): (expression: Expression) => Expression {
  return folding<Expression>((node, parts) => {
    const own = size(node);
    switch (node.kind) {
      case 'number':
      case 'symbol':
        return own;
      case 'sum':
        return sum(parts);
      case 'negation':
        return parts[0];
      case 'product':
        return parts.reduce((total, part, i) => {
          const before = product(node.factors.slice(0, i).map(size));
          return add(multiply(total, size(node.factors[i])), multiply(before, part));
        });
      case 'quotient':
        return divide(add(parts[0], multiply(own, parts[1])), size(node.denominator));
      case 'power': {
        const exponent = numberValue(node.exponent);
        if (exponent?.sign === -1 && node.base.kind === 'sum') return multiply(own, divide(parts[0], size(node.base)));
        if (!exponent || exponent.compare(Rational.ONE) <= 0) return call('max', own, power(parts[0], node.exponent));
        return multiply(node.exponent, parts[0], power(size(node.base), number(exponent.subtract(Rational.ONE))));
      }
      case 'call':
        if (node.name === 'sqrt') return call('sqrt', parts[0]);
        if (node.name === 'exp') return add(multiply(own, add(number(1), parts[0])), UNDERFLOW);
        return add(own, size(FUNCTIONS[node.name].derive(node.args, parts)));
    }
  });
}
