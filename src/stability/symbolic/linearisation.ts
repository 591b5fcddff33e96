import { diagonalBlocks } from '../../algebra/charpoly.js';
import { Fraction } from '../../algebra/fraction.js';
import { unlessUndefined } from '../../algebra/rational.js';
import type { ExactFamily } from '../../equilibria/symbolic/exact-family.js';
import type { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import type { FreshNames } from '../../equilibria/symbolic/names.js';
import type { FormulaWriter } from '../../equilibria/symbolic/writer.js';
import { attempt } from '../../expression/attempt.js';
import { ONE, isZero, symbol } from '../../expression/build.js';
import { Ring } from '../../expression/ring.js';
import { type Definition, type Expression, type Inequality, sameExpression } from '../../expression/tree.js';
import { type Constraint, constraintsOf, stripped } from '../../prove/constraints.js';
import { NEGATIVE } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import type { Criterion } from '../criteria/criterion.js';
import type { CharacteristicFactor, Invasion, Linearisation, RootEvidence, Test } from '../findings.js';
import { invasionNumber } from '../reproduction/invasion.js';
import type { NextGeneration } from '../reproduction/next-generation.js';
import { type BlockFactor, blockFactors, eigenvalueOf } from './characteristic.js';
import { FormChooser, type LocalJacobian } from './entries.js';
import { FactorTrials } from './factor-trials.js';
import { minorsOf } from './named-polynomial.js';
import { TestJudge, type Trial } from './test-judge.js';
import { groundsOf, instabilities } from './verdict.js';

export interface Surroundings {
  readonly criterion: Criterion;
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

/** The plainest proof that a root grows, and then that another decays. Eigenvalues with a formula come first. */
function rootsOnEitherSide(
  criterion: Criterion,
  factors: readonly FactorTrials[],
  isNeverStable: boolean,
): { growing: RootEvidence[]; decaying?: RootEvidence } {
  const places = [...factors.keys()].sort((i, j) => factors[i].degree - factors[j].degree);
  const shown = (factor: number, side: 'growth' | 'decay', maySeek: boolean): RootEvidence[] => {
    const evidence = factors[factor].evidence(criterion[side](factors[factor].degree), maySeek);
    return evidence ? [{ factor, ...evidence }] : [];
  };
  const sought = (side: 'growth' | 'decay'): RootEvidence[] =>
    places.reduce((found: RootEvidence[], factor) => (found.length > 0 ? found : shown(factor, side, true)), []);
  const byTests = places.flatMap((factor) => shown(factor, 'growth', false));
  const evident = byTests.filter(({ factor, signs }) => factors[factor].degree === 1 && signs[0].reason.by === 'terms');
  const growing =
    evident.length > 0 ? evident
    : byTests.length > 0 || !isNeverStable ? byTests.slice(0, 1)
    : sought('growth');
  return { growing, decaying: growing.length > 0 ? sought('decay')[0] : undefined };
}

/**
 * That each strain's number is below 1: as constraints, which are simplified with the other conditions, or by name where
 * the number is no fraction or would not be recognised in its constraint.
 */
function thresholdConditions(
  { site, writer }: Surroundings,
  ring: Ring,
  { thresholds = [], others = [] }: Partial<NextGeneration> = {},
): { below: Constraint[]; byName: Inequality[] } {
  const [below, names]: [Constraint[], string[]] = [[], []];
  for (const { name, value } of thresholds) {
    const own = constraintsOf(ring, { value: value.subtract(Fraction.ONE), signs: NEGATIVE });
    const left = attempt(ring, WORK.families.judgeTest, () => own.flatMap((constraint) => stripped(site, constraint) ?? []));
    if (left?.every((constraint) => sameExpression(writer.inequality(constraint).left, symbol(name)))) below.push(...own);
    else names.push(name);
  }
  return { below, byName: [...names, ...others].map((name) => ({ left: symbol(name), relation: '<', right: ONE })) };
}

/** The test that a factor's constant term is positive. */
const isOnConstant = ({ inequality: { left, right }, isLinear }: Trial, names: readonly string[]): boolean =>
  isZero(right) && (isLinear || sameExpression(left, symbol(names[names.length - 1])));

export function linearise(
  locus: ExactFamily,
  local: LocalJacobian,
  surroundings: Surroundings,
): { linearisation: Linearisation; where: Definition[] } {
  const { criterion, site, writer, names, general, matrix, nextGeneration } = surroundings;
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
  const isInfected = ({ block }: BlockFactor): boolean => block.every((state) => nextGeneration?.infected.includes(state));
  // A number that is no fraction in the parameters says less than the sign of a single eigenvalue does.
  const isTelling =
    nextGeneration?.others.length === 0 || factors.some((factor) => isInfected(factor) && factor.forms.length > 1);
  const thresholds = nextGeneration?.isDecisive && isTelling ? nextGeneration : undefined;
  const invasions: (Invasion & Definition & { condition: Inequality })[] = [];
  const withInvasion = (trial: Trial, { block, forms }: BlockFactor): Trial => {
    const write = (f: Fraction): Expression => stylist.best(stylist.forms([f]), 1)?.form ?? writer.write(f);
    const value =
      forms.length === block.length &&
      attempt(ring, WORK.reproduction.invasion, () =>
        unlessUndefined(() => invasionNumber(locus, site, local.entries, block, write)),
      );
    if (!value) return trial;
    const states = block.map((state) => model.states[state]);
    const name = names.single(`R_${states[states.length - 1].replaceAll('_', '')}`, 'R_inv');
    const condition: Inequality = { left: symbol(name), relation: '<', right: ONE };
    invasions.push({ name, value, condition, states });
    return { ...trial, restated: condition };
  };
  const examined = factors.map((factor) => {
    const stem = factor.forms.length > 1 ? names.stem('A', 'B', 'C', 'P', 'Q', 'U', 'W') : undefined;
    const own = stem ? factor.forms.map((value, k) => ({ name: `${stem}${k + 1}`, value })) : [];
    where.push(...own);
    const budget = ring.budget.part(WORK.families.reduceTest);
    const tried = new FactorTrials(
      criterion,
      examiner,
      factor,
      own.map(({ name }) => name),
      budget,
    );
    const isSpared = thresholds !== undefined && isInfected(factor);
    const trials = tried.tests(isSpared).map((trial) => (isOnConstant(trial, tried.names) ? withInvasion(trial, factor) : trial));
    return { tried, isSpared, trials };
  });
  const trials = examined.flatMap((entry) => entry.trials);
  where.push(...trials.flatMap(({ definition }) => definition ?? []));
  // A factor with a failed test is decided by that test.
  const replaced = examined.flatMap((entry) => (entry.isSpared && !entry.tried.hasFailed ? entry.trials : []));
  const { below, byName } = thresholdConditions(surroundings, ring, thresholds);
  const { tests, conditions: reduced } = examiner.judge(trials, replaced, below);
  const isByThreshold = replaced.some((trial) => tests.get(trial)?.outcome === 'implied');
  const conditions = reduced && [...(isByThreshold ? byName : []), ...reduced];
  const shown = invasions.filter(({ condition }) => conditions?.includes(condition));
  where.push(...shown.map(({ name, value }) => ({ name, value })));
  const zeros = examined.filter(({ tried }) => tried.isZero).length;
  const conservedZeros = zeros >= surroundings.conservationLaws ? surroundings.conservationLaws : 0;
  const roots = rootsOnEitherSide(
    criterion,
    examined.map(({ tried }) => tried),
    !conditions,
  );
  const presented = examined.map(({ tried: { factor, names: own }, trials: list }): CharacteristicFactor => {
    const judged = list.map((trial) => tests.get(trial) as Test);
    return {
      states: factor.block.map((state) => model.states[state]),
      coefficients: [ONE, ...(own.length > 0 ? own.map(symbol) : factor.forms)],
      eigenvalue: own.length > 0 ? undefined : eigenvalueOf(factor),
      tests: judged,
      minors: minorsOf(criterion, own, list),
      isByThreshold: judged.some(({ reason }) => reason?.by === 'next-generation'),
    };
  });
  const linearisation: Linearisation = {
    jacobian: entries.map((row) => row.map(({ form }) => form)),
    factors: presented,
    matrix,
    zeros,
    conservedZeros,
    provided: local.provided
      .flatMap((condition) => constraintsOf(ring, condition))
      .map((constraint) => writer.inequality(constraint)),
    isSmooth: local.isSmooth,
    ...groundsOf([...tests.values()], conditions, zeros - conservedZeros, roots),
    conditions,
    scope:
      zeros === 0 ? 'all'
      : zeros === conservedZeros ? 'conserved set'
      : 'non-zero',
    invasions: shown.map(({ name, states }) => ({ name, states })),
    unstableIf: local.isSmooth && roots.growing.length === 0 ? instabilities(presented, thresholds?.reproduction) : [],
  };
  return { linearisation, where };
}
