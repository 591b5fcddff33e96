import { dirname } from 'node:path';
import { paperOf } from '../../report/paper/paper.js';
import { InputError } from '../../support/errors.js';
import { reportWarnings } from '../failure.js';
import type { ReportFlags } from '../flags.js';
import { nodeHost } from '../host.js';
import { loadModel } from '../input.js';
import { progressLine } from '../progress.js';
import { checkDocumentPath, saveDocument } from '../save.js';
import { filesBeside } from './check.js';

export async function runReport(path: string, flags: ReportFlags): Promise<void> {
  const { out } = flags;
  if (out === undefined) throw new InputError('a report needs a file', { cure: 'Add --out FILE.html, .tex, .docx or .md.' });
  checkDocumentPath(out);
  const model = loadModel(path);
  const progress = progressLine();
  const options = { ...flags, host: nodeHost, readFile: filesBeside(path), onProgress: progress.show };
  const { document, warnings } = await paperOf(model, options).finally(progress.clear);
  reportWarnings(warnings);
  const written = await saveDocument(document, out);
  process.stderr.write(`Wrote ${out}${written.length > 1 ? `, and its figures into ${dirname(written[0])}` : ''}.\n`);
}
