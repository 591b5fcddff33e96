// What the commands print with --format latex, for every bundled spec.
import { readFileSync, readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { analyzeModel } from '../../src/analysis/analyze.js';
import { scaleData } from '../../src/api/scale.js';
import { readModel } from '../../src/model/read.js';
import { resolveSetting } from '../../src/model/setting.js';
import { scaleModel } from '../../src/parameters/scaling/scale.js';
import { renderLatex } from '../../src/report/latex.js';
import { analysisDocument } from '../../src/report/sections/analysis.js';
import { jacobianSection } from '../../src/report/sections/jacobian.js';
import { routhSection } from '../../src/report/sections/routh.js';
import { scaleSection } from '../../src/report/sections/scale.js';
import { jacobianOf } from '../../src/stability/jacobian.js';
import { analyseRouth } from '../../src/stability/routh/routh.js';
import { projectPath } from '../corpus.js';
import { testWith } from '../tools.js';
import { fragmentFaults } from './readers.js';
import { inFolder } from './samples.js';

const read = (path) => readFileSync(projectPath(path), 'utf8');
const specs = readdirSync(projectPath('specs'), { recursive: true }).filter((path) => path.endsWith('.yaml'));
const fits = (blocks) => inFolder((folder) => expect(fragmentFaults(folder, renderLatex({ blocks }))).toEqual([]));

for (const path of specs) {
  testWith('pdflatex')(`analyze, jacobian and scale fit the page for ${path}`, () => {
    const model = readModel(read(`specs/${path}`));
    const [setting, scaling] = [resolveSetting(model), scaleModel(model)];
    return fits([
      ...analysisDocument(analyzeModel(model, setting)).blocks,
      ...jacobianSection(model, jacobianOf(model)),
      ...scaleSection(model, scaling, scaleData(scaling, setting).values),
    ]);
  });
}

testWith('pdflatex')('routh fits the page, in its special cases and with symbols up to degree 7', () => {
  const general = (degree) => Array.from({ length: degree + 1 }, (_, k) => `a${k}*s^${degree - k}`).join(' + ');
  const polynomials = [
    ...JSON.parse(read('test/answers/routh.json')).map(({ polynomial }) => polynomial),
    ...[2, 3, 4, 5, 7].map(general),
  ];
  return fits([...polynomials, 's^3 + 3*s^2 + 2*s + K'].flatMap((text) => routhSection(analyseRouth(text, { variable: 's' }))));
});
