import type { Analysis } from '../../analysis/analyze.js';
import { ONE, isZero, symbol } from '../../expression/build.js';
import { type Block, formula } from '../document.js';
import { nameFormula } from './phrases.js';
import { defining, namesOf, plural, prose, runOn, say, section, series } from './prose.js';
import type { Bibliography } from './references.js';

/** The names of the matrices of new infections and of transitions. */
export function generationMatrices({ model }: Analysis): string[] {
  const taken = new Set([...model.states, ...model.parameters, ...model.definitions.map(({ name }) => name)]);
  return ['F', 'V'].map((letter) => (taken.has(letter) ? `${letter}_hat` : letter));
}

export function reproductionSection(analysis: Analysis, works: Bibliography): Block[] {
  if (!analysis.reproduction) return [];
  const { name, at, infected, newInfections, F, V, value, parts, isProved } = analysis.reproduction;
  const [f, v] = generationMatrices(analysis).map(symbol);
  const inflows = infected.flatMap((state, i) =>
    isZero(newInfections[i]) ? [] : [say`${formula(newInfections[i])} in the equation for ${nameFormula(state)}`],
  );
  const product = formula({
    kind: 'product',
    factors: [f, { kind: 'power', base: v, exponent: { kind: 'negation', operand: ONE } }],
  });
  const matrices = [formula(f, '=', { kind: 'matrix', rows: F }), formula(v, '=', { kind: 'matrix', rows: V })];
  const radius = say`The basic reproduction number ${nameFormula(name)} is the spectral radius of ${product}`;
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
