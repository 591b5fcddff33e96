// The null vectors as a paper writes them: each entry has a name, and a formula in the entries before it.
import { Fraction } from '../../algebra/fraction.js';
import type { Matrix } from '../../algebra/matrix.js';
import type { Definition } from '../../expression/tree.js';
import type { SmoothFamily } from './site.js';

export interface NamedVector {
  /** Numbers, and variables for the other entries. */
  readonly items: readonly Fraction[];
  /** Absent where one is too long to read. */
  readonly entries?: readonly Definition[];
}

/** The row of the matrix at each entry that is no number annuls the vector. */
export function namedVector(
  family: SmoothFamily,
  stem: string,
  vector: readonly Fraction[],
  matrix: Matrix<Fraction>,
): NamedVector {
  const { ring, system } = family;
  const nameOf = (state: number): string => `${stem}${state + 1}`;
  const items = vector.map((value, state) => (value.constant ? value : Fraction.variable(ring.variable(nameOf(state)))));
  const open = system.states.filter((state) => !vector[state].constant);
  const isReady = (i: number): boolean => !matrix[i][i].isZero && open.every((j) => j === i || matrix[i][j].isZero);
  const byRow = (i: number): Fraction =>
    Fraction.sum(matrix[i].map((entry, j) => (j === i ? Fraction.ZERO : entry.multiply(items[j]))))
      .divide(matrix[i][i], ring.budget)
      .negate();
  const entries: Definition[] = [];
  while (open.length > 0) {
    const state = open.find(isReady) ?? open.reduce((a, b) => (vector[b].length < vector[a].length ? b : a));
    const forms = [vector[state], ...(isReady(state) ? [byRow(state)] : [])];
    const value = family.shown(forms.sort((a, b) => a.length + a.variables.length - b.length - b.variables.length)[0]);
    if (!value) return { items };
    entries.push({ name: nameOf(state), value });
    open.splice(open.indexOf(state), 1);
  }
  return { items, entries };
}
