import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { multiplyDense } from '../../../src/algebra/univariate/dense.js';
import { routh } from '../../../src/api/routh.js';
import { evaluate } from '../../../src/expression/evaluate.js';
import { parseExpression } from '../../../src/model/parse.js';
import { routhSection } from '../../../src/report/sections/routh.js';
import { renderText } from '../../../src/report/text.js';
import { analyseRouth } from '../../../src/stability/routh/routh.js';
import { hurwitz, projectPath } from '../../corpus.js';

const valueOf = (text, values = {}) => evaluate(parseExpression(text), new Map(Object.entries(values)));
const textOf = (polynomial) => renderText({ blocks: routhSection(analyseRouth(polynomial)) }, { columns: 200, colour: false });

/** A polynomial built from its roots: a real one, or a pair re ± im*i. */
const roots = fc.array(fc.record({ re: fc.integer({ min: -2, max: 2 }), im: fc.integer({ min: 0, max: 2 }) }), {
  minLength: 1,
  maxLength: 6,
});
const expand = (some, lead) =>
  some
    .map(({ re, im }) => (im === 0 ? [-re, 1] : [re * re + im * im, -2 * re, 1]).map(BigInt))
    .reduce(multiplyDense, [BigInt(lead)])
    .reverse();
const count = (some, sign) =>
  some.reduce(
    (total, { re, im }) =>
      total +
      (Math.sign(re) === sign ?
        im === 0 ?
          1
        : 2
      : 0),
    0,
  );

const byCofactors = (matrix) =>
  matrix.length === 0 ?
    1
  : matrix[0].reduce(
      (total, entry, j) => total + (entry && (-1) ** j * entry * byCofactors(matrix.slice(1).map((row) => row.toSpliced(j, 1)))),
      0,
    );

describe('numeric polynomials', () => {
  it.each(JSON.parse(readFileSync(projectPath('test/answers/routh.json'), 'utf8')))(
    '$note',
    ({ polynomial, left, axis, right }) => {
      expect(routh(polynomial)).toMatchObject({ left, axis, right, conditions: axis + right === 0 ? [] : ['false'] });
    },
  );

  it('counts and finds the roots that a polynomial was built from', () => {
    fc.assert(
      fc.property(roots, fc.constantFrom(1, -3), (some, lead) => {
        const result = routh(expand(some, lead).join(', '));
        expect(result).toMatchObject({ left: count(some, -1), axis: count(some, 0), right: count(some, 1) });
        const wanted = some.flatMap(({ re, im }) => (im === 0 ? [`${re},0`] : [`${re},${im}`, `${re},${-im}`]));
        expect(result.roots.map((z) => `${z.map((part) => Number(part.toPrecision(14)))}`).sort()).toEqual(wanted.sort());
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it('has a table, determinants and criteria that agree with the count, through every special case', () => {
    const sparse = fc.array(fc.constantFrom(0, 0, 1, 1, -1, 2), { minLength: 1, maxLength: 10 }).map((rest) => [1, ...rest]);
    fc.assert(
      fc.property(
        fc.oneof(
          sparse,
          roots.map((some) => expand(some.slice(0, 4), -1)),
        ),
        (coefficients) => {
          const { rows, counts, criteria } = analyseRouth(coefficients.join(', '));
          expect(rows.filter((row, i) => i > 0 && row.sign !== rows[i - 1].sign).length).toBe(counts.right);
          expect(criteria.every(({ holds }) => holds)).toBe(counts.left === coefficients.length - 1);
          const result = routh(coefficients.join(', '));
          result.determinants.slice(0, 6).forEach((determinant, k) => {
            const expected = byCofactors(result.matrix.slice(0, k + 1).map((row) => row.slice(0, k + 1).map(Number)));
            expect(Math.abs(Number(determinant) - expected)).toBeLessThanOrEqual(1e-9 * Math.abs(expected));
          });
        },
      ),
      { seed: 2, numRuns: 400 },
    );
  });

  it('explains the special cases', () => {
    expect(textOf('s^3 + 2*s^2 + 4*s + 8')).toContain('derivative of the auxiliary polynomial 2*s^2 + 8');
    expect(textOf('s^4 + s^3 + 3*s^2 + 3*s + 2')).toContain('began with 0, which is replaced by epsilon');
    expect(textOf('s^6 + s^5 + 4*s^4 + 4*s^3 + 5*s^2 + 3*s + 2')).toContain('multiplied by 1 - s^2');
  });

  it('is exact with square roots: (s + sqrt(2))*(s^2 + sqrt(3))', () => {
    expect(routh('s^3 + sqrt(2)*s^2 + sqrt(3)*s + sqrt(6)')).toMatchObject({ left: 1, axis: 2, right: 0 });
  });

  it('counts at a high degree: the roots of s^70 = -1 lie at odd multiples of 180/70 degrees', () => {
    expect(routh('s^70 + 1')).toMatchObject({ left: 34, axis: 2, right: 34 });
  });
});

describe('symbolic polynomials', () => {
  it('gives the textbook conditions', () => {
    expect(routh('s^3 + a1*s^2 + a2*s + a3').conditions).toEqual(['a1 > 0', 'a3 > 0', 'a1*a2 - a3 > 0']);
  });

  it.each([1, 2, 3, 4, 5, 6])(
    'at degree %i has conditions that are right for either sign of the leading coefficient',
    (degree) => {
      const names = Array.from({ length: degree + 1 }, (_, i) => `c${i}`);
      const { conditions } = routh(names.map((name, i) => `${name}*s^${degree - i}`).join(' + '));
      const real = fc.record({ re: fc.constantFrom(-3, -2, -1, -1, 0, 1), im: fc.constant(0) });
      fc.assert(
        fc.property(
          fc.array(real, { minLength: degree, maxLength: degree }),
          fc.constantFrom(2, -2),
          fc.boolean(),
          (some, lead, paired) => {
            const chosen = paired && degree > 1 ? [{ re: some[0].re, im: 3 }, ...some.slice(2)] : some;
            const values = Object.fromEntries(expand(chosen, lead).map((c, i) => [names[i], Number(c)]));
            expect(conditions.every((condition) => valueOf(condition.replace(' > 0', ''), values) > 0)).toBe(
              count(chosen, -1) === degree,
            );
          },
        ),
        { seed: 3, numRuns: 60 },
      );
    },
  );

  it('solves for a single parameter', () => {
    expect(routh('s^4 + 3*s^3 + 3*s^2 + 2*s + K').range).toEqual({ parameter: 'K', intervals: [[0, 14 / 9]] });
    expect(routh('s^3 + k*s^2 + k*s + 2').range.intervals).toEqual([[Math.SQRT2, null]]);
    expect(routh('s^2 + k').conditions).toEqual(['false']);
  });

  it('gives the table by its rule where it is too long to write out', () => {
    const { complete, table, where } = routh(Array.from({ length: 15 }, (_, i) => `a${i}*s^${14 - i}`).join(' + '));
    const values = Object.fromEntries(expand(Array(14).fill({ re: -1, im: 0 }), 1).map((c, i) => [`a${i}`, Number(c)]));
    for (const [name, formula] of Object.entries(where)) values[name] = valueOf(formula, values);
    expect(complete).toBe(false);
    expect(valueOf(table[13][0], values) / valueOf(routh('(s + 1)^14').table[13][0])).toBeCloseTo(1, 6);
  });
});

describe('input', () => {
  it.each(['1 6 11 6', '[1, 6, 11, 6]', [1, 6, 11, 6], 'P(s) = (s + 1)(s + 2)(s + 3)', 'λ^3 + 6λ^2 + 11λ = -6'])(
    'reads %s',
    (polynomial) => {
      expect(routh(polynomial).coefficients).toEqual(['1', '6', '11', '6']);
    },
  );

  it.each([
    ['1/s + 1', /not a polynomial in s/],
    ['s^n + 1', /not a polynomial/],
    ['a*b', /which of a, b/],
    ['s - s', /constant/],
    ['5', /no variable/],
  ])('refuses %s', (polynomial, message) => expect(() => routh(polynomial)).toThrow(message));

  it('warns of a product that reads as one name', () => {
    expect(
      routh('s^2 + ks + 1')
        .warnings.map(({ message }) => message)
        .join(),
    ).toContain('k*s');
  });

  it('takes a leading minus sign on the command line, and still refuses a mistyped option', () => {
    const { stdout } = hurwitz(['routh', '-s^2 - k*s - 2', '--set', 'k=3', '--format', 'json']);
    expect(JSON.parse(stdout)).toMatchObject({ left: 2, axis: 0, right: 0 });
    expect(hurwitz(['routh', 's + 1', '--formt', 'json'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--format'),
    });
  });
});
