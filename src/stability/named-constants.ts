import { Fraction } from '../algebra/fraction.js';
import { unlessUndefined } from '../algebra/rational.js';
import { findGroups, grouped } from '../equilibria/symbolic/groups.js';
import { sum } from '../expression/build.js';
import { Compactor, termsOf } from '../expression/compact.js';
import { Ring } from '../expression/ring.js';
import { type Expression, sizeOf, symbolsOf } from '../expression/tree.js';
import { type Model, constantDefinitions, rightHandSides } from '../model/model.js';
import { identityTest } from '../numerics/identity.js';
import { Budget, unlessLimited } from '../support/budget.js';
import { WORK } from '../support/tuning.js';

/**
 * A function that rewrites the polynomial terms of a formula through definitions such as R = r - f, which the author gave
 * beside the equations without using them there.
 */
export function throughConstants(model: Model): (expression: Expression) => Expression {
  const used = symbolsOf(model.equations);
  const constants = constantDefinitions(model).filter(({ name }) => !used.has(name));
  if (constants.length === 0) return (expression) => expression;
  const isPositive = (name: string): boolean => model.parameters.includes(name) && !model.real.has(name);
  const ring = new Ring([...model.parameters, ...model.states], { isPositive, budget: new Budget(WORK.writing.constants) });
  const isFree = (variable: number): boolean => variable < model.parameters.length && ring.isPositiveVariable(variable);
  const tried = <T>(step: () => T): T | undefined => unlessLimited(() => unlessUndefined(step));
  const groups =
    tried(() =>
      findGroups(
        ring,
        rightHandSides(model).map((f) => ring.fraction(f)),
        constants,
        isFree,
      ).filter(({ name }) => name),
    ) ?? [];
  const isState = (variable: number): boolean =>
    variable >= model.parameters.length && !groups.some((group) => group.variable === variable);
  const compactor = new Compactor(ring, {
    display: (variable) => groups.find((group) => group.variable === variable)?.name,
    rank: (variable) => variable + (isState(variable) ? 1e6 : 0),
  });
  const isPolynomial = (f: Fraction): boolean => ring.isRational(f) && f.poles.every(({ base }) => !base.variables.some(isState));
  const rewritten = (expression: Expression): Expression => {
    const terms = termsOf(expression).filter((term) => isPolynomial(ring.fraction(term)));
    const joined = compactor.expression(grouped(ring, groups, Fraction.sum(terms.map((term) => ring.fraction(term)))));
    return sizeOf(joined) < sizeOf(sum(terms)) ?
        sum([joined, ...termsOf(expression).filter((term) => !terms.includes(term))])
      : expression;
  };
  const isSame = identityTest((name) => model.definitions.find((definition) => definition.name === name)?.value);
  return (expression) => {
    const form = groups.length > 0 ? tried(() => rewritten(expression)) : undefined;
    return form && isSame(form, expression) ? form : expression;
  };
}
