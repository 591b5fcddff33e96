import type { Complex } from '../../algebra/real/complex-roots.js';
import { ZERO, symbol } from '../../expression/build.js';
import { sizeOf } from '../../expression/tree.js';
import type { Stability } from '../../stability/eigenvalue-types.js';
import type { Continuum, EquilibriumList, NumericEquilibrium, NumericResult } from '../../stability/numeric/result.js';
import { type Block, type Inline, type Line, formula } from '../document.js';
import { joined } from '../wording/phrases.js';
import { decimal } from './varied.js';

/** With more states than this, each equilibrium gets lines of its own instead of a row of the table. */
const MOST_COLUMNS = 4;
/** In tokens. A longer formula for a continuum is left to the JSON form. */
const LONGEST_RELATION = 40;

export interface NumericSectionOptions {
  /** The name that the rest of the document gives this equilibrium, such as E1. */
  readonly nameOf?: (equilibrium: NumericEquilibrium) => string | undefined;
}

/** Conjugate pairs are written once, with ±. */
export function complexLine(values: readonly Complex[]): Line {
  return joined(
    values
      .filter(([, im]) => im >= 0)
      .map(([re, im]) => formula(im === 0 ? decimal(re) : { ...decimal(re), im, plusMinus: true })),
  );
}

const eigenvalueLine = ({ eigenvalues }: Stability): Line => (eigenvalues?.length ? complexLine(eigenvalues) : ['none']);

function typeLine({ type, stable }: Stability): Line {
  return [
    {
      kind: 'styled',
      text: type === 'saddle' ? 'saddle (unstable)' : type,
      tone:
        stable === null ? 'unsure'
        : stable ? 'good'
        : 'bad',
    },
  ];
}

const coordinates = ({ point }: NumericEquilibrium, states: readonly string[]): Line =>
  joined(states.map((state) => formula(symbol(state), '=', decimal(point[state]))));

type Judged = (equilibrium: NumericEquilibrium) => Stability;

function pointBlocks(
  points: readonly NumericEquilibrium[],
  states: readonly string[],
  judged: Judged,
  { nameOf }: NumericSectionOptions,
): Block[] {
  if (points.length === 0) return [];
  const names = points.map((point) => nameOf?.(point));
  const label = (i: number): Inline => (names[i] === undefined ? `${i + 1}` : formula(symbol(names[i])));
  if (states.length > MOST_COLUMNS) {
    return points.map((point, i) => ({
      kind: 'facts',
      title: ['Equilibrium ', label(i), ': ', ...typeLine(judged(point))],
      rows: [
        { label: 'at', lines: [coordinates(point, states)] },
        { label: 'eigenvalues', lines: [eigenvalueLine(judged(point))] },
      ],
    }));
  }
  const named = (cell: Line): Line[] => (names.some(Boolean) ? [cell] : []);
  const rows = points.map((point, i) => [
    ...named(names[i] === undefined ? [] : [label(i)]),
    ...states.map((state) => [formula(decimal(point.point[state]))]),
    eigenvalueLine(judged(point)),
    typeLine(judged(point)),
  ]);
  return [
    {
      kind: 'table',
      header: [...named([]), ...states.map((state) => [formula(symbol(state))]), ['eigenvalues'], ['type']],
      rows,
    },
  ];
}

function continuumBlock(
  { example, dimension, formulas, equations, described }: Continuum,
  states: readonly string[],
  judged: Judged,
): Block {
  const shape = dimension === undefined ? 'continuum' : (['curve', 'surface'][dimension - 1] ?? `${dimension}-dimensional set`);
  const sides = [
    ...Object.entries(formulas).map(([state, value]) => [symbol(state), value]),
    ...equations.map((left) => [left, ZERO]),
  ];
  const readable = sides.filter((pair) => pair.every((side) => sizeOf(side) <= LONGEST_RELATION));
  const isWhole = described && readable.length === sides.length;
  const extent = joined(readable.map(([left, right]) => formula(left, '=', right)));
  return {
    kind: 'facts',
    title: [`A ${shape} of equilibria`],
    rows: [
      ...(readable.length > 0 ? [{ label: isWhole ? 'wherever' : 'within', lines: [extent] }] : []),
      ...(isWhole && readable.length === 0 ? [{ label: 'throughout', lines: [['the domain']] }] : []),
      { label: 'for example', lines: [coordinates(example, states)] },
      { label: 'eigenvalues there', lines: [eigenvalueLine(judged(example))] },
    ],
  };
}

function summary({ certified, enclosed, reason, dividesByZero, equilibria: { length }, continua }: EquilibriumList): string {
  const arithmetic = enclosed ? 'interval arithmetic' : 'exact arithmetic';
  if (dividesByZero) return 'At these values the equations divide by zero at every point, so there is no equilibrium.';
  if (enclosed && !certified)
    return `Interval arithmetic finds no other equilibrium. The list is not certified, because ${reason}.`;
  if (!certified) {
    const found =
      length + continua.length === 0 ?
        'A numerical search found no equilibrium, but it'
      : 'This list comes from a numerical search, which';
    return `${found} may have missed some. It is not certified, because ${reason}.`;
  }
  if (continua.length > 0) return 'There are no other equilibria; this is proved in exact arithmetic.';
  if (length === 0) return `There is no equilibrium; this is proved in ${arithmetic}.`;
  return `This list is complete, and ${length === 1 ? 'the type is' : 'the types are'} decided in ${arithmetic}.`;
}

function caveats({ certified, equilibria, continua }: EquilibriumList, judged: Judged): string[] {
  const undecided = equilibria.map(judged).filter(({ stable }) => stable === null);
  const where = certified ? 'on the imaginary axis' : 'too close to the imaginary axis for floating point';
  return [
    undecided.some(({ counts }) => counts) &&
      `With eigenvalues ${where} and none to its right, the linearisation cannot tell whether a point is stable.`,
    undecided.some(({ counts }) => !counts) &&
      'Where the equations have a kink or an infinite slope, there is no Jacobian to decide stability.',
    continua.length > 0 &&
      'A point of a continuum has other equilibria arbitrarily near it, so it is never asymptotically stable.',
  ].filter((text) => text !== false);
}

function listBlocks(list: EquilibriumList, states: readonly string[], judged: Judged, options: NumericSectionOptions): Block[] {
  return [
    ...pointBlocks(list.equilibria, states, judged, options),
    ...list.continua.map((continuum) => continuumBlock(continuum, states, judged)),
    { kind: 'paragraph', text: [[summary(list), ...caveats(list, judged)].join(' ')] },
  ];
}

/** The equilibria at the given values, for a person. The caller adds the heading. */
export function numericBlocks(result: NumericResult, options: NumericSectionOptions = {}): Block[] {
  const { states, levelSet } = result;
  const blocks = listBlocks(result, states, (point) => point, options);
  if (!levelSet) return blocks;
  const levels = joined(levelSet.levels.map(({ quantity, value }) => formula(quantity, '=', decimal(value))));
  const text = ['The solution from the initial values keeps ', ...levels, '. On that set, and judged by disturbances within it:'];
  return [
    ...blocks,
    { kind: 'paragraph', text },
    ...listBlocks(levelSet, states, (point) => point.withinConserved ?? point, options),
  ];
}
