// Why a sign is fixed, in words.
import { ZERO, isZero, subtract } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import { isExpression } from '../../expression/tree.js';
import type { Reason } from '../../prove/reason.js';
import type { ProvedSign, SignStatement } from '../../stability/findings.js';
import { type Line, formula } from '../document.js';
import { joined, listed, nameFormula } from './phrases.js';
import { conditionsOf, say } from './prose.js';

interface ReasonWords {
  /** For the terminal, after the fact. */
  readonly brief: Line;
  /** For a proof, without its full stop. */
  readonly sentence: (facts: readonly SignStatement[]) => Line;
}

/** `point` names the equilibrium. */
export function reasonWords(reason: Reason, point: string): ReasonWords {
  const words = (brief: string, lead: Line): ReasonWords => ({
    brief: [brief],
    sentence: (facts) => say`${lead} ${conditionsOf(facts)}`,
  });
  switch (reason.by) {
    case 'terms':
      return words('by the signs of its terms', say`The signs of the terms show that`);
    case 'existence':
      return words('by the conditions of existence', say`The assumptions and the existence of ${nameFormula(point)} give`);
    case 'next-generation':
      return words('by the next-generation theorem', say`The next-generation theorem gives`);
    case 'contradiction':
      return words(
        'since the opposite contradicts the conditions of equilibrium and existence',
        say`Supposing the opposite contradicts the equilibrium equations and the conditions of existence, so`,
      );
    case 'cases': {
      const gaps = listed(reason.gaps.map((gap) => formula(gap)));
      const each = say`${reason.gaps.length > 1 ? 'all signs' : 'each sign'} of ${gaps}`;
      return {
        brief: say`by going through ${each}`,
        sentence: (facts) => say`Going through ${each} in turn shows that ${conditionsOf(facts)}`,
      };
    }
    case 'means':
    case 'functions': {
      const rule =
        reason.by === 'means' ?
          say`the inequality of arithmetic and geometric means`
        : say`the bound of a logarithm by its tangent`;
      const instances = reason.facts.length > 0 ? say`, which gives ${conditionsOf(reason.facts)}` : [];
      return {
        brief: say`by ${rule}${instances}`,
        sentence: (facts) => say`By ${rule}${instances}, we have ${conditionsOf(facts)}`,
      };
    }
    case 'substitution': {
      const [names, { form }] = [reason.solvedFor.map((value) => formula(value)), reason];
      const means = 'equilibrium equations and the conditions of existence';
      if (names.length === 0) return words(`by the ${means}`, say`The ${means} give`);
      const solved = say`Using the ${means} to eliminate ${listed(names)}`;
      return {
        brief: say`solving the conditions of equilibrium for ${joined(names)} ${form ? say`makes it ${formula(form)}` : 'shows its sign'}`,
        sentence: (facts) => {
          const [[{ left, relation, right }], stated] = [facts, conditionsOf(facts)];
          if (form && facts.length === 1)
            return say`${solved} shows that ${stated}, because it becomes ${formula(form, relation, ZERO)}`;
          const quantity = facts.length > 1 ? 'each quantity' : formula(isZero(right) ? left : subtract(left, right));
          return say`${solved} reduces ${quantity} to terms of one sign, which shows that ${stated}`;
        },
      };
    }
  }
}

/** Reasons that differ only in the form that they lead to share a sentence. */
const keyOf = (reason: Reason): string =>
  JSON.stringify({ ...reason, form: undefined }, (_, value: unknown) =>
    typeof value === 'bigint' ? String(value)
    : typeof value === 'object' && value !== null && isExpression(value) ? toPlain(value)
    : value,
  );

/** The sentences that prove these signs. */
export function signSentences(signs: readonly ProvedSign[], point: string): Line[] {
  const keys = signs.map(({ reason }) => keyOf(reason));
  return [...new Set(keys)].map((key) => {
    const group = signs.filter((_, k) => keys[k] === key);
    return say`${reasonWords(group[0].reason, point).sentence(group.map(({ proved }) => proved))}.`;
  });
}
