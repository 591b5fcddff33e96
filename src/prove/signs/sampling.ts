// Floating samples only spare the prover from attempting what is false. No conclusion rests on them.
import type { Arithmetic } from '../../algebra/arithmetic.js';
import { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { seededRandom } from '../../support/random.js';
import type { Chart } from './chart.js';
import { NEGATIVE, NOUGHT, POSITIVE, type Signs, signsOfNumber } from './signs.js';

const [WANTED, ATTEMPTS] = [48, 400];
const DESCENT_STEPS = 100;
const SPREADS = [0.7, 1.5, 3, 5];
const TRUSTED_CANCELLATION = 1e-8;

/** A value, and what it would be if nothing had cancelled. */
export interface Estimate {
  readonly value: number;
  readonly bulk: number;
}

export const ESTIMATES: Arithmetic<Estimate> = {
  zero: { value: 0, bulk: 0 },
  one: { value: 1, bulk: 1 },
  add: (a, b) => ({ value: a.value + b.value, bulk: a.bulk + b.bulk }),
  subtract: (a, b) => ({ value: a.value - b.value, bulk: a.bulk + b.bulk }),
  multiply: (a, b) => ({ value: a.value * b.value, bulk: a.bulk * b.bulk }),
  isZero: (a) => a.bulk === 0,
};

/** Empty where rounding may have decided the sign. */
export const estimatedSigns = ({ value, bulk }: Estimate): Signs =>
  Math.abs(value) > TRUSTED_CANCELLATION * bulk ? signsOfNumber(value) : 0;

function estimatePolynomial(p: Polynomial, point: readonly number[]): Estimate {
  let [value, bulk] = [0, 0];
  for (const { coefficient, powers } of p.terms) {
    let term = Number(coefficient);
    for (const power of powers) for (let k = power[1]; k > 0; k--) term *= point[power[0]];
    value += term;
    bulk += Math.abs(term);
  }
  return { value, bulk };
}

export function estimate(f: Fraction, point: readonly number[]): Estimate {
  const { value, bulk } = estimatePolynomial(f.numerator, point);
  const bottom = f.poles.reduce(
    (total, { base, power }) => total * estimatePolynomial(base, point).value ** power,
    Number(f.scale),
  );
  return { value: value / bottom, bulk: bulk / Math.abs(bottom) };
}

/** A polynomial in a few fractions that is costly to expand, such as a Hurwitz determinant. */
export interface Composite {
  readonly parts: readonly Fraction[];
  readonly combine: <T>(ring: Arithmetic<T>, parts: readonly T[]) => T;
}

export const estimateAt = (goal: Fraction | Composite, point: readonly number[]): Estimate =>
  goal instanceof Fraction ?
    estimate(goal, point)
  : goal.combine(
      ESTIMATES,
      goal.parts.map((part) => estimate(part, point)),
    );

/** A point of a chart's set: in the chart's free variables, and in the original ones. */
export interface Sample {
  readonly free: readonly number[];
  readonly point: readonly number[];
}

/** Undefined where the point is outside the set. */
function inOriginal(chart: Chart, free: readonly number[]): number[] | undefined {
  if (!chart.facts.every(({ polynomial, signs }) => estimatedSigns(estimatePolynomial(polynomial, free)) & signs))
    return undefined;
  const point = [...free];
  for (const { variable, value } of chart.steps.toReversed()) point[variable] = estimate(value, point).value;
  return point;
}

/** None where an equation is left unsolved. `complete` works out the variables that are not free after all. */
export function samplePoints(chart: Chart, variables: number, complete?: (point: number[]) => void): Sample[] {
  if (chart.isEmpty || chart.facts.some(({ signs }) => signs === NOUGHT)) return [];
  const random = seededRandom(variables);
  const samples: Sample[] = [];
  for (let attempt = 0; attempt < ATTEMPTS && samples.length < WANTED; attempt++) {
    const point: number[] = [];
    for (let variable = 0; variable < variables; variable++) {
      const signs = chart.signsOf(variable);
      const isNegative = signs & NEGATIVE && (!(signs & POSITIVE) || random() < 0.5);
      point.push((isNegative ? -1 : 1) * Math.exp(SPREADS[attempt % SPREADS.length] * (2 * random() - 1)));
    }
    complete?.(point);
    const original = inOriginal(chart, point);
    if (original) samples.push({ free: point, point: original });
  }
  return samples;
}

/** A point where a quantity lacks the sign that it has at all samples, by a random descent from the sample nearest to losing it. */
export function counterexample(
  chart: Chart,
  samples: readonly Sample[],
  quantity: (point: readonly number[]) => Estimate,
  sign: Signs,
): Sample | undefined {
  const margin = ({ value, bulk }: Estimate): number => (sign === POSITIVE ? value : -value) / bulk;
  const random = seededRandom(samples.length);
  let best = samples
    .map(({ free, point }) => ({ free, margin: margin(quantity(point)) }))
    .reduce((a, b) => (b.margin < a.margin ? b : a));
  for (let step = 0; step < DESCENT_STEPS; step++) {
    const free = best.free.map((x) => {
      const moved = x * Math.exp(SPREADS[step % 2] * (2 * random() - 1));
      return Math.abs(Math.log(Math.abs(moved))) <= SPREADS[SPREADS.length - 1] ? moved : x;
    });
    const point = inOriginal(chart, free);
    if (!point) continue;
    const there = quantity(point);
    if (estimatedSigns(there) & ~sign) return { free, point };
    if (margin(there) < best.margin) best = { free, margin: margin(there) };
  }
  return undefined;
}
