import { describe, expect, it } from 'vitest';
import { on } from './helpers.js';

// R0 = b*L/(m*(g + m)), which is 3 here. Its indices are 1 for b, -g/(g + m) = -0.75 for g, and -1 - m/(g + m) for m.
const EQUATIONS = "S' = L - b*S*I - m*S\nI' = b*S*I - (g + m)*I";
const REST = 'infected: [I]\nparameters: {L: 2, b: 1.5, g: 1.5, m: 0.5}';
const sir = on(EQUATIONS, REST);
const withOwnSquare = on(`${EQUATIONS}\nR0 = (b*L/(m*(g + m)))^2`, REST);
const closed = on("S' = g*I - b*S*I\nI' = b*S*I - g*I", 'infected: [I]\nparameters: {b: 0.5, g: 2}\ninitial: {S: 9, I: 1}');

describe('r0', () => {
  it.each([
    ['b*L/(m*(g + m))', 'spectral radius'],
    ['(b*L/(m*(g + m)))^2', 'the square of'],
    ['sqrt(b*L/(m*(g + m)))', 'the square root of'],
    ['(b*L + m)/(m*(g + m + 1))', 'another formula'],
  ])('accepts %s, and says what it is', async (formula, reason) => {
    expect(await sir(`r0: ${formula}`)).toMatchObject({ verdict: 'holds', reason: expect.stringContaining(reason) });
  });

  it('refutes a formula with values on the two sides of 1', async () => {
    const { verdict, witnesses, corrections } = await sir('r0: b*L/(m*g)');
    const { claimed, actual } = witnesses[0].values[0];
    expect(verdict).toBe('fails');
    expect(new Function(`return (${claimed} - 1)*(${actual} - 1)`)()).toBeLessThanOrEqual(0);
    expect(new Function('L', 'b', 'g', 'm', `return ${corrections[0].correct}`)(2, 1.5, 1.5, 0.5)).toBeCloseTo(3);
  });

  it("sets a figure against the spec's own R0, or else the derived one", async () => {
    expect((await sir('scenario: default, r0: 3.00')).verdict).toBe('holds');
    expect(await sir('scenario: default, r0: 9.00')).toMatchObject({ verdict: 'fails', corrections: [{ correct: '3' }] });
    expect((await withOwnSquare('scenario: default, r0: 9.00')).verdict).toBe('holds');
  });

  it('takes the level of a closed population from the initial values, and otherwise does not guess it', async () => {
    expect((await closed('scenario: default, r0: 2.50')).verdict).toBe('holds');
    expect((await closed('r0: b*(S + I)/g')).verdict).toBe('holds');
    expect((await closed('r0: b/g')).verdict).toBe('undecided');
  });

  it('is undecided for a model without a disease', async () => {
    expect((await on("x' = r*x*(1 - x)")('r0: r')).verdict).toBe('undecided');
  });
});

describe('sensitivity', () => {
  it('compares formulas', async () => {
    expect((await sir('sensitivity: {b: 1, g: -g/(g + m), m: -1 - m/(g + m)}')).verdict).toBe('holds');
    expect(await sir('sensitivity: {b: 1, m: -1}')).toMatchObject({ verdict: 'fails', wrong: ['m'] });
  });

  it('compares figures', async () => {
    expect((await sir('scenario: default, sensitivity: {b: 1, g: -0.75, m: -1.25}')).verdict).toBe('holds');
    expect(await sir('scenario: default, sensitivity: {b: 1, g: 0.75}')).toMatchObject({ verdict: 'fails', wrong: ['g'] });
  });

  it("is about the spec's own R0", async () => {
    expect((await withOwnSquare('sensitivity: {b: 2}')).verdict).toBe('holds');
  });

  it('refuses a name that is no parameter', async () => {
    expect((await sir('sensitivity: {S: 1}')).error.message).toBe('S is not a parameter');
  });
});
