import { Fraction } from '../algebra/fraction.js';
import type { Exclusion } from '../equilibria/findings.js';
import { boundaryFlows, invarianceOf } from '../equilibria/symbolic/boundary.js';
import { solvePattern, withEdgesJoined } from '../equilibria/symbolic/equilibria.js';
import type { ExactFamily } from '../equilibria/symbolic/exact-family.js';
import { conservationLaws } from '../equilibria/symbolic/linear-laws.js';
import type { FreshNames } from '../equilibria/symbolic/names.js';
import { type Pattern, countersOf, findPatterns } from '../equilibria/symbolic/patterns.js';
import { SymbolicSystem } from '../equilibria/symbolic/system.js';
import { FormulaWriter } from '../equilibria/symbolic/writer.js';
import { attempt } from '../expression/attempt.js';
import { type Definition, type Expression, symbolsOf } from '../expression/tree.js';
import type { Model } from '../model/model.js';
import type { Criterion } from '../stability/criteria/criterion.js';
import { nextGeneration } from '../stability/reproduction/next-generation.js';
import type { ThresholdContext } from '../stability/thresholds/site.js';
import { thresholdsOf } from '../stability/thresholds/thresholds.js';
import { type Budget, unlessLimited } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import type { Host } from '../support/host.js';
import { WORK } from '../support/tuning.js';
import { Abbreviator, expressionsIn } from './abbreviate.js';
import { familyRole, presentFamily, unsolvedFamily } from './family.js';
import { type Family, type Shortfall, type SymbolicAnalysis, isComplete } from './findings.js';

const MOST_STATES = 40;

export interface SymbolicOptions extends Pick<ThresholdContext, 'parameter' | 'withProofs'> {
  readonly criterion: Criterion;
  readonly budget: Budget;
  readonly names: FreshNames;
  /** The Jacobian at any point, and its name. */
  readonly general: readonly (readonly Expression[])[];
  readonly matrix: string;
  readonly host?: Host;
  readonly onProgress?: (step: string) => void;
}

/** The formulas of a family that are printed. */
function shownIn({ point, roots, exists, where, linearisation }: Family): Expression[] {
  const own = where.filter(({ value }) => !linearisation?.jacobian.flat().includes(value));
  const eigenvalues = linearisation?.factors.map(({ eigenvalue }) => eigenvalue);
  return expressionsIn([point, roots.map((root) => root.polynomial), exists, own, eigenvalues, linearisation?.conditions]);
}

/** Names the recurring groups, and lists the shared definitions that the family uses before its own. */
function finished(family: Family, abbreviator: Abbreviator, shared: readonly Definition[]): Family {
  const { data, definitions } = abbreviator.abbreviate(family, shownIn);
  const used = symbolsOf(expressionsIn(data));
  return { ...data, where: [...shared.filter(({ name }) => used.has(name)), ...definitions, ...data.where] };
}

/** Every family of equilibria with its conditions of existence and stability. A step that meets a limit is marked, and the rest goes on. */
export function analyzeSymbolically(model: Model, options: SymbolicOptions): SymbolicAnalysis {
  const { budget, names, onProgress } = options;
  const nothing = { families: [], excluded: [], conserved: [], counters: [], invariance: invarianceOf(model) };
  if (model.states.length > MOST_STATES) return { ...nothing, incomplete: [{ kind: 'states', most: MOST_STATES }] };
  const system = unlessLimited(() => new SymbolicSystem(model, budget.part(WORK.families.step), names));
  const writer = system && unlessLimited(() => new FormulaWriter(system));
  if (!system || !writer) return { ...nothing, incomplete: [{ kind: 'expansion' }] };
  const { ring } = system;
  ring.budget = budget;
  const incomplete: Shortfall[] = [];
  const step = <T>(what: string, work: () => T, allowance = WORK.families.step): T | undefined => {
    onProgress?.(what);
    const outcome = attempt(ring, allowance, () => ({ result: work() }));
    if (!outcome) incomplete.push({ kind: 'step', step: what });
    return outcome?.result;
  };
  if (model.assume.length > 0 && attempt(ring, WORK.families.step, () => system.prover().isContradictory())) {
    throw new InputError('no values meet all the inequalities under "assume"', {
      cure: 'Parameters are positive and states non-negative, unless they are listed under "real".',
    });
  }
  const flows = step('testing whether the states stay non-negative', () => boundaryFlows(system, writer));
  const laws = step('looking for conservation laws', () => conservationLaws(system)) ?? [];
  const conserved = laws.flatMap(
    (weights) =>
      step('writing a conservation law', () =>
        writer.write(Fraction.sum(weights.map((w, i) => w.multiply(Fraction.variable(i))))),
      ) ?? [],
  );
  const search = step('listing the patterns of zeros', () => findPatterns(system));
  if (search?.complete === false) incomplete.push({ kind: 'patterns', examined: search.patterns.length });
  const [solved, unsolved, excluded]: [ExactFamily[], Pattern[], Exclusion[]] = [[], [], [...(search?.excluded ?? [])]];
  // Hard patterns must leave enough for the stability of the easy ones.
  ring.budget = budget.part(WORK.families.allPatterns, budget.secondsLeft / 2);
  search?.patterns.forEach((pattern, k) => {
    onProgress?.(`solving for equilibria (pattern ${k + 1} of ${search.patterns.length})`);
    const outcome = attempt(ring, WORK.families.family, () => solvePattern(system, pattern, laws.length > 0, writer.write));
    if (!outcome) unsolved.push(pattern);
    solved.push(...(outcome?.loci ?? []));
    excluded.push(...(outcome?.excluded ?? []));
  });
  ring.budget = budget;
  const loci = unlessLimited(() => withEdgesJoined(system, solved)) ?? solved;
  const generation = step('working out the reproduction number', () => nextGeneration(system, loci, names));
  const { name = '', value, parts = [] } = generation?.reproduction ?? {};
  const shared = [...parts, ...(value ? [{ name, value }] : [])];
  const abbreviator = new Abbreviator(
    names,
    new Set([...model.parameters, ...system.groups.flatMap((group) => [...symbolsOf(group.name ?? [])])]),
  );
  const stem = names.stem(...(model.states.includes('E') ? ['P', 'Q', 'X'] : ['E', 'P', 'Q', 'X']));
  const families = loci.map((locus, k) => {
    onProgress?.(`stability of ${stem}${k} (${k + 1} of ${loci.length})`);
    const surroundings = {
      ...options,
      names: names.copy(model),
      conservationLaws: laws.length,
      thresholds: generation?.thresholds ?? [],
      nextGeneration: generation?.locus === locus ? generation : undefined,
    };
    const family = attempt(ring, WORK.families.family, () => presentFamily(locus, `${stem}${k}`, surroundings));
    return family ? finished(family, abbreviator, shared) : unsolvedFamily(system, locus.pattern, `${stem}${k}`);
  });
  families.push(...unsolved.map((pattern, k) => unsolvedFamily(system, pattern, `${stem}${loci.length + k}`)));
  const cut = families.filter((family) => !isComplete(family)).map((family) => family.name);
  if (cut.length > 0) incomplete.push({ kind: 'families', names: cut });
  const reproduction = generation && { ...generation.reproduction, at: families[loci.indexOf(generation.locus)].name };
  onProgress?.('bifurcations');
  const studied = loci.map((locus, k) => ({ ...families[k], ...families[k].existence, locus }));
  const thresholds = thresholdsOf(studied, generation, { ...options, laws });
  return {
    thresholds,
    families: families.map((family) => ({ ...family, role: familyRole(family, model, reproduction) })),
    excluded,
    conserved,
    counters: countersOf(system, excluded),
    invariance: invarianceOf(model, flows),
    reproduction,
    incomplete,
  };
}
