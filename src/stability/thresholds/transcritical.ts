// Transcritical bifurcations on the boundary: a block of states that are 0 at a family begins to grow.
//
// The rows of those states have no negative entry off the diagonal, so by Perron and Frobenius an eigenvalue 0 with a positive
// vector is simple and is the block's rightmost. The branch through the family then leaves it along w, and is in the domain on
// one side of the threshold: the sign of a tells which (Castillo-Chavez and Song, 2004, theorem 4.1).
import { Fraction } from '../../algebra/fraction.js';
import type { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import { ONE, ZERO, symbol } from '../../expression/build.js';
import type { Definition, Expression, Inequality } from '../../expression/tree.js';
import { type Condition, NEGATIVE, NON_ZERO, POSITIVE, isStrict } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import { MOST_TERMS_REWRITTEN, ZeroCrossing } from './crossing.js';
import type { CentreManifoldSteps, Transcritical } from './findings.js';
import { namedVector } from './named-vectors.js';
import { type SmoothFamily, positive } from './site.js';
import {
  type SecondDerivative,
  feeding,
  leftVector,
  quadraticCoefficient,
  residual,
  rightVector,
  secondDerivatives,
  transposed,
  unitState,
} from './zero-eigenvalue.js';

/** Away from R0 = 1, a longer a is not worth rearranging into an inequality. */
const MOST_TERMS_COMPARED = 30;

/** What the next-generation theorem proves at this family. */
export interface Strains {
  readonly infected: readonly number[];
  /** R0, or with several strains the number of each. */
  readonly numbers: readonly { readonly name: string; readonly value?: Expression }[];
}

/** The name of the number that is 1 on this threshold. */
function numberAt(family: SmoothFamily, { core }: ZeroCrossing, { numbers }: Strains): string | undefined {
  const isOneThere = (value?: Expression): boolean => {
    const f = value && family.system.fraction(value);
    const square = f && family.ring.reduce(f.power(2, family.ring.budget));
    const excesses = f && square ? [f, square].map((g) => g.subtract(Fraction.ONE)) : [];
    return excesses.some((g) => [g, family.resolved(g)].some((form) => form?.numerator.divide(core) !== undefined));
  };
  return (numbers.length === 1 ? numbers[0] : numbers.find(({ value }) => family.tried(() => isOneThere(value))))?.name;
}

/** What makes the branch non-negative in the states that are 0 at the family. Undefined where its rates leave that open. */
function inwardConditions({ jacobian, locus: { zeros }, system }: SmoothFamily, unit: number): Condition[] | undefined {
  const reached = feeding(jacobian, unit);
  const [moved, still] = [zeros.filter((state) => reached.includes(state)), zeros.filter((state) => !reached.includes(state))];
  const isClosed = zeros.every((i) => jacobian[i].every((entry, j) => zeros.includes(j) || entry.isZero));
  if (!isClosed || !still.every((state) => system.rate(state, still)?.isZero)) return undefined;
  return moved.flatMap((i) => moved.filter((j) => j !== i && !jacobian[i][j].isZero).map((j) => positive(jacobian[i][j])));
}

/** f without the factors whose terms show that they are positive. */
function signedPart({ ring, prover }: SmoothFamily, f: Fraction): Fraction {
  const { constant, factors } = f.factored(ring.budget);
  return factors
    .filter(({ base }) => prover.termSigns(Fraction.of(base)) !== POSITIVE)
    .reduce(
      (total, { base, power }) => total.multiply(Fraction.of(base).power(power, ring.budget), ring.budget),
      Fraction.of(constant),
    );
}

interface NullVectors {
  readonly left: readonly Fraction[];
  readonly right: readonly Fraction[];
  readonly derivatives: readonly SecondDerivative[];
}

/** The vectors by names, and a in those. */
function written(
  family: SmoothFamily,
  { left, right, derivatives }: NullVectors,
  [w, v]: readonly string[],
): Pick<CentreManifoldSteps, 'left' | 'right' | 'entries'> & Pick<CentreManifoldSteps['a'], 'sum'> {
  const { jacobian, plainWriter } = family;
  const [ofRight, ofLeft] = [namedVector(family, w, right, jacobian), namedVector(family, v, left, transposed(jacobian))];
  return {
    right: { name: w, items: ofRight.items.map(plainWriter.write) },
    left: { name: v, items: ofLeft.items.map(plainWriter.write) },
    entries: ofRight.entries && ofLeft.entries && [...ofRight.entries, ...ofLeft.entries],
    sum: family.shown(quadraticCoefficient(family, derivatives, ofLeft.items, ofRight.items)),
  };
}

/** One inequality that says a > 0, and whose strict opposite says a < 0. */
function shortCondition(family: SmoothFamily, judge: FamilyProver, a: Fraction): Inequality | undefined {
  const found = family.hypotheses(judge, [positive(a)], family.plainWriter);
  return Array.isArray(found) && found.length === 1 && found[0].relation !== '!=' ? found[0] : undefined;
}

export function transcritical(family: SmoothFamily, block: readonly number[], infection?: Strains): Transcritical | undefined {
  const { system, context, blocks, prover } = family;
  const unit = unitState(family, block);
  const [left, inward] = [leftVector(family, unit), inwardConditions(family, unit)];
  const crossing =
    left && inward && ZeroCrossing.of(family, residual(family, left, unit), infection && { longest: MOST_TERMS_REWRITTEN });
  const variation = crossing?.variation();
  if (!left || !inward || !crossing || !variation?.speed) return undefined;

  // With R0 = 1, the next-generation theorem gives the signs that have to be supposed otherwise.
  const perron = [...inward, ...block.map((state) => positive(left[state]))];
  const number = infection && numberAt(family, crossing, infection);
  const others = blocks.filter((other) => other !== block);
  const isInfected = ([i]: readonly number[]): boolean => number !== undefined && infection!.infected.includes(i);
  const rivals = (number ? infection.numbers : []).filter(({ name }) => name !== number);
  const knowing = (conditions: readonly Condition[]): FamilyProver =>
    crossing.judge.given(conditions.filter(({ value }) => prover.termSigns(value) !== POSITIVE));
  const decay = family.decay(others.filter((other) => !isInfected(other)));
  const judge = knowing([...perron, ...((number ? family.decay(others.filter(isInfected)) : decay) ?? [])]);
  const [base, signs] = number ? [judge, []] : [crossing.judge, perron];
  const all = decay && family.hypotheses(base, [...signs, ...decay]);
  const provided = all ?? family.hypotheses(base, signs);
  if (!provided || provided === 'impossible' || (!number && !family.hasPoints(judge))) return undefined;

  const derivatives = secondDerivatives(
    family,
    system.states.filter((state) => !left[state].isZero),
  );
  const wanted = context.withProofs ? system.states : [unit, ...(derivatives ?? []).flatMap(({ i, j }) => [i, j])];
  const right = derivatives && rightVector(family, unit, wanted);
  if (!derivatives || !right) return undefined;
  const whole = family.tried(() => quadraticCoefficient(family, derivatives, left, right), WORK.thresholds.quadratic);
  const isLong = whole !== undefined && whole.length > MOST_TERMS_REWRITTEN / 2;
  const a =
    whole && crossing.simplest((isLong && family.tried(() => signedPart(family, whole), WORK.thresholds.quadratic)) || whole);
  if (a?.isZero) return undefined;
  const ofA = a && family.tried(() => judge.find(a));
  const direction =
    ofA?.signs === NEGATIVE ? 'forward'
    : ofA?.signs === POSITIVE ? 'backward'
    : 'either';

  const b = context.withProofs || !variation.isSimple ? crossing.simplest(variation.speed) : variation.speed;
  const ofB = context.withProofs || !variation.isSimple ? family.tried(() => judge.find(b)) : undefined;
  const moving = variation.isSimple || isStrict(ofB?.signs ?? 0) ? [] : family.hypotheses(judge, [{ value: b, signs: NON_ZERO }]);
  if (!moving || moving === 'impossible') return undefined;

  const names = context.names.copy(system.model);
  const [nameOfA, nameOfB] = [names.single('a', 'a_c'), names.single('b', 'b_c')];
  const stems = [names.stem('w', 'u', 'z'), names.stem('v', 'l', 'y')];
  const short =
    direction === 'either' && a && (number || a.length <= MOST_TERMS_COMPARED) ? shortCondition(family, judge, a) : undefined;
  const needsNames = direction === 'either' && !short;
  const named = needsNames || context.withProofs ? written(family, { left, right, derivatives }, stems) : undefined;
  if (needsNames && !(named?.entries && named.sum)) return undefined;
  const where: Definition[] = needsNames ? [{ name: nameOfA, value: named!.sum! }, ...named!.entries!] : [];
  const unstable: Inequality = number ? { left: symbol(number), relation: '>', right: ONE } : crossing.above;
  const weaker = rivals.map(({ name }): Inequality => ({ left: symbol(name), relation: '<', right: ONE }));
  return {
    kind: 'transcritical',
    at: family.name,
    equation: number ? { ...unstable, relation: '=' } : crossing.equation,
    parameter: variation.parameter,
    critical: variation.critical,
    provided: [...weaker, ...provided, ...moving],
    areOthersPlaced: all !== undefined,
    where,
    invaders: block.map((state) => system.model.states[state]),
    unit: system.model.states[unit],
    unstable,
    isReproductive: number !== undefined,
    direction,
    backward: needsNames ? { left: symbol(nameOfA), relation: '>', right: ZERO } : short,
    steps:
      named && context.withProofs ?
        {
          ...named,
          a: {
            ...(a ? family.coefficient(nameOfA, a, ofA) : { name: nameOfA }),
            ...(isLong && { value: undefined }),
            sum: named.sum,
          },
          b: family.coefficient(nameOfB, b, ofB),
        }
      : undefined,
  };
}
