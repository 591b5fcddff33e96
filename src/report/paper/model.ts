// The model, its parameters, and what its solutions keep: their signs and any conserved quantities.
import type { Analysis } from '../../analysis/analyze.js';
import type { BoundaryFlow } from '../../equilibria/findings.js';
import { ZERO, number, numberValue, symbol } from '../../expression/build.js';
import { type Expression, nodesOf, symbolsOf } from '../../expression/tree.js';
import { type Model, type Value, rightHandSides } from '../../model/model.js';
import { type Block, type FormulaPart, type Line, formula } from '../document.js';
import { decimal } from '../sections/varied.js';
import { listed, nameFormula, vanishing } from '../wording/phrases.js';
import {
  conditionsOf,
  defining,
  inWords,
  namesOf,
  neededBy,
  plural,
  prose,
  runOn,
  say,
  section,
  see,
  series,
} from '../wording/prose.js';
import type { Bibliography } from '../wording/references.js';

const MOST_NAMED = 12;
const MOST_PARAMETERS_ACROSS = 3;
const ROWS_BEFORE_FOLDING = 5;
const VALUE_DIGITS = 10;
const LARGEST_DENOMINATOR = 100_000n;
const LIPSCHITZ_FUNCTIONS: readonly string[] = ['exp', 'log', 'sin', 'cos', 'tanh', 'abs', 'min', 'max'];

/** A decimal, unless a short fraction such as 8/3 is the only exact form. */
export const valuePart = ({ number: value, exact }: Value): FormulaPart =>
  exact && exact.denominator <= LARGEST_DENOMINATOR && Number(value.toPrecision(VALUE_DIGITS)) !== value ?
    number(exact)
  : decimal(value, VALUE_DIGITS);

function signSentence({ states, parameters, real }: Model): Line {
  const free = [...states, ...parameters].filter((name) => real.has(name));
  if (free.length === states.length + parameters.length) return say`All states and parameters may take either sign.`;
  const signed = states.some((state) => !real.has(state));
  const usual = [
    ...(signed ? [plural(states, 'the state is non-negative', 'the states are non-negative')] : []),
    ...(parameters.some((name) => !real.has(name)) ?
      [plural(parameters, 'the parameter is positive', 'all parameters are positive')]
    : []),
  ];
  const exceptions = signed ? free : free.filter((name) => !states.includes(name));
  const except = exceptions.length > 0 ? say`, except that ${namesOf(exceptions)} may take either sign` : [];
  const unsigned = signed ? '' : `${plural(states, 'the state', 'the states')} may take either sign, and `;
  return say`Throughout, ${unsigned}${listed(usual)}${except}.`;
}

/** Long lists are folded into up to three pairs of columns. */
function parameterTable({ model, setting }: Analysis): Block {
  const cells = model.parameters.map((name): Line[] => {
    const value = setting.parameters.get(name);
    return [[nameFormula(name)], value ? [formula(valuePart(value))] : ['not given']];
  });
  const across = Math.min(MOST_PARAMETERS_ACROSS, Math.ceil(cells.length / ROWS_BEFORE_FOLDING));
  const down = Math.ceil(cells.length / across);
  const row = (i: number): Line[] => Array.from({ length: across }, (_, j) => cells[j * down + i] ?? [[], []]).flat();
  return {
    kind: 'table',
    name: 'parameters',
    caption: [
      setting.scenario === 'default' ?
        'The baseline values of the parameters.'
      : `The parameters in the scenario “${setting.scenario}”.`,
    ],
    header: Array.from({ length: across }, () => [['Parameter'], ['Value']]).flat(),
    rows: Array.from({ length: down }, (_, i) => row(i)),
  };
}

export function modelSection(analysis: Analysis): Block[] {
  const { model, setting } = analysis;
  const { states, parameters, definitions, time } = model;
  const rates = states.map((state, i) => formula({ kind: 'rate', state, time }, '=', model.equations[i]));
  const unknowns = states.length <= MOST_NAMED ? say` for ${namesOf(states)}` : [];
  const system =
    states.length === 1 ? 'the differential equation' : `the system of ${inWords(states.length)} differential equations`;
  const isDefined = neededBy(model.equations, definitions).length > 0;
  const hasValues = parameters.some((name) => setting.parameters.has(name));
  return section('The model', [
    ...prose(say`We study ${system}${unknowns} given by`),
    { kind: 'formulas', rows: rates, mark: isDefined ? ',' : '.' },
    ...(definitions.length > 0 ? defining([isDefined ? 'where' : 'We also write'], definitions) : []),
    ...prose(
      signSentence(model),
      model.assume.length > 0 && say`We also assume that ${conditionsOf(model.assume)}.`,
      hasValues && say`${see('parameters')} lists the parameters, with the values for the numerical results.`,
      !hasValues &&
        parameters.length > 0 &&
        say`The ${plural(parameters, 'parameter is', 'parameters are')} ${namesOf(parameters)}.`,
      model.source !== undefined && say`Source of the model: ${model.source.replace(/\.$/, '')}.`,
    ),
    ...(hasValues ? [parameterTable(analysis)] : []),
  ]);
}

/** Whether the right-hand sides are plainly locally Lipschitz wherever they are defined, so that solutions are unique. */
function isLipschitz(model: Model): boolean {
  const varies = (node: Expression): boolean => model.states.some((state) => symbolsOf(node).has(state));
  return [...nodesOf(rightHandSides(model))].every((node) =>
    node.kind === 'call' ?
      LIPSCHITZ_FUNCTIONS.includes(node.name) || !varies(node)
    : node.kind !== 'power' || numberValue(node.exponent)?.isInteger === true || !varies(node.base),
  );
}

function flowClause({ state, rate, flow }: BoundaryFlow, time: string): Line {
  const [slope, there] = [{ kind: 'rate', state, time } as const, vanishing(symbol(state))];
  if (!rate) return say`${formula(slope)} is undefined at ${there}`;
  const bound =
    flow === 'inward' ? (['>=', ZERO] as const)
    : flow === 'outward' ? (['<', ZERO] as const)
    : [];
  return say`${formula(slope, '=', rate, ...bound)} at ${there}`;
}

function positivityBlocks({ model, boundary }: Analysis, works: Bibliography): Block[] {
  if (boundary.length === 0) return [];
  const clauses = (kind: BoundaryFlow['flow']): Line[] =>
    boundary.filter(({ flow }) => flow === kind).map((flow) => flowClause(flow, model.time));
  const signed = boundary.map(({ state }) => state);
  const [outward, unknown] = [clauses('outward'), clauses('unknown')];
  if (outward.length > 0) {
    return prose(say`Solutions need not stay non-negative, because ${series(outward)}. The model is meaningful only until a
      state reaches zero in this way.`);
  }
  if (unknown.length > 0) {
    return prose(say`We have not decided whether solutions stay non-negative. That would need every rate to be non-negative
      where its own state vanishes, and this is not proved here: ${series(unknown)}.`);
  }
  const which =
    signed.length === model.states.length ? ['non-negative initial values'] : say`non-negative initial ${namesOf(signed)}`;
  const lasts = isLipschitz(model) ? 'it exists' : 'it stays where the right-hand sides are locally Lipschitz';
  const kept = signed.length === model.states.length ? ['stays non-negative'] : say`keeps ${namesOf(signed)} non-negative`;
  const rates = boundary.map(({ state, rate = ZERO, flow }) =>
    formula(
      { kind: 'rate', state, time: model.time },
      '=',
      rate,
      ...(flow === 'inward' ? (['>=', ZERO] as const) : []),
      { kind: 'words', text: 'at' },
      symbol(state),
      '=',
      ZERO,
    ),
  );
  const proof = runOn([
    ...prose(say`On the boundary of the non-negative region,`),
    { kind: 'formulas', rows: rates, mark: '.' },
    ...prose(say`The vector field thus nowhere points out of the region, which is therefore forward invariant
      ${works.cite('invariance')}.`),
  ]);
  return [
    {
      kind: 'theorem',
      title: ['positivity'],
      statement: prose(say`A solution with ${which} ${kept} for as long as ${lasts}.`),
      proof,
    },
  ];
}

function conservationBlocks({ conserved }: Analysis): Block[] {
  if (conserved.length === 0) return [];
  const zeros = plural(conserved, 'a zero eigenvalue', `at least ${inWords(conserved.length)} zero eigenvalues`);
  return prose(say`Combining the equations shows that ${listed(conserved.map((law) => formula(law)))}
    ${plural(conserved, 'is', 'are')} constant along every solution. A solution therefore stays in the level set in which it
    starts, and the Jacobian has ${zeros} at every equilibrium. We judge stability within a level set.`);
}

export function invarianceSection(analysis: Analysis, works: Bibliography): Block[] {
  const [positivity, conservation] = [positivityBlocks(analysis, works), conservationBlocks(analysis)];
  const title =
    conservation.length === 0 ? 'Positivity'
    : positivity.length === 0 ? 'Conservation'
    : 'Positivity and conservation';
  return section(title, [...positivity, ...conservation]);
}
