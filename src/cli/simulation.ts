import { statSync } from 'node:fs';
import { format, parse } from 'node:path';
import { resolveSetting } from '../model/setting.js';
import type { RunOutcome } from '../simulate/outcome.js';
import { Simulation, trajectory } from '../simulate/trajectory.js';
import { LimitError } from '../support/errors.js';
import { reportWarnings } from './failure.js';
import type { SimulateFlags } from './flags.js';
import { loadModel } from './input.js';
import { streamOutput, writeOutput } from './output.js';

function failure({ message = '', cure }: RunOutcome, note?: string): LimitError {
  return new LimitError(message, [cure, note].filter(Boolean).join('\n'));
}

/** With `whole`, a run that ends early is an error, so that it replaces no file. */
function* csvLines(simulation: Simulation, whole: boolean): Generator<string> {
  yield `${simulation.columns.join(',')}\n`;
  for (const row of simulation.rows()) yield `${row.join(',')}\n`;
  if (whole && simulation.failure) throw failure(simulation.failure);
}

const partialPath = (path: string): string => format({ ...parse(path), base: undefined, name: `${parse(path).name}.partial` });

function isFile(path: string | undefined): path is string {
  try {
    return path !== undefined && statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The work of `hurwitz simulate`. The rows of a run that fails are kept, but never in the place of an earlier file. */
export async function printSimulation(path: string, flags: SimulateFlags): Promise<void> {
  const model = loadModel(path);
  const setting = resolveSetting(model, flags);
  if (flags.plot !== undefined) (await import('./plot.js')).checkPlotPath(flags.plot, flags.out);
  const aside = isFile(flags.out) ? partialPath(flags.out) : undefined;
  let summary: Simulation['summary'];
  if (flags.format === 'json') {
    const result = trajectory(model, setting, flags);
    await writeOutput(`${JSON.stringify(result)}\n`, result.outcome.kind === 'finished' ? flags.out : (aside ?? flags.out));
    summary = result;
  } else {
    const simulation = new Simulation(model, setting, flags);
    await streamOutput(csvLines(simulation, aside !== undefined), flags.out).catch((error: unknown) => {
      if (!(error instanceof LimitError)) throw error;
      return streamOutput(csvLines(new Simulation(model, setting, flags), false), aside);
    });
    summary = simulation.summary;
  }
  reportWarnings(summary.warnings);
  const isFinished = summary.outcome.kind === 'finished';
  if (flags.plot !== undefined) {
    const { svg } = (await import('../report/figures/model.js')).timeSeriesFigure(model, setting, flags);
    const target = isFinished || !isFile(flags.plot) ? flags.plot : partialPath(flags.plot);
    await (await import('./plot.js')).savePlot(svg, target);
    if (target !== flags.plot) reportWarnings([{ message: `the figure so far is in ${target}, and ${flags.plot} is as it was` }]);
  }
  if (isFinished) return;
  throw failure(summary.outcome, aside && `The rows so far are in ${aside}, and ${flags.out} is as it was.`);
}
