import type { Model } from '../../model/model.js';

const SUSCEPTIBLE = /^[Ss](\d*|_\w+|[a-z]|usceptibles?)$/;

export const isSusceptible = (state: string): boolean => SUSCEPTIBLE.test(state);

/** The states that the spec names as infected. Otherwise, those called I... beside susceptible ones called S..., or T... with a virus V.... */
export function infectedByName({ states, infected }: Model): number[] {
  const called = (pattern: RegExp): number[] => [...states.keys()].filter((state) => pattern.test(states[state]));
  if (infected) return [...states.keys()].filter((state) => infected.includes(states[state]));
  const isEpidemic = called(SUSCEPTIBLE).length > 0 || (called(/^T/).length > 0 && called(/^V/).length > 0);
  return isEpidemic ? called(/^[Ii](\d*|_\w+|[a-z]|nfect\w+)$/) : [];
}
