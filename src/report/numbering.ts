import type { Block, BlockOf, Document } from './document.js';

const NOUNS: Partial<Record<Block['kind'], string>> = { figure: 'Figure', table: 'Table', theorem: 'Theorem' };

/** Every block, with those inside theorems, in reading order. */
export const allBlocks = (blocks: readonly Block[]): Block[] =>
  blocks.flatMap((block) => (block.kind === 'theorem' ? [block, ...allBlocks([...block.statement, ...block.proof])] : [block]));

export const figuresOf = ({ blocks }: Document): BlockOf<'figure'>[] =>
  allBlocks(blocks).filter((block) => block.kind === 'figure');

/** The file of a figure, relative to the document. */
export type FigurePath = (figure: BlockOf<'figure'>) => string;

export interface NumberedLabel {
  readonly noun: string;
  /** "Figure 2". */
  readonly text: string;
  /** "figure-2": safe as an anchor in every format. */
  readonly id: string;
}

/** The labels of figures, theorems and captioned tables. */
export class Numbering {
  private readonly labels = new Map<Block | string, NumberedLabel>();

  constructor({ blocks }: Document) {
    const counts = new Map<string, number>();
    for (const block of allBlocks(blocks)) {
      const noun = NOUNS[block.kind];
      if (!noun || (block.kind === 'table' && !block.caption)) continue;
      const count = (counts.get(noun) ?? 0) + 1;
      counts.set(noun, count);
      const label = { noun, text: `${noun} ${count}`, id: `${block.kind}-${count}` };
      this.labels.set(block, label);
      if ('name' in block && block.name !== undefined) this.labels.set(block.name, label);
    }
  }

  /** By block, or by its name. */
  of(target: Block | string): NumberedLabel {
    const label = this.labels.get(target);
    if (!label) throw new Error(`the document has no numbered block ${typeof target === 'string' ? target : target.kind}`);
    return label;
  }
}
