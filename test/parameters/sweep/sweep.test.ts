import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sweep } from '../../../src/api/sweep.js';
import { readModel } from '../../../src/model/read.js';
import { Enclosure } from '../../../src/numerics/enclosure.js';
import { readAxis } from '../../../src/parameters/sweep/axes.js';
import { enclosedRoots } from '../../../src/parameters/sweep/enclosed-roots.js';
import { projectPath, spec } from '../../corpus.js';

const models = JSON.parse(readFileSync(projectPath('test/answers/bifurcations.json'), 'utf8'));
const pointsOf = (text, vary, options = {}) => sweep(text, { vary, ...options }).points;
const typesOf = ({ equilibria }) => equilibria.map(({ type }) => type);

describe('what is varied', () => {
  const model = readModel("x' = beta*x - F\nF = x^2");
  const valuesOf = (text) => Array.from({ length: readAxis(model, text).count }, (_, k) => readAxis(model, text).value(k));

  it.each([
    ['beta=0.1:0.5:5', [0.1, 0.2, 0.3, 0.4, 0.5]],
    [' β = 1 : −1 : 3 ', [1, 0, -1]],
    ['beta=1e-2:100:5:log', [0.01, 0.1, 1, 10, 100]],
    ['beta=1,8/4,0.5', [1, 2, 0.5]],
    ['x(0)=3', [3]],
  ])('reads %s', (text, values) => expect(valuesOf(text)).toEqual(values));

  it.each([
    ['beta', /one name/],
    ['beta=1:2', /number of values/],
    ['beta=1:2:0.1', /whole number/],
    ['beta=1:2:1', /one value/],
    ['beta=1,,2', /missing/],
    ['beta=a:2:3', /not a number/],
    ['beta=1/0', /finite|zero/],
    ['F=1,2', /define F/],
    ['bta=1,2', /no parameter/],
  ])('refuses %s', (text, message) => expect(() => valuesOf(text)).toThrow(message));
});

describe('roots with error bounds', () => {
  it('encloses the roots that a polynomial was built from, and doubts a double one', () => {
    const roots = fc.array(
      fc.integer({ min: -30, max: 30 }).filter((root) => root !== 0),
      { minLength: 1, maxLength: 6 },
    );
    const property = fc.property(roots, fc.boolean(), (given, onlyPositive) => {
      const whole = given.reduce((f, root) => [0, ...f].map((c, k) => 7 * c - root * (f[k] ?? 0)), [1]);
      const found = enclosedRoots(
        whole.map((c) => Enclosure.near(c / 10)),
        onlyPositive,
      );
      const wanted = given.filter((root) => root > 0 || !onlyPositive).sort((a, b) => a - b);
      if (new Set(wanted).size < wanted.length) return found === undefined;
      return (
        !found ||
        (found.length === wanted.length && found.every(({ value, radius }, k) => Math.abs(value - wanted[k] / 7) <= radius))
      );
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
    expect(enclosedRoots([-2, 0, 1].map(Enclosure.near), false)?.map(({ value }) => value)).toEqual([
      expect.closeTo(-Math.SQRT2, 14),
      expect.closeTo(Math.SQRT2, 14),
    ]);
  });
});

describe('equilibria over a grid', () => {
  // Tables 1 and 2 of the dissertation that the spec cites.
  it.each([
    [
      'sigma1=0.18:0.22:5',
      [
        '2.23286 7.44019 1.22116',
        '2.20893 7.46241 1.21310',
        '2.18610 7.48419 1.20523',
        '2.16425 7.50554 1.19751',
        '2.14331 7.52649 1.18995',
      ],
    ],
    [
      'h=0.01:0.05:5',
      [
        '2.16425 7.50554 1.19751',
        '2.14031 7.40683 1.18885',
        '2.11701 7.30831 1.18020',
        '2.09429 7.20999 1.17156',
        '2.07215 7.11187 1.16293',
      ],
    ],
  ])('reproduces the table of mangrove-migration for %s', (vary, table) => {
    const stable = pointsOf(spec('mangrove-migration').text, vary).flatMap(({ equilibria }) =>
      equilibria.filter((each) => each.stable),
    );
    expect(stable.map(({ point }) => point.map((x) => x.toFixed(5)).join(' '))).toEqual(table);
  });

  it('decides thresholds that fall on grid points', () => {
    const points = pointsOf(spec('rosenzweig-macarthur').text, 'K=0.1:6:60');
    expect(points.every(({ certified }) => certified)).toBe(true);
    expect([8, 9, 10, 28, 29, 30].map((k) => typesOf(points[k]).sort())).toEqual([
      ['saddle', 'stable node'],
      ['non-hyperbolic', 'saddle'],
      ['saddle', 'saddle', 'stable node'],
      ['saddle', 'saddle', 'stable spiral'],
      ['center', 'saddle', 'saddle'],
      ['saddle', 'saddle', 'unstable spiral'],
    ]);
  });

  it('tells values apart that round to the same double', () => {
    const points = pointsOf("x' = x*(1 - x) - h", 'h=0.24999999999999999999:0.25000000000000000001:41');
    expect(points.map(({ equilibria }) => equilibria.length)).toEqual([...Array(20).fill(2), 1, ...Array(20).fill(0)]);
  });

  it.each(Object.entries(models))('agrees with point by point work on the model with %s', (_, { spec: text, vary }) => {
    const some = pointsOf(text, `${vary}:101:log`).filter((__, k) => k % 20 === 9);
    const close = (value) => expect.toSatisfy((got) => got === value || Math.abs(got - value) <= 1e-7 * Math.abs(value));
    const rough = ({ point }) => `${point.map((x) => x.toPrecision(6))}`;
    const sorted = (list) => list.toSorted((a, b) => rough(a).localeCompare(rough(b)));
    pointsOf(text, `${vary.split('=')[0]}=${some.map(({ values }) => values)}`).forEach(({ certified, equilibria }, k) => {
      expect(some[k].certified).toBe(certified);
      expect(sorted(some[k].equilibria)).toEqual(
        sorted(equilibria).map((each) => ({ ...each, point: each.point.map(close), maxReal: close(each.maxReal) })),
      );
    });
  });

  it('marks a continuum, and stays on the level of a conserved quantity', () => {
    expect(typesOf(pointsOf("x' = r*x*(1 - x)", 'r=0:1:41')[0])).toEqual(['continuum']);
    const points = pointsOf("S' = 20*I - 2*S*I\nI' = 2*S*I - 20*I", 'S=1:40:40', { initial: { I: 1 } });
    expect(points[29].equilibria).toMatchObject([
      { point: [expect.closeTo(10, 9), expect.closeTo(21, 9)], type: 'stable node', maxReal: expect.closeTo(-42, 9) },
      { point: [31, 0], type: 'unstable node', maxReal: expect.closeTo(42, 9) },
    ]);
  });
});

describe('runs over a grid', () => {
  it('gives the logistic curve, with the last axis changing fastest', () => {
    const exact = (r, start, t) => 1 / (1 + (1 / start - 1) * Math.exp(-r * t));
    const points = pointsOf("x' = r*x*(1 - x)", ['r=1,2', 'x=0.1,0.5,3'], { simulate: true, until: 2 });
    expect(points.map(({ values }) => `${values}`)).toEqual(['1,0.1', '1,0.5', '1,3', '2,0.1', '2,0.5', '2,3']);
    for (const {
      values: [r, start],
      final,
      least,
      greatest,
    } of points) {
      const ends = [exact(r, start, 1.5), exact(r, start, 2)];
      expect([...final, ...least, ...greatest]).toEqual(
        [ends[1], Math.min(...ends), Math.max(...ends)].map((value) => expect.closeTo(value, 6)),
      );
    }
  });

  it('marks a blow-up and goes on', () => {
    const points = pointsOf("x' = x^2", 'x=2,0.5', { simulate: true, until: 1 });
    expect(points).toMatchObject([
      { outcome: 'blow-up', final: [] },
      { outcome: 'finished', final: [expect.closeTo(1, 6)] },
    ]);
  });

  it('works out the values that depend on a varied one', () => {
    const text = "equations: x' = -k*x\nparameters: {k: log(2)/half, half: 1}\ninitial: {x: 3*half}\nuntil: 4";
    expect(pointsOf(text, 'half=2,4', { simulate: true }).map(({ final }) => final[0])).toEqual([
      expect.closeTo(1.5, 6),
      expect.closeTo(6, 6),
    ]);
  });
});
