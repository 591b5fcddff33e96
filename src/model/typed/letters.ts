// Which letters make one name. In LaTeX each stands alone and in plain text they make a word, but people mix the two.
import { findCallable } from '../calls.js';
import { GREEK_NAMES } from './alphabet.js';
import type { TypedText } from './context.js';
import { type Token, isSign, opens, spanOf, touch } from './token.js';

const LONGEST_WORD = 30;
const BARE_FUNCTIONS = /^(?:sin|cos|tan|sinh|cosh|tanh|exp|log|ln)$/;
const NEVER_PRODUCTS = /^(?:exp|log|sqrt|min|max|.{4,})$/;

const spell = (letters: readonly Token[]): string => letters.map((letter) => letter.text).join('');
const stemOf = (name: string): string => /^[A-Za-z]*/.exec(name)?.[0] ?? '';

/** The number of letters at the end of a run that spell a function whose backslash was left out. */
function functionAtEnd(run: readonly Token[], next: Token | undefined, context: TypedText): number {
  const [word, last] = [spell(run), run[run.length - 1]];
  const endsInState = context.states.has(last.text);
  if (!opens(next)) {
    const hasOperand = next !== undefined && (next.kind === 'name' || next.kind === 'number' || isSign(next, '\\frac'));
    return BARE_FUNCTIONS.test(word) && hasOperand && !endsInState ? word.length : 0;
  }
  for (let length = Math.min(word.length, LONGEST_WORD); length > 1; length--) {
    const name = word.slice(-length);
    if (!findCallable(name) || name !== name.toLowerCase() || name === 'if') continue;
    const isApplied = context.source.text[last.end] === '\u2061';
    if (!endsInState || isApplied || NEVER_PRODUCTS.test(name)) return length;
    const cure = `Write \\${name} for the function, or put spaces between the letters.`;
    throw context.ambiguous(spanOf(run.slice(-length)), `the function ${name}`, [...name].join('*'), cure);
  }
  return 0;
}

class Joiner {
  private readonly stems: Set<string>;
  /** Where `\mu` is typed, `mu` is something else. */
  private readonly spelledProperly: Set<string>;

  constructor(
    tokens: readonly Token[],
    private readonly context: TypedText,
    private readonly warns: boolean,
  ) {
    this.stems = new Set([...context.known].map(stemOf));
    this.spelledProperly = new Set(
      tokens.filter(({ style }) => style === 'command' || style === 'glyph').map(({ text }) => text),
    );
  }

  private isWord(word: string, isWholeRun: boolean, isStarred: boolean): boolean {
    const isKnown = this.stems.has(word) && ![...word].every((letter) => this.stems.has(letter));
    if (!GREEK_NAMES.has(word)) return isKnown;
    return word.length > 3 || (isWholeRun && !this.spelledProperly.has(word) && (isKnown || isStarred || word.length === 3));
  }

  join(run: readonly Token[], next: Token | undefined, into: Token[]): void {
    const { context } = this;
    const end = run.length - functionAtEnd(run, next, context);
    const word = spell(run);
    // Whoever writes mu*x does not leave out the signs of products.
    const isStarred = [run[0].start - 1, run[run.length - 1].end].some((at) => context.source.text[at] === '*');
    let isProduct = end > 1 && this.warns;
    for (let at = 0, length; at < end; at += length) {
      length = Math.min(end - at, LONGEST_WORD);
      while (length > 1 && !this.isWord(word.slice(at, at + length), length === run.length, isStarred)) length--;
      const piece = run.slice(at, at + length);
      into.push(length === 1 ? run[at] : { kind: 'name', text: spell(piece), ...spanOf(piece) });
      if (length === 1) continue;
      isProduct = false;
      if (this.warns && !this.stems.has(spell(piece)))
        context.warn(spanOf(piece), `${spell(piece)} is read as \\${spell(piece)}, not as a product of letters`);
    }
    if (end < run.length) into.push({ kind: 'function', text: word.slice(end), ...spanOf(run.slice(end)) });
    const strangers = run.slice(0, end).filter(({ text }) => !context.known.has(text)).length;
    const looksLikeWord = /[a-z]{4}|.m(?:ax|in)$/.test(word) ? strangers > 2 : GREEK_NAMES.has(word) && strangers === word.length;
    if (isProduct && looksLikeWord && word.length <= LONGEST_WORD) {
      context.warn(spanOf(run), `${word} is read as the product ${[...word].join('*')}; for one name, write \\mathit{${word}}`);
    }
  }
}

/** Without braces, a subscript takes one letter in LaTeX but the whole run in Word. */
function isSubscript(tokens: readonly Token[], at: number, run: readonly Token[], context: TypedText): boolean {
  if (!isSign(tokens[at - 1], '_')) return isSign(tokens[at - 2], '_') && opens(tokens[at - 1]);
  const word = spell(run);
  const isLatex = context.dialect === 'latex';
  if (context.known.has(`${tokens[at - 2]?.text}_${word}`)) return true;
  if (
    isLatex ?
      !/^(?:max|min)/.test(word)
    : /^(?:max|min)$/.test(word) || !run.slice(1).some(({ text }) => context.states.has(text))
  ) {
    return !isLatex;
  }
  throw context.ambiguous(
    spanOf(run),
    `the subscript ${word}`,
    `the subscript ${word[0]}, times ${word.slice(1)}`,
    'Put braces around the subscript.',
  );
}

/** A function that joins the letters that spell a function, a Greek letter or a known name, in any part of `all`. */
export function letterJoiner(
  all: readonly Token[],
  context: TypedText,
  warns: boolean,
): (tokens: readonly Token[]) => readonly Token[] {
  if (!all.some((token) => token.style === 'letter')) return (tokens) => tokens;
  const joiner = new Joiner(all, context, warns);
  return (tokens) => {
    const joined: Token[] = [];
    for (let at = 0, end; at < tokens.length; at = end) {
      end = at + 1;
      while (tokens[at].style === 'letter' && tokens[end]?.style === 'letter' && touch(tokens[end - 1], tokens[end])) end++;
      const run = tokens.slice(at, end);
      if (run.length === 1) joined.push(run[0]);
      else if (isSubscript(tokens, at, run, context)) joined.push({ kind: 'name', text: spell(run), ...spanOf(run) });
      else if (isSign(tokens[at - 1], '_', '^')) {
        joined.push(run[0]);
        joiner.join(run.slice(1), tokens[end], joined);
      } else joiner.join(run, tokens[end], joined);
    }
    return joined;
  };
}

/** The names of which a word is the product, if there are such. */
function factorsOf(word: string, isName: (piece: string) => boolean): string[] | undefined {
  const plain = word.replaceAll(/(?<=[A-Za-z])_(?=\d)/g, '');
  const ways: (string[] | undefined)[] = [[]];
  for (let end = 1; end <= plain.length && plain.length <= LONGEST_WORD; end++) {
    const from = ways.findIndex((way, start) => way && end - start < plain.length && isName(plain.slice(start, end)));
    ways[end] = from < 0 ? undefined : [...(ways[from] ?? []), plain.slice(from, end)];
  }
  return ways[plain.length];
}

/**
 * A plain word stays one name, with a warning where it looks like a product. One that touches another name,
 * as `SI` does in `βSI`, is mathematical text, and falls into the names of the model that it is made of.
 */
export function splitWords(tokens: readonly Token[], used: ReadonlySet<string>, context: TypedText): Token[] {
  const isName = (piece: string): boolean => used.has(piece) || context.known.has(piece);
  return tokens.flatMap((token, at) => {
    const { kind, text, style } = token;
    if (kind !== 'name' || (style && style !== 'upright') || text.length < 2 || context.known.has(text)) return token;
    if (context.dialect === 'maple' || GREEK_NAMES.has(text.replace(/(?:\d|_).*/, '')) || findCallable(text)) return token;
    const factors = factorsOf(text, (piece) => isName(piece) || piece === context.time);
    const [before, after] = [tokens[at - 1], tokens[at + 1]];
    const isMathematical =
      !style && ((before?.kind === 'name' && touch(before, token)) || (after?.kind === 'name' && touch(token, after)));
    if (factors && isMathematical) return factors.map((name): Token => ({ ...token, text: name, style: 'letter' }));
    const guess = factors ?? withNewFactor(text, context);
    if (guess) context.warn(token, `${text} is read as one name; if you mean the product, write ${guess.join('*')}`);
    else if (style && text.length > 3 && /^\\(?:text|mbox)/.test(context.quote(token)))
      context.warn(token, `the word ${text} is read as a name`);
    else if (/^[A-Za-z][23]$/.test(text) && context.states.has(text[0]) && !isName(`${text[0]}1`)) {
      context.warn(token, `${text} is read as one name; if you mean the power, write ${text[0]}^${text[1]}`);
    }
    return token;
  });
}

/** `rx` and `ahN` are coefficients and a state, even where r, a and h occur nowhere else. */
function withNewFactor(word: string, context: TypedText): string[] | undefined {
  const [, head, rest] = /^([a-z]{2,7})([A-Z]{1,3})$/.exec(word) ?? /^([A-Za-z]\d?)([A-Za-z]{1,2}\d?)$/.exec(word) ?? [];
  if (head === undefined || (head.length > 3 && !GREEK_NAMES.has(head))) return undefined;
  const states = context.states.has(rest) ? [rest] : factorsOf(rest, (piece) => context.states.has(piece));
  return states && [...(GREEK_NAMES.has(head) ? [head] : (head.match(/.\d?/g) ?? [])), ...states];
}
