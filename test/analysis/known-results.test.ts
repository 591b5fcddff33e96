// Expected formulas are the papers' own or their corrections in specs/, or textbook results.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { nodeHost } from '../../src/cli/host.js';
import { analyze } from '../../src/index.js';
import { corpus, projectPath, spec } from '../corpus.js';
import { existingPoints, holds, isProportional, isSame, isSameInequality } from './formulas.js';

const families = (name) => analyze(spec(name).text).equilibria;
const withZeros = (list, ...zeros) =>
  list.find(({ point }) => Object.keys(point).every((state) => (point[state] === '0') === zeros.includes(state)));

function expectConditions(actual, expected, where) {
  expect(actual).toHaveLength(expected.length);
  for (const condition of expected)
    expect(
      actual.some((own) => isSameInequality(own, condition, where)),
      `${condition} in ${actual}`,
    ).toBe(true);
}

function expectClaimedPolynomial(name, family, id, variable) {
  const claim = parse(spec(name).text, { schema: 'failsafe' }).claims.find((entry) => entry.id === id);
  // The claim's own names are set apart from the family's.
  const own = (text) => text.replaceAll(/\w+/g, (word) => (word in (claim.where ?? {}) ? `own${word}` : word));
  const where = Object.fromEntries(Object.entries(claim.where ?? {}).map(([key, value]) => [own(key), own(value)]));
  expect(family.roots.map((root) => root.variable)).toEqual([variable]);
  expect(isProportional(family.roots[0].polynomial, own(claim.polynomial), variable, { ...family.where, ...where })).toBe(true);
}

describe("the papers' models", () => {
  it('monod-haldane', () => {
    const [origin, axial, interior] = families('monod-haldane');
    expect(origin).toMatchObject({ point: { x: '0', y: '0' }, exists: [], verdict: 'saddle', stable: ['false'] });
    expect(axial).toMatchObject({ point: { x: '1', y: '0' }, exists: [] });
    expectConditions(axial.stable, ['gamma < delta + phi']);
    expectConditions(interior.exists, ['gamma > delta + phi']);
    expect(interior.stable).toEqual([]);
  });

  it('fear-cooperation', () => {
    const [e0, e1, e2] = families('fear-cooperation');
    expect(e0).toMatchObject({ exists: [], eigenvalues: ['1 - c1', '-(m + c2)'], stable: ['c1 > 1'] });
    expect(e1).toMatchObject({
      point: { n: '1 - c1', p: '0' },
      exists: ['c1 < 1'],
      stable: ['delta*(1 - c1)/(1 + H*(1 - c1)) < m + c2'],
    });
    expect(e1.eigenvalues).toEqual(['-(1 - c1)', 'delta*(1 - c1)/(1 + H*(1 - c1)) - (m + c2)']);
    expect(e2).toMatchObject({
      point: { n: '(m + c2)/(D*(1 + alpha*p))' },
      where: { D: 'delta - H*(m + c2)' },
      stable: ['A1 > 0', 'A2 > 0'],
    });
    expectConditions(e2.exists, ['p > 0', 'D > 0'], e2.where);
    expectClaimedPolynomial('fear-cooperation', e2, 'e2-quartic-corrected', 'p');
  });

  it('group-defence', () => {
    expectConditions(withZeros(families('group-defence'), 'y').stable, ['mu1 > delta*beta*x1*x2/(x1 + x2)']);
  });

  it('diseased-predator', () => {
    const list = families('diseased-predator');
    expectClaimedPolynomial('diseased-predator', withZeros(list), 'e4-quintic-corrected', 'x');
    expectConditions(withZeros(list, 'z').exists, ['m*k^2/(a + k^2) > mu + e1']);
  });

  it('mangrove-migration', () => {
    expectClaimedPolynomial('mangrove-migration', withZeros(families('mangrove-migration')), 't3-polynomial-corrected', 'y');
  });

  it.each(['competition', 'toxicity'])('mangrove-%s has the equilibria that the numeric analysis finds', (name) => {
    const text = readFileSync(projectPath(`specs/papers/mangrove-${name}.yaml`), 'utf8');
    const { equilibria, numeric, incomplete } = analyze(text);
    expect(incomplete).toEqual([]);
    expect(equilibria.flatMap((family) => existingPoints(family, parse(text).parameters))).toHaveLength(
      numeric.equilibria.length,
    );
  });
});

describe('the classics', () => {
  it.each(['seir', 'seirs'])('%s', (name) => {
    const {
      equilibria: [free, endemic],
      reproduction,
      invariant,
    } = analyze(spec(name).text);
    expect(isSame(reproduction.formula, 'beta*sigma*Lambda/(mu*(sigma + mu)*(gamma + mu))')).toBe(true);
    expect(reproduction.infected).toEqual(['E', 'I']);
    expect([free.exists, free.stable, endemic.exists, endemic.stable, invariant]).toEqual([[], ['R0 < 1'], ['R0 > 1'], [], true]);
  });

  it('brusselator', () => expect(families('brusselator')[0].stable).toEqual(['B < 1 + A^2']));

  it('lorenz', () => {
    const [origin, pair] = families('lorenz');
    expect([origin.stable, pair.exists.filter((condition) => condition.includes('rho'))]).toEqual([['rho < 1'], ['rho > 1']]);
    expectConditions(pair.stable, ['rho*(sigma - beta - 1) < sigma*(sigma + beta + 3)']);
  });

  it('lotka-volterra is left undecided', () => expect(withZeros(families('lotka-volterra')).verdict).toBe('critical'));

  it('constant harvesting leaves the orthant', () => expect(analyze(spec('harvested-logistic').text).invariant).toBe(false));
});

describe('at the bundled values', () => {
  const isolated = corpus.filter(({ name, answers }) => answers.scenarios.default.equilibria && name !== 'harvested-logistic');
  it.each(isolated)('the conditions of $name give the independently computed verdicts', ({ text, answers }) => {
    const { parameters, equilibria } = answers.scenarios.default;
    const values = Object.fromEntries(
      Object.entries(parameters).map(([name, value]) => [
        name,
        String(value)
          .split('/')
          .reduce((a, b) => a / b) * 1,
      ]),
    );
    const verdicts = analyze(text).equilibria.flatMap((family) =>
      existingPoints(family, values).map((point) => family.stable.every((condition) => holds(condition, point, family.where))),
    );
    expect(verdicts.sort()).toEqual(equilibria.map(({ stable }) => stable === true).sort());
  });
});

describe('conservation laws', () => {
  it('judge stability on each conserved line', () => {
    const { equilibria, conserved } = analyze("x' = -x + 2*y\ny' = x - 2*y");
    expect(conserved).toEqual(['x + y']);
    expect(equilibria).toMatchObject([
      { point: { x: 'x', y: 'x/2' }, exists: ['x >= 0'], stable: ['false'], stableWithinConserved: [] },
    ]);
  });

  it('may have parameters as weights', () => {
    expect(isProportional(analyze("x' = -a*x*y + y\ny' = e*a*x*y - e*y").conserved[0], 'e*x + y', 'x')).toBe(true);
  });
});

describe('transcendental responses', () => {
  const interior = (response) => withZeros(analyze(`x' = r*x*(1 - x/K) - y*${response}\ny' = y*(b*${response} - d)`).equilibria);

  it.each([
    ['(1 - exp(-a*x))', 'log(b/(b - d))/a'],
    ['sqrt(x)', 'd^2/b^2'],
    ['log(1 + x)', 'exp(d/b) - 1'],
    ['x^n', '(d/b)^(1/n)'],
  ])('%s is inverted', (response, x) => {
    const { point, where, roots } = interior(response);
    expect([isSame(point.x, x, where), roots]).toEqual([true, []]);
  });

  it('x*exp(-x) is left implicit', () => {
    expect(isProportional(interior('x*exp(-x)').roots[0].polynomial, 'b*x - d*exp(x)', 'x')).toBe(true);
  });

  it('says for which exponents the Jacobian at 0 holds', () => {
    expect(analyze("x' = x^n/(1 + x^n) - x").equilibria[0]).toMatchObject({ eigenvalues: ['-1'], provided: ['n > 1'] });
  });

  it('says so too where the slope vanishes for every exponent, but not continuously', () => {
    expect(analyze("x' = x*(1 - x) - y*x^n\ny' = y*(x^n - d)").equilibria[0].provided).toEqual(['n > 1']);
  });

  it('asks that a radicand is not negative', () => {
    expect(analyze("x' = K - x\ny' = 1 + sqrt(1 - x) - y").equilibria[0].exists).toEqual(['K <= 1']);
  });

  it('has no Jacobian at an infinite slope', () => {
    expect(analyze("x' = a*sqrt(x) - x", { host: nodeHost }).equilibria[0]).toMatchObject({
      point: { x: '0' },
      charpoly: null,
      stable: null,
    });
  });
});

describe('epidemics', () => {
  it('take the root of the next generation for a vector', () => {
    const { reproduction } = analyze("S' = A - b*S*V - m*S\nI' = b*S*V - (g + m)*I\nV' = c*I*(M - V) - u*V");
    expect(isSame(reproduction.formula, 'sqrt(A*b*c*M/(m*(g + m)*u))')).toBe(true);
  });

  it('give the endemic polynomial in the infected state', () => {
    const { equilibria } = analyze("S' = A - F - m*S + w*R; I' = F - (m + g)*I; R' = g*I - (m + w)*R; F = b*S*I/(1 + a*I^2)");
    expect(equilibria[1].roots.map(({ variable }) => variable)).toEqual(['I']);
  });

  it('use the infected states that the spec names', () => {
    const { reproduction } = analyze("equations: |\n  x' = A - b*x*y - m*x\n  y' = b*x*y - k*y\ninfected: [y]");
    expect(isSame(reproduction.formula, 'A*b/(m*k)')).toBe(true);
  });

  it('keep seven compartments with standard incidence short and right', () => {
    const text = readFileSync(projectPath('specs/classics/seven-compartments.yaml'), 'utf8');
    const {
      equilibria: [free, endemic],
      numeric,
    } = analyze(text);
    expect([free.stable, endemic.exists]).toEqual([['R0 < 1'], ['R0 > 1']]);
    expect(Object.values(endemic.point).join('').length).toBeLessThan(250);
    const [values] = existingPoints(endemic, parse(text).parameters);
    for (const [state, value] of Object.entries(numeric.equilibria[0].point)) expect(values.get(state) / value).toBeCloseTo(1, 9);
  });
});

describe('limits', () => {
  it('return the rest when time runs out', () => {
    const { jacobian, incomplete } = analyze(spec('mangrove-migration').text, { timeout: 1e-6 });
    expect(jacobian[1][0]).toBe('sigma1');
    expect(incomplete.length).toBeGreaterThan(0);
  });

  it('explain why time must not occur', () => expect(() => analyze("x' = sin(t) - x")).toThrow(/autonomous/));
});
