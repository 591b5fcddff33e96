import type { Fraction } from '../../algebra/fraction.js';
import { type Condition, POSITIVE, isStrict } from '../../prove/signs/signs.js';
import type { Exclusion } from '../findings.js';
import type { SymbolicSystem } from './system.js';

const MOST_PATTERNS = 256;
const MOST_TERMS_FACTORED = 30;

/** The states that are 0, and the right-hand sides there. The other states are positive, or real. */
export interface Pattern {
  readonly zeros: readonly number[];
  readonly rhs: readonly Fraction[];
}

export function exclusion(
  system: SymbolicSystem,
  zeros: readonly number[],
  positive: readonly number[],
  why: Exclusion['why'],
): Exclusion {
  const names = (states: readonly number[]): string[] =>
    states.filter((state) => !system.isReal(state)).map((state) => system.model.states[state]);
  return { zero: names(zeros), positive: names(positive), why };
}

/** Why equation `row` cannot hold with these states zero and positive, whatever the others are. */
function obstacle(
  system: SymbolicSystem,
  row: number,
  zeros: readonly number[],
  positive: readonly number[],
): Exclusion['why'] | undefined {
  const { ring, model } = system;
  const rate = system.rate(row, zeros);
  if (!rate) return { kind: 'undefined', state: model.states[row] };
  const open = system.states.filter((state) => !zeros.includes(state) && !positive.includes(state) && !system.isReal(state));
  // Kernels were simplified for positive states, so they say nothing yet about a state that may still be 0.
  if (!system.isRational && open.some((state) => system.occurs(state, row))) return undefined;
  ring.budget.spend(rate.length);
  const prover = system.prover(open);
  const isBroken = ({ value, signs }: Condition): boolean => (prover.plainSigns(value) & signs) === 0;
  if (!system.isRational && system.definedness(row, zeros).some(isBroken)) return { kind: 'undefined', state: model.states[row] };
  const signs = rate.length > MOST_TERMS_FACTORED ? prover.termSigns(rate) : prover.plainSigns(rate);
  return isStrict(signs) ? { kind: 'sign', state: model.states[row], sign: signs === POSITIVE ? 1 : -1 } : undefined;
}

/** Tries each non-negative state as 0 and as positive, and gives up a choice as soon as one equation rules it out. */
export function findPatterns(system: SymbolicSystem): { patterns: Pattern[]; excluded: Exclusion[]; complete: boolean } {
  const choices = system.states.filter((state) => !system.isReal(state));
  const patterns: Pattern[] = [];
  const ruledOut: { zeros: number[]; positive: number[]; why: Exclusion['why'] }[] = [];
  let complete = true;
  const visit = (zeros: number[], positive: number[]): void => {
    const depth = zeros.length + positive.length;
    if (ruledOut.some((rule) => rule.zeros.every((s) => zeros.includes(s)) && rule.positive.every((s) => positive.includes(s))))
      return;
    for (const row of system.states.filter((i) => depth === 0 || system.occurs(choices[depth - 1], i))) {
      const why = obstacle(system, row, zeros, positive);
      if (!why) continue;
      // Keep only the choices that the reason needs, so that one line covers many patterns.
      const rule = { zeros, positive, why };
      for (const state of [...positive, ...zeros]) {
        const [z, p] = [rule.zeros, rule.positive].map((list) => list.filter((other) => other !== state));
        if (obstacle(system, row, z, p)?.kind === why.kind) Object.assign(rule, { zeros: z, positive: p });
      }
      ruledOut.push(rule);
      return;
    }
    if (patterns.length === MOST_PATTERNS) complete = false;
    else if (depth === choices.length)
      patterns.push({ zeros, rhs: system.states.map((row) => system.rate(row, zeros) as Fraction) });
    else {
      visit([...zeros, choices[depth]], positive);
      visit(zeros, [...positive, choices[depth]]);
    }
  };
  visit([], []);
  // Fewest positive states first, and among those the earliest.
  patterns.reverse().sort((a, b) => b.zeros.length - a.zeros.length);
  return { patterns, excluded: ruledOut.map(({ zeros, positive, why }) => exclusion(system, zeros, positive, why)), complete };
}

/** The states that act on nothing, such as a count of deaths, and whose growth alone rules out some equilibria. */
export function countersOf(system: SymbolicSystem, excluded: readonly Exclusion[]): string[] {
  const { states } = system.model;
  const grows = (state: string): boolean => excluded.some(({ why }) => why.kind === 'sign' && why.state === state);
  return states.filter((state, j) => states.length > 1 && grows(state) && system.states.every((row) => !system.occurs(j, row)));
}
