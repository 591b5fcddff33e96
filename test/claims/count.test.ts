import { describe, expect, it } from 'vitest';
import { on } from './helpers.js';

// The equilibria are the roots of x^2 - 2*x + h: two positive ones for h < 1, a double one at h = 1, and none beyond.
const harvest = on("x' = x*(2 - x) - h", 'parameters: {h: 0.75}\nscenarios: {edge: {parameters: {h: 1}}}');
// One interior equilibrium iff a > m.
const prey = on("x' = x*(1 - x) - a*x*y\ny' = a*x*y - m*y");
// The spruce budworm has one positive equilibrium or three, as at r = 1/2 and K = 10.
const budworm = on("x' = r*x*(1 - x/K) - x^2/(1 + x^2)", 'parameters: {r: 0.5, K: 10}');
const closed = on("S' = g*I - b*S*I\nI' = b*S*I - g*I", 'parameters: {b: 0.5, g: 2}\ninitial: {S: 9, I: 1}');

describe('count', () => {
  it('is read off the list of a scenario, and corrected', async () => {
    expect((await budworm('scenario: default, at: interior, count: 3')).verdict).toBe('holds');
    const { verdict, corrections, witnesses } = await harvest('scenario: default, at: interior, count: 1');
    expect([verdict, corrections[0].correct]).toEqual(['fails', '2']);
    expect(witnesses.map(({ point }) => point.x)).toEqual(['1/2', '3/2']);
  });

  it('counts a double root once, and only the points that meet given', async () => {
    expect((await harvest('scenario: edge, at: interior, count: 1')).verdict).toBe('holds');
    expect((await harvest('scenario: default, at: interior, given: [x > 1], count: 1')).verdict).toBe('holds');
  });

  it.each([
    [prey, 'at: interior, given: [a > m], count: 1'],
    [prey, 'at: interior, given: [a < m], count: 0'],
    [prey, 'at: {x: 1, y: 0}, count: 1'],
    [harvest, 'at: interior, given: [h < 1], count: 2'],
    [on("x' = s + a*x - b*x - x^2"), 'at: interior, count: 1'],
  ])('is proved for all parameters (%#)', async (model, claim) => {
    expect((await model(claim)).verdict).toBe('holds');
  });

  it.each([
    [prey, 'at: interior, count: 1', 'none'],
    [prey, 'at: interior, count: 0', '1'],
    [budworm, 'at: interior, count: 1', '3'],
    [harvest, 'at: interior, given: [h <= 1], count: 2', '1'],
  ])('is refuted by values with another count (%#)', async (model, claim, found) => {
    expect(await model(claim)).toMatchObject({ verdict: 'fails', reason: expect.stringContaining(`there can be ${found},`) });
  });

  it('takes a conserved sum at the level of the initial values, and otherwise does not count', async () => {
    expect((await closed('scenario: default, at: interior, count: 1')).verdict).toBe('holds');
    expect((await closed('at: interior, count: 1')).verdict).toBe('undecided');
  });

  it('must be a whole number', async () => {
    expect((await prey('at: interior, count: two')).error.message).toContain('whole number');
  });
});
