// Claims about the Jacobian, at an equilibrium or everywhere.
import type { Matrix } from '../algebra/matrix.js';
import { type Coordinates, everywhere } from '../equilibria/locus.js';
import { localJacobian } from '../equilibria/numeric/local-jacobian.js';
import { ZERO } from '../expression/build.js';
import { FUNCTIONS } from '../expression/functions.js';
import { type Expression, nodesOf } from '../expression/tree.js';
import type { Point } from '../prove/point.js';
import { QUICK, WitnessSearch } from '../prove/search/witness-search.js';
import { NEGATIVE, POSITIVE } from '../prove/signs/signs.js';
import type { Claim, ClaimLocus } from './claim.js';
import { type Judgement, gravest, undecided, unproved } from './result.js';
import { atEquilibria } from './sites.js';

const SAMPLES = 40;

export interface JacobianCheck {
  readonly general: (locus: ClaimLocus, jacobian: Matrix<Expression>) => Promise<Judgement>;
  readonly particular: (point: Point, jacobian: Matrix<Expression>) => Judgement;
}

/** The model's Jacobian, unless the place is a kink or makes an entry 0/0; then the limit there, if there is one. */
function jacobianWhere(
  claim: Claim,
  hasValue: (entry: Expression) => boolean,
  signAt: (expression: Expression) => number | undefined,
) {
  const { jacobian, rates } = claim.context;
  const kinks = [...nodesOf(rates)].flatMap((node) =>
    node.kind === 'call' ? (FUNCTIONS[node.name].breaks?.(node.args) ?? []) : [],
  );
  const isPlain = jacobian.every((row) => row.every(hasValue)) && kinks.every((gap) => signAt(gap) !== 0);
  return isPlain ? jacobian : localJacobian(rates, claim.model.states, signAt);
}

function jacobianOn(locus: ClaimLocus): Matrix<Expression> | undefined {
  const signAt = (expression: Expression): number | undefined => {
    const f = locus.fraction(expression);
    const signs = f && !f.isZero ? locus.prover().plainSigns(f) : undefined;
    return (
      f?.isZero ? 0
      : signs === POSITIVE ? 1
      : signs === NEGATIVE ? -1
      : undefined
    );
  };
  const matrix = jacobianWhere(locus.subject, (entry) => locus.at.size === 0 || locus.fraction(entry) !== undefined, signAt);
  return matrix?.map((row) => row.map((entry) => (locus.fraction(entry)?.isZero ? ZERO : entry)));
}

/** With printed figures in formulas of the states, the comparison can only be made point by point. */
async function everywhereRounded(claim: Claim, check: JacobianCheck): Promise<Judgement> {
  const locus = everywhere(claim);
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
    return claim.figures.isExact ? check.general(everywhere(claim), claim.context.jacobian) : everywhereRounded(claim, check);
  const none = undecided('the equations have no Jacobian there, since they are not smooth');
  return atEquilibria(claim, at, {
    general: (locus) => {
      const jacobian = jacobianOn(locus);
      return jacobian ? check.general(locus, jacobian) : none;
    },
    particular: (point) => {
      const jacobian = jacobianWhere(
        claim,
        (entry) => Number.isFinite(point.number(entry)),
        (expression) => point.sign(expression),
      );
      return jacobian ? check.particular(point, jacobian) : none;
    },
  });
}
