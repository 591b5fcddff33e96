// Where the eigenvalues lie, as statements about signs.
import type { Arithmetic } from '../algebra/arithmetic.js';
import { characteristicPolynomial, diagonalBlocks } from '../algebra/charpoly.js';
import { Fraction } from '../algebra/fraction.js';
import { type Matrix, leadingMinors, submatrix } from '../algebra/matrix.js';
import type { Locus } from '../equilibria/locus.js';
import { ONE, ZERO, isZero, negate, number, symbol } from '../expression/build.js';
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
import { hurwitzDeterminants, lienardChipart } from './hurwitz.js';

const HIGHEST_DEGREE = 10;

const upTo = (n: number): number[] => Array.from({ length: n }, (_, k) => k + 1);

/** A monic polynomial, given by [1, a1, ..., an]. */
export class Monic {
  readonly degree: number;
  readonly determinant: (order: number) => Expression;

  /** `shortcut` is a simpler criterion, which comes from the matrix. It is one for all the factors of a block together. */
  constructor(
    readonly a: readonly Expression[],
    readonly shortcut?: readonly Expression[],
  ) {
    this.degree = a.length - 1;
    this.determinant = hurwitzDeterminants(TREES, a);
  }

  /** With the signs of its roots changed. */
  mirrored(): Monic {
    return new Monic(this.a.map((c, k) => (k % 2 === 0 ? c : negate(c))));
  }

  /** The orders of the Hurwitz determinants that are not just a1, or a multiple of the one before. */
  get orders(): number[] {
    return upTo(this.degree - 1).slice(1);
  }

  /** All of these are positive where the roots lie to the left, and none is negative where no root lies to the right. */
  get quantities(): Expression[] {
    return [...this.a.slice(1), ...this.orders.map(this.determinant)];
  }

  /** The four criteria of Liénard and Chipart, and that of Hurwitz. Each is necessary and sufficient. */
  get criteria(): Expression[][] {
    const { a, degree } = this;
    const alternate = (top: number): number[] => upTo(Math.max(0, top)).filter((k) => (top - k) % 2 === 0);
    const minor = (k: number): Expression[] =>
      k === 1 ? [a[1]]
      : k === degree ? [this.determinant(k - 1)].filter(() => k > 2)
      : [this.determinant(k)];
    const usual = lienardChipart(degree);
    const variants = [alternate(degree), [...alternate(degree - 1), degree]].flatMap((coefficients) =>
      [degree - 1, degree].map((top) => [
        ...coefficients.map((k) => a[k]),
        ...(top === 2 ? [a[1]] : []),
        ...alternate(top).flatMap(minor),
      ]),
    );
    return [
      ...(this.shortcut ? [[...this.shortcut]] : []),
      [...usual.coefficients.map((k) => a[k]), ...usual.determinants.map(this.determinant)],
      ...variants,
      [a[1], a[degree], ...this.orders.map(this.determinant)],
    ];
  }

  /** By Hermite's theorem, all roots are real exactly where the Hankel matrix of their power sums has no negative principal minor. */
  get realRoots(): Atom[] {
    const { a, degree } = this;
    const sums = [number(degree)];
    for (const k of upTo(2 * degree - 2)) {
      const earlier = upTo(Math.min(k - 1, degree)).reduce((total, j) => plus(total, times(a[j], sums[k - j])), ZERO);
      sums.push(minus(ZERO, plus(earlier, k <= degree ? times(number(k), a[k]) : ZERO)));
    }
    const hankel = upTo(degree).map((i) => upTo(degree).map((j) => sums[i + j - 2]));
    const subsets = upTo(2 ** degree - 1).map((bits) => [...hankel.keys()].filter((i) => bits & (1 << i)));
    const needed =
      degree === 1 ? []
      : degree <= 3 ? subsets.slice(-1)
      : subsets;
    return needed.map((rows) => ({ value: leadingMinors(TREES, submatrix(hankel, rows))(rows.length), signs: NON_NEGATIVE }));
  }
}

/** The factors of a block's polynomial, such as lambda + mu where all classes die at the same rate. */
function factorsOf(locus: Locus, a: readonly Expression[]): Monic[] | undefined {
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
        return new Monic([ONE, ...rest.map((c) => ring.expression(c.divide(lead, ring.budget)))]);
      });
    })
  );
}

/**
 * Where no entry off the diagonal is negative, as for the infected classes at a disease-free state, the rightmost
 * eigenvalue is real (Perron and Frobenius). So positive coefficients suffice, and so do positive leading minors of -J.
 */
function withMetzlerShortcut(locus: Locus, block: Matrix<Expression>, factors: readonly Monic[]): readonly Monic[] {
  const isNotNegative = (entry: Expression): boolean => {
    const f = locus.fraction(entry);
    return (
      f !== undefined &&
      locus.within(WORK.claims.factorPolynomial, () => within(locus.prover().plainSigns(f), NON_NEGATIVE)) === true
    );
  };
  if (factors.every(({ degree }) => degree < 3)) return factors;
  if (!block.every((row, i) => row.every((entry, j) => i === j || entry === ZERO || isNotNegative(entry)))) return factors;
  if (factors.length > 1 || factors[0].degree < block.length) return factors.map(({ a }) => new Monic(a, a.slice(1)));
  const minor = leadingMinors(
    TREES,
    block.map((row) => row.map((entry) => (entry === ZERO ? ZERO : negate(entry)))),
  );
  const { a } = factors[0];
  return [new Monic(a, [a[block.length], ...upTo(block.length - 1).map(minor)])];
}

/** At an equilibrium, a diagonal entry may lose the rate divided by its state. That often leaves terms of one sign. */
function withPlainDiagonal(locus: Locus, jacobian: Matrix<Expression>): Expression[][] {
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
    const state = model.states[i];
    if (at.has(state) || model.real.has(state)) return [...row];
    const reduced = minus(row[i], over(subject.rates[i], symbol(state)));
    return row.with(
      i,
      merit(reduced) >= merit(row[i]) ? row[i]
      : locus.fraction(reduced)?.isZero ? ZERO
      : reduced,
    );
  });
}

export class Spectrum {
  /** The characteristic polynomial has the same roots as these. */
  readonly factors: readonly Monic[];
  readonly whole: Monic;
  /** Other ways in which a claim may have split the polynomial. */
  private readonly splits: readonly (readonly Monic[])[];
  private readonly jacobian: Matrix<Expression>;
  private abstractions: Abstraction[] | undefined;

  constructor(
    private readonly locus: Locus,
    matrix: Matrix<Expression>,
    private readonly others: readonly Expression[] = [],
  ) {
    const jacobian = withPlainDiagonal(locus, matrix);
    this.jacobian = jacobian;
    const indices = diagonalBlocks(jacobian, isZero);
    const blocks = indices.map((block) => characteristicPolynomial(TREES, submatrix(jacobian, block)));
    if (blocks.some(({ length }) => length > HIGHEST_DEGREE + 1)) {
      throw new LimitError(`general conditions are checked for up to ${HIGHEST_DEGREE} coupled states`, 'Name a `scenario`.');
    }
    // A factor such as lambda + mu shows only in the entries as they were.
    const split = (block: number[], k: number): Monic[] => {
      const factors = factorsOf(locus, characteristicPolynomial(TREES, submatrix(matrix, block)));
      return factors ?? factorsOf(locus, blocks[k]) ?? [new Monic(blocks[k])];
    };
    this.factors = indices.flatMap((block, k) => withMetzlerShortcut(locus, submatrix(jacobian, block), split(block, k)));
    const isWhole = this.factors.length === 1 && this.factors[0].degree === jacobian.length;
    this.whole =
      isWhole ? this.factors[0] : new Monic(characteristicPolynomial(TREES, jacobian.length <= HIGHEST_DEGREE ? jacobian : []));
    const inBlocks = this.factors.length > blocks.length && blocks.length > 1 ? [blocks.map((a) => new Monic(a))] : [];
    this.splits = [this.factors, ...inBlocks, ...(isWhole || jacobian.length > HIGHEST_DEGREE ? [] : [[this.whole]])];
  }

  /** Where these hold, and only there, all eigenvalues have negative real part. */
  get stability(): Atom[] {
    return [...new Set(this.factors.flatMap((factor) => [...factor.a.slice(1), ...factor.criteria[0]]))].map(positive);
  }

  /** Whether each block is a single entry, or has two off-diagonal ones of like sign, which makes its eigenvalues real. */
  get isEvidentlyReal(): boolean {
    const { locus, jacobian } = this;
    const areAlike = (i: number, j: number): boolean =>
      evidentlyImplies(locus, [], { value: times(jacobian[i][j], jacobian[j][i]), signs: NON_NEGATIVE });
    return diagonalBlocks(jacobian, isZero).every(([i, j, third]) => j === undefined || (third === undefined && areAlike(i, j)));
  }

  /** That `given` puts all roots of the factors to the left. */
  suffices(given: readonly Atom[], factors = this.factors): Statement<Implication> {
    const goals = [...new Set(factors.flatMap(({ criteria }) => criteria[0]))].map(positive);
    return {
      parts: goals.map((goal, j) => ({ given: [...given, ...goals.slice(0, j)], goal })),
      lemma: {
        name: 'Routh-Hurwitz',
        provesAll: () => given.length > 0 && this.splits.some((split) => this.matchesCriterion(given, split)),
        provesPart: ({ goal }) => this.isPositiveDeterminant(given, factors, goal) || evidentlyImplies(this.locus, given, goal),
      },
    };
  }

  /** Short ways to see that stability implies the goal, given more. */
  necessitates(goal: Atom, more: readonly Atom[]): boolean {
    const { locus } = this;
    const all = this.splits.flat().flatMap(({ quantities }) => quantities.map(positive));
    const coefficients = this.factors.flatMap(({ a }) => a.slice(1).map(positive));
    const ofSplit = (split: readonly Monic[], k: number): boolean =>
      this.abstraction(k).implies([...split.flatMap(({ quantities }) => quantities.map(positive)), ...more], goal);
    return (
      this.splits.some(ofSplit) ||
      this.abstraction(this.splits.length).implies([...all, ...more], goal) ||
      this.factors.some(({ a }) => evidentlyImplies(locus, [positive(a.at(-1) as Expression), ...more], goal)) ||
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

  /** Whether the conditions amount to one of the criteria, without any Hurwitz determinant being expanded. */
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
      const short = [...factor.a, ...(factor.shortcut ?? [])];
      const ask = (value: Expression): boolean => remembered(answers, value, () => isPositive(value, short.includes(value)));
      return factor.criteria.some((criterion) => criterion.every(ask));
    });
  }

  /** A determinant is best worked out after a chart has simplified the coefficients. */
  private isPositiveDeterminant(given: readonly Atom[], factors: readonly Monic[], { value }: Premise): boolean {
    const { locus } = this;
    return factors.some(({ a, orders, determinant }) => {
      const [order, parts] = [orders.find((k) => determinant(k) === value), a.map((c) => locus.fraction(c))];
      if (order === undefined || !parts.every((part) => part !== undefined)) return false;
      const combine = <T>(ring: Arithmetic<T>, values: readonly T[]): T => hurwitzDeterminants(ring, values)(order);
      const signs = locus.within(
        WORK.claims.determinant,
        () => locus.prover(locus.conditions(given)).find({ parts, combine }).signs,
      );
      return signs === POSITIVE || signs === 0;
    });
  }
}
