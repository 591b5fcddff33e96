import { Fraction } from '../../algebra/fraction.js';
import { unlessUndefined } from '../../algebra/rational.js';
import { leadingIn } from '../../algebra/resultant.js';
import { attempt } from '../../expression/attempt.js';
import { infectionOf } from '../../model/infection.js';
import { switchesAmong } from '../../prove/elimination/switches.js';
import { NOUGHT } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import type { Exclusion } from '../findings.js';
import { withForces, withRatios } from './compartments.js';
import { ExactFamily } from './exact-family.js';
import { decideExistence } from './existence.js';
import { withLinearCombinations } from './linear-laws.js';
import { type Pattern, exclusion } from './patterns.js';
import type { SymbolicSystem } from './system.js';
import { type Decomposition, Triangulator } from './triangular.js';
import type { FormulaWriter } from './writer.js';

/** With forces of infection and named ratios, where the model has them and no pivot vanishes once the ratios are written out. */
function decomposeCompartments(
  system: SymbolicSystem,
  { zeros, rhs }: Pattern,
  unknowns: readonly number[],
): Decomposition | undefined {
  const plain = { equations: rhs, unknowns, links: [], conditions: [] };
  const recast = withRatios(system, withForces(system, zeros, unknowns) ?? plain);
  if (recast === plain) return undefined;
  const triangulator = new Triangulator(system.prover(), system.forces);
  const conditions = [...system.domain(zeros), ...recast.conditions];
  const result = triangulator.decompose(
    recast.equations.map((f) => f.numerator),
    recast.unknowns,
    conditions,
    recast.links,
  );
  const pivots = result.branches.flatMap(({ links }) => links.map(({ polynomial, variable }) => leadingIn(polynomial, variable)));
  const isSound =
    result.special.length === 0 && pivots.every((p) => system.ring.isPositive(p) || !system.withoutRatios(Fraction.of(p)).isZero);
  return isSound && result.branches.every(({ unsolved }) => unsolved.length === 0) ? result : undefined;
}

function decompose(system: SymbolicSystem, pattern: Pattern, isConservative: boolean): Decomposition | undefined {
  const { ring } = system;
  const { zeros, rhs } = pattern;
  const unknowns = system.states.filter((state) => !zeros.includes(state));
  // A conservation law is a relation among the ratios, which their names would hide.
  const recast =
    unknowns.length > 2 &&
    !isConservative &&
    attempt(ring, WORK.families.eliminate / 2, () => decomposeCompartments(system, pattern, unknowns));
  if (recast) return recast;
  const domain = system.domain(zeros);
  const live = rhs.filter((f) => !f.isZero);
  const combined =
    unknowns.length > 2 ? attempt(ring, WORK.families.combine, () => withLinearCombinations(system, live, unknowns)) : undefined;
  let best: { result: Decomposition; cost: number } | undefined;
  for (const equations of combined ? [combined, live] : [live]) {
    const triangulator = new Triangulator(system.prover(), [], infectionOf(system.model).infectious);
    const work = best ? WORK.families.eliminate / 10 : WORK.families.eliminate;
    const result = attempt(ring, work, () =>
      triangulator.decompose(
        equations.map((f) => f.numerator),
        unknowns,
        domain,
      ),
    );
    if (result && (!best || triangulator.cost(result) <= best.cost)) best = { result, cost: triangulator.cost(result) };
  }
  return best?.result;
}

/** The families with one pattern of zeros, and what is said of the rest. Undefined where a limit was reached. */
export function solvePattern(
  system: SymbolicSystem,
  pattern: Pattern,
  isConservative: boolean,
  write: FormulaWriter['write'],
): { loci: ExactFamily[]; excluded: Exclusion[] } | undefined {
  const decomposition = decompose(system, pattern, isConservative);
  if (!decomposition) return undefined;
  const [loci, reasons]: [ExactFamily[], Exclusion['why'][]] = [[], []];
  const seen = new Set<string>();
  for (const branch of decomposition.branches) {
    unlessUndefined(() => {
      const locus = new ExactFamily(system, pattern, branch);
      const parts = [
        ...system.states.map((state) => locus.resolve(Fraction.variable(state)) ?? locus.chained(state)),
        ...locus.roots.map((root) => root.polynomial),
      ];
      // One formula may serve on both sides of a switch, under different conditions.
      const sides = branch.links
        .filter(({ variable }) => switchesAmong(system.ring, [variable]).length > 0)
        .map(({ value }) => value);
      const fingerprint = [...parts, ...sides].map((part) => part?.key).join(' ');
      const obstacle = decideExistence(locus);
      if (!obstacle && !seen.has(fingerprint)) loci.push(locus);
      if (!obstacle) seen.add(fingerprint);
      else
        reasons.push({
          kind: 'outside',
          state: system.model.states[obstacle.state ?? -1],
          value: obstacle.value && locus.auxiliaries.length === 0 ? write(obstacle.value) : undefined,
        });
    });
  }
  if (loci.length === 1 && system.isRational) loci[0].isWholePattern = true;
  const prover = system.prover();
  const special = decomposition.special.filter(
    (p) => !p || !prover.given([{ value: Fraction.of(p), signs: NOUGHT }]).isContradictory(),
  );
  const named = special.includes(undefined) ? [] : [...new Map(special.flatMap((p) => (p ? [[p.key, p]] : []))).values()];
  const why: Exclusion['why'][] =
    special.length > 0 ? [{ kind: 'special', unless: named.map((p) => write(Fraction.of(p))) }] : [];
  if (loci.length === 0 && why.length === 0)
    why.push(reasons.length === 1 ? reasons[0] : { kind: reasons.length > 1 ? 'outside' : 'inconsistent' });
  const positive = system.states.filter((state) => !pattern.zeros.includes(state));
  return {
    loci,
    excluded: why.map((reason) => ({ ...exclusion(system, pattern.zeros, positive, reason), isPartial: loci.length > 0 })),
  };
}

/** Joins a continuum with its own edge, so that (S, 0) for S > 0 and the origin become (S, 0) for S >= 0. */
export function withEdgesJoined(system: SymbolicSystem, loci: readonly ExactFamily[]): ExactFamily[] {
  const isPlain = (locus: ExactFamily): boolean =>
    locus.isExplicit && locus.constraints.length + locus.lengthy.length + locus.signed.length === 0;
  const pointOf = (locus: ExactFamily): (Fraction | undefined)[] =>
    system.states.map((state) => (locus.zeros.includes(state) ? Fraction.ZERO : locus.resolve(Fraction.variable(state))));
  let list = [...loci];
  for (const state of system.isRational ? system.states.filter((s) => !system.isReal(s)) : []) {
    for (const locus of list.filter((candidate) => isPlain(candidate) && candidate.free.includes(state))) {
      const edge = pointOf(locus).map((f) => f && unlessUndefined(() => f.substitute(state, Fraction.ZERO)));
      const isEdge = (other: ExactFamily): boolean =>
        isPlain(other) && other.loose.join() === locus.loose.join() && pointOf(other).every((f, i) => f && edge[i]?.equals(f));
      const found = list.find(isEdge);
      if (!found) continue;
      locus.loose = [...locus.loose, state];
      list = list.filter((other) => other !== found);
    }
  }
  return list;
}
