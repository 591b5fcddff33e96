// The functions that a formula may call, in any input format. Those that expressions lack are written out.
import { ONE, TWO, call, number } from '../expression/build.js';
import { evaluate } from '../expression/evaluate.js';
import { FUNCTIONS } from '../expression/functions.js';
import { type Expression, type FunctionName, childrenOf, folding, withChildren } from '../expression/tree.js';
import { LIMITS, type Where, pastLimit } from './limits.js';

// These keep the structure that they are given, unlike the tidying constructors in expression/build.ts.
export const negation = (operand: Expression): Expression => ({ kind: 'negation', operand });
export const quotient = (numerator: Expression, denominator: Expression): Expression => ({
  kind: 'quotient',
  numerator,
  denominator,
});
export const raised = (base: Expression, exponent: Expression): Expression => ({ kind: 'power', base, exponent });
export const sumOf = (terms: readonly Expression[]): Expression =>
  terms.length > 1 ? { kind: 'sum', terms } : (terms[0] ?? number(0));
export const productOf = (factors: readonly Expression[]): Expression =>
  factors.length > 1 ? { kind: 'product', factors } : (factors[0] ?? ONE);

export const logarithm = (x: Expression, base: Expression): Expression => quotient(call('log', x), call('log', base));

/** A logarithm that is added to this and taken from it again loses its last few bits. */
const ROUNDER = number(256);

const isLogarithm = (node: Expression): node is Expression & { kind: 'call' } => node.kind === 'call' && node.name === 'log';

/**
 * An equal formula, for a step function to look at. In doubles log(1000)/log(10) is just below 3, where C's log10 is exact,
 * so each logarithm to a fixed base is rounded.
 */
export const withWholeLogarithms = (formula: Expression): Expression =>
  folding<Expression>((node, children) => {
    const [top, bottom] = childrenOf(node);
    if (node.kind === 'quotient' && isLogarithm(top) && isLogarithm(bottom) && bottom.args[0].kind === 'number')
      return sumOf([sumOf([node, ROUNDER]), negation(ROUNDER)]);
    // One that lies within another step function has been seen to.
    if (node.kind === 'call' && FUNCTIONS[node.name].breaks && !/^(?:abs|min|max)$/.test(node.name)) return node;
    return childrenOf(node).every((child, i) => child === children[i]) ? node : withChildren(node, children);
  })(formula);

/** What is left of a once b is taken from it as often as possible, counting down: it has the sign of b. */
export const modulo = (a: Expression, b: Expression): Expression =>
  sumOf([a, negation(productOf([b, call('floor', quotient(a, b))]))]);

export const truncated = (x: Expression): Expression => productOf([call('sign', x), call('floor', call('abs', x))]);

/** C's fmod, which has the sign of a. */
export const remainder = (a: Expression, b: Expression): Expression =>
  sumOf([a, negation(productOf([b, truncated(quotient(a, b))]))]);

export const isOdd = (x: Expression): Expression => call('equal', modulo(x, TWO), ONE);

export const oddRoot = (x: Expression, degree: Expression): Expression =>
  productOf([call('sign', x), raised(call('abs', x), quotient(ONE, degree))]);

/** A root of odd degree is real for a negative number too, which a power is not. */
export function root(x: Expression, degree: Expression): Expression {
  const value = evaluate(degree, new Map());
  if (value === 2) return call('sqrt', x);
  return Math.abs(value % 2) === 1 ? oddRoot(x, degree) : raised(x, quotient(ONE, degree));
}

export const not = (test: Expression): Expression => sumOf([ONE, negation(test)]);

/** 1 where the relation holds and 0 where it does not. */
export function comparison(left: Expression, relation: string, right: Expression): Expression {
  if (relation === '<' || relation === '>=') return relation === '<' ? call('less', left, right) : not(call('less', left, right));
  if (relation === '>' || relation === '<=') return relation === '>' ? call('less', right, left) : not(call('less', right, left));
  return relation === '!=' ? not(call('equal', left, right)) : call('equal', left, right);
}

export interface Callable {
  readonly least: number;
  readonly most: number;
  readonly apply: (args: readonly Expression[]) => Expression;
}

const fixed = (arity: number, apply: (...args: Expression[]) => Expression): Callable => ({
  least: arity,
  most: arity,
  apply: (args) => apply(...args),
});

/** Pairs up halves, so that many arguments do not nest deeply. */
function extreme(name: 'min' | 'max', args: readonly Expression[]): Expression {
  const half = Math.ceil(args.length / 2);
  return args.length === 1 ? args[0] : call(name, extreme(name, args.slice(0, half)), extreme(name, args.slice(half)));
}

/** From test, value, test, value and so on, and at last the value where no test holds. */
export function piecewise(args: readonly Expression[], otherwise: Expression): Expression {
  let result = args.length % 2 === 1 ? args[args.length - 1] : otherwise;
  for (let at = 2 * Math.floor(args.length / 2) - 2; at >= 0; at -= 2) result = call('ifelse', args[at], args[at + 1], result);
  return result;
}

export const either = (tests: readonly Expression[]): Expression => not(productOf(tests.map(not)));

const RECIPROCALS = { sec: 'cos', csc: 'sin', cot: 'tan', sech: 'cosh', csch: 'sinh', coth: 'tanh' } as const;
const SYNONYMS = new Map(
  Object.entries({
    ln: 'log',
    sgn: 'sign',
    signum: 'sign',
    ceiling: 'ceil',
    heaviside: 'heav',
    unitstep: 'heav',
    heavisidetheta: 'heav',
    power: 'pow',
    cosec: 'csc',
    if: 'ifelse',
    arctg: 'atan',
    arsinh: 'asinh',
    arcosh: 'acosh',
    artanh: 'atanh',
  }),
);

const CALLABLES = new Map<string, Callable>([
  ...Object.entries(FUNCTIONS).map(
    ([name, { arity }]) => [name, fixed(arity, (...args) => call(name as FunctionName, ...args))] as const,
  ),
  ...Object.entries(RECIPROCALS).flatMap(([name, of]): [string, Callable][] => [
    [name, fixed(1, (x) => quotient(ONE, call(of, x)))],
    [`a${name}`, fixed(1, (x) => call(`a${of}`, quotient(ONE, x)))],
  ]),
  ['min', { least: 2, most: Infinity, apply: (args) => extreme('min', args) }],
  ['max', { least: 2, most: Infinity, apply: (args) => extreme('max', args) }],
  ['piecewise', { least: 2, most: Infinity, apply: (args) => piecewise(args, number(0)) }],
  ...(['floor', 'ceil'] as const).map((name) => [name, fixed(1, (x) => call(name, withWholeLogarithms(x)))] as const),
  ['log10', fixed(1, (x) => logarithm(x, number(10)))],
  ['log2', fixed(1, (x) => logarithm(x, number(2)))],
  ['cbrt', fixed(1, (x) => root(x, number(3)))],
  ['pow', fixed(2, raised)],
  ['mod', fixed(2, modulo)],
]);

/** Takes any usual spelling, in any letter case: `ln`, `ArcTan`, `Sqrt`. */
export function findCallable(name: string): Callable | undefined {
  const lower = name.toLowerCase();
  return CALLABLES.get(SYNONYMS.get(lower) ?? lower.replace(/^arc/, 'a'));
}

export const callableNames = (): string[] => [...CALLABLES.keys()];

export function describeArity({ least, most }: Callable): string {
  return `${least}${most > least ? ' or more' : ''} argument${most === 1 ? '' : 's'}`;
}

/** What stands for a function's argument in its body. No name of a user's looks like it, so none is captured. */
export const argumentName = (position: number): string => `#${position}`;

/** Writes out calls of users' functions, and stops those that multiply without bound. */
export class Inliner {
  private copied = 0;

  callable(arity: number, body: Expression, where: Where): Callable {
    const apply = (args: readonly Expression[]): Expression => {
      const values = new Map(args.map((value, i) => [argumentName(i), value]));
      return folding<Expression>((node, children) => {
        if (++this.copied > LIMITS.formulaSize / 2) {
          throw pastLimit('written out in full, the functions have too many symbols', LIMITS.formulaSize / 2, where());
        }
        if (node.kind === 'symbol') return values.get(node.name) ?? node;
        return childrenOf(node).every((child, i) => child === children[i]) ? node : withChildren(node, children);
      })(body);
    };
    return { least: arity, most: arity, apply };
  }
}
