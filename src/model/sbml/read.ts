// SBML levels 2 and 3.
import { ONE, ZERO, call, isOne, number, symbol } from '../../expression/build.js';
import { derivative } from '../../expression/derivative.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import type { Warning } from '../../support/errors.js';
import { negation, productOf, quotient, sumOf } from '../calls.js';
import { freshName, importedModel } from '../imported.js';
import { LIMITS, tooManyStates } from '../limits.js';
import type { Model } from '../model.js';
import { varyingNames } from '../order.js';
import { ONLY_ODES } from '../typed/alphabet.js';
import { MathReader } from './mathml.js';
import { type XmlElement, XmlFile, childOf, elementsOf, isTrue, listOf, tagOf } from './xml.js';

const referencesOf = (reaction: XmlElement): XmlElement[] => [...listOf(reaction, 'Reactants'), ...listOf(reaction, 'Products')];

const namesIn = (element: XmlElement): string[] =>
  tagOf(element) === 'ci' ? [element.text.trim()] : elementsOf(element).flatMap(namesIn);

function modelIn(xml: XmlFile): XmlElement {
  const { root } = xml;
  if (tagOf(root) !== 'sbml')
    throw xml.error(root, `this is XML but not SBML: it begins with <${root.name}>`, 'Export the model as SBML level 2 or 3.');
  if (!/^[23]$/.test(xml.attribute(root, 'level')))
    throw xml.error(root, `SBML level ${root.attributes.level} is not supported`, 'Convert the file to level 2 or 3.');
  const required = Object.keys(root.attributes).find(
    (name) => /^(?:\w+:required)$/.test(name) && (isTrue(root, name) || name.startsWith('fbc:')),
  );
  if (required)
    throw xml.error(
      root,
      `the SBML package ${required.split(':')[0]} is not supported`,
      'Export the model as core SBML; a composed one must be flattened.',
    );
  const model = childOf(root, 'model');
  if (!model) throw xml.error(root, 'the file holds no <model>');
  const unsupported = [
    ['events are', listOf(model, 'Events')[0]],
    ['algebraic rules are', listOf(model, 'Rules').find((rule) => tagOf(rule) === 'algebraicRule')],
    [
      'fast reactions, which stand for algebraic rules, are',
      listOf(model, 'Reactions').find((reaction) => isTrue(reaction, 'fast')),
    ],
  ] as const;
  for (const [what, element] of unsupported) if (element) throw xml.error(element, `${what} not supported`, ONLY_ODES);
  return model;
}

class SbmlReader {
  private readonly model: XmlElement;
  /** Everything that a formula may name. */
  private readonly elements = new Map<string, XmlElement>();
  private readonly taken: Set<string>;
  /** What the formulas do name. */
  private readonly mentioned: ReadonlySet<string>;
  private readonly time: string;
  private readonly math: MathReader;
  private readonly rates = new Map<string, Expression>();
  private readonly definitions = new Map<string, Expression>();
  /** At time 0, of states and constants alike. */
  private readonly values = new Map<string, Expression>();
  /** The terms of the rate at which each species' amount changes. */
  private readonly flows = new Map<string, Expression[]>();
  private readonly amounts = new Set<string>();
  private readonly askedRates = new Map<string, { name: string; element: XmlElement }>();
  /** The species' states, as the file lists them. */
  private readonly order: string[] = [];
  /** Where a name gets its formula, if not where it is declared. */
  private readonly places = new Map<string, XmlElement>();
  private readonly warnings: Warning[] = [];

  constructor(private readonly xml: XmlFile) {
    const model = (this.model = modelIn(xml));
    const reactions = listOf(model, 'Reactions');
    const named = ['Compartments', 'Species', 'Parameters'].flatMap((what) => listOf(model, what));
    for (const element of [
      ...named,
      ...reactions,
      ...reactions.flatMap(referencesOf).filter(({ attributes }) => attributes.id),
    ]) {
      const id = this.idOf(element);
      if (this.elements.has(id)) throw xml.error(element, `the identifier ${id} is used twice`);
      this.elements.set(id, element);
    }
    this.mentioned = new Set(namesIn(model));
    this.taken = new Set(this.elements.keys());
    this.time = freshName(this.taken.has('t') ? 'time' : 't', this.taken);
    const lambdas = new Map(listOf(model, 'FunctionDefinitions').map((element) => [this.idOf(element), element]));
    const pi = this.taken.has('pi') ? productOf([number(4), call('atan', ONE)]) : symbol('pi');
    const find = (id: string): Expression | undefined => (this.elements.has(id) ? symbol(id) : undefined);
    this.math = new MathReader(
      xml,
      lambdas,
      { find, pi, time: symbol(this.time), rateOf: (id, element) => this.rateOf(id, element) },
      this.warnings,
    );
  }

  private idOf(element: XmlElement): string {
    const id = this.xml.attribute(element, 'id');
    if (/^[A-Za-z_]\w*$/.test(id)) return id;
    throw this.xml.error(
      element,
      `"${id.slice(0, 60)}" is not a valid identifier`,
      'An identifier is made of ASCII letters, digits and _.',
    );
  }

  /** The identifier in an attribute that refers to something else. */
  private target(element: XmlElement, attribute: string, ...tags: string[]): string {
    const id = this.xml.attribute(element, attribute);
    const found = this.elements.get(id);
    if (found && (tags.length > 0 ? tags.includes(tagOf(found)) : tagOf(found) !== 'reaction')) return id;
    throw this.xml.error(element, `the model has no ${tags[0] ?? 'variable'} ${id.slice(0, 60)}`);
  }

  private added(wanted: string, element: XmlElement): string {
    const name = freshName(wanted, this.taken);
    this.places.set(name, element);
    return name;
  }

  private rateOf(id: string, element: XmlElement): Expression {
    const asked = this.askedRates.get(id) ?? { name: this.added(`${id}_rate`, element), element };
    this.askedRates.set(id, asked);
    return symbol(asked.name);
  }

  private readRules(): void {
    for (const rule of listOf(this.model, 'Rules')) {
      const [id, formula] = [this.target(rule, 'variable'), this.math.mathOf(rule)];
      if (this.rates.has(id) || this.definitions.has(id)) throw this.xml.error(rule, `there are two rules for ${id}`);
      if (formula) (tagOf(rule) === 'rateRule' ? this.rates : this.definitions).set(id, formula);
      this.places.set(id, rule);
      if (this.rates.size > LIMITS.states) throw tooManyStates(this.xml.placeOf(rule));
    }
    for (const assignment of listOf(this.model, 'InitialAssignments')) {
      const [id, formula] = [this.target(assignment, 'symbol'), this.math.mathOf(assignment)];
      if (this.values.has(id)) throw this.xml.error(assignment, `there are two initial assignments for ${id}`);
      if (formula) this.values.set(id, formula);
    }
  }

  private stoichiometry(reference: XmlElement): Expression {
    const { id } = reference.attributes;
    const formula = this.math.mathOf(childOf(reference, 'stoichiometryMath'));
    const figure =
      this.xml.numberIn(reference, 'stoichiometry') ?? (this.xml.root.attributes.level.trim() === '2' ? ONE : undefined);
    const isAssigned = id !== undefined && [this.rates, this.definitions, this.values].some((formulas) => formulas.has(id));
    // A stoichiometry that nothing else refers to stays a plain number, and is no parameter.
    const isNamed = isAssigned || this.mentioned.has(id);
    if (isNamed && formula && !isAssigned) this.definitions.set(id, formula);
    if (isNamed && figure && !this.values.has(id)) this.values.set(id, figure);
    const stoichiometry = formula ?? (isNamed ? symbol(id) : figure);
    if (!stoichiometry) throw this.xml.error(reference, 'this species has no stoichiometry');
    return stoichiometry;
  }

  private readReaction(reaction: XmlElement): void {
    const [id, law] = [this.idOf(reaction), childOf(reaction, 'kineticLaw')];
    const locals = new Map<string, Expression>();
    for (const local of [...listOf(law, 'Parameters'), ...listOf(law, 'LocalParameters')]) {
      const [name, value] = [this.added(`${id}_${this.idOf(local)}`, local), this.xml.numberIn(local, 'value')];
      locals.set(this.idOf(local), symbol(name));
      if (value) this.values.set(name, value);
    }
    const rate = this.math.mathOf(law, locals);
    if (!rate) throw this.xml.error(reaction, `the reaction ${id} has no kinetic law, so its rate is unknown`);
    this.definitions.set(id, rate);
    for (const side of ['Reactants', 'Products']) {
      for (const reference of listOf(reaction, side)) {
        const [species, count] = [this.target(reference, 'species', 'species'), this.stoichiometry(reference)];
        const term = isOne(count) ? symbol(id) : productOf([count, symbol(id)]);
        this.flows
          .set(species, this.flows.get(species) ?? [])
          .get(species)
          ?.push(side === 'Products' ? term : negation(term));
      }
    }
  }

  /** The rate at which reactions change a species' amount, if they do. */
  private flowOf(species: XmlElement): Expression | undefined {
    const id = this.idOf(species);
    const terms = isTrue(species, 'boundaryCondition') ? undefined : this.flows.get(id);
    if (!terms) return undefined;
    if (isTrue(species, 'constant') || this.rates.has(id) || this.definitions.has(id)) {
      throw this.xml.error(
        species,
        `${id} is changed by reactions, but is also constant or set by a rule`,
        'Make it a boundary species.',
      );
    }
    const owner = [species, this.model].find(({ attributes }) => attributes.conversionFactor);
    return owner ? productOf([symbol(this.target(owner, 'conversionFactor', 'parameter')), sumOf(terms)]) : sumOf(terms);
  }

  private isAmount(species: XmlElement): boolean {
    const compartment = this.elements.get(this.target(species, 'compartment', 'compartment')) as XmlElement;
    const { spatialDimensions = '3', size } = compartment.attributes;
    return isTrue(species, 'hasOnlySubstanceUnits') || (Number(spatialDimensions) === 0 && size === undefined);
  }

  /** A concentration that no rule sets changes with its compartment, and another compartment's size may follow it. */
  private varying(): Set<string> {
    const diluted = listOf(this.model, 'Species')
      .filter((species) => !this.isAmount(species))
      .map((species) => [this.idOf(species), symbol(this.target(species, 'compartment', 'compartment'))] as const);
    return varyingNames([this.time, ...this.rates.keys(), ...this.flows.keys()], new Map([...diluted, ...this.definitions]));
  }

  private readSpecies(species: XmlElement, varying: ReadonlySet<string>): void {
    const { xml, values } = this;
    const [id, compartment] = [this.idOf(species), this.target(species, 'compartment', 'compartment')];
    const [size, isAmount] = [symbol(compartment), this.isAmount(species)];
    const [amount, concentration] = [xml.numberIn(species, 'initialAmount'), xml.numberIn(species, 'initialConcentration')];
    const start =
      values.get(id) ??
      (isAmount ?
        (amount ?? (concentration && productOf([concentration, size])))
      : (concentration ?? (amount && quotient(amount, size))));
    const flow = this.flowOf(species);
    // In a compartment that grows it is the amount that reactions change, or that stays.
    const byAmount = !isAmount && varying.has(compartment) && !this.rates.has(id) && !this.definitions.has(id);
    const name = byAmount ? this.added(`${id}_amount`, species) : id;
    const value =
      !byAmount ? start
      : amount && !values.has(id) ? amount
      : start && productOf([start, size]);
    if (byAmount) this.definitions.set(id, quotient(symbol(name), size));
    if (value) values.set(name, value);
    if (flow) this.rates.set(name, isAmount || byAmount ? flow : quotient(flow, size));
    if (flow) this.amounts.add(name);
    this.order.push(name);
  }

  private readConstants(): void {
    for (const [id, element] of this.elements) {
      const tag = tagOf(element);
      if ((tag !== 'parameter' && tag !== 'compartment') || this.values.has(id) || this.definitions.has(id)) continue;
      // An infinite constant, such as a bound that is never reached, can be no parameter's value.
      const sign = /^\s*([-+]?)INF\s*$/.exec(element.attributes.value ?? '')?.[1];
      if (sign !== undefined && !this.rates.has(id)) this.definitions.set(id, quotient(number(sign === '-' ? -1 : 1), ZERO));
      const value = this.xml.numberIn(element, tag === 'parameter' ? 'value' : 'size');
      if (value ?? tag === 'compartment') this.values.set(id, value ?? ONE);
      if (!value && tag === 'compartment' && Number(element.attributes.spatialDimensions ?? 3) !== 0) {
        this.warnings.push({
          message: `the compartment ${id} has no size, and is given the size 1`,
          place: this.xml.placeOf(element),
        });
      }
    }
  }

  /** What follows from other quantities, as a concentration in a growing compartment does, changes by the chain rule. */
  private defineAskedRates(): void {
    const { definitions, rates, time } = this;
    // A map's iteration reaches what is added on the way.
    for (const [id, { name, element }] of this.askedRates) {
      const formula = definitions.get(id);
      if (!formula) definitions.set(name, rates.get(id) ?? ZERO);
      else if (this.askedRates.size > 10 * this.elements.size + 10)
        throw this.xml.error(element, 'this rateOf depends on itself');
      else {
        const changing = [...symbolsOf(formula)].filter((used) => rates.has(used) || definitions.has(used));
        const terms = changing.map((used) => productOf([derivative(formula, used), this.rateOf(used, element)]));
        definitions.set(name, sumOf(symbolsOf(formula).has(time) ? [...terms, derivative(formula, time)] : terms));
      }
    }
  }

  read(file: string | undefined): Model {
    const { model, xml, rates, definitions, warnings } = this;
    this.readRules();
    for (const reaction of listOf(model, 'Reactions')) this.readReaction(reaction);
    this.readConstants();
    const varying = this.varying();
    for (const species of listOf(model, 'Species')) this.readSpecies(species, varying);
    this.defineAskedRates();
    const constraint = listOf(model, 'Constraints')[0];
    if (constraint) warnings.push({ message: 'constraints are not checked', place: xml.placeOf(constraint) });
    const given = [...this.values].filter(([name]) => !definitions.has(name));
    const scenario = {
      parameters: new Map(given.filter(([name]) => !rates.has(name))),
      initial: new Map(given.filter(([name]) => rates.has(name))),
    };
    const states = new Set([...this.order.filter((name) => rates.has(name)), ...rates.keys()]);
    return importedModel({
      file,
      title: model.attributes.name?.trim() || model.attributes.id,
      time: this.time,
      rates: new Map([...states].map((name) => [name, rates.get(name) as Expression])),
      definitions,
      scenarios: new Map([['default', scenario]]),
      amounts: this.amounts,
      placeOf: (name) => xml.placeOf(this.places.get(name) ?? this.elements.get(name) ?? model),
      warnings,
    });
  }
}

export const readSbml = (text: string, file: string | undefined): Model => new SbmlReader(new XmlFile(text, file)).read(file);
