import { Fraction } from '../../algebra/fraction.js';
import { DivisionByZero } from '../../algebra/rational.js';
import { number, power, substitute, symbol } from '../../expression/build.js';
import { Ring } from '../../expression/ring.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import { parseExpression, parseName, parseVanishing } from '../../model/parse.js';
import { type Overrides, findName } from '../../model/setting.js';
import type { Budget } from '../../support/budget.js';
import { InputError, type Warning } from '../../support/errors.js';
import { listNames, suggestName } from '../../support/nearest.js';

const USUAL_VARIABLES = ['s', 'lambda', 'x', 'z'];
const FIGURE = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?:/\d+)?`;
/** As MATLAB's `poly` prints it: `1 6 11 6` or `[1, 6, 11, 6]`. */
const LIST_OF_FIGURES = new RegExp(String.raw`^\[?\s*(${FIGURE}(?:(?:\s*,\s*|\s+)${FIGURE})+)\s*\]?$`);
/** As in `P(s) = ...`. */
const LABEL = /^\s*(?:\\?\p{L}+)\s*\(\s*(\\?\p{L}+)\s*\)\s*=(?!\s*0\s*$)/u;

export interface RouthOptions {
  /** By default s, lambda, x or z, whichever occurs first in that order, or else the only name. */
  readonly variable?: string;
  /** Values for the other names. */
  readonly set?: Overrides;
}

export interface RouthInput {
  readonly ring: Ring;
  readonly variable: string;
  /** From the highest power down. */
  readonly coefficients: readonly Fraction[];
  readonly warnings: readonly Warning[];
}

function readFormula(text: string, variable: string | undefined, warnings: Warning[]): Expression {
  const figures = LIST_OF_FIGURES.exec(text.trim())?.[1].split(/[\s,]+/);
  if (!figures) return parseVanishing(text, { names: variable === undefined ? [] : [variable], warnings });
  const term = (figure: string, i: number): Expression => ({
    kind: 'product',
    factors: [parseExpression(figure), power(symbol(variable ?? 's'), number(figures.length - 1 - i))],
  });
  return { kind: 'sum', terms: figures.map(term) };
}

function chooseVariable(names: readonly string[], asked: string | undefined, warnings: Warning[]): string {
  if (names.length === 0)
    throw new InputError('the polynomial has no variable', { cure: 'Write it as in "s^3 + 2*s^2 + k*s + 1".' });
  if (asked !== undefined) {
    if (names.includes(asked)) return asked;
    throw new InputError(`the polynomial does not contain ${asked}`, { cure: suggestName(asked, names, 'names') });
  }
  const [usual, rival] = USUAL_VARIABLES.filter((name) => names.includes(name));
  if (rival)
    warnings.push({ message: `${usual} is taken as the variable, and ${rival} as a parameter; --variable ${rival} swaps them` });
  if (usual || names.length === 1) return usual ?? names[0];
  throw new InputError(`it is unclear which of ${listNames(names)} is the variable`, {
    cure: `Name it, as in --variable ${names[0]}.`,
  });
}

function valuesOf(set: Overrides, names: readonly string[]): Map<string, Expression> {
  const pairs: [string, string | number][] = set instanceof Map ? [...set] : Object.entries(set);
  return new Map(
    pairs.map(([typed, value]) => {
      const name = findName(typed, names);
      if (name !== undefined) return [name, parseExpression(String(value), { names })];
      throw new InputError(`the polynomial has no parameter ${typed}`, { cure: suggestName(typed, names, 'parameters') });
    }),
  );
}

/** Reads a polynomial, an equation, or a list of numeric coefficients. */
export function readPolynomial(text: string, options: RouthOptions, budget: Budget): RouthInput {
  const warnings: Warning[] = [];
  const [label = '', labelled] = LABEL.exec(text) ?? [];
  const typed = options.variable ?? labelled;
  const asked = typed === undefined ? undefined : parseName(typed);
  const formula = readFormula(text.slice(label.length), asked, warnings);
  const names = [...symbolsOf(formula)];
  const variable = chooseVariable(names, asked, warnings);
  const parameters = names.filter((name) => name !== variable);
  for (const name of parameters) {
    const factor = name.endsWith(variable) ? name.slice(0, -variable.length) : '';
    if (/^[A-Za-z]\d*$/.test(factor))
      warnings.push({ message: `${name} is read as one name; for a product, write ${factor}*${variable}` });
    if (name === 'i' || name === 'j')
      warnings.push({ message: `${name} is read as a real parameter; the criterion is for real coefficients` });
  }
  const ring = new Ring([variable, ...parameters], { budget });
  let whole;
  try {
    whole = ring.fraction(substitute(formula, valuesOf(options.set ?? {}, parameters)));
  } catch (error) {
    throw error instanceof DivisionByZero ? new InputError('the polynomial divides by zero') : error;
  }
  if (whole.poles.some(({ base }) => base.degree(0) > 0) || whole.variables.some((v) => v !== 0 && ring.dependsOn(v, 0))) {
    throw new InputError(`this is not a polynomial in ${variable}`, {
      cure: `Only whole, non-negative powers of ${variable} may occur. For a transfer function, give its denominator.`,
    });
  }
  const divisor = Fraction.of(whole.denominator(budget)).inverse(budget);
  const coefficients = whole.numerator
    .coefficientsIn(0)
    .map((c) => Fraction.of(c).multiply(divisor, budget))
    .reverse();
  return { ring, variable, coefficients, warnings };
}
