// Sets claimed formulas against the true ones: exactly on a locus, or as printed figures at a point.
import { negate } from '../expression/build.js';
import { sizeOf } from '../expression/tree.js';
import { signOfRange } from '../numerics/interval.js';
import { type Atom, minus, vanishing } from '../prove/atoms.js';
import { implies } from '../prove/decide.js';
import type { Point } from '../prove/point.js';
import { WitnessSearch } from '../prove/search/witness-search.js';
import { NON_ZERO, NOUGHT } from '../prove/signs/signs.js';
import type { Claim, ClaimLocus } from './claim.js';
import { figureFor, simplest, spelt } from './explain/forms.js';
import { slipIn } from './explain/slips.js';
import { type Comparison, type WitnessOptions, witnessAt } from './explain/witness.js';
import { type Correction, type Judgement, areWrong, fails, holds, inWords, unproved } from './result.js';
import { decideClaim } from './verdict.js';

const MOST_EXPLAINED = 12;
/** Beyond this size, a formula in the Jacobian's entries says more than one written out. */
const LARGEST_PREFERRED = 60;

export interface Discrepancy {
  readonly wrong: readonly Comparison[];
  /** Where they differ, if possible all at once. */
  readonly point: Point;
  /** Unremarkable points of the locus. */
  readonly samples: readonly Point[];
}

/** `open` has what was neither proved nor refuted. */
export type ComparisonResult = {
  readonly open: readonly Comparison[];
  readonly tested: number;
  readonly discrepancy?: Discrepancy;
};

const gapOf = ({ claimed, actual }: Comparison): Atom => ({ value: minus(claimed, actual), signs: NON_ZERO });

/** Decides each identity on the part of the locus where `given` holds. */
export async function findDiscrepancy(
  locus: ClaimLocus,
  comparisons: readonly Comparison[],
  given: readonly Atom[] = [],
): Promise<ComparisonResult> {
  const doubtful = comparisons
    .map((comparison) => ({ comparison, gap: gapOf(comparison) }))
    .filter(({ gap }) => !locus.fraction(gap.value)?.isZero);
  if (doubtful.length === 0) return { open: [], tested: 0 };
  const others = comparisons.flatMap(({ claimed, actual }) => [claimed, actual]);
  const samples = new WitnessSearch(locus, given, { others }).samples();
  const [open, wrong]: [Comparison[], { comparison: Comparison; gap: Atom; point: Point }[]] = [[], []];
  let tested = samples.length;
  for (const { comparison, gap } of doubtful) {
    const hasNoValue =
      samples.length > 0 &&
      samples.every((at) => Number.isNaN(at.number(comparison.claimed)) && at.sign(comparison.actual) !== undefined);
    let point = hasNoValue ? samples[0] : samples.find((at) => signOfRange(at.range(gap.value)) !== 0);
    if (!point && implies(locus, given, vanishing(gap.value))) continue;
    point ??= samples.find((at) => at.meets(gap));
    if (!point) {
      const statement = { parts: [{ given, goal: vanishing(gap.value) }], others };
      const outcome = await decideClaim(locus, statement, wrong.length > 0);
      if (outcome.kind === 'refuted') point = outcome.point;
      if (outcome.kind === 'unknown') {
        open.push(comparison);
        tested = Math.max(tested, outcome.samples);
      }
    }
    if (point) wrong.push({ comparison, gap, point });
  }
  if (wrong.length === 0) return { open, tested };
  const shown = wrong
    .slice(0, MOST_EXPLAINED)
    .filter(({ gap, point }) => point.meets(gap))
    .map(({ gap }) => gap);
  const point =
    (shown.length > 0 ? new WitnessSearch(locus, [...given, ...shown], { others }).witness() : undefined) ?? wrong[0].point;
  return { open, tested, discrepancy: { wrong: wrong.map(({ comparison }) => comparison), point, samples } };
}

export function correctionOf(locus: ClaimLocus, comparison: Comparison, samples: readonly Point[]): Correction {
  const { part, claimed, actual, outline } = comparison;
  const [correct, difference] = [actual, minus(claimed, actual)].map((value) => simplest(locus, value));
  const isOutlined = outline && (!correct || sizeOf(correct) > Math.max(LARGEST_PREFERRED, sizeOf(outline)));
  return {
    part,
    claimed: spelt(locus.subject, claimed),
    correct: isOutlined ? outline : correct,
    difference: isOutlined && difference && sizeOf(difference) > LARGEST_PREFERRED ? undefined : difference,
    slip: slipIn(locus, comparison, samples),
  };
}

export const partsOf = (comparisons: readonly Comparison[]): string[] => comparisons.map(({ part }) => part);

/** The verdict where no discrepancy was found. */
export function undisputed(locus: ClaimLocus, { open, tested }: ComparisonResult): Judgement {
  if (open.length > 0) return unproved(`no proof was found for ${inWords(partsOf(open))}`, tested);
  return holds(
    locus.at.size === 0 && locus.atoms.every(({ signs }) => signs !== NOUGHT) ? 'an exact identity' : 'exact at the equilibrium',
  );
}

/** A failure with a correction for each wrong part, and values at which they differ. */
export function disputed(locus: ClaimLocus, { wrong, point, samples }: Discrepancy, options: WitnessOptions = {}): Judgement {
  const compared = wrong.filter((comparison) => point.sign(gapOf(comparison).value) !== 0);
  return fails(areWrong(partsOf(wrong)), {
    wrong: partsOf(wrong),
    corrections: wrong.slice(0, MOST_EXPLAINED).map((comparison) => correctionOf(locus, comparison, samples)),
    witnesses: [witnessAt(locus.subject, point, { ...options, compared })],
  });
}

export const confirmed = ({ figures }: Claim): Judgement =>
  holds(
    figures.tolerance ? 'confirmed within the tolerance'
    : figures.isExact ? 'exact at these values'
    : 'confirmed to the printed digits',
  );

export function correctFigure(claim: Claim, point: Point, { part, claimed, actual }: Comparison): Correction {
  const printed = claim.figures.isExact ? undefined : claimed;
  return {
    part,
    claimed: spelt(claim, claimed),
    correct: figureFor(point.amount(actual), printed),
    difference:
      printed ?
        figureFor({ number: Number(point.number(minus(claimed, actual)).toPrecision(3)) })
      : figureFor(point.amount(minus(claimed, actual))),
  };
}

export function compareAt(claim: Claim, point: Point, comparisons: readonly Comparison[]): Judgement {
  const wrong = comparisons.filter(({ claimed, actual }) => !claim.figures.agree(point, claimed, actual));
  if (wrong.length === 0) return confirmed(claim);
  const corrections = wrong.map((comparison) => {
    const isMirrored = claim.figures.agree(point, comparison.claimed, negate(comparison.actual));
    return { ...correctFigure(claim, point, comparison), ...(isMirrored && { slip: ['the sign is wrong'] }) };
  });
  return fails(areWrong(partsOf(wrong)), { wrong: partsOf(wrong), corrections, witnesses: [witnessAt(claim, point)] });
}
