import { type Analysis, assumesOfStates, familyOf, reproductionValue } from '../../analysis/analyze.js';
import { ONE, symbol } from '../../expression/build.js';
import { typedName } from '../../stability/criteria/criterion.js';
import type { NumericEquilibrium } from '../../stability/numeric/result.js';
import { listNames } from '../../support/nearest.js';
import { type Block, type Document, type Formula, type Line, formula } from '../document.js';
import { exclusionBlocks } from '../wording/exclusions.js';
import { sharedNames } from '../wording/family.js';
import { invarianceBlocks } from '../wording/invariance.js';
import { shortfallText } from '../wording/notes.js';
import { conjunction, inequalityFormula, joined, listed, nameFormula, paragraph, polynomialIn } from '../wording/phrases.js';
import { say } from '../wording/prose.js';
import { reproductionBlocks } from '../wording/reproduction.js';
import { thresholdBlocks } from '../wording/thresholds.js';
import { familyBlocks } from './family.js';
import { equationsBlock, jacobianBlock } from './jacobian.js';
import { coefficientLine, minorLines } from './linearisation.js';
import { numericBlocks } from './numeric.js';

const heading = (text: string): Block => ({ kind: 'heading', level: 1, text: [text] });

function assumptionsLine({ model }: Pick<Analysis, 'model'>): Line {
  const real = [...model.states, ...model.parameters].filter((name) => model.real.has(name));
  const usual = model.parameters.length > 0 ? 'Parameters are positive and states non-negative' : 'States are non-negative';
  const signs: Line =
    real.length === model.states.length + model.parameters.length ? ['Every symbol may take either sign']
    : real.length > 0 ? [`${usual}, except that `, ...listed(real.map(nameFormula)), ' may take either sign']
    : [usual];
  return [
    ...signs,
    ...(model.assume.length > 0 ? ['. It is assumed that ', ...listed(model.assume.map(inequalityFormula))] : []),
    '.',
  ];
}

function generalPolynomialBlocks({ general, variable, criterion }: Analysis): Block[] {
  if (!general) return [];
  const names = [ONE, ...general.coefficients.map(({ name }) => symbol(name))];
  const coefficients = general.coefficients.map((definition, k) => coefficientLine(definition, k + 1));
  const rows = [
    {
      label: 'polynomial',
      lines: [[formula(polynomialIn(variable, names))], ...coefficients, ...minorLines(general.minors, criterion.words)],
    },
    { label: 'stable iff', lines: conjunction(general.conditions) },
  ];
  const { shortForm } = criterion.words;
  const form = shortForm ? say` in the form of ${listed(shortForm.authors)}` : [];
  return [{ kind: 'facts', title: say`At any equilibrium, by the ${typedName(criterion.words)} criterion${form}`, rows }];
}

function numberBlocks(analysis: Analysis): Block[] {
  const { model, setting, numeric, reproduction } = analysis;
  const missing = model.parameters.filter((name) => !setting.parameters.has(name));
  if (missing.length > 0)
    return [
      paragraph(
        `For numbers too, give ${listNames(missing)} ${missing.length > 1 ? 'values' : 'a value'}: under "parameters", or with --set.`,
      ),
    ];
  if (!numeric) return [];
  const equals = (name: string, re: number, digits?: number): Formula =>
    formula(symbol(name), '=', { kind: 'decimal', re, digits });
  const values = model.parameters.map((name) => equals(name, setting.parameters.get(name)?.number ?? NaN, 10));
  const number = reproductionValue(analysis);
  const reproduced: Line = reproduction && number !== undefined ? [', so ', equals(reproduction.name, number)] : [];
  const nameOf = (equilibrium: NumericEquilibrium): string | undefined => familyOf(analysis, equilibrium);
  const order = analysis.families.map(({ name }): string | undefined => name);
  const placed = numeric.equilibria.map((point) => ({ point, place: order.indexOf(nameOf(point)) }));
  const byFamily = placed.sort((a, b) => a.place - b.place).map(({ point }) => point);
  return [
    heading(setting.scenario === 'default' ? 'With the given values' : `With the values of ${setting.scenario}`),
    ...(values.length > 0 ? [paragraph(...joined(values), ...reproduced, '.')] : []),
    ...numericBlocks({ ...numeric, equilibria: byFamily }, { nameOf }),
    ...(assumesOfStates(model) ? [paragraph('The assumptions on states do not narrow this list.')] : []),
  ];
}

export function analysisDocument(analysis: Analysis): Document {
  const { model, families, incomplete } = analysis;
  const { words } = analysis.criterion;
  const section = (title: string, blocks: readonly Block[]): Block[] => (blocks.length > 0 ? [heading(title), ...blocks] : []);
  const context = { states: model.states, variable: analysis.variable, defined: sharedNames(analysis), words };
  const order: Line = ['Coordinates are ', formula({ kind: 'tuple', items: model.states.map(symbol) }), '. '];
  const scope = `Stable means that all eigenvalues have ${words.decaying}. Parameters that meet an equation exactly may give further equilibria.`;
  const listing = [...families.flatMap((family) => familyBlocks(family, context)), ...exclusionBlocks(analysis)];
  const blocks = [
    ...section('Model', [equationsBlock(model), paragraph(...assumptionsLine(analysis)), ...invarianceBlocks(analysis)]),
    ...section('Jacobian', [jacobianBlock(analysis.jacobian, analysis.matrix), ...generalPolynomialBlocks(analysis)]),
    ...section('Basic reproduction number', reproductionBlocks(analysis)),
    ...section('Equilibria', listing.length > 0 ? [paragraph(...order, scope), ...listing] : []),
    ...section('Bifurcations', thresholdBlocks(analysis)),
    ...numberBlocks(analysis),
    ...section(
      'Incomplete',
      incomplete.length > 0 ? [{ kind: 'list', items: incomplete.map((each) => [shortfallText(each)]) }] : [],
    ),
  ];
  return { title: model.title, blocks };
}
