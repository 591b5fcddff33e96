import { type Arithmetic, convolve } from '../../algebra/arithmetic.js';
import { characteristicPolynomial, diagonalBlocks } from '../../algebra/charpoly.js';
import { type Matrix, submatrix } from '../../algebra/matrix.js';
import type { Complex } from '../../algebra/real/complex-roots.js';
import { ONE, ZERO, call, isZero, negate, number, symbol } from '../../expression/build.js';
import { type Expression, folding, nodesOf } from '../../expression/tree.js';
import type { SpecNode } from '../../model/model.js';
import { parseComplex } from '../../model/parse.js';
import { itemsOf } from '../../model/spec-node.js';
import { valueOf } from '../../model/value.js';
import type { Range } from '../../numerics/interval.js';
import { type Atom, TREES, minus, over, plus, times } from '../../prove/atoms.js';
import { evidentlyImplies } from '../../prove/decide.js';
import type { Point } from '../../prove/point.js';
import { NEGATIVE, NON_NEGATIVE } from '../../prove/signs/signs.js';
import type { Claim, ClaimLocus } from '../claim.js';
import { confirmed, findDiscrepancy, undisputed } from '../compare.js';
import { asWritten, figureFor, ifReadable, simplest } from '../explain/forms.js';
import { slipIn } from '../explain/slips.js';
import { type Comparison, witnessAt } from '../explain/witness.js';
import { withJacobian } from '../linearisation.js';
import { type Correction, type Judgement, areWrong, fails, gravest, undecided } from '../result.js';

const MOST_CASES_SPLIT = 3;
/** The eigenvalues are computed to about this share of the largest. */
const ACCURACY = 1e-13;

type Pair = readonly [real: Expression, imaginary: Expression];

const PAIRS: Arithmetic<Pair> = {
  zero: [ZERO, ZERO],
  one: [ONE, ZERO],
  add: ([a, b], [c, d]) => [plus(a, c), plus(b, d)],
  subtract: ([a, b], [c, d]) => [minus(a, c), minus(b, d)],
  multiply: ([a, b], [c, d]) => [minus(times(a, c), times(b, d)), plus(times(a, d), times(b, c))],
  isZero: (pair) => pair.every(isZero),
};

function radicandOf(node: Expression): Expression | undefined {
  if (node.kind === 'call') return node.name === 'sqrt' ? node.args[0] : undefined;
  return node.kind === 'power' && valueOf(node.exponent, new Map()).number === 0.5 ? node.base : undefined;
}

/** The values in real and imaginary parts, once it is known which square roots are of negative numbers. */
function separate(values: readonly Pair[], isNegative: (radicand: Expression) => boolean): Pair[] {
  const split = folding<Pair>((node, parts) => {
    const radicand = radicandOf(node);
    if (parts.every(([, imaginary]) => imaginary === ZERO))
      return radicand && isNegative(radicand) ? [ZERO, call('sqrt', negate(radicand))] : [node, ZERO];
    if (node.kind === 'sum' || node.kind === 'product') return parts.reduce(node.kind === 'sum' ? PAIRS.add : PAIRS.multiply);
    if (node.kind === 'negation') return PAIRS.subtract(PAIRS.zero, parts[0]);
    if (node.kind !== 'quotient' || parts[1][1] !== ZERO) return [node, ZERO];
    return [parts[0][0] === ZERO ? ZERO : over(parts[0][0], node.denominator), over(parts[0][1], node.denominator)];
  });
  return values.map(([real, imaginary]) => PAIRS.add(split(real), PAIRS.multiply([ZERO, ONE], split(imaginary))));
}

/** Numbers are the eigenvalues exactly when they are the roots of the characteristic polynomial. */
function identitiesOf(values: readonly Pair[], jacobian: Matrix<Expression>): Comparison[] {
  const product = values.reduce(
    (total, value) => convolve(PAIRS, total, [PAIRS.one, PAIRS.subtract(PAIRS.zero, value)]),
    [PAIRS.one],
  );
  const part = 'the eigenvalues';
  return characteristicPolynomial(TREES, jacobian).flatMap((actual, k) => [
    { part, claimed: product[k][0], actual },
    { part, claimed: product[k][1], actual: ZERO },
  ]);
}

/** The largest matching, by augmenting paths: for each true eigenvalue, the claimed one that it is paired with. */
function matching(order: number, fits: (claimed: number, actual: number) => boolean): (number | undefined)[] {
  const partners = Array.from({ length: order }, (): number | undefined => undefined);
  const place = (i: number, seen: Set<number>): boolean =>
    partners.some((partner, j) => {
      if (seen.has(j) || !fits(i, j) || (partner !== undefined && !place(partner, seen.add(j)))) return false;
      partners[j] = i;
      return true;
    });
  for (let i = 0; i < order; i++) place(i, new Set());
  return partners;
}

const complexForm = ([real, imaginary]: Pair): Expression =>
  isZero(imaginary) ? real : (
    plus(
      isZero(real) ? ZERO : real,
      imaginary.kind === 'negation' ? negate(times(imaginary.operand, symbol('i'))) : times(imaginary, symbol('i')),
    )
  );

/** The claimed values that no eigenvalue matches, each with the nearest eigenvalue that is left. */
function mismatches(
  claim: Claim,
  point: Point,
  values: readonly Pair[],
  spectrum: readonly Complex[],
): { index: number; nearest: Complex }[] {
  const slack = ACCURACY * Math.max(...spectrum.map((z) => Math.hypot(...z)));
  const pairs = separate(values, (radicand) => point.sign(radicand) === -1);
  const boxes = pairs.map((pair) => {
    const ranges = pair.map((part) => claim.figures.reach(point, part));
    // A part that is not printed is 0 to as many digits as the other.
    const half = Math.max(...ranges.map(([low, high]) => (high - low) / 2));
    return ranges.map((range, k): Range => (pair[k] === ZERO ? [-half, half] : range));
  });
  const partners = matching(values.length, (i, j) =>
    boxes[i].every(([low, high], k) => spectrum[j][k] >= low - slack && spectrum[j][k] <= high + slack),
  );
  const left = spectrum.filter((_, j) => partners[j] === undefined);
  return [...values.keys()]
    .filter((i) => !partners.includes(i))
    .map((index) => {
      const distance = (z: Complex): number => Math.hypot(...z.map((part, k) => part - point.number(pairs[index][k]))) || 0;
      return { index, nearest: left.sort((a, b) => distance(a) - distance(b)).shift() as Complex };
    });
}

const nameOf = (index: number): string => `eigenvalue ${index + 1}`;

const writtenForm = (claim: Claim, [real, imaginary]: Pair): Expression | undefined =>
  ifReadable(complexForm([asWritten(claim, real), asWritten(claim, imaginary)]));

function failure(
  claim: Claim,
  point: Point,
  jacobian: Matrix<Expression>,
  corrections: readonly Correction[],
  compared: Comparison[] = [],
): Judgement {
  const wrong = corrections.map(({ part }) => part);
  const witnesses = [witnessAt(claim, point, { jacobian, compared, point: claim.at ? 'equilibrium' : 'any' })];
  return fails(wrong.length > 0 ? areWrong(wrong) : 'these are not exactly the eigenvalues', { wrong, corrections, witnesses });
}

function atPoint(claim: Claim, values: readonly Pair[], point: Point, jacobian: Matrix<Expression>): Judgement {
  const isPrinted = values.flat().some((part) => claim.figures.isPrinted(part));
  const identities = (): Comparison[] =>
    identitiesOf(
      separate(values, (radicand) => point.sign(radicand) === -1),
      jacobian,
    );
  if (!isPrinted && identities().every(({ claimed, actual }) => point.sign(minus(claimed, actual)) === 0))
    return confirmed(claim);
  const spectrum = point.eigenvalues(jacobian);
  if (!spectrum) return undecided('the eigenvalues could not be computed');
  const corrections = mismatches(claim, point, values, spectrum).map(({ index, nearest }) => {
    const [real, imaginary] = nearest.map((part, k) => figureFor({ number: part }, values[index][k]) ?? ZERO);
    return { part: nameOf(index), claimed: writtenForm(claim, values[index]), correct: complexForm([real, imaginary]) };
  });
  return isPrinted && corrections.length === 0 ? confirmed(claim) : failure(claim, point, jacobian, corrections);
}

/** Formulas for the eigenvalues of the blocks of one or two rows. */
function closedForms(jacobian: Matrix<Expression>): Expression[] {
  return diagonalBlocks(jacobian, isZero)
    .filter(({ length }) => length <= 2)
    .flatMap((block) => {
      const [[a, b], [c, d] = []] = submatrix(jacobian, block);
      if (block.length === 1) return [a];
      const root = call('sqrt', plus(times(minus(a, d), minus(a, d)), times(number(4), times(b, c))));
      return [plus, minus].map((join) => over(join(plus(a, d), root), number(2)));
    });
}

function explain(
  locus: ClaimLocus,
  values: readonly Pair[],
  jacobian: Matrix<Expression>,
  point: Point,
  samples: readonly Point[],
): Judgement {
  const { subject: claim } = locus;
  const spectrum = point.eigenvalues(jacobian);
  const compared: Comparison[] = [];
  const corrections = (spectrum ? mismatches(claim, point, values, spectrum) : []).map(
    ({ index, nearest: [re, im] }): Correction => {
      const [part, [claimed, imaginary]] = [nameOf(index), values[index]];
      const actual = closedForms(jacobian).find((form) => {
        const [real, other] = separate([[form, ZERO]], (radicand) => point.sign(radicand) === -1)[0];
        return Math.hypot(point.number(real) - re, point.number(other) - im) <= 1e-9 * Math.hypot(re, im);
      });
      const correction = { part, claimed: writtenForm(claim, values[index]), correct: actual && simplest(locus, actual) };
      if (!actual || imaginary !== ZERO || im !== 0 || Number.isNaN(point.number(claimed))) return correction;
      compared.push({ part, claimed, actual });
      return {
        ...correction,
        difference: simplest(locus, minus(claimed, actual)),
        slip: slipIn(locus, { part, claimed, actual }, samples),
      };
    },
  );
  return failure(claim, point, jacobian, corrections, compared);
}

/** Goes through the signs that the radicands can have. */
async function inGeneral(locus: ClaimLocus, values: readonly Pair[], jacobian: Matrix<Expression>): Promise<Judgement> {
  const keyOf = (radicand: Expression): string | undefined => locus.fraction(radicand)?.key;
  const ofPoint = nodesOf([...locus.at.values(), ...locus.subject.context.rates]);
  const radicands = [
    ...new Map(
      [...nodesOf(values.flat())]
        .flatMap((node) => (ofPoint.has(node) ? [] : (radicandOf(node) ?? [])))
        .map((u) => [keyOf(u), u]),
    ).values(),
  ];
  let cases: Atom[][] = [[]];
  for (const value of radicands.filter((u) => !evidentlyImplies(locus, [], { value: u, signs: NON_NEGATIVE }))) {
    if (cases[0].length === MOST_CASES_SPLIT) return undecided('the eigenvalues have too many square roots of unknown sign');
    cases = cases.flatMap((given) => [NON_NEGATIVE, NEGATIVE].map((signs) => [...given, { value, signs }]));
  }
  const verdicts: Judgement[] = [];
  for (const given of cases) {
    const isNegative = (u: Expression): boolean =>
      given.some(({ value, signs }) => signs === NEGATIVE && keyOf(value) === keyOf(u));
    const findings = await findDiscrepancy(locus, identitiesOf(separate(values, isNegative), jacobian), given);
    if (findings.discrepancy) return explain(locus, values, jacobian, findings.discrepancy.point, findings.discrepancy.samples);
    verdicts.push(undisputed(locus, { ...findings, open: findings.open.slice(0, 1) }));
  }
  return gravest(verdicts);
}

export function checkEigenvalues(claim: Claim, body: SpecNode): Promise<Judgement> | Judgement {
  const typed = itemsOf(body, '`eigenvalues`').flatMap((item) => parseComplex(item, claim.reading));
  const values = typed.map(({ real, imaginary }): Pair => [
    real === ZERO ? ZERO : claim.resolve(real),
    imaginary ? claim.resolve(imaginary) : ZERO,
  ]);
  const order = claim.model.states.length;
  if (values.length !== order) return fails(`there must be ${order} eigenvalues, counting repeated ones, not ${values.length}`);
  return withJacobian(claim, claim.at, {
    general: (locus, jacobian) => inGeneral(locus, values, jacobian),
    particular: (point, jacobian) => atPoint(claim, values, point, jacobian),
  });
}
