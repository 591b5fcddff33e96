// Floating point with a bound on its error (midpoint-radius arithmetic): a sign that it gives is the true one.
import type { Arithmetic } from '../../algebra/arithmetic.js';
import { FUNCTIONS } from '../../expression/functions.js';
import type { Expression, FunctionName } from '../../expression/tree.js';
import { type Instruction, Program } from '../../numerics/program/program.js';

/** Twice the rounding of one operation; `SLACK` covers the rounding of the radius itself, and `TINY` underflow. */
const [ROUNDING, SLACK, TINY] = [Number.EPSILON, 1 + 8 * Number.EPSILON, 1e-290];

const widened = (mid: number, radius: number): number => (radius + Math.abs(mid) * ROUNDING) * SLACK;

/** The numbers within `radius` of `mid`. Either is NaN where nothing is known. */
export class Ball {
  static readonly ZERO = new Ball(0, 0);
  static readonly ONE = new Ball(1, 0);

  constructor(
    readonly mid: number,
    readonly radius: number,
  ) {}

  /** A number of which this is the nearest double. */
  static around(value: number): Ball {
    return new Ball(value, Math.abs(value) * ROUNDING);
  }

  get isZero(): boolean {
    return this.mid === 0 && this.radius === 0;
  }

  /** 0 where it may be zero. */
  get sign(): number {
    return (
      this.mid > this.radius ? 1
      : -this.mid > this.radius ? -1
      : 0
    );
  }

  negate(): Ball {
    return new Ball(-this.mid, this.radius);
  }

  add(other: Ball): Ball {
    const mid = this.mid + other.mid;
    return new Ball(mid, widened(mid, this.radius + other.radius));
  }

  multiply(other: Ball): Ball {
    const mid = this.mid * other.mid;
    const radius = Math.abs(this.mid) * other.radius + this.radius * (Math.abs(other.mid) + other.radius);
    return new Ball(mid, widened(mid, radius) + (this.isZero || other.isZero ? 0 : TINY));
  }

  divide(other: Ball): Ball {
    const mid = this.mid / other.mid;
    const least = other.sign === 0 ? NaN : Math.abs(other.mid) - other.radius;
    return new Ball(mid, widened(mid, (this.radius + Math.abs(mid) * other.radius) / least) + (this.isZero ? 0 : TINY));
  }

  /** Applies a function that is monotonic in each argument over these balls, and correct to a few units in the last place. */
  static through(f: (...values: number[]) => number, args: readonly Ball[]): Ball {
    const mids = args.map(({ mid }) => mid);
    const mid = f(...mids);
    let radius = 0;
    args.forEach((arg, i) => {
      if (arg.radius === 0) return;
      const reach = arg.radius + Math.abs(arg.mid) * ROUNDING;
      radius +=
        2 * Math.max(Math.abs(f(...mids.with(i, arg.mid - reach)) - mid), Math.abs(f(...mids.with(i, arg.mid + reach)) - mid));
    });
    return mid === 0 && args.some(({ isZero }) => isZero) && radius === 0 ?
        Ball.ZERO
      : new Ball(mid, radius + 8 * ROUNDING * Math.abs(mid) + TINY);
  }
}

export const BALLS: Arithmetic<Ball> = {
  zero: Ball.ZERO,
  one: Ball.ONE,
  add: (a, b) => a.add(b),
  subtract: (a, b) => a.add(b.negate()),
  multiply: (a, b) => a.multiply(b),
  isZero: (a) => a.isZero,
};

/** Midpoints and radii in turn. Balls that are read from it and written back never reach the heap. */
class Tape {
  private readonly cells: Float64Array;

  constructor(length: number) {
    this.cells = new Float64Array(2 * length);
  }

  get(position: number): Ball {
    return new Ball(this.cells[2 * position], this.cells[2 * position + 1]);
  }

  set(position: number, ball: Ball): void {
    this.cells[2 * position] = ball.mid;
    this.cells[2 * position + 1] = ball.radius;
  }
}

type Step = (inputs: readonly Ball[]) => void;

function stepOf({ op, args, value }: Instruction, to: number, tape: Tape): Step {
  const [a, b] = args;
  switch (op) {
    case 'input':
      return (inputs) => tape.set(to, inputs[value]);
    case 'add':
      return () => tape.set(to, tape.get(a).add(tape.get(b)));
    case 'subtract':
      return () => tape.set(to, tape.get(a).add(tape.get(b).negate()));
    case 'multiply':
      return () => tape.set(to, tape.get(a).multiply(tape.get(b)));
    case 'divide':
      return () => tape.set(to, tape.get(a).divide(tape.get(b)));
    case 'negate':
      return () => tape.set(to, tape.get(a).negate());
    default: {
      const f = op === 'power' ? Math.pow : FUNCTIONS[op as FunctionName].evaluate;
      return () =>
        tape.set(
          to,
          Ball.through(
            f,
            args.map((arg) => tape.get(arg)),
          ),
        );
    }
  }
}

/** A function from the values of `names` to those of the expressions. */
export function ballEvaluator(expressions: readonly Expression[], names: readonly string[]): (inputs: readonly Ball[]) => Ball[] {
  const program = new Program({ inputs: names });
  const outputs = expressions.map(program.add);
  const [tape, steps] = [new Tape(program.instructions.length), [] as Step[]];
  for (const position of program.needed(outputs)) {
    const instruction = program.instructions[position];
    if (instruction.op === 'number') tape.set(position, Ball.around(instruction.value));
    else steps.push(stepOf(instruction, position, tape));
  }
  return (inputs) => {
    for (const step of steps) step(inputs);
    return outputs.map((position) => tape.get(position));
  };
}
