import { Fraction } from '../algebra/fraction.js';
import { isZero } from '../expression/build.js';
import { Ring } from '../expression/ring.js';
import { type Expression, symbolsOf } from '../expression/tree.js';
import type { Model } from '../model/model.js';
import { SignProver, type Universe } from '../prove/signs/prover.js';
import { ANY, type Condition, POSITIVE, type Signs } from '../prove/signs/signs.js';
import { WORK } from '../support/tuning.js';
import { type Atom, domainOf, mentionsAny, positive, replacer, vanishing } from './atoms.js';
import { attempt, remembered } from './attempt.js';
import type { Claim, Coordinates } from './claim.js';
import type { Parametrisation } from './search/parametrisation.js';

export type Premises = Pick<SignProver, 'conditions' | 'plainSigns' | 'signs' | 'proves' | 'isContradictory'>;

export interface LocusOptions {
  /** Formulas that take the place of states. */
  readonly at?: Coordinates;
  /** The signs of the other states, unless the model calls them real. */
  readonly stateSigns?: Signs;
  /** Further names that count as states. */
  readonly states?: readonly string[];
  readonly atoms?: readonly Atom[];
  /** Values for the parameters; by default those of the claim's scenario, if it has one. */
  readonly values?: ReadonlyMap<string, Expression>;
}

/**
 * A set of parameter values and states, such as "all interior equilibria, for all admissible parameters". Its methods
 * take formulas in the model's names, and put in the given coordinates and a scenario's values themselves.
 */
export class Locus {
  readonly model: Model;
  readonly ring: Ring;
  readonly universe: Universe;
  readonly at: Coordinates;
  /** What holds throughout. */
  readonly atoms: readonly Atom[];
  /** The names that have a formula here: coordinates, and a scenario's parameters. */
  readonly fixed: ReadonlyMap<string, Expression>;
  readonly place: (root: Expression) => Expression;
  readonly parametrisations = new Map<string, Parametrisation | undefined>();
  /** By an atom's value and signs, the cases that it falls into. */
  readonly unfoldings = new Map<Expression, Map<Signs, readonly (readonly Atom[])[] | undefined>>();
  private readonly fractions = new Map<Expression, Fraction | undefined>();
  private readonly provers = new Map<string, SignProver>();

  constructor(
    readonly claim: Claim,
    private readonly options: LocusOptions = {},
  ) {
    const { model, inquiry, setting } = claim;
    const values = options.values ?? (setting ? inquiry.valuesOf(setting) : new Map<string, Expression>());
    this.model = model;
    this.at = options.at ?? new Map();
    this.atoms = options.atoms ?? [];
    const withValues = replacer(values);
    this.fixed = new Map([...values, ...[...this.at].map(([state, value]) => [state, withValues(value)] as const)]);
    this.place = replacer(this.fixed);
    const isPositive = (name: string): boolean => this.signsOfName(name) === POSITIVE;
    this.ring = new Ring([...model.states, ...model.parameters], { isPositive, budget: claim.budget });
    const signsOf = (variable: number): Signs => this.signsOfName(this.nameOf(variable));
    this.universe = { ring: this.ring, signsOf, isState: (variable) => this.isState(this.nameOf(variable)) };
  }

  /** The states that have no formula. */
  get unknowns(): string[] {
    return this.model.states.filter((state) => !this.at.has(state));
  }

  /** Empty for a kernel. */
  nameOf(variable: number): string {
    const meaning = this.ring.meaning(variable);
    return meaning.kind === 'symbol' ? meaning.name : '';
  }

  isState(name: string): boolean {
    return this.model.states.includes(name) || this.options.states?.includes(name) === true;
  }

  /** A name that begins with # is one of our own, for a quantity of any sign. */
  signsOfName(name: string): Signs {
    if (this.model.real.has(name) || name.startsWith('#')) return ANY;
    return this.isState(name) ? (this.options.stateSigns ?? POSITIVE) : POSITIVE;
  }

  /** The model's names and those in these formulas, as far as they are not fixed. */
  namesWith(roots: readonly Expression[]): string[] {
    const states = this.options.states ?? this.model.states;
    const names = new Set([...states, ...this.model.parameters, ...symbolsOf([...roots, ...this.at.values()])]);
    return [...names].filter((name) => !this.fixed.has(name));
  }

  /** Runs a step of algebra within an allowance of work. Undefined where that ran out. */
  within<T>(work: number, step: () => T): T | undefined {
    const whole = this.ring.budget;
    this.ring.budget = whole.part(work);
    try {
      return attempt(step);
    } finally {
      this.ring.budget = whole;
    }
  }

  /** Undefined where the formula is too large to expand, or has no value anywhere. */
  fraction(expression: Expression): Fraction | undefined {
    return remembered(this.fractions, expression, () => {
      const outer = this.ring.budget;
      // The result is remembered, so it must not depend on what the asking step has left.
      this.ring.budget = this.claim.budget.part(WORK.proving.expand);
      const fraction = attempt(() => this.ring.fraction(this.place(expression)));
      this.ring.budget = outer;
      return fraction;
    });
  }

  /** The locus's own atoms and these, as far as they can be expanded. Leaving one out only weakens a premise. */
  conditions(atoms: readonly Atom[] = []): Condition[] {
    return [...this.atoms, ...atoms].flatMap(({ value, signs }) => {
      const fraction = this.fraction(value);
      return fraction ? [{ value: fraction, signs }] : [];
    });
  }

  prover(conditions: readonly Condition[] = this.conditions()): Premises {
    const open = conditions.filter(({ value, signs }) => !isMet(value, signs));
    // A constant that breaks its condition leaves nothing: say so in a form that the prover can factor.
    const known = open.map((condition) =>
      condition.value.constant ? { value: Fraction.ONE.negate(), signs: POSITIVE } : condition,
    );
    const key = known.map(({ value, signs }) => `${signs} ${value.key}`).join();
    // A prover that has met sqrt(u) takes u >= 0 for granted from then on, so questions share one only if they share their kernels.
    const about = (...values: Fraction[]): SignProver => {
      const kernels = values.flatMap(({ variables }) => variables.filter((variable) => !this.nameOf(variable)));
      return remembered(this.provers, `${kernels} ${key}`, () => new SignProver(this.universe, known));
    };
    return {
      conditions: known,
      plainSigns: (f) => about(f).plainSigns(f),
      signs: (goal) => (goal instanceof Fraction ? about(goal) : about(...goal.parts)).signs(goal),
      proves: (condition) => about(condition.value).proves(condition),
      isContradictory: () => about().isContradictory(),
    };
  }
}

/** Whether a value is a constant with one of these signs. */
export function isMet(value: Fraction, signs: Signs): boolean {
  const sign = value.constant?.sign;
  return sign !== undefined && (signs & (1 << (sign + 1))) !== 0;
}

/** The model's assumptions, which a scenario's values override. */
export function assumptionsOf({ inquiry, setting, model }: Claim, about: 'all' | 'parameters' | 'states' = 'all'): Atom[] {
  const isWanted = ({ value }: Atom): boolean => about === 'all' || mentionsAny(value, model.states) === (about === 'states');
  return setting ? [] : inquiry.assumptions.filter(isWanted);
}

/** That the given coordinates other than zeros are positive. */
export const inDomain = ({ model }: Claim, at: Coordinates): Atom[] =>
  [...at].filter(([state, value]) => !isZero(value) && !model.real.has(state)).map(([, value]) => positive(value));

/** All admissible parameter values. */
export const parameterSpace = (claim: Claim): Locus => new Locus(claim, { atoms: assumptionsOf(claim, 'parameters') });

/** All points where the model is defined. */
export const everywhere = (claim: Claim): Locus =>
  new Locus(claim, { atoms: [...assumptionsOf(claim), ...domainOf(claim.inquiry.rates)] });

/** The equilibria with these coordinates, and the others positive; given `stateSigns`, also those outside the domain. */
export function equilibriaWith(claim: Claim, at: Coordinates, options: Pick<LocusOptions, 'stateSigns' | 'values'> = {}): Locus {
  const { rates } = claim.inquiry;
  const equations = at.size < rates.length ? rates.map(vanishing) : [];
  const signs = options.stateSigns === undefined ? inDomain(claim, at) : [];
  return new Locus(claim, {
    ...options,
    at,
    atoms: [...assumptionsOf(claim), ...domainOf([...at.values(), ...rates]), ...signs, ...equations],
  });
}
