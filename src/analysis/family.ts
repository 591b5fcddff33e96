// Turns a family in exact form into the formulas and statements of the result.
import { Fraction } from '../algebra/fraction.js';
import { countOf } from '../equilibria/count/count.js';
import type { ExactFamily } from '../equilibria/symbolic/exact-family.js';
import { FamilyProver } from '../equilibria/symbolic/family-prover.js';
import type { Pattern } from '../equilibria/symbolic/patterns.js';
import { existenceOf, presentRoot, radicalOf } from '../equilibria/symbolic/roots.js';
import type { SymbolicSystem } from '../equilibria/symbolic/system.js';
import { FormulaWriter, type Threshold, inequalitySize } from '../equilibria/symbolic/writer.js';
import { attempt } from '../expression/attempt.js';
import { ZERO, isZero, rebuild, substitute, symbol } from '../expression/build.js';
import { inequalityToPlain } from '../expression/plain.js';
import { type Definition, type Expression, type Inequality, sizeOf, symbolsOf } from '../expression/tree.js';
import type { Model } from '../model/model.js';
import { constraintsOf, withoutEvident } from '../prove/constraints.js';
import { type Condition, NOUGHT } from '../prove/signs/signs.js';
import type { Reproduction } from '../stability/findings.js';
import { insightInto } from '../stability/interior/insight.js';
import { entryName } from '../stability/jacobian.js';
import { localJacobian } from '../stability/symbolic/entries.js';
import { type Surroundings, linearise } from '../stability/symbolic/linearisation.js';
import type { Host } from '../support/host.js';
import { WORK } from '../support/tuning.js';
import type { Family } from './findings.js';

/** Longer than this, a coordinate reads better in terms of the others: one with roots or functions, and one without. */
const [LONGEST_RESOLVED, LONGEST_EXPLICIT] = [30, 75];
const LONGEST_CONDITIONS = 110;

export interface FamilyOptions extends Omit<Surroundings, 'site' | 'writer'> {
  readonly thresholds: readonly Threshold[];
  readonly host?: Host;
}

function coordinate(locus: ExactFamily, state: number, writer: FormulaWriter): Expression {
  const { system } = locus;
  if (locus.zeros.includes(state)) return ZERO;
  const root = locus.roots.find(({ variable }) => variable === state);
  if (root?.radicand && !system.isReal(state)) return radicalOf(writer.write(root.radicand), root.polynomial.degree(state));
  const chained = locus.chained(state);
  if (!chained) return symbol(system.nameOf(state));
  const value = locus.reduce(chained);
  const own = writer.write(chained);
  // With named forces and ratios, the chain of formulas is the short form.
  if (locus.auxiliaries.length > 0 && system.isState(state)) return own;
  const resolved = writer.readable(value);
  const isWanted = locus.isExplicit && value !== undefined && system.ring.isRational(value);
  return resolved && sizeOf(resolved) <= Math.max(isWanted ? LONGEST_EXPLICIT : LONGEST_RESOLVED, 1.5 * sizeOf(own)) ?
      resolved
    : own;
}

function existence(locus: ExactFamily, writer: FormulaWriter): Inequality[] {
  const { system } = locus;
  const prover = system.prover();
  const signs = (states: readonly number[]): Inequality[] =>
    [...new Set(states)]
      .filter((state) => !system.isReal(state))
      .map((state) => ({ left: symbol(system.nameOf(state)), relation: locus.loose.includes(state) ? '>=' : '>', right: ZERO }));
  const written = (conditions: readonly Condition[]): Inequality[] =>
    conditions
      .filter((c) => c.signs !== NOUGHT)
      .flatMap((c) => constraintsOf(system.ring, c))
      .flatMap((c) => withoutEvident(prover, c))
      .map((c) => writer.inequality(c));
  const size = (list: readonly Inequality[]): number => list.reduce((total, inequality) => total + inequalitySize(inequality), 0);
  const unsigned = [...locus.roots.filter(({ radicand }) => !radicand).map(({ variable }) => variable), ...locus.free];
  const reduced = [
    ...signs([...unsigned, ...locus.signed]),
    ...locus.constraints.map((c) => writer.inequality(c)),
    ...written(locus.lengthy),
  ];
  if (size(reduced) <= LONGEST_CONDITIONS || locus.roots.some(({ radicand }) => radicand)) return reduced;
  // Where the conditions are long, it says more that the coordinates are positive.
  const doubtful = [...system.states, ...system.forces].filter(
    (state) => !system.ring.isPositive(locus.chained(state) ?? Fraction.ONE),
  );
  const plain = [...signs([...unsigned, ...doubtful]), ...written(locus.conditions)];
  return size(plain) < size(reduced) ? plain : reduced;
}

/** The ratios and forces of infection that the formulas use. A force that is a root is given by what it means. */
function auxiliaryNames(locus: ExactFamily, writer: FormulaWriter): Definition[] {
  const isAuthors = (name: string): boolean => locus.system.model.definitions.some((definition) => definition.name === name);
  return locus.auxiliaries.flatMap(({ kind, variable, name, value }) => {
    if (kind === 'force' && locus.chained(variable)) return [{ name, value: coordinate(locus, variable, writer) }];
    return isAuthors(name) ? [] : [{ name, value: writer.write(value) }];
  });
}

export function presentFamily(locus: ExactFamily, name: string, options: FamilyOptions): Family {
  const { system } = locus;
  const { ring, model } = system;
  const site = FamilyProver.of(locus);
  const writer = new FormulaWriter(system, options.thresholds, site);
  for (const { factors, signs } of locus.constraints) if (factors.length === 1) writer.learn(factors[0], signs);
  for (const { base } of system.states.flatMap((state) => locus.resolve(Fraction.variable(state))?.poles ?? [])) {
    if (base.length > 1)
      writer.learn(base, attempt(ring, WORK.families.linearise / 40, () => site.signs(Fraction.of(base))) ?? 0);
  }
  const point = system.states.map((state) => coordinate(locus, state, writer));
  const implicit = locus.roots.filter(({ variable, radicand }) => !radicand || system.isReal(variable));
  const roots = implicit.map((link) => presentRoot(locus, link, writer, options.names, options.host));
  const stated = [...new Map(existence(locus, writer).map((condition) => [inequalityToPlain(condition), condition])).values()];
  const outcome = attempt(ring, WORK.families.linearise, () => {
    const local = localJacobian(locus, site);
    return { local, result: local && linearise(locus, local, { ...options, site, writer }) };
  });
  const linearisation = outcome?.result?.linearisation;
  const where: Definition[] = [
    ...auxiliaryNames(locus, writer),
    ...roots.flatMap((root) => root.where),
    ...(outcome?.result?.where ?? []),
  ];
  const printed = roots.map(({ root }) => root);
  const counting = countOf(locus, { ...options, site, writer, roots: printed, exists: stated });
  // A coordinate that is too long to read may have the sign of R0 - 1.
  const exists = (locus.isExplicit && locus.signed.length > 0 && locus.lengthy.length === 0 && counting?.count.occurs) || stated;
  const local = outcome?.local;
  const insight =
    local &&
    linearisation &&
    insightInto(locus, { criterion: options.criterion, site, writer, local, linearisation, roots: printed, counting });
  const used = symbolsOf(where.map(({ value }) => value));
  const entries = (linearisation?.jacobian ?? []).flatMap((row, i) =>
    row.map((value, j) => ({ name: entryName(i, j, row.length, options.matrix), value })),
  );
  return {
    name,
    point,
    exists,
    existence: existenceOf(exists, printed, locus.free.length > 0),
    count: counting?.count,
    linearisation,
    insight,
    gap:
      linearisation ? undefined
      : outcome ? 'no derivative'
      : 'limit',
    free: locus.free.map((state) => model.states[state]),
    roots: printed,
    where: [...entries.filter((entry) => used.has(entry.name) && !isZero(entry.value)), ...where, ...(counting?.where ?? [])],
  };
}

/** All that can be said of a pattern whose equations were not solved. */
export function unsolvedFamily(system: SymbolicSystem, { zeros }: Pattern, name: string): Family {
  const { states } = system.model;
  const positive = system.states.filter((state) => !zeros.includes(state) && !system.isReal(state));
  const open = system.states.filter((state) => !zeros.includes(state));
  const equation = (state: number): Expression =>
    substitute(system.rhs[state], new Map(zeros.map((zero) => [states[zero], ZERO])), rebuild);
  const roots = open.map((state) => ({
    variable: states[state],
    polynomial: equation(state),
    isPositive: !system.isReal(state),
    closedForms: [],
  }));
  const exists = positive.map((state): Inequality => ({ left: symbol(states[state]), relation: '>', right: ZERO }));
  return {
    name,
    point: states.map((state, i) => (zeros.includes(i) ? ZERO : symbol(state))),
    free: [],
    roots,
    exists,
    existence: existenceOf(exists, roots, false),
    where: [],
    gap: 'unsolved',
  };
}

export function familyRole({ name, point, free }: Family, model: Model, reproduction?: Reproduction): Family['role'] {
  if (reproduction?.at === name) return 'disease-free';
  if (point.every(isZero)) return 'trivial';
  if (reproduction?.infected.some((state) => !isZero(point[model.states.indexOf(state)]))) return 'endemic';
  if (free.length > 0 || model.states.some((state) => model.real.has(state))) return undefined;
  if (point.some(isZero)) return 'boundary';
  return model.states.length > 1 ? 'interior' : 'positive';
}
