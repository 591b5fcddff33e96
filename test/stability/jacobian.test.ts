import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { nodeHost } from '../../src/cli/host.js';
import { evaluate } from '../../src/expression/evaluate.js';
import { toPlain } from '../../src/expression/plain.js';
import { jacobian, readModel } from '../../src/index.js';
import { parseExpression } from '../../src/model/parse.js';
import { crossCheck } from '../../src/stability/cross-check.js';
import { jacobianOf } from '../../src/stability/jacobian.js';
import { isSame } from '../analysis/formulas.js';
import { corpus, hurwitz, spec } from '../corpus.js';

const at = (text, values) => evaluate(parseExpression(text), new Map(Object.entries(values)));
const tokens = (text) => text.match(/[\w.]+|\S/g).length;

describe('jacobian', () => {
  it.each(corpus)('of $name agrees with central differences', ({ text, answers: { model } }) => {
    const values = Object.fromEntries([...model.states, ...model.parameters].map((name, k) => [name, 0.4 + ((k * 0.37) % 1)]));
    jacobian(text).jacobian.forEach((row, i) =>
      row.forEach((entry, j) => {
        const moved = (step) => at(model.rhs[i], { ...values, [model.states[j]]: values[model.states[j]] + step });
        expect(at(entry, values)).toBeCloseTo((moved(1e-5) - moved(-1e-5)) / 2e-5, 6);
      }),
    );
  });

  it.each(['fear-cooperation', 'diseased-predator', 'group-defence', 'mangrove-migration', 'monod-haldane'])(
    "of %s is at most 1.5 times as long as the paper's, entry by entry",
    (name) => {
      const printed = parse(spec(name).text, { schema: 'failsafe' }).claims.find(({ id }) => id === 'jacobian').jacobian;
      const ours = jacobianOf(readModel(spec(name).text));
      printed.forEach((row, i) =>
        row.forEach((theirs, j) => {
          expect(tokens(toPlain(ours[i][j])), `J${i + 1}${j + 1}`).toBeLessThanOrEqual(1.5 * tokens(theirs));
        }),
      );
    },
  );

  it('is finite at 0 for a Hill power', () => {
    expect(at(jacobian("x' = x^n/(1 + x^n) - x").jacobian[0][0], { x: 0, n: 2 })).toBe(-1);
  });

  it('keeps the signs of nested minuses', () => {
    expect(at(jacobian("x' = x*(1-x) - -(-sqrt(x)*y)\ny' = 0").jacobian[0][0], { x: 0.25, y: 1 })).toBe(-0.5);
  });

  it('gives the textbook form of a saturating response', () => {
    expect(jacobian("x' = a*x/(h + x)").jacobian).toEqual([['a*h/(h + x)^2']]);
  });

  it('writes definitions out', () => {
    expect(isSame(jacobian("x' = F*G\nF = a*x\nG = F + 1").jacobian[0][0], '2*a^2*x + a')).toBe(true);
  });
});

describe('the cross-check', () => {
  it('finds both packages in agreement, whatever the names', () => {
    const { stdout } = hurwitz(
      ['jacobian', '-', '--cross-check', '--format', 'json'],
      "E' = e*sqrt(E)/(1 + E) - i*atan(I)\nI' = gamma*exp(-pi*E)*I^0.3",
    );
    const counts = JSON.parse(stdout).crossCheck.map((check) => [check.package, check.identical + check.agreeing]);
    expect(counts).toEqual([
      ['mathjs', 4],
      ['algebrite', 4],
    ]);
  });

  it('reports the difference from a wrong entry', () => {
    const checks = crossCheck(nodeHost, ['x'], [parseExpression('x^3')], [[parseExpression('3*x^2 + 1')]]);
    expect(checks.map(({ different }) => different.map(({ entry, difference }) => [entry, toPlain(difference)]))).toEqual([
      [['J11', '1']],
      [['J11', '1']],
    ]);
  });
});
