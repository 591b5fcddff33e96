// The theorems on thresholds: a few lines each for the terminal, and the pieces that the paper shares with those.
import type { Analysis } from '../../analysis/analyze.js';
import { symbol } from '../../expression/build.js';
import type { Inequality } from '../../expression/tree.js';
import type { SignStatement } from '../../stability/findings.js';
import type { ThresholdTheorem } from '../../stability/thresholds/findings.js';
import { type Block, type Line, formula } from '../document.js';
import { definitionFormula, inequalityFormula, nameFormula, paragraph } from './phrases.js';
import { conditionsOf, namesOf, neededBy, plural, say, series, sidesOf } from './prose.js';

export const reversed = (condition: Inequality): Inequality => ({
  ...condition,
  relation: condition.relation === '>' ? '<' : '>',
});

/** The threshold in its plainest form. */
export function thresholdOf(theorem: ThresholdTheorem): SignStatement {
  const { critical, parameter, equation } = theorem;
  const isNamed = theorem.kind === 'transcritical' && theorem.isReproductive;
  return critical && !isNamed ? { left: symbol(parameter), relation: '=', right: critical } : equation;
}

/** All that the theorem supposes and does not prove. */
export function hypothesesOf(theorem: ThresholdTheorem): Line[] {
  const others =
    theorem.kind === 'saddle-node' ? 'just one eigenvalue has zero real part' : 'the other eigenvalues have negative real part';
  const isDoubtful = theorem.kind === 'hopf' && !theorem.isTransversal;
  return [
    ...theorem.provided.map((condition) => conditionsOf([condition])),
    ...(theorem.kind === 'saddle-node' && !theorem.isCurved ? [['the root is not triple']] : []),
    ...(theorem.areOthersPlaced ? [] : [[others]]),
    ...(isDoubtful ? [say`the pair crosses at non-zero speed in ${nameFormula(theorem.parameter)}`] : []),
  ];
}

function linesOf(theorem: ThresholdTheorem): Line[] {
  const place = say`${nameFormula(theorem.at)} at ${inequalityFormula(thresholdOf(theorem))}`;
  const hypotheses = hypothesesOf(theorem);
  const provided = hypotheses.length > 0 ? [say`provided that ${series(hypotheses)}`] : [];
  const varies = say`, as ${nameFormula(theorem.parameter)} varies`;
  if (theorem.kind === 'hopf') return [theorem.critical ? place : say`${place}${varies}`, ...provided];
  if (theorem.kind === 'saddle-node') {
    const root = theorem.root ? say`, with the double root ${formula(symbol(theorem.variable), '=', theorem.root)}` : [];
    const double = say`${nameFormula(theorem.at)} where ${nameFormula(theorem.variable)} is a double root${varies}`;
    return [theorem.root ? say`${place}${root}` : double, ...provided];
  }
  const { invaders, isReproductive, backward, direction, where } = theorem;
  const who = isReproductive ? [] : say`, where ${namesOf(invaders)} ${plural(invaders, 'invades', 'invade')}`;
  if (!backward) return [say`${place}${who}: always ${direction}`, ...provided];
  return [
    say`${place}${who}`,
    ...provided,
    say`backward iff ${inequalityFormula(backward)}`,
    ...neededBy(sidesOf([backward]), where).map((definition) => [definitionFormula(definition)]),
  ];
}

export const KINDS = { transcritical: 'transcritical', 'saddle-node': 'saddle-node', hopf: 'Hopf' } as const;

export function thresholdBlocks({ thresholds }: Analysis): Block[] {
  const theorems = thresholds?.theorems ?? [];
  if (theorems.length === 0) return [];
  const directions =
    theorems.some(({ kind }) => kind === 'transcritical') ?
      ' Forward: a stable branch enters the domain as it loses stability. Backward: an unstable one leaves.'
    : '';
  return [
    paragraph(`Each holds where its equilibrium exists, and states stand for that one's coordinates.${directions}`),
    { kind: 'facts', rows: theorems.map((theorem) => ({ label: KINDS[theorem.kind], lines: linesOf(theorem) })) },
  ];
}
