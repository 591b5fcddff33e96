import { symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import type { Host } from '../../support/host.js';
import { SECONDS } from '../../support/tuning.js';
import { Exchange, type Parse } from './exchange.js';

const MILLISECONDS = 1000 * SECONDS.nerdamer;

interface Nerdamer {
  solve(equation: string, variable: string): { symbol: { elements: { toString(): string }[] } };
}

/** What nerdamer takes for the roots of `expression`. Some of its answers are wrong, so each has to be verified. */
export function proposeRoots(host: Host, expression: Expression, variable: string, parse: Parse): Expression[] {
  const exchange = new Exchange([expression, symbol(variable)]);
  if (!exchange.isPossible) return [];
  const nerdamer = host.load('nerdamer') as Nerdamer;
  const solve = (): string[] =>
    nerdamer.solve(exchange.write(expression), exchange.write(symbol(variable))).symbol.elements.map(String);
  return (host.within(MILLISECONDS, solve) ?? []).flatMap((answer) => exchange.read(answer, parse) ?? []);
}
