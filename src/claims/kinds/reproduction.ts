// The kinds r0 and sensitivity.
import { Locus } from '../../equilibria/locus.js';
import { ONE, symbol } from '../../expression/build.js';
import { derivative } from '../../expression/derivative.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import type { SpecNode } from '../../model/model.js';
import { parseExpression } from '../../model/parse.js';
import { namedEntries } from '../../model/spec-node.js';
import { definednessOf, mentionsAny, minus, over, positive, times, vanishing } from '../../prove/atoms.js';
import { implies } from '../../prove/decide.js';
import { ClosedPoint, type Point } from '../../prove/point.js';
import { WitnessSearch } from '../../prove/search/witness-search.js';
import { NEGATIVE, NON_NEGATIVE, POSITIVE } from '../../prove/signs/signs.js';
import { InputError } from '../../support/errors.js';
import { suggestName } from '../../support/nearest.js';
import type { Claim, ClaimLocus } from '../claim.js';
import { compareAt, correctionOf, disputed, findDiscrepancy, undisputed } from '../compare.js';
import { simplest } from '../explain/forms.js';
import { type Comparison, witnessAt } from '../explain/witness.js';
import { type Judgement, fails, holds, inWords, undecided } from '../result.js';
import { valuesOf } from '../sites.js';
import { decideClaim, unrefuted } from '../verdict.js';

const R0 = 'R0';
const NOT_DERIVED = undecided('no formula for the reproduction number could be derived from the model');
const OTHER_SIDE = 'it is not on the same side of 1 as the reproduction number';

const derivedFor = (claim: Claim): Expression | undefined => claim.context.reproductionNumber(claim.budget);

/** What figures and indices are about: the spec's own R0, or else the derived one. */
const referenceFor = (claim: Claim): Expression | undefined =>
  claim.knows(R0) || derivedFor(claim) ? claim.resolve(symbol(R0)) : undefined;

/** Where the reproduction number has a meaning. */
const wherePositive = (claim: Claim, number: Expression): ClaimLocus =>
  new Locus(claim, { atoms: [...claim.assumptions, ...definednessOf([number]), positive(number)] });

/** The scenario's values. In a closed population R0 depends on the conserved sums, which the initial values fix. */
function valuesFor(claim: Claim, formulas: readonly Expression[]): ClosedPoint | undefined {
  const { setting, model, context, host } = claim;
  const values = valuesOf(claim);
  const states = model.states.filter((state) => symbolsOf(formulas).has(state));
  if (!values || states.length === 0) return values;
  if (!setting || !states.every((state) => setting.initial.has(state))) return undefined;
  claim.remarks.push('The conserved sums were taken at the level of the initial values.');
  return new ClosedPoint(new Map([...values.values, ...context.valuesOf({ ...setting, parameters: setting.initial })]), host);
}

/** An author may have the level of a conserved sum in mind, which no equation tells. */
function unlessLevelMatters({ model }: Claim, formulas: readonly Expression[], failure: Judgement): Judgement {
  const states = model.states.filter((state) => symbolsOf(formulas).has(state));
  if (states.length === 0) return failure;
  return {
    ...undecided(`it depends on the level of ${inWords(states)}, and is not true at every level`),
    corrections: failure.corrections,
  };
}

const sidesAt = (claim: Claim, point: Point, comparison: Comparison) =>
  witnessAt(claim, point, { point: 'none', compared: [comparison] });

function sameSideAt(claim: Claim, values: ClosedPoint, comparison: Comparison): Judgement {
  const { claimed, actual } = comparison;
  if (claim.figures.agree(values, claimed, actual)) return holds('it equals the reproduction number at these values');
  const [own, derived] = [claimed, actual].map((value) => values.sign(minus(value, ONE)));
  if (derived === undefined) return undecided('the reproduction number has no value here');
  if (own !== derived) return fails(OTHER_SIDE, { witnesses: [sidesAt(claim, values, comparison)] });
  return holds('it differs from the derived number, but is on the same side of 1 at these values');
}

/** How the claimed formula is proved to be related to the derived one, if it is a power of it. */
function powerRelation(locus: ClaimLocus, samples: readonly Point[], { claimed, actual }: Comparison): string | undefined {
  const relations = [
    ['the spectral radius of the next-generation matrix', minus(claimed, actual)],
    ['the square of the derived number, so it has the same threshold', minus(claimed, times(actual, actual))],
    ['the square root of the derived number, so it has the same threshold', minus(times(claimed, claimed), actual)],
  ] as const;
  const isIdentity = (gap: Expression): boolean =>
    samples.every((point) => point.sign(gap) === 0) && implies(locus, [], vanishing(gap));
  const k = relations.findIndex(([, gap]) => isIdentity(gap));
  return k === 0 || k === 1 || (k === 2 && implies(locus, [], { value: claimed, signs: NON_NEGATIVE })) ?
      relations[k][0]
    : undefined;
}

async function sameSideAlways(claim: Claim, comparison: Comparison): Promise<Judgement> {
  const { claimed, actual } = comparison;
  const [locus, others] = [wherePositive(claim, actual), [claimed, actual]];
  const samples = new WitnessSearch(locus, [], { others }).samples();
  const relation = powerRelation(locus, samples, comparison);
  if (relation) return holds(`it is ${relation}`);
  const parts = [POSITIVE, NEGATIVE].map((signs) => ({
    given: [{ value: minus(actual, ONE), signs }],
    goal: { value: minus(claimed, ONE), signs },
  }));
  const outcome = await decideClaim(locus, { parts, others });
  if (outcome.kind !== 'refuted')
    return unrefuted(
      locus,
      [['that it is on the same side of 1', outcome]],
      'it is another formula than the derived one, but always on the same side of 1',
    );
  const evidence = {
    corrections: [{ ...correctionOf(locus, comparison, samples), difference: undefined }],
    witnesses: [sidesAt(claim, outcome.point, comparison)],
  };
  return unlessLevelMatters(claim, others, fails(OTHER_SIDE, evidence));
}

export function checkReproduction(claim: Claim, body: SpecNode): Promise<Judgement> | Judgement {
  const written = parseExpression(body, claim.reading);
  const claimed = claim.resolve(written);
  const isFigure = symbolsOf(written).size === 0 && valuesOf(claim) !== undefined;
  const actual = isFigure ? referenceFor(claim) : derivedFor(claim);
  if (!actual) return NOT_DERIVED;
  const comparison = { part: R0, claimed, actual };
  const values = valuesFor(claim, [claimed, actual]);
  if (values) return isFigure ? compareAt(claim, values, [comparison]) : sameSideAt(claim, values, comparison);
  return sameSideAlways(claim, comparison);
}

export async function checkSensitivity(claim: Claim, body: SpecNode): Promise<Judgement> {
  const { parameters } = claim.model;
  const entries = [...namedEntries(body, '`sensitivity`', parameters)];
  if (entries.length === 0)
    throw new InputError('`sensitivity` gives no index', { place: body.place, cure: 'Write pairs of `parameter: index`.' });
  const number = referenceFor(claim);
  const indices = entries.map(([part, { place, value }]) => {
    if (!parameters.includes(part) && !(number && mentionsAny(number, [part])))
      throw new InputError(`${part} is not a parameter`, { place, cure: suggestName(part, parameters, 'parameters') });
    return { part, claimed: claim.resolve(parseExpression(value, claim.reading)) };
  });
  if (!number) return NOT_DERIVED;
  const comparisons = indices.map((index) => ({
    ...index,
    actual: over(times(symbol(index.part), derivative(number, index.part)), number),
  }));
  const formulas = [number, ...indices.map(({ claimed }) => claimed)];
  const values = valuesFor(claim, formulas);
  if (values) return values.sign(number) ? compareAt(claim, values, comparisons) : undecided('R0 is 0 here, or has no value');
  if (!claim.figures.isExact) return undecided('the scenario does not give a value to every name in it');
  const locus = wherePositive(claim, number);
  const findings = await findDiscrepancy(locus, comparisons);
  if (!findings.discrepancy) return undisputed(locus, findings);
  const gaps = findings.discrepancy.wrong.map(({ claimed, actual }) => minus(claimed, actual));
  const reduced = gaps.map((gap) => simplest(locus, gap) ?? gap);
  return unlessLevelMatters(claim, reduced, disputed(locus, findings.discrepancy, { point: 'none' }));
}
