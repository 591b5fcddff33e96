import { Fraction } from '../../algebra/fraction.js';
import { unlessUndefined } from '../../algebra/rational.js';
import { ZERO, numberValue, substitute, subtract, symbol } from '../../expression/build.js';
import { Ring } from '../../expression/ring.js';
import { type Expression, nodesOf, sameExpression, symbolsOf } from '../../expression/tree.js';
import { type Model, constantDefinitions, expandDefinitions, rightHandSides } from '../../model/model.js';
import { definednessOf, positive, symbolicPowers } from '../../prove/atoms.js';
import { Prover } from '../../prove/prover.js';
import { Region } from '../../prove/region.js';
import { ANY, type Condition, NON_NEGATIVE, POSITIVE, SIGNS_OF_RELATION, type Signs } from '../../prove/signs/signs.js';
import type { Budget } from '../../support/budget.js';
import { remembered } from '../../support/remembered.js';
import { type Group, findGroups, groupConditions, grouped } from './groups.js';
import { FreshNames } from './names.js';

/** A positive variable that stands for `value`: a force of infection, which depends on the states, or a ratio of two states. */
export interface Auxiliary {
  readonly kind: 'force' | 'ratio';
  readonly variable: number;
  readonly name: string;
  readonly value: Fraction;
}

/**
 * A model in canonical fractions. State i is variable i. The ring takes non-negative states to be positive, so zeros
 * are put into expressions before they are converted.
 */
export class SymbolicSystem {
  readonly ring: Ring;
  readonly rhs: readonly Expression[];
  readonly groups: readonly Group[];
  /** The right-hand sides where no state is 0. */
  readonly fractions: readonly Fraction[];
  readonly isRational: boolean;
  /** The number of variables that the equations brought into the ring. */
  readonly size: number;
  readonly auxiliaries: Auxiliary[] = [];
  private readonly positive: Set<string>;
  private readonly names: readonly ReadonlySet<string>[];
  private readonly rates = new Map<string, Fraction | undefined>();
  private readonly regions = new Map<string, Region>();
  private readonly definitions: ReadonlyMap<string, Expression>;
  private readonly groupFacts: readonly Condition[];

  constructor(
    readonly model: Model,
    budget: Budget,
    private readonly fresh = new FreshNames(model),
  ) {
    const positive = new Set([...model.states, ...model.parameters].filter((name) => !model.real.has(name)));
    this.positive = positive;
    this.ring = new Ring([...model.states, ...model.parameters], {
      isPositive: (name) => positive.has(name),
      keepsWhole: true,
      budget,
    });
    this.definitions = expandDefinitions(model.definitions);
    this.rhs = rightHandSides(model);
    this.names = this.rhs.map((f) => symbolsOf(f));
    this.isRational = [...nodesOf(this.rhs)].every(
      (node) => node.kind !== 'call' && (node.kind !== 'power' || numberValue(node.exponent)?.isInteger),
    );
    const plain = this.rhs.map((f) => this.ring.fraction(f));
    const count = this.ring.size;
    const isFree = (variable: number): boolean =>
      !this.isState(variable) &&
      variable < count &&
      this.ring.meaning(variable).kind === 'symbol' &&
      this.ring.isPositiveVariable(variable);
    this.groups = findGroups(this.ring, plain, constantDefinitions(model), isFree);
    this.groups.forEach(({ value }, k) => this.ring.isPositive(value) && positive.add(`group ${k}`));
    this.fractions = plain.map((f) => grouped(this.ring, this.groups, f));
    this.size = this.ring.size;
    const inUse = [...this.fractions, ...this.assumptions().map(({ value }) => value)];
    this.groupFacts = groupConditions(this.ring, this.groups, (variable) => inUse.some((f) => this.ring.mentions(f, variable)));
  }

  get states(): number[] {
    return [...this.model.states.keys()];
  }

  readonly isState = (variable: number): boolean => variable < this.model.states.length;

  get forces(): number[] {
    return this.auxiliaries.filter(({ kind }) => kind === 'force').map(({ variable }) => variable);
  }

  nameOf(variable: number): string {
    return this.model.states[variable] ?? this.auxiliaries.find((entry) => entry.variable === variable)?.name;
  }

  /** What a definition, a group or an auxiliary stands for, by its printed name or by its name in the ring. A force is an unknown of its own. */
  meaningOf(name: string): Expression | undefined {
    const isCalled = (variable: number): boolean => sameExpression(this.ring.variableExpression(variable), symbol(name));
    const force = this.auxiliaries.find((entry) => entry.kind === 'force' && entry.name === name);
    if (force) return this.ring.variableExpression(force.variable);
    const own =
      this.groups.find(({ variable }) => isCalled(variable)) ??
      this.auxiliaries.find((entry) => entry.kind === 'ratio' && (entry.name === name || isCalled(entry.variable)));
    return own ? this.ring.expression(own.value) : this.definitions.get(name);
  }

  /** The variable for a new quantity. `hint` is the author's name for a force, or the state that a ratio gives. */
  introduce(kind: Auxiliary['kind'], value: Fraction, hint?: string): number {
    const known = this.auxiliaries.find((entry) => entry.value.equals(value) && entry.kind === kind);
    if (known) return known.variable;
    const key = `${kind} ${this.auxiliaries.length}`;
    const name =
      kind === 'force' ?
        (hint ?? this.fresh.single('lambda_I', 'lambda_J', 'Phi'))
      : this.fresh.single(...['c', 'k', 'q'].map((stem) => `${stem}_${hint?.replaceAll('_', '')}`));
    this.positive.add(key);
    this.auxiliaries.push({ kind, variable: this.ring.variable(key), name, value });
    return this.ring.variable(key);
  }

  /** The ratios that these mention, directly or through others, each after those that it uses. */
  ratiosIn(values: readonly Fraction[]): Auxiliary[] {
    const isUsed = (used: readonly Auxiliary[], { variable }: Auxiliary): boolean =>
      [...values, ...used.map(({ value }) => value)].some((f) => f.mentions(variable));
    return this.auxiliaries.reduceRight(
      (used: Auxiliary[], entry) => (entry.kind === 'ratio' && isUsed(used, entry) ? [entry, ...used] : used),
      [],
    );
  }

  withoutRatios(f: Fraction): Fraction {
    return this.ratiosIn([f]).reduceRight((g, { variable, value }) => g.substitute(variable, value, this.ring.budget), f);
  }

  isReal(state: number): boolean {
    return this.model.real.has(this.model.states[state]);
  }

  occurs(state: number, equation: number): boolean {
    return this.names[equation].has(this.model.states[state]);
  }

  hasStates(f: Fraction | Fraction['numerator']): boolean {
    return [...this.states, ...this.forces].some((state) => this.ring.mentions(f, state));
  }

  /** The expression with its definitions written out, and these states set to 0. */
  restricted(expression: Expression, zeros: readonly number[]): Expression {
    const whole = this.definitions.size > 0 ? substitute(expression, this.definitions) : expression;
    return zeros.length > 0 ? substitute(whole, new Map(zeros.map((state) => [this.model.states[state], ZERO]))) : whole;
  }

  /** Undefined where the expression is, with these states at 0. */
  fraction(expression: Expression, zeros: readonly number[] = []): Fraction | undefined {
    return unlessUndefined(() => grouped(this.ring, this.groups, this.ring.fraction(this.restricted(expression, zeros))));
  }

  /** A right-hand side with these states at 0; undefined where it has no value there. */
  rate(row: number, zeros: readonly number[]): Fraction | undefined {
    const key = `${row} ${zeros.filter((state) => this.occurs(state, row))}`;
    if (!this.rates.has(key)) this.rates.set(key, this.fraction(this.rhs[row], zeros));
    return this.rates.get(key);
  }

  /** The conditions for one equation to have a value with these states at 0. */
  definedness(row: number, zeros: readonly number[]): Condition[] {
    const atZero = symbolicPowers([this.rhs[row]]).filter(({ base }) => this.fraction(base, zeros)?.isZero);
    const atoms = [...definednessOf([this.rhs[row]]), ...atZero.map(({ exponent }) => positive(exponent))];
    return atoms.map(({ value, signs }) => ({ value: this.fraction(value, zeros) ?? Fraction.ZERO, signs }));
  }

  /** The conditions for every equation to be defined, taken from the equations as written, since fractions cancel poles. */
  domain(zeros: readonly number[]): Condition[] {
    const conditions = this.states.flatMap((row) => this.definedness(row, zeros));
    return [...conditions, ...this.assumptions(true, zeros)].filter(
      ({ value, signs }) => !(signs & POSITIVE) || !this.ring.isPositive(value),
    );
  }

  /** A prover that knows the model's assumptions. States are positive or real, unless `loose` lets them be 0 too. */
  prover(loose: readonly number[] = []): Prover {
    const region = remembered(this.regions, `${loose}`, () => {
      const signsOfName = (name: string): Signs =>
        !this.positive.has(name) ? ANY
        : loose.includes(this.ring.variable(name)) ? NON_NEGATIVE
        : POSITIVE;
      const isState = (name: string): boolean => this.model.states.includes(name) || /^(?:force|ratio) /.test(name);
      return new Region({ ring: this.ring, signsOfName, isState, doubtsRoots: true });
    });
    return new Prover(region, [...this.groupFacts, ...this.assumptions()]);
  }

  /** Those on parameters only, or else those that mention states, which narrow the domain. */
  assumptions(onStates = false, zeros: readonly number[] = []): Condition[] {
    return this.model.assume.flatMap(({ left, relation, right }) => {
      const gap = subtract(left, right);
      const names = symbolsOf(this.restricted(gap, []));
      const value = this.model.states.some((state) => names.has(state)) === onStates ? this.fraction(gap, zeros) : undefined;
      return value ? [{ value, signs: SIGNS_OF_RELATION[relation] }] : [];
    });
  }
}
