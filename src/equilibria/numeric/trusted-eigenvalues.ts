import type { Complex } from '../../algebra/real/complex-roots.js';
import { evaluate } from '../../expression/evaluate.js';
import type { Expression } from '../../expression/tree.js';
import { eigenvalues } from '../../numerics/eigenvalues.js';
import { magnitudes } from '../../numerics/magnitudes.js';
import type { FloatingRoot } from '../../numerics/newton.js';
import { rescaler } from '../../numerics/saturation.js';
import { seededRandom } from '../../support/random.js';

const TRIALS = 4;
/** Relative to what cancels in an entry, and well above the rounding in it. */
const ENTRY_ERROR = 1e-14;
const SAFETY = 20;

/** The Jacobian's entries at a point, each with the size of what cancels in it. */
export type JacobianAt = (x: ArrayLike<number>) => { value: number; size: number }[][];

/** Interprets formulas for the Jacobian, which is quicker than compiling them for a few points. */
export function interpretJacobian(
  formulas: readonly Expression[][],
  states: readonly string[],
  known: ReadonlyMap<string, number>,
): JacobianAt {
  const [magnitudeOf, rescale] = [magnitudes(), rescaler()];
  return (x) => {
    const values = new Map([...known, ...states.map((state, j) => [state, x[j]] as const)]);
    const valueOf = (entry: Expression): number => {
      const plain = evaluate(entry, values);
      return Number.isFinite(plain) ? plain : evaluate(rescale(entry), values);
    };
    return formulas.map((row) => row.map((entry) => ({ value: valueOf(entry), size: evaluate(magnitudeOf(entry), values) })));
  };
}

/**
 * The eigenvalues at a root, with 0 for every real or imaginary part that floating point cannot tell from it. To find
 * those, the point and the entries are shaken by their errors. Undefined where the Jacobian is not finite.
 */
export function trustedEigenvalues(jacobianAt: JacobianAt, { x, error }: FloatingRoot): Complex[] | undefined {
  const random = seededRandom(1);
  const shake = (): number => (random() < 0.5 ? -1 : 1) * (0.5 + random() / 2);
  const matrices = Array.from({ length: 1 + TRIALS }, (_, trial) =>
    jacobianAt(trial === 0 ? x : x.map((value, j) => value + shake() * error[j])).map((row) =>
      row.map(
        ({ value, size }) => value + (trial === 0 ? 0 : shake() * ENTRY_ERROR * (size < Infinity ? size : Math.abs(value))),
      ),
    ),
  );
  if (!matrices.flat(2).every(Number.isFinite)) return undefined;
  const [spectrum, ...shaken] = matrices.map(eigenvalues);
  return spectrum.map(([re, im]) => {
    const moves = shaken.map((others) => Math.min(...others.map((other) => Math.hypot(other[0] - re, other[1] - im))));
    const doubt = SAFETY * Math.max(...moves);
    return [Math.abs(re) <= doubt ? 0 : re, Math.abs(im) <= doubt ? 0 : im];
  });
}
