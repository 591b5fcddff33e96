// Systems that may have infinitely many solutions. First fix the spare variables at trial values and look for a regular
// solution inside the inequalities, which proves a family of full dimension. Failing that, the cells settle it, at far
// greater cost.
import type { Budget } from '../../support/budget.js';
import { seededRandom } from '../../support/random.js';
import { leadingMinors } from '../matrix.js';
import { Polynomial } from '../polynomial.js';
import { solutionCells } from './cells.js';
import { type PolynomialSystem, type RealPoint, type Solution, reals, signOfProduct, valueAt } from './system.js';

const SLICES = 60;

/** The solutions with some variables fixed, or undefined where they are not evidently finite. */
type SliceSolver = (fixed: readonly Polynomial[]) => RealPoint[] | undefined;

/** A solution near which the implicit function theorem gives all that fewer equations than variables allow. */
function regularSolution(
  { variables, equations, nonNegative }: PolynomialSystem,
  solveSlice: SliceSolver,
  budget: Budget,
): RealPoint | undefined {
  const random = seededRandom(1);
  for (let attempt = 0; attempt < SLICES; attempt++) {
    const bound: number[] = [];
    for (const p of equations) {
      const open = p.variables.filter((v) => !bound.includes(v));
      if (open.length > 0) bound.push(open[Math.floor(random() * open.length)]);
    }
    if (bound.length < equations.length) continue;
    const fixed = variables
      .filter((v) => !bound.includes(v))
      .map((v) => {
        const order = attempt === 0 ? 0 : Math.round((random() - 0.5) * Math.min(attempt, 12));
        const [top, bottom] = [
          BigInt(1 + ((attempt * (v + 1)) % 7)) * 10n ** BigInt(Math.max(order, 0)),
          10n ** BigInt(Math.max(-order, 0)),
        ];
        return Polynomial.variable(v).scale(bottom).subtract(Polynomial.constant(top));
      });
    const found = solveSlice(fixed)?.find((point) => {
      if (nonNegative.some((factors) => signOfProduct(factors, point, budget) <= 0)) return false;
      const slopes = equations.map((p) => bound.map((v) => valueAt(p.derivative(v), point)));
      return leadingMinors(reals(budget), slopes)(bound.length).sign(budget) !== 0;
    });
    if (found) return found;
  }
  return undefined;
}

/** Solves a system whose complex solutions may be infinitely many, while its real ones may still be few or none. */
export function solveUnderdetermined(system: PolynomialSystem, solveSlice: SliceSolver, budget: Budget): Solution[] {
  const { variables, equations } = system;
  const family = (point: RealPoint, dimension: number): Solution => ({
    point,
    family: { dimension, equations, substitutions: [] },
  });
  const freedom = variables.length - equations.length;
  const regular = freedom > 0 ? regularSolution(system, solveSlice, budget) : undefined;
  if (regular) return [family(regular, freedom)];
  const cells = solutionCells(system, budget).sort((a, b) => b.dimension - a.dimension);
  const points = cells.filter(({ dimension }) => dimension === 0).map(({ point }) => ({ point }));
  return points.length === cells.length ? points : [family(cells[0].point, cells[0].dimension), ...points];
}
