import { ZERO, symbol } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import type { Model } from '../../model/model.js';
import type { CrossCheck } from '../../stability/cross-check.js';
import { entryName } from '../../stability/jacobian.js';
import { type Block, type Formula, type Line, formula } from '../document.js';
import { definitionFormula } from '../wording/phrases.js';

/** The equations as they were understood. */
export function equationsBlock(model: Model): Block {
  const rates = model.states.map((state, i) => formula({ kind: 'rate', state, time: model.time }, '=', model.equations[i]));
  return { kind: 'formulas', rows: [...rates, ...model.definitions.map(definitionFormula)] };
}

const LARGEST_MATRIX = 30;

/** The matrix, or for a large model the entries that are not 0. */
export function jacobianBlock(jacobian: readonly (readonly Expression[])[], name = 'J'): Block {
  if (jacobian.length <= LARGEST_MATRIX)
    return { kind: 'formulas', rows: [formula(symbol(name), '=', { kind: 'matrix', rows: jacobian })] };
  const rows: Formula[] = [];
  jacobian.forEach((row, i) =>
    row.forEach((entry, j) => entry !== ZERO && rows.push(formula(symbol(entryName(i, j, row.length, name)), '=', entry))),
  );
  return { kind: 'formulas', rows: [...rows, formula({ kind: 'words', text: 'All other entries are 0.' })] };
}

export function jacobianSection(model: Model, jacobian: readonly (readonly Expression[])[]): Block[] {
  return [
    { kind: 'heading', level: 1, text: ['Model'] },
    equationsBlock(model),
    { kind: 'heading', level: 1, text: ['Jacobian'] },
    jacobianBlock(jacobian),
  ];
}

function crossCheckLines({ identical, agreeing, different, unchecked }: CrossCheck): Line[] {
  const counts = [`${identical} of ${identical + agreeing + different.length + unchecked.length} entries are identical`];
  if (agreeing > 0) counts.push(`${agreeing} in another form ${agreeing > 1 ? 'agree' : 'agrees'} at all sample points`);
  if (unchecked.length > 0) counts.push(`it gave no usable answer for ${unchecked.join(', ')}`);
  const differences = different.map(({ entry, theirs, difference }): Line => [
    { kind: 'styled', text: `${entry} differs`, tone: 'bad' },
    ': it gives ',
    formula(theirs),
    ', and ours minus that is ',
    formula(difference),
  ]);
  return [[counts.join('; ')], ...differences];
}

export const crossCheckSection = (checks: readonly CrossCheck[]): Block[] => [
  { kind: 'heading', level: 1, text: ['Cross-check'] },
  { kind: 'facts', rows: checks.map((check) => ({ label: check.package, lines: crossCheckLines(check) })) },
];
