// Helpers for writing sentences with formulas in them.
import { isTall, rowOf } from '../../expression/notation.js';
import { type Definition, type Expression, type Inequality, symbolsOf } from '../../expression/tree.js';
import type { SignStatement } from '../../stability/findings.js';
import { type Block, type Formula, type Inline, type Line, formula } from '../document.js';
import { lineWidth } from '../layout/flow.js';
import { definitionFormula, inequalityFormula, listed, nameFormula, unlessUnreadable } from './phrases.js';

/** In em. */
const LONGEST_INLINE = 24;
const NUMBERS = ['no', 'one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'];

/** Neighbouring strings become one, because a display takes its closing mark from the string after it. */
function merged(line: Line): Line {
  const result: Inline[] = [];
  for (const inline of line) {
    const last = result.at(-1);
    if (typeof inline === 'string' && typeof last === 'string') result[result.length - 1] = last + inline;
    else if (inline !== '') result.push(inline);
  }
  return result;
}

/** A template for a line of text. A line break in the template is a space. */
export const say = (words: TemplateStringsArray, ...inserts: (Inline | Line)[]): Line =>
  merged(words.flatMap((text, i) => [text.replaceAll(/\s*\n\s*/g, ' '), ...[inserts[i] ?? []].flat()]));

/** A paragraph of these sentences, or nothing where all are empty. */
export function prose(...sentences: readonly (Line | false | undefined)[]): Block[] {
  const kept = sentences.filter((sentence): sentence is Line => Boolean(sentence && sentence.length > 0));
  return kept.length > 0 ? [{ kind: 'paragraph', text: merged(kept.flatMap((line, i) => (i > 0 ? [' ', ...line] : line))) }] : [];
}

/** A heading with its blocks, or nothing where there are none. */
export const section = (title: string | Line, blocks: readonly Block[], level: 1 | 2 = 1): Block[] =>
  blocks.length > 0 ? [{ kind: 'heading', level, text: [title].flat() }, ...blocks] : [];

export const see = (name: string): Inline => ({ kind: 'reference', name });

export const inWords = (count: number): string => NUMBERS[count] ?? String(count);

export const plural = (items: readonly unknown[], one: string, many = `${one}s`): string => (items.length === 1 ? one : many);

/** As `listed`, for items of several pieces. */
export const series = (items: readonly Line[], conjunction = 'and'): Line =>
  items.flatMap((item, i) => (i === 0 ? item : [i === items.length - 1 ? ` ${conjunction} ` : ', ', ...item]));

export const namesOf = (names: readonly string[]): Line => listed(names.map(nameFormula));

export const conditionsOf = (conditions: readonly SignStatement[], conjunction = 'and'): Line =>
  series(
    conditions.map((condition) => unlessUnreadable(inequalityFormula(condition))),
    conjunction,
  );

export const sidesOf = (conditions: readonly Inequality[]): Expression[] =>
  conditions.flatMap(({ left, right }) => [left, right]);

/** `a, b > 0`. */
export const eachOf = (items: readonly Expression[], ...rest: Formula['parts']): Formula =>
  formula(...items.flatMap((item, i) => (i === 0 ? [item] : [',' as const, item])), ...rest);

/** The definitions that these formulas need, directly or through one another. */
export function neededBy(formulas: readonly Expression[], definitions: readonly Definition[]): Definition[] {
  const used = symbolsOf(formulas);
  const direct = definitions.filter(({ name }) => used.has(name));
  if (direct.length === 0) return [];
  const further = neededBy(
    direct.map(({ value }) => value),
    definitions.filter((each) => !direct.includes(each)),
  );
  return definitions.filter((each) => direct.includes(each) || further.includes(each));
}

/** Ends the sentence that `lead` begins with these definitions, displayed unless they are short. */
export function defining(lead: Line, definitions: readonly Definition[]): Block[] {
  const lines = definitions.map((definition) => unlessUnreadable(definitionFormula(definition)));
  const isShort = lineWidth(lines.flat()) <= LONGEST_INLINE && !definitions.some(({ value }) => isTall(rowOf(value)));
  if (isShort || lines.some((line) => line.length > 1)) return prose(say`${lead} ${series(lines)}.`);
  return [...prose(lead), { kind: 'formulas', rows: definitions.map(definitionFormula), mark: '.' }];
}

/** A sentence, with "where" and the definitions at its end if there are any. */
export const sentenceWhere = (sentence: Line, definitions: readonly Definition[]): Block[] =>
  definitions.length > 0 ? defining(say`${sentence}, where`, definitions) : prose(say`${sentence}.`);

/** Runs neighbouring paragraphs together. */
export function runOn(blocks: readonly Block[]): Block[] {
  const result: Block[] = [];
  for (const block of blocks) {
    const last = result.at(-1);
    if (block.kind === 'paragraph' && last?.kind === 'paragraph')
      result.splice(-1, 1, { ...last, text: say`${last.text} ${block.text}` });
    else result.push(block.kind === 'paragraph' && last?.kind === 'formulas' ? { ...block, continues: true } : block);
  }
  return result;
}

export const capitalised = (line: Line): Line =>
  line.map((inline, i) => (i === 0 && typeof inline === 'string' ? inline.charAt(0).toUpperCase() + inline.slice(1) : inline));

/** A table that was made for the terminal gets capitals in its header, and loses its stressed words. */
export function inPaperStyle(block: Block): Block {
  if (block.kind !== 'table') return block;
  const plain = (line: Line): Line =>
    line.map((inline) => (typeof inline !== 'string' && inline.kind === 'styled' ? inline.text : inline));
  return { ...block, header: block.header.map(capitalised), rows: block.rows.map((row) => row.map(plain)) };
}
