// Where the eigenvalues lie, as statements about signs.
import { characteristicPolynomial, diagonalBlocks } from '../algebra/charpoly.js';
import { Fraction } from '../algebra/fraction.js';
import { type Matrix, leadingMinors, submatrix } from '../algebra/matrix.js';
import type { Locus } from '../equilibria/locus.js';
import { ONE, ZERO, isZero, negate, symbol } from '../expression/build.js';
import type { Expression } from '../expression/tree.js';
import { Abstraction } from '../prove/abstraction.js';
import { type Atom, TREES, minus, over, plus, positive, times } from '../prove/atoms.js';
import { type Implication, type Statement, evidentlyImplies } from '../prove/decide.js';
import type { Premise } from '../prove/region.js';
import { FEW, WitnessSearch } from '../prove/search/witness-search.js';
import { NON_NEGATIVE, POSITIVE, isStrict, within } from '../prove/signs/signs.js';
import { LimitError } from '../support/errors.js';
import { remembered } from '../support/remembered.js';
import { WORK } from '../support/tuning.js';
import { upTo } from '../support/up-to.js';
import { type Criterion, compositeOf, typedName } from './criteria/criterion.js';
import { Monic } from './monic.js';

const HIGHEST_DEGREE = 10;

/** The factors of a block's polynomial, such as lambda + mu where all classes die at the same rate. */
function factorsOf(locus: Locus, criterion: Criterion, a: readonly Expression[]): Monic[] | undefined {
  const { ring } = locus;
  const whole = a.length > 2 ? locus.fraction(a.reduce((total, c) => plus(times(total, symbol('#')), c), ZERO)) : undefined;
  const lambda = ring.variable('#');
  return (
    whole &&
    locus.within(WORK.claims.factorPolynomial, () => {
      const factors = Fraction.of(whole.numerator)
        .factored(ring.budget)
        .factors.filter(({ base }) => base.degree(lambda) > 0);
      if (factors.length === 1 && factors[0].power === 1) return undefined;
      return factors.map(({ base }) => {
        const [lead, ...rest] = base
          .coefficientsIn(lambda)
          .reverse()
          .map((c) => Fraction.of(c));
        return new Monic(criterion, [ONE, ...rest.map((c) => ring.expression(c.divide(lead, ring.budget)))]);
      });
    })
  );
}

/**
 * Where no entry off the diagonal is negative, as for the infected classes at a disease-free state, the rightmost
 * eigenvalue is real (Perron and Frobenius). So positive coefficients suffice, and so do positive leading minors of -J.
 */
function withMetzlerShortcut(locus: Locus, block: Matrix<Expression>, factors: readonly Monic[]): readonly Monic[] {
  const { criterion } = factors[0];
  const isNotNegative = (entry: Expression): boolean => {
    const f = locus.fraction(entry);
    return (
      f !== undefined &&
      locus.within(WORK.claims.factorPolynomial, () => within(locus.prover().plainSigns(f), NON_NEGATIVE)) === true
    );
  };
  if (factors.every(({ degree }) => degree < 3)) return factors;
  if (!block.every((row, i) => row.every((entry, j) => i === j || entry === ZERO || isNotNegative(entry)))) return factors;
  if (factors.length > 1 || factors[0].degree < block.length) return factors.map(({ a }) => new Monic(criterion, a, a.slice(1)));
  const minor = leadingMinors(
    TREES,
    block.map((row) => row.map((entry) => (entry === ZERO ? ZERO : negate(entry)))),
  );
  const { a } = factors[0];
  return [new Monic(criterion, a, [a[block.length], ...upTo(block.length - 1).map(minor)])];
}

/** At an equilibrium, a diagonal entry may lose the rate divided by its state. That often leaves terms of one sign. */
function withPlainDiagonal(locus: Locus, jacobian: Matrix<Expression>, states: readonly number[]): Expression[][] {
  const { model, subject, at } = locus;
  const merit = (entry: Expression): number => {
    const f = locus.fraction(entry);
    return (
      f ?
        f.isZero || isStrict(locus.prover([]).plainSigns(f)) ?
          0
        : f.length
      : Infinity
    );
  };
  return jacobian.map((row, i) => {
    const state = model.states[states[i]];
    if (at.has(state) || model.real.has(state)) return [...row];
    const reduced = minus(row[i], over(subject.rates[states[i]], symbol(state)));
    return row.with(
      i,
      merit(reduced) >= merit(row[i]) ? row[i]
      : locus.fraction(reduced)?.isZero ? ZERO
      : reduced,
    );
  });
}

interface SpectrumOptions {
  /** Formulas whose names need values in a sample. */
  readonly others?: readonly Expression[];
  /** The states that the rows stand for, if not all. */
  readonly states?: readonly number[];
}

export class Spectrum {
  /** The characteristic polynomial has the same roots as these. */
  readonly factors: readonly Monic[];
  readonly whole: Monic;
  /** Other ways in which a claim may have split the polynomial. */
  private readonly splits: readonly (readonly Monic[])[];
  private readonly jacobian: Matrix<Expression>;
  private readonly others: readonly Expression[];
  private abstractions: Abstraction[] | undefined;

  constructor(
    private readonly locus: Locus,
    private readonly criterion: Criterion,
    matrix: Matrix<Expression>,
    { others = [], states = [...matrix.keys()] }: SpectrumOptions = {},
  ) {
    const jacobian = withPlainDiagonal(locus, matrix, states);
    [this.jacobian, this.others] = [jacobian, others];
    const indices = diagonalBlocks(jacobian, isZero);
    const blocks = indices.map((block) => characteristicPolynomial(TREES, submatrix(jacobian, block)));
    if (blocks.some(({ length }) => length > HIGHEST_DEGREE + 1)) {
      throw new LimitError(`general conditions are checked for up to ${HIGHEST_DEGREE} coupled states`, 'Name a `scenario`.');
    }
    // A factor such as lambda + mu shows only in the entries as they were.
    const split = (block: number[], k: number): Monic[] => {
      const factors = factorsOf(locus, criterion, characteristicPolynomial(TREES, submatrix(matrix, block)));
      return factors ?? factorsOf(locus, criterion, blocks[k]) ?? [new Monic(criterion, blocks[k])];
    };
    this.factors = indices.flatMap((block, k) => withMetzlerShortcut(locus, submatrix(jacobian, block), split(block, k)));
    const isWhole = this.factors.length === 1 && this.factors[0].degree === jacobian.length;
    this.whole =
      isWhole ?
        this.factors[0]
      : new Monic(criterion, characteristicPolynomial(TREES, jacobian.length <= HIGHEST_DEGREE ? jacobian : []));
    const inBlocks = this.factors.length > blocks.length && blocks.length > 1 ? [blocks.map((a) => new Monic(criterion, a))] : [];
    this.splits = [this.factors, ...inBlocks, ...(isWhole || jacobian.length > HIGHEST_DEGREE ? [] : [[this.whole]])];
  }

  /** Where these hold, and only there, all eigenvalues decay. */
  get stability(): Atom[] {
    return [...new Set(this.factors.flatMap((factor) => [...factor.shortQuantities, ...factor.criteria[0]]))].map(positive);
  }

  /** Whether each block is a single entry, or has two off-diagonal ones of like sign, which makes its eigenvalues real. */
  get isEvidentlyReal(): boolean {
    const { locus, jacobian } = this;
    const areAlike = (i: number, j: number): boolean =>
      evidentlyImplies(locus, [], { value: times(jacobian[i][j], jacobian[j][i]), signs: NON_NEGATIVE });
    return diagonalBlocks(jacobian, isZero).every(([i, j, third]) => j === undefined || (third === undefined && areAlike(i, j)));
  }

  /** That `given` makes all roots of the factors decay. */
  suffices(given: readonly Atom[], factors = this.factors): Statement<Implication> {
    const goals = [...new Set(factors.flatMap(({ criteria }) => criteria[0]))].map(positive);
    return {
      parts: goals.map((goal, j) => ({ given: [...given, ...goals.slice(0, j)], goal })),
      lemma: {
        name: typedName(this.criterion.words),
        provesAll: () => given.length > 0 && this.splits.some((split) => this.matchesCriterion(given, split)),
        provesPart: ({ goal }) => this.isPositiveDeterminant(given, factors, goal) || evidentlyImplies(this.locus, given, goal),
      },
    };
  }

  /** Short ways to see that stability implies the goal, given more. */
  necessitates(goal: Atom, more: readonly Atom[]): boolean {
    const { locus } = this;
    const all = this.splits.flat().flatMap(({ quantities }) => quantities.map(positive));
    const coefficients = this.factors.flatMap(({ shortQuantities }) => shortQuantities.map(positive));
    const ofSplit = (split: readonly Monic[], k: number): boolean =>
      this.abstraction(k).implies([...split.flatMap(({ quantities }) => quantities.map(positive)), ...more], goal);
    return (
      this.splits.some(ofSplit) ||
      this.abstraction(this.splits.length).implies([...all, ...more], goal) ||
      this.factors.some(({ shortQuantities: short }) =>
        evidentlyImplies(locus, [positive(short.at(-1) as Expression), ...more], goal),
      ) ||
      evidentlyImplies(locus, [...coefficients, ...more], goal)
    );
  }

  /** In terms of the k-th split's coefficients; past the last split, in terms of the entries. */
  private abstraction(k: number): Abstraction {
    const build = (): Abstraction[] => {
      const samples = new WitnessSearch(this.locus, [], { others: this.others, effort: FEW }).samples().slice(0, 2);
      const landmarks = [...this.splits.map((split) => split.flatMap(({ a }) => a.slice(1))), this.jacobian.flat()];
      return landmarks.map((values) => new Abstraction(this.locus, values, samples));
    };
    return (this.abstractions ??= build())[k];
  }

  /** Whether the conditions amount to one of the criteria, without any minor being expanded. */
  private matchesCriterion(given: readonly Atom[], split: readonly Monic[]): boolean {
    const views = [this.abstraction(this.splits.indexOf(split)), this.abstraction(this.splits.length)];
    const known = [...given];
    const isPositive = (value: Expression, mayExpand: boolean): boolean => {
      if (known.some((atom) => atom.value === value && atom.signs === POSITIVE)) return true;
      const goal = positive(value);
      const isProved =
        views.some((view) => view.implies(known, goal)) || (mayExpand && evidentlyImplies(this.locus, given, goal));
      if (isProved) known.push(goal);
      return isProved;
    };
    return split.every((factor) => {
      const answers = new Map<Expression, boolean>();
      const short = [...factor.shortQuantities, ...(factor.shortcut ?? [])];
      const ask = (value: Expression): boolean => remembered(answers, value, () => isPositive(value, short.includes(value)));
      return factor.criteria.some((criterion) => criterion.every(ask));
    });
  }

  /** A determinant is best worked out after a chart has simplified the coefficients. */
  private isPositiveDeterminant(given: readonly Atom[], factors: readonly Monic[], { value }: Premise): boolean {
    const { locus, criterion } = this;
    return factors.some(({ a, degree, formulaOf }) => {
      const quantity = criterion.necessary(degree).find((each) => each.minor && formulaOf(each) === value);
      const parts = a.slice(1).map((c) => locus.fraction(c));
      if (!quantity || !parts.every((part) => part !== undefined)) return false;
      const signs = locus.within(
        WORK.claims.determinant,
        () => locus.prover(locus.conditions(given)).find(compositeOf(criterion, quantity, parts)).signs,
      );
      return signs === POSITIVE || signs === 0;
    });
  }
}
