import { dirname, isAbsolute, join } from 'node:path';
import { checkData, claimsToCheck } from '../../api/check.js';
import { checkClaims, idOf } from '../../claims/check.js';
import type { CheckedClaim } from '../../claims/result.js';
import { readMatrix } from '../../model/matrix.js';
import type { SpecNode } from '../../model/model.js';
import { claimsSection } from '../../report/sections/claims.js';
import { InputError } from '../../support/errors.js';
import { suggestName } from '../../support/nearest.js';
import { EXIT, describeProblem } from '../failure.js';
import type { CheckFlags } from '../flags.js';
import { nodeHost } from '../host.js';
import { loadModel, readText } from '../input.js';
import { printResult } from '../print.js';

/** Reads the files that a spec names, by their paths from the spec's own folder. */
export const filesBeside =
  (spec: string) =>
  (path: string): string => {
    const portable = path.replaceAll('\\', '/');
    return readText(isAbsolute(portable) ? portable : join(dirname(spec), portable).replace(/^-$/, './-'));
  };

function chosen(claims: readonly SpecNode[], only?: readonly string[]): readonly SpecNode[] {
  const ids = claims.map(idOf);
  const unknown = only?.find((id) => !ids.includes(id));
  if (unknown !== undefined) throw new InputError(`no claim has the id ${unknown}`, { cure: suggestName(unknown, ids, 'ids') });
  return claims.filter((_, i) => only?.includes(ids[i]) ?? true);
}

function statusOf(claims: readonly CheckedClaim[], isStrict?: boolean): number {
  if (claims.some(({ verdict }) => verdict === 'fails')) return EXIT.claimFails;
  if (claims.some(({ error }) => error)) return EXIT.badInput;
  return isStrict && claims.some(({ verdict }) => verdict !== 'holds') ? EXIT.unfinished : EXIT.done;
}

export async function runCheck(path: string, flags: CheckFlags): Promise<void> {
  const { jacobian, only, z3, timeout } = flags;
  if (path === '-' && jacobian === '-') throw new InputError('the model and the matrix cannot both come from standard input');
  const model = loadModel(path);
  const matrix =
    jacobian === undefined ? undefined : readMatrix(readText(jacobian), { file: jacobian === '-' ? undefined : jacobian });
  const options = { readFile: filesBeside(path), host: nodeHost, z3, timeout };
  const claims = await checkClaims(model, options, chosen(claimsToCheck(model, matrix), only));
  for (const { error } of claims)
    if (error) process.stderr.write(describeProblem('error', error.message, error.place, error.cure));
  if (!matrix || !claims[0].error || flags.format === 'json') {
    await printResult(
      { json: () => checkData(claims), document: () => ({ title: model.title, blocks: claimsSection(claims) }) },
      flags,
    );
  }
  process.exitCode = statusOf(claims, flags.strict);
}
