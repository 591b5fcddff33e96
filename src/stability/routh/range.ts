import type { Fraction } from '../../algebra/fraction.js';
import type { Rational } from '../../algebra/rational.js';
import type { Real } from '../../algebra/real/real.js';
import { realRoots } from '../../algebra/real/roots.js';
import { partition } from '../../algebra/solve/cells.js';
import { signOfProduct, specialise, withValue } from '../../algebra/solve/system.js';
import type { Ring } from '../../expression/ring.js';
import type { Budget } from '../../support/budget.js';

export interface End {
  readonly value: number;
  readonly exact?: Rational;
}

/** The open intervals of the only parameter on which the polynomial is stable. A missing end is infinite. */
export interface StableRange {
  readonly parameter: string;
  readonly intervals: readonly { readonly from?: End; readonly to?: End }[];
}

/** Where all of `positive` are positive and all of `defined` have a value, if they depend on one name alone, and rationally. */
export function stableRange(
  positive: readonly Fraction[],
  defined: readonly Fraction[],
  ring: Ring,
  budget: Budget,
): StableRange | undefined {
  const [variable, other] = new Set([...positive, ...defined].flatMap((f) => f.variables));
  const meaning = variable === undefined || other !== undefined ? undefined : ring.meaning(variable);
  if (meaning?.kind !== 'symbol') return undefined;
  const products = positive.map((f) => [f.numerator, f.denominator(budget)]);
  const cuts = [...products.flat(), ...defined.map((f) => f.denominator(budget))];
  const { roots, gaps } = partition(
    cuts.flatMap((p) => realRoots(specialise(p, variable, []), budget)),
    budget,
  );
  const end = (root: Real | undefined): End | undefined => root && { value: root.toNumber(budget), exact: root.rational };
  const holds = (sample: Real): boolean =>
    products.every((factors) => signOfProduct(factors, withValue([], variable, sample), budget) > 0);
  return {
    parameter: meaning.name,
    intervals: gaps.flatMap((sample, i) => (holds(sample) ? [{ from: end(roots[i - 1]), to: end(roots[i]) }] : [])),
  };
}
