// Has a package differentiate the rates again, before we call an entry wrong or print a Jacobian.
import { type EntryToCheck, PACKAGES, outcomeOf } from '../stability/cross-check.js';
import type { Budget } from '../support/budget.js';
import type { Host } from '../support/host.js';
import { inWords } from './result.js';

const MOST_NAMED = 6;

export interface SecondOpinion {
  /** The entries that a package finds different, and none confirms. */
  readonly disputed: readonly string[];
  readonly sentence: string;
}

const named = (entries: readonly { entry: string }[]): string =>
  entries.length > MOST_NAMED ? `${entries.length} entries` : inWords(entries.map(({ entry }) => entry));

/** A package is loaded only for what those before it leave unconfirmed. `what` names all the entries together. */
export function secondOpinion(
  host: Host | undefined,
  entries: readonly EntryToCheck[],
  budget: Budget,
  what = named(entries),
): SecondOpinion {
  if (!host)
    return { disputed: [], sentence: `No second program derived ${what}, since neither algebrite nor mathjs was at hand.` };
  const [confirming, objecting] = [new Set<string>(), new Map<EntryToCheck, string[]>()];
  const open = entries.filter((entry) => {
    for (const name of budget.secondsLeft > 0 ? PACKAGES : []) {
      const { outcome } = outcomeOf(host, name, entry);
      if (outcome === 'different') objecting.set(entry, [...(objecting.get(entry) ?? []), name]);
      if (outcome === 'different' || outcome === 'unchecked') continue;
      confirming.add(name);
      return false;
    }
    return true;
  });
  const disputed = open.filter((entry) => objecting.has(entry));
  if (disputed.length > 0) {
    const objectors = inWords([...new Set(disputed.flatMap((entry) => objecting.get(entry) ?? []))]);
    return {
      disputed: disputed.map(({ entry }) => entry),
      sentence: `An independent derivation of ${named(disputed)} by ${objectors} disagrees with ours, which points to a fault in hurwitz.`,
    };
  }
  const failure = budget.secondsLeft > 0 ? 'neither algebrite nor mathjs could derive' : 'there was no time to derive';
  const confirmation = `An independent derivation of ${what} by ${inWords([...confirming])} agrees with ours`;
  return {
    disputed: [],
    sentence:
      open.length === 0 ? `${confirmation}.`
      : confirming.size > 0 ? `${confirmation}, except that ${failure} ${named(open)}.`
      : `There is no second opinion, since ${failure} ${what}.`,
  };
}
