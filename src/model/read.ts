import { InputError, type Warning } from '../support/errors.js';
import { LIMITS, tooLarge } from './limits.js';
import type { Model } from './model.js';
import { withPlainRoots } from './odd-roots.js';
import { parseEquations } from './parse.js';
import { readSbml } from './sbml/read.js';
import { cleanText } from './source.js';
import { SPEC_KEYS, modelOf, readSpec } from './spec.js';
import { readXpp } from './xpp/read.js';

/** How to read a model. */
export interface ReadOptions {
  /** The file's name. It appears in messages, and its ending tells the format where the text does not. */
  readonly file?: string;
}

const SPEC_KEY = new RegExp(`^[^\\S\\n]{0,8}(?:\\{\\s*)?["'“]?(?:${SPEC_KEYS.join('|')})["'”]?[^\\S\\n]*[:：](?!=)`, 'im');

const XPP_LINE = /^(?:(?:par|params?|init|aux|number) +\w+ *=|@ *\w+ *=|done *$)/im;

function isSpec(text: string, ending: string): boolean {
  return (
    SPEC_KEY.test(text) ||
    /^\w+: *[|>]/m.test(text) ||
    (/^(?:ya?ml|json)$/.test(ending) && /^\s*\{|^[\w -]+:(?!=)/m.test(text.slice(0, 10_000)))
  );
}

/** Reads a spec, equations in any typed notation, an XPPAUT file or SBML. Throws an InputError that points into the text. */
export function readModel(saved: string, { file }: ReadOptions = {}): Model {
  if (saved.length > LIMITS.fileBytes) throw tooLarge(file);
  // The fence of a code block comes along when a model is copied from a web page.
  const text = cleanText(saved).replaceAll(/^```\w* *$/gm, '');
  const ending = /\.(\w+)$/.exec(file ?? '')?.[1].toLowerCase() ?? '';
  if (text.trim() === '') {
    throw new InputError('there is nothing to read', {
      place: { file, line: 1 },
      cure: 'A model has an equation for each state, as dx/dt = ....',
    });
  }
  if (/^\s*<[?!\w]/.test(text) || ending === 'xml' || ending === 'sbml') return readSbml(text, file);
  if (ending === 'ode') return readXpp(text, file);
  if (isSpec(text, ending)) return withPlainRoots(readSpec(text, file));
  if (XPP_LINE.test(text)) return readXpp(text, file);
  const warnings: Warning[] = [];
  return withPlainRoots(modelOf(parseEquations({ text, file }, { warnings }), file, warnings));
}
