// How the quantities at a disease-free family are written in the parameters.
import { Fraction } from '../../algebra/fraction.js';
import type { RootLink } from '../../equilibria/symbolic/exact-family.js';
import { FamilyProver } from '../../equilibria/symbolic/family-prover.js';
import { radicalOf } from '../../equilibria/symbolic/roots.js';
import type { SymbolicSystem } from '../../equilibria/symbolic/system.js';
import type { FormulaWriter } from '../../equilibria/symbolic/writer.js';
import { Compactor } from '../../expression/compact.js';
import { type Expression, symbolsOf } from '../../expression/tree.js';
import { POSITIVE, isStrict } from '../../prove/signs/signs.js';
import { quadraticRoot } from './spectral-radius.js';

/** With the groups of parameters written out. */
export const inParameters = ({ ring, groups }: SymbolicSystem, f: Fraction): Fraction =>
  groups.reduceRight((g, { variable, value }) => ring.substitute(g, variable, value), f);

/** As the writer has it, unless that mentions parameters on which f does not depend, as 1 - p2 - p3 does for p1. */
export function inOwnParameters(system: SymbolicSystem, writer: FormulaWriter, f: Fraction): Expression {
  const { ring, model } = system;
  const [form, plain] = [writer.write(f), inParameters(system, f)];
  const isIdle = (name: string): boolean => model.parameters.includes(name) && !ring.mentions(plain, ring.variable(name));
  return [...symbolsOf(system.restricted(form, []))].some(isIdle) ? new Compactor(ring).expression(plain) : form;
}

/** The formula of a coordinate that is a root, where the signs that `site` proves leave only one root of a quadratic. */
export function rootFormula(
  system: SymbolicSystem,
  site: FamilyProver,
  { variable, polynomial, radicand, isAlgebraic }: RootLink,
  write: FormulaWriter['write'],
): Expression | undefined {
  if (radicand && !system.isReal(variable)) return radicalOf(write(radicand), polynomial.degree(variable));
  if (!isAlgebraic || polynomial.degree(variable) !== 2) return undefined;
  const [c, b, a] = polynomial.coefficientsIn(variable).map((coefficient) => Fraction.of(coefficient));
  const [total, product, root] = [b.negate().divide(a), c.divide(a), Fraction.variable(variable)];
  if (!system.isReal(variable) && site.signs(product.negate()) === POSITIVE) return quadraticRoot(write, total, product, true);
  const side = site.signs(root.add(root).subtract(total));
  return isStrict(side) ? quadraticRoot(write, total, product, side === POSITIVE) : undefined;
}
