// A set of inequalities in floating point, as a height to climb: it is positive where all of them hold.
import { Rational } from '../../algebra/rational.js';
import { number, symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import { magnitudes } from '../../numerics/magnitudes.js';
import { compileExpressions } from '../../numerics/program/compile.js';
import type { Evaluator } from '../../numerics/program/program.js';
import { type Atom, replacer } from '../atoms.js';
import { ClosedPoint } from '../point.js';
import { Region } from '../region.js';
import { ANY, NEGATIVE, NON_ZERO, NOUGHT, POSITIVE, type Signs } from '../signs/signs.js';
import type { Parametrisation } from './parametrisation.js';

/** Heights within this of zero may be due to rounding. */
export const NOISE = 1e-11;

const FARTHEST = 1e7;
const SIMPLEST = [1, 2, 3, 1 / 2, 4, 5, 1 / 3, 1 / 4, 3 / 2, 10, 1 / 5, 1 / 10, 20, 1 / 20, 100, 1 / 100];

/** The convergents of the continued fraction, up to the one that gives the number back. */
function convergents(value: number): [top: number, bottom: number][] {
  const found: [number, number][] = [];
  let [rest, p, q, olderP, olderQ] = [Math.abs(value), 1, 0, 0, 1];
  while (found.length < 30 && q < 1e9) {
    const whole = Math.floor(rest * (1 + 1e-13));
    [p, q, olderP, olderQ] = [whole * p + olderP, whole * q + olderQ, p, q];
    found.push([Math.sign(value) * p, q]);
    if (!(Math.abs(p / q - Math.abs(value)) > 1e-12 * Math.abs(value))) break;
    rest = 1 / (rest - whole);
  }
  return found;
}

const asFraction = (value: number): [number, number] => convergents(value).at(-1) as [number, number];

/** About the number of digits that it takes to write the value as a fraction. */
function complexity(value: number): number {
  const [top, bottom] = asFraction(value);
  return Math.min(12, Math.log10(Math.abs(top) + 1) + 1.2 * Math.log10(bottom)) || 0;
}

export class Landscape {
  /** The names whose values make up a position. */
  readonly free: readonly string[];
  /** The operations in one evaluation. */
  readonly size: number;
  /** How many of the positions visited met every atom but the last. */
  tested = 0;
  private readonly freeSigns: readonly Signs[];
  private readonly signs: readonly Signs[];
  private readonly formulas: ReadonlyMap<string, Expression>;
  private readonly evaluate: Evaluator;
  private readonly out: Float64Array;

  /** `atoms` may include the equations that the parametrisation solves. */
  constructor(
    private readonly region: Region,
    { formulas }: Parametrisation,
    atoms: readonly Atom[],
    others: readonly Expression[],
  ) {
    this.formulas = formulas;
    this.free = region.namesWith([...atoms.map(({ value }) => value), ...others]).filter((name) => !formulas.has(name));
    this.freeSigns = this.free.map((name) => region.signsOfName(name));
    const solved = [...formulas.keys()].map((name) => ({ value: symbol(name), signs: region.signsOfName(name) }));
    // An equation only has to have a value.
    const all = [...solved, ...atoms.map((atom) => (atom.signs === NOUGHT ? { ...atom, signs: ANY } : atom))];
    const inFree = replacer(formulas);
    const values = all.map(({ value }) => inFree(region.place(value)));
    const routine = compileExpressions([...values, ...values.map(magnitudes())], { inputs: this.free });
    routine.setParameters([]);
    this.evaluate = routine.evaluate;
    this.size = routine.body.length + 1;
    this.signs = all.map(({ signs }) => signs);
    this.out = new Float64Array(2 * all.length);
  }

  /** The least margin where all atoms hold, and otherwise minus the sum of the shortfalls. Margins are relative. */
  height(position: readonly number[]): number {
    const { out, signs } = this;
    this.evaluate(position, out);
    let [least, shortfall] = [1, 0];
    for (let i = 0; i < signs.length; i++) {
      if (i === signs.length - 1 && shortfall === 0) this.tested++;
      if (!Number.isFinite(out[i])) return -Infinity;
      const share = out[i] / out[signs.length + i] || 0;
      const isExactZero = out[i] === 0 && out[signs.length + i] === 0;
      if (signs[i] === ANY || (isExactZero && signs[i] & NOUGHT)) continue;
      const margin =
        isExactZero ? -1
        : signs[i] === NON_ZERO ? Math.abs(share)
        : signs[i] & POSITIVE ? share
        : -share;
      least = Math.min(least, margin);
      shortfall += Math.min(0, margin);
    }
    return shortfall < 0 ? shortfall : least;
  }

  /** A position whose logarithms lie within `spread` of zero. */
  sample(random: () => number, spread: number): number[] {
    return this.freeSigns.map((signs) => (signs & NEGATIVE && random() < 0.5 ? -1 : 1) * Math.exp(spread * (2 * random() - 1)));
  }

  /** A (1+1) evolution strategy in the logarithms. It stops where all atoms clearly hold. */
  climb(start: readonly number[], random: () => number, steps: number): readonly number[] {
    let [position, height, stride] = [start, this.height(start), 1];
    for (let step = 0; step < steps && height < 1e-4; step++) {
      const share = step % 2 === 0 ? 1 : 0.3;
      const moved = position.map((value, i) => {
        const next = random() < share ? value * Math.exp(stride * (random() + random() - 1)) : value;
        if (Math.abs(next) > FARTHEST || Math.abs(next) < 1 / FARTHEST) return value;
        return this.freeSigns[i] & NEGATIVE && random() < 0.02 ? -next : next;
      });
      const reached = this.height(moved);
      stride =
        reached > height ? Math.min(4, stride * 1.5)
        : stride < 1e-3 ? 2
        : stride * 0.92;
      if (reached > height) [position, height] = [moved, reached];
    }
    return position;
  }

  /** The position to as few digits as keep it above `floor`. */
  rounded(position: readonly number[], floor: number): readonly number[] {
    const candidates = [3, 4, 6, 9].map((digits) => position.map((value) => Number(value.toPrecision(digits))));
    return candidates.find((candidate) => this.height(candidate) > floor) ?? position;
  }

  /** Moves to small fractions, one name at a time, while the height stays above `floor`. */
  simplified(start: readonly number[], floor: number): { position: readonly number[]; cost: number } {
    const costOf = (position: readonly number[]): number => {
      if (!(this.height(position) > floor)) return Infinity;
      return [...position, ...this.out.subarray(0, this.formulas.size)].reduce((total, value) => total + complexity(value), 0);
    };
    let best = { position: start, cost: costOf(start) };
    for (let [pass, before] = [0, Infinity]; pass < 4 && best.cost < before; pass++) {
      before = best.cost;
      start.forEach((_, i) => {
        const value = best.position[i];
        const near = [
          ...convergents(value)
            .slice(0, 8)
            .map(([p, q]) => p / q),
          ...[1, 2, 3].map((d) => Number(value.toPrecision(d))),
        ];
        for (const option of [...SIMPLEST.map((size) => size * (Math.sign(value) || 1)), ...near]) {
          if (option === 0 && !(this.freeSigns[i] & NOUGHT)) continue;
          const position = best.position.with(i, option);
          const cost = costOf(position);
          if (cost < best.cost) best = { position, cost };
        }
      });
    }
    return best;
  }

  /** The exact point: the free names as fractions, and all others worked out from them. */
  pointAt(position: readonly number[]): ClosedPoint {
    const values = new Map(this.free.map((name, i) => [name, number(Rational.of(...asFraction(position[i])))]));
    for (const formulas of [this.formulas, this.region.fixed]) {
      const workOut = replacer(new Map(values));
      for (const [name, formula] of formulas) values.set(name, workOut(formula));
    }
    return new ClosedPoint(values, this.region.host);
  }
}
