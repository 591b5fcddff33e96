// What the left side of an equation says.
import type { TextSpan } from '../source.js';
import { ONLY_ODES, plainName } from './alphabet.js';
import type { TypedText } from './context.js';
import { assembleNames } from './names.js';
import { type Token, closerOf, closes, isSign, opens, spanOf, splitOutside, touch } from './token.js';

export type Head = { readonly name: string; readonly span: TextSpan } &
  /** `primed` is the name that `x'` would be, were it no derivative. */
  (
    | { readonly kind: 'derivative'; readonly time?: string; readonly coefficient: readonly Token[]; readonly primed?: string }
    | { readonly kind: 'definition'; readonly formals?: readonly string[] }
    | { readonly kind: 'initial' }
  );

const LONGEST_DERIVATIVE = 30;

/** Each way to write a derivative, without its brackets. S is the state, T the time, and A the state's argument. */
const DERIVATIVES = [
  'd ?S(?: A)? / d ?T',
  'd / d ?T S(?: A)?',
  '(?:diff|Diff|D|Derivative) S(?: A)? , T',
  '\\\\dv S(?: A)? T',
  '(?:D|Derivative 1) S T',
  '[dD]_T S(?: A)?',
  'dS_?dt(?: A)?',
].map((form) => new RegExp(`^${form.replaceAll(/[STA]/g, (part) => `(?<${part}>[A-Za-z_]\\w*?)`)}$`));

/** Tokens as words, with `\frac{a}{b}` as `a / b`, and without brackets. */
function shapeOf(tokens: readonly Token[]): string {
  const first = tokens.findIndex((token) => !opens(token));
  const slash =
    isSign(tokens[first], '\\frac') ?
      opens(tokens[first + 1]) ? closerOf(tokens, first + 1)
      : first + 1
    : -1;
  const words = tokens.map((token, at) => {
    const word =
      opens(token) || closes(token) || (at === first && slash > 0) ? ''
      : isSign(token, '\\over') ? '/'
      : token.text;
    const isJoined = token.style === 'letter' && tokens[at - 1]?.style === 'letter' && touch(tokens[at - 1], token);
    return `${isJoined ? '' : ' '}${word}${at === slash ? ' /' : ''}`;
  });
  return words.join('').replaceAll(/ +/g, ' ').trim();
}

const isBalanced = (tokens: readonly Token[]): boolean => tokens.filter(opens).length === tokens.filter(closes).length;

function derivativeIn(
  tokens: readonly Token[],
  context: TypedText,
): { name: string; time?: string; primed?: string } | undefined {
  const [first, argument] = tokens.filter((token) => !opens(token) && !closes(token));
  const shape = shapeOf(tokens);
  if (first?.derivative?.order === 1 && shape === `${first.text}${argument ? ` ${argument.text}` : ''}`) {
    if (argument && (argument.kind !== 'name' || !isSign(tokens[tokens.indexOf(argument) - 1], '(', '['))) return undefined;
    return {
      name: first.derivative.of,
      time: argument?.text,
      primed: first.derivative.dotted || argument ? undefined : first.text,
    };
  }
  for (const form of DERIVATIVES) {
    const { S, T = 't', A = T } = form.exec(shape)?.groups ?? {};
    const isBareD = /^D \w+ \w+$/.test(shape) && context.dialect !== 'maple';
    if (S && A === T && !isBareD && !/_(?:prime|dot)$/.test(S)) return { name: plainName(S), time: plainName(T) };
  }
  return undefined;
}

/** What a left side expresses that is not supported, judged by how it is typed. */
const REFUSALS: readonly [RegExp, string, string?][] = [
  [
    /''|″|′′|\\prime\\prime|\\dd+ot|\u0308|ẍ|ÿ|d(?:\^2|²).*d|\$2|^[dD]iff.*,.*,|Derivative2|d(?:\^[3-9]|[³⁴]).*d/,
    'derivatives of second or higher order are not supported',
    'Make the first derivative a state of its own: dx/dt = v, dv/dt = ....',
  ],
  [
    /^(?:[_^].*)?D(?:_.*)?(?:\^(?![*∗]|\\(?:ast|star|prime))|[ᵅᵝ])|^[_^].*D|^d\^.*d|fracdiff|CaputoD|FractionalD/,
    'fractional derivatives are not supported',
  ],
  [/^\\?\w+_?[a-z]\+1$/, 'maps (difference equations) are not supported'],
  [/^(?:\\Delta|Δ|∆)\w+|\^\+$/, 'events, impulses and difference equations are not supported'],
  [/d.*,.*d|^[^,]*_t$(?<=^._t)/, 'partial differential equations are not supported'],
];

function refusalOf(pieces: readonly Token[], context: TypedText): [string, string] | undefined {
  const typed = context
    .quote(spanOf(pieces))
    .replaceAll(/\\partial|∂/g, 'd')
    .replaceAll(/\p{L}/gu, (letter) => (letter > '\u2100' ? letter.normalize('NFKC') : letter));
  const bare = typed.replaceAll(/\\(?:[dt]?frac|math[a-z]+|text[a-z]*|rm|left|right|[,;! ])|[\s{}()[\]]/g, '');
  const [, message, cure = ONLY_ODES] = REFUSALS.find(([pattern]) => pattern.test(bare)) ?? [];
  return message === undefined ? undefined : [message, cure];
}

function definitionIn(tokens: readonly Token[], context: TypedText): Head | undefined {
  const span = spanOf(tokens);
  const open = tokens.findIndex(opens);
  const stem = open < 0 ? tokens : tokens.slice(0, open);
  const isWord = stem.every((token, at) => token.style === 'letter' && (at === 0 || touch(stem[at - 1], token)));
  if (stem.length === 0 || (stem.length > 1 ? !isWord : stem[0].kind !== 'name') || stem.some(({ derivative }) => derivative))
    return undefined;
  const name = stem.map(({ text }) => text).join('');
  if (open < 0) return { kind: 'definition', name, span };
  if (closerOf(tokens, open) !== tokens.length - 1) return undefined;
  const content = tokens.slice(open + 1, -1);
  if (content.length === 1 && content[0].kind === 'number' && Number(content[0].text) === 0)
    return { kind: 'initial', name, span };
  const formals = splitOutside(content, (at) => isSign(content[at], ',', ';'));
  const isFormal = (formal: readonly Token[]): boolean =>
    formal[0]?.kind === 'name' && (formal.length === 1 || (formal.length === 4 && opens(formal[1])));
  if (!formals.every(isFormal) || (context.dialect === 'latex' && !isSign(tokens[open], '('))) return undefined;
  return { kind: 'definition', name, span, formals: formals.map(([formal]) => formal.text) };
}

/** Undefined where it is none of the kinds. A coefficient may stand before a derivative, as in `C dV/dt`. */
function recognise(tokens: readonly Token[], context: TypedText): Head | undefined {
  for (let from = Math.max(0, tokens.length - LONGEST_DERIVATIVE); from < tokens.length; from++) {
    const found = isBalanced(tokens.slice(from)) ? derivativeIn(tokens.slice(from), context) : undefined;
    if (!found) continue;
    const [before, first] = [tokens[from - 1], tokens[from]];
    if (
      first.derivative &&
      !first.derivative.dotted &&
      first.style === 'letter' &&
      before?.style === 'letter' &&
      touch(before, first)
    ) {
      throw context.ambiguous(
        spanOf(tokens),
        `the derivative of ${before.text}${found.name}`,
        `${before.text} times that of ${found.name}`,
      );
    }
    const coefficient = tokens.slice(0, isSign(before, '*') ? from - 1 : from);
    const isSum = splitOutside(coefficient, (at) => at > 0 && isSign(coefficient[at], '+', '-')).length > 1;
    if (isSum || isSign(coefficient.at(-1), '+', '-', '/', '^', '_') || isSign(coefficient[0], '^', '_')) {
      throw context.error(spanOf(tokens), 'the derivative must stand alone on the left', 'Move the other terms to the right.');
    }
    return { kind: 'derivative', ...found, primed: from === 0 ? found.primed : undefined, coefficient, span: spanOf(tokens) };
  }
  return definitionIn(tokens, context);
}

/** For one of the sides in `dx/dt = F(x, y) = ...`: the name, where it is no more than a label. */
export function labelIn(tokens: readonly Token[], context: TypedText): Head | undefined {
  const head = tokens.length > 0 && (tokens.length === 1 || opens(tokens[1])) ? definitionIn(tokens, context) : undefined;
  return head?.kind === 'definition' ? head : undefined;
}

export function readHead(
  pieces: readonly Token[],
  join: (tokens: readonly Token[]) => readonly Token[],
  context: TypedText,
): Head {
  const span = spanOf(pieces);
  const refusal = refusalOf(pieces, context);
  // `Delta1` and `u_t` are fine names for a definition, so only what is no name at all is refused on sight.
  if (refusal && !/^(?:events|partial)/.test(refusal[0])) throw context.error(span, ...refusal);
  // A program's dxdt comes with * and ASCII. Without them it is Word's fraction, copied as plain text.
  const { text } = context.source;
  if (
    /^d\p{L}\w?dt$/u.test(context.quote(span).normalize('NFKC')) &&
    !/[*/(]/.test(text) &&
    /[\p{Script=Greek}\u{1d400}-\u{1d7cb}]/u.test(text)
  ) {
    const cure = 'In Word, switch the equation to Linear before you copy it.';
    throw context.error(span, 'this equation has lost its fraction bars and brackets in copying', cure);
  }
  const tokens = assembleNames(join(pieces), context);
  const head = recognise(tokens, context);
  if (head) return head;
  if (refusal) throw context.error(span, ...refusal);
  const unclosed = tokens.find((token, at) => opens(token) && closerOf(tokens, at) < 0);
  if (unclosed || !isBalanced(tokens)) throw context.error(unclosed ?? span, 'the brackets on the left of = do not match');
  if (tokens.some(({ derivative, text }) => derivative !== undefined || /^d(?:t|iff)?$/.test(text))) {
    throw context.error(
      span,
      `${context.quote(span)} cannot be read as one derivative`,
      tokens.some((token) => isSign(token, '^')) ?
        'A superscript is read as a power. If it is a label, write it as a subscript throughout, as S_h.'
      : "Write dx/dt or x' alone on the left, and the rest on the right.",
    );
  }
  throw context.error(
    span,
    `${context.quote(span)} is neither a derivative nor a name, and algebraic equations are not supported`,
    'Write dx/dt = ... for a state. Solve an algebraic equation for one name, and write F = ....',
  );
}
