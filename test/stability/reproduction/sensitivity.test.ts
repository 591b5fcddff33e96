// The expected indices are the textbooks', or central differences of a textbook's R0.
import { describe, expect, it } from 'vitest';
import { analyzeModel } from '../../../src/analysis/analyze.js';
import { toModel } from '../../../src/api/model.js';
import { evaluate } from '../../../src/expression/evaluate.js';
import { analyze } from '../../../src/index.js';
import { resolveSetting } from '../../../src/model/setting.js';
import { illustratedSensitivity } from '../../../src/report/paper/figures.js';
import { analysisDocument } from '../../../src/report/sections/analysis.js';
import { renderText } from '../../../src/report/text.js';
import { writtenOut } from '../../analysis/formulas.js';

const spec = (equations, values?) =>
  `equations: |\n  ${equations.replaceAll(/;\s*/g, '\n  ')}\n${values ? `parameters: ${JSON.stringify(values)}` : ''}`;

function analysisOf(text) {
  const model = toModel(text);
  return analyzeModel(model, resolveSetting(model, {}));
}

const SEIR = "S' = L - b*S*I - m*S; E' = b*S*I - (s + m)*E; I' = s*E - (g + m)*I";
const STRAINS = "S' = L - b*S*I1 - c*S*I2 - m*S; I1' = b*S*I1 - (g + m)*I1; I2' = c*S*I2 - (s + m)*I2";
const VALUES = { L: 2, b: 0.7, m: 0.1, s: 0.3, g: 0.45 };

describe('sensitivity indices', () => {
  it.each([
    ['one route', SEIR, VALUES, 'b*L*s/(m*(s + m)*(g + m))'],
    [
      'two routes and a named rate',
      "S' = L - b*S*(I + c*E) - m*S; E' = b*S*(I + c*E) - k*E; I' = s*E - (g + m)*I; k = s + m",
      { ...VALUES, c: 0.2 },
      'b*L/m*(c/(s + m) + s/((s + m)*(g + m)))',
    ],
    [
      'a vector',
      "I_h' = a*b*(1 - I_h)*I_v - g*I_h; I_v' = a*c*(1 - I_v)*I_h - m*I_v",
      { a: 2, b: 0.3, c: 0.4, g: 0.1, m: 0.7 },
      'sqrt(a^2*b*c/(g*m))',
    ],
    ['the first of two strains', STRAINS, { ...VALUES, c: 0.2 }, 'b*L/(m*(g + m))'],
    ['the second of two strains', STRAINS, { ...VALUES, c: 2 }, 'c*L/(m*(s + m))'],
  ])('are the logarithmic derivatives for %s', (_, equations, values, known) => {
    const { reproduction, where } = analyze(spec(equations, values));
    const at = (formula, changed = {}) =>
      evaluate(writtenOut(formula, { ...where, R0: reproduction.formula }), new Map(Object.entries({ ...values, ...changed })));
    for (const [name, value] of Object.entries(values)) {
      const expected = (at(known, { [name]: value * 1.00001 }) - at(known, { [name]: value * 0.99999 })) / (2e-5 * at(known));
      expect(reproduction.sensitivity[name].value).toBeCloseTo(expected, 7);
      expect(at(reproduction.sensitivity[name].formula)).toBeCloseTo(expected, 7);
    }
  });

  it('are written as in a textbook, and printed as formulas where there are no values', () => {
    const { sensitivity } = analyze(spec(SEIR)).reproduction;
    expect([sensitivity.b, sensitivity.g, sensitivity.s]).toEqual([
      { formula: '1' },
      { formula: '-g/(m + g)' },
      { formula: 'm/(s + m)' },
    ]);
    expect(renderText(analysisDocument(analysisOf(spec(SEIR))), { columns: 100 })).toContain('Upsilon(g) = -g/(m + g)');
  });

  it('have no value where two strains tie', () => {
    const { sensitivity } = analyze(spec(STRAINS, { ...VALUES, c: 0.7, s: 0.45 })).reproduction;
    expect(sensitivity.b.value).toBeUndefined();
  });

  it('get a table and a bar for each parameter in a report', async () => {
    const blocks = await illustratedSensitivity(analysisOf(spec(SEIR, VALUES)));
    expect(blocks.find(({ kind }) => kind === 'table').rows).toHaveLength(5);
    const { svg } = blocks.find(({ kind }) => kind === 'figure');
    expect([svg.match(/fill="#d55e00"/g).length, svg.match(/fill="#0072b2"/g).length]).toEqual([3, 2]);
    expect(svg).toContain('−0.818');
  });
});
