// The interval in which a root has to lie for its point to be in the domain.
import { Fraction } from '../../algebra/fraction.js';
import { type Constraint, constraintsOf } from '../../prove/constraints.js';
import { pivotAt, solutionOf, standsAlone } from '../../prove/elimination/moves.js';
import type { Prover } from '../../prove/prover.js';
import { NEGATIVE, NON_ZERO, NOUGHT, POSITIVE, isStrict } from '../../prove/signs/signs.js';
import type { StrictSign } from '../findings.js';
import type { ExactFamily } from '../symbolic/exact-family.js';
import { fixedSign } from './descartes.js';
import type { Premises } from './premises.js';

export interface RootInterval {
  /** Without them, it goes down to 0, or up to infinity. */
  readonly low?: Fraction;
  readonly high?: Fraction;
  /** Whether every root in it gives a point in the domain. */
  readonly isExact: boolean;
}

/** The bounds that none of the others is known to outdo. `side` is 1 for upper bounds. */
function tightest(prover: Prover, bounds: readonly Fraction[], side: StrictSign): Fraction[] {
  const outdoes = (a: Fraction, b: Fraction): boolean => fixedSign(prover, b.subtract(a, prover.universe.ring.budget)) === side;
  return bounds.reduce(
    (kept: Fraction[], bound) =>
      kept.some((other) => other.equals(bound) || outdoes(other, bound)) ? kept : (
        [...kept.filter((other) => !outdoes(bound, other)), bound]
      ),
    [],
  );
}

/** Where a constraint that is linear in the root changes, and on which side of that it holds. */
function boundOf(
  locus: ExactFamily,
  { factors, signs }: Constraint,
  premises: Premises,
): { place: Fraction; isLower: boolean } | undefined {
  const [{ ring }, [{ variable }], [p]] = [locus.system, locus.roots, factors];
  if (factors.length !== 1 || !isStrict(signs & ~NOUGHT) || p.degree(variable) !== 1 || !standsAlone(ring, p, variable))
    return undefined;
  const pivot = pivotAt(p, variable);
  const slope = premises.signOf(Fraction.of(pivot.slope));
  return slope && { place: solutionOf(ring, pivot), isLower: (signs & (slope > 0 ? NEGATIVE : POSITIVE)) === 0 };
}

/** For a family with one positive root. What the interval needs of the parameters is added to the premises. */
export function intervalOf(locus: ExactFamily, premises: Premises): RootInterval {
  const [{ ring }, [{ variable }]] = [locus.system, locus.roots];
  // In general position, a root is no zero of another polynomial.
  const onRoot = locus.constraints.filter(
    ({ factors, signs }) => signs !== NON_ZERO && factors.some((p) => ring.mentions(p, variable)),
  );
  const bounds = onRoot.map((constraint) => boundOf(locus, constraint, premises));
  const places = (isLower: boolean): Fraction[] => bounds.flatMap((bound) => (bound?.isLower === isLower ? [bound.place] : []));
  const lows = tightest(premises.prover, [Fraction.ZERO, ...places(true)], -1);
  const highs = tightest(premises.prover, places(false), 1);
  const [low, high] = [lows[0].isZero ? undefined : lows[0], highs.at(0)];
  const isKnown =
    !bounds.includes(undefined) && locus.signed.length === 0 && locus.lengthy.every(({ signs }) => signs === NON_ZERO);
  if (high) premises.add(constraintsOf(ring, { value: high.subtract(lows[0], ring.budget), signs: POSITIVE }));
  return { low, high, isExact: isKnown && lows.length === 1 && highs.length <= 1 };
}
