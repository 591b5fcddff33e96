// The bundled specs, with answers that were computed independently (SymPy, mpmath, SciPy).
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const projectPath = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const corpus = ['papers', 'classics'].flatMap((folder) =>
  Object.entries(JSON.parse(readFileSync(projectPath(`test/answers/${folder}.json`), 'utf8')))
    .filter(([, answers]) => answers.model)
    .map(([name, answers]) => {
      const path = projectPath(`specs/${folder}/${name}.yaml`);
      return { name, path, text: readFileSync(path, 'utf8'), answers };
    }),
);

export const spec = (name) => corpus.find((entry) => entry.name === name);

/** Runs the built command. */
export const hurwitz = (args, input = '') =>
  spawnSync(process.execPath, [projectPath('dist/hurwitz.js'), ...args], { input, encoding: 'utf8', maxBuffer: 1 << 28 });
