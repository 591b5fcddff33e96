// What the judged tests of a family amount to.
import { balanced } from '../../equilibria/symbolic/writer.js';
import { ONE, isZero, subtract, symbol } from '../../expression/build.js';
import type { Inequality } from '../../expression/tree.js';
import { SIGNS_OF_RELATION } from '../../prove/signs/signs.js';
import type { CharacteristicFactor, Grounds, Reproduction, RootEvidence, StabilityVerdict, Test } from '../findings.js';

export const isStrictInequality = ({ relation }: Inequality): boolean => relation === '<' || relation === '>';

/** Of a strict inequality. */
export const reversed = (condition: Inequality): Inequality => ({
  ...condition,
  relation: condition.relation === '<' ? '>' : '<',
});

/** `extraZeros` are the zero eigenvalues that conservation does not explain. */
export function groundsOf(
  tests: readonly Test[],
  conditions: readonly Inequality[] | undefined,
  extraZeros: number,
  { growing, decaying }: { growing: readonly RootEvidence[]; decaying?: RootEvidence },
): { verdict: StabilityVerdict; grounds: Grounds } {
  const has = (outcome: Test['outcome']): boolean => tests.some((test) => test.outcome === outcome);
  if (growing.length > 0)
    return { verdict: decaying ? 'saddle' : 'unstable', grounds: { kind: 'growing root', growing, decaying } };
  if (has('zero')) return { verdict: 'critical', grounds: { kind: 'test on its boundary' } };
  if (!conditions) return { verdict: 'never', grounds: { kind: has('never') ? 'failed test' : 'incompatible tests' } };
  const verdict =
    extraZeros > 0 ? 'critical'
    : conditions.length === 0 ? 'stable'
    : 'conditional';
  return { verdict, grounds: { kind: 'tests' } };
}

/**
 * Inequalities of which each gives a growing root. Conditions that were simplified with each other's help cannot just be
 * reversed, so those are given as the tests that they came from.
 */
export function instabilities(
  factors: readonly CharacteristicFactor[],
  reproduction?: Pick<Reproduction, 'name' | 'parts'>,
): Inequality[] {
  const tests = factors.flatMap(({ tests: own, eigenvalue }) => own.map((test) => ({ ...test, eigenvalue })));
  const unsettled = tests.filter(({ outcome }) => outcome === 'open' || outcome === 'implied');
  const open = unsettled
    .filter(({ outcome }) => outcome === 'open')
    .map(({ criterion, reduced, eigenvalue }) => {
      if (unsettled.length === 1 && reduced?.length === 1 && isStrictInequality(reduced[0])) return reversed(reduced[0]);
      return eigenvalue ? rebalanced(reversed(criterion)) : reversed(criterion);
    });
  if (!reproduction || !factors.some(({ isByThreshold }) => isByThreshold)) return open;
  const thresholds = reproduction.parts.length > 0 ? reproduction.parts : [reproduction];
  return [...thresholds.map(({ name }): Inequality => ({ left: symbol(name), relation: '>', right: ONE })), ...open];
}

/** With positive terms on both sides. */
export const rebalanced = ({ left, relation, right }: Inequality): Inequality =>
  balanced(isZero(right) ? left : subtract(left, right), SIGNS_OF_RELATION[relation]);
