// A list of inequalities as statements to prove, and as words in a witness.
import { sizeOf } from '../../expression/tree.js';
import type { Atom } from '../../prove/atoms.js';
import { type Decision, edgesOf, isEmpty } from '../../prove/decide.js';
import type { Point } from '../../prove/point.js';
import { FEW, THOROUGH, WitnessSearch } from '../../prove/search/witness-search.js';
import { NOUGHT } from '../../prove/signs/signs.js';
import { type ClaimLocus, type Requirement, premisesOf } from '../claim.js';
import { type Judgement, type Phrase, type Witness, fails } from '../result.js';

const LARGEST_QUOTED = 50;

export const NEVER_MET = 'the conditions can never be met';
export const NOT_MET_HERE = "The scenario's values do not meet the conditions, so the claim says nothing.";

/** That `given` implies each condition. */
export const consequences = (
  given: readonly Atom[],
  conditions: readonly Requirement[],
): { given: Atom[]; goal: Atom; more: Atom[] }[] =>
  conditions.flatMap((condition) => {
    const goals = premisesOf([condition]);
    return goals.map((goal, i) => ({ given: [...given, ...goals.slice(0, i)], more: goals.slice(0, i), goal }));
  });

/** Names the first condition that is broken at the point. */
export function brokenAt(point: Point, conditions: readonly Requirement[]): Phrase {
  const index = conditions.findIndex((condition) => !point.meets(condition));
  const { written, value } = conditions[index];
  const name = sizeOf(written.left) + sizeOf(written.right) <= LARGEST_QUOTED ? [written] : [`condition ${index + 1}`];
  const sign = point.sign(value);
  return [
    ...name,
    sign === undefined ? ' has no real value'
    : sign === 0 ? ' is false, its two sides being equal'
    : ' is false',
  ];
}

export const conditionsHold = (conditions: readonly Requirement[]): string =>
  conditions.length > 1 ? 'the conditions hold'
  : conditions.length === 1 ? 'the condition holds'
  : 'no condition is given';

export const refutedAt = <Part>(outcome: Decision<Part> | undefined): Point | undefined =>
  outcome?.kind === 'refuted' ? outcome.point : undefined;

/** The failure that these witnesses show, each being "not sufficient" or "not necessary". */
export function misjudged(witnesses: readonly Witness[]): Judgement {
  const reason = witnesses.length > 1 ? 'neither sufficient nor necessary' : (witnesses[0].shows as string);
  return fails(reason, { witnesses });
}

/** Points out conditions that no point of the locus meets, and tells whether that is proved. */
export function noteIfUnmeetable(locus: ClaimLocus, premises: readonly Atom[], consequence: string): boolean {
  if (premises.length === 0 || new WitnessSearch(locus, premises, { effort: FEW }).samples().length > 0) return false;
  const isUnmeetable = isEmpty(locus, premises);
  const isMet = (atoms: readonly Atom[]): boolean => new WitnessSearch(locus, atoms, { effort: THOROUGH }).samples().length > 0;
  if (!isUnmeetable && [premises, ...edgesOf(premises, locus)].some(isMet)) return false;
  const where = locus.at.size > 0 || locus.atoms.some(({ signs }) => signs === NOUGHT) ? ' where the equilibrium exists' : '';
  locus.subject.remarks.push(
    isUnmeetable ?
      `The conditions can never be met${where}, ${consequence}.`
    : `No values were found that meet the conditions${where}.`,
  );
  return isUnmeetable;
}
