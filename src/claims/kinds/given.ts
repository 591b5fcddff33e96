// The modifier `given`. Its inequalities join the claim's assumptions; what is left to do is to tell when they leave no case.
import { Locus, equilibriaWith } from '../../equilibria/locus.js';
import { symbolsOf } from '../../expression/tree.js';
import { resolveSetting } from '../../model/setting.js';
import { type Atom, mentionsAny } from '../../prove/atoms.js';
import { isEmpty } from '../../prove/decide.js';
import { ClosedPoint } from '../../prove/point.js';
import { FEW, THOROUGH, WitnessSearch } from '../../prove/search/witness-search.js';
import { NON_NEGATIVE } from '../../prove/signs/signs.js';
import { InputError } from '../../support/errors.js';
import type { Claim } from '../claim.js';
import { type ClaimKind, type Judgement, type Witness, undecided, vacuous } from '../result.js';
import { valuesOf } from '../sites.js';

/** These say whether there is an equilibrium, so they say something where there is none. */
const OF_EXISTENCE: readonly ClaimKind[] = ['exists-if', 'exists-iff', 'count'];

const isSampled = (locus: Locus, effort = FEW): boolean => new WitnessSearch(locus, [], { effort }).samples().length > 0;

const isVoid = (locus: Locus): boolean => !isSampled(locus) && isEmpty(locus);

const domainWith = (claim: Claim, atoms: readonly Atom[]): Locus => new Locus(claim, { atoms, stateSigns: NON_NEGATIVE });

const withoutGiven = ({ assumptions, given }: Claim): Atom[] => assumptions.filter((atom) => !given.includes(atom));

/** Whether it is proved that the model's assumptions leave no point at all. */
export const areAssumptionsUnmeetable = (claim: Claim): boolean =>
  !claim.setting && claim.model.assume.length > 0 && isVoid(domainWith(claim, withoutGiven(claim)));

/** Whether `given` is what leaves no equilibrium of the kind that `at` selects. */
function excludesEquilibria(claim: Claim): boolean {
  const { at, model, rates, values, budget, host } = claim;
  if (!at || at.size === model.states.length || !isVoid(equilibriaWith(claim, at))) return false;
  return !isVoid(equilibriaWith({ model, rates, values, budget, host, assumptions: withoutGiven(claim) }, at));
}

function valuesFor(claim: Claim, kind: ClaimKind): ClosedPoint | undefined {
  if (kind !== 'trajectory' || claim.setting) return valuesOf(claim);
  return new ClosedPoint(claim.context.valuesOf(resolveSetting(claim.model)), claim.host);
}

/** A rescaling replaces parameters, so its witness meets `given` only if it shows values that do. */
function isCovered(claim: Claim, { parameters }: Witness): boolean {
  const values = new Map([...parameters].flatMap(([name, { exact }]) => (exact ? [[name, exact] as const] : [])));
  const names = symbolsOf(claim.given.map(({ value }) => value));
  return [...names].every((name) => values.has(name)) && claim.covers(new ClosedPoint(values, claim.host));
}

/** Runs a claim's check, and says so where `given` leaves nothing to check. */
export async function whereGiven(claim: Claim, kind: ClaimKind, check: () => Promise<Judgement> | Judgement): Promise<Judgement> {
  const { given, model, coverage } = claim;
  if (given.length === 0) return check();
  const onParameters = given.filter(({ value }) => !mentionsAny(value, [...model.states, model.time]));
  if (onParameters.length < given.length && (kind === 'trajectory' || kind === 'rescaling')) {
    const place = claim.modifiers.given?.place;
    throw new InputError(`for a ${kind}, \`given\` may mention only parameters`, { place, cure: 'Remove the others.' });
  }
  const values = claim.strangers.size > 0 ? undefined : valuesFor(claim, kind);
  // A bifurcation happens at a value of its own, which its check holds against `given`.
  if (values && kind !== 'bifurcation' && !onParameters.every((atom) => values.meets(atom)))
    return vacuous('these values do not meet `given`');
  if (!values && kind === 'trajectory') return undecided('a name under `given` has no value');
  const domain = domainWith(claim, claim.assumptions);
  if (!values && isVoid(domain)) return vacuous('`given` can never be met');
  if (!values && !OF_EXISTENCE.includes(kind) && excludesEquilibria(claim))
    return vacuous('there is no such equilibrium where `given` is met');
  const judgement = await check();
  if (kind === 'rescaling' && !values && judgement.witnesses?.some((witness) => !isCovered(claim, witness)))
    return undecided('it is not true for all parameters, but no counterexample was found that meets `given`');
  if (judgement.verdict === 'fails' && (!judgement.witnesses || onParameters.length < given.length))
    claim.remarks.push('Only the values and equilibria that meet `given` were taken into account.');
  if (judgement.verdict !== 'holds') return judgement;
  if (coverage.length > 0 && !coverage.includes(true)) return vacuous('no such equilibrium meets `given`');
  if (!isSampled(domain) && !isSampled(domain, THOROUGH))
    claim.remarks.push('No values were found that meet `given`, so the claim may say nothing.');
  return judgement;
}
