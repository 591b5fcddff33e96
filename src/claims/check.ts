import { DivisionByZero } from '../algebra/rational.js';
import type { Model, SpecNode } from '../model/model.js';
import { mayPiBeParameter } from '../model/setting.js';
import { asText, fieldsOf } from '../model/spec-node.js';
import { InputError, LimitError } from '../support/errors.js';
import { Claim, MODIFIERS, type Modifiers } from './claim.js';
import { ClaimContext, type ClaimOptions } from './context.js';
import { checkBifurcation } from './kinds/bifurcation.js';
import { checkCharpoly } from './kinds/charpoly.js';
import { checkCount } from './kinds/count.js';
import { checkEigenvalues } from './kinds/eigenvalues.js';
import { checkEquilibrium } from './kinds/equilibrium.js';
import { checkExistence } from './kinds/existence.js';
import { areAssumptionsUnmeetable, whereGiven } from './kinds/given.js';
import { checkJacobian } from './kinds/jacobian.js';
import { checkPolynomial } from './kinds/polynomial.js';
import { checkReproduction, checkSensitivity } from './kinds/reproduction.js';
import { checkRescaling } from './kinds/rescaling.js';
import { checkStability } from './kinds/stability.js';
import { checkTrajectory } from './kinds/trajectory.js';
import { checkInstability, checkType } from './kinds/type.js';
import { withPiByName } from './pi.js';
import { type CheckedClaim, type ClaimKind, type Judgement, KINDS, PLEASE_REPORT, inWords, undecided } from './result.js';

const CHECKS: Readonly<Record<ClaimKind, (claim: Claim, body: SpecNode) => Promise<Judgement> | Judgement>> = {
  jacobian: checkJacobian,
  equilibrium: checkEquilibrium,
  polynomial: checkPolynomial,
  charpoly: checkCharpoly,
  eigenvalues: checkEigenvalues,
  type: checkType,
  'stable-if': checkStability('stable-if'),
  'stable-iff': checkStability('stable-iff'),
  'unstable-if': checkInstability,
  'exists-if': checkExistence('exists-if'),
  'exists-iff': checkExistence('exists-iff'),
  count: checkCount,
  bifurcation: checkBifurcation,
  r0: checkReproduction,
  sensitivity: checkSensitivity,
  trajectory: checkTrajectory,
  rescaling: checkRescaling,
};

/** A label is wanted even for a claim that cannot be read. */
function labelOf(node: SpecNode, key: string): string | undefined {
  const value = node.kind === 'map' ? node.entries.find((entry) => entry.key.trim().toLowerCase() === key)?.value : undefined;
  return (value?.kind === 'text' && value.text.trim()) || undefined;
}

export const idOf = (node: SpecNode): string => labelOf(node, 'id') ?? `line-${node.place.line}`;

function refuseIdleModifiers(kind: ClaimKind, { at, scenario, tolerance, variable }: Modifiers, model: Model): void {
  const refuse = (node: SpecNode, message: string, cure = 'Remove it.'): never => {
    throw new InputError(message, { place: node.place, cure });
  };
  if (at && (kind === 'trajectory' || kind === 'rescaling' || kind === 'sensitivity'))
    refuse(at, `\`at\` has no meaning for a ${kind}`);
  if (at && kind === 'r0') refuse(at, '`at` has no meaning for `r0`');
  if (variable && kind !== 'charpoly') refuse(variable, '`variable` belongs to `charpoly` only');
  if (tolerance && kind === 'rescaling') refuse(tolerance, 'a rescaling is exact, so it takes no `tolerance`');
  if (tolerance && !scenario && kind !== 'trajectory' && model.parameters.length > 0) {
    refuse(tolerance, '`tolerance` needs a `scenario`, since a claim about all parameters is exact', 'Add scenario: default.');
  }
}

type Outcome = Judgement & Pick<CheckedClaim, 'remarks'>;

/** What has to be said of a verdict, whatever its kind. */
function qualified(claim: Claim, judgement: Judgement): Judgement {
  if (claim.lacksR0 && judgement.verdict !== 'holds')
    return undecided('it needs a formula for R0, which you can give under `where`');
  if (areAssumptionsUnmeetable(claim)) return undecided("the model's assumptions can never be met, so the claim says nothing");
  return claim.hasPi ? withPiByName(judgement) : judgement;
}

/** Many papers call a rate pi. A claim that is true for every pi needs no choice, and one fails only if it does for the number too. */
async function inBothReadings(judge: (isPiFree: boolean) => Promise<Outcome>): Promise<Outcome> {
  const asParameter = await judge(true);
  if (asParameter.verdict === 'holds') return asParameter;
  const asNumber = await judge(false);
  const isRefuted = asParameter.verdict === 'fails';
  if (isRefuted && asNumber.verdict === 'fails') return asParameter;
  const reading = `The name pi was taken as the number${isRefuted ? ', and for other values the claim fails' : ''}.`;
  return {
    ...asNumber,
    remarks: [...asNumber.remarks, `${reading} If it is a parameter, give it a value under \`parameters\`.`],
  };
}

async function checkClaim(context: ClaimContext, node: SpecNode): Promise<CheckedClaim> {
  const about = { id: idOf(node), note: labelOf(node, 'note'), place: node.place };
  let kind: ClaimKind | undefined;
  const readings: Claim[] = [];
  try {
    const fields = fieldsOf(node, ['id', 'note', ...KINDS, ...MODIFIERS], 'a claim');
    if (fields.id) asText(fields.id, '`id`');
    const kinds = KINDS.filter((key) => fields[key]);
    if (kinds.length === 0) throw new InputError('the claim says nothing', { cure: `Give it one of: ${KINDS.join(', ')}.` });
    if (kinds.length > 1)
      throw new InputError(`the claim has both ${inWords(kinds)}`, { cure: 'Make a claim of each, beginning with "- id:".' });
    [kind] = kinds;
    refuseIdleModifiers(kind, fields, context.model);
    const judge = async (isPiFree: boolean): Promise<Outcome> => {
      const claim = new Claim(context, fields, { usesVariable: kind === 'charpoly', isPiFree });
      readings.push(claim);
      const judgement = qualified(
        claim,
        await whereGiven(claim, kinds[0], () => CHECKS[kinds[0]](claim, fields[kinds[0]] as SpecNode)),
      );
      return { ...judgement, remarks: claim.allRemarks(judgement.verdict === 'fails') };
    };
    const isPiAmbiguous = !fields.scenario && kind !== 'trajectory' && context.hasDefaultPi() && mayPiBeParameter(context.model);
    return { ...about, kind, ...(await (isPiAmbiguous ? inBothReadings(judge) : judge(false))) };
  } catch (error) {
    const remarks = readings.at(-1)?.allRemarks(false) ?? [];
    if (error instanceof DivisionByZero) return { ...about, kind, ...undecided('a formula divides by zero'), remarks };
    if (error instanceof LimitError)
      return { ...about, kind, ...undecided(error.message), remarks: [...remarks, ...(error.cure ? [error.cure] : [])] };
    if (!(error instanceof InputError)) {
      // Not even a fault of ours may hide the verdicts on the other claims.
      const fault = `of a fault in hurwitz (${error instanceof Error ? error.message : String(error)})`;
      return {
        ...about,
        kind,
        ...undecided(`it was not checked because ${fault}`),
        remarks: [PLEASE_REPORT],
      };
    }
    const { message, place = node.place, cure } = error;
    return { ...about, kind, ...undecided(`it cannot be read: ${message}`), remarks: [], error: { message, place, cure } };
  }
}

/** The verdict on each claim, in order. One that cannot be read is `undecided` and has an `error`; it spoils no other. */
export async function checkClaims(model: Model, options: ClaimOptions = {}, claims = model.claims): Promise<CheckedClaim[]> {
  const context = new ClaimContext(model, options);
  const checked: CheckedClaim[] = [];
  try {
    for (const node of claims) {
      const result = await checkClaim(context, node);
      const twin = checked.find(({ id }) => id === result.id);
      checked.push(
        twin ? { ...result, remarks: [...result.remarks, `The claim on line ${twin.place?.line} has the same id.`] } : result,
      );
    }
  } finally {
    await context.solver.close();
  }
  return checked;
}

/** The claim that a matrix is the Jacobian everywhere. */
export const jacobianClaim = (matrix: SpecNode): SpecNode => ({
  kind: 'map',
  place: matrix.place,
  entries: [
    { key: 'id', place: matrix.place, value: { kind: 'text', text: 'jacobian', place: matrix.place } },
    { key: 'jacobian', place: matrix.place, value: matrix },
  ],
});
