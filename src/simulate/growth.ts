import type { Numbers } from '../numerics/program/program.js';
import { SparseLU } from '../numerics/sparse-lu.js';
import type { CompiledSystem } from './system.js';

/** Stands in for zero, where a root has no slope. */
const NEXT_TO_ZERO = 1e-150;
/** A small state that owes less than this share of its rate to small states is driven by large ones, and forgets its error. */
const OWN_SHARE = 0.01;

/**
 * Whether small states multiply, as an infection does among enough susceptibles. Their relative error then lives on in
 * large values. Near a face their block A of the Jacobian has no sizeable negative entry off the diagonal, so nothing that b
 * seeds grows faster than r if and only if (r - A)x = b has no negative x: r - A is then an M-matrix.
 */
export class Growth {
  private lu: SparseLU | undefined;
  private readonly point: Float64Array;
  private readonly rate: Float64Array;
  private readonly own: Float64Array;
  private readonly seeds: Float64Array;

  constructor(private readonly system: CompiledSystem) {
    [this.point, this.rate, this.own, this.seeds] = [0, 1, 2, 3].map(() => new Float64Array(system.size));
  }

  /** A state among those that are `small` which grows faster than `rate`, starting from those that are `seeded`; or -1. */
  find(time: number, y: Numbers, rate: number, small: (i: number) => boolean, seeded: (i: number) => boolean): number {
    const { system, point, own, seeds } = this;
    const { size } = system;
    const { entries } = system.jacobian;
    for (let i = 0; i < size; i++) {
      seeds[i] = small(i) ? 1 : 0;
      point[i] = seeds[i] && Math.abs(y[i]) < NEXT_TO_ZERO ? NEXT_TO_ZERO : y[i];
      own[i] = 0;
    }
    system.rhs.evaluate(point, this.rate, time);
    const slopes = system.slopesAt(time, point);
    for (let k = 0; k < entries.length; k++) {
      const { row, column } = entries[k];
      if (column < size && seeds[column]) own[row] += Math.abs(slopes[k] * point[column]);
    }
    for (let i = 0; i < size; i++) if (own[i] < OWN_SHARE * Math.abs(this.rate[i])) seeds[i] = 0;
    let isFed = false;
    for (let k = 0; k < entries.length; k++) {
      const { row, column } = entries[k];
      if (column === size || !seeds[row] || !seeds[column]) slopes[k] = 0;
      else if (row !== column) slopes[k] = Math.max(0, slopes[k]);
      isFed ||= slopes[k] > 0;
    }
    if (!isFed) return -1;
    for (let i = 0; i < size; i++) if (!seeded(i)) seeds[i] = 0;
    this.lu ??= new SparseLU(size, entries);
    this.lu.factor(slopes, rate);
    this.lu.solve(seeds);
    let found = -1;
    // What merely feeds on a growing state is negative too, so a seeded one is the better name.
    for (let i = size - 1; i >= 0; i--) if (seeds[i] < 0 && (found < 0 || seeded(i))) found = i;
    return found;
  }
}
