import { analyzeModel } from '../../analysis/analyze.js';
import { analysisData } from '../../api/analyze.js';
import { requireValues, resolveSetting } from '../../model/setting.js';
import { analysisDocument } from '../../report/sections/analysis.js';
import { reportWarnings } from '../failure.js';
import type { AnalyzeFlags } from '../flags.js';
import { nodeHost } from '../host.js';
import { loadModel } from '../input.js';
import { printResult } from '../print.js';
import { progressLine } from '../progress.js';

export async function runAnalyze(path: string, flags: AnalyzeFlags): Promise<void> {
  const model = loadModel(path);
  const setting = resolveSetting(model, flags);
  reportWarnings(setting.warnings);
  if (flags.plot !== undefined) {
    (await import('../plot.js')).checkPlotPath(flags.plot, flags.out);
    const needsRun = model.states.length !== 2;
    requireValues(model, setting, { initial: needsRun, until: needsRun });
  }
  const progress = progressLine();
  const analysis = analyzeModel(model, setting, {
    timeout: flags.timeout,
    parameter: flags.parameter,
    host: nodeHost,
    onProgress: progress.show,
  });
  progress.clear();
  await printResult({ json: () => analysisData(analysis), document: () => analysisDocument(analysis) }, flags);
  if (flags.plot === undefined) return;
  const figure = await (await import('../../report/paper/figures.js')).portraitOf(analysis);
  reportWarnings(figure.warnings);
  await (await import('../plot.js')).savePlot(figure.svg, flags.plot);
}
