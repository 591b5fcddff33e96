// How many points a family has, for the terminal and as a theorem.
import type { Family } from '../../analysis/findings.js';
import type { Count, CountCase, RootCount, SignedValue } from '../../equilibria/findings.js';
import { ZERO, symbol } from '../../expression/build.js';
import type { Definition, Expression, Inequality } from '../../expression/tree.js';
import { type Block, type Formula, type Line, formula } from '../document.js';
import { countsInWords, ruleProse } from './descartes.js';
import { definitionFormula, nameFormula, vanishing } from './phrases.js';
import { conditionsOf, defining, inWords, neededBy, prose, runOn, say, sentenceWhere, series, sidesOf } from './prose.js';
import { reasonWords, signSentences } from './reason.js';
import type { Bibliography } from './references.js';

export const countTheoremName = ({ name }: Family): string => `count-${name}`;

/** The family's argument, unless it says no more than Descartes' rule for its own equation does. */
export function tellingArgument({ count, roots, existence }: Family): RootCount | undefined {
  if (!count?.argument || (existence.isCertain && !count.argument.coordinates)) return undefined;
  const { isExact, low, high, coordinates, cases, lemmas } = count.argument;
  const isSharper = count.most < (roots[0].descartes?.most ?? Infinity);
  const isRefined = lemmas.length > 0 || cases.some(({ conditions, counts }) => conditions.length > 0 || counts.join() === '2');
  return isSharper || (isExact && (isRefined || low || high || coordinates)) ? count.argument : undefined;
}

export function intervalFormula({ variable, low, high }: RootCount): Formula {
  return high ? formula(low ?? ZERO, '<', symbol(variable), '<', high) : formula(symbol(variable), '>', low ?? ZERO);
}

const isOpen = ({ counts }: CountCase): boolean => counts.includes(0);

/** What is said of the number, once for both voices: `cases` hold wherever `given` does, and outside them there is no point. */
interface Statement {
  readonly given: readonly Inequality[];
  readonly cases: readonly CountCase[];
  /** Whether the cases may leave out some parameters that meet `given`. */
  readonly hasRest: boolean;
}

function statementOf({ most, occurs }: Count, { given, cases, isExact, isCovered }: RootCount): Statement {
  if (!isExact)
    return { given, cases: [{ conditions: [], counts: Array.from({ length: most + 1 }, (_, k) => k) }], hasRest: false };
  if (occurs && cases.length === 1)
    return { given: [], cases: [{ ...cases[0], conditions: occurs }], hasRest: occurs.length > 0 };
  const sorted = cases.toSorted((a, b) => Number(isOpen(a)) - Number(isOpen(b)) || a.counts[0] - b.counts[0]);
  return { given, cases: sorted, hasRest: !isCovered && cases.every(({ conditions }) => conditions.length > 0) };
}

/** "exactly one", "zero or two", "at most three", with the voice's word for 0. */
const numberOf = ({ counts }: CountCase, nought: string): string =>
  counts[0] === 0 && counts[1] === 1 ? `at most ${inWords(counts.length - 1)}` : countsInWords(counts, nought);

const clauseOf = (each: CountCase, nought: string): Line =>
  say`${numberOf(each, nought)}${each.conditions.length > 0 ? say` if ${conditionsOf(each.conditions)}` : []}`;

/** For the terminal. */
export function countLines(family: Family): Line[] {
  const [{ count }, argument] = [family, tellingArgument(family)];
  if (!count || !argument) return [];
  const { given, cases, hasRest } = statementOf(count, argument);
  const needed = given.length > 0 ? [say`none unless ${conditionsOf(given)}, and then`] : [];
  if (hasRest && count.occurs && cases.length === 1 && count.most === 1)
    return [say`exactly one iff ${conditionsOf(count.occurs)}`];
  return [...needed, ...cases.map((each) => clauseOf(each, 'none')), ...(hasRest ? [['none otherwise']] : [])];
}

/** The argument in a line, for the terminal. */
export function countReason(family: Family): Line[] {
  const argument = tellingArgument(family);
  if (!argument) return [];
  const { bound, coordinates, equation, variable, degree, start } = argument;
  const roots =
    coordinates ?
      say`the roots of ${formula(equation)} with ${intervalFormula(argument)}`
    : say`the roots with ${intervalFormula(argument)}`;
  const means =
    bound.by === 'slope' ?
      say`the slope in ${nameFormula(variable)}, which has one sign at all of them${degree || start ? ', and the signs at the ends' : ''}`
    : bound.by === 'degree' ? ['the degree']
    : say`Descartes' rule${bound.moved ? ' on that interval' : ''}`;
  return [say`${roots}, by ${means}`];
}

/** The formulas in the statement of a count. */
export function statedInCount(family: Family): Expression[] {
  const [{ count }, argument] = [family, tellingArgument(family)];
  const { given = [], cases = [] } = count && argument ? statementOf(count, argument) : {};
  return sidesOf([...given, ...cases.flatMap(({ conditions }) => conditions)]);
}

function claimOf(count: Count, argument: RootCount, kind: Line): Line {
  const { given, cases, hasRest } = statementOf(count, argument);
  const lead =
    given.length > 0 ?
      say`There are no ${kind} unless ${conditionsOf(given)}. In that case their number is`
    : say`The number of ${kind} is`;
  const clauses = [...cases.map((each) => clauseOf(each, 'zero')), ...(hasRest ? [['zero otherwise']] : [])];
  const mark = clauses.length > 2 ? ';' : ',';
  return say`${lead} ${clauses.flatMap((clause, k) => (k === 0 ? clause : [k === clauses.length - 1 ? `${mark} and ` : `${mark} `, ...clause]))}.`;
}

const valueWith = ({ value, sign }: SignedValue): Formula => (sign ? formula(value, sign > 0 ? '>' : '<', ZERO) : formula(value));

function endsSentence({ ends, start, low, high, variable }: RootCount): Line {
  const at = (place = ZERO): Formula => formula(symbol(variable), '=', place);
  if (start) {
    return say`At ${at(low)} the left side tends to ${formula(start)}. A root needs this to have the opposite sign to the derivative, which is the
      stated condition. Under it, the left side has the derivative’s sign further up the interval, and so a root by the intermediate value theorem.`;
  }
  if (!ends) return [];
  const top = high ? say`and ${valueWith(ends[1])} at ${at(high)}` : say`and its leading coefficient is ${valueWith(ends[1])}`;
  return say`The polynomial has the value ${valueWith(ends[0])} at ${at(low)}, ${top}. The number of its roots in the interval is odd if
    these two differ in sign, and even if they agree.`;
}

function boundBlocks(family: Family, argument: RootCount, definitions: readonly Definition[], works: Bibliography): Block[] {
  const { bound, variable, degree = 0, cases, isExact } = argument;
  if (bound.by === 'degree')
    return prose(say`A polynomial of degree ${inWords(degree)} has no more than ${inWords(degree)} roots.`);
  if (bound.by === 'slope') {
    return prose(
      say`The derivative with respect to ${nameFormula(variable)} is ${formula(bound.proved.left)}.`,
      say`${reasonWords(bound.reason, family.name).sentence([bound.proved])} at every root in the interval.`,
      say`A function cannot cross zero in the same direction at two neighbouring roots, so there is at most one.`,
    );
  }
  const { moved, rule } = bound;
  const substitution =
    moved &&
    say`Putting ${formula(symbol(variable), '=', moved.substitution)}${argument.high ? ' and clearing the denominator' : ''} turns the roots
    in the interval into the positive roots ${nameFormula(moved.variable)} of ${vanishing(moved.polynomial)}`;
  const isThinned = rule.count.kind === 'cases' && rule.count.cases.length < 2 ** rule.count.unfixed.length;
  const isHalved = isExact && degree === 2 && rule.most === 2;
  return [
    ...(substitution ? sentenceWhere(substitution, definitions) : []),
    ...ruleProse({ rule, variable: moved?.variable ?? variable, given: '' }, family, works),
    ...prose(
      isThinned && say`No admissible parameters give any other pattern of signs.`,
      isHalved &&
        (cases.some(({ counts }) => counts.includes(2)) ?
          say`Where the signs change twice, the two roots are there exactly if the discriminant is positive.`
        : say`Where the signs change twice, the discriminant is negative, so there is no real root.`),
    ),
    ...prose(isExact && endsSentence(argument)),
  ];
}

/** `kind` is the plural that names the points. `known` are the definitions that the text has given. */
export function countTheorem(
  family: Family,
  kind: Line,
  known: readonly Definition[],
  own: readonly Definition[],
  works: Bibliography,
): Block[] {
  const [{ count }, argument] = [family, tellingArgument(family)];
  if (!count || !argument) return [];
  const { coordinates, equation, variable, given, lemmas, isExact, bound } = argument;
  const defined = new Set(known);
  const fresh = (formulas: readonly Expression[]): Definition[] => {
    const needed = neededBy(formulas, own).filter((each) => !defined.has(each));
    for (const each of needed) defined.add(each);
    return needed;
  };
  const stated = fresh(statedInCount(family));
  const statement = runOn([...prose(claimOf(count, argument, kind)), ...(stated.length > 0 ? defining(['Here'], stated) : [])]);
  const solved =
    coordinates &&
    say`Solving the equilibrium equations for the other states gives ${series(coordinates.map((each) => [definitionFormula(each)]))}, and leaves ${vanishing(equation)}`;
  const interval = intervalFormula(argument);
  const proof = runOn([
    ...(solved ? sentenceWhere(solved, fresh([equation, ...coordinates.map(({ value }) => value)])) : []),
    ...prose(
      ...signSentences(lemmas, family.name).map((sentence) => say`Suppose that there is such a point. ${sentence}`),
      given.length > 0 && say`There is no such point unless ${conditionsOf(given)}, which we now assume.`,
      isExact ?
        say`A root ${nameFormula(variable)} of ${solved ? 'the' : vanishing(equation)}${solved ? ' equation' : ''} gives a point in the domain exactly if ${interval}.`
      : say`Each point has its own root ${nameFormula(variable)}, with ${interval}.`,
    ),
    ...boundBlocks(family, argument, bound.by === 'descartes' && bound.moved ? fresh([bound.moved.polynomial]) : [], works),
    ...prose(
      bound.by === 'slope' && endsSentence(argument),
      isExact && count.argument?.ends && say`Writing these signs as conditions on the parameters gives the statement.`,
    ),
  ]);
  return [{ kind: 'theorem', name: countTheoremName(family), title: say`number of ${kind}`, statement, proof }];
}
