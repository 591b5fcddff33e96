// A bundle serves as the command and as its worker threads.
import { isMainThread } from 'node:worker_threads';
import { main } from './main.js';
import type { Stretch, SweepPiece } from './sweep/job.js';

if (isMainThread) void main();

export default async (stretch: Stretch): Promise<SweepPiece> => (await import('./sweep/worker.js')).default(stretch);
