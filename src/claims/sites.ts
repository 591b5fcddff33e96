// Where a claim is checked: on a locus for all parameters, or at the points of a scenario. This is also where a claim
// fails for being `at` something that is no equilibrium.
import { type Coordinates, Locus, assumptionsOf, equilibriaWith, inDomain, zerosOf } from '../equilibria/locus.js';
import { unlessStuck } from '../expression/attempt.js';
import { ZERO, symbol } from '../expression/build.js';
import type { Expression } from '../expression/tree.js';
import { ranger, signOfRange } from '../numerics/interval.js';
import { type Atom, definednessOf, domainOf, mentionsAny, minus, replacer, symbolicPowers, vanishing } from '../prove/atoms.js';
import { isEmpty } from '../prove/decide.js';
import { ClosedPoint, type Point } from '../prove/point.js';
import { FEW, type SearchEffort, THOROUGH, WitnessSearch } from '../prove/search/witness-search.js';
import { NON_NEGATIVE } from '../prove/signs/signs.js';
import type { Claim, ClaimLocus } from './claim.js';
import { correctFigure, findDiscrepancy, partsOf, undisputed } from './compare.js';
import { coordinatesOf, correctCoordinates } from './explain/coordinates.js';
import { figureFor } from './explain/forms.js';
import { type Comparison, witnessAt } from './explain/witness.js';
import { type Selection, equilibriaAt } from './instance.js';
import { withExactAngles } from './pi.js';
import { type Judgement, areWrong, fails, gravest, holds, inWords, undecided, unproved } from './result.js';
import { decideClaim } from './verdict.js';

export interface Check {
  readonly general: (locus: ClaimLocus) => Promise<Judgement> | Judgement;
  readonly particular: (point: Point) => Judgement;
}

const NO_EQUILIBRIUM = 'the point is no equilibrium';

/** The values of the parameters, where the claim fixes them all. */
export function valuesOf(claim: Claim): ClosedPoint | undefined {
  const { setting, values, host, model, strangers } = claim;
  if ((!setting && model.parameters.length > 0) || strangers.size > 0) return undefined;
  return new ClosedPoint(values, host);
}

export function kindOf({ model }: Claim, at: Coordinates): string {
  const zeros = [...zerosOf(at).keys()];
  if (zeros.length === 0) return model.states.some((state) => model.real.has(state)) ? 'equilibrium' : 'interior equilibrium';
  return `equilibrium with ${zeros.join(' = ')} = 0${zeros.length < model.states.length ? ' and the rest positive' : ''}`;
}

const ratesOf = ({ model, context }: Claim): Comparison[] =>
  context.rates.map((claimed, i) => ({ part: `d${model.states[i]}/d${model.time}`, claimed, actual: ZERO }));

/** A full point wherever its formulas have a value, in the domain or not. */
const whereDefined = (claim: Claim, at: Coordinates): ClaimLocus =>
  new Locus(claim, { at, atoms: [...assumptionsOf(claim, 'parameters'), ...domainOf([...at.values()])] });

/** Undefined where every power whose base is 0 at the point is proved to have a value. */
async function checkPowers(point: ClaimLocus, given: readonly Atom[]): Promise<Judgement | undefined> {
  const atZero = symbolicPowers(point.subject.rates).filter(({ base }) => point.fraction(base)?.isZero);
  const parts = atZero.map((power) => ({ given, goal: { value: power.exponent, signs: NON_NEGATIVE }, power }));
  const decision = await decideClaim(point, { parts });
  if (decision.kind === 'proved') return undefined;
  if (decision.kind === 'unknown') return unproved('no proof was found that every power has a value there', decision.samples);
  const witness = witnessAt(point.subject, decision.point, { point: 'any', remark: [decision.part.power, ' has no value'] });
  return fails(`${NO_EQUILIBRIUM}: the equations have no value there`, { wrong: [], witnesses: [witness] });
}

/** Whether a point is an equilibrium for all parameters at which it lies in the domain; if it never does, for all others. */
export async function checkPoint(claim: Claim, at: Coordinates, supposed: readonly Atom[] = []): Promise<Judgement> {
  const anywhere = whereDefined(claim, at);
  const exactly = withExactAngles(anywhere.fixed);
  const rates = ratesOf(claim).map((rate) => ({ ...rate, claimed: exactly(rate.claimed) }));
  const defined = definednessOf([...at.values()]);
  const isMeaningless = [...at.values()].some((value) => !anywhere.fraction(value)) || isEmpty(anywhere, defined);
  if (isMeaningless && new WitnessSearch(anywhere, defined).samples().length === 0)
    return fails('the coordinates have no real value', { wrong: [] });
  const inside = [...assumptionsOf(claim, 'states'), ...inDomain(claim, at)];
  const isOutside = inside.length > 0 && isEmpty(anywhere, inside);
  if (isOutside) claim.remarks.push('The point never lies in the domain: for all parameters, some coordinate is not positive.');
  const given = [...defined, ...supposed, ...(isOutside ? [] : inside)];
  const powers = await checkPowers(anywhere, given);
  if (powers?.verdict === 'fails') return powers;
  const findings = await findDiscrepancy(anywhere, rates, given);
  if (!findings.discrepancy)
    return findings.open.length > 0 ? undisputed(anywhere, findings) : (powers ?? holds('every right-hand side vanishes there'));
  const { wrong, point } = findings.discrepancy;
  const hasNoValue = wrong.some(({ claimed }) => point.sign(claimed) === undefined);
  const flaw = hasNoValue ? 'the equations have no value' : `${inWords(partsOf(wrong))} ${wrong.length > 1 ? 'are' : 'is'} not 0`;
  const reason = `${NO_EQUILIBRIUM}: ${flaw} there`;
  const { part, claimed } = wrong.find((rate) => point.sign(rate.claimed) !== 0) ?? wrong[0];
  const figure = figureFor(point.amount(claimed));
  const remark = figure ? [`${part} is `, figure] : [`${part} has no value`];
  const residual = witnessAt(claim, point, { point: 'any', remark });
  const evidence = correctCoordinates(claim, at)?.evidence;
  return evidence ?
      fails(`${NO_EQUILIBRIUM}: ${areWrong(evidence.wrong)}`, evidence)
    : fails(reason, { wrong: [], witnesses: [residual] });
}

/** The coordinates that differ from those of the nearest equilibrium with the same zeros. */
export function missedEquilibrium(claim: Claim, at: Coordinates, kin: readonly Point[]): Judgement {
  const given = coordinatesOf(at);
  const scenario = claim.setting ? `the scenario ${claim.setting.scenario}` : 'the model';
  if (kin.length === 0) return fails(`${scenario} has no ${kindOf(claim, at)}`, { wrong: [] });
  const distance = (point: Point): number =>
    Math.hypot(...given.map(({ claimed, actual }) => point.number(minus(claimed, actual)) || 0));
  const nearest = kin.reduce((best, next) => (distance(next) < distance(best) ? next : best));
  const wrong = given.filter(({ claimed, actual }) => !claim.figures.agree(nearest, claimed, actual));
  const negative = claim.model.states.filter((state) => !claim.model.real.has(state) && nearest.sign(symbol(state)) === -1);
  if (negative.length > 0) {
    claim.remarks.push(
      `The solution shown lies outside the domain, since ${inWords(negative)} ${negative.length > 1 ? 'are' : 'is'} negative there.`,
    );
  }
  return fails(`${NO_EQUILIBRIUM}: ${areWrong(partsOf(wrong))}`, {
    wrong: partsOf(wrong),
    corrections: wrong.map((comparison) => ({
      ...correctFigure(claim, nearest, comparison),
      ...(negative.length > 0 && { isOutside: true }),
    })),
    witnesses: [witnessAt(claim, nearest, { shows: kin.length > 1 ? 'nearest' : undefined })],
  });
}

/** The point itself, if it is given in full and its coordinates, taken as exact, make every right-hand side vanish. */
export function exactEquilibrium(claim: Claim, values: ClosedPoint, at: Coordinates): Point | undefined {
  if (at.size < claim.model.states.length) return undefined;
  const withValues = replacer(values.values);
  const point = new ClosedPoint(
    new Map([...values.values, ...[...at].map(([state, value]) => [state, withValues(value)] as const)]),
    claim.context.options.host,
  );
  return claim.context.rates.map(withExactAngles(point.values)).every((rate) => point.meets(vanishing(rate))) ? point : undefined;
}

/** The right-hand sides that are 0 nowhere in the box that the printed coordinates stand for. */
function movingNear(claim: Claim, values: ClosedPoint, at: Coordinates): string[] {
  const range = ranger((node) => {
    if (node.kind !== 'symbol') return undefined;
    return at.has(node.name) ? claim.figures.reach(values, at.get(node.name) as Expression) : values.rangeOfName(node.name);
  });
  return partsOf(ratesOf(claim).filter(({ claimed }) => signOfRange(range(claimed)) !== 0));
}

/** A verdict of `holds` stands only if no zero was taken on trust. */
function unlessDoubted(claim: Claim, judgement: Judgement, point: Point): Judgement {
  const isDoubted = judgement.verdict === 'holds' && point.hasDoubts && claim.figures.isExact;
  return isDoubted ? unproved('the values agree only as far as they were computed', 1) : judgement;
}

/** The isolated equilibria that `at` selects where the conserved sums are as at the initial values, if there are any. */
function atInitialLevel(claim: Claim, values: ClosedPoint, at: Coordinates): Selection | undefined {
  const sums = (claim.setting?.initial.size && claim.conservedSet()?.sums) || [];
  const level = sums.length > 0 ? equilibriaAt(claim, values, at, 'model', sums) : undefined;
  return level && level.points.length > 0 && level.continua.length === 0 ? level : undefined;
}

async function atValues(claim: Claim, values: ClosedPoint, at: Coordinates, check: Check): Promise<Judgement> {
  const { model, figures } = claim;
  const isOutside = (point: Point): boolean =>
    inDomain(claim, at).some(({ value }) => !mentionsAny(value, model.states) && point.sign(value) === -1);
  if (isOutside(values)) claim.remarks.push('The point has a negative coordinate, so it lies outside the domain.');
  const exact = exactEquilibrium(claim, values, at);
  const secondOpinion = async (first: Judgement): Promise<Judgement> => {
    const second =
      first.verdict !== 'holds' && first.verdict !== 'fails' && figures.isExact ? await inGeneral(claim, at, check) : first;
    return second.verdict === 'holds' || second.verdict === 'fails' ? second : first;
  };
  if (exact) return secondOpinion(unlessDoubted(claim, check.particular(exact), exact));
  const selection = equilibriaAt(claim, values, at, isOutside(values) ? 'real' : 'model');
  if (selection.continua.length > 0 && figures.isExact) {
    const verdict = await inGeneral(claim, at, check);
    const level = verdict.verdict === 'fails' ? atInitialLevel(claim, values, at) : undefined;
    if (level?.points.every((point) => check.particular(point).verdict === 'holds')) {
      claim.remarks.push(
        '`at` selects equilibria at every level of the conserved sums. The claim is true at that of the initial values; give coordinates to select it.',
      );
    }
    return verdict;
  }
  // Printed figures can only be meant for one level of a conserved sum.
  const level = selection.continua.length > 0 ? atInitialLevel(claim, values, at) : undefined;
  if (level) claim.remarks.push('The conserved sums were taken at the level of the initial values.');
  const { points, kin, continua, doubt } = level ?? selection;
  const examples = coordinatesOf(at).length === 0 ? continua : [];
  if (points.length + examples.length === 0) {
    if (continua.length > 0) return undecided('these equilibria are not isolated, so rounded coordinates do not select one');
    const isExactPoint = at.size === model.states.length && coordinatesOf(at).every(({ claimed }) => !figures.isPrinted(claimed));
    const reason = kin.length > 0 || isExactPoint ? undefined : doubt();
    const moving = reason ? movingNear(claim, values, at) : [];
    if (moving.length > 0)
      return fails(`${NO_EQUILIBRIUM}: ${inWords(moving)} cannot be 0 within the printed digits`, { wrong: [] });
    if (reason) return undecided(`a search found no ${kindOf(claim, at)}, but there is no proof of that: ${reason}`);
    const missed = missedEquilibrium(claim, at, kin);
    // A minus sign that was dropped makes a solution outside the domain look like an equilibrium in it.
    const outside =
      kin.length > 0 || coordinatesOf(at).length === 0 ? [] : unlessStuck(() => equilibriaAt(claim, values, at, 'real').kin);
    return outside?.length ? { ...missedEquilibrium(claim, at, outside), reason: missed.reason } : missed;
  }
  const verdicts = [...points, ...examples].map((point) => unlessDoubted(claim, check.particular(point), point));
  const verdict = gravest(verdicts);
  if (verdict.verdict === 'fails' && verdicts.some((other) => other.verdict === 'holds')) {
    claim.remarks.push(
      `\`at\` selects ${verdicts.length} equilibria, and the claim is true of some. Give coordinates to select one.`,
    );
  }
  if (verdict.verdict !== 'holds') return secondOpinion(verdict);
  if (examples.length > 0) return unproved('the equilibria are not isolated', verdicts.length);
  // Printed figures can only be meant for an equilibrium that was found.
  const reason = figures.isExact && at.size < model.states.length ? doubt() : undefined;
  return reason ? secondOpinion(unproved(`there may be further such equilibria: ${reason}`, verdicts.length)) : verdict;
}

/** Where `at` gives some coordinates by formulas and leaves others out: a failure, if those formulas fit no sample. */
export function checkSelection(claim: Claim, at: Coordinates): Judgement | undefined {
  if (coordinatesOf(at).length === 0) return undefined;
  const mismatch = correctCoordinates(claim, at);
  return mismatch?.isAlways ?
      fails(`\`at\` fits no equilibrium: ${areWrong(mismatch.evidence.wrong)}`, mismatch.evidence)
    : undefined;
}

async function inGeneral(claim: Claim, at: Coordinates, check: Check): Promise<Judgement> {
  const locus = equilibriaWith(claim, at);
  const isSampled = (effort: SearchEffort): boolean => new WitnessSearch(locus, [], { effort }).samples().length > 0;
  const isEmptyLocus = (): boolean => !isSampled(FEW) && isEmpty(locus, definednessOf(claim.context.rates));
  const onLocus = async (): Promise<Judgement> => {
    const judgement = await check.general(locus);
    if (judgement.verdict === 'holds' && !isSampled(FEW) && !isSampled(THOROUGH))
      claim.remarks.push('No values were found at which there is such an equilibrium, so the claim may say nothing.');
    return judgement;
  };
  if (locus.unknowns.length > 0) {
    const mismatch = checkSelection(claim, at);
    if (mismatch) return mismatch;
    return isEmptyLocus() ? fails(`no admissible parameter values give an ${kindOf(claim, at)}`) : onLocus();
  }
  const point = await checkPoint(claim, at);
  if (point.verdict === 'fails') return point;
  return gravest([await (isEmptyLocus() ? check.general(whereDefined(claim, at)) : onLocus()), point]);
}

/** Checks a statement about every equilibrium that `at` selects. */
export async function atEquilibria(claim: Claim, at: Coordinates, check: Check): Promise<Judgement> {
  const values = valuesOf(claim);
  if (values) return atValues(claim, values, at, claim.restricted(check));
  if (claim.figures.isExact) return inGeneral(claim, at, check);
  return undecided(`the scenario gives no value to ${inWords([...claim.strangers])}`);
}
