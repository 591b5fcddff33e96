import type { Evaluator } from '../numerics/program/program.js';
import type { Barriers } from './barriers.js';
import { dop853 } from './dop853.js';
import { dopri5 } from './dopri5.js';
import { odex } from './odex.js';
import type { Method, SolverSettings } from './options.js';
import { rk4 } from './rk4.js';
import { rosenbrock } from './rosenbrock.js';
import type { CompiledSystem } from './system.js';
import type { Stepper, Track } from './track.js';

type StepperFor = (method: Method, instead: Evaluator | undefined, isFollowed: boolean) => Stepper;

/** The steppers of one track, each compiled when it is first needed. */
export function steppersOf(system: CompiledSystem, track: Track, solver: SolverSettings, barriers: Barriers): StepperFor {
  const all = new Map<Evaluator | undefined, Partial<Record<Method, Stepper>>[]>();
  const isClear = (): boolean => barriers.review() === 'clear';
  return (method, instead, isFollowed) => {
    let made = all.get(instead);
    if (!made) all.set(instead, (made = [{}, {}]));
    // Only the test for stiffness is written differently for a followed run.
    const field = { system, instead, follows: isFollowed && method === 'auto' };
    return (made[Number(field.follows)][method] ??=
      method === 'rk4' ? rk4(field, track)
      : method === 'dop853' ? dop853(field, track, solver)
      : method === 'odex' ? odex(field, track, solver, isClear)
      : method === 'rosenbrock' ? rosenbrock(field, track, solver)
      : dopri5(field, track, solver, method === 'auto'));
  };
}
