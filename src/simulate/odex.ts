// The adapter for the package odex (Gragg-Bulirsch-Stoer extrapolation). It reports the requested end time after
// giving up, accepts NaN, can loop for ever, and starts with no step under 1e-4. So it runs in a rescaled time, is
// watched at every evaluation, and only the steps that it reports one by one are believed.
import odexPackage from 'odex';
import { CONTROL } from './control.js';
import { StepperCode } from './kernel.js';
import type { SolverSettings } from './options.js';
import type { SystemAtValues } from './system.js';
import { STATUS, type Status, type Stepper, type Track, allFinite } from './track.js';

/** The allowance for one step with its rejections, which takes a few hundred. */
const MOST_EVALUATIONS_PER_STEP = 20_000;
/** Counts against the limit on steps what Dormand-Prince would do with the same work. */
const EVALUATIONS_PER_COUNTED_STEP = 6;

class Interruption extends Error {
  constructor(readonly status: Status) {
    super();
  }
}

/** The other steppers' test, for a step to `track.trial` that is already known. */
function screen(field: SystemAtValues, track: Track): Stepper {
  const kernel = new StepperCode(field, track, 1);
  const body = `
    const end = track.trialTime, dt = track.trialSpan;
    ${kernel.each('next[i] = TRIAL[i];')}
    ${kernel.handBackIfSuspect()}
    break;`;
  return kernel.finish(body, 'k0');
}

/** `isClear` reviews a suspect step on the spot, since the package cannot take the same step again. */
export function odex(field: SystemAtValues, track: Track, settings: SolverSettings, isClear: () => boolean): Stepper {
  const [{ system, instead }, { rtol, step }] = [field, settings];
  const screenTrial = screen(field, track);
  const evaluate = instead ?? system.rhs.evaluate;
  const rate = new Float64Array(system.size);
  const tooShort = (): boolean => !(track.h > track.shortest * track.t + CONTROL.tiny);

  function run(): void {
    const [origin, unit] = [track.t, Math.min(track.h, track.stop - track.t)];
    const length = (track.stop - origin) / unit;
    // Its first step covers at most half of the way, so a single step to the stop needs a target beyond it.
    const single = length < 2;
    let [evaluations, hasMoved] = [0, false];
    const solver = Object.assign(new odexPackage.Solver(system.size), {
      denseOutput: true,
      relativeTolerance: rtol,
      absoluteTolerance: [...track.tolerances],
      initialStepSize: 1,
      maxStepSize: single ? 1 : Math.min(length, (step ?? Infinity) / unit),
      // This check halves the step without end where a rate starts from exactly zero.
      stabilityCheckCount: 0,
      maxSteps: Infinity,
    });
    const scaledRate = (s: number, y: number[]): number[] => {
      if (++evaluations > MOST_EVALUATIONS_PER_STEP) throw new Interruption(STATUS.stalled);
      if (evaluations % EVALUATIONS_PER_COUNTED_STEP === 0 && ++track.steps >= track.allowance)
        throw new Interruption(STATUS.exhausted);
      evaluate(y, rate, origin + s * unit);
      if (!allFinite(rate)) throw new Interruption(STATUS.notFinite);
      return y.map((_, i) => unit * rate[i]);
    };
    const onStep = (_count: number, from: number, to: number, y: number[], dense?: (i: number, s: number) => number): boolean => {
      if (!dense) return true;
      if (!y.every((value) => Number.isFinite(CONTROL.headroom * value))) throw new Interruption(STATUS.notFinite);
      const last = to >= length * (1 - 16 * Number.EPSILON);
      track.trial.set(y);
      track.trialTime = last ? track.stop : origin + to * unit;
      track.trialSpan = (to - from) * unit;
      while (screenTrial() === STATUS.suspect) if (!isClear()) throw new Interruption(STATUS.suspect);
      [evaluations, hasMoved] = [0, true];
      [track.from, track.t, track.span] = [track.t, track.trialTime, track.trialSpan];
      // The package does not tell its next step, so a new run tries a longer one.
      track.h = last ? Math.max(track.h, track.span) : 1.5 * track.span;
      track.y.set(y);
      track.interpolant = (i, time) => dense(i, (time - origin) / unit);
      evaluate(y, track.rate, track.t);
      if (tooShort()) throw new Interruption(STATUS.stalled);
      return !last && !single && track.t < track.watch;
    };
    solver.solve(scaledRate, 0, [...track.y], single ? 2 : length, onStep);
    if (!hasMoved) throw new Interruption(STATUS.stalled);
  }

  return () => {
    if (tooShort()) return STATUS.stalled;
    if (track.stop - track.t <= CONTROL.shortest * track.t) {
      [track.from, track.t, track.interpolant] = [track.t, track.stop, (i) => track.y[i]];
      return STATUS.moved;
    }
    try {
      run();
      return STATUS.moved;
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      if (error.status === STATUS.notFinite) track.h *= CONTROL.leastFactor;
      return error.status;
    }
  };
}
