// The report's bifurcation diagrams and sweeps.
import type { AnalysisOptions } from '../../analysis/analyze.js';
import { ZERO, numberValue, symbol } from '../../expression/build.js';
import type { Model, Setting } from '../../model/model.js';
import { resolveSetting } from '../../model/setting.js';
import { findBifurcations } from '../../parameters/bifurcation/bifurcations.js';
import type { BifurcationEvent, Bifurcations } from '../../parameters/bifurcation/result.js';
import type { SweepData } from '../../parameters/sweep/result.js';
import { prepareSweep, sweepModel } from '../../parameters/sweep/sweep.js';
import { InputError, LimitError, type Warning } from '../../support/errors.js';
import { type Block, type Line, formula } from '../document.js';
import { bifurcationBlocks, bifurcationCaption, bifurcationFigure } from '../sections/bifurcation.js';
import { countFlawed, flawSentence } from '../sections/sweep-rows.js';
import { sweepBlocks, sweepCaption, sweepFigure } from '../sections/sweep.js';
import { decimal, levelBlocks } from '../sections/varied.js';
import { DEGENERACIES, EVENT_TYPES, bornCycle, enteringBranch, whyUndetermined } from '../wording/bifurcation.js';
import { listed, nameFormula } from '../wording/phrases.js';
import { capitalised, inPaperStyle, prose, say, section, see, series } from '../wording/prose.js';
import type { Bibliography } from '../wording/references.js';
import { type Study, located } from './plan.js';
import { changes, scenarioPhrase } from './scenarios.js';

/** In points of the grid: with a figure, and without. */
const [MOST_BESIDE_A_FIGURE, MOST_TABULATED] = [12, 200];
const EVENT_DIGITS = 8;

interface Context extends AnalysisOptions {
  readonly model: Model;
  readonly base: Setting;
  readonly works: Bibliography;
  readonly warnings: Warning[];
}

const variedFormula = (name: string) =>
  name.endsWith('(0)') ? formula({ kind: 'applied', name: name.slice(0, -3), args: [ZERO] }) : nameFormula(name);

/** Says what is varied, and which values the rest have. */
function openingOf(study: Study, varied: readonly string[], { model, base }: Context): Line {
  const setting = resolveSetting(model, study);
  const isKept = ([name]: [string, unknown]): boolean => !varied.includes(name) && !varied.includes(`${name}(0)`);
  const fixed = {
    ...setting,
    parameters: new Map([...setting.parameters].filter(isKept)),
    initial: new Map([...setting.initial].filter(isKept)),
  };
  const changed = changes(fixed, base);
  const lead = say`We vary ${listed(varied.map(variedFormula))}${changed.length > 0 ? say`, with ${listed(changed)}` : []}`;
  const others = model.parameters.some(
    (name) => !varied.includes(name) && base.parameters.get(name)?.number === setting.parameters.get(name)?.number,
  );
  const rest =
    others ?
      `, and keep the other parameters ${base.scenario === 'default' ? 'at' : 'as in'} ${scenarioPhrase(base.scenario)}`
    : '';
  return say`${study.note ? `${study.note} ` : ''}${lead}${rest}.`;
}

function eventSentences(event: BifurcationEvent, parameter: string): Line {
  const place = series(Object.entries(event.point).map(([state, value]) => [formula(symbol(state), '=', decimal(value))]));
  const at = say`At ${formula(symbol(parameter), '=', decimal(event.value, EVENT_DIGITS))}, where ${place},`;
  const exact =
    event.formula && !numberValue(event.formula) ? say` The threshold is ${formula(symbol(parameter), '=', event.formula)}.` : [];
  const degeneracy = event.degeneracy && DEGENERACIES[event.degeneracy];
  const named = degeneracy ? ` It is a ${degeneracy.name} point: ${degeneracy.meaning}.` : '';
  const type = `${degeneracy ? 'degenerate ' : ''}${EVENT_TYPES[event.type]} bifurcation`;
  if (event.type !== 'hopf') {
    const direction = event.type === 'transcritical' ? event.direction : undefined;
    return say`${at} there is a ${direction ? `${direction} ${type}: ${enteringBranch(direction)}` : type}.${named}${exact}`;
  }
  const { criticality, frequency, lyapunov } = event;
  const pair = say`with the eigenvalues ${formula({ kind: 'decimal', re: 0, im: frequency, plusMinus: true })}.${named}`;
  if (criticality === 'degenerate' || lyapunov === null)
    return say`${at} there is a ${type}, ${pair} Its criticality is not determined, since ${whyUndetermined(event)}.${exact}`;
  return say`${at} there is a ${criticality} Hopf bifurcation, ${pair} The first Lyapunov coefficient,
    ${formula(decimal(lyapunov, 4))}, is ${lyapunov < 0 ? 'negative' : 'positive'}, so ${bornCycle(event)}.${exact}`;
}

function cycleSentence({ cycles, parameter }: Bifurcations): Line {
  const spans = cycles.map((family) => {
    const [from, to] = [family[0], family.at(-1)!].map(({ value }) => decimal(value, 4));
    const periods = family.map(({ period }) => period);
    const [least, most] = [Math.min(...periods), Math.max(...periods)].map((period) => formula(decimal(period, 4)));
    if (family.length === 1) return say`at ${formula(symbol(parameter), '=', from)} (period ${least})`;
    return say`for ${formula(from, '<=', symbol(parameter), '<=', to)} (periods from ${least} to ${most})`;
  });
  return spans.length > 0 ?
      say`Simulation at sampled values finds stable cycles ${series(spans)}. It may have missed others.`
    : [];
}

async function diagramBlocks(result: Bifurcations, opening: Line, name: string, works: Bibliography): Promise<Block[]> {
  // The terminal's summary and remarks are sentences already. Its events are not, and the figure shows its branches.
  const [summary, ...remarks] = bifurcationBlocks({ ...result, cycles: [] }).filter(
    ({ kind }) => kind === 'paragraph' || kind === 'list',
  );
  const events = result.events.map((event) => eventSentences(event, result.parameter));
  const isDrawn = result.branches.length > 0;
  return [
    ...prose(
      opening,
      isDrawn && say`${see(name)} is the bifurcation diagram.`,
      summary.kind === 'paragraph' && summary.text,
      events.length > 0 && say`The terms are those of standard bifurcation theory ${works.cite('bifurcations')}.`,
    ),
    ...(events.length > 1 ? [{ kind: 'list', items: events } as const] : prose(...events)),
    ...remarks,
    ...prose(cycleSentence(result)),
    ...(isDrawn ?
      [{ kind: 'figure', name, svg: await bifurcationFigure(result), caption: bifurcationCaption(result) } as const]
    : []),
  ];
}

function isDrawable({ axes }: SweepData): boolean {
  const varying = axes.filter(({ count }) => count > 1);
  return varying.length === 1 || (varying.length === 2 && varying.every(({ spacing }) => spacing !== 'list'));
}

/** What a reader of the figure alone should know. */
function untabulatedBlocks(result: SweepData): Block[] {
  const flawed = countFlawed(result);
  const flaw = capitalised([`${flawSentence(result.kind, flawed, result.points.length)}.`]);
  if (result.kind === 'runs') return prose(say`Each run lasts until time ${formula(decimal(result.until))}.`, flawed > 0 && flaw);
  return [
    ...levelBlocks(result.levels),
    ...prose(flawed > 0 ? flaw : say`At every point the list of equilibria is proved complete.`),
  ];
}

async function gridBlocks(result: SweepData, opening: Line, name: string): Promise<Block[]> {
  const [isDrawn, table] = [isDrawable(result), `${name}-table`];
  const isTabulated = !isDrawn || result.points.length <= MOST_BESIDE_A_FIGURE;
  const what = result.kind === 'runs' ? 'how the solution from the initial values ends' : 'the equilibria and their stability';
  const blocks = isTabulated ? sweepBlocks(result, { name: table, caption: [`The sweep: ${what}.`] }) : untabulatedBlocks(result);
  const sentences = blocks.flatMap((block) => (block.kind === 'paragraph' ? [block.text] : []));
  const shown = [...(isDrawn ? [see(name)] : []), ...(isTabulated ? [see(table)] : [])];
  return [
    ...prose(
      opening,
      say`${listed(shown)} ${shown.length > 1 ? 'show' : 'shows'} ${what} at the ${String(result.points.length)}
      points of the grid.`,
      ...sentences,
    ),
    ...(isDrawn ? [{ kind: 'figure', name, svg: await sweepFigure(result), caption: sweepCaption(result) } as const] : []),
    ...blocks.filter(({ kind }) => kind === 'table').map(inPaperStyle),
  ];
}

function runSweep(model: Model, study: Study): SweepData {
  const { first, end, between } = prepareSweep(model, study);
  if (end - first <= MOST_TABULATED || isDrawable(between(first, first))) return sweepModel(model, study);
  throw new InputError(
    `this sweep cannot be drawn, and its ${end - first} points are more than the ${MOST_TABULATED} that a report tabulates`,
    {
      cure: 'Vary one name, or two with ranges FROM:TO:COUNT, or use fewer values.',
    },
  );
}

async function studyBlocks(study: Study, index: number, context: Context): Promise<Block[]> {
  const { model, timeout, onProgress, warnings } = context;
  const titled = (words: string, names: readonly string[], blocks: Block[]): Block[] =>
    section(study.title ?? say`${words} ${listed(names.map(variedFormula))}`, blocks, 2);
  if (study.kind === 'bifurcate') {
    const result = located(study.place, () => findBifurcations(model, { ...study, vary: study.vary[0], timeout, onProgress }));
    warnings.push(...result.warnings);
    const opening = openingOf(study, [result.parameter], context);
    return titled(
      'Bifurcations in',
      [result.parameter],
      await diagramBlocks(result, opening, `bifurcations-${index}`, context.works),
    );
  }
  onProgress?.(`the sweep over ${study.vary.join(', ')}`);
  const result = located(study.place, () => runSweep(model, study));
  warnings.push(...result.warnings);
  const names = result.axes.map(({ name }) => name);
  return titled('A sweep over', names, await gridBlocks(result, openingOf(study, names, context), `sweep-${index}`));
}

export async function studiesSection(studies: readonly Study[], context: Context): Promise<Block[]> {
  const blocks: Block[] = [];
  for (const [index, study] of studies.entries()) {
    try {
      blocks.push(...(await studyBlocks(study, index + 1, context)));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      const message = `The study of ${study.vary.join(' and ')} was not finished: ${error.message}.`;
      context.warnings.push({ message, place: study.place });
      blocks.push(...section(study.title ?? study.vary.join(', '), prose([message]), 2));
    }
  }
  return section('Dependence on the parameters', blocks);
}
