// Where the bifurcation at R0 = 1 is backward, as conditions that need no other names than the parameters.
import { substitute, symbol } from '../expression/build.js';
import { type Definition, type Expression, type Inequality, symbolsOf } from '../expression/tree.js';
import type { Transcritical } from '../stability/thresholds/findings.js';
import type { Analysis } from './analyze.js';

function spelled(formula: Expression, definitions: readonly Definition[]): Expression {
  const used = definitions.filter(({ name }) => symbolsOf(formula).has(name));
  const rest = (name: string): Definition[] => definitions.filter((other) => other.name !== name);
  return substitute(formula, new Map(used.map(({ name, value }) => [name, spelled(value, rest(name))])));
}

/** For parameters with R0 = 1. Undefined where it is not decided, or no conjunction says it. */
export function backwardConditions({ thresholds, reproduction, families, model }: Analysis): Inequality[] | 'never' | undefined {
  const family = families.find(({ name }) => name === reproduction?.at);
  const theorems = (thresholds?.theorems ?? []).filter(
    (theorem): theorem is Transcritical => theorem.kind === 'transcritical' && theorem.isReproductive,
  );
  if (!reproduction || !family || theorems.length !== thresholds?.strains) return undefined;
  const [only, ...more] = theorems.filter(({ direction }) => direction !== 'forward');
  if (!only) return 'never';
  const { parts } = reproduction;
  const own = only.unstable.left;
  const rivals = theorems.length > 1 ? parts.filter(({ name }) => !symbolsOf(own).has(name)) : [];
  if (more.length > 0 || rivals.length !== theorems.length - 1) return undefined;
  const coordinates = model.states.map(
    (name, i) => reproduction.coordinates.find((each) => each.name === name) ?? { name, value: family.point[i] },
  );
  const definitions = [...model.definitions, ...parts, ...family.where, ...coordinates, ...only.where];
  const conditions = [
    ...rivals.map(({ name }): Inequality => ({ left: own, relation: '>', right: symbol(name) })),
    ...(only.backward ? [only.backward] : []),
  ].map(({ left, relation, right }) => ({ left: spelled(left, definitions), relation, right: spelled(right, definitions) }));
  const names = symbolsOf(conditions.flatMap(({ left, right }) => [left, right]));
  return [...names].every((name) => model.parameters.includes(name) || family.free.includes(name)) ? conditions : undefined;
}
