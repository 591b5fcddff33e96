// Pieces of sentences and formulas that several sections share.
import { ZERO, multiply, number, power, sum, symbol } from '../../expression/build.js';
import { type Definition, type Expression, type Inequality, isExpression, sizeOf } from '../../expression/tree.js';
import type { SignStatement } from '../../stability/findings.js';
import { type Block, type Formula, type Inline, type Line, formula } from '../document.js';

/** In tokens. */
export const LONGEST_SHARED_LINE = 36;
const LONGEST_READABLE = 400;

export const nameFormula = (name: string): Formula => formula(symbol(name));

export const definitionFormula = ({ name, value }: Definition): Formula => formula(symbol(name), '=', value);

export const inequalityFormula = ({ left, relation, right }: SignStatement): Formula => formula(left, relation, right);

export const vanishing = (expression: Expression): Formula => formula(expression, '=', ZERO);

/** "a", "a and b", "a, b and c". */
export const listed = (items: readonly Inline[], conjunction = 'and'): Line =>
  items.flatMap((item, i) => (i === 0 ? [item] : [i === items.length - 1 ? ` ${conjunction} ` : ', ', item]));

export const joined = (items: readonly Inline[], separator = ', '): Line =>
  items.flatMap((item, i) => (i === 0 ? [item] : [separator, item]));

/** The polynomial with these coefficients, from the highest power down. */
export const polynomialIn = (variable: string, coefficients: readonly Expression[]): Expression =>
  sum(coefficients.map((c, k) => multiply(c, power(symbol(variable), number(coefficients.length - 1 - k)))));

/** A formula, or a pointer to the JSON output where no one could read it. */
export function unlessUnreadable(whole: Formula): Line {
  const size = whole.parts.reduce(
    (total: number, part) => total + (typeof part === 'object' && isExpression(part) ? sizeOf(part) : 0),
    0,
  );
  if (size <= LONGEST_READABLE) return [whole];
  return [
    ...(whole.parts[1] === '=' ? [formula(whole.parts[0]), ' is '] : []),
    `a formula of about ${Number(size.toPrecision(2))} symbols (in the JSON output)`,
  ];
}

/** On one line where they are short, and else one below the other. */
export function conjunction(conditions: readonly Inequality[]): Line[] {
  const formulas = conditions.map(inequalityFormula);
  const size = conditions.reduce((total, { left, right }) => total + sizeOf(left) + sizeOf(right) + 2, 0);
  return size <= LONGEST_SHARED_LINE ?
      [listed(formulas)]
    : formulas.map((f, i) => [...(i > 0 ? ['and '] : []), ...unlessUnreadable(f)]);
}

export const paragraph = (...text: Line): Block => ({ kind: 'paragraph', text });
