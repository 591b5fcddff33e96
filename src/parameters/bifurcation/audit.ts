// Holds a threshold's formula against the event itself, away from the given values. The other parameters are moved in a
// few seeded directions, and the event is followed there by Newton's method, which shares no elimination with the formula.
import { submatrix } from '../../algebra/matrix.js';
import { evaluate } from '../../expression/evaluate.js';
import type { Expression } from '../../expression/tree.js';
import { type Vector, determinant, largest, scaled, shifted, solve, transposed } from '../../numerics/linear.js';
import { newton } from '../../numerics/newton.js';
import { seededRandom } from '../../support/random.js';
import { crossingNear } from './crossing.js';
import { spectrumAt } from './detect.js';
import type { Flow } from './flow.js';
import { measure } from './probe.js';
import type { EventKind } from './result.js';

const [DIRECTIONS, MOST_MOVES, NEWTON_STEPS] = [3, 24, 10];
/** As shares of each parameter's value: how far it is moved at most, and at least before a formula counts as checked. */
const [REACH, LEAST_REACH] = [0.2, 1e-4];
/** Stands in for the size of a parameter that is 0. */
const SIZE_OF_ZERO = 0.1;
const [DIFFERENCE, CONVERGED, AGREEMENT] = [1e-7, 1e-10, 1e-8];
/** A slower contraction may end at another event. */
const CONTRACTION = 0.25;

/** `lost`: the event exists only at the given values, or could not be followed from them. */
export type AuditVerdict = 'agrees' | 'disagrees' | 'lost';

export class ThresholdAudit {
  private readonly free: readonly number[];
  private readonly units: Vector;
  private readonly isCrossing: boolean;

  /** `flow` has the other parameters as its constants. The `held` states stay 0. */
  constructor(
    private readonly flow: Flow,
    private readonly event: EventKind,
    private readonly place: Vector,
    private readonly held: readonly number[],
  ) {
    const { model } = flow;
    this.free = [...flow.anySign.keys()].filter((j) => !held.includes(j));
    const isSized = (j: number): boolean => place[j] > 0 && !model.real.has(model.states[j] ?? model.parameters[0]);
    this.units = place.map((value, j) => Math.abs(value) + (isSized(j) ? 0 : 1e-2 * (largest(place) || 1)));
    const volume = () => measure(flow, place, ({ jacobian }) => ({ own: determinant(submatrix(jacobian, this.free)) })).own;
    this.isCrossing = event.type !== 'hopf' && event.type !== 'fold' && this.free.length > 0 && volume() === 0;
  }

  verdictOn(formula: Expression): AuditVerdict {
    const { constants, model } = this.flow;
    const [random, names] = [seededRandom(1), model.parameters.slice(1)];
    let verdict: AuditVerdict = 'agrees';
    for (let trial = 0; trial < DIRECTIONS; trial++) {
      const direction = constants.map((value, k) => {
        const share = (0.3 + 0.7 * random()) * (value === 0 || random() < 0.5 ? 1 : -1);
        return names[k] === 'pi' ? 0 : share * (value || SIZE_OF_ZERO);
      });
      let reached = 0;
      for (const { distance, place } of this.path(direction)) {
        const moved = shifted(constants, direction, distance);
        const said = evaluate(formula, new Map(names.map((name, k) => [name, moved[k]])));
        if (!(Math.abs(said - place.at(-1)!) <= AGREEMENT * (this.units.at(-1)! + Math.abs(said)))) return 'disagrees';
        reached = distance;
      }
      if (reached < LEAST_REACH) verdict = 'lost';
    }
    return verdict;
  }

  /** The event at ever greater distances in this direction of the other parameters, for as long as it can be followed. */
  private *path(direction: Vector): Generator<{ distance: number; place: Vector }> {
    let [distance, step, place, slope] = [0, REACH / 16, this.place, scaled(this.place, 0)];
    for (let moves = 0; moves < MOST_MOVES && distance < REACH; moves++) {
      const constants = shifted(this.flow.constants, direction, distance + step);
      const next = this.flow.withConstants(constants, () => this.eventNear(shifted(place, slope, step)));
      if (!next) {
        step /= 4;
        continue;
      }
      [distance, place, slope] = [distance + step, next, scaled(shifted(next, place, -1), 1 / step)];
      step = Math.min(2 * step, REACH / 4);
      yield { distance, place };
    }
  }

  private eventNear(start: Vector): Vector | undefined {
    const { flow, free, held } = this;
    const place = this.isCrossing ? crossingNear(flow, free, start) : this.zeroOfTest(start);
    if (!place?.every((value, j) => (flow.anySign[j] === false ? value >= 0 : Number.isFinite(value)))) return undefined;
    if (!this.isCrossing) return flow.rests(place, held) ? place : undefined;
    const isSettled = largest(crossingNear(flow, free, place).map((value, j) => (value - place[j]) / this.units[j])) < CONVERGED;
    return isSettled && flow.rests(place, [...free, ...held]) ? place : undefined;
  }

  /** The determinant, or the real part of the eigenvalue that is nearest to the Hopf point's. */
  private test(place: Vector): number {
    const { flow, event } = this;
    if (event.type !== 'hopf') return determinant(flow.jacobian(place).map((row) => row.slice(0, -1)));
    const distance = ([re, im]: readonly number[]): number => Math.hypot(re, im - event.frequency);
    const [re, im] = spectrumAt(flow, place).sort((a, b) => distance(a) - distance(b))[0] ?? [];
    return im > 0 ? re : NaN;
  }

  private zeroOfTest(start: Vector): Vector | undefined {
    const { flow, free, units } = this;
    const axes = [...free, flow.size].map((j) => units.map((unit, k) => (k === j ? unit : 0)));
    const residual = (place: Vector): Vector => [...flow.rates(place).filter((_, i) => free.includes(i)), this.test(place)];
    let previous = 1;
    const { x, status } = newton<Vector, Vector, Vector[]>(start, {
      mostSteps: NEWTON_STEPS,
      residual,
      jacobian: (place, here) =>
        transposed(axes.map((axis) => scaled(shifted(residual(shifted(place, axis, DIFFERENCE)), here, -1), 1 / DIFFERENCE))),
      solve,
      move: (place, correction) => {
        const size = largest(correction);
        if (!(size <= CONTRACTION * previous)) return { x: place, status: 'failed' };
        previous = size;
        const moved = axes.reduce<Vector>((sum, axis, k) => shifted(sum, axis, -correction[k]), place);
        return { x: moved, status: size < CONVERGED ? 'converged' : 'going' };
      },
    });
    return status === 'converged' ? x : undefined;
  }
}
