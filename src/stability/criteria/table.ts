import type { Criterion } from './criterion.js';
import { ROUTH_HURWITZ } from './routh-hurwitz.js';

/** The criterion of each kind of model. */
export const CRITERIA = { ode: ROUTH_HURWITZ } as const satisfies Record<string, Criterion>;
