import { describe, expect, test } from 'vitest';
import { analyzeModel, evaluator, familyOf } from '../../../src/analysis/analyze.js';
import { InputError, report, toLatex } from '../../../src/index.js';
import { readModel } from '../../../src/model/read.js';
import { resolveSetting } from '../../../src/model/setting.js';
import { numericEquilibria } from '../../../src/stability/numeric/equilibria.js';
import { spec } from '../../corpus.js';

const written = async (text, options = {}) => (await report(text, options)).content.replaceAll(/\s+/g, ' ');
const withoutStudies = (name) => ({ ...readModel(spec(name).text), report: undefined, claims: [] });

describe('a theorem says what is proved, and no more', () => {
  test.each([
    ['a threshold', "x' = x*(1 - c - x)", 'locally asymptotically stable if $c > 1$. It is unstable if $c < 1$.'],
    ['a saddle', "x' = a*x - b*x*y\ny' = c*x*y - d*y", '$E_{0}$ is a saddle, and hence unstable.'],
    ['a center', "x' = a*x - b*x*y\ny' = c*x*y - d*y", 'The linearisation therefore cannot show that $E_{1}$ is stable.'],
    ['a zero eigenvalue', "x' = -x^2", 'Zero is an eigenvalue of the Jacobian at $E_{0}$, so the linearisation cannot show'],
    ['a conserved sum', "x' = -x + 2*y\ny' = x - 2*y", 'locally asymptotically stable within its level set'],
    ['several roots', "x' = x*(r - c*x) - h", 'Let $E_{0}$ be any positive equilibrium of the form above.'],
    ['a harvest', "x' = x*(r - c*x) - h", 'Solutions need not stay non-negative'],
    ['a square root', "x' = r*x*(1 - x) - y*sqrt(x)\ny' = y*sqrt(x) - s*y", 'the eigenvalues need not decide its stability'],
    ['uniqueness', "x' = 1 - sqrt(x)", 'for as long as it stays where the right-hand sides are locally Lipschitz'],
    ['an epidemic', "S' = L - beta*S*I - mu*S\nI' = beta*S*I - g*I", 'stable if $R_{0} < 1$. It is unstable if $R_{0} > 1$.'],
  ])('%s', async (_, text, sentence) => {
    expect(await written(text)).toContain(sentence);
  });

  test('work that is cut short is said to be so', async () => {
    const { content, warnings } = await report(withoutStudies('diseased-predator'), { timeout: 0.001 });
    expect(content).toContain('The symbolic analysis is incomplete');
    expect(warnings).not.toEqual([]);
  });

  test.each(['rosenzweig-macarthur', 'diseased-predator', 'fear-cooperation', 'lorenz', 'three-strategies', 'seirs'])(
    'where %s is called unstable, exact arithmetic at the values agrees',
    (name) => {
      const model = readModel(spec(name).text);
      const base = resolveSetting(model);
      const general = analyzeModel(model, base);
      let tested = 0;
      for (let k = 1; k <= 12; k++) {
        const scaled = [...base.parameters].map(([key, { number }], i) => [
          key,
          (number * 3 ** Math.sin(k * (i + 1) ** 2)).toPrecision(3),
        ]);
        const analysis = { ...general, setting: resolveSetting(model, { set: new Map(scaled) }) };
        for (const equilibrium of numericEquilibria(model, analysis.setting).equilibria) {
          const family = general.families.find((each) => each.name === familyOf(analysis, equilibrium));
          const at = evaluator(analysis, equilibrium.point, family.where);
          const holds = ({ left, relation, right }) => (relation === '<' ? at(left) < at(right) : at(left) > at(right));
          if (!family.linearisation.unstableIf.some(holds)) continue;
          expect(equilibrium.stable).toBe(false);
          tested++;
        }
      }
      expect(tested).toBeGreaterThan(3);
    },
  );
});

test('a model without values gets theorems, and no figures', async () => {
  const { content, figures } = await report("x' = r*x*(1 - x/K)");
  expect(content).toContain('**Theorem 3**');
  expect(content).not.toContain('Numerical results');
  expect(figures).toEqual([]);
});

test('eleven scenarios that behave alike share two figures, and each has its numbers', async () => {
  const { content, figures } = await report(withoutStudies('mangrove-migration'));
  expect(figures).toHaveLength(2);
  expect(content.match(/\| stable spiral \|/g)).toHaveLength(11);
});

test('only the works that are cited are listed', async () => {
  expect(await written(withoutStudies('seirs'))).toContain('*Mathematical Biosciences* 180');
  expect(await written(withoutStudies('brusselator'))).not.toContain('Watmough');
});

describe('the key `report`', () => {
  const LOGISTIC = "equations: x' = x*(1 - x) - h\nparameters: {h: 0.1}\nreport:\n";

  test('adds diagrams and sweeps, as `vary` does', async () => {
    const { content, figures } = await report(`${LOGISTIC}  - bifurcate: h=0.1:1\n    title: A <b>fold</b>`, {
      vary: 'h=0:0.2:3',
    });
    expect(content).toContain('At $h = 0.25$, where $x = 0.5$, there is a fold');
    expect(content).not.toContain('<b>');
    expect(figures.map(({ path }) => path)).toEqual(['report-figures/1-bifurcations-1.svg', 'report-figures/2-sweep-2.svg']);
  });

  test.each([
    ['  - bifurkate: h=0:1', 4, /unknown key/, /bifurcate/],
    ['  - sweep: h=0:1:3\n  - bifurcate: hh=0:1', 5, /no parameter or state hh/, /\bh\b/],
    ['  - sweep: h=0:1', 4, /number of values is missing/, /K=1:5:21/],
    ['  - sweep: h=0:1:3\n    scenario: high', 5, /scenario/, /./],
    ['  - sweep: h=0:1:3\n    set: {q: 1}', 5, /\bq\b/, /./],
    ['  - sweep: h=0:1:3\n    simulate: true', 4, /no initial value/, /initial/],
    ['  - title: Nothing', 4, /exactly one of/, /bifurcate/],
    ['  - h=0:1', 4, /must name/, /bifurcate/],
  ])('locates the mistake in %j', async (entry, line, message, cure) => {
    const error = await report(LOGISTIC + entry).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({ place: { line }, message: expect.stringMatching(message), cure: expect.stringMatching(cure) });
  });
});

test('toLatex takes expressions and inequalities', () => {
  expect(toLatex('beta*S*I/N')).toBe(String.raw`\frac{\beta S I}{N}`);
  expect(toLatex('c1 >= 1 - m')).toBe(String.raw`c_{1} \ge 1 - m`);
});
