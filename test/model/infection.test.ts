import { describe, expect, it } from 'vitest';
import { infectionOf } from '../../src/model/infection.js';
import { readModel } from '../../src/model/read.js';

function infectedIn(text) {
  const model = readModel(text);
  return infectionOf(model).infected.map((state) => model.states[state]);
}

describe('the infected states', () => {
  it.each([
    ['Lotka and Volterra', "x' = a*x - b*x*y; y' = b*x*y - d*y"],
    ['a scaled predator', "x' = x*(1 - x/k) - m*x*y/(1 + x); y' = m*x*y/(1 + x) - c*y"],
    ['a predator in one bracket', "x' = x*(1 - x - y); y' = y*(x - d)"],
    ['a predator with stages', "x' = r*x*(1 - x/K) - a*x*z; y' = c*a*x*z - (g + d)*y; z' = g*y - m*z"],
    ['prey that immigrate', "x' = s + r*x*(1 - x/K) - a*x*y; y' = c*a*x*y - m*y"],
    [
      'a food chain',
      "x' = x*(1 - x) - a*x*y/(1 + b*x); y' = a*x*y/(1 + b*x) - c*y*z/(1 + h*y) - d*y; z' = c*y*z/(1 + h*y) - m*z",
    ],
    ['a chemostat', "S' = D*(S0 - S) - m*S*X/(a + S); X' = m*S*X/(a + S) - D*X"],
    ['plankton', "N' = -v*N*P/(k + N) + m*P + d*Z; P' = v*N*P/(k + N) - m*P - g*P*Z; Z' = g*P*Z - d*Z"],
    ['competitors', "x' = x*(1 - x - y); y' = r*y*(1 - x - y) - m*y"],
    ['patches', "x' = x*(1 - x) + m*(y - x); y' = y*(1 - y) + m*(x - y)"],
    ['an enzyme', "S' = v - a*S*E + b*C; E' = -a*S*E + (b + k)*C - d*E; C' = a*S*E - (b + k)*C"],
    ['the Brusselator', "x' = a - (b + 1)*x + x^2*y; y' = b*x - x^2*y"],
  ])('are none in %s', (_, equations) => expect(infectedIn(equations)).toEqual([]));

  it.each([
    ["I' = L - b*I*S - m*I; S' = b*I*S - (a + m)*S; R' = a*S - m*R", ['S']],
    ["x' = -b*x*y; y' = b*x*y - g*y", ['y']],
    ["x' = L - b*x*y - m*x; y' = b*x*y - g*y + c*z; z' = g*y - c*z", ['y', 'z']],
    ["x' = L - b*x*v - m*x; y' = b*x*v - d*y - p*y*z; v' = k*y - c*v; z' = q*y*z - h*z", ['y', 'v']],
    ["S' = r*S*(1 - S/K) - b*S*I - a*S*P; I' = b*S*I - m*I; P' = a*S*P - d*P", ['I']],
    ["C' = L - a*C*S - d*C; S' = a*C*S - b*S*I - m*S; I' = b*S*I - g*I", ['I']],
  ])('of %s are %j', (equations, infected) => expect(infectedIn(equations)).toEqual(infected));
});

describe('new-infections', () => {
  const SEIR = `equations: |
  S' = L - f*S - m*S
  E' = f*S + c - (k + m)*E
  I' = k*E - (g + m)*I
  R' = g*I - m*R
  f = b*(I + h*E)
`;
  const read = (choice, rest = '') => readModel(`${SEIR}${rest}new-infections: ${choice}`);

  it.each(['{E: f*S}', '{E: b*S*I}', '{E: S*b*(h*E + I), I: 0}', '{E: [b*S*I, b*h*S*E], I: k*E}'])('accepts %s', (choice) => {
    expect(read(choice).newInfections.has('E')).toBe(true);
  });

  it.each([
    ['{E: b*S}', /b\*S is not a term in the equation of E/],
    ['{E: b*S*I + b*S*I}', /is not a term in the equation of E/],
    ['{I: f*S}', /is not a term in the equation of I/],
    ['{E: m*E}', /is not a term/],
    ['{E: beta*S*I}', /mention beta/],
    ['{Q: f*S}', /no state Q/],
    ['{E: f*S, R: g*I}', /R is not an infected state/],
    ['{S: L}', /S is not an infected state/],
    ['{E: f*S + c}', /do not vanish where nobody is infected/],
    ['{E: }', /missing/],
    ['{E: 0}', /are 0/],
    ['{}', /empty/],
    ['[f*S]', /must be pairs/],
  ])('refuses %s, with its line', (choice, message) => {
    expect(() => read(choice)).toThrow(message);
    expect(() => read(choice)).toThrow(expect.objectContaining({ place: expect.objectContaining({ line: 7 }) }));
  });

  it('refuses a state that `infected` leaves out', () => {
    expect(() => read('{E: f*S}', 'infected: [I]\n')).toThrow(/E is not an infected state/);
  });
});
