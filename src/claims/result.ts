import type { Complex } from '../algebra/real/complex-roots.js';
import type { Expression, Inequality } from '../expression/tree.js';
import type { Amount } from '../prove/point.js';
import type { Place } from '../support/errors.js';

export const KINDS = [
  'jacobian',
  'equilibrium',
  'polynomial',
  'charpoly',
  'eigenvalues',
  'type',
  'stable-if',
  'stable-iff',
  'unstable-if',
  'exists-if',
  'exists-iff',
  'count',
  'bifurcation',
  'r0',
  'sensitivity',
  'trajectory',
  'rescaling',
] as const;

export type ClaimKind = (typeof KINDS)[number];

/** `holds` is proved, or a printed figure confirmed. `likely` only means that no counterexample was found. */
export type Verdict = 'holds' | 'fails' | 'likely' | 'undecided';

/** Words with formulas among them. */
export type Phrase = readonly (string | Expression | Inequality)[];

/** A wrong part of a claim. Forms too long to read are left out. */
export interface Correction {
  readonly part: string;
  readonly claimed?: Expression;
  readonly correct?: Expression;
  /** Claimed minus correct. */
  readonly difference?: Expression;
  readonly slip?: Phrase;
  /** Whether `correct` belongs to a solution outside the domain. */
  readonly isOutside?: boolean;
}

/** Values at which a person can see the claim fail. */
export interface Witness {
  /** What they show, such as "not sufficient". */
  readonly shows?: string;
  readonly parameters: ReadonlyMap<string, Amount>;
  readonly point: ReadonlyMap<string, Amount>;
  readonly isEquilibrium: boolean;
  readonly eigenvalues?: readonly Complex[];
  readonly values?: readonly { readonly part: string; readonly claimed: Amount; readonly actual: Amount }[];
  readonly remark?: Phrase;
}

export interface Judgement {
  readonly verdict: Verdict;
  readonly reason: string;
  /** The names of the wrong parts: entries, states or powers. */
  readonly wrong?: readonly string[];
  readonly corrections?: readonly Correction[];
  readonly witnesses?: readonly Witness[];
  /** For `likely`: how many points were tried. */
  readonly samples?: number;
}

export interface CheckedClaim extends Judgement {
  readonly id: string;
  readonly kind?: ClaimKind;
  /** The claim's own `note`. */
  readonly note?: string;
  readonly place?: Place;
  /** What a reader should know, whatever the verdict. */
  readonly remarks: readonly string[];
  /** Present where the claim could not be read. */
  readonly error?: { readonly message: string; readonly place?: Place; readonly cure?: string };
}

export const PLEASE_REPORT = 'Please report it, with the spec.';

export const holds = (reason: string): Judgement => ({ verdict: 'holds', reason });

/** The verdict on a claim that covers no case. */
export const vacuous = (why: string): Judgement => holds(`but only because ${why}`);

export const undecided = (reason: string): Judgement => ({ verdict: 'undecided', reason });

export const fails = (reason: string, evidence: Partial<Judgement> = {}): Judgement => ({
  ...evidence,
  verdict: 'fails',
  reason,
});

/** The verdict where nothing was proved and nothing refuted. */
export function unproved(why: string, samples: number): Judgement {
  if (samples === 0) return undecided(`${why}, and no point was found to test it at`);
  return { verdict: 'likely', samples, reason: `no counterexample in ${samples} sample${samples > 1 ? 's' : ''}, but ${why}` };
}

const MOST_NAMED = 12;
const GRAVITY: readonly Verdict[] = ['fails', 'undecided', 'likely', 'holds'];

/** The verdict on several statements together. Among equals, the first one speaks. */
export const gravest = (judgements: readonly Judgement[]): Judgement =>
  judgements.toSorted((a, b) => GRAVITY.indexOf(a.verdict) - GRAVITY.indexOf(b.verdict))[0];

/** `a`, `a and b`, `a, b and c`. */
export const inWords = (names: readonly string[]): string =>
  names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names.join('');

const COEFFICIENT = 'the coefficient of ';

export const powerName = (variable: string, k: number): string =>
  k === 0 ? 'the constant term' : `${COEFFICIENT}${variable}${k > 1 ? `^${k}` : ''}`;

export function areWrong(names: readonly string[]): string {
  if (names.length > MOST_NAMED)
    return `${names.slice(0, MOST_NAMED).join(', ')} and ${names.length - MOST_NAMED} more are wrong`;
  const powers = names.filter((name) => name.startsWith(COEFFICIENT)).map((name) => name.slice(COEFFICIENT.length));
  const parts = powers.length > 1 ? [`the coefficients of ${inWords(powers)}`, ...names.slice(powers.length)] : names;
  return `${inWords(parts)} ${names.length > 1 ? 'are' : 'is'} wrong`;
}
