import type { Rational } from '../../algebra/rational.js';
import { InputError } from '../../support/errors.js';
import type { Axis } from './axes.js';

const MOST_POINTS = 1e12;

/** Every combination of the axes' values. Points are numbered from 0, with the last axis changing fastest. */
export class Grid {
  readonly size: number;
  private readonly strides: readonly number[];

  constructor(readonly axes: readonly Axis[]) {
    this.strides = axes.map((_, k) => axes.slice(k + 1).reduce((product, { count }) => product * count, 1));
    this.size = this.strides[0] * axes[0].count;
    if (this.size > MOST_POINTS)
      throw new InputError(`the grid has more than ${MOST_POINTS.toExponential()} points`, { cure: 'Use fewer values.' });
  }

  /** The index of a point's value on one axis. */
  indexOn(axis: number, point: number): number {
    return Math.floor(point / this.strides[axis]) % this.axes[axis].count;
  }

  values(point: number): number[] {
    return this.axes.map((axis, k) => axis.value(this.indexOn(k, point)));
  }

  exact(point: number): Rational[] {
    return this.axes.map((axis, k) => axis.exact(this.indexOn(k, point)));
  }

  /** The points of part K of N, as `K/N` with K from 1. The parts are consecutive, so joined in order they make the whole. */
  shard(text = '1/1'): { first: number; end: number } {
    const [part, parts] = /^\s*(\d{1,9})\s*\/\s*(\d{1,9})\s*$/.exec(text)?.slice(1).map(BigInt) ?? [0n, 0n];
    if (part < 1n || part > parts)
      throw new InputError(`there is no shard ${text}`, { cure: 'Write K/N with K from 1 to N, as in 3/8.' });
    const [first, end] = [part - 1n, part].map((done) => Number((BigInt(this.size) * done) / parts));
    return { first, end };
  }
}
