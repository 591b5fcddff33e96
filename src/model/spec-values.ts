// The values of a spec: `parameters`, `initial` and `until`, at the top and in each scenario.
import { type Expression, symbolsOf } from '../expression/tree.js';
import { InputError, type Place, type Warning } from '../support/errors.js';
import { nearestName, suggestName } from '../support/nearest.js';
import type { Scenario, SpecEntry, SpecNode } from './model.js';
import { inDependencyOrder } from './order.js';
import { parseExpression } from './parse.js';
import { asText, namedEntries } from './spec-node.js';
import type { TypedSystem } from './typed/equations.js';

export const VALUE_KEYS = ['parameters', 'initial', 'until'] as const;
export type ValueFields = Partial<Record<(typeof VALUE_KEYS)[number], SpecNode>>;

/** A table of parameters has ranges, errors and citations, which would pass for differences and products. */
function refuseTableEntry(text: string, what: string, place: Place): void {
  const [, from, to] = /^\s*([\d.,]+)(?:-| ?[–—] ?)([\d.,]+)\s*$/.exec(text) ?? [];
  const isRange = to !== undefined && Number(from.replace(',', '.')) < Number(to.replace(',', '.'));
  if (!isRange && !/[\d.] *[[(][\d.,\s–-]*\d[\])]\s*$/.test(text.slice(-100).replace(/[A-Za-z]\w*/g, 'a'))) return;
  const readings = isRange ? 'a range or a difference' : 'a number with a citation or an error, or a product';
  throw new InputError(`${what} is ambiguous: it may be ${readings}`, {
    place,
    cure: isRange ? 'Give one number. For a range of values, use sweep.' : 'Put # before a remark, or * before a factor.',
  });
}

export class ValueReader {
  private readonly parameters: Set<string>;
  private readonly states: Set<string>;
  private readonly definitions: Set<string>;

  constructor(
    private readonly system: TypedSystem,
    /** Whether the claims or assumptions speak of a name, which may then have a value although no equation has it. */
    private readonly isMentioned: (name: string) => boolean,
    private readonly warnings: Warning[],
  ) {
    this.parameters = new Set(system.parameters);
    this.states = new Set(system.states);
    this.definitions = new Set(system.definitions.map(({ name }) => name));
  }

  private formula(node: SpecNode, what: string, valued: ReadonlyMap<string, unknown>, mayUseStates: boolean): Expression {
    const { text, place } = asText(node, what);
    if (text.trim() === '')
      throw new InputError(`${what} is missing`, { place, cure: 'Write name: value, with a space after the colon.' });
    refuseTableEntry(text, what, place);
    // Most values are numbers, which need no names.
    if (!/[^-+\d\s.,/eE]|(?<![\d.])[eE]|[eE](?![-+]?\d)/.test(text)) return parseExpression(node);
    const formula = parseExpression(node, { model: this.system, names: valued.keys(), warnings: this.warnings });
    for (const name of symbolsOf(formula)) {
      if (this.parameters.has(name) || valued.has(name) || this.definitions.has(name) || name === 'pi') continue;
      if (this.states.has(name) && mayUseStates) continue;
      if (this.states.has(name) || name === this.system.time) {
        throw new InputError(`${what} depends on ${name}, which changes`, {
          place,
          cure: 'Make it a definition, among the equations.',
        });
      }
      const cure = `A value is a number without a unit, or a formula in parameters. ${suggestName(name, this.parameters, 'parameters')}`;
      throw new InputError(`${what} mentions ${name}, which is no parameter`, { place, cure });
    }
    return formula;
  }

  private checkParameter(
    name: string,
    { place }: SpecEntry,
    isSpare: boolean,
    valued: ReadonlyMap<string, unknown>,
    isTop: boolean,
  ): void {
    if (this.states.has(name))
      throw new InputError(`${name} is a state, not a parameter`, { place, cure: 'Give its value under `initial`.' });
    if (this.definitions.has(name)) {
      throw new InputError(`${name} has a value here and a definition among the equations`, {
        place,
        cure: 'Remove one of the two.',
      });
    }
    if (name === this.system.time) {
      throw new InputError(`${name} is the time, not a parameter`, {
        place,
        cure: 'The end time is `until`. A parameter needs another name.',
      });
    }
    if (!isSpare) return;
    const lacking = [...this.parameters].filter((parameter) => !valued.has(parameter) && parameter !== 'pi');
    if (isTop && nearestName(name, lacking) === undefined) {
      this.warnings.push({ message: `${name} has a value, but the equations do not use it`, place });
      return;
    }
    const glued = lacking.find((parameter) => parameter !== name && parameter.includes(name));
    const hint = glued ? ` In the equations ${glued} is one name; a product needs * or a space.` : '';
    throw new InputError(`the model has no parameter ${name}`, {
      place,
      cure: suggestName(name, isTop ? lacking : this.parameters, isTop ? 'parameters without a value' : 'parameters') + hint,
    });
  }

  /** `base` holds the values that these override. */
  scenario(fields: ValueFields, base: Scenario, isTop: boolean): Scenario {
    const entriesOf = (key: 'parameters' | 'initial'): Map<string, SpecEntry> =>
      fields[key] ? namedEntries(fields[key], `\`${key}\``, [...this.parameters, ...this.states]) : new Map();
    const [given, starts] = [entriesOf('parameters'), entriesOf('initial')];
    const valued = new Map<string, unknown>([...base.parameters, ...given]);
    const [parameters, initial] = [new Map(base.parameters), new Map(base.initial)];
    for (const [name, { value }] of given) parameters.set(name, this.formula(value, `the value of ${name}`, valued, false));
    for (const [name, { value, place }] of starts) {
      if (!this.states.has(name)) {
        const cure =
          this.parameters.has(name) ?
            'It is a parameter: give its value under `parameters`.'
          : suggestName(name, this.states, 'states');
        throw new InputError(`the model has no state ${name}`, { place, cure });
      }
      initial.set(name, this.formula(value, `the initial value of ${name}`, valued, true));
    }
    const until = fields.until ? this.formula(fields.until, 'the end time', valued, false) : base.until;
    const inFormulas = symbolsOf([...parameters.values(), ...initial.values(), ...(until ? [until] : [])]);
    let spares = 0;
    for (const [name, entry] of given) {
      const isSpare =
        !this.parameters.has(name) && !base.parameters.has(name) && !inFormulas.has(name) && !this.isMentioned(name);
      this.checkParameter(name, entry, isSpare && ++spares <= 20, valued, isTop);
    }
    inDependencyOrder(new Map([...parameters, ...initial]), (circle) => {
      const place = circle.map((name) => given.get(name) ?? starts.get(name)).find(Boolean)?.place;
      throw new InputError(`the values depend on each other in a circle: ${circle.join(' -> ')}`, {
        place,
        cure: 'Give one of them a number.',
      });
    });
    return { parameters, initial, until };
  }
}
