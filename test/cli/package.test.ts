import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { hurwitz, projectPath } from '../corpus.js';

const read = (path) => readFileSync(projectPath(path), 'utf8');

test('--version prints the version of the package', () => {
  expect(hurwitz(['--version'])).toMatchObject({
    status: 0,
    stdout: `${JSON.parse(read('package.json')).version}\n`,
    stderr: '',
  });
});

test('the notices hold the licence of each bundled package, and of none that loads on need', () => {
  const notices = read('dist/THIRD-PARTY-NOTICES.txt');
  for (const name of ['@rgrove/parse-xml', 'commander', 'd3-dsv', 'yaml'])
    expect(notices).toContain(read(`node_modules/${name}/LICENSE`).trim());
  expect(notices).not.toMatch(/^z3-solver /m);
});

/** Runs a copy of the command after `change` has rewritten one of its files, or removed it. */
function jacobianAfter(file, change) {
  const folder = mkdtempSync(join(tmpdir(), 'hurwitz-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const path of ['hurwitz.js', 'package.json', 'cli/jacobian.js', 'cli/jacobian.bytecode'])
    cpSync(projectPath(`dist/${path}`), join(folder, path));
  const path = join(folder, 'cli', file);
  const changed = change(readFileSync(path));
  if (changed) writeFileSync(path, changed);
  else rmSync(path);
  const run = (...args) =>
    spawnSync(process.execPath, [join(folder, 'hurwitz.js'), 'jacobian', ...args], { input: "x' = a*x", encoding: 'utf8' });
  return run;
}

test.each([
  ['overwritten in the middle', (bytes) => bytes.fill(0xab, 2000, bytes.length - 2000)],
  ['cut short', (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ['empty', (bytes) => bytes.subarray(0, 0)],
  ['missing', () => undefined],
])('the command runs from its source if the bytecode is %s', (_, damage) => {
  const { status, stdout } = jacobianAfter('jacobian.bytecode', damage)('-', '--format', 'json');
  expect([status, JSON.parse(stdout).jacobian]).toEqual([0, [['a']]]);
});

test('bytecode is not used for another source of the same length', () => {
  const run = jacobianAfter('jacobian.js', (bytes) => `${bytes}`.replace('Add --help to see', 'ADD --help to see'));
  expect(run('--no-such-flag').stderr).toContain('ADD --help');
});
