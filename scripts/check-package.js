// Installs the package in another folder, from its tarball and from its git URL, and uses the command and the library there.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const project = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'hurwitz-package-'));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

const PROGRAM = `import { type AnalyzeResult, analyze, simulate } from 'hurwitz';
import { nodeHost } from 'hurwitz/node';
const model = "x' = A - (B + 1)*x + x^2*y; y' = B*x - x^2*y";
const result: AnalyzeResult = analyze(model, { host: nodeHost });
const { rows } = simulate(model, { set: { A: 1, B: 1 }, initial: { x: 2, y: 2 }, until: 60 });
console.log(result.equilibria[0].stable?.join(), rows[rows.length - 1][1].toFixed(4));
`;

try {
  const tarball = join(scratch, run(project, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1));
  for (const [name, source] of [
    ['tarball', tarball],
    ['git', `git+${pathToFileURL(project).href}`],
  ]) {
    const folder = join(scratch, name);
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
    writeFileSync(join(folder, 'program.ts'), PROGRAM);
    run(folder, 'npm', 'install', '--silent', '--no-audit', '--no-fund', source);
    run(
      folder,
      process.execPath,
      join(project, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      'program.ts',
    );
    assert.equal(run(folder, process.execPath, 'program.js'), 'B < 1 + A^2 1.0000\n');
    const [command, spec] = [join(folder, 'node_modules/.bin/hurwitz'), 'node_modules/hurwitz/specs/classics/brusselator.yaml'];
    assert.match(run(folder, command, 'jacobian', spec, '--cross-check'), /4 of 4 entries are identical/);
    assert.match(run(folder, command, '--version'), /^\d+\.\d+\.\d+/);
    assert.match(readFileSync(join(folder, 'node_modules/hurwitz/dist/THIRD-PARTY-NOTICES.txt'), 'utf8'), /^commander \d/m);
    run(folder, command, 'analyze', spec, '--plot', 'plane.png');
    console.log(`The package works when installed from its ${name === 'git' ? 'git URL' : name}.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
