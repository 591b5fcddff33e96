import { type Analysis, checkedReproduction } from '../../analysis/analyze.js';
import { ONE, ZERO, isZero, subtract, symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import { type AuthorsNumber, type Hypothesis, isWithheld } from '../../stability/findings.js';
import { type Block, type Formula, type Line, formula } from '../document.js';
import { definitionFormula, joined, nameFormula } from './phrases.js';
import { conditionsOf, defining, namesOf, plural, prose, runOn, say, section, series } from './prose.js';
import type { Bibliography } from './references.js';
import { sensitivityBlocks } from './sensitivity.js';

/** The names of the matrices of new infections and of transitions. */
function generationMatrices({ model }: Analysis): string[] {
  const taken = new Set([...model.states, ...model.parameters, ...model.definitions.map(({ name }) => name)]);
  return ['F', 'V'].map((letter) => (taken.has(letter) ? `${letter}_hat` : letter));
}

const nextGenerationMatrix = (f: Expression, v: Expression): Formula =>
  formula({ kind: 'product', factors: [f, { kind: 'power', base: v, exponent: { kind: 'negation', operand: ONE } }] });

function hypothesisNote(analysis: Analysis, at: string, { about, fails, provided }: Hypothesis): Line {
  const [f, v] = generationMatrices(analysis).map(nameFormula);
  const needs = say`The method needs ${
    {
      'new infections': say`${f} to be non-negative`,
      transitions: say`${v} to be a non-singular M-matrix`,
      hosts: say`${nameFormula(at)} to be stable without the disease`,
    }[about]
  }`;
  if (fails) return say`${needs}, which it never is. So it gives no reproduction number here.`;
  if (!provided) return say`${needs}, which is not proved.`;
  return say`${needs}, which is not proved for all values of the parameters: it holds where ${conditionsOf(provided)}.`;
}

function authorsNote(derived: string, { name, relation }: AuthorsNumber): Line {
  const differs = say`The model's own ${nameFormula(name)} differs from the reproduction number ${nameFormula(derived)} derived here`;
  if (relation === 'other') return say`${differs}, and is not known to have the same threshold.`;
  return say`${differs}, but is ${relation === 'same threshold' ? '' : `its ${relation}, and so `}on the same side of 1.`;
}

/** What a reader has to know before relying on the number, a sentence each. */
export function reproductionNotes(analysis: Analysis): Line[] {
  if (!analysis.reproduction) return [];
  const { name, at, value, unproved, hasRivals, authors } = analysis.reproduction;
  const checked = checkedReproduction(analysis);
  const failed = unproved.filter(({ fails }) => fails);
  return [
    ...(failed.length > 0 ? failed : unproved).map((hypothesis) => hypothesisNote(analysis, at, hypothesis)),
    checked === 'absent' &&
      say`At the given values ${nameFormula(at)} does not exist, so ${nameFormula(name)} has no value there.`,
    checked === 'contradicted' &&
      say`At the given values the method does not apply: the number is negative, or disagrees with the stability of the infected
      states. So ${nameFormula(name)} has no value there.`,
    hasRivals &&
      value !== undefined &&
      say`Another disease-free equilibrium may be stable without the disease, and ${nameFormula(name)} does not tell whether
      the disease invades that one.`,
    authors && authorsNote(name, authors),
  ].filter((line) => line !== false && line !== undefined);
}

/** What the invasion numbers in the families' conditions mean, a sentence each. */
const invasionNotes = ({ families }: Analysis): Line[] =>
  families.flatMap(({ name: at, linearisation }) =>
    (linearisation?.invasions ?? []).map(
      ({ name, states }) =>
        say`At ${nameFormula(at)}, ${nameFormula(name)} is the invasion number of ${namesOf(states)}: the spectral radius of
        that strain's next-generation matrix there. The strain invades if ${formula(symbol(name), '>', ONE)}.`,
    ),
  );

export function reproductionBlocks(analysis: Analysis): Block[] {
  const { reproduction } = analysis;
  if (!reproduction) return [];
  const { name, at, infected, newInfections, value, parts, coordinates } = reproduction;
  const [F, V] = generationMatrices(analysis);
  const matrix = (letter: string, rows: typeof reproduction.F): Formula => formula(symbol(letter), '=', { kind: 'matrix', rows });
  const inflows = infected.flatMap((state, i): Line[] =>
    newInfections[i] === ZERO ? [] : [[formula(newInfections[i]), ' into ', nameFormula(state)]],
  );
  const radius = say`${nameFormula(name)} is the spectral radius of ${nextGenerationMatrix(symbol(F), symbol(V))}`;
  const isSettleable = !isWithheld(reproduction) && reproduction.unproved.some(({ provided }) => provided);
  const hint: Line[] = isSettleable ? [['Bounds under "assume", such as p < 1 for a fraction, may settle such conditions.']] : [];
  const notes = [...reproductionNotes(analysis), ...hint, ...invasionNotes(analysis)];
  const rows = [
    { label: 'infected states', lines: [joined(infected.map(nameFormula))] },
    { label: 'new infections', lines: [...inflows, ['all other terms are transitions']] },
    { label: 'linearised', lines: [[matrix(F, reproduction.F)], [matrix(V, reproduction.V)]] },
    { label: 'where', lines: coordinates.map((definition) => [definitionFormula(definition)]) },
    {
      label: 'result',
      lines:
        isWithheld(reproduction) ?
          []
        : [radius, ...(value ? [...parts, { name, value }].map((definition) => [definitionFormula(definition)]) : [])],
    },
    ...notes.map((note) => ({ label: 'note', lines: [note] })),
  ].filter(({ lines }) => lines.length > 0);
  return [{ kind: 'facts', title: ['By the next-generation matrix at ', nameFormula(at)], rows }, ...sensitivityBlocks(analysis)];
}

export function reproductionSection(analysis: Analysis, works: Bibliography): Block[] {
  if (!analysis.reproduction) return [];
  const { name, at, infected, newInfections, F, V, value, parts, coordinates } = analysis.reproduction;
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
      ...(coordinates.length > 0 ? defining(say`Here`, coordinates) : []),
      ...(value ?
        defining(say`${radius}, that is,`, [{ name, value }, ...parts])
      : prose(!isWithheld(analysis.reproduction) && say`${radius}, for which we have no closed form.`)),
      ...(!value && parts.length > 0 ? defining(say`Some of its diagonal blocks have the spectral radii`, parts) : []),
      ...prose(...reproductionNotes(analysis), ...invasionNotes(analysis)),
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
