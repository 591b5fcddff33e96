// What happens where a family's stability changes, as data. Each theorem speaks of the parameters at which the family `at`
// exists, `equation` holds and its hypotheses are met. States stand for that family's coordinates.
import type { Definition, Expression, Inequality } from '../../expression/tree.js';
import type { ProvedSign, SignStatement } from '../findings.js';

export type ThresholdTheorem = Transcritical | SaddleNode | HopfTheorem;

interface AtThreshold {
  readonly at: string;
  readonly equation: SignStatement;
  /** The parameter that varies, and its value on the threshold where that has a closed form. */
  readonly parameter: string;
  readonly critical?: Expression;
  /** The hypotheses that are not proved. */
  readonly provided: readonly Inequality[];
  /** Whether `provided` settles where the other eigenvalues lie. Otherwise that is a further hypothesis. */
  readonly areOthersPlaced: boolean;
  /** Whether no parameters were seen to meet the hypotheses. The theorem is then kept only if the audit sees some. */
  readonly mayBeEmpty?: boolean;
  readonly where: readonly Definition[];
}

/** A quantity that a proof rests on, as it is on the threshold. */
export interface Coefficient {
  readonly name: string;
  /** Absent where it is too long to read. */
  readonly value?: Expression;
  readonly sign?: ProvedSign;
}

/** States that are 0 at the family begin to grow, and a branch on which they are not 0 passes through it. */
export interface Transcritical extends AtThreshold {
  readonly kind: 'transcritical';
  readonly invaders: readonly string[];
  /** The invader at which both null vectors are 1. */
  readonly unit: string;
  /** Near the threshold, the family is unstable where this holds, and stable on the other side. */
  readonly unstable: Inequality;
  /** Whether the threshold is that of the reproduction number, or of one of its parts. */
  readonly isReproductive: boolean;
  /** `forward`: the branch is in the domain where the family is unstable, and is stable. `backward`: the reverse of both. */
  readonly direction: 'forward' | 'backward' | 'either';
  /** For `either`: it is backward where this holds, and forward where its strict opposite does. */
  readonly backward?: Inequality;
  readonly steps?: CentreManifoldSteps;
}

export interface CentreManifoldSteps {
  /** The null vectors. Their entries are numbers, or names that `entries` define; that is absent where they are too long. */
  readonly right: { readonly name: string; readonly items: readonly Expression[] };
  readonly left: { readonly name: string; readonly items: readonly Expression[] };
  readonly entries?: readonly Definition[];
  /** v.D2f(w, w), with `sum` as it is in the vectors' entries. */
  readonly a: Coefficient & { readonly sum?: Expression };
  /** v.(dJ/dp).w, along the family. */
  readonly b: Coefficient;
}

/** Two of the family's points meet. `equation` says that the root of its polynomial q is double. */
export interface SaddleNode extends AtThreshold {
  readonly kind: 'saddle-node';
  readonly variable: string;
  readonly polynomial: Coefficient;
  /** For a quadratic: the double root. */
  readonly root?: Expression;
  /** Whether the root is proved not to be triple. Otherwise that is a further hypothesis. */
  readonly isCurved: boolean;
  /** The derivatives of q: twice in the variable, and once in the parameter. */
  readonly curvature: Coefficient;
  readonly speed: Coefficient;
}

/** A pair of eigenvalues crosses the imaginary axis. */
export interface HopfTheorem extends AtThreshold {
  readonly kind: 'hopf';
  /** The diagonal block of the Jacobian that has the pair. */
  readonly states: readonly string[];
  readonly degree: number;
  readonly unstable: Inequality;
  /** The last but one Hurwitz determinant of the block. */
  readonly determinant: Coefficient;
  /** Its derivative in the parameter, along the family. */
  readonly speed: Coefficient;
  /** Whether `provided` settles that it is not 0. Otherwise that is a further hypothesis. */
  readonly isTransversal: boolean;
  /** The square of the pair's imaginary part, where it is short. */
  readonly frequencySquared?: Expression;
}

export interface ThresholdFindings {
  readonly theorems: readonly ThresholdTheorem[];
  /** How many blocks of infected states can be the one that makes R0 equal to 1; absent where that is not known. */
  readonly strains?: number;
}
