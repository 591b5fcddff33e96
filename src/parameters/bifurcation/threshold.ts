// The value of the parameter at an event, as a formula in the other parameters. The states are eliminated from the
// equations and the test function, and at each step only the factor that vanishes at the event is kept.
import { factor } from '../../algebra/factor.js';
import { Fraction } from '../../algebra/fraction.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { DivisionByZero } from '../../algebra/rational.js';
import { resultant } from '../../algebra/resultant.js';
import { add, call, divide, multiply, negate, product, substitute, subtract, symbol } from '../../expression/build.js';
import { Compactor, opposite, shortest } from '../../expression/compact.js';
import { evaluate } from '../../expression/evaluate.js';
import { Ring } from '../../expression/ring.js';
import { type Expression, type FunctionName, sizeOf, symbolsOf } from '../../expression/tree.js';
import { type Budget, unlessLimited } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import { onFace, testFunction } from './critical.js';
import type { Candidate } from './flow.js';

const LONGEST_FORMULA = 70;
const VANISHING = 1e-9;
const INVERSES = new Map<FunctionName, FunctionName>([
  ['exp', 'log'],
  ['log', 'exp'],
  ['tanh', 'atanh'],
  ['atan', 'tan'],
]);

/** b*(r - a) rather than -b*(a - r). */
function withSignInside(node: Expression): Expression {
  if (node.kind !== 'negation') return node;
  const factors = node.operand.kind === 'product' ? node.operand.factors : [node.operand];
  const k = factors.findLastIndex((part) => part.kind === 'sum' && opposite(part).kind === 'sum');
  return k < 0 ? node : product(factors.with(k, opposite(factors[k])));
}

class Elimination {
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
      if (relation && !this.isInKernel(relation, this.states.length)) return this.solved(relation);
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
      .map((p) => factor(p, this.budget).factors.filter(({ base }) => this.vanishes(base)));
    return choices.every(({ length }) => length === 1) ? choices.map(([{ base }]) => base) : undefined;
  }

  /** Turns c*exp(u) = d into u = L, where only u has unknowns in it. L stands for log(d/c) until the end, so that it stays whole. */
  private unwrapped(equations: readonly Polynomial[]): Polynomial[] | undefined {
    const { ring, budget } = this;
    for (const p of equations) {
      const [v, ...more] = p.variables.filter((w) =>
        [...this.states.keys(), this.states.length].some((unknown) => ring.dependsOn(w, unknown)),
      );
      const kernel = v !== undefined && more.length === 0 && p.degree(v) === 1 ? ring.variableExpression(v) : undefined;
      if (kernel?.kind !== 'call' || !INVERSES.has(kernel.name)) continue;
      const [rest, lead] = p.coefficientsIn(v).map((part) => Fraction.of(part));
      const [value, name] = [rest.negate().divide(lead, budget), `inverse ${this.inverses.size}`];
      this.inverses.set(name, call(INVERSES.get(kernel.name)!, this.written(new Compactor(ring).expression(value))));
      this.values.set(name, evaluate(this.inverses.get(name)!, this.values));
      const inner = ring.fraction(subtract(kernel.args[0], symbol(name)));
      return equations.map((other) => (other === p ? inner : Fraction.of(other).substitute(v, value, budget)).numerator);
    }
    return undefined;
  }

  private written(formula: Expression): Expression {
    return this.withPositiveDivisor(substitute(formula, this.inverses));
  }

  private isInKernel(p: Polynomial, variable: number): boolean {
    return p.variables.some((v) => v !== variable && this.ring.dependsOn(v, variable));
  }

  private eliminated(equations: readonly Polynomial[]): Polynomial[] | undefined {
    const { ring, budget } = this;
    const pivots = equations
      .flatMap((p) =>
        p.variables.filter((v) => v < this.states.length && !this.isInKernel(p, v)).map((v) => ({ p, v, degree: p.degree(v) })),
      )
      .sort((a, b) => a.degree - b.degree || a.p.length - b.p.length);
    for (const { p, v, degree } of pivots) {
      const [[rest, lead], others] = [p.coefficientsIn(v), equations.filter((other) => other !== p)];
      if (degree === 1 && !this.vanishes(lead)) {
        const value = Fraction.of(rest.negate()).divide(Fraction.of(lead), budget);
        return others.map((other) => ring.substitute(Fraction.of(other), v, value).numerator);
      }
      if (degree > 1 && !others.some((other) => this.isInKernel(other, v))) {
        return others.map((other) => (other.degree(v) > 0 ? resultant(p, other, v, budget) : other));
      }
    }
    return undefined;
  }

  private solved(relation: Polynomial): Expression | undefined {
    const [variable, compactor] = [this.states.length, new Compactor(this.ring)];
    if (relation.degree(variable) > 2 || relation.length > LONGEST_FORMULA) return undefined;
    const [c, b, a] = relation.coefficientsIn(variable);
    const roots =
      a ?
        this.quadraticRoots(a, b, c, compactor)
      : [compactor.expression(Fraction.of(c.negate()).divide(Fraction.of(b), this.budget))];
    const wanted = this.values.get(this.parameter)!;
    const matching = roots.filter((root) => Math.abs(evaluate(root, this.values) - wanted) <= 10 * VANISHING * Math.abs(wanted));
    return matching.length > 0 ? this.written(shortest(matching)) : undefined;
  }

  private quadraticRoots(a: Polynomial, b: Polynomial, c: Polynomial, compactor: Compactor): Expression[] {
    const { constant, factors } = factor(b.multiply(b).subtract(a.multiply(c).scale(4n)), this.budget);
    const whole = BigInt([12, 8, 6, 4, 3, 2, 1].find((k) => constant % BigInt(k * k) === 0n)!);
    const part = (start: bigint, share: (power: number) => number): Polynomial =>
      factors.reduce((total, { base, power }) => total.multiply(base.power(share(power))), Polynomial.constant(start));
    const root = call('sqrt', compactor.expression(part(constant / whole ** 2n, (power) => power % 2)));
    const [centre, reach] = [b.negate(), part(whole, (power) => power >> 1)].map((top) =>
      Fraction.of(top).divide(Fraction.of(a.scale(2n))),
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

/** Undefined where no short formula was found. `rates` are in states and parameters, and `values` has them all at the event. */
export function thresholdFormula(
  { rates, states, parameter }: { rates: readonly Expression[]; states: readonly string[]; parameter: string },
  values: ReadonlyMap<string, number>,
  test: Candidate['test'],
  budget: Budget,
): Expression | undefined {
  const face = onFace(
    rates,
    states,
    states.filter((state) => values.get(state) === 0),
  );
  try {
    const tests = face.blocks.filter(({ length }) => length <= 6).map((block) => testFunction(block, test));
    const formula = unlessLimited(() =>
      new Elimination(states, parameter, new Map(values), budget.part(WORK.parameters.threshold)).formula(face.rates, tests),
    );
    return formula && sizeOf(formula) <= LONGEST_FORMULA && (symbolsOf(formula).size > 0 || sizeOf(formula) < 20) ?
        formula
      : undefined;
  } catch (error) {
    if (error instanceof DivisionByZero) return undefined;
    throw error;
  }
}
