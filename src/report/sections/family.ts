// One family of equilibria, as labelled lines.
import type { Family } from '../../analysis/findings.js';
import type { Descartes, Root } from '../../equilibria/findings.js';
import { ZERO, symbol } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import { type Definition, type Inequality, sizeOf, symbolsOf } from '../../expression/tree.js';
import { type Block, type Formula, type Line, formula } from '../document.js';
import { conjunction, definitionFormula, listed, nameFormula, unlessUnreadable, vanishing } from '../wording/phrases.js';
import { type FamilyContext, type LabelledRow, linearisationRows } from './linearisation.js';

/** In tokens. */
const LONGEST_INLINE_COORDINATE = 16;
const MOST_CASES_IN_WORDS = 2;
const COUNTS = ['none', 'exactly one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'];

/** E1 = (K, 0), with long coordinates standing as their states' names; and the formulas of those. */
export function pointFormulas({ name, point }: Family, states: readonly string[]): { point: Formula; coordinates: Formula[] } {
  const referred = symbolsOf(point.filter((value, i) => toPlain(value) !== states[i]));
  const isApart = (i: number): boolean =>
    toPlain(point[i]) !== states[i] && (sizeOf(point[i]) > LONGEST_INLINE_COORDINATE || referred.has(states[i]));
  return {
    point: formula(symbol(name), '=', {
      kind: 'tuple',
      items: point.map((value, i) => (isApart(i) ? symbol(states[i]) : value)),
    }),
    coordinates: point.flatMap((value, i) => (isApart(i) ? [formula(symbol(states[i]), '=', value)] : [])),
  };
}

function rootLine({ variable, polynomial, degree, isPositive, closedForms }: Root): Line {
  const known = closedForms.map((value) => formula(symbol(variable), '=', value));
  const kind = isPositive ? 'positive' : 'real';
  if (degree === undefined)
    return [
      nameFormula(variable),
      ` is a ${kind} solution of `,
      vanishing(polynomial),
      ...(known.length > 0 ? [', which is solved by ', ...listed(known)] : []),
    ];
  return [
    nameFormula(variable),
    ` is a ${kind} root of `,
    formula(polynomial),
    ...(known.length > 0 ? [', so ', ...listed(known, 'or')] : []),
  ];
}

function countsInWords(counts: readonly number[]): string {
  const words = counts.map((count) => (count === 1 && counts.length > 1 ? 'one' : (COUNTS[count] ?? `${count}`)));
  return listed(words, 'or').join('');
}

/** What Descartes' rule says: a sentence, and a table where there are more than two cases. */
export function descartesParts({ coefficients, cases, most }: Descartes): { lines: Line[]; table?: Block } {
  const signed = (value: Descartes['coefficients'][number]['value'], sign: number): Formula =>
    value.kind === 'negation' ? signed(value.operand, -sign) : formula(value, sign > 0 ? '>' : '<', ZERO);
  const named = coefficients.filter(({ value, sign }) => sign && value.kind === 'symbol' && /\d$/.test(value.name));
  const fixed = [1, -1].flatMap((sign) => {
    const names = named.filter((entry) => entry.sign === sign).map(({ value }) => value);
    return names.length > 0 ?
        [formula(...names.flatMap((name, i) => (i === 0 ? [name] : [',' as const, name])), sign > 0 ? '>' : '<', ZERO)]
      : [];
  });
  const lead: Line = fixed.length > 0 ? [...listed(fixed), ', so by '] : ['by '];
  const unfixed = coefficients.filter(({ sign }) => !sign).map(({ value }) => value);
  if (cases.length === 0) {
    const [first, last] = [coefficients[0].value, coefficients[coefficients.length - 1].value];
    return {
      lines: [
        [
          ...lead,
          `Descartes' rule at most ${most}: an odd number if `,
          formula(first),
          ' and ',
          formula(last),
          ' differ in sign, and else an even one',
        ],
      ],
    };
  }
  if (cases.every(({ counts }) => counts.join() === cases[0].counts.join()))
    return { lines: [[...lead, `Descartes' rule ${countsInWords(cases[0].counts)}`]] };
  if (cases.length <= MOST_CASES_IN_WORDS) {
    const parts = cases.map(({ signs, counts }): Line => [
      `${countsInWords(counts)} if `,
      ...listed(signs.map((sign, k) => signed(unfixed[k], sign))),
    ]);
    return { lines: [[...lead, "Descartes' rule"], ...parts] };
  }
  const rows = cases.map(({ signs, counts }): Line[] => [
    ...signs.map((sign) => [sign > 0 ? '+' : '−']),
    [listed(counts.map(String), 'or').join('')],
  ]);
  return {
    lines: [[...lead, "Descartes' rule as in the table below"]],
    table: { kind: 'table', header: [...unfixed.map((value) => [formula(value)]), ['positive roots']], rows },
  };
}

/** The family's names that are neither entries of its Jacobian nor coefficients of its characteristic polynomial. */
export function ownNames({ where, linearisation: local }: Family, defined: ReadonlySet<string>): Definition[] {
  const coefficients = symbolsOf(local?.factors.flatMap((factor) => (factor.eigenvalue ? [] : factor.coefficients)) ?? []);
  const isEntry = (name: string): boolean => local !== undefined && new RegExp(`^${local.matrix}\\d+(_\\d+)?$`).test(name);
  return where.filter(
    ({ name }) => !defined.has(name) && !coefficients.has(name) && !isEntry(name) && !name.startsWith('Delta_'),
  );
}

/** The conditions of existence, without the positivity of roots, which their own lines state. */
export const statedExistence = ({ exists, roots }: Family): Inequality[] =>
  exists.filter(
    ({ left, relation, right }) =>
      !(
        relation === '>' &&
        toPlain(right) === '0' &&
        roots.some(({ variable, isPositive }) => isPositive && variable === toPlain(left))
      ),
  );

export const isAlwaysUnique = ({ descartes }: Root): boolean =>
  descartes !== undefined &&
  descartes.cases.length > 0 &&
  descartes.coefficients.every(({ sign }) => sign) &&
  descartes.most === 1;

export function familyBlocks(family: Family, context: FamilyContext): Block[] {
  const { roots, free, linearisation, notes } = family;
  const { point, coordinates } = pointFormulas(family, context.states);
  const exists = statedExistence(family);
  const rules = roots.flatMap(({ descartes }) => (descartes ? [descartesParts(descartes)] : []));
  const isSolved = family.complete || linearisation !== undefined || roots.length === 0;
  const each =
    free.length > 0 ? 'for any such coordinates'
    : roots.every(isAlwaysUnique) ? 'always'
    : 'for each such root';
  const existence: LabelledRow[] = [
    {
      label: 'where',
      lines: [
        ...coordinates.map(unlessUnreadable),
        ...(isSolved ? roots.map(rootLine) : []),
        ...ownNames(family, context.defined).map(definitionFormula).map(unlessUnreadable),
      ],
    },
    {
      label: 'continuum',
      lines: free.length > 0 ? [[...listed(free.map(nameFormula)), free.length > 1 ? ' are free' : ' is free']] : [],
    },
    exists.length > 0 ?
      { label: 'exists iff', lines: conjunction(exists) }
    : { label: 'exists', lines: isSolved ? [[each]] : [] },
    { label: 'real roots iff', lines: roots.flatMap(({ realIff }) => (realIff ? conjunction([realIff]) : [])) },
    { label: 'positive roots', lines: rules.flatMap(({ lines }) => lines) },
  ];
  const stability: LabelledRow[] = [
    ...(linearisation ? linearisationRows(family, linearisation, context) : []),
    { label: 'note', lines: notes.map((note) => [note]) },
  ];
  const facts = (rows: readonly LabelledRow[], title?: Line): Block => ({
    kind: 'facts',
    title,
    rows: rows.filter(({ lines }) => lines.length > 0),
  });
  const tables = rules.flatMap(({ table }) => table ?? []);
  return tables.length > 0 ?
      [facts(existence, [point]), ...tables, facts(stability)]
    : [facts([...existence, ...stability], [point])];
}
