// Mathematics as it stands on a page. Brackets and signs are decided here once, for LaTeX, Word and figures alike.
import { FUNCTIONS } from './functions.js';
import type { Expression, FunctionName } from './tree.js';

/** A `word` is a name of several letters, and a `fragment` is part of a name or number that is longer than a line. */
export type Role =
  'letter' | 'word' | 'upright' | 'digits' | 'fragment' | 'function' | 'sign' | 'binary' | 'relation' | 'comma' | 'text';
export type Fence = '()' | '[]' | '||' | '⌊⌋' | '⌈⌉';
export type Accent = 'hat' | 'bar' | 'tilde' | 'dot';

export type Box =
  | { readonly kind: 'glyph'; readonly role: Role; readonly text: string; readonly latex: string }
  | { readonly kind: 'scripts'; readonly base: Box; readonly sub?: BoxRow; readonly sup?: BoxRow }
  | { readonly kind: 'accent'; readonly accent: Accent; readonly base: Box }
  | { readonly kind: 'fraction'; readonly top: BoxRow; readonly bottom: BoxRow }
  | { readonly kind: 'root'; readonly body: BoxRow }
  /** `applied` marks the arguments of what stands before, as against a further factor. */
  | { readonly kind: 'fenced'; readonly fence: Fence; readonly body: BoxRow; readonly applied?: boolean }
  /** One half of a fence whose body runs over several lines. */
  | { readonly kind: 'bracket'; readonly fence: Fence; readonly side: 0 | 1; readonly tall: boolean; readonly applied?: boolean }
  | { readonly kind: 'matrix'; readonly rows: readonly (readonly BoxRow[])[] };

export type BoxRow = readonly Box[];

export const glyph = (role: Role, text: string, latex = text): Box => ({ kind: 'glyph', role, text, latex });
export const bracketed = (body: BoxRow): Box => ({ kind: 'fenced', fence: '()', body });
export const roleOf = (box: Box | undefined): Role | undefined => (box?.kind === 'glyph' ? box.role : undefined);

export const PLUS = glyph('binary', '+');
export const MINUS = glyph('binary', '−', '-');
export const NEGATIVE = glyph('sign', '−', '-');
export const TIMES = glyph('binary', '×', '\\times');
export const DOT = glyph('binary', '⋅', '\\cdot');
const COMMA = glyph('comma', ',');

const GREEK_NAMES = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi
  psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`.split(/\s+/);
/** The Greek letters that LaTeX has a command for. */
export const GREEK: ReadonlyMap<string, string> = new Map(
  GREEK_NAMES.map((name, i) => [name, 'αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ'[i]]),
);

const RAISED_MARKS = { star: glyph('sign', '∗', '*'), prime: glyph('sign', '′', '\\prime') };

function letters(text: string, role: 'word' | 'upright'): Box {
  const greek = GREEK.get(text);
  if (greek) return glyph('letter', greek, `\\${text}`);
  if (/^[A-Za-z]$/.test(text)) return glyph('letter', text);
  if (/^\d+$/.test(text)) return glyph('digits', text);
  const safe = text.replaceAll(/\W/g, '?').replaceAll('_', '\\_');
  return glyph(role, text, `\\${role === 'word' ? 'mathit' : 'mathrm'}{${safe}}`);
}

function subscript(text: string): BoxRow {
  const [, head, digits] = /^([A-Za-z]+)(\d+)$/.exec(text) ?? [];
  if (head && (head.length === 1 || GREEK.has(head))) return [letters(head, 'upright'), glyph('digits', digits)];
  if (/^\d+(_\d+)+$/.test(text)) return commaSeparated(text.split('_').map((index) => [glyph('digits', index)]));
  return [letters(text, 'upright')];
}

/** `beta12` has a subscript, and so has `S_h`; `x_hat` has an accent, and `x1_star` a raised mark. */
export function nameBox(name: string): Box {
  const [, stem, suffixes] = /^(.*?.)((?:_hat)*(?:_bar)*(?:_tilde)*(?:_dot)*(?:_prime)*(?:_star)*)$/s.exec(name) ?? [
    '',
    name,
    '',
  ];
  const [, head, index] = /^([A-Za-z]+)(?:_(?=[A-Za-z\d])|(?=\d))(\w+)$/.exec(stem) ?? ['', stem, ''];
  let base = letters(head, 'word');
  const marks: Box[] = [];
  for (const suffix of suffixes.split('_').slice(1)) {
    if (suffix === 'star' || suffix === 'prime') marks.push(RAISED_MARKS[suffix]);
    else base = { kind: 'accent', accent: suffix as Accent, base };
  }
  if (!index && marks.length === 0) return base;
  return { kind: 'scripts', base, sub: index ? subscript(index) : undefined, sup: marks.length > 0 ? marks : undefined };
}

export const commaSeparated = (items: readonly BoxRow[]): BoxRow => items.flatMap((item, i) => (i > 0 ? [COMMA, ...item] : item));

export const argumentsBox = (args: readonly BoxRow[]): Box => ({
  kind: 'fenced',
  fence: '()',
  body: commaSeparated(args),
  applied: true,
});

/** A figure such as `0.50` or `2.5e-8`, without a sign. */
export function figureRow(text: string): BoxRow {
  const [, mantissa, minus, exponent] = /^(.*?)[eE](?:\+|(-))?0*(\d+)$/.exec(text) ?? [];
  if (mantissa === undefined) return [glyph('digits', text)];
  const tens: Box = {
    kind: 'scripts',
    base: glyph('digits', '10'),
    sup: [...(minus ? [NEGATIVE] : []), glyph('digits', exponent)],
  };
  return mantissa === '1' ? [tens] : [glyph('digits', mantissa), TIMES, tens];
}

const isSigned = (node: Expression): boolean =>
  node.kind === 'sum' || node.kind === 'negation' || (node.kind === 'number' && node.value.sign < 0);

const operand = (node: Expression): BoxRow => (isSigned(node) ? [bracketed(rowOf(node))] : rowOf(node));

export const startsWithDigit = (box: Box): boolean =>
  box.kind === 'scripts' ? startsWithDigit(box.base) : roleOf(box) === 'digits';

function productRow(factors: readonly Expression[]): BoxRow {
  const row: Box[] = [];
  for (const factor of factors) {
    const boxes = operand(factor);
    const last = row.at(-1);
    // Without a dot, x·2 would read as a subscript, and 2·(1/2) as a mixed number.
    if (last && (startsWithDigit(boxes[0]) || (boxes[0].kind === 'fraction' && startsWithDigit(last)))) row.push(DOT);
    for (const box of boxes) row.push(box);
  }
  return row;
}

function powerBox(base: Expression, exponent: Expression): Box {
  const row = rowOf(base);
  const [box] = row;
  // A slash is easier to read than a fraction in an exponent.
  const isRatio = exponent.kind === 'number' && !exponent.text && !exponent.value.isInteger && exponent.value.sign > 0;
  const sup = isRatio ? [glyph('digits', exponent.value.toString())] : rowOf(exponent);
  if (row.length === 1 && box.kind === 'scripts' && !box.sup) return { ...box, sup };
  const isBare = row.length === 1 && ['glyph', 'accent', 'fenced'].includes(box.kind);
  return { kind: 'scripts', base: isBare ? box : bracketed(row), sup };
}

const FENCED_FUNCTIONS: Partial<Record<FunctionName, Fence>> = { abs: '||', floor: '⌊⌋', ceil: '⌈⌉' };

export const functionGlyph = (name: string, latex = `\\operatorname{${name}}`): Box =>
  glyph('function', latex.startsWith('\\operatorname') ? name : latex.slice(1), latex);

function callRow(name: FunctionName, args: readonly BoxRow[]): BoxRow {
  const fence = FENCED_FUNCTIONS[name];
  if (fence) return [{ kind: 'fenced', fence, body: args[0] }];
  if (name === 'sqrt') return [{ kind: 'root', body: args[0] }];
  return [functionGlyph(name, FUNCTIONS[name].latex), argumentsBox(args)];
}

function numberRow({ value, text }: Extract<Expression, { kind: 'number' }>): BoxRow {
  const sign = value.sign < 0 ? [NEGATIVE] : [];
  if (text) return [...sign, ...figureRow(text)];
  const [top, bottom] = [value.abs().numerator, value.denominator].map((whole) => [glyph('digits', String(whole))]);
  return value.isInteger ? [...sign, ...top] : [...sign, { kind: 'fraction', top, bottom }];
}

export function rowOf(node: Expression): BoxRow {
  switch (node.kind) {
    case 'number':
      return numberRow(node);
    case 'symbol':
      return [nameBox(node.name)];
    case 'sum':
      return node.terms.flatMap((term, i) => {
        if (i === 0) return rowOf(term);
        return term.kind === 'negation' ? [MINUS, ...operand(term.operand)] : [PLUS, ...operand(term)];
      });
    case 'product':
      return productRow(node.factors);
    case 'negation':
      return [NEGATIVE, ...operand(node.operand)];
    case 'quotient':
      return [{ kind: 'fraction', top: rowOf(node.numerator), bottom: rowOf(node.denominator) }];
    case 'power':
      return [powerBox(node.base, node.exponent)];
    case 'call':
      return callRow(node.name, node.args.map(rowOf));
  }
}

export const isOperator = (box: Box): boolean => ['binary', 'relation', 'comma', 'sign', 'text'].includes(roleOf(box) ?? '');

/** Whether a row is higher than a line of text, so that brackets round it must grow. */
export function isTall(row: BoxRow): boolean {
  return row.some((box) => {
    if (box.kind === 'fenced' || box.kind === 'root') return isTall(box.body);
    if (box.kind === 'scripts') return isTall([box.base]);
    return box.kind === 'fraction' || box.kind === 'matrix' || (box.kind === 'bracket' && box.tall);
  });
}
