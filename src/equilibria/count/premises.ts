// What the parameters have to meet for a family to have any point. The list grows as an argument learns more.
import type { Fraction } from '../../algebra/fraction.js';
import { attempt } from '../../expression/attempt.js';
import type { Certificate } from '../../prove/certificate.js';
import { type Constraint, conditionOf, constraintsOf, simplified, withoutEvident } from '../../prove/constraints.js';
import type { Prover } from '../../prove/prover.js';
import { type Condition, POSITIVE, isStrict } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import type { StrictSign } from '../findings.js';
import type { ExactFamily } from '../symbolic/exact-family.js';
import type { FamilyProver } from '../symbolic/family-prover.js';
import { fixedSign } from './descartes.js';

/** A strict sign that holds at every point of a family. */
export interface PointSign extends Condition {
  readonly certificate: Certificate;
}

export class Premises {
  readonly lemmas: PointSign[] = [];
  /** Knows the premises. */
  prover: Prover;
  private readonly own: readonly Constraint[];
  private readonly added: Constraint[] = [];

  constructor(
    private readonly locus: ExactFamily,
    private readonly site: FamilyProver,
  ) {
    this.own = locus.constraints.filter(({ factors }) => !factors.some((p) => locus.system.hasStates(p)));
    this.prover = locus.prover().given(this.own.map(conditionOf));
  }

  add(constraints: readonly Constraint[]): void {
    const telling = constraints.flatMap((constraint) => withoutEvident(this.prover, constraint));
    this.added.push(...telling);
    this.prover = this.prover.given(telling.map(conditionOf));
  }

  /** The strict sign that f has at every point of the family, if one is proved. */
  atPoints(f: Fraction): PointSign | undefined {
    const found = attempt(this.locus.system.ring, WORK.interior.lemma, () => this.site.find(f));
    return found && isStrict(found.signs) ? { value: f, ...found } : undefined;
  }

  /** The sign of a formula in the parameters. One that it has wherever there is a point becomes a premise. */
  signOf(f: Fraction): StrictSign | undefined {
    const fixed = fixedSign(this.prover, f);
    const lemma = fixed ? undefined : this.atPoints(f);
    if (!lemma) return fixed;
    this.lemmas.push(lemma);
    this.add(constraintsOf(this.locus.system.ring, lemma));
    return lemma.signs === POSITIVE ? 1 : -1;
  }

  implies(conditions: readonly Condition[], goal: Condition): boolean {
    return attempt(this.locus.system.ring, WORK.interior.lemma, () => this.prover.given(conditions).proves(goal)) === true;
  }

  /** What the conditions say beyond the premises; undefined where they contradict them. */
  beyond(conditions: readonly Condition[]): Constraint[] | undefined {
    return this.simplest(
      this.prover,
      conditions.flatMap((condition) => constraintsOf(this.locus.system.ring, condition)),
    );
  }

  /** The premises together with these constraints, in their simplest form; undefined where they never all hold. */
  with(constraints: readonly Constraint[]): Constraint[] | undefined {
    const { locus, own } = this;
    const more = [...this.added, ...constraints];
    if (more.length === 0) return [...own];
    if (locus.auxiliaries.length === 0) return this.simplest(locus.prover(), [...own, ...more]);
    // The prover takes a named ratio to be positive, so it would drop the condition that makes it so.
    const rest = this.simplest(locus.prover().given(own.map(conditionOf)), more);
    return rest && [...own, ...rest];
  }

  private simplest(prover: Prover, constraints: readonly Constraint[]): Constraint[] | undefined {
    const outcome = attempt(this.locus.system.ring, WORK.interior.simplify, () => ({ list: simplified(prover, constraints) }));
    return outcome ? outcome.list : constraints.flatMap((constraint) => withoutEvident(prover, constraint));
  }
}
