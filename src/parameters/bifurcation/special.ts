// The points that are no plain fold, transcritical, pitchfork or Hopf point.

/** By name, as the end of a sentence that begins with the place. */
export const SPECIAL_REASONS = {
  'bogdanov-takens': 'there is a double zero eigenvalue with one eigenvector, as at a Bogdanov-Takens point',
  'multiple-zero': 'several eigenvalues are 0 at once',
  'zero-hopf': 'an eigenvalue is 0 while a pair lies on the imaginary axis: a zero-Hopf point',
  'double-hopf': 'several pairs of eigenvalues lie on the imaginary axis at once: a double Hopf point',
  cusp: 'an eigenvalue is 0, but the branch does not turn back, as at a cusp',
  flat: 'an eigenvalue is 0 and so are the terms up to third order, as on a line of equilibria',
  'isola-centre': 'an isola shrinks to a point',
  tangency: 'an eigenvalue is 0, but no two branches cross at an angle',
  'zero-speed': 'a pair of eigenvalues reaches the imaginary axis with zero speed',
  continuum: 'the equilibrium is one of a continuum',
  'corner-fold': 'a branch turns back at a kink of the equations: a border collision, in which two equilibria meet and vanish',
  'corner-change': 'a branch crosses a kink of the equations, and eigenvalues jump across the imaginary axis: a border collision',
  corner: 'a branch crosses a kink of the equations, and keeps its stability',
  'no-derivative': 'the equations have no derivative',
  'no-second-derivative': 'an eigenvalue is 0, and the equations have no second derivative to tell the type of the bifurcation',
  switch: 'a branch ends at a kink or a jump of the equations: a border collision',
  edge: 'a branch ends at the edge of the domain',
  stuck: 'a branch cannot be followed further, as at a kink or a pole of the equations',
  unbounded: 'a branch runs off to infinity',
};

export type SpecialName = keyof typeof SPECIAL_REASONS;

/** More eigenvalues lie on the imaginary axis than one parameter can be expected to put there. */
export type Degeneracy = 'bogdanov-takens' | 'multiple-zero' | 'zero-hopf' | 'double-hopf';
