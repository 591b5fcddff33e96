import { diagonalBlocks } from '../../algebra/charpoly.js';
import { Fraction } from '../../algebra/fraction.js';
import type { ExactFamily } from '../../equilibria/symbolic/exact-family.js';
import type { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import type { FreshNames } from '../../equilibria/symbolic/names.js';
import type { FormulaWriter } from '../../equilibria/symbolic/writer.js';
import { ONE, symbol } from '../../expression/build.js';
import type { Definition, Expression } from '../../expression/tree.js';
import { constraintsOf } from '../../prove/constraints.js';
import { NEGATIVE } from '../../prove/signs/signs.js';
import type { CharacteristicFactor, Linearisation, StabilityVerdict, Test } from '../findings.js';
import type { NextGeneration } from '../reproduction.js';
import { blockFactors, eigenvalueOf } from './characteristic.js';
import { TestJudge, type Trial } from './criteria.js';
import { FormChooser, type LocalJacobian } from './entries.js';

export interface Surroundings {
  readonly site: FamilyProver;
  readonly writer: FormulaWriter;
  readonly names: FreshNames;
  /** The Jacobian at any point, as it is written, and its name. */
  readonly general: readonly (readonly Expression[])[];
  readonly matrix: string;
  readonly conservationLaws: number;
  /** Where this is the disease-free family. */
  readonly nextGeneration?: NextGeneration;
}

function verdictOf(
  tests: readonly Test[],
  isUnstable: boolean,
  isSaddle: boolean,
  isCritical: boolean,
  conditions?: readonly unknown[],
): StabilityVerdict {
  if (isUnstable) return isSaddle ? 'saddle' : 'unstable';
  if (tests.some(({ outcome }) => outcome === 'zero') || (isCritical && conditions)) return 'critical';
  return (
    !conditions ? 'never'
    : conditions.length === 0 ? 'stable'
    : 'conditional'
  );
}

export function linearise(
  locus: ExactFamily,
  local: LocalJacobian,
  surroundings: Surroundings,
): { linearisation: Linearisation; where: Definition[] } {
  const { site, writer, names, general, matrix, nextGeneration } = surroundings;
  const { ring, model } = locus.system;
  const [stylist, examiner] = [new FormChooser(locus, site, writer), new TestJudge(locus, site, writer)];
  const alone = diagonalBlocks(local.entries, (entry) => entry.isZero)
    .filter((block) => block.length === 1)
    .flat();
  const entries = local.entries.map((row, i) =>
    row.map((value, j) => stylist.entry(i, j, value, general[i][j], i === j && alone.includes(i))),
  );
  const factors = diagonalBlocks(entries, ({ value }) => value.isZero).flatMap((block) =>
    blockFactors(locus, site, stylist, entries, block, matrix),
  );
  const where: Definition[] = [];
  const thresholds = nextGeneration?.isDecisive ? nextGeneration : undefined;
  const examined = factors.map((factor) => {
    const stem = factor.forms.length > 1 ? names.stem('A', 'B', 'C', 'P', 'Q', 'U', 'W') : undefined;
    const own = stem ? factor.forms.map((value, k) => ({ name: `${stem}${k + 1}`, value })) : [];
    where.push(...own);
    const isZero = factor.forms.length === 1 && factor.values?.[0].isZero === true;
    const isInfected = thresholds !== undefined && factor.block.every((state) => thresholds.infected.includes(state));
    return {
      factor,
      own,
      isZero,
      isInfected,
      trials:
        isZero ?
          []
        : examiner.trials(
            factor,
            own.map(({ name }) => name),
            isInfected,
          ),
    };
  });
  const trials = examined.flatMap((entry) => entry.trials);
  where.push(...trials.flatMap(({ definition }) => definition ?? []));
  const replaced = examined.flatMap((entry) => (entry.isInfected ? entry.trials : []));
  const below = (thresholds?.thresholds ?? []).flatMap(({ value }) =>
    constraintsOf(ring, { value: value.subtract(Fraction.ONE), signs: NEGATIVE }),
  );
  const { tests, conditions } = examiner.judge(trials, replaced, below);
  const zeros = examined.filter(({ isZero }) => isZero).length;
  const conservedZeros = zeros >= surroundings.conservationLaws ? surroundings.conservationLaws : 0;
  // A polynomial with no root to the right has no negative coefficient and no negative Hurwitz determinant.
  const isUnstable = trials.some(({ finding }) => finding.signs === NEGATIVE);
  const isSaddle = isUnstable && factors.some((factor) => examiner.hasStableRoot(factor));
  const presented = examined.map(({ factor, own, trials: list }): CharacteristicFactor => ({
    states: factor.block.map((state) => model.states[state]),
    coefficients: [ONE, ...(own.length > 0 ? own.map(({ name }) => symbol(name)) : factor.forms)],
    eigenvalue: own.length > 0 ? undefined : eigenvalueOf(factor),
    tests: list.map((trial: Trial) => tests.get(trial) as Test),
  }));
  const linearisation: Linearisation = {
    jacobian: entries.map((row) => row.map(({ form }) => form)),
    factors: presented,
    matrix,
    zeros,
    conservedZeros,
    conditions,
    verdict: verdictOf([...tests.values()], isUnstable, isSaddle, zeros > conservedZeros, conditions),
    provided: local.provided
      .flatMap((condition) => constraintsOf(ring, condition))
      .map((constraint) => writer.inequality(constraint)),
  };
  return { linearisation, where };
}
