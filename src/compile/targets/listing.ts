import { ZERO, symbol } from '../../expression/build.js';
import type { Expression, FunctionName } from '../../expression/tree.js';
import type { Value } from '../../model/model.js';
import { type Instruction, Program, VARIES } from '../../numerics/program/program.js';
import { type JacobianEntry, sparseJacobian } from '../../numerics/program/sparse-jacobian.js';
import { signatureOf } from '../signature.js';
import { type GenerationJob, headerLines } from './job.js';
import type { Language } from './language.js';
import { Identifiers } from './names.js';

const [SUM, PRODUCT, POWER, ATOM] = [1, 2, 3, 4];
const LONGEST_FORMULA = 600;

interface Formula {
  readonly text: string;
  readonly precedence: number;
  readonly leadsWithPower?: boolean;
  /** For a test, the comparison itself. */
  readonly condition?: string;
  /** Whether its value may come from literals alone, and so be one of the language's own numbers. */
  readonly literal?: boolean;
}

/** The body of one function of a generated program. */
export interface CodeBlock {
  /** Those that it uses. A `floored` state stands under a root. */
  readonly states: readonly { name: string; index: number; floored: boolean }[];
  readonly parameters: readonly string[];
  readonly usesTime: boolean;
  /** Definitions and shared subexpressions, in order. */
  readonly steps: readonly { name: string; text: string }[];
  readonly results: readonly string[];
}

const PARTIAL: readonly Instruction['op'][] = ['log', 'asin', 'acos', 'acosh', 'atanh'];
const ARITHMETIC: readonly Instruction['op'][] = ['add', 'subtract', 'multiply', 'divide', 'power', 'negate'];

const atom = (text: string): Formula => ({ text, precedence: ATOM });
const isWord = (formula: Formula | undefined): boolean => /^[\w.]+$/.test(formula?.text ?? '');

function isLiteral(op: Instruction['op'], operands: readonly Formula[]): boolean {
  if (op === 'ifelse') return operands.slice(1).some(({ literal }) => literal);
  return ARITHMETIC.includes(op) ? operands.every(({ literal }) => literal) : ['number', 'less', 'equal', 'heav'].includes(op);
}

const within = ({ text, precedence }: Formula, least: number): string => (precedence < least ? `(${text})` : text);

/** A model's formulas in one language. */
export class Listing {
  readonly names: Identifiers;
  readonly time: string;
  readonly states: readonly string[];
  readonly parameters: readonly { name: string; value: string }[];
  readonly initial: readonly string[];
  /** The entries that are not zero, and likewise the derivatives by time. */
  readonly slopes: readonly JacobianEntry[];
  readonly drifts: readonly JacobianEntry[];
  readonly floored: ReadonlySet<number>;
  /** The functions that the blocks so far call, for languages that have to define some. */
  readonly called = new Set<Instruction['op']>();
  private readonly program: Program;
  private readonly radicands: ReadonlySet<number>;
  private readonly defined = new Map<number, string>();

  constructor(
    readonly job: GenerationJob,
    private readonly language: Language,
  ) {
    const { model, parameters } = job;
    this.names = new Identifiers(language, [...model.states, ...parameters.keys(), ...model.definitions.map(({ name }) => name)]);
    this.time = language.time ?? this.names.of(model.time);
    this.states = model.states.map((name) => this.names.of(name));
    this.parameters = [...parameters].map(([name, value]) => ({ name: this.names.of(name), value: this.value(value) }));
    this.initial = job.initial.map((value) => this.value(value));
    this.floored = new Set(job.floored);
    const { entries, definitions } = sparseJacobian(model.equations, [...model.states, model.time], model.definitions);
    this.slopes = entries.filter(({ column }) => column < model.states.length);
    this.drifts = entries.filter(({ column }) => column === model.states.length);
    const all = [...model.definitions, ...definitions];
    this.program = new Program({ ...signatureOf(model), parameters: [...parameters.keys()], definitions: all }, true);
    this.radicands = new Set(job.radicands.map(this.program.add));
    for (const { name } of all.toReversed()) this.defined.set(this.program.named.get(name) as number, name);
  }

  header(...usage: string[]): string[] {
    return headerLines(this.job, this.names.changed, usage);
  }

  number(value: number): string {
    if (!Number.isFinite(value)) return '(1e308*10)';
    const text = Math.abs(value) < 1e-4 && value !== 0 ? value.toExponential() : String(value);
    return this.language.needsPoint && /^-?\d+$/.test(text) ? `${text}.0` : text;
  }

  list(values: readonly number[]): string {
    const [open, close] = this.language.list ?? '[]';
    return open + values.map((value) => this.number(value)).join(', ') + close;
  }

  get rhs(): CodeBlock {
    return this.block(this.job.model.equations);
  }

  get jacobian(): CodeBlock {
    return this.block(this.slopes.map(({ value }) => value));
  }

  /** The derivatives by time, where a Rosenbrock method needs them. */
  get drift(): CodeBlock | undefined {
    const byRow = new Map(this.drifts.map(({ row, value }) => [row, value]));
    return this.job.stiff && byRow.size > 0 ? this.block(this.states.map((_, row) => byRow.get(row) ?? ZERO)) : undefined;
  }

  get columns(): CodeBlock | undefined {
    return this.job.columns && this.block(this.job.columns.map(symbol));
  }

  /** Whether a formula has a function or a power that is not real for every real argument. */
  get mayLeaveReals(): boolean {
    return this.program.instructions.some((instruction) => this.isRoot(instruction) || PARTIAL.includes(instruction.op));
  }

  get markers(): CodeBlock | undefined {
    return this.job.markers.length > 0 ? this.block(this.job.markers) : undefined;
  }

  /** `states` are the identifiers to read the states from. */
  block(expressions: readonly Expression[], states = this.states): CodeBlock {
    const { instructions } = this.program;
    const outputs = expressions.map(this.program.add);
    const needed = this.program.needed(outputs);
    const uses = new Int32Array(instructions.length);
    for (const position of [...outputs, ...needed.flatMap((used) => instructions[used].args)]) uses[position]++;
    const formulas = new Map<number, Formula>();
    const [steps, temporaries]: [{ name: string; text: string }[], string[]] = [[], []];
    for (const position of needed) {
      const { op, args, varies } = instructions[position];
      const operands = args.map((arg) => formulas.get(arg) as Formula);
      if (this.radicands.has(args[0]) && this.isRoot(instructions[position]))
        operands[0] = atom(this.call('max', [operands[0], atom(this.number(0))]));
      const formula = this.formula(instructions[position], operands, states);
      const definition = args.length > 0 ? this.defined.get(position) : undefined;
      // A name for a single sum, product or square would only make the reader look it up.
      const cheap =
        ['add', 'subtract', 'multiply', 'negate'].includes(op) ||
        (op === 'power' && /^2(\.0)?$/.test(formulas.get(args[1])?.text ?? ''));
      const slight = cheap && args.every((arg) => isWord(formulas.get(arg)));
      const shared = uses[position] > 1 && args.length > 0 && varies > VARIES.never && !slight;
      const long = formula.text.length > (this.language.longestFormula ?? LONGEST_FORMULA);
      let name = definition !== undefined ? this.names.of(definition) : undefined;
      if (name === undefined && (shared || long)) temporaries.push((name = this.names.numbered('u')));
      if (name !== undefined) steps.push({ name, text: formula.text });
      formulas.set(position, { ...(name === undefined ? formula : atom(name)), literal: isLiteral(op, operands) });
    }
    if (!this.language.oneScope) this.names.release('u', temporaries);
    const leaves = (op: Instruction['op']): number[] =>
      needed.flatMap((at) => (instructions[at].op === op ? [instructions[at].value] : []));
    return {
      states: leaves('input').map((index) => ({ name: this.states[index], index, floored: this.floored.has(index) })),
      parameters: leaves('parameter').map((index) => this.parameters[index].name),
      usesTime: leaves('time').length > 0,
      steps,
      results: outputs.map((position) => formulas.get(position)?.text as string),
    };
  }

  private isRoot({ op, args }: Instruction): boolean {
    const exponent = this.program.instructions[args[1]];
    return op === 'sqrt' || (op === 'power' && !(exponent.op === 'number' && Number.isInteger(exponent.value)));
  }

  /** A fraction such as 8/3 stays one, where the language allows a formula for a value. */
  private value({ number, exact }: Value): string {
    const repeats = exact && String(number).length > 15 && exact.denominator < 10_000n && Math.abs(number) < 1e9;
    if (!repeats || this.language.plainValues) return this.number(number);
    return `${this.number(Number(exact.numerator))}/${this.number(Number(exact.denominator))}`;
  }

  private formula({ op, value }: Instruction, operands: readonly Formula[], states: readonly string[]): Formula {
    const [{ power, double }, zero] = [this.language, atom(this.number(0))];
    const [first, b] = operands;
    const mayRaise = (op === 'power' || (op === 'divide' && !(Number(b.text) > 0))) && isLiteral(op, operands);
    const a = double && mayRaise ? atom(`${double}(${first.text})`) : first;
    switch (op) {
      case 'number':
        return atom(this.number(value));
      case 'input':
        return atom(states[value]);
      case 'parameter':
        return atom(this.parameters[value].name);
      case 'time':
        return atom(this.time);
      case 'add':
      case 'subtract':
        return { text: `${a.text} ${op === 'add' ? '+' : '-'} ${within(b, PRODUCT)}`, precedence: SUM };
      case 'multiply':
      case 'divide': {
        const text = `${within(a, PRODUCT)}${op === 'multiply' ? '*' : '/'}${within(b, POWER)}`;
        return { text, precedence: PRODUCT, leadsWithPower: a.leadsWithPower };
      }
      case 'negate':
        return {
          text: `-${within(a, a.leadsWithPower && this.language.bracketsNegatedPower ? ATOM : PRODUCT)}`,
          precedence: SUM,
        };
      case 'power':
        if ('call' in power) return atom(`${power.call}(${a.text}, ${b.text})`);
        return {
          text: `${within(a, ATOM)}${power.operator}${within(b, ATOM).replace(/^(\d+)\.0$/, '$1')}`,
          precedence: POWER,
          leadsWithPower: true,
        };
      case 'less':
      case 'equal': {
        const condition = this.compare(a, op, b);
        return { ...this.choose(condition, this.number(1), this.number(0)), condition };
      }
      case 'ifelse': {
        const c = operands[2];
        return a.condition ?
            this.choose(a.condition, b.text, c.text)
          : this.choose(this.compare(a, 'equal', zero), c.text, b.text);
      }
      default:
        if (op === 'heav' && !this.language.functions.heav)
          return this.choose(this.compare(a, 'less', zero), zero.text, this.number(1));
        return atom(this.call(op, operands));
    }
  }

  private compare(a: Formula, relation: 'less' | 'equal', b: Formula): string {
    const { equals = '==', bracketsComparisons } = this.language;
    return [a, b].map((side) => within(side, bracketsComparisons ? ATOM : SUM)).join(` ${relation === 'less' ? '<' : equals} `);
  }

  private choose(condition: string, yes: string, no: string): Formula {
    this.called.add('ifelse');
    return atom(this.language.choose(condition, yes, no));
  }

  private call(name: FunctionName, operands: readonly Formula[]): string {
    const { functions, prefix = '' } = this.language;
    const written = functions[name] ?? prefix + name;
    this.called.add(name);
    if (written.includes('$')) return written.replaceAll(/\$(\d)/g, (_, i: string) => within(operands[Number(i)], ATOM));
    return `${written}(${operands.map(({ text }) => text).join(', ')})`;
  }
}
