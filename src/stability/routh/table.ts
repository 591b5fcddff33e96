import { Fraction } from '../../algebra/fraction.js';
import { bitLength } from '../../algebra/integer.js';
import type { HalfPlanes } from '../../algebra/real/location.js';
import { ZERO, divide, isZero, multiply, number, subtract, sum } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import { type Budget, unlessLimited } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import type { Scalars, Written } from './scalars.js';

/** An entry with more terms than this is given only by its rule. */
const MOST_TERMS = 400;
/** Below epsilon every entry is a rational function of it, and they grow fast. */
const HIGHEST_DEGREE_WITH_EPSILON = 8;

export interface Entry extends Written {
  readonly value?: Fraction;
}

/** What was done where the plain rule would have divided by zero. */
export type SpecialCase =
  /** The row was all zeros, and now holds the derivative of the polynomial that the row above stands for. */
  | { readonly kind: 'zero row' }
  /** The first entry was zero, and is now a small positive number. */
  | { readonly kind: 'epsilon'; readonly name: string }
  /** The row began with `zeros` zeros, and its polynomial was multiplied by 1 + (-s^2)^zeros. */
  | { readonly kind: 'shift'; readonly zeros: number; readonly before: readonly Expression[] };

export interface RouthRow {
  readonly power: number;
  readonly entries: readonly Entry[];
  /** Of the first entry, where the polynomial is numeric. */
  readonly sign?: -1 | 1;
  readonly special?: SpecialCase;
}

const EMPTY: Entry = { value: Fraction.ZERO, full: ZERO, short: ZERO };

const vanishes = (entry: Entry): boolean => isZero(entry.short);

/** The cost of arithmetic on long numbers, which is mostly in their gcds. */
export const costOfNumber = (f: Fraction): number =>
  20 + 60 * ((bitLength(f.numerator.leadingCoefficient) + bitLength(f.scale)) / 256) ** 2;

/**
 * Routh's table. The textbook's epsilon is wrong where roots lie on the axis, and may be when it is used twice, so it
 * is used once at most, and only where `counts` shows it safe. Other leading zeros are removed by a factor that is positive on the axis.
 */
export function routhTable(
  coefficients: readonly Entry[],
  scalars: Scalars,
  counts: HalfPlanes | undefined,
  budget: Budget,
): RouthRow[] {
  const [degree, isNumeric] = [coefficients.length - 1, counts !== undefined];
  const [stem, allowance] = [scalars.stem(['r', 'b', 'c', 'R']), budget.part(WORK.routh.symbolicTable)];
  const rows: RouthRow[] = [];
  let epsilon: number | undefined;

  const entry = (
    name: string,
    from: readonly Entry[],
    value: (parts: Fraction[], budget: Budget) => Fraction,
    rule: (parts: Expression[]) => Expression,
  ): Entry => {
    const parts = from.map((part) => part.value);
    if (parts.every((part) => part?.variables.length === 0)) {
      const plain = value(parts as Fraction[], budget);
      budget.spend(costOfNumber(plain));
      return { value: plain, ...scalars.write(plain, name) };
    }
    const formula = rule(from.map((part) => part.short));
    if (isZero(formula)) return EMPTY;
    const copied = from.find((part) => part.short === formula);
    if (copied) return copied;
    const compute = (within: Budget) =>
      parts.every((part) => part !== undefined) ? scalars.normal(value(parts, within)) : undefined;
    const found = isNumeric ? compute(budget) : unlessLimited(() => compute(allowance));
    budget.spend(found ? costOfNumber(found) : 10);
    const kept = isNumeric || (found && found.length <= MOST_TERMS) ? found : undefined;
    // Quotients of quotients are unreadable, so in a longer table each quotient gets a name.
    return { value: kept, ...scalars.write(kept, name, formula, !isNumeric && degree > 3 && kept?.poles.length !== 0) };
  };
  const signOf = (f: Fraction): -1 | 1 => {
    if (epsilon === undefined) return scalars.sign(f) as -1 | 1;
    const lowest = (p: Fraction['numerator']) =>
      p
        .coefficientsIn(epsilon!)
        .map((c) => scalars.sign(Fraction.of(c))!)
        .find((sign) => sign !== 0)!;
    return f.poles.reduce((sign, { base, power }) => sign * lowest(base) ** power, lowest(f.numerator) as number) as -1 | 1;
  };

  for (let power = degree; power >= 0; power--) {
    const [older, above] = [rows.at(-2)?.entries, rows.at(-1)?.entries ?? []];
    const row = (make: (j: number, name: string) => Entry, mark = '') =>
      Array.from({ length: Math.floor(power / 2) + 1 }, (_, j) => make(j, `${stem}${power}${j + 1}${mark}`));
    let entries = row((j, name) => {
      if (!older) return coefficients[degree - power + 2 * j];
      return entry(
        name,
        [older[0], older[j + 1], above[0], above[j + 1] ?? EMPTY],
        ([a, b, c, d], within) => (d.isZero ? b : b.subtract(a.multiply(d, within).divide(c, within), within)),
        ([a, b, c, d]) => subtract(b, divide(multiply(a, d), c)),
      );
    });
    let special: SpecialCase | undefined;
    const zeros = entries.findIndex((candidate) => !vanishes(candidate));
    if (zeros < 0) {
      special = { kind: 'zero row' };
      entries = row((j, name) => {
        const exponent = BigInt(power + 1 - 2 * j);
        return entry(
          name,
          [above[j]],
          ([c]) => c.multiply(Fraction.of(exponent)),
          ([c]) => multiply(number(exponent), c),
        );
      });
    } else if (zeros > 0 && counts?.axis === 0 && degree <= HIGHEST_DEGREE_WITH_EPSILON && epsilon === undefined) {
      special = { kind: 'epsilon', name: scalars.stem(['epsilon']) };
      epsilon = scalars.ring.variable(special.name);
      entries[0] = { value: Fraction.variable(epsilon), ...scalars.write(Fraction.variable(epsilon), special.name) };
    } else if (zeros > 0) {
      const [before, sign] = [entries, BigInt((-1) ** zeros)];
      special = { kind: 'shift', zeros, before: before.map(({ short }) => short) };
      entries = row((j, name) => {
        const from = [before[j], before[j + zeros] ?? EMPTY];
        return entry(
          name,
          from,
          ([a, b]) => a.add(b.multiply(Fraction.of(sign))),
          ([a, b]) => sum([a, multiply(number(sign), b)]),
        );
      }, '_b');
    }
    rows.push({ power, entries, ...(isNumeric && { sign: signOf(entries[0].value!) }), ...(special && { special }) });
  }
  return rows;
}
