// Decides whether an equilibrium exists for all parameters that meet some conditions.
import { assumptionsOf, inDomain, parameterSpace, zerosOf } from '../equilibria/locus.js';
import { Crossing, someCrosses } from '../equilibria/one-equation/crossing.js';
import { quadraticRoots, reductionsOf } from '../equilibria/one-equation/reduction.js';
import { existsAsFamily } from '../equilibria/symbolic/sure-existence.js';
import { unlessStuck } from '../expression/attempt.js';
import { type Expression, nodesOf } from '../expression/tree.js';
import { signOfRange } from '../numerics/interval.js';
import { type Atom, mentionsAny } from '../prove/atoms.js';
import { byName, variableSigns, withKernelFacts } from '../prove/decide-with-z3.js';
import { type Decision, edgesOf, isEmpty, withoutProof } from '../prove/decide.js';
import type { Z3Answer } from '../prove/packages/z3.js';
import { ClosedPoint, type Point } from '../prove/point.js';
import { FEW, QUICK, WitnessSearch } from '../prove/search/witness-search.js';
import { NEGATIVE, NOUGHT, POSITIVE, signsOfNumber } from '../prove/signs/signs.js';
import { WORK } from '../support/tuning.js';
import type { ClaimLocus } from './claim.js';
import { equilibriaAt } from './instance.js';

const [MOST_THRESHOLDS, MOST_TRIALS] = [12, 60];
/** In nodes. The discriminant of a large model takes many seconds to search along. */
const LARGEST_IN_HASTE = 500;
/** With more unknown states, the analysis's families are tried before the equations are reduced as they stand. */
const MOST_REDUCED_FIRST = 3;
/** In terms. No sign of a longer equation is ever proved. */
export const LONGEST_RESIDUAL = 600;
const MANY = { ...QUICK, candidates: 400, rounds: 80, samples: 8, steps: 60 };

/** Looks for parameter values that meet the conditions and pass a test, which is undefined where it could not be made. */
export class ParameterSearch {
  solved = 0;
  readonly space: ClaimLocus;

  constructor(
    locus: ClaimLocus,
    private readonly given: readonly Atom[],
    private readonly test: (values: ClosedPoint) => boolean | undefined,
  ) {
    this.space = parameterSpace(locus.subject);
  }

  readonly passes = (values: Point): boolean => {
    const outcome = values instanceof ClosedPoint ? this.test(values) : undefined;
    if (outcome !== undefined) this.solved++;
    return outcome === true;
  };

  where(atoms: readonly Atom[]): Point | undefined {
    return new WitnessSearch(this.space, atoms, { effort: FEW, confirm: this.passes }).witness();
  }

  /** The number of equilibria changes only at thresholds, so try each side of each, and then each combination of sides. */
  around(candidates: readonly Expression[]): Point | undefined {
    const { space, given } = this;
    const distinct = new Map(
      candidates.flatMap((value) => {
        const f = space.fraction(value);
        return f && !f.isZero && space.prover().plainSigns(f) & NOUGHT ? [[f.numerator.primitive().key, value] as const] : [];
      }),
    );
    const thresholds = [...distinct.values()].slice(0, MOST_THRESHOLDS);
    const sides = thresholds.flatMap((value) => [NEGATIVE, POSITIVE, NOUGHT].map((signs) => [...given, { value, signs }]));
    for (const atoms of [...sides, ...edgesOf(given, space)]) {
      const point = this.where(atoms);
      if (point) return point;
    }
    const cellOf = (point: Point): Atom[] =>
      thresholds.flatMap((value) => {
        const sign = signOfRange(point.range(value));
        return sign === 0 ? [] : [{ value, signs: signsOfNumber(sign) }];
      });
    const samples = new WitnessSearch(space, given, { effort: MANY }).samples();
    const oneEach = new Map(
      samples.map((point) => [
        cellOf(point)
          .map(({ signs }) => signs)
          .join(),
        point,
      ]),
    ).values();
    const spread = samples.filter((_, i) => i % Math.ceil(samples.length / (MOST_TRIALS / 2)) === 0);
    const point = [...new Set([...oneEach, ...spread])].slice(0, MOST_TRIALS).find(this.passes);
    return point && (this.where([...given, ...cellOf(point)]) ?? point);
  }
}

/** Whether it is certain that these values have no such equilibrium. */
function hasNone({ subject: claim, at }: ClaimLocus, values: ClosedPoint): boolean | undefined {
  const selection = unlessStuck(() => equilibriaAt(claim, values, at));
  if (!selection) return undefined;
  const wanted = [...assumptionsOf(claim, 'states'), ...inDomain(claim, at)];
  const isFound = selection.points.some((point) => wanted.every((atom) => point.meets(atom))) || selection.continua.length > 0;
  return !isFound && unlessStuck(() => selection.doubt() === undefined) === true;
}

/** Kernels cannot be quantified over, and a formula that is too large to expand must not drop out of the denial. */
async function askZ3(locus: ClaimLocus, premises: readonly Atom[]): Promise<Z3Answer> {
  const { ring, subject: claim, unknowns, atoms } = locus;
  const conditions = locus.conditions();
  if (conditions.length < atoms.length || !conditions.every(({ value }) => ring.isRational(value))) return { kind: 'unknown' };
  const outer = withKernelFacts(locus, locus.conditions(premises).slice(conditions.length));
  const denial = { variables: unknowns.map((state) => ring.variable(state)), conditions };
  return claim.context.solver.ask(outer, variableSigns(locus), claim.budget, denial);
}

function existsByAnalysis({ subject, at, model }: ClaimLocus, given: readonly Atom[]): boolean {
  const restrictsStates = subject.given.some(({ value }) => mentionsAny(value, model.states));
  if (subject.values.size > 0 || zerosOf(at).size < at.size || restrictsStates) return false;
  const premises = [...subject.given, ...given];
  return unlessStuck(() => existsAsFamily(model, [...at.keys()], premises, subject.budget.part(WORK.families.family))) === true;
}

const proved = (name: string): Decision<never> => ({ kind: 'proved', certificate: { by: 'lemma', name } });

/** `given` mentions parameters only. A counterexample has values for those. With `isHasty`, no proof is tried. */
export async function decideExistence(locus: ClaimLocus, given: readonly Atom[], isHasty: boolean): Promise<Decision<undefined>> {
  const hunt = new ParameterSearch(locus, given, (values) => hasNone(locus, values));
  const outcome = (point: Point | undefined): Decision<undefined> =>
    point ? { kind: 'refuted', point, part: undefined } : withoutProof(hunt.solved);
  const early = hunt.where(given);
  if (early) return outcome(early);
  const asFamily = (): boolean => !isHasty && existsByAnalysis(locus, given);
  const isLarge = locus.unknowns.length > MOST_REDUCED_FIRST;
  if (isLarge && asFamily()) return proved('family of equilibria');

  const reductions = reductionsOf(locus).filter(({ residual }) => (residual?.equation.length ?? 0) <= LONGEST_RESIDUAL);
  const families = [...reductions, ...reductions.flatMap((reduction) => quadraticRoots(locus, reduction))];
  const crossings = families.map((family) => new Crossing(locus, family));
  // Once the claim has failed, only a second counterexample would add anything.
  if (!isHasty && (isEmpty(hunt.space, given) || someCrosses(crossings, given))) return proved('intermediate value');
  if (!isLarge && asFamily()) return proved('family of equilibria');
  const isWorthwhile = (value: Expression): boolean => !isHasty || nodesOf([value]).size <= LARGEST_IN_HASTE;
  const late = hunt.around(crossings.flatMap(({ thresholds }) => thresholds).filter(isWorthwhile));
  if (late || isHasty) return outcome(late);
  const answer = await askZ3(locus, [...hunt.space.atoms, ...given]);
  if (answer.kind !== 'example')
    return answer.kind === 'impossible' ? { kind: 'proved', certificate: { by: 'z3' } } : outcome(undefined);
  return outcome(new WitnessSearch(hunt.space, given, { confirm: hunt.passes }).near(byName(locus, answer.values)));
}
