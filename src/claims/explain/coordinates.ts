// Which coordinates of a claimed equilibrium are wrong, and what they should be.
import { type Coordinates, Locus, equilibriaWith, zerosOf } from '../../equilibria/locus.js';
import { reductionsOf } from '../../equilibria/one-equation/reduction.js';
import { isZero, symbol } from '../../expression/build.js';
import { shortest } from '../../expression/compact.js';
import { type Expression, sizeOf } from '../../expression/tree.js';
import { holdsZero } from '../../numerics/interval.js';
import { domainOf, mentionsAny, minus, vanishing } from '../../prove/atoms.js';
import { ClosedPoint, type Point } from '../../prove/point.js';
import { QUICK, WitnessSearch } from '../../prove/search/witness-search.js';
import { NON_ZERO } from '../../prove/signs/signs.js';
import type { Claim, ClaimLocus } from '../claim.js';
import { type Selection, equilibriaAt } from '../instance.js';
import type { Correction, Witness } from '../result.js';
import { simplest, spelt } from './forms.js';
import { slipIn } from './slips.js';
import { type Comparison, witnessAt } from './witness.js';

const SAMPLES = 30;
/** A formula in the parameters alone is preferred up to this many times the size of one in other states. */
const WORTH_CLOSING = 2.5;

export interface Mismatch {
  readonly evidence: { readonly wrong: string[]; readonly corrections: Correction[]; readonly witnesses: Witness[] };
  /** Whether the formulas fitted no sample, and fit no equilibrium at all at the witness. */
  readonly isAlways: boolean;
}

/** The coordinates other than zeros, each against its state. */
export const coordinatesOf = (at: Coordinates): Comparison[] =>
  [...at].filter(([, claimed]) => !isZero(claimed)).map(([part, claimed]) => ({ part, claimed, actual: symbol(part) }));

/** A formula for a state that is right at all the samples. */
function formulaFor(locus: ClaimLocus, state: string, samples: readonly Point[]): Expression | undefined {
  const bare = new Locus(locus.subject, { at: locus.at });
  const isRight = (form: Expression): boolean =>
    samples.slice(0, 3).every((point) => point.meets(vanishing(minus(form, symbol(state)))));
  const candidates = reductionsOf(locus).flatMap(({ steps, coordinates }) =>
    [steps.get(state) ?? [], coordinates.get(state) ?? []].flat(),
  );
  const forms = candidates.filter(isRight).flatMap((form) => simplest(bare, form) ?? []);
  if (forms.length === 0) return undefined;
  const closed = forms.filter(
    (form) => !mentionsAny(form, locus.model.states) && sizeOf(form) <= WORTH_CLOSING * sizeOf(shortest(forms)),
  );
  return shortest(closed.length > 0 ? closed : forms);
}

export function coordinateCorrection(locus: ClaimLocus, comparison: Comparison, samples: readonly Point[]): Correction {
  const { part, claimed } = comparison;
  const correct = formulaFor(locus, part, samples);
  const isComparable = correct && mentionsAny(correct, locus.model.states) === mentionsAny(claimed, locus.model.states);
  return {
    part,
    claimed: spelt(locus.subject, claimed),
    correct,
    difference: isComparable ? simplest(new Locus(locus.subject, { at: locus.at }), minus(claimed, correct)) : undefined,
    slip: slipIn(locus, { ...comparison, actual: correct ?? comparison.actual }, samples),
  };
}

/** Compares with the true equilibria that have the same zeros. Where there are several branches, the closest fit counts. */
export function correctCoordinates(claim: Claim, at: Coordinates): Mismatch | undefined {
  const locus = equilibriaWith(claim, zerosOf(at));
  const given = coordinatesOf(at);
  const others = given.map(({ claimed }) => claimed);
  const draw = (atoms: ReturnType<typeof domainOf>): Point[] =>
    new WitnessSearch(locus, atoms, { others, effort: { ...QUICK, candidates: SAMPLES } }).samples();
  const meaningful = given.length > 0 ? draw(domainOf(others)) : [];
  const samples = meaningful.length > 0 || given.length === 0 ? meaningful : draw([]);
  const misfits = (point: Point): Comparison[] => given.filter(({ claimed, actual }) => point.sign(minus(claimed, actual)) !== 0);
  const fits = samples.map((point) => ({ point, wrong: misfits(point) }));
  const [best] = fits.filter(({ wrong }) => wrong.length > 0).sort((a, b) => a.wrong.length - b.wrong.length);
  if (!best) return undefined;
  const isAlike = (wrong: readonly Comparison[]): boolean =>
    wrong.length === best.wrong.length && wrong.every((part) => best.wrong.includes(part));
  const alike = fits.filter(({ wrong }) => isAlike(wrong)).map(({ point }) => point);
  const gaps = best.wrong.map(({ claimed, actual }) => ({ value: minus(claimed, actual), signs: NON_ZERO }));
  // That the other coordinates are right needs no proof here, as the claim has failed anyway.
  const fitsAlike = (candidate: Point): boolean =>
    given.every((part) => best.wrong.includes(part) || holdsZero(candidate.range(minus(part.claimed, part.actual))));
  const point = new WitnessSearch(locus, gaps, { others, confirm: fitsAlike }).witness() ?? best.point;
  // On a continuum, the formulas may select another point than the sample.
  const isBare = ({ points, continua }: Selection): boolean => points.length + continua.length === 0;
  const fitsNone = (): boolean => !(point instanceof ClosedPoint) || isBare(equilibriaAt(claim, point, at, 'real'));
  const isAlways = fits.every(({ wrong }) => wrong.length > 0) && (at.size === claim.model.states.length || fitsNone());
  const corrections = best.wrong.map((comparison) => coordinateCorrection(locus, comparison, alike));
  return {
    isAlways,
    evidence: {
      wrong: best.wrong.map(({ part }) => part),
      corrections,
      witnesses: [witnessAt(claim, point, { compared: best.wrong })],
    },
  };
}
