// What sweeps and bifurcation diagrams print alike.
import type { Level } from '../../parameters/sweep/variation.js';
import { type Block, formula } from '../document.js';
import { listed } from '../wording/phrases.js';

export const MOST_PANELS = 4;

export const decimal = (re: number, digits?: number) => ({ kind: 'decimal', re, digits }) as const;

/** The model's names, and then further columns, which get an underscore where the model uses their name. */
export function csvHeader(names: readonly string[], further: readonly string[]): string {
  const unused = (name: string): string => (names.includes(name) ? unused(`${name}_`) : name);
  return `${[...names, ...further.map(unused)].join(',')}\n`;
}

export function levelBlocks(levels: readonly Level[]): Block[] {
  if (levels.length === 0) return [];
  const held = listed(levels.map(({ quantity, level }) => formula(quantity, '=', level)));
  return [
    {
      kind: 'paragraph',
      text: [
        'The solution from the initial values keeps ',
        ...held,
        '. Equilibria and their stability are taken within that set.',
      ],
    },
  ];
}
