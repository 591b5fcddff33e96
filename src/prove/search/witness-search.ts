// Looks for points of a region that meet further atoms: by sampling over many orders of magnitude, and by climbing.
import { symbol } from '../../expression/build.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import { seededRandom } from '../../support/random.js';
import type { Atom } from '../atoms.js';
import type { ClosedPoint, Point } from '../point.js';
import { Region } from '../region.js';
import { ANY, NOUGHT } from '../signs/signs.js';
import { Landscape, NOISE } from './landscape.js';
import { parametrisationsOf } from './parametrisation.js';

export interface SearchEffort {
  readonly parametrisations: number;
  readonly rounds: number;
  /** In each round: random positions, and then steps uphill from the best of them. */
  readonly samples: number;
  readonly steps: number;
  /** How many positions are tested exactly. */
  readonly candidates: number;
}

export const QUICK: SearchEffort = { parametrisations: 2, rounds: 4, samples: 150, steps: 200, candidates: 8 };
export const FEW: SearchEffort = { ...QUICK, candidates: 2 };
export const THOROUGH: SearchEffort = { parametrisations: 5, rounds: 40, samples: 400, steps: 1000, candidates: 12 };

const SPREADS = [1.2, 2.5, 4.5, 8];
const MOST_DOUBTFUL = 3;
const MOST_OPERATIONS = 2e8;

export interface SearchOptions {
  readonly effort?: SearchEffort;
  /** A further test that the point must pass. */
  readonly confirm?: (point: Point) => boolean;
  /** Formulas whose names need values too. */
  readonly others?: readonly Expression[];
}

export class WitnessSearch {
  /** How many of the points visited met every atom but the last. */
  tested = 0;
  private readonly atoms: readonly Atom[];
  private readonly effort: SearchEffort;
  private readonly landscapes: Landscape[];

  constructor(
    private readonly region: Region,
    atoms: readonly Atom[],
    private readonly options: SearchOptions = {},
  ) {
    this.atoms = [...region.atoms, ...atoms];
    this.effort = options.effort ?? QUICK;
    const equations = this.atoms.filter(({ signs }) => signs === NOUGHT).map(({ value }) => region.fraction(value));
    const ways =
      equations.every((f) => f !== undefined) ?
        parametrisationsOf(region, equations, this.effort.parametrisations, this.effort === THOROUGH)
      : [];
    this.landscapes = ways.map((way) => new Landscape(region, way, this.atoms, options.others ?? []));
  }

  /** A verified point with values that are easy to write down. */
  witness(): Point | undefined {
    const hits = this.hits();
    const simple = hits.map(({ landscape, position, floor }) => ({ landscape, ...landscape.simplified(position, floor) }));
    const ranked = [...simple.sort((a, b) => a.cost - b.cost), ...hits];
    const distinct = new Map(ranked.map((hit) => [`${hit.landscape.free} ${hit.position}`, hit]));
    for (const { landscape, position } of distinct.values()) {
      const point = landscape.pointAt(position);
      if (this.accepts(point)) return point;
    }
    return this.landscapes.length === 0 ? this.solvedPoints(1)[0] : undefined;
  }

  /** Verified points with unremarkable values, at which nothing vanishes by chance. */
  samples(): Point[] {
    if (this.landscapes.length === 0) return this.solvedPoints(this.effort.candidates);
    return this.hits()
      .map(({ landscape, position }) => landscape.pointAt(position))
      .filter((point) => this.accepts(point));
  }

  /** A verified point close to approximate values, such as another program's. */
  near(values: ReadonlyMap<string, number>): Point | undefined {
    for (const landscape of this.landscapes) {
      const start = landscape.free.map((name) => values.get(name) ?? 1);
      const climbed = landscape.climb(start, seededRandom(1), this.effort.steps);
      const positions = [landscape.simplified(climbed, NOISE).position, start];
      const point = positions.map((position) => landscape.pointAt(position)).find((candidate) => this.accepts(candidate));
      if (point) return point;
    }
    return undefined;
  }

  private accepts(point: Point): boolean {
    const { region } = this;
    const names = region
      .namesWith(this.atoms.map(({ value }) => value))
      .map((name) => ({ value: symbol(name), signs: region.signsOfName(name) }));
    if (!this.atoms.every((atom) => atom.signs !== NOUGHT || point.meets(atom))) return false;
    // The equations hold by construction. Any other zero has to be proved: exp(-300) is not 0.
    point.hasDoubts = false;
    const inequalities = [...names, ...this.atoms].filter(({ signs }) => signs !== NOUGHT && signs !== ANY);
    return inequalities.every((atom) => point.meets(atom)) && this.options.confirm?.(point) !== false && !point.hasDoubts;
  }

  /** Positions where all atoms hold, or may hold within rounding. Each landscape gets its turn, as it may be another piece. */
  private hits(): { landscape: Landscape; position: readonly number[]; floor: number }[] {
    const { rounds, samples, steps, candidates } = this.effort;
    const share = Math.max(2, Math.ceil(candidates / this.landscapes.length));
    return this.landscapes.flatMap((landscape, k) => {
      const random = seededRandom(k + 1);
      const [clear, doubtful]: (readonly number[])[][] = [[], []];
      const isDone = (): boolean => clear.length >= share;
      const affordable = MOST_OPERATIONS / (this.landscapes.length * landscape.size * (samples + steps));
      const last = landscape.free.length > 0 ? Math.min(rounds, Math.max(SPREADS.length, affordable)) : 1;
      for (let round = 0; round < last && !isDone(); round++) {
        this.region.budget.spend(samples + steps);
        let best = { position: [] as number[], height: -Infinity };
        for (let i = 0; i < (landscape.free.length > 0 ? samples : 1) && !isDone(); i++) {
          const position = landscape.sample(random, SPREADS[round % SPREADS.length]);
          const height = landscape.height(position);
          if (height > NOISE) clear.push(position);
          else if (height >= -NOISE && doubtful.length < MOST_DOUBTFUL) doubtful.push(position);
          else if (height > best.height) best = { position, height };
        }
        const top = isDone() || best.height === -Infinity ? undefined : landscape.climb(best.position, random, steps);
        if (top && landscape.height(top) > NOISE) clear.push(top);
      }
      this.tested += landscape.tested;
      const floor = clear.length > 0 ? NOISE : -NOISE;
      return (clear.length > 0 ? clear : doubtful).map((position) => ({
        landscape,
        position: landscape.rounded(position, floor),
        floor,
      }));
    });
  }

  /** Where the equations cannot be solved for any name: choose the parameters, and solve for the states numerically. */
  private solvedPoints(wanted: number): Point[] {
    const { solver, isState } = this.region;
    const equations = this.atoms.filter(({ signs }) => signs === NOUGHT);
    const atoms = this.atoms.filter(({ value, signs }) => signs !== NOUGHT && ![...symbolsOf(value)].some(isState));
    const parameters = equations.length > 0 ? solver?.choices(equations, atoms) : undefined;
    if (!solver || !parameters) return [];
    const others = [...symbolsOf([...this.atoms.map(({ value }) => value), ...(this.options.others ?? [])])].map(symbol);
    const choices = new WitnessSearch(parameters, [], {
      effort: { ...this.effort, samples: 6, steps: 50 },
      others,
    }).samples();
    const found: Point[] = [];
    for (const choice of choices) {
      const points = solver.pointsAt(choice as ClosedPoint);
      this.tested += points.length;
      if (found.push(...points.filter((point) => this.accepts(point))) >= wanted) break;
    }
    return found;
  }
}
