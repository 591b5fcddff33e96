import type { Field } from '../../numerics/field.js';
import type { FloatingRoot } from '../../numerics/newton.js';
import { RootFinder, type Strategy } from '../../numerics/root-finder.js';
import { type Budget, unlessLimited } from '../../support/budget.js';
import { seededRandom } from '../../support/random.js';
import { type StateRange, mayBeNegative, mayBeZero } from './problem.js';
import type { Thresholds } from './switches.js';

const MAX_PATTERNS = 1024;
const MAX_ROOTS = 1200;
const WIDEST_SINGULAR = 1e6;
const STRATEGIES: readonly Strategy[] = ['per-capita', 'plain', 'relaxing', 'per-capita', 'plain'];
/** In orders of magnitude either way. */
const SPREADS = [0.5, 1, 1.5, 2, 3, 5, 8];
/** A threshold is steep if its gap changes by this much per relative change of a state. */
const STEEP = 12;
/** A point with a larger relative error than this may be the fringe of a false continuum. */
const LOOSE = 9e-8;
const STEEPNESS_TRIALS = 3;

export interface RootSearchOptions {
  /** By unknown. */
  readonly ranges: readonly StateRange[];
  /** Points to start from first, such as the initial values, or the equilibria at a neighbouring parameter value. */
  readonly guesses?: readonly (readonly number[])[];
  /** Sizes that the coordinates may well have, such as the model's constants. */
  readonly scales?: readonly number[];
  /** Random starts for each zero pattern and free coordinate. */
  readonly starts?: number;
  /** Further starts are put on those of them that are steep. */
  readonly thresholds?: Thresholds;
  /** Whether it is more than an effect of saturated terms that the equations seem to hold all around this point. */
  readonly isGenuine?: (root: FloatingRoot) => boolean;
}

export interface SearchResult {
  readonly roots: FloatingRoot[];
  /** One point for each zero pattern whose equilibria are not isolated. */
  readonly continua: FloatingRoot[];
  /** Whether a limit ended the search early. */
  readonly cutShort: boolean;
}

const supportOf = (x: ArrayLike<number>): number[] => Array.from(x, (_, j) => j).filter((j) => x[j] !== 0);

const isNear = (a: Float64Array, b: Float64Array, tolerance: number): boolean =>
  a.every((value, j) => Math.abs(value - b[j]) <= tolerance * Math.abs(value));

const isSame = (a: FloatingRoot, b: FloatingRoot): boolean =>
  a.x.every((x, j) => Math.abs(x - b.x[j]) <= Math.min(1e-2 * Math.abs(x), 1e-10 * Math.abs(x) + 10 * (a.error[j] + b.error[j])));

class RootSearch {
  readonly roots: FloatingRoot[] = [];
  readonly continua = new Map<string, FloatingRoot>();
  private readonly solvers = new Map<string, RootFinder>();
  private readonly random = seededRandom(1);

  constructor(
    private readonly field: Field,
    private readonly options: RootSearchOptions,
    private readonly budget: Budget,
  ) {}

  /** The sets of non-zero coordinates that the flow does not leave, with the full set first. */
  patterns(): number[][] {
    const { ranges } = this.options;
    const open = [...ranges.keys()].filter((j) => ranges[j] !== 'zero');
    const values = new Float64Array(2 * this.field.rows);
    const closure = (support: readonly number[]): number[] => {
      this.budget.spend(1 + this.field.rows / 2);
      this.field.residuals(
        ranges.map((_, j) => (support.includes(j) ? 0.5 + this.random() : 0)),
        values,
      );
      const grown = open.filter((j) => support.includes(j) || Math.abs(values[j]) > 0);
      return grown.length === support.length ? grown : closure(grown);
    };
    const least = closure(open.filter((j) => !mayBeZero(ranges[j])));
    const found = new Map([open, least].map((support) => [`${support}`, support]));
    for (const support of found.values()) {
      for (const j of open) {
        if (support.includes(j) || found.size === MAX_PATTERNS) continue;
        const larger = closure([...support, j]);
        found.set(`${larger}`, larger);
      }
    }
    return [...found.values()];
  }

  /** A random point: on some scale, near a guess, or near a root already found. */
  start(round: number): number[] {
    const { guesses = [], scales = [], ranges } = this.options;
    const pick = <T>(items: readonly T[]): T | undefined => items[Math.floor(this.random() * items.length)];
    const scatter = (spread: number): number => 10 ** (spread * (2 * this.random() - 1));
    const centre =
      round % 4 === 1 ? pick(guesses)
      : round % 4 === 2 ? pick(this.roots)?.x
      : undefined;
    const common =
      round % 4 === 3 ? (pick(scales) ?? 1)
      : round % 8 === 4 ? scatter(6)
      : 1;
    const spread = pick(SPREADS)!;
    return ranges.map(
      (range, j) => (centre?.[j] || common) * scatter(spread) * (mayBeNegative(range) && this.random() < 0.5 ? -1 : 1),
    );
  }

  attempt(support: readonly number[], start: ArrayLike<number>, strategy: Strategy): void {
    const found = this.solve(support, start, strategy);
    const root = found && this.snapped(found);
    if (!root || this.options.ranges.some((range, j) => root.x[j] === 0 && !mayBeZero(range))) return;
    this.budget.spend(this.roots.length / 10);
    if (this.roots.some((known) => isSame(known, root))) return;
    const key = `${supportOf(root.x)}`;
    if (root.singular && (this.continua.has(key) || this.isOutOfScale(root))) return;
    const { isGenuine = () => true } = this.options;
    if (root.singular && root.x.some((value, j) => root.error[j] > LOOSE * Math.abs(value)) && !isGenuine(root)) return;
    if (!root.singular || this.isIsolated(root)) this.roots.push(root);
    else if (isGenuine(root)) this.continua.set(key, root);
  }

  /** The numbers of the thresholds that random starts would hardly ever meet. */
  steepThresholds(support: readonly number[]): number[] {
    const { thresholds, ranges } = this.options;
    const slopes = new Float64Array(ranges.length);
    const isSteep = (k: number): boolean => {
      for (let trial = 0; trial < STEEPNESS_TRIALS; trial++) {
        const x = this.onThresholds([k], support, this.start(trial));
        if (!x) continue;
        thresholds!.field([k]).jacobian(x, slopes);
        return support.some((j) => Math.abs(slopes[j]) * Math.max(Math.abs(x[j]), mayBeNegative(ranges[j]) ? 1 : 0) > STEEP);
      }
      return false;
    };
    return [...(thresholds?.gaps.keys() ?? [])].filter(isSteep);
  }

  /** From a start that is moved onto a random choice of these thresholds. */
  attemptOn(steep: readonly number[], support: readonly number[], round: number): void {
    const share = this.random();
    const chosen = steep.filter((_, i) => i === round % steep.length || this.random() < share ** 2);
    const start = this.onThresholds(chosen.slice(0, support.length), support, this.start(round));
    if (start) this.attempt(support, start, 'plain');
  }

  private onThresholds(
    chosen: readonly number[],
    support: readonly number[],
    start: readonly number[],
  ): Float64Array | undefined {
    const { thresholds, ranges } = this.options;
    const finder = new RootFinder(thresholds!.field(chosen), support, ranges.map(mayBeNegative), this.budget);
    const x = finder.solve(start.map((value, j) => (support.includes(j) ? value : 0)))?.x;
    return x && support.every((j) => x[j] !== 0 || mayBeNegative(ranges[j])) ? x : undefined;
  }

  private solve(support: readonly number[], start: ArrayLike<number>, strategy: Strategy = 'plain'): FloatingRoot | undefined {
    const { ranges } = this.options;
    const key = `${support}`;
    if (!this.solvers.has(key))
      this.solvers.set(key, new RootFinder(this.field, support, ranges.map(mayBeNegative), this.budget));
    return this.solvers.get(key)!.solve(
      ranges.map((_, j) => (support.includes(j) ? start[j] : 0)),
      strategy,
    );
  }

  /** With exact zeros for the coordinates that cannot be told from zero; undefined where it only creeps towards a pole. */
  private snapped(root: FloatingRoot): FloatingRoot | undefined {
    const support = supportOf(root.x);
    const clear = support.filter((j) => Math.abs(root.x[j]) > 10 * root.error[j]);
    return clear.length === support.length ? root : this.solve(clear, root.x);
  }

  /** Far from the model's scales whole terms drown in rounding, and what is left may hold on a false continuum. */
  private isOutOfScale({ x }: FloatingRoot): boolean {
    const reach = WIDEST_SINGULAR * (this.options.scales ?? []).reduce((most, scale) => Math.max(most, scale, 1 / scale), 1);
    return x.some((value) => value !== 0 && (Math.abs(value) > reach || Math.abs(value) < 1 / reach));
  }

  /** A multiple root draws nearby starts back to itself, while a continuum catches each at another place. */
  private isIsolated({ x }: FloatingRoot): boolean {
    const others: Float64Array[] = [];
    for (let attempt = 0; attempt < 8 && others.length < 3; attempt++) {
      const other = this.solve(
        supportOf(x),
        x.map((value) => value * (0.95 + 0.1 * this.random())),
      )?.x;
      if (other && isNear(x, other, 0.9) && ![x, ...others].some((known) => isNear(known, other, 3e-3))) others.push(other);
    }
    return others.length < 3;
  }
}

/** Looks for zeros by Newton's method from seeded random starts, in every zero pattern and over many orders of magnitude. */
export function searchRoots(field: Field, options: RootSearchOptions, budget: Budget): SearchResult {
  const search = new RootSearch(field, options, budget);
  const { guesses = [], starts = 150 } = options;
  const finished = unlessLimited(() => {
    const patterns = search.patterns();
    for (const guess of guesses) {
      const inside = guess.map((value) => value || 1e-3 * (Math.max(...guess) || 1));
      search.attempt(
        patterns[0].filter((j) => guess[j] !== 0),
        guess,
        'plain',
      );
      search.attempt(patterns[0], inside, 'relaxing');
    }
    const steep = search.steepThresholds(patterns[0]);
    // A pattern that still yields new roots gets more starts.
    const lastRounds = patterns.map((support) => starts * support.length);
    for (let round = 0; round <= Math.max(...lastRounds); round++) {
      for (const [i, support] of patterns.entries()) {
        const known = search.roots.length;
        if (round <= lastRounds[i]) search.attempt(support, search.start(round), STRATEGIES[round % STRATEGIES.length]);
        if (round <= lastRounds[i] && steep.length > 0 && support.length > 0) search.attemptOn(steep, support, round);
        if (search.roots.length > known) lastRounds[i] = Math.max(lastRounds[i], 5 * round);
        if (search.roots.length >= MAX_ROOTS) return false;
      }
    }
    return patterns.length < MAX_PATTERNS;
  });
  return { roots: search.roots, continua: [...search.continua.values()], cutShort: !finished };
}
