// Encloses all equilibria at given values, for equations that need not be algebraic. The domain is split by the signs of the
// states. In each part the equations are reduced to one (curves.ts), whose roots are isolated (isolation.ts). A root counts
// once intervals show that its point lies within the part, and that the equations have values there.
import { characteristicPolynomial } from '../../algebra/charpoly.js';
import { ZERO, negate, symbol } from '../../expression/build.js';
import { derivative } from '../../expression/derivative.js';
import type { Expression } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import { ENCLOSURES, Enclosure } from '../../numerics/enclosure.js';
import { commonPart, sharpEncloser } from '../../numerics/interval.js';
import { type Atom, definednessOf, hasCall, replacer } from '../../prove/atoms.js';
import { isEmpty } from '../../prove/decide.js';
import { NEGATIVE, NON_NEGATIVE, NOUGHT, POSITIVE, type Signs, within } from '../../prove/signs/signs.js';
import { type Budget, unlessLimited } from '../../support/budget.js';
import { remembered } from '../../support/remembered.js';
import { WORK } from '../../support/tuning.js';
import type { Locus, Subject } from '../locus.js';
import { isPositiveByForm } from '../numeric/floating-signs.js';
import type { Problem, StateRange } from '../numeric/problem.js';
import { type ReducedCurve, curvesThrough, evidentSignsOf, solutionsOf } from './curves.js';
import { hasJumps, isolateRoots } from './isolation.js';

const MOST_PARTS = 1024;
/** Relative: the error allowed for in a value that is not rational, and the width at which a coordinate is still accepted. */
const [VALUE_ERROR, LOOSEST] = [1e-14, 1e-8];
/** Near underflow no relative accuracy is to be had. */
const NEGLIGIBLE_SIZE = 1e-290;
const CONTRACTIONS = 3;

const SIGNS_IN: Readonly<Record<StateRange, readonly number[]>> = {
  zero: [0],
  positive: [1],
  'non-zero': [1, -1],
  'non-negative': [1, 0],
  real: [1, -1, 0],
};

/** By state. It holds exactly one equilibrium, and a coordinate that is 0 is exactly so. */
export type EquilibriumBox = readonly Enclosure[];

/** The signs that are left possible: all of them where there may be no value. */
const signsOfEnclosure = ({ low, high }: Enclosure): Signs =>
  (low >= 0 ? 0 : NEGATIVE) | (low > 0 || high < 0 ? 0 : NOUGHT) | (high <= 0 ? 0 : POSITIVE);

/** The signs that a formula may have, by its enclosure and, where that has underflown, by its form. */
export function enclosedSigns(formula: Expression, enclose: (formula: Expression) => Enclosure): Signs {
  const signs = signsOfEnclosure(enclose(formula));
  const isAbove = (part: Expression, orAt: boolean): boolean => enclose(part).low > 0 || (orAt && enclose(part).low === 0);
  return signs === NON_NEGATIVE && isPositiveByForm(formula, isAbove) ? POSITIVE : signs;
}

const constantsOf = ({ inexact }: Problem): Map<string, Enclosure> =>
  new Map([...inexact].map(([name, value]) => [name, Enclosure.within(value, VALUE_ERROR * Math.abs(value))]));

/** A function that encloses formulas over a box. What the box's zeros make rational, such as exp(0), is worked out exactly. */
export function encloserOver(problem: Problem, box: EquilibriumBox): (formula: Expression) => Enclosure {
  const { states, specialise } = problem;
  const values = new Map([...constantsOf(problem), ...states.map((state, j) => [state, box[j]] as const)]);
  const withZeros = replacer(new Map(states.filter((_, j) => box[j].isZero).map((state) => [state, ZERO])));
  const enclose = sharpEncloser((node) => (node.kind === 'symbol' ? values.get(node.name) : undefined));
  return (formula) => enclose(withZeros(formula) === formula ? formula : specialise(withZeros(formula)));
}

const hull = (a: Enclosure, b: Enclosure): Enclosure => Enclosure.between(Math.min(a.low, b.low), Math.max(a.high, b.high));

const isTight = ({ low, high, greatest }: Enclosure): boolean =>
  high - low <= LOOSEST * greatest + NEGLIGIBLE_SIZE && greatest < Infinity;

const fails = (atoms: readonly Atom[], enclose: (formula: Expression) => Enclosure): boolean =>
  atoms.some(({ value, signs }) => (signsOfEnclosure(enclose(value)) & signs) === 0);

const holds = (atoms: readonly Atom[], enclose: (formula: Expression) => Enclosure): boolean =>
  atoms.every(({ value, signs }) => within(enclosedSigns(value, enclose), signs));

/** The equations where each state has a given sign, written in the states' absolute values. */
interface Part {
  readonly signs: readonly number[];
  readonly equations: readonly Expression[];
  readonly definedness: readonly Atom[];
  /** Equations that the curve does not account for. */
  readonly surplus: readonly Expression[];
}

class Census {
  private readonly parts = new Map<string, EquilibriumBox[] | undefined>();
  private readonly constants: ReadonlyMap<string, Enclosure>;
  private jacobian: Expression[][] | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly subject: Subject,
  ) {
    this.constants = constantsOf(problem);
  }

  /** The equilibria whose states have these signs. Undefined where they are not proved to be all. */
  withSigns(signs: readonly number[]): EquilibriumBox[] | undefined {
    return remembered(this.parts, `${signs}`, () => this.solve(signs));
  }

  private solve(signs: readonly number[]): EquilibriumBox[] | undefined {
    const { states, rates, constraints, specialise } = this.problem;
    const put = replacer(
      new Map(states.flatMap((state, j) => (signs[j] > 0 ? [] : [[state, signs[j] ? negate(symbol(state)) : ZERO]]))),
    );
    const written = [...rates, ...constraints];
    const equations = written.map((formula) => specialise(put(formula)));
    const definedness = definednessOf(written).map((atom) => ({ ...atom, value: specialise(put(atom.value)) }));
    const part: Part = { signs, equations, definedness, surplus: [] };
    if (this.isBarren(part, () => Enclosure.between(0, Infinity))) return [];
    const unknowns = states.filter((_, j) => signs[j] !== 0);
    const locus = solutionsOf(this.subject, unknowns, equations);
    const evident = equations.map((formula) => evidentSignsOf(locus, formula));
    if (evident.some((known) => known !== undefined && (known & NOUGHT) === 0)) return [];
    const surplus = equations.filter((_, j) => signs[j] === 0 && evident[j] !== NOUGHT);
    if (unknowns.length === 0)
      return this.along(
        { ...part, surplus: equations.filter((_, j) => evident[j] !== NOUGHT) },
        { coordinates: new Map(), needs: [] },
      );
    const square = () =>
      solutionsOf(
        this.subject,
        unknowns,
        equations.filter((formula) => !surplus.includes(formula)),
      );
    return (
      this.byCurves(part, locus) ??
      (surplus.length > 0 ? this.byCurves({ ...part, surplus }, square()) : undefined) ??
      (signs.includes(0) && isEmpty(locus) ? [] : undefined)
    );
  }

  private byCurves(part: Part, locus: Locus): EquilibriumBox[] | undefined {
    for (const curve of curvesThrough(locus)) {
      const boxes = unlessLimited(() => this.along(part, curve));
      if (boxes) return boxes;
    }
    return undefined;
  }

  private encloser(sizeOf: (name: string) => Enclosure | undefined, whereDefined = false): (formula: Expression) => Enclosure {
    return sharpEncloser(
      (node) => (node.kind === 'symbol' ? (this.constants.get(node.name) ?? sizeOf(node.name)) : undefined),
      whereDefined,
    );
  }

  /** As they were written, the equations often keep a sign far out, where the reduced one is a difference of infinities. */
  private isBarren({ equations, definedness }: Part, sizeOf: (state: string) => Enclosure): boolean {
    const enclose = this.encloser(sizeOf, true);
    return fails(definedness, enclose) || equations.some((formula) => enclose(formula).sign !== 0);
  }

  private isExcluded(part: Part, { coordinates, needs }: ReducedCurve, piece: Enclosure): boolean {
    const enclose = this.encloser(() => piece, true);
    if (fails(needs, enclose) || [...coordinates.values()].some((formula) => enclose(formula).high <= 0)) return true;
    return this.isBarren(part, (state) => commonPart(Enclosure.between(0, Infinity), enclose(coordinates.get(state)!)));
  }

  private along(part: Part, curve: ReducedCurve): EquilibriumBox[] | undefined {
    const isExcluded = (piece: Enclosure): boolean => this.isExcluded(part, curve, piece);
    const roots =
      curve.residual ?
        isolateRoots(
          { ...curve.residual, constants: this.constants, isExcluded },
          this.subject.budget.part(WORK.atValues.isolate),
        )
      : [Enclosure.ZERO];
    const boxes = roots?.filter((root) => !isExcluded(root)).map((root) => this.boxesAt(part, curve, root));
    return boxes?.every((some) => some !== undefined) ? boxes.flat() : undefined;
  }

  /** The equilibrium at a root, or none if that lies outside the part. */
  private boxesAt(part: Part, { coordinates, needs, residual }: ReducedCurve, root: Enclosure): EquilibriumBox[] | undefined {
    const { states } = this.problem;
    const onCurve = this.encloser(() => root);
    const found = states.map((state, j) => (part.signs[j] === 0 ? Enclosure.ZERO : onCurve(coordinates.get(state)!)));
    if (!found.every(({ isBounded }) => isBounded)) return undefined;
    const signed = (sizes: EquilibriumBox) => sizes.map((size, j) => (part.signs[j] < 0 ? size.negate() : size));
    const doubtful = [...found.keys()].filter(
      (j) => part.signs[j] !== 0 && found[j].low <= 0 && !(residual?.isPositive && residual.unknown === states[j]),
    );
    const onEdge = this.onEdge(part.signs, doubtful, signed(found));
    if (onEdge?.length !== 0)
      return onEdge?.some((other) => this.isAlone(signed(found).map((range, j) => hull(range, other[j])))) ? [] : undefined;
    const sizes = this.contracted(part, found);
    if (sizes.some(({ high }) => high < 0)) return [];
    const enclose = this.encloser((state) => sizes[states.indexOf(state)]);
    const isInside =
      sizes.every((size) => size.low >= 0 && isTight(size)) && holds(needs, onCurve) && holds(part.definedness, enclose);
    const isSolved =
      part.equations.every((formula) => enclose(formula).isBounded) && part.surplus.every((formula) => enclose(formula).isZero);
    return isInside && isSolved ? [signed(sizes)] : undefined;
  }

  /** The equilibria that may lie in the box and have 0 for some of these states. */
  private onEdge(signs: readonly number[], doubtful: readonly number[], box: EquilibriumBox): EquilibriumBox[] | undefined {
    const edges = combinations(signs.map((sign, j) => (doubtful.includes(j) ? [sign, 0] : [sign]))).slice(1);
    const lists = edges.map((edge) => this.withSigns(edge));
    if (!lists.every((list) => list !== undefined)) return undefined;
    return lists.flat().filter((other) => other.every(({ low, high }, j) => low <= box[j].high && box[j].low <= high));
  }

  /** Whether every matrix of the Jacobian's enclosure is regular, so that the box cannot hold two equilibria. */
  private isAlone(box: EquilibriumBox): boolean {
    const { rates, states } = this.problem;
    const enclose = encloserOver(this.problem, box);
    this.jacobian ??= rates.map((rate) => states.map((state) => derivative(rate, state)));
    if (hasJumps(rates) || !rates.every((rate) => enclose(rate).isBounded)) return false;
    return (
      characteristicPolynomial(
        ENCLOSURES,
        this.jacobian.map((row) => row.map(enclose)),
      ).at(-1)!.sign !== 0
    );
  }

  /** A tiny coordinate may be lost in a difference. Its own rate gives it back, by the mean value theorem from 0. */
  private contracted({ equations }: Part, found: EquilibriumBox): EquilibriumBox {
    const { states } = this.problem;
    const sizes = [...found];
    for (let round = 0; round < CONTRACTIONS; round++) {
      for (const [j, state] of states.entries()) {
        if ((sizes[j].low >= 0 && isTight(sizes[j])) || hasJumps([equations[j]])) continue;
        const over = (own: Enclosure) => this.encloser((name) => (name === state ? own : sizes[states.indexOf(name)]));
        const between = over(hull(Enclosure.ZERO, sizes[j]));
        const slope = between(derivative(equations[j], state));
        if (slope.sign !== 0 && between(equations[j]).isBounded)
          sizes[j] = commonPart(sizes[j], over(Enclosure.ZERO)(equations[j]).negate().divide(slope));
      }
    }
    return sizes;
  }
}

const combinations = (choices: readonly (readonly number[])[]): number[][] =>
  choices.reduce<number[][]>((all, some) => all.flatMap((first) => some.map((next) => [...first, next])), [[]]);

/** All equilibria of the model's problem, where it can be proved that they are all. Throws LimitError. */
export function census(model: Model, problem: Problem, budget: Budget): EquilibriumBox[] | undefined {
  const { rates, constraints, ranges, inexact } = problem;
  const choices = ranges.map((range) => SIGNS_IN[range]);
  if (choices.reduce((count, { length }) => count * length, 1) > MOST_PARTS) return undefined;
  if (hasCall([...rates, ...constraints], ({ name }) => name === 'ifelse' || name === 'atan2')) return undefined;
  const parameters = [...inexact.keys()];
  const real = new Set(parameters.filter((name) => !(inexact.get(name)! > 0)));
  const counter = new Census(problem, {
    model: { ...model, parameters, real },
    rates,
    assumptions: [],
    values: new Map(),
    budget,
  });
  const boxes: EquilibriumBox[] = [];
  for (const signs of combinations(choices)) {
    const some = counter.withSigns(signs);
    if (!some) return undefined;
    boxes.push(...some);
  }
  return boxes;
}
