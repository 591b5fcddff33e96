import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { sweepData } from '../../api/sweep.js';
import { readModel } from '../../model/read.js';
import { doubtedIn, joinDoubted, warningsOn } from '../../parameters/sweep/doubted.js';
import type { SweepData } from '../../parameters/sweep/result.js';
import { MOST_KEPT, type Sweep, prepareSweep } from '../../parameters/sweep/sweep.js';
import { flawSentence, sweepHeader } from '../../report/sections/sweep-rows.js';
import { InputError } from '../../support/errors.js';
import { reportWarnings } from '../failure.js';
import type { SweepFlags } from '../flags.js';
import { readText } from '../input.js';
import { streamOutput } from '../output.js';
import { progressLine } from '../progress.js';
import { keepsPoints } from '../sweep/job.js';
import { WorkerPool, piecesOf } from '../sweep/pieces.js';

const SOLVER_FLAGS = ['until', 'method', 'step', 'rtol', 'atol', 'maxSteps', 'tail'] as const;

/** Refuses, before any work, what could not be shown at the end. */
async function checkPresentation({ first, end }: Sweep, head: SweepData, flags: SweepFlags): Promise<void> {
  const { MOST_TABULATED, requireDrawable } = await import('../../report/sections/sweep.js');
  if ((flags.format === 'text' || flags.format === 'latex') && end - first > MOST_TABULATED) {
    throw new InputError(`a table holds up to ${MOST_TABULATED} points, and this grid has ${end - first}`, {
      cure: 'Use --format csv, or fewer values.',
    });
  }
  if (flags.plot === undefined) return;
  (await import('../plot.js')).checkPlotPath(flags.plot);
  requireDrawable(head);
  if (flags.shard !== undefined) throw new InputError('a figure needs the whole grid, and --shard does only a part of it');
  if (end - first > MOST_KEPT)
    throw new InputError(`a figure holds up to ${MOST_KEPT} points, and this grid has ${end - first}`, {
      cure: 'Use fewer values.',
    });
}

/** What comes before and after the points. */
function frameOf(head: SweepData, { format }: SweepFlags): [string, string] {
  if (format !== 'json') return [sweepHeader(head), ''];
  const { points: _points, ...rest } = sweepData(head);
  return [JSON.stringify({ ...rest, points: [] }, undefined, 2).replace(/\]\n\}$/, ''), '\n  ]\n}\n'];
}

async function printSweep(crew: WorkerPool): Promise<void> {
  const { text, file, flags } = crew.job;
  const model = readModel(text, { file });
  reportWarnings(model.warnings);
  const stray = SOLVER_FLAGS.find((name) => !flags.simulate && flags[name] !== undefined);
  if (stray)
    throw new InputError(`--${stray.replace('S', '-s')} is for simulations`, { cure: 'Add --simulate, or leave it out.' });
  const sweep = prepareSweep(model, flags);
  const head = sweep.between(sweep.first, sweep.first);
  if (keepsPoints(flags)) await checkPresentation(sweep, head, flags);
  reportWarnings(head.warnings);

  const [progress, total, points] = [progressLine(), sweep.end - sweep.first, [] as SweepData['points'][number][]];
  const isTable = flags.format === 'text' || flags.format === 'latex';
  const rowsOnScreen = !isTable && (flags.out ?? '-') === '-' && process.stdout.isTTY;
  let [done, flawed, doubted] = [0, 0, doubtedIn(head)];
  const pieces = piecesOf(sweep, crew);
  async function* texts([opening, closing]: readonly string[]): AsyncGenerator<string> {
    yield opening;
    // Not `for await`, which would end the pieces too when a pipe closes.
    for (let piece = (await pieces.next()).value; piece; piece = (await pieces.next()).value) {
      [done, flawed] = [done + piece.count, flawed + piece.flawed];
      doubted = joinDoubted(doubted, piece.doubted);
      points.push(...piece.points);
      if (!rowsOnScreen) progress.show(`${done} of ${total} points (${Math.floor((100 * done) / total)}%)`);
      yield piece.text;
    }
    yield closing;
  }
  try {
    if (!isTable) await streamOutput(texts(frameOf(head, flags)), flags.out);
    if (keepsPoints(flags)) await finished(Readable.from(texts(['', ''])).resume());
  } finally {
    progress.clear();
  }
  if (flawed > 0 && !isTable) reportWarnings([{ message: flawSentence(head.kind, flawed, done) }]);
  reportWarnings(warningsOn(doubted, head.axes));
  if (!keepsPoints(flags)) return;

  const result = { ...head, points } as SweepData;
  const { sweepBlocks, sweepFigure } = await import('../../report/sections/sweep.js');
  if (isTable) await (await import('../print.js')).printDocument({ title: model.title, blocks: sweepBlocks(result) }, flags);
  if (flags.plot !== undefined) await (await import('../plot.js')).savePlot(await sweepFigure(result), flags.plot);
}

export async function runSweep(path: string, flags: SweepFlags): Promise<void> {
  const crew = new WorkerPool({ text: readText(path), file: path === '-' ? undefined : path, flags });
  // Workers that were asked for get ready while this thread does; others start once the work proves long.
  if (flags.threads !== undefined) await crew.start();
  await printSweep(crew).finally(() => crew.stop());
}
