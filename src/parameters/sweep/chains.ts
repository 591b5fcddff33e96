// Solves a polynomial system once for all values of its parameters, as disjoint triangular chains (Wang's elimination).
import { Polynomial } from '../../algebra/polynomial.js';
import { leadingIn } from '../../algebra/resultant.js';
import type { PolynomialSystem } from '../../algebra/solve/system.js';
import { degenerateCase, lowered, vanishingFactors } from '../../prove/elimination/moves.js';
import type { Budget } from '../../support/budget.js';
import { remembered } from '../../support/remembered.js';

/** A linear step is taken before a pseudo-division, unless it lengthens the equations this much more. */
const COST_OF_A_DEGREE = 10_000;

/** Its solutions are the roots of each link in turn. */
interface Chain {
  /** A link mentions its variable, those before it, and parameters. Its leading coefficient is not 0 at a solution. */
  readonly links: readonly { readonly variable: number; readonly polynomial: Polynomial }[];
  /** Variables that are not 0 in this chain. */
  readonly support: ReadonlySet<number>;
}

export interface ChainDecomposition {
  /** Wherever no guard vanishes, every solution of the system is in one of these. */
  readonly chains: Chain[];
  /** Polynomials in the parameters. */
  readonly guards: Polynomial[];
}

interface Case {
  readonly unknowns: readonly number[];
  readonly equations: readonly Polynomial[];
  /** Irreducible. */
  readonly nonZero: readonly Polynomial[];
  readonly links: Chain['links'];
  readonly support: ReadonlySet<number>;
}

class Decomposer {
  readonly chains: Chain[] = [];
  readonly guards = new Map<string, Polynomial>();
  private readonly factored = new Map<string, Polynomial[]>();

  constructor(
    private readonly parameters: ReadonlySet<number>,
    /** Variables and parameters that are never negative. */
    private readonly signed: ReadonlySet<number>,
    private readonly budget: Budget,
  ) {}

  factorsOf(p: Polynomial): Polynomial[] {
    return remembered(this.factored, p.key, () => vanishingFactors(p, () => true, this.budget));
  }

  /** False where some solutions are not isolated. */
  solve(given: Case): boolean {
    this.budget.spend(100);
    const products = given.equations
      .filter((p) => !p.isZero)
      .map((p) => this.factorsOf(p).filter((base) => this.mayVanish(base, given)));
    if (products.some(({ length }) => length === 0)) return true;
    const equations = [
      ...new Map(products.map((factors) => factors.reduce((a, b) => a.multiply(b))).map((p) => [p.key, p])).values(),
    ];
    const current = { ...given, equations };
    const undecided = given.unknowns.find((v) => !given.support.has(v));
    if (undecided !== undefined) {
      const variable = Polynomial.variable(undecided);
      const other = { ...current, support: new Set([...given.support, undecided]), nonZero: [...given.nonZero, variable] };
      return this.link(current, variable, undecided) && this.solve(other);
    }
    const split = products.find(({ length }) => length > 1);
    if (split) {
      const others = products.filter((factors) => factors !== split).map((factors) => factors.reduce((a, b) => a.multiply(b)));
      return split.every((base, k) =>
        this.solve({ ...given, equations: [...others, base], nonZero: [...given.nonZero, ...split.slice(0, k)] }),
      );
    }
    if (equations.length > 0) return this.eliminate(current);
    if (given.unknowns.length === 0) this.chains.push({ links: given.links, support: given.support });
    return given.unknowns.length === 0;
  }

  /** For an irreducible p. One in the parameters alone becomes a guard. */
  private mayVanish(p: Polynomial, { nonZero, support }: Case): boolean {
    const isKnown = (v: number): boolean => support.has(v) || this.parameters.has(v);
    const hasOneSign =
      p.coefficients.every((c) => c > 0n) &&
      p.terms.every(({ powers }) => powers.every(([v, k]) => k % 2 === 0 || this.signed.has(v)));
    if (hasOneSign && p.terms.some(({ powers }) => powers.every(([v]) => isKnown(v)))) return false;
    if (!p.variables.every((v) => this.parameters.has(v))) return !nonZero.some((q) => q.equals(p));
    this.guards.set(p.key, p);
    return false;
  }

  private eliminate(current: Case): boolean {
    const { equations, nonZero } = current;
    const choices = equations.flatMap((p) =>
      p.variables
        .filter((v) => !this.parameters.has(v))
        .map((v) => {
          const others = equations.filter((q) => q !== p && q.degree(v) > 0);
          const growth = others.reduce((total, q) => total + q.length * p.length ** q.degree(v), 0) * leadingIn(p, v).length;
          const isLeast = others.every((q) => q.degree(v) >= p.degree(v));
          return {
            p,
            v,
            others,
            cost:
              !isLeast ? Infinity
              : others.length === 0 ? 0
              : growth * COST_OF_A_DEGREE ** (p.degree(v) - 1),
          };
        }),
    );
    const { p, v, others } = choices.reduce((best, choice) => (choice.cost < best.cost ? choice : best));
    const [[lead, tail], rest] = [degenerateCase(p, v), equations.filter((q) => q !== p)];
    if (!this.solve({ ...current, equations: [...rest, lead, tail] })) return false;
    const generic = { ...current, nonZero: [...nonZero, ...this.factorsOf(lead)] };
    if (p.degree(v) === 1 || others.length === 0) return this.link(generic, p, v);
    return this.solve({
      ...generic,
      equations: [p, ...rest.map((q) => lowered(q, p, v, this.budget))],
    });
  }

  /** Makes p the link for a variable: it is linear, or the only equation with that variable. */
  private link(current: Case, p: Polynomial, variable: number): boolean {
    const reduced = (q: Polynomial): Polynomial => lowered(q, p, variable, this.budget);
    const remainders = current.nonZero.map(reduced);
    if (remainders.some((q) => q.isZero)) return true;
    return this.solve({
      unknowns: current.unknowns.filter((v) => v !== variable),
      equations: current.equations.filter((q) => q !== p).map(reduced),
      nonZero: remainders.filter((q) => q.degree(variable) === 0).flatMap((q) => this.factorsOf(q)),
      links: [{ variable, polynomial: p }, ...current.links],
      support: current.support,
    });
  }
}

/**
 * The system's inequalities are left to the caller, apart from the signs in `signed`. Undefined where the solutions are
 * not isolated. Throws LimitError.
 */
export function decompose(
  system: PolynomialSystem,
  parameters: ReadonlySet<number>,
  signed: ReadonlySet<number>,
  budget: Budget,
): ChainDecomposition | undefined {
  if (system.nonZero.some((p) => p.isZero)) return undefined;
  const decomposer = new Decomposer(parameters, signed, budget);
  const isFinite = decomposer.solve({
    unknowns: system.variables.filter((v) => !parameters.has(v)),
    equations: system.equations,
    nonZero: system.nonZero.flatMap((p) => decomposer.factorsOf(p)),
    links: [],
    support: new Set(),
  });
  const guards = [...[...parameters].map((v) => Polynomial.variable(v)), ...decomposer.guards.values()];
  return isFinite ? { chains: decomposer.chains, guards } : undefined;
}
