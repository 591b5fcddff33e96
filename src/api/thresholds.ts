import type { Analysis } from '../analysis/analyze.js';
import { backwardConditions } from '../analysis/backward.js';
import { inequalityToPlain, toPlain } from '../expression/plain.js';
import type { Inequality } from '../expression/tree.js';
import type { ThresholdTheorem } from '../stability/thresholds/findings.js';

/** A bifurcation of the family `at`. Formulas may mention its coordinates, its `where`, this `where`, and R0. */
export interface ThresholdData {
  readonly type: 'transcritical' | 'fold' | 'hopf';
  readonly at: string;
  /** The two sides that are equal on the threshold. */
  readonly equation: [string, string];
  readonly parameter: string;
  /** The parameter's value there; null where it has no closed form. */
  readonly value: string | null;
  /** The hypotheses that are not proved: inequalities, and those on the eigenvalues that no short inequality says. */
  readonly provided: string[];
  readonly supposes: ('other eigenvalues' | 'transversality' | 'no triple root')[];
  /** Near the threshold, the family is unstable where this holds. Not for a fold. */
  readonly unstable?: string;
  /** For a transcritical one: it is backward iff all of these hold, so [] is always and ["false"] never. */
  readonly backward?: string[];
  readonly where: Record<string, string>;
}

const written = (conditions: readonly Inequality[] | 'never'): string[] =>
  conditions === 'never' ? ['false'] : conditions.map(inequalityToPlain);

function thresholdData(theorem: ThresholdTheorem): ThresholdData {
  const { kind, at, equation, parameter, critical, provided, areOthersPlaced, where } = theorem;
  return {
    type: kind === 'saddle-node' ? 'fold' : kind,
    at,
    equation: [toPlain(equation.left), toPlain(equation.right)],
    parameter,
    value: critical ? toPlain(critical) : null,
    provided: written(provided),
    supposes: [
      ...(areOthersPlaced ? [] : (['other eigenvalues'] as const)),
      ...(kind === 'saddle-node' && !theorem.isCurved ? (['no triple root'] as const) : []),
      ...(kind === 'hopf' && !theorem.isTransversal ? (['transversality'] as const) : []),
    ],
    ...(kind !== 'saddle-node' && { unstable: inequalityToPlain(theorem.unstable) }),
    ...(kind === 'transcritical' && {
      backward: written(theorem.direction === 'forward' ? 'never' : [theorem.backward ?? []].flat()),
    }),
    where: Object.fromEntries(where.map(({ name, value }) => [name, toPlain(value)])),
  };
}

export const thresholdsData = ({ thresholds }: Analysis): ThresholdData[] => thresholds?.theorems.map(thresholdData) ?? [];

export function backwardData(analysis: Analysis): string[] | null {
  const conditions = backwardConditions(analysis);
  return conditions ? written(conditions) : null;
}
