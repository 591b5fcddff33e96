// Functions such as min, max and abs are one formula on each side of a switch.
import { Fraction } from '../../algebra/fraction.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { unlessUndefined } from '../../algebra/rational.js';
import { onSide } from '../../expression/kernels.js';
import type { Ring } from '../../expression/ring.js';
import { NEGATIVE, NON_NEGATIVE, NOUGHT, POSITIVE, type Signs, isStrict } from '../signs/signs.js';
import { substituted } from './moves.js';

export interface Switch {
  readonly kernel: number;
  /** Its sign decides which formula applies. */
  readonly gap: Fraction;
  readonly sides: readonly { readonly signs: Signs; readonly value: Fraction }[];
}

const SIDES = [
  [NEGATIVE, -1],
  [NOUGHT, 0],
  [POSITIVE, 1],
] as const;

export function switchesAmong(ring: Ring, variables: readonly number[]): Switch[] {
  return [...new Set(variables)].flatMap((kernel) => {
    const meaning = ring.meaning(kernel);
    // 0^u has no value where u is negative.
    if (meaning.kind === 'power' && meaning.args[0].isZero) {
      const sides = [
        { signs: NOUGHT, value: Fraction.ONE },
        { signs: POSITIVE, value: Fraction.ZERO },
      ];
      return [{ kernel, gap: meaning.args[1], sides }];
    }
    if (meaning.kind !== 'call') return [];
    const { name, args } = meaning;
    const sides = SIDES.flatMap(([signs, sign]) =>
      [onSide(name, args, sign)].flatMap((value) => (value ? [{ signs, value }] : [])),
    );
    return sides.length > 0 ? [{ kernel, sides, gap: args[0].subtract(args[1] ?? Fraction.ZERO, ring.budget) }] : [];
  });
}

/** f with the formula that applies in place of each switch whose side is known. */
export function onKnownSides(ring: Ring, f: Fraction, signsOf: (gap: Fraction) => Signs): Fraction {
  for (const { kernel, gap, sides } of switchesAmong(ring, f.variables)) {
    const known = signsOf(onKnownSides(ring, gap, signsOf));
    const side = isStrict(known) && sides.find(({ signs }) => signs === known);
    if (side) return onKnownSides(ring, ring.substitute(f, kernel, side.value), signsOf);
  }
  return f;
}

/** The sides, with the switch itself joined to a side whose formula is right on it too. */
export function joinedSides(ring: Ring, { kernel, sides }: Switch): Switch['sides'] {
  const [meaning, [below, on, above]] = [ring.meaning(kernel), sides];
  if (!above) return sides;
  const isContinuous = meaning.kind === 'call' && ['abs', 'min', 'max'].includes(meaning.name);
  return isContinuous || on.value.equals(above.value) ? [below, { ...above, signs: NON_NEGATIVE }] : sides;
}

/** Whether a polynomial is 0 on a whole side of its switches, as max(0, a - b) is. General position does not rule that out. */
export function vanishesOnASide(ring: Ring, p: Polynomial): boolean {
  const [first] = switchesAmong(ring, p.variables);
  if (!first) return p.isZero;
  return first.sides.some(
    ({ signs, value }) =>
      signs !== NOUGHT && unlessUndefined(() => vanishesOnASide(ring, substituted(ring, p, first.kernel, value))),
  );
}
