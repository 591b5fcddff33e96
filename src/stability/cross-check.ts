import { DivisionByZero } from '../algebra/rational.js';
import { isZero, rebuild, subtract } from '../expression/build.js';
import { evaluate } from '../expression/evaluate.js';
import { Ring } from '../expression/ring.js';
import { tidy } from '../expression/tidy.js';
import { type Expression, folding, symbolsOf } from '../expression/tree.js';
import { parseExpression } from '../model/parse.js';
import { algebriteDerivative } from '../prove/packages/algebrite.js';
import { mathjsDerivative } from '../prove/packages/mathjs.js';
import { Budget } from '../support/budget.js';
import { LimitError } from '../support/errors.js';
import type { Host } from '../support/host.js';
import { seededRandom } from '../support/random.js';
import { WORK } from '../support/tuning.js';
import { entryName } from './jacobian.js';

const SAMPLES = 40;
const RELATIVE_TOLERANCE = 1e-8;

const DERIVATIVES = { algebrite: algebriteDerivative, mathjs: mathjsDerivative };

type PackageName = keyof typeof DERIVATIVES;

/** The one that loads faster comes first. */
export const PACKAGES: readonly PackageName[] = ['algebrite', 'mathjs'];

/** `ours` is what we take for the derivative of `f` by `state`. */
export interface EntryToCheck {
  readonly entry: string;
  readonly f: Expression;
  readonly state: string;
  readonly ours: Expression;
}

type Outcome = 'identical' | 'agreeing' | 'different' | 'unchecked';

/** How one package's derivatives compare with ours. Entries that are 0 because the state does not occur are not counted. */
export interface CrossCheck {
  readonly package: PackageName;
  /** The number of entries proved equal. */
  readonly identical: number;
  /** The number of entries in another transcendental form that agree at sample points. */
  readonly agreeing: number;
  readonly different: readonly { readonly entry: string; readonly theirs: Expression; readonly difference: Expression }[];
  /** Entries that the package could not differentiate, or that could not be compared. */
  readonly unchecked: readonly string[];
}

function compare(ours: Expression, theirs: Expression): Outcome {
  const ring = new Ring([], { budget: new Budget(WORK.claims.crossCheck) });
  try {
    const gap = ring.fraction(subtract(ours, theirs));
    if (gap.isZero || ring.isRational(gap)) return gap.isZero ? 'identical' : 'different';
  } catch (error) {
    if (!(error instanceof LimitError || error instanceof DivisionByZero)) throw error;
  }
  const [random, names] = [seededRandom(1), [...symbolsOf([ours, theirs])]];
  const pairs = Array.from({ length: SAMPLES }, () => new Map(names.map((name) => [name, 0.1 + 2 * random()])))
    .map((values) => [evaluate(ours, values), evaluate(theirs, values)])
    .filter((pair) => pair.every(Number.isFinite));
  if (pairs.length === 0) return 'unchecked';
  return pairs.every(([a, b]) => Math.abs(a - b) <= RELATIVE_TOLERANCE * (1 + Math.abs(a))) ? 'agreeing' : 'different';
}

export function outcomeOf(
  host: Host,
  name: PackageName,
  { f, state, ours }: EntryToCheck,
): { theirs?: Expression; outcome: Outcome } {
  const theirs = DERIVATIVES[name](host, f, state, parseExpression);
  return { theirs, outcome: theirs ? compare(ours, theirs) : 'unchecked' };
}

/** Leaves out those that are 0 because the state does not occur, unless `isWanted` chooses. */
export function jacobianEntries(
  states: readonly string[],
  rhs: readonly Expression[],
  jacobian: readonly (readonly Expression[])[],
  isWanted?: (entry: string) => boolean,
): EntryToCheck[] {
  return rhs.flatMap((f, i) => {
    const names = symbolsOf(f);
    return states
      .map((state, j) => ({ entry: entryName(i, j, states.length), f, state, ours: jacobian[i][j] }))
      .filter(({ entry, state, ours }) => isWanted?.(entry) ?? (names.has(state) || !isZero(ours)));
  });
}

/** Has mathjs and algebrite differentiate the right-hand sides, and compares their results with the Jacobian. */
export function crossCheck(
  host: Host,
  states: readonly string[],
  rhs: readonly Expression[],
  jacobian: readonly (readonly Expression[])[],
): CrossCheck[] {
  const entries = jacobianEntries(states, rhs, jacobian);
  return (['mathjs', 'algebrite'] as const).map((name) => {
    const results = entries.map((entry) => ({ ...entry, ...outcomeOf(host, name, entry) }));
    const having = (outcome: string): typeof results => results.filter((result) => result.outcome === outcome);
    return {
      package: name,
      identical: having('identical').length,
      agreeing: having('agreeing').length,
      different: having('different').flatMap(({ entry, ours, theirs }) =>
        theirs ? [{ entry, theirs, difference: tidy(subtract(ours, folding(rebuild)(theirs))) }] : [],
      ),
      unchecked: having('unchecked').map(({ entry }) => entry),
    };
  });
}
