// The basic reproduction number by the next-generation matrix (van den Driessche and Watmough, 2002).
import { fractions } from '../algebra/arithmetic.js';
import { characteristicPolynomial, diagonalBlocks } from '../algebra/charpoly.js';
import { Fraction } from '../algebra/fraction.js';
import { leadingMinors, rowReduce, submatrix } from '../algebra/matrix.js';
import { unlessUndefined } from '../algebra/rational.js';
import type { ExactFamily } from '../equilibria/symbolic/exact-family.js';
import { FamilyProver } from '../equilibria/symbolic/family-prover.js';
import { infectedByName, isSusceptible } from '../equilibria/symbolic/infection.js';
import type { FreshNames } from '../equilibria/symbolic/names.js';
import type { SymbolicSystem } from '../equilibria/symbolic/system.js';
import { FormulaWriter, type Threshold } from '../equilibria/symbolic/writer.js';
import { TWO, add, call, divide, sum, symbol } from '../expression/build.js';
import { shortest } from '../expression/compact.js';
import { derivative } from '../expression/derivative.js';
import { additiveTerms } from '../expression/terms.js';
import type { Expression } from '../expression/tree.js';
import { NON_NEGATIVE, NON_POSITIVE, POSITIVE, within } from '../prove/signs/signs.js';
import type { Reproduction } from './findings.js';
import { localJacobian } from './symbolic/entries.js';

type Matrix = Fraction[][];

export interface NextGeneration {
  readonly locus: ExactFamily;
  readonly infected: readonly number[];
  readonly thresholds: readonly Threshold[];
  /** Whether the infected states' eigenvalues are proved to lie to the left iff every threshold is below 1. */
  readonly isDecisive: boolean;
  readonly reproduction: Omit<Reproduction, 'at'>;
}

/** The terms that add to an equation when infection is rare, and are non-linear in the states or else births to its own state. */
function newInfections(
  locus: ExactFamily,
  site: FamilyProver,
  row: number,
  infected: readonly number[],
): { term: Expression; slopes: Fraction[] }[] {
  const { system, zeros } = locus;
  const slopesOf = (term: Expression): (Fraction | undefined)[] =>
    infected.map((state) => system.fraction(derivative(system.restricted(term, []), system.model.states[state]), zeros));
  const isLinear = (term: Expression): boolean => {
    const f = system.fraction(term);
    return !f || system.states.every((state) => !system.hasStates(system.ring.derivative(f, state)));
  };
  const classify = (term: Expression): { term: Expression; slopes: Fraction[] }[] => {
    const slopes = slopesOf(term);
    if (slopes.includes(undefined)) return [];
    const isBirth = (slopes as Fraction[]).every((slope, j) =>
      infected[j] === row ? system.ring.isPositive(slope) : slope.isZero,
    );
    if (!isBirth && isLinear(term)) return [];
    const signs = (slopes as Fraction[]).reduce((all, slope) => all | site.signs(slope), 0);
    if (within(signs, NON_POSITIVE)) return [];
    const pieces =
      within(signs, NON_NEGATIVE) ?
        [term]
      : additiveTerms(term, (bracket) => system.hasStates(system.fraction(bracket) ?? Fraction.ZERO));
    if (pieces.length > 1) return pieces.flatMap(classify);
    return term.kind === 'negation' && !within(signs, NON_NEGATIVE) ? [] : [{ term, slopes: slopes as Fraction[] }];
  };
  return additiveTerms(system.model.equations[row], () => false).flatMap(classify);
}

/** The spectral radius of an irreducible non-negative matrix, as `value`^(1/`order`) or else as a formula. */
function spectralRadius(
  system: SymbolicSystem,
  writer: FormulaWriter,
  K: Matrix,
  routes: Fraction[],
): { form: Expression; value?: Fraction; order: number } | undefined {
  const { budget } = system.ring;
  const [, ...coefficients] = characteristicPolynomial(fractions(budget), K);
  const used = [...coefficients.keys()].filter((k) => !coefficients[k].isZero);
  if (used.length === 1 && used[0] <= 1) {
    const value = coefficients[used[0]].negate();
    const byRoutes = used[0] === 0 && routes.length > 1 ? [sum(routes.map(writer.write))] : [];
    return used[0] === 0 ?
        { form: shortest([writer.write(value), ...byRoutes]), value, order: 1 }
      : { form: call('sqrt', writer.write(value)), value, order: 2 };
  }
  if (used.length !== 2 || used[1] !== 1) return undefined;
  const [trace, determinant] = [coefficients[0].negate(), coefficients[1]];
  const radicand = sum([
    { kind: 'power', base: writer.write(trace), exponent: TWO },
    writer.write(determinant.multiply(Fraction.of(-4n))),
  ]);
  return { form: divide(add(writer.write(trace), call('sqrt', radicand)), TWO), order: 1 };
}

function atFamily(locus: ExactFamily, named: readonly number[], names: FreshNames): NextGeneration | undefined {
  const { system } = locus;
  const { ring, model } = system;
  const [site, writer] = [FamilyProver.of(locus), new FormulaWriter(system)];
  const local = localJacobian(locus, site);
  if (!local || local.provided.length > 0) return undefined;
  const cycles = diagonalBlocks(local.entries, (entry) => entry.isZero).filter((block) =>
    block.some((state) => named.includes(state)),
  );
  const reached = new Set(cycles.flat());
  // Earlier stages of the infection may be on no cycle with the named one, if that does not transmit.
  for (const i of reached) for (const j of locus.zeros) if (!local.entries[i][j].isZero) reached.add(j);
  const infected = model.infected ? named : [...reached].sort((a, b) => a - b);
  const isInvariant = infected.every(
    (i) => locus.zeros.includes(i) && system.states.every((j) => infected.includes(j) || local.entries[i][j].isZero),
  );
  if (!isInvariant) return undefined;
  const settled = (f: Fraction): Fraction => locus.reduce(f) ?? f;
  const terms = infected.map((row) => newInfections(locus, site, row, infected));
  const F = terms.map((list) => infected.map((_, j) => settled(Fraction.sum(list.map(({ slopes }) => slopes[j])))));
  const V = infected.map((row, i) => infected.map((column, j) => F[i][j].subtract(settled(local.entries[row][column]))));
  const { rows, pivots } = rowReduce(
    V.map((row, i) => [...row, ...row.map((_, j) => (i === j ? Fraction.ONE : Fraction.ZERO))]),
    ring.budget,
  );
  if (pivots.at(-1) !== infected.length - 1) return undefined;
  const routes = (i: number, j: number): Fraction[] =>
    F[i].map((f, k) => f.multiply(rows[k][infected.length + j], ring.budget)).filter((f) => !f.isZero);
  const K = F.map((row, i) => row.map((_, j) => Fraction.sum(routes(i, j), ring.budget)));
  const strains = diagonalBlocks(K, (entry) => entry.isZero).filter((block) => block.length > 1 || !K[block[0]][block[0]].isZero);
  if (strains.length === 0) return undefined;
  const radii = strains.map((block) =>
    spectralRadius(
      system,
      writer,
      submatrix(K, block),
      block.flatMap((i) => routes(i, i)),
    ),
  );
  const authors = radii.map((radius) =>
    model.definitions.find(
      ({ name: own }) =>
        own.startsWith('R') && radius?.value && system.fraction(symbol(own))?.power(radius.order).equals(radius.value),
    ),
  );
  const name = (radii.length === 1 ? authors[0]?.name : undefined) ?? names.single('R0', 'R_zero');
  const parts = radii.flatMap((radius, k) => {
    const own = authors[k]?.name ?? (radii.length > 1 ? names.single(`R${k + 1}`, `R0${k + 1}`) : name);
    return radius ? [{ ...radius, name: own, form: authors[k]?.value ?? radius.form }] : [];
  });
  const minor = leadingMinors(fractions(ring.budget), V);
  const isProved =
    F.flat().every((f) => within(site.signs(f), NON_NEGATIVE)) &&
    V.every((row, i) =>
      row.every((v, j) => (i === j ? site.signs(minor(i + 1)) === POSITIVE : within(site.signs(v), NON_POSITIVE))),
    );
  // Elsewhere than at this family, only what is positive for all parameters may be cleared from R0 - 1.
  const anywhere = system.prover();
  const thresholds = parts.flatMap(({ name: own, form, value, order }) =>
    (
      value &&
      !system.hasStates(value) &&
      anywhere.signs(Fraction.of(value.denominator())) === POSITIVE &&
      (order === 1 || within(anywhere.signs(value), NON_NEGATIVE))
    ) ?
      [{ name: form.kind === 'symbol' ? form.name : own, value, order }]
    : [],
  );
  const value =
    parts.length < radii.length ? undefined
    : parts.length === 1 ? parts[0].form
    : parts.map((part) => symbol(part.name)).reduce((a, b) => call('max', a, b));
  const reproduction = {
    name,
    value,
    isProved,
    infected: infected.map((state) => model.states[state]),
    newInfections: terms.map((list) => sum(list.map(({ term }) => term))),
    F: F.map((row) => row.map(writer.write)),
    V: V.map((row) => row.map(writer.write)),
    parts: radii.length > 1 ? parts.map((part) => ({ name: part.name, value: part.form })) : [],
  };
  return { locus, infected, thresholds, isDecisive: isProved && thresholds.length === radii.length, reproduction };
}

/** At the first family that is free of infection and can be invaded by it. One that lacks its hosts comes last. */
export function nextGeneration(
  system: SymbolicSystem,
  loci: readonly ExactFamily[],
  names: FreshNames,
): NextGeneration | undefined {
  const named = infectedByName(system.model);
  const missing = ({ zeros }: ExactFamily): number =>
    zeros.filter((state) => isSusceptible(system.model.states[state])).length + Number(zeros.length === system.states.length);
  for (const locus of named.length > 0 ? loci.toSorted((a, b) => missing(a) - missing(b)) : []) {
    const found = named.every((state) => locus.zeros.includes(state)) && unlessUndefined(() => atFamily(locus, named, names));
    if (found) return found;
  }
  return undefined;
}
