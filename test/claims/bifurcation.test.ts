import { describe, expect, it } from 'vitest';
import { on } from './helpers.js';

const claim = (type, parameter, value) => `bifurcation: {type: ${type}, parameter: ${parameter}, value: ${value}}`;

// The two equilibria meet at h = r^2/4.
const harvest = on("x' = x*(r - x) - h", 'parameters: {r: 1.5, h: 0.1}');
// The Brusselator has a supercritical Hopf bifurcation at b = 1 + a^2.
const brusselator = on("x' = a - (b + 1)*x + x^2*y\ny' = b*x - x^2*y", 'parameters: {a: 1.5, b: 1}');
// At b = 1 the rate is (c - 1)*x^2 - c*x^3, so the bifurcation at 0 is backward iff c > 1.
const contagion = on("x' = b*x*(1 + c*x)*(1 - x) - x", 'parameters: {b: 0.5, c: 2}');

describe('a bifurcation under a scenario', () => {
  it('is confirmed to the printed digits', async () => {
    expect((await harvest(`scenario: default, ${claim('fold', 'h', 0.56)}`)).verdict).toBe('holds');
    expect((await brusselator(`scenario: default, ${claim('supercritical hopf', 'b', 3.25)}`)).verdict).toBe('holds');
    expect((await contagion(`scenario: default, at: {x: 0}, ${claim('backward', 'b', 1)}`)).verdict).toBe('holds');
  });

  it('has a wrong value corrected', async () => {
    const { verdict, wrong, corrections } = await harvest(`scenario: default, ${claim('fold', 'h', 0.75)}`);
    expect([verdict, wrong, corrections[0].correct]).toEqual(['fails', ['value'], '0.5625']);
  });

  it('has a wrong type named', async () => {
    expect((await brusselator(`scenario: default, ${claim('subcritical hopf', 'b', 3.25)}`)).reason).toContain('supercritical');
    expect(await contagion(`scenario: default, at: {x: 0}, ${claim('forward', 'b', 1)}`)).toMatchObject({
      verdict: 'fails',
      reason: 'it is a backward bifurcation',
    });
  });

  it('tests given at the critical value', async () => {
    expect((await harvest(`scenario: default, given: [h > 0.5], ${claim('fold', 'h', 0.56)}`)).reason).toContain(
      'there is a fold',
    );
  });
});

describe('a bifurcation for all parameters', () => {
  it.each([
    [harvest, `at: interior, ${claim('fold', 'h', 'r^2/4')}`],
    [brusselator, `at: interior, ${claim('hopf', 'b', '1 + a^2')}`],
    [contagion, `at: {x: 0}, ${claim('transcritical', 'b', 1)}`],
    [contagion, `at: {x: 0}, given: [c < 1], ${claim('forward', 'b', 1)}`],
    [on("x' = (a - b)*x - x^3", 'real: [x]'), `at: {x: 0}, ${claim('pitchfork', 'a', 'b')}`],
  ])('is proved (%#)', async (model, text) => {
    expect((await model(text)).verdict).toBe('holds');
  });

  it.each([
    [harvest, `at: interior, ${claim('fold', 'h', 'r^2/8')}`],
    [harvest, `at: interior, ${claim('fold', 'h', 'r^2')}`],
    [brusselator, claim('hopf', 'b', '2 + a^2')],
    [contagion, `at: {x: 0}, given: [c < 1.01], ${claim('forward', 'b', 1)}`],
  ])('is refuted (%#)', async (model, text) => {
    expect((await model(text)).verdict).toBe('fails');
  });

  it('stays likely where only samples speak for it', async () => {
    expect((await brusselator(`at: interior, ${claim('supercritical hopf', 'b', '1 + a^2')}`)).verdict).toBe('likely');
  });

  it('is not refuted for naming the branch that meets the boundary', async () => {
    expect((await contagion(`at: interior, ${claim('transcritical', 'b', 1)}`)).verdict).toBe('undecided');
  });

  it('needs a known type and parameter', async () => {
    expect((await harvest(claim('flod', 'h', 1))).error.cure).toContain('fold');
    expect((await harvest(claim('fold', 'x', 1))).error.message).toBe('x is not a parameter');
  });
});
