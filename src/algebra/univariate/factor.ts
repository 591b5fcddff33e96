// Factoring in one variable: make the polynomial square-free, factor it modulo a small prime, lift those factors to a
// power of the prime that exceeds any true factor's coefficients, and try their products, fewest first, as divisors.
import { Budget } from '../../support/budget.js';
import { bitLength } from '../integer.js';
import { type Dense, degreeOf, differentiateDense, divideDense, leadingOf, multiplyDense, primitivePart } from './dense.js';
import { squareFreeFactors } from './gcd.js';
import { liftFactors, reduceDense } from './hensel.js';
import { PrimeField, type Residues, primesFrom, symmetricResidue } from './modular.js';

const PRIMES_TO_COMPARE = 4;

interface ModularImage {
  readonly field: PrimeField;
  readonly factors: readonly Residues[];
  /** Bit d is set where every prime tried allows a factor of degree d. */
  readonly degrees: bigint;
}

/** The factors modulo the best of a few primes, or undefined where their degrees prove f irreducible. */
function modularImage(f: Dense, budget: Budget): ModularImage | undefined {
  const [primes, images] = [
    primesFrom(11),
    [] as { field: PrimeField; parts: ReturnType<PrimeField['distinctDegrees']>; count: number }[],
  ];
  let degrees = -1n;
  while (images.length < PRIMES_TO_COMPARE) {
    const field = new PrimeField(primes.next().value);
    const image = field.reduce(f);
    if (image.length < f.length || field.gcd(image, field.reduce(differentiateDense(f))).length > 1) continue;
    const parts = field.distinctDegrees(field.monic(image), budget);
    const sizes = parts.flatMap(({ product, degree }) =>
      Array.from({ length: degreeOf(product) / degree }, () => BigInt(degree)),
    );
    degrees &= sizes.reduce((sums, size) => sums | (sums << size), 1n);
    if (degrees === (1n | (1n << BigInt(degreeOf(f))))) return undefined;
    images.push({ field, parts, count: sizes.length });
  }
  const { field, parts } = images.reduce((best, image) => (image.count < best.count ? image : best));
  return { field, degrees, factors: parts.flatMap(({ product, degree }) => field.equalDegrees(product, degree, budget)) };
}

export function* subsets<T>(items: readonly T[], size: number, from = 0): Generator<T[]> {
  if (size === 0) return yield [];
  for (let i = from; i + size <= items.length; i++) for (const rest of subsets(items, size - 1, i + 1)) yield [items[i], ...rest];
}

/** Zassenhaus's algorithm, for a primitive square-free polynomial. */
function irreducibleFactors(f: bigint[], budget: Budget): bigint[][] {
  if (f.length === 2) return [f];
  if (f[0] === 0n) return [[0n, 1n], ...irreducibleFactors(f.slice(1), budget)];
  const image = modularImage(f, budget);
  if (!image) return [f];
  // Mignotte's bound on the coefficients of a factor, scaled to have f's leading coefficient.
  const bits = Math.max(...f.map(bitLength)) + f.length + Math.log2(f.length) + 2;
  const exponent = Math.ceil(bits / Math.log2(image.field.p));
  const modulus = BigInt(image.field.p) ** BigInt(exponent);
  const found: bigint[][] = [];
  let [rest, lifted] = [f, liftFactors(f, image.factors, image.field, exponent, budget)];
  for (let size = 1; 2 * size <= lifted.length; size++) {
    for (const subset of subsets(lifted, size)) {
      budget.spend(2 * size);
      if (((image.degrees >> BigInt(subset.reduce((total, g) => total + degreeOf(g), 0))) & 1n) === 0n) continue;
      const constant = subset.reduce((product, g) => symmetricResidue(product * g[0], modulus), leadingOf(rest));
      if (constant === 0n || (rest[0] * leadingOf(rest)) % constant !== 0n) continue;
      budget.spend(rest.length ** 2);
      const factor = primitivePart(
        subset.reduce((product, g) => reduceDense(multiplyDense(product, g), modulus), [leadingOf(rest)]),
      );
      const quotient = divideDense(rest, factor);
      if (!quotient) continue;
      found.push(factor);
      [rest, lifted] = [quotient, lifted.filter((g) => !subset.includes(g))];
      size--;
      break;
    }
  }
  return [...found, rest];
}

/** The primitive irreducible factors of f, with positive leading coefficients, lowest degree first. Constants are left out. */
export function factorUnivariate(f: Dense, budget = new Budget()): { factor: bigint[]; power: number }[] {
  return squareFreeFactors(f)
    .flatMap(({ factor: part, power }) => irreducibleFactors(part, budget).map((factor) => ({ factor, power })))
    .sort((a, b) => a.factor.length - b.factor.length);
}
