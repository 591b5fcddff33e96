import { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { leadingIn, pseudoRemainder } from '../../algebra/resultant.js';
import { attempt } from '../../expression/attempt.js';
import type { Constraint } from '../../prove/constraints.js';
import { standsAlone } from '../../prove/elimination/moves.js';
import type { Prover } from '../../prove/prover.js';
import { type Condition, NOUGHT } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import type { Pattern } from './patterns.js';
import type { Auxiliary, SymbolicSystem } from './system.js';
import type { Link, TriangularSet } from './triangular.js';

const LONGEST_LIGHT = 12;
/** After so many substitutions have run out of work, the next get little. */
const MOST_FAILURES = 12;

/** A state that is a root of a polynomial in the parameters and in the roots and free states before it. */
export interface RootLink {
  readonly variable: number;
  readonly polynomial: Polynomial;
  /** False for a transcendental equation, and for one of several that were left unsolved. */
  readonly isAlgebraic: boolean;
  /** Where the equation is just variable^degree = radicand. */
  readonly radicand?: Fraction;
}

/** One family of equilibria in exact form. */
export class ExactFamily {
  readonly roots: readonly RootLink[];
  readonly free: readonly number[];
  /** Whether every sample of the pattern's equations lies in this family: there is no other, and no kernel to sample freely. */
  isWholePattern = false;
  /** The free states that may also be 0. */
  loose: readonly number[] = [];
  /** What existence asks, beyond the signs of the roots, of the free states and of `signed`. */
  constraints: readonly Constraint[] = [];
  /** States whose formulas were too long to turn their positivity into constraints. */
  signed: readonly number[] = [];
  /** Conditions of existence that were too long to write in the roots alone. */
  lengthy: readonly Condition[] = [];
  /** The branch's conditions, less the pivots that may vanish at an equilibrium of this family. */
  conditions: readonly Condition[];
  private readonly resolved = new Map<string, Fraction | undefined>();
  private failures = 0;

  /** Throws DivisionByZero where the branch lies on a pole. */
  constructor(
    readonly system: SymbolicSystem,
    readonly pattern: Pattern,
    readonly branch: TriangularSet,
  ) {
    const { ring } = system;
    this.conditions = branch.conditions;
    const linked = new Set([...pattern.zeros, ...branch.links.map(({ variable }) => variable)]);
    const open = system.states.filter((state) => !linked.has(state));
    const tied = branch.unsolved.map((polynomial): RootLink => {
      const variable = open.find((state) => !linked.has(state) && ring.mentions(polynomial, state)) ?? open[0];
      linked.add(variable);
      return { variable, polynomial, isAlgebraic: false };
    });
    this.roots = [
      ...tied,
      ...branch.links
        .filter(({ value }) => !value)
        .reverse()
        .map((link) => this.rootOf(link)),
    ];
    this.free = open.filter((state) => !linked.has(state));
  }

  get zeros(): readonly number[] {
    return this.pattern.zeros;
  }

  /** Whether every coordinate is a formula in the parameters and the free states. */
  get isExplicit(): boolean {
    return this.roots.length === 0;
  }

  /** Whether its formulas have often proved too long to put into others. */
  get isUnwieldy(): boolean {
    return this.failures >= MOST_FAILURES;
  }

  /** The forces of infection and the ratios that the formulas use. */
  get auxiliaries(): Auxiliary[] {
    const { links } = this.branch;
    const forces = this.system.auxiliaries.filter(({ variable }) => links.some((link) => link.variable === variable));
    return [...this.system.ratiosIn(links.flatMap(({ value }) => value ?? [])), ...forces];
  }

  /** Knows the model's assumptions and what the ratios stand for. */
  prover(): Prover {
    const ratios = this.auxiliaries.filter(({ kind }) => kind === 'ratio');
    return this.system
      .prover(this.loose)
      .given(ratios.map(({ variable, value }) => ({ value: value.subtract(Fraction.variable(variable)), signs: NOUGHT })));
  }

  get rootEquations(): Condition[] {
    return this.roots.map(({ polynomial }) => ({ value: Fraction.of(polynomial), signs: NOUGHT }));
  }

  /** The formula that elimination gave for a state. It may mention states that were eliminated later. */
  chained(state: number): Fraction | undefined {
    return this.branch.links.find(({ variable }) => variable === state)?.value;
  }

  /** f in the parameters, the roots and the free states; undefined where that is too long. Throws DivisionByZero. */
  resolve(f: Fraction): Fraction | undefined {
    const { ring } = this.system;
    if (!this.resolved.has(f.key)) {
      const substitute = (): Fraction =>
        this.branch.links.reduce((g, { variable, value }) => (value ? ring.substitute(g, variable, value) : g), f);
      const result = attempt(ring, this.isUnwieldy ? WORK.families.substituteHastily : WORK.families.substitute, substitute);
      if (!result) this.failures++;
      this.resolved.set(f.key, result);
    }
    return this.resolved.get(f.key);
  }

  /** The same, with the powers of roots lowered where that frees it of a root or shortens it. */
  reduce(f: Fraction): Fraction | undefined {
    const { ring } = this.system;
    let result = this.resolve(f);
    for (const { variable, polynomial, isAlgebraic, radicand } of this.roots.toReversed()) {
      if (!result || !isAlgebraic) continue;
      const [current, lead] = [result, leadingIn(polynomial, variable)];
      if (current.numerator.divide(polynomial, ring.budget)) return Fraction.ZERO;
      if (!radicand) continue;
      const lowered = (p: Polynomial): Fraction => {
        const steps = Math.max(0, p.degree(variable) - polynomial.degree(variable) + 1);
        return Fraction.of(pseudoRemainder(p, polynomial, variable, ring.budget)).multiply(
          Fraction.of(lead).power(-steps, ring.budget),
          ring.budget,
        );
      };
      const lower = (): Fraction =>
        current.poles.reduce(
          (g, { base, power }) =>
            g.multiply(
              base.length > 1 ? lowered(base).power(-power, ring.budget) : lowered(base.power(power)).inverse(ring.budget),
              ring.budget,
            ),
          lowered(current.numerator).divide(Fraction.of(current.scale)),
        );
      const candidate = attempt(ring, WORK.families.substitute, lower);
      if (candidate && (candidate.length < current.length || !candidate.mentions(variable))) result = candidate;
    }
    return result;
  }

  /** f with just those coordinates put in that shorten it. */
  lightened(f: Fraction): Fraction {
    const { ring, states } = this.system;
    return states.reduce((g, state) => {
      const value = g.mentions(state) && this.chained(state) ? this.resolve(Fraction.variable(state)) : undefined;
      const candidate =
        value && value.length <= LONGEST_LIGHT ?
          attempt(ring, WORK.families.substitute, () => ring.substitute(g, state, value))
        : undefined;
      return candidate && candidate.length < g.length ? candidate : g;
    }, f);
  }

  private rootOf({ variable, polynomial: raw }: Link): RootLink {
    const { ring } = this.system;
    const polynomial = (this.resolve(Fraction.of(raw))?.numerator ?? raw).primitive();
    const isAlgebraic = standsAlone(ring, polynomial, variable);
    const [constant, ...higher] = polynomial.coefficientsIn(variable);
    const isPure =
      isAlgebraic &&
      this.system.isState(variable) &&
      higher.slice(0, -1).every((c) => c.isZero) &&
      (!this.system.isReal(variable) || higher.length === 2);
    const radicand =
      isPure ? Fraction.of(constant.negate()).divide(Fraction.of(higher[higher.length - 1]), ring.budget) : undefined;
    return { variable, polynomial, isAlgebraic, radicand };
  }
}
