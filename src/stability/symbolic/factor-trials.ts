// The signs of a criterion's quantities for one factor of the characteristic polynomial, each sought at most once.
import { fractions } from '../../algebra/arithmetic.js';
import { NEGATIVE, POSITIVE } from '../../prove/signs/signs.js';
import type { Budget } from '../../support/budget.js';
import { type Criterion, type SignRule, type TestQuantity, compositeOf } from '../criteria/criterion.js';
import type { ProvedSign, RootEvidence } from '../findings.js';
import { type BlockFactor, eigenvalueOf } from './characteristic.js';
import { type NamedTest, inCoefficients, inEigenvalue } from './named-polynomial.js';
import type { TestJudge, Trial } from './test-judge.js';

/** Beyond this degree, a search for signs costs seconds and leaves the same minors open. */
const HIGHEST_SEARCHED_DEGREE = 7;
/** The same, where the coordinates' formulas are too long to put in. */
const HIGHEST_UNWIELDY_DEGREE = 4;

export class FactorTrials {
  private readonly known = new Map<string, Trial>();
  private readonly write: (quantity: TestQuantity) => NamedTest;
  readonly degree: number;

  /** `names` are those of the factor's coefficients. A linear factor has none. */
  constructor(
    private readonly criterion: Criterion,
    private readonly judge: TestJudge,
    readonly factor: BlockFactor,
    readonly names: readonly string[],
    budget: Budget,
  ) {
    this.degree = factor.forms.length;
    this.write = this.degree === 1 ? inEigenvalue(criterion, eigenvalueOf(factor)) : inCoefficients(criterion, names, budget);
  }

  get isZero(): boolean {
    return this.degree === 1 && this.factor.values?.[0].isZero === true;
  }

  /** Whether one of the quantities tried so far is never positive. */
  get hasFailed(): boolean {
    return [...this.known.values()].some(({ finding }) => !(finding.signs & POSITIVE));
  }

  /** The criterion's tests. Minors are costly, so none is attempted with `isSpared`, or after a test is reversed. */
  tests(isSpared: boolean): Trial[] {
    return (this.isZero ? [] : this.criterion.tests(this.degree)).map((quantity) => {
      const isReversed = [...this.known.values()].some(({ finding }) => finding.signs === NEGATIVE);
      return this.trial(quantity, quantity.minor !== undefined && (isSpared || isReversed));
    });
  }

  /** By the first rule that applies. With `maySeek`, quantities that are no tests are tried too, unless they are minors. */
  evidence(rules: readonly SignRule[], maySeek: boolean): Omit<RootEvidence, 'factor'> | undefined {
    for (const { needs, argument } of this.isZero ? [] : rules) {
      const proofs: ProvedSign[] = [];
      for (const { quantity, signs } of needs) {
        const trial = this.known.get(quantity.key) ?? (maySeek && !quantity.minor ? this.trial(quantity) : undefined);
        const proof = trial && this.judge.within(trial, signs, maySeek);
        if (!proof) break;
        proofs.push(proof);
      }
      if (proofs.length === needs.length) return { signs: proofs, argument };
    }
    return undefined;
  }

  private trial(quantity: TestQuantity, isMoot = false): Trial {
    const { values: parts } = this.factor;
    const composite = parts && compositeOf(this.criterion, quantity, parts);
    const goal = quantity.minor ? composite : composite?.combine(fractions(), composite.parts);
    const isLarge = this.degree > (this.judge.locus.isUnwieldy ? HIGHEST_UNWIELDY_DEGREE : HIGHEST_SEARCHED_DEGREE);
    const wanted = isLarge && quantity.minor ? undefined : goal;
    const trial = {
      ...this.write(quantity),
      goal: wanted,
      finding: this.judge.find(isMoot ? undefined : wanted, isLarge),
      isLinear: this.degree === 1,
    };
    this.known.set(quantity.key, trial);
    return trial;
  }
}
