import { expect, it } from 'vitest';
import { bifurcate } from '../../../src/index.js';

it('changes the stability of a branch where it crosses a continuum', () => {
  // At x = K the eigenvalue is d - b.
  const { branches } = bifurcate("x' = (b - d)*x*(1 - x/K)", { set: { d: 0.7, K: 3 }, vary: 'b=0.1:2' });
  const { points } = branches.find((branch) => branch.points.every(({ point }) => Math.abs(point.x - 3) < 1e-9));
  expect(points.some(({ value }) => Math.abs(value - 0.7) < 1e-7)).toBe(true);
  for (const { value, stable } of points.filter((point) => Math.abs(point.value - 0.7) > 1e-7)) expect(stable).toBe(value > 0.7);
});

it('ends a branch in the transcritical point at 0', () => {
  const { events, special } = bifurcate("equations: x' = r*x - x^2\nreal: [r]", { vary: 'r=-1:1' });
  expect([events.map(({ type, value }) => [type, value]), special]).toEqual([[['transcritical', 0]], []]);
});

it('takes a segment of equilibria for no branch', () => {
  const { branches } = bifurcate("x' = x*(1 - x - a*y); y' = y*(1 - y - x)", { vary: 'a=0.2:2' });
  expect(branches.filter(({ points }) => points.some(({ point }) => point.x > 1e-6 && point.y > 1e-6))).toEqual([]);
});
