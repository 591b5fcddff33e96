import { type Routine, instantiate } from '../numerics/program/javascript.js';
import { suspectState } from './barriers.js';
import type { SystemAtValues } from './system.js';
import { STATUS, type Stepper, type Track } from './track.js';

/** Beyond this many operations in a step, V8 gains nothing from having them all in one function. */
const LARGEST_UNROLLED_STEP = 2500;
const OPERATIONS_PER_STATE_AND_STAGE = 14;

/** The sum of `weights[j]` times the vector `k<j>`, as source. */
export function weighted(weights: readonly number[], factor = ''): string {
  return weights.flatMap((weight, j) => (weight === 0 ? [] : [`${factor}${weight} * k${j}[i]`])).join(' + ');
}

/**
 * Writes a stepper together with its model. A method is written once, over vectors such as `y[i]`. For a small model
 * each component becomes a local variable and the right-hand side is inlined; for a large one they are arrays and loops.
 * Capitals name the track's arrays: Y, RATE, SIDES and so on, and P0, P1, ....
 */
export class StepperCode {
  readonly unrolled: boolean;
  readonly size: number;
  private readonly scope: Record<string, unknown>;
  private readonly prologue: string[] = [];
  private readonly routines: Routine[] = [];

  constructor(
    private readonly field: SystemAtValues,
    track: Track,
    stages: number,
    otherOperations = 0,
  ) {
    const { size, rhs } = field.system;
    const operations = stages * (rhs.body.length + OPERATIONS_PER_STATE_AND_STAGE * size) + otherOperations;
    this.size = size;
    this.unrolled = !field.instead && operations <= LARGEST_UNROLLED_STEP;
    this.scope = {
      track,
      Y: track.y,
      RATE: track.rate,
      TRIAL: track.trial,
      SIDES: track.sides,
      DIVISOR_SIDES: track.divisorSides,
      TOLERANCES: track.tolerances,
      ...Object.fromEntries(track.polynomial.map((p, i) => [`P${i}`, p])),
    };
    this.declare(track.divisorSides.length, 'divisor', 'divisorSide');
    this.declare(size, 'y', 'next', 'side', 'tolerance', ...Array.from({ length: stages }, (_, stage) => `k${stage}`));
  }

  declare(length: number, ...vectors: string[]): void {
    for (const name of vectors) {
      if (this.unrolled) this.prologue.push(...Array.from({ length }, (_, i) => `let ${name}_${i} = 0;`));
      else this.scope[name] = new Float64Array(length);
    }
  }

  at(vector: string, index: number): string {
    return this.unrolled ? `${vector}_${index}` : `${vector}[${index}]`;
  }

  /** The statements for every component i. */
  each(statements: string, size = this.size): string {
    if (!this.unrolled) return `for (let i = 0; i < ${size}; i++) { ${statements} }`;
    const component = (i: number): string =>
      statements.replaceAll(/(\w+)\[i\]/g, (_, name: string) => (/^[A-Z]/.test(name) ? `${name}[${i}]` : this.at(name, i)));
    return Array.from({ length: size }, (_, i) => `{ ${component(i)} }`).join('\n');
  }

  /** Makes a value visible to the source, and gives its name there. */
  use(name: string, value: unknown): string {
    this.scope[name] = value;
    return name;
  }

  call(routine: Routine, time: string, from: string, to: string): string {
    const isNew = !this.routines.includes(routine);
    if (isNew) this.routines.push(routine);
    const name = `routine${this.routines.indexOf(routine)}`;
    if (!this.unrolled) return `${this.use(name, routine.evaluate)}(${from}, ${to}, ${time});`;
    this.use(name, routine.constants);
    if (isNew) this.prologue.push(...Array.from(routine.constants, (_, slot) => `const ${name}_${slot} = ${name}[${slot}];`));
    return routine.inline({
      time,
      inputs: (i) => this.at(from, i),
      constants: (i) => this.at(name, i),
      out: (i) => this.at(to, i),
    });
  }

  rhs(time: string, from: string, to: string): string {
    const { instead, system } = this.field;
    return instead ? `${this.use('rhs', instead)}(${from}, ${to}, ${time});` : this.call(system.rhs, time, from, to);
  }

  /** They are written with the constants of the right-hand side, so that V8 finds them among the values of the last stage. */
  private divisorsAtEnd(): string {
    const { rhs, divisors } = this.field.system;
    if (!this.unrolled || !this.routines.includes(rhs)) return this.call(divisors, 'end', 'next', 'divisor');
    const slots = new Map<number, number>();
    for (const arg of divisors.body.flatMap((position) => rhs.program.instructions[position].args)) {
      const { from, value } = divisors.originOf(arg);
      if (from === 'constants') slots.set(value, rhs.originOf(arg).value);
    }
    return divisors.inline({
      time: 'end',
      inputs: (i) => this.at('next', i),
      constants: (slot) => this.at(`routine${this.routines.indexOf(rhs)}`, slots.get(slot) as number),
      out: (i) => this.at('divisor', i),
    });
  }

  /** A stage of an explicit Runge-Kutta method, taken at the vector `point`. */
  stage({ a, c }: { a: number[][]; c: number[] }, stage: number, point: string): string {
    // Only the last term waits for the stage before, so the rest of the sum is worked out meanwhile.
    return `${this.each(`${point}[i] = y[i] + ${weighted(a[stage], 'dt * ')};`)}
      ${this.rhs(c[stage] === 1 ? 'end' : `t + ${c[stage]} * dt`, point, `k${stage}`)}`;
  }

  /**
   * Hands back, untaken, a step to `next` that the barriers have to review. An implicit method names its rates there.
   * Most steps have no state near zero at either end, which takes one comparison for each to see.
   */
  handBackIfSuspect(nextRate?: string): string {
    const { divisors } = this.field.system;
    return `
      let suspect = false, isNear = false;
      ${this.each('if (side[i] * next[i] < near) isNear = true;')}
      if (isNear || wasNear) { ${this.each(suspectState(nextRate))} }
      wasNear = isNear;
      ${this.divisorsAtEnd()}
      ${this.each('if (divisorSide[i] * divisor[i] < 0) suspect = true;', divisors.outputs.length)}
      if (suspect) {
        ${this.each('TRIAL[i] = next[i];')}
        track.trialTime = end; track.trialSpan = dt; steps--; status = ${STATUS.suspect};
        break;
      }`;
  }

  /** Wraps the body of the stepping loop, which leaves with `status` set. `rate` is the vector that holds f(t, y). */
  finish(body: string, rate: string): Stepper {
    const source = `return function () {
      ${this.prologue.join('\n')}
      const { stop, watch, until, allowance, shortest, small, quiet, cleared } = track;
      let { t, h, steps, memory, stiffness } = track;
      const near = small > 0 ? small : 0;
      let status = 0, wasNear = true;
      ${this.each(`y[i] = Y[i]; ${rate}[i] = RATE[i]; side[i] = SIDES[i]; tolerance[i] = TOLERANCES[i];`)}
      ${this.each('divisorSide[i] = DIVISOR_SIDES[i];', this.field.system.divisors.outputs.length)}
      for (;;) {
        ${body}
      }
      ${this.each(`Y[i] = y[i]; RATE[i] = ${rate}[i];`)}
      track.t = t; track.h = h; track.steps = steps; track.memory = memory; track.stiffness = stiffness;
      return status;
    };`;
    return instantiate<Stepper>(source, this.scope);
  }

  /** Moves to the end of a step of length `dt`. `prepare`, and `dense` for each i, only run for a step that is looked at. */
  accept(dense: string, rate: string, nextRate: string, prepare = ''): string {
    return `
      const watched = last || end >= watch;
      if (watched) {
        ${prepare}
        track.from = t; track.span = dt;
        ${this.each(`P0[i] = y[i]; P1[i] = next[i] - y[i]; ${dense}`)}
      }
      t = end;
      ${this.each(`y[i] = next[i]; ${rate}[i] = ${nextRate}[i];`)}
      if (watched) break;`;
  }
}
