// A family at which the field is smooth, with what every theorem on its thresholds asks of it.
import { fractions } from '../../algebra/arithmetic.js';
import { characteristicPolynomial, diagonalBlocks } from '../../algebra/charpoly.js';
import { Fraction } from '../../algebra/fraction.js';
import { type Matrix, leadingMinors, submatrix } from '../../algebra/matrix.js';
import type { ExactFamily } from '../../equilibria/symbolic/exact-family.js';
import { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import { grouped } from '../../equilibria/symbolic/groups.js';
import type { FreshNames } from '../../equilibria/symbolic/names.js';
import type { SymbolicSystem } from '../../equilibria/symbolic/system.js';
import { FormulaWriter, type Threshold, inequalitySize } from '../../equilibria/symbolic/writer.js';
import { attempt, unlessStuck } from '../../expression/attempt.js';
import { ZERO, symbol } from '../../expression/build.js';
import type { Ring } from '../../expression/ring.js';
import { type Expression, type Inequality, sizeOf } from '../../expression/tree.js';
import { constraintsOf, simplified } from '../../prove/constraints.js';
import { reasonOf } from '../../prove/reason.js';
import type { SignFinding } from '../../prove/signs/sign-prover.js';
import { type Condition, NON_NEGATIVE, POSITIVE, isStrict, within } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import { upTo } from '../../support/up-to.js';
import { hurwitzDeterminants, lienardChipart } from '../hurwitz.js';
import { localJacobian } from '../symbolic/entries.js';
import type { Coefficient } from './findings.js';

/** In tokens, and in terms. */
export const [LONGEST_SHOWN, MOST_TERMS_SHOWN] = [110, 60];
export const LARGEST_BLOCK = 4;

export interface ThresholdContext {
  readonly names: FreshNames;
  /** The weights of the conserved sums. */
  readonly laws: Matrix<Fraction>;
  readonly reproductionNumbers: readonly Threshold[];
  /** The parameter that the user wants varied. */
  readonly parameter?: string;
  /** Whether to write out what only a proof shows. */
  readonly withProofs?: boolean;
}

export const positive = (value: Fraction): Condition => ({ value, signs: POSITIVE });

export class SmoothFamily {
  readonly system: SymbolicSystem;
  readonly ring: Ring;
  readonly writer: FormulaWriter;
  readonly plainWriter: FormulaWriter;
  readonly blocks: readonly (readonly number[])[];
  private defining?: readonly Fraction[];

  private constructor(
    readonly locus: ExactFamily,
    readonly name: string,
    readonly prover: FamilyProver,
    readonly jacobian: Matrix<Fraction>,
    readonly context: ThresholdContext,
  ) {
    this.system = locus.system;
    this.ring = locus.system.ring;
    this.writer = new FormulaWriter(this.system, context.reproductionNumbers);
    this.plainWriter = context.reproductionNumbers.length > 0 ? new FormulaWriter(this.system) : this.writer;
    this.blocks = diagonalBlocks(jacobian, (entry) => entry.isZero);
  }

  /** Undefined unless the field has derivatives of every order there, without a proviso. */
  static of(locus: ExactFamily, name: string, context: ThresholdContext): SmoothFamily | undefined {
    const prover = FamilyProver.of(locus);
    const local = localJacobian(locus, prover);
    if (local?.smoothness !== 'smooth' || local.provided.length > 0) return undefined;
    const { system, zeros, loose } = locus;
    // Where x' = 0 and x is not 0, taking x'/x from the diagonal entry changes nothing, and often shortens it.
    const formsOf = (entry: Fraction, i: number, j: number): Fraction[] => {
      const rate = i === j && !zeros.includes(i) && !system.isReal(i) && loose.length === 0 && system.rate(i, zeros);
      return rate && system.hasStates(entry) ? [entry, entry.subtract(rate.divide(Fraction.variable(i)))] : [entry];
    };
    const jacobian = local.entries.map((row, i) =>
      row.map(
        (entry, j) =>
          formsOf(entry, i, j)
            .map((form) => system.withoutRatios(locus.lightened(form)))
            .sort((a, b) => a.length - b.length)[0],
      ),
    );
    return new SmoothFamily(locus, name, prover, jacobian, context);
  }

  /** Undefined where the step is too long, or divides by zero. */
  tried<T>(step: () => T, work = WORK.thresholds.step): T | undefined {
    return attempt(this.ring, work, () => unlessStuck(step));
  }

  /** Whether the prover's samples include a point that meets its conditions: a theorem about none would mislead. */
  hasPoints(judge: FamilyProver): boolean {
    const inner = this.system.states.find((state) => !this.locus.zeros.includes(state));
    return (inner !== undefined && judge.observed(Fraction.variable(inner)) !== 0) || judge.observed(Fraction.ONE) !== 0;
  }

  /** f in the parameters, the roots and the free states. */
  resolved(f: Fraction): Fraction | undefined {
    return this.tried(() => [this.locus.reduce(f)].map((g) => g && this.system.withoutRatios(g))[0]);
  }

  /** f in the model's own parameters: a group would hide its members from a derivative. */
  ungrouped(f: Fraction): Fraction {
    return this.system.groups.reduceRight((g, { variable, value }) => this.ring.substitute(g, variable, value), f);
  }

  regrouped(f: Fraction): Fraction {
    return grouped(this.ring, this.system.groups, f);
  }

  partial(f: Fraction, parameter: number): Fraction {
    return this.regrouped(this.ring.derivative(this.ungrouped(f), parameter));
  }

  /** Whether the coordinates depend on this parameter. */
  moves(parameter: number): boolean {
    const { locus, system } = this;
    this.defining ??= [
      ...locus.roots.map(({ polynomial }) => Fraction.of(polynomial)),
      ...system.states.flatMap((state) => locus.chained(state) ?? []),
      ...locus.auxiliaries.map(({ value, variable }) => locus.chained(variable) ?? value),
    ].map((f) => this.ungrouped(f));
    return this.defining.some((f) => this.ring.mentions(f, parameter));
  }

  /** Whether f = 0 may have a closed form in some parameter: with a root left in f, it has to leave the coordinates alone. */
  isSolvable(f: Fraction): boolean {
    const { locus, system, ring } = this;
    if (locus.roots.every(({ radicand }) => radicand)) return true;
    const whole = this.ungrouped(f);
    return system.model.parameters.map((name) => ring.variable(name)).some((p) => whole.mentions(p) && !this.moves(p));
  }

  /** Undefined where no one would read it. On its own threshold, R0 is no name to write formulas with. */
  shown(f: Fraction): Expression | undefined {
    const form = f.length <= MOST_TERMS_SHOWN ? this.plainWriter.write(f) : undefined;
    return form && sizeOf(form) <= LONGEST_SHOWN ? form : undefined;
  }

  coefficient(name: string, f: Fraction, found?: SignFinding): Coefficient {
    if (!this.context.withProofs) return { name };
    const value = this.shown(f);
    if (!found?.certificate || !isStrict(found.signs)) return { name, value };
    const isEvident = this.prover.termSigns(this.ungrouped(f)) === found.signs;
    const reason = reasonOf(isEvident ? { by: 'terms' } : found.certificate, {
      write: this.plainWriter.write,
      inequality: ({ value: gap, signs }) => this.writer.inequality({ factors: [gap.numerator, gap.denominator()], signs }),
    });
    const proved = { left: symbol(name), relation: found.signs === POSITIVE ? '>' : '<', right: ZERO } as const;
    return { name, value, sign: { proved, reason } };
  }

  /** What is left to suppose of these conditions. Undefined where that is too long. */
  hypotheses(
    judge: FamilyProver,
    conditions: readonly Condition[],
    writer = this.writer,
  ): Inequality[] | 'impossible' | undefined {
    const open = conditions.filter(({ value, signs }) => !within(judge.termSigns(value), signs));
    const shortest = ({ value, signs }: Condition): Condition => {
      const resolved = this.resolved(value);
      return { value: resolved && (this.locus.isExplicit || resolved.length < value.length) ? resolved : value, signs };
    };
    return this.tried(() => {
      const constraints = open.map(shortest).flatMap((condition) => constraintsOf(this.ring, condition));
      const left = simplified(judge, constraints);
      if (!left) return 'impossible';
      if (left.some(({ factors }) => factors.some(({ length }) => length > MOST_TERMS_SHOWN))) return undefined;
      const written = left.map((constraint) => writer.inequality(constraint));
      return written.every((each) => inequalitySize(each) <= LONGEST_SHOWN) ? written : undefined;
    });
  }

  /** [1, a1, ..., an] for a block, without the roots at 0. */
  polynomial(block: readonly number[]): Fraction[] {
    const all = characteristicPolynomial(fractions(this.ring.budget), submatrix(this.jacobian, block));
    return all.slice(0, all.findLastIndex((c) => !c.isZero) + 1);
  }

  /** Exactly where these hold, the blocks' eigenvalues decay, but for those of the conservation laws. Undefined where that is too long. */
  decay(blocks: readonly (readonly number[])[]): Condition[] | undefined {
    let spare = this.context.laws.length;
    const testsOf = (block: readonly number[]): Fraction[] | undefined => {
      const [field, matrix] = [fractions(this.ring.budget), submatrix(this.jacobian, block)];
      const isCooperative = matrix.every((row, i) =>
        row.every((entry, j) => i === j || within(this.prover.termSigns(entry), NON_NEGATIVE)),
      );
      // Such a matrix is stable iff its negative is a non-singular M-matrix.
      const negated = matrix.map((row) => row.map((entry) => entry.negate()));
      const minors = isCooperative ? upTo(block.length).map(leadingMinors(field, negated)) : undefined;
      if (minors?.every((minor) => !minor.isZero)) return minors;
      if (block.length > LARGEST_BLOCK) return undefined;
      const all = this.polynomial(block);
      spare -= block.length + 1 - all.length;
      const { coefficients, determinants } = lienardChipart(all.length - 1);
      return spare < 0 ? undefined : [...coefficients.map((k) => all[k]), ...determinants.map(hurwitzDeterminants(field, all))];
    };
    const tests = blocks.map((block) => this.tried(() => testsOf(block)));
    return tests.every((each) => each !== undefined) ? tests.flat().map(positive) : undefined;
  }
}
