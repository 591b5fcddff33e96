import type { Matrix } from '../../algebra/matrix.js';
import type { Expression } from '../../expression/tree.js';
import type { SpecNode } from '../../model/model.js';
import { parseExpression } from '../../model/parse.js';
import { itemsOf } from '../../model/spec-node.js';
import { minus } from '../../prove/atoms.js';
import { jacobianEntries } from '../../stability/cross-check.js';
import { entryName } from '../../stability/jacobian.js';
import { InputError } from '../../support/errors.js';
import type { Claim } from '../claim.js';
import { compareAt, disputed, findDiscrepancy, undisputed } from '../compare.js';
import type { Comparison } from '../explain/witness.js';
import { withJacobian } from '../linearisation.js';
import { type Judgement, PLEASE_REPORT, inWords, undecided } from '../result.js';
import { secondOpinion } from '../second-opinion.js';

function readRows(claim: Claim, body: SpecNode): Expression[][] {
  const { states } = claim.model;
  const count = (n: number, one: string, many: string): string => `${n} ${n === 1 ? one : many}`;
  const cure = `The Jacobian has a row and a column for each state, in the order ${states.slice(0, 12).join(', ')}.`;
  const rows = itemsOf(body, '`jacobian`');
  if (rows.length !== states.length) {
    throw new InputError(
      `the matrix has ${count(rows.length, 'row', 'rows')}, but the model has ${count(states.length, 'state', 'states')}`,
      { place: body.place, cure },
    );
  }
  return rows.map((row, i) => {
    const entries = itemsOf(row, 'a row of the Jacobian');
    if (entries.length === states.length) return entries.map((entry) => claim.resolve(parseExpression(entry, claim.reading)));
    throw new InputError(`row ${i + 1} has ${count(entries.length, 'entry', 'entries')}, not ${states.length}`, {
      place: row.place,
      cure,
    });
  });
}

const entriesOf = (claimed: Matrix<Expression>, jacobian: Matrix<Expression>): Comparison[] =>
  claimed.flatMap((row, i) =>
    row.map((entry, j) => ({ part: entryName(i, j, row.length), claimed: entry, actual: jacobian[i][j] })),
  );

const asTransposed = (failure: Judgement): Judgement => ({
  ...failure,
  reason: `the matrix is transposed, so ${failure.reason}`,
  corrections: failure.corrections?.map(({ slip: _slip, ...correction }) => correction),
});

function compareRows(claim: Claim, rows: Matrix<Expression>): Promise<Judgement> {
  const transposed = rows.map((row, i) => row.map((_, j) => rows[j][i]));
  return withJacobian(claim, claim.at, {
    general: async (locus, jacobian) => {
      const findings = await findDiscrepancy(locus, entriesOf(rows, jacobian));
      if (!findings.discrepancy) return undisputed(locus, findings);
      const failure = disputed(locus, findings.discrepancy, { point: claim.at ? 'equilibrium' : 'any' });
      const { point, samples } = findings.discrepancy;
      const isTransposed = [point, ...samples.slice(0, 2)].every((at) =>
        entriesOf(transposed, jacobian).every(({ claimed, actual }) => at.sign(minus(claimed, actual)) === 0),
      );
      return isTransposed ? asTransposed(failure) : failure;
    },
    particular: (point, jacobian) => {
      const verdict = compareAt(claim, point, entriesOf(rows, jacobian));
      return verdict.verdict === 'fails' && compareAt(claim, point, entriesOf(transposed, jacobian)).verdict === 'holds' ?
          asTransposed(verdict)
        : verdict;
    },
  });
}

export async function checkJacobian(claim: Claim, body: SpecNode): Promise<Judgement> {
  const { model, context, host, budget } = claim;
  const judgement = await compareRows(claim, readRows(claim, body));
  const wrong = new Set(judgement.wrong);
  const entries = jacobianEntries(model.states, context.rates, context.jacobian, (entry) => wrong.has(entry));
  if (entries.length === 0) return judgement;
  const opinion = secondOpinion(host, entries, budget);
  claim.remarks.push(opinion.sentence);
  if (opinion.disputed.length === 0) return judgement;
  claim.remarks.push(PLEASE_REPORT);
  return undecided(`our own derivative for ${inWords(opinion.disputed)} is in doubt`);
}
