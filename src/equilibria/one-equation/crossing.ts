// Proves that an equilibrium exists: its coordinates are closed forms in the domain, or else the one equation that is
// left changes sign on an interval where they are in the domain (the intermediate value theorem).
import { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { leadingIn, resultant } from '../../algebra/resultant.js';
import { ONE, ZERO, negate, symbol } from '../../expression/build.js';
import { FUNCTIONS } from '../../expression/functions.js';
import { applyFunction } from '../../expression/kernels.js';
import type { Ring } from '../../expression/ring.js';
import type { Expression } from '../../expression/tree.js';
import {
  type Atom,
  definednessOf,
  hasCall,
  mentionsAny,
  minus,
  positive,
  replacer,
  times,
  vanishing,
} from '../../prove/atoms.js';
import { implies } from '../../prove/decide.js';
import { inversionsOf } from '../../prove/elimination/inversion.js';
import { factorsBySigns, pivotsOf, solutionOf } from '../../prove/elimination/moves.js';
import { WitnessSearch } from '../../prove/search/witness-search.js';
import {
  NEGATIVE,
  NON_NEGATIVE,
  NON_POSITIVE,
  NON_ZERO,
  NOUGHT,
  POSITIVE,
  type Signs,
  flipped,
} from '../../prove/signs/signs.js';
import { remembered } from '../../support/remembered.js';
import { WORK } from '../../support/tuning.js';
import { type Coordinates, Locus, type Subject, assumptionsOf, inDomain } from '../locus.js';
import type { Reduction } from './reduction.js';

const [MOST_ENDS, MOST_SPLITS] = [8, 4];

/** What it takes for a solution with these coordinates to be an equilibrium in the domain, each once those before it hold. */
export const requirementsOf = (subject: Subject, at: Coordinates, needs: readonly Atom[] = []): Atom[] => [
  ...needs,
  ...definednessOf([...at.values()]),
  ...inDomain(subject, at),
  ...definednessOf(subject.rates),
  ...assumptionsOf(subject, 'states'),
];

/** One end of an interval. Without a `place`, it is infinite. */
interface End {
  readonly place?: Expression;
  /** It has the sign of the equation at the end, or just inside it. */
  readonly value: Expression;
  readonly needs: readonly Atom[];
  /** The end is a limit, so a zero there is no root. */
  readonly isLimit?: boolean;
}

/** What gives p its sign as the variable grows: an exponential outgrows every power, and a power the logarithm. */
function dominantCoefficient(ring: Ring, p: Polynomial, variable: number, kernels: readonly number[]): Expression | undefined {
  const x = Fraction.variable(variable);
  const callOf = (name: string, fits: (argument: Fraction) => boolean): number[] =>
    kernels.filter((other) => {
      const kernel = ring.meaning(other);
      return kernel.kind === 'call' && kernel.name === name && fits(kernel.args[0]);
    });
  const exponential = callOf('exp', (u) => !ring.mentions(u.divide(x), variable) && ring.isPositive(u.divide(x))).slice(0, 1);
  const order = [...exponential, variable, ...callOf('log', (u) => u.equals(x))];
  return kernels.every((kernel) => order.includes(kernel)) ? ring.expression(order.reduce(leadingIn, p)) : undefined;
}

export class Crossing {
  /** The equation, the requirements and the ends below are all formulas on this locus. */
  private readonly family: Locus;
  private readonly requirements: readonly Atom[];
  private readonly state: string | undefined;
  private readonly equation: Expression;
  private readonly lows: End[] = [];
  private readonly highs: End[] = [];
  private discriminant: Expression[] = [];

  constructor(locus: Locus, { coordinates, needs, residual }: Reduction) {
    const { subject } = locus;
    // A state that no equation fixes may take any value.
    const free = replacer(
      new Map(
        locus.unknowns.filter((state) => !coordinates.has(state) && state !== residual?.state).map((state) => [state, ONE]),
      ),
    );
    const at = new Map(
      locus.model.states
        .filter((state) => state !== residual?.state)
        .map((state) => [state, free(coordinates.get(state) ?? symbol(state))]),
    );
    this.family = new Locus(subject, { at, atoms: assumptionsOf(subject, 'parameters') });
    this.requirements = requirementsOf(subject, at, needs);
    this.state = residual?.state;
    this.equation = residual ? locus.ring.expression(residual.equation) : ZERO;
    if (residual) this.family.within(WORK.families.findEnds, () => this.findEnds(residual.state));
  }

  /** Formulas in the parameters at whose zeros an equilibrium may appear or vanish. */
  get thresholds(): Expression[] {
    const { family, state } = this;
    const all = [
      ...this.requirements.map(({ value }) => family.place(value)),
      ...this.highs.map(({ value }) => value),
      ...this.lows.map(({ value }) => value),
    ];
    return [...all, ...this.discriminant].filter((value) => !mentionsAny(value, state === undefined ? [] : [state]));
  }

  /** Polynomials in the parameters that decide on which side of 0 an end lies. */
  get splitters(): Expression[] {
    const { family } = this;
    const ends = this.highs.flatMap(({ place }) => (place && family.fraction(place)) ?? []);
    const parts = ends
      .flatMap((f) => [f.numerator, ...f.poles.map(({ base }) => base)])
      .filter((p) => !p.isZero && family.ring.isRational(p));
    return parts.filter((p) => family.prover().plainSigns(Fraction.of(p)) & NOUGHT).map((p) => family.ring.expression(p));
  }

  isProved(given: readonly Atom[]): boolean {
    if (this.state === undefined) return this.follow(given, this.requirements);
    if (hasCall([this.equation], ({ name }) => FUNCTIONS[name].breaks && !['abs', 'min', 'max'].includes(name))) return false;
    const samples = new WitnessSearch(this.family, given).samples();
    const known = new Map<End, Signs>();
    const seems = ({ value, signs }: Atom): boolean => samples.every((point) => point.meets({ value, signs }));
    const signsAt = (end: End): Signs =>
      remembered(known, end, () => {
        const options = end.isLimit ? [POSITIVE, NEGATIVE] : [POSITIVE, NEGATIVE, NON_NEGATIVE, NON_POSITIVE];
        return (
          options.find(
            (signs) => seems({ value: end.value, signs }) && this.follow(given, [...end.needs, { value: end.value, signs }]),
          ) ?? 0
        );
      });
    return this.lows.some((low) =>
      this.highs.some((high) => {
        const order = low.place && high.place ? [positive(minus(high.place, low.place))] : [];
        const product = times(low.value, high.value);
        if (low === high || ![...order, { value: product, signs: NON_POSITIVE }].every(seems)) return false;
        const [a, b] = [signsAt(low), signsAt(high)];
        const areOpposite = (a & flipped(b) & NON_ZERO) !== 0 && !(a & b & NON_ZERO);
        if (!areOpposite && !this.follow(given, [...low.needs, ...high.needs, { value: product, signs: NEGATIVE }])) return false;
        return (
          this.follow(given, order) &&
          this.holdsBetween(
            given,
            low,
            high,
            [a, b].map((signs) => areOpposite && (signs & NOUGHT) !== 0),
          )
        );
      }),
    );
  }

  private follow(given: readonly Atom[], goals: readonly Atom[]): boolean {
    return goals.every(
      (goal, i) => implies(this.family, given, goal) || (i > 0 && implies(this.family, [...given, ...goals.slice(0, i)], goal)),
    );
  }

  /** The equation is continuous between the ends, and each root there meets the requirements. `mayBeRoot` is by end. */
  private holdsBetween(given: readonly Atom[], low: End, high: End, mayBeRoot: readonly boolean[]): boolean {
    const x = symbol(this.state as string);
    const gaps = [low.place && minus(x, low.place), high.place && minus(high.place, x)];
    const between = (isClosed: (k: number) => boolean): Atom[] =>
      gaps.flatMap((value, k) => (value ? [{ value, signs: isClosed(k) ? NON_NEGATIVE : POSITIVE }] : []));
    const isReal = this.family.model.real.has(this.state as string);
    const start = isReal ? [] : [{ value: low.place as Expression, signs: mayBeRoot[0] ? POSITIVE : NON_NEGATIVE }];
    if (!this.follow(given, start) || !this.follow([...given, ...between(() => false)], definednessOf([this.equation])))
      return false;
    const inside = [...given, ...between((k) => mayBeRoot[k])];
    const atRoot = [...inside, vanishing(this.equation)];
    return this.requirements.every((goal) => implies(this.family, inside, goal) || implies(this.family, atRoot, goal));
  }

  /** The ends worth trying: 0, infinity, the vertex, and the places where a requirement changes. */
  private findEnds(state: string): void {
    const { family, equation } = this;
    const { ring } = family;
    const [variable, f] = [ring.variable(state), ring.fraction(family.place(equation))];
    const endAt = (place: Expression, of = equation): End => {
      const value = replacer(new Map([[state, place]]))(of);
      return { place, value, needs: definednessOf([place, value]) };
    };
    const kernels = f.variables.filter((other) => other !== variable && ring.dependsOn(other, variable));
    const isReal = family.model.real.has(state);
    if (!isReal) this.lows.push(...this.endsAtZero(f, variable, endAt));
    const [lead, degree] = [dominantCoefficient(ring, f.numerator, variable, kernels), f.numerator.degree(variable)];
    if (lead) this.highs.push({ value: lead, needs: definednessOf([lead]), isLimit: true });
    if (lead && kernels.length === 0) {
      if (isReal) this.lows.push({ value: degree % 2 === 0 ? lead : negate(lead), needs: definednessOf([lead]), isLimit: true });
      if (degree === 2 || degree === 3)
        this.discriminant = [ring.expression(resultant(f.numerator, f.numerator.derivative(variable), variable, ring.budget))];
    }
    const changing = [
      ...this.requirements.flatMap(({ value }) => family.fraction(value) ?? []),
      ring.derivative(f, variable),
      ...kernels.flatMap((kernel) => f.numerator.coefficientsIn(kernel).map((part) => Fraction.of(part))),
    ];
    const factors = changing.flatMap((g) => [
      ...factorsBySigns(ring, g.isZero ? Fraction.ONE : g, (h) => family.prover([]).plainSigns(h)),
      ...g.poles.map(({ base }) => base),
    ]);
    const undone = factors.flatMap((p) => inversionsOf(ring, p, [variable]).map(({ equation: { numerator } }) => numerator));
    const roots = [...factors, ...undone]
      .flatMap((p) => pivotsOf(ring, p))
      .filter((pivot) => pivot.variable === variable && !pivot.offset.isZero)
      .map((pivot) => solutionOf(ring, pivot));
    const ends = [...new Map(roots.map((root) => [root.key, root])).values()]
      .slice(0, MOST_ENDS)
      .map((root) => endAt(ring.expression(root)));
    this.lows.push(...ends);
    this.highs.push(...ends);
  }

  /** Where the equation is 0 or has no value at 0, the sign just to the right counts. */
  private endsAtZero(f: Fraction, variable: number, endAt: (place: Expression, of?: Expression) => End): End[] {
    const { family } = this;
    const { ring } = family;
    const plain = endAt(ZERO);
    const value = family.fraction(plain.value);
    if (value) {
      if (!value.isZero) return [plain];
      const slope = endAt(ZERO, ring.expression(ring.derivative(f, variable)));
      return [{ ...slope, needs: [...plain.needs, ...slope.needs], isLimit: true }];
    }
    const logarithm = applyFunction(ring, 'log', [Fraction.variable(variable)]).variables[0];
    if (f.numerator.degree(logarithm) !== 1) return [];
    const [rest, factor] = f.numerator.coefficientsIn(logarithm).map((part) => endAt(ZERO, ring.expression(part)));
    return [{ place: ZERO, value: negate(factor.value), needs: [...rest.needs, ...factor.needs], isLimit: true }];
  }
}

/**
 * Whether one of the crossings gives an equilibrium wherever `given` holds; if need be, a different one on each side of
 * a threshold.
 */
export function someCrosses(crossings: readonly Crossing[], given: readonly Atom[]): boolean {
  const isCovered = (atoms: readonly Atom[]): boolean => crossings.some((crossing) => crossing.isProved(atoms));
  const splits = crossings.flatMap((crossing) => crossing.splitters).slice(0, MOST_SPLITS);
  return (
    isCovered(given) ||
    splits.some((value) => [POSITIVE, NEGATIVE, NOUGHT].every((signs) => isCovered([...given, { value, signs }])))
  );
}
