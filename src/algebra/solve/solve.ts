// All real solutions of a polynomial system: branch on factors, substitute what is linear, project the rest by
// resultants, and lift each point back exactly. The branches are disjoint, so no solution is found twice.
import type { Budget } from '../../support/budget.js';
import { factor } from '../factor.js';
import { monomial, withoutMonomial } from '../gcd.js';
import { Polynomial, type Term } from '../polynomial.js';
import { solveUnderdetermined } from './continuum.js';
import { eliminate } from './projection.js';
import {
  type PolynomialSystem,
  type RealPoint,
  type Solution,
  type Substitution,
  signAt,
  signOfProduct,
  valueAt,
  withValue,
} from './system.js';

/** How much a pivot that needs a case distinction counts against one that does not. */
const CASE_PENALTY = 4;

interface Branch {
  readonly variables: readonly number[];
  /** Each equation as a list of factors. */
  readonly products: readonly (readonly Polynomial[])[];
  readonly nonZero: readonly Polynomial[];
  /** The inequalities, which only a continuum needs written out. Without them, a continuum makes the branch give up. */
  readonly nonNegative?: () => PolynomialSystem['nonNegative'];
}

const distinct = (some: readonly Polynomial[]): Polynomial[] => [...new Map(some.map((p) => [p.key, p])).values()];

const isVariable = (p: Polynomial): boolean => p.length === 1 && p.variables.length === 1 && p.degree(p.variables[0]) === 1;

/** Polynomials that are all non-zero exactly where p is. */
const nonZeroParts = (p: Polynomial): Polynomial[] =>
  [...p.monomialContent().map(([v]) => Polynomial.variable(v)), withoutMonomial(p).primitive()].filter(
    (piece) => !piece.isConstant,
  );

/** The solutions of both, unless one gives up. */
function union(first: Solution[] | undefined, second: () => Solution[] | undefined): Solution[] | undefined {
  const rest = first && second();
  return first && rest && [...first, ...rest];
}

class Solver {
  private readonly factored = new Map<string, Polynomial[]>();

  constructor(
    private readonly nonNegativeVariables: ReadonlySet<number>,
    private readonly budget: Budget,
  ) {}

  solve(given: Branch): Solution[] | undefined {
    this.budget.spend(100);
    const branch = this.tidy(given);
    if (!branch) return [];
    const { products, variables } = branch;
    if (variables.length === 0) return [{ point: [] }];
    const equations = products.filter((factors) => factors.length === 1).map(([p]) => p);
    const replacing = (old: Polynomial, ...parts: Polynomial[]) => [
      ...products.filter(([p]) => p !== old),
      ...parts.map((p) => [p]),
    ];

    const definite = equations.find((p) => p.length > 1 && this.hasOneSign(p));
    if (definite) {
      const rest = products.filter((factors) => factors.length > 1 || factors[0] !== definite);
      return this.solve({ ...branch, products: [...rest, ...definite.terms.map(({ powers }) => [monomial(powers)])] });
    }
    const univariate = equations.filter((p) => p.variables.length === 1);
    if (new Set(univariate.map((p) => p.variables[0])).size < univariate.length) return [];
    const known = univariate.find((p) => p.degree(p.variables[0]) === 1);
    if (known) return this.substitute(branch, known, known.variables[0]);

    const split = products.find((factors) => factors.length > 1);
    if (split) {
      const [first, ...others] = split;
      const rest = products.filter((factors) => factors !== split);
      return union(this.solve({ ...branch, products: [...rest, [first]] }), () =>
        this.solve({ ...branch, products: [...rest, others], nonZero: [...branch.nonZero, first] }),
      );
    }
    const pivot = this.linearPivot(equations, branch.nonZero);
    if (!pivot) return this.solveNonlinear(branch, equations);
    const generic = this.substitute(branch, pivot.equation, pivot.variable);
    if (pivot.isSafe) return generic;
    return union(generic, () =>
      this.solve({ ...branch, products: replacing(pivot.equation, ...pivot.equation.coefficientsIn(pivot.variable)) }),
    );
  }

  private factorsOf(p: Polynomial): Polynomial[] {
    let factors = this.factored.get(p.key);
    if (!factors) {
      factors = factor(p, this.budget).factors.map(({ base }) => base);
      this.factored.set(p.key, factors);
      for (const base of factors) this.factored.set(base.key, [base]);
    }
    return factors;
  }

  /** Whether no term can be negative, so that all must vanish for p to. */
  private hasOneSign(p: Polynomial): boolean {
    const isNonNegative = ({ powers }: Term) =>
      powers.every(([v, exponent]) => exponent % 2 === 0 || this.nonNegativeVariables.has(v));
    return p.coefficients.every((c) => c > 0n) && p.terms.every(isNonNegative);
  }

  /** For an irreducible p. */
  private cannotVanish(p: Polynomial, nonZero: readonly Polynomial[]): boolean {
    const isKnown = (v: number): boolean => nonZero.some((q) => q.length === 1 && q.degree(v) > 0);
    if (this.hasOneSign(p) && p.terms.some(({ powers }) => powers.every(([v]) => isKnown(v)))) return true;
    return nonZero.some((q) => q.divide(p, this.budget));
  }

  /** With irreducible factors that may vanish, simplest first; undefined where a contradiction is evident. */
  private tidy(branch: Branch): Branch | undefined {
    if (branch.nonZero.some((p) => p.isZero)) return undefined;
    const nonZero = distinct(branch.nonZero.flatMap(nonZeroParts));
    const size = (factors: readonly Polynomial[]): number => factors.reduce((total, p) => total + p.length, 0);
    const products: Polynomial[][] = [];
    for (const factors of branch.products.toSorted((a, b) => size(a) - size(b))) {
      if (factors.some((p) => p.isZero)) continue;
      const open = distinct(factors.flatMap((p) => this.factorsOf(p))).filter((p) => !this.cannotVanish(p, nonZero));
      if (open.length === 0) return undefined;
      products.push(open.sort((p, q) => p.length - q.length));
    }
    products.sort((a, b) => a.length - b.length);
    const implies = (a: Polynomial[], b: Polynomial[]): boolean => a.every((p) => b.some((q) => p.equals(q)));
    return { ...branch, nonZero, products: products.filter((b, i) => !products.slice(0, i).some((a) => implies(a, b))) };
  }

  private linearPivot(equations: readonly Polynomial[], nonZero: readonly Polynomial[]) {
    let best: { equation: Polynomial; variable: number; isSafe: boolean; cost: number } | undefined;
    for (const equation of equations) {
      for (const variable of equation.variables.filter((v) => equation.degree(v) === 1)) {
        const [rest, lead] = equation.coefficientsIn(variable);
        const growth = rest.length * lead.length + totalDegree(equation) - 1;
        let cost = equations.reduce(
          (total, p) => total + (p === equation ? 0 : p.length * (growth ** p.degree(variable) - 1)),
          1,
        );
        if (best && cost >= best.cost) continue;
        const isSafe = this.factorsOf(lead).every((p) => this.cannotVanish(p, nonZero));
        if (!isSafe) cost *= CASE_PENALTY;
        if (!best || cost < best.cost) best = { equation, variable, isSafe, cost };
      }
    }
    return best;
  }

  /** The solutions where the variable's coefficient in a linear equation is not zero. */
  private substitute(branch: Branch, equation: Polynomial, variable: number): Solution[] | undefined {
    const [rest, bottom] = equation.coefficientsIn(variable);
    const step: Substitution = { variable, top: rest.negate(), bottom };
    const put = (p: Polynomial): Polynomial => p.substitute(variable, step.top, bottom, this.budget);
    const keepingSign = (p: Polynomial): Polynomial[] => (p.degree(variable) % 2 === 0 ? [put(p)] : [put(p), bottom]);
    const { nonNegative } = branch;
    const solutions = this.solve({
      variables: branch.variables.filter((v) => v !== variable),
      products: branch.products.filter((factors) => !factors.includes(equation)).map((factors) => factors.map(put)),
      nonZero: [...branch.nonZero.map(put), bottom],
      nonNegative: nonNegative && (() => nonNegative().map((factors) => factors.flatMap(keepingSign))),
    });
    return solutions?.flatMap(({ point, family }) => {
      const value = valueAt(step.top, point).divide(valueAt(bottom, point));
      if (this.nonNegativeVariables.has(variable) && value.sign(this.budget) < 0) return [];
      return {
        point: withValue(point, variable, value),
        family: family && { ...family, substitutions: [...family.substitutions, step] },
      };
    });
  }

  private solveNonlinear(branch: Branch, equations: readonly Polynomial[]): Solution[] | undefined {
    const { variables, nonZero } = branch;
    const finite =
      equations.length > 0 &&
      (equations.length >= variables.length || !branch.nonNegative) &&
      this.byProjection(branch, equations);
    if (finite) return finite.map((point) => ({ point }));
    if (!branch.nonNegative) return undefined;
    const nonNegative = branch.nonNegative().filter((factors) => !factors.some((p) => p.isZero));
    const solveSlice = (fixed: readonly Polynomial[]) =>
      this.solve({ variables, nonZero, products: [...equations, ...fixed].map((p) => [p]) })?.map(({ point }) => point);
    return solveUnderdetermined({ variables, equations, nonZero, nonNegative }, solveSlice, this.budget);
  }

  private byProjection({ variables, nonZero }: Branch, equations: readonly Polynomial[]): RealPoint[] | undefined {
    const projection = eliminate(equations, this.budget);
    const { variable } = projection;
    const below = this.solve({
      variables: variables.filter((v) => v !== variable),
      products: projection.equations.map((p) => [p]),
      nonZero: nonZero.filter((p) => p.degree(variable) === 0),
    });
    if (!below) return undefined;
    const points: RealPoint[] = [];
    for (const { point } of below) {
      const values = projection.lift(point, this.nonNegativeVariables.has(variable));
      if (!values) return undefined;
      points.push(...values.map((value) => withValue(point, variable, value)));
    }
    return points.filter((point) => nonZero.every((p) => p.degree(variable) === 0 || signAt(p, point, this.budget) !== 0));
  }
}

const totalDegree = (p: Polynomial): number =>
  p.terms.reduce(
    (most, { powers }) =>
      Math.max(
        most,
        powers.reduce((total, [, exponent]) => total + exponent, 0),
      ),
    0,
  );

/** Every real solution is one of the points returned, or a member of one of the families. */
export function solveSystem({ variables, equations, nonZero, nonNegative }: PolynomialSystem, budget: Budget): Solution[] {
  const nonNegativeVariables = nonNegative.flatMap(([p, ...more]) =>
    more.length === 0 && isVariable(p) && p.leadingCoefficient > 0n ? p.variables : [],
  );
  const branch = { variables, products: equations.map((p) => [p]), nonZero, nonNegative: () => nonNegative };
  const solutions = new Solver(new Set(nonNegativeVariables), budget).solve(branch)!;
  return solutions.filter(({ point }) => nonNegative.every((factors) => signOfProduct(factors, point, budget) >= 0));
}
