// The stability of one family of equilibria, as labelled lines.
import type { Family } from '../../analysis/findings.js';
import { ZERO, symbol } from '../../expression/build.js';
import { inequalityToPlain, toPlain } from '../../expression/plain.js';
import { type Definition, type Expression, type Inequality, sizeOf, symbolsOf } from '../../expression/tree.js';
import type { Reason } from '../../prove/reason.js';
import type { Linearisation, Test } from '../../stability/findings.js';
import { hurwitzMatrix } from '../../stability/hurwitz.js';
import { determinantName } from '../../stability/symbolic/named-polynomial.js';
import { type Line, type Tone, formula } from '../document.js';
import {
  LONGEST_SHARED_LINE,
  conjunction,
  definitionFormula,
  inequalityFormula,
  listed,
  nameFormula,
  polynomialIn,
} from '../wording/phrases.js';
import { joined } from './numeric.js';

/** In tokens. */
const LONGEST_PRINTED = 130;

export interface FamilyContext {
  readonly states: readonly string[];
  /** The characteristic polynomial's variable. */
  readonly variable: string;
  /** Names that the document defines elsewhere, such as R0. */
  readonly defined: ReadonlySet<string>;
}

export interface LabelledRow {
  readonly label: string;
  readonly lines: readonly Line[];
}

const toned = (text: string, tone: Tone): Line => [{ kind: 'styled', text, tone }];

function reasonLine(reason?: Reason): Line {
  if (!reason) return ['by the conditions that remain'];
  if (reason.by === 'terms') return ['by the signs of its terms'];
  if (reason.by === 'existence') return ['by the conditions of existence'];
  if (reason.by !== 'substitution') return ['by the next-generation theorem'];
  if (reason.solvedFor.length === 0) return ['by the equilibrium equations and the conditions of existence'];
  const solved: Line = ['solving the conditions of equilibrium for ', ...joined(reason.solvedFor.map((value) => formula(value)))];
  return reason.form ? [...solved, ' makes it ', formula(reason.form)] : [...solved, ' shows its sign'];
}

const NEGATED = { '<': '>=', '>': '<=', '<=': '>', '>=': '<', '!=': '=' } as const;

/** A test that does not stay open, and why. */
function settledTestLine({ criterion, outcome, reason }: Test): Line {
  const { left, relation, right } = criterion;
  if (outcome === 'zero') return [formula(left, '=', right), ' always'];
  if (outcome === 'never') return [formula(left, NEGATED[relation], right), ' always: ', ...reasonLine(reason)];
  return [inequalityFormula(criterion), outcome === 'always' ? ' always: ' : ' follows ', ...reasonLine(reason)];
}

/** The conditions of stability, each with the Routh-Hurwitz test that it restates. */
function conditionLines({ conditions = [], factors }: Linearisation): Line[] {
  const tests = factors.flatMap((factor) => (factor.eigenvalue ? [] : factor.tests));
  const sources = conditions
    .map(inequalityToPlain)
    .map((text) =>
      tests.find(
        ({ criterion, reduced }) =>
          inequalityToPlain(criterion) !== text && reduced?.some((form) => inequalityToPlain(form) === text),
      ),
    );
  if (sources.every((source) => !source)) return conjunction(conditions);
  const remark = (source?: Test): Line => (source ? ['   (from ', inequalityFormula(source.criterion), ')'] : []);
  return conditions.map((condition, i) => [...(i > 0 ? ['and '] : []), inequalityFormula(condition), ...remark(sources[i])]);
}

function verdictRows(local: Linearisation, isCertain: boolean, isSmooth: boolean): LabelledRow[] {
  const { verdict, conditions = [], zeros, conservedZeros } = local;
  const where = conservedZeros > 0 ? ' within each conserved set' : '';
  const said = (text: string, tone: Tone): LabelledRow[] => [
    {
      label: 'stability',
      lines: [isSmooth || tone === 'unsure' ? toned(text, tone) : toned(`by the eigenvalues alone, ${text}`, 'unsure')],
    },
  ];
  if (verdict === 'stable') return said(isCertain ? `always stable${where}` : `stable${where} whenever it exists`, 'good');
  if (verdict === 'saddle' || verdict === 'unstable')
    return said(verdict === 'saddle' ? 'always a saddle' : 'always unstable', 'bad');
  if (verdict === 'never') return said('the eigenvalues never all have negative real part', 'bad');
  if (verdict === 'conditional')
    return [{ label: 'stable iff', lines: [...conditionLines(local), ...(where ? [[`(${where.trim()})`]] : [])] }];
  const cause = zeros > conservedZeros ? 'an eigenvalue is always 0' : 'a Routh-Hurwitz condition is always on its boundary';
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

/** Says what the named Hurwitz determinants among these conditions are. */
export function determinantLines(coefficients: readonly Expression[], conditions: readonly Inequality[]): Line[] {
  const used = symbolsOf(conditions.map(({ left }) => left));
  const matrix = hurwitzMatrix(coefficients, ZERO);
  const orders = [...coefficients.keys()].filter((order) => used.has(determinantName(toPlain(coefficients[1]), order)));
  if (orders.length === 0) return [];
  const names = orders.map((order) => nameFormula(determinantName(toPlain(coefficients[1]), order)));
  const largest = matrix.slice(0, orders.at(-1)).map((row) => row.slice(0, orders.at(-1)));
  const what =
    orders.length > 1 ?
      ` are the leading minors of order ${listed(orders.map(String)).join('')} of the Hurwitz matrix`
    : ' is the determinant of the Hurwitz matrix';
  return [[...listed(names), what], [formula({ kind: 'matrix', rows: largest })]];
}

export const isByTheorem = ({ reason }: Test): boolean => reason?.by === 'next-generation';

export function linearisationRows(family: Family, local: Linearisation, { variable, states }: FamilyContext): LabelledRow[] {
  const eigenvalues = local.factors.flatMap(({ eigenvalue }) => eigenvalue ?? []);
  const isShort = eigenvalues.reduce((total, value) => total + sizeOf(value), 0) <= LONGEST_SHARED_LINE;
  const curved = local.factors.filter(({ eigenvalue }) => !eigenvalue);
  const definitions = new Map(family.where.map((definition) => [definition.name, definition]));
  const polynomials = curved.flatMap(({ coefficients, states: block, tests: own }): Line[] => {
    const origin: Line = ['the rows and columns of ', ...joined(block.map(nameFormula))];
    if (coefficients.length > 3 && own.some(isByTheorem)) return [['the characteristic polynomial of ', ...origin]];
    return [
      [formula(polynomialIn(variable, coefficients)), ...(block.length < states.length ? [', from ', ...origin] : [])],
      ...coefficients
        .slice(1)
        .flatMap((name, k) =>
          [definitions.get(toPlain(name))].flatMap((found) => (found ? [coefficientLine(found, k + 1)] : [])),
        ),
      ...determinantLines(
        coefficients,
        own.map(({ criterion }) => criterion),
      ),
    ];
  });
  const isEvident = ({ outcome, reason }: Test): boolean =>
    reason?.by === 'terms' && (outcome === 'always' || outcome === 'never');
  const tests = local.factors.flatMap(({ eigenvalue, tests: own }) =>
    own.some(isByTheorem) ? [] : own.filter((test) => !(eigenvalue && isEvident(test))),
  );
  const settled = tests.filter(({ outcome }) => outcome !== 'open');
  const evident = settled.filter((test) => isEvident(test) && test.outcome === 'always');
  const proofs = [
    ...(evident.length > 0 ?
      [[...listed(evident.map(({ criterion }) => inequalityFormula(criterion))), ' always: by the signs of the terms']]
    : []),
    ...settled.filter((test) => !evident.includes(test)).map(settledTestLine),
    ...(local.factors.some(({ tests: own }) => own.some(isByTheorem)) ?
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
    ...verdictRows(local, family.exists.length === 0 && family.roots.length === 0, family.notes.length === 0),
  ];
}
