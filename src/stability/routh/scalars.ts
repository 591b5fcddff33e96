import { Fraction } from '../../algebra/fraction.js';
import { Polynomial } from '../../algebra/polynomial.js';
import type { Real } from '../../algebra/real/real.js';
import { number, sum, symbol } from '../../expression/build.js';
import { Compactor } from '../../expression/compact.js';
import { exactEvaluator } from '../../expression/exact-value.js';
import type { Ring } from '../../expression/ring.js';
import { type Definition, type Expression, sizeOf, symbolsOf } from '../../expression/tree.js';
import type { Budget } from '../../support/budget.js';

/** A formula with more tokens than this is shown by name. */
const LONGEST_INLINE = 24;
/** Beyond this many terms, no time goes into a compact form. */
const LONGEST_COMPACTED = 60;
const WORTH_NESTING = 1.4;

export const plusFirst = (a: Expression, b: Expression): number => Number(a.kind === 'negation') - Number(b.kind === 'negation');

/** A quantity in two forms, which are the same where it is short. */
export interface Written {
  /** In the polynomial's own names. Missing where it is too long to work out. */
  readonly full?: Expression;
  /** May mention abbreviations. */
  readonly short: Expression;
}

/** The coefficients' field: their signs where they are numbers, and their written forms. */
export class Scalars {
  readonly abbreviations: Definition[] = [];
  private readonly compactor: Compactor;
  private readonly taken: Set<string>;
  private readonly evaluate;

  constructor(
    readonly ring: Ring,
    private readonly budget: Budget,
  ) {
    this.compactor = new Compactor(ring);
    this.taken = symbolsOf(Array.from({ length: ring.size }, (_, v) => ring.variableExpression(v)));
    this.evaluate = exactEvaluator(new Map(), budget);
  }

  /** The value, where it is an algebraic number. */
  value(f: Fraction): Real | undefined {
    return f.variables.some((v) => this.ring.meaning(v).kind === 'symbol') ? undefined : this.evaluate(this.ring.expression(f));
  }

  sign(f: Fraction): -1 | 0 | 1 | undefined {
    return f.constant?.sign ?? this.value(f)?.sign(this.budget);
  }

  /** With powers of roots lowered, and a number that is zero in disguise as zero. */
  normal(f: Fraction): Fraction {
    return this.sign(f) === 0 ? Fraction.ZERO : this.ring.reduce(f);
  }

  expression(f: Fraction, preferExpanded = false): Expression {
    const { constant } = f;
    if (constant) return number(constant);
    if (f.length > LONGEST_COMPACTED) return this.ring.expression(f);
    const compact = this.compactor.expression(f);
    const { kind } = compact.kind === 'negation' ? compact.operand : compact;
    if (kind !== 'sum' || f.poles.length > 0 || f.scale !== 1n) return compact;
    // Books print these determinants expanded, and readers compare them term by term.
    const expanded = sum(
      f.numerator.terms.map((term) => this.compactor.expression(Polynomial.fromTerms([term]))).sort(plusFirst),
    );
    return preferExpanded || sizeOf(expanded) <= WORTH_NESTING * sizeOf(compact) ? expanded : compact;
  }

  /** A stem, now reserved, that gives none of the user's names with or without digits after it. */
  stem(preferred: readonly string[]): string {
    const isFree = (stem: string): boolean => ![...this.taken].some((name) => name.replace(/[\d_]+$/, '') === stem);
    let stem = preferred.find(isFree) ?? preferred[0];
    while (!isFree(stem)) stem += 'x';
    this.taken.add(stem);
    return stem;
  }

  isLong(f: Fraction): boolean {
    return sizeOf(this.expression(f)) > LONGEST_INLINE;
  }

  /** The quantity as it is where that is short; otherwise a name for `formula`, or for the quantity if that is shorter. */
  write(f: Fraction | undefined, name: string, formula?: Expression, mustName = false): Written {
    const full = f && this.expression(f);
    if (full && !mustName && sizeOf(full) <= LONGEST_INLINE) return { full, short: full };
    this.abbreviations.push({ name, value: formula && (!full || sizeOf(formula) < sizeOf(full)) ? formula : full! });
    return { full, short: symbol(name) };
  }
}
