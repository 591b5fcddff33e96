// The licences of the packages whose code a build has copied into its output.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(?:licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file to pass on`);
  const heading = `${name} ${version} (${license})`;
  return [
    `${heading}\n${'='.repeat(heading.length)}`,
    ...files.map((file) => readFileSync(join(folder, file), 'utf8').trim()),
  ].join('\n\n');
}

/** From esbuild's metafiles. A package that was read but left no code in the output is not listed. */
export function notices(metafiles) {
  const inputs = metafiles.flatMap(({ outputs }) => Object.values(outputs).flatMap((output) => Object.entries(output.inputs)));
  const folders = new Set(inputs.flatMap(([path, { bytesInOutput }]) => (bytesInOutput > 0 && PACKAGE_FOLDER.exec(path)) || []));
  const opening = 'The files in this folder contain code from the following packages, under these licences.';
  return `${[opening, ...[...folders].map(noticeOf).toSorted()].join('\n\n\n')}\n`;
}
