// The basic reproduction number by the next-generation matrix (van den Driessche and Watmough, 2002).
//
// The flows between the equations give the infected states (model/infection.ts) and the new infections (splitting.ts).
// At the most fitting disease-free family, the infected states' block of the Jacobian is then F - V, whatever was chosen,
// and R0 is the spectral radius of F*V^-1. It tells stability only under the theorem's hypotheses, so each of those is
// proved, or stated as a condition, or is the reason why no R0 is given.
import { Fraction } from '../../algebra/fraction.js';
import { unlessUndefined } from '../../algebra/rational.js';
import type { ExactFamily } from '../../equilibria/symbolic/exact-family.js';
import { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import type { FreshNames } from '../../equilibria/symbolic/names.js';
import type { SymbolicSystem } from '../../equilibria/symbolic/system.js';
import { FormulaWriter, type Threshold } from '../../equilibria/symbolic/writer.js';
import { attempt } from '../../expression/attempt.js';
import { call, rebuild, substitute, symbol } from '../../expression/build.js';
import type { Definition, Expression } from '../../expression/tree.js';
import { infectionOf } from '../../model/infection.js';
import { expandDefinitions } from '../../model/model.js';
import { conditionOf } from '../../prove/constraints.js';
import { NON_NEGATIVE, POSITIVE, within } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import type { Hypothesis, Reproduction } from '../findings.js';
import { authorsName, differingNumber } from './authors-number.js';
import { type DiseaseFree, diseaseFreeFamilies } from './disease-free.js';
import { inOwnParameters, rootFormula } from './formulas.js';
import { type Standing, nonNegative, nonSingularM, standingOf } from './hypotheses.js';
import { type Radius, strainRadii } from './spectral-radius.js';

export interface NextGeneration {
  readonly locus: ExactFamily;
  readonly infected: readonly number[];
  /** The strains' numbers that are roots of fractions in the parameters. */
  readonly thresholds: readonly Threshold[];
  /** The names of the other strains' numbers. */
  readonly others: readonly string[];
  /** Whether the infected states' eigenvalues are proved to lie to the left iff all of these are below 1. */
  readonly isDecisive: boolean;
  readonly reproduction: Omit<Reproduction, 'at'>;
}

type Strain = Radius & { readonly name: string };

/** Elsewhere than at the disease-free family, only what is positive for all parameters may be cleared from R0 - 1. */
function thresholdOf(system: SymbolicSystem, { name, form, value, order }: Strain): Threshold | undefined {
  const anywhere = system.prover();
  const isUsable =
    value &&
    !system.hasStates(value) &&
    anywhere.signs(Fraction.of(value.denominator())) === POSITIVE &&
    (order === 1 || within(anywhere.signs(value), NON_NEGATIVE));
  return isUsable ? { name: form.kind === 'symbol' ? form.name : name, value, order } : undefined;
}

/** R0's name and the strains that have a formula. The author's definitions lend their names and forms. */
function named(
  system: SymbolicSystem,
  radii: readonly (Radius | undefined)[],
  names: FreshNames,
): { name: string; strains: Strain[] } {
  const lent = radii.map((radius) => radius && authorsName(system, radius));
  const name = (radii.length === 1 ? lent[0] : undefined) ?? names.single('R0', 'R_zero');
  const strains = radii.flatMap((radius, k) => {
    const own = lent[k] ?? (radii.length > 1 ? names.single(`R${k + 1}`, `R0${k + 1}`) : name);
    const definition = system.model.definitions.find((each) => each.name === lent[k]);
    return radius ? [{ ...radius, name: own, form: definition?.value ?? radius.form }] : [];
  });
  return { name, strains };
}

/**
 * Formulas for the coordinates that are roots. Of two roots in the domain, it is the one that is stable without the
 * disease, and then `isWhole` is false: what is said of it does not hold for the whole family.
 */
function coordinatesOf(
  { locus, site, hosts }: DiseaseFree,
  write: FormulaWriter['write'],
): { coordinates: Definition[]; isWhole: boolean } {
  const { system } = locus;
  const stable = hosts.kind === 'open' && hosts.provided ? site.given(hosts.provided.map(conditionOf)) : undefined;
  const found = locus.roots.flatMap((root) => {
    const formula = (prover?: FamilyProver): Expression | undefined =>
      prover && attempt(system.ring, WORK.reproduction.coordinates, () => rootFormula(system, prover, root, write));
    const only = formula(site);
    const value = only ?? formula(stable);
    return value && system.isState(root.variable) ? [{ name: system.nameOf(root.variable), value, isOnly: value === only }] : [];
  });
  return { coordinates: found.map(({ name, value }) => ({ name, value })), isWhole: found.every(({ isOnly }) => isOnly) };
}

function atFamily(family: DiseaseFree, hasRivals: boolean, names: FreshNames): NextGeneration | undefined {
  const { locus, site, infected, F, V } = family;
  const { system } = locus;
  const { ring, model } = system;
  const writer = new FormulaWriter(system);
  const write = (f: Fraction): Expression => inOwnParameters(system, writer, f);
  const found = strainRadii(F, V, write, ring.budget);
  // What is only passed around, as an enzyme is, has the number 1.
  if (found.every((radius) => radius?.value?.equals(Fraction.ONE))) return undefined;
  const standings: [Hypothesis['about'], Standing][] = [
    ['new infections', standingOf(ring, site, () => nonNegative(F))],
    ['transitions', standingOf(ring, site, () => nonSingularM(ring, V))],
    ['hosts', family.hosts],
  ];
  const unproved = standings.flatMap(([about, standing]): Hypothesis[] => {
    const provided = standing.kind === 'open' ? standing.provided?.map((each) => writer.inequality(each)) : undefined;
    return standing.kind === 'proved' ? [] : [{ about, fails: standing.kind === 'never', provided }];
  });
  const { coordinates, isWhole } = coordinatesOf(family, write);
  const closed = (form: Expression): Expression => substitute(form, expandDefinitions(coordinates), rebuild);
  const radii =
    unproved.some(({ fails }) => fails) ? [undefined] : found.map((radius) => radius && { ...radius, form: closed(radius.form) });
  const { name, strains } = named(system, radii, names);
  const largest = (forms: readonly Expression[]): Expression | undefined =>
    strains.length < radii.length ? undefined : forms.reduce((a, b) => call('max', a, b));
  const thresholds = strains.map((strain) => thresholdOf(system, strain));
  const whole = largest(strains.map(({ form }) => form));
  return {
    locus,
    infected,
    thresholds: thresholds.filter((threshold) => threshold !== undefined),
    others: strains.filter((_, k) => !thresholds[k]).map((strain) => strain.name),
    isDecisive: whole !== undefined && isWhole && unproved.every(({ about }) => about === 'hosts'),
    reproduction: {
      name,
      value: radii.length > 1 ? largest(strains.map((strain) => symbol(strain.name))) : whole,
      isProved: unproved.length === 0,
      unproved,
      hasRivals,
      authors: whole && differingNumber(system, whole, radii.length === 1 ? thresholds[0] : undefined),
      infected: infected.map((state) => model.states[state]),
      newInfections: family.newInfections,
      coordinates,
      F: F.map((row) => row.map(write)),
      V: V.map((row) => row.map(write)),
      parts: radii.length > 1 ? strains.map((strain) => ({ name: strain.name, value: strain.form })) : [],
    },
  };
}

/** Undefined where the model has no disease, or none of these families is free of it and open to it. */
export function nextGeneration(
  system: SymbolicSystem,
  loci: readonly ExactFamily[],
  names: FreshNames,
): NextGeneration | undefined {
  if (infectionOf(system.model).infected.length === 0) return undefined;
  const families = diseaseFreeFamilies(loci);
  for (const family of families) {
    const hasRivals = families.some(
      (other) => other !== family && other.hosts.kind !== 'never' && family.locus.free.length === 0,
    );
    const found = unlessUndefined(() => atFamily(family, hasRivals, names));
    if (found) return found;
  }
  return undefined;
}
