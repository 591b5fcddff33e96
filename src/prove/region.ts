import { Fraction } from '../algebra/fraction.js';
import { unlessUndefined } from '../algebra/rational.js';
import { attempt, unlessStuck } from '../expression/attempt.js';
import { Ring } from '../expression/ring.js';
import { type Expression, symbolsOf } from '../expression/tree.js';
import { Budget } from '../support/budget.js';
import type { Host } from '../support/host.js';
import { remembered } from '../support/remembered.js';
import { WORK } from '../support/tuning.js';
import { type Atom, replacer } from './atoms.js';
import { ClosedPoint, Point } from './point.js';
import type { Composite } from './signs/sampling.js';
import { SignProver, type Universe } from './signs/sign-prover.js';
import { type Condition, POSITIVE, type Signs, signsOfNumber } from './signs/signs.js';

/** A sign condition on a formula as it was written, or on one that is already a fraction of the region's ring. */
export type Premise = Atom | Condition;

/** What the sign prover tells under some conditions, without any other tactic. */
export type QuickSigns = Pick<
  SignProver,
  'conditions' | 'termSigns' | 'plainSigns' | 'observed' | 'find' | 'images' | 'proves' | 'isContradictory'
>;

/** Finds the points of a region whose equations cannot be solved for any name. */
export interface PointSolver {
  /** The region in which to choose the parameters, given the atoms on them. Undefined where it cannot solve the equations. */
  choices(equations: readonly Atom[], onParameters: readonly Atom[]): Region | undefined;
  pointsAt(parameters: ClosedPoint): Point[];
}

export interface RegionOptions {
  readonly ring: Ring;
  readonly signsOfName: (name: string) => Signs;
  /** Equations are solved for the states in one attempt, and for the other names in another. */
  readonly isState: (name: string) => boolean;
  readonly atoms?: readonly Atom[];
  /** The names that a witness gives values to, even where no formula mentions them. */
  readonly names?: readonly string[];
  /** Formulas that take the place of names. */
  readonly fixed?: ReadonlyMap<string, Expression>;
  /** By default, meeting sqrt(u) makes u >= 0 a fact. With this, it has to follow from the conditions. */
  readonly doubtsRoots?: boolean;
  readonly host?: Host;
  readonly solver?: PointSolver;
}

/** The sign provers under one list of conditions, and the lists that continue it. */
interface Branch {
  readonly provers: Map<string, SignProver>;
  readonly next: Map<string, Branch>;
}

const newBranch = (): Branch => ({ provers: new Map(), next: new Map() });

/** Whether a value is a constant with one of these signs. */
export function isMet(value: Fraction, signs: Signs): boolean {
  const sign = value.constant?.sign;
  return sign !== undefined && (signs & signsOfNumber(sign)) !== 0;
}

/**
 * A set of values, given by the signs of the names and by atoms that hold throughout. Its methods put the fixed formulas
 * in themselves. It remembers what has been worked out on it.
 */
export class Region {
  readonly ring: Ring;
  readonly universe: Universe;
  readonly atoms: readonly Atom[];
  readonly fixed: ReadonlyMap<string, Expression>;
  readonly place: (root: Expression) => Expression;
  readonly signsOfName: (name: string) => Signs;
  readonly isState: (name: string) => boolean;
  readonly host?: Host;
  readonly solver?: PointSolver;
  /** For all work on the region. The ring's budget is that of the current step. */
  readonly budget: Budget;
  readonly names: readonly string[];
  private readonly fractions = new Map<Expression, Fraction | undefined>();
  private readonly provers = newBranch();
  private readonly results = new Map<string, unknown>();

  constructor({
    ring,
    signsOfName,
    isState,
    atoms = [],
    names = [],
    fixed = new Map(),
    doubtsRoots,
    host,
    solver,
  }: RegionOptions) {
    [this.ring, this.budget, this.atoms, this.names, this.fixed] = [ring, ring.budget, atoms, names, fixed];
    [this.signsOfName, this.isState, this.host, this.solver] = [signsOfName, isState, host, solver];
    this.place = replacer(fixed);
    this.universe = {
      ring,
      doubtsRoots,
      signsOf: (variable) => signsOfName(this.nameOf(variable)),
      isState: (variable) => isState(this.nameOf(variable)),
    };
  }

  /** Empty for a kernel. */
  nameOf(variable: number): string {
    const meaning = this.ring.meaning(variable);
    return meaning.kind === 'symbol' ? meaning.name : '';
  }

  /** The region's names and those in these formulas, as far as they are not fixed. */
  namesWith(roots: readonly Expression[]): string[] {
    const names = new Set([...this.names, ...symbolsOf([...roots, ...this.fixed.values()])]);
    return [...names].filter((name) => !this.fixed.has(name));
  }

  /** Runs a step of algebra within an allowance of work. Undefined where that ran out, or the step divided by zero. */
  within<T>(work: number, step: () => T): T | undefined {
    return attempt(this.ring, work, () => unlessUndefined(step));
  }

  /** Works a result out once. The key must name its kind too. */
  remember<T>(key: string, make: () => T): T {
    return remembered(this.results, key, make) as T;
  }

  /** Undefined where the formula is too large to expand, or has no value anywhere. */
  fraction(value: Expression | Fraction): Fraction | undefined {
    if (value instanceof Fraction) return value;
    return remembered(this.fractions, value, () => {
      const outer = this.ring.budget;
      // The result is remembered, so it must not depend on what the asking step has left.
      this.ring.budget = this.budget.part(WORK.proving.expand);
      const fraction = unlessStuck(() => this.ring.fraction(this.place(value)));
      this.ring.budget = outer;
      return fraction;
    });
  }

  atom({ value, signs }: Premise): Atom {
    return { value: value instanceof Fraction ? this.ring.expression(value) : value, signs };
  }

  /** The region's own atoms and these, as far as they can be expanded. Leaving one out only weakens a premise. */
  conditions(premises: readonly Premise[] = []): Condition[] {
    return [...this.atoms, ...premises].flatMap(({ value, signs }) => {
      const fraction = this.fraction(value);
      return fraction ? [{ value: fraction, signs }] : [];
    });
  }

  prover(conditions: readonly Condition[] = this.conditions()): QuickSigns {
    // A constant that breaks its condition leaves nothing: say so in a form that the prover can factor.
    const known = conditions
      .filter(({ value, signs }) => !isMet(value, signs))
      .map((condition) => (condition.value.constant ? { value: Fraction.ONE.negate(), signs: POSITIVE } : condition));
    const path = [this.provers];
    for (const { value, signs } of known) {
      const bySigns = remembered(path[path.length - 1].next, `${signs}`, newBranch);
      path.push(remembered(bySigns.next, value.key, newBranch));
    }
    // A prover keeps the facts of each kernel that it meets, so questions share one only if they share their kernels.
    const about = (goal: Fraction | Composite = Fraction.ONE): SignProver => {
      const variables = goal instanceof Fraction ? goal.variables : goal.parts.flatMap((part) => part.variables);
      const kernels = variables.filter((variable) => !this.nameOf(variable)).join();
      const wider = (): SignProver | undefined => path.findLast(({ provers }) => provers.has(kernels))?.provers.get(kernels);
      return remembered(path[known.length].provers, kernels, () => new SignProver(this.universe, known, wider()));
    };
    return {
      conditions: known,
      termSigns: (f) => about(f).termSigns(f),
      plainSigns: (f) => about(f).plainSigns(f),
      observed: (goal, expected) => about(goal).observed(goal, expected),
      find: (goal) => about(goal).find(goal),
      images: (f) => about(f).images(f),
      proves: (condition) => about(condition.value).proves(condition),
      isContradictory: () => about().isContradictory(),
    };
  }
}
