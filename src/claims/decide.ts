// The order in which a general statement is attacked: a quick search, a proof, a thorough search, and z3.
import { Fraction } from '../algebra/fraction.js';
import type { Expression } from '../expression/tree.js';
import { Chart } from '../prove/signs/chart.js';
import { kernelConditions, kernelSigns } from '../prove/signs/kernel-facts.js';
import { estimate } from '../prove/signs/sampling.js';
import { type Condition, NOUGHT, type VariableSigns } from '../prove/signs/signs.js';
import { LimitError } from '../support/errors.js';
import { WORK } from '../support/tuning.js';
import { type Atom, denied, vanishing } from './atoms.js';
import type { Locus } from './locus.js';
import type { Point } from './point.js';
import { implies } from './proof/implication.js';
import type { Answer } from './proof/z3.js';
import { type Judgement, holds, unproved } from './result.js';
import { QUICK, THOROUGH, WitnessSearch } from './search/search.js';

/** Once z3 has given up on so many parts of a statement, it is not asked about the rest. */
const MOST_UNSETTLED = 2;

export interface Implication {
  readonly given: readonly Atom[];
  readonly goal: Atom;
}

/** A statement that is true on a locus if all its implications are. */
export interface Statement<Part extends Implication> {
  readonly parts: readonly Part[];
  /** Another way to prove all of it. It is tried first. */
  readonly prove?: () => boolean;
  /** The same for one part. */
  readonly provePart?: (part: Part) => boolean;
  /** Tells whether a point that breaks an implication breaks the statement. By default it does. */
  readonly confirm?: (point: Point) => boolean;
  /** Formulas whose names need values in a counterexample. */
  readonly others?: readonly Expression[];
}

export type Decision<Part = Implication> =
  | { readonly kind: 'proved'; readonly byZ3: boolean }
  | { readonly kind: 'refuted'; readonly point: Point; readonly part: Part }
  | { readonly kind: 'open'; readonly samples: number };

const violation = ({ given, goal }: Implication): Atom[] => [...given, denied(goal)];

/** The violation with one weak inequality made an equation. A slip such as >= for > shows nowhere else. */
export function edgesOf(atoms: readonly Atom[], locus: Locus): Atom[][] {
  const weak = [...atoms, ...locus.atoms].filter(
    ({ value, signs }) => signs & NOUGHT && signs !== NOUGHT && !locus.fraction(value)?.constant,
  );
  return weak.map((edge) => [vanishing(edge.value), ...atoms.filter((atom) => atom !== edge)]);
}

export function variableSigns(locus: Locus): VariableSigns {
  const { ring, universe } = locus;
  return (v) => (locus.nameOf(v) ? universe.signsOf(v) : kernelSigns(ring, v, (f) => locus.prover([]).plainSigns(f)));
}

export function withKernelFacts(locus: Locus, conditions: readonly Condition[]): Condition[] {
  const kernels = [...new Set(conditions.flatMap(({ value }) => value.variables))].filter((v) => !locus.nameOf(v));
  return [...conditions, ...kernels.flatMap((v) => kernelConditions(locus.ring, v, (f) => locus.prover([]).plainSigns(f)))];
}

/** Hands z3 the conditions after a chart has used up the equations, since its cost explodes with their number. */
async function askZ3(locus: Locus, atoms: readonly Atom[]): Promise<Answer> {
  const { ring, claim } = locus;
  const open = withKernelFacts(locus, locus.conditions(atoms)).filter(({ value }) => !value.constant);
  const equations = open.filter(({ signs }) => signs === NOUGHT);
  const charted = locus.within(WORK.proving.prepareForZ3, () => {
    const chart = new Chart(variableSigns(locus), equations, ring.budget).solve(
      ring.budget,
      undefined,
      (v) => !locus.universe.isState?.(v),
    );
    const images = open
      .filter(({ signs }) => signs !== NOUGHT)
      .map(({ value, signs }) => ({ value: chart.image(value, ring.budget), signs }));
    return {
      chart,
      conditions: [...chart.facts.map(({ polynomial, signs }) => ({ value: Fraction.of(polynomial), signs })), ...images],
    };
  });
  if (charted?.chart.isEmpty) return { kind: 'impossible' };
  const answer = await claim.inquiry.solver.ask(
    charted?.conditions ?? open,
    charted?.chart.signsOf ?? variableSigns(locus),
    claim.budget,
  );
  if (answer.kind !== 'example') return answer;
  const values = Array.from({ length: ring.size }, (_, v) => answer.values.get(v) ?? 1);
  for (const { variable, value } of charted?.chart.steps.toReversed() ?? []) values[variable] = estimate(value, values).value;
  return { kind: 'example', values: new Map(values.entries()) };
}

export const byName = (locus: Locus, values: ReadonlyMap<number, number>): Map<string, number> =>
  new Map([...values].map(([variable, value]) => [locus.nameOf(variable), value]));

/** With `isHasty`, it stops short of z3: the claim has failed already, and this only adds to the explanation. */
export async function decide<Part extends Implication>(
  locus: Locus,
  statement: Statement<Part>,
  isHasty = false,
): Promise<Decision<Part>> {
  const { parts, prove, provePart, confirm, others } = statement;
  let samples = 0;
  const refute = (
    candidates: readonly Part[],
    shapes: (atoms: Atom[]) => Atom[][],
    effort = QUICK,
  ): Decision<Part> | undefined => {
    for (const part of candidates) {
      for (const atoms of shapes(violation(part))) {
        const search = new WitnessSearch(locus, atoms, { effort, confirm, others });
        const point = search.witness();
        if (point) return { kind: 'refuted', point, part };
        samples = Math.max(samples, search.tested);
      }
    }
    return undefined;
  };
  const early = refute(parts, (atoms) => [atoms]);
  if (early) return early;
  const open = prove?.() ? [] : parts.filter((part) => !(provePart?.(part) ?? implies(locus, part.given, part.goal)));
  if (open.length === 0) return { kind: 'proved', byZ3: false };
  const late = refute(open, (atoms) => [atoms], THOROUGH) ?? refute(open, (atoms) => edgesOf(atoms, locus));
  if (late) return late;
  let unsettled = isHasty ? MOST_UNSETTLED : 0;
  for (const part of open) {
    if (unsettled >= MOST_UNSETTLED) break;
    const atoms = violation(part);
    const answer = locus.fraction(part.goal.value) ? await askZ3(locus, atoms) : { kind: 'unknown' as const };
    if (answer.kind !== 'impossible') unsettled++;
    if (answer.kind !== 'example') continue;
    for (const shape of [atoms, ...edgesOf(atoms, locus)]) {
      const point = new WitnessSearch(locus, shape, { effort: THOROUGH, confirm, others }).near(byName(locus, answer.values));
      if (point) return { kind: 'refuted', point, part };
    }
  }
  return unsettled > 0 ? { kind: 'open', samples } : { kind: 'proved', byZ3: true };
}

/** The verdict on statements of which none was refuted. `what` names each, as in "that they suffice". */
export function unrefuted(
  locus: Locus,
  outcomes: readonly (readonly [what: string, Decision<unknown>])[],
  proved: string,
): Judgement {
  const open = outcomes.flatMap(([what, outcome]) => (outcome.kind === 'open' ? [{ what, samples: outcome.samples }] : []));
  if (open.length === 0)
    return holds(outcomes.some(([, outcome]) => outcome.kind === 'proved' && outcome.byZ3) ? `${proved} (by z3)` : proved);
  if (locus.claim.inquiry.solver.isMissing) {
    locus.claim.remarks.push('The optional package z3-solver is not installed. It can often prove or refute such inequalities.');
  }
  return unproved(
    `no proof was found ${open.map(({ what }) => what).join(', or ')}`,
    Math.min(...open.map(({ samples }) => samples)),
  );
}

/** Once one direction of an equivalence is refuted, running out of time on the other must not lose that verdict. */
export async function unlessOutOfTime<Part>(outcome: Promise<Decision<Part>>, isDispensable: boolean): Promise<Decision<Part>> {
  try {
    return await outcome;
  } catch (error) {
    if (isDispensable && error instanceof LimitError) return { kind: 'open', samples: 0 };
    throw error;
  }
}
