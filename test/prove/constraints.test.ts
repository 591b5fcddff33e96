import { describe, expect, it } from 'vitest';
import { toPlain } from '../../src/expression/plain.js';
import { Ring } from '../../src/expression/ring.js';
import { parseExpression } from '../../src/model/parse.js';
import { conditionOf, constraintsOf, simplified } from '../../src/prove/constraints.js';
import { Prover } from '../../src/prove/prover.js';
import { Region } from '../../src/prove/region.js';
import { POSITIVE } from '../../src/prove/signs/signs.js';

/** What is left of the statement that all these are positive, for positive names. */
function reduced(texts, isFixed = false) {
  const ring = new Ring(['a', 'b', 'c'], { isPositive: () => true });
  const constraints = texts.flatMap((text) =>
    constraintsOf(ring, { value: ring.fraction(parseExpression(text)), signs: POSITIVE }),
  );
  const list = simplified(
    new Prover(new Region({ ring, signsOfName: () => POSITIVE, isState: () => false })),
    constraints.map((constraint) => ({ ...constraint, isFixed })),
  );
  return list?.map((constraint) => toPlain(ring.expression(conditionOf(constraint).value)));
}

describe('simplifying conditions', () => {
  it('strips known factors and drops what then follows', () =>
    expect(reduced(['c/(a - b)', '(a - b - c)/(a - b)'])).toEqual(['a - b - c']));

  it('finds a contradiction', () => expect(reduced(['a - b - c', 'b - a'])).toBeUndefined());

  it('keeps the condition that a fixed one would need in order to be rewritten', () => {
    expect(reduced(['a - b', '(a - b - c)*(a - b)'], true)).toHaveLength(2);
  });
});
