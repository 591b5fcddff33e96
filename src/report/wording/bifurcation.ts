// What the terminal and the paper say of a bifurcation.
import type { EventKind, HopfKind } from '../../parameters/bifurcation/result.js';
import type { Degeneracy } from '../../parameters/bifurcation/special.js';

export const EVENT_TYPES: Record<EventKind['type'], string> = {
  fold: 'fold (saddle-node)',
  transcritical: 'transcritical',
  pitchfork: 'pitchfork',
  hopf: 'Hopf',
};

/** A name that `point` may follow, and what it means. */
export const DEGENERACIES: Record<Degeneracy, { name: string; meaning: string }> = {
  'bogdanov-takens': { name: 'double zero (Bogdanov-Takens)', meaning: 'two eigenvalues are 0, with one eigenvector' },
  'multiple-zero': { name: 'multiple zero', meaning: 'more than two eigenvalues are 0' },
  'zero-hopf': { name: 'zero-Hopf', meaning: 'an eigenvalue is 0 while a pair lies on the imaginary axis' },
  'double-hopf': { name: 'double Hopf', meaning: 'several pairs of eigenvalues lie on the imaginary axis' },
};

export const enteringBranch = (direction: 'forward' | 'backward'): string =>
  `the branch that enters the domain is ${direction === 'forward' ? 'stable' : 'unstable'}`;

/** Why the criticality of a Hopf point is not determined. */
export function whyUndetermined({ obstacle }: HopfKind): string {
  if (!obstacle) return 'the first Lyapunov coefficient cannot be told from 0';
  return obstacle === 'not-smooth' ?
      'the equations are not smooth enough here to have a first Lyapunov coefficient'
    : 'the other eigenvalues on the imaginary axis interfere with this pair';
}

/** The cycle of a Hopf point whose criticality is determined. */
export function bornCycle({ criticality, growing, degeneracy }: HopfKind & Pick<EventKind, 'degeneracy'>): string {
  if (criticality === 'subcritical') return 'a small unstable cycle exists where the pair of eigenvalues is stable';
  const where = 'cycle is born where the pair of eigenvalues is unstable';
  if (growing > 0) return `a small ${where}; it is unstable, since another eigenvalue has a positive real part`;
  return degeneracy ? `a small ${where}; its stability is not determined` : `a small stable ${where}`;
}
