// Gives names to the sums of parameters that recur in a family's formulas.
import type { FreshNames } from '../equilibria/symbolic/names.js';
import { negate, rebuild, sum, symbol } from '../expression/build.js';
import { positiveFirst, termsOf } from '../expression/compact.js';
import { toPlain } from '../expression/plain.js';
import {
  type Definition,
  type Expression,
  childrenOf,
  folding,
  isExpression,
  sameExpression,
  sizeOf,
  symbolsOf,
} from '../expression/tree.js';
import { identityTest } from '../numerics/identity.js';

const SHORTEST_NAMED = 8;
const LEAST_SAVING = 16;
const MOST_NAMED = 6;

/** A copy of plain data with every expression in it replaced. */
export function mapExpressions<T>(data: T, replace: (expression: Expression) => Expression): T {
  if (typeof data !== 'object' || data === null) return data;
  if (isExpression(data)) return replace(data) as T;
  if (Array.isArray(data)) return data.map((item: unknown) => mapExpressions(item, replace)) as T;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, mapExpressions(value, replace)])) as T;
}

export function expressionsIn(data: unknown): Expression[] {
  const found: Expression[] = [];
  mapExpressions(data, (expression) => {
    found.push(expression);
    return expression;
  });
  return found;
}

/** The same for sums with the same terms in any order. */
const keyOf = (terms: readonly Expression[]): string => terms.map(toPlain).sort().join(' ');

/** The sum with `name` in place of the group's terms, where it has them all. */
function withGroupNamed(node: Expression, group: readonly Expression[], name: Expression): Expression | undefined {
  if (node.kind !== 'sum') return undefined;
  // A term that the group has twice must be there twice.
  const places: number[] = [];
  for (const term of group) places.push(node.terms.findIndex((other, i) => !places.includes(i) && sameExpression(term, other)));
  if (places.includes(-1)) return undefined;
  return sum(
    node.terms.flatMap((term, i) =>
      i === Math.min(...places) ? [name]
      : places.includes(i) ? []
      : [term],
    ),
  );
}

/** Keeps one name for one group across all families. */
export class Abbreviator {
  private readonly given = new Map<string, Definition>();

  constructor(
    private readonly names: FreshNames,
    private readonly parameters: ReadonlySet<string>,
  ) {}

  /** `shown` are the formulas that a reader will see; the names are then put in throughout `data`. */
  abbreviate<T>(data: T, shown: (data: T) => readonly Expression[]): { data: T; definitions: Definition[] } {
    let [current, definitions]: [T, Definition[]] = [data, []];
    while (definitions.length < MOST_NAMED) {
      const group = this.mostRewarding([...shown(current), ...definitions.map(({ value }) => value)]);
      if (!group) break;
      const [key, opposed] = [keyOf(termsOf(group)), keyOf(termsOf(group).map(negate))];
      const definition = this.given.get(key) ?? this.given.get(opposed) ?? { name: this.names.single('D'), value: group };
      this.given.set(keyOf(termsOf(definition.value)), definition);
      const replace = folding<Expression>((node, children) => {
        const changed = (): Expression => (node.kind === 'sum' ? positiveFirst(children) : rebuild(node, children));
        const rebuilt = childrenOf(node).every((child, i) => child === children[i]) ? node : changed();
        const [terms, name] = [termsOf(definition.value), symbol(definition.name)];
        return withGroupNamed(rebuilt, terms, name) ?? withGroupNamed(rebuilt, terms.map(negate), negate(name)) ?? rebuilt;
      });
      const isSame = identityTest((name) => (name === definition.name ? definition.value : undefined));
      const verified = (formula: Expression): Expression =>
        [replace(formula)].find((form) => form === formula || isSame(form, formula)) ?? formula;
      [current, definitions] = [mapExpressions(current, verified), [definition, ...mapExpressions(definitions, verified)]];
    }
    return { data: current, definitions };
  }

  private mostRewarding(formulas: readonly Expression[]): Expression | undefined {
    const counts = new Map<string, { group: Expression; saving: number }>();
    const visit = (node: Expression): void => {
      childrenOf(node).forEach(visit);
      const size = node.kind === 'sum' ? sizeOf(node) : 0;
      const names = size < SHORTEST_NAMED ? [] : [...symbolsOf(node)];
      if (names.length < 3 || !names.every((name) => this.parameters.has(name))) return;
      const [key] = [keyOf(termsOf(node)), keyOf(termsOf(node).map(negate))].sort();
      const entry = counts.get(key) ?? { group: node, saving: -size };
      counts.set(key, { ...entry, saving: entry.saving + size });
    };
    formulas.forEach(visit);
    const best = [...counts.values()].sort((a, b) => b.saving - a.saving)[0];
    return best && best.saving >= LEAST_SAVING ? best.group : undefined;
  }
}
