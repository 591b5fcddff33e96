// The first Lyapunov coefficient by projection (Kuznetsov, Elements of Applied Bifurcation Theory, section 5.4).
import type { Complex } from '../../algebra/real/complex-roots.js';
import { eigenvalues } from '../../numerics/eigenvalues.js';
import { type Vector, dot, scaled, shifted, solve, transposed } from '../../numerics/linear.js';
import { type AxisCount, axisCountAt } from './axis.js';
import { pairSums, spectrumAt } from './detect.js';
import type { Flow } from './flow.js';
import { type Probe, measure } from './probe.js';
import type { HopfKind } from './result.js';
import type { SpecialName } from './special.js';

/** Relative to an eigenvalue: a real part that counts as 0 where one has to, and a distance within which two are one. */
const [ON_THE_AXIS, COINCIDING] = [1e-6, 1e-6];

type ComplexVector = readonly [re: Vector, im: Vector];

const conjugate = ([re, im]: ComplexVector): ComplexVector => [re, scaled(im, -1)];

const asComplex = (re: Vector): ComplexVector => [re, re.map(() => 0)];

/** Without conjugation. */
const product = ([a, b]: ComplexVector, [c, d]: ComplexVector): Complex => [dot(a, c) - dot(b, d), dot(a, d) + dot(b, c)];

/** Solves (z - matrix)*x = right, as a real system of twice the size. */
function resolve(matrix: number[][], [re, im]: Complex, right: ComplexVector): ComplexVector {
  const main = matrix.map((row, i) => row.map((entry, j) => (i === j ? re : 0) - entry));
  const diagonal = (i: number, value: number): number[] => matrix.map((_, j) => (i === j ? value : 0));
  const x = solve(
    [...main.map((row, i) => [...row, ...diagonal(i, -im)]), ...main.map((row, i) => [...diagonal(i, im), ...row])],
    right.flat(),
  );
  return [x.slice(0, matrix.length), x.slice(matrix.length)];
}

/** By inverse iteration; of length 1. */
function eigenvector(matrix: number[][], [re, im]: Complex): ComplexVector {
  let vector = asComplex(matrix.map((_, j) => Math.sqrt(j + 2)));
  for (let round = 0; round < 4; round++) {
    const next = resolve(matrix, [re + 1e-9 * im, im], vector);
    const length = Math.hypot(...next.flat());
    vector = [scaled(next[0], 1 / length), scaled(next[1], 1 / length)];
  }
  return vector;
}

/** Extends a real multilinear form to complex directions, one at a time. */
function form(along: Probe['along'], directions: readonly ComplexVector[], chosen: readonly Vector[] = []): ComplexVector {
  if (directions.length === 0) return asComplex(along(...chosen));
  const [[a, b], [c, d]] = directions[0].map((part) => form(along, directions.slice(1), [...chosen, part]));
  return [shifted(a, d, -1), shifted(b, c)];
}

function normalForm({ jacobian, drift, along }: Probe, near: number) {
  const distance = ([re, im]: Complex): number => Math.hypot(re, im - near);
  const value = eigenvalues(jacobian).reduce((best, z) => (distance(z) < distance(best) ? z : best));
  const frequency = value[1];
  const [q, p] = [eigenvector(jacobian, value), eigenvector(transposed(jacobian), value)];
  const [c, d] = product(p, q);
  /** The real part of the component along q of the derivative in these directions. */
  const component = (...directions: ComplexVector[]): number => {
    const [a, b] = product(p, form(along, directions));
    return (a * c + b * d) / (c * c + d * d);
  };
  const mean = resolve(jacobian, [0, 0], form(along, [q, conjugate(q)]));
  const overtone = resolve(jacobian, [0, 2 * frequency], form(along, [q, q]));
  const terms = [component(q, q, conjugate(q)), 2 * component(q, mean), component(conjugate(q), overtone)];
  return {
    frequency,
    speed: component(q, asComplex([...solve(jacobian, scaled(drift, -1)), 1])),
    lyapunov: (terms[0] + terms[1] + terms[2]) / (2 * frequency),
  };
}

/** Hopf's theorem needs that no other eigenvalue is a whole multiple of the pair's, and that includes 0. */
const isResonant = ({ zeros, frequencies }: AxisCount, own: number): boolean =>
  zeros > 0 ||
  frequencies.filter((other) => Math.abs(other / own - Math.max(1, Math.round(other / own))) < COINCIDING).length > 1;

function hopfEvent(flow: Flow, place: Vector, count: AxisCount, near: number): HopfKind | SpecialName | undefined {
  const { frequency, speed, lyapunov } = measure(flow, place, (probe) => normalForm(probe, near));
  if (frequency === 0) return undefined;
  const known = { type: 'hopf', frequency, criticality: 'degenerate', lyapunov: null, growing: count.growing } as const;
  if (isResonant(count, near)) return { ...known, obstacle: 'resonance' };
  if (speed === 0) return 'zero-speed';
  if (!Number.isFinite(lyapunov)) return { ...known, obstacle: 'not-smooth' };
  return lyapunov === 0 ?
      { ...known, lyapunov }
    : { ...known, lyapunov, criticality: lyapunov < 0 ? 'supercritical' : 'subcritical' };
}

/** What happens where two eigenvalues add up to 0: an event for each frequency on the axis, and none at a neutral saddle. */
export function hopfEvents(flow: Flow, place: Vector): (HopfKind | SpecialName)[] {
  const [count, spectrum] = [axisCountAt(flow, place), spectrumAt(flow, place)];
  const [nearest] = pairSums(spectrum).sort((a, b) => Math.abs(a.sum) - Math.abs(b.sum));
  if (!count || !nearest) return [];
  // A place that is known less well leaves the pair a little off the axis.
  const isMissed = count.frequencies.length === 0 && nearest.frequency > 0 && Math.abs(nearest.sum) <= ON_THE_AXIS;
  const growing = count.growing - (isMissed && nearest.sum > 0 ? 2 : 0);
  const frequencies = isMissed && count.zeros < 2 ? [nearest.frequency] : count.frequencies;
  return frequencies
    .filter((frequency, k) => k === 0 || frequency - frequencies[k - 1] > COINCIDING * frequency)
    .flatMap((frequency) => hopfEvent(flow, place, { ...count, frequencies, growing: Math.max(0, growing) }, frequency) ?? []);
}
