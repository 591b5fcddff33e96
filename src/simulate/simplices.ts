// Shares that sum to 1 keep that sum in a replicator equation, but where the mean fitness is negative the simplex repels,
// and rounding alone is enough to leave it. A sum that drifts though the equations keep it is put back after every few steps.
import { signatureOf } from '../compile/signature.js';
import { TWO, add, call, multiply, number } from '../expression/build.js';
import { FUNCTIONS } from '../expression/functions.js';
import { type Expression, folding, withChildren } from '../expression/tree.js';
import { type Model, rightHandSides } from '../model/model.js';
import { compileExpressions } from '../numerics/program/compile.js';
import type { Routine } from '../numerics/program/javascript.js';
import type { Numbers } from '../numerics/program/program.js';
import { figure } from './outcome.js';
import { errorBounds } from './rounding.js';
import type { CompiledSystem } from './system.js';

/** How well the initial values must sum to 1, and the share of the rates that is plainly no rounding. */
const [EXACT, PLAIN] = [1e-14, 1e-6];
/** How far the points at which the equations are probed lie from the initial one. */
const SKEWS = [0.4, 7, 0.01];
const LONGEST_PART = 32;

/** The states from `first` up to, and without, `end`. */
interface Simplex {
  readonly first: number;
  readonly end: number;
  readonly level: number;
}

const NONE: readonly Simplex[] = [];

function totalOf(values: Numbers, first: number, end: number): number {
  let total = 0;
  for (let i = first; i < end; i++) total += values[i];
  return total;
}

function rescale({ first, end, level }: Simplex, y: Float64Array): void {
  const factor = level / totalOf(y, first, end);
  for (let i = first; i < end; i++) y[i] *= factor;
}

/**
 * The rates, and then their error bounds. A pulse or a threshold could leak where no probe looks, so each function gives
 * way to one that is nowhere flat: a sum that is kept even then does not depend on them.
 */
function probeOf(model: Model): Routine {
  const names = Object.keys(FUNCTIONS);
  const vague = folding<Expression>((node, children) =>
    node.kind === 'call' ?
      add(TWO, call('cos', add(number(names.indexOf(node.name)), ...children.map((child, k) => multiply(number(k + 1), child)))))
    : withChildren(node, children),
  );
  const equations = rightHandSides(model).map(vague);
  return compileExpressions([...equations, ...errorBounds({ ...model, equations })], signatureOf(model));
}

export class Simplices {
  private candidates: readonly Simplex[] | undefined;
  private readonly kept: Simplex[] = [];
  private readonly point: Float64Array;
  private readonly probed: Float64Array;
  private probe: Routine | undefined;

  /** `parameters` and `initial` are read at each call. `drift` is the share of the level that a sum may be off. */
  constructor(
    private readonly model: Model,
    private readonly system: CompiledSystem,
    private readonly parameters: Numbers,
    private readonly initial: Numbers,
    private readonly drift: number,
  ) {
    this.point = new Float64Array(system.size);
    this.probed = new Float64Array(2 * system.size);
  }

  /** The sum that drifted last, as a formula. */
  get latest(): string {
    const { first, end, level } = this.kept.at(-1) as Simplex;
    return `${this.model.states.slice(first, end).join(' + ')} = ${figure(level)}`;
  }

  /** For a new run. */
  forget(): void {
    this.candidates = undefined;
    if (this.kept.length > 0) this.kept.length = 0;
  }

  /** Neighbouring states that sum to 1, and all states at whatever level, where that sum does not begin to move. */
  private findCandidates(): readonly Simplex[] {
    const { initial, probed } = this;
    const size = initial.length;
    let found = NONE;
    this.system.rhs.evaluate(initial, probed, 0);
    for (let first = 0; first < size; first++) {
      let level = initial[first];
      let net = probed[first];
      let gross = Math.abs(net);
      for (let end = first + 2; end <= (first === 0 ? size : Math.min(size, first + LONGEST_PART)); end++) {
        level += initial[end - 1];
        net += probed[end - 1];
        gross += Math.abs(probed[end - 1]);
        const fits = Math.abs(level - 1) < EXACT || (end - first === size && level > 0);
        if (fits && Math.abs(net) <= PLAIN * gross + EXACT * level) found = [...found, { first, end, level }];
      }
    }
    return found;
  }

  /** Whether `y` has newly drifted off a simplex that the equations keep. From then on, `project` sees to that one. */
  haveDrifted(y: Numbers): boolean {
    if ((this.candidates ??= this.findCandidates()).length === 0) return false;
    const [{ kept }, known] = [this, this.kept.length];
    this.candidates = this.candidates.filter((simplex) => {
      const holds = Math.abs(totalOf(y, simplex.first, simplex.end) - simplex.level) <= this.drift * simplex.level;
      if (!holds && this.isInvariant(simplex)) kept.push(simplex);
      return holds;
    });
    return kept.length > known;
  }

  /** False if there is nothing to project on. */
  project(y: Float64Array): boolean {
    for (const simplex of this.kept) rescale(simplex, y);
    return this.kept.length > 0;
  }

  private isInvariant(simplex: Simplex): boolean {
    const { point, probed, initial } = this;
    const { first, end, level } = simplex;
    for (const skew of SKEWS) {
      for (let i = 0; i < point.length; i++) point[i] = initial[i] + skew * level * (1.1 + Math.cos(i * i + skew));
      rescale(simplex, point);
      this.probe ??= probeOf(this.model);
      this.probe.setParameters(this.parameters);
      this.probe.evaluate(point, probed, skew);
      const rounding = 2 * Number.EPSILON * totalOf(probed, point.length + first, point.length + end);
      if (!(Math.abs(totalOf(probed, first, end)) <= rounding)) return false;
    }
    return true;
  }
}
