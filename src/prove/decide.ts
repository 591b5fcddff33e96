// The one question that every command asks: does this statement hold throughout this region?
//
// The order of attack is a quick search for a counterexample, the table of tactics, and a thorough search; `decideWithZ3`
// adds z3 at the end. The effort says which of these take part and how much work each gets. More effort turns "unknown" into
// an answer and never changes one, so commands that spend differently cannot disagree. Floating point only proposes: a proof
// is exact, and a witness is verified. A goal is proved wherever it has a value; that it has one is a statement of its own.
import { Fraction } from '../algebra/fraction.js';
import type { Expression } from '../expression/tree.js';
import { EFFORT, type Effort, WORK } from '../support/tuning.js';
import { type Atom, denied, vanishing } from './atoms.js';
import { type Certificate, ofParts } from './certificate.js';
import { Point } from './point.js';
import { type Premise, Region, isMet } from './region.js';
import { QUICK, type SearchEffort, THOROUGH, WitnessSearch } from './search/witness-search.js';
import { type Condition, NOUGHT, within } from './signs/signs.js';
import { TACTICS } from './tactics/table.js';
import { ABSURD, type Ask, type Question, refutation } from './tactics/tactic.js';
import { trueSigns } from './true-signs.js';

export interface Implication {
  readonly given?: readonly Premise[];
  readonly goal: Premise;
}

/** What the caller knows of its subject, such as the Routh-Hurwitz criterion. It is tried before the tactics. */
export interface Lemma<Part> {
  readonly name: string;
  readonly provesAll?: () => boolean;
  readonly provesPart?: (part: Part) => boolean;
}

/** A statement that is true on a region if all its parts are. */
export interface Statement<Part extends Implication = Implication> {
  readonly parts: readonly Part[];
  readonly lemma?: Lemma<Part>;
  /** Tells whether a point that breaks an implication breaks the statement. By default it does. */
  readonly confirm?: (point: Point) => boolean;
  /** Formulas whose names need values in a counterexample. */
  readonly others?: readonly Expression[];
}

export type Decision<Part = Implication> =
  | { readonly kind: 'proved'; readonly certificate: Certificate }
  | { readonly kind: 'refuted'; readonly point: Point; readonly part: Part }
  | {
      readonly kind: 'unknown';
      readonly reason: 'no proof' | 'too large';
      /** The parts that have no proof, and at how many points they were tested. */
      readonly open: readonly Part[];
      readonly samples: number;
    };

export const withoutProof = (samples: number): Decision<never> => ({ kind: 'unknown', reason: 'no proof', open: [], samples });

/** The atoms that a counterexample meets. */
export const violation = (region: Region, { given = [], goal }: Implication): Atom[] =>
  [...given, denied(goal)].map((premise) => region.atom(premise));

/** The atoms with one weak inequality made an equation. A slip such as >= for > shows nowhere else. */
export function edgesOf(atoms: readonly Atom[], region: Region): Atom[][] {
  const weak = [...atoms, ...region.atoms].filter(
    ({ value, signs }) => signs & NOUGHT && signs !== NOUGHT && !region.fraction(value)?.constant,
  );
  return weak.map((edge) => [vanishing(edge.value), ...atoms.filter((atom) => atom !== edge)]);
}

/** The first proof that a tactic finds. `depth` counts how much further questions may be handed back. */
function byTactics(question: Question, effort: Effort, depth: number, lightly = false): Certificate | undefined {
  const { region, goal } = question;
  if (isMet(goal.value, goal.signs)) return { by: 'terms' };
  const ask: Ask = (premises, next, isLight = lightly) =>
    depth > 0 ? byTactics({ region, premises, goal: next, leads: [] }, effort, depth - 1, isLight) : undefined;
  let isWorthwhile: boolean | undefined;
  for (const { weight, prove } of TACTICS) {
    if (weight !== 'light' && (lightly || effort.work[weight] === 0 || !(isWorthwhile ??= isPromising(question, effort))))
      continue;
    const certificate = region.within(effort.work[weight], () => prove(question, ask));
    if (certificate) return certificate;
  }
  return undefined;
}

/** Whether the question is within the effort's reach, and the samples leave its goal standing. */
function isPromising({ region, premises, goal }: Question, effort: Effort): boolean {
  if (!isWithinReach(region, premises, goal.value, effort)) return false;
  if (goal.signs === NOUGHT) return true;
  const [value, signs] = goal.value.constant ? [Fraction.ONE, 0] : [goal.value, goal.signs];
  return within(region.within(WORK.proving.glance, () => trueSigns(region, premises, value, signs)) ?? 0, signs);
}

/** On a polynomial question the sign prover is seldom beaten within a small allowance, so only a short one goes further. */
export function isWithinReach({ ring }: Region, premises: readonly Condition[], goal: Fraction, { reach }: Effort): boolean {
  if (!reach) return true;
  const values = [goal, ...premises.map(({ value }) => value)];
  const size = values.reduce((total, { length }) => total + length, goal.length);
  const hasEquations = premises.some(({ signs }) => signs === NOUGHT);
  return (
    size <=
    (!values.every((f) => ring.isRational(f)) ? reach.withKernels
    : hasEquations ? reach.withEquations
    : reach.inequalities)
  );
}

function attemptOn(
  region: Region,
  { given, goal }: Implication,
  effort: Effort,
): Pick<Question, 'leads'> & { certificate?: Certificate } {
  const value = region.fraction(goal.value);
  if (!value) return { leads: [] };
  const question = { region, premises: region.conditions(given), goal: { value, signs: goal.signs }, leads: [] };
  const conditions = refutation(question).map((each) => `${each.signs} ${each.value.key}`);
  return region.remember(`proof ${Object.values(effort.work)} ${conditions}`, () => ({
    certificate: byTactics(question, effort, effort.depth),
    leads: question.leads,
  }));
}

export function decide<Part extends Implication>(region: Region, statement: Statement<Part>, effort: Effort): Decision<Part> {
  const { parts, lemma, confirm, others } = statement;
  let samples = 0;
  const refute = (candidates: readonly Part[], shapes: (atoms: Atom[], part: Part) => Atom[][], search: SearchEffort) => {
    for (const part of effort.searches ? candidates : []) {
      for (const atoms of shapes(violation(region, part), part)) {
        const hunt = new WitnessSearch(region, atoms, { effort: search, confirm, others });
        const point = hunt.witness();
        if (point) return { kind: 'refuted' as const, point, part };
        samples = Math.max(samples, hunt.tested);
      }
    }
    return undefined;
  };
  const early = refute(parts, (atoms) => [atoms], QUICK);
  if (early) return early;

  if (lemma?.provesAll?.()) return { kind: 'proved', certificate: { by: 'lemma', name: lemma.name } };
  const attempts = parts.map((part) =>
    lemma?.provesPart?.(part) ?
      { certificate: { by: 'lemma' as const, name: lemma.name }, leads: [] }
    : attemptOn(region, part, effort),
  );
  const open = parts.filter((_, k) => !attempts[k].certificate);
  if (open.length === 0)
    return { kind: 'proved', certificate: ofParts(attempts.flatMap(({ certificate }) => certificate ?? [])) };

  const inOpenCases = (atoms: Atom[], part: Part): Atom[][] =>
    attempts[parts.indexOf(part)].leads.map((lead) => [...lead.map((f) => vanishing(region.ring.expression(f))), ...atoms]);
  const late =
    refute(open, (atoms) => [atoms], THOROUGH) ??
    refute(open, (atoms) => edgesOf(atoms, region), QUICK) ??
    refute(open, inOpenCases, THOROUGH);
  const reason = open.every(({ goal }) => region.fraction(goal.value)) ? 'no proof' : 'too large';
  return late ?? { kind: 'unknown', reason, open, samples };
}

/** `decide`, for one goal of which only a proof is of use. */
export const implies = (region: Region, given: readonly Premise[], goal: Premise, effort: Effort = EFFORT.proof): boolean =>
  decide(region, { parts: [{ given, goal }] }, effort).kind === 'proved';

export const evidentlyImplies = (region: Region, given: readonly Premise[], goal: Premise): boolean =>
  implies(region, given, goal, EFFORT.evident);

/** Whether it is proved that no point of the region meets the premises. */
export const isEmpty = (region: Region, given: readonly Premise[] = [], effort: Effort = EFFORT.proof): boolean =>
  implies(region, given, ABSURD, effort);
