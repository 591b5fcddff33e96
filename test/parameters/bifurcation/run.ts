import { expect } from 'vitest';
import { bifurcate } from '../../../src/api/bifurcate.js';

export const near = (value) => expect.closeTo(value, 7);

/** The equations are separated by semicolons, and `rest` is the rest of the spec. */
export const specOf = (equations, rest = '') => `equations: |\n  ${equations.replaceAll('; ', '\n  ')}\n${rest}`;

export const run = (equations, vary, rest = '', options = {}) =>
  bifurcate(specOf(equations, rest), { vary, cycles: false, timeout: 100, ...options });
