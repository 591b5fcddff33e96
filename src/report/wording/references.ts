import type { Block, Line } from '../document.js';

interface Work {
  readonly cited: string;
  /** What comes before the italic title of the book or journal, that title, and what comes after it. */
  readonly entry: readonly [string, string, string];
}

/** In alphabetical order. */
const WORKS = {
  realAlgebra: {
    cited: 'Basu et al., 2006',
    entry: ['Basu, S., Pollack, R. and Roy, M.-F. (2006). ', 'Algorithms in Real Algebraic Geometry', ', 2nd edition. Springer.'],
  },
  matrices: {
    cited: 'Gantmacher, 1959',
    entry: ['Gantmacher, F. R. (1959). ', 'The Theory of Matrices', ', volume 2, chapter XV. Chelsea, New York.'],
  },
  hurwitz: {
    cited: 'Hurwitz, 1895',
    entry: [
      'Hurwitz, A. (1895). Ueber die Bedingungen, unter welchen eine Gleichung nur Wurzeln mit negativen reellen Theilen besitzt. ',
      'Mathematische Annalen',
      ' 46, 273–284.',
    ],
  },
  bifurcations: {
    cited: 'Kuznetsov, 2004',
    entry: ['Kuznetsov, Y. A. (2004). ', 'Elements of Applied Bifurcation Theory', ', 3rd edition. Springer, New York.'],
  },
  lienardChipart: {
    cited: 'Liénard and Chipart, 1914',
    entry: [
      'Liénard, A. and Chipart, H. (1914). Sur le signe de la partie réelle des racines d’une équation algébrique. ',
      'Journal de Mathématiques Pures et Appliquées',
      ' 10, 291–346.',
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
} as const satisfies Record<string, Work>;

/** Lists just the works that a report has cited. */
export class Bibliography {
  private readonly used = new Set<Work>();

  /** "(Hurwitz, 1895; Gantmacher, 1959)". */
  cite(...keys: (keyof typeof WORKS)[]): string {
    for (const key of keys) this.used.add(WORKS[key]);
    return `(${keys.map((key) => WORKS[key].cited).join('; ')})`;
  }

  /** "Liénard and Chipart (1914)", as part of a sentence. */
  name(key: keyof typeof WORKS): string {
    return this.cite(key)
      .slice(1)
      .replace(/, (?=\d)/, ' (');
  }

  blocks(): Block[] {
    const items = Object.values(WORKS)
      .filter((work) => this.used.has(work))
      .map(({ entry: [before, title, after] }): Line => [before, { kind: 'styled', text: title, tone: 'faint' }, after]);
    return [
      { kind: 'heading', level: 1, text: ['References'], isBackMatter: true },
      { kind: 'list', items },
    ];
  }
}
