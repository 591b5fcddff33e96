// The value of the parameter at an event, as a formula in the other parameters. The states are eliminated from the
// equations and the test function, and at each step only the factor that vanishes at the event is kept.
import { polynomials } from '../../algebra/arithmetic.js';
import { factor } from '../../algebra/factor.js';
import { Fraction } from '../../algebra/fraction.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { DivisionByZero } from '../../algebra/rational.js';
import { add, call, divide, multiply, negate, number, product, substitute, subtract, symbol } from '../../expression/build.js';
import { Compactor, opposite } from '../../expression/compact.js';
import { evaluate } from '../../expression/evaluate.js';
import type { Kernel } from '../../expression/kernels.js';
import { Ring } from '../../expression/ring.js';
import { type Expression, sizeOf, symbolsOf } from '../../expression/tree.js';
import { inversionsOf } from '../../prove/elimination/inversion.js';
import {
  pivotAt,
  projected,
  quadraticFormula,
  solutionOf,
  standsAlone,
  substituted,
  vanishingFactors,
} from '../../prove/elimination/moves.js';
import { type Budget, unlessLimited } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import { onFace, testFunction } from './critical.js';
import type { CriticalTest } from './flow.js';

const [LONGEST_FORMULA, LONGEST_CONSTANT] = [70, 19];
const VANISHING = 1e-9;
/** Of two roots that fit the event, one has to fit this many times better. */
const APART = 1000;

/** b*(r - a) rather than -b*(a - r). */
function withSignInside(node: Expression): Expression {
  if (node.kind !== 'negation') return node;
  const factors = node.operand.kind === 'product' ? node.operand.factors : [node.operand];
  const k = factors.findLastIndex((part) => part.kind === 'sum' && opposite(part).kind === 'sum');
  return k < 0 ? node : product(factors.with(k, opposite(factors[k])));
}

class ThresholdSolver {
  private readonly ring: Ring;
  private readonly inverses = new Map<string, Expression>();

  /** `values` has every name at the event. */
  constructor(
    private readonly states: readonly string[],
    private readonly parameter: string,
    private readonly values: Map<string, number>,
    private readonly budget: Budget,
  ) {
    this.ring = new Ring([...states, parameter], { budget, isPositive: (name) => (values.get(name) ?? 0) > 0 });
  }

  formula(rates: readonly Expression[], tests: readonly Expression[]): Expression | undefined {
    const { ring } = this;
    const passed = tests.map((test) => ring.fraction(test).numerator).filter((p) => !p.isZero && this.vanishes(p));
    let equations =
      passed.length === 1 ? this.narrowed([...rates.map((rate) => ring.fraction(rate).numerator), ...passed]) : undefined;
    while (equations) {
      const relation = equations.find(
        (p) => this.states.every((_, j) => !ring.mentions(p, j)) && ring.mentions(p, this.states.length),
      );
      if (relation && standsAlone(ring, relation, this.states.length)) return this.solved(relation);
      const rest = this.unwrapped(equations) ?? this.eliminated(equations);
      equations = rest && this.narrowed(rest);
    }
    return undefined;
  }

  private vanishes(p: Polynomial): boolean {
    const at = new Map(p.variables.map((v) => [v, evaluate(this.ring.variableExpression(v), this.values)]));
    const terms = p.terms.map(({ coefficient, powers }) =>
      powers.reduce((term, [v, power]) => term * at.get(v)! ** power, Number(coefficient)),
    );
    return Math.abs(terms.reduce((a, b) => a + b, 0)) <= VANISHING * terms.reduce((a, b) => a + Math.abs(b), 0);
  }

  /** Where two factors vanish, the given values are special, and it is not known which of them holds for others. */
  private narrowed(equations: readonly Polynomial[]): Polynomial[] | undefined {
    const choices = equations
      .filter((p) => !p.isZero)
      .map((p) => vanishingFactors(p, (base) => this.vanishes(base), this.budget));
    return choices.every(({ length }) => length === 1) ? choices.flat() : undefined;
  }

  /** Turns c*exp(u) = d into u = L, where only u has unknowns in it. L stands for log(d/c) until the end, so that it stays whole. */
  private unwrapped(equations: readonly Polynomial[]): Polynomial[] | undefined {
    const { ring, budget } = this;
    const unknowns = [...this.states.keys(), this.states.length];
    for (const p of equations) {
      const isWhole = p.variables.filter((w) => unknowns.some((unknown) => ring.dependsOn(w, unknown))).length === 1;
      const [inversion] = isWhole ? inversionsOf(ring, p, unknowns) : [];
      if (!inversion?.inverse) continue;
      const [{ kernel: v, value }, name] = [inversion, `inverse ${this.inverses.size}`];
      this.inverses.set(name, call(inversion.inverse, this.written(new Compactor(ring).expression(value))));
      this.values.set(name, evaluate(this.inverses.get(name)!, this.values));
      const inner = (ring.meaning(v) as Kernel).args[0].subtract(ring.fraction(symbol(name)), budget);
      return equations.map((other) => (other === p ? inner : Fraction.of(other).substitute(v, value, budget)).numerator);
    }
    return undefined;
  }

  private written(formula: Expression): Expression {
    return this.withPositiveDivisor(substitute(formula, this.inverses));
  }

  private eliminated(equations: readonly Polynomial[]): Polynomial[] | undefined {
    const { ring, budget } = this;
    const pivots = equations
      .flatMap((p) =>
        p.variables.filter((v) => v < this.states.length && standsAlone(ring, p, v)).map((v) => ({ p, v, degree: p.degree(v) })),
      )
      .sort((a, b) => a.degree - b.degree || a.p.length - b.p.length);
    for (const { p, v, degree } of pivots) {
      const others = equations.filter((other) => other !== p);
      if (degree === 1 && !this.vanishes(pivotAt(p, v).slope)) {
        const value = solutionOf(ring, pivotAt(p, v));
        return others.map((other) => substituted(ring, other, v, value));
      }
      if (degree > 1 && others.every((other) => standsAlone(ring, other, v))) {
        return others.map((other) => projected(other, p, v, budget));
      }
    }
    return undefined;
  }

  private solved(relation: Polynomial): Expression | undefined {
    const [variable, compactor] = [this.states.length, new Compactor(this.ring)];
    if (relation.degree(variable) > 2 || relation.length > LONGEST_FORMULA) return undefined;
    const roots =
      relation.degree(variable) === 2 ?
        this.quadraticRoots(relation, compactor)
      : [compactor.expression(solutionOf(this.ring, pivotAt(relation, variable)))];
    const wanted = this.values.get(this.parameter)!;
    const miss = (root: Expression): number => Math.abs(evaluate(root, this.values) - wanted);
    const [best, other] = roots
      .filter((root) => miss(root) <= 10 * VANISHING * Math.abs(wanted))
      .sort((a, b) => miss(a) - miss(b));
    const isClear = !other || miss(other) > APART * (miss(best) + Number.EPSILON * Math.abs(wanted));
    return best && isClear ? this.written(best) : undefined;
  }

  private quadraticRoots(relation: Polynomial, compactor: Compactor): Expression[] {
    const formula = quadraticFormula(polynomials(this.budget), relation.coefficientsIn(this.states.length));
    const { constant, factors } = factor(formula.discriminant, this.budget);
    const whole = BigInt([12, 8, 6, 4, 3, 2, 1].find((k) => constant % BigInt(k * k) === 0n)!);
    const part = (start: bigint, share: (power: number) => number): Polynomial =>
      factors.reduce((total, { base, power }) => total.multiply(base.power(share(power))), Polynomial.constant(start));
    const root = call('sqrt', compactor.expression(part(constant / whole ** 2n, (power) => power % 2)));
    const [centre, reach] = [formula.centre, part(whole, (power) => power >> 1)].map((top) =>
      Fraction.of(top).divide(Fraction.of(formula.divisor)),
    );
    const common = Fraction.of(centre.add(reach.multiply(Fraction.variable(this.states.length))).denominator());
    const [middle, size, divisor] = [centre.multiply(common), reach.multiply(common), common].map((f) => compactor.expression(f));
    return [add, subtract].map((join) => divide(join(middle, multiply(size, root)), divisor));
  }

  /** h*m/(e*a - m) rather than -h*m/(m - e*a). */
  private withPositiveDivisor(formula: Expression): Expression {
    const [inner, sign] = formula.kind === 'negation' ? [formula.operand, negate] : [formula, (same: Expression) => same];
    if (inner.kind !== 'quotient') return formula;
    const top = sign(inner.numerator);
    const [numerator, denominator] =
      evaluate(inner.denominator, this.values) > 0 ? [top, inner.denominator] : [negate(top), opposite(inner.denominator)];
    return divide(withSignInside(numerator), denominator);
  }
}

interface ThresholdProblem {
  /** In states and parameters. */
  readonly rates: readonly Expression[];
  readonly states: readonly string[];
  readonly parameter: string;
  /** The states that are taken to be 0 for other values too. */
  readonly zero: readonly string[];
}

/** Undefined where no short formula was found. `values` has every name at the event, and the formula is yet to be audited. */
export function thresholdFormula(
  { rates, states, parameter, zero }: ThresholdProblem,
  values: ReadonlyMap<string, number>,
  test: CriticalTest,
  budget: Budget,
): Expression | undefined {
  const face = onFace(rates, states, zero);
  try {
    const tests = face.blocks.filter(({ length }) => length <= 6).map((block) => testFunction(block, test));
    const formula = unlessLimited(() =>
      new ThresholdSolver(states, parameter, new Map(values), budget.part(WORK.parameters.threshold)).formula(face.rates, tests),
    );
    if (!formula || symbolsOf(formula).size > 0) return formula && sizeOf(formula) <= LONGEST_FORMULA ? formula : undefined;
    const value = evaluate(formula, values);
    if (Number.isInteger(value)) return number(value);
    return sizeOf(formula) <= LONGEST_CONSTANT ? formula : undefined;
  } catch (error) {
    if (error instanceof DivisionByZero) return undefined;
    throw error;
  }
}
