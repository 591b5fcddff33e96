// Stability as a claim's author means it: within the conserved set and the domain, and not refuted by a zero real part alone.
import type { Matrix } from '../algebra/matrix.js';
import { Rational } from '../algebra/rational.js';
import { type Coordinates, Locus, assumptionsOf, zerosOf } from '../equilibria/locus.js';
import { ONE, ZERO, negate, number, symbol } from '../expression/build.js';
import { toPlain } from '../expression/plain.js';
import type { Expression } from '../expression/tree.js';
import { type Atom, denied, minus, plus, positive, times, vanishing } from '../prove/atoms.js';
import { type Decision, type Statement, implies, isEmpty } from '../prove/decide.js';
import { ClosedPoint, type Point, type Sign } from '../prove/point.js';
import { QUICK, WitnessSearch } from '../prove/search/witness-search.js';
import { NEGATIVE, NON_NEGATIVE, NON_POSITIVE, POSITIVE, type Signs, signsOfNumber } from '../prove/signs/signs.js';
import { ATTRACTS, type Fate, REPELS, borderlineFate } from '../stability/borderline.js';
import { type ConservedSet, restricted, wholeSpace } from '../stability/conserved-set.js';
import { CRITERIA } from '../stability/criteria/table.js';
import { stabilityOf } from '../stability/eigenvalue-types.js';
import type { LocalField } from '../stability/linearisation.js';
import { Spectrum } from '../stability/spectrum.js';
import type { Claim, ClaimLocus } from './claim.js';
import { witnessAt } from './explain/witness.js';
import { type JacobianCheck, fieldAt, withJacobian } from './linearisation.js';
import { type Judgement, inWords, undecided } from './result.js';
import { SolvedPoint } from './solved-point.js';
import { decideClaim } from './verdict.js';

const HIGHER_TERMS = 'higher terms';
const OFFSETS = [ZERO, number(Rational.of(10).power(-20))];
const NEARBY = number(Rational.of(1, 1000));
const SCATTERED = { ...QUICK, rounds: 12, samples: 6, steps: 60, candidates: 72 };
/** A condition with less to spare than this is beyond a search in floating point, and is only tested exactly. */
const CLEAR_MARGIN = 1e-6;

interface Question {
  readonly locus: ClaimLocus;
  /** The Jacobian within the conserved set. */
  readonly matrix: Matrix<Expression>;
  readonly field?: LocalField;
  readonly spectrum: Spectrum;
  readonly given: readonly Atom[];
}

/** What a claim says of the solutions near the equilibrium. */
export type Behaviour = 'attracts' | 'repels';

/** `borderline` has a point at which the eigenvalues do not decide, and nothing else did. */
export type StabilityDecision = Decision | { readonly kind: 'borderline'; readonly point: Point };

export const TOO_CLOSE = undecided(`an eigenvalue lies too close to ${CRITERIA.ode.words.border} to tell its side`);

export function fateInWords({ by, attracts }: Fate): string | undefined {
  if (by === 'higher terms') return `the terms of higher order ${attracts ? 'bring solutions back' : 'drive solutions away'}`;
  if (by === 'continuum') return 'it lies on a line of equilibria, which it does not attract';
  if (by === 'closed orbits') return 'closed orbits surround it, so it neither attracts nor repels';
  return by && 'the flow keeps a volume, so it does not attract';
}

export class LocalStability {
  private readonly set: ConservedSet;
  /** A line of equilibria refutes nothing if a conserved sum that was missed may account for it. */
  private readonly areLawsKnown: boolean;

  constructor(
    private readonly claim: Claim,
    private readonly at: Coordinates,
  ) {
    const set = claim.conservedSet([...zerosOf(at).keys()]);
    this.areLawsKnown = set !== undefined;
    this.set = set ?? wholeSpace(claim.model);
  }

  /** Runs a check on the Jacobian within the conserved set. */
  check({ general, particular, premises }: JacobianCheck): Promise<Judgement> {
    const { claim, at, set } = this;
    const within = (jacobian: Matrix<Expression>): Matrix<Expression> => {
      const { length } = set.sums;
      const [verb, zeros] = length > 1 ? ['are', `${length} zero eigenvalues`] : ['is', 'one zero eigenvalue'];
      if (length > 0)
        claim.remarks.push(
          `${inWords(set.sums.map(toPlain))} ${verb} conserved, so this is judged within the conserved set, without ${zeros}.`,
        );
      return restricted(set, jacobian);
    };
    return withJacobian(claim, at, {
      premises,
      general: (locus, jacobian, field) => general(locus, within(jacobian), field),
      particular: (point, jacobian) => particular(point, within(jacobian)),
    });
  }

  spectrum(locus: ClaimLocus, matrix: Matrix<Expression>, others: readonly Expression[] = []): Spectrum {
    return new Spectrum(locus, CRITERIA.ode, matrix, { others, states: this.set.free });
  }

  /** Undefined where the side of an eigenvalue is in doubt. */
  fateAt(point: Point, matrix: Matrix<Expression>): Fate | undefined {
    const eigenvalues = point.decisiveEigenvalues(matrix);
    if (!eigenvalues) return undefined;
    const { stable, counts } = stabilityOf(eigenvalues);
    if (stable !== null) return { attracts: stable, repels: !stable };
    const { claim } = this;
    const values = point instanceof ClosedPoint || point instanceof SolvedPoint ? point.values : claim.values;
    const fate = this.beyondEigenvalues(fieldAt(claim, point), values, (expression) => point.sign(expression), counts!);
    return (
      point.hasDoubts ? {}
      : fate.by ? fate
      : this.bySides(values)
    );
  }

  /** `statement` says that the eigenvalues give the behaviour wherever `given` holds. */
  async decide(behaviour: Behaviour, statement: Statement, question: Question): Promise<StabilityDecision> {
    const { locus, matrix, given } = question;
    const first = await decideClaim(locus, statement);
    if (first.kind !== 'refuted' || this.fateAt(first.point, matrix)?.[behaviour] === false) return first;
    const isOnlyPoint = locus.namesWith(given.map(({ value }) => value)).length === 0;
    if (isOnlyPoint ? this.fateAt(first.point, matrix)?.[behaviour] : this.holdsInOneState(behaviour, question))
      return { kind: 'proved', certificate: { by: 'lemma', name: HIGHER_TERMS } };
    const point = isOnlyPoint ? undefined : await this.counterexample(behaviour, question, first.point);
    return point ? { ...first, point } : { kind: 'borderline', point: first.point };
  }

  /** The verdict where a claim has no counterexample, but covers this point. */
  borderline(point: Point, jacobian: Matrix<Expression>): Judgement {
    const witness = witnessAt(this.claim, point, { jacobian, shows: 'borderline' });
    const isGeneral = witness.parameters.size > 0;
    return {
      ...undecided(
        `${isGeneral ? 'no counterexample was found, but it covers a point where ' : ''}the largest real part is 0, so the eigenvalues do not decide`,
      ),
      witnesses: [witness],
    };
  }

  /** Looks well past the border on which this point lies, then along it, and then just past it. */
  private async counterexample(
    behaviour: Behaviour,
    { locus, matrix, spectrum, given }: Question,
    onBorder: Point,
  ): Promise<Point | undefined> {
    const confirm = (point: Point): boolean =>
      given.every((atom) => point.meets(atom)) && this.fateAt(point, matrix)?.[behaviour] === false;
    const [{ stability, factors }, others] = [spectrum, given.map(({ value }) => value)];
    const quantities = factors.flatMap((factor) => factor.quantities);
    const parts =
      behaviour === 'attracts' ?
        quantities.map((value) => ({ given, goal: { value, signs: NON_NEGATIVE } }))
      : [{ given: stability.slice(0, -1), goal: denied(stability.at(-1) as Atom) }];
    const past = await decideClaim(locus, { parts, confirm, others }, true);
    if (past.kind === 'refuted') return past.point;
    const border = quantities.find((value) => onBorder.sign(value) === 0);
    const clear = given.filter(({ value }) => Math.abs(onBorder.number(value)) > CLEAR_MARGIN);
    for (const offset of border ? OFFSETS : []) {
      const edge = vanishing((behaviour === 'attracts' ? plus : minus)(border as Expression, offset));
      const [point] = new WitnessSearch(locus, [edge, ...clear], { effort: SCATTERED, confirm, others }).samples();
      if (point) return point;
    }
    return undefined;
  }

  private beyondEigenvalues(
    { smoothness, rates, jacobian }: LocalField,
    values: ReadonlyMap<string, Expression>,
    sign: (expression: Expression) => Sign | undefined,
    counts: Parameters<typeof borderlineFate>[1],
  ): Fate {
    const { claim, set } = this;
    const isAtAssumedEdge = assumptionsOf(claim, 'states').some(({ value }) => !sign(value));
    if (!this.areLawsKnown || isAtAssumedEdge || smoothness !== 'smooth' || !rates || !jacobian) return {};
    return borderlineFate({ model: claim.model, budget: claim.budget, rates, jacobian, set, values, sign }, counts);
  }

  /** For one state, where derivatives do not tell, as for x*abs(x): the sign of the rate on each side in the domain. */
  private bySides(values: ReadonlyMap<string, Expression>): Fate {
    const { claim } = this;
    const { states, real } = claim.model;
    const position = states.length === 1 ? values.get(states[0]) : undefined;
    if (!position || assumptionsOf(claim, 'states').length > 0) return {};
    const line = new Locus(claim, { values: new Map([...values].filter(([name]) => name !== states[0])) });
    const sides = real.has(states[0]) || new ClosedPoint(values).sign(position) !== 0 ? [ONE, negate(ONE)] : [ONE];
    const moves = (side: Expression, signs: Signs): boolean => {
      const distance = times(side, minus(symbol(states[0]), position));
      const near = [positive(distance), positive(minus(NEARBY, distance))];
      return !isEmpty(line, near) && implies(line, near, { value: times(side, claim.rates[0]), signs });
    };
    return (
      sides.some((side) => moves(side, POSITIVE)) ? REPELS
      : sides.every((side) => moves(side, NEGATIVE)) ? ATTRACTS
      : {}
    );
  }

  /** With one free state: its eigenvalue never has the wrong sign, and where it is 0 the terms of higher order agree. */
  private holdsInOneState(behaviour: Behaviour, { locus, matrix, field, given }: Question): boolean {
    const [[eigenvalue]] = matrix;
    const signs = behaviour === 'attracts' ? NON_POSITIVE : NON_NEGATIVE;
    if (matrix.length > 1 || !field || !implies(locus, given, { value: eigenvalue, signs })) return false;
    const onBorder = [...given, vanishing(eigenvalue)];
    const sign = (value: Expression): Sign | undefined =>
      ([0, 1, -1] as const).find((each) => implies(locus, onBorder, { value, signs: signsOfNumber(each) }));
    return this.beyondEigenvalues(field, locus.fixed, sign, { axis: 1, zero: 1 })[behaviour] === true;
  }
}

/** The reason for a proof that the eigenvalues alone do not give. */
export const byHigherTerms = (decision: Decision): string | undefined =>
  decision.kind === 'proved' && decision.certificate.by === 'lemma' && decision.certificate.name === HIGHER_TERMS ?
    'where the largest real part is 0, the terms of higher order prove it'
  : undefined;
