// Enforces what docs/architecture.md says of the source: one-way imports, no circles, and one meaning for each exported type.
import { readFileSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, sep } from 'node:path';

const LAYERS = [
  'support',
  'algebra',
  'expression',
  'numerics',
  'prove',
  'model',
  'compile',
  'simulate',
  'equilibria',
  'stability',
  'parameters',
  'analysis',
  'claims',
  'report',
  'api',
  'index',
  'cli',
];
const IMPORT = /^(?:import|export|\}).*\bfrom '([^']+)';$|\bimport(?:\(| )'([^']+)'/gm;
const EXPORTED_TYPE = /^export (?:abstract )?(?:interface|type|class) (\w+)/gm;

const layerOf = (path) => path.split(sep)[0].replace(/\.[jt]s$/, '');
const files = readdirSync('src', { recursive: true }).filter((path) => path.endsWith('.ts'));
const texts = new Map(files.map((file) => [file, readFileSync(join('src', file), 'utf8')]));
const targetsOf = (file) => [...(texts.get(file) ?? '').matchAll(IMPORT)].map(([, stated, loaded]) => stated ?? loaded);
const importsOf = (file) =>
  targetsOf(file)
    .filter((target) => target.startsWith('.'))
    .map((target) => join(dirname(file), target).replace(/\.js$/, '.ts'));

function* layerFaults(file) {
  const layer = layerOf(file);
  if (!LAYERS.includes(layer)) yield `src/${file} lies in no layer`;
  for (const target of layer === 'cli' ? [] : targetsOf(file).filter(isBuiltin))
    yield `src/${file} imports ${target}, but only cli/ may use Node's modules`;
  for (const target of importsOf(file).filter((other) => LAYERS.indexOf(layerOf(other)) > LAYERS.indexOf(layer)))
    yield `src/${file} imports ${target}, but ${layerOf(target)} comes after ${layer}`;
}

/** Imports of types count too: a reader still has to go round. */
function* circlesFrom(file, path, done) {
  if (path.includes(file)) yield `a circle of imports: ${[...path.slice(path.indexOf(file)), file].join(' > ')}`;
  if (path.includes(file) || done.has(file)) return;
  for (const target of new Set(importsOf(file))) yield* circlesFrom(target, [...path, file], done);
  done.add(file);
}

function* twinTypes() {
  const homes = new Map();
  for (const [file, text] of texts) {
    for (const [, name] of text.matchAll(EXPORTED_TYPE)) {
      if (homes.has(name)) yield `src/${file} exports the type ${name}, and so does src/${homes.get(name)}`;
      homes.set(name, file);
    }
  }
}

const done = new Set();
const faults = [...files.flatMap((file) => [...layerFaults(file), ...circlesFrom(file, [], done)]), ...twinTypes()];
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
