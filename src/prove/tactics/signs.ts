// The sign prover as a tactic: the terms, the factors, and charts of the premises.
import { WORK } from '../../support/tuning.js';
import type { Certificate } from '../certificate.js';
import { type Condition, NOUGHT, within } from '../signs/signs.js';
import type { Tactic } from './tactic.js';

/** Premises of more terms than this rarely help, and slow every chart down; so they come in at a second try. */
const LONGEST_LIGHT = 80;

export const bySigns: Tactic = {
  weight: 'light',
  prove({ region, premises, goal }) {
    if (premises.some(({ value, signs }) => within(signs, goal.signs) && value.equals(goal.value))) return { by: 'premises' };
    if (goal.signs === NOUGHT) return undefined;
    const from = (conditions: readonly Condition[]): Certificate | undefined => {
      const prover = region.prover(conditions);
      if (!goal.value.constant) return prover.proves(goal);
      return prover.isContradictory() ? { by: 'substitution', steps: [] } : undefined;
    };
    const light = premises.filter(({ value, signs }) => signs === NOUGHT || value.length <= LONGEST_LIGHT);
    if (light.length === premises.length) return from(premises);
    return region.within(WORK.proving.lightPremises, () => from(light)) ?? from(premises);
  },
};
