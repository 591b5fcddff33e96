// Descartes' rule of signs for a polynomial with parameters: every pattern of signs that the prover cannot rule out.
import type { Fraction } from '../../algebra/fraction.js';
import { signChanges } from '../../algebra/univariate/isolate.js';
import { attempt } from '../../expression/attempt.js';
import type { Expression } from '../../expression/tree.js';
import type { Prover } from '../../prove/prover.js';
import { NEGATIVE, POSITIVE } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import type { Descartes, DescartesCase, StrictSign } from '../findings.js';

const MOST_UNFIXED_SIGNS = 4;

export interface SignPatterns {
  readonly fixed: readonly (StrictSign | undefined)[];
  /** By the signs of the other coefficients. Empty where those are too many. */
  readonly cases: readonly DescartesCase[];
  readonly most: number;
}

/** The numbers up to `most` that have its parity. */
export const countsUpTo = (most: number): number[] => Array.from({ length: (most >> 1) + 1 }, (_, k) => (most % 2) + 2 * k);

export function fixedSign(prover: Prover, value: Fraction): StrictSign | undefined {
  const signs = attempt(prover.universe.ring, WORK.families.descartes, () => prover.signs(value));
  return (
    signs === POSITIVE ? 1
    : signs === NEGATIVE ? -1
    : undefined
  );
}

/** `values` are the coefficients that are not 0, from the highest power down. */
export function signPatterns(prover: Prover, values: readonly Fraction[]): SignPatterns {
  const { ring } = prover.universe;
  const fixed = values.map((value) => fixedSign(prover, value));
  const unfixed = values.filter((_, k) => !fixed[k]);
  let patterns: StrictSign[][] = unfixed.length <= MOST_UNFIXED_SIGNS ? [[]] : [];
  for (let k = 0; k < unfixed.length; k++) {
    const isImpossible = (signs: readonly StrictSign[]): boolean | undefined =>
      attempt(ring, WORK.families.descartes, () =>
        prover.given(signs.map((sign, i) => ({ value: unfixed[i], signs: sign > 0 ? POSITIVE : NEGATIVE }))).isContradictory(),
      );
    patterns = patterns
      .flatMap((signs): StrictSign[][] => [
        [...signs, 1],
        [...signs, -1],
      ])
      .filter((signs) => !isImpossible(signs));
  }
  const cases = patterns.map((signs) => {
    const pending = [...signs];
    const changes = signChanges(fixed.map((sign) => sign ?? (pending.shift() as StrictSign)));
    return { signs, counts: countsUpTo(changes) };
  });
  // With every unfixed sign opposed to the one before it, the changes are as many as they can be.
  const alternating = (first: StrictSign): StrictSign[] =>
    fixed.reduce(
      (list: StrictSign[], sign) => [...list, sign ?? (list.length > 0 ? (-list[list.length - 1] as StrictSign) : first)],
      [],
    );
  const most = Math.max(
    ...(cases.length > 0 ? cases.flatMap(({ counts }) => counts) : [signChanges(alternating(1)), signChanges(alternating(-1))]),
  );
  return { fixed, cases, most };
}

/** `forms` are the coefficients as they are printed. */
export function descartesOf({ fixed, cases, most }: SignPatterns, forms: readonly Expression[]): Descartes {
  const count: Descartes['count'] =
    cases.length === 0 ? { kind: 'bounded' }
    : cases.every(({ counts }) => counts.join() === cases[0].counts.join()) ? { kind: 'same', counts: cases[0].counts }
    : { kind: 'cases', unfixed: forms.filter((_, k) => !fixed[k]), cases };
  const coefficients = forms.map((value, k) => ({ value, sign: fixed[k] }));
  return { coefficients, count, most, isAlwaysUnique: !fixed.includes(undefined) && most === 1 };
}
