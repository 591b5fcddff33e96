// A change of parameters that makes the equations shorter: m + c2, or the author's R = r - sigma1 - f, becomes one
// variable in place of one of its members.
import { Fraction } from '../../algebra/fraction.js';
import { symbol } from '../../expression/build.js';
import type { Ring } from '../../expression/ring.js';
import type { Definition, Expression } from '../../expression/tree.js';
import { type Condition, POSITIVE } from '../../prove/signs/signs.js';

export interface Group {
  readonly variable: number;
  /** In the variables from before this change. */
  readonly value: Fraction;
  /** The author's name for it, if it has one. */
  readonly name?: Expression;
  readonly member: number;
  /** The member, in the variables from after this change. */
  readonly memberValue: Fraction;
}

const totalLength = (list: readonly Fraction[]): number => list.reduce((total, f) => total + f.length, 0);

/** The sums of plain parameters that multiply one monomial in the other variables. */
function sumsIn(rhs: readonly Fraction[], isParameter: (variable: number) => boolean): Fraction[] {
  const found = new Map<string, Fraction>();
  for (const { numerator } of rhs) {
    const byCofactor = new Map<string, Fraction[]>();
    for (const { coefficient, powers } of numerator.terms) {
      for (const [variable] of powers.filter(([v, exponent]) => exponent === 1 && isParameter(v))) {
        const key = `${coefficient} ${powers.filter(([v]) => v !== variable).join(' ')}`;
        byCofactor.set(key, [...(byCofactor.get(key) ?? []), Fraction.variable(variable)]);
      }
    }
    for (const total of [...byCofactor.values()].filter((members) => members.length > 1).map((members) => Fraction.sum(members)))
      found.set(total.key, total);
  }
  return [...found.values()].sort((a, b) => b.length - a.length);
}

export const grouped = (ring: Ring, groups: readonly Group[], f: Fraction): Fraction =>
  groups.reduce((g, { member, memberValue }) => ring.substitute(g, member, memberValue), f);

/** Definitions are taken where they lengthen nothing, and sums where they shorten. `isFree` marks positive parameters. */
export function findGroups(
  ring: Ring,
  rhs: readonly Fraction[],
  definitions: readonly Definition[],
  isFree: (variable: number) => boolean,
): Group[] {
  const groups: Group[] = [];
  let current = rhs;
  const attempt = (original: Fraction, name?: string): void => {
    const value = grouped(ring, groups, original);
    if (value.variables.length < 2 || !original.variables.every(isFree)) return;
    const variable = ring.variable(`group ${groups.length}`);
    const relation = value.subtract(Fraction.variable(variable)).numerator;
    const inKernel = (member: number): boolean =>
      current.some((f) => f.variables.some((v) => v !== member && ring.dependsOn(v, member)));
    const options = value.variables
      .filter((v) => isFree(v) && relation.degree(v) === 1 && !inKernel(v))
      .flatMap((member) => {
        const [offset, slope] = relation.coefficientsIn(member);
        // The change has to be invertible everywhere, so the divisor must be a product of positive factors.
        const isPositive = slope.length === 1 && slope.variables.every((v) => v !== variable || ring.isPositive(original));
        if (!isPositive || slope.variables.some((v) => v !== variable && !isFree(v))) return [];
        const memberValue = Fraction.of(offset.negate()).divide(Fraction.of(slope));
        const changed = current.map((f) => f.substitute(member, memberValue, ring.budget));
        // An unnamed sum may replace only a member that occurs nowhere else, or minus signs would appear.
        const saved =
          (value.length - 1) *
          current.reduce((total, f) => total + f.numerator.filter((i) => f.numerator.exponent(i, member) > 0).length, 0);
        if (name === undefined && totalLength(current) - totalLength(changed) < saved) return [];
        return [{ member, memberValue, changed, size: totalLength(changed) + new Set(changed.flatMap((f) => f.variables)).size }];
      });
    const before = totalLength(current) + new Set(current.flatMap((f) => f.variables)).size;
    const best = options.sort((a, b) => a.size - b.size)[0];
    if (!best || best.size > before || (best.size === before && name === undefined)) return;
    groups.push({
      variable,
      value,
      name: name === undefined ? undefined : symbol(name),
      member: best.member,
      memberValue: best.memberValue,
    });
    current = best.changed;
  };
  for (const { name, value } of definitions) attempt(ring.fraction(value), name);
  for (const total of sumsIn(current, isFree))
    if (total.variables.every((v) => groups.every(({ member }) => member !== v))) attempt(total);
  return groups;
}

/** What the replaced members' positivity still says about the variables in use. Dropping a fact is always safe. */
export function groupConditions(ring: Ring, groups: readonly Group[], isUsed: (variable: number) => boolean): Condition[] {
  return groups.flatMap(({ member }) => {
    let value = grouped(ring, groups, Fraction.variable(member));
    for (const unused of value.variables.filter((variable) => !isUsed(variable))) {
      const [offset, slope, higher] = value.numerator.coefficientsIn(unused);
      if (higher || value.poles.length > 0 || !ring.isPositive(slope.negate()) || !ring.isPositiveVariable(unused)) return [];
      value = Fraction.of(offset);
    }
    return [{ value, signs: POSITIVE }];
  });
}
