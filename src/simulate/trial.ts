// A generated program has a plainer solver than ours. A trial run finds out what that solver will need help with:
// which states to floor at zero, which need another absolute tolerance, and which steps would pass over a pulse.
import { statesUnderRoots } from '../compile/roots.js';
import { signatureOf } from '../compile/signature.js';
import { evaluate } from '../expression/evaluate.js';
import { type Expression, childrenOf, nodesOf, symbolsOf } from '../expression/tree.js';
import { type Model, type Setting, rightHandSides } from '../model/model.js';
import { compileExpressions } from '../numerics/program/compile.js';
import type { Routine } from '../numerics/program/javascript.js';
import type { Numbers } from '../numerics/program/program.js';
import { Integrator } from './integrator.js';
import { holdJumps } from './jumps.js';
import { Landmarks } from './landmarks.js';
import type { SolverSettings } from './options.js';
import type { Simplex } from './simplices.js';
import { allFinite } from './track.js';
import { vectorsOf } from './trajectory.js';

export const TRIAL_STEPS = 200_000;
/** Within so many absolute tolerances of zero, a state has few correct digits. */
const NEAR_ZERO = 1e3;
/** How far a probe moves a state to either side of zero. */
const NUDGE = 1e-30;
/** As shares of a quantity's greatest value: what counts as used up, and how far below zero a long step may take it. */
const [USED_UP, OVERSHOOT] = [1e-6, 1e-2];
/** The shortest step that any solver can take, as a share of the time. It bounds the accuracy across a jump. */
const SHORTEST_STEP = 1e-13;
/** An absolute tolerance that leaves all to the relative one. At a state of zero, solvers square the rate over it. */
const NO_TOLERANCE = { usual: 1e-300, fromZero: 1e-140 };
/** Thresholds that are met within such a share of the run are not worth short steps throughout. */
const BRIEFEST_WINDOW = 1e-4;

export interface TrialRun {
  readonly stiff: boolean;
  readonly slides: boolean;
  /** The longest steps that cannot pass over a pulse in time, and over one between two thresholds in the states. */
  readonly safeStep: { readonly time: number; readonly states: number };
  readonly floored: readonly number[];
  readonly radicands: readonly Expression[];
  readonly atols: readonly number[];
  /** The sums that the equations keep, but that rounding has led away. */
  readonly sums: readonly Simplex[];
  /** Whether a difference that `steadied` rewrites loses digits that matter. */
  readonly cancels: boolean;
}

type Probe = (point: Numbers, time?: number) => Float64Array;

/** The least and the greatest of each of some numbers. */
class Extremes {
  readonly least: number[];
  readonly greatest: number[];

  constructor(first: Numbers) {
    [this.least, this.greatest] = [Array.from(first), Array.from(first)];
  }

  add(values: Numbers): void {
    for (let i = 0; i < this.least.length; i++) {
      if (values[i] < this.least[i]) this.least[i] = values[i];
      if (values[i] > this.greatest[i]) this.greatest[i] = values[i];
    }
  }

  isUsedUp(i: number): boolean {
    return Math.abs(this.least[i]) < USED_UP * this.greatest[i];
  }
}

const probing =
  (routine: Routine): Probe =>
  (point, time = 0) => {
    const values = new Float64Array(routine.outputs.length);
    routine.evaluate(point, values, time);
    return values;
  };

function probeOf(model: Model, parameters: Numbers, expressions: readonly Expression[]): Probe {
  const routine = compileExpressions(expressions, signatureOf(model));
  routine.setParameters(parameters);
  return probing(routine);
}

/** The formulas in the states that stand under a root. */
function radicandsOf(model: Model, parameters: Numbers): Expression[] {
  const radicands = new Set<Expression>();
  const values = new Map(model.parameters.map((name, i) => [name, parameters[i]]));
  for (const node of nodesOf(rightHandSides(model))) {
    const [base, second] = childrenOf(node);
    const isRoot =
      node.kind === 'power' ? !Number.isInteger(evaluate(second, values)) : node.kind === 'call' && node.name === 'sqrt';
    if (isRoot && base.kind !== 'symbol' && !(base.kind === 'call' && base.name === 'abs')) radicands.add(base);
  }
  const states = new Set(model.states);
  return [...radicands].filter((part) => [...symbolsOf(part)].some((name) => states.has(name)));
}

/** Whether a rate has no value just below a state's zero. sqrt(x*y) shows that at a positive y, and sqrt(x + y) at y = 0. */
function losesValue(rates: Probe, initial: readonly number[], underRoots: readonly number[], state: number): boolean {
  return [initial.map((value) => value || 1), initial.map((value, i) => (underRoots.includes(i) ? 0 : value))].some((point) => {
    const above = rates(point.with(state, NUDGE));
    return rates(point.with(state, -NUDGE)).some((rate, i) => Number.isNaN(rate) && !Number.isNaN(above[i]));
  });
}

/** Whether a pole lies just below a state's zero. */
function bordersOnPole(divisors: Probe, initial: readonly number[], state: number, size: number): boolean {
  const [face, beyond] = [initial.with(state, 0), divisors(initial.with(state, -OVERSHOOT * size))];
  return divisors(face).some((divisor, j) => divisor * beyond[j] < 0);
}

export function tryOut(model: Model, setting: Setting, { rtol, atol }: SolverSettings): TrialRun {
  const [{ parameters, initial }, until] = [vectorsOf(model, setting), setting.until as number];
  const underRoot = radicandsOf(model, parameters);
  const calls = holdJumps(model).jumps.flatMap(({ call, withStates }) => (withStates ? [call] : []));
  const [rates, radicands, jumps] = [model.equations, underRoot, calls].map((expressions) =>
    probeOf(model, parameters, expressions),
  );
  const underRoots = statesUnderRoots(model)(parameters);
  const rooted = underRoots.filter((i) => losesValue(rates, initial, underRoots, i));
  const landmarks = new Landmarks(model);
  landmarks.setParameters(parameters);
  const integrator = new Integrator(model, { rtol, atol, maxSteps: TRIAL_STEPS });
  integrator.start(parameters, initial, until);
  const { track } = integrator;
  const divisors = probing(integrator.system.divisors);
  const steadyRates = integrator.model === model ? undefined : probeOf(integrator.model, parameters, integrator.model.equations);

  const [states, roots] = [new Extremes(initial), new Extremes(radicands(initial))];
  const [atols, safeStep] = [initial.map(() => atol), { time: Infinity, states: Infinity }];
  const sunk = new Set(initial.flatMap((value, i) => (value !== 0 && Math.abs(value) < NEAR_ZERO * atol ? [i] : [])));
  let [previous, next] = [0, landmarks.after(0, until)];
  let [sides, lastJump, lastRates] = [jumps(initial), -Infinity, rates(initial)];

  function notePulses(): void {
    for (; next <= track.t && next < until; [previous, next] = [next, landmarks.after(next, until)]) {
      // Landmarks that all but coincide are one, and the ends of the run bound no pulse.
      if (next - previous < 1e-9 * until) continue;
      safeStep.time = Math.min(safeStep.time, 10 * track.h, previous > 1e-9 * until ? (next - previous) / 2 : next);
    }
  }

  function noteJumps({ t, y } = track): void {
    const [now, rate] = [jumps(y, t), rates(y, t)];
    if (now.some((side, j) => side !== sides[j])) {
      if (t - lastJump > BRIEFEST_WINDOW * until) safeStep.states = Math.min(safeStep.states, (t - lastJump) / 2);
      lastJump = t;
      rate.forEach((value, i) => {
        const error = SHORTEST_STEP * t * Math.abs(value - lastRates[i]);
        if (error > atols[i] + rtol * Math.abs(y[i]) && error < Infinity) atols[i] = Number(error.toPrecision(1));
      });
    }
    [sides, lastRates] = [now, rate];
  }

  /** A state below the tolerance needs all its digits there if it multiplies from them again, or has its logarithm taken. */
  function noteTroughs({ t, y } = track): void {
    const isSmall = (i: number): boolean => Math.abs(y[i]) < NEAR_ZERO * atol;
    const follow = (i: number): void => {
      if (!rooted.includes(i)) atols[i] = initial[i] === 0 ? NO_TOLERANCE.fromZero : NO_TOLERANCE.usual;
    };
    const risen = [...sunk].filter((i) => !isSmall(i));
    if (risen.length > 0) {
      const onFace = rates(
        y.map((value, i) => (sunk.has(i) ? 0 : value)),
        t,
      );
      for (const i of sunk) if (onFace[i] === 0 && (!isSmall(i) || track.rate[i] * y[i] > 0)) follow(i);
      for (const i of risen) sunk.delete(i);
    }
    for (let i = 0; i < y.length; i++) {
      if (!isSmall(i) || sunk.has(i) || (initial[i] === 0 && states.greatest[i] < NEAR_ZERO * atol)) continue;
      sunk.add(i);
      const [below, onFace, above] = [-NUDGE, 0, NUDGE].map((value) => allFinite(rates(y.with(i, value), t)));
      if (above && !onFace && !below) follow(i);
    }
  }

  /** By state, the greatest error that cancellation makes in a run: beside the state, and beside that or what `atol` resolves. */
  const losses = initial.map(() => ({ relative: 0, resolved: 0 }));
  function noteCancellation(steady: Probe, { t, y } = track): void {
    const [written, better] = [rates(y, t), steady(y, t)];
    losses.forEach((loss, i) => {
      const error = until * Math.abs(written[i] - better[i]);
      if (y[i] !== 0 && error > loss.relative * Math.abs(y[i])) loss.relative = error / Math.abs(y[i]);
      loss.resolved = Math.max(loss.resolved, error / (Math.abs(y[i]) + atol / rtol) || 0);
    });
  }

  while (integrator.step()) {
    if (steadyRates) noteCancellation(steadyRates);
    states.add(track.y);
    roots.add(radicands(track.y, track.t));
    notePulses();
    if (calls.length > 0) noteJumps();
    noteTroughs();
  }

  const needsFloor = (i: number): boolean => {
    const [keepsSign, runsOut] = [states.least[i] > -NEAR_ZERO * atol, states.least[i] < USED_UP * states.greatest[i]];
    if (rooted.includes(i)) return keepsSign;
    const size = initial[i] || states.greatest[i];
    return (
      initial[i] >= 0 && runsOut && bordersOnPole(divisors, initial, i, size) && (keepsSign || rates(initial.with(i, 0))[i] === 0)
    );
  };
  return {
    stiff: integrator.stiffFrom !== undefined,
    slides: integrator.hasSlid,
    safeStep,
    floored: initial.flatMap((_, i) => (needsFloor(i) ? [i] : [])),
    radicands: integrator.failure ? [] : underRoot.filter((_, j) => roots.isUsedUp(j)),
    atols,
    sums: integrator.simplices.kept,
    cancels: losses.some(({ relative, resolved }, i) => (atols[i] < atol ? relative : resolved) > rtol),
  };
}
