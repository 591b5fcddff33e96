// Writes canonical fractions as a person would: factored, with common factors drawn out and familiar groups kept.
import { type Factor, factor, roughFactors } from '../algebra/factor.js';
import { Fraction } from '../algebra/fraction.js';
import { gcd, monomial } from '../algebra/gcd.js';
import { Polynomial, type Term } from '../algebra/polynomial.js';
import { Rational } from '../algebra/rational.js';
import { unlessLimited } from '../support/budget.js';
import { WORK } from '../support/tuning.js';
import { call, divide, negate, number, power, product, sum } from './build.js';
import { kernelExpression } from './kernels.js';
import type { Ring } from './ring.js';
import { type Expression, childrenOf } from './tree.js';

const MOST_TERMS_SEARCHED = 120;
const MOST_TERMS_SEARCHED_TWICE = 10;
const LONGEST_GROUP = 8;
const MOST_TERMS_SPREAD = 6;
/** A familiar bracket is taken in at a glance. */
const FAMILIARITY = 4;

/** Add this to the rank of a variable that is displayed as a bracket. */
export const BRACKET_RANK = 2e6;

export interface CompactOptions {
  /** Variables of a higher rank come later in a product, as states do after parameters. */
  readonly rank?: (variable: number) => number;
  /** The sign that a polynomial usually has, so that it can be shown the positive way round. */
  readonly usualSign?: (p: Polynomial) => 1 | -1 | undefined;
  /** What to print for a variable, in place of its name. */
  readonly display?: (variable: number) => Expression | undefined;
}

/** How hard a form is to read: its tokens, and more for each bracket within a bracket. */
function weightOf(node: Expression, depth = 0): number {
  if (node.kind === 'symbol' || node.kind === 'number') return 1;
  if (node.kind === 'sum') {
    let total = 1 + depth;
    for (const term of node.terms) total += 1 + weightOf(term.kind === 'negation' ? term.operand : term, depth + 1);
    return node.terms[0].kind === 'negation' ? total : total - 1;
  }
  const children = childrenOf(node);
  return children.reduce(
    (total, child) => total + weightOf(child, depth),
    node.kind === 'power' ? 0 : Math.max(1, children.length - 1),
  );
}

export const shortest = (candidates: readonly Expression[]): Expression =>
  candidates.map((form) => ({ form, size: weightOf(form) })).reduce((best, next) => (next.size < best.size ? next : best)).form;

export const termsOf = (node: Expression): readonly Expression[] => (node.kind === 'sum' ? node.terms : [node]);

export const positiveFirst = (terms: readonly Expression[]): Expression =>
  sum([...terms.filter(({ kind }) => kind !== 'negation'), ...terms.filter(({ kind }) => kind === 'negation')]);

/** The negative with its sign taken inside, where some term then leads with a plus. */
export function opposite(node: Expression): Expression {
  return node.kind === 'sum' && node.terms.some(({ kind }) => kind === 'negation') ?
      positiveFirst(node.terms.map(negate))
    : negate(node);
}

/** The terms of a sum, where -(a - b) counts as -a and b, but -(a + b) as one. */
const spelledOut = (node: Expression): readonly Expression[] =>
  termsOf(node.kind === 'negation' && node.operand.kind === 'sum' ? opposite(node.operand) : node);

const hasBothSigns = (p: Polynomial): boolean => p.coefficients.some((c) => c > 0n) && p.coefficients.some((c) => c < 0n);

const hasNegativeConstant = ({ terms }: Polynomial): boolean =>
  terms.some(({ coefficient, powers }) => powers.length === 0 && coefficient < 0n);

const degreeOf = ({ powers }: Term): number => powers.reduce((total, [, exponent]) => total + exponent, 0);

/** The terms of p that make up whole multiples of the group (algebraic division, as in logic synthesis). */
function multipleWithin(p: Polynomial, group: Polynomial): Polynomial {
  const lead = group.filter((i) => i === 0);
  let rest = p;
  for (const term of p.terms) {
    const multiplier = Polynomial.fromTerms([term]).divide(lead);
    const reduced = multiplier && rest.subtract(group.multiply(multiplier));
    if (reduced && reduced.length === rest.length - group.length) rest = reduced;
  }
  return p.subtract(rest);
}

export class Compactor {
  private readonly familiar = new Map<string, { form: Expression; size: number }>();
  private readonly groups: Polynomial[] = [];
  private readonly factorisations = new Map<string, ReturnType<typeof factor>>();
  private readonly sums = new Map<string, Expression>();
  /** Which sign of a polynomial to show, by the key of its primitive form. */
  private readonly orientations = new Map<string, 1 | -1 | undefined>();

  constructor(
    private readonly ring: Ring,
    private readonly options: CompactOptions = {},
  ) {}

  /** Makes a polynomial familiar: it is looked for inside others, and shown with this sign, as `form` if given. */
  learn(p: Polynomial, form?: Expression): void {
    if (p.length < 2 || (p.content() !== 1n && p.content() !== -1n)) return;
    const base = p.primitive();
    if (p.length <= LONGEST_GROUP && !this.groups.some((group) => group.equals(base))) {
      this.groups.push(base);
      this.sums.clear();
    }
    this.orientations.set(base.key, p.leadingCoefficient > 0n ? 1 : -1);
    if (form && !this.familiar.has(base.key))
      this.familiar.set(base.key, { form: p.leadingCoefficient > 0n ? form : opposite(form), size: weightOf(form) });
  }

  expression(f: Fraction | Polynomial): Expression {
    if (f instanceof Polynomial) return this.expression(Fraction.of(f));
    const { constant, factors } = this.factored(f.numerator);
    const all = [...factors, ...f.poles.map(({ base, power: k }) => ({ base, power: -k }))];
    const coefficient = Fraction.of(constant).divide(Fraction.of(f.scale)).constant as Rational;
    const plain = this.assemble(coefficient, all);
    const spread = this.spreadDenominator(coefficient, all);
    const isLaurent =
      f.poles.length > 0 &&
      f.poles.every(({ base }) => base.length === 1) &&
      f.numerator.length > 1 &&
      f.numerator.length <= MOST_TERMS_SPREAD;
    const apart = isLaurent ? [positiveFirst(this.termsOver(f.numerator, f.denominator()))] : [];
    return shortest([...(spread ? [spread] : []), plain, ...apart]);
  }

  variable(variable: number, exponent = 1): Expression {
    const meaning = this.ring.meaning(variable);
    const shown = this.options.display?.(variable);
    if (shown || meaning.kind === 'symbol') return power(shown ?? this.ring.variableExpression(variable), number(exponent));
    const times = (f: Fraction): Expression => this.expression(f.multiply(Fraction.of(BigInt(exponent))));
    if (meaning.kind === 'call' && meaning.name === 'exp') return call('exp', times(meaning.args[0]));
    if (meaning.kind === 'power') return power(this.expression(meaning.args[0]), times(meaning.args[1]));
    if (meaning.kind === 'root' && exponent > 1)
      return power(this.expression(meaning.args[0]), number(Rational.of(exponent, meaning.order)));
    return power(
      kernelExpression(
        meaning,
        meaning.args.map((arg) => this.expression(arg)),
      ),
      number(exponent),
    );
  }

  private factored(p: Polynomial): ReturnType<typeof factor> {
    let known = this.factorisations.get(p.key);
    known ??= unlessLimited(() => factor(p, this.ring.budget.part(WORK.writing.factor))) ?? {
      constant: p.content(),
      factors: [{ base: p.primitive(), power: 1 }],
    };
    this.factorisations.set(p.key, known);
    return known;
  }

  private orientation(base: Polynomial): 1 | -1 | undefined {
    if (!hasBothSigns(base)) return 1;
    if (!this.orientations.has(base.key)) this.orientations.set(base.key, this.options.usualSign?.(base));
    return this.orientations.get(base.key);
  }

  private rank(variable: number): number {
    return this.ring.meaning(variable).kind === 'symbol' ? (this.options.rank?.(variable) ?? variable) : 1e9 + variable;
  }

  /** A product with its sign inside a difference where one can take it, and single names before brackets. */
  private assemble(coefficient: Rational, factors: readonly Factor[], extra: readonly Expression[] = []): Expression {
    const signs = factors.map(
      ({ base, power: k }): number => this.orientation(base) ?? (k < 0 && hasNegativeConstant(base) ? -1 : 1),
    );
    let sign = factors.reduce((total, { power: k }, i) => total * signs[i] ** Math.abs(k), coefficient.sign as number);
    const free = factors.findIndex(({ base, power: k }) => k % 2 !== 0 && hasBothSigns(base) && !this.orientation(base));
    if (sign < 0 && free >= 0) [signs[free], sign] = [-signs[free], 1];
    const place = ({ base }: Factor): number =>
      base.length === 1 ?
        this.rank(base.variables[0])
      : 4e9 + Math.max(...base.variables.map((v) => this.rank(v) % BRACKET_RANK));
    const [above, below] = [[number(coefficient.abs().numerator)], [number(coefficient.denominator)]];
    for (const i of [...factors.keys()].sort((a, b) => place(factors[a]) - place(factors[b]))) {
      const { base, power: k } = factors[i];
      const bracket = (): Expression => this.irreducible(signs[i] > 0 ? base : base.negate());
      const meaning = base.length === 1 ? this.ring.meaning(base.variables[0]) : undefined;
      // exp(-u) reads better than 1/exp(u).
      const isAbove = k > 0 || (meaning?.kind === 'call' && meaning.name === 'exp');
      (isAbove ? above : below).push(
        meaning ? this.variable(base.variables[0], isAbove ? k : -k) : power(bracket(), number(Math.abs(k))),
      );
    }
    const powers = factors.flatMap(({ base, power: k }) => (base.length === 1 ? [[base.variables[0], k] as const] : []));
    const whole = divide(product([...this.withOneExponential(above, powers), ...extra]), product(below));
    return sign > 0 ? whole : negate(whole);
  }

  /** exp(u + v) for exp(u)*exp(v) among the factors that show these powers. */
  private withOneExponential(shown: Expression[], powers: Term['powers']): Expression[] {
    const others = shown.filter((node) => node.kind !== 'call' || node.name !== 'exp');
    if (shown.length - others.length < 2) return shown;
    const exponents = powers.flatMap(([v, k]) => {
      const meaning = this.ring.meaning(v);
      return meaning.kind === 'call' && meaning.name === 'exp' ? [meaning.args[0].multiply(Fraction.of(BigInt(k)))] : [];
    });
    return exponents.length === shown.length - others.length ?
        [...others, call('exp', this.expression(Fraction.sum(exponents)))]
      : shown;
  }

  /** r*(K - x)/K as r*(1 - x/K), where a lone bracket can take in part of the denominator. */
  private spreadDenominator(coefficient: Rational, factors: readonly Factor[]): Expression | undefined {
    const brackets = factors.filter(({ base, power: k }) => k > 0 && base.length > 1);
    const names = factors.filter(({ base, power: k }) => k < 0 && base.length === 1);
    if (brackets.length !== 1 || brackets[0].power !== 1 || brackets[0].base.length > 3 || names.length === 0) return undefined;
    const { base } = brackets[0];
    const denominator = monomial(names.map((name) => [name.base.variables[0], -name.power]));
    const shared = base.terms
      .map(({ powers }) => monomial(powers))
      .find((term) => !term.isOne && gcd(term, denominator).equals(term));
    if (
      !shared ||
      Math.max(...shared.variables.map((v) => this.rank(v))) === Math.max(...base.variables.map((v) => this.rank(v)))
    )
      return undefined;
    const sign = (this.orientation(base) ?? (hasBothSigns(base) ? coefficient.sign : 1)) > 0 ? 1n : -1n;
    const inner = positiveFirst(this.termsOver(base.scale(sign), shared));
    const lessened = (entry: Factor): Factor =>
      names.includes(entry) ? { ...entry, power: entry.power + shared.degree(entry.base.variables[0]) } : entry;
    const others = factors
      .filter((entry) => entry !== brackets[0])
      .map(lessened)
      .filter(({ power: k }) => k !== 0);
    return this.assemble(sign > 0n ? coefficient : coefficient.negate(), others, [inner]);
  }

  private termsOver(p: Polynomial, denominator: Polynomial): Expression[] {
    const terms = p.terms.map((term) => Fraction.of(Polynomial.fromTerms([term])).divide(Fraction.of(denominator)));
    return terms.sort((a, b) => a.variables.length - b.variables.length).map((term) => this.expression(term));
  }

  /** Term by term, with no search. */
  expanded(p: Fraction | Polynomial): Expression {
    if (p instanceof Fraction) {
      const below = p.poles.map(({ base, power: k }) => power(this.expanded(base), number(k)));
      return divide(this.expanded(p.numerator), product([number(p.scale), ...below]));
    }
    const ranked = (term: Term): Term['powers'] => term.powers.toSorted(([a], [b]) => this.rank(a) - this.rank(b));
    const written = (term: Term): Expression =>
      product([
        number(term.coefficient),
        ...this.withOneExponential(
          ranked(term).map(([v, k]) => this.variable(v, k)),
          term.powers,
        ),
      ]);
    return positiveFirst(p.terms.toSorted((a, b) => degreeOf(a) - degreeOf(b)).map(written));
  }

  /** The size of p once factored, with nothing drawn out of the factors. */
  private roughSize(p: Polynomial): number {
    const flat = (q: Polynomial): number =>
      q.terms.reduce((total, { powers }) => total + Math.max(1, powers.length) * 2, q.length > 1 ? 1 : 0);
    const sizeOf = ({ base }: Factor): number =>
      base.length === 1 ? 2 : Math.min(flat(base), this.familiar.get(base.key)?.size ?? Infinity);
    return roughFactors(p, this.ring.budget).reduce((total, part) => total + sizeOf(part), 0);
  }

  /** A greedy search over the ways to split off a part that factors. p may have either sign. */
  private irreducible(p: Polynomial): Expression {
    const familiar = this.familiar.get(p.primitive().key)?.form;
    if (familiar) return p.leadingCoefficient > 0n ? familiar : opposite(familiar);
    if (p.length <= 2) return this.expanded(p);
    const known = this.sums.get(p.key);
    if (known) return known;
    this.ring.budget.spend(20 * p.length * p.variables.length);
    const searched = p.length <= MOST_TERMS_SEARCHED;
    const groups = searched ? this.groups.filter((g) => g.length < p.length && g.variables.every((v) => p.degree(v) > 0)) : [];
    // A short sum may hide a power of a group, as in (a + b)^3 + a - b.
    const powers =
      p.length > MOST_TERMS_SPREAD ?
        []
      : groups.filter((g) => g.length === 2).flatMap((g) => [2, 3].filter((k) => k + 1 < p.length).map((k) => g.power(k)));
    const options = [
      ...[...groups, ...powers].map((group) => ({ part: multipleWithin(p, group), bonus: FAMILIARITY })),
      ...p.variables.map((v) => ({ part: p.filter((i) => p.exponent(i, v) > 0), bonus: 0 })),
    ].filter(
      ({ part }, k, all) => !part.isZero && part.length < p.length && all.findIndex((other) => other.part.equals(part)) === k,
    );
    const scored = options.map(({ part, bonus }) => {
      const halves = [p.subtract(part), part];
      return { halves, bonus, score: searched ? this.roughSize(halves[0]) + this.roughSize(part) - bonus : -part.length };
    });
    const splits = scored
      .sort((a, b) => a.score - b.score)
      .slice(0, p.length <= MOST_TERMS_SEARCHED_TWICE ? 2 : 1)
      .map(({ halves, bonus }) => {
        const form = positiveFirst(halves.map((half) => this.expression(half)).flatMap(spelledOut));
        return { form, weight: weightOf(form) - bonus };
      });
    const flat = searched || splits.length === 0 ? [this.expanded(p)].map((form) => ({ form, weight: weightOf(form) })) : [];
    const best = [...flat, ...splits].reduce((a, b) => (b.weight < a.weight ? b : a)).form;
    this.sums.set(p.key, best);
    return best;
  }
}
