// The kinds exists-if and exists-iff.
import { type Coordinates, Locus, assumptionsOf, equilibriaWith, inDomain, parameterSpace } from '../../equilibria/locus.js';
import { requirementsOf } from '../../equilibria/one-equation/crossing.js';
import { symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import type { SpecNode } from '../../model/model.js';
import { type Atom, mentionsAny, positive, replacer } from '../../prove/atoms.js';
import { type Decision, implies } from '../../prove/decide.js';
import type { ClosedPoint, Point } from '../../prove/point.js';
import { NON_ZERO } from '../../prove/signs/signs.js';
import { breaksOf } from '../../stability/linearisation.js';
import { type Claim, type ClaimLocus, type Requirement, premisesOf } from '../claim.js';
import { decideExistence } from '../decide-existence.js';
import {
  NEVER_MET,
  NOT_MET_HERE,
  brokenAt,
  conditionsHold,
  consequences,
  misjudged,
  noteIfUnmeetable,
  refutedAt,
} from '../explain/conditions.js';
import { witnessAt } from '../explain/witness.js';
import { equilibriaAt } from '../instance.js';
import { type Judgement, type Witness, gravest, holds, undecided, unproved, vacuous } from '../result.js';
import { checkPoint, checkSelection, exactEquilibrium, kindOf, missedEquilibrium, valuesOf } from '../sites.js';
import { decideClaim, unlessOutOfTime, unrefuted } from '../verdict.js';

export const ON_ONE_SIDE = undecided(
  'the point is an equilibrium on one side of a switch only; `exists-if` can check that the conditions suffice',
);

class ExistenceClaim {
  private readonly premises: readonly Atom[];
  private readonly others: readonly Expression[];
  private readonly unknowns: readonly string[];
  /** Whether the conditions are tested at each real solution. */
  private readonly isPointwise: boolean;

  constructor(
    private readonly claim: Claim,
    private readonly at: Coordinates,
    private readonly conditions: readonly Requirement[],
    private readonly isEquivalence: boolean,
  ) {
    this.premises = premisesOf(conditions);
    this.others = conditions.map(({ value }) => value);
    this.unknowns = claim.model.states.filter((state) => !at.has(state));
    this.isPointwise = this.others.map(replacer(at)).some((value) => mentionsAny(value, this.unknowns));
  }

  async general(): Promise<Judgement> {
    const { claim, at, conditions, others, unknowns } = this;
    const point = unknowns.length === 0 ? await this.checkGivenPoint() : checkSelection(claim, at);
    if (point?.verdict === 'fails' || point === ON_ONE_SIDE) return point;
    const locus = equilibriaWith(claim, at);
    const necessary = this.isEquivalence ? await decideClaim(locus, { parts: consequences([], conditions), others }) : undefined;
    const isHasty = necessary?.kind === 'refuted';
    const isDirect = unknowns.length === 0 || this.isPointwise;
    const deciding: Promise<Decision<unknown>> =
      isDirect ? this.areInDomain(isHasty) : decideExistence(locus, this.inParameters(), isHasty);
    const sufficient = await unlessOutOfTime(deciding, isHasty);
    const [excess, missing] = [refutedAt(sufficient), refutedAt(necessary)];
    if (excess || missing)
      return misjudged([...(excess ? [this.notSufficient(excess)] : []), ...(missing ? [this.notNecessary(missing)] : [])]);
    if (!necessary) return gravest([this.sufficing(locus, sufficient), ...(point ? [point] : [])]);
    if (!this.isPointwise)
      noteIfUnmeetable(parameterSpace(claim), this.inParameters(), 'so the claim is that there is no such equilibrium');
    const verdict = unrefuted(
      locus,
      [
        ['that they suffice', sufficient],
        ['that they are necessary', necessary],
      ],
      'necessary and sufficient',
    );
    return gravest([verdict, ...(point ? [point] : [])]);
  }

  particular(values: ClosedPoint): Judgement {
    const { claim, at, conditions } = this;
    const exact = exactEquilibrium(claim, values, at);
    const { points, kin, continua, doubt } =
      exact ?
        { points: [exact], kin: [], continua: [], doubt: () => undefined }
      : equilibriaAt(claim, values, at, this.isPointwise ? 'real' : 'model');
    const areMet = (point: Point): boolean => conditions.every((condition) => point.meets(condition));
    const isInside = (point: Point): boolean =>
      [...inDomain(claim, at), ...this.positiveUnknowns()].every((atom) => point.meets(atom));
    const examples = [...points, ...continua].filter(claim.covers);
    if (!this.isEquivalence && !this.isPointwise && !this.inParameters().every((atom) => values.meets(atom))) {
      claim.remarks.push(NOT_MET_HERE);
      return holds('the conditions are not met');
    }
    if (examples.length === 0 && points.length === 0 && this.unknowns.length === 0 && kin.length > 0)
      return missedEquilibrium(claim, at, kin);
    const wrong = examples.find((point) => areMet(point) !== isInside(point) && (this.isEquivalence || areMet(point)));
    if (wrong) return misjudged([areMet(wrong) ? this.notSufficient(wrong) : this.notNecessary(wrong)]);
    const reason =
      examples.length > 0 && !this.isPointwise ? undefined
      : continua.length > 0 ? 'the equilibria are not isolated'
      : doubt();
    const isExpected = examples.length === 0 && !this.isPointwise && this.inParameters().every((atom) => values.meets(atom));
    if (isExpected)
      return reason ?
          undecided(`a search found none, but there is no proof of that: ${reason}`)
        : misjudged([this.notSufficient(values)]);
    if (reason) return unproved(reason, Math.max(1, examples.length));
    if (!this.isEquivalence && !examples.some(areMet)) return vacuous('no solution meets the conditions');
    return holds(
      examples.some(isInside) ? 'the conditions are met, and it exists' : 'the conditions are not met, and there is none',
    );
  }

  private sufficing(locus: ClaimLocus, sufficient: Decision<unknown>): Judgement {
    const { claim, at, isPointwise } = this;
    const region = isPointwise ? equilibriaWith(claim, at, { stateSigns: NON_ZERO }) : parameterSpace(claim);
    if (noteIfUnmeetable(region, this.inParameters(), 'so the claim says nothing')) return vacuous(NEVER_MET);
    return unrefuted(locus, [['that they suffice', sufficient]], 'it exists wherever they hold');
  }

  /** With a switch in the equations, a formula may be an equilibrium just where the conditions hold. */
  private async checkGivenPoint(): Promise<Judgement> {
    const { claim, at } = this;
    const anywhere = await checkPoint(claim, at);
    if (anywhere.verdict !== 'fails' || breaksOf(claim.rates).length === 0) return anywhere;
    const supposed = await checkPoint(claim, at, this.inParameters());
    return this.isEquivalence && supposed.verdict !== 'fails' ? ON_ONE_SIDE : supposed;
  }

  private inParameters(): Atom[] {
    const placed = replacer(this.at);
    return this.premises.map(({ value, signs }) => ({ value: placed(value), signs }));
  }

  private positiveUnknowns(): Atom[] {
    return this.unknowns.filter((state) => !this.claim.model.real.has(state)).map((state) => positive(symbol(state)));
  }

  /** That each real solution which meets the conditions lies in the domain. */
  private async areInDomain(isHasty: boolean): Promise<Decision> {
    const { claim, at, premises, others, unknowns } = this;
    const locus =
      unknowns.length > 0 ?
        equilibriaWith(claim, at, { stateSigns: NON_ZERO })
      : new Locus(claim, { at, atoms: assumptionsOf(claim, 'parameters') });
    const goals = unknowns.length > 0 ? [...this.positiveUnknowns(), ...inDomain(claim, at)] : requirementsOf(claim, at);
    // The goals that come easily help with the others.
    const easy = unknowns.length > 0 ? goals.filter((goal) => implies(locus, premises, goal)) : [];
    const rest = goals.filter((goal) => !easy.includes(goal));
    return decideClaim(
      locus,
      { parts: rest.map((goal, i) => ({ given: [...premises, ...easy, ...rest.slice(0, i)], goal })), others },
      isHasty,
    );
  }

  private notSufficient(point: Point): Witness {
    const { claim, at, conditions, unknowns, isPointwise } = this;
    const isShown =
      unknowns.length === 0 ? claim.model.states.every((state) => point.sign(symbol(state)) !== undefined) : isPointwise;
    const outcome =
      isShown ? 'this solution is not in the domain' : `there is no ${unknowns.length > 0 ? kindOf(claim, at) : 'such point'}`;
    return witnessAt(claim, point, {
      shows: 'not sufficient',
      point: isShown ? 'any' : 'none',
      remark: [`${conditionsHold(conditions)}, but ${outcome}`],
    });
  }

  private notNecessary(point: Point): Witness {
    return witnessAt(this.claim, point, {
      shows: 'not necessary',
      remark: ['it exists, but ', ...brokenAt(point, this.conditions)],
    });
  }
}

export const checkExistence =
  (kind: 'exists-if' | 'exists-iff') =>
  (claim: Claim, body: SpecNode): Promise<Judgement> | Judgement => {
    const at = claim.requireAt(kind, body.place);
    const statement = new ExistenceClaim(claim, at, claim.readRequirements(body, `\`${kind}\``), kind === 'exists-iff');
    const values = valuesOf(claim);
    return values ? statement.particular(values) : statement.general();
  };
