import type { Analysis } from '../../analysis/analyze.js';
import { ONE, ZERO, isZero, subtract, symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import { type Block, type Formula, type Line, formula } from '../document.js';
import { definitionFormula, joined, nameFormula } from './phrases.js';
import { defining, namesOf, plural, prose, runOn, say, section, series } from './prose.js';
import type { Bibliography } from './references.js';

/** The names of the matrices of new infections and of transitions. */
function generationMatrices({ model }: Analysis): string[] {
  const taken = new Set([...model.states, ...model.parameters, ...model.definitions.map(({ name }) => name)]);
  return ['F', 'V'].map((letter) => (taken.has(letter) ? `${letter}_hat` : letter));
}

const nextGenerationMatrix = (f: Expression, v: Expression): Formula =>
  formula({ kind: 'product', factors: [f, { kind: 'power', base: v, exponent: { kind: 'negation', operand: ONE } }] });

export function reproductionBlocks(analysis: Analysis): Block[] {
  const { reproduction } = analysis;
  if (!reproduction) return [];
  const { name, at, infected, newInfections, value, parts, isProved } = reproduction;
  const [F, V] = generationMatrices(analysis);
  const matrix = (letter: string, rows: typeof reproduction.F): Formula => formula(symbol(letter), '=', { kind: 'matrix', rows });
  const inflows = infected.flatMap((state, i): Line[] =>
    newInfections[i] === ZERO ? [] : [[formula(newInfections[i]), ' into ', nameFormula(state)]],
  );
  const radius = say`${nameFormula(name)} is the spectral radius of ${nextGenerationMatrix(symbol(F), symbol(V))}`;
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

export function reproductionSection(analysis: Analysis, works: Bibliography): Block[] {
  if (!analysis.reproduction) return [];
  const { name, at, infected, newInfections, F, V, value, parts, isProved } = analysis.reproduction;
  const [f, v] = generationMatrices(analysis).map(symbol);
  const inflows = infected.flatMap((state, i) =>
    isZero(newInfections[i]) ? [] : [say`${formula(newInfections[i])} in the equation for ${nameFormula(state)}`],
  );
  const matrices = [formula(f, '=', { kind: 'matrix', rows: F }), formula(v, '=', { kind: 'matrix', rows: V })];
  const radius = say`The basic reproduction number ${nameFormula(name)} is the spectral radius of ${nextGenerationMatrix(f, v)}`;
  return section(
    'The basic reproduction number',
    runOn([
      ...prose(say`We use the next-generation matrix ${works.cite('nextGeneration')}. The infected
      ${plural(infected, 'state is', 'states are')} ${namesOf(infected)}. We count as new infections ${series(inflows)}, and all
      other terms as transitions. At the disease-free equilibrium ${nameFormula(at)}, given below, their derivatives with
      respect to the infected ${plural(infected, 'state', 'states')} are`),
      { kind: 'formulas', rows: matrices, mark: '.' },
      ...(value ?
        defining(say`${radius}, that is,`, [{ name, value }, ...parts])
      : prose(say`${radius}, for which we have no closed form.`)),
      ...(!value && parts.length > 0 ? defining(say`Some of its diagonal blocks have the spectral radii`, parts) : []),
      ...prose(
        !isProved &&
          say`The method assumes that ${formula(f)} is non-negative and that ${formula(v)} is a non-singular
      M-matrix. We have not proved this for all values of the parameters, and the theorems below do not rely on it.`,
      ),
    ]),
  );
}

export function thresholdSentence(analysis: Analysis): Line {
  const { name = '', infected = [], parts = [] } = analysis.reproduction ?? {};
  const { decaying, growing } = analysis.criterion.words;
  const [f, v] = generationMatrices(analysis).map(symbol);
  const compared = (relation: '<' | '>') => formula(symbol(name), relation, ONE);
  return say`The ${plural(infected, 'row and column', 'rows and columns')} of ${namesOf(infected)} form
    the matrix ${formula(subtract(f, v))}, in which ${formula(f)} is non-negative and ${formula(v)} is a non-singular M-matrix. By
    the next-generation theorem, its eigenvalues all have ${decaying} if and only if ${compared('<')}, and one has
    ${growing} if ${compared('>')}${
      parts.length > 0 ?
        say`; here ${nameFormula(name)} is the largest of
    ${namesOf(parts.map((part) => part.name))}`
      : []
    }.`;
}
