import { fractions } from '../../algebra/arithmetic.js';
import { characteristicPolynomial } from '../../algebra/charpoly.js';
import type { Matrix } from '../../algebra/matrix.js';
import { ZERO, isOne, negate, numberValue, symbol } from '../../expression/build.js';
import { Ring } from '../../expression/ring.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import type { SpecNode } from '../../model/model.js';
import { parseVanishing } from '../../model/parse.js';
import { TREES, times, vanishing } from '../../prove/atoms.js';
import { coefficientsOf } from '../../prove/coefficients.js';
import { implies } from '../../prove/decide.js';
import { entryName } from '../../stability/jacobian.js';
import { InputError } from '../../support/errors.js';
import type { Claim } from '../claim.js';
import { compareAt, disputed, findDiscrepancy, undisputed } from '../compare.js';
import { asWritten } from '../explain/forms.js';
import type { Comparison } from '../explain/witness.js';
import { withJacobian } from '../linearisation.js';
import { type Judgement, fails, powerName } from '../result.js';

const LARGEST_ORDER_SPELT = 4;

function readCoefficients(claim: Claim, body: SpecNode): Expression[] {
  const { variable } = claim;
  const { place } = body;
  if (claim.knows(variable)) {
    throw new InputError(`${variable} already has a meaning here, so it cannot be the polynomial's variable`, {
      place,
      cure: 'Write the polynomial in another name, such as s, and add variable: s.',
    });
  }
  const value = claim.resolve(parseVanishing(body, claim.reading));
  if (!symbolsOf(value).has(variable)) {
    throw new InputError(`the polynomial does not mention ${variable}`, {
      place,
      cure: `If it is written in another name, add variable: ${[...claim.strangers][0] ?? 's'}.`,
    });
  }
  const coefficients = coefficientsOf(value, variable, claim.budget);
  if (coefficients) return coefficients;
  throw new InputError(`this is no polynomial in ${variable}`, {
    place,
    cure: `${variable} may only be added, multiplied and raised to whole powers.`,
  });
}

/** The coefficients in terms of J11, J12, ..., unless those names mean something else. */
function inEntries(claim: Claim, jacobian: Matrix<Expression>): Expression[] {
  const names = jacobian.map((row, i) => row.map((_, j) => entryName(i, j, row.length)));
  if (names.flat().some((name) => claim.knows(name))) return [];
  const ring = new Ring(names.flat());
  const entries = jacobian.map((row, i) => row.map((entry, j) => ring.fraction(entry === ZERO ? ZERO : symbol(names[i][j]))));
  return characteristicPolynomial(fractions(), entries).map((c) => ring.expression(c));
}

/** The claimed coefficients against the true ones times the claimed leading one. A failure where the degree is wrong. */
function comparisonsOf(
  claim: Claim,
  claimed: readonly Expression[],
  jacobian: Matrix<Expression>,
  isZero: (c: Expression) => boolean,
): Comparison[] | Judgement {
  const [degree, order] = [claimed.findLastIndex((c) => !isZero(c)), jacobian.length];
  if (degree !== order)
    return fails(`its degree is ${Math.max(0, degree)}, but the model has ${order} state${order > 1 ? 's' : ''}`);
  const lead = claimed[degree];
  const isMinusOne = numberValue(lead)?.negate().isOne;
  const scaled = (c: Expression, by = lead): Expression =>
    isOne(lead) ? c
    : isMinusOne ? negate(c)
    : times(by, c);
  const named = order <= LARGEST_ORDER_SPELT ? inEntries(claim, jacobian) : [];
  return characteristicPolynomial(TREES, jacobian)
    .slice(1)
    .map((c, i) => ({
      part: powerName(claim.variable, order - 1 - i),
      claimed: claimed[order - 1 - i] ?? ZERO,
      actual: scaled(c),
      outline: named[i + 1] && scaled(named[i + 1], asWritten(claim, lead)),
    }));
}

export function checkCharpoly(claim: Claim, body: SpecNode): Promise<Judgement> {
  const coefficients = readCoefficients(claim, body);
  return withJacobian(claim, claim.at, {
    general: async (locus, jacobian) => {
      const comparisons = comparisonsOf(claim, coefficients, jacobian, (c) => implies(locus, [], vanishing(c)));
      if (!Array.isArray(comparisons)) return comparisons;
      const findings = await findDiscrepancy(locus, comparisons);
      return findings.discrepancy ?
          disputed(locus, findings.discrepancy, { point: claim.at ? 'equilibrium' : 'any' })
        : undisputed(locus, findings);
    },
    particular: (point, jacobian) => {
      const comparisons = comparisonsOf(claim, coefficients, jacobian, (c) => point.sign(c) === 0);
      return Array.isArray(comparisons) ? compareAt(claim, point, comparisons) : comparisons;
    },
  });
}
