// Fits displays and running text to a page that is `room` em wide. Every typeset format starts from this.
import { type BoxRow, glyph, isTall, roleOf } from '../../expression/notation.js';
import type { Formula, Inline, Line } from '../document.js';
import { byEntries, formulaRow, isMatrix } from '../formula.js';
import { breakRow } from './breaks.js';
import { heightOf, largest, textWidth, widthOf } from './measure.js';

/** The indent of a formula's later lines. */
export const HANG = 1;

/** `lead` stands left of the point where the formulas of a display are aligned. */
export interface Equation {
  readonly lead: BoxRow;
  readonly lines: readonly BoxRow[];
}

export type Display = readonly Equation[];

const hasMatrix = ({ parts }: Formula): boolean => parts.some(isMatrix);

function fittedRows(whole: Formula, room: number): BoxRow[] {
  const fits = (outline: Formula): boolean => widthOf(formulaRow(outline)) <= room;
  return (hasMatrix(whole) && !fits(whole) ? byEntries(whole, fits) : [whole]).map(formulaRow);
}

/** Neighbours with short left sides share a display, aligned at their first relation. `mark` is the closing punctuation. */
export function layOutDisplays(formulas: readonly Formula[], room: number, mark = ''): Display[] {
  const rows = formulas
    .flatMap((whole) => fittedRows(whole, room - textWidth(mark)))
    .map((row, i, all) => (mark ? [...row, glyph('comma', i === all.length - 1 ? mark : ',')] : row));
  const groups: { aligned: boolean; alone: boolean; items: { lead: BoxRow; rest: BoxRow }[] }[] = [];
  for (const row of rows) {
    const at = row.findIndex((box) => roleOf(box) === 'relation');
    const alone = row.some((box) => box.kind === 'matrix');
    const aligned = !alone && at > 0 && widthOf(row.slice(0, at)) <= room / 5;
    const last = groups.at(-1);
    if (!last || alone || last.alone || last.aligned !== aligned) groups.push({ aligned, alone, items: [] });
    groups.at(-1)!.items.push({ lead: aligned ? row.slice(0, at) : [], rest: aligned ? row.slice(at) : row });
  }
  return groups.map(({ items }) => {
    const left = room - largest(items.map(({ lead }) => widthOf(lead)));
    return items.map(({ lead, rest }) => ({ lead, lines: breakRow(rest, left, HANG) }));
  });
}

/** A piece of running text. A formula that is too long for the room has several lines. */
export type Run = Exclude<Inline, Formula> | { readonly kind: 'math'; readonly lines: readonly BoxRow[] };

const isFormula = (inline: Inline): inline is Formula => typeof inline !== 'string' && inline.kind === 'formula';

/** For places that cannot hold a display: cells, captions, headings and labelled lines. */
export function layOutLine(line: Line, room: number): Run[] {
  return line.flatMap((inline): Run[] => {
    if (!isFormula(inline)) return [inline];
    if (inline.parts.length === 0) return [];
    // Text may cling to either end.
    const left = room - (line.length > 1 ? Math.min(1.5, 0.1 * room) : 0);
    const rows = fittedRows(inline, left - 0.5);
    return rows.flatMap((row, i) => [...(i > 0 ? [', '] : []), { kind: 'math' as const, lines: breakRow(row, left, HANG) }]);
  });
}

export type Passage = { readonly runs: readonly Run[] } | { readonly displays: readonly Display[] };

/** A paragraph, in which long formulas and matrices are displayed, together with the punctuation after them. */
export function layOutParagraph(line: Line, room: number): Passage[] {
  const passages: Passage[] = [];
  const rest = [...line];
  let pending: Inline[] = [];
  const flush = (): void => {
    if (pending.some((inline) => typeof inline !== 'string' || inline.trim())) passages.push({ runs: layOutLine(pending, room) });
    pending = [];
  };
  rest.forEach((inline, i) => {
    const row = isFormula(inline) ? formulaRow(inline) : [];
    if (!isFormula(inline) || !(hasMatrix(inline) || heightOf(row) > 2 || widthOf(row) > room * (isTall(row) ? 0.3 : 0.6))) {
      pending.push(inline);
      return;
    }
    flush();
    const next = rest[i + 1];
    const mark = typeof next === 'string' ? (/^[.,;:]/.exec(next)?.[0] ?? '') : '';
    if (typeof next === 'string') rest[i + 1] = next.slice(mark.length).trimStart();
    passages.push({ displays: layOutDisplays([inline], room, mark) });
  });
  flush();
  return passages;
}

/** An item of a list, which must not start with a display. */
export function layOutItem(line: Line, room: number): Passage[] {
  const passages = layOutParagraph(line, room);
  return passages[0] && 'runs' in passages[0] ? passages : [{ runs: layOutLine(line, room) }];
}

const REFERENCE_WIDTH = 5.5;
const BOLD = 1.17;

function runWidth(run: Run): number {
  if (typeof run === 'string') return textWidth(run);
  if (run.kind === 'math') return run.lines.reduce((sum, row) => sum + widthOf(row), 0);
  return run.kind === 'styled' ? BOLD * Math.max(textWidth(run.text), 0.5 * run.text.length) : REFERENCE_WIDTH;
}

/** On one line. A matrix counts in full, even where it is too large to be set. */
export const lineWidth = (line: Line): number =>
  line.reduce(
    (sum, inline) => sum + (isFormula(inline) ? Math.min(widthOf(formulaRow(inline)) + 0.5, 1e6) : runWidth(inline)),
    0,
  );

/** About how many lines of text the runs take. */
export function heightOfRuns(runs: readonly Run[], room: number): number {
  const rows = runs.flatMap((run) => (typeof run !== 'string' && run.kind === 'math' ? run.lines : []));
  const width = runs.reduce((sum, run) => sum + runWidth(run), 0);
  return (width <= room ? 1 : Math.ceil((1.25 * width) / room)) * Math.max(1, largest(rows.map(heightOf)));
}
