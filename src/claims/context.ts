import { Rational } from '../algebra/rational.js';
import { isZero, number, symbol } from '../expression/build.js';
import { toPlain } from '../expression/plain.js';
import { type Expression, symbolsOf } from '../expression/tree.js';
import { type Model, type Setting, expandDefinitions } from '../model/model.js';
import { type Atom, atomOf, replacer } from '../prove/atoms.js';
import { Z3Solver } from '../prove/packages/z3.js';
import { type ConservedSet, conservedSetOf, wholeSpace } from '../stability/conserved-set.js';
import { expander, jacobianOf } from '../stability/jacobian.js';
import type { NumericResult } from '../stability/numeric/result.js';
import { Budget } from '../support/budget.js';
import type { Host } from '../support/host.js';
import { remembered } from '../support/remembered.js';
import { WORK } from '../support/tuning.js';
import { PI } from './pi.js';
import { derivedR0 } from './reproduction.js';

export interface ClaimOptions {
  /** Gives the text of a `trajectory` file, from its path as the claim has it. */
  readonly readFile?: (path: string) => string;
  /** Lets algebrite and mathjs help with transcendental formulas. On Node, pass `nodeHost` from `hurwitz/node`. */
  readonly host?: Host;
  /** Whether z3-solver, if it is installed, is asked about what is left open. True by default. */
  readonly z3?: boolean;
  /** The seconds allowed for one claim; 30 by default. */
  readonly timeout?: number;
}

/** What the claims on one model share. All formulas are in states, parameters and time only. */
export class ClaimContext {
  readonly definitions: ReadonlyMap<string, Expression>;
  readonly rates: readonly Expression[];
  readonly assumptions: readonly Atom[];
  readonly solver: Z3Solver;
  /** The equilibria found so far, by what was asked. */
  readonly lists = new Map<string, NumericResult>();
  private readonly sets = new Map<string, ConservedSet | undefined>();
  private derived: { readonly value?: Expression } | undefined;
  private matrix: Expression[][] | undefined;

  constructor(
    readonly model: Model,
    readonly options: ClaimOptions,
  ) {
    this.definitions = expandDefinitions(model.definitions);
    const expand = replacer(this.definitions);
    this.rates = model.equations.map(expand);
    this.assumptions = model.assume.map(atomOf).map(({ value, signs }) => ({ value: expand(value), signs }));
    this.solver = new Z3Solver(options.z3 ?? true);
  }

  get jacobian(): readonly (readonly Expression[])[] {
    const expand = (): Expression[][] => {
      const written = expander(this.model);
      return jacobianOf(this.model).map((row) => row.map(written));
    };
    return (this.matrix ??= expand());
  }

  reproductionNumber(budget: Budget): Expression | undefined {
    return (this.derived ??= { value: derivedR0(this.model, budget.part(WORK.reproduction.forClaims)) }).value;
  }

  /**
   * Values may conserve more, as where they switch births and deaths off. But a single state that they happen to freeze, or
   * a model in which nothing moves, is a line of equilibria and no conserved sum.
   */
  conservedSet(values: ReadonlyMap<string, Expression>, kept: readonly string[], budget: Budget): ConservedSet | undefined {
    const key = `${kept} ${[...values].map(([name, value]) => `${name}=${toPlain(value)}`)}`;
    return remembered(this.sets, key, () => {
      const { model, rates } = this;
      const valued = { ...model, equations: rates.map(replacer(values)), definitions: [], assume: [] };
      const set = conservedSetOf(valued, kept, budget.part(WORK.claims.laws));
      const isFrozen = (j: number): boolean => set?.tangents.every((tangent) => isZero(tangent[j])) === true;
      if (values.size > 0 && [...model.states.keys()].some(isFrozen)) return this.conservedSet(new Map(), kept, budget);
      return set?.free.length === 0 ? wholeSpace(model) : set;
    });
  }

  /** Whether the name pi is left to its default value in this scenario. */
  hasDefaultPi(scenario = 'default'): boolean {
    const { states, scenarios } = this.model;
    return !states.includes('pi') && !this.definitions.has('pi') && !scenarios.get(scenario)?.parameters.has('pi');
  }

  /** A setting's parameter values as constants. One that is irrational keeps its formula, such as sqrt(2). */
  valuesOf(setting: Setting): Map<string, Expression> {
    const formulas = this.model.scenarios.get(setting.scenario)?.parameters;
    const withPi = replacer(new Map(this.hasDefaultPi(setting.scenario) ? [['pi', PI]] : []));
    const values = new Map<string, Expression>();
    for (const [name, value] of setting.parameters) {
      const written = value.exact ? undefined : (formulas?.get(name) ?? symbol(name));
      const formula = written && withPi(written);
      values.set(
        name,
        formula && symbolsOf(formula).size === 0 ? formula : number(value.exact ?? Rational.fromNumber(value.number)),
      );
    }
    return values;
  }
}
