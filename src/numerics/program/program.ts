import { type Definition, type Expression, type FunctionName, folding } from '../../expression/tree.js';

/** The names that compiled expressions may mention. */
export interface Signature {
  /** They change from one evaluation to the next, as a model's states do. */
  readonly inputs: readonly string[];
  /** They change rarely, so what depends on them alone is worked out once. */
  readonly parameters?: readonly string[];
  readonly time?: string;
  readonly definitions?: readonly Definition[];
}

export type ArithmeticOperation = 'add' | 'subtract' | 'multiply' | 'divide' | 'power' | 'negate';
export type Operation = ArithmeticOperation | FunctionName;

/** The fastest-changing thing that a value depends on. */
export const VARIES = { never: 0, withParameters: 1, withTime: 2, withInputs: 3 } as const;

export interface Instruction {
  readonly op: 'number' | 'parameter' | 'time' | 'input' | Operation;
  /** Positions of earlier instructions. */
  readonly args: readonly number[];
  /** A number's value, or the index of a parameter or an input. */
  readonly value: number;
  readonly varies: number;
}

const LARGEST_MULTIPLIED_POWER = 16;

/** Straight-line code in which each distinct value is computed once (value numbering). Every back end starts from it. */
export class Program {
  readonly instructions: Instruction[] = [];
  /** Where each name's value is. */
  readonly named = new Map<string, number>();
  /** Adds an expression, and gives the position of its value. */
  readonly add = folding<number>((node, args) => this.lower(node, args));
  private readonly known = new Map<string, number>();

  /** Small whole powers become products and fractions decimals, unless the program is to be `readable` by people. */
  constructor(
    readonly signature: Signature,
    private readonly readable = false,
  ) {
    const { inputs, parameters = [], time, definitions = [] } = signature;
    parameters.forEach((name, i) => this.named.set(name, this.leaf('parameter', i, VARIES.withParameters)));
    if (time !== undefined) this.named.set(time, this.leaf('time', 0, VARIES.withTime));
    inputs.forEach((name, i) => this.named.set(name, this.leaf('input', i, VARIES.withInputs)));
    this.define(definitions);
  }

  define(definitions: readonly Definition[]): void {
    for (const { name, value } of definitions) this.named.set(name, this.add(value));
  }

  /** The positions that `outputs` need, in order. The search does not go behind a position that is `given`. */
  needed(outputs: readonly number[], given: (instruction: Instruction) => boolean = () => false): number[] {
    const seen = new Uint8Array(this.instructions.length);
    const positions: number[] = [];
    for (const position of outputs) seen[position] = 1;
    for (let position = seen.lastIndexOf(1); position >= 0; position--) {
      if (!seen[position]) continue;
      positions.push(position);
      if (!given(this.instructions[position])) for (const arg of this.instructions[position].args) seen[arg] = 1;
    }
    return positions.reverse();
  }

  private intern(key: string, instruction: Instruction): number {
    let position = this.known.get(key);
    if (position === undefined) this.known.set(key, (position = this.instructions.push(instruction) - 1));
    return position;
  }

  private leaf(op: Instruction['op'], value: number, varies: number = VARIES.never): number {
    return this.intern(`${op} ${value}`, { op, args: [], value, varies });
  }

  private apply(op: Operation, ...args: number[]): number {
    const swapped = (op === 'add' || op === 'multiply') && args[0] > args[1];
    const varies = args.reduce((most, arg) => Math.max(most, this.instructions[arg].varies), 0);
    return this.intern(`${op} ${swapped ? `${args[1]} ${args[0]}` : args.join(' ')}`, { op, args, value: 0, varies });
  }

  private power(base: number, exponent: number): number {
    const negative = this.instructions[exponent].op === 'negate';
    const { op, value } = this.instructions[negative ? this.instructions[exponent].args[0] : exponent];
    const small = op === 'number' && Number.isInteger(value) && value >= 1 && value <= LARGEST_MULTIPLIED_POWER;
    if (this.readable || !small) return this.apply('power', base, exponent);
    const raise = (k: number): number => (k === 1 ? base : this.apply('multiply', raise(Math.ceil(k / 2)), raise(k >> 1)));
    return negative ? this.apply('divide', this.leaf('number', 1), raise(value)) : raise(value);
  }

  private join(total: number, term: number): number {
    const { op, args } = this.instructions[term];
    return op === 'negate' ? this.apply('subtract', total, args[0]) : this.apply('add', total, term);
  }

  private lower(node: Expression, args: number[]): number {
    switch (node.kind) {
      case 'number': {
        const [numerator, denominator] = [Math.abs(Number(node.value.numerator)), Number(node.value.denominator)];
        const asFraction = this.readable && !node.text && denominator > 1 && Number.isSafeInteger(numerator * denominator);
        const magnitude =
          asFraction ?
            this.apply('divide', this.leaf('number', numerator), this.leaf('number', denominator))
          : this.leaf('number', Math.abs(node.value.toNumber()));
        return node.value.sign < 0 ? this.apply('negate', magnitude) : magnitude;
      }
      case 'symbol': {
        const position = this.named.get(node.name);
        if (position === undefined) throw new Error(`${node.name} is missing from the signature of a compiled expression`);
        return position;
      }
      case 'sum':
        return args.reduce((total, term) => this.join(total, term));
      case 'product':
        return args.reduce((total, factor) => this.apply('multiply', total, factor));
      case 'negation':
        return this.apply('negate', args[0]);
      case 'quotient':
        return this.apply('divide', ...args);
      case 'power':
        return this.power(args[0], args[1]);
      case 'call':
        return this.apply(node.name, ...args);
    }
  }
}

export type Numbers = ArrayLike<number>;
export type Results = Float64Array | number[];
export type Evaluator = (inputs: Numbers, out: Results, time?: number) => void;
