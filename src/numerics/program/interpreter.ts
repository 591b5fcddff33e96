// For very long programs. V8 would spend longer on reading them as source than this loop takes to run them, and would
// never optimise them.
import { FUNCTIONS } from '../../expression/functions.js';
import type { FunctionName } from '../../expression/tree.js';
import type { Evaluator, Program } from './program.js';

/** Where a value that is not computed comes from: a number, the time, or an index into the inputs or the constants. */
export interface Origin {
  readonly from: 'number' | 'time' | 'inputs' | 'constants';
  readonly value: number;
}

const ARITHMETIC: readonly string[] = ['add', 'subtract', 'multiply', 'divide', 'negate', 'power'];
const WORDS = 4;

function execute(code: Int32Array, values: Float64Array, calls: readonly ((...args: number[]) => number)[]): void {
  for (let at = 0, i = 0; at < code.length; at += WORDS, i++) {
    const op = code[at];
    const a = values[code[at + 1]];
    const b = values[code[at + 2]];
    if (op === 0) values[i] = a + b;
    else if (op === 1) values[i] = a - b;
    else if (op === 2) values[i] = a * b;
    else if (op === 3) values[i] = a / b;
    else if (op === 4) values[i] = -a;
    else if (op === 5) values[i] = a ** b;
    else values[i] = calls[op - ARITHMETIC.length](a, b, values[code[at + 3]]);
  }
}

export function interpret(
  { instructions }: Program,
  positions: readonly number[],
  outputs: readonly number[],
  originOf: (position: number) => Origin,
  constants: Float64Array,
): Evaluator {
  // The computed values come first, and the given ones after them.
  const places = new Int32Array(instructions.length).fill(-1);
  positions.forEach((position, i) => (places[position] = i));
  const given: Origin[] = [];
  const placeOf = (position: number): number =>
    places[position] >= 0 ? places[position] : (places[position] = positions.length + given.push(originOf(position)) - 1);
  const operations = [...ARITHMETIC];
  const code = new Int32Array(WORDS * positions.length);
  positions.forEach((position, i) => {
    const { op, args } = instructions[position];
    code[WORDS * i] = operations.includes(op) ? operations.indexOf(op) : operations.push(op) - 1;
    for (let k = 0; k < args.length; k++) code[WORDS * i + 1 + k] = placeOf(args[k]);
  });
  const results = Int32Array.from(outputs, placeOf);
  const calls = operations.slice(ARITHMETIC.length).map((name) => {
    const { arity, evaluate } = FUNCTIONS[name as FunctionName];
    return arity === 2 ? (a: number, b: number) => evaluate(a, b) : evaluate;
  });
  const values = new Float64Array(positions.length + given.length);
  const moves = (origin: Origin['from']): number[] =>
    given.flatMap(({ from, value }, i) => (from === origin ? [positions.length + i, value] : []));
  const [fromInputs, fromConstants, [timePlace = -1]] = [moves('inputs'), moves('constants'), moves('time')];
  given.forEach(({ value }, i) => (values[positions.length + i] = value));
  return (inputs, out, time = NaN) => {
    for (let k = 0; k < fromInputs.length; k += 2) values[fromInputs[k]] = inputs[fromInputs[k + 1]];
    for (let k = 0; k < fromConstants.length; k += 2) values[fromConstants[k]] = constants[fromConstants[k + 1]];
    if (timePlace >= 0) values[timePlace] = time;
    execute(code, values, calls);
    for (let i = 0; i < results.length; i++) out[i] = values[results[i]];
  };
}
