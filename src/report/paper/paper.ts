// Puts the report together: the analysis section of a paper.
import { type Analysis, type AnalysisOptions, analyzeModel } from '../../analysis/analyze.js';
import type { ClaimOptions } from '../../claims/context.js';
import { PLEASE_REPORT } from '../../claims/result.js';
import { secondOpinion } from '../../claims/second-opinion.js';
import { requireAutonomous } from '../../equilibria/autonomous.js';
import type { Model } from '../../model/model.js';
import { type SettingOptions, resolveSetting } from '../../model/setting.js';
import { jacobianEntries } from '../../stability/cross-check.js';
import { expander } from '../../stability/jacobian.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import type { Warning } from '../../support/errors.js';
import { SECONDS } from '../../support/tuning.js';
import type { Block, Document } from '../document.js';
import { claimsSection } from '../sections/claims.js';
import { invarianceSection } from '../wording/invariance.js';
import { shortfallText } from '../wording/notes.js';
import { prose, say, section } from '../wording/prose.js';
import { Bibliography } from '../wording/references.js';
import { reproductionSection } from '../wording/reproduction.js';
import { thresholdSection } from '../wording/threshold-theorems.js';
import { equilibriaSection } from './equilibria.js';
import { illustratedSensitivity } from './figures.js';
import { modelSection } from './model.js';
import { studiesOf } from './plan.js';
import { numbersSection } from './scenarios.js';
import { stabilitySection } from './stability.js';
import { studiesSection } from './studies.js';

export interface PaperOptions extends SettingOptions, AnalysisOptions, Pick<ClaimOptions, 'readFile' | 'z3'> {
  /** Adds a bifurcation diagram for each `K=0.5:6`, and one sweep over all ranges such as `K=1:5:21`. */
  readonly vary?: string | readonly string[];
  /** False leaves out the verdicts on the spec's claims. */
  readonly claims?: boolean;
}

/** The terminal's "fails e2: ..." becomes "Claim e2 (fails): ...", and its table gets a header. */
function reworded(block: Block): Block[] {
  if (block.kind === 'table') return [{ ...block, header: [['Verdict'], ['Claim'], ['Reason']] }];
  if (block.kind !== 'facts') return [];
  const [verdict, id, ...reason] = block.title ?? [];
  return [
    typeof id === 'string' ? { ...block, title: say`Claim “${id.trim().replace(/:$/, '')}” (${verdict}): ${reason}.` } : block,
  ];
}

async function verdictSection(model: Model, options: PaperOptions, warnings: Warning[]): Promise<Block[]> {
  if (options.claims === false || model.claims.length === 0) return [];
  options.onProgress?.('checking the claims');
  const claims = await (await import('../../claims/check.js')).checkClaims(model, options);
  warnings.push(...claims.flatMap(({ error }) => (error ? [{ message: error.message, place: error.place }] : [])));
  const blocks = claimsSection(claims.map((claim) => ({ ...claim, place: undefined })));
  const counts = blocks.flatMap((block) => (block.kind === 'paragraph' ? [block.text] : []));
  return section('Verdicts on the claims', [
    ...prose(
      say`Each claim that comes with the model was checked. One that holds is proved, or is a printed figure that was
      confirmed. One that fails has a counterexample or a correction, given below. One that is likely has neither a proof nor a
      counterexample among the samples tried.`,
      ...counts.map((count) => say`There ${claims.length > 1 ? 'are' : 'is'} ${count}`),
    ),
    ...blocks.flatMap(reworded),
  ]);
}

/** One sentence on what a second program makes of the Jacobian. */
function crossCheckBlocks({ model, jacobian }: Analysis, { host }: PaperOptions, warnings: Warning[]): Block[] {
  const expand = expander(model);
  const entries = unlessLimited(() =>
    jacobianEntries(
      model.states,
      model.equations.map(expand),
      jacobian.map((row) => row.map(expand)),
    ),
  );
  if (!entries?.length) return [];
  const { disputed, sentence } = secondOpinion(host, entries, Budget.seconds(SECONDS.crossCheck), 'the Jacobian');
  if (disputed.length > 0) warnings.push({ message: `${sentence} ${PLEASE_REPORT}` });
  return prose([sentence]);
}

/** With `scenario`, the numbers are for that one alone. Otherwise they are for all, and `set` and `initial` apply to each. */
export async function paperOf(model: Model, options: PaperOptions = {}): Promise<{ document: Document; warnings: Warning[] }> {
  requireAutonomous(model);
  const names = options.scenario === undefined ? [...model.scenarios.keys()] : [options.scenario];
  const [base, ...others] = names.map((scenario) => resolveSetting(model, { ...options, scenario }));
  const [works, warnings] = [new Bibliography(), [base, ...others].flatMap((setting) => setting.warnings)];
  const context = { ...options, model, base, works, warnings };
  // The studies come first, since a mistake in one should be reported before the long work.
  const studies = await studiesSection(studiesOf(model, options), context);
  const analysis = analyzeModel(model, base, { ...options, withProofs: true });
  warnings.push(...analysis.incomplete.map((each) => ({ message: shortfallText(each) })));
  const blocks = [
    ...modelSection(analysis),
    ...invarianceSection(analysis, works),
    ...reproductionSection(analysis, works),
    ...(await illustratedSensitivity(analysis)),
    ...equilibriaSection(analysis, works),
    ...stabilitySection(analysis, works),
    ...crossCheckBlocks(analysis, options, warnings),
    ...thresholdSection(analysis, works),
    ...(await numbersSection(analysis, others, context)),
    ...studies,
    ...(await verdictSection(model, options, warnings)),
    ...works.blocks(),
  ];
  const distinct = new Map(warnings.map((warning) => [`${warning.place?.line} ${warning.message}`, warning]));
  return { document: { title: model.title ?? 'Equilibria and their stability', blocks }, warnings: [...distinct.values()] };
}
