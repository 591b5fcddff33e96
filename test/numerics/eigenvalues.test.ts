import fc from 'fast-check';
import { expect, it } from 'vitest';
import { eigenvalues } from '../../src/numerics/eigenvalues.js';

const rounded = (values) =>
  values.map((z) => z.map((part) => Number(part.toFixed(9)) + 0)).sort((a, b) => a[0] - b[0] || a[1] - b[1]);

it('converges where plain shifts cycle', () => {
  expect(
    rounded(
      eigenvalues([
        [0, 1, 0],
        [0, 0, 1],
        [1, 0, 0],
      ]),
    ),
  ).toEqual([
    [-0.5, -0.866025404],
    [-0.5, 0.866025404],
    [1, 0],
  ]);
  expect(
    rounded(
      eigenvalues([
        [0, 0, -1],
        [0, 0, 1],
        [1, -1, 0],
      ]),
    ),
  ).toEqual([
    [0, -1.414213562],
    [0, 0],
    [0, 1.414213562],
  ]);
});

it('has the power sums of the matrix, however its variables are scaled', () => {
  const sparse = fc.integer({ min: 1, max: 7 }).chain((n) => {
    const listOf = (item) => fc.array(item, { minLength: n, maxLength: n });
    return fc.tuple(listOf(listOf(fc.constantFrom(0, 0, 0, 1, -1, 2))), listOf(fc.integer({ min: -9, max: 9 })));
  });
  fc.assert(
    fc.property(sparse, ([matrix, orders]) => {
      const values = eigenvalues(matrix.map((row, i) => row.map((entry, j) => entry * 10 ** (orders[i] - orders[j]))));
      let power = matrix;
      for (let k = 1; k <= matrix.length; k++) {
        const sum = values.reduce((total, [re, im]) => total + Math.hypot(re, im) ** k * Math.cos(k * Math.atan2(im, re)), 0);
        expect(Math.abs(sum - power.reduce((trace, row, i) => trace + row[i], 0))).toBeLessThan(1e-5 * 3 ** k);
        power = power.map((row) => matrix.map((_, j) => row.reduce((total, entry, m) => total + entry * matrix[m][j], 0)));
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it('splits a cluster in a matrix that is far from normal', () => {
  const column = [
    -0.0010293236698149214, -0.03790783312562029, -0.39525788401641027, 0.1891150885614844, 15.379138646637426,
    -32.125595352422565, -255.0481355813848, 1695.2114046616398, -4939.705078092472, 8946.05419937547, -11239.281412630902,
    10379.716072171475, -7303.690070547932, 3986.0532108521456, -1679.8305620374654, 529.363918910617, -116.71203595633378,
    15.907029471890953,
  ];
  const companion = column.map((last, i) => column.map((_, j) => (j === column.length - 1 ? last : Number(i === j + 1))));
  // The real parts of the first four, from NumPy.
  [-0.083707, -0.083228, -0.083228, -0.08223].forEach((expected, k) =>
    expect(eigenvalues(companion)[k][0]).toBeCloseTo(expected, 5),
  );
});
