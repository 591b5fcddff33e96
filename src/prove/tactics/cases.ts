// Goes through the sides of one switch, such as max(a, b), or through the cases in which an inequality loses its roots.
import { unlessUndefined } from '../../algebra/rational.js';
import { denied } from '../atoms.js';
import { joinedSides, switchesAmong } from '../elimination/switches.js';
import { type Condition, NOUGHT } from '../signs/signs.js';
import { withoutRoots } from './roots.js';
import { type Question, type Tactic, proveEach } from './tactic.js';

interface Case {
  readonly where: readonly Condition[];
  readonly premises: readonly Condition[];
  readonly goal: Condition;
}

/** The goal's switches come first. A side on which some formula has no value is no case. */
function bySides({ region: { ring }, premises, goal }: Question): Case[] | undefined {
  const [first] = switchesAmong(
    ring,
    [goal, ...premises.toReversed()].flatMap(({ value }) => value.variables),
  );
  if (!first) return undefined;
  return joinedSides(ring, first).flatMap((side) => {
    const put = (condition: Condition): Condition => ({
      ...condition,
      value: ring.substitute(condition.value, first.kernel, side.value),
    });
    const where = [{ value: first.gap, signs: side.signs }];
    return unlessUndefined(() => ({ where, premises: [...premises.map(put), ...where], goal: put(goal) })) ?? [];
  });
}

function byRoots({ region, premises, goal }: Question): Case[] | undefined {
  const split = premises.find((condition) => withoutRoots(region, condition));
  const rest = premises.filter((condition) => condition !== split);
  return withoutRoots(region, split ?? denied(goal))?.map((conditions) => ({
    where: conditions.slice(0, conditions.length > 1 ? 1 : 0),
    premises: [...rest, ...(split ? conditions : conditions.slice(0, -1))],
    goal: split ? goal : denied(conditions[conditions.length - 1]),
  }));
}

export const byCases: Tactic = {
  weight: 'splitting',
  prove(question, ask) {
    const all = bySides(question) ?? (question.goal.signs === NOUGHT ? undefined : byRoots(question));
    const cases =
      all &&
      proveEach(all, ({ where, premises, goal }) => {
        const certificate = ask(premises, goal);
        return certificate && { where, certificate };
      });
    return cases && { by: 'cases', cases };
  },
};
