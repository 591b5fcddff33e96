import fc from 'fast-check';
import { expect, test } from 'vitest';
import { signatureOf } from '../../src/compile/signature.js';
import { call, number, symbol } from '../../src/expression/build.js';
import { derivative } from '../../src/expression/derivative.js';
import { evaluate } from '../../src/expression/evaluate.js';
import { FUNCTIONS } from '../../src/expression/functions.js';
import { readModel } from '../../src/model/read.js';
import { compileExpressions, compileJacobian } from '../../src/numerics/program/compile.js';

function run(routine, parameters, inputs, time = 0) {
  const out = [];
  routine.setParameters(parameters);
  routine.evaluate(inputs, out, time);
  return out;
}

const jacobianOf = (text, parameters, state) => {
  const model = readModel(text);
  return run(compileJacobian(model.equations, signatureOf(model)), parameters, state);
};

const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(symbol('x'), symbol('y'), symbol('a'), symbol('t'), number(2), number(0.3), number(-1)),
    fc.array(tie('tree'), { minLength: 2, maxLength: 3 }).map((terms) => ({ kind: 'sum', terms })),
    fc.array(tie('tree'), { minLength: 2, maxLength: 3 }).map((factors) => ({ kind: 'product', factors })),
    tie('tree').map((operand) => ({ kind: 'negation', operand })),
    fc.tuple(tie('tree'), tie('tree')).map(([numerator, denominator]) => ({ kind: 'quotient', numerator, denominator })),
    fc.tuple(tie('tree'), tie('tree')).map(([base, exponent]) => ({ kind: 'power', base, exponent })),
    fc
      .tuple(fc.constantFrom(...Object.keys(FUNCTIONS)), tie('tree'), tie('tree'), tie('tree'))
      .map(([name, ...args]) => call(name, ...args.slice(0, FUNCTIONS[name].arity))),
  ),
}));

test('compiled expressions and Jacobians agree with walking the tree', () => {
  const signature = { inputs: ['x', 'y'], parameters: ['a'], time: 't' };
  const values = new Map(Object.entries({ x: 0.7, y: 1.3, a: 0.4, t: 2.1 }));
  const property = fc.property(tree, (root) => {
    const got = [compileExpressions, compileJacobian].flatMap((compile) =>
      run(compile([root], signature), [0.4], [0.7, 1.3], 2.1),
    );
    [root, derivative(root, 'x'), derivative(root, 'y')].forEach((expression, i) => {
      const want = evaluate(expression, values);
      if (Number.isFinite(want)) expect(Math.abs(got[i] - want)).toBeLessThanOrEqual(1e-9 * (1 + Math.abs(want)));
    });
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test('a long program, which is interpreted, gives the bits of short ones', () => {
  const signature = { inputs: ['x', 'y'], parameters: ['a'], time: 't' };
  const roots = fc.sample(tree, { seed: 2, numRuns: 800 });
  const valuesOf = (some) => run(compileExpressions(some, signature), [0.4], [0.7, 1.3], 2.1);
  expect(compileExpressions(roots, signature).body.length).toBeGreaterThan(1500);
  expect(valuesOf(roots)).toEqual(roots.flatMap((root) => valuesOf([root])));
});

test('slopes that other tools get wrong', () => {
  expect(jacobianOf("x' = x^n/(1 + x^n) - x", [2], [0])).toEqual([-1]);
  expect(jacobianOf("x' = x*(1-x) - -(-sqrt(x)*y)\ny' = 0", [], [0.25, 1])).toEqual([-0.5, -0.5, 0, 0]);
});

test('differentiates through definitions that use each other', () => {
  const squares = Array.from({ length: 15 }, (_, i) => `d${i + 1} = d${i}*d${i}`).join('\n');
  expect(jacobianOf(`x' = d15\nd0 = x\n${squares}`, [], [1])).toEqual([2 ** 15]);
});

test('shares subexpressions, hoists constants, and takes new parameters', () => {
  const model = readModel("x' = exp(a*b)*(x + y)\ny' = (y + x)*exp(b*a)");
  const routine = compileExpressions(model.equations, signatureOf(model));
  expect(routine.body).toHaveLength(2);
  expect(run(routine, [0, 1], [1, 2])).toEqual([3, 3]);
  expect(run(routine, [1, 1], [1, 0])).toEqual([Math.E, Math.E]);
});

test("users' names never reach the source", () => {
  const name = 'globalThis.leak = 1';
  const routine = compileExpressions([call('abs', symbol(name)), symbol('__proto__')], {
    inputs: [name],
    parameters: ['__proto__'],
  });
  expect(run(routine, [5], [-2])).toEqual([2, 5]);
  expect(String(routine.evaluate)).not.toContain('leak');
});

test('a sum of 50,000 terms compiles', () => {
  const terms = Array.from({ length: 50_000 }, (_, k) => ({ kind: 'product', factors: [number(k + 1), symbol('x')] }));
  expect(run(compileExpressions([{ kind: 'sum', terms }], { inputs: ['x'] }), [], [2])).toEqual([50_000 * 50_001]);
});
