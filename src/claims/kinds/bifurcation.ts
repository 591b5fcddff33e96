// The kind bifurcation. Without a scenario, samples of the parameters are judged as scenarios, and then a proof is tried.
import { Locus, assumptionsOf, equilibriaWith } from '../../equilibria/locus.js';
import { unlessStuck } from '../../expression/attempt.js';
import { number, symbol } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import type { SpecNode } from '../../model/model.js';
import { parseExpression } from '../../model/parse.js';
import { findName } from '../../model/setting.js';
import { asText, fieldsOf } from '../../model/spec-node.js';
import { definednessOf, mentionsAny, positive, replacer } from '../../prove/atoms.js';
import { isEmpty } from '../../prove/decide.js';
import { ClosedPoint, type Point } from '../../prove/point.js';
import { WitnessSearch } from '../../prove/search/witness-search.js';
import { InputError } from '../../support/errors.js';
import { suggestName } from '../../support/nearest.js';
import type { Claim, ClaimLocus } from '../claim.js';
import { type Judgement, fails, holds, inWords, undecided, unproved, vacuous } from '../result.js';
import { kindOf } from '../sites.js';
import { BIFURCATION_TYPES, type ClaimedBifurcation, EventCheck, isBranching } from './bifurcation-event.js';
import { decideBifurcation } from './bifurcation-proof.js';

const SYNONYMS: Readonly<Record<string, string>> = { 'saddle node': 'fold' };
const FIELDS = ['type', 'parameter', 'value'] as const;

function readBifurcation(claim: Claim, body: SpecNode): ClaimedBifurcation {
  const { type, parameter, value } = fieldsOf(body, FIELDS, '`bifurcation`');
  if (!type || !parameter || !value) {
    const cure = 'Write, for example, bifurcation: {type: hopf, parameter: K, value: 3.5}.';
    throw new InputError('`bifurcation` needs a type, a parameter and a value', { place: body.place, cure });
  }
  const words = asText(type, '`type`')
    .text.trim()
    .toLowerCase()
    .replaceAll(/[\s_\p{Pd}]+/gu, ' ');
  const known = BIFURCATION_TYPES.find((each) => each === words || each === SYNONYMS[words]);
  if (!known) {
    const cure = suggestName(words, BIFURCATION_TYPES, 'types');
    throw new InputError(`"${words}" is not a type of bifurcation`, { place: type.place, cure });
  }
  const { parameters, time } = claim.model;
  const typed = asText(parameter, '`parameter`').text;
  const name = findName(typed, parameters);
  if (name === undefined)
    throw new InputError(`${typed} is not a parameter`, {
      place: parameter.place,
      cure: suggestName(typed, parameters, 'parameters'),
    });
  const formula = claim.resolve(parseExpression(value, claim.reading));
  if (mentionsAny(formula, [time])) throw new InputError('the value depends on the time', { place: value.place });
  return { type: known, parameter: name, value: formula };
}

function inScenario(claim: Claim, claimed: ClaimedBifurcation, scenario: string): Judgement {
  const { parameter, value } = claimed;
  const values = new ClosedPoint(claim.values, claim.host);
  const sign = values.sign(value);
  if (sign === undefined) return fails('the formula has no value here', { wrong: ['value'] });
  if (sign <= 0 && !claim.model.real.has(parameter)) return undecided(`${parameter} is not positive there`);
  const critical = new ClosedPoint(new Map([...claim.values, [parameter, replacer(claim.values)(value)]]), claim.host);
  if (!assumptionsOf(claim, 'parameters').every((atom) => critical.meets(atom)))
    return vacuous('these values do not meet `given`');
  return new EventCheck(claim, claimed, values, { scenario }, false).judge();
}

/** Undefined where the sample could not be judged. */
function atSample(claim: Claim, claimed: ClaimedBifurcation, point: Point): Judgement | undefined {
  const values = new Map(
    claim.model.parameters.map((name) => {
      const { exact, number: rounded } = point.amount(symbol(name));
      return [name, exact ?? number(rounded)] as const;
    }),
  );
  const set = Object.fromEntries([...values].map(([name, value]) => [name, toPlain(value)]));
  try {
    return unlessStuck(() => new EventCheck(claim, claimed, new ClosedPoint(values, claim.host), { set }, true).judge());
  } catch (error) {
    if (error instanceof InputError) return undecided(error.message);
    throw error;
  }
}

/** The equilibria that `at` selects, with the parameter at its critical value; without `at`, only the parameters. */
function onThreshold(claim: Claim, { parameter, value }: ClaimedBifurcation): ClaimLocus {
  const { at, model } = claim;
  const values = new Map([...claim.values, [parameter, replacer(claim.values)(value)]]);
  const admissible = [...definednessOf([value]), ...(model.real.has(parameter) ? [] : [positive(value)])];
  const atoms = at ? equilibriaWith(claim, at).atoms : assumptionsOf(claim, 'parameters');
  return new Locus(claim, { at, values, atoms: [...admissible, ...atoms] });
}

async function inGeneral(claim: Claim, claimed: ClaimedBifurcation): Promise<Judgement> {
  const { at, model } = claim;
  if (mentionsAny(claimed.value, [claimed.parameter]))
    return undecided(`the value depends on ${claimed.parameter} itself; solve for it, or name a scenario`);
  if (claim.conservedSet()?.sums.length !== 0 && model.states.length > 1)
    return undecided('it may depend on the level of a conserved sum, which only a scenario fixes');
  const locus = onThreshold(claim, claimed);
  const samples = new WitnessSearch(locus, []).samples();
  if (samples.length === 0 && isEmpty(locus)) {
    const reason = at ? `at this value there is never an ${kindOf(claim, at)}` : 'this value is never admissible';
    if (!at && model.assume.length > 0) return undecided(`${reason} under \`assume\``);
    const mayBorder = at && isBranching(claimed.type);
    return mayBorder ?
        undecided(`${reason}; if its branch meets the boundary there, select that point`)
      : fails(reason, { wrong: ['value'] });
  }
  const verdicts: Judgement[] = [];
  let isTried = false;
  for (const sample of samples) {
    const verdict = atSample(claim, claimed, sample);
    if (verdict?.verdict === 'fails') return verdict;
    if (verdict) verdicts.push(verdict);
    if (verdict?.verdict !== 'holds' || isTried || !at) continue;
    isTried = true;
    const refutes = (point: Point): boolean => atSample(claim, claimed, point)?.verdict === 'fails';
    const decision = await decideBifurcation(locus, claimed, refutes);
    if (decision?.kind === 'proved') return holds('proved for all parameters in general position');
    const failure = decision?.kind === 'refuted' ? atSample(claim, claimed, decision.point) : undefined;
    if (failure?.verdict === 'fails') return failure;
  }
  const confirmed = verdicts.filter(({ verdict }) => verdict === 'holds').length;
  return confirmed === 0 && verdicts.length > 0 ? verdicts[0] : unproved('no proof was found for all parameters', confirmed);
}

export function checkBifurcation(claim: Claim, body: SpecNode): Promise<Judgement> | Judgement {
  const claimed = readBifurcation(claim, body);
  if (claim.strangers.size > 0) return undecided(`the model does not depend on ${inWords([...claim.strangers])}`);
  if (mentionsAny(claimed.value, claim.model.states)) return undecided('the value must be a formula in the parameters alone');
  return claim.setting ? inScenario(claim, claimed, claim.setting.scenario) : inGeneral(claim, claimed);
}
