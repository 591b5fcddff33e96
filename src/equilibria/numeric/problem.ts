import type { Rational } from '../../algebra/rational.js';
import { isZero, number, numberValue, rebuild } from '../../expression/build.js';
import { type Expression, folding, nodesOf, withChildren } from '../../expression/tree.js';
import { type Model, type Setting, expandDefinitions } from '../../model/model.js';
import { valueOf } from '../../model/value.js';

/** A model at given values, with what is asked of its equilibria. */
export interface Problem {
  readonly states: readonly string[];
  /** In the states, and in the parameters that have no rational value. */
  readonly rates: readonly Expression[];
  /** Further expressions that must vanish. */
  readonly constraints: readonly Expression[];
  /** By state. */
  readonly ranges: readonly StateRange[];
  /** The states whose domain ends at 0, so that derivatives there are one-sided. */
  readonly nonNegative?: ReadonlySet<string>;
  readonly inexact: ReadonlyMap<string, number>;
  /** The number of independent conserved quantities, each of which accounts for one zero eigenvalue. */
  readonly conserved: number;
  /** By state, where given. */
  readonly initial: readonly (number | undefined)[];
  /** Puts the definitions and values into any expression. */
  readonly specialise: (expression: Expression) => Expression;
}

export type StateRange = 'zero' | 'positive' | 'non-zero' | 'non-negative' | 'real';

export const mayBeZero = (range: StateRange): boolean => range !== 'positive' && range !== 'non-zero';

export const mayBeNegative = (range: StateRange): boolean => range === 'real' || range === 'non-zero';

const dividesByZero = (root: Expression): boolean =>
  [...nodesOf([root])].some(
    (node) =>
      (node.kind === 'quotient' && isZero(node.denominator)) ||
      (node.kind === 'power' && isZero(node.base) && numberValue(node.exponent)?.sign === -1),
  );

/** Works out what is constant. A factor of 0 switches its term off, poles and all, unless a constant divisor is 0 too. */
function tidy(node: Expression, children: Expression[]): Expression {
  if (children.length === 0) return node;
  const plain = withChildren(node, children);
  const exact: Rational | undefined = children.every(numberValue) ? valueOf(plain, new Map()).exact : undefined;
  if (exact) return number(exact);
  if (node.kind === 'call' && node.name === 'ifelse' && numberValue(children[0])) return children[isZero(children[0]) ? 2 : 1];
  const tidied = rebuild(node, children);
  return isZero(tidied) && dividesByZero(plain) ? plain : tidied;
}

/** A function that writes out definitions and puts in the parameters' rational values. */
export function specialiser(model: Model, setting: Setting): (expression: Expression) => Expression {
  const definitions = expandDefinitions(model.definitions);
  const specialise: (root: Expression) => Expression = folding<Expression>((node, children) => {
    if (node.kind !== 'symbol') return tidy(node, children);
    const [definition, exact] = [definitions.get(node.name), setting.parameters.get(node.name)?.exact];
    return (
      definition ? specialise(definition)
      : exact ? number(exact)
      : node
    );
  });
  return specialise;
}
