// Splits a system of equations into triangular sets, for parameters in general position: factor and branch, eliminate
// what occurs linearly, and lower degrees by pseudo-division (after Wu and Wang). Several orders of elimination are
// tried, and the one that is shortest to write down is kept.
import { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { unlessUndefined } from '../../algebra/rational.js';
import { leadingIn } from '../../algebra/resultant.js';
import { attempt } from '../../expression/attempt.js';
import type { Ring } from '../../expression/ring.js';
import { type Inversion, inversionsOf } from '../../prove/elimination/inversion.js';
import {
  degenerateCase,
  lowered,
  pivotAt,
  solutionOf,
  standsAlone,
  substituted,
  vanishingFactors,
} from '../../prove/elimination/moves.js';
import { type Switch, switchesAmong, vanishesOnASide } from '../../prove/elimination/switches.js';
import type { Prover } from '../../prove/prover.js';
import { type Condition, NON_ZERO, NOUGHT, isStrict } from '../../prove/signs/signs.js';
import { MOVE_PRIORITY, WORK } from '../../support/tuning.js';

const ALTERNATIVES = 3;
const MOST_ALTERNATIVES = 24;
const MOST_SWITCHES = 3;
const FAVOUR = 8;
const UNSOLVED_COST = 10_000;

/** `variable`, a state or a kernel, has a `value` or is a root of `polynomial`. Either mentions only later links' variables. */
export interface Link {
  readonly variable: number;
  readonly polynomial: Polynomial;
  readonly value?: Fraction;
}

/** A pivot is what the elimination divided by. The solutions may well go on through its zeros. */
export interface Proviso extends Condition {
  readonly isPivot?: boolean;
}

/** Where `conditions` hold, the links give solutions. An unknown with no link is free, unless `unsolved` ties it. */
export interface TriangularSet {
  readonly links: readonly Link[];
  readonly conditions: readonly Proviso[];
  readonly unsolved: readonly Polynomial[];
}

export interface Decomposition {
  readonly branches: readonly TriangularSet[];
  /** Where one of these vanishes, there may be more solutions. An undefined entry is such a condition that was not worked out. */
  readonly special: readonly (Polynomial | undefined)[];
}

interface State {
  readonly equations: readonly Polynomial[];
  readonly unknowns: readonly number[];
  /** Irreducible polynomials that do not vanish on this branch. */
  readonly nonZero: readonly Polynomial[];
  readonly links: readonly Link[];
  readonly conditions: readonly Proviso[];
}

const NOTHING: Decomposition = { branches: [], special: [] };

const union = (parts: readonly Decomposition[]): Decomposition => ({
  branches: parts.flatMap(({ branches }) => branches),
  special: parts.flatMap(({ special }) => special),
});

export class Triangulator {
  private readonly ring: Ring;
  private alternativesLeft = MOST_ALTERNATIVES;

  /** `prover` gives the signs of the unknowns and of the parameters. The unknowns in `last` are eliminated only when no other can be. */
  constructor(
    private readonly prover: Prover,
    private readonly last: readonly number[] = [],
    /** The unknowns that a reader would rather see as a polynomial's variable. */
    private readonly favoured: readonly number[] = [],
  ) {
    this.ring = prover.universe.ring;
  }

  decompose(
    equations: readonly Polynomial[],
    unknowns: readonly number[],
    conditions: readonly Condition[],
    links: readonly Link[] = [],
  ): Decomposition {
    const nonZero = conditions
      .filter(({ signs }) => !(signs & NOUGHT))
      .flatMap(({ value }) => this.doubtfulFactors(value.numerator));
    return this.solve({ equations, unknowns, nonZero, links, conditions });
  }

  /** How long the answer is, and how many of its signs a reader cannot see at once. */
  cost({ branches }: Decomposition): number {
    // A factor of unknown sign that mentions a state makes existence depend on the root.
    const isState = this.prover.universe.isState ?? (() => true);
    const doubts = (value: Fraction): number =>
      [value.numerator, ...value.poles.map(({ base }) => base)]
        .flatMap((p) => this.doubtfulFactors(p))
        .reduce((total, p) => total + (p.variables.some(isState) ? 12 : 2), 0);
    const ofLink = ({ variable, polynomial, value }: Link): number =>
      value ?
        value.length + doubts(value)
      : 20 + 5 * polynomial.degree(variable) + polynomial.length + (this.favoured.includes(variable) ? -FAVOUR : variable / 100);
    return branches.reduce(
      (total, { links, unsolved }) => links.reduce((sum, link) => sum + ofLink(link), total + UNSOLVED_COST * unsolved.length),
      0,
    );
  }

  /** Whether another order of elimination could give a shorter answer. */
  isImprovable({ branches }: Decomposition): boolean {
    return branches.some(({ links, unsolved }) => unsolved.length > 0 || links.some(({ value }) => !value));
  }

  private doubtfulFactors(p: Polynomial, nonZero: readonly Polynomial[] = []): Polynomial[] {
    let rest = p;
    for (const known of nonZero) {
      for (
        let quotient = rest.divide(known, this.ring.budget);
        quotient && !rest.isZero;
        quotient = rest.divide(known, this.ring.budget)
      )
        rest = quotient;
    }
    const mayVanish = (q: Polynomial): boolean => (this.prover.plainSigns(Fraction.of(q)) & NOUGHT) !== 0;
    if (!mayVanish(rest)) return [];
    return vanishingFactors(rest, mayVanish, this.ring.budget);
  }

  private unknownsIn(p: Polynomial, { unknowns }: State): number[] {
    return unknowns.filter((v) => this.ring.mentions(p, v));
  }

  /** Whether it vanishes for special parameters only. */
  private isSpecial(p: Polynomial, state: State): boolean {
    return this.unknownsIn(p, state).length === 0 && !vanishesOnASide(this.ring, p);
  }

  private solve(state: State): Decomposition {
    const equations: Polynomial[] = [];
    const special: Polynomial[] = [];
    const pending = state.equations.filter((p) => !p.isZero).sort((a, b) => a.length - b.length);
    for (const [k, equation] of pending.entries()) {
      const factors = this.doubtfulFactors(equation, state.nonZero);
      const moving = factors.filter((base) => !this.isSpecial(base, state)).sort((a, b) => a.length - b.length);
      special.push(...factors.filter((base) => !moving.includes(base)));
      if (moving.some((base) => equations.some((other) => other.equals(base)))) continue;
      if (moving.length === 1) equations.push(moving[0]);
      else {
        const rest = [...equations, ...pending.slice(k + 1)];
        const parts = moving.map((base, i) => {
          // Branches may meet at special parameter values, except that a real state is either 0 or not.
          const apart = moving
            .slice(0, i)
            .filter((p) => p.length === 1)
            .map((p) => ({ value: Fraction.of(p), signs: NON_ZERO }));
          const [nonZero, conditions] = [
            [...state.nonZero, ...moving.slice(0, i)],
            [...state.conditions, ...apart],
          ];
          return this.solve({ ...state, equations: [base, ...rest], nonZero, conditions });
        });
        return union([{ branches: [], special }, ...parts]);
      }
    }
    return union([{ branches: [], special }, this.eliminate({ ...state, equations })]);
  }

  /** For irreducible equations. */
  private eliminate(state: State): Decomposition {
    const { equations, links, conditions } = state;
    if (equations.length === 0) return { branches: [{ links, conditions, unsolved: [] }], special: [] };
    const [onParameters] = equations
      .filter((p) => this.unknownsIn(p, state).length === 0)
      .flatMap((p) => switchesAmong(this.ring, p.variables));
    if (onParameters) return this.bySide(state, onParameters);
    const switches = switchesAmong(
      this.ring,
      equations.flatMap((p) => p.variables),
    ).filter(({ gap }) => this.unknownsIn(gap.numerator, state).length > 0);
    // The last is the outermost.
    if (switches.length > 0 && switches.length <= MOST_SWITCHES)
      return this.bySide(
        state,
        switches.reduce((a, b) => (a.kernel > b.kernel ? a : b)),
      );
    const single = equations
      .filter((p) => this.ring.isRational(p))
      .map((p) => this.unknownsIn(p, state))
      .filter((list) => list.length === 1);
    // Different irreducible polynomials in one unknown share a root for special parameters only.
    if (new Set(single.flat()).size < single.length) return { branches: [], special: [undefined] };
    const moves = this.moves(state);
    if (moves.length === 0) return { branches: [{ links, conditions, unsolved: equations }], special: [] };
    const isForced = moves.length === 1 || moves[0].score < 0;
    let best =
      isForced || this.alternativesLeft <= 0 ? moves[0].run() : attempt(this.ring, 4 * WORK.families.otherOrder, moves[0].run);
    for (const { run } of isForced ? [] : moves.slice(1, ALTERNATIVES)) {
      if ((best && !this.isImprovable(best)) || this.alternativesLeft-- <= 0) break;
      const other = attempt(this.ring, WORK.families.otherOrder, run);
      if (other && (!best || this.cost(other) < this.cost(best))) best = other;
    }
    if (best) return best;
    this.alternativesLeft = 0;
    return moves[0].run();
  }

  /** The ways to go on, the most promising first. A negative score marks one that loses nothing. */
  private moves(state: State): { score: number; run: () => Decomposition }[] {
    const { equations, unknowns } = state;
    const moves: { score: number; run: () => Decomposition }[] = [];
    // An unknown with an equation of its own stays that equation's root, or the degrees would multiply.
    const pinned = equations
      .map((p) => this.unknownsIn(p, state))
      .filter((own) => own.length === 1)
      .flat();
    for (const p of equations) {
      const own = this.unknownsIn(p, state);
      const others = equations.filter((other) => other !== p);
      for (const variable of own.every((v) => pinned.includes(v)) ? own : own.filter((v) => !pinned.includes(v))) {
        const isBare = (q: Polynomial): boolean => standsAlone(this.ring, q, variable);
        const users = others.filter((q) => this.ring.mentions(q, variable));
        if (isBare(p) && p.degree(variable) === 1) {
          const slope = leadingIn(p, variable);
          const risk = this.prover.plainSigns(Fraction.of(slope)) & NOUGHT && this.unknownsIn(slope, state).length > 0 ? 3 : 1;
          const isSigned = p.coefficientsIn(variable).every((c) => isStrict(this.prover.termSigns(Fraction.of(c))));
          const growth = users.reduce((total, q) => total + (isBare(q) ? q.degree(variable) : 4) * q.length, 1);
          const isPlain = own.length === 1 || (own.length === 2 && p.length === 2 && p.variables.every((v) => p.degree(v) === 1));
          const score =
            isPlain ?
              MOVE_PRIORITY.forced + own.length
            : Math.min(MOVE_PRIORITY.linear, risk * growth * p.length * (this.last.length > 0 && !isSigned ? 50 : 1));
          moves.push({
            score: this.last.includes(variable) && own.length > 1 ? MOVE_PRIORITY.postponed : score - variable / 1000,
            run: () => this.substituteLinear(state, p, variable),
          });
        } else if (users.length === 0) {
          moves.push({
            score: isBare(p) ? MOVE_PRIORITY.root + p.degree(variable) : MOVE_PRIORITY.transcendentalRoot,
            run: () => this.setAside(state, p, variable),
          });
        } else if (isBare(p) && users.every((q) => isBare(q) && q.degree(variable) >= p.degree(variable)) && own.length > 1) {
          moves.push({
            score: MOVE_PRIORITY.pseudoDivision * p.degree(variable) + p.length,
            run: () => this.lowerDegree(state, p, users, variable),
          });
        }
      }
      // Inverse trigonometric and hyperbolic functions read worse than the equation that they solve.
      for (const inversion of inversionsOf(this.ring, p, unknowns)) {
        if (!inversion.isLossless || inversion.inverse === 'tan' || inversion.inverse === 'atanh') continue;
        moves.push({
          score: own.length === 1 ? MOVE_PRIORITY.forced : MOVE_PRIORITY.inversion,
          run: () => this.invert(state, p, inversion),
        });
      }
    }
    const sorted = moves.sort((a, b) => a.score - b.score);

    return sorted.filter(({ score }) => score < MOVE_PRIORITY.postponed || sorted[0].score >= MOVE_PRIORITY.postponed);
  }

  private bySide(state: State, { kernel, gap, sides }: Switch): Decomposition {
    return union(
      sides.map(({ signs, value }) => {
        const link = { variable: kernel, polynomial: Fraction.variable(kernel).subtract(value).numerator, value };
        if (signs !== NOUGHT)
          return this.substitute({ ...state, conditions: [...state.conditions, { value: gap, signs }] }, link);
        return this.substitute({ ...state, equations: [...state.equations, gap.numerator] }, link);
      }),
    );
  }

  private setAside(state: State, polynomial: Polynomial, variable: number): Decomposition {
    const equations = state.equations.filter((p) => p !== polynomial);
    return this.eliminate({
      ...state,
      equations,
      unknowns: state.unknowns.filter((v) => v !== variable),
      links: [...state.links, { variable, polynomial }],
    });
  }

  private invert(state: State, p: Polynomial, { kernel, value, equation, slope, offset, needs }: Inversion): Decomposition {
    return this.byLead(state, p, [slope, offset], false, (regular) => {
      const equations = [equation.numerator, ...state.equations.filter((other) => other !== p)];
      return this.substitute(
        { ...regular, equations, conditions: [...regular.conditions, ...needs] },
        { variable: kernel, polynomial: p, value },
      );
    });
  }

  /** The two cases of a divisor: `regular` where it is not zero, and the rest of the equation where it is. */
  private byLead(
    state: State,
    p: Polynomial,
    [lead, tail]: readonly [Polynomial, Polynomial],
    isPivot: boolean,
    regular: (state: State) => Decomposition,
  ): Decomposition {
    const doubtful = this.doubtfulFactors(lead, state.nonZero);
    const conditions = [...state.conditions, { value: Fraction.of(lead), signs: NON_ZERO, isPivot }];
    const main = regular({ ...state, nonZero: [...state.nonZero, ...doubtful], conditions });
    if (doubtful.every((base) => this.isSpecial(base, state))) return main;

    const { branches } = this.solve({ ...state, equations: [lead, tail, ...state.equations.filter((other) => other !== p)] });
    return union([main, { branches, special: [] }]);
  }

  private substituteLinear(state: State, polynomial: Polynomial, variable: number): Decomposition {
    const { slope, offset } = pivotAt(polynomial, variable);
    const value = solutionOf(this.ring, { slope, offset });
    return this.byLead(state, polynomial, [slope, offset], true, (regular) => {
      const isNonZero = !(this.prover.plainSigns(Fraction.variable(variable)) & NOUGHT);
      const nonZero = isNonZero ? [...regular.nonZero, ...this.doubtfulFactors(offset, regular.nonZero)] : regular.nonZero;
      const equations = state.equations.filter((p) => p !== polynomial);
      return this.substitute(
        { ...regular, equations, nonZero, unknowns: state.unknowns.filter((v) => v !== variable) },
        { variable, polynomial, value },
      );
    });
  }

  private substitute(state: State, link: Link & { value: Fraction }): Decomposition {
    const { variable, value } = link;
    const { ring } = this;
    const moved = (p: Polynomial): Polynomial | undefined => unlessUndefined(() => substituted(ring, p, variable, value));
    const kept = [...state.nonZero.filter((p) => !ring.mentions(p, variable)), ...value.poles.map(({ base }) => base)];
    const changed = state.nonZero.filter((p) => ring.mentions(p, variable)).map(moved);
    const equations = state.equations.map(moved);
    if (changed.some((p) => !p || p.isZero) || equations.includes(undefined)) return NOTHING;
    const nonZero = (changed as Polynomial[]).reduce((known, p) => [...known, ...this.doubtfulFactors(p, known)], kept);
    return this.solve({ ...state, equations: equations as Polynomial[], nonZero, links: [...state.links, link] });
  }

  private lowerDegree(state: State, p: Polynomial, users: readonly Polynomial[], variable: number): Decomposition {
    return this.byLead(state, p, degenerateCase(p, variable), true, (regular) => {
      const equations = state.equations.map((q) => (users.includes(q) ? lowered(q, p, variable, this.ring.budget) : q));
      return this.solve({ ...regular, equations });
    });
  }
}
