// The figures of an analysis, with its equilibria marked and named.
import { type Analysis, familyOf } from '../../analysis/analyze.js';
import { ranked } from '../../analysis/sensitivity.js';
import type { Warning } from '../../support/errors.js';
import type { Block, Line } from '../document.js';
import type { Figure, FigureOptions } from '../figures/model.js';
import { nameFormula } from '../wording/phrases.js';
import { prose, say, see, series } from '../wording/prose.js';
import { sensitivitySection } from '../wording/sensitivity.js';

/** Figures get these in place of computing their own. */
function marksOf(analysis: Analysis): FigureOptions {
  const { numeric } = analysis;
  // Of a continuum, the points in the trajectory's level set get marks of their own.
  const level = numeric?.levelSet?.equilibria.map((each) => ({ ...each, ...each.withinConserved })) ?? [];
  const points = numeric?.continua.length ? [...numeric.equilibria, ...level] : (numeric?.equilibria ?? []);
  const equilibria = points.map((each) => ({ ...each, name: familyOf(analysis, each) }));
  return { equilibria, continua: numeric?.continua };
}

export const portraitOf = async (analysis: Analysis): Promise<Figure> =>
  (await import('../figures/model.js')).portraitFigure(analysis.model, analysis.setting, marksOf(analysis));

/** The time series and the portrait, as far as the setting allows them. `values` says in words which setting it is. */
export async function scenarioFigures(analysis: Analysis, values: string, warnings: Warning[]): Promise<Block[]> {
  const { model, setting } = analysis;
  const { timeSeriesFigure } = await import('../figures/model.js');
  const hasRun = (setting.until ?? 0) > 0 && model.states.every((state) => setting.initial.has(state));
  const drawn: [kind: string, shows: string, figure: Figure][] = [];
  if (hasRun) drawn.push(['solution', 'the solution over time', timeSeriesFigure(model, setting)]);
  if (model.states.length === 2 || (hasRun && model.states.length > 2)) {
    const shows = model.states.length === 2 ? 'the phase plane' : 'its trajectory';
    drawn.push(['portrait', shows, await portraitOf(analysis)]);
  }
  if (drawn.length === 0) return [];
  warnings.push(...drawn[0][2].warnings);
  const nameOf = (kind: string): string => `${kind}-${setting.scenario}`;
  const source =
    model.parameters.length > 0 ? ` The parameters are those of ${values.replace('baseline values', 'baseline')}.` : '';
  const mentions = drawn.map(([kind, shows], i): Line => say`${see(nameOf(kind))} ${i === 0 ? 'shows ' : ''}${shows}`);
  return [
    ...prose(say`${series(mentions)}.`),
    ...drawn.map(([kind, , { svg, caption }]): Block => ({
      kind: 'figure',
      name: nameOf(kind),
      svg,
      caption: say`${caption}${source}`,
    })),
  ];
}

/** The section on the sensitivity indices, with their bar chart. */
export async function illustratedSensitivity(analysis: Analysis): Promise<Block[]> {
  if (!analysis.reproduction) return [];
  const { drawBars } = await import('../figures/bar-chart.js');
  return sensitivitySection(analysis, (indices) => ({
    kind: 'figure',
    name: 'sensitivity-chart',
    svg: drawBars(
      ranked(indices).map(({ parameter, value }) => ({ name: parameter, value })),
      ['sensitivity index of ', { name: indices.name }],
    ),
    caption: say`The sensitivity indices of ${nameFormula(indices.name)} at the baseline, in order of size.`,
  }));
}
