// Says more than the criterion does of a family whose stability depends on the parameters: which points are saddles, which
// entries of the Jacobian have fixed signs, and a short condition that suffices.
import { Fraction } from '../../algebra/fraction.js';
import { submatrix } from '../../algebra/matrix.js';
import { unlessUndefined } from '../../algebra/rational.js';
import { type Counting, reasonIn } from '../../equilibria/count/count.js';
import { slopeOf } from '../../equilibria/count/tally.js';
import { hasOneEquation } from '../../equilibria/count/variable.js';
import type { Root, RootCount, StrictSign } from '../../equilibria/findings.js';
import type { ExactFamily } from '../../equilibria/symbolic/exact-family.js';
import { inequalitySize, relationOf } from '../../equilibria/symbolic/writer.js';
import { attempt } from '../../expression/attempt.js';
import { ZERO, isZero } from '../../expression/build.js';
import { derivative } from '../../expression/derivative.js';
import { type Inequality, sameExpression, sizeOf, symbolsOf } from '../../expression/tree.js';
import { constraintsOf, withoutEvident } from '../../prove/constraints.js';
import { NEGATIVE, POSITIVE, type Signs, isStrict } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import { ROUTH_HURWITZ } from '../criteria/routh-hurwitz.js';
import type { Linearisation } from '../findings.js';
import type { LocalJacobian } from '../symbolic/entries.js';
import type { Surroundings } from '../symbolic/linearisation.js';
import type { EntrySign, Insight, SlopeRule } from './findings.js';
import { isStableBySigns } from './sign-pattern.js';
import { slopeFactor } from './slope.js';

const [LARGEST_SIGNED_ORDER, MOST_SUPPOSED_SIGNS] = [4, 2];
/** In tokens: a factor that is still worth reading, and exact conditions that need no shorter ones beside them. */
const [LONGEST_FACTOR, LONGEST_PLAIN] = [80, 24];

export interface InsightSetting extends Pick<Surroundings, 'criterion' | 'site' | 'writer'> {
  readonly local: LocalJacobian;
  readonly linearisation: Linearisation;
  readonly roots: readonly Root[];
  readonly counting?: Counting;
}

const signOf = (signs: Signs): StrictSign => (signs === POSITIVE ? 1 : -1);

/** The equation leaves its outermost root towards the sign that it has at that end. */
function outermostOf({ ends }: RootCount, sign: StrictSign): SlopeRule['outermost'] {
  const [low, high] = [ends?.[0].sign, ends?.[1].sign];
  return high ? { at: 'greatest', sign: high === sign ? 1 : -1 } : low && { at: 'least', sign: low === sign ? -1 : 1 };
}

function slopeRule(
  own: ExactFamily,
  { site, writer, local, linearisation, roots, counting }: InsightSetting,
): SlopeRule | undefined {
  const exact = counting?.count.argument?.isExact ? counting : undefined;
  const [locus, argument] = [exact?.counted ?? own, exact?.count.argument];
  const { system, zeros } = locus;
  const live = system.states.filter((state) => !zeros.includes(state));
  const isBlock = zeros.every((row) => live.every((column) => local.entries[row][column].isZero));
  if (!hasOneEquation(locus) || !isBlock || live.length < 2 || (locus.roots[0].radicand && !argument)) return undefined;
  const states = live.map((state) => system.nameOf(state));
  const blocks = linearisation.factors.filter((factor) => factor.states.some((state) => states.includes(state)));
  if (!blocks.some(({ tests }) => tests.some(({ outcome }) => outcome === 'open'))) return undefined;
  const coefficient = blocks.length === 1 ? blocks[0].coefficients[live.length] : undefined;
  const test = blocks[0].tests.find(
    ({ criterion }) => coefficient && sameExpression(criterion.left, coefficient) && isZero(criterion.right),
  );
  if (test?.outcome === 'always') return undefined;
  const value = slopeFactor(locus, live, submatrix(local.entries, live));
  const [form, found] = [writer.readable(value), value && site.find(value)];
  if (!form || sizeOf(form) > LONGEST_FACTOR || !found || !isStrict(found.signs)) return undefined;
  const [variable, equation] = [argument?.variable ?? roots[0].variable, argument?.equation ?? roots[0].polynomial];
  const sign = signOf(found.signs);
  return {
    states,
    variable,
    equation,
    derivative: locus.roots[0].isAlgebraic ? derivative(equation, variable) : writer.write(slopeOf(locus)),
    factor: {
      proved: { left: form, relation: relationOf(found.signs), right: ZERO },
      reason: reasonIn(writer, found.certificate),
    },
    sign,
    coefficient: coefficient?.kind === 'symbol' ? coefficient : undefined,
    alternates: argument !== undefined,
    outermost: argument && outermostOf(argument, sign),
  };
}

interface Entry {
  readonly row: number;
  readonly column: number;
  readonly value: Fraction;
  readonly signs?: Signs;
}

/** The entries that are not 0, each in its printed form where that has only the model's own names. */
function entriesOf({ system, zeros }: ExactFamily, { site, local, linearisation }: InsightSetting): Entry[] {
  const { states, parameters, definitions } = system.model;
  const names = new Set([...states, ...parameters, ...definitions.map(({ name }) => name)]);
  return local.entries.flatMap((line, row) =>
    line.flatMap((plain, column) => {
      if (plain.isZero) return [];
      const form = linearisation.jacobian[row][column];
      const value = ([...symbolsOf(form)].every((name) => names.has(name)) && system.fraction(form, zeros)) || plain;
      return [{ row, column, value, signs: attempt(system.ring, WORK.interior.entry, () => site.signs(value)) }];
    }),
  );
}

/** Signs for the other entries that make the pattern stable, and that some point is seen to have. */
function sufficientSigns(
  locus: ExactFamily,
  fixed: readonly EntrySign[],
  open: readonly Entry[],
  { criterion, site, writer, linearisation }: InsightSetting,
): Insight['sufficient'] {
  const size = (conditions: readonly Inequality[]): number => conditions.reduce((total, each) => total + inequalitySize(each), 0);
  const exact = linearisation.conditions ?? [];
  const coefficients = symbolsOf(
    linearisation.factors.flatMap((factor) => factor.coefficients.filter(({ kind }) => !factor.eigenvalue && kind === 'symbol')),
  );
  const isBare = exact.some(({ left }) =>
    [...symbolsOf(left)].some((name) => coefficients.has(name) && !locus.system.model.parameters.includes(name)),
  );
  if (open.length === 0 || open.length > MOST_SUPPOSED_SIGNS || !(isBare || size(exact) > LONGEST_PLAIN)) return undefined;
  const choices = open.reduce(
    (lists: EntrySign[][], { row, column }) =>
      lists.flatMap((list) => ([-1, 1] as const).map((sign) => [...list, { row, column, sign }])),
    [[]],
  );
  for (const entries of choices.filter((list) => isStableBySigns(criterion, locus.system.states.length, [...fixed, ...list]))) {
    const supposed = entries.map(({ sign }, k) => ({ value: open[k].value, signs: sign > 0 ? POSITIVE : NEGATIVE }));
    if (site.given(supposed).observed(Fraction.variable(0)) === 0) continue;
    const constraints = supposed
      .flatMap((each) => constraintsOf(locus.system.ring, each))
      .flatMap((each) => withoutEvident(locus.prover(), each));
    const conditions = constraints.map((each) => writer.inequality(each));
    if (conditions.length > 0 && (isBare || size(conditions) < size(exact))) return { conditions, entries };
  }
  return undefined;
}

function entrySigns(locus: ExactFamily, setting: InsightSetting): Omit<Insight, 'slope'> {
  const all = entriesOf(locus, setting);
  const entries = all.flatMap(({ row, column, signs = 0 }) => (isStrict(signs) ? [{ row, column, sign: signOf(signs) }] : []));
  const open = all.filter(({ signs = 0 }) => !isStrict(signs));
  return { entries, sufficient: sufficientSigns(locus, entries, open, setting) };
}

/** Undefined where the criterion has said all, or nothing more is found. */
export function insightInto(locus: ExactFamily, setting: InsightSetting): Insight | undefined {
  const { verdict, isSmooth, zeros, provided } = setting.linearisation;
  // That a negative constant term means growth is true of this criterion only.
  if (
    setting.criterion !== ROUTH_HURWITZ ||
    verdict !== 'conditional' ||
    !isSmooth ||
    zeros + provided.length + locus.free.length > 0
  )
    return undefined;
  const { ring, states } = locus.system;
  const slope = attempt(ring, WORK.interior.slope, () => unlessUndefined(() => slopeRule(locus, setting)));
  const isInterior = locus.zeros.length === 0 && states.length > 1 && states.length <= LARGEST_SIGNED_ORDER;
  const signs =
    isInterior ? attempt(ring, WORK.interior.entries, () => unlessUndefined(() => entrySigns(locus, setting))) : undefined;
  return slope || signs?.entries.length ? { slope, entries: [], ...signs } : undefined;
}
