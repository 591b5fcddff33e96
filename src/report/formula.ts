// A formula as plain text and as notation.
import { symbol } from '../expression/build.js';
import {
  type Box,
  type BoxRow,
  MINUS,
  NEGATIVE,
  PLUS,
  argumentsBox,
  bracketed,
  commaSeparated,
  figureRow,
  glyph,
  nameBox,
  rowOf,
} from '../expression/notation.js';
import { toPlain } from '../expression/plain.js';
import { type Expression, sizeOf } from '../expression/tree.js';
import { type Formula, type FormulaPart, formula } from './document.js';
import { escapeLatex } from './latex/escape.js';

type Decimal = Extract<FormulaPart, { kind: 'decimal' }>;
type Matrix = Extract<FormulaPart, { kind: 'matrix' }>;

const RELATIONS = {
  '=': glyph('relation', '='),
  '≈': glyph('relation', '≈', '\\approx'),
  '<': glyph('relation', '<'),
  '>': glyph('relation', '>'),
  '<=': glyph('relation', '≤', '\\le'),
  '>=': glyph('relation', '≥', '\\ge'),
  '!=': glyph('relation', '≠', '\\ne'),
  ',': glyph('comma', ',\u2002', ',\\enspace'),
};

/** A number to so many significant digits, without trailing zeros: `0.467224`, `-1.2e-8`. */
export function formatDecimal(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'undefined' : `${value < 0 ? '-' : ''}infinity`;
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 10 ** Math.max(digits, 6)) ?
      rounded.toExponential().replace('e+', 'e')
    : String(rounded);
}

function decimalToPlain({ re, im = 0, plusMinus, digits }: Decimal): string {
  if (im === 0) return formatDecimal(re, digits);
  const sign =
    plusMinus ? '±'
    : im < 0 ? '-'
    : '+';
  const imaginary = `${formatDecimal(Math.abs(im), digits)}i`;
  return re === 0 ? `${sign === '+' ? '' : sign}${imaginary}` : `${formatDecimal(re, digits)} ${sign} ${imaginary}`;
}

function decimalRow({ re, im = 0, plusMinus, digits }: Decimal): BoxRow {
  const magnitude = (value: number): BoxRow => {
    if (Number.isNaN(value)) return [glyph('upright', 'undefined', '\\mathrm{undefined}')];
    return Number.isFinite(value) ? figureRow(formatDecimal(Math.abs(value), digits)) : [glyph('upright', '∞', '\\infty')];
  };
  const real = [...(re < 0 ? [NEGATIVE] : []), ...magnitude(re)];
  if (im === 0) return real;
  const imaginary = [...magnitude(im), glyph('upright', 'i', '\\mathrm{i}')];
  if (re !== 0)
    return [
      ...real,
      plusMinus ? glyph('binary', '±', '\\pm')
      : im < 0 ? MINUS
      : PLUS,
      ...imaginary,
    ];
  return [
    ...(plusMinus ? [glyph('sign', '±', '\\pm ')]
    : im < 0 ? [NEGATIVE]
    : []),
    ...imaginary,
  ];
}

const listToPlain = (items: readonly Expression[]): string => items.map(toPlain).join(', ');

function partToPlain(part: FormulaPart): string {
  if (typeof part === 'string') return part;
  switch (part.kind) {
    case 'tuple':
      return `(${listToPlain(part.items)})`;
    case 'matrix':
      return `[${part.rows.map((entries) => `[${listToPlain(entries)}]`).join(', ')}]`;
    case 'rate':
      return `d${part.state}/d${part.time}`;
    case 'applied':
      return `${part.name}(${listToPlain(part.args)})`;
    case 'words':
      return part.text;
    case 'decimal':
      return decimalToPlain(part);
    default:
      return toPlain(part);
  }
}

export const formulaToPlain = ({ parts }: Formula): string =>
  parts.map((part, i) => (i === 0 || part === ',' ? '' : ' ') + partToPlain(part)).join('');

/** A line may break between two of these. */
const PHRASES = /\S.{0,20}(?<=\S)(?=\s|$)|\S+/g;

function phraseGlyph(phrase: string, position: number): Box {
  const text = `${position === 0 ? ' ' : ''}${phrase} `;
  return glyph('text', text, `\\text{${escapeLatex(text)}}`);
}

function partRow(part: FormulaPart): BoxRow {
  if (typeof part === 'string') return [RELATIONS[part]];
  const differential = (name: string): Box[] => [glyph('letter', 'd'), nameBox(name)];
  switch (part.kind) {
    case 'tuple':
      return [bracketed(commaSeparated(part.items.map(rowOf)))];
    case 'matrix':
      return [{ kind: 'matrix', rows: part.rows.map((entries) => entries.map(rowOf)) }];
    case 'rate':
      return [{ kind: 'fraction', top: differential(part.state), bottom: differential(part.time) }];
    case 'applied':
      return [nameBox(part.name), argumentsBox(part.args.map(rowOf))];
    case 'words':
      return (part.text.match(PHRASES) ?? []).map(phraseGlyph);
    case 'decimal':
      return decimalRow(part);
    default:
      return rowOf(part);
  }
}

export const formulaRow = ({ parts }: Formula): BoxRow => parts.flatMap(partRow);

export const isMatrix = (part: FormulaPart): part is Matrix => typeof part !== 'string' && part.kind === 'matrix';

const LONGEST_KEPT_ENTRY = 3;

/**
 * A formula whose matrices are too large, as several formulas: the matrix with names in place of its longer entries,
 * then those entries. Where even that does not fit, all the entries but the zeros are listed.
 */
export function byEntries(whole: Formula, fits: (outline: Formula) => boolean): Formula[] {
  const [first] = whole.parts;
  const letter = typeof first !== 'string' && (first.kind === 'symbol' || first.kind === 'applied') ? first.name : 'M';
  const attempt = (
    isKept: (entry: Expression) => boolean,
    outline: (rows: Expression[][], name: string) => FormulaPart[],
  ): Formula[] => {
    const entries: Formula[] = [];
    let count = 0;
    const parts = whole.parts.flatMap((part) => {
      if (!isMatrix(part)) return [part];
      const name = (/^[A-Za-z]+/.exec(letter)?.[0] ?? 'M') + 'x'.repeat(count++);
      const gap = Math.max(part.rows.length, part.rows[0]?.length ?? 0) > 9 ? '_' : '';
      const named = (entry: Expression, i: number, j: number): Expression => {
        if (isKept(entry)) return entry;
        const label = symbol(`${name}${i + 1}${gap}${j + 1}`);
        if (entry.kind !== 'symbol' || toPlain(entry) !== toPlain(label)) entries.push(formula(label, '=', entry));
        return label;
      };
      return outline(
        part.rows.map((row, i) => row.map((entry, j) => named(entry, i, j))),
        name,
      );
    });
    return [formula(...parts), ...entries];
  };
  const isZero = (entry: Expression): boolean => toPlain(entry) === '0';
  for (const isKept of [(entry: Expression) => sizeOf(entry) <= LONGEST_KEPT_ENTRY, isZero]) {
    const formulas = attempt(isKept, (rows) => [{ kind: 'matrix', rows }]);
    if (fits(formulas[0])) return formulas;
  }
  return attempt(isZero, (rows, name) => [
    { kind: 'tuple', items: [symbol(`${name}_ij`)] },
    ',',
    { kind: 'words', text: `of size ${rows.length} by ${rows[0].length}, with entries 0 unless listed` },
  ]);
}
