// Claims about the Jacobian, at an equilibrium or everywhere.
import type { Matrix } from '../algebra/matrix.js';
import { type Coordinates, Locus, everywhere } from '../equilibria/locus.js';
import { ZERO } from '../expression/build.js';
import { toPlain } from '../expression/plain.js';
import type { Expression } from '../expression/tree.js';
import { type Atom, mentionsAny } from '../prove/atoms.js';
import { implies, isEmpty } from '../prove/decide.js';
import { ClosedPoint, type Point } from '../prove/point.js';
import { QUICK, WitnessSearch } from '../prove/search/witness-search.js';
import { ANY, NON_ZERO, NOUGHT, SIGNS_OF_RELATION, type Signs } from '../prove/signs/signs.js';
import { type LocalField, breaksOf, certainJacobian, linearisationAt } from '../stability/linearisation.js';
import { type SignOracle, signsOfSign } from '../stability/smoothness/neighbourhood.js';
import type { Claim, ClaimLocus } from './claim.js';
import { withExactAngles } from './pi.js';
import { type Judgement, gravest, inWords, undecided, unproved } from './result.js';
import { atEquilibria } from './sites.js';

const SAMPLES = 40;
const NO_VALUE = undecided('the equations have no value there');
const NO_JACOBIAN = undecided('the equations are not smooth there, and no Jacobian was found');

export interface JacobianCheck {
  readonly general: (locus: ClaimLocus, jacobian: Matrix<Expression>, field?: LocalField) => Promise<Judgement>;
  readonly particular: (point: Point, jacobian: Matrix<Expression>) => Judgement;
  /** For a claim that says nothing where these fail, and so needs no Jacobian there. */
  readonly premises?: readonly Atom[];
}

function fieldWhere({ context, model }: Claim, oracle: Omit<SignOracle, 'isNonNegative'>): LocalField {
  const field = linearisationAt(context.rates, model.states, { ...oracle, isNonNegative: (state) => !model.real.has(state) });
  // The model's own Jacobian shares its nodes with what has been worked out for other claims.
  return field.rates?.every((rate, i) => rate === context.rates[i]) ? { ...field, jacobian: context.jacobian } : field;
}

export const fieldAt = (claim: Claim, point: Point): LocalField =>
  fieldWhere(claim, { signs: (expression) => signsOfSign(point.sign(expression)) });

/** A counterexample needs the provisos to hold only at its own point, but a proof needs them throughout. */
async function onLocus(locus: ClaimLocus, { general, premises = [] }: JacobianCheck): Promise<Judgement> {
  const vanishes = (expression: Expression): boolean => locus.fraction(expression)?.isZero === true;
  const signs = (expression: Expression): Signs => {
    const f = locus.fraction(expression);
    return vanishes(expression) ? NOUGHT : (f && locus.prover(locus.conditions(premises)).plainSigns(f)) || ANY;
  };
  const field = fieldWhere(locus.subject, { signs, vanishes });
  if (!field.isDefined) return NO_VALUE;
  const exactly = withExactAngles(locus.fixed);
  const jacobian = field.jacobian?.map((row) => row.map(exactly).map((entry) => (vanishes(entry) ? ZERO : entry)));
  if (!jacobian) return NO_JACOBIAN;
  const open = field.provisos.filter((proviso) => !implies(locus, premises, proviso));
  if (open.length === 0) return general(locus, jacobian, field);
  if (isEmpty(locus, [...premises, ...open])) return NO_JACOBIAN;
  const judgement = await general(new Locus(locus.subject, { at: locus.at, atoms: [...locus.atoms, ...open] }), jacobian, field);
  if (judgement.verdict === 'fails') return judgement;
  const where = `where ${inWords(open.map(provisoInWords))}`;
  return undecided(
    judgement.verdict === 'holds' ?
      `it holds ${where}, but elsewhere the equations may have no Jacobian`
    : `the equations are known to have a Jacobian only ${where}, and no counterexample was found there`,
  );
}

function provisoInWords({ value, signs }: Atom): string {
  const [relation] = Object.entries(SIGNS_OF_RELATION).find(([, meant]) => meant === signs)!;
  return `${toPlain(value)} ${relation} 0`;
}

/** On a kink or a jump there is no Jacobian to be right or wrong about, although its formula has a value. */
function offSwitches(claim: Claim): ClaimLocus {
  const gaps = breaksOf(claim.context.rates).filter((gap) => mentionsAny(gap, claim.model.states));
  const whole = everywhere(claim);
  const atoms = gaps.filter((gap) => !whole.fraction(gap)?.isZero).map((value) => ({ value, signs: NON_ZERO }));
  return atoms.length > 0 ? new Locus(claim, { atoms: [...whole.atoms, ...atoms] }) : whole;
}

/** With printed figures in formulas of the states, the comparison can only be made point by point. */
async function everywhereRounded(claim: Claim, check: JacobianCheck): Promise<Judgement> {
  const locus = offSwitches(claim);
  const { jacobian } = claim.context;
  const atFaceValue = await check.general(locus, jacobian);
  if (atFaceValue.verdict === 'holds') return atFaceValue;
  const points = new WitnessSearch(locus, [], {
    effort: { ...QUICK, candidates: SAMPLES },
    others: [...claim.origins.keys()],
  }).samples();
  const verdict = gravest([
    ...points.map((point) => check.particular(point, jacobian)),
    unproved('rounded formulas are only compared at points', points.length),
  ]);
  return { ...verdict, witnesses: verdict.witnesses?.map((witness) => ({ ...witness, isEquilibrium: false })) };
}

/** Without `at`, the claim is about every point. */
export function withJacobian(claim: Claim, at: Coordinates | undefined, check: JacobianCheck): Promise<Judgement> {
  if (!at)
    return claim.figures.isExact ? check.general(offSwitches(claim), claim.context.jacobian) : everywhereRounded(claim, check);
  return atEquilibria(claim, at, {
    general: (locus) => onLocus(locus, check),
    particular: (point) => {
      const jacobian = certainJacobian(fieldAt(claim, point));
      if (!jacobian) return NO_JACOBIAN;
      const exactly = withExactAngles(point instanceof ClosedPoint ? point.values : claim.values);
      return check.particular(
        point,
        jacobian.map((row) => row.map(exactly)),
      );
    },
  });
}
