// A small assembler for WebAssembly SIMD. Every value is several two-lane vectors side by side, and each statement is
// written once for each of them, so that the processor has independent work while a division is under way.
import { FUNCTIONS } from '../expression/functions.js';
import type { FunctionName } from '../expression/tree.js';
import type { Routine } from '../numerics/program/javascript.js';
import type { Operation } from '../numerics/program/program.js';

/** The code that puts one of a value's vectors on the stack. */
export type WasmValue = (group: number) => number[];
export type Variable = WasmValue & { readonly local: number; readonly shared: boolean };
export type MemoryCell = WasmValue & { readonly index: number };

const [V128, F64, LOCAL_GET, LOCAL_SET, CALL, LOOP, IF, BRANCH_IF, END] = [0x7b, 0x7c, 0x20, 0x21, 0x10, 0x03, 0x04, 0x0d, 0x0b];
const [VECTOR_BYTES, PAGE_BYTES] = [16, 65536];

function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

const simd = (opcode: number): number[] => [0xfd, ...unsigned(opcode)];
const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const list = (items: number[][]): number[] => unsigned(items.length).concat(items.flat());
const text = (name: string): number[] => sized([...new TextEncoder().encode(name)]);
const section = (id: number, items: number[][]): number[] => [id].concat(sized(list(items)));
const load = (offset: number): number[] => [0x41, 0, ...simd(0), 4, ...unsigned(offset)];

const operator =
  (opcode: number) =>
  (...args: WasmValue[]): WasmValue =>
  (group) =>
    args.flatMap((arg) => arg(group)).concat(simd(opcode));

/** Comparisons give masks. `choose(a, b, mask)` is a where the mask is set. `lesser` and `greater` ignore a NaN second. */
export const SIMD = {
  add: operator(240),
  subtract: operator(241),
  multiply: operator(242),
  divide: operator(243),
  negate: operator(237),
  sqrt: operator(239),
  abs: operator(236),
  floor: operator(117),
  ceil: operator(116),
  min: operator(244),
  max: operator(245),
  lesser: operator(246),
  greater: operator(247),
  same: operator(71),
  below: operator(73),
  above: operator(74),
  atMost: operator(75),
  atLeast: operator(76),
  not: operator(77),
  and: operator(78),
  unless: operator(79),
  or: operator(80),

  choose: operator(82),
};

const NATIVE = ['add', 'subtract', 'multiply', 'divide', 'negate', 'sqrt', 'abs', 'floor', 'ceil', 'min', 'max'] as const;

export class Assembler {
  private code: number[] = [];
  private locals = 0;
  private bytes = 0;
  private readonly numbers = new Map<number, number>();
  private readonly imports: Operation[] = [];
  private readonly temporaries = new Map<number, Variable>();
  private readonly bodies: number[][] = [];

  constructor(readonly groups: number) {}

  /** A shared variable is the same in every lane, and is computed once. */
  variable(shared = false): Variable {
    const local = this.locals;
    this.locals += shared ? 1 : this.groups;
    return Object.assign((group: number) => [LOCAL_GET, ...unsigned(shared ? local : local + group)], { local, shared });
  }

  /** A place in memory. Lane k is at `index + k` of the memory as doubles. */
  cell(): MemoryCell {
    const offset = this.bytes;
    this.bytes += VECTOR_BYTES * this.groups;
    return Object.assign((group: number) => load(offset + VECTOR_BYTES * group), { index: offset / 8 });
  }

  /** Numbers are read from memory, which is quicker than building them in a register. */
  readonly number = (value: number): WasmValue => {
    if (!this.numbers.has(value)) this.numbers.set(value, (this.bytes += VECTOR_BYTES) - VECTOR_BYTES);
    return () => load(this.numbers.get(value) as number);
  };

  set(target: Variable | MemoryCell, value: WasmValue): void {
    for (let group = 0; group < ('local' in target && target.shared ? 1 : this.groups); group++) {
      if ('local' in target) this.code.push(...value(group), LOCAL_SET, ...unsigned(target.local + group));
      else this.code.push(0x41, 0, ...value(group), ...simd(11), 4, ...unsigned(8 * target.index + VECTOR_BYTES * group));
    }
  }

  /** A new variable with this value. */
  hold(value: WasmValue, shared = false): Variable {
    const variable = this.variable(shared);
    this.set(variable, value);
    return variable;
  }

  /** Runs `body`, and again for as long as the mask that it gives is set in any lane. */
  repeat(body: () => WasmValue): void {
    this.code.push(LOOP, 0x40);
    this.testAny(body());
    this.code.push(BRANCH_IF, 0, END);
  }

  /** Runs `body`, for all lanes, if the mask is set in any. */
  when(mask: WasmValue, body: () => void): void {
    this.testAny(mask);
    this.code.push(IF, 0x40);
    body();
    this.code.push(END);
  }

  private testAny(mask: WasmValue): void {
    for (let group = 0; group < this.groups; group++) this.code.push(...mask(group), ...(group > 0 ? simd(80) : []));
    this.code.push(...simd(83));
  }

  /** A value of the routine's latest evaluation, which had these arguments. */
  valueAt(
    routine: Routine,
    constants: readonly WasmValue[],
    time: WasmValue,
    inputs: readonly WasmValue[],
    position: number,
  ): WasmValue {
    const computed = this.temporaries.get(position);
    if (computed) return computed;
    const { from, value } = routine.originOf(position);
    return (
      from === 'number' ? this.number(value)
      : from === 'time' ? time
      : { inputs, constants }[from][value]
    );
  }

  /** Evaluates a routine, with its hoisted constants in `constants`. */
  evaluate(
    routine: Routine,
    constants: readonly WasmValue[],
    time: WasmValue,
    inputs: readonly WasmValue[],
    outputs: readonly Variable[],
  ): void {
    const { instructions } = routine.program;
    const operand = (position: number): WasmValue => this.valueAt(routine, constants, time, inputs, position);
    for (const position of routine.body) {
      const { op, args } = instructions[position];
      if (!this.temporaries.has(position)) this.temporaries.set(position, this.variable());
      this.set(this.temporaries.get(position) as Variable, this.apply(op as Operation, args.map(operand)));
    }
    routine.outputs.forEach((position, i) => this.set(outputs[i], operand(position)));
  }

  /** Adds a function without arguments, whose statements `write` makes. */
  define(write: () => void): void {
    [this.code, this.locals] = [[], 0];
    this.temporaries.clear();
    write();
    this.bodies.push(sized(list([[...unsigned(this.locals), V128]]).concat(this.code, END)));
  }

  /** The functions in the order of their definition, and the memory. */
  instantiate(): { functions: (() => void)[]; memory: Float64Array } {
    const { imports, bodies } = this;
    const outside = imports.map((op) => (op === 'power' ? { arity: 2, evaluate: Math.pow } : FUNCTIONS[op as FunctionName]));
    const module = [
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, [
        [0x60, 0, 0],
        [0x60, 1, F64, 1, F64],
        [0x60, 2, F64, F64, 1, F64],
      ]),
      section(
        2,
        imports.map((op, i) => [...text('math'), ...text(op), 0, outside[i].arity]),
      ),
      section(
        3,
        bodies.map(() => [0]),
      ),
      section(5, [[0, ...unsigned(Math.ceil(this.bytes / PAGE_BYTES))]]),
      section(7, [[...text('memory'), 2, 0], ...bodies.map((_, i) => [...text(`f${i}`), 0, ...unsigned(imports.length + i)])]),
      section(10, bodies),
    ];
    const math = Object.fromEntries(imports.map((op, i) => [op, outside[i].evaluate]));
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(module.flat())), { math });
    const memory = new Float64Array((exports.memory as WebAssembly.Memory).buffer);
    for (const [value, offset] of this.numbers) memory.fill(value, offset / 8, offset / 8 + 2);
    return { functions: bodies.map((_, i) => exports[`f${i}`] as () => void), memory };
  }

  private apply(op: Operation, args: WasmValue[]): WasmValue {
    const { and, below, choose, same, unless } = SIMD;
    const [[a, b, c], zero, one] = [args, this.number(0), this.number(1)];
    const native = NATIVE.find((name) => name === op);
    if (native) return SIMD[native](...args);
    if (op === 'less' || op === 'equal') return and(one, (op === 'less' ? below : same)(a, b));
    if (op === 'heav') return unless(one, below(a, zero));
    if (op === 'ifelse') return choose(c, b, same(a, zero));
    // The others call out to JavaScript, a lane at a time.
    if (!this.imports.includes(op)) this.imports.push(op);
    return (group) => {
      const inLane = (lane: number): number[] => [
        ...args.flatMap((arg) => [...arg(group), ...simd(33), lane]),
        CALL,
        this.imports.indexOf(op),
      ];
      return [...inLane(0), ...simd(20), ...inLane(1), ...simd(34), 1];
    };
  }
}
