// The equations of coordinates that have no closed form, and what Descartes' rule of signs says of them.
import { Fraction } from '../../algebra/fraction.js';
import { Rational, unlessUndefined } from '../../algebra/rational.js';
import { attempt } from '../../expression/attempt.js';
import { call, isZero, multiply, negate, number, power, sum, symbol } from '../../expression/build.js';
import { toPlain } from '../../expression/plain.js';
import { type Definition, type Expression, type Inequality, sizeOf, symbolsOf } from '../../expression/tree.js';
import { parseExpression } from '../../model/parse.js';
import { conditionOf } from '../../prove/constraints.js';
import { vanishesOnASide } from '../../prove/elimination/switches.js';
import { proposeRoots } from '../../prove/packages/nerdamer.js';
import type { Prover } from '../../prove/prover.js';
import { NEGATIVE, POSITIVE, isStrict } from '../../prove/signs/signs.js';
import type { Host } from '../../support/host.js';
import { WORK } from '../../support/tuning.js';
import { descartesOf, signPatterns } from '../count/descartes.js';
import type { Existence, Root } from '../findings.js';
import type { ExactFamily, RootLink } from './exact-family.js';
import type { FreshNames } from './names.js';
import type { FormulaWriter } from './writer.js';

const LONGEST_UNNAMED = 28;
const LONGEST_CLOSED_FORM = 70;

/** The scaling depends on the work that is left, so it is chosen once: the count and the slope speak of the printed polynomial. */
const COEFFICIENTS = new WeakMap<RootLink, Fraction[]>();

/** Scales the coefficients so that the leading one is positive, and a factor that all others share stands under the last. */
function normalised(prover: Prover, coefficients: readonly Fraction[]): Fraction[] {
  const { ring } = prover.universe;
  const signsOf = (f: Fraction): number => attempt(ring, WORK.families.descartes, () => prover.signs(f)) ?? 0;
  const lead = coefficients[coefficients.length - 1];
  const shared = (attempt(ring, WORK.families.descartes, () => lead.factored(ring.budget).factors) ?? []).find(
    ({ base }) =>
      base.length > 1 &&
      coefficients.length > 3 &&
      isStrict(signsOf(Fraction.of(base))) &&
      coefficients.slice(1).every((c) => c.numerator.divide(base)),
  );
  const scaled = shared ? coefficients.map((c) => c.divide(Fraction.of(shared.base))) : [...coefficients];
  return signsOf(scaled[scaled.length - 1]) === NEGATIVE ? scaled.map((c) => c.negate()) : scaled;
}

/** Knows what existence asks of all but this root. */
function parameterProver(locus: ExactFamily, { variable }: RootLink): Prover {
  const { ring } = locus.system;
  const others = locus.constraints.filter(({ factors }) => factors.every((p) => !ring.mentions(p, variable)));
  return locus.prover().given(others.map(conditionOf));
}

/** The coefficients of an algebraic root's polynomial as it is printed, from the constant term up. */
export const rootCoefficients = (locus: ExactFamily, link: RootLink): Fraction[] => {
  const plain = link.polynomial.coefficientsIn(link.variable).map((c) => Fraction.of(c));
  const values = COEFFICIENTS.get(link) ?? normalised(parameterProver(locus, link), plain);
  COEFFICIENTS.set(link, values);
  return values;
};

/** A polynomial with names for its coefficients if they are long. `shown` are those of `powers`, from the highest down. */
export function writtenPolynomial(
  values: readonly Fraction[],
  variable: string,
  writer: FormulaWriter,
  names: FreshNames,
): { polynomial: Expression; powers: number[]; shown: Expression[]; where: Definition[] } {
  const powers = [...values.keys()].filter((k) => !values[k].isZero).reverse();
  const forms = powers.map((k) => writer.write(values[k]));
  const stem =
    forms.reduce((total, form) => total + sizeOf(form), 0) > LONGEST_UNNAMED ?
      names.stem('a', 'b', 'c', 'q', 'w', 'g', 'h')
    : undefined;
  const shown = stem ? powers.map((k) => symbol(`${stem}${k}`)) : forms;
  return {
    polynomial: sum(powers.map((k, i) => multiply(shown[i], power(symbol(variable), number(k))))),
    powers,
    shown,
    where: stem ? powers.map((k, i) => ({ name: `${stem}${k}`, value: forms[i] })) : [],
  };
}

/** Roots that nerdamer proposes, and that make the equation vanish identically. */
function verifiedRoots(locus: ExactFamily, writer: FormulaWriter, { variable, polynomial }: RootLink, host: Host): Expression[] {
  const { system } = locus;
  const name = system.nameOf(variable);
  const proposals = proposeRoots(host, system.restricted(writer.write(Fraction.of(polynomial)), []), name, parseExpression);
  return proposals
    .filter((root) => !symbolsOf(root).has(name) && sizeOf(root) <= LONGEST_CLOSED_FORM)
    .flatMap((root) => {
      const value = attempt(system.ring, WORK.families.descartes, () => system.fraction(root));
      const remainder =
        value &&
        attempt(system.ring, WORK.families.descartes, () =>
          unlessUndefined(() => system.ring.substitute(Fraction.of(polynomial), variable, value)),
        );
      return value && remainder?.isZero && (system.isReal(variable) || system.prover().plainSigns(value) & POSITIVE) ?
          [writer.write(value)]
        : [];
    });
}

/** `exists` holds exactly where a point of the family is in the domain. */
export function existenceOf(exists: readonly Inequality[], roots: readonly Root[], isContinuum: boolean): Existence {
  const isSignOfRoot = ({ left, relation, right }: Inequality): boolean =>
    relation === '>' && isZero(right) && roots.some(({ variable, isPositive }) => isPositive && variable === toPlain(left));
  const conditions = exists.filter((condition) => !isSignOfRoot(condition));
  const openRoots = roots.filter((root) => !root.descartes?.isAlwaysUnique).map(({ variable }) => variable);
  return {
    conditions,
    openRoots,
    isCertain: !isContinuum && conditions.length + openRoots.length === 0,
    isSingle: !isContinuum && roots.every((root) => root.descartes?.most === 1),
  };
}

export const radicalOf = (radicand: Expression, degree: number): Expression =>
  degree === 2 ? call('sqrt', radicand) : power(radicand, number(Rational.of(1, degree)));

/** For the coefficients of a quadratic. */
export const realRootsIf = ([a, b, c]: readonly Expression[]): Inequality => ({
  left: power(b.kind === 'negation' ? b.operand : b, number(2)),
  relation: '>=',
  right: multiply(number(4), a, c),
});

export function presentRoot(
  locus: ExactFamily,
  link: RootLink,
  writer: FormulaWriter,
  names: FreshNames,
  host?: Host,
): { root: Root; where: Definition[] } {
  const { system } = locus;
  const { variable, polynomial, radicand } = link;
  const [name, isPositive] = [system.nameOf(variable), !system.isReal(variable)];
  if (!link.isAlgebraic) {
    const isAlone = locus.branch.unsolved.length === 0;
    const closedForms = host && isAlone ? verifiedRoots(locus, writer, link, host) : [];
    return { root: { variable: name, polynomial: writer.write(Fraction.of(polynomial)), isPositive, closedForms }, where: [] };
  }
  const values = rootCoefficients(locus, link);
  const { powers, shown, where, polynomial: written } = writtenPolynomial(values, name, writer, names);
  // The rule counts changes among signs that are + or -.
  const patterns =
    isPositive &&
    !powers.some((k) => vanishesOnASide(system.ring, values[k].numerator)) &&
    signPatterns(
      parameterProver(locus, link),
      powers.map((k) => values[k]),
    );
  const rule = patterns ? descartesOf(patterns, shown) : undefined;
  const closedForms = radicand ? [radicalOf(writer.write(radicand), 2)].flatMap((root) => [root, negate(root)]) : [];
  let realIff: Inequality | undefined;
  if (powers.join() === '2,1,0') {
    const [a, b] = shown;
    const { left, right } = realRootsIf(shown);
    const formula: Expression = {
      kind: 'quotient',
      numerator: sum([negate(b), call('sqrt', sum([left, negate(right)]))]),
      denominator: multiply(number(2), a),
    };
    const isUnique = rule?.coefficients[0].sign === 1 && rule.coefficients[2].sign === -1;
    if (isUnique && sizeOf(formula) <= LONGEST_CLOSED_FORM) closedForms.push(formula);
    const mayBeComplex = rule ? rule.most === 2 : !system.ring.isPositive(values[0].multiply(values[2]).negate());
    if (mayBeComplex && values.some((value) => !value.constant)) realIff = realRootsIf(shown);
  }
  return {
    root: { variable: name, polynomial: written, degree: powers[0], isPositive, closedForms, descartes: rule, realIff },
    where,
  };
}
