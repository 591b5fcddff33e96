// The Jacobian at a family of equilibria, each entry in the shortest of the forms that the equilibrium equations allow.
import { Fraction } from '../../algebra/fraction.js';
import { unlessUndefined } from '../../algebra/rational.js';
import type { ExactFamily } from '../../equilibria/symbolic/exact-family.js';
import type { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import type { FormulaWriter } from '../../equilibria/symbolic/writer.js';
import { ZERO, multiply, negate, sum, symbol } from '../../expression/build.js';
import { termsOf } from '../../expression/compact.js';
import { derivative } from '../../expression/derivative.js';
import { additiveTerms } from '../../expression/terms.js';
import { type Expression, sizeOf } from '../../expression/tree.js';
import { onKnownSides } from '../../prove/elimination/switches.js';
import { type Condition, NOUGHT, type Signs, isStrict } from '../../prove/signs/signs.js';
import { type Smoothness, isC1, linearisationAt } from '../linearisation.js';
import type { SignOracle } from '../smoothness/neighbourhood.js';
import type { SignProviso } from '../smoothness/provisos.js';

const [MOST_TERMS_ADDED, MOST_TERMS_JOINED] = [12, 60];

/** A quantity at the equilibrium: its exact value, and how it is written. */
export interface Quantity {
  readonly value: Fraction;
  readonly form: Expression;
}

export interface LocalJacobian {
  readonly entries: readonly (readonly Fraction[])[];
  /** What was supposed: that exponents are large enough, and that the point is on no kink. */
  readonly provided: readonly Condition[];
  /** Whether the derivatives are known to be continuous at the point, as the theorem of linearised stability requires. */
  readonly isSmooth: boolean;
  readonly smoothness: Smoothness;
}

function signsOn({ system, zeros }: ExactFamily, site: FamilyProver): SignOracle {
  const isZero = (f: Fraction): boolean =>
    f.isZero || ((site.termSigns(f) & NOUGHT) !== 0 && unlessUndefined(() => site.isZero(f)) === true);
  const known = new Map<string, Signs>();
  return {
    signs: (expression) => {
      const f = system.fraction(expression, zeros);
      if (f && !known.has(f.key)) known.set(f.key, isZero(f) ? NOUGHT : site.signs(f));
      return (f && known.get(f.key)) ?? 0;
    },
    vanishes: (expression) => [system.fraction(expression, zeros)].some((f) => f && isZero(f)),
    isNonNegative: (state) => !system.model.real.has(state),
  };
}

/** Undefined where the field is not known to have a derivative. */
export function localJacobian(locus: ExactFamily, site: FamilyProver): LocalJacobian | undefined {
  const { system, zeros } = locus;
  // The oracle has given a sign to each proviso's value, so it has a fraction.
  const conditionsOf = (provisos: readonly SignProviso[]): Condition[] =>
    provisos.map(({ value, signs }) => ({ value: system.fraction(value, zeros)!, signs }));
  const field = linearisationAt(system.rhs, system.model.states, signsOn(locus, site), {
    wanted: 'C1',
    areExcluded: (provisos) => site.given(conditionsOf(provisos)).isContradictory(),
  });
  if (!field.isDefined || !field.jacobian) return undefined;
  const entry = (formula: Expression): Fraction | undefined =>
    unlessUndefined(() => {
      const general = system.fraction(formula, zeros);
      const found = general && onKnownSides(system.ring, general, (gap) => site.signs(gap));
      return found && (found.isZero || site.isZero(found) ? Fraction.ZERO : found);
    });
  const entries = field.jacobian.map((row) => row.map(entry));
  if (entries.flat().includes(undefined)) return undefined;
  const provided = conditionsOf(field.provisos).reduceRight(
    (kept, proviso, i, all) => (site.given([...all.slice(0, i), ...kept]).proves(proviso) ? kept : [proviso, ...kept]),
    [] as Condition[],
  );
  return { entries: entries as Fraction[][], provided, isSmooth: isC1(field), smoothness: field.smoothness };
}

/** Chooses how quantities are written at one family. */
export class FormChooser {
  constructor(
    private readonly locus: ExactFamily,
    private readonly site: FamilyProver,
    private readonly writer: FormulaWriter,
  ) {}

  /** The shortest form. One in the parameters alone counts as `bias` times its length, and a fixed sign counts too. */
  best(candidates: readonly (Quantity | undefined)[], bias: number): Quantity | undefined {
    const cost = ({ value, form }: Quantity): number =>
      sizeOf(form) * (this.locus.system.hasStates(value) ? 1 : bias) * (isStrict(this.site.termSigns(value)) ? 0.7 : 1);
    const costed = candidates.flatMap((quantity) => (quantity ? [{ quantity, cost: cost(quantity) }] : []));
    return costed.sort((a, b) => a.cost - b.cost)[0]?.quantity;
  }

  /** The sum of the parts: term by term and as a whole, with the coordinates as symbols and with their formulas. */
  forms(parts: readonly Fraction[]): Quantity[] {
    const { ring } = this.locus.system;
    const reduce = (f: Fraction): Fraction | undefined => unlessUndefined(() => this.locus.reduce(f));
    const whole = Fraction.sum(parts, ring.budget);
    const isWorthWriting = (f: Fraction | undefined, original: Fraction): boolean =>
      f !== undefined && f.length <= (this.locus.system.hasStates(f) ? original.length : 3 * original.length + MOST_TERMS_ADDED);
    const [reduced, reducedWhole] = [parts.map(reduce), reduce(whole)];
    const lists = [
      ...(isWorthWriting(reducedWhole, whole) && (reducedWhole?.length ?? 0) <= MOST_TERMS_JOINED ? [[reducedWhole]] : []),
      ...(reduced.every((f, k) => isWorthWriting(f, parts[k])) ? [reduced] : []),
      ...(parts.length === 1 || whole.length <= parts.reduce((total, part) => total + part.length, 0) ? [[whole]] : []),
      parts,
      ...(parts.length === 1 ? [[this.locus.lightened(whole)]] : []),
    ];
    const seen = new Set<string>();
    return lists.flatMap((list) => {
      const key = list.map((part) => part?.key).join(' ');
      if (seen.has(key)) return [];
      seen.add(key);
      const forms = list.map((part) => this.writer.readable(part));
      return forms.includes(undefined) ? [] : [{ value: Fraction.sum(list as Fraction[]), form: sum(forms as Expression[]) }];
    });
  }

  /** `general` is the entry as it is written for any point. An eigenvalue is wanted in the parameters at nearly any price. */
  entry(row: number, column: number, value: Fraction, general: Expression, isEigenvalue: boolean): Quantity {
    if (value.isZero) return { value, form: ZERO };
    const { system, zeros, loose } = this.locus;
    const partsOf = (terms: readonly Expression[]): Fraction[] | undefined => {
      const parts = terms.map((term) => system.fraction(term, zeros));
      return parts.includes(undefined) ? undefined : (parts as Fraction[]).filter((part) => !part.isZero);
    };
    const terms = partsOf(termsOf(general));
    const isWhole = terms !== undefined && Fraction.sum(terms).equals(value);
    const candidates = [
      ...this.forms(isWhole ? this.joined(terms) : [value]),
      ...(isWhole && zeros.length === 0 ? [{ value, form: general }] : []),
    ];
    if (row === column && !zeros.includes(row) && loose.length === 0 && !(this.site.termSigns(Fraction.variable(row)) & NOUGHT)) {
      // Where x' = 0 and x is not 0, the diagonal entry is x times the slope of x'/x.
      const [x, name] = [Fraction.variable(row), system.model.states[row]];
      const own = additiveTerms(system.rhs[row], (bracket) => termsOf(bracket).length > 2 || system.rhs[row].kind !== 'sum');
      const perCapita = partsOf(own.map((term) => sum([multiply(symbol(name), derivative(term, name)), negate(term)])));
      if (perCapita && isWhole) candidates.push(...this.forms(perCapita.map((part) => part.divide(x))));
    }
    return this.best(candidates, isEigenvalue ? 0.25 : 0.6) ?? { value, form: isWhole ? general : this.writer.write(value) };
  }

  /** Terms without a denominator become one, so that they can cancel and form groups. */
  private joined(parts: readonly Fraction[]): Fraction[] {
    const isPlain = (part: Fraction): boolean => part.poles.length === 0 && !this.locus.system.hasStates(part);
    return [...parts.filter((part) => !isPlain(part)), Fraction.sum(parts.filter(isPlain))].filter((part) => !part.isZero);
  }
}
