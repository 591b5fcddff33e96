// Interval arithmetic in doubles, rounded outwards. Unlike the exact intervals of algebra/, it knows every function.
import { FUNCTIONS } from '../expression/functions.js';
import { type Expression, type FunctionName, folding } from '../expression/tree.js';

/** Both ends are NaN where there may be no value. */
export type Range = readonly [low: number, high: number];

const NO_VALUE: Range = [NaN, NaN];
/** Covers one operation, and the error of Math's functions. */
const ROUNDING = 4 * Number.EPSILON;
const MONOTONE: readonly FunctionName[] = [
  'log',
  'sqrt',
  'asin',
  'acos',
  'atan',
  'sinh',
  'tanh',
  'asinh',
  'acosh',
  'atanh',
  'sign',
  'floor',
  'ceil',
  'heav',
  'factorial',
  'min',
  'max',
];

export const around = (value: number, relative = ROUNDING): Range =>
  Number.isFinite(value) ? [value - Math.abs(value) * relative, value + Math.abs(value) * relative] : [value, value];

/** An overflow only says that a value is very large. */
const hull = (...values: number[]): Range => [
  around(Math.min(...values, Number.MAX_VALUE))[0],
  around(Math.max(...values, -Number.MAX_VALUE))[1],
];

export const holdsZero = ([low, high]: Range): boolean => low <= 0 && high >= 0;

/** 0 where the range does not tell. */
export const signOfRange = ([low, high]: Range): -1 | 0 | 1 =>
  low > 0 ? 1
  : high < 0 ? -1
  : 0;

/** Zero times an unbounded end is zero, and a product that underflows keeps its sign. */
const timesEnds = (x: number, y: number): number =>
  x === 0 || y === 0 ? 0 : x * y || Math.sign(x) * Math.sign(y) * Number.MIN_VALUE;

const multiply = (a: Range, b: Range): Range =>
  Number.isNaN(a[0]) || Number.isNaN(b[0]) ? NO_VALUE : hull(...a.flatMap((x) => b.map((y) => timesEnds(x, y))));

function invert([low, high]: Range): Range {
  if (!(low >= 0 || high <= 0) || (low === 0 && high === 0)) return NO_VALUE;
  return low >= 0 ? hull(1 / Math.abs(low), 1 / high) : hull(1 / low, -1 / Math.abs(high));
}

const size = (a: Range): Range => [holdsZero(a) ? 0 : Math.min(...a.map(Math.abs)), Math.max(...a.map(Math.abs))];

const powerEnds = (x: number, y: number): number[] =>
  x !== 0 && x ** y === 0 ? [0, Math.sign(x) ** y * Number.MIN_VALUE] : [x ** y];

function raise(base: Range, exponent: Range): Range {
  const [k] = exponent;
  if (k !== exponent[1] || !Number.isInteger(k))
    return base[0] >= 0 ? hull(...base.flatMap((x) => exponent.flatMap((y) => powerEnds(x, y)))) : NO_VALUE;
  return k < 0 ? invert(raise(base, [-k, -k])) : hull(...(k % 2 === 0 ? size(base) : base).flatMap((x) => powerEnds(x, k)));
}

function apply(name: FunctionName, args: readonly Range[]): Range {
  const { evaluate } = FUNCTIONS[name];
  const [a, b, c] = args;
  if (name === 'exp') return hull(Math.exp(a[0]), Math.exp(a[1]) + Number.MIN_VALUE);
  if (MONOTONE.includes(name)) return hull(evaluate(...args.map(([low]) => low)), evaluate(...args.map(([, high]) => high)));
  if (name === 'abs') return size(a);
  if (name === 'cosh') return hull(...size(a).map(Math.cosh));
  if (name === 'tan') return multiply(apply('sin', args), invert(apply('cos', args)));
  if (name === 'less') return [a[1] < b[0] ? 1 : 0, a[0] < b[1] ? 1 : 0];
  if (name === 'equal') return [0, a[1] < b[0] || b[1] < a[0] ? 0 : 1];
  if (name === 'ifelse')
    return (
      !holdsZero(a) ? b
      : a[0] === a[1] ? c
      : hull(...b, ...c)
    );
  if (name === 'atan2') return b[0] > 0 || !holdsZero(a) ? hull(...a.flatMap((y) => b.map((x) => Math.atan2(y, x)))) : [-4, 4];
  // Sine and cosine change no faster than their argument.
  const [value, reach] = [evaluate(a[0]), a[1] - a[0] + ROUNDING];
  return reach < 2 ? hull(value - reach, value + reach) : [-1, 1];
}

/** A function that encloses expressions. `known` gives the ranges of the names, and of any other node that it likes. */
export function ranger(known: (node: Expression) => Range | undefined): (root: Expression) => Range {
  const combine = (node: Expression, parts: Range[]): Range => {
    switch (node.kind) {
      case 'number': {
        const value = node.value.toNumber();
        return node.value.isInteger && Number.isSafeInteger(value) ? [value, value] : around(value);
      }
      case 'symbol':
        return NO_VALUE;
      case 'sum':
        return parts.reduce((a, b) => hull(a[0] + b[0], a[1] + b[1]));
      case 'product':
        return parts.reduce(multiply);
      case 'negation':
        return [-parts[0][1], -parts[0][0]];
      case 'quotient':
        return multiply(parts[0], invert(parts[1]));
      case 'power':
        return raise(parts[0], parts[1]);
      case 'call':
        return apply(node.name, parts);
    }
  };
  return folding<Range>(
    (node, parts) => known(node) ?? (parts.some(([low]) => Number.isNaN(low)) ? NO_VALUE : combine(node, parts)),
  );
}
