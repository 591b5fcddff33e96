// The equations of coordinates that have no closed form, and what Descartes' rule of signs says of them.
import { Fraction } from '../../algebra/fraction.js';
import { Rational, unlessUndefined } from '../../algebra/rational.js';
import { signChanges } from '../../algebra/univariate/isolate.js';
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
import type { Descartes, Existence, Root } from '../findings.js';
import type { ExactFamily, RootLink } from './exact-family.js';
import type { FreshNames } from './names.js';
import type { FormulaWriter } from './writer.js';

const LONGEST_UNNAMED = 28;
const LONGEST_CLOSED_FORM = 70;
const MOST_UNFIXED_SIGNS = 4;

type Sign = 1 | -1;

/** `values` are the coefficients that are not 0, from the highest power down. */
function descartes(prover: Prover, values: readonly Fraction[], forms: readonly Expression[]): Descartes {
  const { ring } = prover.universe;
  const fixed = values.map((value): Sign | undefined => {
    const signs = attempt(ring, WORK.families.descartes, () => prover.signs(value));
    return (
      signs === POSITIVE ? 1
      : signs === NEGATIVE ? -1
      : undefined
    );
  });
  const unfixed = values.filter((_, k) => !fixed[k]);
  let patterns: Sign[][] = unfixed.length <= MOST_UNFIXED_SIGNS ? [[]] : [];
  for (let k = 0; k < unfixed.length; k++) {
    const isImpossible = (signs: readonly Sign[]): boolean | undefined =>
      attempt(ring, WORK.families.descartes, () =>
        prover.given(signs.map((sign, i) => ({ value: unfixed[i], signs: sign > 0 ? POSITIVE : NEGATIVE }))).isContradictory(),
      );
    patterns = patterns
      .flatMap((signs): Sign[][] => [
        [...signs, 1],
        [...signs, -1],
      ])
      .filter((signs) => !isImpossible(signs));
  }
  const cases = patterns.map((signs) => {
    const pending = [...signs];
    const changes = signChanges(fixed.map((sign) => sign ?? (pending.shift() as Sign)));
    return { signs, counts: Array.from({ length: (changes >> 1) + 1 }, (_, k) => (changes % 2) + 2 * k) };
  });
  // With every unfixed sign opposed to the one before it, the changes are as many as they can be.
  const alternating = (first: Sign): Sign[] =>
    fixed.reduce((list: Sign[], sign) => [...list, sign ?? (list.length > 0 ? (-list[list.length - 1] as Sign) : first)], []);
  const most = Math.max(
    ...(cases.length > 0 ? cases.flatMap(({ counts }) => counts) : [signChanges(alternating(1)), signChanges(alternating(-1))]),
  );
  const count: Descartes['count'] =
    cases.length === 0 ? { kind: 'bounded' }
    : cases.every(({ counts }) => counts.join() === cases[0].counts.join()) ? { kind: 'same', counts: cases[0].counts }
    : { kind: 'cases', unfixed: forms.filter((_, k) => !fixed[k]), cases };
  const coefficients = forms.map((value, k) => ({ value, sign: fixed[k] }));
  return { coefficients, count, most, isAlwaysUnique: unfixed.length === 0 && most === 1 };
}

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
  const onParameters = locus.constraints.filter(({ factors }) => factors.every((p) => !system.ring.mentions(p, variable)));
  const prover = locus.prover().given(onParameters.map(conditionOf));
  const values = normalised(
    prover,
    polynomial.coefficientsIn(variable).map((c) => Fraction.of(c)),
  );
  const powers = [...values.keys()].filter((k) => !values[k].isZero).reverse();
  const forms = powers.map((k) => writer.write(values[k]));
  const stem =
    forms.reduce((total, form) => total + sizeOf(form), 0) > LONGEST_UNNAMED ? names.stem('a', 'b', 'c', 'q', 'w') : undefined;
  const shown = stem ? powers.map((k) => symbol(`${stem}${k}`)) : forms;
  // The rule counts changes among signs that are + or -.
  const rule =
    isPositive && !powers.some((k) => vanishesOnASide(system.ring, values[k].numerator)) ?
      descartes(
        prover,
        powers.map((k) => values[k]),
        shown,
      )
    : undefined;
  const closedForms = radicand ? [radicalOf(writer.write(radicand), 2)].flatMap((root) => [root, negate(root)]) : [];
  let realIff: Inequality | undefined;
  if (powers.join() === '2,1,0') {
    const [a, b, c] = shown;
    const [left, right] = [power(b.kind === 'negation' ? b.operand : b, number(2)), multiply(number(4), a, c)];
    const formula: Expression = {
      kind: 'quotient',
      numerator: sum([negate(b), call('sqrt', sum([left, negate(right)]))]),
      denominator: multiply(number(2), a),
    };
    const isUnique = rule?.coefficients[0].sign === 1 && rule.coefficients[2].sign === -1;
    if (isUnique && sizeOf(formula) <= LONGEST_CLOSED_FORM) closedForms.push(formula);
    const mayBeComplex = rule ? rule.most === 2 : !system.ring.isPositive(values[0].multiply(values[2]).negate());
    if (mayBeComplex && values.some((value) => !value.constant)) realIff = { left, relation: '>=', right };
  }
  const terms = powers.map((k, i) => multiply(shown[i], power(symbol(name), number(k))));
  return {
    root: { variable: name, polynomial: sum(terms), degree: powers[0], isPositive, closedForms, descartes: rule, realIff },
    where: stem ? powers.map((k, i) => ({ name: `${stem}${k}`, value: forms[i] })) : [],
  };
}
