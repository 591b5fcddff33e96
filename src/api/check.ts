import { checkClaims, jacobianClaim } from '../claims/check.js';
import type { ClaimOptions } from '../claims/context.js';
import type { CheckedClaim, ClaimKind, Phrase, Verdict, Witness } from '../claims/result.js';
import { inequalityToPlain, toPlain } from '../expression/plain.js';
import { readMatrix } from '../model/matrix.js';
import type { Model, SpecNode } from '../model/model.js';
import type { Amount } from '../prove/point.js';
import { InputError } from '../support/errors.js';
import { type ModelInput, toModel } from './model.js';

export interface CheckOptions extends ClaimOptions {
  /** A matrix to check in place of the model's claims: plain rows, a MATLAB literal or LaTeX. */
  readonly jacobian?: string;
}

/** Values are in plain syntax: exact where that is short, and otherwise the nearest double. */
export interface ClaimWitness {
  /** Such as "not sufficient". */
  readonly shows?: string;
  /** Empty under a scenario. */
  readonly parameters: Record<string, string>;
  readonly point: Record<string, string>;
  readonly eigenvalues?: (readonly [re: number, im: number])[];
  readonly values?: { readonly part: string; readonly claimed: string; readonly actual: string }[];
  readonly remark?: string;
}

export interface ClaimResult {
  readonly id: string;
  readonly kind?: ClaimKind;
  readonly verdict: Verdict;
  readonly reason: string;
  /** The wrong parts: `J12`, or the name of a state. */
  readonly wrong: string[];
  /** A form that is too long to read is left out. `difference` is claimed minus correct. `outside` marks a solution outside the domain. */
  readonly corrections: {
    part: string;
    claimed?: string;
    correct?: string;
    difference?: string;
    slip?: string;
    outside?: boolean;
  }[];
  readonly witnesses: ClaimWitness[];
  readonly remarks: string[];
  /** For `likely`: how many points were tried. */
  readonly samples?: number;
  readonly line?: number;
  /** Present where the claim could not be read. */
  readonly error?: { readonly message: string; readonly file?: string; readonly line?: number; readonly cure?: string };
}

export interface CheckResult {
  readonly claims: ClaimResult[];
  readonly counts: Record<Verdict, number>;
}

const phraseText = (phrase: Phrase): string =>
  phrase
    .map((part) =>
      typeof part === 'string' ? part
      : 'relation' in part ? inequalityToPlain(part)
      : toPlain(part),
    )
    .join('');

const amountText = ({ exact, number }: Amount): string => (exact ? toPlain(exact) : String(number));

function witnessData({ shows, parameters, point, eigenvalues, values, remark }: Witness): ClaimWitness {
  const record = (amounts: ReadonlyMap<string, Amount>) =>
    Object.fromEntries([...amounts].map(([name, amount]) => [name, amountText(amount)]));
  return {
    shows,
    parameters: record(parameters),
    point: record(point),
    eigenvalues: eigenvalues && [...eigenvalues],
    values: values?.map(({ part, claimed, actual }) => ({ part, claimed: amountText(claimed), actual: amountText(actual) })),
    remark: remark && phraseText(remark),
  };
}

export function checkData(checked: readonly CheckedClaim[]): CheckResult {
  const claims = checked.map(
    ({ id, kind, verdict, reason, wrong = [], corrections = [], witnesses = [], place, error, ...rest }) => ({
      id,
      kind,
      verdict,
      reason,
      wrong: [...wrong],
      corrections: corrections.map(({ part, claimed, correct, difference, slip, isOutside }) => ({
        part,
        claimed: claimed && toPlain(claimed),
        correct: correct && toPlain(correct),
        difference: difference && toPlain(difference),
        slip: slip && phraseText(slip),
        outside: isOutside,
      })),
      witnesses: witnesses.map(witnessData),
      remarks: [...rest.remarks],
      samples: rest.samples,
      line: place?.line,
      error: error && { message: error.message, file: error.place?.file, line: error.place?.line, cure: error.cure },
    }),
  );
  const count = (verdict: Verdict): number => claims.filter((claim) => claim.verdict === verdict).length;
  return {
    claims,
    counts: { holds: count('holds'), fails: count('fails'), likely: count('likely'), undecided: count('undecided') },
  };
}

/** The model's own claims, or the one that a matrix is its Jacobian. */
export function claimsToCheck(model: Model, matrix?: SpecNode): readonly SpecNode[] {
  if (matrix) return [jacobianClaim(matrix)];
  if (model.claims.length > 0) return model.claims;
  throw new InputError('the model has no claims to check', {
    cure: 'List them under `claims` in a spec, or give a matrix with --jacobian FILE.',
  });
}

/**
 * Checks the claims of a spec, or a hand-derived Jacobian. It is asynchronous because z3-solver is.
 *
 * @example (await check("x' = a*x/(h + x)", { jacobian: 'a/(h + x)^2' })).claims[0].wrong // ['J11']
 */
export async function check(input: ModelInput, options: CheckOptions = {}): Promise<CheckResult> {
  const model = toModel(input);
  const matrix = options.jacobian === undefined ? undefined : readMatrix(options.jacobian);
  return checkData(await checkClaims(model, options, claimsToCheck(model, matrix)));
}
