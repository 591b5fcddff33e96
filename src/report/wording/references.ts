import type { Citation } from '../../support/citation.js';
import type { Block, Line } from '../document.js';

const WORKS = {
  realAlgebra: {
    cited: 'Basu et al., 2006',
    entry: ['Basu, S., Pollack, R. and Roy, M.-F. (2006). ', 'Algorithms in Real Algebraic Geometry', ', 2nd edition. Springer.'],
  },
  bifurcations: {
    cited: 'Kuznetsov, 2004',
    entry: ['Kuznetsov, Y. A. (2004). ', 'Elements of Applied Bifurcation Theory', ', 3rd edition. Springer, New York.'],
  },
  centreManifold: {
    cited: 'Castillo-Chavez and Song, 2004',
    entry: [
      'Castillo-Chavez, C. and Song, B. (2004). Dynamical models of tuberculosis and their applications. ',
      'Mathematical Biosciences and Engineering',
      ' 1, 361–404.',
    ],
  },
  liu: {
    cited: 'Liu, 1994',
    entry: [
      'Liu, W. M. (1994). Criterion of Hopf bifurcations without using eigenvalues. ',
      'Journal of Mathematical Analysis and Applications',
      ' 182, 250–256.',
    ],
  },
  sotomayor: {
    cited: 'Sotomayor, 1973',
    entry: [
      'Sotomayor, J. (1973). Generic bifurcations of dynamical systems. In M. M. Peixoto (ed.), ',
      'Dynamical Systems',
      '. Academic Press.',
    ],
  },
  invariance: {
    cited: 'Nagumo, 1942',
    entry: [
      'Nagumo, M. (1942). Über die Lage der Integralkurven gewöhnlicher Differentialgleichungen. ',
      'Proceedings of the Physico-Mathematical Society of Japan',
      ' 24, 551–559.',
    ],
  },
  linearisation: {
    cited: 'Perko, 2001',
    entry: ['Perko, L. (2001). ', 'Differential Equations and Dynamical Systems', ', 3rd edition. Springer, New York.'],
  },
  nextGeneration: {
    cited: 'van den Driessche and Watmough, 2002',
    entry: [
      'van den Driessche, P. and Watmough, J. (2002). Reproduction numbers and sub-threshold endemic equilibria for ' +
        'compartmental models of disease transmission. ',
      'Mathematical Biosciences',
      ' 180, 29–48.',
    ],
  },
} as const satisfies Record<string, Citation>;

type Source = keyof typeof WORKS | Citation;

/** Lists just the works that a report has cited. */
export class Bibliography {
  private readonly used = new Set<Citation>();

  /** "(Hurwitz, 1895; Gantmacher, 1959)". */
  cite(...sources: Source[]): string {
    const works = sources.map((source): Citation => (typeof source === 'string' ? WORKS[source] : source));
    for (const work of works) this.used.add(work);
    return `(${works.map(({ cited }) => cited).join('; ')})`;
  }

  /** "Liénard and Chipart (1914)", as part of a sentence. */
  name(source: Source): string {
    return this.cite(source)
      .slice(1)
      .replace(/, (?=\d)/, ' (');
  }

  blocks(): Block[] {
    const items = [...this.used]
      .sort((a, b) => (a.cited.toLowerCase() < b.cited.toLowerCase() ? -1 : 1))
      .map(({ entry: [before, title, after] }): Line => [before, { kind: 'styled', text: title, tone: 'faint' }, after]);
    return [
      { kind: 'heading', level: 1, text: ['References'], isBackMatter: true },
      { kind: 'list', items },
    ];
  }
}
