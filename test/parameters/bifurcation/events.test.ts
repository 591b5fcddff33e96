import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { bifurcate } from '../../../src/api/bifurcate.js';
import { evaluate } from '../../../src/expression/evaluate.js';
import { parseExpression } from '../../../src/model/parse.js';
import { corpus, projectPath, spec } from '../../corpus.js';

// Computed apart from this project: Newton's method on the augmented systems, in mpmath with 40 digits.
const models = JSON.parse(readFileSync(projectPath('test/answers/bifurcations.json'), 'utf8'));

const near = (value, error = 1e-9) => expect.toSatisfy((got) => Math.abs(got - value) <= error * Math.abs(value));
const run = (text, vary, options = {}) => bifurcate(text, { vary, cycles: false, timeout: 100, ...options });
const brief = ({ events }) => events.map(({ type, value }) => [type, value]);
const real = (equations) => `equations: |\n  ${equations.replaceAll('; ', '\n  ')}\nreal: all`;
const firstOf = ({ point }) => Object.values<number>(point)[0];
const ordered = (events) =>
  events.toSorted((a, b) => a.value.toFixed(9) - b.value.toFixed(9) || a.type.localeCompare(b.type) || firstOf(a) - firstOf(b));

describe.each(['auto', 'search'])('by the method %s', (method) => {
  it.each(Object.entries(models))('finds the events of the model with %s', (_, { spec: text, vary, events }) => {
    const got = ordered(run(text, vary, { method }).events).map((event) => ({ ...event, point: Object.values(event.point) }));
    const hopf = ({ frequency, lyapunov }) => ({
      frequency: near(frequency, 1e-7),
      lyapunov: near(lyapunov, 1e-6),
      criticality: lyapunov < 0 ? 'supercritical' : 'subcritical',
    });
    expect(got).toMatchObject(
      ordered(events).map((event) => ({
        type: event.type,
        value: near(event.value),
        point: event.point.map((x) => near(x, 1e-7)),
        ...(event.type === 'hopf' && hopf(event)),
      })),
    );
  });

  it('finds the events of the bundled models', () => {
    for (const { text, answers } of corpus) {
      for (const { vary, events } of answers.bifurcations ?? []) {
        expect(ordered(run(text, vary, { method }).events)).toMatchObject(
          ordered(events).map(({ point: _point, ...event }) => ({
            ...event,
            value: near(event.value),
            ...(event.frequency && { frequency: near(event.frequency) }),
          })),
        );
      }
    }
  });

  it.each([
    ["x' = p - x^2", 'fold'],
    ["x' = p*x - x^2", 'transcritical'],
    ["x' = p*x - x^3", 'pitchfork'],
    ["x' = p*x - y; y' = x + p*y - x^2*y", 'hopf'],
  ])('names the normal form %s', (equations, type) => {
    expect(brief(run(real(equations), 'p=-1:1', { method }))).toEqual([[type, 0]]);
  });

  it('locates a pitchfork that breaks the symmetry of two patches', () => {
    // At x = y = a the mode x - y grows at the rate a*(1 - a) - 2*D.
    const text = "x' = x*(x - a)*(1 - x) + D*(y - x)\ny' = y*(y - a)*(1 - y) + D*(x - y)";
    expect(brief(run(text, 'D=0.05:0.5', { method, set: { a: 0.3 } }))).toEqual([['pitchfork', near(0.105, 1e-12)]]);
  });

  it('counts events at the ends of the range', () => {
    expect(brief(run(spec('rosenzweig-macarthur').text, 'K=1:3', { method }))).toEqual([
      ['transcritical', near(1)],
      ['hopf', near(3)],
    ]);
  });

  it('takes neither a neutral saddle nor a centre for a Hopf point', () => {
    expect(run(real("x' = p*x + y; y' = x"), 'p=-1:1', { method }).events).toEqual([]);
    expect(run(spec('lotka-volterra').text, 'a=0.1:3', { method }).events).toEqual([]);
  });

  it('does not follow a line of equilibria as a branch', () => {
    const strains = "S' = 1 - S - b*S*I - 6*S*J\nI' = b*S*I - 2*I\nJ' = 6*S*J - 3*J";
    const result = run(strains, 'b=1:8', { method });
    expect(brief(result)).toEqual([['transcritical', near(2)]]);
    expect(result.branches).toHaveLength(3);
    expect(result.special.map(({ value }) => value)).toContainEqual(near(4));
  });
});

describe('what is said of an event', () => {
  it('is certified for rational equations only', () => {
    expect(run(models.Bazykin.spec, 'd=0.1:1').certified).toBe(true);
    expect(run(models.Ivlev.spec, 'K=1:3')).toMatchObject({ certified: false, reason: expect.stringContaining('exp') });
  });

  it('has a formula that holds for other values too', () => {
    const values = { h: 0.7, m: 0.2, e: 0.9, a: 1.3, c: 0.8, d: 0.3 };
    const { h, m, e, a, c, d } = values;
    const thresholds = (text, vary) =>
      run(text, vary).events.map(({ formula }) => evaluate(parseExpression(formula!), new Map(Object.entries(values))));
    expect(thresholds(spec('rosenzweig-macarthur').text, 'K=0.5:6')).toEqual([
      near((h * m) / (e * a - m)),
      near((h * (e * a + m)) / (e * a - m)),
    ]);
    expect(thresholds(models.Ivlev.spec, 'K=0.1:1')).toEqual([near(-Math.log(1 - d / c) / a)]);
  });

  it('tells a backward bifurcation from a forward one', () => {
    expect(run(models.vaccination.spec, 'b=100:120').events).toMatchObject([{ direction: 'backward' }]);
    expect(run(spec('seir').text, 'beta=0:0.001').events).toMatchObject([{ direction: 'forward' }]);
  });

  it('is degenerate where the cubic terms vanish', () => {
    expect(run(real("x' = p*x - y - x^5; y' = x + p*y"), 'p=-0.5:0.5').events).toMatchObject([
      { type: 'hopf', criticality: 'degenerate' },
    ]);
    expect(run(real("x' = p - x^3"), 'p=-1:1')).toMatchObject({ events: [], special: [{ value: 0 }] });
  });

  it('keeps a closed population at its initial size', () => {
    const result = run("S' = -b*S*I + R/10\nI' = b*S*I - I\nR' = I - R/10", 'b=0.001:0.1', { initial: { S: 99, I: 1, R: 0 } });
    expect(result).toMatchObject({
      events: [{ type: 'transcritical', value: near(0.01), point: { S: 100 } }],
      levels: [{ level: '100' }],
    });
  });

  it('lets a value that is a formula vary along', () => {
    // The fold is where h = r*K/4 = r^3.
    expect(brief(run("x' = r*x*(1 - x/K) - h", 'r=0.1:3', { set: { K: '4*r^2', h: 8 } }))).toEqual([['fold', near(2)]]);
  });

  it.each([
    ['K=1', /FROM:TO/],
    ['K=1:2:30', /FROM:TO/],
    ['K=2:2', /differ/],
    ['k=1:2', /no parameter or state k/],
    ['x=1:2', /do not depend on x\(0\)/],
    ['K=0:2:log', /positive/],
  ])('refuses %s', (vary, message) => expect(() => run(spec('rosenzweig-macarthur').text, vary)).toThrow(message));
});

describe('branches and cycles', () => {
  it('has the equilibria and the stability that the formulas give', () => {
    const { branches } = run(spec('rosenzweig-macarthur').text, 'K=0.5:6');
    expect(branches.map(({ zero }) => zero)).toEqual([['x', 'y'], ['y'], []]);
    const { points } = branches[2];
    expect([points[0].value, points.at(-1)!.value]).toEqual([1, 6]);
    for (const { value, point, stable } of points) {
      expect([point.x, point.y]).toEqual([expect.closeTo(1, 9), expect.closeTo(2 * (1 - 1 / value), 9)]);
      expect(stable).toBe(value === 1 || value === 3 ? null : value < 3);
    }
  });

  it('closes an isola', () => {
    expect(run(models.isola.spec, 'f=0.001:1').branches.map(({ closed }) => closed)).toEqual([false, true]);
  });

  it('measures a cycle, also where the equilibrium is stable', () => {
    // In polar form r' = r*(p + 2*r^2 - r^4), so the stable cycle has r^2 = 1 + sqrt(1 + p), for p > -1.
    const growth = '(p + 2*(x^2 + y^2) - (x^2 + y^2)^2)';
    const { cycles } = run(real(`x' = x*${growth} - y; y' = y*${growth} + x`), 'p=-1.52:0.5', { cycles: true });
    expect(cycles).toHaveLength(1);
    expect(cycles[0][0].value).toSatisfy((value: number) => value > -1 && value < -0.9);
    for (const { value, period, greatest } of cycles[0]) {
      expect([period, greatest.x]).toEqual([near(2 * Math.PI, 1e-6), near(Math.sqrt(1 + Math.sqrt(1 + value)), 1e-6)]);
    }
  });

  it('finds no stable cycle round a centre, or beside a heteroclinic loop', () => {
    expect(run(spec('lotka-volterra').text, 'a=1:2', { cycles: true }).cycles).toEqual([]);
    const mayLeonard = "x' = x*(1 - x - 0.8*y - b*z)\ny' = y*(1 - b*x - y - 0.8*z)\nz' = z*(1 - 0.8*x - b*y - z)";
    expect(run(mayLeonard, 'b=1.3:2', { cycles: true }).cycles).toEqual([]);
  });
});
