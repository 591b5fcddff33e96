import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Rational } from '../../src/algebra/rational.js';
import { feasiblePoint } from '../../src/algebra/simplex.js';

const vector = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 4, maxLength: 4 });
const dot = (row, x) => row.reduce((total, c, k) => total + c * x[k], 0);
const condition = (row, value) => ({ row: row.map((c) => Rational.of(value < 0 ? -c : c)), value: Rational.of(Math.abs(value)) });

it('finds a point where one was planted', () => {
  const rows = (min) => fc.array(vector(min, 3), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(vector(0, 3), rows(-3), rows(0), (planted, equal, bounded) => {
      const [equations, bounds] = [equal, bounded].map((list) => list.map((row) => condition(row, dot(row, planted))));
      const x = feasiblePoint(equations, bounds);
      const excess = ({ row, value }) => row.reduce((total, c, k) => total.add(c.multiply(x[k])), value.negate()).sign;
      expect(
        x.every(({ sign }) => sign >= 0) && equations.every((c) => excess(c) === 0) && bounds.every((c) => excess(c) <= 0),
      ).toBe(true);
    }),
    { seed: 1, numRuns: 300 },
  );
});

it("finds none where the sum of the equations has no positive coefficient and a positive value (Farkas's lemma)", () => {
  fc.assert(
    fc.property(vector(-3, 3), vector(-3, 0), fc.integer({ min: -4, max: 4 }), (row, total, value) => {
      const other = total.map((c, k) => c - row[k]);
      expect(feasiblePoint([condition(row, value), condition(other, 1 - value)], [])).toBeUndefined();
    }),
    { seed: 1, numRuns: 300 },
  );
});
