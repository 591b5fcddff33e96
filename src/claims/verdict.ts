// From the prover's decisions to a claim's verdict.
import { decideWithZ3 } from '../prove/decide-with-z3.js';
import { type Decision, type Implication, type Statement, decide, withoutProof } from '../prove/decide.js';
import { LimitError } from '../support/errors.js';
import { EFFORT } from '../support/tuning.js';
import type { ClaimLocus } from './claim.js';
import { type Judgement, holds, unproved } from './result.js';

/** With `isHasty`, it stops short of z3: the claim has failed already, and this only adds to the explanation. */
export const decideClaim = async <Part extends Implication>(
  locus: ClaimLocus,
  statement: Statement<Part>,
  isHasty = false,
): Promise<Decision<Part>> =>
  isHasty ? decide(locus, statement, EFFORT.full) : decideWithZ3(locus, statement, locus.subject.context.solver);

/** The verdict on statements of which none was refuted. `what` names each, as in "that they suffice". */
export function unrefuted(
  locus: ClaimLocus,
  outcomes: readonly (readonly [what: string, Decision<unknown>])[],
  proved: string,
): Judgement {
  const open = outcomes.flatMap(([what, outcome]) => (outcome.kind === 'unknown' ? [{ what, ...outcome }] : []));
  if (open.length === 0)
    return holds(
      outcomes.some(([, outcome]) => outcome.kind === 'proved' && outcome.certificate.by === 'z3') ? `${proved} (by z3)` : proved,
    );
  if (locus.subject.context.solver.isMissing) {
    locus.subject.remarks.push(
      'The optional package z3-solver is not installed. It can often prove or refute such inequalities.',
    );
  }
  return unproved(
    `no proof was found ${open.map(({ what }) => what).join(', or ')}${open.every(({ reason }) => reason === 'too large') ? ', the formulas being too large to expand' : ''}`,
    Math.min(...open.map(({ samples }) => samples)),
  );
}

/** Once one direction of an equivalence is refuted, running out of time on the other must not lose that verdict. */
export async function unlessOutOfTime<Part>(outcome: Promise<Decision<Part>>, isDispensable: boolean): Promise<Decision<Part>> {
  try {
    return await outcome;
  } catch (error) {
    if (isDispensable && error instanceof LimitError) return withoutProof(0);
    throw error;
  }
}
