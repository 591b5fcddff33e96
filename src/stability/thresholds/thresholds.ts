// The theorems on every family whose stability depends on the parameters. What meets a limit is left unsaid.
import type { ExactFamily } from '../../equilibria/symbolic/exact-family.js';
import { attempt, unlessStuck } from '../../expression/attempt.js';
import { ZERO, isZero } from '../../expression/build.js';
import { NEGATIVE } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import type { Linearisation } from '../findings.js';
import type { NextGeneration } from '../reproduction/next-generation.js';
import type { ThresholdFindings, ThresholdTheorem } from './findings.js';
import { hopf } from './hopf.js';
import { saddleNode } from './saddle-node.js';
import { SmoothFamily, type ThresholdContext } from './site.js';
import { transcritical } from './transcritical.js';

export interface StudiedFamily {
  readonly locus: ExactFamily;
  readonly name: string;
  /** Whether it never has more than one point. */
  readonly isSingle: boolean;
  readonly linearisation?: Linearisation;
}

function atFamily(
  family: SmoothFamily,
  { linearisation, isSingle }: StudiedFamily,
  generation?: NextGeneration,
): ThresholdFindings {
  const { ring, blocks, locus, prover, system } = family;
  const theorem = (work: number, step: () => ThresholdTheorem | undefined): ThresholdTheorem[] =>
    [attempt(ring, work, () => unlessStuck(step)) ?? []].flat();
  const mayGrow = (block: readonly number[]): boolean =>
    family.decay([block])?.some(({ value }) => prover.termSigns(value.negate()) !== NEGATIVE) ?? true;
  const invading = blocks.filter((block) => block.every((i) => locus.zeros.includes(i) && !system.isReal(i)) && mayGrow(block));
  const { infected = [], reproduction } = generation ?? {};
  // Without new infections, a block is part of V, which the theorem's hypotheses make stable.
  const isInfectious = (block: readonly number[]): boolean =>
    block.some((i) => block.some((j) => !isZero(reproduction?.F[infected.indexOf(i)]?.[infected.indexOf(j)] ?? ZERO)));
  const strains = reproduction?.unproved.every(({ about }) => about === 'hosts') ? blocks.filter(isInfectious) : [];
  const numbers = (strains.length === 1 ? reproduction && [reproduction] : reproduction?.parts) ?? [];
  const infection = numbers.length === strains.length ? { infected, numbers } : undefined;
  const theorems = [
    ...strains.flatMap((block) => theorem(WORK.thresholds.atReproduction, () => transcritical(family, block, infection))),
    ...invading
      .filter((block) => strains.length === 0 || !infected.includes(block[0]))
      .flatMap((block) => theorem(WORK.thresholds.theorem, () => transcritical(family, block))),
    ...(isSingle ? [] : theorem(WORK.thresholds.theorem, () => saddleNode(family))),
    ...blocks
      .filter((block) => block.length > 1 && !block.every((state) => locus.zeros.includes(state) && !system.isReal(state)))
      .flatMap((block) => theorem(2 * WORK.thresholds.theorem, () => hopf(family, block, linearisation!))),
  ];
  return { theorems, strains: strains.length > 0 ? strains.length : undefined };
}

export function thresholdsOf(
  families: readonly StudiedFamily[],
  generation: NextGeneration | undefined,
  context: Omit<ThresholdContext, 'reproductionNumbers'>,
): ThresholdFindings {
  const isDiseaseFree = ({ locus }: StudiedFamily): boolean => locus === generation?.locus;
  const changing = families.filter(
    ({ linearisation }) => linearisation?.verdict === 'conditional' && linearisation.scope !== 'non-zero',
  );
  if (changing.length === 0) return { theorems: [] };
  const { ring } = changing[0].locus.system;
  const found = new Map<StudiedFamily, ThresholdFindings | undefined>();
  attempt(ring, WORK.thresholds.total, () => {
    for (const each of changing.toSorted((a, b) => Number(isDiseaseFree(b)) - Number(isDiseaseFree(a)))) {
      const own = { ...context, reproductionNumbers: generation?.thresholds ?? [] };
      const family = attempt(ring, WORK.thresholds.theorem, () => unlessStuck(() => SmoothFamily.of(each.locus, each.name, own)));
      found.set(each, family && atFamily(family, each, isDiseaseFree(each) ? generation : undefined));
    }
  });
  const results = changing.flatMap((each) => found.get(each) ?? []);
  return { theorems: results.flatMap(({ theorems }) => theorems), strains: results.find(({ strains }) => strains)?.strains };
}
