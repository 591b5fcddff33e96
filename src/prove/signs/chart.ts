// A chart describes a set given by equations and inequalities through free variables of known sign. Each condition
// that is linear in some variable is solved for it, an inequality through a positive slack that takes the variable's
// number. A polynomial whose coefficients then have one sign has that sign on the whole set.
import { Fraction } from '../../algebra/fraction.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { Rational } from '../../algebra/rational.js';
import { type Budget, unlessLimited } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import { type Pivot, pivotAt } from '../elimination/moves.js';
import { coveredByMeans } from './means.js';
import {
  ANY,
  type Condition,
  NEGATIVE,
  NON_NEGATIVE,
  NON_POSITIVE,
  NON_ZERO,
  NOUGHT,
  POSITIVE,
  type Signs,
  type VariableSigns,
  evidentSigns,
  flipped,
  isStrict,
  powerSigns,
  signsOfNumber,
  timesSigns,
  within,
} from './signs.js';

const LONGEST_SOLVED = 150;

export interface Step {
  readonly variable: number;
  readonly value: Fraction;
  /** The signs of the slack that now has the variable's number; absent where an equation was solved. */
  readonly slack?: Signs;
}

/** A condition on a polynomial that has lost its factors of known sign. */
export interface Fact {
  readonly polynomial: Polynomial;
  readonly signs: Signs;
}

interface Move extends Pivot {
  readonly fact: Fact;
  readonly slopeSigns: Signs;
  /** Whether the variable's own sign follows from its formula, so that nothing is forgotten. */
  readonly isLossless: boolean;
}

export interface ChartChoices {
  /** Varies the choice of moves. Without it, the simplest lossless one comes first. */
  readonly random?: () => number;
  /** The variables to solve for first, and those never to solve for. */
  readonly isPreferred?: (variable: number) => boolean;
  readonly isFixed?: (variable: number) => boolean;
}

export class Chart {
  /** What is known but not yet built into the variables. */
  facts: Fact[] = [];
  readonly steps: Step[] = [];
  /** Whether the conditions have been found contradictory. */
  isEmpty = false;
  private readonly changed = new Map<number, Signs>();
  private readonly images = new Map<string, Fraction>();

  constructor(
    private readonly baseSigns: VariableSigns,
    conditions: readonly Condition[],
    budget: Budget,
  ) {
    this.absorb(conditions, budget);
  }

  readonly signsOf: VariableSigns = (variable) => this.changed.get(variable) ?? this.baseSigns(variable);

  /** Solves facts one by one. */
  solve(budget: Budget, { random, isPreferred, isFixed }: ChartChoices = {}): this {
    for (let round = 2 * this.facts.length + 4; round > 0 && !this.isEmpty; round--) {
      const cost = ({ fact, slope, variable, isLossless }: Move): number =>
        (isLossless ? 1 : 30) *
        (fact.signs === NOUGHT ? 1 : 3) *
        (isPreferred?.(variable) ? 1 : 4) *
        (fact.polynomial.length +
          2 * slope.length +
          2 * this.facts.filter(({ polynomial }) => polynomial.degree(variable) > 0).length) *
        (random ? 40 ** random() : 1);
      budget.spend(this.facts.reduce((total, { polynomial: p }) => total + 2 * p.length * p.variables.length, 300));
      const moves = this.facts
        .flatMap((fact) => this.movesFor(fact))
        .filter(({ variable }) => !isFixed?.(variable))
        .map((move) => ({ move, cost: cost(move) }));
      if (moves.length === 0) break;
      this.apply(moves.reduce((best, next) => (next.cost < best.cost ? next : best)).move, budget);
    }
    return this;
  }

  /** f in the chart's variables. Throws DivisionByZero where f is undefined on the whole set. */
  image(f: Fraction, budget: Budget): Fraction {
    const known =
      this.images.get(f.key) ?? this.steps.reduce((g, { variable, value }) => g.substitute(variable, value, budget), f);
    this.images.set(f.key, known);
    return known;
  }

  /** The signs of a fraction in the chart's variables, wherever it is defined. `further` is asked about factors that stay in doubt. */
  signs(f: Fraction, budget: Budget, further?: (p: Polynomial) => Signs): Signs {
    const signsOf = (p: Polynomial): Signs => {
      const signs = this.polynomialSigns(p);
      return further && !isStrict(signs) ? signs & further(p) : signs;
    };
    let top = signsOf(f.numerator);
    if (top === ANY && f.numerator.length > 1) {
      const parts = unlessLimited(() => Fraction.of(f.numerator).factored(budget.part(WORK.proving.factorInChart)));
      top =
        parts?.factors.reduce(
          (total, { base, power }) => timesSigns(total, powerSigns(signsOf(base), power)),
          signsOfNumber(parts.constant.sign),
        ) ?? ANY;
    }
    return f.poles.reduce((total, { base, power }) => timesSigns(total, powerSigns(signsOf(base), -power)), top);
  }

  private polynomialSigns(p: Polynomial): Signs {
    let signs = evidentSigns(p, this.signsOf);
    if (isStrict(signs) || signs === NOUGHT) return signs;
    const base = p.primitive();
    for (const fact of this.facts)
      if (fact.polynomial.equals(base)) signs &= p.leadingCoefficient > 0n ? fact.signs : flipped(fact.signs);
    return signs === ANY || signs === NON_ZERO ? signs & (coveredByMeans(p, this.signsOf)?.signs ?? ANY) : signs;
  }

  /** Records conditions, and repeats while one of them settles a factor of another. */
  private absorb(conditions: readonly Condition[], budget: Budget): void {
    const whole = (f: Fraction): ReturnType<Fraction['factored']> => ({
      constant: Rational.of(f.numerator.content()),
      factors: [{ base: f.numerator.primitive(), power: 1 }, ...f.poles.map(({ base, power }) => ({ base, power: -power }))],
    });
    let open = conditions.map(({ value, signs }) => ({
      signs,
      ...(unlessLimited(() => value.factored(budget.part(WORK.proving.factorInChart))) ?? whole(value)),
    }));
    for (const { signs, factors } of open) {
      for (const { base, power } of factors) if (power < 0 || !(signs & NOUGHT)) this.record(base, NON_ZERO);
    }
    for (let before = Infinity; open.length < before;) {
      before = open.length;
      const products: Fact[] = [];
      open = open.filter(({ signs, constant, factors }) => {
        const parts = factors.map(({ base, power }) => ({ base, power, signs: powerSigns(this.polynomialSigns(base), power) }));
        const possible = parts.reduce((total, part) => timesSigns(total, part.signs), signsOfNumber(constant.sign));
        if ((possible & signs) === 0) this.isEmpty = true;
        if (this.isEmpty || within(possible, signs)) return false;
        // Where the value vanishes, only factors that can vanish matter.
        const isSettled = (part: (typeof parts)[number]): boolean =>
          signs === NOUGHT ? !(part.signs & NOUGHT) : isStrict(part.signs);
        const known = parts
          .filter((part) => isStrict(part.signs))
          .reduce((total, part) => timesSigns(total, part.signs), signsOfNumber(constant.sign));
        const rest = parts.filter((part) => !isSettled(part));
        const raised = ({ base, power }: (typeof parts)[number]): Polynomial =>
          power % 2 === 0 && signs !== NOUGHT ? base.power(2) : base;
        const polynomial = rest.reduce((total, part) => total.multiply(raised(part), budget), Polynomial.ONE);
        if (rest.length > 1) return products.push({ polynomial, signs: timesSigns(signs, known) }) > 0;
        this.record(polynomial, timesSigns(signs, known));
        return false;
      });
      if (open.length === before) for (const { polynomial, signs } of products) this.record(polynomial, signs);
    }
  }

  private record(polynomial: Polynomial, signs: Signs): void {
    const evident = evidentSigns(polynomial, this.signsOf);
    const earlier = this.facts.find((fact) => fact.polynomial.equals(polynomial));
    const joint = signs & evident & (earlier?.signs ?? ANY);
    if (joint === 0) this.isEmpty = true;
    if (joint === 0 || joint === evident) return;
    const [variable] = polynomial.variables;
    if (joint !== NOUGHT && polynomial.equals(Polynomial.variable(variable))) this.changed.set(variable, joint);
    else this.facts = [...this.facts.filter((fact) => fact !== earlier), { polynomial, signs: joint }];
  }

  private movesFor(fact: Fact): Move[] {
    if (fact.signs === NON_ZERO || fact.polynomial.length > LONGEST_SOLVED) return [];
    const p = fact.signs & NEGATIVE ? fact.polynomial.negate() : fact.polynomial;
    return p.variables
      .filter((variable) => p.degree(variable) === 1)
      .flatMap((variable) => {
        const { offset, slope } = pivotAt(p, variable);
        const [own, offsetSigns] = [this.signsOf(variable), this.polynomialSigns(offset)];
        let slopeSigns = this.polynomialSigns(slope);
        // For v >= 0, slope*v + offset >= 0 with a negative offset forces a positive slope.
        if (within(own, NON_NEGATIVE) && within(offsetSigns, fact.signs & NOUGHT ? NEGATIVE : NON_POSITIVE))
          slopeSigns &= POSITIVE;
        if (within(own, NON_NEGATIVE) && fact.signs === NOUGHT && offsetSigns === POSITIVE) slopeSigns &= NEGATIVE;
        if (fact.signs === NOUGHT ? slopeSigns & NOUGHT : !isStrict(slopeSigns)) return [];
        const bound = timesSigns(flipped(offsetSigns), this.polynomialSigns(slope));
        const isLossless =
          own === ANY ||
          (fact.signs === NOUGHT ? within(bound, own)
          : own === POSITIVE ? bound === POSITIVE
          : false);
        return [{ fact, variable, slope, offset, slopeSigns, isLossless }];
      });
  }

  private apply({ fact, variable, slope, offset, slopeSigns }: Move, budget: Budget): void {
    const own = this.signsOf(variable);
    const slack =
      fact.signs === NOUGHT ? undefined
      : fact.signs & NEGATIVE ? flipped(fact.signs)
      : fact.signs;
    const [s, inverse] = [Fraction.variable(variable), Fraction.of(slope).inverse(budget)];
    const bound = Fraction.of(offset.negate()).multiply(inverse, budget);
    // 0 < v < bound is v = bound/(1 + s), and v > bound is v = bound + s.
    const isSqueezed = slopeSigns === NEGATIVE && own === POSITIVE;
    const value =
      slack === undefined ? bound
      : isSqueezed ? bound.divide(s.add(Fraction.ONE))
      : bound.add(s.multiply(inverse), budget);
    const others = this.facts.filter((other) => other !== fact);
    const moved = others.filter(({ polynomial }) => polynomial.degree(variable) > 0);
    const conditions = moved.map(({ polynomial, signs }) => ({
      value: Fraction.of(polynomial).substitute(variable, value, budget),
      signs,
    }));
    this.steps.push({ variable, value, slack });
    this.changed.set(variable, slack ?? ANY);
    this.facts = others.filter((other) => !moved.includes(other));
    this.absorb([{ value: Fraction.of(slope), signs: slopeSigns }, { value, signs: own }, ...conditions], budget);
  }
}
