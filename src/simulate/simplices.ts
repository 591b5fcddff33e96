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
/** Evenly spaced states are tried up to a length and a spacing, and in a model of so many states any that do not start at 0. */
const PARTS = { anySubset: 12, longest: 32, widest: 4 };

/** States, by their indices, and the level of their sum. */
export interface Simplex {
  readonly members: readonly number[];
  readonly level: number;
}

function totalOf(values: Numbers, members: readonly number[], offset = 0): number {
  let total = 0;
  for (let k = 0; k < members.length; k++) total += values[offset + members[k]];
  return total;
}

function rescale({ members, level }: Simplex, y: Float64Array): void {
  const factor = level / totalOf(y, members);
  for (const i of members) y[i] *= factor;
}

/** The states that sum to 1, and all states at whatever level. */
function candidatesAt(initial: Float64Array): Simplex[] {
  const size = initial.length;
  const found = new Map<string, Simplex>();
  const members: number[] = [];
  /** Takes in state i and goes on, to any later state if `spacing` is 0. */
  const extend = (i: number, before: number, spacing: number): void => {
    const level = before + initial[i];
    if (i >= size || initial[i] < 0 || !(level < 1 + EXACT) || members.length === PARTS.longest) return;
    if (spacing === 0 && initial[i] === 0) return;
    members.push(i);
    if (level > 1 - EXACT && members.length > 1 && members.length < size)
      found.set(members.join(), { members: [...members], level });
    if (spacing > 0) extend(i + spacing, level, spacing);
    else for (let next = i + 1; next < size; next++) extend(next, level, 0);
    members.pop();
  };
  for (let first = 0; first < size; first++) {
    if (size <= PARTS.anySubset) extend(first, 0, 0);
    for (let spacing = 1; spacing <= PARTS.widest; spacing++) extend(first, 0, spacing);
  }
  for (let i = 0; i < size; i++) members.push(i);
  const level = totalOf(initial, members);
  return size > 1 && level > 0 ? [...found.values(), { members, level }] : [...found.values()];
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
  /** Those that have drifted in this run, though the equations keep them. */
  readonly kept: Simplex[] = [];
  /** The candidates of the initial values `known`, which most points of a sweep share. */
  private candidates: Simplex[] = [];
  private readonly known: Float64Array;
  /** The first `open` of these may still drift in this run; -1 before they are chosen. */
  private readonly watched: Simplex[] = [];
  private open = -1;
  private readonly point: Float64Array;
  private readonly probed: Float64Array;
  private readonly skews: { skew: number; offsets: Float64Array }[];
  private probe: Routine | undefined;

  /** `parameters` and `initial` are read at each call. `drift` is the share of the level that a sum may be off. */
  constructor(
    private readonly model: Model,
    private readonly system: CompiledSystem,
    private readonly parameters: Numbers,
    private readonly initial: Float64Array,
    private readonly drift: number,
  ) {
    this.known = new Float64Array(system.size).fill(NaN);
    this.point = new Float64Array(system.size);
    this.skews = SKEWS.map((skew) => ({ skew, offsets: this.point.map((_, i) => skew * (1.1 + Math.cos(i * i + skew))) }));
    this.probed = new Float64Array(2 * system.size);
  }

  /** The sum that drifted last, as a formula. */
  get latest(): string {
    const { members, level } = this.kept.at(-1) as Simplex;
    return `${members.map((i) => this.model.states[i]).join(' + ')} = ${figure(level)}`;
  }

  /** For a new run. */
  forget(): void {
    this.open = -1;
    if (this.kept.length > 0) this.kept.length = 0;
  }

  /** Watches the candidates whose sum does not begin to move. */
  private watch(): void {
    const { initial, known, probed } = this;
    let isKnown = true;
    for (let i = 0; i < known.length; i++) isKnown &&= known[i] === initial[i];
    if (!isKnown) {
      known.set(initial);
      this.candidates = candidatesAt(initial);
    }
    this.system.rhs.evaluate(initial, probed, 0);
    this.open = 0;
    for (const simplex of this.candidates) {
      let gross = 0;
      for (const i of simplex.members) gross += Math.abs(probed[i]);
      if (Math.abs(totalOf(probed, simplex.members)) <= PLAIN * gross + EXACT * simplex.level)
        this.watched[this.open++] = simplex;
    }
  }

  /** Whether `y` has newly drifted off a simplex that the equations keep. From then on, `project` sees to that one. */
  haveDrifted(y: Numbers): boolean {
    if (this.open < 0) this.watch();
    const { kept, watched, open } = this;
    const count = kept.length;
    this.open = 0;
    for (let k = 0; k < open; k++) {
      const simplex = watched[k];
      if (Math.abs(totalOf(y, simplex.members) - simplex.level) <= this.drift * simplex.level) watched[this.open++] = simplex;
      else if (this.isInvariant(simplex)) kept.push(simplex);
    }
    return kept.length > count;
  }

  /** False if there is nothing to project on. */
  project(y: Float64Array): boolean {
    for (const simplex of this.kept) rescale(simplex, y);
    return this.kept.length > 0;
  }

  private isInvariant(simplex: Simplex): boolean {
    const { point, probed, initial } = this;
    const { members, level } = simplex;
    for (const { skew, offsets } of this.skews) {
      for (let i = 0; i < point.length; i++) point[i] = initial[i] + level * offsets[i];
      rescale(simplex, point);
      this.probe ??= probeOf(this.model);
      this.probe.setParameters(this.parameters);
      this.probe.evaluate(point, probed, skew);
      const rounding = 2 * Number.EPSILON * totalOf(probed, members, point.length);
      if (!(Math.abs(totalOf(probed, members)) <= rounding)) return false;
    }
    return true;
  }
}
