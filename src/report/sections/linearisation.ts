// The stability of one family of equilibria, as labelled lines.
import type { Family } from '../../analysis/findings.js';
import { symbol } from '../../expression/build.js';
import { inequalityToPlain, toPlain } from '../../expression/plain.js';
import { type Definition, type Inequality, sameExpression, sizeOf } from '../../expression/tree.js';
import { type CriterionWords, typedName } from '../../stability/criteria/criterion.js';
import { type Linearisation, type Minors, type ProvedSign, type Test, isProved } from '../../stability/findings.js';
import { type Line, type Tone, formula } from '../document.js';
import { determinantLines, entryLines, instabilityRow, remainingConditions, sufficientLines } from '../wording/insight.js';
import {
  LONGEST_SHARED_LINE,
  conjunction,
  definitionFormula,
  inequalityFormula,
  joined,
  listed,
  nameFormula,
  polynomialIn,
} from '../wording/phrases.js';
import { namesOf, say } from '../wording/prose.js';
import { reasonWords } from '../wording/reason.js';

/** In tokens. */
const LONGEST_PRINTED = 130;

export interface FamilyContext {
  readonly states: readonly string[];
  /** The characteristic polynomial's variable. */
  readonly variable: string;
  /** Names that the document defines elsewhere, such as R0. */
  readonly defined: ReadonlySet<string>;
  readonly words: CriterionWords;
}

export interface LabelledRow {
  readonly label: string;
  readonly lines: readonly Line[];
}

const toned = (text: string, tone: Tone): Line => [{ kind: 'styled', text, tone }];

const signLine = ({ proved, reason }: ProvedSign, point: string): Line =>
  say`${inequalityFormula(proved)} always${proved.relation === '=' ? [] : say`: ${reasonWords(reason, point).brief}`}`;

/** A test that does not stay open, and why. */
const settledTestLine = (test: Test, point: string): Line =>
  isProved(test) ? signLine(test, point) : say`${inequalityFormula(test.criterion)} follows by the conditions that remain`;

/** The conditions of stability, each with the test that it restates. */
function conditionLines(family: Family, { factors }: Linearisation): Line[] {
  const tests = factors.flatMap((factor) => (factor.eigenvalue ? [] : factor.tests));
  const testOf = (text: string): Test | undefined =>
    tests.find(
      ({ criterion, reduced }) =>
        inequalityToPlain(criterion) !== text && reduced?.some((form) => inequalityToPlain(form) === text),
    );
  const restated = remainingConditions(family).map(({ shown, source }) => ({
    shown,
    source: source ?? testOf(inequalityToPlain(shown))?.criterion,
  }));
  if (restated.every(({ source }) => !source)) return conjunction(restated.map(({ shown }) => shown));
  const remark = (source?: Inequality): Line => (source ? ['   (from ', inequalityFormula(source), ')'] : []);
  return restated.map(({ shown, source }, i) => [...(i > 0 ? ['and '] : []), inequalityFormula(shown), ...remark(source)]);
}

function verdictRows(family: Family, local: Linearisation, words: CriterionWords): LabelledRow[] {
  const isCertain = family.exists.length === 0 && family.roots.length === 0;
  const { verdict, conditions = [], scope, conservedZeros, isSmooth } = local;
  const where = conservedZeros > 0 ? ' within each conserved set' : '';
  const said = (text: string, tone: Tone): LabelledRow[] => [
    {
      label: 'stability',
      lines: [isSmooth || tone === 'unsure' ? toned(text, tone) : toned(`by the eigenvalues alone, ${text}`, 'unsure')],
    },
  ];
  if (verdict === 'stable' || (verdict === 'conditional' && conditions.length > 0 && remainingConditions(family).length === 0))
    return said(isCertain ? `always stable${where}` : `stable${where} whenever it exists`, 'good');
  if (verdict === 'saddle' || verdict === 'unstable')
    return said(verdict === 'saddle' ? 'always a saddle' : 'always unstable', 'bad');
  if (verdict === 'never') return said(`the eigenvalues never all have ${words.decaying}`, 'bad');
  if (verdict === 'conditional')
    return [{ label: 'stable iff', lines: [...conditionLines(family, local), ...(where ? [[`(${where.trim()})`]] : [])] }];
  const cause = scope === 'non-zero' ? 'an eigenvalue is always 0' : `a ${typedName(words)} condition is always on its boundary`;
  const others = conditions.length > 0 ? [{ label: 'others decay iff', lines: conjunction(conditions) }] : [];
  return [...said(`the linearisation cannot show stability, because ${cause}`, 'unsure'), ...others];
}

/** A coefficient's definition; one that is too long to read is described instead. */
export function coefficientLine(definition: Definition, order: number): Line {
  if (sizeOf(definition.value) <= LONGEST_PRINTED) return [definitionFormula(definition)];
  const sign = order % 2 === 1 ? 'minus ' : '';
  return [
    nameFormula(definition.name),
    ` is ${sign}the sum of the principal minors of order ${order} (written out in the JSON output)`,
  ];
}

/** Says what the named minors are. */
export function minorLines(minors: Minors | undefined, words: CriterionWords): Line[] {
  if (!minors?.named.length) return [];
  const { named, matrix } = minors;
  const orders = listed(named.map(({ order }) => String(order)));
  const what = named.length > 1 ? say`are the leading minors of order ${orders}` : say`is the determinant`;
  return [
    say`${namesOf(named.map(({ name }) => name))} ${what} of the ${words.matrix} matrix`,
    [formula({ kind: 'matrix', rows: matrix })],
  ];
}

/** The signs that show a growing root, where they are not those of settled tests. */
function furtherSigns({ grounds, factors }: Linearisation): ProvedSign[] {
  const isTested = (factor: number, { proved }: ProvedSign): boolean =>
    factors[factor].tests.some((test) => isProved(test) && sameExpression(test.proved.left, proved.left));
  return grounds.kind === 'growing root' ?
      grounds.growing.flatMap(({ factor, signs }) => signs.filter((sign) => !isTested(factor, sign)))
    : [];
}

export function linearisationRows(
  family: Family,
  local: Linearisation,
  { variable, states, words }: FamilyContext,
): LabelledRow[] {
  const eigenvalues = local.factors.flatMap(({ eigenvalue }) => eigenvalue ?? []);
  const isShort = eigenvalues.reduce((total, value) => total + sizeOf(value), 0) <= LONGEST_SHARED_LINE;
  const curved = local.factors.filter(({ eigenvalue }) => !eigenvalue);
  const definitions = new Map(family.where.map((definition) => [definition.name, definition]));
  const polynomials = curved.flatMap(({ coefficients, states: block, minors, isByThreshold }): Line[] => {
    const origin: Line = ['the rows and columns of ', ...joined(block.map(nameFormula))];
    if (coefficients.length > 3 && isByThreshold) return [['the characteristic polynomial of ', ...origin]];
    return [
      [formula(polynomialIn(variable, coefficients)), ...(block.length < states.length ? [', from ', ...origin] : [])],
      ...coefficients
        .slice(1)
        .flatMap((name, k) =>
          [definitions.get(toPlain(name))].flatMap((found) => (found ? [coefficientLine(found, k + 1)] : [])),
        ),
      ...minorLines(minors, words),
    ];
  });
  const isEvident = ({ outcome, reason }: Test): boolean =>
    reason?.by === 'terms' && (outcome === 'always' || outcome === 'never');
  const tests = local.factors.flatMap(({ eigenvalue, tests: own, isByThreshold }) =>
    isByThreshold ? [] : own.filter((test) => !(eigenvalue && isEvident(test))),
  );
  const settled = tests.filter(({ outcome }) => outcome !== 'open');
  const evident = settled.filter((test) => isEvident(test) && test.outcome === 'always');
  const proofs = [
    ...(evident.length > 0 ?
      [[...listed(evident.map(({ criterion }) => inequalityFormula(criterion))), ' always: by the signs of the terms']]
    : []),
    ...settled.filter((test) => !evident.includes(test)).map((test) => settledTestLine(test, family.name)),
    ...furtherSigns(local).map((sign) => signLine(sign, family.name)),
    ...(local.factors.some(({ isByThreshold }) => isByThreshold) ?
      [['the next-generation theorem decides the eigenvalues of the infected states']]
    : []),
  ];
  return [
    { label: 'provided that', lines: local.provided.length > 0 ? conjunction(local.provided) : [] },
    { label: 'Jacobian', lines: [[formula(symbol(local.matrix), '=', { kind: 'matrix', rows: local.jacobian })]] },
    {
      label: 'eigenvalues',
      lines:
        eigenvalues.length === 0 ? []
        : isShort ?
          [
            joined(
              eigenvalues.map((value) => formula(value)),
              ',  ',
            ),
          ]
        : eigenvalues.map((value) => [formula(value)]),
    },
    { label: eigenvalues.length > 0 ? 'and the roots of' : 'polynomial', lines: polynomials },
    { label: 'signs', lines: proofs },
    { label: 'entries', lines: entryLines(family) },
    { label: 'determinant', lines: determinantLines(family) },
    ...verdictRows(family, local, words),
    { label: 'stable if', lines: sufficientLines(family) },
    instabilityRow(family),
  ];
}
