// The reproduction number alone, for those who need none of the rest of the analysis.
import { solvePattern } from '../equilibria/symbolic/equilibria.js';
import { conservationLaws } from '../equilibria/symbolic/linear-laws.js';
import { FreshNames } from '../equilibria/symbolic/names.js';
import { findPatterns } from '../equilibria/symbolic/patterns.js';
import { SymbolicSystem } from '../equilibria/symbolic/system.js';
import { FormulaWriter } from '../equilibria/symbolic/writer.js';
import { attempt } from '../expression/attempt.js';
import { substitute } from '../expression/build.js';
import { type Expression, symbolsOf } from '../expression/tree.js';
import { infectionOf } from '../model/infection.js';
import { type Model, expandDefinitions } from '../model/model.js';
import { type Budget, unlessLimited } from '../support/budget.js';
import { WORK } from '../support/tuning.js';
import { nextGeneration } from './reproduction/next-generation.js';

export interface ReproductionNumber {
  /** In the model's parameters only. */
  readonly value: Expression;
  readonly infected: string[];
  /** Whether the hypotheses of the next-generation theorem are proved for all parameters. */
  readonly isProved: boolean;
}

/** Undefined where the model has no disease, R0 has no formula in the parameters alone, or a limit was reached. */
export function reproductionNumberOf(model: Model, budget: Budget): ReproductionNumber | undefined {
  const { infected } = infectionOf(model);
  if (infected.length === 0) return undefined;
  const reproduction = unlessLimited(() => {
    const names = new FreshNames(model);
    const system = new SymbolicSystem(model, budget, names);
    const [{ write }, isConservative] = [new FormulaWriter(system), conservationLaws(system).length > 0];
    const loci = findPatterns(system)
      .patterns.filter(({ zeros }) => infected.every((state) => zeros.includes(state)))
      .flatMap(
        (pattern) =>
          attempt(system.ring, WORK.families.family, () => solvePattern(system, pattern, isConservative, write))?.loci ?? [],
      );
    return nextGeneration(system, loci, names)?.reproduction;
  });
  if (!reproduction?.value) return undefined;
  const value = substitute(reproduction.value, expandDefinitions([...model.definitions, ...reproduction.parts]));
  if (![...symbolsOf(value)].every((name) => model.parameters.includes(name))) return undefined;
  return { value, infected: [...reproduction.infected], isProved: reproduction.isProved };
}
