// Evaluates the JSON of `analyze` as a user's script would.
import { substitute } from '../../src/expression/build.js';
import { evaluate, meets } from '../../src/expression/evaluate.js';
import { Ring } from '../../src/expression/ring.js';
import { symbolsOf } from '../../src/expression/tree.js';
import { parseExpression, parseInequalities } from '../../src/model/parse.js';
import { eigenvalues } from '../../src/numerics/eigenvalues.js';

/** The expression with the names in `formulas` written out, except those in `kept`. */
export function writtenOut(text, formulas = {}, kept = []) {
  const expression = typeof text === 'string' ? parseExpression(text, { names: ['e'] }) : text;
  const names = [...symbolsOf(expression)].filter(
    (name) => Object.hasOwn(formulas, name) && formulas[name] !== name && !kept.includes(name),
  );
  return substitute(expression, new Map(names.map((name) => [name, writtenOut(formulas[name], formulas, kept)])));
}

/** a/b as a canonical fraction, with its ring. */
function ratio(a, b, formulas) {
  const ring = new Ring([], { isPositive: () => true });
  return { ring, value: ring.fraction(writtenOut(a, formulas)).divide(ring.fraction(writtenOut(b, formulas))) };
}

export const isSame = (a, b, formulas) =>
  new Ring([], { isPositive: () => true }).fraction(writtenOut(`(${a}) - (${b})`, formulas)).isZero;

/** Whether the two differ by a factor free of `variable`. */
export function isProportional(a, b, variable, formulas) {
  const { ring, value } = ratio(a, b, formulas);
  return !value.isZero && !value.mentions(ring.variable(variable));
}

/** Whether two strict inequalities differ by an evidently positive factor. */
export function isSameInequality(a, b, formulas) {
  const gap = (text) => {
    const [left, right] = text.split(/[<>]/);
    return text.includes('>') ? `(${left}) - (${right})` : `(${right}) - (${left})`;
  };
  const { ring, value } = ratio(gap(a), gap(b), formulas);
  return ring.isPositive(value);
}

export function holds(text, values, where) {
  if (text === 'false') return false;
  const [{ left, relation, right }] = parseInequalities(text);
  const at = (side) => evaluate(writtenOut(side, where, [...values.keys()]), values);
  return meets(relation, at(left) - at(right));
}

function realRoots(polynomial, variable, values) {
  const ring = new Ring([variable]);
  const coefficients = ring
    .fraction(polynomial)
    .numerator.coefficientsIn(0)
    .map((c) => evaluate(ring.expression(c), values));
  const lead = coefficients.pop();
  const companion = coefficients.map((c, i) =>
    coefficients.map((_, j) => (j === coefficients.length - 1 ? -c / lead : Number(i === j + 1))),
  );
  return eigenvalues(companion)
    .filter(([, im]) => im === 0)
    .map(([re]) => re);
}

/** The points at which a family of a rational model says that it exists, each with all its values. */
export function existingPoints(family, parameters) {
  let scopes = [new Map(Object.entries(parameters))];
  const kept = family.roots.map(({ variable }) => variable);
  for (const { variable, polynomial } of family.roots) {
    scopes = scopes.flatMap((values) =>
      realRoots(writtenOut(polynomial, family.where, kept), variable, values).map(
        (root) => new Map([...values, [variable, root]]),
      ),
    );
  }
  const formulas = { ...family.where, ...family.point };
  return scopes
    .map(
      (values) =>
        new Map([
          ...values,
          ...Object.keys(family.point).map((state) => [state, evaluate(writtenOut(state, formulas, kept), values)]),
        ]),
    )
    .filter(
      (values) =>
        [...values.values()].every(Number.isFinite) && family.exists.every((condition) => holds(condition, values, family.where)),
    );
}
