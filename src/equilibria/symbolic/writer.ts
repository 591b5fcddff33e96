import { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { Rational } from '../../algebra/rational.js';
import { attempt } from '../../expression/attempt.js';
import {
  ONE,
  ZERO,
  isZero,
  negate,
  number,
  numberValue,
  power,
  product,
  substitute,
  subtract,
  sum,
  symbol,
} from '../../expression/build.js';
import { BRACKET_RANK, Compactor, opposite, shortest, termsOf } from '../../expression/compact.js';
import { toPlain } from '../../expression/plain.js';
import { withTwinsJoined } from '../../expression/terms.js';
import { type Expression, type Inequality, type Relation, nodesOf, sizeOf } from '../../expression/tree.js';
import { identityTest } from '../../numerics/identity.js';
import type { Constraint } from '../../prove/constraints.js';
import { NEGATIVE, NON_ZERO, POSITIVE, SIGNS_OF_RELATION, type Signs, flipped } from '../../prove/signs/signs.js';
import { remembered } from '../../support/remembered.js';
import { WORK } from '../../support/tuning.js';
import type { FamilyProver } from './family-prover.js';
import { type Group, grouped } from './groups.js';
import type { SymbolicSystem } from './system.js';

const LONGEST_FAMILIAR = 40;
const ONE_SIDED_COST = 5;
const MOST_TERMS_REARRANGED = 40;
/** No form of a polynomial with more terms is short enough to read. */
const MOST_TERMS_READABLE = 250;
const MOST_TERMS_PIECED = 400;

/** A named quantity whose comparison with 1 matters, such as R0. Its denominator is positive as it stands. */
export interface Threshold {
  readonly name: string;
  /** The named quantity to the power `order`. */
  readonly value: Fraction;
  readonly order: number;
}

const isNegative = (p: Polynomial): boolean => p.coefficients.every((c) => c < 0n);

export const relationOf = (signs: Signs): Relation =>
  (Object.keys(SIGNS_OF_RELATION) as Relation[]).find((r) => SIGNS_OF_RELATION[r] === signs) ?? '!=';

export const inequalitySize = ({ left, right }: Inequality): number => sizeOf(left) + sizeOf(right);

/** `expression` has these signs, written with positive terms on both sides and a lone name first. */
export function balanced(expression: Expression, signs: Signs, isNameFirst = true): Inequality {
  if (expression.kind === 'negation') return balanced(expression.operand, flipped(signs), isNameFirst);
  const terms = termsOf(expression);
  const plus = sum(terms.filter(({ kind }) => kind !== 'negation'));
  const minus = sum(terms.filter(({ kind }) => kind === 'negation').map(negate));
  const swaps = numberValue(plus) !== undefined || (isNameFirst && minus.kind === 'symbol' && sizeOf(plus) > 1);
  return swaps ?
      { left: minus, relation: relationOf(flipped(signs)), right: plus }
    : { left: plus, relation: relationOf(signs), right: minus };
}

/** Writes one family's formulas, with the author's brackets and definitions, and through R0 where that is shorter. */
export class FormulaWriter {
  private readonly compactor: Compactor;
  private readonly isSame = identityTest((name) => this.meaningOf(name));
  private readonly meanings = new Map<string, Expression | undefined>();
  private readonly written = new Map<string, Expression>();

  constructor(
    private readonly system: SymbolicSystem,
    private readonly thresholds: readonly Threshold[] = [],
    private readonly site?: FamilyProver,
  ) {
    const { ring, model, groups } = system;
    const asWritten = new Map<number, Expression>();
    const display = (variable: number): Expression | undefined => {
      const group = groups.find((entry) => entry.variable === variable);
      const threshold = thresholds.find(({ name }) => ring.variable(name) === variable);
      if (threshold) return power(symbol(threshold.name), number(threshold.order));
      if (system.auxiliaries.some((entry) => entry.variable === variable)) return symbol(system.nameOf(variable));
      return group && (group.name ?? asWritten.get(variable) ?? this.compactor.expression(group.value));
    };
    // A group printed as a bracket goes with the other brackets, after the states.
    const isBracket = (variable: number): boolean => groups.some((group) => group.variable === variable && !group.name);
    const usualSign = (p: Polynomial): 1 | -1 | undefined => {
      const signs = p.variables.every((v) => v < system.size) ? site?.observed(grouped(ring, groups, Fraction.of(p))) : undefined;
      return (
        signs === POSITIVE ? 1
        : signs === NEGATIVE ? -1
        : undefined
      );
    };
    this.compactor = new Compactor(ring, {
      display,
      usualSign,
      rank: (v) =>
        v +
        (isBracket(v) ? BRACKET_RANK
        : system.isState(v) ? 1e6
        : 0),
    });
    const sums = [...nodesOf([...model.equations, ...model.definitions.map(({ value }) => value)])].filter(
      (node) => node.kind === 'sum' && !model.equations.includes(node) && sizeOf(node) <= LONGEST_FAMILIAR,
    );
    for (const form of [...model.definitions.map(({ name }) => symbol(name)), ...sums]) {
      const f = system.fraction(form);
      if (form.kind === 'sum' && f?.variables.length === 1 && f.equals(Fraction.variable(f.variables[0])))
        asWritten.set(f.variables[0], form);
      if (f?.poles.length === 0 && f.scale === 1n) this.compactor.learn(f.numerator, form);
    }
  }

  /** What a name in a written form, or a variable of the ring, stands for. */
  private meaningOf(name: string): Expression | undefined {
    const { system, thresholds } = this;
    const threshold = thresholds.find((each) => each.name === name);
    return remembered(this.meanings, name, () =>
      threshold ?
        power(system.ring.expression(threshold.value), number(Rational.of(1, threshold.order)))
      : system.meaningOf(name),
    );
  }

  /** A formula of the ring in the model's own names, with no rewriting at all. */
  private spelledOut(plain: Expression): Expression {
    const { auxiliaries, groups, ring } = this.system;
    const names = auxiliaries.map(({ variable, name }) => [variable, symbol(name)] as const);
    const brackets = groups.map(({ variable, value }) => [variable, ring.expression(value)] as const).reverse();
    return [...names, ...brackets].reduce(
      (form, [variable, value]) => substitute(form, new Map([[toPlain(ring.variableExpression(variable)), value]])),
      plain,
    );
  }

  /** Shows this polynomial with the sign that makes it positive, and looks for it inside others. */
  learn(p: Polynomial, signs: Signs): void {
    if (signs === POSITIVE || signs === NEGATIVE) this.compactor.learn(signs === POSITIVE ? p : p.negate());
    this.written.clear();
  }

  /** Undefined where f is too long for any form of it to be read. */
  readable(f: Fraction | undefined): Expression | undefined {
    return f && f.length <= MOST_TERMS_READABLE ? this.write(f) : undefined;
  }

  readonly write = (f: Fraction): Expression => {
    const known = this.written.get(f.key);
    if (known) return known;
    const { ring } = this.system;
    const forms = [f, ...this.throughThresholds(f)].flatMap((g) => [...this.ungrouped(g), g]);
    const candidates = forms.flatMap((g) => attempt(ring, WORK.writing.form, () => this.compactor.expression(g)) ?? []);
    const plain = ring.expression(f);
    const isTrue = (form: Expression): boolean => this.isSame(form, plain);
    const form = candidates.length > 0 ? shortest(candidates) : this.inPieces(f);
    const best = [this.system.groups.length > 0 ? withTwinsJoined(form) : form].find(isTrue) ?? this.spelledOut(plain);
    this.written.set(f.key, best);
    return best;
  };

  /** What is too long to compact at once, by the powers of the variable that divides it most evenly. */
  private inPieces(f: Fraction): Expression {
    if (f.poles.length > 0 || f.scale !== 1n || f.length > MOST_TERMS_PIECED) return this.compactor.expanded(f);
    const longest = (pieces: readonly Polynomial[]): number => Math.max(...pieces.map(({ length }) => length));
    const [best] = f.variables
      .map((variable) => ({ variable, pieces: f.numerator.coefficientsIn(variable) }))
      .sort((a, b) => longest(a.pieces) - longest(b.pieces));
    if (!best || longest(best.pieces) === f.length) return this.compactor.expanded(f);
    const { ring } = this.system;
    const forms = best.pieces.map((piece, k) => {
      const part = Fraction.of(piece).multiply(Fraction.variable(best.variable).power(k));
      return attempt(ring, WORK.writing.form, () => this.compactor.expression(part)) ?? this.compactor.expanded(part);
    });
    return sum(forms);
  }

  inequality({ factors, signs }: Constraint): Inequality {
    if (factors.length !== 1) return this.productInequality(factors, signs);
    const [p] = factors;
    const compared = this.comparison(p, signs);
    if (compared) return compared;
    if (p.length > MOST_TERMS_REARRANGED) return balanced(this.write(Fraction.of(p)), signs);
    const sides = (first: Polynomial): Expression => {
      const second = p.subtract(first);
      // A side that is not plainly positive or negative goes opposite the other.
      const isFlipped = (own: Polynomial, other: Polynomial): boolean =>
        isNegative(own) || (!isNegative(own.negate()) && isNegative(other.negate()));
      const side = (own: Polynomial, other: Polynomial): Expression =>
        isFlipped(own, other) ? negate(this.write(Fraction.of(own.negate()))) : this.write(Fraction.of(own));
      return sum([side(first, second), side(second, first)]);
    };
    const oneSigned = (q: Polynomial): boolean => isNegative(q) || isNegative(q.negate());
    const byVariable = p.variables
      .map((v) => p.filter((i) => p.exponent(i, v) > 0))
      .filter((q) => q.length < p.length && !oneSigned(q) && oneSigned(p.subtract(q)));
    const forms = [
      this.write(Fraction.of(signs === NEGATIVE ? p.negate() : p)),
      opposite(this.write(Fraction.of(signs === NEGATIVE ? p : p.negate()))),
      ...[p.filter((i) => p.coefficients[i] > 0n), ...byVariable.slice(0, 3)].map(sides),
    ];
    const candidates = forms.map((form, k) =>
      signs === NEGATIVE ? balanced(k < 2 ? form : opposite(form), POSITIVE) : balanced(form, signs),
    );
    const cost = (inequality: Inequality): number =>
      inequalitySize(inequality) + (isZero(inequality.right) || this.hasUnsignedSide(inequality) ? ONE_SIDED_COST : 0);
    const best = candidates.reduce((least, next) => (cost(next) < cost(least) ? next : least));
    const gap = best.relation === relationOf(signs) ? subtract(best.left, best.right) : subtract(best.right, best.left);
    const whole = this.write(Fraction.of(p));
    const isTrue = this.isSame(gap, whole) || (signs === NON_ZERO && this.isSame(negate(gap), whole));
    return isTrue ? best : balanced(whole, signs);
  }

  /** A comparison of two positive quantities says more than one with a side that changes sign. */
  private hasUnsignedSide({ left, right }: Inequality): boolean {
    const { system, site } = this;
    if (!site || this.thresholds.length + system.auxiliaries.length > 0) return false;
    return [left, right].map((side) => system.fraction(side)).some((f) => f && (site.observed(f) & NEGATIVE) !== 0);
  }

  /** Factors are turned so that a constant term is positive and the product exceeds 0. */
  private productInequality(factors: readonly Polynomial[], signs: Signs): Inequality {
    const compared = factors.map((p) => this.comparison(p, POSITIVE));
    const isTurned = factors.map((p, k) =>
      compared[k] ?
        compared[k].relation === '<'
      : p.terms.some(({ coefficient, powers }) => powers.length === 0 && coefficient < 0n),
    );
    const turned = (): Signs => isTurned.reduce((total, turns) => (turns ? flipped(total) : total), signs);
    const free = factors.findIndex((p, k) => !isTurned[k] && !compared[k] && !isNegative(p.negate()));
    if (turned() === NEGATIVE && free >= 0) isTurned[free] = true;
    const shown = factors.map((p, k) =>
      compared[k] ? subtract(compared[k].left, compared[k].right) : this.write(Fraction.of(isTurned[k] ? p.negate() : p)),
    );
    return { left: product(shown), relation: relationOf(turned()), right: ZERO };
  }

  /** The sign of p as R0 against 1, or as one reproduction number against another. */
  private comparison(p: Polynomial, signs: Signs): Inequality | undefined {
    const { system, thresholds } = this;
    const { ring } = system;
    const sides = [
      ...thresholds.map(({ name, value, order }) => ({ form: symbol(name), value, order })),
      { form: ONE, value: Fraction.ONE, order: 0 },
    ];
    const pairs = sides.flatMap((a, k) =>
      sides
        .slice(k + 1)
        .filter((b) => (b.order === 0 || b.order === a.order) && !a.value.equals(b.value))
        .map((b) => [a, b]),
    );
    const whole = pairs.length > 0 ? attempt(ring, WORK.writing.form, () => system.withoutRatios(Fraction.of(p))) : undefined;
    for (const [a, b] of whole ? pairs : []) {
      const ratio = attempt(ring, WORK.writing.form, () => whole?.divide(a.value.subtract(b.value), ring.budget));
      const agrees =
        ratio &&
        (ring.isPositive(ratio) ? true
        : ring.isPositive(ratio.negate()) ? false
        : undefined);
      if (agrees !== undefined) return { left: a.form, relation: relationOf(agrees ? signs : flipped(signs)), right: b.form };
    }
    return undefined;
  }

  /** Groups that share a member with each other or with the rest may read better written out: (m + c) - c is m. */
  private ungrouped(f: Fraction): Fraction[] {
    const { ring, groups } = this.system;
    const present = groups.filter(({ variable, name }) => !name && f.mentions(variable));
    const isShared = (v: number, own: Group): boolean =>
      f.mentions(v) || present.some((other) => other !== own && other.value.mentions(v));
    const mixed = present.filter((group) => group.value.variables.some((v) => isShared(v, group)));
    const open = (): Fraction => mixed.reduceRight((g, { variable, value }) => g.substitute(variable, value, ring.budget), f);
    const result = mixed.length > 0 ? attempt(ring, WORK.writing.form / 10, open) : undefined;
    return result && result.length <= 2 * f.length + 2 ? [result] : [];
  }

  /** With R0 - 1 for its factor, or with R0 in place of a parameter that it is proportional to. */
  private throughThresholds(f: Fraction): Fraction[] {
    const { ring } = this.system;
    return this.thresholds.flatMap(({ name, value }) => {
      const named = Fraction.variable(ring.variable(name));
      const excess = value.subtract(Fraction.ONE);
      const replace = (): Fraction[] => {
        if (excess.numerator.length > 1 && f.numerator.divide(excess.numerator.primitive(), ring.budget)) {
          return [f.divide(excess, ring.budget).multiply(named.subtract(Fraction.ONE))];
        }
        if (this.system.ratiosIn([f]).length > 0) return this.throughRatios(f, value, named);
        const proportional = value.numerator
          .monomialContent()
          .flatMap(([v]) => (f.mentions(v) && !value.divide(Fraction.variable(v)).mentions(v) ? [v] : []));
        const forms = proportional.map((v) =>
          f.substitute(v, named.multiply(Fraction.variable(v)).divide(value, ring.budget), ring.budget),
        );
        return forms
          .filter((g) => g.variables.length < f.variables.length)
          .sort((a, b) => a.length - b.length)
          .slice(0, 1);
      };
      return attempt(ring, WORK.writing.form / 5, replace) ?? [];
    });
  }

  /** For a factor u - v in named ratios, where u/v is the threshold's value: v*(R0 - 1). */
  private throughRatios(f: Fraction, value: Fraction, named: Fraction): Fraction[] {
    const { system } = this;
    return f.factored(system.ring.budget).factors.flatMap(({ base, power: k }) => {
      const isMixed = k === 1 && base.length > 1 && !system.hasStates(base);
      const gains = isMixed ? value.numerator.monomialContent().map(([v]) => base.filter((i) => base.exponent(i, v) > 0)) : [];
      const gain = gains.find(
        (u) =>
          !u.isZero &&
          u.length < base.length &&
          system.withoutRatios(Fraction.of(u)).equals(system.withoutRatios(Fraction.of(u.subtract(base))).multiply(value)),
      );
      return gain ?
          [
            f
              .divide(Fraction.of(base))
              .multiply(Fraction.of(gain.subtract(base)))
              .multiply(named.subtract(Fraction.ONE)),
          ]
        : [];
    });
  }
}
