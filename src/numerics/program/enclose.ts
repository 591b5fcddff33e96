// Runs a program on enclosures, for expressions that are evaluated at very many points. The results of its instructions lie
// in one array of doubles, so that the enclosures which are read from it and written back need not reach the heap.
import type { Expression, FunctionName } from '../../expression/tree.js';
import { Enclosure, encloseCall, lowOfProduct } from '../enclosure.js';
import { type Instruction, Program } from './program.js';

class Tape {
  private readonly cells: Float64Array;

  constructor(length: number) {
    this.cells = new Float64Array(3 * length);
  }

  get(position: number): Enclosure {
    const { cells } = this;
    return new Enclosure(cells[3 * position], cells[3 * position + 1], cells[3 * position + 2]);
  }

  /** An enclosure here stands for one point. If it is unbounded, that may be a pole, which no factor 0 must hide. */
  set(position: number, { low, value, high }: Enclosure): void {
    const { cells } = this;
    const isBounded = high - low < Infinity;
    cells[3 * position] = isBounded ? low : NaN;
    cells[3 * position + 1] = value;
    cells[3 * position + 2] = isBounded ? high : NaN;
  }

  /** The commonest step, on bare ends: through objects it is too long for the engine to inline. */
  multiply(to: number, first: number, second: number): void {
    const { cells } = this;
    const a = cells[3 * first];
    const b = cells[3 * first + 2];
    const c = cells[3 * second];
    const d = cells[3 * second + 2];
    const value = cells[3 * first + 1] * cells[3 * second + 1];
    this.set(to, new Enclosure(lowOfProduct(a, b, c, d), value, 0 - lowOfProduct(a, b, -d, -c)));
  }
}

type Step = (inputs: readonly Enclosure[]) => void;

function stepOf({ op, args, value }: Instruction, to: number, tape: Tape): Step {
  const [a, b] = args;
  switch (op) {
    case 'input':
      return (inputs) => tape.set(to, inputs[value]);
    case 'add':
      return () => tape.set(to, tape.get(a).add(tape.get(b)));
    case 'subtract':
      return () => tape.set(to, tape.get(a).subtract(tape.get(b)));
    case 'multiply':
      return () => tape.multiply(to, a, b);
    case 'divide':
      return () => tape.set(to, tape.get(b).sign === 0 ? Enclosure.NO_VALUE : tape.get(a).divide(tape.get(b)));
    case 'negate':
      return () => tape.set(to, tape.get(a).negate());
    case 'power':
      return () => tape.set(to, tape.get(a).raise(tape.get(b)));
    default:
      return () =>
        tape.set(
          to,
          encloseCall(
            op as FunctionName,
            args.map((arg) => tape.get(arg)),
          ),
        );
  }
}

export type EnclosingEvaluator = (inputs: readonly Enclosure[]) => Enclosure[];

/** A function from the values of `names` to those of the expressions. Each result is bounded, or has no value. */
export function compileEnclosures(expressions: readonly Expression[], names: readonly string[]): EnclosingEvaluator {
  const program = new Program({ inputs: names });
  const outputs = expressions.map(program.add);
  const [tape, steps] = [new Tape(program.instructions.length), [] as Step[]];
  for (const position of program.needed(outputs)) {
    const instruction = program.instructions[position];
    if (instruction.op === 'number') tape.set(position, Enclosure.near(instruction.value));
    else steps.push(stepOf(instruction, position, tape));
  }
  return (inputs) => {
    for (const step of steps) step(inputs);
    return outputs.map((position) => tape.get(position));
  };
}
