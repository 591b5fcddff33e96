import { type Analysis, evaluator, familyOf } from '../../analysis/analyze.js';
import type { BoundaryFlow, Exclusion } from '../../equilibria/findings.js';
import { ONE, ZERO, symbol } from '../../expression/build.js';
import { sizeOf } from '../../expression/tree.js';
import type { NumericEquilibrium } from '../../stability/numeric/result.js';
import { listNames } from '../../support/nearest.js';
import { type Block, type Document, type Formula, type Line, formula } from '../document.js';
import {
  conjunction,
  definitionFormula,
  inequalityFormula,
  listed,
  nameFormula,
  paragraph,
  polynomialIn,
  vanishing,
} from '../wording/phrases.js';
import { familyBlocks } from './family.js';
import { equationsBlock, jacobianBlock } from './jacobian.js';
import { coefficientLine, determinantLines } from './linearisation.js';
import { joined, numericBlocks } from './numeric.js';

const MOST_EXCLUSIONS_LISTED = 16;
const LONGEST_QUOTED = 50;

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

function flowLine({ state, rate, flow }: BoundaryFlow, time: string): Line {
  const there: Line = ['At ', vanishing(symbol(state)), ', '];
  if (!rate) return [...there, formula({ kind: 'rate', state, time }), ' is undefined.'];
  const bound =
    flow === 'inward' ? (['>=', ZERO] as const)
    : flow === 'outward' ? (['<', ZERO] as const)
    : [];
  return [
    ...there,
    formula({ kind: 'rate', state, time }, '=', rate, ...bound),
    flow === 'unknown' ? ', which is not proved non-negative.' : '.',
  ];
}

function invarianceBlocks({ boundary, conserved, model }: Analysis): Block[] {
  const flows = boundary.map(({ flow }) => flow);
  const verdict =
    flows.includes('outward') ? 'The non-negative orthant is not invariant: a solution can leave it.'
    : flows.includes('unknown') ? 'It is not decided whether the non-negative orthant is invariant.'
    : 'The non-negative orthant is invariant, because no state decreases where it is 0.';
  const laws: Line = [
    ...listed(conserved.map((law) => formula(law))),
    conserved.length > 1 ? ' are conserved.' : ' is conserved.',
  ];
  return [
    ...(boundary.length > 0 ?
      [paragraph(verdict), { kind: 'list' as const, items: boundary.map((flow) => flowLine(flow, model.time)) }]
    : []),
    ...(conserved.length > 0 ?
      [
        paragraph(
          ...laws,
          ' Each conserved quantity accounts for a zero eigenvalue, so stability is judged within the conserved sets.',
        ),
      ]
    : []),
  ];
}

function generalPolynomialBlocks({ general, variable }: Analysis): Block[] {
  if (!general) return [];
  const names = [ONE, ...general.coefficients.map(({ name }) => symbol(name))];
  const coefficients = general.coefficients.map((definition, k) => coefficientLine(definition, k + 1));
  const rows = [
    {
      label: 'polynomial',
      lines: [[formula(polynomialIn(variable, names))], ...coefficients, ...determinantLines(names, general.conditions)],
    },
    { label: 'stable iff', lines: conjunction(general.conditions) },
  ];
  return [
    { kind: 'facts', title: ['At any equilibrium, by the Routh-Hurwitz criterion in the form of Liénard and Chipart'], rows },
  ];
}

function reproductionBlocks({ reproduction, model }: Analysis): Block[] {
  if (!reproduction) return [];
  const { name, at, infected, newInfections, value, parts, isProved } = reproduction;
  const taken = new Set([...model.states, ...model.parameters, ...model.definitions.map((definition) => definition.name)]);
  const [F, V] = ['F', 'V'].map((letter) => (taken.has(letter) ? `${letter}_hat` : letter));
  const matrix = (letter: string, rows: typeof reproduction.F): Formula => formula(symbol(letter), '=', { kind: 'matrix', rows });
  const inflows = infected.flatMap((state, i): Line[] =>
    newInfections[i] === ZERO ? [] : [[formula(newInfections[i]), ' into ', nameFormula(state)]],
  );
  const radius: Line = [
    nameFormula(name),
    ' is the spectral radius of ',
    formula({
      kind: 'product',
      factors: [symbol(F), { kind: 'power', base: symbol(V), exponent: { kind: 'negation', operand: ONE } }],
    }),
  ];
  const caveat: Line = [
    'The method assumes that new infections are non-negative and that transitions alone die out, which is not proved for all parameter values here. ' +
      'Bounds under "assume", such as p < 1 for a fraction, may settle it.',
  ];
  const rows = [
    { label: 'infected states', lines: [joined(infected.map(nameFormula))] },
    { label: 'new infections', lines: [...inflows, ['all other terms are transitions']] },
    { label: 'linearised', lines: [[matrix(F, reproduction.F)], [matrix(V, reproduction.V)]] },
    {
      label: 'result',
      lines: [radius, ...(value ? [...parts, { name, value }].map((definition) => [definitionFormula(definition)]) : [])],
    },
    ...(isProved ? [] : [{ label: 'note', lines: [caveat] }]),
  ];
  return [{ kind: 'facts', title: ['By the next-generation matrix at ', nameFormula(at)], rows }];
}

function exclusionLine({ zero, positive, why, isPartial }: Exclusion, time: string): Line {
  const group = (states: readonly string[], relation: '=' | '>'): Formula[] =>
    states.length > 0 ?
      [formula(...states.flatMap((state, i) => (i === 0 ? [symbol(state)] : [',' as const, symbol(state)])), relation, ZERO)]
    : [];
  const pattern = [...group(positive, '>'), ...group(zero, '=')];
  const none: Line = [isPartial ? 'No other' : 'None', ...(pattern.length > 0 ? [' with ', ...listed(pattern)] : [])];
  switch (why.kind) {
    case 'sign':
      return [...none, ': there ', formula({ kind: 'rate', state: why.state, time }, why.sign > 0 ? '>' : '<', ZERO), '.'];
    case 'undefined':
      return [...none, ': there ', formula({ kind: 'rate', state: why.state, time }), ' is undefined.'];
    case 'outside':
      return why.state && why.value && sizeOf(why.value) <= LONGEST_QUOTED ?
          [...none, ': it would have ', formula(symbol(why.state), '=', why.value), ', which is not positive.']
        : [...none, ': no solution of the equations with these signs lies in the domain.'];
    case 'inconsistent':
      return [...none, ': the equations have no such solution in the domain.'];
    case 'special':
      return why.unless.length > 0 && why.unless.every((value) => sizeOf(value) <= LONGEST_QUOTED) ?
          [...none, ', unless ', ...listed(why.unless.map(vanishing), 'or'), ' exactly.']
        : [...none, ', unless the parameters obey a special equation.'];
  }
}

export function exclusionBlocks({ excluded, model }: Analysis): Block[] {
  const items = excluded.slice(0, MOST_EXCLUSIONS_LISTED).map((exclusion) => exclusionLine(exclusion, model.time));
  if (excluded.length > items.length)
    items.push([`${excluded.length - items.length} more patterns are ruled out in these ways.`]);
  return items.length > 0 ? [paragraph('Other equilibria:'), { kind: 'list', items }] : [];
}

export const sharedNames = ({ reproduction }: Analysis): Set<string> =>
  new Set(reproduction ? [reproduction.name, ...reproduction.parts.map(({ name }) => name)] : []);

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
  const number = reproduction?.value ? evaluator(analysis, {}, reproduction.parts)(reproduction.value) : NaN;
  const reproduced: Line = reproduction && Number.isFinite(number) ? [', so ', equals(reproduction.name, number)] : [];
  const nameOf = (equilibrium: NumericEquilibrium): string | undefined => familyOf(analysis, equilibrium);
  const order = analysis.families.map(({ name }): string | undefined => name);
  const placed = numeric.equilibria.map((point) => ({ point, place: order.indexOf(nameOf(point)) }));
  const byFamily = placed.sort((a, b) => a.place - b.place).map(({ point }) => point);
  return [
    heading(setting.scenario === 'default' ? 'With the given values' : `With the values of ${setting.scenario}`),
    ...(values.length > 0 ? [paragraph(...joined(values), ...reproduced, '.')] : []),
    ...numericBlocks({ ...numeric, equilibria: byFamily }, { nameOf }),
  ];
}

export function analysisDocument(analysis: Analysis): Document {
  const { model, families, incomplete } = analysis;
  const section = (title: string, blocks: readonly Block[]): Block[] => (blocks.length > 0 ? [heading(title), ...blocks] : []);
  const context = { states: model.states, variable: analysis.variable, defined: sharedNames(analysis) };
  const order: Line = ['Coordinates are ', formula({ kind: 'tuple', items: model.states.map(symbol) }), '. '];
  const scope =
    'Stable means that all eigenvalues have negative real part. Parameters that meet an equation exactly may give further equilibria.';
  const listing = [...families.flatMap((family) => familyBlocks(family, context)), ...exclusionBlocks(analysis)];
  const blocks = [
    ...section('Model', [equationsBlock(model), paragraph(...assumptionsLine(analysis)), ...invarianceBlocks(analysis)]),
    ...section('Jacobian', [jacobianBlock(analysis.jacobian, analysis.matrix), ...generalPolynomialBlocks(analysis)]),
    ...section('Basic reproduction number', reproductionBlocks(analysis)),
    ...section('Equilibria', listing.length > 0 ? [paragraph(...order, scope), ...listing] : []),
    ...numberBlocks(analysis),
    ...section('Incomplete', incomplete.length > 0 ? [{ kind: 'list', items: incomplete.map((text) => [text]) }] : []),
  ];
  return { title: model.title, blocks };
}
