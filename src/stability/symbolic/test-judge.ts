// Decides a criterion's tests at a family where their signs are fixed, and reduces the others.
import { fractions } from '../../algebra/arithmetic.js';
import { Fraction } from '../../algebra/fraction.js';
import { unlessUndefined } from '../../algebra/rational.js';
import type { ExactFamily } from '../../equilibria/symbolic/exact-family.js';
import type { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import { type FormulaWriter, balanced, inequalitySize, relationOf } from '../../equilibria/symbolic/writer.js';
import { attempt } from '../../expression/attempt.js';
import { isZero, negate } from '../../expression/build.js';
import type { Inequality } from '../../expression/tree.js';
import { type Constraint, constraintsOf, simplified, stripped } from '../../prove/constraints.js';
import { type Reason, reasonOf } from '../../prove/reason.js';
import type { Composite } from '../../prove/signs/sampling.js';
import { type SignFinding, UNDECIDED } from '../../prove/signs/sign-prover.js';
import { NON_POSITIVE, NON_ZERO, NOUGHT, POSITIVE, type Signs, flipped, within } from '../../prove/signs/signs.js';
import { Budget } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import type { ProvedSign, Test } from '../findings.js';
import type { NamedTest } from './named-polynomial.js';
import { rebalanced } from './verdict.js';

const [MOST_TERMS_REDUCED, MOST_TERMS_WRITTEN] = [150, 16];
/** Longer than this, a condition reads better in named coefficients: one in the parameters, and one with coordinates. */
const [LONGEST_IN_PARAMETERS, LONGEST_WITH_STATES] = [90, 40];
const WORTH_REARRANGING = 3;
const TWO_NAMES = 2;

/** A test on its way to a verdict. The goal has to be positive. */
export interface Trial extends NamedTest {
  readonly goal?: Fraction | Composite;
  readonly finding: SignFinding;
  /** Whether the inequality bounds an eigenvalue. */
  readonly isLinear: boolean;
  /** The same through a named number. It stands for the trial unless that reduces to a comparison of two names. */
  readonly restated?: Inequality;
}

const BY_CONDITIONS: Reason = { by: 'substitution', solvedFor: [] };

export class TestJudge {
  private readonly allowance: Budget;

  constructor(
    readonly locus: ExactFamily,
    private readonly site: FamilyProver,
    private readonly writer: FormulaWriter,
  ) {
    this.allowance = locus.system.ring.budget.part(WORK.families.allTests);
  }

  private attempt<T>(work: number, step: () => T): T | undefined {
    const { ring } = this.locus.system;
    const whole = ring.budget;
    ring.budget = this.allowance;
    try {
      return attempt(ring, work, step);
    } finally {
      ring.budget = whole;
    }
  }

  find(goal?: Fraction | Composite, isGlance = false): SignFinding {
    return (
      (goal && this.attempt(isGlance ? WORK.families.cheapSign : WORK.families.judgeTest, () => this.site.find(goal))) ??
      UNDECIDED
    );
  }

  /** What the trial's signs say of the two sides of its inequality. */
  private provedSign({ inequality: { left, relation, right }, finding }: Trial): ProvedSign {
    // No signs at all mean that the family is empty.
    const signs = finding.signs || NON_POSITIVE;
    const [isFlipped, reason] = [relation === '<', this.reason(finding)];
    return {
      proved: { left, relation: signs === NOUGHT ? '=' : relationOf(isFlipped ? flipped(signs) : signs), right },
      // A reason's form is that of the left side less the right.
      reason: isFlipped && 'form' in reason && reason.form ? { ...reason, form: negate(reason.form) } : reason,
    };
  }

  /** The proof that the trial's goal has only these signs. With `maySeek`, one that it is never 0 is sought as well. */
  within(trial: Trial, signs: Signs, maySeek: boolean): ProvedSign | undefined {
    const { goal: value, finding, inequality } = trial;
    if (finding.signs !== 0 && within(finding.signs, signs)) return this.provedSign(trial);
    // The search for a sign gives up once it has seen both.
    const isNonZero =
      maySeek &&
      signs === NON_ZERO &&
      value instanceof Fraction &&
      this.attempt(WORK.families.judgeTest, () => this.site.proves({ value, signs }));
    return isNonZero ? { proved: { ...inequality, relation: '!=' }, reason: BY_CONDITIONS } : undefined;
  }

  reason({ certificate }: SignFinding): Reason {
    const { write } = this.writer;
    return reasonOf(certificate, { write, inequality: ({ value, signs }) => balanced(write(value), signs) });
  }

  /** An equivalent of the trial, given existence, with the factors of known sign stripped; undefined where all are too long. */
  private constraints(trial: Trial): Constraint[] | undefined {
    const { ring } = this.locus.system;
    const { goal } = trial;
    const expand = (parts: readonly (Fraction | undefined)[]): Fraction | undefined =>
      !goal || goal instanceof Fraction || parts.includes(undefined) ?
        undefined
      : attempt(ring, WORK.families.expandTest, () => goal.combine(fractions(ring.budget), parts as Fraction[]));
    const reduce = (f?: Fraction): Fraction | undefined => f && unlessUndefined(() => this.locus.reduce(f));
    const plain = goal instanceof Fraction ? goal : goal && expand(goal.parts);
    const isWanted =
      this.locus.roots.every(({ radicand }) => radicand) || (plain !== undefined && plain.length <= MOST_TERMS_WRITTEN);
    const resolved =
      isWanted ? reduce(plain ?? (goal && !(goal instanceof Fraction) ? expand(goal.parts.map(reduce)) : undefined)) : undefined;
    const isRival = resolved && (!plain || resolved.length < plain.length || !this.locus.system.hasStates(resolved));
    const candidates = [isRival ? resolved : undefined, plain]
      .filter((f, k, all) => f && f.length <= MOST_TERMS_REDUCED && !(k === 1 && all[0]?.equals(f)))
      .flatMap((value) => {
        // A denominator cannot vanish where the equilibrium exists, but may have either sign.
        const parts = constraintsOf(ring, { value: value as Fraction, signs: POSITIVE }, trial).map((part) =>
          stripped(this.site, part),
        );
        return parts.includes(undefined) ? [] : [(parts as Constraint[][]).flat()];
      });
    const cost = (list: readonly Constraint[]): number => this.size(list) * (this.hasStates(list) ? 2.5 : 1);
    return candidates.sort((a, b) => cost(a) - cost(b))[0];
  }

  private hasStates(list: readonly Constraint[]): boolean {
    return list.some(({ factors }) => factors.some((p) => this.locus.system.hasStates(p)));
  }

  private size(list: readonly Constraint[]): number {
    const sizeOfOne = (constraint: Constraint): number => {
      const terms = constraint.factors.reduce((total, p) => total + p.length, 0);
      return terms > MOST_TERMS_WRITTEN * (this.hasStates([constraint]) ? 1 : 3) ?
          10 * terms
        : inequalitySize(this.writer.inequality(constraint));
    };
    return list.reduce((total, constraint) => total + sizeOfOne(constraint), 0);
  }

  private asItStands({ isLinear, inequality, restated }: Trial): Inequality {
    return restated ?? (isLinear ? rebalanced(inequality) : inequality);
  }

  /** The trial's constraints, marked as fixed where the trial reads better as it stands. */
  private marked(trial: Trial): Constraint[] | undefined {
    const constraints = this.constraints(trial);
    if (!constraints) return undefined;
    const plain = this.asItStands(trial);
    const gainNeeded = isZero(plain.left) || isZero(plain.right) ? 0 : WORTH_REARRANGING;
    const longest = this.hasStates(constraints) ? LONGEST_WITH_STATES : LONGEST_IN_PARAMETERS;
    const usual = trial.isLinear ? inequalitySize(plain) - gainNeeded : longest;
    const isFixed = this.size(constraints) > (trial.restated ? TWO_NAMES : usual);
    return constraints.map((constraint) => ({ ...constraint, isFixed }));
  }

  /** Judges all trials together. `extra` are further conditions that stand in for the trials in `replaced`. */
  judge(
    trials: readonly Trial[],
    replaced: readonly Trial[],
    extra: readonly Constraint[],
  ): { tests: Map<Trial, Test>; conditions?: Inequality[] } {
    const outcomeOf = (signs: Signs): Test['outcome'] =>
      signs === POSITIVE ? 'always'
      : signs === NOUGHT ? 'zero'
      : signs & POSITIVE ? 'open'
      : 'never';
    const tests = new Map(
      trials.map((trial): [Trial, Test] => {
        const [outcome, criterion] = [outcomeOf(trial.finding.signs), trial.inequality];
        if (outcome !== 'open') return [trial, { criterion, outcome, ...this.provedSign(trial) }];
        return [
          trial,
          replaced.includes(trial) ?
            { criterion, outcome: 'implied', reason: { by: 'next-generation' } }
          : { criterion, outcome },
        ];
      }),
    );
    if ([...tests.values()].some(({ outcome }) => outcome === 'never' || outcome === 'zero')) return { tests };
    const open = trials.filter((trial) => tests.get(trial)?.outcome === 'open');
    const own = new Map(open.map((trial) => [trial, this.attempt(WORK.families.reduceTest, () => this.marked(trial))]));
    const all = [...extra, ...[...own.values()].flatMap((list) => list ?? [])];
    const reduced =
      all.length > 0 ?
        (this.attempt(WORK.families.judgeTest, () => ({ list: simplified(this.site, all) })) ?? { list: all }).list
      : all;
    if (!reduced) return { tests };
    const conditions = reduced
      .filter(({ origin }) => origin === undefined)
      .map((constraint) => this.writer.inequality(constraint));
    for (const trial of open) {
      const left = own.get(trial) && reduced.filter(({ origin }) => origin === trial);
      const criterion = trial.inequality;
      if (left?.length === 0) {
        const isAlone = own.get(trial)?.length === 0 || reduced.length === 0;
        tests.set(
          trial,
          isAlone ?
            { criterion, outcome: 'always', proved: criterion, reason: BY_CONDITIONS }
          : { criterion, outcome: 'implied' },
        );
        continue;
      }
      const statement =
        !left || left[0].isFixed ? [this.asItStands(trial)] : left.map((constraint) => this.writer.inequality(constraint));
      tests.set(trial, { criterion, outcome: 'open', reduced: statement });
      conditions.push(...statement);
    }
    return { tests, conditions };
  }
}
