import type { Model } from '../../model/model.js';
import type { SettingOptions } from '../../model/setting.js';
import { type Vector, largest } from '../../numerics/linear.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import { InputError, LimitError } from '../../support/errors.js';
import { SECONDS, SHARE, WORK } from '../../support/tuning.js';
import { readSpan } from '../sweep/axes.js';
import { type Dynamics, type Variation, dynamicsOf, idleNames, settingAt, vary } from '../sweep/variation.js';
import { branchOf, edgePlace, located } from './branches.js';
import { type CriticalPoints, criticalPoints } from './critical.js';
import { CurveCollector, spread } from './curve-collector.js';
import type { Curve, Window } from './curve.js';
import { stableCycles } from './cycles.js';
import { candidatesOn } from './detect.js';
import { type Candidate, Flow } from './flow.js';
import { hopfEvent } from './hopf.js';
import type { BifurcationEvent, Bifurcations, SpecialPoint } from './result.js';
import { steadyEvent } from './steady.js';
import { thresholdFormula } from './threshold.js';

const MOST_STATES = 30;
const [LISTS, SEARCHES, CYCLE_VALUES] = [6, 24, 40];
/** A positive parameter whose range starts at 0 is followed down to this share of the range. */
const NEAREST_TO_ZERO = 1e-9;
const LOOSE_END_DIGITS = 7;

export interface BifurcationOptions extends SettingOptions {
  /** The parameter and its range, as in `K=0.5:6`, or `K=0.01:100:log` for a logarithmic axis. */
  readonly vary: string;
  /** False leaves out the simulations that look for stable cycles. */
  readonly cycles?: boolean;
  /** `search` makes no attempt at a proof that the events are all. */
  readonly method?: 'auto' | 'search';
  /** In seconds; 25 by default. */
  readonly timeout?: number;
  readonly onProgress?: (step: string) => void;
}

type Range = Pick<Window, 'low' | 'high'>;

const valueOf = (place: Vector): number => place.at(-1)!;

function isSamePlace(a: Vector, b: Vector, { low, high }: Range, flow: Flow): boolean {
  const slack = (j: number): number => (flow.anySign[j] ? 1e-7 * (largest(a) || 1) : 0);
  const isSameValue = Math.abs(valueOf(a) - valueOf(b)) <= 1e-9 * (Math.abs(valueOf(a)) + (low < 0 ? 1e-3 * (high - low) : 0));
  return isSameValue && flow.anySign.every((_, j) => Math.abs(a[j] - b[j]) <= 1e-6 * Math.abs(a[j]) + slack(j));
}

const endsOf = ({ places }: Curve): Vector[] => [places[0], places.at(-1)!];

/** Fills the atlas. Unless the exact candidates are all, gives those on its curves, and looks between them for further curves. */
function explore(atlas: CurveCollector, range: Range, exact: CriticalPoints): Candidate[] {
  const known = [...exact.candidates.map(({ place }) => place), ...exact.crossings].map(valueOf);
  atlas.sampleBetween([...spread(range, LISTS), ...known], 'exact');
  if (exact.reason) {
    for (const value of spread(range, SEARCHES)) atlas.search(value);
    atlas.roam();
  }
  const found: Candidate[] = [];
  for (let done = 0; done < atlas.curves.length;) {
    if (exact.reason) found.push(...atlas.curves.slice(done).flatMap(candidatesOn));
    done = atlas.curves.length;
    const ends = atlas.curves.flatMap(endsOf).map((place) => Number(valueOf(place).toPrecision(7)));
    const cuts = [...known, ...found.map(({ place }) => valueOf(place))];
    const isApart = (end: number): boolean =>
      cuts.every((cut) => Math.abs(cut - end) > 1e-6 * (Math.abs(end) + (range.low > 0 ? 0 : range.high - range.low)));
    atlas.sampleBetween([...cuts, ...ends.filter(isApart)], exact.reason ? 'search' : 'exact');
  }
  return found;
}

/** Where curves end for a reason other than an event. */
function looseEnds(
  curves: readonly Curve[],
  known: readonly Vector[],
  { low, high }: Range,
): { place: Vector; reason: string }[] {
  const reasons = {
    edge: 'a branch ends at the edge of the domain',
    stuck: 'a branch cannot be followed further, as at a kink or a pole of the equations',
    unbounded: 'a branch runs off to infinity',
  };
  return curves.flatMap((curve) =>
    ([0, 1] as const).flatMap((end) => {
      const ending = curve.endings[end];
      if (ending === 'range' || ending === 'loop') return [];
      const place = ending === 'edge' ? edgePlace(curve, end, known) : endsOf(curve)[end];
      const isKnown = known.some(
        (other) => other === place || (ending === 'stuck' && largest(curve.face.gap(place, other)) < 1e-3),
      );
      return isKnown || valueOf(place) < low || valueOf(place) > high ?
          []
        : [{ place: place.map((value) => Number(value.toPrecision(LOOSE_END_DIGITS))), reason: reasons[ending] }];
    }),
  );
}

/** `places` has those of the events and of the special points. */
function classify(candidates: readonly Candidate[], flow: Flow, variation: Variation, dynamics: Dynamics, budget: Budget) {
  const [{ states }, [parameter]] = [flow.model, variation.names];
  const [events, special, places]: [BifurcationEvent[], SpecialPoint[], Vector[]] = [[], [], []];
  const fixed = [...variation.fixed].map(([name, value]) => [name, value.number] as const);
  for (const { test, place, isContinuum } of candidates.toSorted((a, b) => valueOf(a.place) - valueOf(b.place))) {
    const where = located(states, place);
    const kind =
      test === 'pair' ? hopfEvent(flow, place)
      : isContinuum ? 'the equilibrium is one of a continuum'
      : steadyEvent(flow, place);
    if (kind === undefined) continue;
    places.push(place);
    if (typeof kind === 'string') special.push({ ...where, reason: kind });
    else {
      const values = new Map([...fixed, ...Object.entries(where.point), [parameter, where.value]]);
      const formula = thresholdFormula({ rates: dynamics.general, states, parameter }, values, test, budget);
      events.push({ ...kind, ...where, ...(formula && { formula }) });
    }
  }
  return { events, special, places };
}

/** Closer together beside a Hopf point, where a cycle grows like a square root. */
function cycleValues({ low, high }: Range, logarithmic: boolean, events: readonly BifurcationEvent[]): number[] {
  const [there, back] = logarithmic ? [Math.log, Math.exp] : [Number, Number];
  const step = (there(high) - there(low)) / CYCLE_VALUES;
  const hopfs = events.filter(({ type }) => type === 'hopf').map(({ value }) => there(value));
  const even = Array.from({ length: CYCLE_VALUES + 1 }, (_, k) => there(low) + k * step);
  const beside = hopfs.flatMap((at, i) => [
    ...[-0.5, -0.15, 0.15, 0.5].map((share) => at + share * step),
    (at + (hopfs[i + 1] ?? Infinity)) / 2,
  ]);
  const values = [...even.filter((at) => hopfs.every((hopf) => Math.abs(at - hopf) > 0.1 * step)), ...beside].map((at) =>
    Number(back(at).toPrecision(10)),
  );
  return [...new Set(values)].filter((value) => value >= low && value <= high).sort((a, b) => a - b);
}

/** The branches of equilibria over a range of one parameter, the bifurcations on them, and the stable cycles. */
export function findBifurcations(model: Model, options: BifurcationOptions): Bifurcations {
  const { timeout = SECONDS.analysis, onProgress } = options;
  if (typeof options.vary !== 'string')
    throw new InputError('a bifurcation diagram needs one parameter to vary', { cure: 'Write it as in K=0.5:6.' });
  const span = readSpan(model, options.vary);
  const variation = vary(model, options, [span], [[span.from, span.to]]);
  const { states } = model;
  if (states.length > MOST_STATES)
    throw new LimitError(`branches are followed for up to ${MOST_STATES} states, and the model has ${states.length}`);
  const dynamics = dynamicsOf(variation);
  if (idleNames(variation, dynamics.model.equations).length > 0) {
    const cure =
      span.state ?
        'To see what an initial value does to a solution, use `sweep --simulate`.'
      : 'Check that no factor of it is 0.';
    throw new InputError(`the equilibria do not depend on ${span.name}`, { cure });
  }
  const [from, to, budget] = [span.from.toNumber(), span.to.toNumber(), Budget.seconds(timeout)];
  const range = { low: from === 0 && !model.real.has(span.name) ? NEAREST_TO_ZERO * to : from, high: to };
  const flow = new Flow(
    dynamics.model,
    dynamics.model.parameters.slice(1).map((name) => variation.inexact.get(name)!),
  );
  const warnings = [...variation.warnings];

  onProgress?.('solving for the critical values');
  const exact: CriticalPoints =
    options.method === 'search' ?
      { candidates: [], crossings: [], reason: 'only a search was asked for' }
    : criticalPoints(dynamics.model, span, budget.part(WORK.parameters.criticalPoints, SHARE.criticalPoints * timeout));
  onProgress?.('following the branches');
  const atlas = new CurveCollector(flow, range, (value) => settingAt(variation, [value]), budget);
  const slack = 1e-12 * Math.abs(to);
  const searched = explore(atlas, range, exact).filter(
    ({ place }) => valueOf(place) >= range.low - Math.min(slack, 1e-12 * Math.abs(from)) && valueOf(place) <= to + slack,
  );
  const candidates = [...exact.candidates, ...searched].filter(
    ({ test, place }, i, all) =>
      !all.slice(0, i).some((other) => other.test === test && isSamePlace(other.place, place, range, flow)),
  );
  if (atlas.hasContinuum) warnings.push({ message: 'some equilibria are not isolated; they form no branch, and are left out' });
  if (atlas.isFull) warnings.push({ message: `only the first ${atlas.curves.length} branches were followed` });

  onProgress?.('classifying the events');
  const { events, special, places } = classify(candidates, flow, variation, dynamics, budget);
  special.push(...looseEnds(atlas.curves, places, range).map(({ place, reason }) => ({ ...located(states, place), reason })));

  onProgress?.('looking for stable cycles');
  const starts = states.map((state) => variation.settings[0].initial.get(state)?.number ?? NaN);
  const cycles = unlessLimited(() =>
    options.cycles === false || states.length < 2 ?
      []
    : stableCycles(
        flow,
        atlas.curves,
        cycleValues(range, span.logarithmic, events),
        starts.some(Number.isNaN) ? undefined : starts,
        budget,
      ),
  );
  if (!cycles) warnings.push({ message: 'the time ran out in the search for stable cycles; allow more with --timeout' });
  return {
    parameter: span.name,
    from,
    to,
    logarithmic: span.logarithmic,
    scenario: variation.settings[0].scenario,
    states,
    certified: exact.reason === undefined,
    ...(exact.reason !== undefined && { reason: exact.reason }),
    events,
    special: special.sort((a, b) => a.value - b.value),
    branches: atlas.curves
      .map((curve) => branchOf(curve, places, range, span.logarithmic))
      .sort((a, b) => b.zero.length - a.zero.length),
    cycles: cycles ?? [],
    levels: dynamics.levels,
    warnings,
  };
}
