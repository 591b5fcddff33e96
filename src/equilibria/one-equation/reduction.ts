// Solves the equilibrium equations for the states, down to at most one equation in one state.
import { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { call, negate } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import { type Atom, TREES, definednessOf, over, plus, replacer } from '../../prove/atoms.js';
import { inversionsOf } from '../../prove/elimination/inversion.js';
import {
  backSubstituted,
  factorsBySigns,
  pivotsOf,
  quadraticFormula,
  solutionOf,
  standsAlone,
} from '../../prove/elimination/moves.js';
import { type Condition, NON_ZERO, NOUGHT, within } from '../../prove/signs/signs.js';
import { seededRandom } from '../../support/random.js';
import { WORK } from '../../support/tuning.js';
import type { Locus } from '../locus.js';

const LONGEST_PROVED = 4;
const [SEEDS, MOST_ROUNDS] = [4, 40];

/** Wherever `needs` hold, `coordinates` give an equilibrium for each root of the residual equation. */
export interface Reduction {
  /** Each state as it was solved for, in terms of those solved later. */
  readonly steps: ReadonlyMap<string, Expression>;
  /** The locus's own coordinates and the solved ones, in terms of the states that are left. */
  readonly coordinates: ReadonlyMap<string, Expression>;
  /** Each has a value once those before it hold. */
  readonly needs: readonly Atom[];
  readonly residual?: { readonly state: string; readonly equation: Polynomial };
  /** Whether no equilibrium of the locus was lost on the way. */
  readonly isComplete: boolean;
}

class Reducer {
  private readonly steps = new Map<string, Expression>();
  private readonly needs: Condition[] = [];
  private readonly random: () => number;
  private isComplete = true;

  constructor(
    private readonly locus: Locus,
    private readonly seed: number,
    private readonly kept?: string,
  ) {
    this.random = seededRandom(seed);
  }

  reduce(equations: readonly Fraction[]): Reduction | undefined {
    const { ring, at, unknowns } = this.locus;
    let open = this.factors(equations);
    for (let round = 0, next = open; next && round < MOST_ROUNDS; round++) [open, next] = [next, this.advance(next)];
    const coordinates = backSubstituted(new Map([...at, ...this.steps]));
    if (!open || open.length > 1) return undefined;
    const [equation] = open;
    const left = equation ? unknowns.filter((state) => ring.mentions(equation, ring.variable(state))) : [];
    if (equation && left.length !== 1) return undefined;
    const needs = this.needs.toReversed().map(({ value, signs }) => ({ value: ring.expression(value), signs }));
    return {
      steps: this.steps,
      coordinates,
      needs,
      isComplete: this.isComplete,
      ...(equation && { residual: { state: left[0], equation } }),
    };
  }

  private signs(p: Polynomial): number {
    const [prover, f] = [this.locus.prover([]), Fraction.of(p)];
    const plain = prover.plainSigns(f);
    // That exp(2*x) - 1 cannot vanish takes a proof.
    return plain & NOUGHT && p.length <= LONGEST_PROVED && !this.locus.ring.isRational(p) ? plain & prover.find(f).signs : plain;
  }

  /** One factor of each equation. Undefined where one of them cannot vanish. */
  private factors(equations: readonly Fraction[]): Polynomial[] | undefined {
    const { ring, unknowns } = this.locus;
    const chosen = new Map<string, Polynomial>();
    for (const f of equations.filter(({ isZero }) => !isZero)) {
      const all = factorsBySigns(ring, f, (g) => this.signs(g.numerator));
      const useful = all.filter((p) => unknowns.some((state) => ring.mentions(p, ring.variable(state))));
      if (useful.length === 0) return undefined;
      this.isComplete &&= all.length === 1;
      const p = useful[(this.seed + Math.floor(this.random() * this.seed)) % useful.length];
      chosen.set(p.key, p);
    }
    return [...chosen.values()];
  }

  private advance(open: readonly Polynomial[]): Polynomial[] | undefined {
    const { ring, unknowns } = this.locus;
    const variables = unknowns.filter((state) => state !== this.kept).map((state) => ring.variable(state));
    const rest = (p: Polynomial): Fraction[] => open.filter((other) => other !== p).map((other) => Fraction.of(other));
    const moves = open.flatMap((p) =>
      pivotsOf(ring, p)
        .filter(({ variable }) => variables.includes(variable))
        .map((pivot) => {
          const others = variables.filter((variable) => ring.mentions(p, variable)).length;
          const cost = (this.signs(pivot.slope) & NOUGHT ? 5 : 1) * others ** 2 * (p.length + pivot.slope.length);
          return { p, pivot, cost: cost * (this.seed > 0 ? 20 ** this.random() : 1) };
        }),
    );
    const [best] = moves.sort((a, b) => a.cost - b.cost);
    if (best) {
      const { variable, slope, offset } = best.pivot;
      const value = solutionOf(ring, best.pivot);
      const next = this.factors(rest(best.p).map((f) => ring.substitute(f, variable, value)));
      if (!next) return undefined;
      this.isComplete &&= !(this.signs(slope) & this.signs(offset) & NOUGHT);
      this.need({ value: Fraction.of(slope), signs: NON_ZERO });
      this.steps.set(this.locus.nameOf(variable), ring.expression(value));
      return next;
    }
    for (const [p, variable] of open.flatMap((equation) => variables.map((v) => [equation, v] as const))) {
      const [inversion] = inversionsOf(ring, p, [variable]);
      const next = inversion && this.factors([inversion.equation, ...rest(p)]);
      if (!inversion || !next) continue;
      this.isComplete &&= inversion.isLossless && !(this.signs(inversion.slope) & NOUGHT);
      for (const need of [...inversion.needs.toReversed(), { value: Fraction.of(inversion.slope), signs: NON_ZERO }])
        this.need(need);
      return next;
    }
    return undefined;
  }

  private need(condition: Condition): void {
    if (!within(this.locus.prover([]).plainSigns(condition.value), condition.signs)) this.needs.push(condition);
  }
}

/** The same system, with an equation replaced by its sum with another wherever a flow between the two then cancels. */
function withFlowsCancelled(locus: Locus, equations: readonly Fraction[]): Fraction[] {
  const { ring } = locus;
  const states = locus.unknowns.map((state) => ring.variable(state));
  const isMoving = (variable: number): boolean => states.some((state) => ring.dependsOn(variable, state));
  const degree = ({ numerator }: Fraction): number =>
    Math.max(
      0,
      ...numerator.terms.map(({ powers }) => powers.reduce((total, [variable, k]) => total + (isMoving(variable) ? k : 0), 0)),
    );
  const result = [...equations];
  result.forEach((f, i) => {
    const sums = result.flatMap((g, j) => (j === i ? [] : [f.add(g, ring.budget)]));
    result[i] =
      sums.find((sum) => degree(f) > 1 && degree(sum) <= 1 && sum.poles.every(({ base }) => !base.variables.some(isMoving))) ?? f;
  });
  return result;
}

/** Different ways to reduce the locus's equations. With `kept`, the residual equation is for that state. */
export function reductionsOf(locus: Locus, kept?: string): Reduction[] {
  const equations = locus
    .conditions()
    .filter(({ signs }) => signs === NOUGHT)
    .map(({ value }) => value);
  if (equations.length < locus.atoms.filter(({ signs }) => signs === NOUGHT).length) return [];
  const linear = locus.within(WORK.families.reduceToOne, () => withFlowsCancelled(locus, equations)) ?? equations;
  const found = new Map<string, Reduction>();
  for (let seed = 0; seed < SEEDS; seed++) {
    for (const state of kept === undefined ? [undefined, ...locus.unknowns] : [kept]) {
      const reduction = locus.within(WORK.families.reduceToOne, () =>
        new Reducer(locus, seed, state).reduce(seed % 2 === 0 ? linear : equations),
      );
      if (!reduction || (kept !== undefined && reduction.residual?.state !== kept)) continue;
      const key =
        reduction.residual?.equation.key ??
        [...reduction.coordinates.keys()]
          .sort()
          .map((name) => locus.fraction(reduction.coordinates.get(name)!)?.key)
          .join();
      if (!found.has(key) || (reduction.isComplete && !found.get(key)?.isComplete)) found.set(key, reduction);
    }
  }
  return [...found.values()];
}

/** Where the residual equation is quadratic, its two roots in closed form. */
export function quadraticRoots({ ring }: Locus, { steps, coordinates, needs, residual }: Reduction): Reduction[] {
  const variable = residual && ring.variable(residual.state);
  if (
    !residual ||
    variable === undefined ||
    residual.equation.degree(variable) !== 2 ||
    !standsAlone(ring, residual.equation, variable)
  )
    return [];
  const coefficients = residual.equation.coefficientsIn(variable).map((part) => ring.expression(part));
  const { centre, discriminant, divisor } = quadraticFormula(TREES, coefficients);
  const radical = call('sqrt', discriminant);
  return [radical, negate(radical)].map((offset) => {
    const root = over(plus(centre, offset), divisor);
    const solved = new Map([[residual.state, root]]);
    const put = replacer(solved);
    return {
      steps,
      coordinates: new Map([...solved, ...[...coordinates].map(([state, value]) => [state, put(value)] as const)]),
      needs: [...definednessOf([root]), ...needs],
      isComplete: false,
    };
  });
}
