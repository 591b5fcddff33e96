// Lets a claim of existence rest on the families that `analyze` derives, so that the one knows what the other does. Their
// named outflow rates and ratios keep a large epidemic model short, where eliminating in its own parameters explodes.
import { Fraction } from '../../algebra/fraction.js';
import type { Model } from '../../model/model.js';
import type { Atom } from '../../prove/atoms.js';
import { conditionOf } from '../../prove/constraints.js';
import { type Condition, NON_ZERO } from '../../prove/signs/signs.js';
import { Budget } from '../../support/budget.js';
import { solvePattern } from './equilibria.js';
import { conservationLaws } from './linear-laws.js';
import { SymbolicSystem } from './system.js';

/** Whether the conditions on the parameters are proved to put a family with just these zeros into the domain. */
export function existsAsFamily(model: Model, zeroStates: readonly string[], given: readonly Atom[], budget: Budget): boolean {
  if (zeroStates.some((state) => model.real.has(state))) return false;
  const system = new SymbolicSystem(model, budget);
  const zeros = system.states.filter((state) => zeroStates.includes(model.states[state]));
  const rhs = system.states.map((row) => system.rate(row, zeros));
  if (!rhs.every((rate) => rate !== undefined)) return false;
  const solved = solvePattern(system, { zeros, rhs }, conservationLaws(system).length > 0, (f) => system.ring.expression(f));
  const premises = given.flatMap(({ value, signs }) => [system.fraction(value)].flatMap((f) => (f ? [{ value: f, signs }] : [])));
  const prover = system.prover().given(premises);
  // A goal is proved only where it has a value, and these must have one.
  const holds = ({ value, signs }: Condition): boolean => {
    const whole = system.withoutRatios(value);
    const defined = whole.poles.map(({ base }) => ({ value: Fraction.of(base), signs: NON_ZERO }));
    return system.ring.isRational(whole) && [...defined, { value: whole, signs }].every((goal) => prover.proves(goal));
  };
  return (solved?.loci ?? []).some(
    ({ isExplicit, free, signed, lengthy, constraints }) =>
      system.isRational &&
      isExplicit &&
      free.length + signed.length + lengthy.length === 0 &&
      constraints.map(conditionOf).every(holds),
  );
}
