// Where a quantity at a family passes through 0: the equation, a parameter to solve it for, and the speed of the passage.
import { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import type { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import { toPlain } from '../../expression/plain.js';
import type { Expression, Inequality } from '../../expression/tree.js';
import { type Constraint, conditionOf, constraintsOf, stripped, withoutEvident } from '../../prove/constraints.js';
import { type Pivot, pivotsOf, solutionOf } from '../../prove/elimination/moves.js';
import { NOUGHT, POSITIVE, isStrict } from '../../prove/signs/signs.js';
import type { SignStatement } from '../findings.js';
import { MOST_TERMS_SHOWN, type SmoothFamily } from './site.js';

const MOST_PIVOTS_TRIED = 4;
export const MOST_TERMS_REWRITTEN = 1000;
/** In terms: what counts against a parameter that moves the equilibrium, and one whose critical value may be negative. */
const [MOVING_COST, UNSIGNED_COST] = [1, 2];
/** By custom, the rate of transmission is what varies. */
const CUSTOMARY = /^beta/;

export interface Unfolding {
  readonly parameter: string;
  readonly critical?: Expression;
  /** The quantity's derivative along the family, on the threshold. Absent where it is too long. */
  readonly speed?: Fraction;
  /** Whether the closed form itself shows that the speed is not 0. */
  readonly isSimple: boolean;
}

export class ZeroCrossing {
  /** Proves signs on the threshold. */
  readonly judge: FamilyProver;
  private readonly pivots: readonly Pivot[];

  private constructor(
    private readonly family: SmoothFamily,
    readonly quantity: Fraction,
    private readonly constraint: Constraint,
    private readonly vanishing: readonly Polynomial[],
    readonly core: Polynomial,
  ) {
    this.judge = family.prover.given([{ value: Fraction.of(core), signs: NOUGHT }]);
    this.pivots = pivotsOf(family.ring, core).filter((pivot) => this.isSafe(pivot, (f) => family.prover.termSigns(f)));
  }

  /** Undefined where the quantity has a fixed sign, or no short form. `isByTerms` drops only factors whose terms show their sign. */
  static of(
    family: SmoothFamily,
    raw: Fraction,
    { longest = MOST_TERMS_SHOWN, isByTerms = false } = {},
  ): ZeroCrossing | undefined {
    const resolved = family.resolved(raw);
    const quantity = resolved && (family.locus.isExplicit || resolved.length <= raw.length) ? resolved : raw;
    if (quantity.isZero || quantity.numerator.length > MOST_TERMS_REWRITTEN) return undefined;
    const isAbove = (p: Polynomial): boolean => !quantity.poles.some(({ base }) => base.equals(p));
    const all = constraintsOf(family.ring, { value: quantity, signs: POSITIVE });
    const main = all[all.length - 1];
    const squared = all.slice(0, -1).flatMap(({ factors }) => factors.filter(isAbove));
    if (!squared.every((p) => isStrict(family.prover.signs(Fraction.of(p))))) return undefined;
    const [constraint] = (isByTerms ? withoutEvident(family.system.prover(), main) : stripped(family.prover, main)) ?? [];
    const vanishing = constraint?.factors.filter(isAbove) ?? [];
    if (vanishing.length === 0) return undefined;
    const core = conditionOf({ factors: vanishing, signs: NOUGHT }).value.numerator;
    const isRepeated = quantity.numerator.divide(core)?.divide(core) !== undefined;
    return core.length <= longest && !isRepeated ? new ZeroCrossing(family, quantity, constraint, vanishing, core) : undefined;
  }

  /** Where the quantity is positive. */
  get above(): Inequality {
    return this.family.writer.inequality(this.constraint);
  }

  get equation(): SignStatement {
    return { ...this.family.writer.inequality({ ...this.constraint, factors: this.vanishing }), relation: '=' };
  }

  /** Of the forms that equal f on the threshold, the shortest whose terms show the sign, or else the shortest. */
  simplest(f: Fraction): Fraction {
    const { family } = this;
    const { ring, prover } = family;
    const plain = [f, family.resolved(f) ?? f].filter((g, k) => k === 0 || !g.equals(f));
    const isCustomary = ({ variable }: Pivot): number => Number(CUSTOMARY.test(toPlain(ring.variableExpression(variable))));
    const pivots = this.pivots.toSorted((a, b) => isCustomary(b) - isCustomary(a) || a.slope.length - b.slope.length);
    const isEvident = (g: Fraction): boolean => g.isZero || isStrict(prover.termSigns(g));
    const byLength = (forms: readonly Fraction[]): Fraction[] => forms.toSorted((a, b) => a.length - b.length);
    if (!family.context.withProofs && plain.some(isEvident)) return plain.find(isEvident)!;
    const eliminated = plain.flatMap((g) =>
      pivots
        .filter(({ variable }) => g.mentions(variable) && g.length <= MOST_TERMS_REWRITTEN)
        .slice(0, MOST_PIVOTS_TRIED)
        .flatMap((pivot) => family.tried(() => ring.substitute(g, pivot.variable, solutionOf(ring, pivot))) ?? []),
    );
    const forms = byLength([...plain, ...eliminated]);
    // An outflow rate hides that it exceeds its parts.
    const opened = (): Fraction[] =>
      forms.slice(0, MOST_PIVOTS_TRIED).flatMap((g) => family.tried(() => family.ungrouped(g)) ?? []);
    return forms.find(isEvident) ?? byLength(opened()).find(isEvident) ?? forms[0];
  }

  /** In the user's parameter if the threshold depends on it, and else in the one with the plainest closed form, if any. */
  variation(): Unfolding | undefined {
    const { family } = this;
    const { ring, system, prover, context } = family;
    const whole = family.ungrouped(Fraction.of(this.core)).numerator;
    const nameOf = new Map(system.model.parameters.map((name) => [ring.variable(name), name]));
    const moves = (variable: number): boolean => family.moves(variable);
    const isFixed = (variable: number): boolean => !system.hasStates(this.quantity) || !moves(variable);
    const cost = ({ variable, slope, offset }: Pivot): number =>
      CUSTOMARY.test(nameOf.get(variable)!) && slope.length <= offset.length && !moves(variable) ?
        0
      : slope.length +
        offset.length +
        MOVING_COST * Number(moves(variable)) +
        UNSIGNED_COST * [slope, offset].filter((p) => !isStrict(prover.termSigns(Fraction.of(p)))).length;
    const solvable = pivotsOf(ring, whole)
      .filter(({ variable, offset }) => nameOf.has(variable) && isFixed(variable) && !offset.isZero)
      .sort((a, b) => cost(a) - cost(b));
    const solved = (pivots: readonly Pivot[]): Unfolding | undefined => {
      const pivot = pivots
        .slice(0, MOST_PIVOTS_TRIED)
        .find((each) => this.isSafe(each, (f) => prover.signs(family.regrouped(f))));
      if (!pivot) return undefined;
      const value = solutionOf(ring, pivot);
      const isInGroup = system.groups.some((group) => family.ungrouped(group.value).mentions(pivot.variable));
      return {
        parameter: nameOf.get(pivot.variable)!,
        critical: family.shown(isInGroup ? value : family.regrouped(value)),
        speed: family.tried(() => family.partial(this.quantity, pivot.variable)),
        isSimple: this.vanishing.length === 1,
      };
    };
    const unsolved = (variable: number): Unfolding => ({
      parameter: nameOf.get(variable)!,
      speed: family.tried(() => (isFixed(variable) ? family.partial(this.quantity, variable) : this.alongRoot(variable))),
      isSimple: false,
    });
    const matters = (variable: number): boolean => ring.mentions(whole, variable) || !isFixed(variable);
    const wished = context.parameter === undefined ? undefined : ring.variable(context.parameter);
    if (wished !== undefined && matters(wished))
      return solved(solvable.filter(({ variable }) => variable === wished)) ?? unsolved(wished);
    const any = [...nameOf.keys()].find((variable) => ring.mentions(whole, variable) && isFixed(variable));
    return solved(solvable) ?? (any === undefined ? undefined : unsolved(any));
  }

  /** Where q(x, p) = 0 defines the family, x moves with the speed -q_p/q_x. */
  private alongRoot(parameter: number): Fraction | undefined {
    const { family } = this;
    const { ring, locus, system } = family;
    const g = family.resolved(this.quantity);
    if (!g || locus.roots.length !== 1 || locus.free.length > 0) return undefined;
    const [{ variable, polynomial }] = locus.roots;
    const q = system.withoutRatios(Fraction.of(polynomial));
    const drift = family.partial(q, parameter).divide(ring.derivative(q, variable), ring.budget);
    return family.partial(g, parameter).subtract(ring.derivative(g, variable).multiply(drift, ring.budget), ring.budget);
  }

  /** On the threshold, the slope can vanish only together with the offset. */
  private isSafe({ slope, offset }: Pivot, signsOf: (f: Fraction) => number): boolean {
    return [slope, offset].sort((a, b) => a.length - b.length).some((p) => isStrict(signsOf(Fraction.of(p))));
  }
}
