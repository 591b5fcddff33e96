// Sorts the lines of an XPPAUT file by what they declare. XPPAUT knows a command by its first letter or two.
import type { Expression } from '../../expression/tree.js';
import { InputError, type Place } from '../../support/errors.js';
import { negation } from '../calls.js';
import { readFigure } from '../limits.js';
import { ONLY_ODES } from '../typed/alphabet.js';
import type { XppLine } from './lines.js';

/** `name=text` on a line. */
export interface Assignment extends XppLine {
  readonly name: string;
}

export interface Declaration extends Assignment {
  readonly kind: 'parameter' | 'number' | 'state' | 'fixed' | 'derived' | 'auxiliary' | 'function';
  readonly formals?: readonly string[];
}

export interface Declarations {
  readonly quantities: Declaration[];
  readonly initial: Assignment[];
  readonly options: Assignment[];
  readonly sets: Assignment[];
  readonly ignored: Assignment[];
}

const NAME = '[A-Za-z_]\\w*';
const STATE = new RegExp(`^(?:(${NAME})'|d(${NAME})/dt)$`, 'i');
const CALL = new RegExp(`^(${NAME})\\((.*)\\)$`);
const WORD = new RegExp(`^${NAME}$`);

const REFUSED_COMMANDS: readonly [RegExp, string][] = [
  [/^g/, 'events (global) are'],
  [/^w/, 'noise (wiener) is'],
  [/^m(?:a|$)/, 'noise (markov) is'],
  [/^v/, 'integral equations and distributed delays (volterra) are'],
  [/^so/, 'algebraic equations (solve) are'],
  [/^t/, 'tables are'],
  [/^sp/, 'networks (special) are'],
  [/^e/, 'external libraries (export) are'],
];

function refuse(what: string, place: Place): never {
  throw new InputError(`${what} not supported`, { place, cure: ONLY_ODES });
}

/** `a=1, b=2 c=3`. A name without a value has 0. */
export function assignmentsIn({ text, place }: XppLine): Assignment[] {
  const items = text
    .replaceAll(/\s+/g, ' ')
    .replaceAll(/ ?= ?/g, '=')
    .split(/[ ,]+/)
    .filter((item) => item !== '');
  return items.map((item) => {
    const [name, value = '0', extra] = item.split('=');
    if (WORD.test(name.replace(/\(0\)$/, '')) && extra === undefined)
      return { name: name.replace(/\(0\)$/, ''), text: value, place };
    const cure =
      /\d,\d/.test(text) ? 'XPPAUT has a decimal point, not a decimal comma.' : 'Write name=value, with commas between them.';
    throw new InputError(`"${item.slice(0, 40)}" is not of the form name=value`, { place, cure });
  });
}

/** XPPAUT reads only as far as a value looks like a number, so that 1/3 is 1. */
export function figureOf({ name, text, place }: Assignment): Expression {
  const figure = readFigure(text.replace(/^[-+]/, '').replace(/;$/, ''), () => place);
  if (figure) return text[0] === '-' ? negation(figure) : figure;
  const message = `the value of ${name} is ambiguous: it says ${text.slice(0, 40) || 'nothing'}, but XPPAUT reads ${Number.parseFloat(text) || 0}`;
  throw new InputError(message, { place, cure: `Write a number. A formula needs a derived parameter: !${name}=...` });
}

function readCommand(command: string, line: XppLine, into: Declarations): void {
  const { text, place } = line;
  const [, name = '', rest = ''] = /^([^\s={]*)\s*[={]?(.*)$/.exec(text) ?? [];
  const refused = REFUSED_COMMANDS.find(([pattern]) => pattern.test(command));
  if (refused) refuse(refused[1], place);
  if (command[0] === 'p' || command[0] === 'n') {
    for (const each of assignmentsIn(line)) into.quantities.push({ ...each, kind: command[0] === 'p' ? 'parameter' : 'number' });
  } else if (command[0] === 'i') for (const each of assignmentsIn(line)) into.initial.push(each);
  else if (command[0] === 'a' && /\w/.test(name))
    into.quantities.push({ kind: 'auxiliary', name: name.replaceAll(/\W/g, '_').replace(/^\d/, '_$&'), text: rest, place });
  else if (command.startsWith('se')) into.sets.push({ name, text: rest.replace(/\}\s*$/, ''), place });
  else if (/^(?:b|op)/.test(command))
    into.ignored.push({ ...line, name: command[0] === 'b' ? 'boundary conditions' : 'files of options' });
  else if (!command.startsWith('on'))
    throw new InputError(`XPPAUT has no command ${command}`, { place, cure: 'A comment begins with #.' });
}

function readEquation({ text: whole, place }: XppLine, into: Declarations): void {
  const equals = whole.indexOf('=');
  if (equals < 0)
    throw new InputError('this line is neither a command nor an equation', {
      place,
      cure: 'A comment begins with #, and a line that goes on ends in \\.',
    });
  const [left, text] = [whole.slice(0, equals).replaceAll(/\s/g, ''), whole.slice(equals + 1).trim()];
  const state = STATE.exec(left);
  const [, name, inner] = CALL.exec(left) ?? [];
  if (state) into.quantities.push({ kind: 'state', name: state[1] ?? state[2], text, place });
  else if (WORD.test(left.replace(/^!/, '')))
    into.quantities.push({ kind: left[0] === '!' ? 'derived' : 'fixed', name: left.replace(/^!/, ''), text, place });
  else if (left === '0') refuse('algebraic equations are', place);
  else if (inner === '0') into.initial.push({ name, text, place });
  else if (/^t\+1$/i.test(inner)) refuse('maps (difference equations) are', place);
  else if (/^t$/i.test(inner) && /\bint\s*[[{]/i.test(text)) refuse('integral equations are', place);
  else if (inner?.split(',').every((formal) => WORD.test(formal)))
    into.quantities.push({ kind: 'function', name, formals: inner.toLowerCase().split(','), text, place });
  else
    throw new InputError(`"${left.slice(0, 40)}" cannot stand on the left of =`, {
      place,
      cure: "Write x'=..., dx/dt=..., name=... or f(x,y)=....",
    });
}

export function declarationsOf(lines: readonly XppLine[]): Declarations {
  const found: Declarations = { quantities: [], initial: [], options: [], sets: [], ignored: [] };
  for (const line of lines) {
    const [, command, rest] = /^([A-Za-z]+)\s+([^\s='(/].*)$/.exec(line.text) ?? [];
    if (line.text[0] === '@')
      for (const [, name, text] of line.text.matchAll(/\b(\w+)\s*=\s*([^\s,]+(?:,\d+\b)?)/g))
        found.options.push({ name, text, place: line.place });
    else if (command) readCommand(command.toLowerCase(), { ...line, text: rest }, found);
    else readEquation(line, found);
  }
  return found;
}
