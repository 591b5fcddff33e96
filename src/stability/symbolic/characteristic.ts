// The characteristic polynomial at a family, factored by diagonal blocks and then by algebra.
import { fractions } from '../../algebra/arithmetic.js';
import { characteristicPolynomial } from '../../algebra/charpoly.js';
import { factor } from '../../algebra/factor.js';
import { Fraction } from '../../algebra/fraction.js';
import { unlessUndefined } from '../../algebra/rational.js';
import type { ExactFamily } from '../../equilibria/symbolic/exact-family.js';
import type { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import { conservationLaws } from '../../equilibria/symbolic/linear-laws.js';
import { attempt } from '../../expression/attempt.js';
import { ZERO, negate } from '../../expression/build.js';
import { type Expression, sizeOf } from '../../expression/tree.js';
import { WORK } from '../../support/tuning.js';
import type { FormChooser, Quantity } from './entries.js';
import { coefficientsInEntries } from './named-polynomial.js';

/** A coefficient that is longer than this, and than its form in the entries, is given in the entries. */
const LONGEST_EXPLICIT = 45;
const MOST_TERMS_TRIED = 24;

/** A monic factor. `values` are absent where they were too long to work out. Neither list has the leading 1. */
export interface BlockFactor {
  readonly block: readonly number[];
  readonly forms: readonly Expression[];
  readonly values?: readonly Fraction[];
}

/** The monic irreducible factors, each by its coefficients after the leading one. */
function split(locus: ExactFamily, coefficients: readonly Fraction[]): Fraction[][] {
  const { ring } = locus.system;
  const lambda = ring.variable('eigenvalue λ');
  const whole = coefficients.reduce((total, c) => total.multiply(Fraction.variable(lambda)).add(c, ring.budget), Fraction.ONE);
  return factor(whole.numerator, ring.budget)
    .factors.filter(({ base }) => base.degree(lambda) > 0)
    .flatMap(({ base, power }) => {
      const [lead, ...rest] = base
        .coefficientsIn(lambda)
        .reverse()
        .map((c) => Fraction.of(c));
      return Array.from({ length: power }, () => rest.map((c) => c.divide(lead, ring.budget)));
    });
}

/** A conservation law among a block's states is a left null vector of the block, and so gives it an eigenvalue 0. */
const lawsWithin = ({ system }: ExactFamily, block: readonly number[]): number =>
  conservationLaws(system).filter((weights) => weights.every((weight, state) => weight.isZero || block.includes(state))).length;

export function blockFactors(
  locus: ExactFamily,
  site: FamilyProver,
  stylist: FormChooser,
  matrix: readonly (readonly Quantity[])[],
  block: readonly number[],
  stem: string,
): BlockFactor[] {
  const { ring } = locus.system;
  if (block.length === 1) {
    const { value, form } = matrix[block[0]][block[0]];
    return [{ block, forms: [negate(form)], values: [value.negate()] }];
  }
  const expand = (): Fraction[] =>
    characteristicPolynomial(
      fractions(ring.budget),
      block.map((i) => block.map((j) => matrix[i][j].value)),
    ).slice(1);
  const values = attempt(ring, WORK.families.expandPolynomial, expand)?.map((c) =>
    unlessUndefined(() => site.isZero(c)) ? Fraction.ZERO : c,
  );
  const explicit = (value: Fraction, bias = 0.6): Quantity | undefined =>
    value.length > MOST_TERMS_TRIED * (locus.isExplicit ? 3 : 1) ? undefined
    : value.isZero ? { value, form: ZERO }
    : stylist.best(stylist.forms([value]), bias);
  const parts = values && attempt(ring, WORK.families.factorPolynomial, () => split(locus, values));
  if (parts && parts.length > 1) {
    const quantities = parts.map((part) => part.map((c) => (part.length === 1 ? explicit(c.negate(), 0.25) : explicit(c))));
    if (quantities.every((part) => part.every((quantity) => quantity && sizeOf(quantity.form) <= 4 * LONGEST_EXPLICIT))) {
      return (quantities as Quantity[][])
        .sort((a, b) => a.length - b.length)
        .map((part) =>
          part.length === 1 ?
            { block, forms: [negate(part[0].form)], values: [part[0].value.negate()] }
          : { block, forms: part.map(({ form }) => form), values: part.map(({ value }) => value) },
        );
    }
  }
  const inEntries = coefficientsInEntries(
    matrix.map((row) => row.map(({ form }) => form)),
    block,
    stem,
    ring.budget.part(WORK.families.expandPolynomial),
  );
  const forms = inEntries.map((form, k) => {
    const own = values && explicit(values[k])?.form;
    return own && sizeOf(own) <= Math.max(LONGEST_EXPLICIT, sizeOf(form)) ? own : form;
  });
  // A zero eigenvalue is split off even where the rest is too long to factor.
  const degree = values ? values.findLastIndex((c) => !c.isZero) + 1 : forms.length - lawsWithin(locus, block);
  const zeros = forms.slice(degree).map((): BlockFactor => ({ block, forms: [ZERO], values: [Fraction.ZERO] }));
  return [...zeros, ...(degree > 0 ? [{ block, forms: forms.slice(0, degree), values: values?.slice(0, degree) }] : [])];
}

export const eigenvalueOf = ({ forms }: BlockFactor): Expression => negate(forms[0]);
