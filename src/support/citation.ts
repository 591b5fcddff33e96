/** A published work. */
export interface Citation {
  readonly cited: string;
  /** What comes before the italic title of the book or journal, that title, and what comes after it. */
  readonly entry: readonly [string, string, string];
}
