// The entry point of a worker thread.
import { workerData } from 'node:worker_threads';
import { readModel } from '../../model/read.js';
import { prepareSweep } from '../../parameters/sweep/sweep.js';
import { type Stretch, type SweepJob, type SweepPiece, pieceOf } from './job.js';

// The pool puts data of its own first.
const { text, file, flags } = workerData[1] as SweepJob;
const sweep = prepareSweep(readModel(text, { file }), flags);

export default (stretch: Stretch): SweepPiece => pieceOf(sweep, stretch, flags);
