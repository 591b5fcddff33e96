import type { Expression } from '../../expression/tree.js';
import type { InputError } from '../../support/errors.js';
import type { Callable } from '../calls.js';
import { LIMITS, readFigure, tooDeep } from '../limits.js';
import { type TextSpan, placeIn } from '../source.js';
import type { TypedText } from './context.js';
import { CLOSERS, RELATIONS, type Token, closes, isEquals, isSign, isTightComma, opens, spanOf } from './token.js';

/** A function that the user defined. */
export interface UserFunction extends Callable {
  /** The definition that a call stands for where its arguments are the very names that it was defined with. */
  readonly shorthand: (args: readonly Expression[]) => Expression | undefined;
}

/** What the names in a formula stand for, beyond what the context says. */
export interface Scope {
  /** Whether `e^x` is the exponential function, because no parameter is called e. */
  readonly isEulerFree: boolean;
  /** Names that occur other than before a bracket, and so are no functions. */
  readonly used: ReadonlySet<string>;
  readonly findFunction?: (name: Token) => UserFunction | undefined;
  /** The arguments of the function whose body is being read. */
  readonly bound?: ReadonlyMap<string, Expression>;
  /** Whether `x^*` means the state x, as it does in statements about an equilibrium. */
  readonly starsAreStates?: boolean;
  /** The sign that `±` stands for, where it is allowed. */
  readonly plusMinus?: '+' | '-';
}

/** A position in the tokens of one formula. */
export class Cursor {
  at = 0;
  /** The brackets that are open. Between arguments, a comma is no decimal comma. */
  protected readonly open: (Token & { holdsArguments: boolean })[] = [];

  constructor(
    readonly tokens: Token[],
    readonly context: TypedText,
    readonly scope: Scope,
    /** Where the formula is missed if there are no tokens. */
    protected readonly anchor: TextSpan,
  ) {}

  get token(): Token | undefined {
    return this.tokens[this.at];
  }

  take(...signs: string[]): Token | undefined {
    return isSign(this.token, ...signs) ? this.tokens[this.at++] : undefined;
  }

  /** From the token at `from` to the last one taken. */
  since(from: number): TextSpan {
    return spanOf([this.tokens[from], this.tokens[Math.max(from, this.at - 1)]]);
  }

  quote(from: number, to = this.at): string {
    return this.context.quote(spanOf([this.tokens[from], this.tokens[to - 1]]));
  }

  /** Whether the next token begins a factor, so that a product goes on without a sign. */
  get atFactor(): boolean {
    const { token } = this;
    if (token?.kind !== 'sign') return token !== undefined && token.kind !== 'mark' && token.kind !== 'break';
    return opens(token) || isSign(token, '\\frac', '\\sqrt', '√') || (token.text === '|' && this.open.at(-1)?.text !== '|');
  }

  /** Goes deeper, within the limit on nesting, or with a negative cost back up. A bracket costs 2, and a power 1. */
  descend(cost: number): void {
    const { context } = this;
    context.nesting += cost;
    if (context.nesting > 3 * LIMITS.nesting + 3) throw tooDeep(placeIn(context.source, this.token ?? this.anchor));
  }

  /** Takes the opening bracket at the cursor. */
  enter(holdsArguments = false): void {
    this.open.push({ ...this.tokens[this.at++], holdsArguments });
    this.descend(2);
  }

  /** Takes the closing bracket, and passes on what was read within. A callback would cost two stack frames a level. */
  leave<T>(content: T): T {
    const { text } = this.open[this.open.length - 1];
    if (!this.take(CLOSERS.get(text) ?? text)) throw this.unexpected();
    this.open.pop();
    this.descend(-2);
    return content;
  }

  /** A figure, which may have a decimal comma. */
  figure(): Expression {
    const { context, tokens } = this;
    const from = this.at++;
    let { text } = tokens[from];
    if (!this.open.at(-1)?.holdsArguments && isTightComma(tokens, this.at)) {
      const decimals = tokens[this.at + 1].text;
      this.at += 2;
      if (decimals.includes('.') || isTightComma(tokens, this.at)) {
        throw context.error(
          this.since(from),
          `the commas in ${this.quote(from)} cannot be read`,
          'Write a decimal point, and no thousands separators.',
        );
      }
      if (/^[1-9]\d{0,2}$/.test(text) && /^\d{3}$/.test(decimals)) {
        throw context.ambiguous(
          this.since(from),
          `${text}.${decimals} (a decimal comma)`,
          `${text}${decimals} (a thousands separator)`,
        );
      }
      text = `${text}.${decimals}`;
    }
    const [, mantissa, name] = /^([\d.]+)([eE]\d+)$/.exec(text) ?? [];
    if (name && tokens.length > 1 && (context.known.has(name) || this.scope.used.has(name))) {
      throw context.ambiguous(this.since(from), `${mantissa}*10^${name.slice(1)}`, `${mantissa}*${name}`);
    }
    const [, whole, offset] = (context.dialect === 'latex' && /^([2-9]|\d\d+)e([-+]\d+)$/.exec(text)) || [];
    if (whole && (context.known.has('e') || this.scope.used.has('e'))) {
      throw context.ambiguous(this.since(from), `${whole}*10^(${offset})`, `${whole}*e ${offset[0]} ${offset.slice(1)}`);
    }
    const figure = readFigure(text, () => placeIn(context.source, this.since(from)));
    if (!figure) throw context.error(this.since(from), `${this.quote(from)} is not a number`);
    return figure;
  }

  /** The error for a token that cannot come next, or for the end where more must come. */
  unexpected(): InputError {
    const { context, token } = this;
    const [opener, previous] = [this.open.at(-1), this.tokens[this.at - 1]];
    if (!token && opener && (closes(previous) || previous.kind !== 'sign')) {
      return context.error(
        opener,
        `the bracket ${context.quote(opener)} is never closed`,
        'Add the closing bracket where it belongs.',
      );
    }
    if (!token) {
      return previous ?
          context.error(previous, `the formula ends after ${context.quote(previous)}`, 'Something is missing after it.')
        : context.error(this.anchor, 'a formula is missing');
    }
    const typed = context.quote(token);
    if (closes(token) && !opener)
      return context.error(token, `the bracket ${typed} closes nothing`, 'Remove it, or add the opening bracket.');
    if (closes(token) && opener && CLOSERS.get(opener.text) !== token.text) {
      return context.error(token, `the bracket ${typed} does not match the bracket ${context.quote(opener)} that is open`);
    }
    if (token.kind === 'mark') return context.error(token, 'a prime or an accent belongs on a name, and this one follows none');
    if (isSign(token, '±', '∓')) return context.error(token, `${typed} gives two values where one is needed`, 'Write + or -.');
    if (isEquals(token) || RELATIONS.has(token.text))
      return context.error(token, `unexpected ${typed}: a single formula is needed here`);
    if (isSign(token, ','))
      return context.error(token, 'unexpected comma', 'A decimal comma must have digits on both sides, as in 0,5.');
    const isMissing = previous?.kind === 'sign' && !closes(previous);
    return context.error(
      token,
      isMissing ? `something is missing between ${context.quote(previous)} and ${typed}` : `unexpected ${typed}`,
    );
  }
}
