// What the analysis left open, in the same words for the terminal, the paper and JSON.
import type { Family, Shortfall } from '../../analysis/findings.js';

const GAPS: Record<NonNullable<Family['gap']>, string> = {
  'no derivative': 'A term of the equations has no derivative here, so the linearisation is not used.',
  limit: 'A limit was reached before the stability was worked out.',
  unsolved:
    'A limit was reached before the equations for the other coordinates were solved, so there may be no such equilibrium, or several.',
};

export function notesOn({ gap, linearisation }: Family): string[] {
  if (gap) return [GAPS[gap]];
  return linearisation?.isSmooth ?
      []
    : ['The derivatives are not known to be continuous here, so the eigenvalues need not decide the stability.'];
}

export function shortfallText(shortfall: Shortfall): string {
  switch (shortfall.kind) {
    case 'states':
      return `Equilibria are derived as formulas for up to ${shortfall.most} states.`;
    case 'expansion':
      return 'The equations were too long to expand, so no equilibria were derived as formulas.';
    case 'step':
      return `A limit was reached while ${shortfall.step}.`;
    case 'patterns':
      return `Only the first ${shortfall.examined} patterns of zeros were examined.`;
    case 'families':
      return `A limit was reached in the work on ${shortfall.names.join(', ')}.`;
    case 'numbers':
      return `The equilibria at the given values were not found: ${shortfall.limit}.`;
  }
}
