// XPPAUT's formulas, with XPPAUT's own precedence: powers group from the left, and comparisons bind as tightly as powers.
import { ZERO, call, number } from '../../expression/build.js';
import { evaluate } from '../../expression/evaluate.js';
import type { Expression } from '../../expression/tree.js';
import { InputError, type Place } from '../../support/errors.js';
import {
  type Callable,
  comparison,
  describeArity,
  either,
  findCallable,
  modulo,
  negation,
  productOf,
  quotient,
  raised,
  remainder,
  sumOf,
  withWholeLogarithms,
} from '../calls.js';
import { LIMITS, pastLimit, readFigure, tooDeep } from '../limits.js';
import { ONLY_ODES, table } from '../typed/alphabet.js';

/** What a formula may refer to. Names arrive in lower case. */
export interface XppScope {
  readonly value: (name: string, place: Place) => Expression;
  readonly callable: (name: string, place: Place) => Callable | undefined;
  /** The quantity that was declared `by` places after this one. */
  readonly shifted: (name: string, by: number) => Expression | undefined;
  readonly warn: (message: string, place: Place) => void;
  /** Counted across formulas, since functions and sums multiply the work. */
  readonly spent: { nesting: number; tokens: number };
}

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|i'|[a-z_]\w*|\*\*|[<>=!]=|[^]/gu;
const RELATION = /^(?:[<>]=?|[=!]=)$/;
const UNSUPPORTED = table({
  'delays are': 'delay del_shft',
  'noise and random numbers are': 'ran normal poisson',
  'integral equations are': 'int',
  'special functions are': 'erf erfc besselj bessely besseli lgamma',
});
const BUILT_IN = /^(?:a?(?:sin|cos|tan)|atan2|(?:sin|cos|tan)h|exp|ln|log|log10|sqrt|abs|heav|sign|ceil|flr|max|min)$/;

const isTrue = (value: Expression): Expression =>
  value.kind === 'call' && /^(?:less|equal)$/.test(value.name) ? value : comparison(value, '!=', ZERO);

/** C's fmod, plus the divisor where that is negative. For a positive divisor it is the usual one. */
function xppModulo(a: Expression, b: Expression): Expression {
  if (evaluate(b, new Map()) > 0) return modulo(a, b);
  const left = remainder(a, b);
  return call('ifelse', call('less', b, ZERO), sumOf([left, productOf([b, call('less', left, ZERO)])]), modulo(a, b));
}

function builtIn(word: string): Callable | undefined {
  if (word === 'mod') return { least: 2, most: 2, apply: ([a, b]) => xppModulo(withWholeLogarithms(a), b) };
  if (word === 'heav' || word === 'sign') return { least: 1, most: 1, apply: ([x]) => call(word, withWholeLogarithms(x)) };
  return BUILT_IN.test(word) ? findCallable(word === 'flr' ? 'floor' : word) : undefined;
}

class FormulaReader {
  private readonly tokens: string[];
  private at = 0;
  /** The value of i' in a sum. */
  private index: Expression | undefined;

  constructor(
    text: string,
    private readonly place: Place,
    private readonly names: XppScope,
  ) {
    this.tokens = text.toLowerCase().replaceAll(/\s+/g, '').match(TOKEN) ?? [];
  }

  private fail(message: string, cure?: string): never {
    throw new InputError(message, { place: this.place, cure });
  }

  private take(...texts: string[]): string | undefined {
    return texts.includes(this.tokens[this.at]) ? this.tokens[this.at++] : undefined;
  }

  private expect(text: string): void {
    if (this.take(text)) return;
    if (this.at < this.tokens.length) this.unexpected();
    this.fail(text === ')' ? 'a bracket is never closed' : `the formula ends where ${text} should follow`);
  }

  private unexpected(): never {
    const token = this.tokens[this.at];
    if (token === undefined) this.fail('the formula ends too early');
    const cure =
      /^[\w(]/.test(token) ? 'XPPAUT needs * for a product.'
      : token === ',' ? 'XPPAUT has a decimal point, not a decimal comma.'
      : undefined;
    this.fail(token === ')' ? 'unexpected closing bracket' : `unexpected ${token.slice(0, 40)}`, cure);
  }

  whole(): Expression {
    const formula = this.sum();
    return this.at < this.tokens.length ? this.unexpected() : formula;
  }

  private sum(): Expression {
    const { spent } = this.names;
    if (++spent.nesting > LIMITS.nesting + 1) throw tooDeep(this.place);
    let terms = [this.term()];
    while (/^[-+|]$/.test(this.tokens[this.at] ?? '')) {
      if (this.take('|')) terms = [either([sumOf(terms), this.term()].map(isTrue))];
      else terms.push(this.term());
    }
    spent.nesting--;
    return sumOf(terms);
  }

  private signed(read: () => Expression): Expression {
    let isNegative = false;
    for (let sign; (sign = this.take('+', '-'));) isNegative = isNegative !== (sign === '-');
    return isNegative ? negation(read()) : read();
  }

  private term(): Expression {
    // A sign that opens a formula belongs to the first factor, and so is lost in -a&b.
    let isNegative = /^[(,]$/.test(this.tokens[this.at - 1] ?? '(') && this.take('-') !== undefined;
    const value = this.signed(() => {
      let factors = [this.negated()];
      for (let sign; (sign = this.take('*', '/', '&'));) {
        const next = this.signed(() => this.power());
        if (sign === '&') isNegative = false;
        if (sign === '*') factors.push(next);
        else factors = [sign === '/' ? quotient(productOf(factors), next) : productOf([productOf(factors), next].map(isTrue))];
      }
      return productOf(factors);
    });
    return isNegative ? negation(value) : value;
  }

  /** `not` binds like a factor, so `not(a)<b` is `not(a<b)`. */
  private negated(): Expression {
    const before = this.tokens[this.at - 2] ?? '(';
    if (this.tokens[this.at] !== 'not' || (this.tokens[this.at - 1] === '-' && /^[(,]$/.test(before))) return this.power();
    this.at++;
    return call('equal', this.power(), ZERO);
  }

  private power(): Expression {
    const before = this.tokens[this.at - 1] ?? '';
    let [value, powers] = [this.primary(), 0];
    for (let sign = this.tokens[this.at]; sign === '^' || sign === '**' || RELATION.test(sign); sign = this.tokens[this.at]) {
      this.at++;
      const right = this.signed(() => this.primary());
      value =
        RELATION.test(sign) ? comparison(withWholeLogarithms(value), sign, withWholeLogarithms(right)) : raised(value, right);
      if (!RELATION.test(sign) && ++powers === 2) this.names.warn('a^b^c is read as XPPAUT reads it, as (a^b)^c', this.place);
      if (RELATION.test(sign) && [before, this.tokens[this.at] ?? ''].some((neighbour) => /^[-+*/^]$/.test(neighbour))) {
        this.names.warn(`${sign} is read as XPPAUT reads it, before any arithmetic: a+b${sign}c means a+(b${sign}c)`, this.place);
      }
    }
    return value;
  }

  private args(): Expression[] {
    this.expect('(');
    const args = [this.sum()];
    while (this.take(',')) args.push(this.sum());
    this.expect(')');
    return args;
  }

  private bracketed(): Expression {
    this.expect('(');
    const inner = this.sum();
    this.expect(')');
    return inner;
  }

  private wholeNumber(formula: Expression | undefined, what: string): number {
    const value = formula ? evaluate(formula, new Map()) : NaN;
    return Number.isSafeInteger(value) ? value : this.fail(`${what} must be a fixed whole number`, 'Write the number itself.');
  }

  /** `sum(0,9)of(...)`, written out. */
  private series(): Expression {
    const [first, last] = this.args();
    const [from, to] = [first, last].map((bound) => this.wholeNumber(bound, 'a bound of sum'));
    if (from > to) this.fail('this sum has no terms');
    this.expect('of');
    const [start, terms] = [this.at, [] as Expression[]];
    for (let i = from; i <= to; i++) {
      [this.at, this.index] = [start, number(i)];
      terms.push(this.bracketed());
    }
    // XPPAUT has one index for all sums, so that of an outer sum is lost.
    this.index = undefined;
    return sumOf(terms);
  }

  private primary(): Expression {
    const { names, place } = this;
    if (++names.spent.tokens > LIMITS.tokens / 2)
      throw pastLimit('written out in full, the formulas have too many names and numbers', LIMITS.tokens / 2, place);
    if (this.tokens[this.at] === '(') return this.bracketed();
    if (!/^(?:\w|\.\d)/.test(this.tokens[this.at] ?? '')) this.unexpected();
    const word = this.tokens[this.at++];
    const figure = readFigure(word, () => place);
    if (figure) return figure;
    if (word === "i'") return this.index ?? this.fail("i' stands outside a sum, or after an inner sum has used it up");
    if (!/^[({[]$/.test(this.tokens[this.at] ?? '')) return names.value(word, place);
    const callable = names.callable(word, place) ?? builtIn(word);
    if (!callable) return this.specialForm(word);
    const args = this.args();
    return args.length >= callable.least && args.length <= callable.most ?
        callable.apply(args)
      : this.fail(`${word} takes ${describeArity(callable)}, not ${args.length}`);
  }

  private specialForm(word: string): Expression {
    if (word === 'sum') return this.series();
    if (word === 'not') this.fail('XPPAUT garbles a formula with not in this place', 'Put brackets around it: (not(...)).');
    if (word === 'if') {
      const test = this.bracketed();
      const [yes, no] = ['then', 'else'].map((keyword) => (this.expect(keyword), this.bracketed()));
      return call('ifelse', test, yes, no);
    }
    if (word === 'shift') {
      const [base, by] = this.args();
      const target =
        base.kind === 'symbol' ?
          this.names.shifted(base.name.toLowerCase(), this.wholeNumber(by, 'the distance of shift'))
        : undefined;
      return target ?? this.fail('shift leads to no declared quantity');
    }
    const what = UNSUPPORTED.get(word);
    if (what) this.fail(`${what} not supported`, ONLY_ODES);
    return this.tokens[this.at] === '(' ?
        this.fail(`no function ${word} is defined`, 'XPPAUT needs * for a product.')
      : this.unexpected();
  }
}

export const readFormula = (text: string, place: Place, names: XppScope): Expression =>
  new FormulaReader(text, place, names).whole();
