// The number pi in claims. Exact arithmetic knows it as 4*atan(1), and a reader gets its name back.
import { Rational } from '../algebra/rational.js';
import { unlessStuck } from '../expression/attempt.js';
import { ONE, TWO, ZERO, call, divide, isOne, multiply, negate, number, rebuild, subtract, symbol } from '../expression/build.js';
import { Compactor } from '../expression/compact.js';
import { Ring } from '../expression/ring.js';
import { type Expression, childrenOf, folding, nodesOf, withChildren } from '../expression/tree.js';
import { type Atom, positive, replacer } from '../prove/atoms.js';
import type { Amount } from '../prove/point.js';
import { Budget } from '../support/budget.js';
import { WORK } from '../support/tuning.js';
import type { Judgement, Phrase } from './result.js';

const QUARTER = call('atan', ONE);
export const PI = multiply(number(4), QUARTER);

/** To the prover atan(1) is only positive. */
export const PI_BOUNDS: readonly Atom[] = [
  positive(subtract(symbol('pi'), number(Rational.of(103_993, 33_102)))),
  positive(subtract(number(Rational.of(104_348, 33_215)), symbol('pi'))),
];

const halfRoot = (radicand: number): Expression => divide(call('sqrt', number(radicand)), TWO);

/** By twelfths of pi, up to a right angle. */
const SINES = [ZERO, undefined, divide(ONE, TWO), halfRoot(2), halfRoot(3), undefined, ONE];

function sineOf(twelfths: bigint): Expression | undefined {
  const angle = Number(((twelfths % 24n) + 24n) % 24n);
  const size = SINES[Math.min(angle % 12, 12 - (angle % 12))];
  return size && angle > 12 ? negate(size) : size;
}

const isQuarter = (node: Expression): boolean => node.kind === 'call' && node.name === 'atan' && isOne(node.args[0]);

/** A function that replaces sines, cosines and tangents by their values, where these values of the names make them plain. */
export function withExactAngles(values: ReadonlyMap<string, Expression>): (root: Expression) => Expression {
  if (!values.has('pi')) return (root) => root;
  const placed = replacer(values);
  const twelfthsOf = (angle: Expression): Rational | undefined =>
    unlessStuck(() =>
      new Ring([], { budget: new Budget(WORK.claims.angle) }).fraction(divide(multiply(number(12), placed(angle)), PI)),
    )?.constant;
  return folding<Expression>((node, children) => {
    const same = childrenOf(node).every((child, i) => child === children[i]) ? node : withChildren(node, children);
    const twelfths = node.kind === 'call' && ['sin', 'cos', 'tan'].includes(node.name) ? twelfthsOf(children[0]) : undefined;
    if (node.kind !== 'call' || !twelfths?.isInteger) return same;
    const [sine, cosine] = [sineOf(twelfths.numerator), sineOf(twelfths.numerator + 6n)];
    if (!sine || !cosine) return same;
    return (
      node.name === 'sin' ? sine
      : node.name === 'cos' ? cosine
      : { kind: 'quotient', numerator: sine, denominator: cosine }
    );
  });
}

function byName(form: Expression | undefined): Expression | undefined {
  if (!form || ![...nodesOf([form])].some(isQuarter)) return form;
  const quarter = divide(symbol('pi'), number(4));
  const named = folding<Expression>((node, children) => (isQuarter(node) ? quarter : rebuild(node, children)))(form);
  const ring = new Ring([], { budget: new Budget(WORK.claims.angle) });
  return unlessStuck(() => new Compactor(ring).expression(ring.fraction(named))) ?? named;
}

const amountByName = (amount: Amount): Amount => ({
  ...amount,
  exact: byName(amount.exact && withExactAngles(new Map([['pi', PI]]))(amount.exact)),
});

const amountsByName = (amounts: ReadonlyMap<string, Amount>): Map<string, Amount> =>
  new Map([...amounts].filter(([name]) => name !== 'pi').map(([name, amount]) => [name, amountByName(amount)]));

export function withPiByName(judgement: Judgement): Judgement {
  const inPhrase = (phrase?: Phrase): Phrase | undefined =>
    phrase?.map((part) => (typeof part === 'object' && 'kind' in part && byName(part)) || part);
  return {
    ...judgement,
    corrections: judgement.corrections?.map((correction) => ({
      ...correction,
      correct: byName(correction.correct),
      difference: byName(correction.difference),
      slip: inPhrase(correction.slip),
    })),
    witnesses: judgement.witnesses?.map((witness) => ({
      ...witness,
      parameters: amountsByName(witness.parameters),
      point: amountsByName(witness.point),
      values: witness.values?.map(({ part, claimed, actual }) => ({
        part,
        claimed: amountByName(claimed),
        actual: amountByName(actual),
      })),
      remark: inPhrase(witness.remark),
    })),
  };
}
