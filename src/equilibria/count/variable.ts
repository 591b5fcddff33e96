// Chooses the variable that makes a family's count plain.
import { unlessUndefined } from '../../algebra/rational.js';
import { attempt } from '../../expression/attempt.js';
import { WORK } from '../../support/tuning.js';
import { ExactFamily } from '../symbolic/exact-family.js';
import { decideExistence } from '../symbolic/existence.js';
import type { FamilyProver } from '../symbolic/family-prover.js';
import { Triangulator } from '../symbolic/triangular.js';
import { type Tally, tallyOf } from './tally.js';

const MOST_OTHER_VARIABLES = 3;

/** Whether the family's points correspond to the positive roots of one equation. */
export const hasOneEquation = ({ roots, free, branch, system }: ExactFamily): boolean =>
  roots.length === 1 && free.length + branch.unsolved.length === 0 && !system.isReal(roots[0].variable);

/** The same family with its equation in another state. It has to be the only one of its pattern. */
function solvedDownTo({ system, pattern }: ExactFamily, kept: number): ExactFamily | undefined {
  const unknowns = system.states.filter((state) => !pattern.zeros.includes(state));
  const equations = pattern.rhs.filter((f) => !f.isZero).map((f) => f.numerator);
  const { branches } = new Triangulator(system.prover(), [kept]).decompose(equations, unknowns, system.domain(pattern.zeros));
  const loci = branches
    .flatMap((branch) => unlessUndefined(() => new ExactFamily(system, pattern, branch)) ?? [])
    .filter((locus) => !decideExistence(locus));
  const [only] = loci;
  return loci.length === 1 && hasOneEquation(only) && only.roots[0].variable === kept && only.roots[0].isAlgebraic ?
      only
    : undefined;
}

const isDecided = ({ interval, cases }: Tally): boolean => interval.isExact && cases.every(({ counts }) => counts.length === 1);

/** What a tally leaves to be desired, the gravest first. */
const flawsOf = (tally: Tally): number[] =>
  [tally.most, !tally.occurs, !tally.interval.isExact, !isDecided(tally), tally.interval.low !== undefined].map(Number);

function isBetter(tally: Tally, rival: Tally): boolean {
  const theirs = flawsOf(rival);
  return (
    (flawsOf(tally)
      .map((flaw, k) => flaw - theirs[k])
      .find((gap) => gap !== 0) ?? 0) < 0
  );
}

/** The count in the family's own variable, unless another gives a sharper or plainer one. `favoured` are tried first. */
export function bestTally(locus: ExactFamily, site: FamilyProver, favoured: readonly number[]): Tally | undefined {
  const { system, roots, zeros } = locus;
  const tried = (find: () => ExactFamily | undefined): Tally | undefined =>
    attempt(system.ring, WORK.interior.tally, () =>
      unlessUndefined(() => [find()].map((found) => found && tallyOf(found, site))[0]),
    );
  let best = tried(() => (hasOneEquation(locus) ? locus : undefined));
  const others = [...new Set([...favoured, ...system.states])].filter(
    (state) =>
      locus.isWholePattern &&
      !zeros.includes(state) &&
      !system.isReal(state) &&
      !(roots.length === 1 && roots[0].variable === state),
  );
  for (const state of others.slice(0, MOST_OTHER_VARIABLES)) {
    if (best?.interval.isExact && !(best.interval.low && favoured.includes(state))) break;
    const next = tried(() => attempt(system.ring, WORK.interior.otherVariable, () => solvedDownTo(locus, state)));
    if (next && (!best || isBetter(next, best))) best = next;
  }
  return best;
}
