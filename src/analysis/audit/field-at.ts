// What the model's own equations say at a point, with nothing of the symbolic analysis in between.
import type { Matrix } from '../../algebra/matrix.js';
import type { Complex } from '../../algebra/real/complex-roots.js';
import { symbol } from '../../expression/build.js';
import { derivative, differentiator } from '../../expression/derivative.js';
import type { Definition, Expression } from '../../expression/tree.js';
import { type Model, expandDefinitions, rightHandSides } from '../../model/model.js';
import { eigenvalues } from '../../numerics/eigenvalues.js';
import { type Range, signOfRange } from '../../numerics/interval.js';
import { plus, replacer, times } from '../../prove/atoms.js';
import { breaksOf } from '../../stability/linearisation.js';
import { unlessLimited } from '../../support/budget.js';
import { type Ranges, exactly, middleOf, rangesAt, truthOfAll } from './sample.js';

/** Relative to the largest eigenvalue. Nearer to the criterion's boundary, rounding may have decided the side. */
const CLEAR_MARGIN = 1e-5;

export interface LocalTruth {
  readonly jacobian: Matrix<Range>;
  readonly matrix: Matrix<number>;
}

export class ModelField {
  private readonly rates: readonly Expression[];
  private readonly slopes: Matrix<Expression>;
  private readonly breaks: readonly Expression[];

  constructor(private readonly model: Model) {
    this.rates = rightHandSides(model);
    const columns = model.states.map(differentiator);
    this.slopes = this.rates.map((rate) => columns.map((slopeOf) => slopeOf(rate)));
    this.breaks = breaksOf(this.rates);
  }

  rangesAt(parameters: ReadonlyMap<string, number>, coordinates: readonly Range[], where: readonly Definition[] = []): Ranges {
    const states = this.model.states.map((state, i) => [state, coordinates[i]] as const);
    return rangesAt(new Map([...exactly(parameters), ...states]), [...this.model.definitions, ...where]);
  }

  /** Whether the point is plainly outside the domain, or some rate is plainly not 0 there. */
  rulesOut(range: Ranges): boolean {
    const { states, real, assume } = this.model;
    const isNegative = (state: string): boolean => !real.has(state) && signOfRange(range(symbol(state))) < 0;
    return (
      states.some(isNegative) || truthOfAll(assume, range) === false || this.rates.some((rate) => signOfRange(range(rate)) !== 0)
    );
  }

  /** Whether a weighted sum of the states plainly changes. */
  changes(quantity: Expression, range: Ranges): boolean {
    const whole = replacer(expandDefinitions(this.model.definitions))(quantity);
    const terms = this.model.states.map((state, i) => times(derivative(whole, state), this.rates[i]));
    return signOfRange(range(terms.reduce(plus))) !== 0;
  }

  /** Undefined on a kink, and where a derivative's formula has no value. */
  linearisedAt(range: Ranges): LocalTruth | undefined {
    const jacobian = this.slopes.map((row) => row.map(range));
    const isRegular = jacobian.flat(2).every(Number.isFinite) && this.breaks.every((gap) => signOfRange(range(gap)) !== 0);
    return isRegular ? { jacobian, matrix: jacobian.map((row) => row.map(middleOf)) } : undefined;
  }
}

/** The eigenvalues without the `zeros` nearest to 0, with each real part that is in doubt set to 0. */
export function clearEigenvalues(matrix: Matrix<number>, zeros = 0): Complex[] | undefined {
  const all = unlessLimited(() => eigenvalues(matrix))?.sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  const margin = CLEAR_MARGIN * Math.max(...matrix.flat().map(Math.abs));
  return all?.slice(zeros).map(([re, im]) => [Math.abs(re) > margin ? re : 0, im]);
}
