import { ONE, ZERO, isZero, numberValue, sum, symbol } from '../../expression/build.js';
import { chainRule } from '../../expression/derivative.js';
import { type Definition, type Expression, folding } from '../../expression/tree.js';

export interface JacobianEntry {
  readonly row: number;
  readonly column: number;
  readonly value: Expression;
}

interface SparseJacobian {
  /** The derivatives of the given definitions, which the entries mention. No user's name looks like their `dF/dx`. */
  readonly definitions: readonly Definition[];
  /** Those that are not plainly zero, row by row. */
  readonly entries: readonly JacobianEntry[];
}

type Gradient = ReadonlyMap<number, Expression>;

const FLAT: Gradient = new Map();

function combine(node: Expression, parts: readonly Gradient[]): Gradient {
  const slopes = new Map<number, Expression[]>();
  for (const part of parts) {
    for (const [column, slope] of part) {
      if (!slopes.get(column)?.push(slope)) slopes.set(column, [slope]);
    }
  }
  const gradient = new Map<number, Expression>();
  for (const [column, terms] of slopes) {
    // A long sum has few terms in any one variable, so only those are visited.
    const slope =
      node.kind === 'sum' ?
        sum(terms)
      : chainRule(
          node,
          parts.map((part) => part.get(column) ?? ZERO),
        );
    if (!isZero(slope)) gradient.set(column, slope);
  }
  return gradient;
}

/** Forward differentiation by all variables in one pass, so the cost follows the number of entries that are not zero. */
export function sparseJacobian(
  expressions: readonly Expression[],
  variables: readonly string[],
  given: readonly Definition[] = [],
): SparseJacobian {
  const named = new Map<string, Gradient>(variables.map((name, column) => [name, new Map([[column, ONE]])]));
  const gradientOf = folding<Gradient>((node, parts) =>
    node.kind === 'symbol' ? (named.get(node.name) ?? FLAT) : combine(node, parts),
  );
  const definitions: Definition[] = [];
  for (const definition of given) {
    const gradient = new Map(gradientOf(definition.value));
    for (const [column, value] of gradient) {
      if (value.kind === 'symbol' || numberValue(value)) continue;
      const name = `d${definition.name}/d${variables[column]}`;
      definitions.push({ name, value });
      gradient.set(column, symbol(name));
    }
    named.set(definition.name, gradient);
  }
  const entries = expressions.flatMap((expression, row) =>
    [...gradientOf(expression)].sort(([a], [b]) => a - b).map(([column, value]) => ({ row, column, value })),
  );
  return { definitions, entries };
}
