import { expect, test } from 'vitest';
import { simulate } from '../../src/api/simulate.js';
import { evaluate } from '../../src/expression/evaluate.js';
import { readModel } from '../../src/model/read.js';
import { resolveSetting } from '../../src/model/setting.js';
import { numbersOf, refusalOf, summary, warningsOf } from './reading.js';

const FILE = 'model.ode';
const NEURON = `# a comment
p Iapp=0, g = .5 tau=2
num half=0.5
!gg=G*2
act(v)=half*(1+tanh(V))
leak=gg*v
dV/dt=iapp-LEAK+ \\
   w-1
w'=(act(v)-w)/tau
aux P.E=v^2
i w=.1
v(0)=1
set driven {iapp=1,w=0,total=5,xlo=0}
@ TOTAL=30, dt=.1, nout=5, meth=rk4
d
anything may follow`;

test('reads declarations in any letter case, and their abbreviations', () => {
  expect(summary(NEURON, FILE)).toBe(
    "V' = Iapp - leak + w - 1; w' = (half*(1 + tanh(V)) - w)/tau; half = 0.5; gg = g*2; leak = gg*V; P_E = V^2",
  );
  const model = readModel(NEURON, { file: FILE });
  const [usual, driven] = [resolveSetting(model, { set: { TAU: 3 } }), resolveSetting(model, { scenario: 'driven' })];
  expect([numbersOf(usual.parameters), numbersOf(usual.initial), usual.until]).toEqual([
    { Iapp: 0, g: 0.5, tau: 3 },
    { V: 1, w: 0.1 },
    30,
  ]);
  expect([driven.parameters.get('Iapp').number, driven.until, model.every]).toEqual([1, 5, 0.5]);
});

test('assumes a sign only where the values allow it, and says so', () => {
  expect([...readModel(NEURON, { file: FILE }).real]).toEqual(['V', 'Iapp']);
  expect(warningsOf(NEURON, FILE)).toMatch(/states are non-negative except V; the parameters are positive except Iapp/);
  // z is pushed below zero once x and y may differ in sign, and they may once z can exceed 1.
  expect([...readModel("x'=y-x\ny'=x*(1-z)\nz'=x*y\nu'=u*x\ninit x=1,y=1,z=1", { file: FILE }).real]).toEqual(['x', 'y', 'z']);
});

test('writes arrays and sums out', () => {
  const text = "u0'=sum(1,2)of(shift(u0,i'))\nu[1..2]'=u[j-1]-[j]*u[j]\n%[1..2]\nv[j]'=w[j]\nw[j]=[j*2]\n%\ninit u[0..2]=1";
  expect(summary(text, FILE)).toBe("u0' = u1 + u2; u1' = u0 - 1*u1; u2' = u1 - 2*u2; v1' = w1; v2' = w2; w1 = 2; w2 = 4");
});

// The values are those that XPPAUT 6.11 prints at x = 3.
test.each([
  ['2^3^2', 64],
  ['x-1>2', 3],
  ['-x^2', -9],
  ['2*x>1', 2],
  ['1+0&0', 1],
  ['0|1+1', 2],
  ['mod(-1,3)', 2],
  ['heav(0)', 1],
  ['x>1&x<2', 0],
  ['not(0)*3', 3],
  ['if(x>2)then(flr(x/2))else(7)', 1],
  ['log(2)', Math.LN2],
  ['flr(log10(1000))', 3],
  ['flr(log10(999.9999))', 2],
  ['flr(1+log10(10^(5*x)))', 16],
  ['ceil(log10(0.001))', -3],
  ['log10(1000)>=x', 1],
  ['heav(log10(1000)-x)', 1],
  ['mod(log10(1000),x)', 0],
])('%s is %d', (formula, value) => {
  expect(evaluate(readModel(`x'=${formula}`, { file: FILE }).equations[0], new Map([['x', 3]]))).toBe(value);
});

test('time may start elsewhere than at 0', () => expect(summary("x'=t\n@ t0=5", FILE)).toBe("x' = t + 5"));

test('is recognised without its file name', () => expect(summary("par A=1\nx'=a*X\ndone")).toBe("x' = A*x"));

test.each([
  ["y'=delay(x,1)", /delays/],
  ['wiener w', /noise/],
  ["y'=ran(1)", /noise/],
  ['global 1 x-1 {x=0}', /events/],
  ['y(t+1)=y', /maps/],
  ['@ meth=discrete', /maps/],
  ['0=x-1', /algebraic/],
  ['table f f.tab', /tables/],
  ['#include other.ode', /#include/],
  ['par a=1/3', /says 1\/3, but XPPAUT reads 1/],
  ["X'=2", /two equations/],
  ["y'=k", /k is not declared/],
  ['f(u)=f(u)', /itself/],
])('%s is refused with its line', (line, cause) => {
  expect(refusalOf(`x'=1\n${line}`, FILE)).toMatchObject({ message: expect.stringMatching(cause), place: { line: 2 } });
});

test('a decimal comma is named as the cause', () => expect(refusalOf("x'=a\npar a=0,5", FILE).cure).toMatch(/decimal comma/));

/** The numbers are those that XPPAUT 6.11 prints. */
test.each([
  ['mod(a,b)', 1],
  ['mod(-a,b)', -4],
  ['mod(-6,b)', 0],
  ['mod(-7,3)', 2],
  ['mod(-7.5,c)', 0.5],
  ['-a&c', 1],
  ['0-a&c', -1],
  ['not(a)^0', 0],
  ['not(a)<c', 0],
  ['not(z)*3+1', 4],
  ['1-not(z)', 0],
  ['a&(not(z))', 1],
  ["sum(1,2)of(i'*sum(1,3)of(i'))", 18],
  ['shift(z,1)', 5],
])('%s is %d, as in XPPAUT', (formula, value) => {
  const { rows } = simulate(readModel(`par a=1,b=-3,c=2,z=0\nnumber k=5\npar d=7\nx'=${formula}`, { file: FILE }), { until: 1 });
  expect(rows.at(-1)[1]).toBeCloseTo(value, 9);
});

test('a negative index is pasted in as text', () => {
  expect(summary("x[1..1]'=[j-3]^2", FILE)).toBe("x1' = -2^2");
});

test('a derived parameter keeps the value that it has at the start', () => {
  const model = readModel("init x=1\nf(u)=u*x\n!x0=f(1)+t\n!half=x0/2\nx'=half-x\n@ total=10", { file: FILE });
  const end = (options) => simulate(model, options).rows.at(-1)[1];
  expect(end({})).toBeCloseTo((1 + Math.exp(-10)) / 2, 7);
  expect(end({ initial: { x: 4 } })).toBeCloseTo(2 * (1 + Math.exp(-10)), 7);
});

test.each([
  ["w=x+2\n!q=w\nx'=q", /before w has its value/],
  ["@ t0=2\n!q=t\nx'=q", /before t has its value/],
  ["par a=1\nx'=a&not(x)", /garbles/],
  ["par a=1\nx'=-not(x)", /garbles/],
  ["par a=1\nx[1..2]'=[2*j]", /index \[2\*j\]/],
  ["par a=1\nx[1..2]'=[j*2+1]", /index/],
  ["par a=1\nx[1..2]'=[ j + 1 ]", /index/],
  ["par a=1\nx[1..2]'=[J]", /index/],
  ["par a=1\nx'=sum(1,2)of(sum(1,3)of(i')*i')", /inner sum/],
])('refuses at its line what XPPAUT reads otherwise than it looks: %j', (text, message) => {
  expect(() => readModel(text, { file: FILE })).toThrow(
    expect.objectContaining({ message: expect.stringMatching(message), place: expect.objectContaining({ line: 2 }) }),
  );
});
