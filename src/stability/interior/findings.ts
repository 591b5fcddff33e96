// What is found about a family's stability beyond the criterion's tests, as data.
import type { StrictSign } from '../../equilibria/findings.js';
import type { Expression, Inequality } from '../../expression/tree.js';
import type { ProvedSign } from '../findings.js';

export interface Insight {
  readonly slope?: SlopeRule;
  /** The Jacobian's entries that have one strict sign at every point of the family. */
  readonly entries: readonly EntrySign[];
  /** Where these hold, the signs of the entries alone make the point stable. */
  readonly sufficient?: { readonly conditions: readonly Inequality[]; readonly entries: readonly EntrySign[] };
}

export interface EntrySign {
  readonly row: number;
  readonly column: number;
  readonly sign: StrictSign;
}

/**
 * In the rows and columns of the states that are not 0, the characteristic polynomial's constant term is `factor` times
 * `derivative`, the slope of the family's equation. Where that product is negative, a real eigenvalue is positive.
 */
export interface SlopeRule {
  readonly states: readonly string[];
  readonly variable: string;
  readonly equation: Expression;
  readonly derivative: Expression;
  /** Its sign is fixed. */
  readonly factor: ProvedSign;
  /** The sign that stability asks of the derivative. */
  readonly sign: StrictSign;
  /** The constant term's name, where the linearisation has one for it. */
  readonly coefficient?: Expression;
  /** Whether the points are all the roots in an interval, so that the slope's sign alternates along them. */
  readonly alternates: boolean;
  /** Where they alternate: the sign of the constant term at an outermost point, if that is fixed. */
  readonly outermost?: { readonly at: 'least' | 'greatest'; readonly sign: StrictSign };
}
