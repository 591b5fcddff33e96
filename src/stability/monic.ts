// A criterion's conditions on a polynomial whose coefficients are formulas.
import { leadingMinors, submatrix } from '../algebra/matrix.js';
import { ZERO, number } from '../expression/build.js';
import type { Expression } from '../expression/tree.js';
import { type Atom, TREES, minus, plus, times } from '../prove/atoms.js';
import { NON_NEGATIVE } from '../prove/signs/signs.js';
import { upTo } from '../support/up-to.js';
import { type Criterion, type TestQuantity, monicOver } from './criteria/criterion.js';

/** A monic polynomial, given by [1, a1, ..., an]. */
export class Monic {
  readonly degree: number;
  readonly formulaOf: (quantity: TestQuantity) => Expression;

  /** `shortcut` is a simpler set of tests, which comes from the matrix. It is one for all the factors of a block together. */
  constructor(
    readonly criterion: Criterion,
    readonly a: readonly Expression[],
    readonly shortcut?: readonly Expression[],
  ) {
    this.degree = a.length - 1;
    const polynomial = monicOver(criterion, TREES, a);
    this.formulaOf = (quantity) => quantity.of(polynomial);
  }

  /** Its roots grow where those of this one decay. */
  mirrored(): Monic {
    return new Monic(this.criterion, this.criterion.mirrored(TREES, this.a));
  }

  /** All of these are positive where the roots decay, and none is negative unless some root grows. */
  get quantities(): Expression[] {
    return this.criterion.necessary(this.degree).map(this.formulaOf);
  }

  /** Those of them that are no minors, and so are short. */
  get shortQuantities(): Expression[] {
    return this.criterion
      .necessary(this.degree)
      .filter(({ minor }) => !minor)
      .map(this.formulaOf);
  }

  /** Sets of tests, the simplest first. Each is necessary and sufficient. */
  get criteria(): Expression[][] {
    const { criterion, degree, shortcut } = this;
    const sets = [criterion.tests(degree), ...criterion.equivalents(degree)];
    return [...(shortcut ? [[...shortcut]] : []), ...sets.map((tests) => tests.map(this.formulaOf))];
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
