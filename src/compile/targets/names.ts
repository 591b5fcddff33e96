import type { Language } from './language.js';

/** Gives each name of a model an identifier that is as close to it as the language allows, and its own. */
export class Identifiers {
  /** The model's names that had to change. */
  readonly changed = new Map<string, string>();
  private readonly given = new Map<string, string>();
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly language: Language,
    names: readonly string[],
  ) {
    this.taken = new Set(
      language.reserved
        .trim()
        .split(/\s+/)
        .map((word) => this.key(word)),
    );
    // Those that can stay as they are choose first.
    for (const name of names) if (name === this.tidy(name) && this.claim(name)) this.given.set(name, name);
    for (const name of names) if (!this.given.has(name)) this.changed.set(name, this.of(name));
  }

  of(name: string): string {
    let identifier = this.given.get(name);
    if (identifier !== undefined) return identifier;
    const stem = this.tidy(name);
    identifier = [stem, this.suffixed(stem, '_')].find((candidate) => this.claim(candidate)) ?? this.numbered(stem, '_', 2);
    this.given.set(name, identifier);
    return identifier;
  }

  /** A new identifier: the stem with the next number that is free. */
  numbered(stem: string, separator = '', first = 1): string {
    for (let count = this.counts.get(stem + separator) ?? first; ; count++) {
      const identifier = this.suffixed(stem, separator + count);
      if (!this.claim(identifier)) continue;
      this.counts.set(stem + separator, count + 1);
      return identifier;
    }
  }

  /** Starts the numbering of a stem again, in a new scope. */
  release(stem: string, identifiers: readonly string[]): void {
    for (const identifier of identifiers) this.taken.delete(this.key(identifier));
    this.counts.delete(stem);
  }

  private key(identifier: string): string {
    return this.language.ignoresCase ? identifier.toLowerCase() : identifier;
  }

  private claim(identifier: string): boolean {
    const key = this.key(identifier);
    return !this.taken.has(key) && this.taken.add(key).has(key);
  }

  private tidy(name: string): string {
    return name
      .replaceAll(/\W/g, '_')
      .replace(/^(?![A-Za-z])/, 'v')
      .slice(0, this.language.longestName);
  }

  private suffixed(stem: string, suffix: string): string {
    return stem.slice(0, this.language.longestName - suffix.length) + suffix;
  }
}
