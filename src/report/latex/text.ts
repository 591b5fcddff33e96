import type { Tone } from '../document.js';
import type { Run } from '../layout/flow.js';
import type { Numbering } from '../numbering.js';
import { escapeLatex } from './escape.js';
import { fullSize, lineToLatex } from './math.js';

const STYLES: Record<Tone, string> = {
  strong: 'textbf',
  faint: 'textit',
  code: 'texttt',
  good: 'textrm',
  bad: 'textbf',
  unsure: 'textit',
};

/** Ragged text, with air between lines that hold fractions. */
export const RAGGED = '\\raggedright \\lineskip=3pt \\lineskiplimit=3pt';

/** A `whole` document loads its own packages. A fragment has amsmath only, and so no counter of theorems. */
export interface LatexContext {
  readonly numbering: Numbering;
  readonly whole: boolean;
}

/** `spacious` text has fractions of full size. */
export function runsToLatex(runs: readonly Run[], { numbering, whole }: LatexContext, spacious = false): string {
  const convert = (run: Run): string => {
    if (typeof run === 'string') return escapeLatex(run);
    // The typewriter font has other glyphs in the places of quotation marks and most accents.
    if (run.kind === 'styled' && run.tone === 'code' && /[^ -~]|"/.test(run.text)) return escapeLatex(run.text);
    if (run.kind === 'styled') return `\\${STYLES[run.tone]}{${escapeLatex(run.text)}}`;
    if (run.kind === 'reference') {
      const { noun, id, text } = numbering.of(run.name);
      return noun === 'Theorem' && !whole ? text.replace(' ', '~') : `${noun}~\\ref{${id}}`;
    }
    const lines = run.lines.map((row) => `$${spacious ? fullSize(row) : lineToLatex(row)}$`);
    return lines.join('\\protect\\newline\n\\hspace*{1em}');
  };
  return runs.map(convert).join('');
}
