import { Rational } from '../algebra/rational.js';
import { number } from '../expression/build.js';
import { type Expression, symbolsOf } from '../expression/tree.js';
import { type Model, type Setting, expandDefinitions } from '../model/model.js';
import { type Atom, atomOf, replacer } from '../prove/atoms.js';
import { Z3Solver } from '../prove/packages/z3.js';
import { expander, jacobianOf } from '../stability/jacobian.js';
import type { NumericResult } from '../stability/numeric/result.js';
import type { Host } from '../support/host.js';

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

  /** A setting's parameter values as constants. One that is irrational keeps its formula, such as sqrt(2). */
  valuesOf(setting: Setting): Map<string, Expression> {
    const formulas = this.model.scenarios.get(setting.scenario)?.parameters;
    const values = new Map<string, Expression>();
    for (const [name, value] of setting.parameters) {
      const formula = value.exact ? undefined : formulas?.get(name);
      values.set(
        name,
        formula && symbolsOf(formula).size === 0 ? formula : number(value.exact ?? Rational.fromNumber(value.number)),
      );
    }
    return values;
  }
}
