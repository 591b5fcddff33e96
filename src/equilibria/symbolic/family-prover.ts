import { Fraction } from '../../algebra/fraction.js';
import { unlessUndefined } from '../../algebra/rational.js';
import { type Judge, conditionOf } from '../../prove/constraints.js';
import { onKnownSides } from '../../prove/elimination/switches.js';
import type { Prover } from '../../prove/prover.js';
import type { Composite } from '../../prove/signs/sampling.js';
import { type SignFinding, UNDECIDED } from '../../prove/signs/sign-prover.js';
import { type Condition, NON_ZERO, NOUGHT, type Signs, isStrict, within } from '../../prove/signs/signs.js';
import type { ExactFamily } from './exact-family.js';

/**
 * Proves signs at a family's equilibria, in two ways. One puts in the coordinates' formulas and uses the conditions of
 * existence. The other keeps the coordinates as positive symbols and solves the equations for parameters instead.
 */
export class FamilyProver implements Judge {
  private formulaProver: Prover | undefined;

  private constructor(
    private readonly locus: ExactFamily,
    private readonly withFormulas: () => Prover,
    private readonly byCoordinates: Prover,
  ) {}

  private get byFormulas(): Prover {
    return (this.formulaProver ??= this.withFormulas());
  }

  static of(locus: ExactFamily): FamilyProver {
    const { system, loose, pattern } = locus;
    const byFormulas = locus.prover().given([...locus.constraints.map(conditionOf), ...locus.rootEquations]);
    const onSides = system.prover().given(locus.conditions);
    const equations = pattern.rhs
      .filter((f) => !f.isZero)
      .map((f) => ({ value: onKnownSides(system.ring, f, (gap) => onSides.plainSigns(gap)), signs: NOUGHT }));
    for (const { kind, variable, value } of locus.auxiliaries)
      if (kind === 'force') equations.push({ value: value.subtract(Fraction.variable(variable)), signs: NOUGHT });
    // Along an edge, any coordinate may be 0.
    const byCoordinates = system
      .prover(loose.length > 0 ? system.states : [])
      .given([...equations, ...locus.conditions.filter(() => loose.length === 0)]);
    return new FamilyProver(locus, () => byFormulas, byCoordinates);
  }

  given(conditions: readonly Condition[]): FamilyProver {
    const resolved = (): Condition[] =>
      conditions.flatMap(({ value, signs }) => [this.resolve(value)].flatMap((f) => (f ? [{ value: f, signs }] : [])));
    return new FamilyProver(this.locus, () => this.byFormulas.given(resolved()), this.byCoordinates.given(conditions));
  }

  /** The signs that are evident from the terms, with the coordinates as symbols. */
  termSigns(f: Fraction): Signs {
    return this.byCoordinates.termSigns(f);
  }

  /** The signs at sample points: a hint only. */
  observed(f: Fraction): Signs {
    return this.locus.system.hasStates(f) ?
        this.byCoordinates.observed(f)
      : this.byFormulas.observed(f) || this.byCoordinates.observed(f);
  }

  /** Whether f is shown to vanish throughout. Throws DivisionByZero where it is undefined throughout. */
  isZero(f: Fraction): boolean {
    const isSampled = this.locus.isWholePattern && this.byCoordinates.observed(f, NOUGHT) !== 0;
    return !isSampled && this.locus.reduce(f)?.isZero === true;
  }

  signs(goal: Fraction | Composite): Signs {
    return this.find(goal).signs;
  }

  /** Both ways are tried quickly before either is tried with every tactic. */
  find(goal: Fraction | Composite): SignFinding {
    if (goal instanceof Fraction && isSettled(this.termSigns(goal))) return this.byCoordinates.findQuickly(goal);
    const changesSign = (): boolean => this.locus.isWholePattern && this.byCoordinates.observed(goal) === NON_ZERO;
    if (changesSign()) return UNDECIDED;
    const resolved = goal instanceof Fraction ? this.resolve(goal) : this.resolveParts(goal);
    if (resolved instanceof Fraction && isSettled(this.byFormulas.plainSigns(resolved)))
      return this.byFormulas.findQuickly(resolved);
    // Both signs at points of this very family end the search.
    if (resolved && this.byFormulas.trueSigns(resolved) === NON_ZERO) return UNDECIDED;
    const ways = [
      () => this.byCoordinates.findQuickly(goal),
      () => resolved && this.byFormulas.findQuickly(resolved),
      () => resolved && this.byFormulas.find(resolved),
      () => this.byCoordinates.find(goal),
    ];
    let best = UNDECIDED;
    for (const way of ways) {
      const next = way();
      if (next && !within(best.signs, next.signs)) best = { ...next, signs: best.signs & next.signs };
      if (isSettled(best.signs) || best.signs === 0 || changesSign()) break;
    }
    return best;
  }

  proves({ value, signs }: Condition): boolean {
    if (this.locus.isWholePattern && !within(this.byCoordinates.observed(value, signs), signs)) return false;
    const resolved = this.resolve(value);
    if (resolved && !within(this.byFormulas.trueSigns(resolved, signs), signs)) return false;
    return (
      (resolved !== undefined && this.byFormulas.proves({ value: resolved, signs })) ||
      this.byCoordinates.proves({ value, signs })
    );
  }

  isContradictory(): boolean {
    if (this.locus.isWholePattern && this.byCoordinates.observed(Fraction.ONE, 0) !== 0) return false;
    return (
      this.byFormulas.isContradictory() ||
      (this.byFormulas.observed(Fraction.ONE, 0) === 0 && this.byCoordinates.isContradictory())
    );
  }

  private resolve(f: Fraction): Fraction | undefined {
    return unlessUndefined(() => this.locus.reduce(f));
  }

  private resolveParts(goal: Composite): Composite | undefined {
    const parts = goal.parts.map((part) => this.resolve(part));
    return parts.every((part) => part !== undefined) ? { ...goal, parts } : undefined;
  }
}

const isSettled = (signs: Signs): boolean => isStrict(signs) || signs === NOUGHT;
