import { signatureOf } from '../compile/signature.js';
import type { Model } from '../model/model.js';
import type { Evaluator, Numbers } from '../numerics/program/program.js';
import { Barriers } from './barriers.js';
import { CONTROL, firstStep } from './control.js';
import { Follower } from './follower.js';
import { Guard } from './guard.js';
import { holdJumps } from './jumps.js';
import { Landmarks } from './landmarks.js';
import { type Method, type SolverOptions, type SolverSettings, fixedStep, resolveSolver } from './options.js';
import { Diagnosis, type RunOutcome } from './outcome.js';
import { isRunaway } from './rk4.js';
import { interpolatesWell } from './rosenbrock.js';
import { Rounding, mayCancel } from './rounding.js';
import { Simplices } from './simplices.js';
import { steadied } from './steady.js';
import { steppersOf } from './steppers.js';
import { Switches } from './switches.js';
import { CompiledSystem } from './system.js';
import { STATUS, type Stepper, Track, allFinite, firstTime } from './track.js';

/** The points of a step at which thresholds are tested. */
const SAMPLES_PER_STEP = 8;
/** So many switches within such a share of the run are taken to go on for ever. */
const CHATTER = { switches: 2000, share: 1e-7 };
/** The share by which a sum may drift off its simplex, before it is put back or, under a fixed step, the run ends. */
const DRIFT = { adaptive: 1e-9, fixed: 1e-4 };
/** An explicit method looks after so many steps whether a state that has died out is all that keeps them short. */
const LOOK_EVERY = 20_000;
/** So many steps refused at a pole, while the time grows by such a share, mean that the solution runs into it. */
const AT_POLE = { refusals: 300, share: 1e-9 };

/** Never shown to a user: the caller makes the run again. */
export const NEEDS_CARE: RunOutcome = { kind: 'stalled', time: NaN };

/**
 * A model compiled once, to be solved for any number of parameter values and initial states:
 * `start(...)`, then for each time in order `if (reach(time)) stateAt(time, out)`.
 */
export class Integrator {
  readonly model: Model;
  readonly solver: SolverSettings;
  readonly system: CompiledSystem;
  readonly track: Track;
  /** Whether a run is nothing but steps, with no switch or landmark to look out for. */
  readonly isPlain: boolean;
  /** Why the run cannot go on, once that is so. */
  failure: RunOutcome | undefined;
  /** When `auto` changed to the stiff method. */
  stiffFrom: number | undefined;
  /** Whether the solution has slid along a threshold. */
  hasSlid = false;
  /** Present once the run has proved to need relative accuracy in its small states. */
  follower: Follower | undefined;
  readonly parameters: Float64Array;
  readonly initial: Float64Array;
  /** Where this is false, a run that needs a follower fails with `NEEDS_CARE` instead. */
  mayFollow = true;
  readonly barriers: Barriers;
  readonly simplices: Simplices;
  readonly rounding: Rounding;
  readonly mayCancel: boolean;
  private readonly diagnosis: Diagnosis;
  private readonly switches: Switches | undefined;
  private readonly landmarks: Landmarks | undefined;
  private readonly stepperFor: ReturnType<typeof steppersOf>;
  private readonly sample: Float64Array;
  private method: Method;
  private landmark = 0;
  private guard: Guard | undefined;
  private guarded = false;
  private stepOfNaN = -Infinity;
  /** The steps that were refused at a pole since the clock last moved. */
  private refusals = { since: 0, count: 0 };
  private burst = { since: 0, switches: 0 };

  constructor(written: Model, options: SolverOptions = {}) {
    const model = (this.model = steadied(written));
    this.solver = resolveSolver(options);
    this.method = this.solver.method;
    const held = holdJumps(model);
    // RK4 stays the textbook's loop, which knows nothing of jumps.
    const adaptive = this.method !== 'rk4';
    this.system =
      adaptive ? new CompiledSystem(held.equations, held.signature) : new CompiledSystem(model.equations, signatureOf(model));
    this.switches = adaptive && held.jumps.length > 0 ? new Switches(model, held.jumps, this.system) : undefined;
    this.landmarks = adaptive ? new Landmarks(model) : undefined;
    this.isPlain = !this.switches && !this.landmarks?.any;
    this.track = new Track(this.system.size, this.system.divisors.outputs.length);
    this.diagnosis = new Diagnosis(model, this.track, this.solver);
    this.parameters = new Float64Array(model.parameters.length);
    [this.initial, this.sample] = [0, 1].map(() => new Float64Array(this.system.size));
    this.mayCancel = mayCancel(model);
    this.rounding = new Rounding(model, this.system, this.parameters);
    this.barriers = new Barriers(this.system, this.track, this.solver, this.rounding, this.initial);
    this.stepperFor = steppersOf(this.system, this.track, this.solver, this.barriers);
    this.simplices = new Simplices(model, this.system, this.parameters, this.initial, adaptive ? DRIFT.adaptive : DRIFT.fixed);
  }

  /** Begins a run at time 0. The values are in the order of the model's parameters and states. */
  start(parameters: Numbers, initial: Numbers, until: number): void {
    this.choose(parameters, initial, until, 0);
    this.rewind(false);
  }

  /** Takes the values of one point among several that lie end to end, without beginning its run. */
  choose(parameters: Numbers, initial: Numbers, until: number, point: number): void {
    const { track } = this;
    const width = this.parameters.length;
    const size = this.initial.length;
    for (let i = 0; i < width; i++) this.parameters[i] = parameters[point * width + i];
    for (let i = 0; i < size; i++) track.y[i] = this.initial[i] = initial[point * size + i];
    track.t = 0;
    track.until = until;
    this.follower = this.failure = undefined;
    (this.switches ?? this.system).setParameters(this.parameters);
    this.simplices.forget();
  }

  /** Goes back to time 0, to run again with or without following the small states. */
  rewind(follows: boolean): void {
    const { track, solver } = this;
    const { until } = track;
    for (let i = 0; i < track.y.length; i++) track.y[i] = this.initial[i];
    track.shortest = follows ? 0 : CONTROL.shortest;
    track.t = track.from = track.steps = track.stiffness = 0;
    track.memory = 1;
    const explicit = solver.method === 'dopri5' || solver.method === 'dop853' || solver.method === 'odex';
    track.allowance = explicit ? Math.min(LOOK_EVERY, solver.maxSteps) : solver.maxSteps;
    this.failure = this.stiffFrom = undefined;
    this.method = solver.method;
    this.guarded = this.hasSlid = false;
    this.stepOfNaN = -Infinity;
    this.burst.since = this.burst.switches = this.refusals.since = this.refusals.count = 0;
    this.landmarks?.setParameters(this.parameters);
    this.resume(false);
    this.barriers.start();
    this.follower = follows ? new Follower(track, solver, this.rounding, this.barriers.growth, this.mayCancel) : undefined;
    track.h = solver.method === 'rk4' ? fixedStep(solver, until) : firstStep(track.y, track.rate, until, solver);
  }

  /** Goes on until the last step covers `time`. False if the run fails before that. */
  reach(time: number, stop = this.track.until): boolean {
    while (this.track.t < time) {
      if (this.failure) return false;
      this.advance(time, stop);
    }
    return true;
  }

  /** Takes one step, of the method's own choosing. False at `stop`, or if the run has failed. */
  step(stop = this.track.until): boolean {
    const { track } = this;
    const { t } = track;
    while (track.t === t && t < stop && !this.failure) this.advance(t, stop);
    return track.t > t;
  }

  /** The state at a time that has just been reached. */
  stateAt(time: number, out: Float64Array): Float64Array {
    this.track.stateAt(time, out);
    if (this.guarded && this.guard?.hasOvershot(time, out)) this.guard.floor(out);
    if (this.method !== 'rk4') this.barriers.confine(time, out, out);
    return out;
  }

  private get instead(): Evaluator | undefined {
    if (this.switches?.sliding.length) return this.switches.slide;
    return this.guarded ? this.guard?.evaluate : undefined;
  }

  private get rhs(): Evaluator {
    return this.instead ?? this.system.rhs.evaluate;
  }

  private get stepper(): Stepper {
    const { instead } = this;
    // The Jacobian is not that of a sliding motion.
    const method =
      instead && instead === this.switches?.slide && ['auto', 'rosenbrock'].includes(this.method) ? 'dopri5' : this.method;
    return this.stepperFor(method, instead, this.follower !== undefined);
  }

  /** Starts afresh from the track's point, where the equations may have changed. */
  private resume(crossing: boolean): void {
    const { track } = this;
    this.switches?.update(track.t, track.y, crossing);
    if (this.switches?.sliding.length) this.hasSlid = true;
    this.landmark = this.landmarks?.after(track.t, track.until) ?? track.until;
    this.rhs(track.y, track.rate, track.t);
    this.barriers.takeDivisors();
    if (!allFinite(track.rate)) this.failure = this.diagnosis.noValue();
    track.h = Math.max(track.h, 100 * CONTROL.shortest * track.t);
  }

  private advance(watch: number, stop: number): void {
    const { track } = this;
    const from = track.t;
    this.attempt(watch, stop);
    if (!this.simplices.haveDrifted(track.y)) return;
    if (this.method !== 'rk4') return this.followUpTo(from);
    this.failure = this.diagnosis.offSimplex(this.simplices.latest);
    // The steps since `from` mean nothing, and the last of them may have overflowed.
    track.t = from;
  }

  /** Starts again, following the small states. What the run has given so far was right within the tolerance. */
  private followUpTo(time: number): void {
    if (this.mayFollow) {
      this.rewind(true);
      this.reach(time, time);
    } else this.failure = NEEDS_CARE;
  }

  private attempt(watch: number, stop: number): void {
    const { track, follower } = this;
    const careful = this.guarded || this.switches?.followStates === true;
    track.stop = Math.min(stop, this.landmark);
    track.watch = careful ? track.t : watch;
    if (follower) {
      if (this.simplices.project(track.y)) this.rhs(track.y, track.rate, track.t);
      follower.prepare(this.rhs);
    }
    const status = follower?.isStuck ? STATUS.stalled : this.stepper();
    const interpolates = status === STATUS.moved && (careful || watch < track.t);
    if (interpolates && this.method === 'rosenbrock' && !interpolatesWell(track, this.solver)) {
      this.undoStep();
      // Where only one time within the step is wanted, landing on it is enough.
      if (!careful && watch > track.t) this.attempt(watch, watch);
      else track.h = track.span / 2;
    } else if (status === STATUS.moved) {
      if (careful) this.inspectStep();
      if (this.method === 'rk4') this.checkFixedStep();
      else if (track.t === this.landmark && track.t < track.until && !this.failure) this.resume(false);
    } else if (status === STATUS.notFinite) this.meetNaN();
    else if (status === STATUS.suspect) this.meetBarrier();
    else if (status === STATUS.exhausted) this.meetAllowance();
    else if (status === STATUS.stalled) this.failure = this.diagnosis.stuck(track.steps - this.stepOfNaN < 10);
    else [this.method, this.stiffFrom] = ['rosenbrock', track.t];
  }

  /** A state whose noise keeps the steps short is followed, and so falls to zero and out of the way. */
  private meetAllowance(): void {
    const { track, solver } = this;
    if (track.steps >= solver.maxSteps) this.failure = this.diagnosis.tooManySteps(this.method === 'rosenbrock');
    else if (!this.follower && this.barriers.isHeldByNoise()) this.followUpTo(track.t);
    else track.allowance = Math.min(track.steps + LOOK_EVERY, solver.maxSteps);
  }

  private meetBarrier(): void {
    const { track, refusals } = this;
    const finding = this.barriers.review();
    if (finding === 'clear') return;
    if (!this.follower) return this.followUpTo(track.t);
    track.steps++;
    track.h = track.trialSpan / 2;
    if (finding !== 'pole') return;
    if (track.t > refusals.since * (1 + AT_POLE.share)) [refusals.since, refusals.count] = [track.t, 0];
    if (++refusals.count > AT_POLE.refusals) this.failure = this.diagnosis.pole();
  }

  private meetNaN(): void {
    this.stepOfNaN = this.track.steps;
    if (!this.guarded) {
      this.guard ??= new Guard(this.model, this.system);
      this.guard.setParameters(this.parameters);
      this.guarded = this.guard.fragile.length > 0 || this.switches !== undefined;
      if (this.guarded) return;
    }
    if (this.method === 'rk4') this.failure = this.diagnosis.stuck(true);
  }

  /** Ends the run before the fixed step that has just been taken, since its result means nothing. */
  private takeBack(failure: RunOutcome): void {
    this.undoStep();
    this.failure = { ...failure, time: this.track.t };
  }

  private undoStep(): void {
    const { track } = this;
    track.t = track.from;
    track.y.set(track.polynomial[0]);
    this.rhs(track.y, track.rate, track.t);
  }

  private checkFixedStep(): void {
    const { y, rate, h, polynomial } = this.track;
    for (let i = 0; i < y.length && !this.failure; i++) {
      if (isRunaway(h, rate[i], Math.abs(y[i]) + Math.abs(polynomial[0][i]))) this.takeBack(this.diagnosis.stuck(false));
    }
  }

  private readonly needsEvent = (time: number): boolean => {
    const y = this.track.stateAt(time, this.sample);
    return this.switches?.areStale(time, y) === true || (this.guarded && this.guard?.hasOvershot(time, y) === true);
  };

  /** An overshoot within the tolerance is not located. Noise in another state can cause one at the very start of every step. */
  private isOnlyNoise(time: number): boolean {
    const y = this.track.stateAt(time, this.sample);
    return !this.switches?.areStale(time, y) && this.guard?.fragile.every((i) => y[i] > -this.track.tolerances[i]) === true;
  }

  /** Cuts the last step short at the first threshold that it crossed, or where a state under a root reached zero. */
  private inspectStep(): void {
    const { track } = this;
    const { from, t } = track;
    const samples = this.method === 'rk4' || !this.switches?.followStates ? 1 : SAMPLES_PER_STEP;
    const timeOf = (k: number): number => (k === samples ? t : from + ((t - from) * k) / samples);
    let k = 1;
    while (k <= samples && !this.needsEvent(timeOf(k))) k++;
    if (k > samples) return;
    const time =
      this.method === 'rk4' || this.isOnlyNoise(timeOf(k)) ? timeOf(k) : firstTime(timeOf(k - 1), timeOf(k), this.needsEvent);
    track.y.set(track.stateAt(time, this.sample));
    track.t = time;
    const floored = this.guarded && this.guard?.hasOvershot(time, track.y) ? this.guard.floor(track.y) : [];
    this.resume(time < this.landmark);
    const leaving = floored.find((i) => track.rate[i] * track.until < -this.solver.atol);
    if (leaving !== undefined) {
      this.failure = this.diagnosis.belowZero(leaving);
      if (this.method === 'rk4') this.takeBack(this.failure);
    }
    if (time - this.burst.since > CHATTER.share * track.until) this.burst = { since: time, switches: 0 };
    if (this.switches && ++this.burst.switches > CHATTER.switches)
      this.failure = this.diagnosis.chatter(this.switches.latest.call);
  }
}
