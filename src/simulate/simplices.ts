// Shares that sum to 1 keep that sum in a replicator equation, but where the mean fitness is negative the simplex repels,
// and rounding alone is enough to leave it. A sum that drifts though the equations keep it is put back after every few steps.
import type { Numbers } from '../numerics/program/program.js';
import type { Rounding } from './rounding.js';
import type { CompiledSystem } from './system.js';

/** Relative to the level: how well the initial values must sum to it, and the drift that is looked into. */
const [EXACT, DRIFT] = [1e-14, 1e-9];
const LONGEST_PART = 32;

/** The states from `first` up to, and without, `end`. */
interface Simplex {
  readonly first: number;
  readonly end: number;
  readonly level: number;
}

function totalOf(values: Numbers, first: number, end: number): number {
  let total = 0;
  for (let i = first; i < end; i++) total += values[i];
  return total;
}

function rescale({ first, end, level }: Simplex, y: Float64Array): void {
  const factor = level / totalOf(y, first, end);
  for (let i = first; i < end; i++) y[i] *= factor;
}

export class Simplices {
  private candidates: Simplex[] | undefined;
  private readonly kept: Simplex[] = [];
  private readonly point: Float64Array;
  private readonly rate: Float64Array;

  /** `initial` is read at each call. */
  constructor(
    private readonly system: CompiledSystem,
    private readonly rounding: Rounding,
    private readonly initial: Float64Array,
    /** A pulse, a kink or a threshold could end the invariance somewhere that no probe sees. */
    private readonly isSmooth: boolean,
  ) {
    [this.point, this.rate] = [0, 1].map(() => new Float64Array(system.size));
  }

  /** For a new run. */
  forget(): void {
    this.candidates = undefined;
    if (this.kept.length > 0) this.kept.length = 0;
  }

  /** Neighbouring states that sum to 1, and all states at whatever level. */
  private findCandidates(): Simplex[] {
    const { initial } = this;
    const size = initial.length;
    const found: Simplex[] = [];
    for (let first = 0; first < size; first++) {
      let total = initial[first];
      for (let end = first + 2; end <= Math.min(size, first + LONGEST_PART) && end - first < size; end++) {
        total += initial[end - 1];
        if (Math.abs(total - 1) < EXACT) found.push({ first, end, level: 1 });
      }
    }
    const level = totalOf(initial, 0, size);
    if (size > 1 && level > 0) found.push({ first: 0, end: size, level });
    return found;
  }

  /** Whether `y` has newly drifted off a simplex that the equations keep. From then on, `project` sees to that one. */
  haveDrifted(time: number, y: Numbers): boolean {
    if (!this.isSmooth) return false;
    const { kept } = this;
    const candidates = (this.candidates ??= this.findCandidates());
    const known = kept.length;
    for (let k = candidates.length - 1; k >= 0; k--) {
      const simplex = candidates[k];
      if (Math.abs(totalOf(y, simplex.first, simplex.end) - simplex.level) <= DRIFT * simplex.level) continue;
      candidates.splice(k, 1);
      if (this.isInvariant(simplex, time)) kept.push(simplex);
    }
    return kept.length > known;
  }

  /** False if there is nothing to project on. */
  project(y: Float64Array): boolean {
    for (const simplex of this.kept) rescale(simplex, y);
    return this.kept.length > 0;
  }

  private isInvariant(simplex: Simplex, time: number): boolean {
    const { point, rate, initial, system } = this;

    const { first, end, level } = simplex;
    for (const skew of [0.4, 7, 0.01]) {
      for (let i = 0; i < point.length; i++) point[i] = initial[i] + skew * level * (1.1 + Math.cos(i * i + skew));
      rescale(simplex, point);
      const at = time * Math.min(skew, 1);
      system.rhs.evaluate(point, rate, at);
      let gross = 0;
      for (let i = first; i < end; i++) gross += Math.abs(rate[i]);
      const net = Math.abs(totalOf(rate, first, end));
      // The first test spares most models the compiling of the second.
      if (!(net <= DRIFT * gross)) return false;
      if (!(net <= 2 * totalOf(this.rounding.errorsAt(at, point), first, end))) return false;
    }
    return true;
  }
}
