// The model and its parameters.
import type { Analysis } from '../../analysis/analyze.js';
import { number } from '../../expression/build.js';
import type { Model, Value } from '../../model/model.js';
import { type Block, type FormulaPart, type Line, formula } from '../document.js';
import { decimal } from '../sections/varied.js';
import { listed, nameFormula } from '../wording/phrases.js';
import { conditionsOf, defining, inWords, namesOf, neededBy, plural, prose, say, section, see } from '../wording/prose.js';

const MOST_NAMED = 12;
const MOST_PARAMETERS_ACROSS = 3;
const ROWS_BEFORE_FOLDING = 5;
const VALUE_DIGITS = 10;
const LARGEST_DENOMINATOR = 100_000n;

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
