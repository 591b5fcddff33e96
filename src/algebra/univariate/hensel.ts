// Hensel lifting in one variable. The factors are halved into a tree of pairs, and each pair is lifted together with its
// Bezout coefficients, which doubles the number of correct digits in every step.
import type { Budget } from '../../support/budget.js';
import { bitLength } from '../integer.js';
import { type Dense, addDense, degreeOf, leadingOf, multiplyDense, subtractDense, trimmed } from './dense.js';
import { type PrimeField, type Residues, symmetricResidue } from './modular.js';

export const reduceDense = (f: Dense, modulus: bigint): bigint[] => trimmed(f.map((c) => symmetricResidue(c, modulus)));

function divideByMonic(f: Dense, g: Dense, modulus: bigint): [quotient: Dense, remainder: Dense] {
  const [rest, quotient] = [[...f], [] as bigint[]];
  while (rest.length >= g.length) {
    const digit = rest.pop()! % modulus;
    quotient.push(digit);
    for (let j = 0; j < degreeOf(g); j++) rest[rest.length - degreeOf(g) + j] -= digit * g[j];
  }
  return [trimmed(quotient.reverse()), reduceDense(rest, modulus)];
}

/** Lifts f = g*h with a monic h through the moduli (von zur Gathen and Gerhard, algorithm 15.10). */
function liftPair(f: Dense, pair: [Residues, Residues], field: PrimeField, moduli: bigint[], budget: Budget): [Dense, Dense] {
  let [g, h, s, t]: Dense[] = [...pair, ...field.bezout(...pair)].map((residues) => residues.map(BigInt));
  for (const modulus of moduli) {
    budget.spend(f.length ** 2 * (1 + bitLength(modulus) / 256));
    const error = reduceDense(subtractDense(f, multiplyDense(g, h)), modulus);
    const [q, r] = divideByMonic(multiplyDense(s, error), h, modulus);
    g = reduceDense(addDense(g, addDense(multiplyDense(t, error), multiplyDense(q, g))), modulus);
    h = reduceDense(addDense(h, r), modulus);
    if (modulus === moduli.at(-1)) break;
    const excess = reduceDense(subtractDense(addDense(multiplyDense(s, g), multiplyDense(t, h)), [1n]), modulus);
    const [c, d] = divideByMonic(multiplyDense(s, excess), h, modulus);
    s = reduceDense(subtractDense(s, d), modulus);
    t = reduceDense(subtractDense(t, addDense(multiplyDense(t, excess), multiplyDense(c, g))), modulus);
  }
  return [g, h];
}

/** Lifts the monic factors of f modulo p to monic factors modulo p^exponent. */
export function liftFactors(
  f: Dense,
  factors: readonly Residues[],
  field: PrimeField,
  exponent: number,
  budget: Budget,
): Dense[] {
  const moduli: bigint[] = [];
  for (let e = exponent; e > 1; e = Math.ceil(e / 2)) moduli.unshift(BigInt(field.p) ** BigInt(e));
  const productOf = (some: readonly Residues[]) => some.reduce((a, b) => field.multiply(a, b));
  const lift = (monic: Dense, parts: readonly Residues[]): Dense[] => {
    if (parts.length === 1) return [monic];
    const [left, right] = [parts.slice(0, parts.length >> 1), parts.slice(parts.length >> 1)];
    const [g, h] = liftPair(monic, [productOf(left), productOf(right)], field, moduli, budget);
    return [...lift(g, left), ...lift(h, right)];
  };
  const lead = leadingOf(f);
  const inverse = moduli.reduce((x, modulus) => (x * (2n - lead * x)) % modulus, BigInt(field.inverse(field.residue(lead))));
  return lift(
    reduceDense(
      f.map((c) => c * inverse),
      BigInt(field.p) ** BigInt(exponent),
    ),
    factors,
  );
}
