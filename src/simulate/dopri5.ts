import { DOPRI5 } from '../compile/tableaux.js';
import { BEGIN_STEP, judgeStep, measureError } from './control.js';
import { StepperCode, weighted } from './kernel.js';
import type { SolverSettings } from './options.js';
import type { SystemAtValues } from './system.js';
import { STATUS, type Stepper, type Track } from './track.js';

/**
 * Hairer's test: the last two stages, taken at one time, estimate the largest eigenvalue. Accuracy alone keeps h*|lambda|
 * near the fifth root of the tolerance, so a far larger product means that a mode which has died out holds the step back.
 */
export const STIFFNESS = {
  squaredProduct: ({ rtol }: SolverSettings): number => Math.min(1.5, 60 * rtol ** 0.2) ** 2,
  evidence: 15,
  stepsWorthSaving: 1000,
} as const;

const noticeStiffness = (kernel: StepperCode, solver: SolverSettings, relative = false): string => `
  let rates = 0, states = 0;
  ${kernel.each(`
    const weight = ${relative ? `1 / (tolerance[i] + ${solver.rtol} * Math.abs(next[i]))` : 1};
    const a = weight * (k6[i] - k5[i]), b = weight * (next[i] - u[i]);
    rates += a * a; states += b * b;`)}
  if (dt * dt * rates > ${STIFFNESS.squaredProduct(solver)} * states) stiffness += 1;
  else if (stiffness > 0) stiffness -= 1;`;

const leaveIfStiff = `
  if (stiffness > ${STIFFNESS.evidence} && until - t > ${STIFFNESS.stepsWorthSaving} * h) { status = ${STATUS.stiff}; break; }`;

export function dopri5(field: SystemAtValues, track: Track, solver: SolverSettings, watchStiffness: boolean): Stepper {
  const { a, error, dense } = DOPRI5;
  const kernel = new StepperCode(field, track, a.length);
  kernel.declare(field.system.size, 'u');
  const interpolation = `
    P2[i] = dt * k0[i] - P1[i];
    P4[i] = -dt * (${weighted(dense)});
    P3[i] = P1[i] - dt * k6[i] - P2[i] - P4[i];`;
  const body = [
    watchStiffness ? leaveIfStiff : '',
    BEGIN_STEP,
    ...[1, 2, 3, 4, 5].map((stage) => kernel.stage(DOPRI5, stage, 'u')),
    kernel.stage(DOPRI5, 6, 'next'),
    measureError(kernel, `dt * (${weighted(error)})`, solver),
    judgeStep(kernel, solver),
    watchStiffness ? noticeStiffness(kernel, solver, field.follows) : '',
    kernel.accept(interpolation, 'k0', 'k6'),
  ];
  return kernel.finish(body.join('\n'), 'k0');
}
