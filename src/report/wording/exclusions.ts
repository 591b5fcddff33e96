// The patterns of zeros that have no equilibrium.
import type { Analysis } from '../../analysis/analyze.js';
import type { Exclusion } from '../../equilibria/findings.js';
import { ZERO, symbol } from '../../expression/build.js';
import { type Expression, sizeOf } from '../../expression/tree.js';
import { type Block, type Line, formula } from '../document.js';
import { listed, paragraph, vanishing } from './phrases.js';
import { eachOf, inWords, namesOf, plural, prose, say } from './prose.js';

const [MOST_LISTED, MOST_LISTED_IN_PAPER] = [16, 12];
const LONGEST_QUOTED = 50;

const isShort = (value: Expression): boolean => sizeOf(value) <= LONGEST_QUOTED;

/** " with x > 0 and y = 0" */
function patternOf({ zero, positive }: Exclusion): Line {
  const group = (states: readonly string[], relation: '=' | '>') =>
    states.length > 0 ? [eachOf(states.map(symbol), relation, ZERO)] : [];
  const pattern = [...group(positive, '>'), ...group(zero, '=')];
  return pattern.length > 0 ? say` with ${listed(pattern)}` : [];
}

/** The cause, which may be about the pattern's points, or else the exception, if it is short enough to state. */
function whyNot({ why }: Exclusion, time: string): { cause?: Line; isThere?: boolean; unless?: Line } {
  switch (why.kind) {
    case 'sign':
      return { cause: [formula({ kind: 'rate', state: why.state, time }, why.sign > 0 ? '>' : '<', ZERO)], isThere: true };
    case 'undefined':
      return { cause: say`${formula({ kind: 'rate', state: why.state, time })} is undefined`, isThere: true };
    case 'outside':
      return why.state && why.value && isShort(why.value) ?
          { cause: say`it would have ${formula(symbol(why.state), '=', why.value)}, which is not positive` }
        : { cause: say`no solution of the equations with these signs lies in the domain` };
    case 'inconsistent':
      return { cause: say`the equations have no such solution in the domain` };
    case 'special':
      return why.unless.length > 0 && why.unless.every(isShort) ? { unless: listed(why.unless.map(vanishing), 'or') } : {};
  }
}

function counterBlocks({ counters }: Analysis): Block[] {
  if (counters.length === 0) return [];
  const [only, them] = counters.length > 1 ? ['only accumulate', 'them'] : ['only accumulates', 'it'];
  return prose(
    say`${namesOf(counters)} ${only}: no rate depends on ${them}. The other states can be at rest while such a count still changes, and those steady states are not listed here. Leave out the ${plural(counters, 'equation')} of ${namesOf(counters)} to get them.`,
  );
}

export const exclusionBlocks = (analysis: Analysis): Block[] => [...listedExclusions(analysis), ...counterBlocks(analysis)];
export const exclusionProse = (analysis: Analysis): Block[] => [...exclusionSentences(analysis), ...counterBlocks(analysis)];

function listedExclusions({ excluded, model }: Analysis): Block[] {
  const items = excluded.slice(0, MOST_LISTED).map((exclusion) => {
    const { cause, isThere, unless } = whyNot(exclusion, model.time);
    const none = say`${exclusion.isPartial ? 'No other' : 'None'}${patternOf(exclusion)}`;
    if (cause) return say`${none}: ${isThere ? 'there ' : ''}${cause}.`;
    return say`${none}, unless ${unless ? say`${unless} exactly` : 'the parameters obey a special equation'}.`;
  });
  if (excluded.length > items.length)
    items.push([`${excluded.length - items.length} more patterns are ruled out in these ways.`]);
  return items.length > 0 ? [paragraph('Other equilibria:'), { kind: 'list', items }] : [];
}

function exclusionSentences({ excluded, model, families }: Analysis): Block[] {
  const items = excluded.slice(0, MOST_LISTED_IN_PAPER).map((exclusion) => {
    const [{ cause, isThere, unless }, pattern] = [whyNot(exclusion, model.time), patternOf(exclusion)];
    const none = say`There is no ${exclusion.isPartial ? 'further ' : ''}equilibrium${pattern}`;
    if (cause) return say`${none}, because ${isThere && pattern.length > 0 ? 'there ' : ''}${cause}.`;
    return say`${none}, unless ${unless ?? 'the parameters satisfy a special equation'}.`;
  });
  if (items.length <= 2) return prose(...items);
  const rest = excluded.length - items.length;
  return [
    ...prose(say`The ${families.length > 0 ? 'other ' : ''}cases are as follows.`),
    { kind: 'list', items: rest > 0 ? [...items, say`The same arguments rule out ${inWords(rest)} more.`] : items },
  ];
}
