// The kind count. At given values it is read off the list of equilibria. In general, values with another count are sought on
// both sides of each threshold and where the determinant has either sign; a proof bounds the count from above and below.
import { characteristicPolynomial } from '../../algebra/charpoly.js';
import { submatrix } from '../../algebra/matrix.js';
import { type Coordinates, assumptionsOf, equilibriaWith, inDomain, zerosOf } from '../../equilibria/locus.js';
import { Crossing } from '../../equilibria/one-equation/crossing.js';
import { type Reduction, reductionsOf } from '../../equilibria/one-equation/reduction.js';
import { unlessStuck } from '../../expression/attempt.js';
import { ZERO, number } from '../../expression/build.js';
import type { SpecNode } from '../../model/model.js';
import { asText } from '../../model/spec-node.js';
import { TREES, positive, vanishing } from '../../prove/atoms.js';
import { ClosedPoint, type Point } from '../../prove/point.js';
import { WitnessSearch } from '../../prove/search/witness-search.js';
import { NEGATIVE, POSITIVE } from '../../prove/signs/signs.js';
import { InputError } from '../../support/errors.js';
import type { Claim, ClaimLocus } from '../claim.js';
import { LONGEST_RESIDUAL, ParameterSearch, decideExistence } from '../decide-existence.js';
import { witnessAt } from '../explain/witness.js';
import { equilibriaAt } from '../instance.js';
import { type Judgement, fails, holds, inWords, undecided, unproved } from '../result.js';
import { kindOf, valuesOf } from '../sites.js';
import { decideClaim, unrefuted } from '../verdict.js';
import { hasAtMost, hasTwo } from './count-bounds.js';

const MOST_SHOWN = 6;
const NOT_ISOLATED = undecided('these equilibria are not isolated, so they cannot be counted');

interface Census {
  readonly values: ClosedPoint;
  readonly points: readonly Point[];
  /** Why there may be more. */
  readonly doubt?: string;
}

const thereAre = (count: number): string => `there ${count > 1 ? 'are' : 'is'} ${count === 0 ? 'none' : count}`;

class CountClaim {
  constructor(
    private readonly claim: Claim,
    private readonly at: Coordinates,
    private readonly count: number,
  ) {}

  particular(values: ClosedPoint): Judgement {
    const { claim, count } = this;
    const sums = (claim.setting?.initial.size && claim.conservedSet()?.sums) || [];
    const whole = this.censusAt(values);
    const census = whole ?? (sums.length > 0 ? this.censusAt(values, sums) : undefined);
    if (!census) return NOT_ISOLATED;
    if (!whole) claim.remarks.push('The conserved sums were taken at the level of the initial values.');
    if (this.refutes(census)) return this.failure(census);
    if (!census.doubt) return holds(`${thereAre(count)}, and the list of equilibria is proved complete`);
    const why = `there may be further such equilibria: ${census.doubt}`;
    return census.points.length === count ? unproved(why, 1) : undecided(`a search found ${census.points.length}, but ${why}`);
  }

  async general(): Promise<Judgement> {
    const { claim, at, count } = this;
    const locus = equilibriaWith(claim, at);
    const hunt = new ParameterSearch(locus, [], this.isCounterexample);
    const early = hunt.where([]);
    if (early) return this.failureAt(early);
    if (count === 0) return this.absence(locus);
    const reductions = reductionsOf(locus).filter(({ residual }) => (residual?.equation.length ?? 0) <= LONGEST_RESIDUAL);
    const isBounded = locus.unknowns.length === 0 || reductions.some((reduction) => hasAtMost(locus, reduction, count));
    const rival = isBounded ? undefined : this.byDeterminant(locus, hunt);
    if (rival) return this.failureAt(rival);
    const existence = count === 1 ? await decideExistence(locus, [], false) : undefined;
    if (existence?.kind === 'refuted') return this.failureAt(existence.point);
    const isReached = existence ? existence.kind === 'proved' : count === 2 && reductions.some((each) => hasTwo(locus, each));
    if (isBounded && isReached) return holds(`it is proved that ${thereAre(count)}, and no more`);
    const late = isBounded && existence ? undefined : hunt.around(this.thresholds(locus, reductions));
    if (late) return this.failureAt(late);
    const samples = Math.max(hunt.solved, existence?.kind === 'unknown' ? existence.samples : 0);
    if (samples === 0 && claim.conservedSet()?.sums.length) return NOT_ISOLATED;
    const open = [...(isReached ? [] : ['no fewer']), ...(isBounded ? [] : ['no more'])];
    return unproved(`no proof was found that there are ${inWords(open)}`, samples);
  }

  /** Undefined where the equilibria are not isolated. */
  private censusAt(values: ClosedPoint, sums: Parameters<typeof equilibriaAt>[4] = []): Census | undefined {
    const { claim, at } = this;
    const { points, continua, doubt } = equilibriaAt(claim, values, at, 'model', sums);
    const wanted = [...assumptionsOf(claim, 'states'), ...inDomain(claim, at)];
    if (continua.length > 0) return undefined;
    return { values, points: points.filter((point) => wanted.every((atom) => point.meets(atom))), doubt: doubt() };
  }

  /** A search may take a double root for two, so in general only a proved list counts. */
  private refutes({ points, doubt }: Census): boolean {
    return doubt ? points.length > this.count && this.claim.setting !== undefined : points.length !== this.count;
  }

  private readonly isCounterexample = (values: ClosedPoint): boolean | undefined => {
    const census = unlessStuck(() => this.censusAt(values));
    return census && !census.doubt ? this.refutes(census) : undefined;
  };

  private async absence(locus: ClaimLocus): Promise<Judgement> {
    const given = locus.unknowns.length > 0 ? [] : this.claim.rates.map(vanishing);
    const outcome = await decideClaim(locus, { parts: [{ given, goal: positive(ZERO) }] });
    if (outcome.kind === 'refuted') return this.failureAt(outcome.point, [outcome.point]);
    if (outcome.kind === 'proved') return unrefuted(locus, [['', outcome]], 'it is proved that there is none');
    const hunt = new ParameterSearch(locus, [], this.isCounterexample);
    const late = hunt.around(this.thresholds(locus, reductionsOf(locus)));
    return late ? this.failureAt(late) : unproved('no proof was found that there is none', hunt.solved);
  }

  /** Neighbouring equilibria have determinants of opposite signs, so the rarer sign leads to where there are several. */
  private byDeterminant(locus: ClaimLocus, hunt: ParameterSearch): Point | undefined {
    const { model, context } = this.claim;
    const present = [...model.states.keys()].filter((i) => !zerosOf(this.at).has(model.states[i]));
    const value = characteristicPolynomial(TREES, submatrix(context.jacobian, present)).at(-1)!;
    for (const signs of [POSITIVE, NEGATIVE]) {
      const point = new WitnessSearch(locus, [{ value, signs }], { confirm: hunt.passes }).witness();
      if (point) return point;
    }
    return undefined;
  }

  private thresholds(locus: ClaimLocus, reductions: readonly Reduction[]) {
    return reductions.flatMap((reduction) => new Crossing(locus, reduction).thresholds);
  }

  /** `known` are equilibria that refute the claim even where the list cannot be made. */
  private failureAt(values: Point, known: readonly Point[] = []): Judgement {
    const census = values instanceof ClosedPoint ? unlessStuck(() => this.censusAt(values)) : undefined;
    if (census && this.refutes(census)) return this.failure(census);
    const witness = witnessAt(this.claim, values, { point: known.length > 0 ? 'equilibrium' : 'none' });
    return fails(`there can be ${known.length > 0 ? 'an' : 'no'} ${kindOf(this.claim, this.at)}`, { witnesses: [witness] });
  }

  private failure({ values, points, doubt }: Census): Judgement {
    const { claim, count } = this;
    const { length } = points;
    const isGeneral = !valuesOf(claim);
    const found = `${isGeneral ? `there can be ${length || 'none'}` : thereAre(length)}${doubt ? ' or more' : ''}`;
    const equilibria = points.slice(0, MOST_SHOWN).map((point) => ({ ...witnessAt(claim, point), parameters: new Map() }));
    const remark = length === 0 ? [`there is no ${kindOf(claim, this.at)}`] : undefined;
    const [first = witnessAt(claim, values, { point: 'none', remark }), ...rest] = equilibria;
    return fails(`${found}, not ${count}`, {
      corrections: isGeneral || doubt ? [] : [{ part: 'count', claimed: number(count), correct: number(length) }],
      witnesses: [
        { ...first, parameters: witnessAt(claim, values).parameters },
        ...rest.map((each) => ({ ...each, shows: 'and' })),
      ],
    });
  }
}

export function checkCount(claim: Claim, body: SpecNode): Promise<Judgement> | Judgement {
  const text = asText(body, '`count`').text.trim();
  if (!/^\d{1,9}$/.test(text))
    throw new InputError('`count` must be a whole number', { place: body.place, cure: 'Write, for example, count: 2.' });
  const statement = new CountClaim(claim, claim.requireAt('count', body.place), Number(text));
  const values = valuesOf(claim);
  if (values) return statement.particular(values);
  return claim.setting ? undecided(`the scenario gives no value to ${inWords([...claim.strangers])}`) : statement.general();
}
