// What the count needs to know of an equation with exponentials, logarithms or powers.
import { Fraction } from '../../algebra/fraction.js';
import { attempt } from '../../expression/attempt.js';
import type { Ring } from '../../expression/ring.js';
import type { Expression } from '../../expression/tree.js';
import type { Atom } from '../../prove/atoms.js';
import { type Constraint, conditionOf } from '../../prove/constraints.js';
import type { Condition } from '../../prove/signs/signs.js';
import { parameterSpace } from '../locus.js';
import { Crossing } from '../one-equation/crossing.js';
import type { ExactFamily } from '../symbolic/exact-family.js';

const CROSSING_WORK = 500_000;

/** Whether the equation plainly has a continuous derivative wherever its variable is positive. */
export function isSmooth(ring: Ring, f: Fraction, variable: number): boolean {
  const isRegular = (kernel: number): boolean => {
    const meaning = ring.meaning(kernel);
    if (meaning.kind === 'symbol' || !ring.dependsOn(kernel, variable)) return true;
    const isEntire = meaning.kind === 'call' && meaning.name === 'exp';
    const needsPositive = meaning.kind !== 'call' || meaning.name === 'log';
    return (
      (isEntire || (needsPositive && ring.isPositive(meaning.args[0]))) && meaning.args.every((u) => isSmooth(ring, u, variable))
    );
  };
  return f.variables.every(isRegular) && f.poles.every(({ base }) => !ring.mentions(base, variable) || ring.isPositive(base));
}

/** Whether the intermediate value theorem gives the family a point wherever these conditions on the parameters hold. */
export function changesSign(locus: ExactFamily, given: readonly Constraint[]): boolean {
  const { system, zeros, roots, constraints } = locus;
  const { ring, model } = system;
  const [{ variable, polynomial }] = roots;
  // The crossing has a ring of its own, which knows no groups or ratios.
  const spelled = (f: Fraction): Expression =>
    ring.expression(system.groups.reduceRight((g, group) => ring.substitute(g, group.variable, group.value), f));
  const atomOf = ({ value, signs }: Condition): Atom => ({ value: spelled(value), signs });
  const isProved = (): boolean => {
    const others = system.states.filter((state) => state !== variable);
    const values = others.map((state) => (zeros.includes(state) ? Fraction.ZERO : locus.resolve(Fraction.variable(state))));
    if (locus.auxiliaries.length > 0 || !values.every((value) => value !== undefined)) return false;
    const assumptions = [...system.assumptions(), ...system.assumptions(true)].map(atomOf);
    const space = parameterSpace({ model, rates: system.rhs, assumptions, values: new Map(), budget: ring.budget });
    const equation = space.fraction(spelled(Fraction.of(polynomial)))?.numerator;
    if (!equation) return false;
    const crossing = new Crossing(space, {
      steps: new Map(),
      coordinates: new Map(others.map((state, k) => [system.nameOf(state), spelled(values[k])])),
      needs: constraints.map(conditionOf).map(atomOf),
      residual: { state: system.nameOf(variable), equation },
      isComplete: true,
    });
    return crossing.isProved(given.map(conditionOf).map(atomOf));
  };
  return attempt(ring, CROSSING_WORK, isProved) === true;
}
