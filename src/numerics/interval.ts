// Encloses an expression by one walk over its tree, for callers that give and want only ends. The rules are in enclosure.ts.
import { type Expression, folding } from '../expression/tree.js';
import { Enclosure, FUNCTION_ERROR, encloseCall, signBetween } from './enclosure.js';
import { rescaled } from './saturation.js';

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

/** Of two enclosures of one quantity. One that has no value tells nothing. */
export function commonPart(a: Enclosure, b: Enclosure): Enclosure {
  if (Number.isNaN(a.low) || Number.isNaN(b.low)) return Number.isNaN(b.low) ? a : b;
  const [low, high] = [Math.max(a.low, b.low), Math.min(a.high, b.high)];
  return new Enclosure(low, low + (high - low) / 2, high);
}

/** The part of a radicand, or of a logarithm's argument, at which the node has a value. */
function admitted(node: Expression, [first, second]: readonly Enclosure[]): Enclosure {
  const isOneSided =
    node.kind === 'call' ?
      node.name === 'sqrt' || node.name === 'log'
    : node.kind === 'power' && Math.ceil(second.low) > second.high;
  return isOneSided && first.low < 0 && first.high >= 0 ? Enclosure.between(0, first.high) : first;
}

/**
 * Like `ranger`, but quotients whose parts overflow are enclosed as well. With `whereDefined`, the result leaves out the
 * points at which a root or a logarithm has no value.
 */
export function sharpEncloser(
  known: (node: Expression) => Enclosure | undefined,
  whereDefined = false,
): (root: Expression) => Enclosure {
  const enclose: (root: Expression) => Enclosure = folding<Enclosure>((node, parts) => {
    const given = known(node);
    if (given) return given;
    const plain = combine(node, whereDefined && parts.length > 0 ? parts.with(0, admitted(node, parts)) : parts);
    const other = Number.isNaN(plain.low) ? undefined : rescaled(node);
    // The other form's logarithms say nothing about where the node has a value, so they are never cut short.
    return other ? commonPart(plain, strictly(other)) : plain;
  });
  const strictly = whereDefined ? sharpEncloser(known) : enclose;
  return (root) => enclose(root);
}
