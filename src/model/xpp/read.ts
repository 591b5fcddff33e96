// XPPAUT's .ode files. Letter case does not matter in them, so each name keeps the spelling of its declaration.
import { ZERO, isZero, number, numberValue, symbol } from '../../expression/build.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import { InputError, type Place, type Warning } from '../../support/errors.js';
import { suggestName } from '../../support/nearest.js';
import { type Callable, Inliner, argumentName, sumOf } from '../calls.js';
import { freshName, importedModel } from '../imported.js';
import { LIMITS, SizeGuard, pastLimit, tooManyStates } from '../limits.js';
import type { Model, Scenario } from '../model.js';
import { ONLY_ODES } from '../typed/alphabet.js';
import { type Assignment, type Declaration, type Declarations, assignmentsIn, declarationsOf, figureOf } from './declarations.js';
import { type XppScope, readFormula } from './formula.js';
import { linesOf } from './lines.js';

/** XPPAUT's own defaults. */
const [TOTAL, DT] = [20, 0.05];
const MOST_WARNINGS = 20;

const keyOf = ({ name }: Assignment): string => name.toLowerCase();

const isConstant = ({ kind }: Declaration): boolean => kind === 'parameter' || kind === 'number' || kind === 'derived';

class XppReader {
  private readonly declared = new Map<string, Declaration>();
  private readonly options: Map<string, Assignment>;
  private readonly byKind = new Map<Declaration['kind'], Declaration[]>();
  /** XPPAUT keeps all constants in one array, in the order of their lines. `shift` counts along it. */
  private readonly constants: Declaration[] = [];
  private readonly positions = new Map<Declaration, number>();
  /** Undefined while the function's own body is being read. */
  private readonly functions = new Map<string, Callable | undefined>();
  private readonly inliner = new Inliner();
  private readonly warnings: Warning[] = [];
  private readonly names: XppScope;
  private readonly time: Expression;

  constructor(private readonly declarations: Declarations) {
    this.options = new Map(declarations.options.map((option) => [keyOf(option), option]));
    for (const quantity of declarations.quantities) this.declare(quantity);
    const start = this.options.get('t0');
    this.time = start && !isZero(figureOf(start)) ? sumOf([symbol('t'), figureOf(start)]) : symbol('t');
    if (start && this.time.kind === 'sum')
      this.warn(`time is counted from t0 = ${start.text}: what is printed as t = 0 is that moment`, start.place);
    this.names = {
      value: (name, place) => this.value(name, place),
      callable: (name, place) => this.callable(name, place),
      shifted: (name, by) => this.shifted(name, by),
      warn: (message, place) => this.warn(message, place),
      spent: { nesting: 0, tokens: 0 },
    };
  }

  private warn(message: string, place: Place): void {
    if (this.warnings.length < MOST_WARNINGS && !this.warnings.some((warning) => warning.message === message))
      this.warnings.push({ message, place });
  }

  private declare(quantity: Declaration): void {
    const { kind, name, place } = quantity;
    const siblings = this.byKind.get(kind) ?? [];
    this.byKind.set(kind, siblings);
    siblings.push(quantity);
    this.positions.set(quantity, (isConstant(quantity) ? this.constants.push(quantity) : siblings.length) - 1);
    if (kind === 'state' && siblings.length > LIMITS.states) throw tooManyStates(place);
    // An auxiliary quantity is only printed, so formulas never mean it.
    if (kind === 'auxiliary') return;
    const first = this.declared.get(keyOf(quantity));
    if (first) {
      const what =
        kind === 'state' && first.kind === 'state' ? `there are two equations for ${name}` : `${name} is declared twice`;
      throw new InputError(`${what}, the first on line ${first.place.line}`, {
        place,
        cure: first.name === name ? 'Remove one.' : 'XPPAUT ignores letter case.',
      });
    }
    if (keyOf(quantity) === 't')
      throw new InputError(`${name} is the time`, { place, cure: 'Choose another name; XPPAUT ignores letter case.' });
    this.declared.set(keyOf(quantity), quantity);
  }

  private all(...kinds: Declaration['kind'][]): Declaration[] {
    return kinds.flatMap((kind) => this.byKind.get(kind) ?? []);
  }

  private value(name: string, place: Place): Expression {
    const found = this.declared.get(name);
    if (found && found.kind !== 'function') return symbol(found.name);
    if (name === 't' || name === 'pi') return name === 't' ? this.time : symbol('pi');
    if (found) throw new InputError(`the function ${found.name} needs its arguments`, { place });
    const cure =
      this.all('auxiliary').some((quantity) => keyOf(quantity) === name) ?
        'An aux quantity cannot be used in formulas. Define it without aux.'
      : suggestName(
          name,
          [...this.declared.values()].map((quantity) => quantity.name),
          'declared names',
        );
    throw new InputError(`${name} is not declared`, { place, cure });
  }

  private shifted(name: string, by: number): Expression | undefined {
    const base = this.declared.get(name);
    const target =
      base && (isConstant(base) ? this.constants : this.byKind.get(base.kind))?.[(this.positions.get(base) ?? 0) + by];
    return target && symbol(target.name);
  }

  private callable(name: string, place: Place): Callable | undefined {
    const { functions, names } = this;
    const found = this.declared.get(name);
    if (!found?.formals || functions.get(name)) return functions.get(name);
    if (functions.has(name)) throw new InputError(`the function ${found.name} is defined in terms of itself`, { place });
    functions.set(name, undefined);
    const { formals } = found;
    const value: XppScope['value'] = (word, where) =>
      formals.includes(word) ? symbol(argumentName(formals.indexOf(word))) : this.value(word, where);
    const body = readFormula(found.text, found.place, { ...names, value });
    new SizeGuard().check(body, () => found.place);
    functions.set(
      name,
      this.inliner.callable(formals.length, body, () => found.place),
    );
    return functions.get(name);
  }

  private checkOptions(): void {
    for (const [key, { text, place }] of this.options) {
      if (key.startsWith('meth') && /^(?:d|0$)/i.test(text))
        throw new InputError('maps (meth=discrete) are not supported', { place, cure: ONLY_ODES });
      if (key === 'fold') this.warn('angles are not folded back into their period', place);
      if (key === 'dt' && text[0] === '-') this.warn('a negative dt is not followed: time runs forwards', place);
    }
    for (const { name, place } of this.declarations.ignored) this.warn(`${name} are not used`, place);
  }

  /** XPPAUT works quantities out from top to bottom, so one that is used too early has its value of the round before. */
  private checkOrder(kind: 'fixed' | 'derived', definitions: ReadonlyMap<string, Expression>): void {
    const later = new Set(this.all(kind).map(({ name }) => name));
    for (const { name, place } of this.all(kind)) {
      later.delete(name);
      const early = [...symbolsOf(definitions.get(name) ?? [])].find((used) => later.has(used));
      if (early)
        this.warn(`${name} uses ${early} before its line; its present value is taken, where XPPAUT takes an earlier one`, place);
    }
  }

  /** A derived parameter is worked out before a run. Those that mention states or time thus get their values at the start. */
  private takeStartingValues(definitions: Map<string, Expression>): Map<string, Expression> {
    const values = new Map<string, Expression>();
    for (const { name, place } of this.all('derived')) {
      const formula = definitions.get(name) as Expression;
      const used = [...symbolsOf(formula)];
      const kindOf = (each: string): string | undefined => this.declared.get(each.toLowerCase())?.kind;
      const unready = used.find((each) => kindOf(each) === 'fixed' || (each === 't' && this.time.kind === 'sum'));
      if (unready) {
        throw new InputError(`XPPAUT works out the derived parameter ${name} before ${unready} has its value`, {
          place,
          cure: `Remove the ! so that ${name} follows ${unready}, or use only parameters in it.`,
        });
      }
      const moving = used.find((each) => each === 't' || kindOf(each) === 'state');
      if (!moving) continue;
      this.warn(`the derived parameter ${name} takes ${moving} at the start, and stays constant`, place);
      values.set(name, formula);
      definitions.delete(name);
    }
    return values;
  }

  private option(standard: number, ...keys: string[]): number {
    const found = keys.map((key) => this.options.get(key)).find(Boolean);
    return found ? Math.abs(numberValue(figureOf(found))?.toNumber() ?? standard) : standard;
  }

  /** `set name {a=1, x=0, total=50}` is a scenario. */
  private scenarios(derived: ReadonlyMap<string, Expression>): Map<string, Scenario> {
    const initial = new Map(this.all('state').map(({ name }) => [name, ZERO]));
    for (const start of this.declarations.initial) {
      const state = this.declared.get(keyOf(start));
      if (state?.kind === 'state') initial.set(state.name, figureOf(start));
      else
        throw new InputError(`${start.name} has an initial value, but no differential equation`, {
          place: start.place,
          cure: suggestName(start.name, initial.keys(), 'states'),
        });
    }
    const total = this.options.get('total');
    const base = {
      parameters: new Map([...this.all('parameter').map((each) => [each.name, figureOf(each)] as const), ...derived]),
      initial,
      until: total ? figureOf(total) : number(TOTAL),
    };
    const scenarios = new Map<string, Scenario>([['default', base]]);
    for (const set of this.declarations.sets) {
      if (scenarios.size * (this.declared.size + 10) > LIMITS.values / 10)
        throw pastLimit('the sets hold too many values', LIMITS.values / 10, set.place);
      const scenario = { parameters: new Map(base.parameters), initial: new Map(initial), until: base.until };
      for (const each of assignmentsIn(set)) {
        const found = this.declared.get(keyOf(each));
        if (found?.kind === 'parameter' || found?.kind === 'state')
          scenario[found.kind === 'state' ? 'initial' : 'parameters'].set(found.name, figureOf(each));
        else if (keyOf(each) === 'total') scenario.until = figureOf(each);
      }
      scenarios.set(set.name === 'default' ? 'default_' : set.name, scenario);
    }
    return scenarios;
  }

  read(file: string | undefined): Model {
    this.checkOptions();
    const formulaOf = ({ text, place }: Declaration): Expression => readFormula(text, place, this.names);
    const rates = new Map(this.all('state').map((state) => [state.name, formulaOf(state)]));
    if (rates.size === 0)
      throw new InputError('there is no differential equation', {
        place: { file, line: 1 },
        cure: "Write one for each state, as x'=... or dx/dt=....",
      });
    const definitions = new Map(
      this.all('number', 'derived', 'fixed').map((each) => [
        each.name,
        each.kind === 'number' ? figureOf(each) : formulaOf(each),
      ]),
    );
    for (const kind of ['derived', 'fixed'] as const) this.checkOrder(kind, definitions);
    const derived = this.takeStartingValues(definitions);
    for (const each of this.all('function')) this.callable(keyOf(each), each.place);
    const places = new Map([...this.declared.values()].map(({ name, place }) => [name, place]));
    const taken = new Set([...places.keys(), 't', 'pi']);
    for (const each of this.all('auxiliary')) {
      const formula = formulaOf(each);
      if (formula.kind === 'symbol' && formula.name === each.name) continue;
      const name = freshName(each.name, taken);
      definitions.set(name, formula);
      places.set(name, each.place);
    }
    const every = Number((this.option(DT, 'dt') * this.option(1, 'nout', 'njmp')).toPrecision(15));
    return importedModel({
      file,
      time: 't',
      rates,
      definitions,
      ignoresCase: true,
      warnings: this.warnings,
      every: every > 0 && every < Infinity ? every : undefined,
      scenarios: this.scenarios(derived),
      placeOf: (name) => places.get(name),
    });
  }
}

export const readXpp = (text: string, file: string | undefined): Model =>
  new XppReader(declarationsOf(linesOf(text, file))).read(file);
