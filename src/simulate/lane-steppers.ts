// RK4 and Dormand-Prince for many runs at once. They do the arithmetic of rk4.ts, dopri5.ts and control.ts in the same
// order, so that a run gives the same bits on either path.
import { DOPRI5 } from '../compile/tableaux.js';
import { type Assembler, type MemoryCell, SIMD, type Variable, type WasmValue } from '../compile/wasm.js';
import type { Routine } from '../numerics/program/javascript.js';
import { NOISE, smallness } from './barriers.js';
import { CONTROL } from './control.js';
import { STIFFNESS } from './dopri5.js';
import type { SolverSettings } from './options.js';
import { RUNAWAY, STEP_SLACK } from './rk4.js';

const { add, subtract, multiply, divide, negate, sqrt, abs, lesser, greater } = SIMD;
const { same, below, above, atMost, atLeast, not, and, unless, or, choose } = SIMD;

/**
 * The lanes' runs in memory. `trouble` is a mask of those that have met something which only a run alone can handle,
 * and `suspect` of those that wait for the barriers to review a step. The others are as in a track.
 */
export type LaneCells = Record<'t' | 'h' | 'steps' | 'memory' | 'stiffness' | 'trouble', MemoryCell> &
  Record<'suspect' | 'quiet' | 'cleared' | 'trialTime', MemoryCell> &
  Record<'y' | 'rate' | 'least' | 'greatest' | 'constants' | 'trial' | 'sides' | 'divisorSides', MemoryCell[]>;

interface LaneJob {
  readonly code: Assembler;
  readonly cells: LaneCells;
  readonly rhs: Routine;
  /** Positions in the program of `rhs`. */
  readonly divisors: readonly number[];
  readonly solver: SolverSettings;
  readonly until: number;
}

const total = (terms: WasmValue[]): WasmValue => terms.reduce((a, b) => add(a, b));

const leastOf = (values: WasmValue[], bound: WasmValue): WasmValue => values.reduce((a, b) => lesser(a, b), bound);

function noteExtremes({ code, cells }: LaneJob, i: number, value: WasmValue): void {
  code.set(cells.least[i], lesser(cells.least[i], value));
  code.set(cells.greatest[i], greater(cells.greatest[i], value));
}

/** Steps every lane to `goal`, a time on the grid. All lanes keep one clock. */
export function rk4Lanes(job: LaneJob, goal: number, withExtremes: boolean): void {
  const { code, cells, rhs, until } = job;
  const { number } = code;
  const [t, h, steps] = [cells.t, cells.h, cells.steps].map((cell) => code.hold(cell, true));
  const [y, k0] = [cells.y, cells.rate].map((vector) => vector.map((cell) => code.hold(cell)));
  const [next, k1, k2, k3] = [0, 1, 2, 3].map(() => y.map(() => code.variable()));
  const checkRunaway = (): void =>
    y.forEach((_, i) => {
      const [size, limit] = [abs(y[i]), multiply(number(RUNAWAY), add(number(1), abs(y[i])))];
      code.set(cells.trouble, or(cells.trouble, not(and(atMost(multiply(h, abs(k0[i])), limit), below(size, number(1e300))))));
    });
  code.repeat(() => {
    const last = code.hold(atLeast(multiply(add(steps, number(1 + STEP_SLACK)), h), number(until)), true);
    code.set(steps, add(steps, number(1)));
    const dt = code.hold(choose(subtract(number(until), t), h, last), true);
    const [half, sixth] = [multiply(number(0.5), dt), divide(dt, number(6))].map((value) => code.hold(value, true));
    const middle = code.hold(add(t, half), true);
    code.set(t, choose(number(until), multiply(steps, h), last));
    for (const [time, length, from, to] of [
      [middle, half, k0, k1],
      [middle, half, k1, k2],
      [t, dt, k2, k3],
    ] as const) {
      y.forEach((_, i) => code.set(next[i], add(y[i], multiply(length, from[i]))));
      code.evaluate(rhs, cells.constants, time, next, to);
    }
    y.forEach((_, i) =>
      code.set(y[i], add(y[i], multiply(sixth, total([k0[i], multiply(number(2), add(k1[i], k2[i])), k3[i]])))),
    );
    code.evaluate(rhs, cells.constants, t, y, k0);
    if (withExtremes) {
      y.forEach((value, i) => noteExtremes(job, i, value));
      checkRunaway();
    }
    return below(t, number(goal));
  });
  checkRunaway();
  const kept = [cells.t, cells.steps, ...cells.y, ...cells.rate];
  [t, steps, ...y, ...k0].forEach((value, i) => code.set(kept[i], value));
}

/** The stages of one attempt. `k[0]` is the rate at its start, and `before` the argument of the last stage but one. */
function attempt(
  { code, cells, rhs }: LaneJob,
  dt: WasmValue,
  end: WasmValue,
): { k: WasmValue[][]; before: WasmValue[]; next: WasmValue[] } {
  const k: WasmValue[][] = [cells.rate];
  const points = DOPRI5.a.slice(1).map((row, previous) => {
    const weights = row.flatMap((weight, j) =>
      weight === 0 ? [] : [{ j, scaled: code.hold(multiply(dt, code.number(weight))) }],
    );
    const point = cells.y.map((y, i) => code.hold(total([y, ...weights.map(({ j, scaled }) => multiply(scaled, k[j][i]))])));
    const [c, rate] = [DOPRI5.c[previous + 1], point.map((): Variable => code.variable())];
    code.evaluate(rhs, cells.constants, c === 1 ? end : add(cells.t, multiply(code.number(c), dt)), point, rate);
    k.push(rate);
    return point;
  });
  return { k, before: points[4], next: points[5] };
}

function weighted({ number }: Assembler, weights: readonly number[], k: WasmValue[][], i: number): WasmValue {
  return total(weights.flatMap((weight, j) => (weight === 0 ? [] : [multiply(number(weight), k[j][i])])));
}

/** The dense output where the rate of state i, taken as linear over the step, vanishes. */
function turningValue(
  { code, cells }: LaneJob,
  k: WasmValue[][],
  next: WasmValue,
  i: number,
  dt: WasmValue,
  end: WasmValue,
): WasmValue {
  const [y, before, after] = [cells.y[i], k[0][i], k[6][i]];
  const time = code.hold(add(cells.t, multiply(divide(before, subtract(before, after)), subtract(end, cells.t))));
  const s = code.hold(divide(subtract(time, cells.t), dt));
  const p1 = code.hold(subtract(next, y));
  const p2 = code.hold(subtract(multiply(dt, before), p1));
  const p4 = code.hold(multiply(negate(dt), weighted(code, DOPRI5.dense, k, i)));
  const p3 = subtract(subtract(subtract(p1, multiply(dt, after)), p2), p4);
  const inner = add(p2, multiply(s, add(p3, multiply(s, p4))));
  const value = add(y, multiply(s, add(p1, multiply(subtract(code.number(1), s), inner))));
  return choose(value, next, and(below(multiply(before, after), code.number(0)), below(time, end)));
}

/** The lanes in which a divisor has changed its sign. It follows the last stage directly, whose divisors are then still at hand. */
function crossesDivisor({ code, cells, rhs, divisors }: LaneJob, next: WasmValue[], end: WasmValue): WasmValue {
  const zero = code.number(0);
  const onSide = divisors.map((position, j) =>
    multiply(cells.divisorSides[j], code.valueAt(rhs, cells.constants, end, next, position)),
  );
  return code.hold(onSide.length > 0 ? below(leastOf(onSide, zero), zero) : zero);
}

/** The test of the states in barriers.ts. */
function hasSuspectState({ code, cells, solver }: LaneJob, next: WasmValue[], end: WasmValue): WasmValue {
  const [small, noise] = [smallness(solver), -NOISE * solver.atol].map(code.number);
  const [awake, fresh] = [atLeast(end, cells.quiet), not(same(end, cells.cleared))].map((mask) => code.hold(mask));
  const suspect = code.hold(code.number(0));
  cells.sides.forEach((side, i) => {
    const [from, to] = [cells.y[i], next[i]].map((value) => code.hold(multiply(side, value)));
    const grows = or(atLeast(to, small), and(awake, atLeast(abs(to), abs(from))));
    code.set(suspect, or(or(suspect, below(to, noise)), and(and(fresh, below(from, small)), grows)));
  });
  return suspect;
}

/**
 * Steps every lane to `goal`, each with a step size of its own. A lane that has arrived waits for the others.
 * All halt at a suspect step, or its lane would have to catch up alone.
 */
export function dopri5Lanes(job: LaneJob, goal: number, withExtremes: boolean): void {
  const { code, cells, solver, until } = job;
  const [{ number }, { t, h, steps, memory, stiffness, trouble, y }] = [code, cells];
  const [zero, one, stop, small] = [0, 1, goal, smallness(solver)].map(number);
  const wasNear = code.hold(not(zero));
  const update = (cell: MemoryCell | Variable, value: WasmValue, mask: WasmValue): void =>
    code.set(cell, choose(value, cell, mask));
  const squares = (values: WasmValue[]): WasmValue =>
    total(values.map((value) => code.hold(value)).map((value) => multiply(value, value)));
  code.repeat(() => {
    const stalled = not(above(h, add(multiply(number(CONTROL.shortest), t), number(CONTROL.tiny))));
    const worthChanging = above(subtract(number(until), t), multiply(number(STIFFNESS.stepsWorthSaving), h));
    const stiff = and(above(stiffness, number(STIFFNESS.evidence)), worthChanging);
    code.set(trouble, or(trouble, and(below(t, stop), or(or(stalled, stiff), atLeast(steps, number(solver.maxSteps))))));
    const active = code.hold(unless(below(t, stop), trouble));
    const last = code.hold(atLeast(add(t, multiply(number(CONTROL.stretch), h)), stop));
    const dt = code.hold(choose(subtract(stop, t), h, last));
    const end = code.hold(choose(stop, add(t, dt), last));
    const { k, before, next } = attempt(job, dt, end);
    const crosses = crossesDivisor(job, next, end);
    const isNear = code.hold(
      below(
        leastOf(
          next.map((value, i) => multiply(cells.sides[i], value)),
          small,
        ),
        small,
      ),
    );

    const errors = y.map((_, i) => {
      const size = code.hold(add(abs(y[i]), abs(next[i])));
      const scale = add(number(solver.atol), multiply(number(solver.rtol / 2), size));
      const e = code.hold(divide(multiply(dt, weighted(code, DOPRI5.error, k, i)), scale));
      return add(multiply(e, e), multiply(zero, multiply(number(CONTROL.headroom), size)));
    });
    const error = code.hold(multiply(total(errors), number(1 / y.length)));
    code.set(trouble, or(trouble, unless(active, same(error, error))));
    const accepted = code.hold(and(active, atMost(error, one)));
    const halted = code.hold(zero);
    code.when(or(crosses, or(isNear, wasNear)), () => {
      const suspect = code.hold(and(accepted, or(crosses, hasSuspectState(job, next, end))));
      code.when(suspect, () => {
        code.set(halted, not(zero));
        code.set(cells.suspect, suspect);
        for (const mask of [active, accepted]) code.set(mask, unless(mask, suspect));
        code.set(cells.trialTime, end);
        cells.trial.forEach((cell, i) => code.set(cell, next[i]));
      });
    });
    code.set(steps, add(steps, and(one, active)));
    const root = code.hold(sqrt(sqrt(sqrt(sqrt(sqrt(error))))));
    const wanted = divide(multiply(number(CONTROL.safety), memory), multiply(multiply(root, root), root));
    const factor = lesser(greater(wanted, number(CONTROL.leastFactor)), number(CONTROL.greatestFactor));
    update(h, lesser(multiply(dt, factor), number(solver.step ?? Infinity)), unless(active, and(accepted, last)));
    update(memory, greater(root, number(CONTROL.leastMemory)), accepted);

    if (solver.method === 'auto') {
      const rates = squares(y.map((_, i) => subtract(k[6][i], k[5][i])));
      const states = squares(y.map((_, i) => subtract(next[i], before[i])));
      const evidence = above(multiply(multiply(dt, dt), rates), multiply(number(STIFFNESS.squaredProduct(solver)), states));
      update(stiffness, choose(add(stiffness, one), greater(subtract(stiffness, one), zero), evidence), accepted);
    }
    y.forEach((_, i) => {
      for (const value of withExtremes ? [next[i], turningValue(job, k, next[i], i, dt, end)] : []) {
        noteExtremes(job, i, code.hold(choose(value, y[i], accepted)));
      }
      update(y[i], next[i], accepted);
      update(cells.rate[i], k[6][i], accepted);
    });
    update(t, end, accepted);
    update(wasNear, isNear, accepted);
    return unless(below(t, stop), or(trouble, halted));
  });
}
