import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Tinypool } from 'tinypool';
import type { Sweep } from '../../parameters/sweep/sweep.js';
import { type Stretch, type SweepJob, type SweepPiece, pieceOf } from './job.js';

/** So many stretches wait at each worker, so that it never idles while this thread is busy with one of its own. */
const QUEUED = 3;
/** Finished pieces that may wait for an earlier one, for each thread. This is what bounds the memory. */
const AHEAD = 24;
/** Work that is expected to take fewer milliseconds is over before a worker has started. */
const WORTH_A_WORKER = 250;
const WORKER_YOUNG_MEGABYTES = 24;

interface Slot {
  readonly stretch: Stretch;
  piece?: SweepPiece;
  arrival?: Promise<void>;
}

/** The workers beside this thread. */
export class WorkerPool {
  pool: Tinypool | undefined;
  readonly size: number;

  constructor(readonly job: SweepJob) {
    this.size = (job.flags.threads ?? availableParallelism()) - 1;
  }

  async start(): Promise<void> {
    if (this.pool || this.size === 0) return;
    const { Tinypool } = await import('tinypool');
    this.pool = new Tinypool({
      filename: new URL('../hurwitz.js', import.meta.url).href,
      workerData: this.job,
      minThreads: this.size,
      maxThreads: this.size,
      concurrentTasksPerWorker: QUEUED,
      resourceLimits: { maxYoungGenerationSizeMb: WORKER_YOUNG_MEGABYTES },
    });
    // A worker that cannot start only leaves more to this thread.
    this.pool.on('error', () => {});
  }

  async stop(): Promise<void> {
    await this.pool?.destroy();
  }
}

/** The pieces of a sweep in the order of the grid. This thread works too, and does again whatever fails in a worker. */
export async function* piecesOf(sweep: Sweep, crew: WorkerPool): AsyncGenerator<SweepPiece, undefined> {
  const { first, end, chunk } = sweep;
  const [slots, started] = [[] as Slot[], performance.now()];
  let [next, busy] = [first, 0];
  const take = (): Slot => {
    slots.push({ stretch: [next, (next = Math.min(end, next + chunk))] });
    return slots.at(-1)!;
  };
  const hasRoom = (): boolean => next < end && slots.length < AHEAD * (crew.size + 1);
  // Near the end a queue would leave this thread idle.
  const mayQueue = (): boolean => hasRoom() && busy < Math.min(QUEUED, (end - next) / chunk / 2) * crew.size;
  while (next < end || slots.length > 0) {
    if (next > first && ((performance.now() - started) * (end - next)) / (next - first) > WORTH_A_WORKER) await crew.start();
    for (; crew.pool && mayQueue(); busy++) {
      const slot = take();
      // After a failure the worker stays counted as busy, and so gets no more.
      slot.arrival = crew.pool.run(slot.stretch).then(
        (piece: SweepPiece) => void ([slot.piece, busy] = [piece, busy - 1]),
        () => void (slot.arrival = undefined),
      );
    }
    const head = slots[0] as Slot | undefined;
    if (head?.piece) yield slots.shift()!.piece!;
    else if (head?.arrival && !hasRoom()) await head.arrival;
    else {
      const slot = head && !head.arrival ? head : take();
      slot.piece = pieceOf(sweep, slot.stretch, crew.job.flags);
      if (crew.pool) await nextTurn();
    }
  }
}
