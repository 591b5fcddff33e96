import { afterEach, expect, test, vi } from 'vitest';
import { report } from '../../src/api/report.js';
import { nodeHost } from '../../src/cli/host.js';
import { parseExpression } from '../../src/model/parse.js';
import { on } from './helpers.js';

const planted = vi.hoisted(() => ({ entry: undefined, drift: 0 }));

vi.mock('../../src/stability/jacobian.js', async (original) => {
  const real = await original();
  return { ...real, jacobianOf: (model) => (planted.entry ? [[planted.entry]] : real.jacobianOf(model)) };
});

vi.mock('../../src/simulate/trajectory.js', async (original) => {
  const real = await original();
  const trajectory = (model, setting, options) => {
    const run = real.trajectory(model, setting, options);
    return options.method === 'odex' ? run : { ...run, rows: run.rows.map(([t, x]) => [t, x + planted.drift * t]) };
  };
  return { ...real, trajectory };
});

afterEach(() => Object.assign(planted, { entry: undefined, drift: 0 }));

const UPTAKE = "x' = a*x/(h + x) - x";
const [RIGHT, WRONG] = ['a*h/(h + x)^2 - 1', 'a/(h + x)^2 - 1'];
const uptake = on(UPTAKE);

function watchedHost() {
  const loaded = new Set();
  return { loaded, host: { ...nodeHost, load: (name) => loaded.add(name) && nodeHost.load(name) } };
}

test('a wrong entry is derived again by one package, and a right one by none', async () => {
  const { host, loaded } = watchedHost();
  await uptake(`jacobian: [[${RIGHT}]]`, { host });
  expect([...loaded]).toEqual([]);
  expect(await uptake(`jacobian: [[${WRONG}]]`, { host })).toMatchObject({
    verdict: 'fails',
    remarks: ['An independent derivation of J11 by algebrite agrees with ours.'],
  });
  expect([...loaded]).toEqual(['algebrite']);
});

test('mathjs steps in where algebrite gives no answer', async () => {
  const host = { ...nodeHost, load: (name) => (name === 'algebrite' ? {} : nodeHost.load(name)) };
  expect((await uptake(`jacobian: [[${WRONG}]]`, { host })).remarks.join()).toContain('by mathjs agrees');
});

test('the verdict says where there is no second opinion', async () => {
  expect((await uptake(`jacobian: [[${WRONG}]]`, { host: undefined })).remarks.join()).toContain('No second program');
  expect(await on("x' = asinh(x)")('jacobian: [[1]]')).toMatchObject({
    verdict: 'fails',
    remarks: [expect.stringContaining('neither algebrite nor mathjs could')],
  });
});

test('an error in our own derivative accuses nobody', async () => {
  planted.entry = parseExpression(WRONG);
  const { verdict, wrong, remarks } = await uptake(`jacobian: [[${RIGHT}]]`);
  expect([verdict, wrong, remarks.join()]).toEqual(['undecided', [], expect.stringContaining('a fault in hurwitz')]);
});

test('a report says whether its Jacobian was confirmed', async () => {
  expect((await report(UPTAKE, { host: nodeHost })).content).toContain(
    'derivation of the Jacobian by algebrite agrees with ours',
  );
  planted.entry = parseExpression(WRONG);
  const { content, warnings } = await report(UPTAKE, { host: nodeHost });
  expect(content).toContain('by algebrite and mathjs disagrees with ours');
  expect(warnings).toMatchObject([{ message: expect.stringContaining('a fault in hurwitz') }]);
});

test('an error in our own solver accuses nobody', async () => {
  const through = () => on("x' = -x", 'initial: {x: 1}')('trajectory: table.csv', { readFile: () => 't,x\n1,0.3679' });
  expect(await through()).toMatchObject({ verdict: 'holds', reason: expect.stringContaining('odex') });
  planted.drift = 0.01;
  expect(await through()).toMatchObject({ verdict: 'undecided' });
});

test('a stiff trajectory is still checked, without odex', async () => {
  const stiff = on("x' = -x\n y' = 100000000*(x - y)", 'initial: {x: 1, y: 1}');
  const { verdict, remarks } = await stiff('trajectory: table.csv', { readFile: () => 't,x\n1,0.3679' });
  expect([verdict, remarks.join()]).toEqual(['holds', expect.stringContaining('odex could not finish')]);
});
