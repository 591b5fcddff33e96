import { describe, expect, it } from 'vitest';
import { on } from './helpers.js';

// The interior equilibrium is x = m/a, y = (1 - m/a)/a. It exists iff a > m, and (1, 0) has the eigenvalues -1 and a - m.
const prey = on("x' = x*(1 - x) - a*x*y\ny' = a*x*y - m*y", 'parameters: {a: 2, m: 1}');
// The positive equilibria are x = 1 - sqrt(1 - h), which repels, and x = 1 + sqrt(1 - h), which attracts.
const harvest = on("x' = x*(2 - x) - h", 'parameters: {h: 0.75}');

describe('given', () => {
  it('restricts a claim to the parameters that meet it', async () => {
    expect((await prey('at: {x: 1, y: 0}, type: stable')).verdict).toBe('fails');
    expect((await prey('at: {x: 1, y: 0}, given: [a < m], type: stable')).verdict).toBe('holds');
    expect((await prey('at: interior, given: [a > m], exists-iff: []')).verdict).toBe('holds');
  });

  it('has a witness that meets it', async () => {
    const [{ parameters }] = (await prey('at: {x: 1, y: 0}, given: [a > 100], type: stable')).witnesses;
    expect(new Function(`return ${parameters.a}`)()).toBeGreaterThan(100);
  });

  it.each(['', 'scenario: default, '])('selects equilibria by their coordinates (%s)', async (scenario) => {
    expect((await harvest(`${scenario}at: interior, given: [x > 1], type: stable`)).verdict).toBe('holds');
    expect((await harvest(`${scenario}at: interior, given: [x < 1], type: stable`)).verdict).toBe('fails');
  });

  it.each([
    ['at: interior, given: [a > m, m > a], type: saddle', 'can never be met'],
    ['at: interior, given: [a < m], type: saddle', 'no such equilibrium'],
    ['scenario: default, at: interior, given: [a < m], type: saddle', 'do not meet'],
    ['scenario: default, at: interior, given: [x > 1], type: saddle', 'no such equilibrium'],
    ['given: [a < 0], jacobian: [[1, 1], [1, 1]]', 'can never be met'],
  ])('says when it leaves no case: %s', async (claim, reason) => {
    expect((await prey(claim)).reason).toMatch(new RegExp(`^but only because .*${reason}`));
  });
});

describe('exists-if', () => {
  it('needs the conditions to suffice, and no more', async () => {
    expect((await prey('at: interior, exists-if: [a > 2*m]')).verdict).toBe('holds');
    expect(await prey('at: interior, exists-if: [2*a > m]')).toMatchObject({ verdict: 'fails', reason: 'not sufficient' });
  });

  it('is judged at the values of a scenario', async () => {
    expect((await prey('scenario: default, at: interior, exists-if: [a > m]')).verdict).toBe('holds');
    expect((await prey('scenario: default, at: interior, exists-if: [a > 3*m]')).remarks.join()).toContain('says nothing');
    expect((await harvest('scenario: default, at: {x: 0}, exists-if: [h < 1]')).verdict).toBe('fails');
  });

  it('points out conditions that are never met', async () => {
    expect((await prey('at: interior, exists-if: [a + m < 0]')).reason).toContain('can never be met');
  });
});

describe('unstable-if', () => {
  it('needs an eigenvalue with a positive real part', async () => {
    expect((await prey('at: {x: 1, y: 0}, unstable-if: [a > 2*m]')).verdict).toBe('holds');
    const { verdict, witnesses } = await prey('at: {x: 1, y: 0}, unstable-if: [2*a > m]');
    expect(verdict).toBe('fails');
    expect(witnesses[0].eigenvalues.every(([re]) => re <= 0)).toBe(true);
  });

  it('is judged at the values of a scenario', async () => {
    expect((await prey('scenario: default, at: {x: 1, y: 0}, unstable-if: [a > m]')).verdict).toBe('holds');
    expect((await prey('scenario: default, at: interior, unstable-if: [a > m]')).verdict).toBe('fails');
  });

  it('points out conditions that are never met', async () => {
    expect((await prey('at: interior, unstable-if: [a < m]')).reason).toContain('can never be met');
  });
});

it('lets a coordinate under at select one level of a conserved sum', async () => {
  // Without infection z rests at 1, and I grows at the rate b*S - g.
  const closed = on("S' = g*I - b*S*I*z\nI' = b*S*I*z - g*I\nz' = 1 - z");
  expect((await closed('at: {S: 1, I: 0}, unstable-if: [b > g]')).verdict).toBe('holds');
});

it('says that given was taken into account where an equilibrium is missed for it', async () => {
  expect((await prey('at: interior, given: [x > 2], exists-if: [a > m]')).remarks.join()).toContain('that meet `given`');
});
