// Gcds in one variable from their images modulo primes, joined by Chinese remaindering. An unlucky prime shows by too
// high a degree. Once a further prime changes nothing, trial division confirms the result.
import { gcdInteger } from '../integer.js';
import { type Dense, differentiateDense, divideDense, leadingOf, primitivePart, subtractDense, trimmed } from './dense.js';
import { PrimeField, primesFrom, symmetricResidue } from './modular.js';

const FIRST_PRIME = 2 ** 24;

/** The primitive gcd with a positive leading coefficient, by Brown's modular algorithm. */
export function gcdUnivariate(first: Dense, second: Dense): bigint[] {
  const [f, g] = [primitivePart(trimmed(first)), primitivePart(trimmed(second))];
  if (f.length === 0 || g.length === 0) return f.length === 0 ? g : f;
  if (f.length === 1 || g.length === 1) return [1n];
  const lead = gcdInteger(leadingOf(f), leadingOf(g));
  const primes = primesFrom(FIRST_PRIME);
  let [known, modulus] = [[] as bigint[], 1n];
  for (;;) {
    const field = new PrimeField(primes.next().value);
    if (field.residue(lead) === 0) continue;
    const image = field.scale(field.gcd(field.reduce(f), field.reduce(g)), field.residue(lead));
    if (image.length === 1) return [1n];
    if (known.length === 0 || image.length < known.length) [known, modulus] = [image.map(() => 0n), 1n];
    if (image.length > known.length) continue;
    const inverse = field.inverse(field.residue(modulus));
    const digits = image.map((c, i) => ((c + field.p - field.residue(known[i])) * inverse) % field.p);
    const larger = modulus * BigInt(field.p);
    known = known.map((c, i) => symmetricResidue(c + modulus * BigInt(digits[i]), larger));
    modulus = larger;
    if (digits.some((digit) => digit !== 0)) continue;
    const candidate = primitivePart(known);
    if (divideDense(f, candidate) && divideDense(g, candidate)) return candidate;
  }
}

/** Coprime square-free primitive factors whose powers multiply to f, up to a constant (Yun). */
export function squareFreeFactors(polynomial: Dense): { factor: bigint[]; power: number }[] {
  const factors = [];
  let rest = primitivePart(trimmed(polynomial));
  let slope = differentiateDense(rest);
  for (let power = 0; rest.length > 1; power++) {
    const factor = gcdUnivariate(rest, slope);
    if (power > 0 && factor.length > 1) factors.push({ factor, power });
    rest = divideDense(rest, factor)!;
    slope = subtractDense(divideDense(slope, factor)!, differentiateDense(rest));
  }
  return factors;
}
