import { Rational } from '../../algebra/rational.js';
import { searchRoots } from '../../equilibria/numeric/root-search.js';
import { nodesOf } from '../../expression/tree.js';
import type { Setting } from '../../model/model.js';
import { type Field, compileField } from '../../numerics/field.js';
import { type Vector, largest } from '../../numerics/linear.js';
import { numericEquilibria } from '../../stability/numeric/equilibria.js';
import type { Budget } from '../../support/budget.js';
import { seededRandom } from '../../support/random.js';
import { WORK } from '../../support/tuning.js';
import { type Curve, Face, type Window } from './curve.js';
import type { Flow } from './flow.js';

const STARTS = 20;
const ROAMING_STARTS = 300;
const MOST_CURVES = 200;
/** A proof that a list is complete costs most where it fails, and then tends to fail at other values too. */
const MOST_FAILED_PROOFS = 2;
const [LEAST_EXTENT, LEAST_LENGTH] = [1e-8, 1e-5];

/** A short decimal in the middle part of an interval, which keeps exact arithmetic quick. */
function roundWithin(low: number, high: number): number {
  const middle = low + 0.47 * (high - low);
  for (let digits = 2; digits < 17; digits++) {
    const value = Number(middle.toPrecision(digits));
    if (Math.abs(value - middle) < 0.1 * (high - low)) return value;
  }
  return middle;
}

/** Values that cut a window evenly, and also by ratio where it spans orders of magnitude. */
export function spread({ low, high }: Pick<Window, 'low' | 'high'>, parts: number): number[] {
  const shares = Array.from({ length: parts + 1 }, (_, k) => k / parts);
  const byRatio = low > 0 && high > 20 * low ? shares.slice(1, -1).map((share) => low * (high / low) ** share) : [];
  return [...shares.map((share) => low * (1 - share) + high * share), ...byRatio].sort((a, b) => a - b);
}

/** Relative to the range. */
const SAME_VALUE = 1e-9;

/** Collects the curves of equilibria: whatever is found at some value of the parameter, and lies on none yet, starts another. */
export class CurveCollector {
  readonly curves: Curve[] = [];
  /** Whether equilibria were met that are not isolated. */
  hasContinuum = false;
  private readonly faces = new Map<string, Face>();
  private readonly sampled: number[] = [];
  private readonly seeds: Vector[] = [];
  private readonly floors: number[];
  private continua: readonly number[] = [];
  private failedProofs = 0;
  private field: Field | undefined;

  constructor(
    private readonly flow: Flow,
    private readonly range: Pick<Window, 'low' | 'high'>,
    private readonly settingAt: (value: Rational) => Setting,
    private readonly budget: Budget,
  ) {
    this.floors = flow.anySign.map(() => 1e-3);
  }

  get isFull(): boolean {
    return this.curves.length >= MOST_CURVES;
  }

  /** At these values the equilibria form a continuum. A curve that started there would run along it, and be no branch. */
  avoid(values: readonly number[]): void {
    this.continua = values;
  }

  /** Lists the equilibria at a value between each two of these, unless that was done before. */
  sampleBetween(values: readonly number[], method: 'exact' | 'search'): void {
    const { low, high } = this.range;
    const cuts = [low, ...values.filter((value) => value > low && value < high), high].sort((a, b) => a - b);
    cuts.slice(1).forEach((to, i) => {
      const from = cuts[i];
      if (to - from <= 1e-12 * Math.abs(to) || this.sampled.some((value) => value > from && value < to)) return;
      const value = roundWithin(from, to);
      this.sampled.push(value);
      if (method === 'exact') this.list(value);
      else this.search(value);
    });
  }

  search(value: number): void {
    const { model, constants, anySign } = this.flow;
    this.field ??= compileField(model.equations, model.states, model.parameters);
    this.field.setParameters([value, ...constants]);
    const numbers = [...nodesOf(model.equations)].flatMap((node) => (node.kind === 'number' ? [node.value.toNumber()] : []));
    const scales = [...numbers, ...constants, value].map(Math.abs).filter((size) => size > 0);
    const nearby = this.curves.flatMap(({ places }) =>
      places.filter((place, i) => i > 0 && (place.at(-1)! - value) * (places[i - 1].at(-1)! - value) <= 0),
    );
    const guesses = [...nearby, ...this.seeds.slice(-4)].map((place) => place.slice(0, -1));
    const ranges = anySign.map((isReal) => (isReal ? 'real' : 'non-negative'));
    const { roots } = searchRoots(
      this.field,
      { ranges, scales, guesses, starts: STARTS },
      this.budget.part(WORK.parameters.branchSample),
    );
    this.start(roots.filter(({ singular }) => !singular).map(({ x }) => [...x, value]));
  }

  /** Looks for curves from random places, with the parameter free. */
  roam(): void {
    const random = seededRandom(1);
    const pick = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)];
    const values = spread(this.range, 50);
    for (const face of new Set([this.faceOf([...this.floors, this.range.high]), ...this.faces.values()])) {
      for (let round = 0; round < ROAMING_STARTS && face.free.length > 0; round++) {
        this.budget.spend(10 * face.free.length ** 3);
        const [known, reach] = [pick(this.seeds) ?? [], pick([0.5, 1, 2, 3])];
        const start = this.flow.anySign.map((isReal, j) => {
          const size = (known[j] || largest(known.slice(0, -1)) || 1) * 10 ** (reach * (2 * random() - 1));
          return (
            !face.free.includes(j) ? 0
            : isReal && random() < 0.5 ? -size
            : size
          );
        });
        const place = face.approach([...start, pick(values)]);
        const isClear = (j: number): boolean => this.flow.anySign[j] || place![j] > 1e-6 * start[j];
        if (place && face.free.every(isClear) && this.flow.rests(place, [...start.keys()])) this.add(place);
      }
    }
  }

  private list(value: number): void {
    const { model } = this.flow;
    const { equilibria, continua, certified } = numericEquilibria(model, this.settingAt(Rational.fromNumber(value)), {
      method: this.failedProofs < MOST_FAILED_PROOFS ? 'auto' : 'search',
      budget: this.budget.part(2 * WORK.parameters.branchSample),
    });
    if (!certified) this.failedProofs++;
    this.hasContinuum ||= continua.length > 0;
    this.start(equilibria.map(({ point }) => [...model.states.map((state) => point[state]), value]));
  }

  private start(seeds: readonly Vector[]): void {
    if (this.curves.length === 0)
      this.floors.forEach((floor, j) => (this.floors[j] = 0.01 * largest(seeds.map((seed) => seed[j])) || floor));
    for (const seed of seeds) this.add(seed);
  }

  private add(found: Vector): void {
    const width = this.range.high - this.range.low;
    if (this.continua.some((value) => Math.abs(value - found.at(-1)!) <= SAME_VALUE * width)) return;
    const seed = found.map((value, j) => (this.flow.anySign[j] && Math.abs(value) < 1e-12 * this.floors[j] ? 0 : value));
    const face = this.faceOf(seed);
    const passes = ({ face: own, places }: Curve, place: Vector): boolean =>
      own === face && places.some((b, i) => i > 0 && face.shareOf(place, places[i - 1], b) !== undefined);
    if (this.isFull || this.curves.some((known) => passes(known, seed))) return;
    const curve = face.trace(seed, this.budget);
    // A line of equilibria at one value of the parameter is no branch.
    if (!curve || curve.places.every((place) => Math.abs(face.gap(seed, place).at(-1)!) < LEAST_EXTENT)) return;
    // Nor is the one point at which a branch crosses a face that is not invariant.
    const isPoint = curve.places.every((place) => largest(face.gap(seed, place)) < LEAST_LENGTH);
    if (isPoint && curve.endings.every((ending) => ending === 'stuck')) return;
    // A seed beyond the point where a curve stalled leads back onto that curve.
    const probes = [0.3, 0.5, 0.7].map((share) => curve.places[Math.floor(share * curve.places.length)]);
    if (this.curves.some((known) => probes.every((probe) => passes(known, probe)))) return;
    this.seeds.push(seed);
    this.curves.push(curve);
  }

  private faceOf(place: Vector): Face {
    const { flow } = this;
    // A state of either sign is held at 0 only where it stays there, whatever the others do.
    const closure = (support: number[]): number[] => {
      const rates = flow.rates(
        place.map((value, j) =>
          support.includes(j) ? value + this.floors[j] * Math.sqrt(j + 2)
          : j < flow.size ? value
          : 1.01 * value + 1e-9,
        ),
      );
      const grown = [...flow.anySign.keys()].filter((j) => support.includes(j) || (flow.anySign[j] && rates[j] !== 0));
      return grown.length > support.length ? closure(grown) : support;
    };
    const free = closure([...flow.anySign.keys()].filter((j) => place[j] !== 0));
    if (!this.faces.has(`${free}`)) this.faces.set(`${free}`, new Face(this.flow, free, { ...this.range, floors: this.floors }));
    return this.faces.get(`${free}`)!;
  }
}
