import { InputError } from '../support/errors.js';
import { suggestName } from '../support/nearest.js';

export const METHODS = ['auto', 'rk4', 'dopri5', 'dop853', 'odex', 'rosenbrock'] as const;
export type Method = (typeof METHODS)[number];

/** How to integrate. */
export interface SolverOptions {
  /** `auto`, the default, starts with `dopri5` and changes to `rosenbrock` if the model turns out to be stiff. */
  readonly method?: Method;
  /** The step of `rk4`, and the longest step of the other methods. */
  readonly step?: number;
  /** The relative error allowed in one step; 1e-8 by default. */
  readonly rtol?: number;
  /** The absolute error allowed in one step; 1e-12 by default. */
  readonly atol?: number;
  /** An adaptive method gives up after so many steps; 10 million by default. */
  readonly maxSteps?: number;
}

export type SolverSettings = Required<Omit<SolverOptions, 'step'>> & Pick<SolverOptions, 'step'>;

const FINEST_RTOL = 1e-15;
const MOST_FIXED_STEPS = 1e10;
const DEFAULT_FIXED_STEPS = 20_000;

export function requirePositive(name: string, value: number | undefined): void {
  if (value === undefined || (typeof value === 'number' && value > 0 && value < Infinity)) return;
  throw new InputError(`${name} must be a positive number, not ${value}`);
}

/** Checks the options and fills in the defaults. */
export function resolveSolver({
  method = 'auto',
  step,
  rtol = 1e-8,
  atol = 1e-12,
  maxSteps = 1e7,
}: SolverOptions): SolverSettings {
  if (!METHODS.includes(method))
    throw new InputError(`there is no method ${method}`, { cure: suggestName(method, METHODS, 'methods') });
  for (const [name, value] of Object.entries({ step, rtol, atol, maxSteps })) requirePositive(name, value);
  if (rtol < FINEST_RTOL || rtol >= 1) {
    throw new InputError(`rtol must be at least ${FINEST_RTOL} and less than 1, not ${rtol}`, {
      cure: 'It is a relative error: 1e-8 asks for about 8 digits, and the arithmetic has 16.',
    });
  }
  return { method, step, rtol, atol, maxSteps };
}

/** The least of 1, 2 and 5 times a power of ten that cuts `span` into at most so many parts. */
export function roundInterval(span: number, parts: number): number {
  if (!(span / parts > 0)) return 1;
  const exponent = Math.floor(Math.log10(span / parts));
  return [1, 2, 5, 10]
    .map((digit) => Number(`${digit}e${exponent}`))
    .find((size) => size * parts >= span * (1 - 1e-12)) as number;
}

export function fixedStep({ step }: SolverOptions, until: number): number {
  if (step !== undefined && until / step > MOST_FIXED_STEPS) {
    throw new InputError(`a step of ${step} would need more than ${MOST_FIXED_STEPS.toExponential()} steps to reach ${until}`, {
      cure: 'Choose a longer --step.',
    });
  }
  return step ?? roundInterval(until, DEFAULT_FIXED_STEPS);
}
