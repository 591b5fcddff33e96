import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/api/simulate.js';
import { evaluate } from '../../src/expression/evaluate.js';
import { readModel } from '../../src/model/read.js';
import { resolveSetting } from '../../src/model/setting.js';
import { numbersOf, refusalOf, summary } from './reading.js';
import { DECAY, apply, ci, cn, csymbol, math, rule, sbml } from './sbml-samples.js';

test('a species is a concentration unless it has only substance units', () => {
  expect(summary(sbml(DECAY))).toBe("A' = (-2*R)/V; B' = R; R = R_k*A");
  const { initial, parameters } = resolveSetting(readModel(sbml(DECAY)));
  expect([numbersOf(initial), numbersOf(parameters)]).toEqual([
    { A: 3, B: 2 },
    { V: 2, R_k: 0.5, k: 100, c: -3 },
  ]);
});

test('a conversion factor scales the flows, and a negative one is not assumed positive', () => {
  const text = sbml(DECAY, 'conversionFactor="c"');
  expect(summary(text)).toContain("B' = c*R");
  expect([...readModel(text).real]).toEqual(['c']);
});

test('a growing compartment dilutes what it holds', async () => {
  const text = sbml({ ...DECAY, Reactions: '', Rules: rule('rate', 'V', cn(1)) });
  const { rows } = await simulate(readModel(text), { until: 4, every: 4, columns: ['A', 'B', 'V'] });
  expect(rows[1]).toEqual([4, 1, 2, 6].map((value) => expect.closeTo(value, 8)));
});

test('an initial assignment may use other initial values', () => {
  const InitialAssignments = `<initialAssignment symbol="k">${math(apply('plus', ci('A'), ci('R')))}</initialAssignment>`;
  expect(resolveSetting(readModel(sbml({ ...DECAY, InitialAssignments }))).parameters.get('k').number).toBe(4.5);
});

test('identifiers that typed text would merge stay distinct', () => {
  const ids = ['k_1', 'k1', 't', 'pi', '__proto__'];
  const Parameters = ['x', ...ids].map((id, i) => `<parameter id="${id}" value="${i}"/>`).join('');
  const model = readModel(
    sbml({ Parameters, Rules: rule('rate', 'x', apply('plus', ...ids.map(ci), csymbol('time'), '<pi/>')) }),
  );
  expect([model.parameters, model.time]).toEqual([['k_1_', ...ids.slice(1)], 'time']);
  expect([...resolveSetting(model, { set: { k_1: 7 } }).parameters.values()].map(({ number }) => number)).toEqual([
    7, 2, 3, 4, 5,
  ]);
});

test.each([
  [apply('log', cn(1000)), 3],
  [apply('log', `<logbase>${cn(2)}</logbase>`, cn(8)), 3],
  [apply('root', `<degree>${cn(3)}</degree>`, cn(27)), 3],
  [apply('root', `<degree>${cn(3)}</degree>`, cn(-8)), -2],
  [apply('root', `<degree>${apply('minus', cn(5))}</degree>`, cn(-32)), -0.5],
  ['<cn type="e-notation"> 1.5 <sep/> -2 </cn>', 0.015],
  ['<cn type="rational">-1<sep/>4</cn>', -0.25],
  [apply('rem', cn(-7), cn(3)), -1],
  [apply('quotient', cn(-7), cn(2)), -3],
  [apply('arcsec', cn(2)), Math.PI / 3],
  [apply('xor', '<true/>', '<true/>', cn(5)), 1],
  [apply('leq', cn(1), cn(2), cn(2)), 1],
  [
    `<piecewise><piece>${cn(1)}${apply('gt', cn(1), cn(2))}</piece><piece>${cn(2)}<true/></piece><otherwise>${cn(3)}</otherwise></piecewise>`,
    2,
  ],
])('MathML %# has the value %d', (formula, value) => {
  const { equations } = readModel(sbml({ Parameters: '<parameter id="x" value="0"/>', Rules: rule('rate', 'x', formula) }));
  expect(evaluate(equations[0], new Map())).toBeCloseTo(value, 12);
});

test.each([
  [{ Events: '<event id="e"/>' }, /events/, '<event'],
  [{ Rules: `<algebraicRule>${math(ci('k'))}</algebraicRule>` }, /algebraic rules/, '<algebraicRule'],
  [{ Rules: rule('rate', 'k', apply(csymbol('delay'), ci('A'), cn(1))) }, /delays/, 'delay'],
  [{ Reactions: '<reaction id="F" fast="true"/>' }, /fast reactions/, 'fast'],
  [{ Reactions: '<reaction id="F"/>' }, /no kinetic law/, 'id="F"'],
  [{ Rules: rule('rate', 'k', ci('nothing')) }, /called nothing/, 'nothing'],
  [{ Rules: rule('assignment', 'k', ci('k')) }, /itself/, 'assignmentRule'],
])('what is not modelled is refused with its line (%#)', (lists, cause, spot) => {
  expect(refusalOf(sbml({ ...DECAY, ...lists }))).toMatchObject({
    message: expect.stringMatching(cause),
    place: { text: expect.stringContaining(spot) },
  });
});

test('no entity is loaded or expanded', () => {
  const text = sbml(DECAY, 'name="&inner;"').replace('<sbml', '<!DOCTYPE sbml [<!ENTITY inner "text">]><sbml');
  expect(refusalOf(text).cure).toMatch(/never loaded/);
  expect(
    refusalOf(sbml({ Rules: '&outer;' }).replace('<sbml', '<!DOCTYPE sbml [<!ENTITY outer SYSTEM "other.txt">]><sbml')).cure,
  ).toMatch(/never loaded/);
});

const folder = process.env.HURWITZ_SBML_SUITE ?? '';
const cases =
  existsSync(folder) ?
    readdirSync(folder)
      .filter((name) => name.endsWith('.xml'))
      .map((name) => name.slice(0, -4))
  : [];

describe('the SBML Test Suite', () => {
  if (cases.length === 0) test.skip('needs a folder of cases in HURWITZ_SBML_SUITE', () => {});
  test.each(cases)('case %s', async (name) => {
    const read = (ending) => readFileSync(join(folder, name + ending), 'utf8');
    const settings = Object.fromEntries(
      read('-settings.txt')
        .split('\n')
        .map((line) => line.split(':').map((part) => part.trim())),
    );
    const list = (key) => settings[key].split(/\s*,\s*/).filter(Boolean);
    const text = read('.xml');
    const attribute = (id, key) => new RegExp(`<species (?=[^>]*\\bid="${id}")[^>]*\\b${key}="(\\w+)"`).exec(text)?.[1];
    const columns = [
      ...new Set([...list('variables'), ...list('variables').flatMap((id) => attribute(id, 'compartment') ?? [])]),
    ];
    const until = Number(settings.duration);
    const { rows } = await simulate(readModel(text), { until, every: until / settings.steps, rtol: 1e-10, atol: 1e-20, columns });
    const [header, ...wanted] = read('-results.csv')
      .trim()
      .split('\n')
      .map((line) => line.split(',').map((cell) => cell.trim()));
    expect(rows.length).toBe(wanted.length);
    for (const id of list('variables')) {
      const compartment = attribute(id, 'compartment');
      const exponent = Number(list('amount').includes(id)) - Number(attribute(id, 'hasOnlySubstanceUnits') === 'true');
      for (const [i, row] of rows.entries()) {
        const got = row[1 + columns.indexOf(id)] * (compartment ? row[1 + columns.indexOf(compartment)] ** exponent : 1);
        const value = Number(wanted[i][header.indexOf(id)]);
        expect(Math.abs(got - value)).toBeLessThanOrEqual(Number(settings.absolute) + settings.relative * Math.abs(value));
      }
    }
  });
});

test('rateOf a concentration counts its dilution', () => {
  const Rules = rule('rate', 'V', cn(1)) + rule('assignment', 'k', apply(csymbol('rateOf'), ci('A')));
  const { rows } = simulate(readModel(sbml({ ...DECAY, Reactions: '', Rules })), { until: 1, every: 1, columns: ['k'] });
  expect(rows[1][1]).toBeCloseTo(-6 / 3 ** 2, 8);
});

test('a constant may be infinite', () => {
  const Parameters = '<parameter id="x" value="0"/><parameter id="cap" value="INF"/>';
  const model = readModel(sbml({ Parameters, Rules: rule('rate', 'x', apply('min', ci('cap'), cn(3))) }));
  expect(simulate(model, { until: 1, every: 1 }).rows[1][1]).toBeCloseTo(3, 8);
});

test('a root whose degree is a parameter is real for a negative number only if that is odd', () => {
  const Parameters = '<parameter id="x" value="0"/><parameter id="a" value="8"/><parameter id="n" value="3"/>';
  const model = readModel(sbml({ Parameters, Rules: rule('rate', 'x', apply('root', `<degree>${ci('n')}</degree>`, ci('a'))) }));
  const run = (set) => simulate(model, { set, until: 1 });
  expect([{}, { a: -8 }, { a: 9, n: 2 }].map((set) => run(set).rows.at(-1)[1])).toEqual(
    [2, -2, 3].map((x) => expect.closeTo(x, 9)),
  );
  expect(run({ a: -9, n: 2 }).outcome.kind).toBe('undefined');
});

test('a stoichiometry is a parameter where a formula names it, and else cannot be set', () => {
  const named = DECAY.Reactions.replace('species="B"', 'id="n" species="B"');
  const used = readModel(sbml({ ...DECAY, Reactions: named.replace(ci('k'), ci('n')) }));
  // A' = -n*A and B' = n^2*A, from A = 3 and B = 2.
  expect(simulate(used, { set: { n: 3 }, until: 1 }).rows.at(-1)[2]).toBeCloseTo(2 + 9 * (1 - Math.exp(-3)), 6);
  expect(() => simulate(sbml({ ...DECAY, Reactions: named }), { set: { n: 3 }, until: 1 })).toThrow(/no parameter n/);
});

test('a compartment whose size is a concentration in a growing one concentrates what it holds', () => {
  const text = sbml({
    Compartments: '<compartment id="V" size="1"/><compartment id="W"/>',
    Species: '<species id="B" compartment="W" initialAmount="5"/><species id="A" compartment="V" initialAmount="1"/>',
    Rules: rule('rate', 'V', cn(1)) + rule('assignment', 'W', ci('A')),
  });
  expect(simulate(text, { until: 3, columns: ['B'] }).rows.at(-1)[1]).toBeCloseTo(20, 7);
});
