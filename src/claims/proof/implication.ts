// Proofs on a locus. A goal is proved wherever it has a value; that it has one is a statement of its own.
import type { Fraction } from '../../algebra/fraction.js';
import type { Expression } from '../../expression/tree.js';
import { algebriteFindsZero } from '../../prove/packages/algebrite.js';
import { type Condition, NON_ZERO, NOUGHT } from '../../prove/signs/signs.js';
import { type Atom, denied } from '../atoms.js';
import { type Locus, isMet } from '../locus.js';
import { Elimination } from './impossible.js';
import { casesOf, unfolded } from './unfolding.js';

const [SIGN_WORK, ELIMINATION_WORK] = [1_500_000, 2_500_000];
/** Premises of more terms than this rarely help, and slow every chart down; so they come in at a second try. */
const LONGEST_LIGHT = 80;
const MOST_SPLITS = 4;

/** `openCase` has the equations of a special case that could not be settled. */
export interface Attempt {
  readonly isProved: boolean;
  readonly openCase: readonly Fraction[];
}

function eliminate(locus: Locus, conditions: readonly Condition[]): Attempt {
  let openCase: readonly Fraction[] = [];
  const hasEquations = conditions.some(({ value, signs }) => signs === NOUGHT && !value.isZero);
  for (const prefers of hasEquations ? (['parameters', 'states'] as const) : (['parameters'] as const)) {
    const elimination = new Elimination(locus, prefers);
    if (locus.within(ELIMINATION_WORK, () => elimination.isImpossible(conditions))) return { isProved: true, openCase: [] };
    if (openCase.length === 0) openCase = elimination.openCase;
  }
  return { isProved: false, openCase };
}

/** Whether the expression is zero throughout the part of the locus where `given` holds. */
export function proveZero(locus: Locus, expression: Expression, given: readonly Atom[] = []): Attempt {
  const value = locus.fraction(expression);
  if (!value || value.isZero) return { isProved: value !== undefined, openCase: [] };
  return eliminate(locus, [...locus.conditions(given), { value, signs: NON_ZERO }]);
}

/** The last resort for a transcendental identity. Algebrite takes radicands to be positive, so it only gets those that are. */
export function simplifiesToZero(locus: Locus, expression: Expression): boolean {
  const [{ host }, value] = [locus.claim.inquiry.options, locus.fraction(expression)];
  if (!host || !value || locus.ring.isRational(value)) return false;
  const isSafe = (variable: number): boolean => {
    const kernel = locus.ring.meaning(variable);
    if (kernel.kind === 'symbol') return true;
    const isEntire = kernel.kind === 'call' && /^(?:exp|(?:sin|cos|tan)h?)$/.test(kernel.name);
    return kernel.args.every((arg) => arg.variables.every(isSafe)) && (isEntire || locus.ring.isPositive(kernel.args[0]));
  };
  return value.numerator.variables.every(isSafe) && algebriteFindsZero(host, locus.ring.expression(value.numerator));
}

function signsShow(locus: Locus, given: readonly Atom[], goal: Atom): boolean {
  const value = locus.fraction(goal.value);
  if (!value || isMet(value, goal.signs)) return value !== undefined;
  const all = locus.conditions(given);
  const light = all.filter((condition) => condition.signs === NOUGHT || condition.value.length <= LONGEST_LIGHT);
  const follows = (premises: readonly Condition[]): boolean =>
    locus.within(SIGN_WORK, () =>
      value.constant ? locus.prover(premises).isContradictory() : locus.prover(premises).proves({ value, signs: goal.signs }),
    ) === true;
  if (all.some((condition) => (condition.signs & ~goal.signs) === 0 && condition.value.equals(value))) return true;
  return follows(light) || (light.length < all.length && follows(all));
}

/** A quick proof by the sign prover alone. */
export function evidentlyImplies(locus: Locus, given: readonly Atom[], goal: Atom): boolean {
  const premises = given.flatMap((atom) => unfolded(locus, atom));
  const goals = unfolded(locus, goal);
  return goals.every((part, i) => signsShow(locus, [...premises, ...goals.slice(0, i)], part));
}

/** Goes through the cases of the first premise that has any, or else of the goal's denial. */
function impliesByCases(locus: Locus, given: readonly Atom[], goal: Atom, splits: number): boolean {
  const split = given.find((atom) => casesOf(locus, atom));
  const rest = given.filter((atom) => atom !== split);
  const cases = casesOf(locus, split ?? denied(goal));
  const isSettled = (atoms: readonly Atom[]): boolean =>
    split ?
      implies(locus, [...rest, ...atoms], goal, splits - 1)
    : implies(locus, [...rest, ...atoms.slice(0, -1)], denied(atoms.at(-1) as Atom), splits - 1);
  return cases?.every(isSettled) === true;
}

export function implies(locus: Locus, given: readonly Atom[], goal: Atom, splits = MOST_SPLITS): boolean {
  if (goal.signs === NOUGHT) return proveZero(locus, goal.value, given).isProved;
  if (evidentlyImplies(locus, given, goal) || (splits > 0 && impliesByCases(locus, given, goal, splits))) return true;
  return locus.fraction(goal.value) !== undefined && eliminate(locus, locus.conditions([...given, denied(goal)])).isProved;
}

/** Whether no point of the locus meets the atoms. */
export function isEmpty(locus: Locus, atoms: readonly Atom[] = []): boolean {
  const conditions = locus.conditions(atoms);
  return locus.within(SIGN_WORK, () => locus.prover(conditions).isContradictory()) || eliminate(locus, conditions).isProved;
}
