// What Descartes' rule of signs says of a coordinate's equation.
import type { Family } from '../../analysis/findings.js';
import type { Descartes, DescartesCase, Root } from '../../equilibria/findings.js';
import { ZERO } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import { type Block, type BlockOf, type Formula, type Line, formula } from '../document.js';
import { listed, nameFormula } from './phrases.js';
import { eachOf, inWords, prose, say, see, series, sidesOf } from './prose.js';
import type { Bibliography } from './references.js';

const MOST_CASES_IN_WORDS = 2;

const signed = (value: Expression, sign: number): Formula =>
  value.kind === 'negation' ? signed(value.operand, -sign) : formula(value, sign > 0 ? '>' : '<', ZERO);

const keyOf = (value: Expression, sign: number): string =>
  value.kind === 'negation' ? keyOf(value.operand, -sign) : `${sign} ${toPlain(value)}`;

const caseOf = ({ signs }: DescartesCase, unfixed: readonly Expression[]): Line =>
  listed([...new Map(signs.map((sign, k) => [keyOf(unfixed[k], sign), signed(unfixed[k], sign)])).values()]);

/** "a2, a1 > 0 and a0 < 0", of the coefficients that the family names. */
function fixedSigns({ coefficients }: Descartes, { where }: Family): Line {
  const named = coefficients.filter(({ value }) => value.kind === 'symbol' && where.some(({ name }) => name === value.name));
  return listed(
    [1, -1].flatMap((sign) => {
      const names = named.filter((each) => each.sign === sign).map(({ value }) => value);
      return names.length > 0 ? [eachOf(names, sign > 0 ? '>' : '<', ZERO)] : [];
    }),
  );
}

/** "zero or two", with the voice's word for 0. */
export const countsInWords = (counts: readonly number[], nought: string): string =>
  counts.join() === '1' ?
    'exactly one'
  : listed(
      counts.map((count) => (count === 0 ? nought : inWords(count))),
      'or',
    ).join('');

const tableOf = (unfixed: readonly Expression[], cases: readonly DescartesCase[], last: string): BlockOf<'table'> => ({
  kind: 'table',
  header: [...unfixed.map((value) => [formula(value)]), [last]],
  rows: cases.map(({ signs, counts }) => [
    ...signs.map((sign) => [sign > 0 ? '+' : '−']),
    [listed(counts.map(String), 'or').join('')],
  ]),
});

/** For the terminal: a sentence, and a table where the cases are many. */
export function descartesLines(descartes: Descartes, family: Family): { lines: Line[]; table?: Block } {
  const [{ coefficients, count, most }, fixed] = [descartes, fixedSigns(descartes, family)];
  const lead = say`${fixed.length > 0 ? say`${fixed}, so ` : []}by Descartes' rule`;
  if (count.kind === 'same') return { lines: [say`${lead} ${countsInWords(count.counts, 'none')}`] };
  if (count.kind === 'bounded') {
    const ends = listed([coefficients[0], coefficients[coefficients.length - 1]].map(({ value }) => formula(value)));
    return { lines: [say`${lead} at most ${String(most)}: an odd number if ${ends} differ in sign, and else an even one`] };
  }
  const { cases, unfixed } = count;
  if (cases.length > MOST_CASES_IN_WORDS)
    return { lines: [say`${lead} as in the table below`], table: tableOf(unfixed, cases, 'positive roots') };
  return { lines: [lead, ...cases.map((each) => say`${countsInWords(each.counts, 'none')} if ${caseOf(each, unfixed)}`)] };
}

/** The rule for a root of the family's own. */
export function descartesProse(
  { variable, descartes }: Root,
  family: Family,
  states: readonly string[],
  works: Bibliography,
): Block[] {
  // The signs may rest on whatever existence asks of the parameters.
  const { conditions } = family.existence;
  const isOnParameters = !states.some((state) => symbolsOf(sidesOf(conditions)).has(state));
  const given =
    conditions.length === 0 ? ''
    : isOnParameters ? 'In that case '
    : 'For parameters that allow this, ';
  return descartes ? ruleProse({ rule: descartes, variable, given }, family, works) : [];
}

/** `given` opens the first sentence. */
export function ruleProse(
  { rule: descartes, variable, given }: { rule: Descartes; variable: string; given: string },
  family: Family,
  works: Bibliography,
): Block[] {
  const [{ count, most }, fixed] = [descartes, fixedSigns(descartes, family)];
  const rule = `Descartes’ rule of signs ${works.cite('realAlgebra')}`;
  const lead = fixed.length > 0 ? say`${given || 'Here '}${fixed}, so by ${rule}` : say`${given ? `${given}by` : 'By'} ${rule}`;
  const has = say`${lead} the equation${family.roots.length > 1 ? say` for ${nameFormula(variable)}` : []} has`;
  const roots = (counts: readonly number[]): string =>
    `${countsInWords(counts, counts.length > 1 ? 'zero' : 'no')} positive root${Math.max(...counts) > 1 ? 's' : ''}`;
  const multiple = most > 1 ? ', counted with multiplicity' : '';
  if (count.kind === 'bounded') return prose(say`${has} at most ${inWords(most)} positive root${most > 1 ? 's' : ''}.`);
  if (count.kind === 'same') return prose(say`${has} ${roots(count.counts)}${multiple}.`);
  const { cases, unfixed } = count;
  if (cases.length <= MOST_CASES_IN_WORDS)
    return prose(say`${has} ${series(cases.map((each) => say`${roots(each.counts)} if ${caseOf(each, unfixed)}`))}${multiple}.`);
  const name = `roots-${family.name}-${variable}`;
  const caption = say`The number of positive roots ${nameFormula(variable)} for ${nameFormula(family.name)}${multiple}, by the
    signs of the coefficients.`;
  return [
    ...prose(say`${lead} the number of positive roots is as in ${see(name)}.`),
    { ...tableOf(unfixed, cases, 'Positive roots'), name, caption },
  ];
}
