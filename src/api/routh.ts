import { toPlain } from '../expression/plain.js';
import type { RouthOptions } from '../stability/routh/input.js';
import { type RouthAnalysis, analyseRouth, openCriteria } from '../stability/routh/routh.js';
import type { Written } from '../stability/routh/scalars.js';
import type { Warning } from '../support/errors.js';

export type { RouthOptions };

/** Expressions are in plain syntax. */
export interface RouthResult {
  readonly variable: string;
  /** From the highest power down. */
  readonly coefficients: string[];
  /** The Routh table's rows, from the highest power down. */
  readonly table: string[][];
  /** The rows in which the plain rule would have divided by zero. */
  readonly special: { readonly power: number; readonly kind: 'zero row' | 'epsilon' | 'shift' }[];
  /** The Hurwitz matrix. */
  readonly matrix: string[][];
  /** Its leading minors. One that is too long to work out stands as its name, such as `Delta12`. */
  readonly determinants: string[];
  /** Together necessary and sufficient for all roots to have negative real part: `[]` is always, and `["false"]` never. */
  readonly conditions: string[];
  /** Whether everything is written out. Otherwise `where` defines the names in the table, or a table of numbers is left out. */
  readonly complete: boolean;
  readonly where?: Record<string, string>;
  /** For numbers: how many roots lie left of, on and right of the imaginary axis. */
  readonly left?: number;
  readonly axis?: number;
  readonly right?: number;
  /** For numbers: the roots, as [re, im]. */
  readonly roots?: readonly (readonly [number, number])[];
  /** With one parameter: the open intervals on which the conditions hold. A null end is infinite. */
  readonly range?: { readonly parameter: string; readonly intervals: [number | null, number | null][] };
  readonly warnings: readonly Warning[];
}

export function routhData(analysis: RouthAnalysis): RouthResult {
  const { variable, coefficients, rows, matrix, determinants, abbreviations, counts, roots, range, warnings } = analysis;
  const written = ({ full, short }: Written): string => toPlain(full ?? short);
  const complete = rows.length > 0 && [...rows.flatMap(({ entries }) => entries), ...determinants].every(({ full }) => full);
  return {
    variable,
    coefficients: coefficients.map(written),
    table: rows.map(({ entries }) => entries.map(written)),
    special: rows.flatMap(({ power, special }) => (special ? [{ power, kind: special.kind }] : [])),
    matrix: matrix.map((row) => row.map(written)),
    determinants: determinants.map(({ name, full }) => (full ? toPlain(full) : name)),
    conditions: openCriteria(analysis)?.map((criterion) => `${written(criterion)} > 0`) ?? ['false'],
    complete,
    ...(!complete && { where: Object.fromEntries(abbreviations.map(({ name, value }) => [name, toPlain(value)])) }),
    ...counts,
    ...(roots && { roots }),
    ...(range && {
      range: { ...range, intervals: range.intervals.map(({ from, to }) => [from?.value ?? null, to?.value ?? null]) },
    }),
    warnings,
  };
}

/**
 * The Routh-Hurwitz analysis of a polynomial, given as text or by its coefficients from the highest power down.
 *
 * @example routh('s^3 + 2*s^2 + 3*s + k').conditions // ['k > 0', '6 - k > 0']
 */
export function routh(polynomial: string | readonly number[], options: RouthOptions = {}): RouthResult {
  return routhData(analyseRouth(typeof polynomial === 'string' ? polynomial : polynomial.join(', '), options));
}
