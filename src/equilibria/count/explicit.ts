// When a family without an equation to solve has a point, in the parameters alone.
import { Fraction } from '../../algebra/fraction.js';
import { attempt } from '../../expression/attempt.js';
import { ONE, symbol } from '../../expression/build.js';
import { inequalityToPlain } from '../../expression/plain.js';
import { type Inequality, symbolsOf } from '../../expression/tree.js';
import { conditionOf } from '../../prove/constraints.js';
import { NON_ZERO, POSITIVE, isStrict } from '../../prove/signs/signs.js';
import type { ExactFamily } from '../symbolic/exact-family.js';
import type { FormulaWriter, Threshold } from '../symbolic/writer.js';

/** For comparing one long coordinate with one threshold. */
const COMPARE_WORK = 1_000_000;

/** The coordinate is positive iff this holds, where its long formula is a multiple of R0 - 1 or its like. */
function byThreshold(locus: ExactFamily, state: number, { name, value }: Threshold): Inequality | undefined {
  const { system } = locus;
  const { ring } = system;
  const [coordinate, excess] = [locus.resolve(Fraction.variable(state)), value.subtract(Fraction.ONE, ring.budget)];
  if (!coordinate || system.hasStates(coordinate) || !coordinate.numerator.divide(excess.numerator.primitive(), ring.budget))
    return undefined;
  const signs = locus.prover().given(locus.constraints.map(conditionOf)).signs(coordinate.divide(excess, ring.budget));
  return isStrict(signs) ? { left: symbol(name), relation: signs === POSITIVE ? '>' : '<', right: ONE } : undefined;
}

/** `exists` are the family's conditions as they are printed. Undefined where the coordinates cannot be got out of them. */
export function conditionsOnParameters(
  locus: ExactFamily,
  exists: readonly Inequality[],
  writer: FormulaWriter,
  thresholds: readonly Threshold[],
): readonly Inequality[] | undefined {
  const { system, constraints, signed, lengthy } = locus;
  const mentioned = symbolsOf(exists.flatMap(({ left, right }) => [left, right]).map((side) => system.restricted(side, [])));
  if (constraints.some(({ factors }) => factors.some((p) => system.hasStates(p)))) return undefined;
  // In general position, a formula in the parameters is not 0.
  if (lengthy.some(({ signs }) => signs !== NON_ZERO)) return undefined;
  const unknowns = [...system.states, ...system.forces].map((state) => system.nameOf(state));
  if (!unknowns.some((name) => mentioned.has(name))) return exists;
  const compared = signed.map((state) =>
    thresholds.reduce(
      (found: Inequality | undefined, threshold) =>
        found ?? attempt(system.ring, COMPARE_WORK, () => byThreshold(locus, state, threshold)),
      undefined,
    ),
  );
  if (!compared.every((each) => each !== undefined)) return undefined;
  const all = [...constraints.map((each) => writer.inequality(each)), ...compared];
  return [...new Map(all.map((each) => [inequalityToPlain(each), each])).values()];
}
