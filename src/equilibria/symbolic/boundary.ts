import { NEGATIVE, NON_NEGATIVE, within } from '../../prove/signs/signs.js';
import type { BoundaryFlow } from '../findings.js';
import type { SymbolicSystem } from './system.js';
import type { FormulaWriter } from './writer.js';

/** The non-negative orthant is invariant iff no state decreases where it is 0 (Nagumo's theorem). */
export function boundaryFlows(system: SymbolicSystem, writer: FormulaWriter): BoundaryFlow[] {
  // By continuity, the sign where the other states are positive settles their edges too.
  const prover = system.prover();
  return system.states
    .filter((state) => !system.isReal(state))
    .map((state) => {
      const rate = system.rate(state, [state]);
      const name = system.model.states[state];
      if (!rate) return { state: name, flow: 'unknown' };
      const signs = prover.signs(rate);
      return {
        state: name,
        rate: writer.write(rate),
        flow:
          rate.isZero ? 'zero'
          : signs !== 0 && within(signs, NON_NEGATIVE) ? 'inward'
          : signs === NEGATIVE ? 'outward'
          : 'unknown',
      };
    });
}
