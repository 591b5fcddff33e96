import { leadingMinors } from '../../algebra/matrix.js';
import { Locus } from '../../equilibria/locus.js';
import { ZERO, isZero, sum, symbol } from '../../expression/build.js';
import { shortest, termsOf } from '../../expression/compact.js';
import { derivative } from '../../expression/derivative.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import type { SpecNode } from '../../model/model.js';
import { TREES, mentionsAny, minus, over, plus, replacer, times } from '../../prove/atoms.js';
import { pivotsOf, solutionOf } from '../../prove/elimination/moves.js';
import { type ChangeOfVariables, readChangeOfVariables } from '../change-of-variables.js';
import type { Claim, ClaimLocus } from '../claim.js';
import { type Discrepancy, findDiscrepancy, partsOf, undisputed } from '../compare.js';
import { ifReadable, simplest } from '../explain/forms.js';
import { slipIn } from '../explain/slips.js';
import { type Comparison, witnessAt } from '../explain/witness.js';
import { type Judgement, areWrong, fails, inWords } from '../result.js';

const LARGEST_DETERMINANT = 30;

const determinant = (matrix: readonly Expression[][]): Expression => leadingMinors(TREES, matrix)(matrix.length);

/** The rate of each new state that the chain rule demands: term by term where one old state is a function of it alone. */
function trueRates(
  { states, time, oldRates }: ChangeOfVariables,
  formulas: readonly Expression[],
  pace: Expression,
): Expression[] {
  const slopes = formulas.map((formula) => states.map((state) => derivative(formula, state)));
  const wanted = oldRates.map((rate, i) => [
    ...termsOf(rate).map((term) => times(pace, term)),
    minus(ZERO, derivative(formulas[i], time)),
  ]);
  return states.map((_, j) => {
    const i = slopes.findIndex((row) => row.every((slope, k) => isZero(slope) !== (k === j)));
    if (i >= 0) return sum(wanted[i].filter((term) => term !== ZERO).map((term) => over(term, slopes[i][j])));
    return over(determinant(slopes.map((row, k) => row.with(j, wanted[k].reduce(plus)))), determinant(slopes));
  });
}

/** A function that writes formulas with the new parameters, by solving each one's definition for an old one. */
function regrouping(locus: ClaimLocus, groups: ChangeOfVariables['groups']): (root: Expression) => Expression {
  const steps: ((root: Expression) => Expression)[] = [];
  const regrouped = (root: Expression): Expression => steps.reduce((form, step) => step(form), root);
  for (const [name, value] of groups) {
    const equation = locus.fraction(minus(symbol(name), regrouped(value)));
    const pivots =
      equation ? pivotsOf(locus.ring, equation.numerator).filter(({ variable }) => !groups.has(locus.nameOf(variable))) : [];
    const uses = (variable: number): number =>
      [...groups.values()].filter((other) => mentionsAny(other, [locus.nameOf(variable)])).length;
    const [pivot] = pivots.sort((a, b) => uses(a.variable) - uses(b.variable));
    if (pivot)
      steps.push(replacer(new Map([[locus.nameOf(pivot.variable), locus.ring.expression(solutionOf(locus.ring, pivot))]])));
  }
  return regrouped;
}

function failure(locus: ClaimLocus, change: ChangeOfVariables, { wrong, point, samples }: Discrepancy): Judgement {
  const { states, time, written, groups } = change;
  const regrouped = regrouping(locus, groups);
  const shown = (value: Expression): Expression | undefined => simplest(locus, regrouped(value));
  const compared = wrong.map((comparison) => ({ ...comparison, part: `d${comparison.part}/d${time}` }));
  const corrections = compared.map((comparison, k) => {
    const { part, claimed, actual } = comparison;
    const terms = termsOf(actual).map(shown);
    const forms = [...(terms.every((term) => term !== undefined) ? [sum(terms)] : []), ...[shown(actual) ?? []].flat()];
    const slip = slipIn(locus, comparison, samples)?.map(
      (piece) => (typeof piece === 'object' && 'kind' in piece && shown(piece)) || piece,
    );
    const correct = forms.length > 0 ? shortest(forms) : undefined;
    const typed =
      states.length === locus.model.states.length ? ifReadable(written[states.indexOf(wrong[k].part)]) : shown(claimed);
    return { part, claimed: typed, correct, difference: shown(minus(claimed, actual)), slip };
  });
  const parameters = [...symbolsOf(compared.flatMap(({ claimed, actual }) => [claimed, actual]))].filter(
    (name) => !states.includes(name),
  );
  return fails(`the equation${wrong.length > 1 ? 's' : ''} for ${areWrong(partsOf(wrong))}`, {
    wrong: partsOf(wrong),
    corrections,
    witnesses: [witnessAt(locus.subject, point, { point: 'any', names: { states, parameters }, compared })],
  });
}

export async function checkRescaling(claim: Claim, body: SpecNode): Promise<Judgement> {
  const { model } = claim;
  const change = readChangeOfVariables(claim, body);
  const { states, time, old, newRates, varying } = change;
  if (varying.size > 0) {
    const wrong = [...varying.keys()];
    const [verb, they] = wrong.length > 1 ? ['change', 'they are no parameters'] : ['changes', 'it is no parameter'];
    const corrections = [...varying].map(([part, claimed]) => ({ part, claimed }));
    return fails(`${inWords(wrong)} ${verb} along a solution, so ${they}`, { wrong, corrections });
  }
  if (states.length > model.states.length)
    return fails(`the new equations have ${states.length} states, and the model only ${model.states.length}`);
  const locus = new Locus(claim, { states, atoms: claim.given });
  const formulas = model.states.map((state) => old.get(state) as Expression);
  const pace = derivative(old.get(model.time) as Expression, time);
  if (mentionsAny(pace, states))
    claim.remarks.push('The factor on time depends on the states, which keeps the orbits but not their timing.');
  const slopes = formulas.map((formula) => states.map((state) => derivative(formula, state)));
  const isSquare = states.length === model.states.length;
  if (
    locus.fraction(pace)?.isZero ||
    (isSquare && states.length <= LARGEST_DETERMINANT && locus.fraction(determinant(slopes))?.isZero)
  ) {
    return fails('the change of variables cannot be undone');
  }
  if (!isSquare)
    claim.remarks.push('With fewer states, the new equations describe only the solutions that the formulas can express.');
  const ofOldState = (part: string, i: number): Comparison => ({
    part,
    claimed: slopes[i].map((slope, j) => times(slope, newRates[j])).reduce(plus, derivative(formulas[i], time)),
    actual: times(pace, change.oldRates[i]),
  });
  const comparisons =
    isSquare ?
      trueRates(change, formulas, pace).map((actual, j) => ({ part: states[j], claimed: newRates[j], actual }))
    : model.states.map(ofOldState);
  const findings = await findDiscrepancy(locus, comparisons);
  return findings.discrepancy ? failure(locus, change, findings.discrepancy) : undisputed(locus, findings);
}
