// The back end that runs in this process. Its source holds only numbers and names of our own, never a user's name.
import { FUNCTIONS } from '../../expression/functions.js';
import type { FunctionName } from '../../expression/tree.js';
import { type Origin, interpret } from './interpreter.js';
import { type Evaluator, type Instruction, type Numbers, type Operation, type Program, VARIES } from './program.js';

/** A longer program is interpreted. */
const LONGEST_COMPILED = 1500;

const INLINE: Partial<Record<Operation, (...args: string[]) => string>> = {
  add: (a, b) => `${a} + ${b}`,
  subtract: (a, b) => `${a} - ${b}`,
  multiply: (a, b) => `${a} * ${b}`,
  divide: (a, b) => `${a} / ${b}`,
  power: (a, b) => `${a} ** ${b}`,
  negate: (a) => `-${a}`,
};

function formula(op: Instruction['op'], args: string[]): string {
  const inline = INLINE[op as Operation];
  if (inline) return inline(...args);
  return `${op in Math ? `Math.${op}` : `functions.${op as FunctionName}.evaluate`}(${args.join(', ')})`;
}

/** Runs generated source, which sees the table of functions and everything in `scope`. */
export function instantiate<T>(source: string, scope: Record<string, unknown>): T {
  const names = ['functions', ...Object.keys(scope)];
  // As constants, rather than arguments, V8 builds them into the optimised code.
  return new Function('scope', `'use strict'; const [${names}] = scope;\n${source}`)([FUNCTIONS, ...Object.values(scope)]) as T;
}

const isConstant = (instruction: Instruction): boolean => instruction.varies <= VARIES.withParameters;

/** How source refers to the time and to the vectors. */
interface Spelling {
  readonly time: string;
  readonly inputs: (i: number) => string;
  readonly constants: (slot: number) => string;
  readonly out: (i: number) => string;
}

const ARRAYS: Spelling = {
  time: 't',
  inputs: (i) => `x[${i}]`,
  constants: (slot) => `constants[${slot}]`,
  out: (i) => `out[${i}]`,
};

/** Some positions of a program, to be computed in order. */
interface Stretch {
  readonly positions: readonly number[];
  readonly outputs: readonly number[];
  readonly originOf: (position: number) => Origin;
}

function statements({ instructions }: Program, { positions, outputs, originOf }: Stretch, spelling: Spelling): string {
  const local = new Set(positions);
  const operand = (position: number): string => {
    if (local.has(position)) return `v${position}`;
    const { from, value } = originOf(position);
    return (
      from === 'number' ? String(value)
      : from === 'time' ? `(${spelling.time})`
      : spelling[from](value)
    );
  };
  const lines = positions.map(
    (position) => `const v${position} = ${formula(instructions[position].op, instructions[position].args.map(operand))};`,
  );
  return `{\n${[...lines, ...outputs.map((position, i) => `${spelling.out(i)} = ${operand(position)};`)].join('\n')}\n}`;
}

function link(program: Program, stretch: Stretch, constants: Float64Array): Evaluator {
  const { positions, outputs, originOf } = stretch;
  if (positions.length + outputs.length > LONGEST_COMPILED) return interpret(program, positions, outputs, originOf, constants);
  return instantiate(`return (function (x, out, t) ${statements(program, stretch, ARRAYS)});`, { constants });
}

/** Some outputs of a program, with all that depends on parameters alone hoisted into `constants`. */
export class Routine {
  readonly constants: Float64Array;
  /** The positions that an evaluation computes, in order. */
  readonly body: readonly number[];
  /** Allocates nothing. `out` must not be `inputs`. */
  readonly evaluate: Evaluator;
  private readonly slots: ReadonlyMap<number, number>;
  private readonly hoist: Evaluator;

  constructor(
    readonly program: Program,
    readonly outputs: readonly number[],
  ) {
    const { instructions } = program;
    const computed = (position: number): boolean => instructions[position].args.length > 0;
    const needed = program.needed(outputs, isConstant);
    const hoisted = needed.filter((position) => isConstant(instructions[position]) && instructions[position].op !== 'number');
    this.body = needed.filter((position) => computed(position) && !isConstant(instructions[position]));
    this.slots = new Map(hoisted.map((position, slot) => [position, slot]));
    this.constants = new Float64Array(hoisted.length);
    const originOf = (position: number): Origin => {
      const { op, value } = instructions[position];
      return { from: op === 'number' ? op : 'inputs', value };
    };
    this.hoist = link(
      program,
      { positions: program.needed(hoisted).filter(computed), outputs: hoisted, originOf },
      this.constants,
    );
    this.evaluate = link(program, this.stretch, this.constants);
  }

  /** In the order of the signature. Nothing is compiled again. */
  setParameters(values: Numbers): void {
    this.hoist(values, this.constants);
  }

  /** The same evaluation as a block of statements, for a solver that keeps everything in local variables. */
  inline(spelling: Spelling): string {
    return statements(this.program, this.stretch, spelling);
  }

  /** For a position that the body uses but does not compute. */
  originOf(position: number): Origin {
    const { op, value } = this.program.instructions[position];
    if (op === 'number' || op === 'time') return { from: op, value };
    return op === 'input' ? { from: 'inputs', value } : { from: 'constants', value: this.slots.get(position) as number };
  }

  private get stretch(): Stretch {
    return { positions: this.body, outputs: this.outputs, originOf: (position) => this.originOf(position) };
  }
}
