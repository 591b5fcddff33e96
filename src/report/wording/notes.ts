// What the analysis left open, in the same words for the terminal, the paper and JSON.
import type { Family, Fault, Shortfall } from '../../analysis/findings.js';

const GAPS: Record<NonNullable<Family['gap']>, string> = {
  'no derivative': 'A term of the equations has no derivative here, so the linearisation is not used.',
  limit: 'A limit was reached before the stability was worked out.',
  withheld: 'The stability is withheld, because it disagreed with the numerical analysis.',
  unsolved:
    'A limit was reached before the equations for the other coordinates were solved, so there may be no such equilibrium, or several.',
};

export function notesOn({ gap, linearisation }: Family): string[] {
  if (gap) return [GAPS[gap]];
  return linearisation?.isSmooth ?
      []
    : ['The derivatives are not known to be continuous here, so the eigenvalues need not decide the stability.'];
}

const WITHHELD: Record<Fault['about'], (family?: string) => string> = {
  point: (family) => `The formulas and conditions of a family of equilibria, ${family}, are withheld: they`,
  count: (family) => `The statements on the number of points of ${family} are withheld: they`,
  insight: (family) => `The statements on the determinant and the signs of the Jacobian at ${family} are withheld: they`,
  stability: (family) => `The statements on the stability of ${family} are withheld: they`,
  list: () => 'The list of families is not complete, and what it ruled out is withheld: it',
  reproduction: () => 'The reproduction number is withheld: it',
  threshold: (family) => `A bifurcation of ${family} is withheld: it`,
  conservation: () => 'A conservation law is withheld: it',
};

function faultText({ about, family, values }: Fault): string {
  const at = values.size > 0 ? ` at ${[...values].map(([name, value]) => `${name} = ${value}`).join(', ')}` : '';
  return `${WITHHELD[about](family)} disagreed with the numerical analysis${at}. This is a fault in hurwitz; please report it, with the model.`;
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
    case 'fault':
      return faultText(shortfall);
    case 'numbers':
      return `The equilibria at the given values were not found: ${shortfall.limit}.`;
  }
}
