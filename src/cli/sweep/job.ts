import { type DoubtedRuns, doubtedIn } from '../../parameters/sweep/doubted.js';
import type { SweepData } from '../../parameters/sweep/result.js';
import type { Sweep } from '../../parameters/sweep/sweep.js';
import { countFlawed, sweepRows } from '../../report/sections/sweep-rows.js';
import type { SweepFlags } from '../flags.js';

/** What a thread needs to set the sweep up for itself. */
export interface SweepJob {
  readonly text: string;
  readonly file?: string;
  readonly flags: SweepFlags;
}

export type Stretch = readonly [first: number, end: number];

/** A stretch of the grid, done. Numbers become text on the thread that found them, since that is much of the work. */
export interface SweepPiece {
  readonly count: number;
  readonly flawed: number;
  readonly doubted: DoubtedRuns;
  readonly text: string;
  /** Only where a table or a figure needs them. */
  readonly points: SweepData['points'];
}

export const keepsPoints = ({ format, plot }: SweepFlags): boolean =>
  plot !== undefined || format === 'text' || format === 'latex';

export function pieceOf(sweep: Sweep, [first, end]: Stretch, flags: SweepFlags): SweepPiece {
  const result = sweep.between(first, end);
  const asJson = (): string =>
    result.points.map((point, k) => `${first + k > sweep.first ? ',' : ''}\n    ${JSON.stringify(point)}`).join('');
  return {
    count: end - first,
    flawed: countFlawed(result),
    doubted: doubtedIn(result),
    text:
      flags.format === 'csv' ? sweepRows(result)
      : flags.format === 'json' ? asJson()
      : '',
    points: keepsPoints(flags) ? result.points : [],
  };
}
