// Dimensional analysis without units: the scalings of states, time and parameters that leave the equations as they are
// (Hubert and Labahn, 2013). Exponents are fractions in the parameters, so that x^n needs no special case.
import { Fraction } from '../../algebra/fraction.js';
import { nullSpace } from '../../algebra/matrix.js';
import { Rational } from '../../algebra/rational.js';
import { isZero } from '../../expression/build.js';
import type { Ring } from '../../expression/ring.js';
import { type Expression, childrenOf, folding, symbolsOf } from '../../expression/tree.js';
import { type Model, rightHandSides } from '../../model/model.js';

/** How a quantity scales: its exponent for each name that takes part. */
type Dimension = ReadonlyMap<string, Fraction>;

const NONE: Dimension = new Map();
const [MINUS_ONE, HALF] = [Fraction.of(-1n), Fraction.of(Rational.of(1, 2))];

function combined(a: Dimension, b: Dimension, multiple = Fraction.ONE): Dimension {
  const result = new Map(a);
  for (const [name, exponent] of b) result.set(name, (result.get(name) ?? Fraction.ZERO).add(exponent.multiply(multiple)));
  return result;
}

/** A basis of the symmetries, each as the exponent of every one of `names`. */
export function scalingSymmetries(model: Model, names: readonly string[], ring: Ring): Fraction[][] {
  const constraints = new Map<string, Fraction[]>();
  const equate = (a: Dimension, b: Dimension): void => {
    const gap = combined(a, b, MINUS_ONE);
    const row = names.map((name) => gap.get(name) ?? Fraction.ZERO);
    ring.budget.spend(row.length);
    constraints.set(row.map(({ key }) => key).join(' '), row);
  };
  /** Zero has any dimension. */
  const shared = (nodes: readonly Expression[], parts: readonly Dimension[]): Dimension => {
    const [first = NONE, ...rest] = parts.filter((_, k) => !isZero(nodes[k]));
    for (const other of rest) equate(first, other);
    return first;
  };
  const dimensionOf = folding<Dimension>((node, parts) => {
    const children = childrenOf(node);
    if (node.kind === 'symbol') return names.includes(node.name) ? new Map([[node.name, Fraction.ONE]]) : NONE;
    if (node.kind === 'product') return parts.reduce((a, b) => combined(a, b));
    if (node.kind === 'quotient') return combined(parts[0], parts[1], MINUS_ONE);
    if (node.kind === 'power' && [...symbolsOf(node.exponent)].every((name) => model.parameters.includes(name))) {
      for (const name of symbolsOf(node.exponent)) equate(new Map([[name, Fraction.ONE]]), NONE);
      return combined(NONE, parts[0], ring.fraction(node.exponent));
    }
    const kind = node.kind === 'call' ? node.name : node.kind;
    if (kind === 'sqrt') return combined(NONE, parts[0], HALF);
    if (kind === 'ifelse') return shared(children.slice(1), parts.slice(1));
    if (['sum', 'negation', 'abs', 'min', 'max'].includes(kind)) return shared(children, parts);
    if (['sign', 'heav', 'less', 'equal', 'atan2'].includes(kind)) shared(children, parts);
    else for (const part of parts) equate(part, NONE);
    return NONE;
  });
  rightHandSides(model).forEach((f, i) => {
    if (!isZero(f))
      equate(
        dimensionOf(f),
        new Map([
          [model.states[i], Fraction.ONE],
          [model.time, MINUS_ONE],
        ]),
      );
  });
  return nullSpace([...constraints.values()], names.length, ring.budget);
}
