// The reasons to distrust a run that has finished, for `simulate` and for sweeps alike.
import type { Model } from '../model/model.js';
import type { Numbers } from '../numerics/program/program.js';
import { HARMFUL, UNDERFLOW } from './follower.js';
import { Integrator } from './integrator.js';
import { type RunOutcome, figure } from './outcome.js';
import { Rest } from './rest.js';

/** The adaptive run that checks a fixed step: its allowance of steps, and the share of a state's size that is worth a warning. */
const SECOND_OPINION = { maxSteps: 100_000, difference: 1e-3 };
/** In absolute tolerances, the rounding that does no harm to a state of any size. */
const NEGLIGIBLE = 1e3;

/** The share by which two runs may differ in a state, or in the time at which they fail. */
const REPEATABLE = 1e-3;

/** Where a run ended, and why if it did so early. */
export interface RunEnd {
  readonly time: number;
  readonly y: readonly number[];
  readonly kind: RunOutcome['kind'] | undefined;
}

const AT_REST =
  'the run ends at rest on an unstable equilibrium. The true solution may leave it, since long steps damp an ' +
  'oscillation that is smaller than the tolerance; compare with a run with a short --step';

/** Each method speaks of the integrator's present run, and gives a sentence if there is a doubt. */
export class Doubts {
  private readonly rest: Rest;
  private adaptive: Integrator | undefined;

  /** `model` is the user's, without the states that walls have added. */
  constructor(
    model: Model,
    private readonly integrator: Integrator,
  ) {
    this.rest = new Rest(model, integrator);
  }

  /** Whether the rates at this point of the run are spoilt by cancellation. */
  onRounding(time: number, y: Numbers): string | undefined {
    const { mayCancel, rounding, initial, solver, track } = this.integrator;
    if (!mayCancel) return undefined;
    const harmless = (i: number): number =>
      (HARMFUL * Math.max(Math.abs(y[i]), Math.abs(initial[i])) + NEGLIGIBLE * solver.atol) / track.until;
    const state = rounding.cancelledAt(time, y, harmless);
    return state < 0 ? undefined : this.cancellation(state, time);
  }

  /** Whether following the small states has met the limits of the arithmetic. */
  onSmallStates({ follower, model } = this.integrator): string | undefined {
    if (follower?.cancelled) return this.cancellation(follower.cancelled.state, follower.cancelled.time);
    if (!follower?.lost) return undefined;
    const { state, time } = follower.lost;
    return (
      `${model.states[state]} falls below ${UNDERFLOW.last} near ${model.time} = ${figure(time)} and is taken as 0, but could grow again ` +
      'later, so the values from then on may be wrong. No tolerance reaches so low: write the model in its logarithm'
    );
  }

  /** Whether the run ends as an earlier one did that took other steps. `sizeOf` gives the size of a state. */
  onRepeating(earlier: RunEnd, sizeOf: (i: number) => number): string | undefined {
    const { model, track, failure, solver } = this.integrator;
    const cause =
      'the model amplifies numerical error, as chaos or a repelling invariant set does, so the later values are unreliable';
    const other = 'a second run with other steps and the same tolerances';
    if (Math.abs(earlier.time - track.t) > REPEATABLE * track.t) {
      const isSingular = [failure?.kind, earlier.kind].some((kind) => kind === 'blow-up' || kind === 'undefined');
      return isSingular ? `${other} ends at ${model.time} = ${figure(earlier.time)}: ${cause}` : undefined;
    }
    const differs = (value: number, i: number): boolean =>
      Math.abs(value - track.y[i]) > REPEATABLE * sizeOf(i) + NEGLIGIBLE * solver.atol;
    const off = failure || earlier.kind ? -1 : earlier.y.findIndex(differs);
    return off < 0 ? undefined : (
        `${other} ends with ${model.states[off]} = ${figure(earlier.y[off])}, not ${figure(track.y[off])}: ${cause}`
      );
  }

  onRest(): string | undefined {
    const { failure, solver } = this.integrator;
    return !failure && solver.method !== 'rk4' && this.rest.isUnstable() ? AT_REST : undefined;
  }

  /** RK4 has no measure of its own error, so it is held against an adaptive run. `least` and `greatest` are its extremes. */
  onFixedStep(least: Numbers, greatest: Numbers): string | undefined {
    const { model, track, failure, parameters, initial } = this.integrator;
    if (failure || track.t < track.until) return undefined;
    const adaptive = (this.adaptive ??= new Integrator(model, { maxSteps: SECOND_OPINION.maxSteps }));
    adaptive.start(parameters, initial, track.until);
    if (!adaptive.reach(track.until)) {
      const { kind, message } = adaptive.failure as RunOutcome;
      return kind === 'blow-up' || kind === 'undefined' ?
          `rk4 has stepped over the point where ${message}`
        : this.onSmallStates(adaptive);
    }
    const { y: exact, sides } = adaptive.track;
    const allowed = (i: number): number => SECOND_OPINION.difference * Math.max(-least[i], greatest[i]) + 1e-9;
    const crossed = sides.findIndex((side, i) => Math.min(side * least[i], side * greatest[i]) < -allowed(i));
    if (crossed >= 0) {
      const cause = 'the step is too long for this model; use --method auto';
      return `rk4 has stepped across ${model.states[crossed]} = 0, which the solution does not cross: ${cause}`;
    }
    const off = track.y.findIndex((value, i) => Math.abs(value - exact[i]) > allowed(i));
    if (off < 0) return this.onSmallStates(adaptive);
    const [got, better] = [track.y[off], exact[off]].map((value) => Number(value.toPrecision(5)));
    const cause = 'the step is too long for this model, or the solution is chaotic';
    return `rk4 ends with ${model.states[off]} = ${got}, but --method auto with ${better}: ${cause}`;
  }

  private cancellation(state: number, time: number): string {
    const { model } = this.integrator;
    return (
      `at ${model.time} = ${figure(time)} the rate of ${model.states[state]} loses most of its digits to rounding, because nearly equal ` +
      'terms cancel, so the values may be wrong. Rewrite that difference, as 1 - cos(x) can be written 2*sin(x/2)^2'
    );
  }
}
