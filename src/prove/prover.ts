import { fractions } from '../algebra/arithmetic.js';
import { Fraction } from '../algebra/fraction.js';
import { EFFORT, type Effort } from '../support/tuning.js';
import { decide, implies, isEmpty, isWithinReach } from './decide.js';
import { type QuickSigns, Region } from './region.js';
import type { Composite } from './signs/sampling.js';
import type { SignFinding, Universe } from './signs/sign-prover.js';
import { ANY, type Condition, NEGATIVE, NON_ZERO, NOUGHT, POSITIVE, type Signs, isStrict, within } from './signs/signs.js';
import { trueSigns } from './true-signs.js';

/** `decide` for one who asks many small questions on one region, under conditions that grow. */
export class Prover {
  readonly universe: Universe;
  /** These three need no search: the signs from the terms, from the conditions as they stand, and at sample points. */
  readonly termSigns: QuickSigns['termSigns'];
  readonly plainSigns: QuickSigns['plainSigns'];
  readonly observed: QuickSigns['observed'];
  private readonly quick: QuickSigns;

  constructor(
    private readonly region: Region,
    private readonly conditions: readonly Condition[] = [],
    private readonly effort: Effort = EFFORT.brief,
  ) {
    this.universe = region.universe;
    this.quick = region.prover(region.conditions(conditions));
    ({ termSigns: this.termSigns, plainSigns: this.plainSigns, observed: this.observed } = this.quick);
  }

  given(more: readonly Condition[]): Prover {
    return more.length === 0 ? this : new Prover(this.region, [...this.conditions, ...more], this.effort);
  }

  proves(goal: Condition): boolean {
    return implies(this.region, this.conditions, goal, this.effort);
  }

  isContradictory(): boolean {
    return isEmpty(this.region, this.conditions, this.effort);
  }

  signs(goal: Fraction | Composite): Signs {
    return this.find(goal).signs;
  }

  trueSigns(goal: Fraction | Composite, expected?: Signs): Signs {
    return trueSigns(this.region, this.quick.conditions, goal, expected);
  }

  /** What the sign prover finds alone, which is usually all that there is to find. */
  findQuickly(goal: Fraction | Composite): SignFinding {
    return this.quick.find(goal);
  }

  /** The narrowest signs that are proved. Those that the samples show are put to `decide`. */
  find(goal: Fraction | Composite): SignFinding {
    const { region, conditions, effort } = this;
    const found = this.findQuickly(goal);
    if (isStrict(found.signs) || within(found.signs, NOUGHT)) return found;
    const parts = goal instanceof Fraction ? [goal] : goal.parts;
    if (!parts.every((part) => isWithinReach(region, conditions, part, effort))) return found;
    const seen = this.trueSigns(goal);
    if (seen === NON_ZERO) return found;
    const value =
      goal instanceof Fraction ? goal : (
        region.within(effort.work.heavy, () => goal.combine(fractions(region.ring.budget), parts))
      );
    // Without a sample to tell which sign to expect, both are tried, but only for a kernel's sake.
    if (!value || !isWithinReach(region, conditions, value, effort) || (seen === 0 && region.ring.isRational(value)))
      return found;
    for (const side of [POSITIVE, NEGATIVE].filter((signs) => signs & found.signs && signs & (seen || ANY))) {
      for (const signs of [side, side | NOUGHT].filter((wanted) => !within(found.signs, wanted) && (seen || wanted === side))) {
        const decision = decide(region, { parts: [{ given: conditions, goal: { value, signs } }] }, effort);
        if (decision.kind === 'proved') return { signs: signs & found.signs, certificate: decision.certificate };
      }
    }
    return found;
  }
}
