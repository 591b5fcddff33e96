// The numbers and figures of the scenarios. Those that behave alike share one set of figures.
import { Rational } from '../../algebra/rational.js';
import { type Analysis, type AnalysisOptions, familyOf, reproductionValue } from '../../analysis/analyze.js';
import { conservedWeights } from '../../equilibria/numeric/conserved.js';
import { ZERO, symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import type { Setting } from '../../model/model.js';
import { numericEquilibria } from '../../stability/numeric/equilibria.js';
import type { NumericEquilibrium } from '../../stability/numeric/result.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import type { Warning } from '../../support/errors.js';
import { listNames } from '../../support/nearest.js';
import { SECONDS } from '../../support/tuning.js';
import { type Block, type Formula, type Line, formula } from '../document.js';
import { formatDecimal } from '../formula.js';
import { numericBlocks } from '../sections/numeric.js';
import { decimal } from '../sections/varied.js';
import { joined, listed, nameFormula } from '../wording/phrases.js';
import { inPaperStyle, inWords, plural, prose, runOn, say, section, see, series } from '../wording/prose.js';
import type { Bibliography } from '../wording/references.js';
import { scenarioFigures } from './figures.js';
import { valuePart } from './model.js';

const MOST_ILLUSTRATED = 4;
const MOST_STATES_IN_A_SENTENCE = 6;
const [SENTENCE_DIGITS, TABLE_DIGITS, EIGENVALUE_DIGITS] = [4, 5, 4];

/** The same symbolic results, with the numbers of another setting. */
function atSetting(analysis: Analysis, setting: Setting, { timeout = SECONDS.analysis }: AnalysisOptions): Analysis {
  const { model } = analysis;
  if (!model.parameters.every((name) => setting.parameters.has(name))) return { ...analysis, setting, numeric: undefined };
  const conserved = conservedWeights(model, setting, analysis.conserved);
  return {
    ...analysis,
    setting,
    numeric: unlessLimited(() => numericEquilibria(model, setting, { budget: Budget.seconds(timeout), conserved })),
  };
}

export const scenarioPhrase = (scenario: string): string =>
  scenario === 'default' ? 'the baseline values' : `the scenario “${scenario}”`;

const labelOf = ({ setting: { scenario } }: Analysis): string => (scenario === 'default' ? 'baseline' : scenario);

/** The equilibria that a solution from the initial values can reach, each with its stability among those. */
function reachable({ numeric }: Analysis): NumericEquilibrium[] {
  return numeric?.levelSet?.equilibria.map((each) => ({ ...each, ...each.withinConserved })) ?? [...(numeric?.equilibria ?? [])];
}

/** The same for scenarios whose figures would look alike. Where several equilibria attract, the start matters too. */
function behaviourOf(run: Analysis): string {
  const points = reachable(run);
  const kinds = points.map((each) => `${familyOf(run, each)} ${each.type}`).sort();
  const start =
    points.filter(({ stable }) => stable).length > 1 ? [...run.setting.initial.values()].map(({ number }) => number) : [];
  const { numeric, setting } = run;
  return JSON.stringify([
    kinds,
    start,
    numeric?.continua.length,
    numeric?.certified,
    setting.initial.size,
    setting.until === undefined,
  ]);
}

/** The parameters and initial values in which a setting differs from another. */
export function changes({ parameters, initial }: Setting, base: Setting): Formula[] {
  return [
    ...[...parameters]
      .filter(([name, { number }]) => base.parameters.get(name)?.number !== number)
      .map(([name, value]) => formula(symbol(name), '=', valuePart(value))),
    ...[...initial]
      .filter(([name, { number }]) => base.initial.get(name)?.number !== number)
      .map(([name, value]) => formula({ kind: 'applied', name, args: [ZERO] }, '=', valuePart(value))),
  ];
}

function reproductionSentence(run: Analysis): Line {
  const { reproduction } = run;
  const value = reproductionValue(run);
  return reproduction && value !== undefined ?
      say`These values give ${formula(symbol(reproduction.name), '≈', decimal(value, 4))}.`
    : [];
}

/** Of many states, a sentence gives only the equilibrium's name. */
function pointLine(run: Analysis, equilibrium: NumericEquilibrium, digits = SENTENCE_DIGITS): Line {
  const name = familyOf(run, equilibrium);
  const { states } = run.model;
  if (name !== undefined && states.length > MOST_STATES_IN_A_SENTENCE && digits === SENTENCE_DIGITS) return [nameFormula(name)];
  const items = states.map((state): Expression => {
    const value = equilibrium.point[state];
    const size = {
      kind: 'number',
      value: Rational.fromNumber(Math.abs(value)),
      text: formatDecimal(Math.abs(value), digits),
    } as const;
    return value < 0 ? { kind: 'negation', operand: size } : size;
  });
  return [
    formula(...(name === undefined ? [] : [symbol(name), '=' as const]), items.length > 1 ? { kind: 'tuple', items } : items[0]),
  ];
}

function outcomeSentence(run: Analysis): Line {
  const [points, list] = [reachable(run), run.numeric?.levelSet ?? run.numeric];
  if (!list || list.continua.length > 0 || points.length === 0) return [];
  const stable = points.filter((each) => each.stable);
  const scope = `${list.certified ? '' : ' found'}${run.numeric?.levelSet ? ' in the level set of the initial values' : ''}`;
  const isDecided = points.every((each) => each.stable !== null);
  if (stable.length === 0) return isDecided ? say`Every equilibrium${scope} is unstable.` : [];
  const where = series(stable.map((each) => pointLine(run, each)));
  if (stable.length > 1)
    return say`The equilibria ${where} are ${stable.length > 2 ? 'all' : 'both'} stable, so the outcome depends
      on the initial values.`;
  return isDecided ? say`The only stable equilibrium${scope} is ${where}.` : say`The equilibrium ${where} is stable.`;
}

function eigenvalueLine({ eigenvalues }: NumericEquilibrium): Line {
  const upper = (eigenvalues ?? []).filter(([, im]) => im >= 0);
  const values = upper.map(([re, im]) => formula({ kind: 'decimal', re, im, plusMinus: true, digits: EIGENVALUE_DIGITS }));
  return values.length > 0 ? joined(values) : ['none'];
}

/** The isolated equilibria of scenarios that behave alike. */
function equilibriumTable(runs: readonly Analysis[], name: string): Block {
  const isShared = runs.length > 1;
  const rows = runs.flatMap((run) => {
    const rank = (each: NumericEquilibrium): number => run.families.findIndex((family) => family.name === familyOf(run, each));
    const own = reachable(run)
      .sort((a, b) => rank(a) - rank(b))
      .map((equilibrium): Line[] => [pointLine(run, equilibrium, TABLE_DIGITS), eigenvalueLine(equilibrium), [equilibrium.type]]);
    return isShared ? [[[{ kind: 'styled', text: labelOf(run), tone: 'strong' } as const], [], []], ...own] : own;
  });
  const caption = [
    `The equilibria for ${scenarioPhrase(runs[0].setting.scenario)}${isShared ? ', and for the scenarios that behave alike' : ''}.`,
  ];
  return { kind: 'table', name, caption, header: [['Equilibrium'], ['Eigenvalues'], ['Type']], rows };
}

function overviewBlocks(runs: readonly Analysis[], base: Setting): Block[] {
  const rows = runs.map((run): Line[] => {
    const [changed, stable] = [changes(run.setting, base), reachable(run).filter((each) => each.stable)];
    const none =
      !run.numeric ? 'not computed'
      : reachable(run).some((each) => each.stable === null) || !run.numeric.certified ? 'none shown'
      : 'none';
    return [
      [labelOf(run)],
      changed.length > 0 ? joined(changed) : ['none'],
      stable.length > 0 ? series(stable.map((each) => pointLine(run, each))) : [none],
    ];
  });
  const header = [['Scenario'], ['Changes from the baseline'], ['Stable equilibria']];
  return [{ kind: 'table', name: 'scenarios', caption: ['The scenarios and their stable equilibria.'], header, rows }];
}

/** The terminal's labelled lines on a continuum, as sentences. Other blocks stay as they are. */
function continuumInWords(block: Block): Block[] {
  const [title] = block.kind === 'facts' ? (block.title ?? []) : [];
  if (block.kind !== 'facts' || typeof title !== 'string' || !title.startsWith('A ')) return [block];
  const [example, eigenvalues] = block.rows.slice(-2).map(({ lines }) => lines.flat());
  const extent = block.rows.slice(0, -2).flatMap(({ label, lines }) => say` ${label} ${lines.flat()}`);
  return prose(
    say`There is a${title.slice(1)}${extent}. At its point ${example}, for example, the eigenvalues are ${eigenvalues}.`,
  );
}

async function groupBlocks(runs: readonly Analysis[], index: number, base: Setting, warnings: Warning[]): Promise<Block[]> {
  const [run, ...alike] = runs;
  const [changed, name] = [changes(run.setting, base), `equilibria-${index}`];
  const listingOf = (each: Analysis): Block[] =>
    numericBlocks(each.numeric!, { nameOf: (equilibrium) => familyOf(each, equilibrium) });
  // Continua and level sets need the longer listing. Otherwise only its last paragraph is kept, which says what is proved.
  const isPlain = run.numeric?.continua.length === 0 && !run.numeric.levelSet && reachable(run).length > 0;
  const hasTable = isPlain || (alike.length > 0 && reachable(run).length > 0);
  const names = listed(alike.map(({ setting }) => `“${setting.scenario}”`));
  return [
    ...runOn([
      ...prose(
        changed.length > 0 && say`Here ${listed(changed)}, and all other values are those of the baseline.`,
        reproductionSentence(run),
        outcomeSentence(run),
        isPlain && say`${see(name)} lists the equilibria.`,
      ),
      ...(isPlain ? listingOf(run).slice(-1) : listingOf(run).flatMap(continuumInWords).map(inPaperStyle)),
      ...prose(
        alike.length > 0 &&
          say`The ${plural(alike, 'scenario')} ${names} ${plural(alike, 'has', 'have')} equilibria of the
        same kinds and types${hasTable ? say`, which ${see(name)} includes` : []}.`,
      ),
    ]),
    ...(hasTable ? [equilibriumTable(runs, name)] : []),
    ...(index < MOST_ILLUSTRATED ? await scenarioFigures(run, scenarioPhrase(run.setting.scenario), warnings) : []),
  ];
}

/** `others` are the settings besides that of the analysis. */
export async function numbersSection(
  analysis: Analysis,
  others: readonly Setting[],
  context: AnalysisOptions & { readonly works: Bibliography; readonly warnings: Warning[] },
): Promise<Block[]> {
  const { model, setting: base } = analysis;
  const all = [
    analysis,
    ...others.map((setting) => {
      context.onProgress?.(`the scenario ${setting.scenario}`);
      return atSetting(analysis, setting, context);
    }),
  ];
  const lacking = ({ setting }: Analysis): string[] => model.parameters.filter((name) => !setting.parameters.has(name));
  const runs = all.filter((run) => run !== analysis || lacking(run).length === 0);
  const unsolved = runs
    .filter(({ numeric }) => !numeric)
    .map((run) => {
      const cause =
        lacking(run).length > 0 ? `no value is given for ${listNames(lacking(run))}` : 'the computation reached a limit';
      return say`There are no numbers for ${scenarioPhrase(run.setting.scenario)}, because ${cause}.`;
    });
  const solved = runs.filter(({ numeric }) => numeric);
  const keys = solved.map(behaviourOf);
  const groups = [...new Set(keys)].map((key) => solved.filter((_, i) => keys[i] === key));
  const blocks = prose(
    solved.some(({ numeric }) => numeric?.certified) &&
      say`The equilibria in this section are computed at the given values
      themselves, not from the general formulas. Where a list is called complete, its real roots were isolated in exact or interval
      arithmetic ${context.works.cite('realAlgebra')}; the numbers shown are rounded.`,
    runs.length > 1 && say`${see('scenarios')} gives an overview of the scenarios.`,
    groups.length > MOST_ILLUSTRATED && say`Only the first ${inWords(MOST_ILLUSTRATED)} kinds of behaviour have figures.`,
    ...unsolved,
  );
  if (runs.length > 1) blocks.push(...overviewBlocks(runs, base));
  for (const [index, group] of groups.entries()) {
    context.onProgress?.(`figures for ${scenarioPhrase(group[0].setting.scenario)}`);
    const body = await groupBlocks(group, index, base, context.warnings);
    blocks.push(...(groups.length > 1 ? section(scenarioPhrase(group[0].setting.scenario).replace('t', 'T'), body, 2) : body));
  }
  return section('Numerical results', blocks);
}
