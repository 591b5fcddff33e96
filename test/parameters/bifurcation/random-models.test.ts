// Bifurcations against sweeps, which list the equilibria at each value apart and follow no branch.
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/expression/evaluate.js';
import { bifurcate, jacobian, sweep } from '../../../src/index.js';
import { parseExpression } from '../../../src/model/parse.js';
import { eigenvalues } from '../../../src/numerics/eigenvalues.js';
import { seededRandom } from '../../../src/support/random.js';

const [FIRST, COUNT] = (process.env.HURWITZ_RANDOM_MODELS ?? '1:1').split(':').map(Number);
const [FROM, TO, POINTS] = [0.1037, 6.0713, 12];

/** Each # becomes a parameter, and one of them is varied. */
const OWN = [
  '#*X*(1 - X/#)',
  '# - #*X',
  '#*X*(3 - X)',
  'X*(3 - X)*(X - #/2)',
  'X*(1 + # - X) - #/4',
  '#*X^2/(1 + X^2) - X/2 + #/20',
];
const MUTUAL = ['#*X*Y', '#*X*Y/(# + X)', '#*X*Y/(1 + Y)', '#*Y', 'X*Y^2'];
const TERMS = {
  'rational terms': MUTUAL,
  kinks: ['#*X*abs(Y - #)', '#*min(X, #*Y)', '#*max(Y - #, 0)', '#*X*min(Y, #)', '#*abs(X - #)'],
  roots: ['#*X*sqrt(Y + #)', '#*Y*X*sqrt(X)', '#*X*Y/(1 + sqrt(X))', '#*X*sqrt(X^2 + Y^2)'],
  exponentials: ['#*X*exp(-#*Y)', '#*Y*(1 - exp(-#*X))', '#/(1 + exp(6*(# - Y)))', '#*X*tanh(Y)'],
};

/** Prey and predator, whose equilibrium has a Hopf point when the terms that are added are weak. */
const OSCILLATOR = ['X*(1 - X/(2*#)) - X*Y/(#/2 + X)', '2*X*Y/(1 + Y) - #*X/2'];

function randomModel(random, terms) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const oscillates = random() < 0.5;
  const states = ['x', 'y', 'z'].slice(0, oscillates || random() < 0.8 ? 2 : 3);
  const lines = states.map((state, j) => {
    const term = pick(j === 0 || random() < 0.4 ? terms : MUTUAL);
    const sign = random() < (j === 0 ? 0.7 : 0.3) ? '-' : '+';
    const own = oscillates ? OSCILLATOR[j] : pick(sign === '+' && j > 0 ? ['-#*X', ...OWN.slice(0, 2)] : OWN);
    const rate = `${own} ${sign} ${term}${oscillates ? '/30' : ''}`;
    return `  ${state}' = ${rate.replaceAll('X', state).replaceAll('Y', states[(j + 1) % states.length])}`;
  });
  const parts = lines.join('\n').split('#');
  const varied = 1 + Math.floor(random() * (oscillates ? 2 : parts.length - 1));
  const names = parts.slice(1).map((_, k) => (k + 1 === varied ? 'p' : `k${k + 1}`));
  const given = Object.fromEntries(names.map((name) => [name, Number(Math.exp(2.2 * random() - 1.1).toPrecision(3))]));
  const equations = parts.reduce((text, part, k) => `${text}${names[k - 1]}${part}`);
  return { given, text: `equations: |\n${equations}\nparameters: ${JSON.stringify(given)}` };
}

/** A function that gives, for each value, the sorted numbers of growing eigenvalues of the equilibria: null without a Jacobian. */
function census(text, given) {
  const { states, jacobian: rows } = jacobian(text);
  const formulas = rows.map((row) => row.map((entry) => parseExpression(entry)));
  const growing = ({ point, maxReal, stable }, value) => {
    const values = new Map([
      ...Object.entries(given),
      ['p', value],
      ...states.map((state, j) => [state, Math.max(point[j], 1e-40)]),
    ]);
    if (maxReal === null || stable === null) return null;
    return eigenvalues(formulas.map((row) => row.map((entry) => evaluate(entry, values)))).filter(([re]) => re > 1e-12).length;
  };
  return (values) =>
    sweep(text, { vary: `p=${values.join(',')}` }).points.map(({ values: [value], equilibria }) => ({
      value,
      equilibria,
      signature: equilibria
        .map((each) => `${growing(each, value)}`)
        .sort()
        .join(' '),
    }));
}

const crossings = ({ branches }, value) =>
  branches.flatMap(({ points }) => points.slice(1).filter((point, i) => point.value < value !== points[i].value < value));

describe.each(Object.entries(TERMS))('bifurcations of random models with %s', (kind, terms) => {
  it.each(Array.from({ length: COUNT }, (__, k) => FIRST + k))('agree with a sweep (seed %i)', (seed) => {
    const { text, given } = randomModel(seededRandom(1000 * seed + kind.length), terms);
    const result = bifurcate(text, { vary: `p=${FROM}:${TO}`, cycles: false, timeout: 600 });
    expect(
      result.warnings.filter(({ message }) => message.includes('withheld')),
      text,
    ).toEqual([]);
    const cuts = [...result.events, ...result.special].map(({ value }) => value);
    const grid = Array.from({ length: POINTS }, (__, k) => FROM + ((TO - FROM) * (k + 0.5)) / POINTS);
    const values = [...grid, ...cuts.flatMap((cut) => [0.999 * cut, 1.001 * cut])]
      .map((value) => Number(value.toPrecision(6)))
      .filter((value) => value > FROM && value < TO && cuts.every((cut) => Math.abs(value / cut - 1) > 1e-4));
    const lists = census(text, given)([...new Set(values)].sort((a, b) => a - b));
    for (const [i, { value, equilibria, signature }] of lists.entries()) {
      const context = `${text}\nat p = ${value}`;
      const isolated = equilibria.filter(({ type }) => type !== 'continuum');
      expect(crossings(result, value).length, context).toBe(isolated.length);
      if (i === 0) continue;
      const isBetween = (cut) => cut > lists[i - 1].value && cut < value;
      const events = result.events.filter((event) => isBetween(event.value));
      const count = cuts.filter(isBetween).length;
      if (count === 0) expect(signature, context).toBe(lists[i - 1].signature);
      // Two branches that cross inside the domain only exchange their numbers.
      if (count === 1 && events.some(({ type }) => type !== 'transcritical'))
        expect(signature, context).not.toBe(lists[i - 1].signature);
    }
  });
});
