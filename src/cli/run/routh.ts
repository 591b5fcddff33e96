import { routhData } from '../../api/routh.js';
import { routhSection } from '../../report/sections/routh.js';
import { analyseRouth } from '../../stability/routh/routh.js';
import { InputError } from '../../support/errors.js';
import { suggestName } from '../../support/nearest.js';
import { reportWarnings } from '../failure.js';
import type { RouthFlags } from '../flags.js';
import { readText } from '../input.js';
import { printResult } from '../print.js';

export async function runRouth(words: readonly string[], flags: RouthFlags, options: readonly string[]): Promise<void> {
  const stray = words.find((word) => /^--[a-z]{2}/.test(word))?.split('=')[0];
  if (stray) throw new InputError(`unknown option ${stray}`, { cure: suggestName(stray, options, 'options') });
  const text = words.join(' ');
  const analysis = analyseRouth(text === '-' ? readText(text) : text, flags);
  reportWarnings(analysis.warnings);
  await printResult({ json: () => routhData(analysis), document: () => ({ blocks: routhSection(analysis) }) }, flags);
}
