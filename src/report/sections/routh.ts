import { signChanges } from '../../algebra/univariate/isolate.js';
import { ONE, ZERO, add, multiply, negate, number, numberValue, power, sum, symbol } from '../../expression/build.js';
import { type Definition, type Expression, folding, sizeOf, symbolsOf, withChildren } from '../../expression/tree.js';
import type { End, StableRange } from '../../stability/routh/range.js';
import { type RouthAnalysis, openCriteria } from '../../stability/routh/routh.js';
import type { RouthRow } from '../../stability/routh/table.js';
import { type Block, type Formula, type FormulaPart, type Line, formula } from '../document.js';
import { joined, paragraph } from '../wording/phrases.js';
import { complexLine } from './numeric.js';

/** In tokens. */
const LONGEST_SHOWN = 600;
/** In characters. A longer fraction is rounded. */
const LONGEST_FRACTION = 12;
const LARGEST_MATRIX = 12;

const heading = (text: string): Block => ({ kind: 'heading', level: 2, text: [text] });
const formulas = (rows: readonly Formula[]): Block[] => (rows.length > 0 ? [{ kind: 'formulas', rows }] : []);
const definitions = (some: readonly Definition[]): Block[] =>
  formulas(some.map(({ name, value }) => formula(symbol(name), '=', value)));
const plural = (count: number, noun: string): string => `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;

/** Writes each fraction that is a short decimal as that decimal, as it was probably typed: 1.249, but 1/2. */
const withDecimals = (root: Expression): Expression =>
  folding<Expression>((node, children) => {
    if (node.kind !== 'number') return withChildren(node, children);
    const double = node.value.toNumber();
    const decimal = node.value.denominator >= 10n && Number.isFinite(double) ? number(double) : node;
    return `${double}`.length <= LONGEST_FRACTION && numberValue(decimal)!.equals(node.value) ? decimal : node;
  })(root);

/** The decimal to show in place of a long fraction. */
function rounded(value: Expression): FormulaPart | undefined {
  const exact = numberValue(value);
  const re = exact?.toNumber() ?? 0;
  const isLong = exact && `${exact}`.length > LONGEST_FRACTION + (exact.isInteger ? 4 : 0) && `${re}`.length > LONGEST_FRACTION;
  return isLong && re !== 0 && Number.isFinite(re) ? { kind: 'decimal', re } : undefined;
}

const shown = (value: Expression): FormulaPart => rounded(value) ?? withDecimals(value);

const polynomialOf = (coefficients: readonly Expression[], variable: string, degree: number, stride: number): Expression =>
  sum(coefficients.map((c, i) => multiply(withDecimals(c), power(symbol(variable), number(degree - stride * i)))));

const powerOf = (variable: string, exponent: number): Formula =>
  formula({ kind: 'power', base: symbol(variable), exponent: number(exponent) });

function explanation({ rows, variable }: RouthAnalysis, i: number): Line[] {
  const { power: exponent, special } = rows[i];
  const row: Line = ['The row of ', powerOf(variable, exponent)];
  if (special?.kind === 'epsilon') {
    const epsilon = formula(symbol(special.name));
    return [[...row, ' began with 0, which is replaced by ', epsilon, '. Signs are those for a small positive ', epsilon, '.']];
  }
  if (special?.kind === 'shift') {
    const shift = power(symbol(variable), number(2 * special.zeros));
    const factor = formula(add(ONE, special.zeros % 2 === 0 ? shift : negate(shift)));
    const before = formula(polynomialOf(special.before, variable, exponent, 2));
    return [
      [
        ...row,
        ' began with 0. It stood for ',
        before,
        ', which is multiplied by ',
        factor,
        '. That factor is positive on the imaginary axis, so no root crosses it.',
      ],
    ];
  }
  if (!special) return [];
  const auxiliary = formula(
    polynomialOf(
      rows[i - 1].entries.map(({ short }) => short),
      variable,
      exponent + 1,
      2,
    ),
  );
  const isFactor = rows.slice(0, i).every((earlier) => !earlier.special);
  const meaning = isFactor ? ', a factor whose roots are symmetric about the origin.' : '.';
  return [
    [
      ...row,
      ' was all zeros. It is replaced by the derivative of the auxiliary polynomial ',
      auxiliary,
      ' from the row above',
      meaning,
    ],
  ];
}

function tableBlocks(analysis: RouthAnalysis, abbreviations: readonly Definition[]): Block[] {
  const { rows, variable, counts } = analysis;
  const columns = [...rows[0].entries.keys()];
  const signCell = ({ sign }: RouthRow): Line[] => (sign ? [[sign > 0 ? '+' : '−']] : []);
  const cells = (row: RouthRow): Line[] => columns.map((j) => (row.entries[j] ? [formula(shown(row.entries[j].short))] : []));
  const table: Block = {
    kind: 'table',
    header: [['row'], ...(counts ? [['sign']] : []), ...columns.map((j) => [`${j + 1}`])],
    rows: rows.map((row) => [[powerOf(variable, row.power)], ...signCell(row), ...cells(row)]),
  };
  const notes = rows.flatMap((_, i) => explanation(analysis, i));
  const isRounded = rows.some(({ entries }) => entries.some(({ short }) => rounded(short)));
  const changes = signChanges(rows.map(({ sign }) => sign ?? 0));
  const reading =
    counts ?
      `The first column has ${plural(changes, 'change')} of sign, so the polynomial has ${plural(changes, 'root')} with positive real part.`
    : notes.length > 0 ? 'A zero in the first column rules out stability.'
    : 'The polynomial is stable exactly where the whole first column has one sign. The table holds where none of that column is 0.';
  return [
    heading('Routh table'),
    table,
    ...definitions(abbreviations),
    ...notes.map((note) => paragraph(...note)),
    paragraph(reading, isRounded ? ' Long fractions are shown rounded, but all arithmetic is exact.' : ''),
  ];
}

function hurwitzBlocks({ matrix, determinants }: RouthAnalysis): Block[] {
  const isShown = ({ short }: (typeof determinants)[number]): boolean => short !== undefined && sizeOf(short) <= LONGEST_SHOWN;
  const long = determinants.filter((determinant) => !isShown(determinant));
  const where = long.every(({ full }) => full) ? ' The JSON form has them in full.' : '';
  return [
    heading('Hurwitz determinants'),
    ...(matrix.length <= LARGEST_MATRIX ?
      [
        paragraph('They are the leading principal minors of the Hurwitz matrix'),
        ...formulas([formula({ kind: 'matrix', rows: matrix.map((row) => row.map(({ short }) => withDecimals(short))) })]),
      ]
    : [
        paragraph(
          `They are the leading principal minors of the Hurwitz matrix, whose ${matrix.length} rows are in the JSON form.`,
        ),
      ]),
    ...formulas(
      determinants.filter(isShown).map(({ name, short }) => formula(symbol(name), rounded(short!) ? '≈' : '=', shown(short!))),
    ),
    ...(long.length > 0 ?
      [paragraph('Too long to show: ', ...joined(long.map(({ name }) => formula(symbol(name)))), '.', where)]
    : []),
  ];
}

function rangeLine({ parameter, intervals }: StableRange): Line {
  const [name, end] = [
    symbol(parameter),
    ({ value, exact }: End): FormulaPart => (exact ? shown(number(exact)) : { kind: 'decimal', re: value }),
  ];
  const parts = intervals.map(({ from, to }) =>
    from && to ? formula(end(from), '<', name, '<', end(to))
    : from ? formula(name, '>', end(from))
    : to && formula(name, '<', end(to)),
  );
  if (parts.length === 0) return ['No value of ', formula(name), ' meets them all.'];
  if (!parts.every((part) => part !== undefined)) return ['Every value of ', formula(name), ' meets them.'];
  const isRounded = intervals.some(({ from, to }) =>
    [from, to].some((limit) => limit && (!limit.exact || rounded(number(limit.exact)))),
  );
  return ['That is, exactly where ', ...joined(parts, ' or '), isRounded ? ' (rounded).' : '.'];
}

function conditionBlocks(analysis: RouthAnalysis): Block[] {
  const { criteria, coefficients, determinants, variable, leadingSign, counts, range } = analysis;
  const source = ({ origin: { kind, index } }: (typeof criteria)[number]): Line =>
    kind === 'determinant' ?
      [formula(symbol(determinants[index - 1].name))]
    : ['coefficient of ', powerOf(variable, coefficients.length - 1 - index)];
  const verdict = (holds: boolean | undefined): Line =>
    holds === undefined ? [] : [{ kind: 'styled', text: holds ? 'holds' : 'fails', tone: holds ? 'good' : 'bad' }];
  const anyDecided = criteria.some(({ holds }) => holds !== undefined);
  const lead = formula(coefficients[0].short);
  const signNote: Line =
    leadingSign === 1 ? []
    : leadingSign ? [' They are those of the negated polynomial, whose leading coefficient is positive.']
    : [
        ' The factor ',
        lead,
        ' makes them right for either sign of the leading coefficient. Where ',
        lead,
        ' is 0, the degree drops and they do not apply.',
      ];
  const open = openCriteria(analysis);
  return [
    heading('Liénard-Chipart conditions'),
    paragraph('All roots have negative real part if and only if all of these hold.', ...signNote),
    {
      kind: 'table',
      header: [['from'], ['condition'], ...(anyDecided ? [[]] : [])],
      rows: criteria.map((criterion) => [
        source(criterion),
        [formula(shown(criterion.short), '>', ZERO)],
        ...(anyDecided ? [verdict(criterion.holds)] : []),
      ]),
    },
    ...(counts ? []
    : !open ? [paragraph('So the polynomial is never stable.')]
    : range ? [paragraph(...rangeLine(range))]
    : []),
  ];
}

function rootBlocks({ counts, roots }: RouthAnalysis): Block[] {
  if (!counts) return [];
  const { left, axis, right } = counts;
  const [text, tone] =
    right > 0 ? (['Unstable', 'bad'] as const)
    : axis > 0 ? (['Not asymptotically stable', 'unsure'] as const)
    : (['Stable', 'good'] as const);
  return [
    heading('Roots'),
    paragraph(
      { kind: 'styled', text, tone },
      `: ${plural(left, 'root')} left of the imaginary axis, ${axis || 'none'} on it and ${right || 'none'} right of it. The count is exact.`,
    ),
    ...(roots ? [paragraph('The roots are ', ...complexLine(roots), '.')] : []),
  ];
}

export function routhSection(analysis: RouthAnalysis): Block[] {
  const { coefficients, variable, abbreviations } = analysis;
  const short = coefficients.map((coefficient) => coefficient.short);
  const used = symbolsOf(short);
  return [
    heading('Polynomial'),
    ...formulas([formula(polynomialOf(short, variable, coefficients.length - 1, 1))]),
    ...definitions(abbreviations.filter(({ name }) => used.has(name))),
    ...(analysis.rows.length === 0 ?
      [paragraph('The Routh table and the determinants are left out, because their exact entries grow too long.')]
    : [
        ...tableBlocks(
          analysis,
          abbreviations.filter(({ name }) => !used.has(name)),
        ),
        ...hurwitzBlocks(analysis),
        ...conditionBlocks(analysis),
      ]),
    ...rootBlocks(analysis),
  ];
}
