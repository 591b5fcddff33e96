import { symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import type { Host } from '../../support/host.js';
import { SECONDS } from '../../support/tuning.js';
import { Exchange, type Parse } from './exchange.js';

const MILLISECONDS = 1000 * SECONDS.package;

interface Algebrite {
  eval(text: string): { toString(): string };
  run(text: string): string;
}

function ask(host: Host, exchange: Exchange, request: string): string | undefined {
  if (!exchange.isPossible) return undefined;
  const algebrite = host.load('algebrite') as Algebrite;
  const answer = host.within(MILLISECONDS, () => algebrite.eval(request.replaceAll(/\ba(?=sin|cos|tan)/g, 'arc')).toString());
  // A stopped or failed request leaves its stack behind.
  if (answer === undefined) host.within(MILLISECONDS, () => algebrite.run('clearall'));
  return answer;
}

export function algebriteDerivative(host: Host, expression: Expression, variable: string, parse: Parse): Expression | undefined {
  const exchange = new Exchange([expression, symbol(variable)]);
  const answer = ask(host, exchange, `derivative(${exchange.write(expression)}, ${exchange.write(symbol(variable))})`);
  return answer === undefined ? undefined : exchange.read(answer, parse);
}

/** Whether algebrite simplifies the expression to 0. It takes every radicand to be positive, so confirm by sampling. */
export function algebriteFindsZero(host: Host, expression: Expression): boolean {
  const exchange = new Exchange([expression]);
  const text = exchange.write(expression);
  return [`simplify(${text})`, `simplify(circexp(${text}))`].some((request) => ask(host, exchange, request) === '0');
}
