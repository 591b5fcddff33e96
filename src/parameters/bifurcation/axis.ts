// Where the eigenvalues lie against the imaginary axis, at a place where some are on it.
import { trustedEigenvalues } from '../../equilibria/numeric/trusted-eigenvalues.js';
import type { Vector } from '../../numerics/linear.js';
import type { Flow } from './flow.js';
import type { Degeneracy } from './special.js';

/** Relative: how well a critical place is known, and how near to the axis a pair counts as on it. */
const [PLACE_ERROR, ON_THE_AXIS] = [1e-12, 1e-11];

export interface AxisCount {
  readonly zeros: number;
  /** Of the pairs on the axis, rising. */
  readonly frequencies: readonly number[];
  /** How many have a positive real part. */
  readonly growing: number;
}

/** Undefined where there is no Jacobian. */
export function axisCountAt(flow: Flow, place: Vector): AxisCount | undefined {
  if (!flow.trueJacobian(place)) return undefined;
  const x = Float64Array.from(place);
  const spectrum = trustedEigenvalues(
    (at) => flow.jacobian(Array.from(at)).map((row) => row.slice(0, -1).map((value) => ({ value, size: Math.abs(value) }))),
    { x, error: x.map((value) => PLACE_ERROR * Math.abs(value)), singular: false },
  );
  if (!spectrum) return undefined;
  const critical = spectrum.filter(([re, im]) => Math.abs(re) <= ON_THE_AXIS * Math.abs(im));
  return {
    zeros: critical.filter(([, im]) => im === 0).length,
    frequencies: critical.flatMap(([, im]) => (im > 0 ? [im] : [])).sort((a, b) => a - b),
    growing: spectrum.filter((z) => z[0] > 0 && !critical.includes(z)).length,
  };
}

/** For a place whose zero eigenvalues share one eigenvector. */
export function degeneracyOf({ zeros, frequencies }: AxisCount): Degeneracy | undefined {
  if (zeros > 1) return zeros === 2 ? 'bogdanov-takens' : 'multiple-zero';
  if (zeros + frequencies.length < 2) return undefined;
  return zeros === 1 ? 'zero-hopf' : 'double-hopf';
}
