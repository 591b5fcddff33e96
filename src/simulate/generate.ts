// Decides what a generated program needs, by trying the model out first.
import { c } from '../compile/targets/c.js';
import { js, ts } from '../compile/targets/javascript.js';
import type { GenerationJob } from '../compile/targets/job.js';
import { matlab } from '../compile/targets/matlab.js';
import { python } from '../compile/targets/python.js';
import { r } from '../compile/targets/r.js';
import { TARGETS, type Target } from '../compile/targets/target.js';
import { xpp } from '../compile/targets/xpp.js';
import type { Model, Setting, Value } from '../model/model.js';
import { requireValues } from '../model/setting.js';
import { InputError, type Warning } from '../support/errors.js';
import { listNames, suggestName } from '../support/nearest.js';
import { formulate } from './formulation.js';
import { markersOf } from './landmarks.js';
import { fixedStep, resolveSolver, roundInterval } from './options.js';
import { rehearse } from './rehearsal.js';
import { outputInterval } from './times.js';
import { type TrajectoryOptions, columnsOf } from './trajectory.js';

/** The program to write. The solver's options become its defaults. */
export interface ProgramOptions extends Omit<TrajectoryOptions, 'times'> {
  readonly target: Target;
  /** Adds time-series and phase plots, in Python, MATLAB and R. */
  readonly plot?: boolean;
  /** The file's name without its extension; `model` by default. MATLAB's function takes this name. */
  readonly name?: string;
}

export interface GeneratedProgram {
  readonly code: string;
  readonly warnings: Warning[];
}

const WRITERS: Record<Target, (job: GenerationJob) => string> = { ts, js, c, python, matlab, r, xpp };
const PLOTTING: readonly Target[] = ['python', 'matlab', 'r'];
const TAKEN_IN_MATLAB = 'rhs jacobian mended markers next_landmark solve integrate draw printed end function'.split(' ');
const WITH_DOP853: readonly Target[] = ['python', 'xpp'];
/** A limit on the step may cost a program at most so many steps. */
const MOST_FORCED_STEPS = 1e6;

function stepOf(
  options: ProgramOptions,
  until: number,
  every: number,
  safeStep: number,
  warnings: Warning[],
): number | undefined {
  let step = options.step;
  if (options.method === 'rk4') {
    const count = every / fixedStep(options, until);
    if (step !== undefined && (count < 0.5 || Math.abs(count - Math.round(count)) > 1e-9 * count)) {
      throw new InputError(`a plain RK4 loop only has values at its steps, and ${every} is no multiple of ${step}`, {
        cure: 'Change --every or --step.',
      });
    }
    step ??= Number((every / Math.ceil(count - 1e-6)).toPrecision(15));
  } else if (safeStep < until) step ??= roundInterval(Math.max(safeStep / 2.5, until / MOST_FORCED_STEPS), 1);
  if (step !== undefined && step > 2 * safeStep) {
    warnings.push({ message: `a step of ${step} may pass over a short pulse; ${Number(safeStep.toPrecision(1))} would not` });
  }
  return step;
}

function nameOf({ name = 'model', target }: ProgramOptions, warnings: Warning[]): string {
  if (target !== 'matlab') return /^\w[\w.-]*$/.test(name) ? name : 'model';
  if (/^[A-Za-z]\w{0,62}$/.test(name) && !TAKEN_IN_MATLAB.includes(name)) return name;
  warnings.push({ message: `MATLAB cannot run this program from a file called ${name}.m; rename the file to model.m` });
  return 'model';
}

export function generateProgram(model: Model, setting: Setting, options: ProgramOptions): GeneratedProgram {
  const { target, plot = false } = options;
  if (!TARGETS.includes(target))
    throw new InputError(`there is no target ${target}`, { cure: suggestName(`${target}`, TARGETS, 'targets') });
  if (plot && !PLOTTING.includes(target)) {
    throw new InputError(`the target ${target} has no plots`, { cure: 'Choose python, matlab or r, or leave out --plot.' });
  }
  if (model.states.length === 0) throw new InputError('the model has no differential equation to solve');
  requireValues(model, setting, { initial: true, until: true });
  const until = setting.until as number;
  if (until === 0) throw new InputError('the end time is 0, so there is nothing to solve', { cure: 'Add --until T.' });
  const solver = resolveSolver(options);
  const { method, rtol, atol, maxSteps } = solver;
  const warnings = [...setting.warnings];
  const every = outputInterval(model, options, until);
  const solved = formulate(model, setting, solver);
  const { stiff, slides, safeStep, floored, radicands, atols } = solved.trial;
  const { states } = solved.model;
  if (slides && method !== 'rk4') {
    warnings.push({
      message: "the solution slides along a threshold, where the program's solver will crawl or stop; use --method rk4",
    });
  }
  const delicate = states.filter((_, i) => atols[i] < atol);
  if (target === 'xpp' && method !== 'rk4' && delicate.length > 0) {
    warnings.push({
      message: `a tiny absolute tolerance is needed for ${listNames(delicate)}, but XPPAUT has one for all states; it may stop early or lose digits`,
    });
  }
  // XPPAUT cannot be told where to stop, so it gets short steps throughout.
  const stopsAtLandmarks = method !== 'rk4' && target !== 'xpp';
  const ofOrder8 = WITH_DOP853.includes(target);
  if (method === 'odex' || (method === 'dop853' && !ofOrder8)) {
    warnings.push({ message: `the target ${target} has no ${method}, so the program uses ${ofOrder8 ? 'dop853' : 'dopri5'}` });
  }
  const named = options.columns && columnsOf(model, setting, options.columns);
  const printed = named?.length ? named : model.states;
  const columns = printed.join() === states.join() ? undefined : printed;
  const used = new Set([...model.parameters, ...(columns ?? [])]);
  const job: GenerationJob = {
    model: solved.model,
    written: model,
    notes: solved.notes,
    until,
    every,
    rtol,
    atol,
    maxSteps,
    columns,
    plot,
    method: method === 'odex' ? 'dop853' : method,
    scenario: setting.scenario,
    parameters: new Map([...setting.parameters].filter(([name]) => used.has(name))),
    initial: states.map((state) => solved.setting.initial.get(state) as Value),
    stiff: method === 'rosenbrock' || (method === 'auto' && stiff),
    step: stepOf(
      options,
      until,
      every,
      Math.min(stopsAtLandmarks ? Infinity : safeStep.time, slides ? Infinity : safeStep.states),
      warnings,
    ),
    markers: method === 'rk4' ? [] : [...new Set(markersOf(model))],
    floored,
    radicands,
    atols,
    name: nameOf(options, warnings),
  };
  warnings.push(...rehearse(job, setting, method !== 'rk4' && !slides));
  return { code: WRITERS[target](job), warnings };
}
