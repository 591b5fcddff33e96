import { isZero } from '../expression/build.js';
import { Ring } from '../expression/ring.js';
import type { Expression } from '../expression/tree.js';
import type { Model } from '../model/model.js';
import { type Atom, domainOf, mentionsAny, positive, replacer, vanishing } from '../prove/atoms.js';
import { ClosedPoint, Point } from '../prove/point.js';
import { Region, type RegionOptions } from '../prove/region.js';
import { ANY, POSITIVE, type Signs } from '../prove/signs/signs.js';
import { Budget } from '../support/budget.js';
import type { Host } from '../support/host.js';

/** Formulas for some states. They mention none of those states. */
export type Coordinates = ReadonlyMap<string, Expression>;

/** A model as it is asked about: for all admissible parameters, or at given values. Formulas have no definitions in them. */
export interface Subject {
  readonly model: Model;
  readonly rates: readonly Expression[];
  readonly assumptions: readonly Atom[];
  /** Empty where the parameters are free. */
  readonly values: ReadonlyMap<string, Expression>;
  readonly budget: Budget;
  readonly host?: Host;
  /** The real equilibria with these coordinates, at these values of the parameters. */
  readonly solve?: (values: ClosedPoint, at: Coordinates) => Point[];
}

export interface LocusOptions {
  /** Formulas that take the place of states. */
  readonly at?: Coordinates;
  /** The signs of the other states, unless the model calls them real. */
  readonly stateSigns?: Signs;
  /** Further names that count as states. */
  readonly states?: readonly string[];
  readonly atoms?: readonly Atom[];
  /** Values for the parameters; by default the subject's. */
  readonly values?: ReadonlyMap<string, Expression>;
}

function regionOf(
  subject: Subject,
  { at = new Map(), atoms, states, stateSigns = POSITIVE, values = subject.values }: LocusOptions,
): RegionOptions {
  const { model, rates, budget, host, solve } = subject;
  const isState = (name: string): boolean => model.states.includes(name) || states?.includes(name) === true;
  // A name that begins with # is one of our own, for a quantity of any sign.
  const signsOfName = (name: string): Signs =>
    model.real.has(name) || name.startsWith('#') ? ANY
    : isState(name) ? stateSigns
    : POSITIVE;
  const withValues = replacer(values);
  return {
    atoms,
    host,
    isState,
    signsOfName,
    ring: new Ring([...model.states, ...model.parameters], { isPositive: (name) => signsOfName(name) === POSITIVE, budget }),
    names: [...(states ?? model.states), ...model.parameters],
    fixed: new Map([...values, ...[...at].map(([state, value]) => [state, withValues(value)] as const)]),
    solver: solve && {
      choices: (equations, onParameters) =>
        equations.every(({ value }) => rates.includes(value)) ? new Locus(subject, { atoms: onParameters }) : undefined,
      pointsAt: (parameters) => solve(parameters, at),
    },
  };
}

/** A region in a model's names, such as "all interior equilibria, for all admissible parameters". */
export class Locus<About extends Subject = Subject> extends Region {
  readonly model: Model;
  readonly at: Coordinates;

  constructor(
    readonly subject: About,
    options: LocusOptions = {},
  ) {
    super(regionOf(subject, options));
    this.model = subject.model;
    this.at = options.at ?? new Map();
  }

  /** The states that have no formula. */
  get unknowns(): string[] {
    return this.model.states.filter((state) => !this.at.has(state));
  }
}

export const assumptionsOf = ({ assumptions, model }: Subject, about: 'all' | 'parameters' | 'states' = 'all'): Atom[] =>
  assumptions.filter(({ value }) => about === 'all' || mentionsAny(value, model.states) === (about === 'states'));

/** That the given coordinates other than zeros are positive. */
export const inDomain = ({ model }: Subject, at: Coordinates): Atom[] =>
  [...at].filter(([state, value]) => !isZero(value) && !model.real.has(state)).map(([, value]) => positive(value));

/** All admissible parameter values. */
export const parameterSpace = <About extends Subject>(subject: About): Locus<About> =>
  new Locus(subject, { atoms: assumptionsOf(subject, 'parameters') });

/** All points where the model is defined. */
export const everywhere = <About extends Subject>(subject: About): Locus<About> =>
  new Locus(subject, { atoms: [...assumptionsOf(subject), ...domainOf(subject.rates)] });

/** The equilibria with these coordinates, and the others positive; given `stateSigns`, also those outside the domain. */
export function equilibriaWith<About extends Subject>(
  subject: About,
  at: Coordinates,
  options: Pick<LocusOptions, 'stateSigns' | 'values'> = {},
): Locus<About> {
  const { rates } = subject;
  const equations = at.size < rates.length ? rates.map(vanishing) : [];
  const signs = options.stateSigns === undefined ? inDomain(subject, at) : [];
  return new Locus(subject, {
    ...options,
    at,
    atoms: [...assumptionsOf(subject), ...domainOf([...at.values(), ...rates]), ...signs, ...equations],
  });
}

/** Only the coordinates that are 0. */
export const zerosOf = (coordinates: Coordinates): Coordinates => new Map([...coordinates].filter(([, value]) => isZero(value)));
