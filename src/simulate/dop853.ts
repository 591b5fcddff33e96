import { BEGIN_STEP, REFUSE_NAN, judgeStep, measureError } from './control.js';
import { DOP853 } from './dop853-tableau.js';
import { StepperCode, weighted } from './kernel.js';
import type { SolverSettings } from './options.js';
import type { SystemAtValues } from './system.js';
import type { Stepper, Track } from './track.js';

const SOLUTION = 12;

/** Dormand and Prince's method of order 8, with a dense output of order 7. It pays at tight tolerances. */
export function dop853(field: SystemAtValues, track: Track, solver: SolverSettings): Stepper {
  const { a, error5, error3, dense } = DOP853;
  const kernel = new StepperCode(field, track, a.length);
  kernel.declare(field.system.size, 'u');
  track.degree = 7;
  const stages = a.map((_, stage) => (stage === 0 ? '' : kernel.stage(DOP853, stage, stage === SOLUTION ? 'next' : 'u')));
  const prepare = `${stages.slice(SOLUTION + 1).join('\n')}
    let check = 0;
    ${kernel.each('check += 0 * (k13[i] + k14[i] + k15[i]);')}
    if (check !== 0) ${REFUSE_NAN}`;
  // Hairer's form alternates s and 1 - s; here its inner part is multiplied out.
  const interpolation = `
    const ${dense.map((row, j) => `f${j + 3} = dt * (${weighted(row)})`)};
    P2[i] = dt * k0[i] - P1[i];
    P3[i] = P1[i] - dt * k${SOLUTION}[i] - P2[i] + f3;
    P4[i] = f4 + f5 - f3;
    P5[i] = f6 - f4 - 2 * f5;
    P6[i] = f5 - 2 * f6;
    P7[i] = f6;`;
  const body = `
    ${BEGIN_STEP}
    ${stages.slice(0, SOLUTION + 1).join('\n')}
    let rough = 0;
    ${measureError(kernel, `dt * (${weighted(error5)})`, solver)}
    ${measureError(kernel, `dt * (${weighted(error3)}) + 0 * k${SOLUTION}[i]`, solver, 'rough')}
    if (error < 1e100) error *= error / (error + 0.01 * rough + 1e-300);
    ${judgeStep(kernel, solver, 8)}
    ${kernel.accept(interpolation, 'k0', `k${SOLUTION}`, prepare)}`;
  return kernel.finish(body, 'k0');
}
