// Solves equations for some of their names, so that the others can be chosen freely. It may miss solutions, since
// its points are only ever used as candidates; different seeds take different pivots, factors and roots.
import { polynomials } from '../../algebra/arithmetic.js';
import { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { applyFunction } from '../../expression/kernels.js';
import type { Expression } from '../../expression/tree.js';
import { seededRandom } from '../../support/random.js';
import { WORK } from '../../support/tuning.js';
import { inversionsOf } from '../elimination/inversion.js';
import { backSubstituted, factorsBySigns, pivotsOf, quadraticFormula, solutionOf, standsAlone } from '../elimination/moves.js';
import { Region } from '../region.js';
import { NOUGHT } from '../signs/signs.js';

const [MOST_ROUNDS, LONGEST_FORMULA] = [40, 1500];
/** Seeds past the ordinary ones may take the special case in which a pivot is zero. */
const [MOST_SEEDS, SPECIAL_SEEDS] = [12, 8];

export interface Parametrisation {
  /** The names solved for, in terms of the others. */
  readonly formulas: ReadonlyMap<string, Expression>;
  /** Whether a factor or a root had to be chosen. */
  readonly hasRivals: boolean;
  /** In terms. */
  readonly length: number;
  readonly key: string;
}

class Parametriser {
  private readonly random: () => number;
  private readonly steps: { variable: number; value: Fraction }[] = [];
  /** What the steps have divided by. */
  private slopes: Fraction[] = [];
  private hasRivals = false;

  constructor(
    private readonly region: Region,
    private readonly seed: number,
  ) {
    this.random = seededRandom(seed);
  }

  build(equations: readonly Fraction[]): Parametrisation | undefined {
    const { ring } = this.region;
    let open: Polynomial[] | undefined = this.chosenFactors(equations);
    for (let round = 0; open && open.length > 0; round++) open = round < MOST_ROUNDS ? this.advance(open) : undefined;
    const formulas =
      open &&
      backSubstituted(new Map(this.steps.map(({ variable, value }) => [this.region.nameOf(variable), ring.expression(value)])));
    const key = this.steps
      .map(({ variable, value }) => `${variable}=${value.key}`)
      .sort()
      .join();
    const length = this.steps.reduce((total, { value }) => total + value.length, 0);
    return formulas && { formulas, hasRivals: this.hasRivals, length, key };
  }

  private chosenFactors(equations: readonly Fraction[]): Polynomial[] | undefined {
    const prover = this.region.prover([]);
    const chosen = equations
      .filter((f) => !f.isZero)
      .map((f) => {
        const factors = factorsBySigns(this.region.ring, f, (g) => prover.plainSigns(g));
        this.hasRivals ||= factors.length > 1;
        return factors.sort((a, b) => b.length - a.length)[this.seed === 0 ? 0 : Math.floor(this.random() * factors.length)];
      });
    return chosen.includes(undefined as never) ? undefined : chosen;
  }

  private advance(open: readonly Polynomial[]): Polynomial[] | undefined {
    const { ring, universe } = this.region;
    // Solving for parameters leaves the states free, and so reaches every branch of the equilibria.
    const reluctance = (variable: number): number =>
      (universe.isState?.(variable) === (this.seed === 1) ? 1 : 30) *
      (this.seed < 2 ? 1 : 40 ** this.random()) *
      open.filter((p) => ring.mentions(p, variable)).length;
    const cheapest = <T extends { cost: number }>(moves: T[]): T | undefined => moves.sort((a, b) => a.cost - b.cost)[0];
    const linear = cheapest(
      open.flatMap((p) =>
        pivotsOf(ring, p).map((pivot) => ({
          p,
          pivot,
          cost: p.length === 1 ? 0 : pivot.slope.length * reluctance(pivot.variable),
        })),
      ),
    );
    if (linear) {
      const { p, pivot } = linear;
      const [slope, offset] = [Fraction.of(pivot.slope), Fraction.of(pivot.offset)];
      if (this.seed >= MOST_SEEDS && this.region.prover([]).plainSigns(slope) & NOUGHT && this.random() < 0.5) {
        this.hasRivals = true;
        return this.chosenFactors([slope, offset, ...open.filter((other) => other !== p).map((other) => Fraction.of(other))]);
      }
      this.slopes.push(slope);
      return this.put(open, p, pivot.variable, solutionOf(ring, pivot));
    }
    const names = Array.from({ length: ring.size }, (_, variable) => variable).filter((variable) => this.region.nameOf(variable));
    const pairs = open.flatMap((p) =>
      names.filter((v) => ring.mentions(p, v)).map((variable) => ({ p, variable, cost: reluctance(variable) })),
    );
    const quadratic = cheapest(pairs.filter(({ p, variable }) => p.degree(variable) === 2 && standsAlone(ring, p, variable)));
    if (quadratic) return this.put(open, quadratic.p, quadratic.variable, this.root(quadratic.p, quadratic.variable));
    for (const { p, variable } of pairs) {
      const [inversion] = inversionsOf(ring, p, [variable]);
      if (inversion)
        return this.chosenFactors([
          inversion.equation,
          ...open.filter((other) => other !== p).map((other) => Fraction.of(other)),
        ]);
    }
    return undefined;
  }

  private root(p: Polynomial, variable: number): Fraction {
    const { ring } = this.region;
    const { centre, discriminant, divisor } = quadraticFormula(polynomials(ring.budget), p.coefficientsIn(variable));
    const radical = applyFunction(ring, 'sqrt', [Fraction.of(discriminant)]);
    this.hasRivals = true;
    return (this.random() < 0.5 ? radical : radical.negate()).add(Fraction.of(centre)).divide(Fraction.of(divisor), ring.budget);
  }

  private put(open: readonly Polynomial[], solved: Polynomial, variable: number, value: Fraction): Polynomial[] | undefined {
    if (value.length > LONGEST_FORMULA) return undefined;
    this.slopes = this.slopes.map((slope) => this.region.ring.substitute(slope, variable, value));
    if (this.slopes.some(({ isZero }) => isZero)) return undefined;
    this.steps.push({ variable, value });
    return this.chosenFactors(
      open.filter((p) => p !== solved).map((p) => this.region.ring.substitute(Fraction.of(p), variable, value)),
    );
  }
}

/** Up to `wanted` different parametrisations of the equations' solutions, and more where these fall into pieces. */
export function parametrisationsOf(
  region: Region,
  equations: readonly Fraction[],
  wanted: number,
  withSpecial = false,
): Parametrisation[] {
  const found = new Map<string, Parametrisation>();
  const name = equations.map(({ key }) => key).join();
  const build = (seed: number): Parametrisation | undefined =>
    region.remember(`parametrisation ${seed} ${name}`, () =>
      region.within(WORK.proving.parametrise, () => new Parametriser(region, seed).build(equations)),
    );
  for (let seed = 0; seed < (equations.length > 0 ? MOST_SEEDS : 1); seed++) {
    const next = build(seed);
    if (next) found.set(next.key, next);
    if (seed + 1 >= wanted && found.size > 0 && ![...found.values()].some(({ hasRivals }) => hasRivals)) break;
  }
  // A much longer one is slow to evaluate, and reaches no other points unless it is another piece.
  const least = Math.min(...[...found.values()].map(({ length }) => length));
  for (let seed = MOST_SEEDS; withSpecial && equations.length > 0 && seed < MOST_SEEDS + SPECIAL_SEEDS; seed++) {
    const next = build(seed);
    if (next?.hasRivals) found.set(next.key, next);
  }
  return [...found.values()].filter(({ length, hasRivals }) => length <= (hasRivals ? 10 : 3) * least + 20);
}
