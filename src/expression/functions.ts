import { ONE, TWO, ZERO, add, call, divide, isZero, multiply, negate, power, subtract } from './build.js';
import type { Expression, FunctionName } from './tree.js';

export interface FunctionRule {
  readonly arity: number;
  readonly evaluate: (...args: number[]) => number;
  /** The derivative of the call, given its arguments and their derivatives. It is valid away from `breaks`. */
  readonly derive: (args: readonly Expression[], slopes: readonly Expression[]) => Expression;
  /** For a function with kinks or jumps: an expression that vanishes at them. */
  readonly breaks?: (args: readonly Expression[]) => Expression;
  /** LaTeX's own command, where it has one. */
  readonly latex?: string;
}

const square = (u: Expression): Expression => power(u, TWO);
const flat = (): Expression => ZERO;
const atZero = ([u]: readonly Expression[]): Expression => u;
const whereEqual = ([u, v]: readonly Expression[]): Expression => subtract(u, v);
const atIntegers = ([u]: readonly Expression[]): Expression => subtract(u, call('floor', u));

function smooth(evaluate: (x: number) => number, slope: (u: Expression) => Expression, latex?: string): FunctionRule {
  return { arity: 1, evaluate, derive: ([u], [du]) => multiply(du, slope(u)), latex };
}

/** From max(u, v) = (u + v + |u - v|)/2, and min likewise. */
function extreme(evaluate: FunctionRule['evaluate'], join: typeof subtract, latex: string): FunctionRule {
  const derive: FunctionRule['derive'] = (args, slopes) => {
    const [u, v, du, dv] = isZero(args[0]) ? [args[1], args[0], slopes[1], slopes[0]] : [...args, ...slopes];
    return divide(join(add(du, dv), multiply(subtract(du, dv), call('sign', subtract(u, v)))), TWO);
  };
  return { arity: 2, evaluate, derive, breaks: whereEqual, latex };
}

/** Of the whole part, which makes it a step function. */
function factorial(x: number): number {
  if (!(x >= 0)) return NaN;
  let result = 1;
  for (let k = 2; k <= x && result < Infinity; k++) result *= k;
  return result;
}

/** Every function that an expression can call. Tests are numbers: 1 is true and 0 is false. */
export const FUNCTIONS: Readonly<Record<FunctionName, FunctionRule>> = {
  exp: smooth(Math.exp, (u) => call('exp', u), '\\exp'),
  log: smooth(Math.log, (u) => divide(ONE, u), '\\ln'),
  sqrt: smooth(Math.sqrt, (u) => divide(ONE, multiply(TWO, call('sqrt', u)))),
  sin: smooth(Math.sin, (u) => call('cos', u), '\\sin'),
  cos: smooth(Math.cos, (u) => negate(call('sin', u)), '\\cos'),
  tan: smooth(Math.tan, (u) => divide(ONE, square(call('cos', u))), '\\tan'),
  asin: smooth(Math.asin, (u) => divide(ONE, call('sqrt', subtract(ONE, square(u)))), '\\arcsin'),
  acos: smooth(Math.acos, (u) => negate(divide(ONE, call('sqrt', subtract(ONE, square(u))))), '\\arccos'),
  atan: smooth(Math.atan, (u) => divide(ONE, add(ONE, square(u))), '\\arctan'),
  atan2: {
    arity: 2,
    evaluate: Math.atan2,
    derive: ([y, x], [dy, dx]) => divide(subtract(multiply(x, dy), multiply(y, dx)), add(square(x), square(y))),
  },
  sinh: smooth(Math.sinh, (u) => call('cosh', u), '\\sinh'),
  cosh: smooth(Math.cosh, (u) => call('sinh', u), '\\cosh'),
  tanh: smooth(Math.tanh, (u) => subtract(ONE, square(call('tanh', u))), '\\tanh'),
  asinh: smooth(Math.asinh, (u) => divide(ONE, call('sqrt', add(square(u), ONE)))),
  acosh: smooth(Math.acosh, (u) => divide(ONE, call('sqrt', subtract(square(u), ONE)))),
  atanh: smooth(Math.atanh, (u) => divide(ONE, subtract(ONE, square(u)))),
  abs: { ...smooth(Math.abs, (u) => call('sign', u)), breaks: atZero },
  sign: { arity: 1, evaluate: Math.sign, derive: flat, breaks: atZero },
  min: extreme(Math.min, subtract, '\\min'),
  max: extreme(Math.max, add, '\\max'),
  floor: { arity: 1, evaluate: Math.floor, derive: flat, breaks: atIntegers },
  ceil: { arity: 1, evaluate: Math.ceil, derive: flat, breaks: atIntegers },
  heav: { arity: 1, evaluate: (x) => (x < 0 ? 0 : 1), derive: flat, breaks: atZero },
  factorial: { arity: 1, evaluate: factorial, derive: flat, breaks: atIntegers },
  less: { arity: 2, evaluate: (a, b) => (a < b ? 1 : 0), derive: flat, breaks: whereEqual },
  equal: { arity: 2, evaluate: (a, b) => (a === b ? 1 : 0), derive: flat, breaks: whereEqual },
  ifelse: {
    arity: 3,
    evaluate: (test, yes, no) => (test === 0 ? no : yes),
    derive: ([test], [, yes, no]) => (yes === no ? yes : call('ifelse', test, yes, no)),
  },
};
