import type { Rational } from '../algebra/rational.js';
import { substitute } from '../expression/build.js';
import { type Definition, type Expression, type Inequality, symbolsOf } from '../expression/tree.js';
import type { Place, Warning } from '../support/errors.js';
import type { Source } from './source.js';

/** A system of first-order ODEs, whatever format it was read from. Names are ASCII: `beta`, `c1`, `S_h`. */
export interface Model {
  readonly file?: string;
  readonly title?: string;
  readonly source?: string;
  readonly time: string;
  readonly states: readonly string[];
  /** The free names of the equations and definitions. Scenarios may give values to further names. */
  readonly parameters: readonly string[];
  /** One right-hand side per state, as written: it may mention definitions. */
  readonly equations: readonly Expression[];
  readonly definitions: readonly Definition[];
  /** Symbols that may take either sign. Other parameters are positive, and other states non-negative. */
  readonly real: ReadonlySet<string>;
  readonly assume: readonly Inequality[];
  /** The infected states, where the spec names them. */
  readonly infected?: readonly string[];
  /** By state, the terms of its equation that count as new infections, where the spec chooses them. */
  readonly newInfections?: ReadonlyMap<string, Expression>;
  /** Whether a name may be given in any letter case, as in XPPAUT. */
  readonly ignoresCase?: boolean;
  /** The time between two rows of a simulation, where the file sets one. */
  readonly every?: number;
  /** By name. `default` is always there, and the others are already merged with it. */
  readonly scenarios: ReadonlyMap<string, Scenario>;
  /** Left unread here, so that one malformed claim spoils nothing else. */
  readonly claims: readonly SpecNode[];
  /** The spec's `report` key, which the report reads. */
  readonly report?: SpecNode;
  readonly warnings: readonly Warning[];
}

/** Values as written: `8/3`, `sqrt(2)`, or a formula in other parameters. Some may be missing. */
export interface Scenario {
  readonly parameters: ReadonlyMap<string, Expression>;
  readonly initial: ReadonlyMap<string, Expression>;
  readonly until?: Expression;
}

/** A number, with its exact value where that is rational. */
export interface Value {
  readonly number: number;
  readonly exact?: Rational;
}

/** A scenario worked out to numbers, after any overrides. Some may be missing. */
export interface Setting {
  readonly scenario: string;
  readonly parameters: ReadonlyMap<string, Value>;
  readonly initial: ReadonlyMap<string, Value>;
  readonly until?: number;
  readonly warnings: readonly Warning[];
}

/** A piece of a spec's YAML, with its place. Every scalar is text. */
export type SpecNode =
  | ({ readonly kind: 'text'; readonly place: Place } & Source)
  | { readonly kind: 'list'; readonly items: readonly SpecNode[]; readonly place: Place }
  | { readonly kind: 'map'; readonly entries: readonly SpecEntry[]; readonly place: Place };

export interface SpecEntry {
  readonly key: string;
  readonly place: Place;
  readonly value: SpecNode;
}

/** Each definition written out, so that it mentions no other. */
export function expandDefinitions(definitions: readonly Definition[]): Map<string, Expression> {
  const expanded = new Map<string, Expression>();
  for (const { name, value } of definitions) expanded.set(name, substitute(value, expanded));
  return expanded;
}

/** The right-hand sides in states, parameters and time only. */
export function rightHandSides(model: Model): Expression[] {
  const definitions = expandDefinitions(model.definitions);
  return model.equations.map((equation) => substitute(equation, definitions));
}

/** The definitions that depend on parameters only, written out. */
export function constantDefinitions(model: Model): Definition[] {
  const parameters = new Set(model.parameters);
  const all = [...expandDefinitions(model.definitions)].map(([name, value]) => ({ name, value }));
  return all.filter(({ value }) => [...symbolsOf(value)].every((name) => parameters.has(name)));
}
