// The two devices that keep an endemic equilibrium short on paper: the force of infection as an unknown of its own, and
// named ratios for the compartments that are proportional to another.
import { diagonalBlocks } from '../../algebra/charpoly.js';
import { Fraction } from '../../algebra/fraction.js';
import { symbol } from '../../expression/build.js';
import { additiveTerms } from '../../expression/terms.js';
import { infectionOf } from '../../model/infection.js';
import { type Condition, NOUGHT, POSITIVE } from '../../prove/signs/signs.js';
import type { SymbolicSystem } from './system.js';
import type { Link } from './triangular.js';

const MOST_FORCES = 2;
/** Ratios get names only where one of them has more terms than this. */
const LONGEST_UNNAMED_RATIO = 10;

/** Equations that are equivalent to a pattern's own, given `links` and `conditions`. */
export interface Recasting {
  readonly equations: readonly Fraction[];
  readonly unknowns: readonly number[];
  readonly links: readonly Link[];
  readonly conditions: readonly Condition[];
}

/** For standard incidence, such as beta*S*I/N with N a sum of states: the equations with lambda*S in its place, and lambda's own. */
export function withForces(system: SymbolicSystem, zeros: readonly number[], unknowns: readonly number[]): Recasting | undefined {
  const { ring, model } = system;
  if (infectionOf(model).infected.length === 0) return undefined;
  const isShared = (f: Fraction): boolean => f.poles.some(({ base }) => base.variables.filter(system.isState).length > 1);
  const terms = system.rhs.map((f) => additiveTerms(f, () => true).map((term) => system.fraction(term, zeros) ?? Fraction.ZERO));
  const forcesIn = (parts: (losses: Fraction[]) => Fraction[]): Fraction[] => {
    const found: Fraction[] = [];
    for (const state of unknowns) {
      const losses = terms[state].filter(isShared).filter((term) => ring.isPositive(term.negate()));
      for (const part of losses.length > 0 ? parts(losses) : []) {
        const force = part.negate().divide(Fraction.variable(state));
        if (force.numerator.degree(state) === 0 && found.every((known) => system.hasStates(force.divide(known))))
          found.push(force);
      }
    }
    return found;
  };
  const whole = forcesIn((losses) => [Fraction.sum(losses)]);
  // Where classes meet two strains in different proportions, each strain has a force of its own.
  const isByStrain = whole.length > MOST_FORCES;
  const forces = isByStrain ? forcesIn((losses) => losses) : whole;
  if (forces.length === 0 || forces.length > MOST_FORCES || !forces.every((force) => ring.isPositive(force))) return undefined;
  const named = forces.map((force) => {
    const definition = model.definitions.find(({ name }) => {
      const value = system.fraction(symbol(name), zeros);
      return value && ring.isPositive(value) && !system.hasStates(force.divide(value));
    });
    const value = (definition && system.fraction(symbol(definition.name), zeros)) ?? force;
    return { value, variable: system.introduce('force', value, definition?.name) };
  });
  const recast = (list: readonly Fraction[]): Fraction | undefined => {
    const shared = Fraction.sum(list.filter(isShared));
    const force = named.find(
      ({ value }) => !isShared(shared.divide(value)) && shared.divide(value).poles.every(({ base }) => !system.hasStates(base)),
    );
    return (
      force &&
      Fraction.sum([
        ...list.filter((term) => !isShared(term)),
        shared.divide(force.value).multiply(Fraction.variable(force.variable)),
      ])
    );
  };
  const equations = terms.map((list) => {
    const parts = isByStrain ? list.map((term) => recast([term])) : [recast(list)];
    return parts.every((part) => part !== undefined) ? Fraction.sum(parts) : undefined;
  });
  if (equations.includes(undefined)) return undefined;
  return {
    equations: [...(equations as Fraction[]), ...named.map(({ value, variable }) => value.subtract(Fraction.variable(variable)))],
    unknowns: [...unknowns, ...named.map(({ variable }) => variable)],
    links: [],
    conditions: [],
  };
}

/**
 * Where states feed each other, as a ward and its intensive care do, their formulas go round in a circle. Gaussian
 * elimination opens it, as far as its pivots are positive.
 */
function withCirclesOpened(system: SymbolicSystem, formulas: ReadonlyMap<number, Fraction>): Map<number, Fraction> {
  const { ring } = system;
  const [states, opened] = [[...formulas.keys()], new Map(formulas)];
  const uses = states.map((state) => states.map((other) => formulas.get(state)!.mentions(other)));
  for (const block of diagonalBlocks(uses, (isUsed) => !isUsed)) {
    const circle = block.map((k) => states[k]).sort((a, b) => b - a);
    for (const [k, state] of circle.entries()) {
      for (const other of circle.slice(k + 1).filter((each) => opened.get(each)!.mentions(state))) {
        const gap = Fraction.variable(other).subtract(opened.get(other)!.substitute(state, opened.get(state)!, ring.budget));
        const [offset, slope] = gap.numerator.coefficientsIn(other);
        if (slope && system.prover().signs(Fraction.of(slope)) === POSITIVE)
          opened.set(other, Fraction.of(offset.negate()).divide(Fraction.of(slope), ring.budget));
      }
    }
  }
  return opened;
}

/** Solves the linear equations that make states multiples of one other, and names the multiples. Equation i is state i's. */
export function withRatios(system: SymbolicSystem, start: Recasting): Recasting {
  const { ring } = system;
  const { equations, unknowns } = start;
  const isLinear = (f: Fraction): boolean =>
    ring.isRational(f) &&
    f.poles.every(({ base }) => !system.hasStates(base)) &&
    f.numerator.terms.every(
      ({ powers }) => powers.reduce((degree, [v, k]) => (unknowns.includes(v) ? degree + k : degree), 0) === 1,
    );
  const own = new Map(
    unknowns
      .filter((state) => system.isState(state) && !system.isReal(state) && isLinear(equations[state]))
      .flatMap((state) => {
        const [offset, slope] = equations[state].numerator.coefficientsIn(state);
        return slope && ring.isPositive(slope.negate()) ?
            [[state, Fraction.of(offset).divide(Fraction.of(slope.negate()))] as const]
          : [];
      }),
  );
  const formulas = withCirclesOpened(system, own);
  const chain: { state: number; base: number; exact: Fraction }[] = [];
  const put = (f: Fraction, ratioOf: (k: number) => Fraction): Fraction =>
    chain.reduce(
      (g, { state, base }, k) =>
        ring.mentions(g, state) ? ring.substitute(g, state, ratioOf(k).multiply(Fraction.variable(base))) : g,
      f,
    );
  for (let count = -1; count < chain.length;) {
    count = chain.length;
    for (const [state, formula] of formulas) {
      const value = put(formula, (k) => chain[k].exact);
      const [base, ...others] = unknowns.filter((v) => value.mentions(v));
      if (
        chain.some((link) => link.state === state) ||
        base === undefined ||
        others.length > 0 ||
        formulas.has(base) ||
        system.isReal(base)
      )
        continue;
      chain.push({ state, base, exact: value.divide(Fraction.variable(base)) });
    }
  }
  if (chain.every(({ exact }) => exact.length <= LONGEST_UNNAMED_RATIO)) return start;
  const ratios: Fraction[] = [];
  const [links, conditions]: [Link[], Condition[]] = [[], []];
  for (const { state, base, exact } of chain) {
    const value = put(formulas.get(state) as Fraction, (k) => ratios[k]).divide(Fraction.variable(base));
    const ratio = Fraction.variable(system.introduce('ratio', value, system.model.states[state]));
    const formula = ratio.multiply(Fraction.variable(base));
    ratios.push(ratio);
    links.push({ variable: state, polynomial: equations[state].numerator, value: formula });
    conditions.push({ value: exact, signs: POSITIVE }, { value: formula.subtract(Fraction.variable(state)), signs: NOUGHT });
  }
  const solved = chain.map(({ state }) => state);
  return {
    equations: equations.filter((_, i) => !solved.includes(i)).map((f) => put(f, (k) => ratios[k])),
    unknowns: unknowns.filter((v) => !solved.includes(v)),
    links,
    conditions,
  };
}
