// Each theorem on a threshold against the numerical Jacobian, at seeded parameters that are moved onto that threshold.
// A check is true where it finds a plain contradiction; whatever rounding leaves open passes.
import type { Matrix } from '../../algebra/matrix.js';
import { symbol } from '../../expression/build.js';
import { derivative } from '../../expression/derivative.js';
import type { Definition, Expression } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import { eigenvalues } from '../../numerics/eigenvalues.js';
import { around } from '../../numerics/interval.js';
import { type Vector, determinant, dot, largest, shifted, solve, transposed } from '../../numerics/linear.js';
import type {
  Coefficient,
  HopfTheorem,
  SaddleNode,
  ThresholdTheorem,
  Transcritical,
} from '../../stability/thresholds/findings.js';
import { unlessLimited } from '../../support/budget.js';
import { seededRandom } from '../../support/random.js';
import type { Fault, SymbolicAnalysis } from '../findings.js';
import { FamilyReader } from './family-points.js';
import { ModelField, clearEigenvalues } from './field-at.js';
import { type Ranges, middleOf, parameterSamples, truthOf, truthOfAll } from './sample.js';

const [MOST_SAMPLES, POINTS_WANTED] = [36, 2];
/** Relative: a step off the threshold, a step of a difference quotient, and what counts as equal. */
const [SIDE_STEP, DIFFERENCE_STEP, TOLERANCE] = [1e-2, 1e-6, 1e-4];
/** Without a closed form, the parameter is scaled by these factors until the equation's sign changes. */
const SCALES = [1 / 16, 1 / 4, 1, 4, 16];
/** Two points that differ by less than this part are about to meet. */
const NEAR_FOLD = 0.1;
const [HALVINGS, MOST_SEARCHES] = [30, 4];

type Values = ReadonlyMap<string, number>;

interface Place {
  readonly values: Values;
  readonly point: Vector;
  readonly range: Ranges;
  readonly exists: boolean | undefined;
}

const differ = (a: number, b: number, scale = Math.abs(a) + Math.abs(b)): boolean => Math.abs(a - b) > TOLERANCE * scale;

/** The solution of consistent equations, of which the last alone has the right side 1. */
function unitSolution(rows: Matrix<number>): number[] {
  const columns = transposed(rows.map((row) => row.map((entry) => entry / (largest(row) || 1))));
  return solve(
    columns.map((a) => columns.map((b) => dot(a, b))),
    columns.map((column) => column[column.length - 1]),
  );
}

class ThresholdAudit {
  private readonly reader: FamilyReader;
  private readonly definitions: readonly Definition[];
  private searches = 0;
  /** At how many points the theorem was confirmed. */
  seen = 0;

  constructor(
    private readonly model: Model,
    private readonly field: ModelField,
    private readonly analysis: SymbolicAnalysis,
    private readonly theorem: ThresholdTheorem,
  ) {
    const family = analysis.families.find(({ name }) => name === theorem.at)!;
    const { name = '', value, parts = [] } = analysis.reproduction ?? {};
    const entries = (theorem.kind === 'transcritical' && theorem.steps?.entries) || [];
    this.reader = new FamilyReader(model, family);
    this.definitions = [...family.where, ...parts, ...(value ? [{ name, value }] : []), ...theorem.where, ...entries];
  }

  /** The parameters at which the theorem is contradicted. */
  fault(): Values | undefined {
    const { theorem } = this;
    if (theorem.kind === 'saddle-node')
      return [...parameterSamples(this.model, MOST_SEARCHES)].find(
        (sample) => this.seen === 0 && this.hasWrongFold(theorem, sample),
      );
    for (const sample of parameterSamples(this.model, MOST_SAMPLES)) {
      for (const place of this.criticalPlaces(sample)) {
        const matrix = this.matrixAt(place.values, place.point);
        if (!matrix || !truthOfAll([...this.model.assume, ...this.theorem.provided], place.range)) continue;
        if (this.isBeyondReproduction(place, matrix)) continue;
        if (this.isContradicted(place, matrix)) return place.values;
        if (++this.seen === POINTS_WANTED) return undefined;
      }
    }
    return undefined;
  }

  private placesAt(values: Values): Place[] {
    return this.reader.pointsAt(values, seededRandom(1)).points.map(({ coordinates, exists }) => ({
      values,
      exists,
      point: coordinates.map(middleOf),
      range: this.field.rangesAt(values, coordinates, this.definitions),
    }));
  }

  private moved(values: Values, value: number): Values {
    return new Map([...values, [this.theorem.parameter, value]]);
  }

  private matrixAt(values: Values, point: Vector): Matrix<number> | undefined {
    const coordinates = point.map((x) => around(x));
    return this.field.linearisedAt(this.field.rangesAt(values, coordinates))?.matrix;
  }

  /** The family's point that continues this one to other parameters. */
  private continued({ point }: Place, values: Values): Place | undefined {
    const distance = (other: Place): number => largest(shifted(other.point, point, -1));
    return this.placesAt(values).sort((a, b) => distance(a) - distance(b))[0];
  }

  private gap({ range }: Place): number {
    const { left, right } = this.theorem.equation;
    return middleOf(range(left)) - middleOf(range(right));
  }

  private criticalPlaces(sample: Values): Place[] {
    const { critical, parameter } = this.theorem;
    if (!critical) return this.searched(sample);
    return this.placesAt(sample).flatMap((place) => {
      const value = middleOf(place.range(critical));
      const isAdmissible = value > 0 || (value < 0 && this.model.real.has(parameter));
      const there = isAdmissible ? this.continued(place, this.moved(sample, value)) : undefined;
      return there?.exists ? [there] : [];
    });
  }

  /** Bisects the parameter between two values at which the equation's sides are in different order. */
  private searched(sample: Values): Place[] {
    if (this.searches++ >= MOST_SEARCHES) return [];
    const at = (value: number): Place | undefined => this.placesAt(this.moved(sample, value)).find(({ exists }) => exists);
    const valueAt = ({ values }: Place): number => values.get(this.theorem.parameter)!;
    const grid = SCALES.flatMap((scale) => at(scale * sample.get(this.theorem.parameter)!) ?? []);
    const k = grid.findIndex((place, i) => i > 0 && this.gap(place) * this.gap(grid[i - 1]) < 0);
    if (k < 0) return [];
    let [low, high] = [grid[k - 1], grid[k]];
    const span = Math.min(Math.abs(this.gap(low)), Math.abs(this.gap(high)));
    for (let step = 0; step < HALVINGS; step++) {
      const middle = at((valueAt(low) + valueAt(high)) / 2);
      if (!middle) return [];
      [low, high] = this.gap(middle) * this.gap(low) > 0 ? [middle, high] : [low, middle];
    }
    // The sign also changes at a pole, and at a jump to another root.
    return Math.abs(this.gap(low)) < DIFFERENCE_STEP * span ? [low] : [];
  }

  /** Where two points vanish together, their determinants have opposite signs, and the equation's sides change their order. */
  private hasWrongFold({ parameter, root, variable, mayBeEmpty }: SaddleNode, sample: Values): boolean {
    const at = (value: number): { value: number; places: Place[] } => ({
      value,
      places: this.placesAt(this.moved(sample, value)).filter(({ exists }) => exists),
    });
    const grid = SCALES.map((scale) => at(scale * sample.get(parameter)!));
    const k = grid.findIndex(({ places }, i) => i > 0 && Math.abs(places.length - grid[i - 1].places.length) === 2);
    if (k < 0) return false;
    let [few, many] = [grid[k - 1], grid[k]].sort((a, b) => a.places.length - b.places.length);
    for (let step = 0; step < HALVINGS / 2; step++) {
      const middle = at((few.value + many.value) / 2);
      [few, many] = middle.places.length === many.places.length ? [few, middle] : [middle, many];
    }
    const pairs = many.places.flatMap((a, i) => many.places.slice(i + 1).map((b) => [a, b]));
    const isClose = ([a, b]: Place[]): boolean => a.point.every((x, i) => Math.abs(x - b.point[i]) <= NEAR_FOLD * Math.abs(x));
    const pair = many.places.length - few.places.length === 2 ? pairs.find(isClose) : undefined;
    const matrices = pair?.flatMap(({ values, point }) => [this.matrixAt(values, point)].filter((each) => each !== undefined));
    if (!pair || matrices?.length !== 2) return false;
    if (determinant(matrices[0]) * determinant(matrices[1]) > 0) return !mayBeEmpty;
    this.seen++;
    if (!root) return this.gap(pair[0]) * this.gap(pair[1]) > 0;
    const coordinates = pair[0].point.map((x) => around(x));
    const beyond = { ...pair[0], range: this.field.rangesAt(this.moved(sample, few.value), coordinates, this.definitions) };
    const [said, first, second] = [pair[0].range(root), ...pair.map(({ range }) => range(symbol(variable)))].map(middleOf);
    const critical = this.theorem.critical ? middleOf(pair[0].range(this.theorem.critical)) : few.value;
    return (
      this.gap(pair[0]) * this.gap(beyond) > 0 ||
      (said - first) * (said - second) > 0 ||
      (critical - few.value) * (critical - many.value) > 0
    );
  }

  /** At the critical value, the eigenvalue 0 need not be the rightmost. R0 is then above 1, and the theorem says nothing. */
  private isBeyondReproduction(place: Place, matrix: Matrix<number>): boolean {
    const { theorem } = this;
    const grows = clearEigenvalues(matrix)?.some(([re]) => re > 0) === true;
    return theorem.kind === 'transcritical' && theorem.isReproductive && grows && !(this.gap(place) <= TOLERANCE);
  }

  private isContradicted(place: Place, matrix: Matrix<number>): boolean {
    const { theorem } = this;
    const spectrum = unlessLimited(() => eigenvalues(matrix));
    if (!spectrum || theorem.kind === 'saddle-node') return false;
    // With one free state, the whole Jacobian is 0 on the threshold, and gives no scale.
    const beside = this.matrixAt(this.moved(place.values, (1 + SIDE_STEP) * place.values.get(theorem.parameter)!), place.point);
    const size = largest([...matrix, ...(beside ?? [])].flat());
    const { left, right } = theorem.equation;
    const sides = [left, right].map((side) => middleOf(place.range(side)));
    if (!sides.includes(0) && differ(sides[0], sides[1])) return true;
    const onAxis = spectrum.filter(([re]) => !differ(re, 0, size));
    const wanted = this.analysis.conserved.length + (theorem.kind === 'hopf' ? 2 : 1);
    if (onAxis.length !== wanted) return onAxis.length < wanted;
    if (spectrum.some(([re]) => re > TOLERANCE * size)) return theorem.areOthersPlaced;
    if (this.hasWrongSide(theorem, place)) return true;
    if (theorem.kind === 'transcritical') return this.hasWrongDirection(theorem, place, matrix);
    const frequency = largest(onAxis.map(([, im]) => im));
    const said = theorem.frequencySquared && middleOf(place.range(theorem.frequencySquared));
    return frequency === 0 || (said !== undefined && differ(said, frequency ** 2));
  }

  /** A little to each side, the family has to be as stable as is said, and the speed has to point to the side that it does. */
  private hasWrongSide(theorem: Transcritical | HopfTheorem, place: Place): boolean {
    const value = place.values.get(theorem.parameter)!;
    const speed = theorem.kind === 'hopf' ? theorem.speed : theorem.steps?.b;
    const rising = speed?.value ? middleOf(place.range(speed.value)) * (theorem.kind === 'hopf' ? -1 : 1) : NaN;
    const isWrongAt = (step: number): boolean => {
      const near = this.continued(place, this.moved(place.values, value + step));
      const matrix = near?.exists && truthOfAll(theorem.provided, near.range) && this.matrixAt(near.values, near.point);
      const parts = (matrix && clearEigenvalues(matrix, this.analysis.conserved.length)?.map(([re]) => re)) || [0];
      if (!near || parts.includes(0)) return false;
      const grows = parts.some((re) => re > 0);
      return truthOf(theorem.unstable, near.range) === !grows || (rising * step !== 0 && rising * step * (grows ? 1 : -1) < 0);
    };
    // Another threshold may lie close by, but not at two distances.
    const isWrong = (side: number): boolean => [1, 1 / 8].every((part) => isWrongAt(side * part * SIDE_STEP * value));
    return hasWrongSign(speed, place.range) || isWrong(1) || isWrong(-1);
  }

  /** a, from numerical null vectors and a difference of Jacobians. */
  private hasWrongDirection(theorem: Transcritical, { values, point, range }: Place, matrix: Matrix<number>): boolean {
    const { states } = this.model;
    const only = (k: number): number[] => states.map((_, j) => Number(j === k));
    const own = states.indexOf(theorem.unit);
    const unit = only(own);
    const laws = this.analysis.conserved.map((law) => states.map((state) => middleOf(range(derivative(law, state)))));
    const w = unitSolution([...matrix.toSpliced(own, 1), ...laws, unit]);
    const v = unitSolution([
      ...transposed(matrix).toSpliced(own, 1),
      ...point.flatMap((x, k) => (x === 0 ? [] : [only(k)])),
      unit,
    ]);
    const step = (DIFFERENCE_STEP * Math.min(1, ...point.filter((x) => x !== 0).map(Math.abs))) / largest(w);
    const [ahead, behind] = [step, -step].map((by) => this.matrixAt(values, shifted(point, w, by)));
    if (!ahead || !behind) return false;
    const terms = ahead.flatMap((row, i) => row.map((entry, j) => (v[i] * (entry - behind[i][j]) * w[j]) / (2 * step)));
    const [a, scale] = [terms.reduce((x, y) => x + y), terms.reduce((x, y) => x + Math.abs(y), 0)];
    const isOff = (form?: Expression): boolean => form !== undefined && differ(middleOf(range(form)), a, 10 * scale);
    const { direction, backward, steps } = theorem;
    const isBackward = backward ? truthOf(backward, range) : direction === 'backward';
    return (
      (differ(a, 0, 10 * scale) && isBackward === a < 0) ||
      isOff(steps?.a.value) ||
      (steps?.entries !== undefined && isOff(steps.a.sum))
    );
  }
}

const hasWrongSign = (said: Coefficient | undefined, range: Ranges): boolean =>
  said?.value !== undefined && said.sign !== undefined && truthOf({ ...said.sign.proved, left: said.value }, range) === false;

/** The analysis without the theorems that the numbers contradict, or that rest on something withheld. */
export function withThresholdsAudited(model: Model, analysis: SymbolicAnalysis): SymbolicAnalysis {
  const { thresholds, families, incomplete } = analysis;
  if (!thresholds?.theorems.length) return analysis;
  const field = new ModelField(model);
  const faults: Fault[] = [];
  const isShaken = incomplete.some((each) => each.kind === 'fault' && each.about === 'reproduction');
  const theorems = thresholds.theorems.filter((theorem) => {
    if (isShaken || !families.some(({ name, linearisation }) => name === theorem.at && linearisation)) return false;
    const audit = new ThresholdAudit(model, field, analysis, theorem);
    const values = audit.fault();
    if (values) faults.push({ about: 'threshold', family: theorem.at, values });
    return !values && (audit.seen > 0 || !theorem.mayBeEmpty);
  });
  return {
    ...analysis,
    thresholds: { ...thresholds, theorems },
    incomplete: [...incomplete, ...faults.map((fault) => ({ kind: 'fault' as const, ...fault }))],
  };
}
