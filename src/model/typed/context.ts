import type { InputError, Warning } from '../../support/errors.js';
import { type Source, type TextSpan, errorAt, placeIn } from '../source.js';
import type { Dialect } from './dialect.js';

const MOST_WARNINGS = 20;
const LONGEST_QUOTE = 60;

/** A text that is being read, and what is known about its names. */
export class TypedText {
  time = 't';
  /** How deep the parser is. It goes on counting in the bodies of functions. */
  nesting = 0;
  readonly states = new Set<string>();
  readonly definitions = new Set<string>();
  /** The above, and every name that the spec gives a value or the model has. */
  readonly known: Set<string>;
  private readonly warned = new Set<string>();

  constructor(
    readonly source: Source,
    readonly dialect: Dialect,
    known: Iterable<string> = [],
    private readonly warnings: Warning[] = [],
  ) {
    this.known = new Set(known);
  }

  /** The text as it was typed, cut short for a message. */
  quote({ start, end }: TextSpan): string {
    const text = this.source.text.slice(start, Math.min(end, start + 10 * LONGEST_QUOTE)).replaceAll(/\s+/g, ' ');
    return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  }

  error(span: TextSpan, message: string, cure?: string): InputError {
    return errorAt(this.source, span, message, cure);
  }

  ambiguous(span: TextSpan, first: string, second: string, cure = 'Write the one that you mean.'): InputError {
    return this.error(span, `${this.quote(span)} is ambiguous: it may mean ${first} or ${second}`, cure);
  }

  /** Says each thing once. */
  warn(span: TextSpan, message: string): void {
    if (this.warned.has(message) || this.warned.size >= MOST_WARNINGS) return;
    this.warned.add(message);
    this.warnings.push({ message, place: placeIn(this.source, span) });
  }
}
