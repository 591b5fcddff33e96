// Finds the zeros of test functions along a curve, in floating point.
import { diagonalBlocks } from '../../algebra/charpoly.js';
import { submatrix } from '../../algebra/matrix.js';
import type { Complex } from '../../algebra/real/complex-roots.js';
import { eigenvalues } from '../../numerics/eigenvalues.js';
import { type Vector, determinant, dot, largest, scaled, shifted, solve, transposed } from '../../numerics/linear.js';
import { newton } from '../../numerics/newton.js';
import type { Curve, Face } from './curve.js';
import type { Candidate, Flow } from './flow.js';

/** Relative to the largest eigenvalue: what is smaller along most of a curve is taken to be 0 all along it. */
const NEUTRAL = 1e-11;
const ROUNDING = 1e-14;
const POLISHING_STEPS = 6;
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

const mostly = <T>(items: readonly T[], holds: (item: T) => boolean): boolean => items.filter(holds).length > 0.9 * items.length;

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

/** A place between a and b where the test has the other sign, by golden section: two zeros can hide within one step. */
function dipBetween(face: Face, test: Test, a: Vector, b: Vector): Vector | undefined {
  const sign = Math.sign(test(a));
  let [near, far, best, least] = [0, 1, GOLDEN, Infinity];
  for (let round = 0; round < 40; round++) {
    const share = round === 0 ? best : best + GOLDEN * (far - best);
    const place = face.between(a, b, share);
    const height = place ? sign * test(place) : Infinity;
    if (height < -1e-9 * Math.abs(test(a))) return place;
    if (round > 0 && height >= least) [near, far] = [share, near];
    else [near, best, least] = [round === 0 ? near : best, share, height];
  }
  return undefined;
}

function zerosOf({ face, places }: Curve, test: Test, polished = (place: Vector): Vector => place): Vector[] {
  const values = places.map(test);
  // A sign also changes at a jump, and where the corrector has slipped onto a neighbouring branch.
  const confirmed = (a: Vector, b: Vector): Vector[] =>
    [polished(zeroBetween(face, test, a, b))].filter((zero) => Math.abs(test(zero)) <= 1e-4 * largest([test(a), test(b)]));
  return places.flatMap((place, i) => {
    if (values[i] === 0) return [place];
    if (values[i] * values[i + 1] < 0) return confirmed(place, places[i + 1]);
    const [before, after] = [Math.max(0, i - 1), Math.min(places.length - 1, i + 1)];
    const ratios = [values[before] / values[i], values[after] / values[i]];
    const dip = Math.min(...ratios) >= 1 && Math.max(...ratios) > 1.2 && dipBetween(face, test, places[before], places[after]);
    return dip ? [...confirmed(places[before], dip), ...confirmed(dip, places[after])] : [];
  });
}

/**
 * Where two branches cross, the curve itself is only known to half the digits. Moore's system for the place, a left null
 * vector w and an unfolding m is regular there: f + m*w = 0, w*[J, df/dp] = 0, w*w = 1. Elsewhere the place stays as it is.
 */
function polishedCrossing({ flow, free }: Face, start: Vector): Vector {
  const moving = [...free, flow.size];
  const slopesAt = (place: Vector): number[][] =>
    flow
      .jacobian(place)
      .filter((_, i) => free.includes(i))
      .map((row) => moving.map((j) => row[j]));
  const square = transposed(slopesAt(start))
    .slice(0, -1)
    .map((row, i) => row.with(i, row[i] + 1e-13 * (largest(row) || 1)));
  const guess = solve(
    square,
    free.map((j) => Math.sqrt(j + 2)),
  );
  const axes = moving.map((j) => start.map((_, k) => Number(k === j)));
  const first = { place: start, w: scaled(guess, 1 / Math.hypot(...guess)), unfolding: 0 };
  const polished = newton<typeof first, Vector, Vector[]>(first, {
    mostSteps: POLISHING_STEPS,
    residual: ({ place, w, unfolding }) => {
      const rates = flow.rates(place);
      return [
        ...free.map((i, k) => rates[i] + unfolding * w[k]),
        ...transposed(slopesAt(place)).map((column) => dot(column, w)),
        (dot(w, w) - 1) / 2,
      ];
    },
    jacobian: ({ place, w, unfolding }) => {
      const slopes = slopesAt(place);
      const curvature = (a: Vector, b: Vector): number =>
        dot(
          w,
          flow.along(place, a, b).filter((_, i) => free.includes(i)),
        );
      return [
        ...slopes.map((row, i) => [...row, ...w.map((_, k) => (k === i ? unfolding : 0)), w[i]]),
        ...transposed(slopes).map((column, k) => [...axes.map((axis) => curvature(axes[k], axis)), ...column, 0]),
        [...moving.map(() => 0), ...w, 0],
      ];
    },
    solve,
    move: ({ place, w, unfolding }, correction) => ({
      x: {
        place: axes.reduce<Vector>((moved, axis, k) => shifted(moved, axis, -correction[k]), place),
        w: shifted(w, correction.slice(moving.length), -1),
        unfolding: unfolding - correction.at(-1)!,
      },
      status: 'going',
    }),
  }).x.place;
  const isNear = moving.every(
    (j) => Math.abs(polished[j] - start[j]) <= 1e-4 * (flow.anySign[j] === false ? start[j] : largest(start) || 1),
  );
  return isNear ? polished.map((value) => (Math.abs(value) < 1e-20 * largest(polished) ? 0 : value)) : start;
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
  const snapped = (place: Vector): Vector =>
    place.map((value, j) => (Math.abs(value) < ROUNDING * Math.min(1, sizes[j]) ? 0 : value));
  return diagonalBlocks(pattern, (entry) => !entry).flatMap((block) => {
    const spectra = places.map((place) => spectrumAt(flow, place, block));
    const isSingular = mostly(spectra, (spectrum) => spectrum.some((z) => Math.hypot(...z) <= ROUNDING * radiusOf(spectrum)));
    const isCentre = mostly(spectra, (spectrum) => pairSums(spectrum).some(({ sum }) => Math.abs(sum) <= NEUTRAL));
    const volume: Test = (place) => determinant(submatrix(flow.jacobian(place), block));
    const pairs: Test = (place) => pairSums(spectrumAt(flow, place, block)).reduce((product, { sum }) => product * sum, 1);
    const polished = (place: Vector): Vector => {
      const crossing = block.some((j) => face.free.includes(j)) ? polishedCrossing(face, place) : place;
      return (
          flow.rests(
            crossing,
            face.free.filter((j) => crossing[j] !== 0),
          )
        ) ?
          crossing
        : place;
    };
    return [
      ...(isSingular ? [] : zerosOf(curve, volume, polished)).map((place) => ({ test: 'zero', place: snapped(place) }) as const),
      ...(isCentre || block.length === 1 ? [] : zerosOf(curve, pairs)).map(
        (place) => ({ test: 'pair', place: snapped(place) }) as const,
      ),
    ];
  });
}
