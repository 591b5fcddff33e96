// One claim as it was typed: its modifiers, and the meaning of the names in its formulas.
import type { Rational } from '../algebra/rational.js';
import { type Coordinates, Locus, type Subject } from '../equilibria/locus.js';
import { unlessStuck } from '../expression/attempt.js';
import { toPlain } from '../expression/plain.js';
import { Ring } from '../expression/ring.js';
import { type Expression, type Inequality, folding, sizeOf, withChildren } from '../expression/tree.js';
import type { Model, Setting, SpecNode } from '../model/model.js';
import { inDependencyOrder } from '../model/order.js';
import { type ParseOptions, parseExpression, parseInequalities, parseName } from '../model/parse.js';
import { requireValues, resolveSetting } from '../model/setting.js';
import { asText, itemsOf, namedEntries } from '../model/spec-node.js';
import { valueOf } from '../model/value.js';
import { type Atom, atomOf, domainOf, mentionsAny, replacer } from '../prove/atoms.js';
import { ClosedPoint, Point } from '../prove/point.js';
import type { ConservedSet } from '../stability/conserved-set.js';
import { entryName } from '../stability/jacobian.js';
import { Budget } from '../support/budget.js';
import { InputError, type Place, type Warning } from '../support/errors.js';
import type { Host } from '../support/host.js';
import { nearestName, suggestName } from '../support/nearest.js';
import { SECONDS, WORK } from '../support/tuning.js';
import type { ClaimContext } from './context.js';
import { Figures } from './figures.js';
import { equilibriaAt } from './instance.js';
import { PI, PI_BOUNDS } from './pi.js';
import { type Judgement, holds } from './result.js';

export const MODIFIERS = ['at', 'given', 'where', 'scenario', 'tolerance', 'variable'] as const;

export type Modifiers = Partial<Record<(typeof MODIFIERS)[number], SpecNode>>;

/** An inequality of the claim, with its names resolved. */
export interface Requirement extends Atom {
  readonly written: Inequality;
}

/** An inequality with the root of a negative number in it is not met. */
export const premisesOf = (conditions: readonly Requirement[]): Atom[] =>
  conditions.flatMap((condition) => [...domainOf([condition.value]), condition]);

const MOST_ENTRIES_ANNOUNCED = 30;
const R0 = 'R0';
const LARGEST_R0_QUOTED = 120;

interface Reading {
  /** Whether the formulas may use the variable of the characteristic polynomial. */
  readonly usesVariable?: boolean;
  /** Lets a pi that has only its default value range over all positive values, as any other parameter does. */
  readonly isPiFree?: boolean;
}

/** Runs `step`, and gives any error of the user's that has no place this one. */
function placed<T>(place: Place, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof InputError && !error.place ? new InputError(error.message, { place, cure: error.cure }) : error;
  }
}

const isEvidentlyZero = (value: Expression): boolean =>
  unlessStuck(() => new Ring([], { budget: new Budget(WORK.claims.zeroDivisor) }).fraction(value).isZero) === true;

function readTolerance(node: SpecNode): Rational {
  const { exact } = valueOf(parseExpression(node), new Map());
  if (exact?.sign === 1) return exact;
  throw new InputError('`tolerance` must be a positive number', {
    place: node.place,
    cure: 'Write, for example, tolerance: 0.001.',
  });
}

export class Claim implements Subject {
  readonly model: Model;
  readonly budget: Budget;
  readonly setting: Setting | undefined;
  readonly figures: Figures;
  readonly rates: readonly Expression[];
  /** The model's, which a scenario's values override, and those under `given`. */
  readonly assumptions: Atom[];
  readonly given: readonly Atom[];
  /** For each single point that the claim was tried at: whether it meets `given`. */
  readonly coverage: boolean[] = [];
  readonly values: Map<string, Expression>;
  readonly host?: Host;
  /** Undefined where the claim has no `at`; empty for `interior`. */
  readonly at: Coordinates | undefined;
  /** The variable of the characteristic polynomial. */
  readonly variable: string;
  readonly remarks: string[] = [];
  /** Names that nothing defines. */
  readonly strangers = new Set<string>();
  /** For each node that the claim's own text gave rise to: how it was written, and in which abbreviation. */
  readonly origins = new Map<Expression, { readonly written: Expression; readonly within?: string }>();
  /** What the names of the abbreviations and of the model's definitions stand for. */
  readonly meanings: Map<string, Expression>;
  private readonly entries = new Map<string, readonly [number, number]>();
  private readonly warnings: Warning[] = [];
  private readonly abbreviations: readonly string[];
  private readonly usesVariable: boolean;
  private readonly isPiConstant: boolean;
  private hasDecimals = false;

  constructor(
    readonly context: ClaimContext,
    readonly modifiers: Modifiers = {},
    { usesVariable = false, isPiFree = false }: Reading = {},
  ) {
    const { model } = context;
    const { at, given, where, scenario, tolerance, variable } = modifiers;
    this.model = model;
    this.budget = Budget.seconds(context.options.timeout ?? SECONDS.claim);
    this.meanings = new Map(context.definitions);
    this.setting = scenario && placed(scenario.place, () => this.readSetting(asText(scenario, '`scenario`').text.trim()));
    [this.rates, this.host] = [context.rates, context.options.host];
    this.assumptions = this.setting ? [] : [...context.assumptions];
    this.values = this.setting ? context.valuesOf(this.setting) : new Map();
    this.usesVariable = usesVariable;
    this.isPiConstant = !isPiFree && context.hasDefaultPi(this.setting?.scenario);
    if (model.parameters.includes('pi') || this.assumptions.some(({ value }) => mentionsAny(value, ['pi']))) this.fixPi();
    this.remarks.push(...(this.setting?.warnings ?? []).map(({ message }) => `In this scenario, ${message}.`));
    this.figures = new Figures(tolerance && readTolerance(tolerance));
    this.variable = variable ? parseName(asText(variable, '`variable`').text, variable.place) : 'lambda';
    const order = model.states.length;
    for (let k = 0; order <= MOST_ENTRIES_ANNOUNCED && k < order ** 2; k++) {
      const [i, j] = [Math.floor(k / order), k % order];
      this.entries.set(entryName(i, j, order), [i, j]);
    }
    const abbreviations = where ? namedEntries(where, '`where`') : new Map<string, never>();
    this.abbreviations = [...abbreviations.keys()];
    for (const [name, { value }] of abbreviations) {
      const meaning = placed(value.place, () => this.resolve(parseExpression(value, this.reading), name));
      if (this.isVariable(name))
        this.remarks.push(`In this claim, ${name} stands for its formula under \`where\`, not for the model's ${name}.`);
      this.meanings.set(name, meaning);
    }
    this.at = at && this.readAt(at);
    this.given = given ? this.readGiven(given) : [];
    this.assumptions.push(...this.given);
  }

  readonly solve = (values: ClosedPoint, at: Coordinates): Point[] => equilibriaAt(this, values, at, 'real').points;

  /** Whether pi occurs, and stands for the number. */
  get hasPi(): boolean {
    return this.isPiConstant && this.values.has('pi');
  }

  /** Whether R0 occurs, although nothing defines it and none could be derived. */
  get lacksR0(): boolean {
    return this.strangers.has(R0);
  }

  /** The states in `kept` stay coordinates of it if they can. Undefined where the conserved sums could not be found. */
  conservedSet(kept: readonly string[] = []): ConservedSet | undefined {
    return this.context.conservedSet(this.values, kept, this.budget);
  }

  /** Whether the point meets `given`. */
  readonly covers = (point: Point): boolean => this.given.every((atom) => point.meets(atom));

  /** The check, passing over the points that do not meet `given`. */
  restricted<Check extends { readonly particular: (point: Point) => Judgement }>(check: Check): Check {
    const particular = (point: Point): Judgement => {
      this.coverage.push(this.covers(point));
      return this.covers(point) ? check.particular(point) : holds('it is true of each equilibrium that meets `given`');
    };
    return { ...check, particular };
  }

  /** How to parse the claim's formulas. */
  get reading(): ParseOptions {
    const names = [R0, ...this.abbreviations, ...this.entries.keys(), ...(this.setting?.parameters.keys() ?? [])];
    return { model: this.model, names: this.usesVariable ? [...names, this.variable] : names, warnings: this.warnings };
  }

  /** Whether the model, or `where`, gives the name a meaning. */
  knows(name: string): boolean {
    return this.isVariable(name) || this.meanings.has(name);
  }

  /** A formula in states, parameters and time only. */
  resolve(written: Expression, within?: string): Expression {
    if (this.setting) this.figures.learn(written);
    return folding<Expression>((node, children) => {
      if (node.kind === 'symbol') return this.lookUp(node, within);
      this.hasDecimals ||= node.kind === 'number' && /\.\d{3}/.test(node.text ?? '');
      const resolved = withChildren(node, children);
      if (resolved.kind === 'quotient' && isEvidentlyZero(resolved.denominator)) {
        throw new InputError(`${toPlain(node).slice(0, 80)} divides by zero, whatever the values`);
      }
      this.origins.set(resolved, { written: node, within });
      return resolved;
    })(written);
  }

  /** State: formula, as under `at` and `equilibrium`. */
  readCoordinates(node: SpecNode, what: string): Map<string, Expression> {
    const { states } = this.model;
    const entries = [...namedEntries(node, what)].map(([state, { place, value }]) => {
      if (!states.includes(state))
        throw new InputError(`${state} is not a state`, { place, cure: suggestName(state, states, 'states') });
      return [state, this.resolve(parseExpression(value, this.reading))] as const;
    });
    return new Map(entries.sort(([a], [b]) => states.indexOf(a) - states.indexOf(b)));
  }

  readRequirements(node: SpecNode, what: string): Requirement[] {
    return itemsOf(node, what)
      .flatMap((item) => parseInequalities(item, this.reading))
      .map((written) => ({
        ...atomOf({ ...written, left: this.resolve(written.left), right: this.resolve(written.right) }),
        written,
      }));
  }

  requireAt(kind: string, place: Place): Coordinates {
    if (this.at) return this.at;
    const cure = `Add at: interior, or at: {${this.model.states.at(-1)}: 0} for an equilibrium on the boundary.`;
    throw new InputError(`a claim of the kind \`${kind}\` needs \`at\`, to say which equilibrium it is about`, { place, cure });
  }

  /** The remarks, with those on how the text was read. */
  allRemarks(hasFailed: boolean): string[] {
    const known = [...this.model.states, ...this.model.parameters, ...this.meanings.keys()];
    const strangers = [...this.strangers].map((name) => {
      if (name === R0) return 'Nothing defines R0, and no reproduction number could be derived from the model.';
      const nearest = name.length > 1 ? nearestName(name, known) : undefined;
      return `Nothing defines ${name}, so it was taken as a new parameter.${nearest === undefined ? '' : ` Did you mean ${nearest}?`}`;
    });
    const rounding = hasFailed && this.hasDecimals && !this.setting;
    const decimals =
      rounding ? ['Decimals are exact here. If they are rounded figures, name the `scenario` that they belong to.'] : [];
    return [...new Set([...strangers, ...this.warnings.map(({ message }) => message), ...this.remarks, ...decimals])];
  }

  private isVariable(name: string): boolean {
    return this.model.states.includes(name) || this.model.parameters.includes(name);
  }

  private fixPi(): void {
    if (!this.isPiConstant || (this.values.has('pi') && !this.setting)) return;
    this.values.set('pi', PI);
    if (!this.setting) this.assumptions.push(...PI_BOUNDS);
  }

  private readR0(): Expression | undefined {
    const value = this.context.reproductionNumber(this.budget);
    if (!value) return undefined;
    const formula = sizeOf(value) <= LARGEST_R0_QUOTED ? `: ${toPlain(value)}` : '';
    this.meanings.set(R0, value);
    this.remarks.push(`R0 is the reproduction number from the next-generation matrix${formula}.`);
    return value;
  }

  private readSetting(scenario: string): Setting {
    const setting = resolveSetting(this.model, { scenario });
    requireValues(this.model, setting);
    return setting;
  }

  private lookUp(node: Extract<Expression, { kind: 'symbol' }>, within?: string): Expression {
    const { name } = node;
    const meaning = this.meanings.get(name) ?? (this.isVariable(name) ? node : undefined);
    if (meaning) return meaning;
    const entry = this.entries.get(name);
    if (entry) return this.context.jacobian[entry[0]][entry[1]];
    if (this.abbreviations.includes(name)) {
      const problem = name === within ? `${name} is defined by itself` : `${within} uses ${name}, which is defined after it`;
      throw new InputError(problem, { cure: 'Under `where`, each abbreviation may use only those before it.' });
    }
    const isKnown =
      name === this.model.time || this.setting?.parameters.has(name) || (this.usesVariable && name === this.variable);
    if (name === 'pi') this.fixPi();
    if (isKnown || this.values.has(name)) return node;
    const derived = name === R0 ? this.readR0() : undefined;
    if (!derived) this.strangers.add(name);
    return derived ?? node;
  }

  /** Under a scenario the coordinates may be rounded, so they only stand in for the states without one. */
  private readGiven(node: SpecNode): Atom[] {
    const placed = replacer((!this.setting && this.at) || new Map());
    return premisesOf(this.readRequirements(node, '`given`')).map(({ value, signs }) => ({ value: placed(value), signs }));
  }

  private readAt(node: SpecNode): Coordinates {
    if (node.kind === 'text' && /^interior$/i.test(node.text.trim())) return new Map();
    if (node.kind !== 'map') {
      const cure = `Write at: interior, or give coordinates, as in at: {${this.model.states.at(-1)}: 0}.`;
      throw new InputError('`at` must be `interior` or pairs of `state: value`', { place: node.place, cure });
    }
    const given = [...this.readCoordinates(node, '`at`')].filter(
      ([state, value]) => value.kind !== 'symbol' || value.name !== state,
    );
    const coordinates = separated(new Map(given));
    if (coordinates) return coordinates;
    throw new InputError('the coordinates under `at` depend on each other in a circle', {
      place: node.place,
      cure: 'Leave one of them out.',
    });
  }
}

export type ClaimLocus = Locus<Claim>;

/** The formulas with one put into another, so that none mentions a key. Undefined where they form a circle. */
export function separated(formulas: ReadonlyMap<string, Expression>): Map<string, Expression> | undefined {
  const circle = new InputError('a circle');
  const result = new Map<string, Expression>();
  try {
    const ordered = inDependencyOrder(formulas, () => {
      throw circle;
    });
    for (const [name, value] of ordered) result.set(name, replacer(result)(value));
    return new Map([...formulas.keys()].map((name) => [name, result.get(name) as Expression]));
  } catch (error) {
    if (error === circle) return undefined;
    throw error;
  }
}
