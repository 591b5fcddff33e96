import { describe, expect, test } from 'vitest';
import { Rational } from '../../src/algebra/rational.js';
import { parseExpression } from '../../src/model/parse.js';
import { readModel } from '../../src/model/read.js';
import { requireValues, resolveSetting } from '../../src/model/setting.js';
import { corpus } from '../corpus.js';
import { failureOf, numbersOf, refusalOf, summary, warningsOf } from './reading.js';

const EQUATIONS = 'equations: |\n  dx/dt = r*x*(1 - x/K) - β*x*y\n  dy/dt = β*x*y - m*y\n';
const SPEC = `${EQUATIONS}parameters: {r: 0.1, K: 8/3, beta: 2*r, m: sqrt(2)}
initial: {x: K/2, y(0): 1}
until: 100
assume: [r < 1]
scenarios:
  rich: {parameters: {\\beta: 6}, until: 400}
`;
const parametersOf = (text, options?) => numbersOf(resolveSetting(readModel(text), options).parameters);

test.each(corpus)('$name has the expected names, and no warning', ({ text, answers }) => {
  const { states, parameters, warnings } = readModel(text);
  expect([states, parameters.toSorted(), warnings]).toEqual([answers.model.states, answers.model.parameters.toSorted(), []]);
});

describe('values', () => {
  const model = readModel(SPEC);

  test('are exact where they are rational', () => {
    const { parameters, initial, until } = resolveSetting(model);
    expect([parameters.get('beta').exact, initial.get('x').exact, until]).toEqual([Rational.of(1, 5), Rational.of(4, 3), 100]);
    expect(parameters.get('m')).toEqual({ number: Math.SQRT2 });
  });

  test('follow a scenario, then overrides, and formulas follow both', () => {
    const { parameters, initial, until } = resolveSetting(model, { scenario: 'rich', set: { K: '0,5' }, initial: { y: 3 } });
    expect([parameters.get('beta').number, numbersOf(initial), until]).toEqual([6, { x: 0.25, y: 3 }, 400]);
  });

  test('pi has a default', () => {
    expect(parametersOf("x' = pi*x")).toEqual({ pi: Math.PI });
    expect(parametersOf("x' = pi*x", { set: { π: 2 } })).toEqual({ pi: 2 });
  });

  test.each([
    [{ set: { k: 1 } }, /no parameter k/, /Did you mean K/],
    [{ set: { x: 1 } }, /no parameter x/, /--initial x/],
    [{ initial: { X: 1 } }, /no state X/, /Did you mean x/],
    [{ scenario: 'rcih' }, /no scenario rcih/, /Did you mean rich/],
    [{ set: { r: 'bta' } }, /cannot read "bta"/, /Did you mean beta/],
    [{ set: { r: 'beta' } }, /circle: r -> beta -> r/, /number/],
    [{ until: -1 }, /not negative/, /from 0/],
  ])('%j is refused', (options, message, cure) => {
    expect(failureOf(() => resolveSetting(model, options))).toMatchObject({
      message: expect.stringMatching(message),
      cure: expect.stringMatching(cure),
    });
  });

  test('a missing one is named', () => {
    const bare = readModel(`${EQUATIONS}parameters: {r: 1, K: 1}`);
    expect(failureOf(() => requireValues(bare, resolveSetting(bare))).message).toBe('no value for the parameters beta, m');
  });

  test('that break an assumption get a warning', () => {
    const { warnings } = resolveSetting(model, { set: { r: 1, m: -1 } });
    expect(warnings.map(({ message }) => message).join()).toMatch(/m is negative.*assumption r < 1/);
  });
});

test.each([
  ['Windows line ends and a byte-order mark', `\ufeff${SPEC.replaceAll('\n', '\r\n')}`],
  ['non-breaking spaces', SPEC.replaceAll(' ', '\u00a0')],
  ['tabs', SPEC.replaceAll(/^ {2}/gm, '\t')],
  ['tabs under one key', SPEC.replace('  rich', '\trich')],
  ['a Markdown fence', `\`\`\`yaml\n${SPEC}\`\`\`\n`],
  ['capital keys', SPEC.replaceAll(/^\w+/gm, (key) => key.toUpperCase())],
  ['curly quotes', SPEC.replace('8/3', '“8/3”').replace('r < 1', '‘r < 1’')],
  ['LaTeX in double quotes', SPEC.replace('8/3', '"\\frac{8}{3}"')],
  ['no spaces after colons', SPEC.replace('r: 0.1', 'r:0.1')],
  ['no bar after equations', SPEC.replace(' |', '')],
  ['equations as a list', SPEC.replace(' |', '').replaceAll('  d', '  - d')],
  ['decimal commas in a block', SPEC.replace(/\{r.*/, '\n  r: 0,1\n  K: 8/3\n  beta: 2*r\n  m: sqrt(2)')],
])('a spec with %s reads the same', (_, text) => {
  expect([summary(text), parametersOf(text)]).toEqual([summary(SPEC), { r: 0.1, K: 8 / 3, beta: 0.2, m: Math.SQRT2 }]);
});

test('anchors and merges work', () => {
  const text = `${EQUATIONS}scenarios:\n  a: {parameters: &a {r: 1, K: 2}}\n  b: {parameters: {<<: *a, K: 3}}`;
  expect(parametersOf(text, { scenario: 'b' })).toEqual({ r: 1, K: 3 });
});

test.each([
  ['paramters: {}', 4, /unknown key "paramters"/, /Did you mean parameters/],
  ['parameters: {r: 0,5}', 4, /decimal comma/, /Write 0.5/],
  ['assume: [r > 0,5]', 4, /decimal comma/, /Write 0.5/],
  ['parameters:\n  r: 1\n  k: 2', 6, /no parameter k/, /Did you mean K/],
  ['parameters: {β: 1, beta: 2}', 4, /beta is given twice/, /Remove/],
  ['parameters: {r: }', 4, /value of r is missing/, /name: value/],
  ['parameters: {r: 2 kg}', 4, /mentions kg/, /without a unit/],
  ['parameters: {x: 1}', 4, /is a state/, /initial/],
  ['initial: {x0: 1}', 4, /no state x0/, /Did you mean x/],
  ['scenarios:\n  a: {parameters: {bta: 1}}', 5, /no parameter bta/, /Did you mean beta/],
  ['real: [X]', 4, /no symbol X/, /Did you mean x/],
  ['assume: [k > 1]', 4, /mentions k/, /Did you mean K/],
  ['version: 2', 4, /version 1/, /later release/],
  ['title: a: b', 4, /not valid YAML/, /quotes/],
])('%j is refused with its line and a cure', (rest, line, message, cure) => {
  expect(refusalOf(EQUATIONS + rest)).toMatchObject({
    place: { line },
    message: expect.stringMatching(message),
    cure: expect.stringMatching(cure),
  });
});

test('a value that nothing uses gets a warning', () => {
  expect(warningsOf(`${EQUATIONS}parameters: {spare: 1}`)).toMatch(/spare has a value, but/);
});

test('errors point into the file, through indentation, folding and quotes', () => {
  expect(refusalOf("title: t\nequations: |\n    x' = 1\n    y' = x + 1/2x\n", 'a.yaml').place).toMatchObject({
    file: 'a.yaml',
    line: 4,
    column: 14,
    length: 4,
  });
  const { claims } = readModel(`${EQUATIONS}claims:\n  - >-\n    a + b\n    + c ] d\n  - 'a'' + ] b'`);
  expect(claims.map((claim) => failureOf(() => parseExpression(claim)).place)).toMatchObject([
    { line: 7, column: 9 },
    { line: 8, column: 12 },
  ]);
});

test('real takes names or all', () => {
  expect([...readModel(`${EQUATIONS}real: x, β`).real]).toEqual(['x', 'beta']);
  expect(readModel(`${EQUATIONS}real: all`).real.size).toBe(6);
});

test('the default of pi is announced where it may be a rate, and not in an angle', () => {
  const messagesOf = (text, set) => resolveSetting(readModel(text), { set }).warnings.map(({ message }) => message);
  expect(messagesOf("S' = pi - mu*S", { mu: 1 })).toEqual([expect.stringContaining('pi has been given no value')]);
  expect(messagesOf("S' = pi - mu*S", { mu: 1, pi: 2 })).toEqual([]);
  expect(messagesOf("x' = cos(w*t)\nw = 2*pi/T", { T: 1 })).toEqual([]);
});
