// Reads what is varied: NAME=FROM:TO:COUNT, NAME=FROM:TO:COUNT:log, NAME=A,B,C, and for a bifurcation diagram NAME=FROM:TO.
import { Rational } from '../../algebra/rational.js';
import { symbolsOf } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import { parseExpression } from '../../model/parse.js';
import { findName } from '../../model/setting.js';
import { valueOf } from '../../model/value.js';
import { InputError } from '../../support/errors.js';
import { suggestName } from '../../support/nearest.js';

const MOST_VALUES = 1e9;
const LOGARITHMIC_DIGITS = 12;

export interface Varied {
  /** A parameter, or `x(0)` for the initial value of x. */
  readonly name: string;
  /** The state whose initial value it is. */
  readonly state?: string;
}

export interface Axis extends Varied {
  readonly spacing: 'linear' | 'logarithmic' | 'list';
  readonly count: number;
  value(index: number): number;
  exact(index: number): Rational;
}

export interface Span extends Varied {
  readonly from: Rational;
  readonly to: Rational;
  readonly logarithmic: boolean;
}

export const initialName = (state: string): string => `${state}(0)`;

const refusal = (text: string, cause: string, cure?: string): InputError =>
  new InputError(`cannot vary ${text.slice(0, 80)}: ${cause}`, { cure });

function readName(model: Model, typed: string, text: string): Varied {
  const [, stem = typed] = /^(.+)\(\s*0\s*\)$/.exec(typed) ?? [];
  const find = (names: readonly string[]): string | undefined =>
    findName(stem, names) ?? (model.ignoresCase ? names.find((name) => name.toLowerCase() === stem.toLowerCase()) : undefined);
  const valued = [...model.scenarios.values()].flatMap(({ parameters }) => [...parameters.keys()]);
  const parameters = [...new Set([...model.parameters, ...valued])];
  const [parameter, state] = [stem === typed ? find(parameters) : undefined, find(model.states)];
  if (parameter !== undefined) return { name: parameter };
  if (state !== undefined) return { name: initialName(state), state };
  if (find(model.definitions.map(({ name }) => name)))
    throw refusal(text, `the equations define ${stem}`, 'Vary one of the parameters in it.');
  throw refusal(
    text,
    `the model has no parameter or state ${typed}`,
    suggestName(stem, [...parameters, ...model.states], 'names'),
  );
}

function readNumber(typed: string, text: string): Rational {
  const cure = 'Write numbers as in 0.25, 1e-3 or 8/3.';
  let formula;
  try {
    formula = parseExpression(typed);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw refusal(text, typed === '' ? 'a number is missing' : `"${typed}" is not a number`, cure);
  }
  const { number, exact } = valueOf(formula, new Map([['pi', { number: Math.PI }]]));
  if (Number.isFinite(number)) return exact ?? Rational.fromNumber(number);
  throw refusal(text, `"${typed}" is not a ${symbolsOf(formula).size > 0 ? '' : 'finite '}number`, cure);
}

function split(model: Model, text: string, example: string): { varied: Varied; fields: string[]; logarithmic: boolean } {
  const [name, values, ...rest] = text.split('=').map((part) => part.trim());
  if (!name || !values || rest.length > 0) throw refusal(text, 'expected one name and its values', `Write it as in ${example}.`);
  const fields = values.split(':').map((field) => field.trim());
  const logarithmic = fields.length > 1 && /^log$/i.test(fields.at(-1)!);
  return { varied: readName(model, name, text), fields: logarithmic ? fields.slice(0, -1) : fields, logarithmic };
}

function readEnds(fields: readonly string[], logarithmic: boolean, text: string): Rational[] {
  const ends = fields.slice(0, 2).map((field) => readNumber(field, text));
  if (logarithmic && ends.some((end) => !(end.toNumber() > 0))) throw refusal(text, 'a logarithmic range must be positive');
  return ends;
}

function linearValues(from: Rational, to: Rational, count: number): Pick<Axis, 'value' | 'exact'> {
  const step = to.subtract(from).divide(Rational.of(Math.max(1, count - 1)));
  const exact = (index: number): Rational => from.add(step.multiply(Rational.of(index)));
  const whole = [from.numerator * step.denominator, step.numerator * from.denominator, from.denominator * step.denominator];
  const [start, stride, divisor] = whole.map(Number);
  // A quotient of two exact doubles is rounded once, so 0.1:0.5:5 has 0.3 in it, and not 0.30000000000000004.
  const isSmall = Number.isSafeInteger(Math.abs(start) + Math.abs(stride) * count) && Number.isSafeInteger(divisor);
  return { exact, value: isSmall ? (index) => (start + stride * index) / divisor : (index) => exact(index).toNumber() };
}

function logarithmicValues(from: Rational, to: Rational, count: number): Pick<Axis, 'value' | 'exact'> {
  const [low, high] = [from, to].map((end) => Math.log(end.toNumber()));
  const endAt = (index: number): Rational | undefined =>
    index === 0 ? from
    : index === count - 1 ? to
    : undefined;
  const value = (index: number): number =>
    endAt(index)?.toNumber() ?? Number(Math.exp(low + ((high - low) * index) / (count - 1)).toPrecision(LOGARITHMIC_DIGITS));
  return { value, exact: (index) => endAt(index) ?? Rational.fromNumber(value(index)) };
}

/** Reads one axis of a sweep. */
export function readAxis(model: Model, text: string): Axis {
  const example = 'K=1:5:21 (from, to, count), K=0.01:100:21:log or K=1,2,5';
  const { varied, fields, logarithmic } = split(model, text, example);
  if (fields.length === 1 && !logarithmic) {
    const list = fields[0].replace(/^\[(.*)\]$/, '$1');
    const exact = list.split(list.includes(';') ? ';' : ',').map((item) => readNumber(item.trim(), text));
    const values = exact.map((value) => value.toNumber());
    return { ...varied, spacing: 'list', count: exact.length, value: (index) => values[index], exact: (index) => exact[index] };
  }
  if (fields.length !== 3)
    throw refusal(
      text,
      fields.length === 2 ? 'the number of values is missing' : 'expected FROM:TO:COUNT',
      `Write it as in ${example}.`,
    );
  const [from, to] = readEnds(fields, logarithmic, text);
  const count = readNumber(fields[2], text).toNumber();
  if (!Number.isInteger(count) || count < 1 || count > MOST_VALUES) {
    throw refusal(
      text,
      `the count must be a whole number from 1 to ${MOST_VALUES.toExponential()}`,
      'The order is FROM:TO:COUNT, with no step size.',
    );
  }
  if (count === 1 && !from.equals(to))
    throw refusal(text, 'one value cannot span a range', 'The order is FROM:TO:COUNT, with no step size.');
  const values = (logarithmic ? logarithmicValues : linearValues)(from, to, count);
  return { ...varied, spacing: logarithmic ? 'logarithmic' : 'linear', count, ...values };
}

/** Reads the range of a bifurcation diagram, with its ends in rising order. */
export function readSpan(model: Model, text: string): Span {
  const example = 'K=0.5:6 or K=0.01:100:log';
  const { varied, fields, logarithmic } = split(model, text, example);
  if (fields.length !== 2) throw refusal(text, 'expected FROM:TO', `Write it as in ${example}. No count or step size is needed.`);
  const [from, to] = readEnds(fields, logarithmic, text).sort((a, b) => a.compare(b));
  if (!(to.subtract(from).toNumber() > 1e-9 * to.abs().toNumber()))
    throw refusal(text, 'the two ends must differ within their first 9 digits');
  return { ...varied, from, to, logarithmic };
}
