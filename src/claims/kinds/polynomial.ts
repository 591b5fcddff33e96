import { Rational } from '../../algebra/rational.js';
import { type Coordinates, Locus, equilibriaWith, zerosOf } from '../../equilibria/locus.js';
import { reductionsOf } from '../../equilibria/one-equation/reduction.js';
import { ONE, ZERO, number } from '../../expression/build.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import type { SpecNode } from '../../model/model.js';
import { parseVanishing } from '../../model/parse.js';
import { holdsZero } from '../../numerics/interval.js';
import { minus, over, times } from '../../prove/atoms.js';
import { coefficientsOf } from '../../prove/coefficients.js';
import type { Point } from '../../prove/point.js';
import { InputError } from '../../support/errors.js';
import type { Claim, ClaimLocus } from '../claim.js';
import { confirmed, correctFigure, correctionOf, findDiscrepancy, partsOf, undisputed } from '../compare.js';
import { figureFor, simplest } from '../explain/forms.js';
import { repairOf } from '../explain/slips.js';
import { type Comparison, witnessAt } from '../explain/witness.js';
import { type Correction, type Judgement, areWrong, fails, powerName } from '../result.js';
import { atEquilibria } from '../sites.js';

interface Polynomial {
  readonly value: Expression;
  readonly state: string;
}

/** The coefficients that differ from the true polynomial's, scaled so that they are as few as possible; or else that polynomial. */
function compareWithTruth(
  locus: ClaimLocus,
  { value, state }: Polynomial,
  agree: (claimed: Expression, actual: Expression) => boolean,
) {
  const { subject: claim, ring } = locus;
  const truths = reductionsOf(locus, state).flatMap(({ residual, isComplete }) =>
    residual && isComplete ? [ring.expression(residual.equation)] : [],
  );
  const claimed = coefficientsOf(value, state, claim.budget) ?? [];
  const actual = truths.map((truth) => coefficientsOf(truth, state, claim.budget)).find((c) => c?.length === claimed.length);
  const scaled = (by: number): Comparison[] =>
    claimed.map((c, k) => ({
      part: powerName(state, k),
      claimed: c,
      actual: k === by ? c : times(over(claimed[by], actual![by]), actual![k]),
    }));
  const scales = [...(actual?.keys() ?? [])].reverse().filter((k) => !agree(claimed[k], ZERO) && actual?.[k] !== ZERO);
  const fits = scales.map((k) =>
    scaled(k)
      .filter((part) => part.claimed !== part.actual && !agree(part.claimed, part.actual))
      .reverse(),
  );
  return { truth: truths[0] as Expression | undefined, wrong: fits.sort((a, b) => a.length - b.length)[0] ?? [] };
}

function failure(
  claim: Claim,
  { value, state }: Polynomial,
  point: Point,
  wrong: readonly Comparison[],
  corrections: Correction[],
): Judgement {
  const shown = figureFor(point.amount(value), claim.figures.isExact ? undefined : ONE);
  return fails(wrong.length > 0 ? areWrong(partsOf(wrong)) : `${state} is not a root of it`, {
    wrong: partsOf(wrong),
    corrections,
    witnesses: [
      witnessAt(claim, point, {
        remark: shown ? ['the polynomial is ', shown, ' there, not 0'] : ['the polynomial has no value there'],
      }),
    ],
  });
}

async function inGeneral(locus: ClaimLocus, polynomial: Polynomial): Promise<Judgement> {
  const { subject: claim } = locus;
  const { value } = polynomial;
  const findings = await findDiscrepancy(locus, [{ part: 'the polynomial', claimed: value, actual: ZERO }]);
  if (!findings.discrepancy) return undisputed(locus, findings);
  const { point, samples } = findings.discrepancy;
  const bare = new Locus(claim, { at: locus.at });
  const { truth, wrong } = compareWithTruth(locus, polynomial, (a, b) =>
    [point, ...samples.slice(0, 2)].every((at) => at.sign(minus(a, b)) === 0),
  );
  const whole = { part: 'the polynomial', correct: truth && simplest(bare, truth), slip: repairOf(claim, value, samples) };
  const corrections = wrong.length > 0 ? wrong.map((comparison) => correctionOf(bare, comparison, samples)) : [whole];
  return failure(claim, polynomial, point, wrong, corrections);
}

function atPoint(claim: Claim, at: Coordinates, polynomial: Polynomial, point: Point): Judgement {
  const { figures } = claim;
  const { value } = polynomial;
  if (figures.isPrinted(value) ? holdsZero(figures.spread(point, value)) : point.sign(value) === 0) return confirmed(claim);
  const { wrong } = compareWithTruth(equilibriaWith(claim, zerosOf(at)), polynomial, (a, b) =>
    figures.agree(point, a, b === ZERO ? b : fixedAt(point, b)),
  );
  return failure(
    claim,
    polynomial,
    point,
    wrong,
    wrong.map((comparison) => correctFigure(claim, point, comparison)),
  );
}

/** Its value at face value, so that the figures in it stand for no interval. */
const fixedAt = (point: Point, expression: Expression): Expression => number(Rational.fromNumber(point.number(expression) || 0));

export function checkPolynomial(claim: Claim, body: SpecNode): Promise<Judgement> {
  const at = claim.requireAt('polynomial', body.place);
  const value = claim.resolve(parseVanishing(body, claim.reading));
  const states = claim.model.states.filter((state) => symbolsOf(value).has(state));
  if (states.length === 0) {
    throw new InputError('the polynomial mentions no state', {
      place: body.place,
      cure: `Write it in one of ${claim.model.states.join(', ')}.`,
    });
  }
  if (new Locus(claim).fraction(value)?.isZero) claim.remarks.push('The polynomial is identically 0, so the claim says nothing.');
  const polynomial = { value, state: states.find((state) => !at.has(state)) ?? states[0] };
  return atEquilibria(claim, at, {
    general: (locus) => inGeneral(locus, polynomial),
    particular: (point) => atPoint(claim, at, polynomial, point),
  });
}
