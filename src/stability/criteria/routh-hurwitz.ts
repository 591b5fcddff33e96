// For ordinary differential equations: a root decays where its real part is negative.
import { NEGATIVE, NON_NEGATIVE, NON_POSITIVE, NON_ZERO, POSITIVE, type Signs } from '../../prove/signs/signs.js';
import { upTo } from '../../support/up-to.js';
import { expandableHurwitzMatrix, lienardChipart } from '../hurwitz.js';
import { type Criterion, type CriterionWords, type SignRule, type TestQuantity, coefficientOf, minorOf } from './criterion.js';

function tests(degree: number): TestQuantity[] {
  const { coefficients, determinants } = lienardChipart(degree);
  return [...coefficients.map(coefficientOf), ...determinants.map(minorOf)];
}

/** The Hurwitz determinants that are not just a1, or a multiple of the one before. */
const innerMinors = (degree: number): TestQuantity[] =>
  upTo(degree - 1)
    .slice(1)
    .map(minorOf);

const necessary = (degree: number): TestQuantity[] => [...upTo(degree).map(coefficientOf), ...innerMinors(degree)];

/** The four criteria of Liénard and Chipart, and that of Hurwitz. */
function equivalents(degree: number): TestQuantity[][] {
  const alternate = (top: number): number[] => upTo(top).filter((k) => (top - k) % 2 === 0);
  const minor = (k: number): TestQuantity[] =>
    k === 1 ? [coefficientOf(1)]
    : k === degree ? [minorOf(k - 1)].filter(() => k > 2)
    : [minorOf(k)];
  const variants = [alternate(degree), [...alternate(degree - 1), degree]].flatMap((coefficients) =>
    [degree - 1, degree].map((top) => [
      ...[...coefficients, ...(top === 2 ? [1] : [])].map(coefficientOf),
      ...alternate(top).flatMap(minor),
    ]),
  );
  return [...variants, [coefficientOf(1), coefficientOf(degree), ...innerMinors(degree)]];
}

/** The roots add up to -a1. If that puts all of them on the imaginary axis, they pair off, and a3, a5, ... vanish. */
function bySum(degree: number, signs: Signs, argument: string): SignRule[] {
  const odd = upTo(degree).filter((k) => k > 1 && k % 2 === 1);
  const offAxis = [
    ...odd.map((k) => ({ quantity: coefficientOf(k), signs: NON_ZERO })),
    ...innerMinors(degree).map((quantity) => ({ quantity, signs: NEGATIVE })),
  ];
  return offAxis.map((need) => ({ needs: [{ quantity: coefficientOf(1), signs }, need], argument }));
}

const WORDS: CriterionWords = {
  name: 'Routh–Hurwitz',
  sources: [
    {
      cited: 'Hurwitz, 1895',
      entry: [
        'Hurwitz, A. (1895). Ueber die Bedingungen, unter welchen eine Gleichung nur Wurzeln mit negativen reellen Theilen besitzt. ',
        'Mathematische Annalen',
        ' 46, 273–284.',
      ],
    },
    {
      cited: 'Gantmacher, 1959',
      entry: ['Gantmacher, F. R. (1959). ', 'The Theory of Matrices', ', volume 2, chapter XV. Chelsea, New York.'],
    },
  ],
  shortForm: {
    authors: ['Liénard', 'Chipart'],
    aboveDegree: 2,
    source: {
      cited: 'Liénard and Chipart, 1914',
      entry: [
        'Liénard, A. and Chipart, H. (1914). Sur le signe de la partie réelle des racines d’une équation algébrique. ',
        'Journal de Mathématiques Pures et Appliquées',
        ' 10, 291–346.',
      ],
    },
  },
  matrix: 'Hurwitz',
  decaying: 'negative real part',
  growing: 'positive real part',
  notDecaying: 'real part is not negative',
  border: 'the imaginary axis',
  arguments: {
    alternation: 'the coefficients do not alternate in sign',
    sumNotNegative: 'the roots are not all imaginary and their sum is not negative',
    sumNotPositive: 'the roots are not all imaginary and their sum is not positive',
  },
};

export const ROUTH_HURWITZ: Criterion = {
  tests,
  equivalents,
  necessary,
  growth: (degree) => [
    ...necessary(degree).map((quantity) => ({ needs: [{ quantity, signs: NEGATIVE }] })),
    ...bySum(degree, NON_POSITIVE, 'sumNotNegative'),
  ],
  // Where no root decays, no coefficient of p(-lambda) is opposed to the leading one.
  decay: (degree) => [
    ...upTo(degree).map((k) => ({
      needs: [{ quantity: coefficientOf(k), signs: k % 2 === 1 ? POSITIVE : NEGATIVE }],
      argument: 'alternation',
    })),
    ...bySum(degree, NON_NEGATIVE, 'sumNotPositive'),
  ],
  matrix: (ring, coefficients) => expandableHurwitzMatrix(coefficients, ring.zero),
  mirrored: (ring, coefficients) => coefficients.map((c, k) => (k % 2 === 0 ? c : ring.subtract(ring.zero, c))),
  side: ([re]) => re,
  words: WORDS,
};
