import { describe, expect, it } from 'vitest';
import { toModel } from '../../src/api/model.js';
import { evaluate } from '../../src/expression/evaluate.js';
import { reproductionNumberOf } from '../../src/stability/reproduction-number.js';
import { Budget } from '../../src/support/budget.js';

const numberOf = (text) => reproductionNumberOf(toModel(text), new Budget());

describe('the reproduction number alone', () => {
  it('is written in the parameters, without definitions or the names of strains', () => {
    const found = numberOf(`S' = L - b1*S*I1 - b2*S*I2 - m*S\nI1' = b1*S*I1 - k*I1\nI2' = b2*S*I2 - m*I2\nk = m + g`);
    expect(found).toMatchObject({ infected: ['I1', 'I2'], isProved: true });
    const at = (b2) => evaluate(found.value, new Map(Object.entries({ L: 2, m: 1, g: 3, b1: 6, b2 })));
    expect([at(1), at(5)]).toEqual([3, 10]);
  });

  it('is absent for a predator and its prey', () => {
    expect(numberOf(`x' = r*x*(1 - x/K) - a*x*y\ny' = e*a*x*y - m*y`)).toBeUndefined();
  });
});
