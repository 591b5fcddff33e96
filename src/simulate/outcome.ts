import { toPlain } from '../expression/plain.js';
import type { Expression } from '../expression/tree.js';
import type { Model } from '../model/model.js';
import type { SolverSettings } from './options.js';
import { type Track, allFinite } from './track.js';

type OutcomeKind = 'finished' | 'blow-up' | 'undefined' | 'stalled' | 'chatter' | 'too-many-steps';

/** How a run ended, and when. Unless it finished, `message` gives the cause and `cure` what to try. */
export interface RunOutcome {
  readonly kind: OutcomeKind;
  readonly time: number;
  readonly message?: string;
  readonly cure?: string;
}

const NO_VALUE = 'Look for a division by zero, or a root or logarithm of a negative number.';
const MOST_STATES_SHOWN = 6;

export const figure = (value: number): string => {
  const rounded = Number(value.toPrecision(6));
  return Math.abs(rounded) >= 1e6 ? Number(value.toPrecision(3)).toExponential() : String(rounded);
};

/** Words the ways in which a run can end early. */
export class Diagnosis {
  constructor(
    private readonly model: Model,
    private readonly track: Track,
    private readonly solver: SolverSettings,
  ) {}

  /** The equations have no value at the present point. */
  noValue(): RunOutcome {
    const state = this.model.states[this.track.rate.findIndex((rate) => !Number.isFinite(rate))];
    return this.end('undefined', `the equation for ${state} has no finite value at ${this.now}, where ${this.point}`, NO_VALUE);
  }

  pole(): RunOutcome {
    const cure =
      'If a tiny constant should keep that divisor from zero, it is too small beside the states: shift or rescale them.';
    return this.end('undefined', `a divisor in the equations reaches zero at ${this.now}, where ${this.point}`, cure);
  }

  offSimplex(simplex: string): RunOutcome {
    const message = `the equations keep ${simplex}, but they amplify rounding errors in that sum, and by ${this.now} rk4 has left it`;
    return this.end(
      'stalled',
      message,
      'Use --method auto, which keeps the sum, or write the last of these states through the others.',
    );
  }

  belowZero(i: number): RunOutcome {
    const state = this.model.states[i];
    const message = `${state} falls below zero at ${this.now}, where a root or fractional power of it has no real value`;
    return this.end(
      'undefined',
      message,
      `Check the equation for ${state}: its rate is still ${figure(this.track.rate[i])} at ${state} = 0.`,
    );
  }

  chatter(jump: Expression): RunOutcome {
    const cure = 'Smooth the switch, for example with tanh, or use --method rk4 with a short --step.';
    return this.end('chatter', `${toPlain(jump)} switches back and forth without end at ${this.now}`, cure);
  }

  tooManySteps(stiffMethod: boolean): RunOutcome {
    const cure = `${stiffMethod ? '' : 'If the model is stiff, use --method rosenbrock. '}Loosen --rtol, or raise --max-steps.`;
    return this.end('too-many-steps', `${this.solver.maxSteps} steps only reached ${this.now}`, cure);
  }

  /** No further step can be taken. `metNaN` says that the last attempts found no value. */
  stuck(metNaN: boolean): RunOutcome {
    const { y, rate, t, h } = this.track;
    if (!allFinite(rate)) return this.noValue();
    const fixed = this.solver.method === 'rk4';
    const fastest = rate.reduce((best, value, i) => (Math.abs(value) > Math.abs(rate[best]) ? i : best), 0);
    const [state, value, speed] = [this.model.states[fastest], y[fastest], Math.abs(rate[fastest])];
    const sudden = speed * (fixed ? h : 1e-5 * t) > Math.abs(value) + this.solver.atol;
    const reached = `${state} has reached ${figure(value)}`;
    if (Math.abs(value) > 1e100 || (sudden && (value * rate[fastest] > 0 || Math.abs(value) > 1e6))) {
      const cure = fixed ? 'A step that is too long has the same effect: try a shorter --step, or --method auto.' : undefined;
      return this.end(
        'blow-up',
        `the solution blows up near ${this.now}: ${reached}, with a rate of ${figure(rate[fastest])}`,
        cure,
      );
    }
    if (metNaN)
      return this.end('undefined', `the equations have no finite value just after ${this.now}, where ${this.point}`, NO_VALUE);
    if (sudden)
      return this.end(
        'blow-up',
        `the rate of ${state} blows up near ${this.now}, where ${this.point}`,
        'Look for a division by zero.',
      );
    const cure = 'The equations may be singular there. If not, loosen --rtol or --atol, or try another --method.';
    return this.end('stalled', `the step size shrank to nothing at ${this.now}, where ${this.point}`, cure);
  }

  private get now(): string {
    return `${this.model.time} = ${figure(this.track.t)}`;
  }

  private get point(): string {
    const shown = this.model.states.slice(0, MOST_STATES_SHOWN).map((name, i) => `${name} = ${figure(this.track.y[i])}`);
    return [...shown, ...(this.model.states.length > shown.length ? ['...'] : [])].join(', ');
  }

  private end(kind: OutcomeKind, message: string, cure?: string): RunOutcome {
    return { kind, time: this.track.t, message, ...(cure && { cure }) };
  }
}
