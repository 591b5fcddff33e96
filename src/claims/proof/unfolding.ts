// Inequalities such as R0 < 1, where R0 has a square root or a maximum in it, as plain ones. To the prover those
// functions are further variables, which makes it slow or blind.
import { Fraction } from '../../algebra/fraction.js';
import { Polynomial, type Term } from '../../algebra/polynomial.js';
import { ZERO, negate } from '../../expression/build.js';
import { type Expression, folding, nodesOf, withChildren } from '../../expression/tree.js';
import { NEGATIVE, NON_NEGATIVE, NON_POSITIVE, POSITIVE, flipped, within } from '../../prove/signs/signs.js';
import { WORK } from '../../support/tuning.js';
import { type Atom, minus } from '../atoms.js';
import { remembered } from '../attempt.js';
import type { Locus } from '../locus.js';

/** Alternatives, each a conjunction. Where the atom has a value, it holds exactly if one of them does. */
type Cases = readonly (readonly Atom[])[];

/** A sum of two parts, of which one has a known sign, is compared with 0 by comparing their squares. */
function squared(locus: Locus, atom: Atom): Cases | undefined {
  const { ring } = locus;
  const f = locus.fraction(atom.value);
  const radicands = new Map(
    f?.numerator.variables.flatMap((variable) => {
      const kernel = ring.meaning(variable);
      return kernel.kind === 'root' && kernel.order === 2 ? [[variable, kernel.args[0]] as const] : [];
    }),
  );
  if (!f || radicands.size === 0) return undefined;
  // A root that the locus has too is better left to cancel.
  const own = [
    ...locus.conditions().map(({ value }) => value),
    ...[...locus.at.values()].flatMap((value) => locus.fraction(value) ?? []),
  ];
  if (own.some(({ variables }) => variables.some((variable) => radicands.has(variable)))) return undefined;
  const signsOf = (p: Polynomial): number => locus.prover([]).plainSigns(Fraction.of(p));
  const rootsIn = ({ powers }: Term) => powers.filter(([variable]) => radicands.has(variable));
  const groups = [...new Map(f.numerator.terms.map((term) => [`${rootsIn(term)}`, rootsIn(term)]))];
  const below = signsOf(f.denominator());
  if (groups.length !== 2 || (below !== POSITIVE && below !== NEGATIVE)) return undefined;
  const parts = groups
    .map(([key, powers]) => {
      const whole = Polynomial.fromTerms(f.numerator.terms.filter((term) => `${rootsIn(term)}` === key));
      const factor = Fraction.of(whole).divide(Fraction.of(Polynomial.fromTerms([{ coefficient: 1n, powers }])), ring.budget);
      const square = powers.reduce(
        (total, [variable, k]) => total.multiply((radicands.get(variable) as Fraction).power(k, ring.budget), ring.budget),
        factor.power(2, ring.budget),
      );
      return { whole, square, signs: signsOf(whole), roots: powers.length };
    })
    .sort((p, q) => q.roots - p.roots);
  const known = parts.find(({ signs }) => within(signs, NON_NEGATIVE) || within(signs, NON_POSITIVE));
  const other = parts.find((part) => part !== known);
  if (!known || !other) return undefined;
  // From here on, the known part is not negative.
  const isMirrored = !within(known.signs, NON_NEGATIVE);
  const wanted = isMirrored === (below === NEGATIVE) ? atom.signs : flipped(atom.signs);
  const rest = ring.expression(isMirrored ? other.whole.negate() : other.whole);
  const restSigns = isMirrored ? flipped(other.signs) : other.signs;
  const excess = { value: ring.expression(known.square.subtract(other.square, ring.budget)), signs: wanted };
  if (!(restSigns & POSITIVE)) return [[excess]];
  return [[{ value: rest, signs: NON_POSITIVE }, excess], ...(wanted & POSITIVE ? [[{ value: rest, signs: POSITIVE }]] : [])];
}

function bySides({ value, signs }: Atom): Cases | undefined {
  const kink = [...nodesOf([value])].find(
    (node) => node.kind === 'call' && (node.name === 'abs' || (['min', 'max'].includes(node.name) && node.args.length === 2)),
  );
  if (kink?.kind !== 'call') return undefined;
  const [u, v = ZERO] = kink.args;
  const sides =
    kink.name === 'abs' ? [u, negate(u)]
    : kink.name === 'max' ? [u, v]
    : [v, u];
  return sides.map((side, k) => [
    { value: minus(u, v), signs: k === 0 ? NON_NEGATIVE : NEGATIVE },
    { value: folding<Expression>((node, children) => (node === kink ? side : withChildren(node, children)))(value), signs },
  ]);
}

/** Undefined where the atom is plain already, or stays as it is. */
export function casesOf(locus: Locus, atom: Atom): Cases | undefined {
  const known = remembered(locus.unfoldings, atom.value, () => new Map<number, Cases | undefined>());
  return remembered(known, atom.signs, () => bySides(atom) ?? locus.within(WORK.proving.raiseRoots, () => squared(locus, atom)));
}

/** The atom as a conjunction, with its square roots removed where that takes no cases. */
export function unfolded(locus: Locus, atom: Atom): readonly Atom[] {
  const cases = casesOf(locus, atom);
  return cases?.length === 1 ? cases[0] : [atom];
}
