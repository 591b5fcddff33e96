// Finds the zeros of test functions along a curve, in floating point.
import { diagonalBlocks } from '../../algebra/charpoly.js';
import { submatrix } from '../../algebra/matrix.js';
import type { Complex } from '../../algebra/real/complex-roots.js';
import { eigenvalues } from '../../numerics/eigenvalues.js';
import { type Vector, determinant, largest } from '../../numerics/linear.js';
import { crossingNear } from './crossing.js';
import type { Curve, Face } from './curve.js';
import type { Candidate, Flow } from './flow.js';

/** Relative to the largest eigenvalue: what is smaller along most of a curve is taken to be 0 all along it. */
const NEUTRAL = 1e-11;
const ROUNDING = 1e-14;
/** Relative to its values a step away: when a test vanishes, when it has dipped below 0, and when it touches 0. */
const [VANISHING, DIPPING, TOUCHING] = [1e-4, 1e-9, 1e-11];
const GOLDEN = (3 - Math.sqrt(5)) / 2;

type Test = (place: Vector) => number;

/** Empty where there is no Jacobian. */
export function spectrumAt(flow: Flow, place: Vector, block: readonly number[] = [...flow.anySign.keys()]): Complex[] {
  const jacobian = flow.trueJacobian(place);
  return jacobian ? eigenvalues(submatrix(jacobian, block)) : [];
}

/** The sums of two real or of two conjugate eigenvalues, relative to their sizes. The other sums cannot change the product's sign. */
export function pairSums(spectrum: readonly Complex[]): { sum: number; frequency: number }[] {
  const real = spectrum.filter(([, im]) => im === 0).map(([re]) => re);
  return [
    ...spectrum.filter(([, im]) => im > 0).map(([re, im]) => ({ sum: re / Math.hypot(re, im), frequency: im })),
    ...real.flatMap((a, i) => real.slice(0, i).map((b) => ({ sum: (a + b) / (Math.abs(a) + Math.abs(b)) || 0, frequency: 0 }))),
  ];
}

const radiusOf = (spectrum: readonly Complex[]): number => largest(spectrum.flat());

/** How many eigenvalues have a real part that is positive beyond rounding. */
export const growingCount = (spectrum: readonly Complex[]): number =>
  spectrum.filter(([re, im]) => re > NEUTRAL * Math.abs(im) && re > ROUNDING * radiusOf(spectrum)).length;

const mostly = <T>(items: readonly T[], holds: (item: T) => boolean): boolean => items.filter(holds).length > 0.9 * items.length;

/** Whether a stretch of the curve has no Jacobian, so that no test can be made there. */
export function hasBlindStretch({ face, places }: Curve): boolean {
  const blind = places.map((place) => !face.flow.trueJacobian(place));
  return blind.some((isBlind, i) => isBlind && blind[i + 1] && blind[i + 2]);
}

/** For each place of a curve. */
export function stabilities({ face, places }: Curve): (boolean | null)[] {
  const spectra = places.map((place) => spectrumAt(face.flow, place));
  const isNeutral = mostly(spectra, (spectrum) => spectrum.some(([re]) => Math.abs(re) <= NEUTRAL * radiusOf(spectrum)));
  return spectra.map((spectrum) => {
    const growth = spectrum.at(-1)?.[0] ?? 0;
    return Math.abs(growth) <= (isNeutral ? 1e-7 : ROUNDING) * radiusOf(spectrum) ? null : growth < 0;
  });
}

/** Bisection, along the curve from a to b. */
function zeroBetween(face: Face, test: Test, a: Vector, b: Vector): Vector {
  const sign = Math.sign(test(a));
  let [low, high, best] = [0, 1, a];
  for (let round = 0; round < 52; round++) {
    const share = (low + high) / 2;
    // Right beside a branch point the corrector fails.
    const place = face.between(a, b, share) ?? face.between(a, b, share + (high - low) / 8);
    if (!place) break;
    best = place;
    if (Math.sign(test(place)) === sign) low = share;
    else high = share;
  }
  return best;
}

/**
 * The place between a and b where the test is nearest to 0, or one where it has the other sign, by golden section: two
 * zeros can hide within one step. `depth` is the test's value there, relative to that at a.
 */
function dipBetween(face: Face, test: Test, a: Vector, b: Vector): { place: Vector; depth: number } {
  const start = test(a);
  let [near, far, best, lowest] = [0, 1, GOLDEN, { place: a, depth: Infinity }];
  for (let round = 0; round < 40 && !(lowest.depth < -DIPPING); round++) {
    const share = round === 0 ? best : best + GOLDEN * (far - best);
    const place = face.between(a, b, share);
    const depth = place ? test(place) / start : Infinity;
    if (round > 0 && !(depth < lowest.depth)) [near, far] = [share, near];
    else [near, best, lowest] = [round === 0 ? near : best, share, { place: place ?? a, depth }];
  }
  return lowest;
}

/** `touches` are the double zeros that the curve passes without turning back. They are known to half the digits. */
function zerosOf({ face, places }: Curve, test: Test, polished = (place: Vector): Vector => place) {
  const [values, touches] = [places.map(test), [] as Vector[]];
  // A sign also changes at a jump, and where the corrector has slipped onto a neighbouring branch.
  const confirmed = (a: Vector, b: Vector): Vector[] =>
    [polished(zeroBetween(face, test, a, b))].filter((zero) => Math.abs(test(zero)) <= VANISHING * largest([test(a), test(b)]));
  const zeros = places.flatMap((place, i) => {
    if (values[i] === 0) return [place];
    if (values[i] * values[i + 1] < 0) return confirmed(place, places[i + 1]);
    const [before, after] = [Math.max(0, i - 1), Math.min(places.length - 1, i + 1)];
    const ratios = [values[before] / values[i], values[after] / values[i]];
    if (!(Math.min(...ratios) >= 1 && Math.max(...ratios) > 1.2)) return [];
    const [a, b] = [places[before], places[after]];
    const { place: dip, depth } = dipBetween(face, test, a, b);
    if (depth < -DIPPING) return [...confirmed(a, dip), ...confirmed(dip, b)];
    const isPassed = (a.at(-1)! - dip.at(-1)!) * (b.at(-1)! - dip.at(-1)!) < 0;
    if (depth < TOUCHING && isPassed && after - before === 2) touches.push(dip);
    return [];
  });
  return { zeros, touches };
}

/** The crossing of two branches that is right beside this place, or else the place itself. */
function polishedCrossing({ flow, free }: Face, start: Vector): Vector {
  const polished = crossingNear(flow, free, start);
  const isNear = [...free, flow.size].every(
    (j) => Math.abs(polished[j] - start[j]) <= 1e-4 * (flow.anySign[j] === false ? start[j] : largest(start) || 1),
  );
  const nonZero = free.filter((j) => polished[j] !== 0);
  return isNear && flow.rests(polished, nonZero) ? polished : start;
}

/**
 * Eigenvalues that cross the axis together cancel in the tests, and those that jump across it make no zero. But both change
 * the number of growing ones, so each such change that is not `explained` is traced to the eigenvalue that makes it.
 */
function hiddenChanges(
  { face, places }: Curve,
  block: readonly number[],
  spectra: readonly Complex[][],
  explained: readonly Candidate[],
): Candidate[] {
  return places.slice(1).flatMap((b, i): Candidate[] => {
    const [a, sides] = [places[i], [spectra[i], spectra[i + 1]]];
    const [before, after] = sides.map(growingCount);
    if (before === after || sides.some(({ length }) => length === 0)) return [];
    const k = block.length - Math.max(before, after);
    const reach = 2 * largest(face.gap(a, b));
    if (explained.some(({ place }) => largest(face.gap(a, place)) <= reach)) return [];
    const [from, to] = sides.map((spectrum) => spectrum[k][0]);
    if (!(from * to <= 0)) return [];
    const place = from === 0 ? a : zeroBetween(face, (at) => spectrumAt(face.flow, at, block)[k]?.[0] ?? NaN, a, b);
    const [re, im] = spectrumAt(face.flow, place, block)[k] ?? [NaN, 0];
    const size = largest([from, to]);
    if (Math.abs(re) <= VANISHING * size) return [{ test: Math.abs(im) > VANISHING * size ? 'pair' : 'zero', place }];
    const isAcrossKink = `${face.flow.sides(a)}` !== `${face.flow.sides(b)}`;
    return isAcrossKink ? [{ test: 'jump', place }] : [];
  });
}

/** The candidates on a curve. Each diagonal block of the Jacobian has its own tests, so that their zeros cannot cancel. */
export function candidatesOn(curve: Curve): Candidate[] {
  const { face, places } = curve;
  const { flow } = face;
  const jacobians = places.map((place) => flow.jacobian(place));
  const pattern = flow.anySign.map((_, i) => flow.anySign.map((__, j) => jacobians.some((jacobian) => jacobian[i][j] !== 0)));
  // What may pass through 0 is 0 where it is lost in the rounding of its neighbours.
  const sizes = places[0].map((_, j) =>
    (flow.anySign[j] ?? face.window.low <= 0) ? largest(places.map((place) => place[j])) : 0,
  );
  const snapped = (place: Vector, error: number): Vector =>
    place.map((value, j) => (Math.abs(value) < error * Math.min(1, sizes[j]) ? 0 : value));
  return diagonalBlocks(pattern, (entry) => !entry).flatMap((block) => {
    const spectra = places.map((place) => spectrumAt(flow, place, block));
    const isSingular = mostly(spectra, (spectrum) => spectrum.some((z) => Math.hypot(...z) <= ROUNDING * radiusOf(spectrum)));
    const isCentre = mostly(spectra, (spectrum) => pairSums(spectrum).some(({ sum }) => Math.abs(sum) <= NEUTRAL));
    const volume: Test = (place) => determinant(submatrix(flow.jacobian(place), block));
    const pairs: Test = (place) => pairSums(spectrumAt(flow, place, block)).reduce((product, { sum }) => product * sum, 1);
    const isOwn = block.some((j) => face.free.includes(j));
    const as = (test: Candidate['test']) => (place: Vector) => ({ test, place });
    const singular =
      isSingular ? undefined : zerosOf(curve, volume, isOwn ? (place) => polishedCrossing(face, place) : undefined);
    const found = [
      ...(singular?.zeros ?? []).map(as('zero')),
      ...(isCentre || block.length === 1 ? [] : zerosOf(curve, pairs).zeros).map(as('pair')),
    ];
    return [
      ...found,
      ...(isOwn && singular ? singular.touches.map(as('touch')) : []),
      ...(isSingular || isCentre ? [] : hiddenChanges(curve, block, spectra, found)),
    ].map(({ test, place }) => ({ test, place: snapped(place, test === 'touch' ? Math.sqrt(ROUNDING) : ROUNDING) }));
  });
}
