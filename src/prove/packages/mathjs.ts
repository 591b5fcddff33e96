import type * as MathJs from 'mathjs';
import { symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import type { Host } from '../../support/host.js';
import { SECONDS } from '../../support/tuning.js';
import { Exchange, type Parse } from './exchange.js';

const MILLISECONDS = 1000 * SECONDS.package;

export function mathjsDerivative(host: Host, expression: Expression, variable: string, parse: Parse): Expression | undefined {
  const exchange = new Exchange([expression, symbol(variable)]);
  if (!exchange.isPossible) return undefined;
  const math = host.load('mathjs') as typeof MathJs;
  // Its simplifier would round fractions to doubles.
  const differentiate = (): string =>
    math
      .derivative(exchange.write(expression), exchange.write(symbol(variable)), { simplify: false })
      .toString({ implicit: 'show' });
  const answer = host.within(MILLISECONDS, differentiate);
  return answer === undefined ? undefined : exchange.read(answer, parse);
}
