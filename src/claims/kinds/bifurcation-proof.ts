// Extends a bifurcation that was found at one sample to all parameters in general position.
//
// It takes a rational model whose equilibrium has rational coordinates on the threshold. Each condition of non-degeneracy is
// then that a rational function of the parameters is not 0, which the sample shows. What has to be proved is what must
// vanish, and the signs that tell a Hopf point from a neutral saddle, and a forward bifurcation from a backward one.
import { fractions } from '../../algebra/arithmetic.js';
import { characteristicPolynomial } from '../../algebra/charpoly.js';
import { Fraction } from '../../algebra/fraction.js';
import { type Matrix, rowReduce } from '../../algebra/matrix.js';
import { Locus, equilibriaWith, zerosOf } from '../../equilibria/locus.js';
import { reductionsOf } from '../../equilibria/one-equation/reduction.js';
import { differentiator } from '../../expression/derivative.js';
import type { Expression } from '../../expression/tree.js';
import { definednessOf, replacer } from '../../prove/atoms.js';
import { type Decision, implies } from '../../prove/decide.js';
import type { Point } from '../../prove/point.js';
import { type Condition, NEGATIVE, NON_NEGATIVE, NOUGHT, POSITIVE } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import type { ClaimLocus } from '../claim.js';
import { decideClaim } from '../verdict.js';
import { type ClaimedBifurcation, eventTypeOf } from './bifurcation-event.js';

/** Formulas for all the coordinates, where the locus never has another point. */
function onlyPoint(locus: ClaimLocus): ReadonlyMap<string, Expression> | undefined {
  if (locus.unknowns.length === 0) return locus.at;
  return reductionsOf(locus).find(
    ({ isComplete, residual, coordinates }) => isComplete && !residual && locus.unknowns.every((state) => coordinates.has(state)),
  )?.coordinates;
}

/** The vector that the matrix annuls, where it annuls just one line. */
function nullVector(matrix: Matrix<Fraction>, { ring }: ClaimLocus): Fraction[] | undefined {
  const { rows, pivots } = rowReduce(matrix, ring.budget);
  const [free, ...more] = [...matrix.keys()].filter((j) => !pivots.includes(j));
  if (free === undefined || more.length > 0) return undefined;
  return matrix.map((_, j) => (j === free ? Fraction.ONE : rows[pivots.indexOf(j)][free].negate()));
}

class NormalForm {
  constructor(
    /** The threshold, with the coordinates put in. */
    private readonly site: ClaimLocus,
    private readonly jacobian: Matrix<Fraction>,
  ) {}

  /** What makes a pair of eigenvalues imaginary, with two states or three. */
  ofHopf(): Condition[] | undefined {
    const { budget } = this.site.ring;
    const [, a1, a2, a3, ...more] = characteristicPolynomial(fractions(budget), this.jacobian);
    if (!a2 || more.length > 0) return undefined;
    return (a3 ? a1.multiply(a2, budget).subtract(a3, budget) : a1).isZero ? [{ value: a2, signs: POSITIVE }] : undefined;
  }

  /** The flow on the centre manifold is (v.w) u' = v.D2f(w, w) u^2/2 + ..., where u is a state that enters the domain. */
  ofZero({ type, parameter }: ClaimedBifurcation): Condition[] | undefined {
    const { site, jacobian } = this;
    const { ring, model, subject: claim } = site;
    const right = nullVector(jacobian, site);
    const left =
      right &&
      nullVector(
        jacobian.map((_, j) => jacobian.map((row) => row[j])),
        site,
      );
    if (!right || !left) return undefined;
    if (type === 'fold') return [];
    const along = (vector: readonly Fraction[], entry: (i: number) => Fraction): Fraction =>
      Fraction.sum(
        vector.flatMap((c, i) => (c.isZero ? [] : [c.multiply(entry(i), ring.budget)])),
        ring.budget,
      );
    const valueOf = (formula: Expression): Fraction => ring.fraction(site.place(formula));
    // A parameter that pushes along the critical direction makes a fold.
    if (!along(left, (i) => valueOf(differentiator(parameter)(claim.rates[i]))).isZero) return undefined;
    // A branch that stays within an invariant face, which the critical direction leaves, rules out an isolated point.
    const zeros = zerosOf(claim.at ?? new Map());
    const staysOnFace = model.states.every((state, i) =>
      zeros.has(state) ? ring.fraction(replacer(zeros)(claim.rates[i])).isZero : left[i].isZero,
    );
    if (type !== 'pitchfork' && !staysOnFace) return undefined;
    if (type === 'transcritical') return [];
    const slopes = model.states.map(differentiator);
    const square = along(left, (i) => along(right, (j) => along(right, (k) => valueOf(slopes[k](claim.context.jacobian[i][j])))));
    if (type === 'pitchfork') return square.isZero ? [] : undefined;
    const absent = [...model.states.keys()].filter((i) => zeros.has(model.states[i]) && !model.real.has(model.states[i]));
    const unit = absent.find((i) => !right[i].isZero && !left[i].isZero);
    if (unit === undefined) return undefined;
    const overlap = along(left, (i) => right[i]);
    const signs = type === 'backward' ? POSITIVE : NEGATIVE;
    return [
      {
        value: square.divide(right[unit].multiply(right[unit], ring.budget).multiply(left[unit], ring.budget), ring.budget),
        signs,
      },
      ...absent.map((i) => ({ value: right[i].divide(right[unit], ring.budget), signs: NON_NEGATIVE })),
      ...this.positivity(overlap.divide(right[unit].multiply(left[unit], ring.budget), ring.budget), left, right, unit),
    ];
  }

  /** That v.w is positive for vectors that are 1 at the unit: term by term where no term is in doubt. */
  private positivity(overlap: Fraction, left: readonly Fraction[], right: readonly Fraction[], unit: number): Condition[] {
    const { site } = this;
    const { budget } = site.ring;
    const term = (i: number): Fraction => left[i].multiply(right[i], budget);
    const isEvident = left.every((_, i) => implies(site, [], { value: term(i).divide(term(unit), budget), signs: NON_NEGATIVE }));
    return isEvident ? [] : [{ value: overlap, signs: POSITIVE }];
  }
}

/** `locus` is the threshold, and the claim has been confirmed at one of its points. Undefined where the method does not apply. */
export async function decideBifurcation(
  locus: ClaimLocus,
  claimed: ClaimedBifurcation,
  confirm: (point: Point) => boolean,
): Promise<Decision | undefined> {
  const { subject: claim, model } = locus;
  const isHopf = eventTypeOf(claimed.type) === 'hopf';
  const at = isHopf && claimed.type !== 'hopf' ? undefined : onlyPoint(locus);
  if (!at) return undefined;
  const values = new Map([...locus.fixed].filter(([name]) => !model.states.includes(name)));
  const inside = equilibriaWith(claim, at).atoms;
  const inequalities = locus.atoms.filter(({ value }) => !claim.rates.includes(value));
  const site = new Locus(claim, { at, values, atoms: [...inequalities, ...inside, ...definednessOf([...at.values()])] });
  const goals = site.within(WORK.claims.normalForm, () => {
    const { ring } = site;
    const valueOf = (formula: Expression): Fraction => ring.fraction(site.place(formula));
    const formulas = [
      ...claim.rates.map((rate) => ring.fraction(rate)),
      ...[...site.fixed.values()].map((value) => ring.fraction(value)),
    ];
    if (!formulas.every((f) => ring.isRational(f)) || !claim.rates.every((rate) => valueOf(rate).isZero)) return undefined;
    const form = new NormalForm(
      site,
      claim.context.jacobian.map((row) => row.map(valueOf)),
    );
    return isHopf ? form.ofHopf() : form.ofZero(claimed);
  });
  // In general position, what is not 0 at the sample is not 0.
  return (
    goals && decideClaim(site, { parts: goals.map(({ value, signs }) => ({ goal: { value, signs: signs | NOUGHT } })), confirm })
  );
}
