import { afterAll, describe, expect, it } from 'vitest';
import { analyze, check } from '../../src/index.js';
import { evaluate } from '../../src/expression/evaluate.js';
import { Ring } from '../../src/expression/ring.js';
import { parseExpression, parseInequalities } from '../../src/model/parse.js';
import { atomOf } from '../../src/prove/atoms.js';
import { partsOfCertificate } from '../../src/prove/certificate.js';
import { decideWithZ3 } from '../../src/prove/decide-with-z3.js';
import { decide } from '../../src/prove/decide.js';
import { Z3Solver } from '../../src/prove/packages/z3.js';
import { Region } from '../../src/prove/region.js';
import { ANY, POSITIVE, signsOfNumber } from '../../src/prove/signs/signs.js';
import { seededRandom } from '../../src/support/random.js';
import { EFFORT } from '../../src/support/tuning.js';

/** u and v are real, and every other name is positive. */
function newRegion(keepsWhole = false) {
  const isPositive = (name) => !['u', 'v'].includes(name);
  const signsOfName = (name) => (isPositive(name) ? POSITIVE : ANY);
  return new Region({ ring: new Ring([], { isPositive, keepsWhole }), signsOfName, isState: () => false });
}

const atom = (text) => atomOf(parseInequalities(text)[0]);
const statement = (goal, given = []) => ({ parts: [{ goal: atom(goal), given: given.map(atom) }] });

describe('decide', () => {
  it.each([
    ['a + u^2 > 0', [], 'terms'],
    ['a > c', ['a > b', 'b > c'], 'substitution'],
    ['a/b + b/c + c/a >= 3', [], 'means'],
    ['a/b + b/c + c/a > 2', [], 'means'],
    ['a/b + 2*b/c + 4*c/a >= 6', [], 'means'],
    ['a^4*b^2 + a^2*b^4 - 3*a^2*b^2 + 1.001 > 0', [], 'means'],
    ['p*(2 - s - 1/s) + q*(3 - 1/s - s*i/e - e/i) <= 0', [], 'means'],
    ['p*(3 - 1/s - s*i/e - e/i) + p*(4 - 1/s - s*w/e - e/i - i/w) <= 0', [], 'means'],
    ['a - 1 - log(a) >= 0', [], 'functions'],
    ['a > log(a)', [], 'functions'],
    ['a - 1 > log(a)', ['a > 1'], 'functions'],
    ['a - b - b*log(a/b) >= 0', [], 'functions'],
    ['a*log(a) >= a - 1', [], 'functions'],
    ['p*(a/b - 1 - log(a/b)) + q*(b - 1 - log(b)) >= 0', [], 'functions'],
    ['max(a, b) > a/2', [], 'cases'],
    ['abs(u) + abs(v) >= abs(u + v)', [], 'cases'],
    ['(a/b)^(1/4) < 1', ['a < b'], 'cases'],
    ['a^2 < b^3', ['a^(1/3) < b^(1/2)'], 'cases'],
    ['exp(u) >= 1 + u', [], 'elimination'],
    ['a*exp(-s*t) < s', ['t > log(a/s)/s'], 'elimination'],
  ])('proves %s given %j', (goal, given, tactic) => {
    const { kind, certificate } = decide(newRegion(), statement(goal, given), EFFORT.full);
    expect(kind).toBe('proved');
    expect(partsOfCertificate(certificate).map(({ by }) => by)).toContain(tactic);
  });

  it.each([
    'a/b + b/c + c/a > 3',
    'a/b + b/c + c/a >= 3.001',
    'a - 1 > log(a)',
    'a - 1.001 >= log(a)',
    'max(a, b) > a',
    'u^3 + v^3 + 1 >= 3*u*v',
    'sign(u)^2 > 0',
  ])('does not prove %s, and a witness against it breaks it', (goal) => {
    expect(decide(newRegion(), statement(goal), EFFORT.proof)).toMatchObject({ kind: 'unknown', reason: 'no proof' });
    const { point } = decide(newRegion(), statement(goal), EFFORT.full);
    const { value, signs } = atom(goal);
    const valueOf = { get: (name) => point.number(parseExpression(name)), has: () => true };
    expect(point ? signsOfNumber(evaluate(value, valueOf)) & signs : 0).toBe(0);
  });

  it('refutes with a witness', () => {
    const { kind, point } = decide(newRegion(), statement('a^2 + b^2 > 3*a*b', ['a > b']), EFFORT.full);
    const [a, b] = ['a', 'b'].map((name) => point.number(parseExpression(name)));
    expect([kind, a > b, a * a + b * b <= 3 * a * b]).toEqual(['refuted', true, true]);
  });

  it('proves nothing that is false at a point, whatever the effort and the ring', () => {
    const random = seededRandom(12);
    const pick = (list) => list[Math.floor(random() * list.length)];
    const atoms = ['a', 'b', 'u', '1', '2', 'a/b', 'b/a', 'a*b', 'u^2', 'a^2'];
    const kernels = [
      'log(a)',
      'log(a/b)',
      'exp(u)',
      'exp(-a)',
      'sqrt(a)',
      'b^(1/3)',
      'abs(u)',
      'max(a, b)',
      'min(u, 1)',
      'sign(u)',
    ];
    const term = () => `${pick(['+', '+', '-'])}${pick(atoms)}${random() < 0.4 ? `*${pick(kernels)}` : ''}`;
    const formula = (length) => parseExpression(`0${Array.from({ length }, term).join('')}`);
    const points = [0.25, 1, 2, 9].flatMap((a) =>
      [0.125, 1, 2, 8].flatMap((b) => [-3, -1, 0, 0.5, 1, 4].map((u) => new Map(Object.entries({ a, b, u })))),
    );
    const meets = (point, { value, signs }) => {
      const number = evaluate(value, point);
      return number !== 0 && Math.abs(number) < 1e-9 ? undefined : (signsOfNumber(number) & signs) !== 0;
    };
    let proved = 0;
    for (let round = 0; round < 500; round++) {
      const given = random() < 0.6 ? [{ value: formula(2), signs: pick([1, 2, 3, 4, 6]) }] : [];
      const goal = { value: formula(pick([2, 3])), signs: pick([1, 3, 4, 5, 6]) };
      const effort = { ...EFFORT.brief, reach: undefined };
      if (decide(newRegion(round % 2 === 0), { parts: [{ given, goal }] }, effort).kind !== 'proved') continue;
      proved++;
      const against = points.find((point) => given.every((each) => meets(point, each)) && meets(point, goal) === false);
      expect(against, `round ${round}`).toBeUndefined();
    }
    expect(proved).toBeGreaterThan(80);
  });
});

describe('z3', () => {
  const solver = new Z3Solver(true);
  afterAll(() => solver.close());

  it('settles what the tactics leave', async (context) => {
    const decision = await decideWithZ3(
      newRegion(),
      statement('a*(a - b)*(a - 1) + b*(b - a)*(b - 1) + (1 - a)*(1 - b) >= 0'),
      solver,
    );
    context.skip(solver.isMissing);
    expect(decision).toEqual({ kind: 'proved', certificate: { by: 'z3' } });
  });

  it('proves the inequality of means by itself', async (context) => {
    const region = newRegion();
    const answer = await solver.ask(region.conditions([atom('a/b + b/c + c/a <= 2')]), () => POSITIVE, region.budget);
    context.skip(solver.isMissing);
    expect(answer.kind).toBe('impossible');
  });
});

describe('analyze and check agree', () => {
  it.each(['a - log(a)', 'max(a, b) - a/2', 'a/b + b/c + c/a - 2', 'exp(a) - a', 'sqrt(a^2 + b) - a'])(
    'that %s is positive',
    async (rate) => {
      const equations = `x' = -x*(${rate})`;
      expect(analyze(equations).equilibria[0].stable).toEqual([]);
      const { claims } = await check(`equations: ${equations}\nclaims: [{id: c, at: {x: 0}, type: stable}]`, { z3: false });
      expect(claims[0].verdict).toBe('holds');
    },
  );
});
