// LU factorisation of shift*I - J on a pattern that is fixed beforehand. There is no pivoting: a small pivot only
// rejects the step, and a shorter step makes the diagonal dominate.

/** A pivot below this share of the shift is an accident of the step size. */
export const LEAST_PIVOT = 1e-7;

interface Entry {
  readonly row: number;
  readonly column: number;
}

/** Minimum degree ordering. Gives the order of elimination, and for each state those that it meets later. */
function eliminate(size: number, entries: readonly Entry[]): { order: number[]; later: number[][] } {
  const neighbours = Array.from({ length: size }, () => new Set<number>());
  for (const { row, column } of entries) {
    if (row === column || column >= size) continue;
    neighbours[row].add(column);
    neighbours[column].add(row);
  }
  const degrees = Float64Array.from(neighbours, (set) => set.size);
  const [order, later]: [number[], number[][]] = [[], []];
  while (order.length < size) {
    let best = 0;
    for (let i = 1; i < size; i++) if (degrees[i] < degrees[best]) best = i;
    const clique = [...neighbours[best]];
    if (order.length + clique.length + 1 === size) {
      // What is left is full, and any order will do.
      [best, ...clique].forEach((state, i) => (later[state] = clique.slice(i)));
      return { order: [...order, best, ...clique], later };
    }
    for (const a of clique) {
      neighbours[a].delete(best);
      for (const b of clique) if (a !== b) neighbours[a].add(b);
      degrees[a] = neighbours[a].size;
    }
    order.push(best);
    later[best] = clique;
    degrees[best] = Infinity;
  }
  return { order, later };
}

export class SparseLU {
  readonly order: Int32Array;
  /** Row r lies from start[r] to start[r + 1], its columns in the order of elimination. */
  readonly start: Int32Array;
  readonly columns: Int32Array;
  readonly diagonal: Int32Array;
  /** Where each of the given entries lies, or -1 outside the square. */
  readonly places: Int32Array;
  /** About the number of operations in a factorisation. */
  readonly cost: number;
  private readonly values: Float64Array;
  private readonly work: Float64Array;

  constructor(size: number, entries: readonly Entry[]) {
    const { order, later } = eliminate(size, entries);
    const rank = new Int32Array(size);
    order.forEach((state, i) => (rank[state] = i));
    const rows = later.map((others, state) => [state, ...others]);
    later.forEach((others, state) => others.forEach((other) => rows[other].push(state)));
    for (const row of rows) row.sort((a, b) => rank[a] - rank[b]);
    this.order = Int32Array.from(order);
    this.start = new Int32Array(size + 1);
    rows.forEach((row, r) => (this.start[r + 1] = this.start[r] + row.length));
    this.columns = Int32Array.from(rows.flat());
    this.diagonal = Int32Array.from(rows, (_, r) => this.placeOf(r, r));
    this.places = Int32Array.from(entries, ({ row, column }) => (column < size ? this.placeOf(row, column) : -1));
    this.cost = later.reduce((total, { length }) => total + 2 * length * length, 0);
    this.values = new Float64Array(this.columns.length);
    this.work = new Float64Array(size);
  }

  placeOf(row: number, column: number): number {
    return this.columns.indexOf(column, this.start[row]);
  }

  /** False where a pivot is too small or the determinant is negative. Slopes that are not finite count as 0. */
  factor(slopes: Float64Array, shift: number): boolean {
    const { order, start, columns, diagonal, places, values, work } = this;
    values.fill(0);
    for (let e = 0; e < places.length; e++) if (places[e] >= 0 && Number.isFinite(slopes[e])) values[places[e]] = -slopes[e];
    let positive = true;
    for (const row of order) {
      for (let p = start[row]; p < start[row + 1]; p++) work[columns[p]] = values[p];
      work[row] += shift;
      for (let p = start[row]; p < diagonal[row]; p++) {
        const above = columns[p];
        const multiplier = (work[above] *= values[diagonal[above]]);
        if (multiplier === 0) continue;
        for (let q = diagonal[above] + 1; q < start[above + 1]; q++) work[columns[q]] -= multiplier * values[q];
      }
      if (Math.abs(work[row]) < LEAST_PIVOT * shift) return false;
      if (work[row] < 0) positive = !positive;
      work[row] = 1 / work[row];
      for (let p = start[row]; p < start[row + 1]; p++) values[p] = work[columns[p]];
    }
    return positive;
  }

  /** In place. */
  solve(b: Float64Array): void {
    const { order, start, columns, diagonal, values } = this;
    for (let i = 0; i < order.length; i++) {
      const row = order[i];
      let rest = b[row];
      for (let p = start[row]; p < diagonal[row]; p++) rest -= values[p] * b[columns[p]];
      b[row] = rest;
    }
    for (let i = order.length - 1; i >= 0; i--) {
      const row = order[i];
      let rest = b[row];
      for (let p = diagonal[row] + 1; p < start[row + 1]; p++) rest -= values[p] * b[columns[p]];
      b[row] = rest * values[diagonal[row]];
    }
  }
}
