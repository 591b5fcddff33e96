// Proves that conditions have no common solution, by eliminating with their equations (after Wu and Ritt). It splits
// into cases wherever a pivot might vanish or an equation has several factors, so no solution can slip through.
import type { Factor } from '../../algebra/factor.js';
import { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { DivisionByZero } from '../../algebra/rational.js';
import { leadingIn, pseudoRemainder } from '../../algebra/resultant.js';
import { ANY, type Condition, NEGATIVE, NON_ZERO, NOUGHT, POSITIVE, within } from '../../prove/signs/signs.js';
import { type Locus, type Premises, isMet } from '../locus.js';
import { contradictsWithTies } from './monotone.js';
import { type Pivot, inversionOf, pivotsOf, solutionOf, standsAlone, vanishingFactors } from './pivots.js';

const LONGEST_CONSULTED = 200;
const MOST_CASES = 60;

/** An equation that is `spent` has been used to lower the degrees of the others. */
interface Item extends Condition {
  readonly spent?: boolean;
}

const zero = (p: Polynomial): Item => ({ value: Fraction.of(p), signs: NOUGHT });
const nonZero = (p: Polynomial): Item => ({ value: Fraction.of(p), signs: NON_ZERO });

export class Elimination {
  /** For a case that stayed open, the equations that set it apart: a good place to look for a counterexample. */
  openCase: readonly Fraction[] = [];
  private cases = 0;

  /** `prefers` says what to solve for first. */
  constructor(
    private readonly locus: Locus,
    private readonly prefers: 'parameters' | 'states',
  ) {}

  /** The last condition is the denial of what is to be proved. */
  isImpossible(all: readonly Item[], branch: readonly Fraction[] = []): boolean {
    const { ring } = this.locus;
    const items = all.filter(({ value, signs }) => !isMet(value, signs));
    if (items.some(({ value }) => value.constant)) return true;
    const prover = this.locus.prover(items.filter(({ value }) => value.length <= LONGEST_CONSULTED));
    if (prover.plainSigns(Fraction.ONE) === 0) return true;
    const loose = this.locus.prover(prover.conditions.filter(({ signs }) => signs !== NOUGHT));
    const equations = items
      .filter(({ signs, spent }) => signs === NOUGHT && !spent)
      .map((item) => ({
        factors: vanishingFactors(ring, item.value, (f) => loose.plainSigns(f)),
        rest: [...item.value.poles.map(({ base }) => nonZero(base)), ...items.filter((other) => other !== item)],
      }));
    if (equations.some(({ factors }) => factors.length === 0)) return true;
    if (++this.cases > MOST_CASES) return false;

    const moves = equations
      .filter(({ factors }) => factors.length === 1)
      .flatMap(({ factors: [p], rest }) => pivotsOf(ring, p).map((pivot) => ({ pivot, rest, cost: this.cost(pivot, rest) })))
      .sort((a, b) => a.cost - b.cost);
    const safe = moves.find(({ pivot }) => !(loose.plainSigns(Fraction.of(pivot.slope)) & NOUGHT));
    const isStateFirst = this.prefers === 'states' && !(safe && this.locus.universe.isState?.(safe.pivot.variable));
    for (const { factors, rest } of isStateFirst ? equations.filter((equation) => equation.factors.length === 1) : []) {
      const undone = this.undo(factors[0], loose);
      if (undone) return this.isImpossible([...undone, ...rest], branch);
    }
    if (safe) return this.afterSolving(safe.pivot, safe.rest, branch);
    const product = equations.find(({ factors }) => factors.length > 1);
    if (product) return product.factors.every((p) => this.isImpossible([zero(p), ...product.rest], [...branch, Fraction.of(p)]));
    if (moves.length > 0) {
      const { pivot, rest } = moves[0];
      const degenerate = (): boolean =>
        this.isImpossible([zero(pivot.slope), zero(pivot.offset), ...rest], [...branch, Fraction.of(pivot.slope)]);
      return this.afterSolving(pivot, rest, branch) && degenerate();
    }
    const [shortest] = equations.sort((a, b) => a.factors[0].length - b.factors[0].length);
    if (shortest) return this.afterReducing(shortest.factors[0], shortest.rest, loose, branch);
    if (this.hasContradiction(items)) return true;
    const ambiguous = this.ambiguousFactor(items, loose);
    if (ambiguous)
      return [POSITIVE, NEGATIVE, NOUGHT].every((signs) =>
        this.isImpossible([{ value: Fraction.of(ambiguous), signs }, ...items], branch),
      );
    this.openCase = branch;
    return false;
  }

  private cost({ variable, slope, offset }: Pivot, rest: readonly Item[]): number {
    const { ring, universe } = this.locus;
    const uses = rest.reduce(
      (total, { value }) => total + (ring.mentions(value, variable) ? 1 + value.numerator.degree(variable) : 0),
      1,
    );
    return (universe.isState?.(variable) === (this.prefers === 'states') ? 1 : 1000) * uses * (offset.length + 3 * slope.length);
  }

  /** What follows from undoing a function of a state, as x = log(c) follows from exp(x) = c. */
  private undo(p: Polynomial, prover: Premises): Item[] | undefined {
    const { ring, unknowns } = this.locus;
    const isSure = (f: Fraction): boolean => !(prover.plainSigns(f) & NOUGHT);
    const hasPlainPowers = p.variables
      .map((v) => ring.meaning(v))
      .every((kernel) => kernel.kind !== 'power' || kernel.args.every((arg) => ring.isPositive(arg)));
    for (const state of hasPlainPowers ? unknowns : []) {
      const inversion = inversionOf(ring, p, ring.variable(state));
      if (inversion && isSure(Fraction.of(inversion.slope)))
        return [...inversion.needs, { value: inversion.equation, signs: NOUGHT }];
    }
    return undefined;
  }

  /** A factor of unknown sign in a product with another: the prover can use such a condition only once that sign is fixed. */
  private ambiguousFactor(items: readonly Item[], prover: Premises): Polynomial | undefined {
    const isAmbiguous = ({ base, power }: Factor): boolean =>
      power % 2 !== 0 && within(NON_ZERO, prover.plainSigns(Fraction.of(base)));
    const products = items
      .filter(({ value, signs }) => signs !== NOUGHT && signs !== NON_ZERO && value.length <= LONGEST_CONSULTED)
      .map(({ value }) => value.factored(this.locus.ring.budget).factors.filter(isAmbiguous));
    return products
      .filter(({ length }) => length > 1)
      .flat()
      .map(({ base }) => base)
      .sort((a, b) => a.length - b.length)[0];
  }

  private afterSolving(pivot: Pivot, rest: readonly Item[], branch: readonly Fraction[]): boolean {
    const { ring, universe } = this.locus;
    const value = solutionOf(ring, pivot);
    const signs = universe.signsOf(pivot.variable);
    let moved: Item[];
    try {
      moved = rest.map((item) =>
        ring.mentions(item.value, pivot.variable) ? { ...item, value: ring.substitute(item.value, pivot.variable, value) } : item,
      );
    } catch (error) {
      // Some condition has no value anywhere in this case.
      if (error instanceof DivisionByZero) return true;
      throw error;
    }
    return this.isImpossible([nonZero(pivot.slope), ...(signs === ANY ? [] : [{ value, signs }]), ...moved], branch);
  }

  /**
   * Lowers the degree of the other equations and inequations by pseudo-division, which keeps their zeros where the
   * leading coefficient is not 0.
   */
  private afterReducing(p: Polynomial, rest: readonly Item[], prover: Premises, branch: readonly Fraction[]): boolean {
    const { ring } = this.locus;
    const rank = (v: number): number => (prover.plainSigns(Fraction.of(leadingIn(p, v))) & NOUGHT ? 100 : 0) + p.degree(v);
    const variable = p.variables.toSorted((a, b) => rank(a) - rank(b) || +standsAlone(ring, p, b) - +standsAlone(ring, p, a))[0];
    const lead = leadingIn(p, variable);
    const isReducible = ({ value, signs, spent }: Item): boolean =>
      !spent && (signs === NOUGHT || signs === NON_ZERO) && value.numerator.degree(variable) >= p.degree(variable);
    const reduced = rest.map((item) =>
      isReducible(item) ? { ...item, value: Fraction.of(pseudoRemainder(item.value.numerator, p, variable, ring.budget)) } : item,
    );
    if (!this.isImpossible([{ ...zero(p), spent: true }, nonZero(lead), ...reduced], branch)) return false;
    const tail = p.filter((term) => p.exponent(term, variable) < p.degree(variable));
    return rank(variable) < 100 || this.isImpossible([zero(lead), zero(tail), ...rest], [...branch, Fraction.of(lead)]);
  }

  private hasContradiction(items: readonly Item[]): boolean {
    const last = items.at(-1);
    if (!last) return false;
    const others = this.locus.prover(items.slice(0, -1));
    if (last.signs === NON_ZERO ? others.isContradictory() : others.proves({ value: last.value, signs: ANY & ~last.signs }))
      return true;
    return this.locus.prover(items).isContradictory() || contradictsWithTies(this.locus, items);
  }
}
