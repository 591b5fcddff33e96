import { bifurcationData } from '../../api/bifurcate.js';
import { findBifurcations } from '../../parameters/bifurcation/bifurcations.js';
import { bifurcationBlocks, bifurcationFigure, branchLines } from '../../report/sections/bifurcation.js';
import { reportWarnings } from '../failure.js';
import type { BifurcateFlags } from '../flags.js';
import { loadModel } from '../input.js';
import { streamOutput } from '../output.js';
import { checkPlotPath, savePlot } from '../plot.js';
import { printResult } from '../print.js';
import { progressLine } from '../progress.js';

export async function runBifurcate(path: string, flags: BifurcateFlags): Promise<void> {
  if (flags.plot !== undefined) checkPlotPath(flags.plot);
  const model = loadModel(path);
  const progress = progressLine();
  let result;
  try {
    result = findBifurcations(model, { ...flags, onProgress: progress.show });
  } finally {
    progress.clear();
  }
  reportWarnings(result.warnings);
  if (flags.format === 'csv') await streamOutput(branchLines(result), flags.out);
  else
    await printResult(
      { json: () => bifurcationData(result), document: () => ({ title: model.title, blocks: bifurcationBlocks(result) }) },
      flags,
    );
  if (flags.plot !== undefined) await savePlot(await bifurcationFigure(result), flags.plot);
}
