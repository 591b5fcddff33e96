// Proves that conditions have no common solution, by eliminating with their equations (after Wu and Ritt). It splits
// into cases wherever a pivot might vanish or an equation has several factors, so no solution can slip through.
import type { Factor } from '../../algebra/factor.js';
import { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { DivisionByZero } from '../../algebra/rational.js';
import { leadingIn } from '../../algebra/resultant.js';
import { inversionsOf } from '../elimination/inversion.js';
import { type Pivot, degenerateCase, factorsBySigns, lowered, pivotsOf, solutionOf, standsAlone } from '../elimination/moves.js';
import { type QuickSigns, Region, isMet } from '../region.js';
import { ANY, type Condition, NEGATIVE, NON_ZERO, NOUGHT, POSITIVE, within } from '../signs/signs.js';
import { contradictsWithTies } from './monotonicity.js';
import { type Tactic, refutation } from './tactic.js';

const LONGEST_CONSULTED = 200;
const MOST_CASES = 60;
/** What these add to the cost of a move, so that any other comes first. */
const [DOUBTFUL_LEAD, NOT_PREFERRED] = [100, 1000];

/** An equation that is `spent` has been used to lower the degrees of the others. */
interface Item extends Condition {
  readonly spent?: boolean;
}

const zero = (p: Polynomial): Item => ({ value: Fraction.of(p), signs: NOUGHT });
const nonZero = (p: Polynomial): Item => ({ value: Fraction.of(p), signs: NON_ZERO });

class Elimination {
  /** For a case that stayed open, the equations that set it apart: a good place to look for a counterexample. */
  openCase: readonly Fraction[] = [];
  readonly eliminated = new Set<number>();
  private cases = 0;

  /** `prefers` says what to solve for first. */
  constructor(
    private readonly region: Region,
    private readonly prefers: 'parameters' | 'states',
  ) {}

  /** The last condition is the denial of what is to be proved. */
  isImpossible(all: readonly Item[], branch: readonly Fraction[] = []): boolean {
    const { ring } = this.region;
    const items = all.filter(({ value, signs }) => !isMet(value, signs));
    if (items.some(({ value }) => value.constant)) return true;
    const prover = this.region.prover(items.filter(({ value }) => value.length <= LONGEST_CONSULTED));
    if (prover.plainSigns(Fraction.ONE) === 0) return true;
    const loose = this.region.prover(prover.conditions.filter(({ signs }) => signs !== NOUGHT));
    const equations = items
      .filter(({ signs, spent }) => signs === NOUGHT && !spent)
      .map((item) => ({
        factors: factorsBySigns(ring, item.value, (f) => loose.plainSigns(f)),
        rest: [...item.value.poles.map(({ base }) => nonZero(base)), ...items.filter((other) => other !== item)],
      }));
    if (equations.some(({ factors }) => factors.length === 0)) return true;
    if (++this.cases > MOST_CASES) return false;

    const moves = equations
      .filter(({ factors }) => factors.length === 1)
      .flatMap(({ factors: [p], rest }) => pivotsOf(ring, p).map((pivot) => ({ pivot, rest, cost: this.cost(pivot, rest) })))
      .sort((a, b) => a.cost - b.cost);
    const safe = moves.find(({ pivot }) => !(loose.plainSigns(Fraction.of(pivot.slope)) & NOUGHT));
    const isStateFirst = this.prefers === 'states' && !(safe && this.region.universe.isState?.(safe.pivot.variable));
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
    const { ring, universe } = this.region;
    const uses = rest.reduce(
      (total, { value }) => total + (ring.mentions(value, variable) ? 1 + value.numerator.degree(variable) : 0),
      1,
    );
    return (
      (universe.isState?.(variable) === (this.prefers === 'states') ? 1 : NOT_PREFERRED) *
      uses *
      (offset.length + 3 * slope.length)
    );
  }

  /** What follows from undoing a function of a state, as x = log(c) follows from exp(x) = c. */
  private undo(p: Polynomial, prover: QuickSigns): Item[] | undefined {
    const { ring, universe } = this.region;
    const states = Array.from({ length: ring.size }, (_, v) => v).filter((v) => universe.isState?.(v));
    const inversion = states
      .flatMap((state) => inversionsOf(ring, p, [state]))
      .find(({ slope, isLossless }) => isLossless && !(prover.plainSigns(Fraction.of(slope)) & NOUGHT));
    return inversion && [...inversion.needs, { value: inversion.equation, signs: NOUGHT }];
  }

  /** A factor of unknown sign in a product with another: the prover can use such a condition only once that sign is fixed. */
  private ambiguousFactor(items: readonly Item[], prover: QuickSigns): Polynomial | undefined {
    const isAmbiguous = ({ base, power }: Factor): boolean =>
      power % 2 !== 0 && within(NON_ZERO, prover.plainSigns(Fraction.of(base)));
    const products = items
      .filter(({ value, signs }) => signs !== NOUGHT && signs !== NON_ZERO && value.length <= LONGEST_CONSULTED)
      .map(({ value }) => value.factored(this.region.ring.budget).factors.filter(isAmbiguous));
    return products
      .filter(({ length }) => length > 1)
      .flat()
      .map(({ base }) => base)
      .sort((a, b) => a.length - b.length)[0];
  }

  private afterSolving(pivot: Pivot, rest: readonly Item[], branch: readonly Fraction[]): boolean {
    const { ring, universe } = this.region;
    const value = solutionOf(ring, pivot);
    const signs = universe.signsOf(pivot.variable);
    this.eliminated.add(pivot.variable);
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
  private afterReducing(p: Polynomial, rest: readonly Item[], prover: QuickSigns, branch: readonly Fraction[]): boolean {
    const { ring } = this.region;
    const mayDegenerate = (v: number): boolean => (prover.plainSigns(Fraction.of(leadingIn(p, v))) & NOUGHT) !== 0;
    const rank = (v: number): number => (mayDegenerate(v) ? DOUBTFUL_LEAD : 0) + p.degree(v);
    const variable = p.variables.toSorted((a, b) => rank(a) - rank(b) || +standsAlone(ring, p, b) - +standsAlone(ring, p, a))[0];
    const [lead, tail] = degenerateCase(p, variable);
    const isReducible = ({ value, signs, spent }: Item): boolean =>
      !spent && (signs === NOUGHT || signs === NON_ZERO) && value.numerator.degree(variable) >= p.degree(variable);
    const reduced = rest.map((item) =>
      isReducible(item) ? { ...item, value: Fraction.of(lowered(item.value.numerator, p, variable, ring.budget)) } : item,
    );
    if (!this.isImpossible([{ ...zero(p), spent: true }, nonZero(lead), ...reduced], branch)) return false;

    return !mayDegenerate(variable) || this.isImpossible([zero(lead), zero(tail), ...rest], [...branch, Fraction.of(lead)]);
  }

  private hasContradiction(items: readonly Item[]): boolean {
    const last = items.at(-1);
    if (!last) return false;
    const others = this.region.prover(items.slice(0, -1));
    if (last.signs === NON_ZERO ? others.isContradictory() : others.proves({ value: last.value, signs: ANY & ~last.signs }))
      return true;
    return this.region.prover(items).isContradictory() || contradictsWithTies(this.region, items);
  }
}

export const byElimination: Tactic = {
  weight: 'heavy',
  prove(question) {
    const { region, leads } = question;
    const conditions = refutation(question);
    const hasEquations = conditions.some(({ value, signs }) => signs === NOUGHT && !value.isZero);
    for (const prefers of hasEquations ? (['parameters', 'states'] as const) : (['parameters'] as const)) {
      const elimination = new Elimination(region, prefers);
      if (region.within(region.ring.budget.allowance / 2, () => elimination.isImpossible(conditions)))
        return { by: 'elimination', variables: [...elimination.eliminated] };
      if (leads.length === 0 && elimination.openCase.length > 0) leads.push(elimination.openCase);
    }
    return undefined;
  },
};
