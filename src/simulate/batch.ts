import type { RunOutcome } from './outcome.js';

/** Points one after the other, each in the order of the model's parameters, or of its states. */
export interface Batch {
  readonly count: number;
  readonly parameters: Float64Array;
  readonly initial: Float64Array;
}

/** Laid out like `initial`. A point whose run failed has NaN throughout. It can be posted between threads. */
export interface BatchResult {
  readonly final: Float64Array;
  readonly least: Float64Array;
  readonly greatest: Float64Array;
  /** By the index of the point. Every other run finished. */
  readonly failures: Map<number, RunOutcome>;
  /** By the index of the point: why a run that finished may be wrong. */
  readonly doubts: Map<number, string>;
}

export const partOf = (values: Float64Array, point: number, length: number): Float64Array =>
  values.subarray(point * length, (point + 1) * length);
