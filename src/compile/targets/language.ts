import type { FunctionName } from '../../expression/tree.js';

/** How a language writes names and formulas. Precedence and collisions are handled once, in names.ts and listing.ts. */
export interface Language {
  /** Keywords, and whatever the library or the program around the formulas already uses. */
  readonly reserved: string;
  readonly longestName: number;
  readonly ignoresCase?: boolean;
  /** Whether a whole number needs a decimal point to be a double. */
  readonly needsPoint?: boolean;
  /** The function that makes a double, where the language's own numbers raise errors or turn complex instead. */
  readonly double?: string;
  /** The operator, or the function that takes its place. */
  readonly power: { readonly operator: string } | { readonly call: string };
  /** What comes before the name of a function that has its usual name. */
  readonly prefix?: string;
  /** The functions with another name, or with a formula in `$0` and `$1`. */
  readonly functions: Readonly<Partial<Record<FunctionName, string>>>;
  /** A conditional, which must bind as tightly as a name. */
  readonly choose: (condition: string, yes: string, no: string) => string;
  /** The brackets of a list of numbers, if not square ones. */
  readonly list?: readonly [string, string];
  readonly equals?: string;
  /** Whether `-x^2` is refused or in doubt, and likewise `a + b < c`. */
  readonly bracketsNegatedPower?: boolean;
  readonly bracketsComparisons?: boolean;
  /** Whether all names are global. */
  readonly oneScope?: boolean;
  /** The name of time, where the language fixes it. */
  readonly time?: string;
  /** Whether a parameter's value must be a number, and cannot be 8/3. */
  readonly plainValues?: boolean;
  /** A longer formula is cut into several statements. */
  readonly longestFormula?: number;
}

const LINE_WIDTH = 100;

/**
 * Breaks a long statement after a comma or an operator between terms, or else between factors.
 * `continuation` is what the language wants at the end of a line that goes on.
 */
export function wrap(statement: string, continuation = '', width = LINE_WIDTH): string {
  const indent = `${/^ */.exec(statement)?.[0]}    `;
  const result: string[] = [];
  let line = '';
  const pieces = statement
    .split(/(?<=, | [-+] )/)
    .flatMap((term) => (term.length > width / 1.5 ? term.split(/(?<=[^*][*/])(?!\*)/) : [term]));
  for (const piece of pieces) {
    if (line.trim() !== '' && (line + piece).trimEnd().length + continuation.length > width) {
      result.push(line.trimEnd() + continuation);
      line = indent;
    }
    line += piece;
  }
  return [...result, line].join('\n');
}
