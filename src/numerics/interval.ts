// Encloses an expression by one walk over its tree, for callers that give and want only ends. The rules are in enclosure.ts.
import { type Expression, folding } from '../expression/tree.js';
import { Enclosure, FUNCTION_ERROR, encloseCall, signBetween } from './enclosure.js';

/** The ends of an enclosure. Both are NaN where there may be no value. */
export type Range = readonly [low: number, high: number];

export const around = (value: number, relative = FUNCTION_ERROR): Range =>
  Number.isFinite(value) ? [value - Math.abs(value) * relative, value + Math.abs(value) * relative] : [value, value];

export const holdsZero = ([low, high]: Range): boolean => low <= 0 && high >= 0;

/** 0 where the range does not tell. */
export const signOfRange = ([low, high]: Range): -1 | 0 | 1 => signBetween(low, high);

function combine(node: Expression, parts: Enclosure[]): Enclosure {
  switch (node.kind) {
    case 'number': {
      const value = node.value.toNumber() || node.value.sign * Number.MIN_VALUE;
      return node.value.isInteger && Number.isSafeInteger(value) ? Enclosure.exactly(value) : Enclosure.near(value);
    }
    case 'symbol':
      return Enclosure.NO_VALUE;
    case 'sum':
      return parts.reduce((a, b) => a.add(b));
    case 'product':
      return parts.reduce((a, b) => a.multiply(b));
    case 'negation':
      return parts[0].negate();
    case 'quotient':
      return parts[0].divide(parts[1]);
    case 'power':
      return parts[0].raise(parts[1]);
    case 'call':
      return encloseCall(node.name, parts);
  }
}

/** A function that encloses expressions. `known` gives the ranges of the names, and of any other node that it likes. */
export function ranger(known: (node: Expression) => Range | undefined): (root: Expression) => Range {
  const enclose = folding<Enclosure>((node, parts) => {
    const given = known(node);
    return given ? Enclosure.between(...given) : combine(node, parts);
  });
  return (root) => {
    const { low, high } = enclose(root);
    return [low, high];
  };
}
