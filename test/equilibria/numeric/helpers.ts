import { expect } from 'vitest';
import { readModel } from '../../../src/model/read.js';
import { resolveSetting } from '../../../src/model/setting.js';
import { numericEquilibria } from '../../../src/stability/numeric/equilibria.js';

/** `equations` are separated by semicolons. */
export function solve(equations, { set, initial, ...options } = {}) {
  const model = readModel(equations.replaceAll('; ', '\n'));
  return numericEquilibria(model, resolveSetting(model, { set, initial }), options);
}

const isClose = (a, b) => Math.abs(a - b) <= 1e-8 * Math.abs(b) + 1e-300;

/** The same points, with the same verdicts and eigenvalues. */
export function expectEquilibria(found, wanted) {
  expect(found.length, JSON.stringify(found.map(({ point }) => point))).toBe(wanted.length);
  for (const { point, stable, eigenvalues } of wanted) {
    const match = found.find((other) => Object.keys(point).every((state) => isClose(other.point[state], point[state])));
    expect(match?.stable, JSON.stringify(point)).toBe(stable);
    const left = [...(match.eigenvalues ?? [])];
    expect(left.length).toBe(eigenvalues?.length ?? 0);
    for (const [re, im] of eigenvalues ?? []) {
      const gaps = left.map((z) => Math.hypot(z[0] - re, z[1] - im));
      expect(Math.min(...gaps)).toBeLessThanOrEqual(1e-7 * Math.hypot(re, im) + 1e-12);
      left.splice(gaps.indexOf(Math.min(...gaps)), 1);
    }
  }
}
