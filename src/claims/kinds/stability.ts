// The kinds stable-if and stable-iff.
import type { Matrix } from '../../algebra/matrix.js';
import type { Expression } from '../../expression/tree.js';
import type { SpecNode } from '../../model/model.js';
import type { Atom } from '../../prove/atoms.js';
import type { Lemma } from '../../prove/decide.js';
import type { Point } from '../../prove/point.js';
import { NOUGHT } from '../../prove/signs/signs.js';
import { typedName } from '../../stability/criteria/criterion.js';
import { CRITERIA } from '../../stability/criteria/table.js';
import type { LocalField } from '../../stability/linearisation.js';
import { type Claim, type ClaimLocus, type Requirement, premisesOf } from '../claim.js';
import {
  NEVER_MET,
  NOT_MET_HERE,
  brokenAt,
  conditionsHold,
  consequences,
  misjudged,
  noteIfUnmeetable,
} from '../explain/conditions.js';
import { witnessAt } from '../explain/witness.js';
import { LocalStability, TOO_CLOSE, byHigherTerms, fateInWords } from '../local-stability.js';
import { type Judgement, type Witness, holds, vacuous } from '../result.js';
import { decideClaim, unlessOutOfTime, unrefuted } from '../verdict.js';

class StabilityClaim {
  constructor(
    private readonly claim: Claim,
    private readonly local: LocalStability,
    private readonly conditions: readonly Requirement[],
    private readonly isEquivalence: boolean,
  ) {}

  get premises(): Atom[] {
    return this.isEquivalence ? [] : premisesOf(this.conditions);
  }

  readonly general = async (locus: ClaimLocus, jacobian: Matrix<Expression>, field?: LocalField): Promise<Judgement> => {
    const { local, conditions, isEquivalence } = this;
    const name = typedName(CRITERIA.ode.words);
    const others = conditions.map(({ value }) => value);
    const spectrum = local.spectrum(locus, jacobian, others);
    const premises = premisesOf(conditions);
    const question = { locus, matrix: jacobian, field, spectrum, given: premises };
    const sufficient = await local.decide('attracts', spectrum.suffices(premises), question);
    const isHasty = sufficient.kind === 'refuted';
    const parts = consequences(spectrum.stability, conditions);
    const lemma: Lemma<(typeof parts)[number]> = {
      name,
      provesPart: ({ goal, more }) => spectrum.necessitates(goal, more),
    };
    const necessary =
      isEquivalence ? await unlessOutOfTime(decideClaim(locus, { parts, others, lemma }, isHasty), isHasty) : undefined;
    const witnesses = [sufficient, necessary]
      .flatMap((outcome) => (outcome?.kind === 'refuted' ? [outcome.point] : []))
      .map((point) => this.witness(point, jacobian));
    if (witnesses.length > 0) return misjudged(witnesses);
    if (sufficient.kind === 'borderline') {
      const strict = conditions.map((condition) => ({ ...condition, signs: condition.signs & ~NOUGHT || NOUGHT }));
      const isWeak = strict.some(({ signs }, k) => signs !== conditions[k].signs);
      if (isWeak && (await decideClaim(locus, spectrum.suffices(premisesOf(strict)), true)).kind === 'proved')
        this.claim.remarks.push('With strict inequalities, the conditions are proved to suffice.');
      return local.borderline(sufficient.point, jacobian);
    }
    const isVacuous = noteIfUnmeetable(
      locus,
      premises,
      isEquivalence ? 'so the claim is that it is never stable' : 'so the claim says nothing',
    );
    if (isVacuous && !necessary) return vacuous(NEVER_MET);
    if (!necessary)
      return unrefuted(
        locus,
        [['that they suffice', sufficient]],
        byHigherTerms(sufficient) ?? `they imply the ${name} conditions`,
      );
    return unrefuted(
      locus,
      [
        ['that they suffice', sufficient],
        ['that they are necessary', necessary],
      ],
      byHigherTerms(sufficient) ?? `equivalent to the ${name} conditions`,
    );
  };

  readonly particular = (point: Point, jacobian: Matrix<Expression>): Judgement => {
    const fate = this.local.fateAt(point, jacobian);
    if (!fate) return TOO_CLOSE;
    const isLinear = fate.by === undefined && fate.attracts !== undefined;
    const areMet = this.conditions.every((condition) => point.meets(condition));
    if (areMet && fate.attracts === undefined) return this.local.borderline(point, jacobian);
    if (areMet ? !fate.attracts : isLinear && fate.attracts && this.isEquivalence)
      return misjudged([this.witness(point, jacobian)]);
    if (!areMet && !this.isEquivalence) this.claim.remarks.push(NOT_MET_HERE);
    if (areMet) return holds(`the conditions are met, and ${fateInWords(fate) ?? 'it is stable'}`);
    return holds(
      `the conditions are not met, and ${isLinear ? `it is ${fate.attracts ? '' : 'not '}stable` : 'the largest real part is 0'}`,
    );
  };

  private witness(point: Point, jacobian: Matrix<Expression>): Witness {
    const { claim, conditions } = this;
    if (conditions.every((condition) => point.meets(condition))) {
      return witnessAt(claim, point, {
        jacobian,
        shows: 'not sufficient',
        remark: [
          `${conditionsHold(conditions)}, but ${fateInWords(this.local.fateAt(point, jacobian) ?? {}) ?? 'a real part is positive'}`,
        ],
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
  (claim: Claim, body: SpecNode): Promise<Judgement> => {
    const at = claim.requireAt(kind, body.place);
    const conditions = claim.readRequirements(body, `\`${kind}\``);
    const local = new LocalStability(claim, at);
    return local.check(new StabilityClaim(claim, local, conditions, kind === 'stable-iff'));
  };
