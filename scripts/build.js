// Builds dist/: the library as ES modules with their types in lib/, and the command as CommonJS bundles, which start faster.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as esbuild from 'esbuild';
import { notices } from './notices.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { dependencies, optionalDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const packages = Object.keys({ ...dependencies, ...optionalDependencies });

// These are small or needed by every run, so the command has them built in. All other packages load on need.
const BUILT_IN = ['@rgrove/parse-xml', 'commander', 'd3-dsv', 'yaml'];
const EXAMPLE = 'specs/classics/rosenzweig-macarthur.yaml';
/** Commands whose start matters most get a bundle without the others' work. The functions that these runs call are saved as bytecode. */
const BUNDLES = {
  all: [
    ['simulate', EXAMPLE],
    ['check', 'specs/papers/monod-haldane.yaml'],
  ],
  jacobian: [['jacobian', EXAMPLE]],
  analyze: [
    ['analyze', 'specs/classics/seirs.yaml'],
    ['analyze', 'specs/papers/fear-cooperation.yaml'],
  ],
  sweep: [['sweep', EXAMPLE, '--vary', 'K=1:4:64', '--simulate', '--method', 'rk4', '--step', '0.1']],
};

/** Leaves out what the other commands load when they run. */
const only = (command) => ({
  name: 'only',
  setup: ({ onResolve }) =>
    onResolve({ filter: /./ }, ({ kind, importer }) => {
      const [, owner = command] = /commands[\\/](\w+)\.ts$/.exec(importer) ?? [];
      return command !== 'all' && owner !== command && kind !== 'import-statement' ? { external: true } : undefined;
    }),
});

const common = { bundle: true, platform: 'neutral', mainFields: ['module', 'main'], target: 'node20', logLevel: 'warning' };
const metafiles = [];
/** Every bundle is made through this, so that the notices cover it. */
async function build(options) {
  const result = await esbuild.build({ ...options, metafile: true });
  metafiles.push(result.metafile);
  return result;
}
const node = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 'ignore', 'inherit'] });

rmSync('dist', { recursive: true, force: true });
await build({
  ...common,
  entryPoints: { index: 'src/index.ts', node: 'src/cli/host.ts' },
  outdir: 'dist/lib',
  format: 'esm',
  splitting: true,
  external: ['node:*', ...packages],
});
for (const name of Object.keys(BUNDLES)) {
  await build({
    ...common,
    entryPoints: ['src/cli/entry.ts'],
    outfile: `dist/cli/${name}.js`,
    format: 'cjs',
    external: ['node:*', ...packages.filter((other) => !BUILT_IN.includes(other))],
    plugins: [only(name)],
    // A script that comes from bytecode cannot use import().
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: "'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
    minifyWhitespace: true,
    minifySyntax: true,
  });
}
await build({
  ...common,
  entryPoints: ['src/cli/launcher.ts'],
  outfile: 'dist/hurwitz.js',
  format: 'cjs',
  external: ['node:*'],
  banner: { js: '#!/usr/bin/env node' },
});
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices(metafiles));
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
writeFileSync('dist/lib/package.json', '{ "type": "module" }\n');
chmodSync('dist/hurwitz.js', 0o755);

if (!process.argv.includes('--no-types')) node('node_modules/typescript/bin/tsc', '--emitDeclarationOnly', '--noCheck');
process.env.HURWITZ_SAVE_BYTECODE = '1';
for (const args of Object.values(BUNDLES).flat()) node('dist/hurwitz.js', ...args);
