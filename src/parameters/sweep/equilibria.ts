import type { Complex } from '../../algebra/real/complex-roots.js';
import { obstacleToAlgebra } from '../../equilibria/numeric/polynomial-system.js';
import { searchRoots } from '../../equilibria/numeric/root-search.js';
import { Thresholds } from '../../equilibria/numeric/switches.js';
import { EnclosedSpectrum } from '../../numerics/enclosed-spectrum.js';
import { Enclosure } from '../../numerics/enclosure.js';
import { type Field, compileField } from '../../numerics/field.js';
import { stabilityOf } from '../../stability/eigenvalue-types.js';
import { numericEquilibria } from '../../stability/numeric/equilibria.js';
import type { NumericEquilibrium } from '../../stability/numeric/result.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import { EnclosedJacobian } from './enclosed-jacobian.js';
import { type Encloser, encloserOf, problemOf } from './enclosures.js';
import type { Grid } from './grid.js';
import type { EquilibriaAt, SweptEquilibrium } from './result.js';
import { type Dynamics, type Variation, settingAt } from './variation.js';

/** Up to so many points, each gets the whole work that `analyze` spends on one. */
const SMALL_GRID = { exact: 30, search: 100 };
const [PILOTS, GUESSES_PER_PATTERN, STARTS] = [12, 4, 12];

const byCoordinates = (a: SweptEquilibrium, b: SweptEquilibrium): number =>
  a.point.reduce((gap, x, j) => gap || x - b.point[j], 0);

/**
 * The equilibria at each point of a grid. Floating point with error bounds answers where it can prove its answer, and exact
 * arithmetic elsewhere. A point's result depends on nothing that was asked before.
 */
export class EquilibriumSweep {
  /** Why no list can be certified. */
  private readonly obstacle: string | undefined;
  private readonly enclose: Encloser | undefined;
  private readonly constants: readonly number[];
  private readonly jacobian: EnclosedJacobian;
  private readonly spectrum = new EnclosedSpectrum();
  private search:
    { field: Field; thresholds: Thresholds; pilots: { index: number; points: (readonly number[])[] }[] } | undefined;

  constructor(
    private readonly variation: Variation,
    private readonly dynamics: Dynamics,
    private readonly grid: Grid,
  ) {
    const { parameters } = dynamics.model;
    const problem = problemOf(dynamics.model, variation.names);
    const signed = grid.axes.map(({ spacing, count, value }) =>
      (spacing === 'list' ? Array.from({ length: count }, (_, index) => index) : [0, count - 1]).every(
        (index) => value(index) >= 0,
      ),
    );
    this.obstacle = obstacleToAlgebra(problem);
    this.enclose = grid.size > SMALL_GRID.exact ? encloserOf(problem, signed) : undefined;
    this.constants = parameters.slice(variation.names.length).map((name) => variation.inexact.get(name)!);
    this.jacobian = new EnclosedJacobian(dynamics.model);
  }

  /** Whether most points take microseconds, and not milliseconds. */
  get isQuick(): boolean {
    return this.enclose !== undefined;
  }

  at(index: number): EquilibriaAt {
    const values = this.grid.values(index);
    const given = [...values, ...this.constants].map(Enclosure.near);
    const points =
      this.enclose?.(given) ?? (this.obstacle && this.grid.size > SMALL_GRID.search ? this.searched(index, values) : undefined);
    const equilibria = points?.map((point) => this.judged(point, given));
    if (!equilibria?.every((equilibrium) => equilibrium !== undefined)) return this.thoroughly(index);
    return { values, certified: !this.obstacle, equilibria: equilibria.sort(byCoordinates) };
  }

  private judged(point: readonly Enclosure[], given: readonly Enclosure[]): SweptEquilibrium | undefined {
    const matrix = this.jacobian.at([...point, ...given]);
    const eigenvalues = matrix && this.spectrum.of(matrix);
    return eigenvalues === undefined ? undefined : (
        this.described(
          point.map(({ value }) => value + 0),
          eigenvalues,
        )
      );
  }

  /** Leaves out the eigenvalue -1 that each conserved level has brought in. */
  private described(point: readonly number[], all: readonly Complex[] | null): SweptEquilibrium {
    if (!all) return { point, type: 'no linearisation', stable: null, maxReal: null };
    const eigenvalues = this.dynamics.levels.reduce((rest) => {
      const distances = rest.map(([re, im]) => Math.hypot(re + 1, im));
      return rest.toSpliced(distances.indexOf(Math.min(...distances)), 1);
    }, all);
    const { type, stable } = stabilityOf(eigenvalues);
    return { point, type, stable, maxReal: eigenvalues.length > 0 ? eigenvalues.at(-1)![0] + 0 : null };
  }

  private thoroughly(index: number): EquilibriaAt {
    const { model } = this.dynamics;
    const { certified, equilibria, continua } = numericEquilibria(model, settingAt(this.variation, this.grid.exact(index)));
    const describe = ({ point, eigenvalues }: NumericEquilibrium) =>
      this.described(
        model.states.map((state) => point[state]),
        eigenvalues,
      );
    const examples = continua.map(({ example }): SweptEquilibrium => ({ ...describe(example), type: 'continuum', stable: null }));
    // A large grid only searches a transcendental model, and what a point promises does not depend on the grid's size.
    return {
      values: this.grid.values(index),
      certified: certified && !this.obstacle,
      equilibria: [...equilibria.map(describe), ...examples],
    };
  }

  /** A short search, which also starts from what thorough ones found at the nearest of a few fixed points of the grid. */
  private searched(index: number, values: readonly number[]): Enclosure[][] | undefined {
    const {
      grid,
      dynamics: { model },
    } = this;
    this.search ??= {
      field: compileField(model.equations, model.states, model.parameters),
      thresholds: new Thresholds(model.equations, model.states, model.parameters),
      pilots: Array.from({ length: PILOTS }, (_, k) => {
        const shares = grid.axes.map((__, axis) => ((k + 0.5) * (axis === 0 ? 1 / PILOTS : Math.sqrt(axis + 1))) % 1);
        const pilot = grid.axes.reduce((total, { count }, axis) => total * count + Math.floor(shares[axis] * count), 0);
        return { index: pilot, points: this.thoroughly(pilot).equilibria.map(({ point }) => point) };
      }),
    };
    const { field, thresholds, pilots } = this.search;
    const distance = (other: number): number =>
      Math.hypot(...grid.axes.map(({ count }, k) => (grid.indexOn(k, index) - grid.indexOn(k, other)) / count));
    const known = pilots.toSorted((a, b) => distance(a.index) - distance(b.index)).flatMap(({ points }) => points);
    const patternOf = (point: readonly number[]): string => `${point.map(Math.sign)}`;
    const guesses = known.filter(
      (point, i) => known.slice(0, i).filter((other) => patternOf(other) === patternOf(point)).length < GUESSES_PER_PATTERN,
    );
    for (const equations of [field, thresholds]) equations.setParameters([...values, ...this.constants]);
    const ranges = model.states.map((state) => (model.real.has(state) ? 'real' : 'non-negative'));
    const found = unlessLimited(() =>
      searchRoots(field, { ranges, guesses, thresholds, starts: STARTS }, new Budget(WORK.parameters.pointSearch)),
    );
    if (!found || found.cutShort || found.continua.length > 0 || found.roots.some(({ singular }) => singular)) return undefined;
    return found.roots.map(({ x, error }) => Array.from(x, (value, j) => Enclosure.within(value, 10 * error[j])));
  }
}
