// The points that a family's printed formulas give at some parameter values, read as a user would read them.
import { ZERO, symbol } from '../../expression/build.js';
import { type Definition, type Expression, folding, withChildren } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import { eigenvalues } from '../../numerics/eigenvalues.js';
import { rangerAt } from '../../numerics/identity.js';
import { type Range, around, signOfRange } from '../../numerics/interval.js';
import { plus, times } from '../../prove/atoms.js';
import { coefficientsOf } from '../../prove/coefficients.js';
import { Budget, unlessLimited } from '../../support/budget.js';
import { WORK } from '../../support/tuning.js';
import type { Family } from '../findings.js';
import { type Ranges, exactly, middleOf, rangesAt, truthOfAll } from './sample.js';

/** The relative error allowed to a floating root. It is confirmed by a change of sign. */
const ROOT_ERROR = 1e-9;
/** A coordinate that is known less sharply is no basis for an audit. */
const WIDEST = 1e-6;

export interface FamilyPoint {
  readonly coordinates: readonly Range[];
  /** Encloses the family's formulas there. */
  readonly range: Ranges;
  /** What the conditions of existence say. */
  readonly exists: boolean | undefined;
}

export interface FamilyPoints {
  readonly points: readonly FamilyPoint[];
  /** Whether there is no other that might exist. */
  readonly areAll: boolean;
  /** For a family with one polynomial: its positive roots, if each root is certain. */
  readonly positiveRoots?: number;
}

/** The simple real roots of a polynomial with these coefficients, from the constant term up. */
function realRoots(coefficients: readonly number[], valueAt: (x: number) => Range): { roots: Range[]; areAll: boolean } {
  const [rest, lead] = [coefficients.slice(0, -1), coefficients[coefficients.length - 1]];
  const companion = rest.map((c, i) => rest.map((_, j) => (j === rest.length - 1 ? -c / lead : Number(i === j + 1))));
  const all = companion.flat().every(Number.isFinite) ? unlessLimited(() => eigenvalues(companion)) : undefined;
  const nearlyReal = (all ?? [])
    .filter(([re, im]) => Math.abs(im) <= WIDEST * Math.abs(re))
    .map(([re]) => around(re, ROOT_ERROR));
  const roots = nearlyReal.filter(([low, high]) => signOfRange(valueAt(low)) * signOfRange(valueAt(high)) < 0);
  return { roots, areAll: all !== undefined && roots.length === nearlyReal.length };
}

export class FamilyReader {
  /** All that the formulas may mention, with each coordinate under its state's name. */
  private readonly definitions: readonly Definition[];
  private readonly polynomials: readonly (Expression[] | undefined)[];

  constructor(
    private readonly model: Model,
    readonly family: Family,
  ) {
    const coordinates = model.states.map((name, i) => ({ name, value: family.point[i] }));
    const unknown = [...family.free, ...family.roots.map(({ variable }) => variable)];
    this.definitions = [...model.definitions, ...family.where, ...coordinates].filter(({ name }) => !unknown.includes(name));
    const spelled: (root: Expression) => Expression = folding<Expression>((node, children) => {
      const meaning = node.kind === 'symbol' ? this.definitions.findLast(({ name }) => name === node.name) : undefined;
      return meaning ? spelled(meaning.value) : withChildren(node, children);
    });
    this.polynomials = family.roots.map(({ variable, polynomial, degree }) =>
      degree === undefined ? undefined : coefficientsOf(spelled(polynomial), variable, new Budget(WORK.audit.coefficients)),
    );
  }

  /** Whether `pointsAt` can list the points. Those of a continuum or of a transcendental equation have to come from outside. */
  get isSolvable(): boolean {
    return this.family.free.length === 0 && !this.polynomials.includes(undefined);
  }

  /** The free coordinates take arbitrary values. */
  pointsAt(parameters: ReadonlyMap<string, number>, random: () => number): FamilyPoints {
    const { family } = this;
    const free = family.free.map((state) => [state, Math.exp(2 * random() - 1)] as const);
    let [scopes, areAll] = [[exactly(new Map([...parameters, ...free]))], this.isSolvable];
    family.roots.forEach(({ variable }, k) => {
      const coefficients = this.polynomials[k];
      scopes = scopes.flatMap((values) => {
        if (!coefficients) return [];
        const ranges = coefficients.map(rangesAt(values, this.definitions));
        const found = realRoots(ranges.map(middleOf), (x) => polynomialRange(ranges, x));
        areAll &&= found.areAll;
        return found.roots.map((root) => new Map([...values, [variable, root]]));
      });
    });
    const points = scopes.map((values) => this.pointAt(values));
    const positiveRoots =
      areAll && family.roots.length === 1 ?
        scopes.filter((values) => values.get(family.roots[0].variable)![0] > 0).length
      : undefined;
    const isSharp = ({ coordinates }: FamilyPoint): boolean =>
      coordinates.every(([low, high]) => high - low <= WIDEST * Math.abs(low));
    const isDoubtful = (point: FamilyPoint): boolean =>
      point.exists !== false && !isSharp(point) && !point.coordinates.flat().some(Number.isNaN);
    return { points: points.filter(isSharp), areAll: areAll && !points.some(isDoubtful), positiveRoots };
  }

  /** The family's point with these values of its free coordinates and roots, unless an equation is plainly not met there. */
  pointThrough(parameters: ReadonlyMap<string, number>, states: ReadonlyMap<string, Range>): FamilyPoint | undefined {
    const { family, model } = this;
    const whole = rangesAt(new Map([...exactly(parameters), ...states]), [...model.definitions, ...family.where]);
    const unknown = [...family.free, ...family.roots.map(({ variable }) => variable)];
    const point = this.pointAt(new Map([...exactly(parameters), ...unknown.map((name) => [name, whole(symbol(name))] as const)]));
    return family.roots.every(({ polynomial }) => signOfRange(point.range(polynomial)) === 0) ? point : undefined;
  }

  private pointAt(values: ReadonlyMap<string, Range>): FamilyPoint {
    const range = rangesAt(values, this.definitions);
    return {
      range,
      coordinates: this.model.states.map((state) => range(symbol(state))),
      exists: truthOfAll(this.family.exists, range),
    };
  }
}

function polynomialRange(coefficients: readonly Range[], x: number): Range {
  const horner = coefficients.reduceRight((total: Expression, _, k) => plus(times(total, symbol('x')), symbol(`${k}`)), ZERO);
  return rangerAt(
    (name) => (name === 'x' ? [x, x] : coefficients[Number(name)]),
    () => undefined,
  )(horner);
}
