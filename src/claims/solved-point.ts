import type { Matrix } from '../algebra/matrix.js';
import type { Complex } from '../algebra/real/complex-roots.js';
import type { Expression } from '../expression/tree.js';
import { type Range, around, signOfRange } from '../numerics/interval.js';
import { replacer } from '../prove/atoms.js';
import { type Amount, ClosedPoint, Point, type Sign, amountOf } from '../prove/point.js';
import { type NumericEquilibrium, describeEquilibrium } from '../stability/numeric/result.js';

/** The relative error of a coordinate from the exact solver, and from the search. */
const [CERTIFIED_ERROR, SEARCHED_ERROR] = [1e-15, 1e-12];

/** An equilibrium that the numerical analysis found at given parameter values. */
export class SolvedPoint extends Point {
  private readonly withValues: (root: Expression) => Expression;
  constructor(
    private readonly parameters: ClosedPoint,
    private readonly equilibrium: NumericEquilibrium,
  ) {
    super();
    this.withValues = replacer(parameters.values);
  }

  /** Those of the parameters. */
  get values(): ReadonlyMap<string, Expression> {
    return this.parameters.values;
  }

  rangeOfName(name: string): Range | undefined {
    const { point, exact, bounds } = this.equilibrium;
    return Object.hasOwn(point, name) ?
        (bounds?.get(name) ?? around(point[name], exact ? CERTIFIED_ERROR : SEARCHED_ERROR))
      : this.parameters.rangeOfName(name);
  }

  sign(expression: Expression): Sign | undefined {
    const [low, high] = this.range(expression);
    if (low === 0 && high === 0) return 0;
    return (
      signOfRange([low, high]) || (this.equilibrium.exact?.sign(this.withValues(expression)) ?? this.doubtfulZero(expression))
    );
  }

  /** A matrix with fewer rows than there are states is the Jacobian within the conserved set. */
  eigenvalues({ length }: Matrix<Expression>): readonly Complex[] | undefined {
    const { eigenvalues: all, exact } = this.equilibrium;
    const { withinConserved } = describeEquilibrium(
      { states: [], conserved: all ? all.length - length : 0 },
      [],
      all ?? undefined,
    );
    const eigenvalues = withinConserved?.eigenvalues ?? all;
    this.hasDoubts ||= !exact && eigenvalues?.some(([re]) => re === 0) === true;
    return eigenvalues ?? undefined;
  }

  protected closely(expression: Expression): Amount | undefined {
    const [low, high] = this.equilibrium.exact?.enclose(this.withValues(expression), 60) ?? [];
    return low && high && (low.equals(high) ? amountOf(low) : { number: low.toNumber() });
  }
}
