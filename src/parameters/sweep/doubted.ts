import type { Warning } from '../../support/errors.js';
import type { RunAt, SweepData } from './result.js';

const MOST_NAMED = 3;

/** The runs of a sweep that have a warning: how many, and the first few. */
export interface DoubtedRuns {
  readonly count: number;
  readonly first: readonly RunAt[];
}

export function doubtedIn(result: SweepData): DoubtedRuns {
  const runs = result.kind === 'runs' ? result.points.filter(({ warning }) => warning !== undefined) : [];
  return { count: runs.length, first: runs.slice(0, MOST_NAMED) };
}

export const joinDoubted = (a: DoubtedRuns, b: DoubtedRuns): DoubtedRuns => ({
  count: a.count + b.count,
  first: [...a.first, ...b.first].slice(0, MOST_NAMED),
});

export function warningsOn({ count, first }: DoubtedRuns, axes: SweepData['axes']): Warning[] {
  const places = new Map<string | undefined, string[]>();
  for (const { values, warning } of first) {
    const place = axes.map(({ name }, k) => `${name} = ${values[k]}`).join(', ');
    places.set(warning, [...(places.get(warning) ?? []), place]);
  }
  const messages = [...places].map(([warning, at]) => `for ${at.join(' and for ')}: ${warning}`);
  const more = count - first.length;
  if (more > 0) messages.push(`${more} more ${more > 1 ? 'points have' : 'point has'} a warning; --format json gives each`);
  return messages.map((message) => ({ message }));
}
