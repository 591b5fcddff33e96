const LARGEST_EXACT_DOUBLE = BigInt(Number.MAX_SAFE_INTEGER);
const SHORTEST_FOR_LEHMER = 1n << 100n;
const LEADING_BITS = 48;

export const absolute = (n: bigint): bigint => (n < 0n ? -n : n);

export const signOf = (n: bigint): -1 | 0 | 1 =>
  n > 0n ? 1
  : n < 0n ? -1
  : 0;

/** Lehmer's algorithm: many steps of Euclid's on the leading digits, in doubles, for each operation on the long numbers. */
function lehmerSteps(first: bigint, second: bigint): [bigint, bigint] {
  let [a, b] = first > second ? [first, second] : [second, first];
  let shift = bitLength(a) - LEADING_BITS;
  while (b > SHORTEST_FOR_LEHMER) {
    let x = Number(a >> BigInt(shift));
    if (x < 2 ** (LEADING_BITS - 2)) {
      shift = x === 0 ? bitLength(a) - LEADING_BITS : shift - (LEADING_BITS - Math.ceil(Math.log2(x + 1)));
      x = Number(a >> BigInt(shift));
    }
    let y = Number(b >> BigInt(shift));
    let [p, q, r, s] = [1, 0, 0, 1];
    while (y + r !== 0 && y + s !== 0) {
      const quotient = Math.floor((x + p) / (y + r));
      if (quotient !== Math.floor((x + q) / (y + s))) break;
      [p, q, r, s, x, y] = [r, s, p - quotient * r, q - quotient * s, y, x - quotient * y];
    }
    [a, b] = q === 0 ? [b, a % b] : [BigInt(p) * a + BigInt(q) * b, BigInt(r) * a + BigInt(s) * b];
  }
  return [a, b];
}

export function gcdInteger(first: bigint, second: bigint): bigint {
  let a = absolute(first);
  let b = absolute(second);
  if (a === 1n || b === 1n) return 1n;
  if (a > SHORTEST_FOR_LEHMER && b > SHORTEST_FOR_LEHMER) [a, b] = lehmerSteps(a, b);
  while (b > LARGEST_EXACT_DOUBLE) [a, b] = [b, a % b];
  if (b === 0n) return a;
  let x = Number(b);
  for (let y = Number(a % b); y !== 0;) {
    const rest = x % y;
    x = y;
    y = rest;
  }
  return BigInt(x);
}

export const lcmInteger = (a: bigint, b: bigint): bigint => (a === b ? a : absolute((a / gcdInteger(a, b)) * b));

export function bitLength(n: bigint): number {
  if (n === 0n) return 0;
  const hex = absolute(n).toString(16);
  return 4 * (hex.length - 1) + 32 - Math.clz32(parseInt(hex[0], 16));
}

/** The floor of the k-th root of n >= 0, by Newton's method. */
export function integerRoot(n: bigint, k: number): bigint {
  if (n < 2n) return n;
  const bits = bitLength(n);
  if (k >= bits) return 1n;
  const order = BigInt(k);
  let root = 1n << BigInt(Math.ceil(bits / k));
  for (;;) {
    const next = ((order - 1n) * root + n / root ** (order - 1n)) / order;
    if (next >= root) return root;
    root = next;
  }
}
