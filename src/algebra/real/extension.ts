// Exact arithmetic with one root adjoined, which decides whether a number is zero. A number's recipe is replayed on
// polynomials in the root, modulo the root's own polynomial. Their coefficients are integers where that is irreducible
// and no other root occurs, and otherwise numbers built from earlier roots, whose signs are decided in the same way.
import type { Budget } from '../../support/budget.js';
import { bitLength, gcdInteger } from '../integer.js';
import {
  type Dense,
  addDense,
  divideDense,
  multiplyDense,
  pseudoRemainder,
  scaleDense,
  subtractDense,
} from '../univariate/dense.js';
import { type RealPolynomial, addReal, divideReal, monicReal, multiplyReal, negateReal, trimReal } from './polynomial.js';
import { type Generator, Real } from './real.js';

interface Extension<Element> {
  readonly root: Element;
  constant(value: Real): Element;
  negate(a: Element): Element;
  add(a: Element, b: Element, budget: Budget): Element;
  multiply(a: Element, b: Element, budget: Budget): Element;
  inverse(a: Element, budget: Budget): Element;
}

/** A function that writes numbers as polynomials in the generator, and remembers them. */
export function expander<Element>(generator: Generator, field: Extension<Element>): (value: Real, budget: Budget) => Element {
  const known = new WeakMap<Real, Element>();
  const compute = (value: Real, budget: Budget): Element => {
    const { recipe } = value;
    if (recipe.kind === 'rational' || !value.generators.includes(generator)) return field.constant(value);
    if (recipe.kind === 'root') return field.root;
    if ('operand' in recipe) return field[recipe.kind](expand(recipe.operand, budget), budget);
    return field[recipe.kind](expand(recipe.left, budget), expand(recipe.right, budget), budget);
  };
  const expand = (value: Real, budget: Budget): Element =>
    known.get(value) ?? known.set(value, compute(value, budget)).get(value)!;
  return expand;
}

interface Scaled {
  readonly top: Dense;
  readonly bottom: bigint;
}

const wordsOf = (f: Dense): number => 1 + Math.max(0, ...f.map(bitLength)) / 256;

/** The gcd of `start` and the coefficients, charged at the cost of Euclid's algorithm. */
function commonDivisor(f: Dense, start: bigint, budget: Budget): bigint {
  budget.spend(25 * (1 + bitLength(start) / 256) ** 2 + f.length);
  return f.reduce(gcdInteger, start);
}

/** The rationals with a root of an irreducible polynomial. */
export function numberField(minimal: Dense): Extension<Scaled> {
  const reduce = (top: Dense, bottom: bigint, budget: Budget): Scaled => {
    budget.spend(minimal.length * Math.max(1, top.length - minimal.length) * wordsOf(top));
    const { remainder, scale } = pseudoRemainder(top, minimal);
    const common = remainder.length === 0 ? bottom * scale : commonDivisor(remainder, bottom * scale, budget);
    return { top: remainder.map((c) => c / common), bottom: (bottom * scale) / common };
  };
  return {
    root: { top: [0n, 1n], bottom: 1n },
    constant: ({ rational }) => ({ top: scaleDense([1n], rational!.numerator), bottom: rational!.denominator }),
    negate: ({ top, bottom }) => ({ top: scaleDense(top, -1n), bottom }),
    add: (a, b, budget) =>
      reduce(addDense(scaleDense(a.top, b.bottom), scaleDense(b.top, a.bottom)), a.bottom * b.bottom, budget),
    multiply(a, b, budget) {
      budget.spend((a.top.length * b.top.length * wordsOf(a.top) * wordsOf(b.top)) / 8);
      return reduce(multiplyDense(a.top, b.top), a.bottom * b.bottom, budget);
    },
    inverse({ top, bottom }, budget) {
      // Euclid's algorithm, where each remainder is congruent to its cofactor times `top`.
      let [r, cofactor, nextR, nextCofactor]: Dense[] = [minimal, [], top, [1n]];
      while (nextR.length > 1) {
        budget.spend(r.length * wordsOf(nextR) ** 2);
        const { remainder, scale } = pseudoRemainder(r, nextR);
        const quotient = divideDense(subtractDense(scaleDense(r, scale), remainder), nextR)!;
        const combined = subtractDense(scaleDense(cofactor, scale), multiplyDense(quotient, nextCofactor));
        const common = commonDivisor([...remainder, ...combined], remainder.at(-1)!, budget);
        [r, cofactor, nextR, nextCofactor] = [
          nextR,
          nextCofactor,
          remainder.map((c) => c / common),
          combined.map((c) => c / common),
        ];
      }
      return reduce(scaleDense(nextCofactor, bottom), nextR[0], budget);
    },
  };
}

/** Earlier numbers with a root of a square-free polynomial, which sheds the factors that an inversion exposes. */
export function towerField(polynomial: RealPolynomial): Extension<RealPolynomial> {
  let modulus = monicReal(polynomial);
  const inverse = (a: RealPolynomial, budget: Budget): RealPolynomial => {
    let [r, cofactor, nextR, nextCofactor]: RealPolynomial[] = [modulus, [], trimReal(a, budget), [Real.ONE]];
    while (nextR.length > 1) {
      const { quotient, remainder } = divideReal(r, nextR, budget);
      const combined = addReal(cofactor, negateReal(multiplyReal(quotient, nextCofactor)));
      [r, cofactor, nextR, nextCofactor] = [nextR, nextCofactor, trimReal(remainder, budget), combined];
    }
    if (nextR.length === 1) return multiplyReal(nextCofactor, [nextR[0].inverse()]);
    modulus = monicReal(divideReal(modulus, r, budget).quotient);
    return inverse(a, budget);
  };
  return {
    root: [Real.ZERO, Real.ONE],
    constant: (value) => [value],
    negate: negateReal,
    add: addReal,
    multiply: (a, b, budget) => divideReal(multiplyReal(a, b), modulus, budget).remainder,
    inverse,
  };
}
