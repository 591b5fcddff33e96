// The disease-free families, each with its matrices F and V, in the order in which they deserve to carry R0.
import { diagonalBlocks } from '../../algebra/charpoly.js';
import { Fraction } from '../../algebra/fraction.js';
import { type Matrix, submatrix } from '../../algebra/matrix.js';
import { unlessUndefined } from '../../algebra/rational.js';
import type { ExactFamily } from '../../equilibria/symbolic/exact-family.js';
import { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import { ZERO, sum } from '../../expression/build.js';
import { derivative } from '../../expression/derivative.js';
import { evaluate } from '../../expression/evaluate.js';
import { type Expression, nodesOf } from '../../expression/tree.js';
import { infectionOf } from '../../model/infection.js';
import { type Constraint, conditionOf } from '../../prove/constraints.js';
import { type Signs, signsOfNumber, within } from '../../prove/signs/signs.js';
import { localJacobian } from '../symbolic/entries.js';
import { inParameters } from './formulas.js';
import { type Standing, decaying, standingOf } from './hypotheses.js';
import { newInfectionsOf } from './splitting.js';

export interface DiseaseFree {
  readonly locus: ExactFamily;
  readonly site: FamilyProver;
  readonly infected: readonly number[];
  readonly newInfections: readonly Expression[];
  readonly F: Matrix<Fraction>;
  readonly V: Matrix<Fraction>;
  /** Of its stability as long as nobody is infected. */
  readonly hosts: Standing;
}

/** With the absent states that feed the infected ones, such as an earlier stage. */
function withFeeders(locus: ExactFamily, known: readonly number[], jacobian: Matrix<Fraction>): number[] {
  const reached = new Set(known);
  for (const i of reached) for (const j of locus.zeros) if (!jacobian[i][j].isZero) reached.add(j);
  return [...reached].sort((a, b) => a - b);
}

/** The new infections into these states, which are absent, and their derivatives. Undefined where one has no value. */
export function newInfectionsAt(
  { system, zeros }: ExactFamily,
  site: FamilyProver,
  infected: readonly number[],
): Pick<DiseaseFree, 'newInfections' | 'F'> | undefined {
  const { model } = system;
  const slopesOf = (term: Expression): Fraction[] | undefined => {
    const whole = system.restricted(term, []);
    const slopes = infected.map((state) => system.fraction(derivative(whole, model.states[state]), zeros));
    return slopes.every((slope) => slope !== undefined) ? slopes : undefined;
  };
  const slopeSigns = (term: Expression): Signs | undefined => slopesOf(term)?.reduce((all, slope) => all | site.signs(slope), 0);
  const newInfections =
    model.newInfections ?
      infected.map((state) => model.newInfections?.get(model.states[state]) ?? ZERO)
    : newInfectionsOf(infectionOf(model).flows, infected, slopeSigns).map(sum);
  const F = newInfections.map(slopesOf);
  return F.every((row) => row !== undefined) ? { newInfections, F } : undefined;
}

/** Undefined where the family has no Jacobian, or no chain of infections closes near it. */
function diseaseFree(locus: ExactFamily): DiseaseFree | undefined {
  const { system } = locus;
  const { ring, model } = system;
  const [site, infection] = [FamilyProver.of(locus), infectionOf(model)];
  const local = localJacobian(locus, site);
  if (!local || local.provided.length > 0) return undefined;
  const infected = model.infected ? infection.infected : withFeeders(locus, infection.infected, local.entries);
  const healthy = system.states.filter((state) => !infected.includes(state));
  if (infected.some((i) => healthy.some((j) => !local.entries[i][j].isZero))) return undefined;
  const settled = (f: Fraction): Fraction => system.withoutRatios(locus.reduce(f) ?? f);
  const found = newInfectionsAt(locus, site, infected);
  if (!found) return undefined;
  const [{ newInfections }, F] = [found, found.F.map((row) => row.map(settled))];
  const cycles = diagonalBlocks(submatrix(local.entries, infected), (entry) => entry.isZero);
  if (!cycles.some((cycle) => submatrix(F, cycle).some((row) => row.some((f) => !f.isZero)))) return undefined;
  const V = infected.map((row, i) => infected.map((column, j) => F[i][j].subtract(settled(local.entries[row][column]))));
  const ofHosts = (): Fraction[][] => submatrix(local.entries, healthy).map((row) => row.map(settled));
  const hosts = standingOf(ring, site, () => decaying(ring, ofHosts(), locus.free.length));
  return { locus, site, infected, newInfections, F, V, hosts };
}

/** Whether the family exists and is stable without the disease at the values that the model itself gives. */
function suitsValues({ locus, hosts }: DiseaseFree): boolean {
  const { ring, model } = locus.system;
  const given = [...(model.scenarios.get('default')?.parameters ?? [])];
  const values = new Map(given.map(([name, value]) => [name, evaluate(value, new Map())]));
  const isMet = ({ factors, signs }: Constraint): boolean => {
    const value = evaluate(ring.expression(inParameters(locus.system, conditionOf({ factors, signs }).value)), values);
    return !Number.isNaN(value) && within(signsOfNumber(value), signs);
  };
  const provided = hosts.kind === 'open' ? hosts.provided : [];
  return hosts.kind !== 'never' && provided !== undefined && [...locus.constraints, ...provided].every(isMet);
}

/** The symmetry between a carrying capacity and an Allee threshold is broken only by their spelling: 1 - S/K, but S/A - 1. */
function isAtCapacity({ locus }: DiseaseFree): boolean {
  const { system, zeros } = locus;
  const vanishes = (bracket: Expression): boolean =>
    [system.fraction(bracket, zeros)].some((f) => f && unlessUndefined(() => locus.reduce(f))?.isZero);
  const { flows } = infectionOf(system.model);
  return [...nodesOf(system.rhs)].some(
    (node) => node.kind === 'sum' && !system.rhs.includes(node) && flows.statesIn(node.terms[0]).length === 0 && vanishes(node),
  );
}

/** The families at which infections arise, the most fitting first: stable without the disease, and with all its hosts. */
export function diseaseFreeFamilies(loci: readonly ExactFamily[]): DiseaseFree[] {
  const found = loci.flatMap((locus) => {
    const isFree = infectionOf(locus.system.model).infected.every((state) => locus.zeros.includes(state));
    return (isFree && unlessUndefined(() => diseaseFree(locus))) || [];
  });
  if (found.length < 2) return found;
  const flaws = (family: DiseaseFree): number[] => {
    const { system, zeros } = family.locus;
    return [
      family.hosts.kind === 'never',
      infectionOf(system.model).susceptible.filter((state) => zeros.includes(state)).length,
      zeros.length === system.states.length,
      !suitsValues(family),
      system.states.length - zeros.length,
      !isAtCapacity(family),
    ].map(Number);
  };
  return found
    .map((family) => ({ family, own: flaws(family) }))
    .sort((a, b) => a.own.map((flaw, k) => flaw - b.own[k]).find((gap) => gap !== 0) ?? 0)
    .map(({ family }) => family);
}
