import type { Model } from '../../model/model.js';
import type { SettingOptions } from '../../model/setting.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import { InputError, LimitError } from '../../support/errors.js';
import { SECONDS, SHARE, WORK } from '../../support/tuning.js';
import { readSpan } from '../sweep/axes.js';
import { dynamicsOf, idleNames, settingAt, vary } from '../sweep/variation.js';
import { branchOf, located } from './branches.js';
import { type ParameterRange, classify, endsOf, isSamePlace, parameterAt } from './classify.js';
import { type CriticalPoints, criticalPoints } from './critical.js';
import { CurveCollector, spread } from './curve-collector.js';
import { stableCycles } from './cycles.js';
import { candidatesOn, hasBlindStretch } from './detect.js';
import { type Candidate, Flow } from './flow.js';
import { ThresholdFormulas } from './formulas.js';
import type { BifurcationEvent, Bifurcations, SpecialPoint } from './result.js';
import { SPECIAL_REASONS } from './special.js';

const MOST_STATES = 30;
const [LISTS, SEARCHES, CYCLE_VALUES] = [6, 24, 40];
/** A positive parameter whose range starts at 0 is followed down to this share of the range. */
const NEAREST_TO_ZERO = 1e-9;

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

/** Fills the atlas. Unless the exact candidates are all, gives those on its curves, and looks between them for further curves. */
function explore(atlas: CurveCollector, range: ParameterRange, exact: CriticalPoints): Candidate[] {
  const known = [...exact.candidates.map(({ place }) => place), ...exact.crossings].map(parameterAt);
  const continua = exact.candidates.filter(({ isContinuum }) => isContinuum).map(({ place }) => parameterAt(place));
  atlas.avoid(continua);
  atlas.sampleBetween([...spread(range, LISTS), ...known], 'exact');
  if (exact.reason) {
    for (const value of spread(range, SEARCHES)) atlas.search(value);
    atlas.roam();
  }
  const found: Candidate[] = [];
  for (let done = 0; done < atlas.curves.length;) {
    // The example of a continuum is an arbitrary point of it, and says nothing of where the branches meet it.
    if (exact.reason || continua.length > 0) found.push(...atlas.curves.slice(done).flatMap(candidatesOn));
    done = atlas.curves.length;
    const ends = atlas.curves
      .flatMap((curve) => [...endsOf(curve), ...curve.kinks])
      .map((place) => Number(parameterAt(place).toPrecision(7)));
    const cuts = [...known, ...found.map(({ place }) => parameterAt(place))];
    const isApart = (end: number): boolean =>
      cuts.every((cut) => Math.abs(cut - end) > 1e-6 * (Math.abs(end) + (range.low > 0 ? 0 : range.high - range.low)));
    atlas.sampleBetween([...cuts, ...ends.filter(isApart)], exact.reason ? 'search' : 'exact');
  }
  return found;
}

/** Closer together beside a Hopf point, where a cycle grows like a square root. */
function cycleValues({ low, high }: ParameterRange, logarithmic: boolean, events: readonly BifurcationEvent[]): number[] {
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
    ({ place }) => parameterAt(place) >= range.low - Math.min(slack, 1e-12 * Math.abs(from)) && parameterAt(place) <= to + slack,
  );
  const candidates = [...exact.candidates, ...searched].filter(
    ({ test, place }, i, all) =>
      !all.slice(0, i).some((other) => other.test === test && isSamePlace(other.place, place, range, flow)),
  );
  if (atlas.hasContinuum) warnings.push({ message: 'some equilibria are not isolated; they form no branch, and are left out' });
  if (atlas.isFull) warnings.push({ message: `only the first ${atlas.curves.length} branches were followed` });
  if (exact.reason && atlas.curves.some(hasBlindStretch))
    warnings.push({ message: 'along a stretch of a branch the equations have no derivative, so events there cannot be found' });

  onProgress?.('classifying the events');
  const { happenings, marked } = classify(candidates, atlas.curves, flow, range);
  const formulas = new ThresholdFormulas(variation, dynamics, budget);
  const [events, special]: [BifurcationEvent[], SpecialPoint[]] = [[], []];
  for (const { kind, place } of happenings) {
    const where = located(states, place);
    if (typeof kind === 'string') special.push({ ...where, name: kind, reason: SPECIAL_REASONS[kind] });
    else {
      const formula = formulas.of(kind, place);
      events.push({ ...kind, ...where, ...(formula && { formula }) });
    }
  }
  for (const value of formulas.withheld) {
    const threshold = `the threshold at ${span.name} = ${Number(value.toPrecision(6))}`;
    warnings.push({
      message: `the formula of ${threshold} is withheld: it disagreed with the numerical analysis at other values. This is a fault in hurwitz; please report it, with the model`,
    });
  }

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
    special,
    branches: atlas.curves
      .map((curve) => branchOf(curve, marked, range, span.logarithmic))
      .sort((a, b) => b.zero.length - a.zero.length),
    cycles: cycles ?? [],
    levels: dynamics.levels,
    warnings,
  };
}
