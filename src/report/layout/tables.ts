// Fits tables and labelled lines to a page.
import type { BlockOf, Line } from '../document.js';
import { columnGroups, shareWidth } from './columns.js';
import { type Run, heightOfRuns, layOutLine, lineWidth } from './flow.js';
import { largest, textWidth } from './measure.js';

/** The space between two columns. */
export const GUTTER = 1.2;
const NARROWEST_COLUMN = 11;
const HIGHEST_ROW = 14;

export interface TableLayout {
  /** Without the gutter. In a column that `wraps`, some cell takes several lines. */
  readonly columns: readonly { readonly width: number; readonly wraps: boolean }[];
  readonly header?: GridRow;
  readonly rows: readonly GridRow[];
}

export interface GridRow {
  readonly cells: readonly (readonly Run[])[];
  /** In lines of text. */
  readonly height: number;
}

/** One grid for each group of columns, or nothing where the cells are too large for a table. */
export function layOutTable({ header, rows }: BlockOf<'table'>, room: number): TableLayout[] | undefined {
  const all = [header, ...rows];
  const count = largest(all.map((row) => row.length));
  const natural = Array.from({ length: count }, (_, j) => largest(all.map((row) => lineWidth(row[j] ?? []))) + GUTTER);
  const grids = columnGroups(natural, NARROWEST_COLUMN, room).map((group): TableLayout => {
    const widths = shareWidth(
      group.map((j) => natural[j]),
      room,
    );
    const columns = group.map((j, k) => ({ width: widths[k] - GUTTER, wraps: widths[k] < natural[j] }));
    const layOut = (row: readonly Line[]): GridRow => {
      const rooms = columns.map(({ width, wraps }) => (wraps ? width : Infinity));
      const cells = group.map((j, k) => layOutLine(row[j] ?? [], rooms[k]));
      return { cells, height: largest(cells.map((runs, k) => heightOfRuns(runs, rooms[k]))) };
    };
    return { columns, header: header.length > 0 ? layOut(header) : undefined, rows: rows.map(layOut) };
  });
  return grids.some((grid) => grid.rows.some(({ height }) => height > HIGHEST_ROW)) ? undefined : grids;
}

/** A table's rows as lists, in which each cell follows its column's heading. */
export function tableAsLists({ header, rows }: BlockOf<'table'>): BlockOf<'list'>[] {
  const item = (cell: Line, j: number): Line => (header[j]?.length ? [...header[j], ': ', ...cell] : cell);
  return rows.map((row) => ({ kind: 'list', items: row.map(item) }));
}

/** The same for most blocks, so that those on one page line up. */
export const labelWidth = ({ rows }: BlockOf<'facts'>, room: number): number =>
  Math.min(room / 3, Math.max(7, largest(rows.map(({ label }) => textWidth(label)))));
