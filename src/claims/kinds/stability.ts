// The kinds stable-if and stable-iff.
import type { Matrix } from '../../algebra/matrix.js';
import type { Expression } from '../../expression/tree.js';
import type { SpecNode } from '../../model/model.js';
import type { Atom } from '../../prove/atoms.js';
import type { Lemma } from '../../prove/decide.js';
import type { Point } from '../../prove/point.js';
import { type Criterion, typedName } from '../../stability/criteria/criterion.js';
import { CRITERIA } from '../../stability/criteria/table.js';
import { Spectrum } from '../../stability/spectrum.js';
import type { Claim, ClaimLocus, Requirement } from '../claim.js';
import {
  brokenAt,
  conditionsHold,
  consequences,
  misjudged,
  noteIfUnmeetable,
  premisesOf,
  refutedAt,
} from '../explain/conditions.js';
import { witnessAt } from '../explain/witness.js';
import { withJacobian } from '../linearisation.js';
import { type Judgement, type Witness, holds, undecided } from '../result.js';
import { decideClaim, unlessOutOfTime, unrefuted } from '../verdict.js';

class StabilityClaim {
  constructor(
    private readonly claim: Claim,
    private readonly criterion: Criterion,
    private readonly conditions: readonly Requirement[],
    private readonly isEquivalence: boolean,
  ) {}

  get premises(): Atom[] {
    return this.isEquivalence ? [] : premisesOf(this.conditions);
  }

  readonly general = async (locus: ClaimLocus, jacobian: Matrix<Expression>): Promise<Judgement> => {
    const { criterion, conditions, isEquivalence } = this;
    const name = typedName(criterion.words);
    const others = conditions.map(({ value }) => value);
    const spectrum = new Spectrum(locus, criterion, jacobian, others);
    const premises = premisesOf(conditions);
    const sufficient = await decideClaim(locus, spectrum.suffices(premises));
    const isHasty = sufficient.kind === 'refuted';
    const parts = consequences(spectrum.stability, conditions);
    const lemma: Lemma<(typeof parts)[number]> = {
      name,
      provesPart: ({ goal, more }) => spectrum.necessitates(goal, more),
    };
    const necessary =
      isEquivalence ? await unlessOutOfTime(decideClaim(locus, { parts, others, lemma }, isHasty), isHasty) : undefined;
    const witnesses = [sufficient, necessary]
      .flatMap((outcome) => refutedAt(outcome) ?? [])
      .map((point) => this.witness(point, jacobian));
    if (witnesses.length > 0) return misjudged(witnesses);
    const isVacuous = noteIfUnmeetable(
      locus,
      premises,
      isEquivalence ? 'so the claim is that it is never stable' : 'so the claim says nothing',
    );
    if (isVacuous && !necessary) return holds('but only because the conditions can never be met');
    if (!necessary) return unrefuted(locus, [['that they suffice', sufficient]], `they imply the ${name} conditions`);
    return unrefuted(
      locus,
      [
        ['that they suffice', sufficient],
        ['that they are necessary', necessary],
      ],
      `equivalent to the ${name} conditions`,
    );
  };

  readonly particular = (point: Point, jacobian: Matrix<Expression>): Judgement => {
    const isStable = point.decisiveEigenvalues(jacobian)?.every((z) => this.criterion.side(z) < 0);
    if (isStable === undefined)
      return undecided(`an eigenvalue lies too close to ${this.criterion.words.border} to tell its side`);
    const areMet = this.conditions.every((condition) => point.meets(condition));
    if (areMet ? !isStable : isStable && this.isEquivalence) return misjudged([this.witness(point, jacobian)]);
    if (!areMet && !this.isEquivalence)
      this.claim.remarks.push("The scenario's values do not meet the conditions, so the claim says nothing.");
    return holds(
      areMet ?
        'the conditions are met, and it is stable'
      : `the conditions are not met, and it is ${isStable ? '' : 'not '}stable`,
    );
  };

  private witness(point: Point, jacobian: Matrix<Expression>): Witness {
    const { claim, conditions } = this;
    if (conditions.every((condition) => point.meets(condition))) {
      return witnessAt(claim, point, {
        jacobian,
        shows: 'not sufficient',
        remark: [`${conditionsHold(conditions)}, but not every real part is negative`],
      });
    }
    return witnessAt(claim, point, {
      jacobian,
      shows: 'not necessary',
      remark: ['it is stable, but ', ...brokenAt(point, conditions)],
    });
  }
}

export const checkStability =
  (kind: 'stable-if' | 'stable-iff') =>
  (claim: Claim, body: SpecNode): Promise<Judgement> =>
    withJacobian(
      claim,
      claim.requireAt(kind, body.place),
      new StabilityClaim(claim, CRITERIA.ode, claim.readRequirements(body, `\`${kind}\``), kind === 'stable-iff'),
    );
