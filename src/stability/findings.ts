// What is found about the stability of a family, as data.
import type { Definition, Expression, Inequality } from '../expression/tree.js';
import type { Reason } from '../prove/reason.js';

export interface Linearisation {
  readonly jacobian: readonly (readonly Expression[])[];
  /** The characteristic polynomial is the product of these. */
  readonly factors: readonly CharacteristicFactor[];
  /** The name of the matrix, whose entries the coefficients may mention: J, as in J12. */
  readonly matrix: string;
  /** How many eigenvalues are always 0. */
  readonly zeros: number;
  /** How many of those are owed to conservation laws. The verdict leaves them out: it holds within the conserved set. */
  readonly conservedZeros: number;
  readonly verdict: StabilityVerdict;
  /** Given existence, all other eigenvalues have negative real part iff these hold. Absent where they never all have. */
  readonly conditions?: readonly Inequality[];
  /** Conditions on exponents under which this is the Jacobian, such as n > 1 for x^n at 0. */
  readonly provided: readonly Inequality[];
}

/**
 * `unstable`: some eigenvalue always has a positive real part. `critical`: some test is always exactly on its boundary, so
 * the linearisation cannot show stability. `never`: the tests are never all passed, for another reason.
 */
export type StabilityVerdict = 'stable' | 'conditional' | 'saddle' | 'unstable' | 'critical' | 'never';

export interface CharacteristicFactor {
  /** The diagonal block of the Jacobian that it comes from. */
  readonly states: readonly string[];
  /** [1, a1, ..., an] */
  readonly coefficients: readonly Expression[];
  /** For a linear factor. */
  readonly eigenvalue?: Expression;
  /** All its roots have negative real part iff every test is passed. */
  readonly tests: readonly Test[];
}

export interface Test {
  readonly criterion: Inequality;
  /** `implied`: by the tests that stay open. `zero`: its two sides are always equal, so it is never passed. */
  readonly outcome: 'always' | 'never' | 'zero' | 'implied' | 'open';
  readonly reason?: Reason;
  /** For an open test: the same, in its simplest form. */
  readonly reduced?: readonly Inequality[];
}

/** The next-generation method of van den Driessche and Watmough (2002). */
export interface Reproduction {
  readonly name: string;
  /** The disease-free family. */
  readonly at: string;
  readonly infected: readonly string[];
  /** Per infected state, the terms that count as new infections. All others are transitions. */
  readonly newInfections: readonly Expression[];
  readonly F: readonly (readonly Expression[])[];
  readonly V: readonly (readonly Expression[])[];
  /** The spectral radius of F*V^-1, where it has a closed form. */
  readonly value?: Expression;
  /** With independent strains, `value` is the largest of these. */
  readonly parts: readonly Definition[];
  /** Whether F >= 0 and V being a non-singular M-matrix, which the method assumes, are proved. */
  readonly isProved: boolean;
}
