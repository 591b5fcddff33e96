// The last resort for a transcendental identity. Algebrite takes radicands to be positive, so it only gets those that are.
import { algebriteFindsZero } from '../packages/algebrite.js';
import { NOUGHT } from '../signs/signs.js';
import { trueSigns } from '../true-signs.js';
import type { Tactic } from './tactic.js';

export const byAlgebrite: Tactic = {
  weight: 'heavy',
  prove({ region, goal: { value, signs } }) {
    const { ring, host } = region;
    if (signs !== NOUGHT || !host || ring.isRational(value)) return undefined;
    const isSafe = (variable: number): boolean => {
      const kernel = ring.meaning(variable);
      if (kernel.kind === 'symbol') return true;
      const isEntire = kernel.kind === 'call' && /^(?:exp|(?:sin|cos|tan)h?)$/.test(kernel.name);
      return kernel.args.every((arg) => arg.variables.every(isSafe)) && (isEntire || ring.isPositive(kernel.args[0]));
    };
    // The package is slow to load, and sees no premises: it is asked only about what seems to vanish everywhere.
    if (!value.numerator.variables.every(isSafe) || trueSigns(region, [], value) !== 0) return undefined;
    return algebriteFindsZero(host, ring.expression(value.numerator)) ? { by: 'algebrite' } : undefined;
  },
};
