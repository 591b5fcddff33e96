import type { Fraction } from '../../algebra/fraction.js';
import { type Complex, complexRoots } from '../../algebra/real/complex-roots.js';
import { type HalfPlanes, countHalfPlanes } from '../../algebra/real/location.js';
import { ZERO, multiply, symbol } from '../../expression/build.js';
import { opposite } from '../../expression/compact.js';
import { type Definition, type Expression, sizeOf } from '../../expression/tree.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import { InputError, LimitError, type Warning } from '../../support/errors.js';
import { WORK } from '../../support/tuning.js';
import { hurwitzMatrix, lienardChipart } from '../hurwitz.js';
import { type Determinant, determinantsOf } from './determinants.js';
import { type RouthOptions, readPolynomial } from './input.js';
import { type StableRange, stableRange } from './range.js';
import { Scalars, type Written } from './scalars.js';
import { type Entry, type RouthRow, routhTable } from './table.js';

const HIGHEST_DEGREE = 200;
/** In tokens. A longer determinant goes by its name. */
const LONGEST_CRITERION = 50;

/** A quantity that must be positive. */
export interface RouthCondition extends Written {
  /** Where the quantity is a number. */
  readonly holds?: boolean;
  readonly value?: Fraction;
  /** The coefficient or determinant that it stands for. */
  readonly origin: { readonly kind: 'coefficient' | 'determinant'; readonly index: number };
}

export interface RouthAnalysis {
  readonly variable: string;
  /** From the highest power down. */
  readonly coefficients: readonly Entry[];
  /** Of the leading coefficient; undefined where it depends on a parameter. */
  readonly leadingSign?: number;
  /** Empty, like `determinants` and `criteria`, where its numbers grow too long; `counts` is then still exact. */
  readonly rows: readonly RouthRow[];
  readonly matrix: readonly (readonly Written[])[];
  readonly determinants: readonly Determinant[];
  /** Liénard and Chipart's: all roots have negative real part exactly where all of these are positive. */
  readonly criteria: readonly RouthCondition[];
  /** Those of the coefficients come first. */
  readonly abbreviations: readonly Definition[];
  /** Where the coefficients are algebraic numbers. */
  readonly counts?: HalfPlanes;
  readonly roots?: readonly Complex[];
  readonly range?: StableRange;
  readonly warnings: readonly Warning[];
}

/** The criterion holds for the polynomial divided by a0, which divides the k-th determinant by a0^k. */
function criteriaOf(coefficients: readonly Entry[], determinants: readonly Determinant[], scalars: Scalars): RouthCondition[] {
  const [lead] = coefficients;
  const leadingSign = scalars.sign(lead.value!);
  const criterion = (origin: RouthCondition['origin'], { value, full, short }: Entry, isOdd: boolean): RouthCondition => {
    if (!isOdd || leadingSign === 1) return { origin, value, full, short };
    const signed = value && scalars.normal(leadingSign ? value.negate() : value.multiply(lead.value!));
    const written = (form: Expression, factor: Expression): Expression => (leadingSign ? opposite(form) : multiply(factor, form));
    return { origin, value: signed, full: full && written(full, lead.full!), short: written(short, lead.short) };
  };
  const chosen = lienardChipart(determinants.length);
  return [
    ...chosen.coefficients.map((index) => criterion({ kind: 'coefficient', index }, coefficients[index], true)),
    ...chosen.determinants.map((index) => {
      const { name, short, ...forms } = determinants[index - 1];
      const shown = short && sizeOf(short) <= LONGEST_CRITERION ? short : symbol(name);
      return criterion({ kind: 'determinant', index }, { ...forms, short: shown }, index % 2 === 1);
    }),
  ].map((found) => {
    const sign = found.value && scalars.sign(found.value);
    return sign === undefined ? found : { ...found, holds: sign > 0 };
  });
}

function analyse(text: string, options: RouthOptions, budget: Budget): RouthAnalysis {
  const { ring, variable, coefficients: given, warnings } = readPolynomial(text, options, budget);
  const scalars = new Scalars(ring, budget);
  const values = given.map((c) => scalars.normal(c));
  while (values[0]?.isZero) values.shift();
  if (values.length < 2) throw new InputError(`the polynomial is constant in ${variable}, so there are no roots to locate`);
  if (values.length - 1 > HIGHEST_DEGREE)
    throw new LimitError(`the degree is ${values.length - 1}, and the limit is ${HIGHEST_DEGREE}`);
  const stem = scalars.stem(['a', 'A', 'c', 'p']);
  const anyLong = values.some((value) => scalars.isLong(value));
  const coefficients = values.map((value, i) => ({
    value,
    ...scalars.write(value, `${stem}${i}`, undefined, anyLong && value.length > 1),
  }));
  const reals = values.map((value) => scalars.value(value)).reverse();
  const numeric = reals.every((real) => real !== undefined) ? reals : undefined;
  const counts = numeric && countHalfPlanes(numeric, budget);
  const tabulate = (allowance: Budget) => {
    const rows = routhTable(coefficients, scalars, counts, allowance);
    const determinants = determinantsOf(coefficients, rows, scalars, allowance);
    return { rows, determinants, criteria: criteriaOf(coefficients, determinants, scalars) };
  };
  const tabulated = counts ? unlessLimited(() => tabulate(budget.part(WORK.routh.table))) : tabulate(budget);
  const { rows = [], determinants = [], criteria = [] } = tabulated ?? {};
  const positive = criteria.map(({ value }) => value);
  const extra = <T>(step: (allowance: Budget) => T): T | undefined => unlessLimited(() => step(budget.part(WORK.routh.extras)));
  return {
    variable,
    coefficients,
    leadingSign: scalars.sign(values[0]),
    rows,
    matrix: hurwitzMatrix<Written>(coefficients, { full: ZERO, short: ZERO }),
    determinants,
    criteria,
    abbreviations: scalars.abbreviations,
    counts,
    roots: numeric && extra((allowance) => complexRoots(numeric, allowance)),
    range:
      !counts && positive.every((value) => value !== undefined) ?
        extra((allowance) => stableRange(positive, values, ring, allowance))
      : undefined,
    warnings,
  };
}

/** The Routh table, the Hurwitz determinants and the stability conditions of a polynomial. Its parameters may have any sign. */
export function analyseRouth(text: string, options: RouthOptions = {}): RouthAnalysis {
  try {
    return analyse(text, options, new Budget(WORK.routh.total));
  } catch (error) {
    if (!(error instanceof LimitError) || !error.message.includes('work')) throw error;
    throw new LimitError(
      'the polynomial is too large to work out exactly',
      'Lower its degree, or round its coefficients to fewer digits.',
    );
  }
}

/** The criteria that are not numbers, each once; undefined where a number fails, so that it is never stable. */
export function openCriteria({ criteria, counts }: RouthAnalysis): RouthCondition[] | undefined {
  if (counts) return counts.axis + counts.right === 0 ? [] : undefined;
  if (criteria.some(({ holds }) => holds === false)) return undefined;
  const open = criteria.filter(({ holds }) => holds === undefined);
  return open.filter(({ value }, i) => !open.slice(0, i).some((earlier) => value && earlier.value?.equals(value)));
}
