// Holds a claimed bifurcation against the events that `bifurcate` finds at one set of values.
import { zerosOf } from '../../equilibria/locus.js';
import { isZero, number, symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import { type SettingOptions, resolveSetting } from '../../model/setting.js';
import type { Range } from '../../numerics/interval.js';
import { findBifurcations } from '../../parameters/bifurcation/bifurcations.js';
import type { BifurcationEvent, Located } from '../../parameters/bifurcation/result.js';
import { ClosedPoint } from '../../prove/point.js';
import { numericEquilibria } from '../../stability/numeric/equilibria.js';
import type { Claim } from '../claim.js';
import { figureFor, spelt } from '../explain/forms.js';
import { type Judgement, type Witness, fails, holds, undecided } from '../result.js';

export const BIFURCATION_TYPES = [
  'fold',
  'transcritical',
  'pitchfork',
  'hopf',
  'supercritical hopf',
  'subcritical hopf',
  'forward',
  'backward',
] as const;

export type BifurcationType = (typeof BIFURCATION_TYPES)[number];

export interface ClaimedBifurcation {
  readonly type: BifurcationType;
  readonly parameter: string;
  readonly value: Expression;
}

/** Relative: how well an event's value and its coordinates are known, and how far beside it the equilibria are listed. */
const [VALUE_ERROR, PLACE_ERROR, BESIDE] = [1e-8, 1e-6, 1e-5];
/** The true value is sought within this factor of the claimed one. */
const REACH = 3;

export const eventTypeOf = (type: BifurcationType): BifurcationEvent['type'] =>
  type === 'forward' || type === 'backward' ? 'transcritical'
  : type === 'supercritical hopf' || type === 'subcritical hopf' ? 'hopf'
  : type;

/** Whether two branches meet, so that an author may name either. */
export const isBranching = (type: BifurcationType): boolean => ['transcritical', 'pitchfork'].includes(eventTypeOf(type));

/** The most that is known of an event. */
function typeOf(event: BifurcationEvent): BifurcationType {
  if (event.type === 'hopf') return event.criticality === 'degenerate' ? 'hopf' : `${event.criticality} hopf`;
  return (event.type === 'transcritical' && event.direction) || event.type;
}

const named = (type: BifurcationType): string => `${type.replace('hopf', 'Hopf')} bifurcation`;

function widened([low, high]: Range, share: number): Range {
  const slack = share * (Math.max(Math.abs(low), Math.abs(high)) || PLACE_ERROR);
  return [low - slack, high + slack];
}

const isWithin = (value: number, [low, high]: Range): boolean => low <= value && value <= high;

export class EventCheck {
  /** The values of the parameter that would confirm the claim. */
  private readonly reach: Range;

  /** `setting` gives the same values as `values`. A sample is only searched, and is one of many. */
  constructor(
    private readonly claim: Claim,
    private readonly claimed: ClaimedBifurcation,
    private readonly values: ClosedPoint,
    private readonly setting: SettingOptions & { readonly set?: Readonly<Record<string, string | number>> },
    private readonly isSample: boolean,
  ) {
    this.reach = widened(claim.figures.reach(values, claimed.value), VALUE_ERROR);
  }

  judge(): Judgement {
    const { claim, claimed, reach, isSample } = this;
    const { type, parameter } = claimed;
    const { events, special, certified, levels } = findBifurcations(claim.model, {
      ...this.setting,
      vary: `${parameter}=${this.span().join(':')}`,
      method: isSample ? 'search' : 'auto',
      cycles: false,
      timeout: claim.budget.secondsLeft,
    });
    if (levels.length > 0) claim.remarks.push('The conserved sums were taken at the level of the initial values.');
    const there = events.filter(({ value }) => isWithin(value, reach));
    const own = there.filter((event) => this.selects(event));
    const match = own.find((event) => [event.type, typeOf(event)].includes(type) && !event.degeneracy);
    if (match) return holds(`there is a ${named(typeOf(match))} at ${parameter} = ${Number(match.value.toPrecision(8))}`);
    const odd = special.find((point) => isWithin(point.value, reach) && this.selects(point));
    if (odd) return undecided(`at this value ${odd.reason}`);
    const plain = eventTypeOf(type);
    if (own.some((event) => typeOf(event) === plain)) {
      const why =
        plain === 'hopf' ?
          'its criticality was not determined'
        : 'it has a direction only on the boundary, with the other eigenvalues stable';
      return undecided(`there is a ${named(plain)}, but ${why}`);
    }
    if (own.length > 0) return fails(`it is a ${named(typeOf(own[0]))}`, { wrong: ['type'], witnesses: [this.witness(own[0])] });
    if (isBranching(type) && there.some((event) => event.type === plain && this.borders(event)))
      return undecided(
        `there is a ${named(plain)} where this kind of equilibrium meets the boundary; select that point with \`at\``,
      );
    if (!certified && !this.isUnchanged()) return undecided('a search found no such bifurcation, but there is no proof of that');
    return this.missed(events.filter((event) => event.type === plain && this.selects(event)));
  }

  private span(): number[] {
    const [low, high] = this.reach;
    const size = Math.max(Math.abs(low), Math.abs(high));
    const ends =
      low > 0 ? [low / REACH, high * REACH]
      : high < 0 ? [low * REACH, high / REACH]
      : [this.claim.model.real.has(this.claimed.parameter) ? -Math.max(1, REACH * size) : 0, Math.max(1, REACH * size)];
    return ends.map((end) => Number(end.toPrecision(2)));
  }

  private pointOf({ value, point }: Located): ClosedPoint {
    const found = Object.entries({ ...point, [this.claimed.parameter]: value }).map(([name, x]) => [name, number(x)] as const);
    return new ClosedPoint(new Map([...this.values.values, ...found]), this.claim.host);
  }

  /** Whether the event has the coordinates that `at` gives, whatever the others are. */
  private borders(event: Located): boolean {
    const { at = new Map<string, Expression>(), figures } = this.claim;
    const point = this.pointOf(event);
    return [...at].every(([state, value]) =>
      isZero(value) && !figures.isPrinted(value) && !this.claim.model.real.has(state) ?
        event.point[state] === 0
      : isWithin(event.point[state], widened(figures.reach(point, value), PLACE_ERROR)),
    );
  }

  private selects(event: Located): boolean {
    const { at, model, covers } = this.claim;
    const isPositive = (state: string): boolean => !at || at.has(state) || model.real.has(state) || event.point[state] > 0;
    return model.states.every(isPositive) && this.borders(event) && covers(this.pointOf(event));
  }

  /** Whether proved lists show the same equilibria, as stable as before, on both sides. A sample's include those outside the domain. */
  private isUnchanged(): boolean {
    const { model, at, budget } = this.claim;
    const zeros = [...zerosOf(at ?? new Map()).keys()];
    const pattern = new Map<string, 'zero' | 'non-zero'>([
      ...model.states
        .filter((state) => at && !at.has(state) && !model.real.has(state))
        .map((state) => [state, 'non-zero'] as const),
      ...zeros.map((state) => [state, 'zero'] as const),
    ]);
    const [before, after] = widened(this.reach, BESIDE).map((value) => {
      const set = { ...this.setting.set, [this.claimed.parameter]: Number(value.toPrecision(9)) };
      const domain = this.isSample ? 'real' : 'model';
      const list = numericEquilibria(model, resolveSetting(model, { ...this.setting, set }), { pattern, domain, budget });
      const portraits = list.equilibria.map(
        ({ point, eigenvalues }) =>
          eigenvalues &&
          `${model.states.map((state) => Math.sign(point[state]))} ${eigenvalues.map(([re]) => Math.sign(re)).sort((a, b) => a - b)}`,
      );
      const isKnown = (list.certified || list.enclosed) && list.continua.length === 0 && portraits.every(Boolean);
      return isKnown ? portraits.map(String).sort().join(';') : undefined;
    });
    return before !== undefined && before === after;
  }

  private witness(event?: BifurcationEvent): Witness {
    const { claim, claimed, values, isSample } = this;
    const names = isSample ? [...values.values.keys()].filter((name) => name !== claimed.parameter).sort() : [];
    const value = event ? { number: event.value } : values.amount(claimed.value);
    const what = event ? `there is a ${named(typeOf(event))}` : `there is no ${named(eventTypeOf(claimed.type))}`;
    return {
      parameters: new Map([...names.map((name) => [name, values.amount(symbol(name))] as const), [claimed.parameter, value]]),
      point: new Map(event ? claim.model.states.map((state) => [state, { number: event.point[state] }]) : []),
      isEquilibrium: true,
      remark: [what],
    };
  }

  private missed(rivals: readonly BifurcationEvent[]): Judgement {
    const { claim, claimed, values, isSample } = this;
    const wanted = values.number(claimed.value);
    const [nearest] = rivals.toSorted((a, b) => Math.abs(a.value - wanted) - Math.abs(b.value - wanted));
    const correct = nearest && (isSample ? nearest.formula : figureFor({ number: nearest.value }, claimed.value));
    return fails(
      `${claim.at ? 'no such equilibrium' : 'no equilibrium'} has a ${named(eventTypeOf(claimed.type))} at this value`,
      {
        wrong: ['value'],
        corrections: correct ? [{ part: claimed.parameter, claimed: spelt(claim, claimed.value), correct }] : [],
        witnesses: [this.witness(), ...(nearest ? [{ ...this.witness(nearest), shows: 'nearest' }] : [])],
      },
    );
  }
}
