import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Polynomial } from '../../../src/algebra/polynomial.js';
import { Rational } from '../../../src/algebra/rational.js';
import { Real } from '../../../src/algebra/real/real.js';
import { radical } from '../../../src/algebra/real/roots.js';
import { partition, solutionCells } from '../../../src/algebra/solve/cells.js';
import { eliminate } from '../../../src/algebra/solve/projection.js';
import { solveSystem } from '../../../src/algebra/solve/solve.js';
import { liesOn } from '../../../src/algebra/solve/system.js';
import { Budget } from '../../../src/support/budget.js';
import { between, constant, holds, listOf, multiplyAll, polynomial, range, x, y, z } from '../definitions.js';

const budget = new Budget();
const system = (count, equations, more = {}) => ({ variables: range(count), equations, nonZero: [], nonNegative: [], ...more });
const numbers = (point) => point.map((value) => value.toNumber(budget));
const texts = (points) => points.map((point) => `${point.map((value) => Math.round(value * 1e7) + 0)}`).sort();
const grid = (lists) => lists.reduce((points, list) => points.flatMap((point) => list.map((value) => [...point, value])), [[]]);
const exactly = (p, point) => p.evaluate(point.map((value) => Rational.of(value)));
/** In floating point, where the small inputs here keep what is not zero far from it. */
function signAt(p, point) {
  const terms = p.terms.map(({ coefficient, powers }) =>
    powers.reduce((value, [v, k]) => value * point[v] ** k, Number(coefficient)),
  );
  const sum = terms.reduce((a, b) => a + b, 0);
  return Math.abs(sum) <= 1e-12 * Math.max(0, ...terms.map(Math.abs)) ? 0 : Math.sign(sum);
}
const isAllowed = ({ nonZero, nonNegative }, point) =>
  nonZero.every((p) => signAt(p, point) !== 0) &&
  nonNegative.every((factors) => factors.reduce((sign, p) => sign * signAt(p, point), 1) >= 0);
const solves = (given, point) => given.equations.every((p) => signAt(p, point) === 0) && isAllowed(given, point);

const tiny = fc.bigInt(-2n, 2n);
const line = listOf(between(-2, 2), 3).map(([a, b, c]) =>
  x
    .scale(BigInt(a))
    .add(y.scale(BigInt(b)))
    .add(constant(c)),
);
const limits = fc.record({
  nonZero: listOf(line, 0, 1),
  nonNegative: fc.oneof(fc.subarray([[x], [y]]), listOf(listOf(line, 1, 2), 1)),
});

describe('systems with finitely many solutions', () => {
  // u^2 = k for each of the new coordinates u, where k is a square, no square, zero or negative.
  const squares = listOf(fc.constantFrom(1, 4, 2, 3, 0, -1), 3);
  const rootsOf = (k) => (k < 0 ? [] : [...new Set([Math.sqrt(k), -Math.sqrt(k) + 0])]);

  it.each([
    [2, 50],
    [3, 20],
  ])('in %i variables have the solutions that a change of coordinates and of equations hides', (count, runs) => {
    const weights = listOf(count === 2 ? polynomial(2, 2, tiny, 1) : tiny.map(constant), 3);
    holds(runs, squares, listOf(between(-2, 2), 4), weights, limits, (ks, [a, b, c, d], [p, q, r], more) => {
      const second = y.add(x.scale(BigInt(a))).add(constant(b));
      const coordinates = [x.add(second.scale(BigInt(c))), second, z.add(x.scale(BigInt(d)))];
      const original = ([u, v, w]) => [u - c * v, v - b - a * (u - c * v), w - d * (u - c * v)].slice(0, count);
      // Adding a multiple of one equation to another keeps the solutions.
      const equations = range(count).map((i) => coordinates[i].power(2).subtract(constant(ks[i])));
      [p, q, r]
        .slice(0, count)
        .forEach((weight, i) => (equations[i] = equations[i].add(weight.multiply(equations[(i + 1) % count]))));
      const given = system(count, equations, more);
      const snapped = (point) => point.map((value) => (Math.abs(value) < 1e-9 ? 0 : value));
      const wanted = grid(ks.slice(0, count).map(rootsOf))
        .map(original)
        .map(snapped)
        .filter((point) => isAllowed(given, point));
      const found = solveSystem(given, budget);
      expect(found.filter(({ family }) => family)).toEqual([]);
      expect(texts(found.map(({ point }) => numbers(point)))).toEqual(texts(wanted));
    });
  });

  it('are the planted points, where one sum of squares is all that is given', () => {
    holds(
      25,
      fc.uniqueArray(listOf(between(-2, 2), 2), { minLength: 1, maxLength: 2, selector: String }),
      limits,
      (points, more) => {
        const circles = points.map(([a, b]) =>
          x
            .subtract(constant(a))
            .power(2)
            .add(y.subtract(constant(b)).power(2)),
        );
        const given = system(2, [multiplyAll(circles)], more);
        const found = solveSystem(given, budget);
        expect(found.filter(({ family }) => family)).toEqual([]);
        expect(texts(found.map(({ point }) => numbers(point)))).toEqual(texts(points.filter((point) => isAllowed(given, point))));
      },
    );
  });
});

describe('any system', () => {
  const product = (count) => listOf(polynomial(count, 3, tiny, count === 2 ? 2 : 1), 1, 2).map(multiplyAll);
  // Linear in x and in z, with coefficients that vanish at some of its points.
  const cone = listOf(between(-2, 2).map(constant), 3).map(([a, b, c]) =>
    x.add(a).multiply(z.add(c)).subtract(y.add(b).power(2)),
  );
  const equation = (count) => (count === 2 ? product(2) : fc.oneof(product(3), cone));

  it.each([
    [2, 50],
    [3, 30],
  ])('in %i variables has only true solutions, which cover those that brute force finds on a grid', (count, runs) => {
    holds(runs, listOf(equation(count), 1, count), limits, (equations, more) => {
      const given = system(count, equations, more);
      const found = solveSystem(given, budget);
      expect(found.map(({ point }) => numbers(point)).filter((point) => !solves(given, point))).toEqual([]);
      const isCovered = (wanted) =>
        found.some(({ point, family }) =>
          family ? liesOn(family, wanted.map(Real.of), budget) : `${numbers(point)}` === `${wanted}`,
        );
      const trials = grid(range(count).map(() => [-2, -1, 0, 1, 2]));
      expect(trials.filter((point) => solves(given, point) && !isCovered(point))).toEqual([]);
    });
  });
});

describe('continua', () => {
  it.each([2, 3])(
    'in %i variables: a sphere is a family, a point or nothing, by its radius and its reach past a plane',
    (count) => {
      holds(8, listOf(between(-2, 2), count), between(-1, 2), between(-3, 3), (centre, radius, edge) => {
        const distance = Polynomial.sum(centre.map((c, v) => Polynomial.variable(v).subtract(constant(c)).power(2)));
        const sphere = distance.subtract(constant(radius * Math.abs(radius)));
        const given = system(count, [sphere], { nonNegative: [[x.subtract(constant(edge))]] });
        const found = solveSystem(given, budget);
        const reach = centre[0] + radius - edge;
        const dimensions = found.map(({ family }) => family?.dimension ?? 0);
        if (radius < 0 || reach < 0) expect(found).toEqual([]);
        else if (radius === 0 || reach === 0) expect(dimensions).toEqual([0]);
        else expect(dimensions[0]).toBe(count - 1);
        expect(found.every(({ point }) => solves(given, numbers(point)))).toBe(true);
      });
    },
  );
});

describe('cells', () => {
  const shifted = (variable, sevenths) => variable.scale(7n).subtract(constant(sevenths));

  it('hold the point where two lines were made to cross, and both branches of a hyperbola', () => {
    holds(30, between(-30, 30), between(-30, 30), fc.bigInt(2n, 5n), (a, b, slope) => {
      const [u, v] = [shifted(x, a), shifted(y, b)];
      const crossing = solutionCells(system(2, [u.add(v), u.subtract(v.scale(slope))]), budget);
      expect(crossing.map(({ point, dimension }) => [...numbers(point), dimension])).toEqual([[a / 7, b / 7, 0]]);
      const branches = solutionCells(system(2, [u.multiply(v).subtract(constant(slope))]), budget);
      expect(new Set(branches.map(({ point }) => signAt(u, numbers(point))))).toEqual(new Set([-1, 1]));
    });
  });

  it('partition the line at the distinct cuts', () => {
    holds(50, listOf(between(-9, 9), 0, 5), (signedSquares) => {
      const cuts = signedSquares.map((k) => radical(Real.of(Math.abs(k)), 2, budget).multiply(Real.of(Math.sign(k))));
      const { roots, gaps } = partition(cuts, budget);
      const wanted = [...new Set(signedSquares)].sort((a, b) => a - b).map((k) => Math.sign(k) * Math.sqrt(Math.abs(k)));
      expect(numbers(roots)).toEqual(wanted.map((root) => expect.closeTo(root, 14)));
      expect(gaps.map(({ rational }) => wanted.filter((root) => root <= rational.toNumber()).length)).toEqual(
        range(wanted.length + 1),
      );
      expect(numbers(gaps).filter((gap) => wanted.includes(gap))).toEqual([]);
    });
  });

  it.each([
    [2, 2, 30],
    [3, 1, 15],
  ])('in %i variables show every pattern of signs that a grid shows', (count, degree, runs) => {
    holds(runs, listOf(polynomial(count, 3, tiny, degree), 2), (curves) => {
      // p*p is never negative, so this asks for all of space, cut along the curves.
      const cells = solutionCells(system(count, [], { nonNegative: curves.map((p) => [p, p]) }), budget);
      const patterns = new Set(cells.map(({ point }) => `${curves.map((p) => signAt(p, numbers(point)))}`));
      const trials = grid(range(count).map(() => [-5, -2, -1, 0, 1, 2, 5]));
      expect(trials.filter((point) => !patterns.has(`${curves.map((p) => exactly(p, point).sign)}`))).toEqual([]);
      // Open cells count +1, the next -1, and so on: Euler's characteristic of space.
      expect(cells.reduce((sum, { dimension }) => sum + (-1) ** (count - dimension), 0)).toBe(1);
    });
  });
});

it('projects a planted solution onto a solution, and lifts it back among true solutions only', () => {
  const curve = polynomial(2, 4, tiny);
  holds(60, listOf(curve, 2, 3), listOf(between(-2, 2), 2), (curves, planted) => {
    // Each has leading form x^n + y^(n + 1) for its own n, by weighted degree, which keeps it irreducible and distinct.
    const equations = curves.map((lower, i) => {
      const kept = lower.filter(
        (term) => (i + 3) * lower.exponent(term, 0) + (i + 2) * lower.exponent(term, 1) < (i + 2) * (i + 3),
      );
      const p = kept.add(x.power(i + 2)).add(y.power(i + 3));
      return p.subtract(constant(exactly(p, planted).numerator));
    });
    const { variable, equations: below, lift } = eliminate(equations, budget);
    expect(below.map((p) => [p.isZero, p.degree(variable), exactly(p, planted).sign])).toEqual(
      curves.slice(1).map(() => [false, 0, 0]),
    );
    const values = numbers(lift(planted.map(Real.of), false));
    expect(values).toContain(planted[variable]);
    expect(values.every((value) => solves(system(2, equations), planted.with(variable, value)))).toBe(true);
  });
});
